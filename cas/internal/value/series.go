package value

import (
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

func entryOf(v Value) expand.Entry {
	s, _ := Bare(v).(*expand.Series)
	x, _ := AsScalar(v)
	return expand.Entry{Series: s, Scalar: x}
}

// Entries returns the rows of a value that has a Shape, for the linear algebra of series.
func Entries(a List) [][]expand.Entry {
	rows := make([][]expand.Entry, len(a))
	for i, row := range a {
		for _, v := range Bare(row).(List) {
			rows[i] = append(rows[i], entryOf(v))
		}
	}
	return rows
}

// Noted assumes the provisos of the operation that gave s, and returns s.
func (e *Env) Noted(s *expand.Series) *expand.Series {
	if nonzero := s.Nonzero(); len(nonzero) > 0 {
		e.Nonzero(nonzero...)
	}
	return s
}

// applySeries returns a op b, where one of them is a series and the other a series or a scalar.
func (e *Env) applySeries(op syntax.Op, a, b Value) Value {
	left, right := entryOf(a), entryOf(b)
	switch {
	case op == syntax.Mul && (isExactZero(a) || isExactZero(b)):
		return scalar.Int(0)
	case right.Series == nil:
		return e.Noted(e.seriesWithScalar(op, left.Series, right.Scalar))
	case left.Series == nil:
		return e.Noted(e.scalarWithSeries(op, left.Scalar, right.Series))
	}
	s, u := left.Series, right.Series
	switch op {
	case syntax.Add:
		return e.Noted(s.Add(e.Alg, u))
	case syntax.Sub:
		return e.Noted(s.Sub(e.Alg, u))
	case syntax.Mul:
		return e.Noted(s.Mul(e.Alg, u))
	case syntax.Div:
		return e.Noted(s.Div(e.Alg, u))
	}
	return e.Noted(s.PowSeries(e.Alg, u))
}

func (e *Env) seriesWithScalar(op syntax.Op, s *expand.Series, f scalar.Scalar) *expand.Series {
	switch op {
	case syntax.Add:
		return s.AddScalar(e.Alg, f)
	case syntax.Sub:
		return s.AddScalar(e.Alg, e.Alg.Neg(f))
	case syntax.Mul:
		return s.MulScalar(e.Alg, f)
	case syntax.Div:
		return s.MulScalar(e.Alg, e.Alg.Inv(f))
	}
	return s.Pow(e.Alg, f)
}

func (e *Env) scalarWithSeries(op syntax.Op, f scalar.Scalar, s *expand.Series) *expand.Series {
	switch op {
	case syntax.Sub:
		return s.Neg().AddScalar(e.Alg, f)
	case syntax.Div:
		return e.Noted(s.Inv(e.Alg)).MulScalar(e.Alg, f)
	case syntax.Pow:
		return s.Exponentiate(e.Alg, f)
	}
	return e.seriesWithScalar(op, s, f)
}

// equalSeries compares two series by their terms and their order terms. A series and a scalar can
// be told apart by a known term, but no number of terms shows that they are equal.
func (e *Env) equalSeries(a, b Value) bool {
	left, right := entryOf(a), entryOf(b)
	if left.Series != nil && right.Series != nil {
		return left.Series.Equal(e.Alg, right.Series)
	}
	difference := e.Sub(a, b).(*expand.Series)
	for _, term := range difference.Terms(e.Alg) {
		if !e.Alg.IsZero(term.Coeff) {
			return false
		}
	}
	if _, truncated := difference.Precision(); truncated {
		work.FailAs(work.ErrUndecided, "cannot decide: the series agrees with the scalar in every known term, and the rest is unknown. Compare truncate(s) instead")
	}
	return true
}

func (e *Env) inverseOfSeries(a List) List {
	inverse, nonzero := expand.Inverse(e.Alg, Entries(a))
	e.Nonzero(nonzero...)
	return Of(inverse).(List)
}
