package cas

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// askPARI returns what gp prints for each expression.
func askPARI(t *testing.T, expressions ...string) []string {
	t.Helper()
	testseed.NeedProgram(t, "gp", "pari-gp")
	cmd := exec.Command("gp", "-q", "-f", "-D", "seriesprecision=40", "-D", "parisizemax=500000000")
	cmd.Stdin = strings.NewReader("print(" + strings.Join(expressions, ")\nprint(") + ")\n")
	out, err := cmd.Output()
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(lines) != len(expressions) {
		t.Fatalf("gp answered %q to %q: %v", out, expressions, err)
	}
	return lines
}

func requireTrue(t *testing.T, w *Workspace, format string, args ...any) {
	t.Helper()
	code := fmt.Sprintf(format, args...)
	if got := run(w, "", code); !strings.HasPrefix(got, "true") {
		t.Fatalf("%s\ngave %s", code, got)
	}
}

// vanishing returns a random expression, which gp reads too, whose series starts at a positive power.
// The text X stands for the variable.
func vanishing(rng *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"X", "(2*X)", "(X - X^2/3)", "(X^2)", "(-X/2)"}[rng.IntN(5)]
	}
	u, v := vanishing(rng, depth-1), vanishing(rng, rng.IntN(depth))
	forms := []string{
		"sin(U)", "tan(U)", "sinh(U)", "tanh(U)", "asin(U)", "atan(U)", "log(1 + U)", "(exp(U) - 1)", "(1 - cos(U))",
		"(sqrt(1 + U) - 1)", "((1 - U)^(-2/3) - 1)", "(U*V)", "(U/(1 + V))", "(U + X*U*V)", "(sin(U) - U)",
	}
	return strings.NewReplacer("U", u, "V", v).Replace(forms[rng.IntN(len(forms))])
}

func TestSeriesAgainstPARI(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		f, order := vanishing(rng, 1+rng.IntN(2))+"/"+vanishing(rng, rng.IntN(3)), rng.IntN(8)
		want := askPARI(t, fmt.Sprintf("%s + O(x^%d)", strings.ReplaceAll(f, "X", "x"), order+1))[0]
		w := New()
		requireTrue(t, w, "s = series(%s, x, order=%d); s == %s", strings.ReplaceAll(f, "X", "x"), order, want)
		requireTrue(t, w, "s == %s", run(w, "", "print(provided(s))"))
		// The same, by the arithmetic of series.
		requireTrue(t, w, "X = x + O(x^50); series(%s, x, order=%d) == s", f, order)
	})
}

// randomMatrix returns a matrix in the notations of Laurent and of gp.
func randomMatrix(rows, cols int, entry func() string) (ours, theirs string) {
	lines := make([]string, rows)
	for i := range lines {
		entries := make([]string, cols)
		for j := range entries {
			entries[j] = entry()
		}
		lines[i] = strings.Join(entries, ", ")
	}
	return "[[" + strings.Join(lines, "], [") + "]]", "Mat([" + strings.Join(lines, "; ") + "])"
}

func TestMatricesAgainstPARI(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		atoms := [][]string{{"1", "1/3", "7"}, {"1", "a", "(a^2 - 1)"}, {"1", "a", "b", "1/(a + 1)"}, {"1", "I", "a"}}[rng.IntN(4)]
		entry := func() string { return fmt.Sprintf("%d*%s", rng.IntN(5)-2, atoms[rng.IntN(len(atoms))]) }
		n, inner := 1+rng.IntN(4), 1+rng.IntN(5)
		left, leftGP := randomMatrix(n, inner, entry)
		right, rightGP := randomMatrix(inner, n, entry)
		a := leftGP + "*" + rightGP
		want := askPARI(t, "matdet("+a+")", "matrank("+a+")", "charpoly("+a+")")
		w := New()
		requireTrue(t, w, "A = %s*%s; [det(A), rank(A), charpoly(A, x)] == [%s]", left, right, strings.Join(want, ", "))
		requireTrue(t, w, "K = kernel(A); len(K) + rank(A) == len(A) and [A*v for v in K] == [0*v for v in K] and kernel(rref(A)) == K")
		requireTrue(t, w, "det(A) == 0 or inverse(A)*A == eye(len(A))")
	})
}

// Wherever its provisos hold, a rank or an echelon form must be that of the matrix there. With one
// parameter the converse holds too for the rank.
func TestProvisosOfRankAreSharp(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		atoms := []string{"0", "1", "a", "a - 1", "a + 1", "a^2 - a", "b", "a - b"}[:6+2*rng.IntN(2)]
		text, _ := randomMatrix(1+rng.IntN(3), 1+rng.IntN(4), func() string { return atoms[rng.IntN(len(atoms))] })
		w := New()
		run(w, "", "A = "+text)
		for point := range 9 {
			at := fmt.Sprintf("a=%d, b=%d", point%3-1, point/3-1)
			fails := func(command string) string { return "(0 in subs(provisos(" + command + "(A)), " + at + "))" }
			requireTrue(t, w, "B = subs(%s, %s); %s or rank(B) == rank(A)", text, at, fails("rank"))
			requireTrue(t, w, "%s or rref(B) == subs(rref(%s), %s)", fails("rref"), text, at)
			if !strings.Contains(text, "b") {
				requireTrue(t, w, "not %s or rank(B) < rank(%s)", fails("rank"), text)
			}
		}
	})
}

// The determinant and inverse of a truncated matrix must agree with those of the matrix itself.
func TestMatricesOfSeries(t *testing.T) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		n := 1 + rng.IntN(3)
		text, _ := randomMatrix(n, n, func() string {
			return fmt.Sprintf("%d*x^%d/(1 - %d*x)", rng.IntN(4)-1, rng.IntN(3)-1, rng.IntN(3))
		})
		w := New()
		run(w, "", "A = "+text+"; S = series(A, x, order=12)")
		requireTrue(t, w, "truncate(det(S) - det(%s)) == 0 and coeff(det(S), x, 9) == coeff(det(A), x, 9)", text)
		requireTrue(t, w, "det(%s) == 0 or truncate(inverse(S) - inverse(A)) == 0*A and coeff(inverse(S), x, 2) == coeff(inverse(A), x, 2)", text)
	})
}
