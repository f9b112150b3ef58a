package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// encloses(B, X, z0, N, d) compares the terms of B, through the power N, with the series of X at z0. The
// ball of each must hold the exact one, and have d digits unless that is zero.
const encloses = `
holds(x, exact, d) = abs(approx(x - exact, 60)) < 4*uncertainty(x) + 1e-50*(1 + abs(approx(exact, 60))) and
	uncertainty(x) < 10^-d*(if exact == 0 { 1 } else { abs(approx(exact, 20)) })
encloses(B, X, powers, d) = all([holds(coeff(B[i, j], z, p), coeff(X[i, j], z, p), d)
	for i in 1..len(X) for j in 1..len(X[1]) for p in powers])
`

// unimodular writes a matrix of decimals whose determinant is 1. It may be complex, or badly conditioned.
func unimodular(rng *rand.Rand, n int, variable string) string {
	unit, scale := pick(rng, "1", "1", "I"), pick(rng, "1", "1", "1", "10^9")
	triangle := func(below bool) string {
		rows := make([]string, n)
		for i := range rows {
			row := make([]string, n)
			for j := range row {
				row[j] = "0"
				if i == j {
					row[j] = "1"
				} else if i > j == below {
					row[j] = fmt.Sprintf("%d/10*%s + %d*%s*%s", rng.IntN(19)-9, scale, rng.IntN(3)-1, unit, variable)
				}
			}
			rows[i] = "[" + strings.Join(row, ", ") + "]"
		}
		return "[" + strings.Join(rows, ", ") + "]"
	}
	return "(" + triangle(true) + "*" + triangle(false) + ")"
}

func TestInverseWithDigitsHoldsTheExactOne(t *testing.T) {
	testseed.Run(t, 40, func(t *testing.T, rng *rand.Rand) {
		m := 1 + rng.IntN(4)
		n, rank := m, m
		at := pick(rng, "0", "0", "1/3", "inf", "I", "sqrt(2)")
		if rng.IntN(3) == 0 {
			m, at = min(m, 3), pick(rng, "0", "1/3", "inf")
			n = 1 + (m+rng.IntN(2))%3
			rank = 1 + rng.IntN(min(m, n))
		}
		local, powers := "(z - "+at+")", "[p/2 for p in -6..2*N]"
		if at == "inf" {
			local, powers = "(1/z)", "[-p/2 for p in -6..2*N]"
		}
		entries := make([]string, rank)
		for i := range entries {
			entries[i] = pick(rng, "1", "2.5", "u", "u", "u^2", "u^3 + u^4", "1/u", "1e-20 + u", "sin(u)", "1 - exp(u)")
			if at == "0" && rng.IntN(8) == 0 {
				entries[i] = "sqrt(u)"
			}
		}
		problem := fmt.Sprintf("u = %s; at = %s; N = %d; d = %d; powers = %s\nF = %s*%s*%s\n", local, at, rng.IntN(4)-1,
			5+rng.IntN(25), powers, unimodular(rng, m, "u"), diagonalOfShape(m, n, "["+strings.Join(entries, ", ")+"]"),
			unimodular(rng, n, "1"))
		mustHold(t, encloses, problem, `
B = laurent_inverse(F, z, order=N, at=at, digits=d)
assert(encloses(B, laurent_inverse(F, z, order=N, at=at), powers, d) and verify(B))`)
	})
}

// The zeros of the determinant are known, as those of a diagonal matrix that is hidden by two others.
func TestInverseNearAZeroThatWasBuiltIn(t *testing.T) {
	kinds := []struct{ entry, zeros string }{
		{"z - 1/3", "1/3"},
		{"z^2 - 2", "sqrt(2), -sqrt(2)"},
		{"(z^2 - 2)^2", "sqrt(2), -sqrt(2)"},
		{"z^2 + z + 1", "(-1 + I*sqrt(3))/2, (-1 - I*sqrt(3))/2"},
		{"z^2*(z - 2 - I)/(z + 2)", "0, 2 + I"},
		{"(z - 1/3)^2/(z - 5)", "1/3"},
		{"sin(z)", "0, pi, -pi, 2*pi, -2*pi"},
		{"exp(z) - 2", "log(2), log(2) + 2*pi*I, log(2) - 2*pi*I"},
		{"sqrt(z + 3) - 2", "1"},
	}
	testseed.Run(t, 40, func(t *testing.T, rng *rand.Rand) {
		n, known := 1+rng.IntN(3), kinds
		if rng.IntN(2) == 0 {
			known = kinds[:6]
		}
		var entries, zeros []string
		for range n {
			kind := known[rng.IntN(len(known))]
			entries, zeros = append(entries, kind.entry), append(zeros, kind.zeros)
		}
		// The denominators of the guess rule out a tie.
		problem := fmt.Sprintf("guess = (%d + 1/7)/10 + (%d + 1/11)*I/10; N = %d; d = %d; all_zeros = [%s]\nF = %s*diag([%s])*%s\n",
			rng.IntN(50)-25, rng.IntN(30)-15, rng.IntN(3)-1, 5+rng.IntN(25), strings.Join(zeros, ", "),
			unimodular(rng, n, "z"), strings.Join(entries, ", "), unimodular(rng, n, "1"))
		mustHold(t, encloses, problem, `
gap(w) = float(re(w - guess)^2 + im(w - guess)^2, 20)
z0 = all_zeros[1]
for w in all_zeros { if gap(w) < gap(z0) { z0 = w } }
B = laurent_inverse(F, z, order=N, near=guess, digits=d)
X = laurent_inverse(F, z, order=N, near=guess)
assert(expansion_point(X) == z0 and X == laurent_inverse(F, z, order=N, at=z0))
assert(holds(expansion_point(B), z0, d) and encloses(B, X, -3..N, d) and verify(B))`)
	})
}
