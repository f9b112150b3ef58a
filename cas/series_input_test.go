package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A partialMatrix is written twice: with remainders, and with random terms in their place. Its coefficients are few
// and small, so that the terms often close a gap or lower a rank.
type partialMatrix struct{ known, whole string }

func randomTerms(rng *rand.Rand, symbols []string, from, to int, density float64) string {
	terms := []string{"0"}
	for degree := from; degree < to; degree++ {
		for second := range 1 + degree*(len(symbols)-1) {
			if rng.Float64() < density {
				terms = append(terms, fmt.Sprintf("(%d)*%s^(%d)*%s^%d", []int{-1, 1, 1, 2}[rng.IntN(4)], symbols[0],
					degree-second, symbols[len(symbols)-1], second))
			}
		}
	}
	return strings.Join(terms, " + ")
}

// randomPartial has start(i, j) for the terms below the degree from.
func randomPartial(rng *rand.Rand, rows, cols, from int, start func(i, j int) int, symbols ...string) partialMatrix {
	var known, whole []string
	for i := range rows {
		var knownRow, wholeRow []string
		for j := range cols {
			end := from + 1 + rng.IntN(3)
			terms := fmt.Sprintf("%d + %s", start(i, j), randomTerms(rng, symbols, from, end, 0.45))
			if rng.IntN(4) == 0 {
				knownRow, wholeRow = append(knownRow, terms), append(wholeRow, terms)
				continue
			}
			remainder := fmt.Sprintf("O(%s^(%d), %[1]s)", symbols[0], end)
			if len(symbols) > 1 {
				remainder = fmt.Sprintf("O([%s], %d)", strings.Join(symbols, ", "), end)
			}
			knownRow = append(knownRow, terms+" + "+remainder)
			wholeRow = append(wholeRow, terms+" + "+randomTerms(rng, symbols, end, end+3, 0.5))
		}
		known, whole = append(known, strings.Join(knownRow, ", ")), append(whole, strings.Join(wholeRow, ", "))
	}
	return partialMatrix{"[[" + strings.Join(known, "], [") + "]]", "[[" + strings.Join(whole, "], [") + "]]"}
}

// agreement compares in all the terms that the first argument claims.
const agreement = `
same(s, t) = truncate(s - t) == 0*truncate(s)
among(s, ts) = len([t for t in ts if same(s, t)])
matched(ss, ts) = len(ss) == len(ts) and len([s for s in ss if among(s, ts) < len([u for u in ss if u == s])]) == 0
`

