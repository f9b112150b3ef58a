package continuation

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A disc is where one series is summed. The equation is proved to have no singular point within clearance times its
// radius, but for the centre, so the series converges quickly. Steps go as far as stretch times the radius.
type disc struct {
	*Equation
	centre    ball.Complex // exact
	branch    Functions    // nil for polynomials
	valuation int          // of the leading coefficient at the centre
	level     int          // gives the radius
	mu        float64      // of the majorant
	estimate  *cauchy      // nil for polynomials
}

const (
	stretch   = 17.0 / 16
	clearance = 2.5
	// probeTerms is how many terms of analytic coefficients are read to choose a disc.
	probeTerms = 20
)

// radiusOf returns the radius of a level: 2, 3, 4, 6, 8, 12 and so on. Short radii make short recurrences.
func radiusOf(level int) ball.Complex { return ball.Int(2 + level&1).Scaled(level >> 1) }

// levelAbove returns the least level whose radius is at least |z|.
func levelAbove(z ball.Complex) int {
	e := z.Exponent()
	level, size := 2*(e-1), modulus(z.Scaled(-e))
	for size <= radiusOf(level-1).Scaled(-e).Re.Float64() && level > 2*(e-3) {
		level--
	}
	return level
}

func (d *disc) radius() ball.Complex { return radiusOf(d.level) }

// offset returns z less the centre, to a small part of the radius.
func (d *disc) offset(z ball.Complex) ball.Complex { return d.context(64).Sub(z, d.centre) }

// distance bounds that of z from the centre, in radii.
func (d *disc) distance(z ball.Complex) float64 {
	return modulus(d.offset(z).Scaled(-(d.level >> 1))) / float64(2+d.level&1)
}

// muFor is the most that the majorant may allow the solutions to grow in one step. Long steps take fewer terms for
// their length, but their terms cancel.
func muFor(bits int) float64 { return 6 + float64(bits)/8 }

// choose gives the disc about the greatest level, up to top, at which μ stays below a limit. It looks first near a
// guess, and reports false if no level from floor on will do. Under an infinite limit it only avoids singular points.
func (d *disc) choose(guess, floor, top int, limit float64) bool {
	series := d.taylor(d.branch, d.centre, d.valuation, probeTerms+d.order+d.valuation, 64)
	// Near an irregular point the leading coefficient is far below the others, so their rest must be too.
	if lead := series[len(series)-1][d.valuation]; d.branch != nil && !lead.HasZero() {
		excess := slices.Max(seq.Map(series, func(s []ball.Complex) int { return s[0].Exponent() })) - lead.Exponent()
		if excess > 4 && excess < 64 {
			series = d.taylor(d.branch, d.centre, d.valuation, len(series[0])+2*excess, 64+2*excess)
		}
	}
	limit += float64(2 * d.order)
	if d.valuation > 0 { // the exponents are part of μ, however short the step
		op := d.newOperator(d.context(64), series, d.valuation, ball.Complex{}, ball.Int(1), nil)
		b, _ := op.majorant()
		limit += 1.5 * b.mu
	}
	good, bad := floor-1, top+1
	for level, jump := max(min(guess, top), floor), 1; bad-good > 1; jump *= 2 {
		if d.try(series, level, limit) {
			good, level = level, level+jump
		} else {
			bad, level = level, level-jump
		}
		if level <= good || level >= bad {
			level, jump = (good+bad)>>1, bad-good
		}
	}
	return good >= floor
}

// try takes a level if it will do.
func (d *disc) try(series [][]ball.Complex, level int, limit float64) bool {
	d.meter.Check()
	c, radius := d.context(64), radiusOf(level)
	var estimate *cauchy
	if d.branch != nil {
		if estimate = d.cauchy(series, radius.Scaled(2)); estimate == nil {
			return false
		}
	}
	at := func(sixteenths int) *operator {
		h := c.Mul(radius, ball.Int(sixteenths)).Scaled(-4)
		return d.newOperator(c, series, d.valuation, h, ball.Int(1), estimate)
	}
	if !at(16 * clearance).isRegular() {
		return false
	}
	var b majorant
	if !math.IsInf(limit, 1) {
		var ok bool
		if b, ok = at(16 * stretch).majorant(); !ok || b.mu > limit {
			return false
		}
	}
	d.level, d.mu, d.estimate = level, b.mu, estimate
	return true
}

