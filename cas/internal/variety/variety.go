package variety

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/poly"
	"github.com/laurent/laurent/cas/internal/poly/factor"
	"github.com/laurent/laurent/cas/internal/poly/groebner"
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
	same := slices.IndexFunc(s.varieties, func(u *Variety) bool {
		return u.Dimension() == v.Dimension() && v.KillsAll(u.known) && v.KillsAll(u.chain) && !v.KillsAny(u.initials)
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
func (v *Variety) Kills(p *poly.Poly) bool { return v.Field().IsZero(v.value(p)) }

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
	return u.KillsAll(v.known) && u.KillsAll(v.chain) && (!u.KillsAny(v.initials) || u.KillsAll(v.Equations()))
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

// At restricts an element of the field of the space to v, where none of its Poles may vanish.
func (v *Variety) At(e field.Elem) field.Elem {
	if v == v.space.whole {
		return e
	}
	return v.quotient(v.space.Fraction(e))
}

func (s *Space) unflatten(f field.Fraction) field.Elem { return s.whole.quotient(f.Num(), f.Den()) }

func (v *Variety) quotient(num *poly.Poly, den []factor.Power) field.Elem {
	k, e := v.Field(), v.generic.eval(num)
	for _, d := range den {
		key := d.Base.Key()
		if v.inverses[key] == nil {
			v.inverses[key] = k.Inv(v.value(d.Base))
		}
		e = k.Mul(e, field.Pow(k, v.inverses[key], d.Exp))
	}
	return e
}

// Lift returns an element of the field of the space that restricts to e.
func (v *Variety) Lift(e field.Elem) field.Elem {
	if v == v.space.whole {
		return e
	}
	return v.space.unflatten(v.generic.flatten(v.space.fractions, e))
}

// liftEffort bounds the search for a better lift, to some milliseconds.
const liftEffort = 100_000

// BestLift is Lift with the simplest denominator that it finds. Where a*d = b*c, the field has
// b*c/a for d, which has poles that d has not. The relations den*t - num on the graph of the
// function show all its denominators.
func (v *Variety) BestLift(e field.Elem) field.Elem {
	const t = "\x02"
	s, best := v.space, v.Lift(e)
	if len(v.initials) == 0 && len(field.Tower(v.Field())) == len(s.algebraic) || s.isPolynomial(best) {
		return best
	}
	num, powers := s.Fraction(best)
	den, poles := s.fractions.Expand(powers), s.Poles(best)
	graph := slices.Concat(s.relations, v.Equations(), []*poly.Poly{poly.FromCoeffs(t, []*poly.Poly{poly.Neg(num), den})})
	for _, pole := range poles {
		if graph, _ = groebner.Saturate(s.meter, append(groebner.Order{{t}}, s.byDegree()...), graph, pole, liftEffort); graph == nil {
			return best
		}
	}
	for _, p := range graph {
		if d := p.Coeff(t, 1); p.Degree(t) == 1 && d.TotalDegree() < den.TotalDegree() && !v.Kills(d) && len(s.Factors(d)) <= len(poles) {
			den, best = d, field.Div(s.constants.k, s.Elem(poly.Neg(p.Coeff(t, 0))), s.Elem(d))
		}
	}
	return best
}