// TestUnknownTermsChangeNothingThatIsClaimed solves with series, and again with random terms for their remainders.
func TestUnknownTermsChangeNothingThatIsClaimed(t *testing.T) {
	zero := func(int, int) int { return 0 }
	diagonal := func(levels ...int) func(i, j int) int {
		return func(i, j int) int {
			if i == j {
				return levels[i]
			}
			return 0
		}
	}
	square := func(n, from int, start func(i, j int) int, symbols ...string) func(*rand.Rand) partialMatrix {
		return func(rng *rand.Rand) partialMatrix { return randomPartial(rng, n, n, from, start, symbols...) }
	}
	wide := func(rng *rand.Rand) partialMatrix { return randomPartial(rng, 2, 3, 0, zero, "k") }
	row := func(from int) func(*rand.Rand) partialMatrix {
		return func(rng *rand.Rand) partialMatrix { return randomPartial(rng, 1, 2, from, zero, "k") }
	}
	const eachSolution = "len([s for s in r if len([u for u in w if u.Q == s.Q and u.exponent == s.exponent and " +
		"same(s.series, u.series)]) == 0]) == 0"
	const logs = "sort([s.logs for s in %s.solutions])"
	const scalarEquation = "formal_solutions(ode(y'' + A[1, 1]*y' + A[1, 2]/k*y, y, k), order=4)"
	for _, problem := range []struct {
		name          string
		matrix        func(*rand.Rand) partialMatrix
		solve, claims string
		// leastSolved is the share that must not be refused, in per cent.
		leastSolved int
	}{
		{"values", square(2, 0, zero, "k"), "eigen(A, k, order=5).values", "matched(r, w)", 75},
		{"clusters", square(3, 1, diagonal(0, 0, 1), "k"), "eigen(A, k, order=4).values", "matched(r, w)", 75},
		{"vectors", square(2, 1, zero, "k"), "eigen(A, k, order=3).vectors", "matched(r, w)", 15},
		{"unit", square(2, 1, diagonal(0, 1), "k"), `eigen(A, k, order=4, normalize="unit").vectors`, "same(r, w)", 75},
		{"overlap", square(2, 1, diagonal(1, 1), "k"), "eigen([[0, k], [1, k]], k, order=4, overlap=A).values",
			"matched(r, w)", 75},
		{"several", square(2, 1, diagonal(0, 1), "g", "h"), "eigen(A, [g, h], order=4).values", "same(r, w)", 75},
		{"effective", square(3, 1, diagonal(0, 0, 1), "k"), "effective(A, k, states=[1, 2], order=5).series",
			"same(r, w)", 75},
		{"effective2", square(2, 1, diagonal(0, 1), "g", "h"), "effective(A, [g, h], states=[1], order=[2, 3]).series",
			"same(r, w)", 75},
		{"puiseux", row(0), "puiseux(y^3 + A[1, 1]*k*y + A[1, 2]*k, y, k, order=2)", "matched(r, w)", 75},
		{"inverse", square(3, 0, zero, "k"), "laurent_inverse(A, k, order=3)", "same(r, w)", 15},
		{"smith", wide, "local_smith(A, k)", "r == w", 30},
		{"pinv", wide, "pinv(A)", "same(r, w)", 30},
		{"linsolve", square(2, 0, zero, "k"), "linsolve(A, [1, k]).x", "same(r, w)", 15},
		{"kernel", wide, "kernel(A)", "same(r, w)", 15},
		{"underdetermined", wide, "linsolve(A, [[1, 0], [k, 1]]).x", "same(r, w)", 15},
		{"charpoly", square(3, 0, zero, "k"), "charpoly(A, X)", "same(r, w)", 75},
		{"polygon", square(2, 0, zero, "k"), "newton_polygon(A, k).polynomials", "r == w", 15},
		{"katz", square(2, -3, zero, "k"), "katz(ode(A, k))", "r == w", 15},
		{"equation", row(-1), scalarEquation + ".solutions", eachSolution, 15},
		{"logs", row(-1), fmt.Sprintf(logs, scalarEquation), "r == w", 15},
		{"system", square(2, -1, zero, "k"), "formal_solutions(ode(A + [[1, 0], [0, 0]]/k^2, k), order=4).solutions",
			eachSolution, 75},
		{"turning", row(1), "coeff(outer_solutions(ode(e^2*y'' == k*(1 + A[1, 1])*y, y, k), e, order=1, xorder=4)" +
			".solutions[2].logderivative, e, 1)", "same(r, w)", 75},
		{"wkb", row(1), "outer_solutions(ode(k^2*y'' + k*A[1, 1]*y' == (1 + x*A[1, 2])*y, y, x), k, order=2)" +
			".solutions[2].logderivative", "same(r, w)", 75},
	} {
		t.Run(problem.name, func(t *testing.T) {
			tried, solved := 0, 0
			testseed.Run(t, 24, func(t *testing.T, rng *rand.Rand) {
				m, w := problem.matrix(rng), New()
				tried++
				got := run(w, "", agreement+"A = "+m.known+"\nr = "+problem.solve)
				if strings.Contains(got, "do not decide") || !strings.Contains(m.known, "O(") {
					return
				}
				got += run(w, "", "A = "+m.whole+"\nw = "+problem.solve+"\nassert("+problem.claims+")")
				if solved++; strings.Contains(got, "error") {
					t.Errorf("%s\nA = %s\nA = %s\n%s\n%s", problem.solve, m.known, m.whole, got, run(w, "", "r\nw"))
				}
			})
			if t.Logf("%d of %d solved", solved, tried); tried >= 24 && 100*solved < problem.leastSolved*tried {
				t.Errorf("only %d of %d were solved", solved, tried)
			}
		})
	}
}