// cauchy bounds analytic coefficients within a radius, well beyond those at which the bounds are used. It returns nil
// if they may be singular there. Where terms cancel, as in 1 - cos(x), Taylor's formula does better than a wide ball.
func (d *disc) cauchy(series [][]ball.Complex, radius ball.Complex) *cauchy {
	const degree = 4
	c, estimate := d.context(64), &cauchy{radius: radius}
	box := ball.Complex{Re: d.centre.Re.Plus(radius.Re), Im: d.centre.Im.Plus(radius.Re)}
	for i, s := range d.branch.Taylor(d.context(64+length(d.centre)), box, degree+1) {
		if !s[0].IsFinite() || !s[1].IsFinite() {
			return nil
		}
		taylor := c.Eval(append(series[i][:degree:degree], s[degree]), ball.Disc(radius))
		estimate.sizes = append(estimate.sizes, min(s[0].Exponent(), taylor.Exponent()))
	}
	return estimate
}

// sum runs a summation for a step h, so that the states come out with about so many bits. The seeds are asked for
// at some precision. It reports false if no bound is found.
func (d *disc) sum(s *summation, h Number, bits int, seeds func(ball.Context) [][]ball.Complex) bool {
	num, den := h.fraction()
	low := d.context(64)
	// A derivative is a sum divided by a power of the step.
	s.goal = bits + 8 + (d.order-1)*max(0, -h.Ball(low).Exponent())
	free := majorant{mu: d.mu}.firstFree(s.exponent.Ball(low)) + d.order + 8
	precision, count := s.goal+4*free+d.order*(log2(s.goal+free)+6)+64, 0
	c := d.context(precision)
	first := seeds(c)
	if d.estimate != nil {
		wanted := s.goal + 2*free + d.order*log2(s.goal+free) + 24
		count = max(d.termsFor(h.Ball(low), wanted), free, len(first)) + d.valuation + 1
	}
	series := d.taylor(d.branch, d.centre, d.valuation, count, precision)
	exact := c
	if d.integral {
		exact = d.context(longestBall(series) + (d.degree+d.order)*max(length(num), length(den)) + precision)
	}
	s.operator = d.newOperator(exact, series, d.valuation, num, den, d.estimate)
	var ok bool
	if s.majorant, ok = s.operator.majorant(); !ok {
		return false
	}
	if d.estimate != nil {
		// The terms that count as true must not feel the remainder.
		needed := max(s.firstFree(s.exponent.Ball(low)), len(first), d.order)
		if needed > len(s.powers) {
			return false
		}
		s.rest = s.trim(needed)
	}
	s.run(first)
	return true
}

// termsFor returns how many terms of analytic coefficients make their remainders so many bits smaller than the leading
// one, in a step h.
func (d *disc) termsFor(h ball.Complex, bits int) int {
	c := d.context(64)
	series := d.taylor(d.branch, d.centre, d.valuation, d.valuation+1, 32)
	excess := slices.Max(d.remainders(d.estimate, h, 0, d.valuation)) - series[len(series)-1][d.valuation].Exponent()
	ratio := c.Div(h, d.estimate.radius)
	perTerm := -math.Log2(modulus(ratio.Scaled(-ratio.Exponent()))) - float64(ratio.Exponent())
	return int(float64(bits+min(max(excess, 0), 4*bits)) / perTerm)
}

func abs(n int) int { return max(n, -n) }

func longestBall(series [][]ball.Complex) (bits int) {
	for _, s := range series {
		for _, z := range s {
			bits = max(bits, length(z))
		}
	}
	return bits
}

// taylorSeries sums the solutions whose first terms in t are the columns of the identity.
func (d *disc) taylorSeries(h Number, bits int, keep bool) (*summation, bool) {
	n := d.states()
	s := &summation{logs: 1, cols: n, keep: keep}
	return s, d.sum(s, h, bits, func(ball.Context) (seeds [][]ball.Complex) {
		identity := ball.Identity(n).Data
		for k := range d.order {
			seeds = append(seeds, identity[k*d.size*n:(k+1)*d.size*n])
		}
		return seeds
	})
}

// scales returns what turns the sums of taylorSeries into a transition matrix: a factor for each row, as a derivative
// by t is one by x times a power of the step, and one for each column.
func (d *disc) scales(c ball.Context, h Number) (rows, cols []ball.Complex) {
	step, row, col := h.Ball(c), ball.Int(1), ball.Int(1)
	for k := range d.order {
		if k > 0 {
			row, col = c.Div(row, step), c.Div(c.Mul(col, step), ball.Int(k))
		}
		for range d.size {
			rows, cols = append(rows, row), append(cols, col)
		}
	}
	return rows, cols
}

