package linear

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
)

// LocalExponents returns the partial multiplicities of a matrix at a point, as powers of the root of the
// variable that its series needs. They are as many as its rank, which must be full if it is square.
func LocalExponents(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string, at expand.Point) []int {
	x := expand.Matrix(a, rows, symbol, at)
	exact := field.Lazy(func() *matrix.Matrix { return frameOf(a, rows).InRows(rows) })
	source, copies := x.Source, 1
	// Elimination is modular, and quick, only over Q. There a matrix over a number field of low degree acts on
	// coordinates as itself and its conjugates, which all have the same partial multiplicities.
	const mostCopies, largeFrom = 4, 8
	k := x.Frame.Field()
	q := field.Ground(k)
	if degree := field.RelativeDegree(q, k); field.IsRationals(q) && 1 < degree && degree <= mostCopies && len(rows) >= largeFrom {
		source, copies = source.Then(0, onCoordinates), degree
	}
	var form *resolvent.Local
	if len(rows) == len(rows[0]) {
		form = resolvent.Analyse(a.Meter(), source, exact)
	} else {
		form = resolvent.AnalyseRectangular(a.Meter(), source, field.Lazy(func() int { return copies * exact().Rank() }))
	}
	var exponents []int
	for i := 0; i < len(form.Exponents); i += copies {
		exponents = append(exponents, form.Exponents[i])
	}
	return exponents
}

// onCoordinates replaces each number by the rational matrix that multiplies by it.
func onCoordinates(m *series.Matrix) *series.Matrix {
	k, q := m.K, field.Ground(m.K)
	d := field.RelativeDegree(q, k)
	basis := matrix.Identity(q, d)
	return m.Map(q, d*m.Rows, d*m.Cols, func(_ int, term *matrix.Matrix) *matrix.Matrix {
		large := matrix.Zero(q, d*m.Rows, d*m.Cols)
		for j := range d {
			for n, x := range term.Scale(field.FromCoordinates(q, k, basis.Row(j))).Data {
				for i, coordinate := range field.Coordinates(q, k, x) {
					large.Set(n/m.Cols*d+i, n%m.Cols*d+j, coordinate)
				}
			}
		}
		return large
	})
}
