package cas

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// Some levels must be the same as those places of the whole, in every part.
func TestSomeLevelsArePartOfAll(t *testing.T) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		// A doubled matrix has degeneracies that never lift, among the chosen levels and among the others.
		a := []string{"%s", "%s", "%s/k", "kron(eye(2), %s)"}[rng.IntN(4)]
		problem := fmt.Sprintf("A = subs("+a+", a=3)\nN = %d\ni = 1 + mod(%d, len(A))\n",
			sparseMatrixInK(rng), rng.IntN(4), rng.IntN(24))
		mustHold(t, "", problem, `
whole = eigen(A, k, order=N)
for places in [[i], reverse(i..len(A))] {
	r = eigen(A, k, order=N, levels=places)
	assert(r.values == [whole.values[j] for j in places] and verify(r))
	assert(r.vectors == [whole.vectors[j] for j in places])
}
E = 1/2 + I*mod(i, 2)
bounded = [v for v in whole.values if valuation(truncate(v), k) >= 0]
distance(v) = float(abs(float(coeff(v, k, 0), 40) - E)^2, 25)
if len(bounded) > 0 {
	r = eigen(A, k, order=N, near=E)
	assert(r.values == [v for v in bounded if distance(v) == min(map(distance, bounded))] and verify(r))
}`)
	})
}

// unimodularInK writes a product of triangular matrices whose determinant is 1.
func unimodularInK(rng *rand.Rand, n int) string {
	triangular := func() string {
		return fmt.Sprintf("matrix(%d, %[1]d, (i, j) -> if i == j { 1 } else if i > j { 0 } else { mod(%d*i + %d*j, "+
			"3) - 1 + %s })",
			n, rng.IntN(3), rng.IntN(3), []string{"0", "k", "k*mod(j, 2)", "I"}[rng.IntN(4)])
	}
	return triangular() + "*transpose(" + triangular() + ")"
}

// A pencil is built from its Weierstrass form, with a chain of infinite eigenvalues and one that has a pole.
func TestOverlapOfAPencilBuiltBackwards(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		blocks := []struct {
			a, s string
			size int
		}{{"", "", 0}, {", 1", ", 0", 1}, {", eye(2)", ", [[0, 1], [0, 0]]", 2},
			{", eye(2)", ", zeros(2)", 2}}[rng.IntN(4)]
		n := 3 + blocks.size
		problem := fmt.Sprintf("d = [%d + k, %d - k^2, 3]; m = %s\nU = %s\nV = %s\nA = U*diag(d[1], d[2], "+
			"d[3]%s)*V\nS = U*diag(1, 1, m%s)*V\n",
			rng.IntN(2), rng.IntN(2), []string{"1", "k", "k^2 + k^3", "1 + sin(k)"}[rng.IntN(4)],
			unimodularInK(rng, n), unimodularInK(rng, n), blocks.a, blocks.s)
		mustHold(t, "", problem, `
r = eigen(A, k, order=2, overlap=S)
assert(r.values == series([d[1], d[2], 3/m], k, order=2) or r.values == series([d[2], d[1], 3/m], k, order=2))
assert(verify(r) and eigen(A, k, order=2, overlap=S, levels=[2]).vectors == [r.vectors[2]])
# The vector of the last value is the third column of the inverse of V.
v = transpose(V^-1)[3]
least = min([valuation(x, k) for x in v])
assert(r.vectors[3] == series(v/[x for x in v if valuation(x, k) == least][1], k, order=2))`)
	})
}

// The eigenvalues of a matrix polynomial are the roots of its determinant, whatever its highest coefficient is.
func TestMatrixPolynomialHasTheRootsOfItsDeterminant(t *testing.T) {
	testseed.Run(t, 40, func(t *testing.T, rng *rand.Rand) {
		entry := func() string {
			terms := []string{"0", "1", "-2", "k", "w", "k*w", "w^2", "k*w^2"}
			return terms[rng.IntN(len(terms))] + " + " + terms[rng.IntN(len(terms))]
		}
		problem := fmt.Sprintf("P = %s*[[%s, %s], [%s, %s]]\n",
			[]string{"1", "[[1, w], [0, 1]]", "[[1, 1], [1, 2]]"}[rng.IntN(3)], entry(), entry(), entry(), entry())
		mustHold(t, "", problem, `
if degree(det(P), w) > 0 {
	r = eigen(P, k, order=1, var=w)
	assert(truncate(r.values) == truncate(puiseux(det(P), w, k, order=1)) and verify(r))
	assert(all([len(v) in [0, 2] for v in r.vectors]))
}`)
	})
}

// Wherever no proviso vanishes, the finite values of the general pencil must be those there.
func TestOverlapHoldsUnderItsProvisos(t *testing.T) {
	holdOnSparseMatrices(t, `
B = eye(len(A)) + k*diag(1..len(A))
r = eigen(B, k, order=0, overlap=A)
assert(verify(r))
if A != A0 and not (0 in subs(r.provisos, a=a0)) {
	direct = truncate(eigen(B, k, order=0, overlap=A0).values)
	assert(len(direct) == len(r.values))
	for v in r.values { assert(subs(truncate(v), a=a0) in direct) }
}`)
}

func TestProgressPointsToDigits(t *testing.T) {
	w := New()
	named, steps := errors.New("the progress line names digits="), atomic.Int64{}
	w.meter.Observe(func() {
		const often, most = 1 << 8, 1 << 28
		if n := steps.Add(1); n%often == 0 && strings.Contains(w.Progress(), "digits=") {
			w.meter.Stop(named)
		} else if n > most {
			w.meter.Stop(work.ErrInterrupted)
		}
	})
	code := "eigen(diag(1..30) + matrix(30, 30, (i, j) -> mod((i*j)^2, 19)/100 + k), k, order=200)"
	err := w.Eval(t.Context(), Cell{Name: "cell", Code: code}, func(Output) {})
	if err == nil || !strings.Contains(err.Error(), named.Error()) {
		t.Errorf("the progress line never named digits=; the cell ended with %v", err)
	}
}