// step returns the transition matrix from the centre to a Gaussian rational in the disc.
func (d *disc) step(c ball.Context, to Number) *ball.Matrix {
	h, n := to.minus(exactly(d.meter, d.centre)), d.states()
	if h.isZero() {
		return ball.Identity(n)
	}
	s, ok := d.taylorSeries(h, c.Bits(), false)
	if !ok {
		return ball.UnboundedMatrix(n, n)
	}
	rows, cols := d.scales(c, h)
	return ball.NewMatrix(n, n, func(i, j int) ball.Complex {
		return c.Mul(s.sums[i/d.size][i%d.size*n+j].WithError(s.err(), s.onAxis), c.Mul(rows[i], cols[j]))
	})
}

// An expansion gives entry i of the state of solution j, at any ball within stretch times the radius of its disc.
type expansion func(z ball.Complex, i, j int) ball.Complex

// expand returns the expansion of the solutions whose states at the centre are the columns of a matrix.
func (d *disc) expand(c ball.Context, states *ball.Matrix) expansion {
	n, reach := d.states(), exactly(d.meter, d.radius())
	reach.re = reach.re.Mul(number.Frac(int(16*stretch), 16))
	s, ok := d.taylorSeries(reach, c.Bits(), true)
	if !ok {
		return func(ball.Complex, int, int) ball.Complex { return ball.Unbounded() }
	}
	wide := d.context(s.goal + int(2*s.mu) + 8)
	rows, cols := d.scales(wide, reach)
	weights := ball.NewMatrix(n, states.Cols, func(k, j int) ball.Complex { return wide.Mul(cols[k], states.At(k, j)) })
	// The terms of Y_k start at t^k, and so does its error.
	polynomials := make([][]ball.Complex, n*states.Cols)
	var sum ball.Sum
	for place := range polynomials {
		i, j := place/states.Cols, place%states.Cols
		for _, y := range s.terms[i/d.size:] {
			for k, z := range y[i/d.size][i%d.size*n:][:n] {
				sum.AddProduct(wide, z, weights.At(k, j))
			}
			polynomials[place] = append(polynomials[place], sum.Take(wide))
		}
	}
	inverse, exponent, isReal := wide.Inv(reach.Ball(wide)), s.err(), s.onAxis && states.IsReal()
	return func(z ball.Complex, i, j int) ball.Complex {
		t, size := wide.Mul(wide.Sub(z, d.centre), inverse), ball.Negligible
		if modulus(t) > 1 {
			return ball.Unbounded()
		}
		for k := range n {
			size = max(size, weights.At(k, j).Exponent())
		}
		value := wide.Eval(polynomials[i*states.Cols+j], t)
		return c.Mul(value.WithError(exponent+size+log2(n), isReal && t.IsReal()), rows[i])
	}
}

// burstFrom is the precision from which a point with many digits is reached by several steps.
const burstFrom = 400

// reach returns the transition matrix from the centre to a point within the radius.
//
// A step costs as its recurrence is long, and a short step needs few terms. So each step of the "bit burst" goes to
// twice as many digits of the point as the last, and all cost about the same.
func (d *disc) reach(c ball.Context, x Number) *ball.Matrix {
	if x.isGaussian() && max(x.re.BitLen(), x.im.BitLen()) <= 2*length(d.centre)+abs(d.level)+64 {
		return d.step(c, x)
	}
	z := x.Ball(d.context(c.Bits() + length(d.centre) + abs(d.level)))
	product, last := ball.Identity(d.states()), *d
	for digits := 8; c.Bits() >= burstFrom && digits < c.Bits()/8; digits *= 2 {
		grid := d.level>>1 - digits
		if z.RadiusExponent() >= grid-2 {
			break
		}
		next := last
		next.centre, next.level = z.OnGrid(grid), 2*grid
		if d.estimate != nil { // its disc lies in that of the estimate
			next.estimate = &cauchy{d.radius().Scaled(1), d.estimate.sizes}
		}
		product, last = last.step(c, exactly(d.meter, next.centre)).Mul(c, product), next
	}
	final := last.expand(c, product)
	return ball.NewMatrix(product.Rows, product.Cols, func(i, j int) ball.Complex { return final(z, i, j) })
}
