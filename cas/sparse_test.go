package cas

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A comprehension gives a list of rows, whatever it runs over.
const sparseDefinitions = `
dense(A) = [row for row in A]
# padded hides a small matrix among n further states, which it is not coupled to and which lie far above.
padded(A, n) = diag(A, diag([1000 + i + k for i in 1..n]))
`

func holdsButForNotes(t *testing.T, problem, claims string) {
	t.Helper()
	for line := range strings.Lines(run(New(), "", sparseDefinitions+problem+claims)) {
		if !strings.HasPrefix(line, "note: ") {
			t.Errorf("%s\n%s", problem, line)
		}
	}
}

func randomSparse(rng *rand.Rand, rows, cols int, entries ...string) string {
	return fmt.Sprintf("sparse(%d, %d, %s)", rows, cols, listOf(rng.IntN(2*rows), func(int) string {
		return fmt.Sprintf("[%d, %d, %s]", 1+rng.IntN(rows), 1+rng.IntN(cols), oneOf(rng, entries...))
	}))
}

func TestSparseAndDenseMatricesAgree(t *testing.T) {
	testseed.Run(t, 4, func(t *testing.T, rng *rand.Rand) {
		entries := pick(rng, []string{"1", "-1", "2/3"}, []string{"x", "-x", "1", "I*y", "x^2 - y"},
			[]string{"sqrt(2)", "x", "3"})
		problem := fmt.Sprintf("A = %s\nB = %s\nC = %s\ni = %d; j = %d\n", randomSparse(rng, 66, 66, entries...),
			randomSparse(rng, 66, 66, entries...), randomSparse(rng, 66, 70,
				entries...), 1+rng.IntN(66), 1+rng.IntN(66))
		holdsButForNotes(t, problem, `
a = dense(A); b = dense(B); c = dense(C); v = [mod(n, 3)*x for n in 1..66]; small = [[1, x], [0, 2]]
same(S, s) = S == s and s == S and dense(S) == s
assert(same(A, a) and len(C) == 66 and len(C[1]) == 70 and (A == B) == (a == b) and A != C and A != 1 and A != v)
assert(same(A + B, a + b) and same(A - b, a - b) and same(-A, -a) and same(y*A/3, y*a/3) and A - A == zeros(66))
assert(same(A*C, a*c) and same(a*C, a*c) and A*v == a*v and v*C == v*c and same(A^3, a*a*a) and A^0 == eye(66))
assert(same(transpose(C), transpose(c)) and same(dagger(C), dagger(c)) and trace(A) == trace(a) and diag(C) == diag(c))
assert(same(subs(A, x=0), subs(a, x=0)) and same(diff(A, x), diff(a, x)) and same(coeff(A, x, 1), coeff(a, x, 1)))
assert(same(cos(A), cos(a)) and series(A, x, order=1) == series(a, x, order=1) and degree(A, x) == degree(a, x))
K = kron(small, A)
assert(K == block([[a, x*a], [0, 2*A]]) and K[i, 66 + j] == x*a[i, j] and diag(A, c) == block([[a, 0], [0, C]]))
assert(A[i] == a[i] and A[i, j] == a[i][j] and A[[j, i, j]] == a[[j, i, j]] and A[1..66, j] == a[1..66, j])
assert(C[reverse(1..66), 2..70] == c[reverse(1..66), 2..70] and C[i, [70, j]] == c[i, [70, j]] and A[[]] == [])
assert(a[i] in A and sum(C) == sum(c) and reverse(C) == reverse(c) and concat(A, b) == concat(a, b))
assert(map(sum, C) == map(sum, c) and sum([A, B, A]) == 2*a + b and prod([A, B]) == a*b and sort(A) == sort(a))
N = subs(A, x=2, y=1)/7 + 3*eye(66)
assert(det(N) == det(dense(N)) and inverse(N) == inverse(dense(N)) and A/N*N == A)
assert(rank(N - 3*eye(66)) == rank(subs(a, x=2, y=1)))
assert(python(C) == python(c) and latex(A) == latex(a) and mathematica(A) == mathematica(a))
# An assignment leaves other holders of the matrix alone.
S = A; s = a
for n in 1..200 {
	S[mod(n*i, 66) + 1, mod(n*j, 5) + 1] = S[mod(n, 66) + 1, 1] + mod(n, 2)
	s[mod(n*i, 66) + 1, mod(n*j, 5) + 1] = s[mod(n, 66) + 1, 1] + mod(n, 2)
	if n == 30 { T = S; u = s }
}
T[1, 1] = y; u[1, 1] = y
S[i] = v; s[i] = v
S[[j, 2], 3..4] = small; s[[j, 2], 3..4] = small
S[1..66, j] = v; s[1..66, j] = v
assert(same(S, s) and same(T, u) and same(A, a))
S[2, 2] = [1]; s[2, 2] = [1]
assert(S == s)`)
	})
}

