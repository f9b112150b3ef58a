package field

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// interpolationPrimes bounds the primes that gcdByInterpolation tries.
const interpolationPrimes = 1000

// gcdByInterpolation is gcdModular with parameters. It sets them to random residues and recovers
// the coordinates of the gcd as rational functions, so its cost follows the size of the answer and
// not that of Euclid's remainders. It gives up if a random choice is unlucky.
func (e *Extension) gcdByInterpolation(f, g Poly) (Poly, bool) {
	names, rng := e.parameters(slices.Concat(f, g)), rand.New(rand.NewPCG(3, 3))
	var (
		monomials [][]int
		moduli    []number.Modulus
		images    [][]uint64
	)
	for check := 1; len(moduli) < interpolationPrimes; check += 1 + check/2 {
		for len(moduli) < check {
			r := zp.Over(e.Meter(), number.Prime(len(moduli)))
			var coeffs [][]uint64
			if !work.Try(work.ErrDivisionByZero, func() {
				numerators := r.ClearDenominators(rng, len(names), e.gcdAt(r, names, f, g))
				if monomials == nil {
					monomials, coeffs = r.InterpolateSparse(rng, len(names), numerators)
				} else {
					coeffs = r.InterpolateOn(rng, monomials, numerators)
				}
			}) {
				return nil, false
			}
			image := normalized(r, coeffs, RelativeDegree(Ground(e), e))
			if image == nil || len(images) > 0 && len(image) != len(images[0]) {
				return nil, false
			}
			moduli, images = append(moduli, r.Mod), append(images, image)
		}
		if rationals, ok := recoverRationals(e.Meter(), moduli, images); ok {
			if d, ok := e.commonDivisor(e.coordinatesFrom(names, monomials, rationals), f, g); ok {
				return d, true
			}
		}
	}
	return nil, false
}

// parameters returns the variables that occur in some elements or in the tower itself.
func (e *Extension) parameters(elems []Elem) []string {
	names := map[string]bool{}
	for _, level := range Tower(e) {
		elems = append(slices.Clip(elems), EmbedAll(level.base, e, level.minimal)...)
	}
	for _, a := range elems {
		for _, c := range Coordinates(Ground(e), e, a) {
			vars := c.(Fraction).Num().Vars()
			for _, power := range c.(Fraction).Den() {
				vars = slices.Concat(vars, power.Base.Vars())
			}
			for _, v := range vars {
				names[v] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// gcdAt returns the coordinates of the gcd as a function of the parameters.
func (e *Extension) gcdAt(r zp.Ring, names []string, f, g Poly) zp.Function {
	return func(point []uint64) []uint64 {
		return specialization{r, func(name string) uint64 { return point[slices.Index(names, name)] }}.gcd(e, f, g)
	}
}

// normalized joins the coefficients of the numerators of the coordinates of a monic polynomial over
// a tower of degree n. The numerator of the leading 1 is the denominator, and its first term is
// scaled to 1 so that all primes agree.
func normalized(r zp.Ring, numerators [][]uint64, n int) []uint64 {
	for _, c := range numerators[len(numerators)-n] {
		if c != 0 {
			all := slices.Concat(numerators...)
			image := make([]uint64, len(all))
			r.Mod.AddMul(image, all, r.Mod.Inv(c))
			return image
		}
	}
	return nil
}

// coordinatesFrom undoes normalized, over the rationals.
func (e *Extension) coordinatesFrom(names []string, monomials [][]int, rationals []Elem) []Elem {
	k := Ground(e).(*Fractions)
	var numerators []Elem
	for coeffs := range slices.Chunk(rationals, len(monomials)) {
		b := poly.NewBuilder(names)
		for i, c := range coeffs {
			b.Add(monomials[i], rat(c))
		}
		numerators = append(numerators, k.FromPoly(b.Poly()))
	}
	inverse := k.Inv(numerators[len(numerators)-RelativeDegree(k, e)])
	return Map(numerators, func(a Elem) Elem { return k.Mul(a, inverse) })
}
