package scalar

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// alongPath evaluates a generator with a path, outside every other path.
func (s *sample) alongPath(g *Generator) ball.Complex {
	if g.Kind == KindRoot {
		return s.outer(s.bits).root(g)
	}
	compute := func() ball.Complex {
		q := &quadrature{sample: s, path: *g.Path, bits: s.bits, outers: map[int]*site{}}
		z := q.overRoots()
		if !z.IsFinite() && len(g.Symbols) == 0 {
			z = q.turned()
		}
		if !z.IsFinite() {
			z = q.integral()
		}
		if len(g.Symbols) == 0 && !z.IsFinite() {
			work.FailAs(work.ErrUndecided, "found no bound for %s: it may diverge, or oscillate without end, near %s",
				s.a.Brief(s.a.Variable(g.Name)), q.obstacle)
		}
		if g.Path.Conjugated {
			return z.Conj()
		}
		return z
	}
	if len(g.Symbols) > 0 {
		return compute()
	}
	return remembered(s.a, fmt.Sprint("value of ", g.Name, s.bits), compute)
}

// A quadrature encloses one integral.
type quadrature struct {
	*sample
	path     Path
	bits     int
	outers   map[int]*site // by precision
	obstacle string
}

// A stop is an end of the line, or a point on it where the integrand may be singular. Only a point that is
// known exactly may be one where it has no bound.
type stop struct {
	exact Scalar
	known *ball.Complex // if there is no exact value
}

// outerAt returns the values of the parameters, to at least a precision.
func (q *quadrature) outerAt(bits int) *site {
	bits = (bits + 15) / 16 * 16
	if q.outers[bits] == nil {
		q.outers[bits] = q.outer(bits)
	}
	return q.outers[bits]
}

func (p *site) stop(s stop) ball.Complex {
	if s.known != nil {
		return *s.known
	}
	return p.realistic(s.exact)
}

func (q *quadrature) integral() ball.Complex {
	isInfinite := q.path.Infinite != 0
	if isInfinite {
		q.path = q.a.foldedPath(q.path)
	}
	outer := q.outerAt(q.bits + 32)
	c, first, last := outer.c, stop{exact: q.path.From}, stop{exact: q.path.To}
	from, to := outer.stop(first), outer.stop(last)
	if !from.IsFinite() || !to.IsFinite() {
		return ball.Unbounded()
	}
	var sum ball.Complex
	trail := q.a.trailOf(&q.path, from, to, q.bits)
	if trail.isBarred(to) && !q.a.IsConstant(q.path.To) {
		return ball.Unbounded()
	}
	// A point far beyond the end would put the error of a larger integral on a smaller one.
	at, value := trail.nearest(from, sum, to)
	gap, length := c.Abs(c.Sub(to, at)), c.Abs(c.Sub(to, from))
	if c.Mul(c.Sub(at, from), c.Sub(to, at)).Re.Sign() > 0 || c.Sub(length, gap.Scaled(3)).Re.Sign() > 0 {
		first, from, sum = stop{known: &at}, at, value
	}
	stops := slices.Concat([]stop{first}, q.singularStops(from, to), []stop{last})
	for i, next := range stops[1:] {
		tolerance := q.size(stops[i], next) - q.bits - 6
		for _, ends := range [][2]stop{{stops[i], next}, {next, stops[i]}} {
			half, obstacle := q.half(ends[0], ends[1], tolerance)
			if !half.IsFinite() {
				trail.bar(obstacle)
				q.obstacle = describePlace(obstacle, isInfinite)
				return half
			}
			if ends[0] == next {
				half = half.Neg()
			}
			sum = c.Add(sum, half)
		}
	}
	// The next step must not start at a singular point, which it would not know exactly.
	if outer.siteAt(q.path.Var, to).scalar(q.path.Body[0]).IsFinite() && to.Accuracy() > q.bits {
		trail.mark(to, sum)
	}
	return sum
}

func describePlace(z ball.Complex, isFolded bool) string {
	place := z.Complex128()
	switch {
	case isFolded && real(place) < 1e-3:
		return "infinity"
	case isFolded:
		return fmt.Sprintf("the distance %.6g from its start", 1/real(place)-1)
	case z.IsReal():
		return fmt.Sprintf("%.6g", math.Round(real(place)*1e12)/1e12+0)
	}
	return fmt.Sprintf("%.6g + %.6g*I", real(place), imag(place))
}

// foldedPath takes an infinite line to (0, 1], by t = From ± (1/s - 1).
func (a *Algebra) foldedPath(p Path) Path {
	return remembered(a, "folded "+p.route(), func() Path {
		aside, s := a.Aside(), a.Symbol(p.Var)
		sign, in := Int(p.Infinite), aside
		// Taken apart, log(1 + exp(-t)) would be the difference of two terms that grow.
		if a.holds(p.Body[0], func(g *Generator) bool { return g.Kind == KindLog && a.HasExponential(g.Arg) }) {
			in = aside.Holding()
		}
		f := p.At(in, aside.Add(p.From, aside.Mul(sign, aside.Sub(aside.Inv(s), Int(1)))))[0]
		folded := Path{Var: p.Var, To: Int(1), Body: []Scalar{aside.Div(aside.Mul(f, sign), aside.Mul(s, s))}}
		aside.settleAlong(&folded)
		return folded
	})
}

