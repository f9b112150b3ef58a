package cas

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// changeOfBasis returns a matrix of small integers with determinant 1.
func changeOfBasis(rng *rand.Rand, n int) string {
	triangle := func(below bool) string {
		rows := make([]string, n)
		for i := range rows {
			row := make([]string, n)
			for j := range row {
				switch {
				case i == j:
					row[j] = "1"
				case i > j == below:
					row[j] = pick(rng, "0", "1", "-1", "2")
				default:
					row[j] = "0"
				}
			}
			rows[i] = "[" + strings.Join(row, ", ") + "]"
		}
		return "[" + strings.Join(rows, ", ") + "]"
	}
	return "(" + triangle(true) + "*" + triangle(false) + ")"
}

const sameItems = "same(u, v) = len(u) == len(v) and all([p in v for p in u]) and all([p in u for p in v])\n"

// The solutions are a grid, hidden by a change of the unknowns and by mixing the equations. A denominator removes a
// row.
func TestSolveFindsHiddenGrids(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		axes := []string{"[0]", "[1, -2]", "[sqrt(2), -sqrt(2)]", "[I, -I, 1/2]", "[a, 3]", "[sqrt(3), 1]",
			"[0, 1, pi]"}
		problem := fmt.Sprintf("P = %s; Q = %s; R = %s; T = %s; m = %d; removed = %d\n", pick(rng, axes...),
			pick(rng, axes...), pick(rng, axes[:3]...), changeOfBasis(rng, 3), 1+rng.IntN(2), rng.IntN(2))
		mustHold(t, sameItems, problem, `
u = T*[x, y, z]
f = prod([u[1] - p for p in P]); g = prod([u[2] - q for q in Q])^m; h = prod([u[3] - r for r in R])
found = solve([f + y*h, (g + (x - 1)*h)/(u[1] - P[1])^removed, h], [x, y, z])
assert(same(found, [T^-1*[p, q, r] for p in P for q in Q for r in R if removed == 0 or p != P[1]]))
assert(verify(found))`)
	})
}

// Wherever the provisos hold, the general solutions are all the solutions.
func TestSolveSpecialises(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		coeff := func() string { return pick(rng, "0", "1", "-1", "a", "(a - 1)", "2") }
		equations := fmt.Sprintf("[%s*x^2 + x*y + %s*y - 1, (%s*x + y + %s)/(x - %s)]",
			coeff(), coeff(), coeff(), coeff(), coeff())
		for a := -2; a <= 2; a++ {
			w := New()
			general := run(w, "", fmt.Sprintf("F = %s; r = subs(solve(F, [x, y]), a=%d)", equations, a))
			if general != "" { // a proviso fails
				continue
			}
			requireTrue(t, w,
				"s = solve(subs(F, a=%d), [x, y]); all([p in s for p in r]) and all([p in r for p in s])", a)
		}
	})
}

// The oracle squares by hand, and tries the roots in floating point.
func TestSolveDropsSpuriousRoots(t *testing.T) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		a, b, c, d := 1+rng.IntN(4), rng.IntN(9)-4, (1+rng.IntN(3))*(1-2*rng.IntN(2)), rng.IntN(9)-4
		middle, product := float64(a-2*c*d)/float64(2*c*c), float64(d*d-b)/float64(c*c)
		radius, want := cmplx.Sqrt(complex(middle*middle-product, 0)), 0
		for i, x := range []complex128{complex(middle, 0) + radius, complex(middle, 0) - radius} {
			left := cmplx.Sqrt(complex(float64(a)*real(x)+float64(b), float64(a)*imag(x)+0))
			right := complex(float64(c), 0)*x + complex(float64(d), 0)
			if cmplx.Abs(left-right) < 1e-6 && (i == 0 || cmplx.Abs(radius) > 1e-6) {
				want++
			}
		}
		requireTrue(t, New(), "r = solve(sqrt(%d*x + %d) == %d*x + %d, x); len(r) == %d and verify(r)", a, b, c, d,
			want)
	})
}

// The oracle finds the changes of sign on a fine grid.
func TestSolveFindsEveryPeriod(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		a, b, c, k := 1+rng.IntN(3), rng.IntN(5)-2, 2*rng.IntN(30)-29, 1+rng.IntN(2)
		low := rng.IntN(21) - 10
		high := low + 1 + rng.IntN(8)
		f := func(x float64) float64 {
			return float64(a)*math.Sin(float64(k)*x) + float64(b)*math.Cos(float64(k)*x) - float64(c)/14
		}
		var want []string
		const step = 1.0 / 4096
		for x := float64(low); x < float64(high); x += step {
			if f(x)*f(x+step) < 0 {
				want = append(want, fmt.Sprintf("%.6f", x))
			}
		}
		mustHold(t, "", fmt.Sprintf("assume(%d < x < %d); r = solve(%d*sin(%d*x) + %d*cos(%[4]d*x) == %[6]d/14, x); "+
			"want = [%s]\n", low, high, a, k, b, c, strings.Join(want, ", ")),
			"assert(len(r) == len(want) and all([abs(float(r[i]) - want[i]) < 1/1000 for i in 1..len(r)]))")
	})
}

