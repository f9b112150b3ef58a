// Package asymptotic reads from the leading term of an expression how it behaves near a point.
package asymptotic

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/newton"
)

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
