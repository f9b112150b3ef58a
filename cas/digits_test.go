package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// enclosures compare approximate results with exact ones. A ball holds 0 exactly if its modulus is at
// most twice its radius, and a comparison that the bounds leave open is an error.
const enclosures = `
has_zero(d) = abs(d) <= 2.001*uncertainty(d)
tight(c, e) = uncertainty(c) <= (if e == 0 { 1 } else { float(abs(e), 3) })/10^D
holds(c, e) = has_zero(re(c - e)) and has_zero(im(c - e)) and tight(c, e)
holds_series(s, e) = all([holds(coeff(s, k, j/E), coeff(e, k, j/E)) for j in (-2*E)..(N*E)])
hold(ss, es) = len(ss) == len(es) and all([holds_series(ss[i], es[i]) for i in 1..len(es)])
`

// mustEnclose is mustHold for claims that may also give notes, as close levels do.
func mustEnclose(t *testing.T, problem, claims string) {
	t.Helper()
	for line := range strings.Lines(run(New(), "", enclosures+problem+claims)) {
		if !strings.HasPrefix(line, "note: ") {
			t.Errorf("%s\n%s", problem, line)
		}
	}
}

func pick[T any](rng *rand.Rand, items ...T) T { return items[rng.IntN(len(items))] }

func listOf(n int, item func(i int) string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = item(i)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func matrixOf(rows, cols int, entry func(i, j int) string) string {
	return listOf(rows, func(i int) string { return listOf(cols, func(j int) string { return entry(i, j) }) })
}

func decimal(rng *rand.Rand, isComplex bool) string {
	if isComplex {
		return fmt.Sprintf("(%s + %s*I)", decimal(rng, false), decimal(rng, false))
	}
	return fmt.Sprintf("(%d/100)", rng.IntN(601)-300)
}

// hiddenBasis defines T and its inverse Ti: products of triangular matrices with 1 on the diagonal.
func hiddenBasis(rng *rand.Rand, n int, isComplex bool, size string) string {
	triangle := func(scale string, isLower bool) string {
		return matrixOf(n, n, func(i, j int) string {
			switch {
			case i == j:
				return "1"
			case i > j == isLower:
				return scale + "*" + decimal(rng, isComplex)
			}
			return "0"
		})
	}
	return fmt.Sprintf("T0 = %s*%s\nu = %s\nM = matrix(%d, %[4]d, (i, j) -> if i == 1 and j > 1 { u[j]*k } else { 0 })\n"+
		"T1 = %s\nT = T0*(eye(%[4]d) + M)*T1\nTi = T1^-1*(eye(%[4]d) - M)*T0^-1\n",
		triangle(size, true), triangle("1", false), listOf(n, func(int) string { return decimal(rng, false) }), n, triangle("1", true))
}

// knownLevels gives levels that share some of their first terms, or nearly do.
func knownLevels(rng *rand.Rand, n int, isComplex bool, gaps ...string) string {
	var terms [4]string
	return listOf(n, func(i int) string {
		shared := 0
		if i > 0 && len(gaps) > 0 {
			shared = max(0, rng.IntN(8)-3)
		}
		for j := range terms {
			if j >= shared {
				terms[j] = decimal(rng, isComplex)
			} else if j == shared-1 {
				terms[j] = "(" + terms[j] + " + " + pick(rng, gaps...) + ")"
			}
		}
		return fmt.Sprintf("%s + %s*k + %s*k^2 + %s*k^3", terms[0], terms[1], terms[2], terms[3])
	})
}

// The answers are known, since the matrices are built from them.
func TestDigitsHoldLevelsHiddenBehindABasis(t *testing.T) {
	kinds := []struct {
		name, size string
		isComplex  bool
		gaps       []string
	}{
		{"real", "1", false, nil},
		{"complex", "1", true, nil},
		{"badly conditioned", "10^4", false, nil},
		{"close", "1", false, []string{"1e-9", "1e-25", "1e-60"}},
		{"degenerate", "1", false, []string{"0"}},
		{"complex, degenerate and close", "1", true, []string{"0", "0", "1e-40"}},
	}
	for _, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			testseed.Run(t, 25, func(t *testing.T, rng *rand.Rand) {
				n := 2 + rng.IntN(5)
				problem := fmt.Sprintf("D = %d; N = %d; E = 1; places = [%d]\nL = %s\n%s", pick(rng, 3, 15, 40), rng.IntN(4), 1+rng.IntN(n),
					knownLevels(rng, n, kind.isComplex, kind.gaps...), hiddenBasis(rng, n, kind.isComplex, kind.size))
				mustEnclose(t, problem, `
A = T*diag(L)*Ti
want = eigen(diag(L), k, order=N).values
r = eigen(A, k, order=N, digits=D)
assert(hold(r.values, want) and verify(r) and r.missing == [])
assert(hold(eigen(A, k, order=N, digits=D, levels=places).values, [want[places[1]]]))`)
			})
		})
	}
}

// sparseNumbers writes a matrix with few distinct entries, so that it often has Jordan blocks.
func sparseNumbers(rng *rand.Rand) string {
	return strings.NewReplacer("(a - 1)", "(1/3)", "*a", "*pi", " a*", " 3*").Replace(sparseMatrixInK(rng))
}

