package zp

import (
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Function gives the values at a point of several functions of several variables. It is safe for
// concurrent use.
//
// The methods that take one sample it at random points, and need a large prime. They are only
// very probably right, so their results must be checked. When they notice bad luck they fail as a
// Function does at a pole, with work.ErrDivisionByZero.
type Function func(point []uint64) []uint64

func (r Ring) randomPoint(rng *rand.Rand, n int) []uint64 {
	point := make([]uint64, n)
	for i := range point {
		point[i] = 1 + rng.Uint64N(r.Mod.P-1)
	}
	return point
}

// InterpolateSparse recovers polynomials in n variables. It returns the monomials that occur in any
// of them, and the coefficients of each. One variable is freed at a time, on the assumption that a
// monomial that is absent at one random value of it is absent at all (Zippel 1979).
func (r Ring) InterpolateSparse(rng *rand.Rand, n int, f Function) (monomials [][]int, coeffs [][]uint64) {
	anchor := r.randomPoint(rng, n)
	monomials = [][]int{{}}
	for _, value := range f(anchor) {
		coeffs = append(coeffs, []uint64{value})
	}
	for j := range n {
		polys := r.interpolateUntilStable(rng, anchor[j], slices.Concat(coeffs...), func(y uint64) []uint64 {
			return slices.Concat(r.InterpolateOn(rng, monomials, func(point []uint64) []uint64 {
				return f(slices.Concat(point, []uint64{y}, anchor[j+1:]))
			})...)
		})
		monomials, coeffs = spread(monomials, slices.Collect(slices.Chunk(polys, len(monomials))))
	}
	return monomials, coeffs
}

// spread turns coefficients that are polynomials in one more variable into more monomials.
func spread(monomials [][]int, polys [][]Poly) (longer [][]int, coeffs [][]uint64) {
	coeffs = make([][]uint64, len(polys))
	for i, monomial := range monomials {
		length := 0
		for _, row := range polys {
			length = max(length, len(row[i]))
		}
		for e := range length {
			if !slices.ContainsFunc(polys, func(row []Poly) bool { return coeff(row[i], e) != 0 }) {
				continue
			}
			longer = append(longer, append(slices.Clip(monomial), e))
			for k, row := range polys {
				coeffs[k] = append(coeffs[k], coeff(row[i], e))
			}
		}
	}
	return longer, coeffs
}

func coeff(a Poly, i int) uint64 {
	if i < len(a) {
		return a[i]
	}
	return 0
}

// interpolateUntilStable recovers polynomials in one variable, whose values at x are given, by
// Newton's method. It adds points until one changes nothing.
func (r Ring) interpolateUntilStable(rng *rand.Rand, x uint64, values []uint64, f func(uint64) []uint64) []Poly {
	polys, vanishing := make([]Poly, len(values)), Poly{1}
	for {
		weight, stable := r.Mod.Inv(r.Eval(vanishing, x)), true
		for i, value := range values {
			if miss := r.Mod.Sub(value, r.Eval(polys[i], x)); miss != 0 {
				polys[i], stable = r.Add(polys[i], r.Scale(vanishing, r.Mod.Mul(miss, weight))), false
			}
		}
		if stable {
			return polys
		}
		vanishing = r.Mul(vanishing, Poly{r.Mod.Neg(x), 1})
		x = rng.Uint64N(r.Mod.P)
		values = f(x)
		requireLuck(len(values) == len(polys))
	}
}

// InterpolateOn returns the coefficients of polynomials whose monomials are known, from their
// values at the powers of one point.
func (r Ring) InterpolateOn(rng *rand.Rand, monomials [][]int, f Function) [][]uint64 {
	base, nodes := r.randomPoint(rng, len(monomials[0])), make([]uint64, len(monomials))
	for i, monomial := range monomials {
		nodes[i] = 1
		for v, e := range monomial {
			nodes[i] = r.Mod.Mul(nodes[i], r.Mod.Pow(base[v], uint64(e)))
		}
	}
	values := make([][]uint64, len(nodes))
	r.Meter.Parallel(len(values), func(k int) {
		point := make([]uint64, len(base))
		for v, b := range base {
			point[v] = r.Mod.Pow(b, uint64(k+1))
		}
		values[k] = f(point)
	})
	sums := make([][]uint64, len(values[0]))
	for _, value := range values {
		requireLuck(len(value) == len(sums))
		for i, y := range value {
			sums[i] = append(sums[i], y)
		}
	}
	coeffs := r.SolveVandermondes(nodes, sums)
	for i, node := range nodes {
		inverse := r.Mod.Inv(node)
		for _, row := range coeffs {
			row[i] = r.Mod.Mul(row[i], inverse)
		}
	}
	return coeffs
}

// ClearDenominators multiplies rational functions of n variables by their least common denominator
// d, which is scaled to be 1 at a random origin. The value of d at a point is read from a random
// combination of the functions, along the line from the origin to that point.
func (r Ring) ClearDenominators(rng *rand.Rand, n int, f Function) Function {
	origin := r.randomPoint(rng, n)
	weights := r.randomPoint(rng, len(f(origin)))
	// alongLine finds the combination as num/den from its values at so many steps.
	alongLine := func(point, steps []uint64) (num, den Poly) {
		values, at := make([]uint64, len(steps)), make([]uint64, n)
		for i, step := range steps {
			copy(at, origin)
			r.Mod.AddMul(at, r.Sub(point, origin), step)
			value := f(at)
			requireLuck(len(value) == len(weights))
			values[i] = r.Mod.Dot(value, weights)
		}
		return r.interpolateRational(steps, values)
	}
	var steps []uint64
	for count, probe := 4, r.randomPoint(rng, n); steps == nil; count *= 2 {
		num, den := alongLine(probe, r.randomPoint(rng, count))
		if needed := 2 * max(len(num), len(den)); needed < count {
			if len(den) == 1 {
				return f
			}
			steps = r.randomPoint(rng, needed)
		}
	}
	return func(point []uint64) []uint64 {
		_, den := alongLine(point, steps)
		values := f(point)
		cleared := make([]uint64, len(values))
		r.Mod.AddMul(cleared, values, r.Mod.Mul(r.Eval(den, 1), r.Mod.Inv(den[0])))
		return cleared
	}
}

// interpolateRational returns a rational function through the points whose numerator has a degree
// below half their number, by stopping Euclid's algorithm half way.
func (r Ring) interpolateRational(xs, ys []uint64) (num, den Poly) {
	previous, previousDen := r.FromRoots(xs), Poly(nil)
	num, den = r.Interpolate(xs, ys), Poly{1}
	for 2*len(num) > len(xs) {
		q, rem := r.DivRem(previous, num)
		previous, num, previousDen, den = num, rem, den, r.Sub(previousDen, r.Mul(q, den))
	}
	return num, den
}

func requireLuck(lucky bool) {
	if !lucky {
		work.Throw(work.ErrDivisionByZero)
	}
}
