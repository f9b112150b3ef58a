package variety

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/work"
)

const (
	// guesses is the number of points that are tried before the space is cut into cells.
	guesses = 24
	// mostBits is the precision at which a number that should not be zero is given up.
	mostBits = 1 << 15
	// mostLinkTerms bounds the chains whose norms are taken with more than exactUpTo real parameters.
	mostLinkTerms = 60
)

// hasSmoothRealPoint reports whether v, which is its own conjugate, has a real point that meets strict conditions,
// and at which its free parameters are coordinates. It is sure unless it gave up.
//
// Over a connected set of the free parameters on which no initial, separant or condition vanishes anywhere on v, the
// real points keep their number and their signs. So one point of each such cell decides.
func (v *Variety) hasSmoothRealPoint(strict []inequality.Condition) (found, sure bool) {
	s := v.space
	critical := slices.Concat(v.initials, v.separants())
	for _, c := range strict {
		critical = append(critical, c.P)
	}
	cells := inequality.Cells{Exhaustive: len(s.reals.Names) <= exactUpTo, Constant: s.constant}
	for _, name := range s.reals.Names {
		holds := func(p *poly.Poly) bool { return p.Degree(name) > 0 }
		if v.IsFree(name) && slices.ContainsFunc(slices.Concat(v.chain, critical), holds) {
			cells.Vars = append(cells.Vars, name)
		}
	}
	cells.Accept = func(at inequality.Point) bool { return v.fibre(at, mostBits).meets(strict) }
	if len(cells.Vars) == 0 {
		return cells.Accept(nil), true
	}
	if v.guess(cells.Vars, critical, strict) {
		return true, true
	}
	long := func(p *poly.Poly) bool { return p.Len() > mostLinkTerms }
	if !cells.Exhaustive && slices.ContainsFunc(v.chain, long) {
		return false, false
	}
	for _, p := range critical {
		cells.Walls = Include(cells.Walls, s.rationalFactors(v.norm(v.reduce(p)))...)
	}
	for _, name := range s.transcendental {
		if slices.ContainsFunc(cells.Walls, func(p *poly.Poly) bool { return p.Degree(name) > 0 }) &&
			!s.constant(name, 64).IsReal() {
			return false, false
		}
	}
	point, sure := cells.Find(s.meter)
	return point != nil, sure
}

// guess reports whether a smooth real point is found over one of a few random values of the free parameters.
func (v *Variety) guess(free []string, critical []*poly.Poly, strict []inequality.Condition) (found bool) {
	const bits = 512
	smooth := slices.Clone(strict)
	for _, p := range critical {
		smooth = append(smooth, inequality.Condition{P: p, Signs: inequality.Nonzero})
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for try := 0; try < guesses && !found; try++ {
		at := inequality.Point{}
		for _, name := range free {
			at[name] = number.Frac(2*rng.IntN(1<<14)+1-1<<14, 1<<(8+3*rng.IntN(4)))
		}
		work.Try(work.ErrUndecided, func() { found = v.fibre(at, bits).meets(smooth) })
	}
	return found
}

func (s *Space) constant(name string, bits int) ball.Complex {
	return s.reals.Enclose(poly.Var(name), bits)
}

// Float returns the real part of a polynomial that has no parameter, in a restricted space.
func (s *Space) Float(p *poly.Poly) float64 { return s.reals.Enclose(p, 64).Re.Float64() }

// RealPoints takes a variety with nothing free, of a space in which all is real, and returns its points there.
func (v *Variety) RealPoints() (points []map[string]float64) {
	strict, _, _ := v.inequalities()
	for _, p := range v.fibre(nil, mostBits) {
		if (realPoints{p}).meets(strict) {
			values := map[string]float64{}
			for name, value := range p.values {
				values[name] = value(64).Re.Float64()
			}
			points = append(points, values)
		}
	}
	return points
}

// A realPoint has enclosures of the parameters, to any precision.
type realPoint struct {
	space    *Space
	values   map[string]func(bits int) ball.Complex
	mostBits int
}

// realPoints are the points of a variety over one value of its free parameters.
type realPoints []realPoint

// fibre returns the real points of v with the given free parameters. It fails as undecided if an initial or a
// separant vanishes over them.
func (v *Variety) fibre(at inequality.Point, mostBits int) realPoints {
	s := v.space
	start := realPoint{s, map[string]func(int) ball.Complex{}, mostBits}
	for name, x := range at {
		start.values[name] = func(bits int) ball.Complex { return ball.New(s.meter, bits).Rat(x) }
	}
	points := realPoints{start}
	for i, name := range v.bound {
		var next realPoints
		for _, p := range points {
			next = append(next, p.extend(name, v.chain[i].Coeffs(name))...)
		}
		points = next
	}
	return points
}

// extend gives one more parameter each real root of a polynomial, which is a multiple of a real one.
func (p realPoint) extend(name string, coeffs []*poly.Poly) (points realPoints) {
	m := p.space.meter
	for _, root := range ball.Isolate(m, func(bits int) []ball.Complex {
		p.allow(bits / 4)
		c, lead := ball.New(m, bits), p.enclose(coeffs[len(coeffs)-1], bits)
		monic := make([]ball.Complex, len(coeffs))
		for i, coeff := range coeffs {
			monic[i].Re = c.Div(p.enclose(coeff, bits), lead).Re
		}
		return monic
	}) {
		if root.Box.IsReal() {
			q, known := realPoint{p.space, maps.Clone(p.values), p.mostBits}, map[int]ball.Complex{}
			q.values[name] = func(bits int) ball.Complex {
				if _, done := known[bits]; !done {
					known[bits] = root.Refine(bits)
				}
				return known[bits]
			}
			points = append(points, q)
		}
	}
	return points
}

func (p realPoint) allow(bits int) {
	if bits > p.mostBits {
		work.FailAs(work.ErrUndecided, "cannot decide with %d bits whether a case has a real point", bits)
	}
}

func (p realPoint) enclose(f *poly.Poly, bits int) ball.Complex {
	return f.Enclose(p.space.meter, ball.New(p.space.meter, bits), func(name string) ball.Complex {
		if value, ok := p.values[name]; ok {
			return value(bits)
		}
		return p.space.constant(name, bits)
	})
}

// meets takes a condition whose polynomial should not vanish at the point.
func (p realPoint) meets(c inequality.Condition) bool {
	for bits := 64; ; bits *= 2 {
		p.allow(bits)
		if z := p.enclose(c.P, bits); c.Signs == inequality.Nonzero && !z.HasZero() {
			return true
		} else if sign := z.Re.Sign(); sign != 0 {
			return inequality.Of(sign)&c.Signs != 0
		}
	}
}

// meets reports whether one of the points meets all the conditions.
func (points realPoints) meets(conditions []inequality.Condition) bool {
	return slices.ContainsFunc(points, func(p realPoint) bool {
		return !slices.ContainsFunc(conditions, func(c inequality.Condition) bool { return !p.meets(c) })
	})
}
