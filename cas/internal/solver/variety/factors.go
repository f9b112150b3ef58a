package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// Fraction returns an element of the field of the space as a quotient of its polynomials, in lowest
// terms over the constants. The field itself holds 1/(a - I) as (a + I)/(a^2 + 1), which would have
// a pole at -I.
func (s *Space) Fraction(e field.Elem) (num *poly.Poly, den []factor.Power) {
	k, f := s.constants.k, s.flatten(e)
	if !slices.ContainsFunc(f.Den(), func(d factor.Power) bool { return len(s.Factors(d.Base)) > 1 }) {
		return f.Num(), f.Den()
	}
	for _, d := range f.Den() {
		for _, g := range s.Factors(d.Base) {
			exp, inverse := d.Exp, k.Inv(s.Elem(g))
			for rest := k.Mul(s.Elem(f.Num()), inverse); exp > 0 && s.isPolynomial(rest); rest = k.Mul(rest, inverse) {
				exp--
			}
			if exp > 0 {
				e, den = k.Mul(e, field.Pow(k, s.Elem(g), exp)), append(den, factor.Power{Base: g, Exp: exp})
			}
		}
	}
	f = s.flatten(e)
	return f.Num(), append(den, f.Den()...)
}

func (s *Space) flatten(e field.Elem) field.Fraction { return s.constants.flatten(s.fractions, e) }

func (s *Space) isPolynomial(e field.Elem) bool {
	return !slices.ContainsFunc(s.flatten(e).Den(), func(d factor.Power) bool { return s.varies(d.Base) })
}

// Numerator returns the numerator of the Fraction.
func (s *Space) Numerator(e field.Elem) *poly.Poly {
	num, _ := s.Fraction(e)
	return num
}

// Denominator returns the denominator of the Fraction, as an element.
func (s *Space) Denominator(e field.Elem) field.Elem {
	_, den := s.Fraction(e)
	return s.Elem(s.fractions.Expand(den))
}

// Poles returns the irreducible factors of the denominators of elements, but for the constant ones.
func (s *Space) Poles(elems ...field.Elem) (poles []*poly.Poly) {
	for _, e := range elems {
		_, den := s.Fraction(e)
		for _, f := range den {
			poles = Include(poles, s.Factors(f.Base)...)
		}
	}
	return poles
}

// Factors returns the factors of a polynomial that hold a parameter and are irreducible over the
// constants.
func (s *Space) Factors(p *poly.Poly) (factors []*poly.Poly) {
	if len(s.algebraic) == 0 {
		return s.rationalFactors(p)
	}
	for _, f := range s.rationalFactors(s.flatten(s.Elem(p)).Num()) {
		if s.split[f.Key()] == nil {
			found := s.overConstants(f)
			for _, g := range found {
				s.factored[g.Key()], s.split[g.Key()] = []*poly.Poly{g}, []*poly.Poly{g}
			}
			s.split[f.Key()] = found
		}
		factors = Include(factors, s.split[f.Key()]...)
	}
	return factors
}

// rationalFactors is Factors with the algebraic constants taken as variables.
func (s *Space) rationalFactors(p *poly.Poly) []*poly.Poly {
	if _, constant := p.Constant(); constant {
		return nil
	}
	_, p = p.Primitive()
	factors, known := s.factored[p.Key()]
	if !known {
		_, powers := factor.Complete(s.meter, p)
		for _, f := range powers {
			if s.varies(f.Base) {
				factors = append(factors, f.Base)
				s.factored[f.Base.Key()] = []*poly.Poly{f.Base}
			} else {
				field.Nonzero(s.constants.k, s.Elem(f.Base)) // fails if the constants hide a relation
			}
		}
		s.factored[p.Key()] = factors
	}
	return factors
}

// overConstants factors p as a polynomial in one parameter, and then what is left in the others.
func (s *Space) overConstants(p *poly.Poly) (factors []*poly.Poly) {
	k, name, rest := s.constants.k, s.easiestFirst([]*poly.Poly{p})[0], s.Elem(p)
	for _, f := range field.Factor(k, s.constants.inVariable(p, name)) {
		g := s.normal(s.Numerator(field.PolysOver(k).Eval(f.Base, s.Elem(poly.Var(name)))))
		factors, rest = append(factors, g), field.Div(k, rest, field.Pow(k, s.Elem(g), f.Exp))
	}
	return append(factors, s.Factors(s.flatten(rest).Num())...)
}

// normal returns the same polynomial for all the constant multiples of p.
func (s *Space) normal(p *poly.Poly) *poly.Poly {
	lead := p
	for _, name := range s.parameters {
		lead = lead.Coeff(name, lead.Degree(name))
	}
	_, p = s.flatten(field.Div(s.constants.k, s.Elem(p), s.Elem(lead))).Num().Primitive()
	return p
}
