package expand

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// Power converts a power of the user's variable to one of t.
func (x *Expansion) Power(q number.Rat) number.Rat { return q.Mul(number.Int(x.Ramification)) }

// UserPower converts a power of t to one of the user's variable.
func (x *Expansion) UserPower(q number.Rat) number.Rat { return q.Div(number.Int(x.Ramification)) }

// Precision returns the least power of t beyond an order in the user's variable.
func (x *Expansion) Precision(order number.Rat) int {
	last, _ := x.Power(order).Floor().Int()
	return last + 1
}

// SeriesMatrix returns a matrix of series in t as the user's.
func (x *Expansion) SeriesMatrix(m *series.Matrix) [][]*Series {
	return FromMatrix(x.Frame, m, x.symbol, x.at, x.Ramification)
}

// PolynomialMatrix returns the known terms of a matrix of series in t.
func (x *Expansion) PolynomialMatrix(m *series.Matrix) [][]scalar.Scalar {
	return seq.MapRows(x.SeriesMatrix(m), func(s *Series) scalar.Scalar { return s.Truncate(x.Frame.Algebra()) })
}
