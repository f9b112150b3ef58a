package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// shownAgain turns what a cell shows into code that sets the variable shown: its where lines, and then the value.
func shownAgain(text string) (code string) {
	lines := strings.Split(text, "\n")
	for _, line := range lines[1:] {
		code += strings.TrimPrefix(line, "where ") + "\n"
	}
	formula, _, _ := strings.Cut(lines[0], "  # ")
	return code + "shown = " + formula + "\n"
}

// mustShowItsValue checks that an expression, as it is shown and as it is printed, reads back as the variable v.
// A form that is shortened cannot.
func mustShowItsValue(t *testing.T, w *Workspace, expression string) {
	t.Helper()
	for _, code := range []string{"provided(" + expression + ")", "print(provided(" + expression + "))"} {
		form := run(w, "", code)
		if strings.HasSuffix(form, "print(_) shows all of it.") {
			continue
		}
		if got := run(w, "", shownAgain(form)+"provided(shown == v)"); got != "true" {
			t.Errorf("%s shows\n%s\nwhich gives %s", code, form, got)
		}
	}
}

func pickWord(rng *rand.Rand, words string) string { return pick(rng, strings.Fields(words)...) }

// randomShift returns a sum of couplings over gaps, some of which are dependent or not linear.
func randomShift(rng *rand.Rand) string {
	const gaps = `D D E (D+E) (D-E) (E-w) (D+E-w) (2*D+E) (D+1) (D+n*E) (D^2+w^2) (D*E-w)`
	const couplings = `1 1 2 (-1) (1/3) (-5/2) P P^2 (P*Q) (n+1) (n+1)^2 (P-Q)^3 (P+I*Q)^2 I sqrt(3)
		(P+sqrt(2))^2 D (D-w)^2 (P*n+Q*w-3*P*Q+n^2*Q-w*n+P^3+7) sqrt(n) exp(P/2) exp(P) cos(n) sqrt(P^2+Q)`
	few := pickWord(rng, gaps) + " " + pickWord(rng, gaps) + " " + pickWord(rng, gaps) + " " + pickWord(rng, gaps)
	terms := make([]string, 1+rng.IntN(4))
	for i := range terms {
		terms[i] = pickWord(rng, couplings) + "*" + pickWord(rng, "1 1 1 "+couplings)
		for range rng.IntN(4) {
			terms[i] += "/" + pickWord(rng, few)
		}
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

func TestEveryFormEqualsItsValue(t *testing.T) {
	shapes := []string{
		"U", "U", "U + V", "[U, -U, 2*U + V]", "U*[[1, P], [Q^2, -2]]", "[[U, V], [-V, U]]",
		"1/(P*n + Q*w + D*E - 7)^2*[U, V]",
		"inverse([[P, Q, 1], [n, D, w], [2, E, P + n]])*U", "U*k - U*k^2/D + V*k^3 + O(k^4)",
		"series(U*(k + I*q)^2 + V*(k^2 - q^2) - 3*U*k*q^2, [k, q], order=3)",
		"truncate(series(U*(k - 1)^2 + 2*U*(q + 2)^2 + V*k, [k, q], at=[1, -2], order=2))",
		"truncate(series([[U*k^2, -U*k*q], [U*q*k, 0]], [k, q], order=2))",
		"U*(2*number(b) + 1) + V*dagger(b)/(number(b)*E + D + w) + V*b^2",
	}
	testseed.Run(t, 80, func(t *testing.T, rng *rand.Rand) {
		shape := shapes[rng.IntN(len(shapes))]
		w, text := New(), strings.NewReplacer("U", randomShift(rng), "V", randomShift(rng)).Replace(shape)
		if got := run(w, "", `b = boson("b"); v = provided(`+text+")"); got != "" {
			t.Fatalf("%s gives %s", text, got)
		}
		mustShowItsValue(t, w, "v")
		if shape == "U" {
			for _, form := range []string{"apart(v)", "apart(v, D)", "expand(v)"} {
				mustShowItsValue(t, w, form)
			}
			run(w, "", "v = provided(numer(v))")
			mustShowItsValue(t, w, "collect(v, [D, w])")
		}
		if t.Failed() {
			t.Log("v =", text)
		}
	})
}

func TestFormsWithRootsEqualTheirValues(t *testing.T) {
	testseed.Run(t, 12, func(t *testing.T, rng *rand.Rand) {
		n := func() int { return rng.IntN(19) - 9 }
		for _, text := range []string{
			fmt.Sprintf("sum([(r^2 + %d*r + a)*log(x - r)/(3*r^2 + %d) for r in roots(z^3 + %[2]d*z + 11, z)])", n(), n()),
			fmt.Sprintf("eigen([[%d, 1, 0, 7], [1, %d, 5, 0], [0, 5, %d, 1], [7, 0, 1, 30]] + "+
				"k*diag([1, 0, 0, a]), k, order=3).values[1..2]", n(), n(), n()),
		} {
			w := New()
			run(w, "", "v = provided("+text+")")
			if mustShowItsValue(t, w, "v"); t.Failed() {
				t.Fatal("v =", text)
			}
		}
	})
}

// Allocations stand for the time, which would depend on the load.
func TestTypesettingCostsLittleMoreThanSolving(t *testing.T) {
	w := New()
	cost := func(code string) float64 {
		return testing.AllocsPerRun(1, func() {
			if got := run(w, "testdata", code); got != "" {
				t.Fatal(got)
			}
		})
	}
	solving := cost(`reset(); load("kp14.lau"); v = provided(effective(H, K, states=3..6, order=4).H)`)
	if typesetting := cost("s = latex(v)"); typesetting > 2*solving {
		t.Errorf("typesetting takes %.0f allocations, and solving %.0f", typesetting, solving)
	}
	mustShowItsValue(t, w, "v")
}
