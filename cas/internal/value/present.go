package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Present is Display for a reader: a matrix gives up its common factor.
func (e *Env) Present(v Value) render.Node {
	outer := e.presenting
	e.presenting = true
	defer func() { e.presenting = outer }()
	return e.Display(v)
}

// mostFactored is the number of entries in the largest matrix that gives up its common factor.
const mostFactored = 1024

// withCommonFactor reports false unless the entries are exact scalars with no form that the user chose.
func (e *Env) withCommonFactor(matrix List) (render.Node, bool) {
	first, _ := AsList(matrix[0])
	if !e.presenting || len(matrix)*len(first) > mostFactored {
		return render.Node{}, false
	}
	var small *multi.Place
	rows := make([][]scalar.Scalar, len(matrix))
	for i, row := range matrix {
		entries, _ := AsList(row)
		for _, entry := range entries {
			x, own, ok := graded(entry)
			if !ok || small != nil && own != nil && !slices.Equal(small.Symbols, own.Symbols) {
				return render.Node{}, false
			}
			if rows[i] = append(rows[i], x); own != nil {
				small = own
			}
		}
	}
	if small == nil {
		small = &multi.Place{}
	}
	return display.WithCommonFactor(e.Alg, rows, *small)
}

// graded returns v if it is a scalar that is shown as usual, or by its degree in some small parameters.
func graded(v Value) (x scalar.Scalar, small *multi.Place, ok bool) {
	for w := writtenOf(v); w != nil; w = writtenOf(v) {
		if t := w.from.truncation; t != nil {
			small = t.place()
		}
		v = v.(*Dressed).Value
	}
	if d, dressed := v.(*Dressed); dressed && d.Small != nil {
		v, small = d.Value, d.Small
	}
	x, ok = v.(scalar.Scalar)
	return x, small, ok
}

// displayDerived shows a value that was computed from a polynomial that ends at t, if that is not nil, by its degree in
// the same small parameters.
func (e *Env) displayDerived(v Value, t *Truncation) render.Node {
	if x, bare := v.(scalar.Scalar); bare && t != nil && t.place() != nil {
		return display.Graded(e.Alg, x, *t.place())
	}
	return e.Display(v)
}

// place returns the small parameters with their points, or nil at infinity.
func (t Truncation) place() *multi.Place {
	place := multi.Origin(t.Symbols...)
	for i, at := range t.At {
		if at.Infinite {
			return nil
		}
		place.At[i] = at.Value
	}
	return &place
}
