package ball

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// An Integrand is a function on (0, 1] that is analytic but for some points.
type Integrand struct {
	// On studies the function on a real interval of the width 2^-depth.
	On func(interval Complex, depth int) Piece
	// Start encloses the integral over (0, 2^-depth], where the function is singular at 0.
	Start func(depth int) Complex
}

// A Piece is a function on an interval.
type Piece struct {
	// Range holds its values there.
	Range Complex
	// Around encloses its analytic continuation to a box around the interval. It is not finite unless
	// that is proved to exist.
	Around func(box Complex) Complex
	// At returns its value at a point of the interval, to the full precision.
	At func(point Complex) Complex
}

// Unbounded returns the whole plane.
func Unbounded() Complex { return wholePlane }

// Disc returns a ball that holds every number of at most the modulus of z.
func Disc(z Complex) Complex { return Complex{}.widen(z.upper(), false) }

// Between returns a ball that holds the segment from z to w.
func (c Context) Between(z, w Complex) Complex {
	middle, half := c.Add(z, w).shift(-1), c.Sub(z, w).shift(-1)
	return Complex{middle.Re.widen(half.Re.upper()), middle.Im.widen(half.Im.upper())}
}

// Narrower returns the narrower of two balls.
func Narrower(z, w Complex) Complex {
	if !z.IsFinite() || w.IsFinite() && w.radius().less(z.radius()) {
		return w
	}
	return z
}

// Scaled returns z*2^e.
func (z Complex) Scaled(e int) Complex { return z.shift(e) }

// Log2 is an integer near the binary logarithm of the largest modulus in z.
func (z Complex) Log2() int { return z.upper().e }

// A segment is the interval from lo to lo + 2^-depth.
type segment struct {
	lo    number.Rat
	depth int
}

// A panel is a segment on which a Gauss rule of a known length is good enough.
type panel struct {
	Piece
	middle Complex
	depth  int
	nodes  int
	err    bound
}

// nearest is how closely, in bits, a point where the function has no bound is approached.
const nearest = 80

// Integrate encloses the integral of f over (0, 1], and aims at an error of about 2^tolerance. If it finds
// no bound, it returns the whole plane and the place of the obstacle.
//
// It bisects until a Gauss rule is good enough on each piece, as a bound on an ellipse around it proves, or
// until the piece is too short to matter (Petras 2002; Johansson 2018). No rule is applied before all
// the pieces are known, so an integral that diverges costs little.
func (c Context) Integrate(f Integrand, tolerance int) (sum Complex, obstacle float64) {
	var panels []panel
	todo := []segment{{}}
	for budget := 4000 + 60*c.bits; len(todo) > 0; budget-- {
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		exact := c.guarded(s.depth + 8)
		middle := exact.Add(exact.Rat(s.lo), Int(1).shift(-s.depth-1))
		p := panel{Piece: f.On(middle.widen(pow2(-s.depth-1), true), s.depth), middle: middle, depth: s.depth}
		if p.Range.IsFinite() && c.chooseRule(&p, tolerance) {
			panels = append(panels, p)
			continue
		}
		direct := p.Range.shift(-s.depth)
		if s.lo.IsZero() && s.depth >= 4 {
			if start := f.Start(s.depth); start.IsFinite() {
				direct = start
			}
		}
		if direct.IsFinite() && direct.radius().less(pow2(tolerance)) {
			sum = c.Add(sum, direct)
			continue
		}
		// Beside a singular start the pieces are short by design.
		scale := 0
		if !s.lo.IsZero() {
			scale = middle.Log2()
		}
		if budget < 0 || !direct.IsFinite() && s.depth+scale > nearest {
			return wholePlane, s.lo.Float64()
		}
		half := number.Int(2).Pow(c.meter, -s.depth-1)
		todo = append(todo, segment{s.lo.Add(half), s.depth + 1}, segment{s.lo, s.depth + 1})
	}
	for _, p := range panels {
		sum = c.Add(sum, c.apply(p))
	}
	return sum, 0
}

// chooseRule finds the shortest rule that meets the tolerance. If |f| ≤ M in the ellipse with the foci ±1
// whose semi-axes add up to ρ, the error of n nodes is at most 64M/(15(ρ² - 1)ρ^(2n-2)) (Trefethen 2008).
// For ρ ≥ 2 that is less than 8M/ρ^(2n).
func (c Context) chooseRule(p *panel, tolerance int) bool {
	longest := min(c.bits, c.bits/8+96)
	for _, logRho := range []int{1, 2, 3, 5, 8, 16} {
		rho := math.Ldexp(1, logRho)
		along, across := above(rho+1/rho, -p.depth-2), above(rho-1/rho, -p.depth-2)
		values := p.Around(Complex{p.middle.Re.widen(along), Real{rad: across}})
		if !values.IsFinite() {
			break
		}
		size := values.upper().shift(3 - p.depth - 1)
		n := 2
		if !size.isZero() {
			n = ruleLength((size.e-tolerance)/(2*logRho) + 1)
		}
		if p.nodes > 0 && n >= p.nodes {
			break
		}
		p.nodes, p.err = n, size.shift(-2*n*logRho)
	}
	return p.nodes > 0 && p.nodes <= longest
}

// ruleLength rounds up to one of few lengths, so that rules are shared.
func ruleLength(least int) int {
	for n := 2; ; n *= 2 {
		if n >= least {
			return n
		}
		if n > 2 && 3*n/2 >= least {
			return 3 * n / 2
		}
	}
}

// apply sums a Gauss rule. A part of the function that is 0 on the whole piece gets no error.
func (c Context) apply(p panel) (sum Complex) {
	rule, exact := c.gauss(p.nodes), c.guarded(p.depth+8)
	for i, node := range slices.Backward(rule.nodes) {
		offset := Complex{Re: node}.shift(-p.depth - 1)
		pair := c.Add(p.At(exact.Add(p.middle, offset)), p.At(exact.Sub(p.middle, offset)))
		sum = c.AddProduct(sum, pair, Complex{Re: rule.weights[i]})
	}
	sum = sum.shift(-p.depth-1).widen(p.err, false)
	if p.Range.Re.IsZero() {
		sum.Re = Real{}
	}
	if p.Range.IsReal() {
		sum.Im = Real{}
	}
	return sum
}
