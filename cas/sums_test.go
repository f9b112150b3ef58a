package cas

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// smallPolynomial has coefficients from a list, many of them 0, and starts with a given one.
func smallPolynomial(rng *rand.Rand, first, x string, degree int, coeffs ...string) string {
	text := first
	for i := 1; i <= degree; i++ {
		text += fmt.Sprintf(" + (%s)*(%s)^%d", pick(rng, append(coeffs, "0", "0")...), x, i)
	}
	return "(" + text + ")"
}

// A rational function is its own approximant throughout the infinite block of the table that it starts.
func TestPadeRecoversRationalFunctions(t *testing.T) {
	testseed.Run(t, 24, func(t *testing.T, rng *rand.Rand) {
		at, local := "0", pick(rng, "x", "sqrt(x)", "x - 2", "1/x")
		if point, moved := map[string]string{"x - 2": "2", "1/x": "inf"}[local]; moved {
			at = point
		}
		m, n, shift := rng.IntN(4), rng.IntN(4), rng.IntN(5)-2
		coeffs := []string{"1", "-2", "3/5", pick(rng, "a", "I", "sqrt(2)", "7")}
		f := fmt.Sprintf("(%s)^%d*%s/%s", local, shift, smallPolynomial(rng, "3", local, m, coeffs...),
			smallPolynomial(rng, "1", local, n, coeffs...))
		m, n = m+max(0, shift)+rng.IntN(3), n+max(0, -shift)+rng.IntN(3)
		mustHold(t, "", fmt.Sprintf("f = %s; r = pade(series(f, x, at=%s, order=%d), %d, %d)\n", f, at, m+n, m, n),
			"assert(r == f and verify(r))")
	})
}

// Frobenius's definition, solved by the kernel of the whole system, holds in the degenerate blocks of a sparse series.
func TestPadeInDegenerateTables(t *testing.T) {
	testseed.Run(t, 24, func(t *testing.T, rng *rand.Rand) {
		m, n := rng.IntN(5), 1+rng.IntN(4)
		f := smallPolynomial(rng, pick(rng, "0", "1", "1"), "x", m+n, "1", "-1")
		mustEnclose(t, fmt.Sprintf("f = %s; m = %d; n = %d\n", f, m, n), `
powers = concat([x^j*f for j in 0..n], [-x^j for j in 0..m])
v = kernel([[coeff(p, x, i) for p in powers] for i in 0..(m + n)])[1]
r = pade(f + O(x^(m + n + 1)), m, n)
assert(r*sum([v[j + 1]*x^j for j in 0..n]) == sum([v[n + j + 2]*x^j for j in 0..m]) and verify(r))`)
	})
}

func TestApproximatePadeHoldsTheExactOne(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		f := fmt.Sprintf("exp(%s*x)*sqrt(1 + x/%d)", decimal(rng, rng.IntN(2) == 0), 3+rng.IntN(5))
		mustEnclose(t, fmt.Sprintf("s = series(%s, x, order=12); m = %d; n = %d\n", f, rng.IntN(6), rng.IntN(6)), `
D = 15; r = pade(approx(s, 40), m, n)
assert(holds(subs(r, x=1/7), subs(pade(s, m, n), x=1/7)) and verify(r))`)
	})
}

// twoLevels returns a block whose levels branch at (p ± I*q)/4, the distance of those from 0, and the points.
func twoLevels(rng *rand.Rand) (block, radius, points string) {
	p, q, scale := rng.IntN(17)-8, 1+rng.IntN(8), 1+rng.IntN(4)
	block = fmt.Sprintf("(%d*[[k - (%d)/4, %d/4], [%[3]d/4, (%[2]d)/4 - k]])", scale, p, q)
	return block, fmt.Sprintf("sqrt(%d)/4", p*p+q*q), fmt.Sprintf("[(%d - %d*I)/4, (%[1]d + %[2]d*I)/4]", p, q)
}

// Blocks are hidden by a basis that depends on k. Their levels cross, and that must not count.
func TestRadiiOfHiddenBlocks(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		block, radius, points := twoLevels(rng)
		problem := hiddenBasis(rng, 4, rng.IntN(3) == 0, "k") + fmt.Sprintf(`
B = %s; R = %s; points = %s; pole = %d/3; slope = %d
Z = [[0, 0], [0, 0]]; A = T*block([[B, Z], [Z, diag([slope*k - 99, 99 + 1/(k - pole)])]])*Ti
`, block, radius, points, 1+rng.IntN(9), 100+rng.IntN(900))
		mustHold(t, "", problem, `
r = eigen(A, k, order=1)
assert(r.radii == [inf, R, R, pole] and verify(r.radii))
assert(abs(eigen(A, k, order=0, digits=12, levels=[3]).radii[1] - R) < 1e-10)
found = exceptional_points(A, k)
assert(found == points and verify(found))`)
	})
}

