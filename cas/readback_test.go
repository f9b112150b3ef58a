package cas

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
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
	givesUp := testseed.Tally(t, 28)
	testseed.Run(t, 1000, func(t *testing.T, rng *rand.Rand) {
		tree, text := randomTree(rng, 4)
		plain, w := render.Plain(tree), New()
		for _, untidy := range []string{"+ -", "- -", "--", "*-", "/-", "(1*", " 1*"} {
			if strings.Contains(plain, untidy) {
				t.Errorf("%s is written as %s", text, plain)
			}
		}
		if givesUp(strings.Contains(run(w, "", "want = "+text), "division by zero")) {
			return
		}
		if got := run(w, "", "provided(want == "+plain+")"); got != "true" {
			t.Errorf("%s is written as %s: %s", text, plain, got)
		}
	})
}

// randomScalar returns the text of an expression that any kind of generator may occur in.
func randomScalar(rng *rand.Rand, depth int) string {
	if depth == 0 {
		leaves := strings.Fields(`a a b b t t P conj(P) 1 2 3 (-1) (1/2) I pi sqrt(2) sqrt(6) 2^(1/3) exp(I*t) cos(t) sin(t/2) a^b
			cos(pi/7) exp(2*pi*I/5) root(x^3-x-1,x,1) sqrt(a^2+b^2) exp(a/b)`)
		return leaves[rng.IntN(len(leaves))]
	}
	forms := strings.Fields(`(U+V) (U+V) (U-V) (U-V) (U*V) (U*V) (U/V) (V/U) (V/U) (U)^2 sqrt(U) sqrt(U) exp(U) log(U) sin(U) tanh(U) atan(U) abs(U)`)
	return strings.NewReplacer("U", randomScalar(rng, depth-1), "V", randomScalar(rng, rng.IntN(depth))).Replace(forms[rng.IntN(len(forms))])
}

func TestScalarsReadBack(t *testing.T) {
	file := filepath.ToSlash(filepath.Join(t.TempDir(), "saved.lau"))
	givesUp := testseed.Tally(t, 3)
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		w, text := New(), randomScalar(rng, 1+rng.IntN(3))
		if got := run(w, "", "complex(P); v = provided("+text+")"); givesUp(got != "") {
			if !strings.Contains(got, "cannot decide") && !strings.Contains(got, "division by zero") && !strings.Contains(got, "not defined") {
				t.Errorf("%s gives %s", text, got)
			}
			return
		}
		for _, form := range []string{"v", "factor(v)"} {
			plain := run(w, "", "print(provided("+form+"))")
			if got := run(w, "", "provided(v == "+plain+")"); got != "true" {
				t.Errorf("%s for v = %s is written as %s: %s", form, text, plain, got)
			}
		}
		run(w, "", fmt.Sprintf("save(%q, v)", file))
		if got := run(New(), "", fmt.Sprintf("complex(P); load(%q); provided(v == %s)", file, text)); got != "true" {
			t.Errorf("%s is not restored: %s", text, got)
		}
	})
}
