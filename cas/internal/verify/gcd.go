package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// GCD checks that g is the monic greatest common divisor of some polynomials in x. It divides each, and some
// combination of the other quotients has a resultant with the first that is not zero. That resultant is returned.
func GCD(a *scalar.Algebra, polynomials []scalar.Scalar, g scalar.Scalar, x string) (resultant scalar.Scalar) {
	polynomials = slices.DeleteFunc(slices.Clone(polynomials), a.IsZero)
	coeffs, ok := a.Coeffs(g, x)
	switch {
	case len(polynomials) == 0 && a.IsZero(g):
		return scalar.Int(1)
	case len(polynomials) == 0 || !ok || len(coeffs) == 0:
		work.Fail("%s is not the greatest common divisor", a.Brief(g))
	case !a.Equal(coeffs[len(coeffs)-1], scalar.Int(1)):
		work.Fail("%s is not monic in %s", a.Brief(g), x)
	}
	var quotients []scalar.Scalar
	for _, p := range polynomials {
		frame := a.Frame(append(a.NeedCoeffs(p, x), coeffs...)...)
		ring := field.PolysOver(frame.Field())
		dividend, divisor := ring.New(frame.InAll(a.NeedCoeffs(p, x))...), ring.New(frame.InAll(coeffs)...)
		q := ring.Quo(dividend, divisor)
		if !ring.Equal(ring.Mul(q, divisor), dividend) {
			work.Fail("%s does not divide %s", a.Brief(g), a.Brief(p))
		}
		quotients = append(quotients, a.FromCoeffs(frame.OutAll(q), x))
	}
	degree := a.Degree(quotients[0], x)
	if degree == 0 {
		return quotients[0]
	}
	// Each root of the first is a root of the sum of t^i times the others for only a few t, unless all share it.
	for t := range 1 + degree*len(quotients) {
		var sum scalar.Scalar
		for _, q := range slices.Backward(quotients[1:]) {
			sum = a.Add(a.Mul(sum, scalar.Int(t)), q)
		}
		if resultant = a.Resultant(quotients[0], sum, x); !a.IsZero(resultant) {
			return resultant
		}
	}
	work.Fail("the polynomials have a common factor besides %s", a.Brief(g))
	return resultant
}
