package system

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A Point is a solution over an extension of the field of the equations. It stands for all its conjugates.
type Point struct {
	K      field.Field
	Values []field.Elem
	// Chain has the minimal polynomial of each value over the field of those before it.
	Chain []field.Poly
}

// IsFinite reports whether rules that come from a Gröbner basis have finitely many solutions.
func IsFinite(unknowns int, rules []Rule) bool {
	for j := range unknowns {
		if !slices.ContainsFunc(rules, func(r Rule) bool { return r.Lead[j] == degreeOf(r.Lead) }) {
			return false
		}
	}
	return true
}

// Points returns the distinct solutions of such rules, of which there must be some.
func Points(k field.Field, unknowns int, rules []Rule) []Point {
	q := newQuotient(k, unknowns, rules)
	return jointEigenvalues(Point{K: k}, seq.Map(matrix.Span(0, unknowns), func(j int) *matrix.Matrix {
		return q.multiplication(j, 0)
	}))
}

// jointEigenvalues completes a point by those of commuting matrices over its field.
func jointEigenvalues(start Point, ms []*matrix.Matrix) (points []Point) {
	if len(ms) == 0 {
		return []Point{start}
	}
	for _, f := range ms[0].Spectrum() {
		top, root := field.Root(start.K, f.Base)
		point := Point{top, append(field.EmbedAll(start.K, top, slices.Clone(start.Values)), root),
			append(slices.Clone(start.Chain), f.Base)}
		points = append(points, jointEigenvalues(point, restrict(ms[1:], ms[0], f.Base, top))...)
	}
	return points
}

// restrict returns some matrices on an eigenspace of m, over the field top of its eigenvalue, which is a root of f.
// The kernel of f(m) is that space, if m acts on it as the root does. So all elimination stays in the field below.
func restrict(others []*matrix.Matrix, m *matrix.Matrix, f field.Poly, top field.Field) []*matrix.Matrix {
	if len(others) == 0 {
		return nil
	}
	k, degree := m.K, f.Degree()
	kernel := matrix.Identity(k, m.Rows)
	if degree < m.Rows {
		kernel = m.Eval(f).Kernel()
	}
	// The basis over top is the starts. Each gives as many vectors below as the root has powers.
	var starts, span [][]field.Elem
	for j := 0; len(span) < kernel.Cols; j++ {
		v := kernel.Col(j)
		if matrix.FromColumns(k, m.Rows, append(slices.Clip(span), v)...).Rank() == len(span) {
			continue
		}
		starts = append(starts, v)
		for range degree {
			span, v = append(span, v), m.Apply(v)
		}
	}
	size, basis := len(starts), matrix.FromColumns(k, m.Rows, starts...)
	images := matrix.Beside(seq.Map(others, func(other *matrix.Matrix) *matrix.Matrix { return other.Mul(basis) })...)
	coordinates, _ := matrix.FromColumns(k, m.Rows, span...).Solve(images)
	return seq.Map(matrix.Span(0, len(others)), func(n int) *matrix.Matrix {
		return matrix.New(top, size, size, func(i, j int) field.Elem {
			return field.FromCoordinates(k, top, coordinates.Col(n*size + j)[i*degree:(i+1)*degree])
		})
	})
}
