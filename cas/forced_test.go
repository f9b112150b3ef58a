package cas

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// plantedSolution gives an equation at a point of any kind, whose right-hand side comes from a known function u.
func plantedSolution(rng *rand.Rand) string {
	coefficient := func() string {
		return fmt.Sprintf("(%d + %d*z)*z^(%d)", 1+rng.IntN(3), rng.IntN(5)-2, rng.IntN(5)-3)
	}
	u := fmt.Sprintf("z^(%d)*%s + z^%d*%s", rng.IntN(5)-2, oneOf(rng, "1", "log(z)", "sqrt(z)", "cos(z)"), rng.IntN(3),
		oneOf(rng, "1", "2/(1 + z)", "exp(3/z)", "z^sqrt(2)"))
	return fmt.Sprintf(`
%s
u = %s
p = %s
q = %s
eq = ode(y'' + p*y' + q*y == diff(u, x, 2) + p*diff(u, x) + q*u, y, x)
`, oneOf(rng, "at = 0; z = x", "at = 2; z = x - 2", "at = inf; z = 1/x"), u, coefficient(), coefficient())
}

// The scalar equation goes by Frobenius's method, and its system by the formal reduction. Each must give the planted
// solution, if no solution of the homogeneous part can be added to that.
func TestPlantedParticularSolutions(t *testing.T) {
	testseed.Run(t, 12, func(t *testing.T, rng *rand.Rand) {
		mustHold(t, "", plantedSolution(rng), `
r = formal_solutions(eq, at=at, order=2)
s = formal_solutions(ode(eq.matrix, x, forcing=eq.forcing), at=at, order=2)
assert(verify(r) and verify(s))
if all([f.Q != 0 or not f.exponent in [k/2 for k in -12..12] for f in r.solutions]) and
    all([f.Q != 3/z for f in r.solutions]) {
    assert(truncate(r.particular) == truncate(s.particular[1]))
    assert(truncate(r.particular) == truncate(series(u, x, at=at, order=2, side=1)))
}`)
	})
}

// The closed amplitudes of a regular perturbation have the series that xorder gives.
func TestClosedAmplitudesHaveTheSeries(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		mustHold(t, "", fmt.Sprintf("eq = ode(y'' + %s + eps*(%d + x)*%s, y, x)\n",
			oneOf(rng, "y'", "4*y", "2*y' + y", "x*y", "(1 - 2*x)*y", "2*y' - 3*y", "y'/x - 4*y/x^2"),
			rng.IntN(3), oneOf(rng, "y", "y'")), `
r = outer_solutions(eq, eps, order=1)
s = outer_solutions(eq, eps, order=1, xorder=5)
assert(verify(r) and r.solutions[1].exact and r.solutions[2].exact)
for j in 1..2 { for k in 0..1 {
    assert(truncate(series(coeff(r.solutions[j].amplitude, eps, k), x, order=5)) ==
        truncate(coeff(s.solutions[j].amplitude, eps, k)))
} }`)
	})
}
