package cas

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// knownExponents builds systems whose exponents are the eigenvalues of the sum of a[m]/s^m, where
// s^e = eps, and each a[m] is a matrix for an algebraic function of x.
const knownExponents = blockMatrices + `
inverseS(p) = transpose(above(p.e)) + unit(p.e, 1, p.e)/eps
exponent(p) = sum([kron(inverseS(p)^m, p.a[m]) for m in 1..len(p.a)])
chain(p) = kron(eye(p.length), exponent(p) + p.drift*eye(len(exponent(p)))) + p.link*kron(above(p.length), eye(len(exponent(p))))
slope(p) = max(concat([0], [m/p.e for m in 1..len(p.a) if p.a[m] != 0*p.a[m]]))
slopes(polygon) = flat([[polygon.slopes[i] for j in 1..polygon.lengths[i]] for i in 1..len(polygon.slopes)])
`

// hiddenWaves returns code for parts of a total size up to the given one, and for the system that
// hides them behind a gauge with poles in x and in eps.
func hiddenWaves(rng *rand.Rand, size int) string {
	oneOf := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	var parts []string
	n := 0
	for size = 2 + rng.IntN(size-1); n < size; {
		e := 1 + rng.IntN(min(size-n, 3))
		f := 1 + rng.IntN(min((size-n)/e, 2))
		terms := make([]string, 1+rng.IntN(2))
		for m := range terms {
			terms[m] = fmt.Sprintf("%s*eye(%d)", oneOf("0", "1", "-2", "x", "x", "(x - 1)", "x^2", "1/x"), f)
		}
		if f > 1 {
			terms[rng.IntN(len(terms))] += fmt.Sprintf(" + [[0, %s], [1, 0]]", oneOf("x", "-1", "x^2 + 1", "x^3", "2 - x"))
		}
		length := 1 + rng.IntN(min((size-n)/(e*f), 2))
		parts = append(parts, fmt.Sprintf("record(e=%d, a=[%s], length=%d, link=%s, drift=%s)",
			e, strings.Join(terms, ", "), length, oneOf("0", "1", "x/eps"), oneOf("0", "1", "1/x", "x*eps")))
		n += e * f * length
	}
	gauge := fmt.Sprintf("diag([%s^mod(%d*i^2 + i, 3) for i in 1..%d])", oneOf("eps", "x", "(x*eps)"), rng.IntN(3), n)
	for range n + 1 {
		if i, j := 1+rng.IntN(n), 1+rng.IntN(n); i != j {
			gauge += fmt.Sprintf("*(eye(%d) + %s*eps^(%d)*unit(%[1]d, %[4]d, %d))", n, oneOf("1", "-2", "x", "1/x"), rng.IntN(3)-1, i, j)
		} else if i == 1 {
			gauge += fmt.Sprintf("*(eye(%d) + x*eps*unit(%[1]d, 1, 1))", n)
		}
	}
	return fmt.Sprintf("parts = [%s]\nplain = ode(diag([chain(p) for p in parts]), x)\nhidden = gauge(plain, %s)\n", strings.Join(parts, ", "), gauge)
}

func checkHiddenWaves(t *testing.T, count, size int, claims string) {
	t.Helper()
	testseed.Run(t, count, func(t *testing.T, rng *rand.Rand) {
		mustHold(t, knownExponents, hiddenWaves(rng, size), claims)
	})
}

func TestHiddenWavesGiveBackTheirExponents(t *testing.T) {
	checkHiddenWaves(t, 25, 4, `
r = outer_solutions(hidden, eps, order=0, xorder=2)
assert(prod([L - s.dQ for s in r.solutions]) == prod([charpoly(exponent(p), L)^p.length for p in parts]))
assert(verify(r))`)
}

func TestStepsOnHiddenWaves(t *testing.T) {
	checkHiddenWaves(t, 15, 4, `
steepest = max([slope(p) for p in parts])
assert(katz(hidden, eps) == steepest)
m = moser_reduce(hidden, eps)
assert(m.h == ceil(steepest) and verify(m))
assert(verify(split(hidden, eps, order=1)))
assert(verify(resolve_turning_point(hidden, eps)))`)
}

func TestScalarEquationHasTheSameEpsPolygon(t *testing.T) {
	checkHiddenWaves(t, 15, 4, `
known = sort(flat([[slope(p) for i in 1..len(chain(p))] for p in parts]))
scalar = newton_polygon(uncouple(hidden).system, eps)
assert(slopes(newton_polygon(hidden, eps)) == known and slopes(scalar) == known)
assert(verify(scalar))`)
}

