// Package stokes encloses the Borel sums of the formal solutions at an irregular singular point, and the Stokes
// matrices between them.
//
// The problem: the formal solutions are the columns of H(t) t^Λ exp(Q), where t is a root of the local variable, Λ and
// Q are diagonal, and H is a series in t and log t. The point has one level k if every difference q_i - q_j that is
// not zero is a*w plus lower terms, with w = 1/t^k. A direction of w in which some a*w is negative is singular. In any
// other direction H has a sum: the only true solution that is asymptotic to it on a closed half plane of w around
// that direction. So there is one basis of sums for each gap between the singular directions.
//
// The method: far out in the half plane, the sum is H cut short, and a Volterra equation bounds the rest
// (remainder.go). That is not enough nearer in, since what the bound leaves open of a recessive solution grows on the
// way until it swamps the dominant one. What does survive is each solution up to those that are recessive to it on one
// ray. Two such flags, on the opposite edges of the half plane, fix the sums by linear algebra (flags.go).
//
// The Borel plane is not used. Its singular points are regular only if the q_i have no lower terms, and the transform
// has an equation of finite order only if the coefficients are rational. The bound here needs neither.
//
// Sources: Balser, Jurkat and Lutz, "A general theory of invariants for meromorphic differential equations";
// Loday-Richaud, "Divergent series, summability and resurgence II"; for bounds along progressive paths, Olver,
// "Asymptotics and special functions".
package stokes

