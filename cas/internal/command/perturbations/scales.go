package perturbations

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/value"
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
			found := s.Stretchings(true)
			return adapt.Checked(c, found, func() { checker(s.Perturbed).Stretchings(s.Eq.MonicCoeffs(c.Alg), found) })
		},
	},
}

func turningPoints(c *command.Call) value.Value {
	t := perturbArgument(c).Turning()
	for _, others := range t.Others {
		c.Warn("there are infinitely many turning points. The others " + others)
	}
	return adapt.Checked(c, t.Points, func() { checker(t.Perturbed).Zeros(t.Gaps, t.Points) })
}
