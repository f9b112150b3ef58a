package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/testseed"
	"github.com/laurent/laurent/render"
)

// randomTree returns a display tree, and the same expression with every bracket written.
func randomTree(rng *rand.Rand, depth int) (render.Node, string) {
	if depth == 0 || rng.IntN(5) == 0 {
		leaves := []string{"x", "y", "0", "1", "-1", "2", "6", "-3/4", "1/2"}
		i := rng.IntN(len(leaves))
		if i < 2 {
			return render.Symbol(leaves[i]), leaves[i]
		}
		return render.Number(leaves[i]), "(" + leaves[i] + ")"
	}
	a, aText := randomTree(rng, depth-1)
	b, bText := randomTree(rng, depth-1)
	switch rng.IntN(6) {
	case 0:
		return render.Sum(a, render.Neg(b)), fmt.Sprintf("(%s - %s)", aText, bText)
	case 1:
		return render.Group(render.Sum(a, b)), fmt.Sprintf("(%s + %s)", aText, bText)
	case 2:
		return render.Quotient(a, b), fmt.Sprintf("(%s/%s)", aText, bText)
	case 3:
		n := rng.IntN(6) - 2
		return render.Power(a, render.Int(n)), fmt.Sprintf("(%s^(%d))", aText, n)
	case 4:
		return render.Product(a, b), fmt.Sprintf("(%s*%s)", aText, bText)
	}
	c, cText := randomTree(rng, depth-1)
	return render.Product(a, b, c), fmt.Sprintf("(%s*%s*%s)", aText, bText, cText)
}

func TestTidyingKeepsTheValue(t *testing.T) {
	testseed.Run(t, 1000, func(t *testing.T, rng *rand.Rand) {
		tree, text := randomTree(rng, 4)
		plain, w := render.Plain(tree), New()
		for _, untidy := range []string{"+ -", "- -", "--", "*-", "/-", "(1*", " 1*"} {
			if strings.Contains(plain, untidy) {
				t.Errorf("%s is written as %s", text, plain)
			}
		}
		if strings.Contains(run(w, "", "want = "+text), "division by zero") {
			return
		}
		if got := run(w, "", "provided(want == "+plain+")"); got != "true" {
			t.Errorf("%s is written as %s: %s", text, plain, got)
		}
	})
}