// perturbedBlocks writes a small matrix whose part of order 0 has blocks, equal levels or both.
func perturbedBlocks(rng *rand.Rand, hermitian bool, couplings ...string) string {
	blocks := []string{"0", "0", "1", "2", "-1", "[[0, 1], [1, 0]]", "[[1, 1], [1, 0]]", "[[1, I], [-I, 1]]"}
	if !hermitian {
		blocks = append(blocks, "[[0, 1], [0, 0]]", "[[1, 1], [-1, 1]]", "[[1, 2], [0, 2]]")
	}
	start := listOf(3+rng.IntN(2), func(int) string { return oneOf(rng, blocks...) })
	perturbation := "V"
	if hermitian {
		perturbation = "(V + dagger(V))"
	}
	return fmt.Sprintf("A = diag(%s); n = len(A)\nV = sparse(n, n, %s)\nA = A + %s\n", start,
		listOf(7, func(int) string {
			return fmt.Sprintf("[1 + mod(%d, n), 1 + mod(%d, n), %s]", rng.IntN(99), rng.IntN(99),
				oneOf(rng, couplings...))
		}), perturbation)
}

func TestSparseEigenAgreesWithDense(t *testing.T) {
	testseed.Run(t, 25, func(t *testing.T, rng *rand.Rand) {
		problem := perturbedBlocks(rng, rng.IntN(3) > 0, "k", "k", "2*k", "-k/3", "k^2", "I*k", "sin(k)") +
			fmt.Sprintf("N = %d; i = 1 + mod(%d, n); how = %q\n", rng.IntN(4), rng.IntN(99),
				oneOf(rng, "first", "first", "unit"))
		holdsButForNotes(t, problem, `
H = padded(A, 62)
agree(r, want) = r.values == want.values and r.missing == want.missing and
	[v[1..min(n, len(v))] for v in r.vectors] == want.vectors and verify(r)
places = if i > 1 { [i, 1] } else { [1] }
assert(agree(eigen(H, k, order=N, levels=places, normalize=how), eigen(A, k, order=N, levels=places, normalize=how)))
assert(agree(eigen(H, k, order=N, near=i/4), eigen(A, k, order=N, near=i/4)))
assert(agree(eigen(H/k, k, order=N, levels=[i]), eigen(A/k, k, order=N, levels=[i])))`)
	})
}

func TestSparseEigenWithDigitsEnclosesTheExactLevels(t *testing.T) {
	testseed.Run(t, 12, func(t *testing.T, rng *rand.Rand) {
		problem := perturbedBlocks(rng, rng.IntN(3) > 0, "0.37*k", "k", "-1.21*k", "k^2", "0.5*I*k") +
			fmt.Sprintf("A = A + k*diag(1..n); i = 1 + mod(%d, n); how = %q\n", rng.IntN(99),
				oneOf(rng, "first", "unit"))
		holdsButForNotes(t, problem, `
r = eigen(padded(A, 300), k, order=2, levels=[i], digits=12, normalize=how)
want = eigen(A, k, order=2, levels=[i], digits=12, normalize=how)
close(x, y) = all([abs(coeff(x, k, m) - coeff(y, k, m)) < 10^-7 for m in 0..2])
assert(close(r.values[1], want.values[1]) and all([close(r.vectors[1][j], want.vectors[1][j]) for j in 1..n]))
assert(verify(r))`)
	})
}

func TestSparseEffectiveAgreesWithDense(t *testing.T) {
	testseed.Run(t, 20, func(t *testing.T, rng *rand.Rand) {
		hermitian := rng.IntN(2) > 0
		problem := perturbedBlocks(rng, hermitian, "k", "q", "2*k", "I*k", "k*q", "p*k") + fmt.Sprintf(`
B = diag(%s, 8); m = len(B)
W = matrix(m, n, (i, j) -> mod(i*j + %d, 3)*k)
A = block([[B + q*matrix(m, m, (i, j) -> i + j), W], [%s, A]])
states = reverse(1..m); N = %d; small = [k, q]
`, oneOf(rng, "7", "8", "D", "[[7, 1], [1, 9]]"), rng.IntN(3),
			map[bool]string{true: "dagger(W)", false: "2*transpose(W)"}[hermitian], 1+rng.IntN(4))
		holdsButForNotes(t, problem, `
n = len(A)
r = effective(padded(A, 62), small, states=states, order=N)
want = effective(A, small, states=states, order=N)
assert(r.H == want.H and provisos(r.H) == provisos(want.H) and verify(r))
if N < 3 { assert(r.U == diag(want.U, eye(62))) }`)
	})
}

