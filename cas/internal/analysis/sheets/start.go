package sheets

import (
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Germ is the start of an eigenvalue's series: the sum of Coeffs[i]*u^Powers[i], and a remainder.
type Germ struct {
	Powers    []number.Rat
	Coeffs    []ball.Complex
	Remainder number.Rat
}

// MayBegin reports whether the bounds allow g to be the start of a longer germ.
func (g Germ) MayBegin(longer Germ) bool {
	coeff := func(g Germ, power number.Rat) (z ball.Complex) {
		if i := slices.IndexFunc(g.Powers, power.Equal); i >= 0 {
			z = g.Coeffs[i]
		}
		return z
	}
	return !slices.ContainsFunc(slices.Concat(g.Powers, longer.Powers), func(power number.Rat) bool {
		return power.Cmp(g.Remainder) < 0 && !coeff(g, power).Overlaps(coeff(longer, power))
	})
}

// Germs gives one for each level that is asked about. As the attempts go on, they must come to have the terms that
// tell a level from every other, and about so many bits. Powers from the limit on are not read.
type Germs func(attempt, bits int, limit number.Rat) []Germ

// A start is a root of a surface, over a point so near to the centre that no other singularity is in between.
type start struct {
	*surface
	u, t  ball.Complex
	fibre []ball.Root
	index int
}

func (st start) root() *ball.Root { return &st.fibre[st.index] }

func (st start) sheet(index int) ball.Sheet { return st.curve.SheetOf(st.t, st.fibre[index]) }

// starts finds the root that each germ stands for.
//
// If all the sheets are analytic and at most M on the circle |u| = σ and within it, but for the centre, then the
// coefficient of u^p is at most M/σ^p (Cauchy). That bounds the remainder of a germ, and for small u leaves one root.
// Sheets that are close near the centre are slow to follow, so each germ takes the largest u that will do.
func (v *Cover) starts(germs Germs) (found []start) {
	const attempts = 7
	radius, height := v.cauchyBound()
	for attempt := range attempts {
		deepest, limit := 6<<attempt, 3<<attempt
		c := ball.New(v.a.Meter(), 128+deepest*min(limit, 24)+max(0, height)-min(0, radius))
		wanted := germs(attempt, c.Bits(), number.Int(limit))
		found = append(found, make([]start, len(wanted)-len(found))...)
		for depth := 3; depth <= deepest; depth *= 2 {
			all := v.rootsAt(c, radius-depth)
			for i, g := range wanted {
				if found[i].surface != nil {
					continue
				}
				matches := slices.DeleteFunc(slices.Clone(all), func(st start) bool {
					z := g.enclose(c, st.u, number.Int(limit), height+bits.Len(uint(2*len(all))), depth-1)
					return !z.Overlaps(st.root().Box) || !z.Overlaps(st.root().Refine(c.Bits()))
				})
				if len(matches) == 1 {
					found[i] = matches[0]
				}
			}
			if !slices.ContainsFunc(found, func(st start) bool { return st.surface == nil }) {
				return found
			}
		}
	}
	work.FailAs(work.ErrUndecided, "cannot decide which sheet a level lies on: it agrees with another in too many "+
		"terms or digits. Raise the order, or the digits")
	return nil
}

// rootsAt returns those of every surface, over a u close to 2^e.
func (v *Cover) rootsAt(c ball.Context, e int) (all []start) {
	t := v.toCurve(c, ball.Int(1).Scaled(e), e-8)
	for _, s := range v.surfaces {
		fibre := s.fibre(t)
		for i := range fibre {
			all = append(all, start{s, v.fromCurve(c, t, 0), t, fibre, i})
		}
	}
	return all
}

// cauchyBound returns the binary logarithms of σ and M.
func (v *Cover) cauchyBound() (radius, height int) {
	radius = -v.scale() - 1
	for _, s := range v.surfaces {
		for s.bits == 0 || slices.ContainsFunc(s.points, func(p *point) bool { return p.size.Accuracy() < 8 }) {
			s.locate()
		}
		if len(s.points) > 0 {
			radius = min(radius, s.points[0].size.Log2()-2)
		}
	}
	for ; ; radius-- {
		all := true
		for i, s := range v.surfaces {
			e, ok := s.rootBound(radius)
			if all = all && ok; i == 0 || e > height {
				height = e
			}
		}
		if all {
			return radius, height
		}
	}
}

// enclose holds the eigenvalue at a u of at most σ/2^depth. Its powers are in steps of at least 1/n for n sheets, so
// the remainder is at most 2n times the bound on its first term, and 2^height must allow for that.
func (g Germ) enclose(c ball.Context, u ball.Complex, limit number.Rat, height, depth int) (sum ball.Complex) {
	if g.Remainder.Cmp(limit) < 0 {
		limit = g.Remainder
	}
	for i, power := range g.Powers {
		if power.Cmp(limit) < 0 {
			sum = c.AddProduct(sum, g.Coeffs[i], c.PowRat(u, power))
		}
	}
	decay, _ := limit.Mul(number.Int(depth)).Floor().Int()
	return c.Add(sum, ball.Disc(ball.Int(1).Scaled(height-decay)))
}

// cycle returns the places in the fibre of the sheets that a turn round the centre takes this one through.
func (st start) cycle() []int {
	members := []int{st.index}
	if st.degree() == 1 || !slices.ContainsFunc(st.places, func(p place) bool { return p.Factor == nil }) {
		return members
	}
	for {
		value := turned(st.context(), st.sheet(members[len(members)-1]), ball.Complex{}).Value()
		next := -1
		for i := range st.fibre {
			if st.fibre[i].Box.Overlaps(value) && st.sheet(i).Value().Overlaps(value) {
				next = i
			}
		}
		if next == st.index {
			return members
		}
		members = append(members, next)
	}
}
