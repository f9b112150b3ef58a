package cas

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// hiddenRotation builds a problem backwards from its answer K, and from V = (U - U^-1)/2. The basis T hides both.
const hiddenRotation = `
cut(A) = truncate(series(A, k, order=N))
W = eye(n) + V^2/2 - V^4/8
H = cut(T*(W + V)*K*(W - V)*Ti)
U = cut(T*(W + V)*Ti)
G = cut(T*(V - V^3/6)*Ti)
Y = cut((W - V)*Ti*X*T*(W + V))
corner(A) = matrix(m, m, (i, j) -> A[i, j])
has_zero(z) = all([abs(d) <= 2.001*uncertainty(d) and uncertainty(d) < 1e-9 for d in [re(z), im(z)]])
vanishes(D) = all([all([all(map(has_zero, row)) for row in coeff(D, k, p)]) for p in 0..N])
agree(A, B) = vanishes(truncate(A) - truncate(B))
`

// A hiddenProblem has a level for each state, and the states of one level may be a Jordan block.
type hiddenProblem struct {
	rng       *rand.Rand
	levels    []int
	hermitian bool
}

func newHiddenProblem(rng *rand.Rand) hiddenProblem {
	p := hiddenProblem{rng: rng, levels: []int{0}, hermitian: rng.IntN(2) == 0}
	for n := 3 + rng.IntN(2); len(p.levels) < n || slices.Max(p.levels) == 0; {
		p.levels = append(p.levels, slices.Max(p.levels)+rng.IntN(3))
	}
	return p
}

// define returns the code for the problem in which some couplings are removed.
func (p hiddenProblem) define(removed func(i, j int) bool, hide bool) string {
	rng, n, isComplex := p.rng, len(p.levels), p.rng.IntN(3) == 0
	random := func(where func(i, j int) bool) string {
		return matrixOf(n, n, func(i, j int) string {
			if !where(i, j) {
				return "0"
			} else if isComplex {
				return fmt.Sprintf("%d + %d*I", rng.IntN(5)-2, rng.IntN(3))
			}
			return fmt.Sprint(rng.IntN(5) - 2)
		})
	}
	kept, all := func(i, j int) bool { return !removed(i, j) }, func(int, int) bool { return true }
	chains := random(func(i, j int) bool { return !p.hermitian && i < j && p.levels[i] == p.levels[j] && kept(i, j) })
	code := fmt.Sprintf("n = %d; N = %d\nK = diag(%s) + %s + k*%s + k^2*%s\nV = k*%s + k^2*%s\nX = %s\nT = eye(n)\n",
		n, 2+rng.IntN(3), listOf(n, func(i int) string { return fmt.Sprint(p.levels[i]) }), chains, random(kept),
		random(kept), random(removed), random(removed), random(all))
	switch {
	case hide && p.hermitian:
		code += fmt.Sprintf("A = %s; A = A - dagger(A); T = (eye(n) + A)*(eye(n) - A)^-1\n", random(all))
	case hide:
		code += fmt.Sprintf("T = (T + %s)*(T + %s)\n", random(func(i, j int) bool { return i < j }),
			random(func(i, j int) bool { return i > j }))
	}
	if p.hermitian {
		code += "K = (K + dagger(K))/2; V = V - dagger(V)\n"
	}
	return code + "Ti = T^-1\n" + hiddenRotation
}

// mustFind checks a call of effective exactly and with digits, and again behind an overlap. want gives .H from K.
func (p hiddenProblem) mustFind(t *testing.T, problem, options, want string) {
	t.Helper()
	// R is a principal root, as it is symmetric and its diagonal dominates.
	problem += fmt.Sprintf("want(K) = %s\nR = (1 + k)*diag([4 + mod(i, 2) for i in 1..n]) + "+
		"%s*matrix(n, n, (i, j) -> if i + j == 3 { 1 } else { 0 })\n", want, pick(p.rng, "1", "k"))
	options += ", order=N"
	matrix := "H"
	if p.rng.IntN(3) == 0 {
		matrix, options = "R*H*R", options+", overlap=R^2"
		problem += "X = R*X*R\n"
	}
	mustHold(t, "", problem, fmt.Sprintf(`
r = effective(%s, k, %s)
assert(r.H == want(K) and r.U == U and r.generator == G and truncate(transform(r, X)) == want(Y) and verify(r))
s = effective(%[1]s, k, %[2]s, digits=15)
assert(agree(s.H, r.H) and agree(s.U, U) and agree(s.generator, G) and agree(transform(s, X), want(Y)) and verify(s))`,
		matrix, options))
}

