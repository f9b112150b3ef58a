package variety

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A point gives one variable a value in the field k, and the point below it does the others. At the
// bottom, k is the ground field, where any variable that is left is free.
type point struct {
	below *point
	k     field.Field
	name  string
	// value is nil if k extends the field below, and the variable is its generator.
	value field.Elem
}

// adjoin makes a variable a root of the monic irreducible f.
func (p *point) adjoin(name string, f field.Poly) *point {
	k, root := field.Root(p.k, f)
	if f.Degree() > 1 {
		root = nil
	}
	return &point{p, k, name, root}
}

func (p *point) eval(f *poly.Poly) field.Elem {
	if q, constant := f.Constant(); constant {
		return p.k.FromRat(q)
	}
	switch {
	case p.below == nil:
		return p.k.(*field.Fractions).FromPoly(f)
	case p.value == nil:
		return p.k.(*field.Extension).FromCoeffs(p.below.inVariable(f, p.name))
	}
	return field.PolysOver(p.k).Eval(p.below.inVariable(f, p.name), p.value)
}

// inVariable evaluates f but for one variable.
func (p *point) inVariable(f *poly.Poly, name string) field.Poly {
	var coeffs []field.Elem
	for _, c := range f.Coeffs(name) {
		p.k.Meter().Check()
		coeffs = append(coeffs, p.eval(c))
	}
	return field.PolysOver(p.k).New(coeffs...)
}

// flatten returns a rational function whose value is e. Its denominator has only free variables.
func (p *point) flatten(k *field.Fractions, e field.Elem) field.Fraction {
	switch {
	case p.below == nil:
		return field.Embed(p.k, k, e).(field.Fraction)
	case p.value != nil:
		return p.below.flatten(k, e)
	}
	return p.below.flattenIn(k, e.(field.Poly), p.name)
}

func (p *point) flattenIn(k *field.Fractions, f field.Poly, name string) field.Fraction {
	coeffs := field.Map(f, func(c field.Elem) field.Elem { return p.flatten(k, c) })
	if len(coeffs) == 1 {
		return coeffs[0].(field.Fraction)
	}
	nums, den := k.CommonDenominator(coeffs)
	return k.Over(poly.FromCoeffs(name, nums), den).(field.Fraction)
}

// definition returns the monic polynomial of which the variable is a root.
func (p *point) definition(k *field.Fractions) field.Fraction {
	if p.value == nil {
		return p.below.flattenIn(k, p.k.(*field.Extension).Minimal(), p.name)
	}
	return p.below.flattenIn(k, field.PolysOver(p.k).Linear(p.value), p.name)
}