import (
	"cmp"
	"math"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Embedding gives the elements of a field their values.
type Embedding func(field.Elem) continuation.Number

// A Solution is one conjugate of a formal solution.
type Solution struct {
	*ode.Solution
	Embed Embedding
}

// A Planner returns the path through some values of X = 1/s, planned for about so many bits.
type Planner func(corners []continuation.Number, bits int) *continuation.Path

// A Problem is an equation without parameters at an irregular point of one level.
type Problem struct {
	Local *ode.Problem
	Embed Embedding
	// Solutions returns the basis, always in one order, with each series known below a whole power of z.
	Solutions func(prec int) []Solution
	System    System
	Pattern   *Pattern
	// Gauge is the T of Local.Tamed, and Path is for the equation that it leads to.
	Gauge *series.Matrix
	Path  Planner
	// Reflected says that Local is in -x, while the derivatives of a scalar equation are wanted by x.
	Reflected bool
}

// A Point gives the sums at an irregular point. It keeps what it has computed, and is safe for concurrent use.
type Point struct {
	*Problem
	meter *work.Meter
	n     int
	// The variable s of the System is t^stride.
	stride int
	// disc is the binary logarithm of a radius in t within which there is no other singular point.
	disc       float64
	inverseDen reciprocal
	trace      series.Series
	// base is where the sums are found, and compared. It lies on the positive axis.
	base Site

	mu      sync.Mutex
	formal  *formal
	guard   int // bits beyond the target, for the terms of the series
	lost    int // bits that the paths have been seen to lose
	carried *carried
}

// New prepares a point. It sums nothing yet.
func New(problem *Problem) *Point {
	p := &Point{Problem: problem, meter: problem.Local.K.Meter(), n: problem.Local.Size}
	p.stride, p.formal = problem.Pattern.Ramification/problem.Local.Ramification, newFormal(problem)
	p.trace, p.inverseDen = trace(problem.Local), p.reciprocal()
	p.disc = p.freeRadius()
	// The exponentials should differ little at the base, since the sums lose as many bits there. But they should
	// differ, since further in the regular terms of the equation take over, and may be huge.
	const room = 0.33 // about log2(5/4), which keeps chords between points of the circle clear of the disc's edge
	size := max(room-p.disc*float64(p.stride), p.Pattern.evenSize()*float64(p.stride))
	p.base = p.vertex(size, 0)
	return p
}

// A Site is a point on the surface of the logarithm, given by X = 1/s.
type Site struct {
	X continuation.Number
	// Angle is the argument of X, to a few digits. It chooses the sheet.
	Angle float64
}

// Base returns the value of X from which on the sums may be asked for. It is positive.
func (p *Point) Base() ball.Complex { return p.base.X.Ball(p.context(64)) }

// Clear returns the binary logarithm of a size of X beyond which there is no other singular point. It may be -Inf.
func (p *Point) Clear() float64 { return -p.disc * float64(p.stride) }

func (p *Point) context(bits int) ball.Context { return ball.New(p.meter, bits) }

// turns is how much faster than X the variable w turns and grows.
func (p *Point) turns() float64 { return float64(p.Pattern.Level) / float64(p.stride) }

// vertex returns a short number near that with the given binary logarithm of its modulus, and the given argument.
func (p *Point) vertex(size, angle float64) Site {
	whole := math.Floor(size)
	// Rounding must not change the exponentials by much, beside the accuracy that the least difference allows.
	grid := 7 + int(min(max(0, math.Log2(p.turns())+p.Pattern.disparity()), 40))
	modulus := math.Exp2(size - whole + float64(grid))
	unit := number.Int(2).Pow(p.meter, int(whole)-grid)
	part := func(x float64) number.Rat { return number.Int(int(math.Round(modulus * x))).Mul(unit) }
	return Site{continuation.Gaussian(part(math.Cos(angle)), part(math.Sin(angle))), angle}
}

// size returns about the binary logarithm of |X|.
func (p *Point) size(at Site) float64 { return log2(at.X.Ball(p.context(64))) }

// logT returns the logarithm of t.
func (p *Point) logT(c ball.Context, at Site) ball.Complex {
	x, turn := at.X.Ball(c), ball.Complex{}
	if at.Angle != 0 {
		turn = c.Mul(ball.I(), exact(at.Angle))
		x = c.Mul(x, c.Exp(turn.Neg()))
	}
	return c.Div(c.Add(c.Log(x), turn), ball.Int(-p.stride))
}

// Sums returns the states of the sums of a gap, continued around the point to a site. That must not be much nearer in
// than the Base.
func (p *Point) Sums(c ball.Context, gap int, at Site) *ball.Matrix {
	p.mu.Lock()
	defer p.mu.Unlock()
	c = p.context(c.Bits() + 8)
	if h, own, ok := p.asymptotic(c, at); ok {
		return h.MulEntries(c, p.exponentials(c, at, false)).MulEntries(c, p.change(c, gap, own))
	}
	outwards := p.carry(c, p.route(at))
	return outwards.MulEntries(c, p.at(c).sums(gap)).Scale(c, p.commonFactor(c, at))
}

// Change returns the product of the Stokes matrices from one gap to another. Column j is sum j of the first, in terms
// of the sums of the second.
func (p *Point) Change(c ball.Context, from, to int) *ball.Matrix {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.change(c, from, to)
}

func (p *Point) change(c ball.Context, from, to int) *ball.Matrix {
	product := ball.Identity(p.n)
	for step := cmp.Compare(to, from); from != to; from += step {
		product = p.at(c).crossing(from, from+step).MulEntries(p.at(c).c, product)
	}
	return product
}

// FormalMonodromy returns the M for which the formal solutions Y become Y*M, as s goes once around the point in the
// sense in which X turns anticlockwise, or with sense -1 in the other.
func (p *Point) FormalMonodromy(c ball.Context, sense int) *ball.Matrix {
	p.mu.Lock()
	defer p.mu.Unlock()
	// The sums of a gap, and of the gap one turn on, differ by M. Far out, their series give both.
	for at := p.farOut(c, 0); ; at = p.vertex(p.size(at)+1/p.turns(), 0) {
		turned := Site{at.X, 2 * math.Pi * float64(sense)}
		aim := p.aim(c, 0).direction
		before, ok := p.summed(c, at, aim)
		after, also := p.summed(c, turned, aim+turned.Angle*p.turns())
		if !ok || !also {
			continue
		}
		m := inverse(c, before).MulEntries(c, after)
		from, to := p.exponentials(c, at, false), p.exponentials(c, turned, false)
		return ball.NewMatrix(p.n, p.n, func(i, j int) ball.Complex {
			if !p.Pattern.turnsInto(j, i, number.Frac(sense, p.stride)) {
				return ball.Complex{}
			}
			return c.Div(c.Mul(m.At(i, j), to.At(j, j)), from.At(i, i))
		})
	}
}

// route returns the corners of the way from the base to a site: around the point, and then straight out.
func (p *Point) route(to Site) []continuation.Number {
	const widest = math.Pi / 8
	steps := math.Ceil(math.Abs(to.Angle) / widest)
	work.Within(steps, p.meter.Limits().Order, "order", "the number of steps around the point")
	size, corners := p.size(p.base), []continuation.Number{p.base.X}
	for i := range int(steps) {
		corners = append(corners, p.vertex(size, to.Angle*float64(i+1)/steps).X)
	}
	return append(corners, to.X)
}

// carry returns the matrix that takes the state along a broken line in X, without the common factor.
func (p *Point) carry(c ball.Context, corners []continuation.Number) *ball.Matrix {
	gauge := func(x continuation.Number) *ball.Matrix {
		s := c.Inv(x.Ball(c))
		return ball.NewMatrix(p.n, p.n, func(i, j int) ball.Complex {
			coeffs := p.Embed.numbers(p.Gauge.Entry(i, j), 0, p.Gauge.End())
			return c.Eval(seq.Map(coeffs, func(x continuation.Number) ball.Complex { return x.Ball(c) }), s)
		})
	}
	m := p.Path(corners, c.Bits()).Matrix(c)
	return gauge(corners[len(corners)-1]).MulEntries(c, m).MulEntries(c, inverse(c, gauge(corners[0])))
}