// TestDigitsKeepToTheKnownTerms compares with the exact route, which carries the remainders as symbols.
func TestDigitsKeepToTheKnownTerms(t *testing.T) {
	for _, solve := range []string{
		"eigen(A, k, order=5%s).values", "eigen(A + transpose(A), k, order=5%s).values",
		"effective(A + diag(0, 7), k, states=[1], order=5%s).series[1]",
		"laurent_inverse(A + [[1, 1], [1, 1]], k, order=4%s)[1]",
	} {
		solved := 0
		testseed.Run(t, 12, func(t *testing.T, rng *rand.Rand) {
			w := New()
			m := randomPartial(rng, 2, 2, 1, func(int, int) int { return 0 }, "k")
			if strings.Contains(run(w, "", "A = "+m.known+"\nr = "+fmt.Sprintf(solve, ", digits=20")), "error") {
				return
			}
			solved++
			got := run(w, "", "A = "+m.whole+"\nw = "+fmt.Sprintf(solve, "")+`
				far(d) = abs(subs(truncate(d), k=1/2)) > 1e-12
				assert(len([s for s in r if len([t for t in w if not far(s - t)]) == 0]) == 0)`)
			if strings.Contains(got, "error") {
				t.Errorf("%s\nA = %s\nA = %s\n%s", solve, m.known, m.whole, got)
			}
		})
		if solved < 4 {
			t.Errorf("%s: only %d were solved", solve, solved)
		}
	}
}

// TestLevelsInSeveralParameters hides known levels, some of which start together, behind a change of basis.
func TestLevelsInSeveralParameters(t *testing.T) {
	testseed.Run(t, 12, func(t *testing.T, rng *rand.Rand) {
		small := func() string { return randomTerms(rng, []string{"g", "h"}, 1, 3, 0.5) }
		order := []string{"2", "3", "[1, 2]"}[rng.IntN(3)]
		mustHold(t, agreement, fmt.Sprintf(`
			levels = [%s, %s, 1 + %s]
			T = [[1, %s, 1], [0, 1, %s], [0, 0, 1]]*[[1, 0, 0], [2, 1, 0], [%s, 1, 1]]
			r = eigen(T*diag(levels[1], levels[2], levels[3])*T^-1, [g, h], order=%s)
			w = series(levels, [g, h], order=%[7]s)
		`, small(), small(), small(), small(), small(), small(), order),
			"assert(matched(r.values, w) and r.values[3] == w[3] and verify(r))")
	})
}

func TestSeriesAndTruncationsAreSaved(t *testing.T) {
	dir := t.TempDir()
	const show = `[s, p, r.series]
		r.H
		eq
		formal_solutions(eq).solutions[1]
		coeff(r.H, g^2)
		coeff(r.U, h^3)
		coeff(d, g, 3)`
	want := run(New(), dir, `
		s = series(exp(x + a*y), [x, y], order=[1, 2])
		p = series(log(x*y), [x, y], order=2, at=[1, 2])
		r = effective([[0, g, h], [g, 1, 0], [h, 0, 2]], [g, h], states=[1])
		d = effective([[0, g], [g, 1]], g, states=[1]).H[1, 1]*2
		eq = ode(y'' == (1 + x + O(x^3))*y, y, x)
		save("kept.lau");
	`+show)
	if got := run(New(), dir, "load(\"kept.lau\");\n"+show); got != want || strings.Count(got, "note:") != 3 {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
