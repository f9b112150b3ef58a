// Package series has Laurent series in one variable t over a field, and matrices of them.
//
// Each knows its precision: the least power of t whose coefficient is unknown. Arithmetic keeps
// that honest, and reading an unknown coefficient fails with work.ErrPrecision, so an unknown is
// never taken for zero. Retry answers such a failure with more terms.
package series

import (
	"fmt"
	"math"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// Exact is the precision of a series that has no unknown terms, and the valuation of an exact zero.
const Exact = math.MaxInt32

// plus adds valuations and precisions, among which Exact is infinite.
func plus(a, b int) int {
	if a == Exact || b == Exact {
		return Exact
	}
	return a + b
}

func times(a, e int) int {
	if a == Exact {
		return Exact
	}
	return a * e
}

// A Series is t^Val * Coef(t) + O(t^Prec). Coef starts and ends with nonzero terms below Prec.
// If it is empty then Val is Prec, so Val is always a lower bound on the true valuation.
type Series struct {
	K    field.Field
	Val  int
	Coef field.Poly
	Prec int
}

// New returns the sum of coef[i]*t^(val+i), known below t^prec. It keeps the slice.
func New(k field.Field, val int, coef []field.Elem, prec int) Series {
	ring := field.PolysOver(k)
	f := ring.New(coef[:max(0, min(len(coef), prec-val))]...)
	if len(f) == 0 {
		return Zero(k, prec)
	}
	v := ring.Valuation(f)
	return Series{k, val + v, f[v:], prec}
}

// Zero returns O(t^prec).
func Zero(k field.Field, prec int) Series { return Series{k, prec, nil, prec} }

// Monomial returns c*t^n, exactly.
func Monomial(k field.Field, c field.Elem, n int) Series { return New(k, n, []field.Elem{c}, Exact) }

// IsZero reports whether every known term is zero.
func (s Series) IsZero() bool { return len(s.Coef) == 0 }

// End returns one more than the last power with a nonzero known coefficient, or Val.
func (s Series) End() int { return s.Val + len(s.Coef) }

// Coeff returns the coefficient of t^n, which must be known.
func (s Series) Coeff(n int) field.Elem {
	if n >= s.Prec {
		OutOfTerms()
	}
	return field.PolysOver(s.K).Coeff(s.Coef, n-s.Val)
}

// Valuation returns the least power with a nonzero coefficient, which must be known, or Exact for
// an exact zero.
func (s Series) Valuation() int {
	if s.IsZero() && s.Prec != Exact {
		OutOfTerms()
	}
	if !s.IsZero() {
		field.Nonzero(s.K, s.Coef[0])
	}
	return s.Val
}

// Truncate forgets the terms from t^prec on.
func (s Series) Truncate(prec int) Series { return New(s.K, s.Val, s.Coef, min(prec, s.Prec)) }

// Known is Truncate for a caller that needs every term below t^prec, and fails without them.
func (s Series) Known(prec int) Series {
	if s.Prec < prec {
		OutOfTerms()
	}
	return s.Truncate(prec)
}

// Polynomial returns the known terms, as an exact series.
func (s Series) Polynomial() Series { return New(s.K, s.Val, s.Coef, Exact) }

// Shift returns t^n * s.
func (s Series) Shift(n int) Series { return Series{s.K, plus(s.Val, n), s.Coef, plus(s.Prec, n)} }

// Map replaces each coefficient c of t^n by f(n, c) in k. It must take zero to zero.
func (s Series) Map(k field.Field, f func(n int, c field.Elem) field.Elem) Series {
	coef := make([]field.Elem, len(s.Coef))
	for i, c := range s.Coef {
		coef[i] = f(s.Val+i, c)
	}
	return New(k, s.Val, coef, s.Prec)
}

// Embed returns s over a field above its own.
func (s Series) Embed(k field.Field) Series {
	return Series{k, s.Val, field.EmbedAll(s.K, k, s.Coef), s.Prec}
}

// Ramify substitutes c*t^e for t.
func (s Series) Ramify(c field.Elem, e int) Series {
	if s.IsZero() {
		return Zero(s.K, times(s.Prec, e))
	}
	coef, power := field.Zeros(s.K, (len(s.Coef)-1)*e+1), field.Pow(s.K, c, s.Val)
	for i, a := range s.Coef {
		coef[i*e], power = s.K.Mul(a, power), s.K.Mul(power, c)
	}
	return Series{s.K, s.Val * e, coef, times(s.Prec, e)}
}

// Equal reports whether s and u have the same terms and the same precision.
func (s Series) Equal(u Series) bool {
	return s.Val == u.Val && s.Prec == u.Prec && field.PolysOver(s.K).Equal(s.Coef, u.Coef)
}

// String is for tests and debugging.
func (s Series) String() string {
	text := "0"
	for i, c := range s.Coef {
		if !s.K.IsZero(c) {
			text += fmt.Sprintf(" + (%s)*t^%d", s.K.String(c), s.Val+i)
		}
	}
	if s.Prec != Exact {
		text += fmt.Sprintf(" + O(t^%d)", s.Prec)
	}
	return text
}
