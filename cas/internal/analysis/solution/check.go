package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// ByAnotherPath is Transition by steps that share no centre with its own: backwards, along a path that is bent aside
// wherever the singular points are known.
func (p *Problem) ByAnotherPath(path []expand.Point, direction *scalar.Scalar) func(ball.Context) *ball.Matrix {
	r := p.route(path, direction, direction)
	if r == nil {
		return p.Transition(path, direction)
	}
	a, line := p.Alg, slices.CompactFunc(slices.Clone(r.line), p.Alg.Same)
	back := &route{first: r.last, last: r.first, line: line[:1:1]}
	for i, to := range line[1:] {
		along := a.Sub(to, line[i])
		for _, part := range p.bend(line[i], to) {
			if x := a.Add(line[i], a.Mul(along, part)); p.IsOrdinary(finite(x)) {
				back.line = append(back.line, x)
			}
		}
		back.line = append(back.line, to)
	}
	slices.Reverse(back.line)
	return func(c ball.Context) *ball.Matrix {
		if inverse, ok := p.connect(c, back, ball.Identity(p.size())).Inverse(c); ok {
			return inverse
		}
		return ball.UnboundedMatrix(p.size(), p.size())
	}
}

// bend returns the places of the corners of a bend in a line, whose ends are at 0 and 1. The triangle that they make
// holds no singular point.
func (p *Problem) bend(from, to scalar.Scalar) []scalar.Scalar {
	c, height := p.context(128), 0
	start, end := p.ballOf(c, from), p.ballOf(c, to)
	blocks := func(o *obstacle) bool {
		place := placeOn(c, finite(from), start, end, o.ball(c))
		return place.Overlaps(c.Between(ball.Int(1).Scaled(-3), c.Add(ball.Int(7).Scaled(-3), ball.I().Scaled(height))))
	}
	for height = -2; p.knowsAll() && height > -24; height-- {
		if !slices.ContainsFunc(p.obstacles(), blocks) {
			top := p.Alg.Add(scalar.Frac(3, 7), p.Alg.Mul(p.Alg.I(), p.powerOfTwo(height)))
			return []scalar.Scalar{scalar.Frac(1, 7), top, scalar.Frac(6, 7)}
		}
	}
	return []scalar.Scalar{scalar.Frac(3, 7)}
}

// Liouville returns the function that encloses the determinant of Transition. The Wronskian solves the equation of
// first order that has the trace for its matrix, and its first terms at the two ends are known exactly.
func (p *Problem) Liouville(path []expand.Point) func(ball.Context) *ball.Matrix {
	a := p.Alg
	first, last, corners := p.corners(path)
	if corners == nil {
		return func(ball.Context) *ball.Matrix { return ball.Identity(1) }
	}
	first, last = p.Facing(first, corners[0]), p.Facing(last, corners[len(corners)-1])
	var trace scalar.Scalar
	for i, row := range p.Eq.Rows {
		trace = a.Add(trace, row[i])
	}
	w := New(a, &equation.Equation{Symbol: p.Eq.Symbol, Rows: [][]scalar.Scalar{{trace}}})
	simple := []expand.Point{first}
	for _, x := range corners {
		simple = append(simple, finite(x))
	}
	transition, ratio := w.Transition(append(simple, last), nil), a.Div(p.wronskian(first), p.wronskian(last))
	return func(c ball.Context) *ball.Matrix { return transition(c).Scale(c, p.ballOf(c, ratio)) }
}

// wronskian returns the first coefficient of the determinant of the states of the formal solutions at a point.
func (p *Problem) wronskian(at expand.Point) scalar.Scalar {
	a, n := p.Alg, p.size()
	if p.IsOrdinary(at) {
		product := number.Int(1)
		for _, w := range p.weights() {
			product = product.Mul(w)
		}
		return scalar.FromRat(product)
	}
	l := p.local(at)
	for order := n; ; order *= 2 {
		work.Within(float64(order), a.Meter().Limits().Terms, "terms", "the order of the first term of the Wronskian")
		entries := make([][]expand.Entry, n)
		for j, f := range l.solutions(number.Int(order)) {
			for i := range n {
				entries[j] = append(entries[j], expand.Entry{Series: l.entry(f, i)})
			}
		}
		if det := expand.Det(a, entries); !det.IsZero() {
			lead, _ := det.Leading(a)
			return lead.Coeff
		}
	}
}

// Probe returns an ordinary point that the solution reaches, with the path to it.
func (s *Solution) Probe() (scalar.Scalar, []expand.Point) {
	a, from := s.Alg, s.origin()
	x := a.Add(from.Value, a.Mul(scalar.Frac(5*from.Sign(), 7), s.powerOfTwo(min(s.isolation(from), 1))))
	if from.Infinite {
		x = a.Mul(scalar.Frac(9*from.Sign(), 7), s.powerOfTwo(-s.isolation(from)))
	}
	return x, s.pathTo(finite(x))
}
