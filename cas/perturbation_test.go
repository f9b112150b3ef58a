package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// sparseMatrixInK writes a matrix with few distinct entries, so that it is often degenerate or defective.
func sparseMatrixInK(rng *rand.Rand) string {
	extra := []string{"2", "a", "a", "I", "sqrt(2)", "(a - 1)"}[rng.IntN(6)]
	constants := []string{"1", "1", "-1", "2", extra}
	powers := []string{"1", "k", "k", "k^2", []string{"k^3", "sin(k)", "k/(1 - k)", "(exp(k) - 1)"}[rng.IntN(4)]}
	rows := make([]string, 2+rng.IntN(3))
	for i := range rows {
		entries := make([]string, len(rows))
		for j := range entries {
			entries[j] = "0"
			for rng.IntN(5) < 2 {
				entries[j] += fmt.Sprintf(" + %s*%s", constants[rng.IntN(len(constants))], powers[rng.IntN(len(powers))])
			}
		}
		rows[i] = "[" + strings.Join(entries, ", ") + "]"
	}
	return "[" + strings.Join(rows, ", ") + "]"
}

// holdOnSparseMatrices runs a script of assertions about a matrix A, and a value a0 for its parameter.
func holdOnSparseMatrices(t *testing.T, script string) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		mustHold(t, "", fmt.Sprintf("A = %s\na0 = %d\nA0 = subs(A, a=a0)\n", sparseMatrixInK(rng), rng.IntN(5)-2), script)
	})
}

// Wherever no proviso vanishes, the general answer must be the answer there.
func TestEigenHoldsUnderItsProvisos(t *testing.T) {
	holdOnSparseMatrices(t, `
r = eigen(A, k, order=1)
assert(verify(r) and verify(newton_polygon(A, k)) and verify(qreduce(A, k, 2)))
if A != A0 and not (0 in subs(r.provisos, a=a0)) {
	direct = truncate(eigen(A0, k, order=1).values)
	for v in r.values { assert(subs(truncate(v), a=a0) in direct) }
}`)
}

func TestInverseHoldsUnderItsProvisos(t *testing.T) {
	holdOnSparseMatrices(t, `
B = A + k^4*eye(len(A))
r = inverse_decomposition(B, k, order=1)
assert(verify(r) and verify(laurent_inverse(B, k, order=1)) and verify(local_smith(B, k)))
assert(sum(local_smith(B, k)) == valuation(det(B), k))
if not (0 in subs(r.provisos, a=a0)) {
	assert(subs(truncate(laurent_inverse(B, k, order=1)), a=a0) == truncate(laurent_inverse(subs(B, a=a0), k, order=1)))
}`)
}
