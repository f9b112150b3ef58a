package continuation

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func randomPolynomial(rng *rand.Rand, terms int, isComplex bool) []Number {
	p := make([]Number, terms)
	for k := range p {
		if p[k].re = number.Frac(rng.IntN(19)-9, 1+rng.IntN(3)); isComplex {
			p[k].im = number.Int(rng.IntN(7) - 3)
		}
	}
	return p
}

// randomCoefficients are those of an equation for which 0 is an ordinary point.
func randomCoefficients(rng *rand.Rand, size, order, terms int) [][]Number {
	coeffs, isComplex := make([][]Number, order*size*size+1), rng.IntN(3) == 0
	for i := range coeffs {
		coeffs[i] = randomPolynomial(rng, 1+rng.IntN(terms), isComplex)
	}
	coeffs[len(coeffs)-1][0].re = number.Int(1 + rng.IntN(9))
	return coeffs
}

// firstDisc returns the disc at 0, and a short point near its edge.
func firstDisc(t *testing.T, rng *rand.Rand, e *Equation, valuation int) (*disc, Number) {
	d := &disc{Equation: e, valuation: valuation}
	if !d.choose(0, -100, 8, muFor(64)) {
		t.Fatal("no disc")
	}
	radius := exactly(nil, d.radius()).re
	if rng.IntN(2) == 0 {
		return d, Gaussian(radius.Mul(number.Frac(3, 5)), radius.Mul(number.Frac(-4, 5)))
	}
	return d, Gaussian(radius, number.Rat{})
}

// The bound on the error of a sum must hold before any later rounding can cover for it. The sum that it is held
// against comes from the other kernel, with many more bits.
func TestBoundsOfSums(t *testing.T) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		size, order := 1+rng.IntN(2), 1+rng.IntN(3)
		coeffs := randomCoefficients(rng, size, order, 5)
		kernels := []*Equation{Polynomial(nil, size, coeffs), Polynomial(nil, size, seq.MapRows(coeffs, hidden))}
		rng.Shuffle(2, func(i, j int) { kernels[i], kernels[j] = kernels[j], kernels[i] })
		d, h := firstDisc(t, rng, kernels[0], 0)
		other, bits := *d, rng.IntN(40)
		other.Equation = kernels[1]
		rough, _ := d.taylorSeries(h, bits, false)
		fine, _ := other.taylorSeries(h, 160, false)
		if rough.err() > -bits+16 || fine.err() > -144 {
			t.Errorf("the errors are 2^%d for %d bits, and 2^%d for 160", rough.err(), bits, fine.err())
		}
		for k := range order {
			for i, z := range rough.sums[k] {
				if !z.WithError(rough.err(), rough.onAxis).Overlaps(fine.sums[k][i].WithError(fine.err(), false)) {
					t.Fatalf("%v misses %v by more than 2^%d", z, fine.sums[k][i], rough.err())
				}
			}
		}
	})
}

// Binary splitting, with its differences and its transforms, must give one matrix by one step and by two.
func TestSplittingAtOrdinaryPoints(t *testing.T) {
	testseed.Run(t, 4, func(t *testing.T, rng *rand.Rand) {
		order := 1 + rng.IntN(2)
		size := 3 - order
		coeffs := randomCoefficients(rng, size, order, 2)
		d, h := firstDisc(t, rng, Polynomial(nil, size, coeffs), 0)
		h = Gaussian(h.re.Mul(number.Frac(1, 64)), h.im.Mul(number.Frac(1, 64)))
		c := ball.New(nil, 17000)
		got := d.step(c, h)
		// Two half steps have other terms, and other products of them.
		half := Gaussian(h.re.Mul(number.Frac(1, 2)), h.im.Mul(number.Frac(1, 2)))
		want := d.Path([]Number{half, h}, c.Bits()).Matrix(c).Mul(c, d.step(c, half))
		for i, z := range got.Data {
			agrees(t, "an entry", z, want.Data[i], c.Bits()-64)
		}
	})
}

// The equation (xD - λ)^r y + x p(x) y = 0 has all the powers of the logarithm below r.
func TestSplittingWithLogarithms(t *testing.T) {
	testseed.Run(t, 4, func(t *testing.T, rng *rand.Rand) {
		order, lambda := 1+rng.IntN(3), Gaussian(number.Frac(rng.IntN(21)-10, 1+rng.IntN(5)), number.Int(rng.IntN(2)))
		// weights[d] multiplies x^d D^d.
		weights := whole(1)
		for range order {
			next := append([]Number{{}}, weights...)
			for d, w := range weights {
				re, im := number.Int(d).Sub(lambda.re), lambda.im.Neg()
				next[d] = next[d].minus(Gaussian(w.im.Mul(im).Sub(w.re.Mul(re)), w.re.Mul(im).Add(w.im.Mul(re)).Neg()))
			}
			weights = next
		}
		coeffs := make([][]Number, order+1)
		for d, w := range weights {
			coeffs[d] = append(append(make([]Number, d), w), randomPolynomial(rng, 1, false)...)
		}
		family := Family{lambda, func(ball.Context) (terms [][]*ball.Matrix) {
			return [][]*ball.Matrix{seq.Map([]int{0, 1, 2}[:order], func(k int) *ball.Matrix {
				return ball.Identity(order).Select([]int{k}, nil)
			})}
		}}
		c := ball.New(nil, 4500)
		d, h := firstDisc(t, rng, Polynomial(nil, 1, coeffs), order)
		h = Gaussian(h.re.Mul(number.Frac(1, 32)), h.im.Mul(number.Frac(1, 32)))
		log := c.Log(h.Ball(c))
		got := (&Origin{*d}).Sum(c, family, h, log)
		family.Exponent = hidden(lambda)
		for i, want := range (&Origin{*d}).Sum(c, family, h, log).Data {
			agrees(t, "an entry", got.Data[i], want, c.Bits()-200)
		}
	})
}