func TestDigitsHoldTheExactValuesAndVectors(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		problem := fmt.Sprintf("D = %d; N = 1; E = 12; A = %s\nform = %q\n", pick(rng, 5, 20), sparseNumbers(rng), pick(rng, "first", "first", "first", "unit"))
		mustEnclose(t, problem, `
r = eigen(A, k, order=N, digits=D, normalize=form)
want = eigen(A, k, order=N)
assert(hold(r.values, want.values) and verify(r))
# Of several equal levels, any may be the one without a vector.
assert(hold([r.values[i] for i in r.missing], [want.values[i] for i in want.missing]))
for i in 1..len(A) {
	if len([v for v in want.values if v == want.values[i]]) == 1 and form == "first" { assert(hold(r.vectors[i], want.vectors[i])) }
}`)
	})
}

func TestDigitsHoldJordanBlocksBesideSimpleLevels(t *testing.T) {
	testseed.Run(t, 20, func(t *testing.T, rng *rand.Rand) {
		m, simple, isComplex := 2+rng.IntN(2), 1+rng.IntN(3), rng.IntN(3) == 0
		block := matrixOf(m, m, func(i, j int) string {
			return map[int]string{0: "7", 1: "1", 1 - m: pick(rng, "k", "2*k", "k^2", "0")}[j-i] + " + 0"
		})
		problem := fmt.Sprintf("D = 20; N = 2; E = 6\nB = diag(%s, diag(%s))\n%s", block, knownLevels(rng, simple, isComplex), hiddenBasis(rng, m+simple, false, "1"))
		mustEnclose(t, problem, `
r = eigen(T*B*Ti, k, order=N, digits=D)
assert(hold(r.values, eigen(B, k, order=N).values) and verify(r))`)
	})
}

func TestDigitsHoldGeneralisedProblems(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		n, isComplex := 2+rng.IntN(3), rng.IntN(3) == 0
		problem := fmt.Sprintf("D = 15; N = 2; E = 1\nL = %s\nL2 = [v + 10 for v in %s]\nlast = %s\n%s", knownLevels(rng, n, isComplex, "0", "1e-20"),
			knownLevels(rng, n, isComplex), pick(rng, "1", "1", "2 + k", "k"), hiddenBasis(rng, n, isComplex, "1"))
		mustEnclose(t, problem, `
n = len(L)
W = diag(concat([1 for i in 2..n], [last]))
r = eigen(T0*diag(L)*Ti, k, order=N, digits=D, overlap=T0*W*Ti)
assert(hold(r.values, eigen(diag(L)/W, k, order=N).values) and verify(r))
r = eigen(T*diag([(x - L[i])*(x - L2[i]) for i in 1..n])*T1, k, order=N, digits=D, var=x)
assert(hold(r.values, eigen(diag(concat(L, L2)), k, order=N).values) and verify(r))`)
	})
}

// One level of a large matrix is found in floats and refined alone.
func TestDigitsHoldOneLevelOfMany(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		n, isComplex := pick(rng, 16, 30)+rng.IntN(8), rng.IntN(2) == 0 // from 30 rows the floats take another way
		vector := func() string { return listOf(n, func(int) string { return decimal(rng, false) }) }
		problem := fmt.Sprintf("D = %d; N = 3; E = 1; place = %d\nL = %s\nu = %s\nv = %s\n", pick(rng, 8, 60), 1+rng.IntN(n),
			knownLevels(rng, n, isComplex), vector(), vector())
		mustEnclose(t, problem, `
n = len(L)
R = eye(n) - 2*transpose([u])*[u]/(u*u)
M = matrix(n, n, (i, j) -> if i == 1 and j > 1 { v[j]*k } else { 0 })
A = R*(eye(n) + M)*diag(L)*(eye(n) - M)*R
want = eigen(diag(L), k, order=N).values[place]
r = eigen(A, k, order=N, digits=D, levels=[place])
assert(hold(r.values, [want]) and verify(r))
target = coeff(want, k, 0) + 1/1000
assert(hold(eigen(A, k, order=N, digits=D, near=target).values, eigen(diag(L), k, order=N, near=target).values))`)
	})
}

func TestDigitsHoldTheExactEffectiveHamiltonian(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		n, isComplex := 3+rng.IntN(2), rng.IntN(3) == 0
		m := 1 + rng.IntN(n-1)
		random := func(rows int) string {
			return matrixOf(rows, rows, func(_, _ int) string { return pick(rng, "0", decimal(rng, isComplex), decimal(rng, false)) })
		}
		problem := fmt.Sprintf("D = 18; N = 3; E = 1; m = %d\nH = diag(%s, %s + 40*eye(%d)) + k*%s + %s*%s\nif %v { H = H + dagger(H) }\n",
			m, random(m), random(n-m), n-m, random(n), pick(rng, "q", "k*q", "sin(q)", "k^2"), random(n), rng.IntN(2) == 0)
		mustEnclose(t, problem, `
r = effective(H, [k, q], states=1..m, order=N, digits=D)
want = effective(H, [k, q], states=1..m, order=N)
found = truncate([r.H, r.U]); exact = truncate([want.H, want.U])
for j in 0..N {
	for i in 1..m { assert(hold(coeff(found[1][i], q, j), coeff(exact[1][i], q, j))) }
	assert(hold(coeff(found[2][m + 1], q, j), coeff(exact[2][m + 1], q, j)))
}
assert(verify(r))`)
	})
}
