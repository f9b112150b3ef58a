package summation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Strand is z^Power times a power series, with all its known terms. A series in fractional powers is a sum of them.
type Strand struct {
	Power  number.Rat
	Coeffs []ball.Complex
}

// A Sum is a Borel sum. Its numbers are plain floats, with no bound.
type Sum struct {
	// Above and Below are the lateral sums, whose paths leave the poles on the ray to their right and to their left.
	Above, Below ball.Complex
	// Estimate is how far both move when some of the last terms are left out, and within the bounds of the input.
	Estimate ball.Complex
	// Crossed is how much is owed to poles off the ray, which the paths took to be no singularities.
	Crossed ball.Complex
	// Transforms continue the Borel transform of each strand, and Rays are the paths for each.
	Transforms []*Transform
	Rays       []Rays
}

// Bits returns the precision that the input of Borel should have. The Toeplitz systems lose a few bits for each term.
func Bits(digits, terms int) int { return ball.BitsFor(digits) + 192 + 6*terms }

// Borel sums some strands at a z that is not 0, to at most so many digits.
func Borel(m *work.Meter, strands []Strand, z ball.Complex, digits int) Sum {
	terms := 0
	for _, s := range strands {
		terms = max(terms, len(s.Coeffs))
	}
	b := summer{m, ball.New(m, Bits(digits, terms)), digits}
	var total Sum
	for _, s := range strands {
		own := b.sum(s, z)
		total = Sum{b.c.Add(total.Above, own.Above), b.c.Add(total.Below, own.Below),
			b.c.Add(total.Estimate, own.Estimate), b.c.Add(total.Crossed, own.Crossed),
			append(total.Transforms, own.Transforms...), append(total.Rays, own.Rays...)}
	}
	return total
}

type summer struct {
	meter  *work.Meter
	c      ball.Context
	digits int
}

// shorter returns the numbers of terms with which a sum is compared. Neighbours in the table may agree by chance,
// and they all agree where it converges slowly, so one of the lengths is well short of the whole.
func shorter(coeffs []ball.Complex) (lengths []int) {
	step := 0
	for i, z := range coeffs {
		if !z.HasZero() {
			step = number.GCDInt(step, i)
		}
	}
	step = max(step, 1)
	count := (len(coeffs) + step - 1) / step
	for _, dropped := range []int{1, 2, 3, count / 5} {
		if dropped == 1 && lengths == nil || dropped > len(lengths) && dropped <= count/3 {
			lengths = append(lengths, (count-dropped)*step)
		}
	}
	return lengths
}

func (b summer) sum(s Strand, z ball.Complex) Sum {
	lengths := append([]int{len(s.Coeffs)}, shorter(s.Coeffs)...)
	transforms := make([]*Transform, len(lengths))
	b.meter.Report("Borel sum", 0, 0)
	b.meter.Parallel(len(lengths), func(i int) { transforms[i] = b.transform(s.Coeffs[:lengths[i]]) })
	rays := chooseRays(b.c, z.Midpoint(), transforms[0], transforms[len(lengths)-1])
	integrate := func(t *Transform, z ball.Complex, rays Rays) Sum {
		above, below := t.laplace(b, z, rays)
		factor := b.c.PowRat(z, s.Power)
		return Sum{Above: b.c.Mul(factor, above), Below: b.c.Mul(factor, below)}
	}
	sum := integrate(transforms[0], z.Midpoint(), rays)
	sum.Transforms, sum.Rays = transforms[:1], []Rays{rays}
	if rays.cross(b.c, z.Midpoint(), transforms[0]) {
		sum.Crossed = b.distance(sum, integrate(transforms[0], z.Midpoint(), Rays{}))
	}
	for i, t := range transforms[1:] {
		b.meter.Report("Borel sum", i+1, len(transforms))
		sum.Estimate = b.larger(sum.Estimate, b.distance(sum, integrate(t, z.Midpoint(), rays)))
	}
	if b.isRough(z) || slices.ContainsFunc(s.Coeffs, b.isRough) {
		shaken := integrate(b.transform(b.shaken(s.Coeffs)), b.moved(z, 1), rays)
		sum.Estimate = b.c.Add(sum.Estimate, b.distance(sum, shaken))
	}
	return sum
}

func (b summer) distance(x, y Sum) ball.Complex {
	return b.larger(b.c.Abs(b.c.Sub(x.Above, y.Above).Midpoint()), b.c.Abs(b.c.Sub(x.Below, y.Below).Midpoint()))
}

func (b summer) larger(x, y ball.Complex) ball.Complex {
	if b.c.Sub(x, y).Re.Centre().Sign() < 0 {
		return y
	}
	return x
}

// isRough reports whether a ball is wider than its rounding to the working precision.
func (b summer) isRough(z ball.Complex) bool { return z.Accuracy() < b.c.Bits()-32 }

// shaken moves each coefficient to an edge of its ball. The signs are those of Thue and Morse, which follow no period.
func (b summer) shaken(coeffs []ball.Complex) []ball.Complex {
	signs, moved := make([]int, len(coeffs)), make([]ball.Complex, len(coeffs))
	for i, z := range coeffs {
		if signs[i] = 1; i > 0 {
			signs[i] = signs[i/2] * (1 - 2*(i%2))
		}
		moved[i] = b.moved(z, signs[i])
	}
	return moved
}

func (b summer) moved(z ball.Complex, sign int) ball.Complex {
	return b.c.AddProduct(z, ball.Int(sign), ball.Complex{Re: z.Re.Radius(), Im: z.Im.Radius()}).Midpoint()
}

// transform returns the approximant of the Borel transform that is nearest to the diagonal and agrees with every term.
func (b summer) transform(coeffs []ball.Complex) *Transform {
	c, f, factorial := b.c, make([]ball.Complex, len(coeffs)), ball.Int(1)
	for i, z := range coeffs {
		// A ball of the input would hide the rest of the table, so only the rounding errors are kept.
		if b.isRough(z) {
			z = likely(z)
		}
		f[i] = c.Div(z, factorial)
		factorial = c.Mul(factorial, ball.Int(i+1))
	}
	for m := (len(f) - 1) / 2; m < len(f)-1; m++ {
		if r, _, ok := PadeInBalls(c, f, m, len(f)-1-m); ok && r.Matched == len(f) {
			q := trimmed(r.Q)
			return newTransform(b, trimmed(lowProduct(c, q, f[:len(r.P)])), q)
		}
	}
	return newTransform(b, trimmed(f), []ball.Complex{ball.Int(1)})
}
