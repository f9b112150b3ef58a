package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// diagonalOfShape writes an m x n matrix with the given entries on its diagonal.
func diagonalOfShape(m, n int, entries string) string {
	return fmt.Sprintf("matrix(%d, %d, (i, j) -> if i == j and i <= len(%s) { %[3]s[i] } else { 0 })", m, n, entries)
}

// unitaryInK writes the Cayley transform of a Hermitian matrix, which may depend on k.
func unitaryInK(rng *rand.Rand, n int) string {
	h := fmt.Sprintf("matrix(%d, %[1]d, (i, j) -> mod(%d*i*j + i + j, 3) + I*%d*(i - j) + %d*k*mod(i*j, 2))",
		n, rng.IntN(3), rng.IntN(2), rng.IntN(2))
	return fmt.Sprintf("(eye(%d) + I*%s)*(eye(%[1]d) - I*%[2]s)^-1", n, h)
}

// A matrix is built from its singular value decomposition, which gives its pseudo-inverse too.
func TestPseudoinverseOfAMatrixBuiltBackwards(t *testing.T) {
	testseed.Run(t, 25, func(t *testing.T, rng *rand.Rand) {
		m := 1 + rng.IntN(3)
		n := 1 + (m+rng.IntN(2))%3
		values := make([]string, 1+rng.IntN(min(m, n)))
		for i := range values {
			values[i] = []string{"2", "k", "I*k^2", "1/k", "k^3 + k^4", "sqrt(2)*k", "a*k"}[rng.IntN(7)]
		}
		problem := fmt.Sprintf("d = [%s]; e = [1/x for x in d]; N = %d\nU = %s\nV = %s\nF = U*%s*V\nX = "+
			"dagger(V)*%s*dagger(U)\n",
			strings.Join(values, ", "), rng.IntN(5)-2, unitaryInK(rng, m), unitaryInK(rng, n),
			diagonalOfShape(m, n, "d"), diagonalOfShape(n, m, "e"))
		mustHold(t, "", problem, `
assert(pinv(F) == X and verify(pinv(F)))
B = laurent_inverse(F, k, order=N)
assert(B == series(X, k, order=N) and verify(B))
assert(local_smith(F, k) == sort(valuation(d, k)) and verify(local_smith(F, k)))`)
	})
}

// Wherever no proviso vanishes, the general answer must be the answer there.
func TestRectangularResultsHoldUnderTheirProvisos(t *testing.T) {
	holdOnSparseMatrices(t, `
F = A[2..len(A)]
for G in [F, transpose(F), concat(F, F, [k*F[1]])] {
	G0 = subs(G, a=a0)
	if not (0 in subs(provisos(pinv(G)), a=a0)) { assert(subs(pinv(G), a=a0) == pinv(G0)) }
	B = laurent_inverse(G, k, order=1)
	assert(verify(B) and B == series(pinv(G), k, order=1))
	if not (0 in subs(provisos(B), a=a0)) { assert(subs(B, a=a0) == laurent_inverse(G0, k, order=1)) }
	if not (0 in subs(provisos(local_smith(G, k)), a=a0)) { assert(local_smith(G, k) == local_smith(G0, k)) }
}`)
}
