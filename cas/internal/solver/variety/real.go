package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
)

// Reals restricts a space to the points at which some parameters are real and some conditions hold. A variety then
// stands for its own such points, and a cut keeps only their closure: a^2 + b^2 = 0 gives the origin.
//
// The real points are dense in a variety exactly if one of them is smooth (Artin and Lang). Otherwise they lie in
// its singular set, which has a lower dimension.
type Reals struct {
	Names []string
	// Conditions leave an open set. One that gives an order has only real parameters, and is real.
	Conditions []inequality.Condition
	// Conj conjugates the constants in a polynomial, up to a constant factor. It is nil if they are all real.
	Conj func(*poly.Poly) *poly.Poly
	// Enclose returns the value of a polynomial that has no parameter.
	Enclose func(constant *poly.Poly, bits int) ball.Complex
	// NeverVanishes, if it is not nil, reports whether a polynomial is known not to, for some other reason.
	NeverVanishes func(*poly.Poly) bool
}

// exactUpTo is the number of real parameters up to which the search for a real point never gives up.
const exactUpTo = 3

// Restrict must be called before any cut.
func (s *Space) Restrict(r Reals) { s.reals = &r }

// IsRestricted reports whether some complex points do not count.
func (s *Space) IsRestricted() bool { return s.reals != nil }

// IsReal reports whether the space has only real values of a parameter.
func (s *Space) IsReal(name string) bool {
	return s.reals != nil && slices.Contains(s.reals.Names, name)
}

// Conditions returns those that the space is restricted to.
func (s *Space) Conditions() []inequality.Condition {
	if s.reals == nil {
		return nil
	}
	return s.reals.Conditions
}

// InDoubt reports whether a set may have none of the points that its space is restricted to.
func (set Set) InDoubt() bool {
	return len(set) > 0 && !slices.ContainsFunc(set, func(v *Variety) bool { return !v.inDoubt })
}

// attained returns the closure of the points of a set that its space is restricted to.
func (set Set) attained() Set {
	if len(set) == 0 || set[0].space.reals == nil {
		return set
	}
	var parts []Set
	for _, v := range set {
		if v.realPart == nil {
			v.realPart = append(Set{}, v.findRealPart()...)
		}
		parts = append(parts, v.realPart)
	}
	return Union(parts...)
}

func (v *Variety) findRealPart() Set {
	r := v.space.reals
	strict, boundary, ok := v.inequalities()
	if !ok {
		return nil
	}
	if r.NeverVanishes != nil && slices.ContainsFunc(Include(v.known, v.chain...), r.NeverVanishes) {
		return nil
	}
	if shadow := v.shadow(); shadow != v {
		return v.over(shadow)
	}
	if p := v.asymmetry(); p != nil {
		return Set{v}.Cut(p)
	}
	if p := v.slopeAtExtremum(); p != nil {
		return Set{v}.Cut(p)
	}
	found, sure := v.hasSmoothRealPoint(strict)
	if found || !sure {
		v.inDoubt = !found
		return Set{v}
	}
	return Union(v.singular(), Set{v}.Cut(boundary...))
}

// inequalities returns the conditions that are not settled throughout v, each made strict, and the polynomials of
// those that were not. It reports false if one fails throughout.
func (v *Variety) inequalities() (strict []inequality.Condition, boundary []*poly.Poly, ok bool) {
	for _, c := range v.space.reals.Conditions {
		weak := c.Signs&inequality.Zero != 0
		if v.Kills(c.P) && !weak {
			return nil, nil, false
		}
		if v.Kills(c.P) || c.Signs == inequality.Nonzero {
			continue
		}
		strict = append(strict, inequality.Condition{P: c.P, Signs: c.Signs &^ inequality.Zero})
		if weak {
			boundary = append(boundary, c.P)
		}
	}
	return strict, boundary, true
}

// shadow returns the variety on which the real parameters are bound as on v, and the others are free.
func (v *Variety) shadow() *Variety {
	s := v.space
	others := slices.DeleteFunc(slices.Clone(s.parameters), s.IsReal)
	mixed := func(p *poly.Poly) bool { return holdsAny(p, others) }
	switch {
	case !slices.ContainsFunc(v.chain, mixed):
		return v
	case len(v.chain) == 1 || len(s.reals.Names) == 0:
		return s.whole
	}
	order := append(groebner.Order{others, s.reals.Names}, s.constantsOrder()...)
	shadow := s.whole
	for _, p := range slices.DeleteFunc(groebner.Basis(s.meter, order, slices.Concat(s.relations, v.Equations())), mixed) {
		shadow = componentAround(shadow.cut(p), v)
	}
	return shadow
}

// componentAround returns the first of some varieties that holds v.
func componentAround(parts Set, v *Variety) *Variety {
	return parts[slices.IndexFunc(parts, func(u *Variety) bool { return u.Contains(v) })]
}

// over returns the part of v that lies over the real points of its shadow.
func (v *Variety) over(shadow *Variety) Set {
	if shadow == v.space.whole {
		return Set{v}
	}
	var parts []Set
	for _, u := range (Set{shadow}).attained() {
		if u == shadow {
			v.inDoubt = u.inDoubt
			return Set{v}
		}
		// The first equation that does not vanish on v lowers the dimension.
		parts = append(parts, Set{v}.Where(slices.DeleteFunc(slices.Clone(u.Equations()), v.Kills), nil))
	}
	return Union(parts...)
}

// asymmetry returns a polynomial that vanishes at the real points of v but not on all of it, unless v is its own
// complex conjugate.
func (v *Variety) asymmetry() *poly.Poly {
	conj := v.space.reals.Conj
	if conj == nil {
		return nil
	}
	for _, link := range v.chain {
		if image := conj(link); !v.Kills(image) {
			return image
		}
	}
	for _, initial := range v.initials {
		if v.Kills(conj(initial)) {
			return initial
		}
	}
	return nil
}

// slopeAtExtremum returns a polynomial that vanishes at the real points of v but not on all of it, if there is a
// plain one: the real zeros of a sum of squares are minima, and so zeros of its derivatives.
func (v *Variety) slopeAtExtremum() *poly.Poly {
	s := v.space
	for _, p := range Include(v.known, v.chain...) {
		if slices.ContainsFunc(p.Vars(), func(name string) bool { return !s.IsReal(name) }) ||
			!inequality.IsEvidentlySemidefinite(s.meter, p) {
			continue
		}
		for _, name := range p.Vars() {
			if slope := p.Diff(name); !v.Kills(slope) {
				return slope
			}
		}
	}
	return nil
}

// separants returns the derivative of each link of the chain by its own parameter. Where none of them vanishes,
// and no initial, the free parameters are coordinates on v.
func (v *Variety) separants() (separants []*poly.Poly) {
	for i, link := range v.chain {
		if link.Degree(v.bound[i]) > 1 {
			separants = append(separants, link.Diff(v.bound[i]))
		}
	}
	return separants
}

// singular returns a smaller set that has all the singular points of v.
func (v *Variety) singular() Set {
	if v.Dimension() == 0 {
		return nil
	}
	if len(v.chain) != 1 {
		return Set{v}.Cut(slices.Concat(v.initials, v.separants())...)
	}
	var gradient []*poly.Poly
	for _, name := range v.space.parameters {
		if slope := v.chain[0].Diff(name); !slope.IsZero() {
			gradient = Include(gradient, slope)
		}
	}
	var parts []Set
	for _, f := range v.space.Factors(gradient[0]) {
		parts = append(parts, v.Enclose(f, gradient[1:]))
	}
	return Union(parts...)
}
