package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// ownSymbol is a variable that no user can write, for a command that needs one of its own.
const ownSymbol = "the small parameter"

// A local is a matrix near a point. It is what the solvers of series problems start from, and it
// carries their results back. Their variable t is a root of the user's if the entries need that.
type local struct {
	*expand.Expansion
	verify.Place
	c    *Call
	rows [][]scalar.Scalar
}

// near expands a matrix, and notes what that divided by.
func (c *Call) near(rows [][]scalar.Scalar, symbol string, at expand.Point) *local {
	l := &local{expand.Matrix(c.Alg, rows, symbol, at), verify.Place{Alg: c.Alg, Symbol: symbol, At: at}, c, rows}
	c.Nonzero(l.Nonzero...)
	return l
}

// exact returns the matrix over a field that holds its variable.
func (l *local) exact() *matrix.Matrix { return value.MatrixIn(l.c.Frame(l.rows), l.rows) }

// power converts a power of the user's variable to one of t, and userPower back.
func (l *local) power(q number.Rat) number.Rat     { return q.Mul(number.Int(l.Ramification)) }
func (l *local) userPower(q number.Rat) number.Rat { return q.Div(number.Int(l.Ramification)) }

// precision returns the least power of t beyond an order in the user's variable.
func (l *local) precision(order number.Rat) int {
	last, _ := l.power(order).Floor().Int()
	return last + 1
}

// seriesMatrix returns a matrix of series in t as the user's.
func (l *local) seriesMatrix(m *series.Matrix) [][]*expand.Series {
	return expand.FromMatrix(l.Frame, m, l.Symbol, l.At, l.Ramification)
}

// polynomialMatrix returns the known terms of a matrix of series in t.
func (l *local) polynomialMatrix(m *series.Matrix) [][]scalar.Scalar {
	return mapRows(l.seriesMatrix(m), func(s *expand.Series) scalar.Scalar { return s.Truncate(l.Alg) })
}

// assume attaches a solver's provisos to the result.
func (l *local) assume(provisos ...field.Provisos) { l.c.Nonzero(l.conditions(provisos...)...) }

func (l *local) conditions(provisos ...field.Provisos) []scalar.Scalar {
	var all field.Provisos
	for _, p := range provisos {
		all = all.Union(p)
	}
	return slices.Concat(l.Nonzero, l.Frame.OutAll(all.In(l.Frame.Field())))
}

func mapSlice[T, U any](xs []T, f func(T) U) []U {
	ys := make([]U, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

func mapRows[T, U any](rows [][]T, f func(T) U) [][]U {
	return mapSlice(rows, func(row []T) []U { return mapSlice(row, f) })
}
