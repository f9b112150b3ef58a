package stokes

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Flags.
//
// The anticlockwise edge of the half plane of a gap is a ray on which the exponentials have a strict order. The flag
// of that gap is any basis of true solutions that is asymptotic to the formal one on that ray. Two such bases differ by
// adding recessive solutions to dominant ones. The other edge is that of the gap half a turn back, and has the opposite
// order. So only one basis is a flag on both edges, and that is the sums.

// carried has what was brought to the base at one precision. The states lack the common factor.
type carried struct {
	*Point
	bits int          // that were asked for
	c    ball.Context // with those that the base costs
	// anchor is a gap whose flag comes from the series. So do those whole half turns from it.
	anchor       *int
	flags, bases map[int]*ball.Matrix
}

// at returns the store for a precision.
func (p *Point) at(c ball.Context) *carried {
	if p.carried == nil || p.carried.bits < c.Bits() {
		cost := 16 + 6*float64(p.n) + 1.5*p.Pattern.spread(p.size(p.base)/float64(p.stride))
		work.Within(cost, p.meter.Limits().Bits, "bits",
			"the ratio of the solutions beyond the other singular points, in bits,")
		p.carried = &carried{Point: p, bits: c.Bits(), c: p.context(c.Bits() + int(cost)),
			flags: map[int]*ball.Matrix{}, bases: map[int]*ball.Matrix{}}
	}
	return p.carried
}

// sums returns those of a gap at the base.
func (s *carried) sums(gap int) *ball.Matrix {
	if s.bases[gap] != nil {
		return s.bases[gap]
	}
	if s.anchor == nil {
		s.anchor = &gap
	}
	c, sums := s.c, s.flag(gap)
	if half := s.Pattern.half(); half > 0 {
		// Add to each solution the recessive ones that cancel its part of them in the other flag, where they dominate.
		other, change := inverse(c, s.flag(gap-half)).MulEntries(c, sums), ball.Identity(s.n)
		for j, set := range s.Pattern.recessive(gap) {
			if set != nil {
				parts := inverse(c, other.Select(set, set)).MulEntries(c, other.Select(set, []int{j}))
				change.Place(set, []int{j}, parts.Map(ball.Complex.Neg))
			}
		}
		sums = sums.MulEntries(c, change)
	}
	s.bases[gap] = sums
	return sums
}

// flag returns that of a gap at the base.
func (s *carried) flag(gap int) *ball.Matrix {
	// The sums of a gap are a flag on every ray between the edges of their half plane.
	if half := s.Pattern.half(); half > 0 && (gap-*s.anchor)%half != 0 {
		return s.sums(gap + ((*s.anchor-gap)%half+half)%half)
	}
	if s.flags[gap] == nil {
		s.flags[gap] = s.bring(gap)
	}
	return s.flags[gap]
}

// bring sums the series far out on the edge of a gap's half plane, and carries the flag in to the base.
func (s *carried) bring(gap int) *ball.Matrix {
	site, h := s.station(gap)
	start, e := split(s.formal.c, h)
	corners, recessive := s.route(site), s.Pattern.recessive(gap)
	slices.Reverse(corners)

	// On the way in the columns all turn towards the most recessive solution, and what sets them apart is in their
	// last bits. So the exact matrix is carried with more bits, and its error is dealt with afterwards.
	factors := s.exponentials(s.c, site, true)
	sizes := seq.Map(matrix.Span(0, s.n), func(j int) int { return factors.At(j, j).Exponent() })
	for {
		extra := 32 + s.lost + slices.Max(sizes) - slices.Min(sizes)
		c := s.context(s.c.Bits() + extra)
		arrived := s.carry(c, corners).MulEntries(c, start)
		change := separating(c, arrived, recessive)
		arrived = arrived.MulEntries(c, change)
		if lacking := s.c.Bits() - accuracy(arrived); lacking > 0 {
			s.lost += lacking + extra/8
			continue
		}
		// A flag is arrived*(1 + e), with e as changed here. For ‖e‖ ≤ ε ≤ 1/2, recessive columns can be added
		// so that no column of e has a part in their rows, and its other entries stay below ε. Those belong to
		// solutions that have shrunk on the way in.
		size := norm(s.c, inverse(c, change).MulEntries(s.c, e.MulEntries(s.c, change)))
		if !below(s.c, size, exact(0.5)) {
			size = ball.Unbounded()
		}
		factor := ball.NewMatrix(s.n, s.n, func(i, j int) ball.Complex {
			if slices.Contains(recessive[j], i) {
				return ball.Complex{}
			}
			return ball.Disc(size)
		})
		return arrived.MulEntries(s.c, factor.AddScalar(s.c, ball.Int(1))).MulEntries(s.c, factors)
	}
}

