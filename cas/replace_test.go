package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// Each input is built backwards, from a function of s with an expression put for s.
func TestRelationsUndoSubstitutions(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 1))
	polynomial := func(variables ...string) string {
		terms := []string{"1"}
		for range 1 + random.IntN(3) {
			terms = append(terms, fmt.Sprintf("%d*%s^%d*%s", 1+random.IntN(5), variables[0], 1+random.IntN(2),
				variables[random.IntN(len(variables))]))
		}
		return "(" + strings.Join(terms, " + ") + ")"
	}
	expressions := []string{"P^2", "2*P*Q", "P^2/Q", "P^2 + Q^2", "P + 3*Q", "P*Q - 1", "exp(P)", "cos(P)"}
	for i := range 5 * len(expressions) {
		old := expressions[i%len(expressions)]
		problem := fmt.Sprintf("g = %s/%s; f = subs(g, s=%s); h = f + %s\n",
			polynomial("s", "a"), polynomial("s", "b"), old, polynomial("P", "Q", "a"))
		mustHold(t, "", problem, fmt.Sprintf("assert(subs(f, %s == s) == g)\n", old))
		// With other terms in the way the form is a matter of choice, but the value is not.
		claim := fmt.Sprintf("assert(subs(subs(h, %s == s), s=%[1]s) == h)", old)
		if failure := run(New(), "", problem+claim); strings.Contains(failure, "error") {
			t.Errorf("%s%s\n%s", problem, claim, failure)
		}
	}
}
