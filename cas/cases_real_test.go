package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// realZeros are polynomials in U, V and W, with a real zero if they have any where the assumption holds.
var realZeros = []struct{ p, assumed, zero string }{
	{"U^2 + V^2 + W^2", "", "0, 0, 0"},
	{"U^2 + V^2 + W^2 + 1/1000", "", ""},
	{"U^2 + V^2 + W^2 - 1/10^6", "", "0, 1/1000, 0"},
	{"U^2 + sqrt(2)*(V - W^2)^2", "", "0, 4, 2"},
	{"U^2 + pi*V^2", "", "0, 0, 3"},
	{"U^2 + V^2 + 22/7 - pi", "", ""},
	{"(U*V - 1)^2 + U^2", "", ""},
	{"U^4*V^2 + U^2*V^4 - 3*U^2*V^2 + 1", "", "1, -1, 0"},
	{"U^4*V^2 + U^2*V^4 - 3*U^2*V^2 + 1", "U > 1", ""},
	{"U^2 - W*V^2", "W < 0", "0, 0, -1"},
	{"U^2 - W*V^2 + W^2", "W < 0", ""},
	{"V^2 - U^2*(U - 1)", "U < 1/2", "0, 0, 0"},
	{"U^2 + V^2 - 1", "U >= 1", "1, 0, 0"},
	{"U^2 + V^2 - 1", "U > 1", ""},
	{"U^2 + V^2 + W^2 - 1", "U + V > 3/2", ""},
	{"U^2 + V^2 + W^2 - 1", "U + V > 4/3", "3/5, 4/5, 0"},
	{"U + I*(V^2 + W^2)", "", "0, 0, 0"},
	{"U^2 + 1 + I*V", "", ""},
	{"U^2 - 2 + I*(V - U)", "U > 0", "sqrt(2), sqrt(2), 1"},
	{"U^2 - 2 + I*(V - U)", "U*V < 2", ""},
}

// A random change of coordinates hides the zeros, and the matrix loses rank exactly on them.
func TestRealCasesKeepThePlantedZeros(t *testing.T) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		known, names := realZeros[rng.IntN(len(realZeros))], []string{"a", "b", "c"}
		rng.Shuffle(3, func(i, j int) { names[i], names[j] = names[j], names[i] })
		small := func() int { return rng.IntN(5) - 2 }
		problem := fmt.Sprintf("U = %[1]s + (%[4]d)*%[2]s + (%[5]d); V = %[2]s + (%[6]d)*%[3]s; W = %[3]s + (%[7]d)\n",
			names[0], names[1], names[2], small(), small(), small(), small())
		problem += "origin = subs([U, V, W], a=0, b=0, c=0)\n"
		if known.assumed != "" {
			problem += "assume(" + known.assumed + ")\n"
		}
		problem += "cs = cases(rank([[" + known.p + ", 0], [a + b + c, 1]]), real=true)\n"
		claims := "assert(verify(cs) and not any([k.doubtful for k in cs]))\n"
		if known.zero == "" {
			claims += "assert(len(cs) == 1 and cs[1].zero == [] and cs[1].nonzero == [])"
		} else {
			claims += "at = linsolve([[diff(e, s) for s in [a, b, c]] for e in [U, V, W]], [" + known.zero +
				"] - origin).x\n" +
				"assert(pick(cs, a=at[1], b=at[2], c=at[3]) == 1 and cs[1].result == 2)"
		}
		mustHold(t, "", problem, claims)
	})
}

// Small whole numbers are on many of the special sets of matrices with short entries.
func TestRealCasesAgreeWithTheDirectCallOnAGrid(t *testing.T) {
	testseed.Run(t, 24, func(t *testing.T, rng *rand.Rand) {
		call := splitCalls[rng.IntN(len(splitCalls))]
		entry := func() string {
			return oneOf(rng, "0", "0", "1", "-1", "a", "b", "-a", "-b", "a - b", "I*a", "I", "a^2 + b^2", "a*b")
		}
		assumed := oneOf(rng, "a + 9 > 0", "a > 0", "a >= b", "a*b <= 1", "a^2 + b^2 < 3")
		problem := fmt.Sprintf("A = [[%s, %s], [%s, %s]]; B = [a, b]\n", entry(), entry(), entry(), entry())
		if strings.Contains(call.call, "x") {
			problem += "A = A + x*eye(2)\n"
		}
		problem += "assume(" + assumed + "); cs = cases(" + call.call + ", real=true)\nparts(r) = " + call.parts + "\n"
		direct := strings.NewReplacer("A", "subs(A, a=u, b=v)", "B", "[u, v]").Replace(call.call)
		if strings.HasPrefix(direct, "inverse") {
			direct = `if det(subs(A, a=u, b=v)) == 0 { "singular" } else { ` + direct + " }"
		}
		mustHold(t, "", problem, `assert(verify(cs))
			for u in -2..2 { for v in -2..2 { if `+strings.NewReplacer("a", "u", "b", "v").Replace(assumed)+` {
				assert(parts(provided(pick(cs, a=u, b=v))) == parts(`+direct+`))
			} } }`)
	})
}
