// Package asymptotic reads from the leading term of an expression how it behaves near a point.
package asymptotic

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Limit is a value, or an infinity, with what was assumed to find it.
type Limit struct {
	Value             scalar.Scalar
	Infinite          int // its sign, or 0 for a finite limit
	Nonzero, Positive []scalar.Scalar
}

// LimitFrom returns the limit of f from above the point, or from below if side is negative.
func LimitFrom(alg *scalar.Algebra, f scalar.Scalar, x string, at expand.Point, side int) (limit Limit) {
	a := alg.Aside()
	if side < 0 {
		// A series approaches from above, so reflect in the point.
		f = a.Subs(f, map[string]scalar.Scalar{x: a.Sub(a.Add(at.Value, at.Value), a.Symbol(x))})
	}
	limit.Value, limit.Infinite, limit.Nonzero = expand.Limit(a, f, x, at)
	limit.Positive = slices.DeleteFunc(a.TakeAssumptions(), func(p scalar.Scalar) bool { return a.Depends(p, x) })
	return limit
}

// IsNegativeBeside reports whether f is known to be negative just above the point.
func IsNegativeBeside(alg *scalar.Algebra, f scalar.Scalar, symbol string, at expand.Point) (negative bool) {
	a := alg.Aside()
	_ = work.Catch(func() { // f may have no series, or no sign
		lead, _ := expand.Leading(a, f, symbol, at)
		negative = a.Sign(lead.Coeff) < 0
	})
	a.Meter().Check()
	return negative
}

// LeadingTerms returns a point for each nonzero coefficient, the highest power at place 0.
func LeadingTerms(a *scalar.Algebra, coeffs []scalar.Scalar, symbol string,
	at expand.Point) (*scalar.Frame, []newton.Point) {
	var points []newton.Point
	var leads []scalar.Scalar
	for degree, f := range slices.Backward(coeffs) {
		if lead, nonzero := expand.Leading(a, f, symbol, at); nonzero {
			points = append(points, newton.Point{X: len(coeffs) - 1 - degree, Y: lead.Power})
			leads = append(leads, lead.Coeff)
		}
	}
	frame := a.Frame(leads...)
	for i, lead := range leads {
		points[i].Coeff = frame.In(lead)
	}
	return frame, points
}
