package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

const someModes = `a = boson("a"); b = boson("b"); c = fermion("c", 3); S = spin("S"); L = spin("L", s=1)
J = spin("J", s=3/2); m = rotor("m"); kx = noncommuting("kx"); ky = noncommuting("ky")
`

// randomSum returns a sum of products of some factors.
func randomSum(rng *rand.Rand, terms, degree int, weights, factors []string) string {
	var sum []string
	for range 1 + rng.IntN(terms) {
		product := []string{pick(rng, weights...)}
		for range 1 + rng.IntN(degree) {
			product = append(product, pick(rng, factors...))
		}
		sum = append(sum, strings.Join(product, "*"))
	}
	return "(" + strings.Join(sum, " + ") + ")"
}

func TestOperatorsObeyTheRingLaws(t *testing.T) {
	factors := strings.Fields(`a a dagger(a) dagger(a) b dagger(b) number(a) (1/(number(a)+1)) (1/(number(a)+w))
		(1/(number(a)+number(b)+2)) exp(number(a)) c[1] c[2] c[3] dagger(c[1]) dagger(c[2]) dagger(c[3]) S[1] S[2] S[3]
		L[1] L[2] L[3] J[1] J[3] m dagger(m) number(m) kx ky`)
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		// Few factors meet each other more often.
		few := make([]string, 3+rng.IntN(6))
		for i := range few {
			few[i] = pick(rng, factors...)
		}
		random := func() string { return randomSum(rng, 3, 3, []string{"1", "-2", "I", "w", "(1/3)"}, few) }
		problem := fmt.Sprintf("X = %s\nY = %s\nZ = %s\n", random(), random(), random())
		mustEnclose(t, someModes+problem, `assert((X*Y)*Z == X*(Y*Z)); assert(X*(Y + Z) == X*Y + X*Z)
			assert((X + Y)*Z == X*Z + Y*Z); assert(dagger(X*Y) == dagger(Y)*dagger(X)); assert(dagger(dagger(X)) == X)
			assert(X^2 == X*X); assert(X*Y != X*Y + a)`)
		shown := run(New(), "", someModes+problem+"print(provided(X*Y))")
		mustEnclose(t, someModes+problem, "assert(X*Y == "+shown+")")
	})
}

// byHand has the same names for matrices that are built from kron. The boson is cut off above the states that count.
const byHand = `ladder(n, f) = matrix(n, n, (i, j) -> if j == i + 1 { f(i) } else { 0 })
spins(s) = (up -> [(up + dagger(up))/2, (up - dagger(up))/(2*I), diag([s - i for i in 0..(2*s)])])(
	ladder(2*s + 1, i -> sqrt(i*(2*s + 1 - i))))
lower = ladder(2, i -> 1)
`

func TestOperatorsAgreeWithMatricesBuiltByHand(t *testing.T) {
	systems := []struct{ operators, matrices, modes, kept, factors string }{
		{
			`a = boson("a"); S = spin("S"); P = 1/(number(a) + 1); Q = sqrt(number(a))`,
			`a = kron(ladder(9, sqrt), eye(2)); S = [kron(eye(9), v) for v in spins(1/2)]
			P = kron(diag([1/n for n in 1..9]), eye(2)); Q = kron(diag([sqrt(n) for n in 0..8]), eye(2))`,
			"[a, S], cutoff=2", "1..6", "a dagger(a) a dagger(a) P Q S[1] S[2] S[3]",
		},
		{
			`c = [fermion("z"), fermion("b"), fermion("d")]; L = spin("L", s=3/2)`,
			`z = pauli(3); u = eye(2); L = [kron(u, eye(4), u, u)*kron(u, v, u, u) for v in spins(3/2)]
			c = [kron(lower, eye(4), u, u), kron(z, eye(4), lower, u), kron(z, eye(4), z, lower)]`,
			"[c[1], L, c[2], c[3]]", "1..32", "c[1] c[2] c[3] dagger(c[1]) dagger(c[2]) dagger(c[3]) L[1] L[2] L[3]",
		},
		{
			`m = rotor("m"); N = number(m)`, `m = ladder(17, i -> 1); N = diag([n for n in -8..8])`,
			"m, cutoff=2", "7..11", "m dagger(m) N",
		},
	}
	testseed.Run(t, 45, func(t *testing.T, rng *rand.Rand) {
		s := pick(rng, systems...)
		random := func() string { return randomSum(rng, 3, 3, []string{"1", "-2", "I", "w"}, strings.Fields(s.factors)) }
		product := random() + "*" + random()
		mustEnclose(t, fmt.Sprintf("%s\nM = matrix_of(%s, %s)\n", s.operators, product, s.modes),
			fmt.Sprintf("%s%s\nassert(M == (%s)[%s, %[4]s])", byHand, s.matrices, product, s.kept))
	})
}

