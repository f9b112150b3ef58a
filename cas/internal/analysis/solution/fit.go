package solution

import (
	"errors"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// ErrConditions is the failure of conditions that no solution meets, or many do.
var ErrConditions = errors.New("the conditions do not determine a solution")

// A fit is the linear system that conditions impose on the weights of some solutions.
type fit struct {
	a *scalar.Algebra
	// rows has one column for each weight, and a last one for the right-hand side.
	rows [][]scalar.Scalar
}

// impose adds the equations of a condition. One at a singular point says also that the growing terms cancel. The
// tables have an entry for each weight, and a last one for a solution whose weight is 1.
func (f *fit) impose(c equation.Condition, read func(at expand.Point, entry int) table) {
	a := f.a
	var total []scalar.Scalar
	for _, at := range equation.Points(a, []equation.Condition{c}) {
		var tables []table
		var coeffs []scalar.Scalar
		for _, t := range c.Terms {
			if equation.SamePoint(a, t.At, at) {
				tables, coeffs = append(tables, read(at, t.Entry)), append(coeffs, t.Coeff)
			}
		}
		width := len(tables[0])
		if total == nil {
			total = make([]scalar.Scalar, width)
		}
		kinds, rows := []growth{{}}, [][]scalar.Scalar{total}
		for j := range width {
			for _, g := range table(seq.Map(tables, func(t table) behaviour { return t[j] })).combined(a, coeffs).terms {
				k := slices.IndexFunc(kinds, func(h growth) bool { return g.isLike(a, h) })
				if k < 0 {
					k, kinds, rows = len(kinds), append(kinds, g), append(rows, make([]scalar.Scalar, width))
				}
				rows[k][j] = a.Add(rows[k][j], g.coeff)
			}
		}
		f.rows = append(f.rows, rows[1:]...)
	}
	total[len(total)-1] = a.Sub(total[len(total)-1], c.Value)
	f.rows = append(f.rows, total)
}

// solve returns the weights, and the determinant that it divided by.
func (f *fit) solve() (weights []scalar.Scalar, det scalar.Scalar) {
	a, n := f.a, len(f.rows[0])-1
	// Short rows go first, so that the pivots are exact numbers where they can be.
	slices.SortStableFunc(f.rows, func(x, y []scalar.Scalar) int { return sizeOf(x) - sizeOf(y) })
	frame := a.Frame(slices.Concat(f.rows...)...)
	var e *matrix.Echelon
	if !work.Try(work.ErrUndecided, func() {
		e = frame.InRows(f.rows).Echelon()
		det = frame.Out(e.Minor)
		a.IsZero(det)
	}) {
		work.FailAs(work.ErrUndecided, "cannot decide whether the conditions determine a solution: their determinant "+
			"is 0 as far as can be told, so there may be none or many")
	}
	switch {
	case slices.Contains(e.Cols, n) && a.IsConstant(det):
		work.FailAs(ErrConditions, "no solution meets the conditions")
	case slices.Contains(e.Cols, n):
		work.FailAs(ErrConditions, "no solution meets the conditions, for general values of %s",
			strings.Join(a.Symbols(det), ", "))
	case len(e.Cols) < n:
		work.FailAs(ErrConditions, "many solutions meet the conditions, which leave %d of the constants free",
			n-len(e.Cols))
	}
	// The determinant may be a Wronskian, which is short only while it stands alone.
	return seq.Map(e.Form.Col(n)[:n], func(w field.Elem) scalar.Scalar {
		return a.Neg(a.Div(frame.Out(frame.Field().Mul(w, e.Minor)), det))
	}), det
}

func sizeOf(row []scalar.Scalar) (size int) {
	for _, x := range row {
		size += len(x.Variables())
	}
	return size
}

// Initial returns the state that conditions at one ordinary point fix, and the determinant that it divided by.
func Initial(a *scalar.Algebra, n int, conditions []equation.Condition) (state []scalar.Scalar, det scalar.Scalar) {
	f := &fit{a: a}
	for _, c := range conditions {
		f.impose(c, func(_ expand.Point, entry int) table {
			t := make(table, n+1)
			t[entry] = constantly(scalar.Int(1))
			return t
		})
	}
	return f.solve()
}
