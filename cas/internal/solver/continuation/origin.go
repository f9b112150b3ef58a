package continuation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Family is some solutions x^Exponent Σ Terms[n][k] x^n log(x)^k/k!, one for each column of the terms. A term has a
// row for each component of F, and all have as many powers of the logarithm. The terms that are given must pass every
// n at which Exponent + n is an exponent of the equation.
type Family struct {
	Exponent Number
	Terms    func(ball.Context) [][]*ball.Matrix
}

// An Origin is an equation at x = 0, which is a singular point of the first kind: x^(r-d) C_d/p has no pole.
type Origin struct{ disc }

// Origin takes the order to which p vanishes, and a radius beyond which no sum is wanted. It plans for about so many
// bits.
func (e *Equation) Origin(valuation int, within ball.Complex, bits int) *Origin {
	o := &Origin{disc{Equation: e, branch: e.functions, valuation: valuation}}
	top := levelAbove(within) - 1
	if !o.choose(top, min(top, 0)-1<<16, top, muFor(bits)) {
		work.FailAs(work.ErrUndecided, "cannot find a disc around the singular point in which its series converge")
	}
	return o
}

// Radius returns that within which Sum may be asked for, and a sixteenth more. No other singular point is within
// twice that.
func (o *Origin) Radius() number.Rat { return exactly(o.meter, o.radius()).re }

// Sum returns the states of the solutions of a family at a Gaussian rational x, whose logarithm is taken to be log.
func (o *Origin) Sum(c ball.Context, f Family, x Number, log ball.Complex) *ball.Matrix {
	o.meter.Report("series at a singular point", 0, 0)
	s := &summation{exponent: f.Exponent}
	var scales []int // of the columns
	ok := o.sum(s, x, c.Bits(), func(c ball.Context) (seeds [][]ball.Complex) {
		terms := f.Terms(c)
		s.logs, s.cols = len(terms[0]), terms[0][0].Cols
		for n, power := 0, ball.Int(1); n < len(terms); n, power = n+1, c.Mul(power, x.Ball(c)) {
			var seed []ball.Complex
			for _, part := range terms[n] {
				seed = append(seed, part.Scale(c, power).Data...)
			}
			seeds = append(seeds, seed)
		}
		scales = normalise(seeds, s.cols)
		return seeds
	})
	if !ok {
		return ball.UnboundedMatrix(o.states(), s.cols)
	}
	c = o.context(s.goal + 2*s.free)
	power, inverse := c.Exp(c.Mul(f.Exponent.Ball(c), log)), c.Inv(x.Ball(c))
	if n, whole := f.Exponent.re.Int(); whole && f.Exponent.isGaussian() && f.Exponent.im.IsZero() {
		power = c.PowInt(x.Ball(c), n) // which is real on both sides of the origin
	}
	return ball.NewMatrix(o.states(), s.cols, func(i, j int) (sum ball.Complex) {
		order := i / o.size
		for k := s.logs - 1; k >= 0; k-- {
			part := s.sums[order][(k*o.size+i%o.size)*s.cols+j].WithError(s.err(), s.onAxis)
			sum = c.AddProduct(part, sum, c.Div(log, ball.Int(k+1)))
		}
		return c.Mul(sum, c.Mul(power, c.PowInt(inverse, order))).Scaled(scales[j])
	})
}

// normalise divides each column by the power of two of its largest entry, and returns those powers.
func normalise(seeds [][]ball.Complex, cols int) []int {
	scales := make([]int, cols)
	for j := range scales {
		scales[j] = ball.Negligible
		for _, seed := range seeds {
			for i := j; i < len(seed); i += cols {
				scales[j] = max(scales[j], seed[i].Exponent())
			}
		}
		if scales[j] == ball.Negligible || scales[j] == ball.Boundless {
			scales[j] = 0
		}
		for _, seed := range seeds {
			for i := j; i < len(seed); i += cols {
				seed[i] = seed[i].Scaled(-scales[j])
			}
		}
	}
	return scales
}

// Resonances returns how many terms a family with some exponent must be given: the recurrence is proved to determine
// all the later ones.
func (o *Origin) Resonances(exponent Number) int {
	c := o.context(128)
	series := o.taylor(o.branch, o.centre, o.valuation, o.valuation+1, c.Bits())
	s := &summation{logs: 1, cols: 1, lambda: exponent.Ball(c)}
	s.operator = o.newOperator(c, series, o.valuation, ball.Complex{}, ball.Int(1), nil)
	n := majorant{mu: o.mu}.firstFree(s.lambda)
	work.Within(float64(n), o.meter.Limits().Order, "order", "the number of terms before the series converges")
	for ; n > 0; n-- {
		if !s.indicial(c, n)(slices.Repeat([]ball.Complex{ball.Int(1)}, o.size))[0].IsFinite() {
			break
		}
	}
	return n + 1
}
