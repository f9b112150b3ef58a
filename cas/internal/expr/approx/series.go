package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
)

// A Point is where a series is taken. The zero value is exactly 0.
type Point struct {
	Exact  expand.Point
	Number *Scalar // if not nil, the point is this approximate number
}

// A Series is an immutable series with approximate coefficients. As in package expand, it is in a
// root t of a local variable, x - a or 1/x, which is small and positive.
type Series struct {
	symbol string
	at     Point
	e      int       // t^e is the local variable
	val    int       // the power of t of the first coefficient, or prec if there is none
	coeffs []*Scalar // the first and the last are not exactly 0
	prec   int       // the least power of t that is unknown, or series.Exact
	digits int
	radius expand.Radius
}

// NewSeries returns the sum of coeffs[i]*t^(valuation+i), known below t^precision, which may be
// series.Exact. The power ramification of t is symbol - at, or 1/symbol. The balls are rounded as by Number.
func NewSeries(symbol string, at Point, ramification, valuation int, coeffs []ball.Complex,
	precision, digits int) *Series {
	numbers := make([]*Scalar, len(coeffs))
	for i, z := range coeffs {
		numbers[i] = Number(z, digits)
	}
	return (&Series{symbol: symbol, at: at, e: ramification, digits: digits}).with(valuation, numbers, precision)
}

// with returns another series in the same t. It keeps the slice.
func (s *Series) with(val int, coeffs []*Scalar, prec int) *Series {
	coeffs = coeffs[:max(0, min(len(coeffs), prec-val))]
	for len(coeffs) > 0 && coeffs[0].IsZero() {
		coeffs, val = coeffs[1:], val+1
	}
	for len(coeffs) > 0 && coeffs[len(coeffs)-1].IsZero() {
		coeffs = coeffs[:len(coeffs)-1]
	}
	if len(coeffs) == 0 {
		val = prec
	}
	return &Series{s.symbol, s.at, s.e, val, coeffs, prec, s.digits, nil}
}

// WithRadius is that of an exact series.
func (s *Series) WithRadius(r expand.Radius) *Series {
	u := *s
	u.radius = r
	return &u
}

// Radius returns what WithRadius was given, or nil.
func (s *Series) Radius() expand.Radius { return s.radius }

// Symbol returns the variable.
func (s *Series) Symbol() string { return s.symbol }

// Point returns the point of expansion.
func (s *Series) Point() Point { return s.at }

// Digits returns how many digits are shown, where the bounds prove them.
func (s *Series) Digits() int { return s.digits }

// Balls returns what NewSeries takes, and reports whether every coefficient is a number. If no term is
// known, the valuation is the precision.
func (s *Series) Balls() (ramification, valuation int, coeffs []ball.Complex, precision int, ok bool) {
	coeffs, ok = make([]ball.Complex, len(s.coeffs)), true
	for i, c := range s.coeffs {
		coeffs[i], ok = c.constant, ok && len(c.terms) == 0
	}
	return s.e, s.val, coeffs, s.prec, ok
}

func (s *Series) isExact() bool { return s.prec == series.Exact }

// IsZero reports whether every known term is exactly 0.
func (s *Series) IsZero() bool { return len(s.coeffs) == 0 }

// known returns the known terms, with no order term.
func (s *Series) known() *Series { return s.with(s.val, s.coeffs, series.Exact) }

// Precision returns the power of the local variable in the order term, unless s has none.
func (s *Series) Precision() (number.Rat, bool) { return number.Frac(s.prec, s.e), !s.isExact() }

// Coefficients returns those from the first that is not exactly 0 to the last.
func (s *Series) Coefficients() []*Scalar { return s.coeffs }

// Map applies f to each coefficient that is not exactly 0.
func (s *Series) Map(f func(*Scalar) *Scalar) *Series {
	coeffs := slices.Clone(s.coeffs)
	for i, c := range coeffs {
		if !c.IsZero() {
			coeffs[i] = f(c)
		}
	}
	return s.with(s.val, coeffs, s.prec)
}

// Neg returns -s.
func (s *Series) Neg() *Series { return s.Map((*Scalar).Neg) }

// term returns the coefficient of t^n, which must be known.
func (s *Series) term(n int) *Scalar {
	if n >= s.prec {
		series.OutOfTerms()
	}
	if n < s.val || n >= s.val+len(s.coeffs) {
		return &Scalar{digits: s.digits}
	}
	return s.coeffs[n-s.val]
}

// Through returns the terms up to and including the given power of the local variable. The order
// term is at the next whole power, or at an earlier power whose coefficient is not exactly 0 or not known.
func (s *Series) Through(order number.Rat) *Series {
	last, _ := order.Mul(number.Int(s.e)).Floor().Int()
	whole, _ := order.Floor().Int()
	prec := min((whole+1)*s.e, s.prec)
	for n := max(last+1, s.val); n < prec; n++ {
		if !s.term(n).IsZero() {
			prec = n
		}
	}
	return s.with(s.val, s.coeffs, prec)
}

// SamePoint reports whether p and q are one point. Approximate points count as one only if they have
// the same midpoint and the same bound, as the copies of one number have.
func (k Field) SamePoint(p, q Point) bool {
	p, q = k.settled(p), k.settled(q)
	if p.Number == nil || q.Number == nil {
		return p.Number == q.Number && p.Exact.Sign() == q.Exact.Sign() && p.Exact.Equal(k.a, q.Exact)
	}
	return p.Number.constant.Same(q.Number.constant)
}

// settled returns p as an exact point, if its ball is exact.
func (k Field) settled(p Point) Point {
	if p.Number != nil {
		if x, ok := exactly(k.a, p.Number.constant); ok {
			return Point{Exact: expand.Point{Value: x}}
		}
	}
	return p
}
