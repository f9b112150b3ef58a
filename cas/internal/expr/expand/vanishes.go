package expand

import (
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Vanishes reports whether f tends to 0 at a point.
func Vanishes(alg *scalar.Algebra, f scalar.Scalar, symbol string, point scalar.Scalar) (zero bool) {
	a := alg.Aside()
	if work.Try(work.ErrDivisionByZero, func() { zero = a.IsZero(a.Subs(f, map[string]scalar.Scalar{symbol: point})) }) {
		return zero
	}
	lead, _ := Leading(a, f, symbol, Point{Value: point})
	return lead.Power.Sign() > 0
}