// singularStops returns, in order, the roots of polynomials that are poles or branch points of the integrand
// and are proved to lie inside the line.
func (q *quadrature) singularStops(from, to ball.Complex) (stops []stop) {
	a, p := q.a.Aside(), q.path
	outer := q.outerAt(q.bits + 32)
	c := outer.c
	position := func(s stop) ball.Complex { return c.Div(c.Sub(outer.stop(s), from), c.Sub(to, from)) }
	critical := remembered(a, "critical of "+p.Body[0].key(), func() []Scalar { return a.Critical(p.Body[0], p.Var) })
	for _, x := range critical {
		if !a.IsPolynomial(x, p.Var) || !outer.siteAt(p.Var, c.Between(from, to)).scalar(x).HasZero() {
			continue
		}
		for _, root := range a.rootsToStopAt(x, p.Var) {
			u := position(stop{exact: root})
			if u.Re.Sign() <= 0 || c.Sub(ball.Int(1), u).Re.Sign() <= 0 || u.Im.Sign() != 0 {
				continue
			}
			if u.IsReal() || a.evidentlyReal(a.Div(a.Sub(root, p.From), a.Sub(p.To, p.From))) {
				stops = append(stops, stop{exact: root})
			}
		}
	}
	slices.SortFunc(stops, func(s, t stop) int { return cmp.Compare(position(s).Re.Float64(), position(t).Re.Float64()) })
	return slices.CompactFunc(stops, func(s, t stop) bool { return a.Same(s.exact, t.exact) })
}

// rootsToStopAt returns the roots of a polynomial, unless they would be costly to compute with.
func (a *Algebra) rootsToStopAt(x Scalar, variable string) []Scalar {
	const highestDegree = 16
	return remembered(a, "roots of "+x.key()+" in "+variable, func() (roots []Scalar) {
		if degree := a.Degree(x, variable); degree <= 2 || degree <= highestDegree && len(a.Symbols(x)) == 1 {
			work.Try(work.ErrUndecided, func() { roots = a.roots(a.monicCoeffs(x, variable)) })
		}
		return roots
	})
}

// size guesses the binary logarithm of the integral of |f| between two stops. A bad guess costs only time.
func (q *quadrature) size(from, to stop) int {
	outer := q.outerAt(q.bits + 32)
	c, start := outer.c, outer.stop(from)
	length := c.Sub(outer.stop(to), start)
	var sum ball.Complex
	for _, u := range []int{1, 61, 283, 541, 797, 971, 1023} {
		t := c.AddProduct(start, length, ball.Int(u).Scaled(-10))
		if z := outer.siteAt(q.path.Var, t).scalar(q.path.Body[0]); z.IsFinite() {
			sum = c.AddProduct(sum, c.Abs(z), ball.Int(min(u, 1024-u)).Scaled(-10))
		}
	}
	if sum.IsZero() {
		return 0
	}
	return c.Mul(sum, length).Log2()
}

// half integrates from a stop to the middle between it and another. Measuring from the stop keeps the
// precision there. If it finds no bound, it says where.
func (q *quadrature) half(from, to stop, tolerance int) (integral, obstacle ball.Complex) {
	f, variable := q.path.Body[0], q.path.Var
	start := &singularEnd{quadrature: q, at: from.exact}
	reach := func(outer *site) ball.Complex { return outer.c.Sub(outer.stop(to), outer.stop(from)).Scaled(-1) }
	point := func(outer *site, s ball.Complex) ball.Complex {
		return outer.c.AddProduct(outer.stop(from), s, reach(outer))
	}
	integrand := ball.Integrand{
		On: func(interval ball.Complex, depth int) ball.Piece {
			// Near a zero of order k, an expression loses k bits for each bisection.
			lost := depth * max(1, start.highestOrder)
			rough, fine := q.outerAt(48+lost), q.outerAt(q.bits+24+lost)
			stretch := rough.siteAt(variable, point(rough, interval))
			return ball.Piece{
				Range: stretch.realistic(f),
				Around: func(box ball.Complex) ball.Complex {
					return stretch.within(rough, point(rough, box), true).scalar(f)
				},
				At: func(s ball.Complex) ball.Complex {
					return stretch.within(fine, point(fine, s), false).realistic(f)
				},
			}
		},
		Start: func(depth int) ball.Complex {
			if from.known != nil {
				return ball.Unbounded()
			}
			outer := q.outerAt(64)
			return start.integral(outer, reach(outer), depth)
		},
	}
	outer := q.outerAt(q.bits + 32)
	if length := reach(outer); !length.IsZero() {
		tolerance -= length.Log2()
	}
	sum, place := ball.New(q.a.meter, q.bits+24).Integrate(integrand, tolerance)
	return outer.c.Mul(sum, reach(outer)), point(outer, ball.Int(int(place*(1<<30))).Scaled(-30))
}
