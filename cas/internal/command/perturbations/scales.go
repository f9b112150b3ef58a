package perturbations

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

var ScaleCommands = []command.Command{
	{
		Usage: "turning_points(eq: equation, eps: parameter)",
		Help: "The points where two exponents that differ have the same leading term, in the order of `roots`. " +
			"Of points that repeat with a period it lists one period, and says so.",
		Example: "turning_points(ode(eps^2*y'' == (x^2 - 2)*y, y, x), eps)",
		Output:  "[-sqrt(2), sqrt(2)]",
		Run:     turningPoints,
	},
	{
		Usage: "stretchings(eq: equation, eps: parameter, at=0: point)",
		Help: "Every positive exponent s at which the balance of terms changes for `x = at + w*eps^s`, ascending. " +
			"There the size of an exponent, or of a difference of two, changes its law, or the coefficients have a " +
			"singular point.",
		Example: "stretchings(ode(eps^3*y'' == (x^3 + eps)*y, y, x), eps)",
		Output:  "[1/3, 1]",
		Run: func(c *command.Call) value.Value {
			eq, eps := perturbedArguments(c)
			s := perturb(c, eq.Centred(c.Alg, pointOf(c, eq, eps)), eps).Scales()
			return claim.Value(c, s.Stretchings(true), func(v claim.Part) {
				scales, proved := claim.List(v, claim.Part.Rat), provedScales(v, c.Alg, s.Eq, eps)
				proved.WithZero = true
				proved.Changes(scales, len(scales))
				v.Invariants()
			})
		},
	},
}

func turningPoints(c *command.Call) value.Value {
	t := perturbArgument(c).Turning()
	for _, others := range t.Others {
		c.Warn("there are infinitely many turning points. The others " + others)
	}
	return claim.Value(c, t.Points, func(v claim.Part) {
		exponents := func() []verify.Exponent { return provedScales(v, c.Alg, t.Eq, t.Eps).Exponents(number.Rat{}) }
		checker(v, t.Perturbed).Turning(t.Eq.MonicCoeffs(c.Alg), exponents, claim.List(v, claim.Part.Scalar))
		if t.Others == nil { // one period may be listed in several ways
			v.Invariants()
			v.AsSet()
		}
	})
}
