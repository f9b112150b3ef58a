package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// The normal form is a poor one to enclose on a wide ball. It clears denominators of I and of radicals, and so has
// poles that the value has not; and the terms of a cosine cancel, while their widths add up.

// studies is what the sites of one evaluation have looked up about its scalars.
type studies struct {
	mirrors map[*field.Fraction]mirror
	forms   map[*field.Fraction][]Form
	slopes  map[slopeKey]Scalar
}

type slopeKey struct {
	p        *poly.Poly
	variable string
}

func newStudies() *studies {
	return &studies{map[*field.Fraction]mirror{}, map[*field.Fraction][]Form{}, map[slopeKey]Scalar{}}
}

// narrowest encloses x by the best of its forms.
func (p *site) narrowest(x Scalar) ball.Complex {
	z := p.quotient(x.Form())
	if p.parent == nil || x.v == nil || z.Accuracy() > p.bits-16 {
		return z
	}
	for _, f := range p.otherForms(x) {
		z = ball.Narrower(z, p.quotient(f))
	}
	return z
}

func (p *site) quotient(f Form) ball.Complex {
	z := p.centred(f.Num)
	for _, d := range f.Den {
		z = p.divide(z, d)
	}
	return z
}

func (p *site) otherForms(x Scalar) []Form {
	forms, known := p.forms[x.v]
	if _, den := x.View(); !known && !x.IsPlain() && !monomials(den) {
		forms = remembered(p.a, "forms of "+x.key(), func() []Form { return p.a.Aside().uncleared(x) })
		p.forms[x.v] = forms
	}
	return forms
}

// uncleared returns forms of x with fewer poles, that have an algebraic number or a radical in the denominator.
func (a *Algebra) uncleared(x Scalar) (forms []Form) {
	degree := func(den []factor.Power) (n int) {
		for _, d := range den {
			for _, name := range d.Base.Vars() {
				if d.Base.Len() > 1 && len(a.Generator(name).Symbols) > 0 {
					n += d.Base.Degree(name)
				}
			}
		}
		return n
	}
	if num, den := a.readable(x); degree(den) < degree(x.v.Den()) {
		forms = append(forms, Form{Num: num, Den: den})
	}
	t := a.join(x)
	for _, r := range t.rulesIn(x.v.Num(), true) {
		if len(r.g.Symbols) == 0 || r.degree > 3 || r.g.role == modulus && (!r.g.held || r.degree > 2) {
			continue
		}
		work.Succeeds(func() { // as in mapRemovable
			c, _ := t.scalar(t.cofactor(r, t.lift(x).(field.Fraction).Num())).View()
			below := a.FromPoly(c)
			if above := a.Mul(x, below); degree(above.Form().Den) < degree(x.v.Den()) && c.Len() > 1 {
				num, den := a.readable(above)
				forms = append(forms, Form{Num: num, Den: append(slices.Clone(den), factor.Power{Base: c, Exp: 1})})
			}
		})
	}
	return forms
}

// centred encloses a polynomial in generators. If that is an entire function of the variable, and the ball comes out
// wide, its value at the middle and the range of its derivative may bound it better.
func (p *site) centred(f *poly.Poly) ball.Complex {
	z := p.polynomial(f)
	if p.parent == nil || f.Len() < 3 || z.Accuracy() > 2 {
		return z
	}
	key := slopeKey{f, p.variable}
	slope, known := p.slopes[key]
	if !known {
		slope = p.a.entireSlope(f, p.variable)
		p.slopes[key] = slope
	}
	t := p.values[p.variable]
	if slope.IsPlainZero() || !t.IsFinite() {
		return z
	}
	num, _ := slope.View()
	middle := t.Midpoint()
	value := p.parent.siteAt(p.variable, middle).polynomial(f)
	return ball.Narrower(z, p.c.AddProduct(value, p.polynomial(num), p.c.Sub(t, middle)))
}

// entireSlope returns the derivative of f, if both are polynomials in the variable and in exponentials of polynomials.
// Otherwise it returns 0.
func (a *Algebra) entireSlope(f *poly.Poly, variable string) Scalar {
	for _, name := range f.Vars() {
		g := a.Generator(name)
		if g.Depends(variable) && g.Kind != KindSymbol && (g.Kind != KindExp || !a.IsPolynomial(g.Arg, variable)) {
			return Scalar{}
		}
	}
	return remembered(a, "slope of "+f.String()+" in "+variable, func() Scalar {
		slope := a.Aside().Diff(a.wrap(a.free.FromPoly(f)), variable)
		if _, den := slope.View(); len(den) > 0 {
			return Scalar{}
		}
		return slope
	})
}