// Near the point, the scales of a scalar equation can be read off its terms, as verify does.
func TestStretchingsOfScalarEquations(t *testing.T) {
	testseed.Run(t, 25, func(t *testing.T, rng *rand.Rand) {
		terms := []string{fmt.Sprintf("eps^%d*y%s", 1+rng.IntN(4), strings.Repeat("'", 2+rng.IntN(2)))}
		for range 2 + rng.IntN(2) {
			terms = append(terms, fmt.Sprintf("%d*x^%d*eps^%d*y%s", 1+rng.IntN(3), rng.IntN(4), rng.IntN(3), strings.Repeat("'", rng.IntN(2))))
		}
		mustHold(t, "", fmt.Sprintf("eq = ode(%s, y, x)\n", strings.Join(terms, " + ")), `
scales = stretchings(eq, eps)
assert(verify(scales))
assert(scales == stretchings(gauge(ode(eq.matrix, x), diag([eps^i for i in 1..len(eq.matrix)])), eps))
for s in scales { assert(verify(inner_solutions(eq, eps, stretch=s, order=0, xorder=2))) }`)
	})
}

type pair [2]float64

// integrate follows F' = f(x, F) from 0 to 1 by the classical Runge-Kutta method.
func integrate(f func(x float64, v pair) pair, v pair) pair {
	const steps = 200_000
	const h = 1.0 / steps
	along := func(v, slope pair, length float64) pair { return pair{v[0] + length*slope[0], v[1] + length*slope[1]} }
	for i := range steps {
		x := float64(i) * h
		k1 := f(x, v)
		k2 := f(x+h/2, along(v, k1, h/2))
		k3 := f(x+h/2, along(v, k2, h/2))
		k4 := f(x+h, along(v, k3, h))
		v = along(along(along(along(v, k1, h/6), k2, h/3), k3, h/3), k4, h/6)
	}
	return v
}

// With an amplitude through eps^N, halving eps must divide the error by 2^(N+1).
func TestWKBErrorFallsAtThePredictedOrder(t *testing.T) {
	for _, c := range []struct {
		name, equation, state string
		f                     func(eps, x float64, v pair) pair
	}{
		{"barrier", "ode(eps^2*y'' == (1 + x)*y, y, x)", "[F, diff(F, x)]",
			func(eps, x float64, v pair) pair { return pair{v[1], (1 + x) * v[0] / (eps * eps)} }},
		{"crossing", "ode([[x + 1, 1], [1, -x - 1]]/eps, x)", "F",
			func(eps, x float64, v pair) pair { return pair{((x+1)*v[0] + v[1]) / eps, (v[0] - (x+1)*v[1]) / eps} }},
	} {
		for order := range 3 {
			w := New()
			run(w, "", fmt.Sprintf("F = outer_solutions(%s, eps, order=%d).solutions[2].formula\nstate = %s", c.equation, order, c.state))
			relativeError := func(n int) float64 {
				at := func(x int) (v pair) {
					for i := range v {
						text := run(w, "", fmt.Sprintf("print(float(subs(provided(state[%d]), x=%d, eps=1/%d), 17))", i+1, x, n))
						var err error
						if v[i], err = strconv.ParseFloat(text, 64); err != nil {
							t.Fatal(err)
						}
					}
					return v
				}
				end := integrate(func(x float64, v pair) pair { return c.f(1/float64(n), x, v) }, at(0))
				return math.Abs(at(1)[0]/end[0] - 1)
			}
			errors := []float64{relativeError(32), relativeError(64), relativeError(128)}
			for i := range 2 {
				if rate := math.Log2(errors[i] / errors[i+1]); math.Abs(rate-float64(order+1)) > 0.15 {
					t.Errorf("%s, order %d: the errors %g fall at the rate %.2f", c.name, order, errors, rate)
				}
			}
		}
	}
}

func TestSavedFormulasKeepTheirBranch(t *testing.T) {
	for _, equation := range []string{"eps^2*y'' == (1 + x^4)*y", "eps^3*y''' + eps*y' + x*y"} {
		got := run(New(), t.TempDir(), "F = outer_solutions(ode("+equation+`, y, x), eps, order=1).solutions[1].formula
print(float(subs(F, x=1/2, eps=1/3), 8))
save("F.lau", F)
reset()
load("F.lau")
print(float(subs(F, x=1/2, eps=1/3), 8))`)
		if before, after, _ := strings.Cut(got, "\n"); before != after {
			t.Errorf("%s:\n%s", equation, got)
		}
	}
}
