package cas

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

const closeNumbers = "close(a, b, digits) = abs(a - b) <= abs(b)/10^digits\n"

// The references are from mpmath's quad, at 40 digits.
func TestIntegralsAgreeWithMpmath(t *testing.T) {
	for _, c := range [][2]string{
		{"exp(sin(x)), x, 0, 1", "1.631869608418051"},
		{"exp(x^2), x, 0, 1 + I", "0.1687849924844577 + 1.166408703809879*I"},
		{"1/sqrt(1 - x^4), x, 0, 1", "1.31102877714606"},
		{"sqrt(1 - x^4), x, 0, 2", "0.8740191847640399 + 2.043442674825792*I"},
		{"sin(x)/x, x, -1, 2", "2.551496047169878"},
		{"log(x)*exp(x), x, 0, 1", "-1.317902151454404"},
		{"exp(x)/x^(1/3), x, -1, 1", "2.868435339147089 - 0.9090568998223507*I"},
		{"log(x)*exp(x^2), x, -1 - I, -1 + 2*I", "0.6863949304782631 + 7.224260335110847*I"},
		{"abs(x - 1/3)*exp(x^2), x, 0, 1", "0.4848057044356792"},
		{"exp(-x^4), x, -inf, 1", "1.751241071812579"},
		{"1/sqrt(1 + x^6), x, 1, inf", "0.4548021213194479"},
		{"asin(x)*exp(x^2), x, 0, 1/2", "0.1453612990073909"},
		{"root(z^3 - 4*z + x, z, 2)*exp(x), x, 0, 1", "0.2522770741933324"},
		{"1/(2 + cos(x)), x, -7, 11", "10.52634298877987"},
		{"1/x, x, -1 - I, -2 + 3*I", "0.9359010884507957 - 1.768191886644777*I"},
		{"1/(x^3 + x + 1), x, 0, 1", "0.630319322412408"},
		{"1/cosh(x)^2, x, -inf, 1", "1.761594155955765"},
		{"integrate(exp(y^2), y, 0, x)*exp(-x^3), x, 0, 1/2", "0.124089740934653"},
	} {
		t.Run(c[0], func(t *testing.T) {
			mustHold(t, closeNumbers, "v = integrate("+c[0]+")\n", "assert(close(float(v, 12), "+c[1]+", 10))")
		})
	}
}

// A closed form is pieced together across poles and cuts, and a quadrature knows nothing of those pieces. The
// factor exp(x^3/10^12) keeps the second integral from a closed form.
func TestClosedFormsAgreeWithQuadrature(t *testing.T) {
	integrands := []string{
		"1/(x - 5 - I)", "1/(x^2 + 7)", "x/(x^2 + x + 9)", "1/(3 + cos(x))", "1/(2 + sin(x))^2", "sqrt(x + 9)",
		"log(x + I/3)", "1/sqrt(x^2 + 5)", "atan(x/4)", "exp(x)*sin(2*x)", "1/(x - I/7)", "sqrt(I*x - 5)",
	}
	testseed.Run(t, 24, func(t *testing.T, rng *rand.Rand) {
		f := integrands[rng.IntN(len(integrands))]
		from, to := fmt.Sprintf("%d/2", rng.IntN(8)-8), fmt.Sprintf("%d/2", rng.IntN(8)+1)
		if rng.IntN(3) == 0 && !strings.Contains(f, "I") {
			from, to = from+" - I/2", to+" + I/3"
		}
		mustHold(t, closeNumbers, fmt.Sprintf("f = %s; a = %s; b = %s\n", f, from, to), `
nearby = integrate(f*exp(x^3/10^12), x, a, b)
assert(abs(float(integrate(f, x, a, b) + 1 + I, 9) - float(nearby + 1 + I, 9)) < 1/10^5)`)
	})
}

// An integral that is shown as a sum over roots is held in another form, so its text is compared in digits.
func TestSumsOverRootsReadBack(t *testing.T) {
	w := New()
	shown := run(w, "", "v = integrate((x^2 - 9*x + 2)/(x^3 - x + 11), x); print(provided(v))")
	if !strings.Contains(shown, "roots(") {
		t.Fatalf("%s is no sum over roots", shown)
	}
	expect(t, w, "", "abs(approx(subs(v - ("+shown+"), x=1/3), 30)) < 1e-25", "true")
}

func TestSavedIntegralsNeedFormatTwo(t *testing.T) {
	dir := t.TempDir()
	const values = "[integrate(exp(sin(x))/(a + x^2), x), series(integrate(exp(x^2), x), x, at=1, order=1), " +
		"conj(integrate(sqrt(a - x^3), x, 0, b)), integrate(exp(-x^4), x, 0, -inf), " +
		"continued_root(z^3 + z + t, z, I, t, 0, x)]"
	for i := range 5 {
		got := run(New(), dir, fmt.Sprintf("v = %s[%d]\nsave(\"v.lau\")\nreset()\nload(\"v.lau\")\nassert(v == %[1]s[%[2]d])",
			values, i+1))
		text := readFile(t, filepath.Join(dir, "v.lau"))
		if got != "" || !strings.HasPrefix(text, "# Laurent values, format 2\n") {
			t.Errorf("%s\n%s", text, got)
		}
	}
}