// The sums of the levels of two blocks lie on one irreducible curve, and cross on it wherever the gaps are equal.
func TestRadiiPassCrossingsOnOneCurve(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		first, r1, _ := twoLevels(rng)
		second, r2, _ := twoLevels(rng)
		mustHold(t, "", fmt.Sprintf("A = kron(%s, eye(2)) + kron(eye(2), 9/7*%s); R = min([%s, %s])\n",
			first, second, r1, r2), `
r = eigen(A, k, order=0)
assert(r.radii == [R, R, R, R] and verify(r.radii))`)
	})
}

// If k is a polynomial in the level, each branch ends at its own critical value, whatever the other ones are.
func TestRadiiOfInverseFunctions(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		mustHold(t, "", fmt.Sprintf("p = (w + %d)*w*(w - %d/2)\n", 1+rng.IntN(6), 1+rng.IntN(12)), `
R = [abs(subs(p, w=c)) for c in roots(diff(p, w), w)]
assert(eigen([[p - k]], k, var=w).radii == [R[1], min(R), R[2]])`)
	})
}

func TestRadiiAreSavedOnceAskedFor(t *testing.T) {
	w, dir := New(), t.TempDir()
	expect(t, w, dir, `r = eigen(diag([0, 10, 11, 12]) + k*[[0, 1, 1, 0], [1, 0, 2, 0], [1, 2, 1, 0], [0, 0, 0, 1]], k)
save("before.lau", r); R = r.radii; b = borel_sum(series(1/(1 + x), x, order=9), I); p = pade(r.values[1], 2, 0)
e = exceptional_points([[a, k], [k, -a]], k); save("after.lau")`, "")
	if strings.Contains(readFile(t, dir+"/before.lau"), "radii") {
		t.Error("save computed the radii")
	}
	expect(t, w, dir, `kept = r; load("before.lau"); assert(kept == r); r = kept; clear(kept)`, "")
	expectRestored(t, w, dir, "after.lau")
	expect(t, w, dir, "r.radii == R", "true")
}

func TestInterruptsReachSumsAndRadii(t *testing.T) {
	w := New()
	expect(t, w, "", `A = diag([i^2 for i in 1..24]) + k*[[mod((i*j)^3 + i + j, 19) for j in 1..24] for i in 1..24];
r = eigen(A, k, digits=8); s = series(exp(x)*log(1 + x), x, order=600);
close = eigen([[1, 0, k, 0], [0, 1, 0, k], [k, 0, 3, k^9], [0, k, k^9, 3 + k^12]], k);`, "")
	for _, code := range []string{
		"r.radii", "close.radii", "exceptional_points(A, k)", "pade(s, 300, 300)", "borel_sum(s, 1)",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		err := w.Eval(ctx, Cell{Name: "cell", Code: code}, func(Output) {})
		cancel()
		if err == nil || !strings.Contains(err.Error(), "interrupted") {
			t.Errorf("%s gave %v", code, err)
		}
	}
	expect(t, w, "", "eigen([[1, k], [k, -1]], k).radii", "[1, 1]")
}

// The poles of an approximant ring a strong branch point, and the path must pass them all on one side. The values are
// those of Tricomi's U.
func TestBorelSumPassesAStrongBranchPoint(t *testing.T) {
	mustEnclose(t, "F(a, b) = sum([prod([(a + j)*(b + j)/(j + 1) for j in 0..(n - 1)])*x^n for n in 0..24]) + O(x^25)", `
near(r, z) = abs(r.value - z) < 3*r.estimate and r.estimate < abs(z)/1000
assert(near(borel_sum(F(5/3, 3), 1/17, side=1), 1.4489492881484602 + 0.0021545653076788*I))
assert(near(borel_sum(F(8/3, 15/2), (1 + I/1000)/12), -1.3262058288346385 + 12.877079475858255*I))`)
}

func TestBorelSumNotesASingularityThatItMayHaveCrossed(t *testing.T) {
	shown := run(New(), "", `
s = sum([factorial(2*n)/4^n/factorial(n)*(1 + 2*re((2 + I/2)^-n))*x^n for n in 0..27]) + O(x^28)
borel_sum(s, 1/4).crossed`)
	if !strings.HasPrefix(shown, "note: the path was turned") || !strings.HasSuffix(shown, "\n0.003") {
		t.Errorf("the branch points at 2 ± I/2 were crossed with: %s", shown)
	}
}
