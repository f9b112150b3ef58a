package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Add returns s + u.
func (s Series) Add(u Series) Series {
	prec := min(s.Prec, u.Prec)
	s, u = s.Truncate(prec), u.Truncate(prec)
	if s.Val > u.Val {
		s, u = u, s
	}
	if u.IsZero() {
		return s
	}
	return New(s.K, s.Val, field.PolysOver(s.K).Add(s.Coef, append(field.Zeros(s.K, u.Val-s.Val), u.Coef...)), prec)
}

// Neg returns -s.
func (s Series) Neg() Series { return Series{s.K, s.Val, field.Map(s.Coef, s.K.Neg), s.Prec} }

// Sub returns s - u.
func (s Series) Sub(u Series) Series { return s.Add(u.Neg()) }

// Scale returns c*s.
func (s Series) Scale(c field.Elem) Series {
	if s.K.IsZero(c) {
		return Zero(s.K, Exact)
	}
	return Series{s.K, s.Val, field.PolysOver(s.K).Scale(s.Coef, c), s.Prec}
}

// Mul returns s*u.
func (s Series) Mul(u Series) Series {
	prec := min(plus(s.Prec, u.Val), plus(u.Prec, s.Val))
	if s.IsZero() || u.IsZero() {
		return Zero(s.K, prec)
	}
	val := s.Val + u.Val
	return New(s.K, val, field.PolysOver(s.K).MulLow(s.Coef, u.Coef, prec-val), prec)
}

// Diff returns ds/dt.
func (s Series) Diff() Series { return s.Theta().Shift(-1) }

// Theta returns t ds/dt.
func (s Series) Theta() Series {
	return s.Map(s.K, func(n int, c field.Elem) field.Elem { return s.K.Mul(c, field.Int(s.K, n)) })
}

// Div returns s/u. Since the quotient of exact series is endless, it stops at t^limit.
func (s Series) Div(u Series, limit int) Series {
	if u.Valuation() == Exact {
		work.Throw(work.ErrDivisionByZero)
	}
	k := s.K
	s = s.Scale(k.Inv(u.Coef[0])).Shift(-u.Val)
	if len(u.Coef) == 1 && u.Prec == Exact {
		return s
	}
	prec := min(s.Prec, plus(plus(u.Prec, -u.Val), s.Val))
	if s.IsZero() {
		return Zero(k, prec)
	}
	prec = min(prec, limit)
	below := field.PolysOver(k).Scale(u.Coef[1:], k.Neg(k.Inv(u.Coef[0])))
	return recurrence(k, s.Val, prec, func(n int, earlier []field.Elem) field.Elem {
		return k.Add(s.Coeff(s.Val+n), convolve(k, below, earlier))
	})
}

// Inv returns 1/s, below t^limit at most.
func (s Series) Inv(limit int) Series { return Monomial(s.K, s.K.One(), 0).Div(s, limit) }

// recurrence returns the series from t^val whose n-th term is next(n, the terms before it, latest first).
func recurrence(k field.Field, val, prec int, next func(n int, earlier []field.Elem) field.Elem) Series {
	work.Within(float64(prec-val), 16*k.Meter().Limits().Order, "order", "the number of terms")
	terms := make([]field.Elem, max(0, prec-val))
	for n := range terms {
		k.Meter().Check()
		terms[len(terms)-1-n] = next(n, terms[len(terms)-n:])
	}
	slices.Reverse(terms)
	return New(k, val, terms, prec)
}

func convolve(k field.Field, a, b []field.Elem) field.Elem {
	n := min(len(a), len(b))
	return k.Dot(a[:n], b[:n])
}

// fromOne returns the coefficients of t, t^2, ... of a series that has no lower terms but a constant.
func (s Series) fromOne() []field.Elem {
	if s.IsZero() {
		return nil
	}
	return append(field.Zeros(s.K, s.Val), s.Coef...)[1:]
}

// Power returns s^a below t^limit at most, for s = 1 + O(t) and any exponent in the field.
// It follows from s y' = a s' y (J. C. P. Miller's recurrence).
func (s Series) Power(a field.Elem, limit int) Series {
	k := s.K
	if s.Val != 0 || !field.IsOne(k, s.Coeff(0)) {
		panic("series: Power of a series that does not start with 1")
	}
	plain, weighted := s.fromOne(), s.Theta().Scale(k.Add(a, k.One())).fromOne()
	return recurrence(k, 0, min(s.Prec, limit), func(n int, earlier []field.Elem) field.Elem {
		if n == 0 {
			return k.One()
		}
		return k.Sub(k.Mul(convolve(k, weighted, earlier), k.FromRat(number.Frac(1, n))), convolve(k, plain, earlier))
	})
}

// Exp returns exp(s) below t^limit at most, for s = O(t).
func (s Series) Exp(limit int) Series {
	k := s.K
	if s.Val < 1 {
		s.Valuation()
		panic("series: Exp of a series that does not vanish at 0")
	}
	weighted := s.Theta().fromOne()
	return recurrence(k, 0, min(s.Prec, limit), func(n int, earlier []field.Elem) field.Elem {
		if n == 0 {
			return k.One()
		}
		return k.Mul(convolve(k, weighted, earlier), k.FromRat(number.Frac(1, n)))
	})
}

// Log returns log(s) below t^limit at most, for s = 1 + O(t).
func (s Series) Log(limit int) Series { return s.Diff().Div(s, limit-1).Integral() }

// Integral returns the antiderivative with no constant term, for s with no term in 1/t.
func (s Series) Integral() Series {
	if !s.K.IsZero(s.Coeff(-1)) {
		panic("series: Integral of 1/t")
	}
	return s.Shift(1).Map(s.K, func(n int, c field.Elem) field.Elem {
		if n == 0 {
			return c
		}
		return s.K.Mul(c, s.K.FromRat(number.Frac(1, n)))
	})
}