// boundary returns a number of first states that divides no level.
func (p hiddenProblem) boundary() int {
	higher := slices.DeleteFunc(slices.Clone(p.levels), func(e int) bool { return e == 0 })
	return slices.Index(p.levels, pick(p.rng, higher...))
}

func TestEffectiveFindsAHiddenSubspace(t *testing.T) {
	testseed.Run(t, 16, func(t *testing.T, rng *rand.Rand) {
		p := newHiddenProblem(rng)
		m := p.boundary()
		problem := p.define(func(i, j int) bool { return i < m != (j < m) }, true) + fmt.Sprintf("m = %d\n", m)
		if rng.IntN(2) == 0 {
			p.mustFind(t, problem, "subspace=[transpose(T)[i] for i in 1..m]", "corner(K)")
			return
		}
		options := "levels=1..m"
		if p.levels[m-1] == 0 {
			options = "near=-1/3"
		}
		// The basis that is found differs from the hidden one by C.
		problem += fmt.Sprintf("B = effective(H, k, %s, order=0).basis; C = matrix(m, m, (i, j) -> Ti[i]*B[j])\n",
			options)
		p.mustFind(t, problem, options, "C^-1*corner(K)*C")
	})
}

func TestEffectiveFindsAHiddenNormalForm(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		p := newHiddenProblem(rng)
		problem := p.define(func(i, j int) bool { return p.levels[i] != p.levels[j] }, true)
		p.mustFind(t, problem, "at=0", "T*K*Ti")
	})
}

// Some of the states that are separated here are degenerate. Nothing couples them, so they are no obstacle.
func TestEffectiveFindsHiddenBlocks(t *testing.T) {
	testseed.Run(t, 10, func(t *testing.T, rng *rand.Rand) {
		p := newHiddenProblem(rng)
		p.hermitian = true
		var pairs []string
		chosen := map[[2]int]bool{}
		for i := range p.levels {
			for j := range i {
				if p.levels[i] != p.levels[j] && rng.IntN(2) == 0 {
					chosen[[2]int{i, j}], chosen[[2]int{j, i}] = true, true
					pairs = append(pairs, fmt.Sprintf("[%d, %d]", i+1, j+1))
				}
			}
		}
		problem := p.define(func(i, j int) bool { return chosen[[2]int{i, j}] }, false)
		p.mustFind(t, problem, "remove="+listOf(len(pairs), func(i int) string { return pairs[i] }), "K")

		// Two copies that do not meet have the same levels, and each is rotated as it is alone.
		mustHold(t, "", problem, `
D = diag(H, H)
r = effective(D, k, blocks=[1..n], order=N)
assert(r.H == D and r.U == eye(2*n) and verify(r))
first = [i for i in 1..n if coeff(K[i, i], k, 0) == 0]
r = effective(D, k, states=first, order=N)
assert(r.H == effective(H, k, states=first, order=N).H and verify(r))
assert(agree(effective(D, k, states=first, order=N, digits=15).H, r.H))`)
	})
}

// Levels that are roots of one polynomial are parted with no root, and the result must be that of the eigenvectors.
func TestEffectiveByEnergyNeedsNoRoots(t *testing.T) {
	testseed.Run(t, 6, func(t *testing.T, rng *rand.Rand) {
		random := matrixOf(4, 4, func(_, _ int) string { return fmt.Sprint(rng.IntN(5) - 2) })
		mustHold(t, "", fmt.Sprintf(`A = [[0, %d], [1, 0]]
H = kron(eye(2), A) + %d*kron([[0, 1], [0, 0]], eye(2)) + k*%s`, pick(rng, 2, 3, -1), rng.IntN(2), random), `
r = effective(H, k, order=3)
s = effective(H, k, levels=1..4, blocks=[[1, 2], [3, 4]], order=3)
B = transpose(s.basis)
assert(r.H*B == B*s.H and r.U == s.U and verify(r) and verify(s))`)
	})
}
