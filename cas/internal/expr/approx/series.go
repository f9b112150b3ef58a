package approx

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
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
}

// NewSeries returns the sum of coeffs[i]*t^(valuation+i), known below t^precision, which may be
// series.Exact. The power ramification of t is symbol - at, or 1/symbol. The balls are rounded as by Number.
func NewSeries(symbol string, at Point, ramification, valuation int, coeffs []ball.Complex, precision, digits int) *Series {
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
	return &Series{s.symbol, s.at, s.e, val, coeffs, prec, s.digits}
}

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
