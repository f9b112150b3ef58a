package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A system of rank 1 has its eigenvalues on a small grid, so that some are equal, and some directions are shared.
// The product of its Stokes matrices is then conjugate to the monodromy at 0, which is exp(2 pi i V).
func TestStokesMatricesOfRandomSystemsGiveTheMonodromy(t *testing.T) {
	testseed.Run(t, 2, func(t *testing.T, rng *rand.Rand) {
		const n = 3
		u, v := make([]string, n), make([]string, n)
		for i := range n {
			u[i] = fmt.Sprintf("%d + %d*I", rng.IntN(3), rng.IntN(2))
			v[i] = fmt.Sprintf("[%d/3, %d/2, (%d + I)/4]", rng.IntN(5)-2, rng.IntN(3)-1, rng.IntN(5)-2)
		}
		mustHold(t, "", fmt.Sprintf("U = diag([%s]); V = [%s]", strings.Join(u, ", "), strings.Join(v, ", ")), `
eq = ode(U + V/x, x)
s = stokes(eq, at=inf, digits=8)
assert(verify(s))
formal = formal_solutions(eq, at=inf, order=0).solutions
if max([f.logs for f in formal]) == 0 {
	M = eye(3)
	for crossing in s { M = crossing.matrix*M }
	M = diag([exp(2*pi*I*approx(f.exponent, 15)) for f in formal])*M
	want = sum([exp(2*pi*I*approx(r, 15)) for r in roots(charpoly(V, L), L)])
	assert(abs(trace(M) - want) < (1 + abs(want))/100)
}`)
	})
}

// A normal form behind a rational gauge has convergent series, so no sum jumps. That tries ramification, logarithms
// and algebraic constants together.
func TestConvergentSolutionsHaveNoStokesPhenomenon(t *testing.T) {
	testseed.Run(t, 3, func(t *testing.T, rng *rand.Rand) {
		mustHold(t, knownBlocks, hiddenSystem(rng, 2), `
s = stokes(hidden, at=at, digits=4)
n = len(hidden.matrix)
for crossing in s { for i in 1..n { for j in 1..n { assert(abs(crossing.matrix[i, j] - eye(n)[i, j]) < 1e-20) } } }
assert(verify(s))`)
	})
}
