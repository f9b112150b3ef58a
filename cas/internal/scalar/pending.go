package scalar

import (
	"github.com/laurent/laurent/cas/internal/ball"
	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/poly"
	"github.com/laurent/laurent/cas/internal/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

func pending() Scalar {
	work.Fail("radicals, roots and functions are not supported yet")
	return Scalar{}
}

// Pow returns the principal value of x^y.
func (a *Algebra) Pow(x, y Scalar) Scalar {
	if n, ok := y.Int(); ok {
		return a.PowInt(x, n)
	}
	return pending()
}

// PowRat returns the principal value of x^q.
func (a *Algebra) PowRat(x Scalar, q number.Rat) Scalar { return a.Pow(x, FromRat(q)) }

// Sqrt returns the principal square root.
func (a *Algebra) Sqrt(x Scalar) Scalar { return pending() }

// Apply returns the named function of x.
func (a *Algebra) Apply(function string, x Scalar) Scalar { return pending() }

// Root returns root number i, from 1, of the polynomial p in the symbol.
func (a *Algebra) Root(p Scalar, symbol string, i int) Scalar { return pending() }

// Roots returns the roots of the polynomial p in the symbol, repeated by multiplicity and sorted.
func (a *Algebra) Roots(p Scalar, symbol string) []Scalar { return []Scalar{pending()} }

func (a *Algebra) exp(Scalar) Scalar                      { return pending() }
func (a *Algebra) unity(number.Rat) Scalar                { return pending() }
func (a *Algebra) cosine(number.Rat) Scalar               { return pending() }
func (a *Algebra) conjugateRoot(*Generator) Scalar        { return pending() }
func (a *Algebra) indexedRoot([]Scalar, int) Scalar       { return pending() }
func (a *Algebra) conjugateRoots([]Scalar) []Scalar       { return []Scalar{pending()} }
func (a *Algebra) isolate([]Scalar, int) []ball.Root      { return nil }
func (a *Algebra) orderRealParts(x, y Scalar) int         { return a.realSign(a.Re(a.Sub(x, y))) }
func (a *Algebra) deflate(x Scalar) Scalar                { return x }
func (a *Algebra) rewrite([]*Generator) map[string]Scalar { return nil }
func (t *tower) adjoin(g *Generator) {
	if g.Kind != KindI {
		pending()
	}
	t.addRule(g, 2, []field.Elem{field.Int(t.a.free, -1)})
}
func (a *Algebra) readable(x Scalar) (*poly.Poly, []factor.Power) { return x.View() }
func (p *printer) factored(x Scalar) render.Node                  { return p.scalar(x) }
func (p *printer) spellings(x Scalar) []render.Node {
	num, den := x.View()
	return []render.Node{p.quotient(num, den, nil)}
}
func (a *Algebra) vanishingFactors(p *poly.Poly) (factors []Scalar) {
	_, powers := a.formFactors(a.FromPoly(p))
	for _, f := range powers {
		if !a.IsConstant(f.Base) {
			factors = append(factors, f.Base)
		}
	}
	return factors
}
