package variety

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
)

// A Variety is an algebraic set that is irreducible over the constants of its space.
type Variety struct {
	space   *Space
	generic *point
	// chain has a polynomial for each of the bound parameters, from the bottom up. Where none of the
	// initials, the factors of their leading coefficients, vanishes, its zeros are the variety.
	bound           []string
	chain, initials []*poly.Poly
	// known are irreducible polynomials that were seen to vanish here.
	known []*poly.Poly
	// definition, if the variety was the only component of a cut, has no other common zeros.
	definition []*poly.Poly

	equations []*poly.Poly
	values    map[string]field.Elem
	inverses  map[string]field.Elem
	cuts      map[string]Set
	residue   func() *residue

	// realPart is the closure of the points that the space is restricted to, once that is known. If inDoubt is
	// set it is the whole variety, which may be too much.
	realPart Set
	inDoubt  bool
}

// intern returns the variety of a generic point, at which the known polynomials vanish.
func (s *Space) intern(generic *point, known []*poly.Poly) *Variety {
	v := &Variety{space: s, generic: generic, values: map[string]field.Elem{}, inverses: map[string]field.Elem{}, cuts: map[string]Set{}}
	for p := generic; s.isParameter(p.name); p = p.below {
		f := s.unflatten(p.definition(s.fractions))
		_, link := s.Numerator(f).Primitive()
		v.bound, v.chain = slices.Insert(v.bound, 0, p.name), slices.Insert(v.chain, 0, link)
		v.initials = Include(v.initials, s.Poles(f)...)
	}
	v.residue = field.Lazy(v.findResidue)
	same := slices.IndexFunc(s.varieties, func(u *Variety) bool {
		return u.Dimension() == v.Dimension() && !v.plainlyOutside(u) && v.KillsAll(u.chain) && !v.KillsAny(u.initials)
	})
	if same >= 0 {
		v = s.varieties[same]
	} else {
		s.varieties = append(s.varieties, v)
	}
	v.known = Include(v.known, known...)
	return v
}

// Field returns the field of the rational functions on v.
func (v *Variety) Field() field.Field { return v.generic.k }

// Dimension returns the number of parameters that are free on v.
func (v *Variety) Dimension() int { return len(v.space.parameters) - len(v.bound) }

// Degree returns that of the field of v over the constants and the free parameters.
func (v *Variety) Degree() int {
	return field.RelativeDegree(field.Ground(v.Field()), v.Field()) / field.RelativeDegree(field.Ground(v.space.constants.k), v.space.constants.k)
}

// IsFree reports whether a parameter is one of those that the field of v leaves free.
func (v *Variety) IsFree(name string) bool { return !slices.Contains(v.bound, name) }

func (v *Variety) value(p *poly.Poly) field.Elem {
	key := p.Key()
	e, ok := v.values[key]
	if !ok {
		e = v.generic.eval(p)
		v.values[key] = e
	}
	return e
}

// Kills reports whether p vanishes on all of v.
func (v *Variety) Kills(p *poly.Poly) bool {
	if len(v.chain)+len(v.space.relations) == 0 {
		return p.IsZero()
	}
	return !v.residue().refutes(p) && (v.isKnown(p) || v.Field().IsZero(v.value(p)))
}

func (v *Variety) isKnown(p *poly.Poly) bool {
	same := func(q *poly.Poly) bool { return poly.Equal(p, q) }
	return slices.ContainsFunc(v.known, same) || slices.ContainsFunc(v.chain, same) ||
		slices.ContainsFunc(v.equations, same)
}

// plainlyOutside reports whether a quick test shows that v does not lie in u.
func (v *Variety) plainlyOutside(u *Variety) bool {
	return slices.ContainsFunc(u.known, v.residue().refutes) || slices.ContainsFunc(u.chain, v.residue().refutes)
}

// provedNonzero reports whether e is not zero, and fails if the constants may hide a relation. That
// takes a norm, which only transcendental constants need.
func (v *Variety) provedNonzero(e field.Elem) bool {
	if len(v.space.transcendental) > 0 {
		return field.Nonzero(v.Field(), e)
	}
	return !v.Field().IsZero(e)
}

// KillsAny reports whether one of ps vanishes on all of v.
func (v *Variety) KillsAny(ps []*poly.Poly) bool { return slices.ContainsFunc(ps, v.Kills) }

// KillsAll reports whether each of ps vanishes on all of v.
func (v *Variety) KillsAll(ps []*poly.Poly) bool {
	return !slices.ContainsFunc(ps, func(p *poly.Poly) bool { return !v.Kills(p) })
}

// Contains reports whether u lies in v.
func (v *Variety) Contains(u *Variety) bool {
	if u.Dimension() >= v.Dimension() {
		return u == v
	}
	switch {
	case u.plainlyOutside(v):
		return false
	case !u.KillsAny(v.initials):
		return u.KillsAll(v.chain)
	case v.defining() != nil:
		return u.KillsAll(v.defining())
	}
	return u.KillsAll(v.known) && u.KillsAll(v.chain) && u.KillsAll(v.Equations())
}

// chainSuffices reports whether the chain has no common zeros outside v.
func (v *Variety) chainSuffices() bool {
	return len(v.initials) == 0 || len(v.chain) == 1
}

// defining returns polynomials whose common zeros are exactly v if they are at hand, or else nil.
func (v *Variety) defining() []*poly.Poly {
	switch {
	case v.chainSuffices():
		return append([]*poly.Poly{}, v.chain...)
	case v.equations != nil:
		return v.equations
	}
	return v.definition
}

// Equations returns polynomials whose common zeros are exactly v.
func (v *Variety) Equations() []*poly.Poly {
	s := v.space
	if v.chainSuffices() {
		return v.chain
	}
	if v.equations == nil {
		basis, effort := slices.Concat(s.relations, v.known, v.chain), math.MaxInt
		if v.definition != nil {
			effort = liftEffort // saturation would only make the equations simpler
		}
		for _, initial := range v.initials {
			var ok bool
			if basis, ok = groebner.Saturate(s.meter, s.byDegree(), basis, initial, effort); !ok {
				basis = slices.Clone(v.definition)
				break
			}
		}
		v.equations = slices.DeleteFunc(basis, func(p *poly.Poly) bool { return !s.varies(p) })
	}
	return v.equations
}

// Vanishing returns a choice of polynomials that vanish on v, the simplest first. The Equations are
// among them.
func (v *Variety) Vanishing() []*poly.Poly { return Include(v.known, v.Equations()...) }

// byDegree is the cheapest order for Gröbner bases that keeps the constants apart.
func (s *Space) byDegree() groebner.Order {
	parameters := slices.Clone(s.parameters)
	slices.Reverse(parameters)
	return append(groebner.Order{parameters}, s.constantsOrder()...)
}

func (s *Space) constantsOrder() (order groebner.Order) {
	for _, name := range slices.Backward(s.algebraic) {
		order = append(order, []string{name})
	}
	return append(order, s.transcendental)
}