// station returns a site on the edge of a gap's half plane, and there the sum of H in some direction whose half plane
// holds that ray inside it.
func (s *carried) station(gap int) (Site, *ball.Matrix) {
	var ray float64
	if s.Pattern.half() > 0 {
		// Any direction in the gap has the same flag. Near its end, two exponentials are nearly equal on the edge.
		ray = (7*s.Pattern.Angle(gap-1)+s.Pattern.Angle(gap))/8 + math.Pi/2
	}
	for site := s.farOut(s.c, ray); ; site = s.vertex(s.size(site)+max(0.25/s.turns(), 1.0/64), site.Angle) {
		work.Within(s.Pattern.spread(s.size(site)/float64(s.stride)), s.meter.Limits().Bits, "bits",
			"the ratio of the solutions where their series are accurate, in bits,")
		if h, _, ok := s.asymptotic(s.c, site); ok {
			return site, h
		}
	}
}

// separating returns an exact change of basis that takes out of each column the span of those that are recessive to it.
// It is Gram and Schmidt's process on the midpoints.
func separating(c ball.Context, a *ball.Matrix, recessive [][]int) *ball.Matrix {
	n, order := a.Rows, ascending(recessive)
	if !a.IsFinite() {
		return ball.Identity(n)
	}
	// A vector is a combination of the columns, followed by its coefficients.
	vectors := make([][]ball.Complex, n)
	dot := func(u, v []ball.Complex) (sum ball.Complex) {
		for i := range n {
			sum = c.AddProduct(sum, u[i].Conj(), v[i]).Midpoint()
		}
		return sum
	}
	project := func(v []ball.Complex, along []int) {
		for _, i := range along {
			u := vectors[i]
			if part := c.Div(dot(u, v), dot(u, u)); part.IsFinite() {
				for l := range v {
					v[l] = c.AddProduct(v[l], part.Neg(), u[l]).Midpoint()
				}
			}
		}
	}
	change := ball.ZeroMatrix(n, n)
	for place, j := range order {
		v := append(a.Select(nil, []int{j}).Map(ball.Complex.Midpoint).Data, ball.Identity(n).Row(j)...)
		project(v, order[:len(recessive[j])])
		change.Place(matrix.Span(0, n), []int{j}, &ball.Matrix{Rows: n, Cols: 1, Data: v[n:]})
		project(v, order[len(recessive[j]):place])
		vectors[j] = v
	}
	return change
}

// crossing returns the Stokes matrix from a gap to one beside it. It is the identity but for the pairs of the direction
// between them.
func (s *carried) crossing(from, to int) *ball.Matrix {
	before := s.sums(from)
	found, m := inverse(s.c, s.sums(to)).MulEntries(s.c, before), ball.Identity(s.n)
	for _, pair := range s.Pattern.Pairs(min(from, to)) {
		m.Set(pair.I, pair.J, found.At(pair.I, pair.J))
	}
	for i, z := range m.Data {
		if !z.Overlaps(found.Data[i]) {
			work.FailAs(work.ErrUndecided, "the Borel sums on the two sides of a singular direction do not fit "+
				"together. This is a fault in the program")
		}
	}
	return m
}