func TestMatricesWithSoManyParticlesAreBlocks(t *testing.T) {
	factors := strings.Fields("a dagger(a) c[1] c[2] dagger(c[1]) dagger(c[2]) S[1] m dagger(m)")
	testseed.Run(t, 10, func(t *testing.T, rng *rand.Rand) {
		mustEnclose(t, fmt.Sprintf("%sX = %s^2; n = %d\n", someModes, randomSum(rng, 5, 2, []string{"1", "I"}, factors),
			rng.IntN(4)), `modes = [c[2], m, a, S, c[1]]; cutoff = [1, 1, 3, 0, 1]
			count = diag(matrix_of(number(a) + number(c[1]) + number(c[2]), modes, cutoff=cutoff))
			kept = [i for i in 1..len(count) if count[i] == n]
			assert(matrix_of(X, modes, cutoff=cutoff, particles=n) == matrix_of(X, modes, cutoff=cutoff)[kept, kept])`)
	})
}

// The energies at order 0 are incommensurate enough that no two states near the start are degenerate.
func TestLevelsOfOperatorsAreThoseOfTheirMatrices(t *testing.T) {
	systems := []struct{ h0, factors, modes, occupations, cutoff string }{
		{"number(a) + number(a)^2/7", "a dagger(a) number(a)", "a", "[pick]", "11"},
		{"number(a) + 13/11*S[3] + S[3]*number(a)/17", "a dagger(a) S[1] S[2] S[3]", "[a, S]", "[pick, -1/2]", "11"},
		{"number(c[1]) + 5/2*number(c[2]) + 29/7*number(c[3]) + number(c[1])*number(c[2])/3",
			"c[1] c[2] c[3] dagger(c[1]) dagger(c[2]) dagger(c[3])", "c", "[1, mod(pick, 2), 0]", "1"},
		{"L[3] + L[3]^2/5 + 23/7*J[3]", "L[1] L[2] J[1] J[3]", "[L, J]", "[pick - 1, 1/2]", "1"},
		{"(number(m) - 1/5)^2", "m dagger(m) number(m)", "m", "[pick - 1]", "10"},
	}
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		s := pick(rng, systems...)
		random := func() string { return randomSum(rng, 2, 2, []string{"1", "-2", "I", "w"}, strings.Fields(s.factors)) }
		back := pick(rng, "dagger(V)", "dagger(V)", "2*dagger(V)", random())
		mustEnclose(t, fmt.Sprintf("%sV = %s; W = %s; H = %s + g*(V + %s) + g^2*(W + dagger(W))\n"+
			"pick = %d; modes = %s; at = %s; cutoff = %s; order = %d\n",
			someModes, random(), random(), s.h0, back, rng.IntN(3), s.modes, s.occupations, s.cutoff, 2+rng.IntN(3)),
			`level = energy(H, g, modes, at, order=order); r = effective(H, g, order=order)
			want = eigen(matrix_of(H, modes, cutoff=cutoff), g, order=order, near=coeff(level, g, 0)).values
			assert([level] == want); assert(expect(r.series, modes, at) == level); assert(verify(level))
			assert(order > 3 or verify(r)); assert(order > 3 or transform(r, H) == r.series)`)
	})
}

func TestLevelsAtSymbolicOccupationsHoldAtEachNumber(t *testing.T) {
	testseed.Run(t, 10, func(t *testing.T, rng *rand.Rand) {
		v := randomSum(rng, 3, 2, []string{"1", "-2", "I"}, strings.Fields("a dagger(a) L[1] L[2] c[1] dagger(c[1])"))
		mustEnclose(t, someModes+"V = "+v+"\n", `modes = [a, L, c[1]]
			H = number(a) + number(a)^2/101 + 31/13*L[3] + 73/7*number(c[1]) + g*(V + dagger(V))
			level = energy(H, g, modes, [i, j, k], order=3)
			for at in [[0, -1, 0], [1, 1, 1], [4, 0, 1]] {
				assert(subs(level, i=at[1], j=at[2], k=at[3]) == energy(H, g, modes, at, order=3))
			}`)
	})
}

// With nothing that fails to commute, a matrix of operators must give what the matrix of scalars does.
func TestBlocksOfOneFreeOperatorAreThoseOfASymbol(t *testing.T) {
	testseed.Run(t, 12, func(t *testing.T, rng *rand.Rand) {
		v := listOf(4, func(int) string { return listOf(4, func(int) string { return pick(rng, "0", "1", "x", "I*x", "x^2") }) })
		mustEnclose(t, fmt.Sprintf("%sV = %s; V[1, 4] = x; H = diag(0, %d, 3, 5) + g*(V + %s*dagger(V))\n",
			someModes, v, rng.IntN(2), pick(rng, "1", "2")),
			`r = effective(subs(H, x=kx), g, states=[2, 1], order=4); assert(verify(r))
			assert(r.H == subs(truncate(effective(H, g, states=[2, 1], order=4).series), x=kx))`)
	})
}

// A term of high order may couple two states that a few steps of low order reach more quickly.
func TestEnergyKeepsTheCouplingsOfHighOrder(t *testing.T) {
	for order := 4; order <= 9; order++ {
		mustHold(t, "", fmt.Sprintf("N = %d\n", order), `
b = boson("b"); X = b + dagger(b); H = number(b) + g*X^3 + g^4*X^6 + g^5*X^7
r = energy(H, g, b, 0, order=N)
assert(truncate(r) == truncate(energy(H, g, b, 0, order=2*N), N) and verify(r))`)
	}
}