// An increasing function of a positive unknown takes each value once.
func TestSolveUndoesCompositions(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		f := "x"
		for range 1 + rng.IntN(3) {
			f = fmt.Sprintf(pick(rng, "exp(%s)", "log(1 + %s)", "sqrt(2 + %s)", "atan(%s)", "(3*%s)", "(%s + 1)^2"), f)
		}
		mustHold(t, "", fmt.Sprintf("assume(x > 0); f = %s; p = %d/4\n", f, 1+rng.IntN(5)), `
r = solve(f == subs(f, x=p), x)
assert(len(r) == 1 and abs(float(r[1], 30) - p) < 1/10^25)`)
	})
}

// The branches are those of two binomials, seen through an analytic change of the unknowns whose inverse is known.
func TestSeriesSolveFindsHiddenBranches(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		changes := [][2]string{{"%s", "%s"}, {"exp(%s) - 1", "log(1 + %s)"}, {"sin(%s)", "asin(%s)"},
			{"%s/(1 - %[1]s)", "%s/(1 + %[1]s)"}}
		change := changes[rng.IntN(len(changes))]
		problem := fmt.Sprintf("there(v) = %s; back(v) = %s; T = %s; e = %d; d = %d; p = %s; c = %s; N = %d\n",
			fmt.Sprintf(change[0], "v"), fmt.Sprintf(change[1], "v"), changeOfBasis(rng, 2), 1+rng.IntN(3),
			1+rng.IntN(2),
			pick(rng, "0", "x", "x - 2*x^2"), pick(rng, "x", "4*x", "x^2", "x^3"), 1+rng.IntN(2))
		mustHold(t, sameItems, problem, `
assume(x > 0)
cut(f) = truncate(series(f, x, order=N))
us = [back(p + w*x^(1/e)) for w in roots(w^e - 1, w)]; vs = [w*c^(1/d) for w in roots(w^d - 1, w)]
one = series_solve(((there(y - 2) - p)^e - x)*exp(x + y), y, x, near=2, order=N)
assert(same(truncate(one), [cut(2 + u) for u in us]) and verify(one))
q = T*[y, z]; f = (there(q[1]) - p)^e - x; g = q[2]^d - c
two = series_solve([f + z*g, g*(1 + x) + x*f], [y, z], x, near=[0, 0], order=N)
assert(same(truncate(two), [map(cut, T^-1*[u, v]) for u in us for v in vs]))`)
	})
}

// Lagrange's formula inverts any series.
func TestSeriesSolveAgreesWithLagrange(t *testing.T) {
	testseed.Run(t, 10, func(t *testing.T, rng *rand.Rand) {
		f := fmt.Sprintf(pick(rng, "exp(%s)", "cos(%s)", "1/(2 + %s)", "sqrt(4 + %s)"),
			smallPolynomial(rng, "y", "y", 3, "1", "a", "-1/2"))
		mustHold(t, "", "f = "+f+"\n", `
r = series_solve(y == x*f, y, x, near=0, order=6)
assert(truncate(r) == [sum([coeff(f^k, y, k - 1)*x^k/k for k in 1..6])] and verify(r))`)
	})
}

// A function of a Jordan block has its Taylor coefficients on the diagonals.
func TestFunctionsOfHiddenJordanForms(t *testing.T) {
	testseed.Run(t, 20, func(t *testing.T, rng *rand.Rand) {
		var blocks []string
		n := 0
		for range 1 + rng.IntN(3) {
			size := 1 + rng.IntN(2+len(blocks)%2)
			blocks, n = append(blocks, fmt.Sprintf("[%s, %d]", pick(rng, "2", "2", "-3", "1/4", "I", "a"), size)),
				n+size
		}
		mustHold(t, "", fmt.Sprintf("blocks = [%s]; T = %s\n", strings.Join(blocks, ", "), changeOfBasis(rng, n)), `
function(V)
of(f) = T*diag([matrix(b[2], b[2], (i, j) -> if j < i { 0 } else { subs(diff(f, z, j - i), z=b[1])/factorial(j - i) })
                for b in blocks])*T^-1
A = of(z)
assert(logm(A) == of(log(z)) and sqrtm(A)^2 == A and sqrtm(A) == of(sqrt(z)) and expm(A) == of(exp(z)))
assert(funm(A, V) == of(V(z)) and funm(A, s -> s*cos(s)) == of(z*cos(z)) and verify(logm(A)))
assert(subs(A^n, n=5) == A^5 and subs(A^n, n=-2) == A^-2)`)
	})
}

// The oracle is perturbation theory in ladder operators.
func TestWellAgreesWithOperators(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		problem := fmt.Sprintf("U = %s; level = %d; p = %s\n", smallPolynomial(rng, "1", "x", 5, "1", "-2/3", "c"),
			rng.IntN(4), pick(rng, "0", "2", "s"))
		mustHold(t, "", problem, `
b = boson("b"); X = (b + dagger(b))/sqrt(2)
want = energy(number(b) + 1/2 + sum([coeff(U, x, k)*g^(k + 1)*X^(k + 3) for k in 0..5]), g, b, level, order=6)
V = subs(x^2/2 + x^3*U, x=x - p)
r = well(V, x, h, level, order=4, at=p); all_levels = well(V, x, h, n, order=4, at=p)
assert(truncate(r) == h*subs(truncate(want), g=sqrt(h)) and subs(all_levels, n=level) == r and verify(all_levels))`)
	})
}

func TestWellGivesThePoschlTellerLevels(t *testing.T) {
	mustHold(t, "", "assume(D > 0)\n", `
exact = -(sqrt(2*D + h^2/4) - h*(n + 1/2))^2/2
assert(truncate(well(-D/cosh(x)^2, x, h, n, order=14)) == truncate(series(exact, h, order=14)))`)
}