func TestSparseEffectiveTakesAnySubspace(t *testing.T) {
	testseed.Run(t, 15, func(t *testing.T, rng *rand.Rand) {
		problem := perturbedBlocks(rng, rng.IntN(3) > 0, "k", "k", "2*k", "-k/3", "k^2", "I*k") +
			fmt.Sprintf("N = %d; E = %d/4\n", 1+rng.IntN(3), rng.IntN(12)-5)
		holdsButForNotes(t, problem, `
H = padded(A, 62); X = matrix(n, n, (i, j) -> mod(i*j, 3) + k*i)
agree(r, want) = r.H == want.H and [v[1..n] for v in r.basis] == want.basis and r.U[1..n, 1..n] == want.U and
	r.generator[1..n, 1..n] == want.generator and transform(r, padded(X, 62)) == transform(want, X) and verify(r)
want = effective(A, k, near=E, order=N)
assert(agree(effective(H, k, near=E, order=N), want))
assert(agree(effective(H, k, subspace=[concat(v, zeros(1, 62)[1]) for v in want.basis], order=N), want))
starts = eigen(subs(A, k=0)).values
places = reverse([i for i in 1..n if starts[i] in [starts[1], starts[n]]])
assert(agree(effective(H, k, levels=places, order=N), effective(A, k, levels=places, order=N)))
r = effective(U*subs(H, k=1/U), U, at=inf, levels=places, order=N - 1)
assert(r.series == effective(U*subs(A, k=1/U), U, at=inf, levels=places, order=N - 1).series and verify(r))`)
	})
}

// The transverse-field Ising ring is free fermions, with the energy -Σ sqrt(1 + g² + 2g cos k).
const isingRing = `
n = 12; site(P, i) = kron(eye(2^(i - 1)), P, eye(2^(n - i)))
H = -sum([site(pauli(3), i) for i in 1..n]) - g*sum([site(pauli(1), i)*site(pauli(1), mod(i, n) + 1) for i in 1..n])
`

func TestIsingRingHasTheLevelsOfFreeFermions(t *testing.T) {
	holdsButForNotes(t, isingRing, `
want = -12*(1 + g^2/4 + g^4/64 + g^6/256 + 25*g^8/16384)
r = eigen(H, g, order=8, levels=[1])
assert(truncate(r.values) == [want] and effective(H, g, states=[1], order=8).H == [[want]])
assert(verify(eigen(H, g, order=4, levels=[1], normalize="unit")) and verify(effective(H, g, states=[1], order=4)))
assert(abs(coeff(eigen(H, g, order=8, near=-12, digits=20).values[1], g, 8) - coeff(want, g, 8)) < 10^-19)
# One fermion, at the bottom of its band, costs 2(1 - g).
r = eigen(H, g, order=4, levels=[2])
assert(r.values[1] == series(want + 2 - 2*g, g, order=4) and verify(r))
# Hellmann and Feynman: the mean of dH/dg is dE/dg.
r = effective(H, g, states=[1], order=5)
assert(transform(r, diff(H, g)) == [[series(diff(want, g), g, order=5)]])
r = effective(H, g, states=[1], order=2); S = r.generator
assert(coeff(truncate(r.U), g, 2) == coeff(truncate(S), g, 2) + coeff(truncate(S), g, 1)^2/2)`)
}

func TestInterruptsReachSparseWork(t *testing.T) {
	w := New()
	if shown := run(w, "", isingRing+"H = H + diag([1/(i + 6) for i in 1..2^n])/1000;"); shown != "" {
		t.Fatal(shown)
	}
	for _, code := range []string{
		"H^12", "eigen(H, g, order=60, levels=[1])", "effective(H, g, states=[1], order=60)",
		"eigen(H, g, order=900, near=-12, digits=900)",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		err := w.Eval(ctx, Cell{Name: "cell", Code: code}, func(Output) {})
		cancel()
		if err == nil || !strings.Contains(err.Error(), "interrupted") {
			t.Errorf("%s gave %v", code, err)
		}
	}
	if shown := run(w, "", "eigen(H, g, order=0, levels=[1]).values"); !strings.HasPrefix(shown, "[-83999/7000") {
		t.Errorf("after the interrupts: %s", shown)
	}
}
