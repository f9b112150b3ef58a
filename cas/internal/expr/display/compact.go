package display

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/compact"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/render"
)

// searches reports whether the printer looks for a compact form of a polynomial.
func (p *printer) searches(f *poly.Poly) bool {
	return !p.expanded && p.digits == 0 &&
		slices.ContainsFunc(f.Vars(), func(name string) bool { return len(p.a.Generator(name).Symbols) > 0 })
}

// search returns the one that the printer has used so far.
func (p *printer) search() *compact.Search {
	if p.found == nil {
		p.found = compact.New(p.a.Meter(), p.a.RepeatedFactors)
	}
	return p.found
}

// quotient writes f, without its divisor Below.
func (p *printer) quotient(f scalar.Form) render.Node {
	switch {
	case f.Num.Len() < 2 && len(f.Den) < 2 || !p.searches(f.Num):
		return p.multipliedOut(f)
	case len(f.Outside) > 0 || !p.hasOnlySymbols(f.Den):
		return p.compactProduct(p.search().Product(f.Num, f.Den), f.Outside)
	}
	return p.compactSum(p.search().Sum(f.Num, f.Den))
}

// fractions returns a term of x for each of its denominators, or nil if none of those is a gap between energies.
func (p *printer) fractions(x scalar.Scalar) (parts []scalar.Scalar) {
	num, den := x.View()
	if !p.hasOnlySymbols(den) || !slices.ContainsFunc(den, func(d factor.Power) bool { return d.Base.Len() > 1 }) {
		return nil
	}
	for _, f := range p.search().Fractions(num, den) {
		parts = append(parts, p.a.FromForm(scalar.Form{Num: f.Num, Den: f.Den}))
	}
	return parts
}

func (p *printer) hasOnlySymbols(den []factor.Power) bool {
	return !slices.ContainsFunc(den, func(d factor.Power) bool {
		return slices.ContainsFunc(d.Base.Vars(), func(name string) bool {
			return p.a.Generator(name).Kind > scalar.KindPi || p.a.IsBulky(name)
		})
	})
}

// compactSum writes a sum, with one minus in front if all its terms have one.
func (p *printer) compactSum(sum compact.Sum) render.Node {
	terms := p.compactTerms(sum)
	if len(terms) > 1 && !slices.ContainsFunc(terms, func(n render.Node) bool { return !leadsWithMinus(n) }) {
		return render.Neg(render.Sum(seq.Map(terms, render.Neg)...))
	}
	return render.Sum(terms...)
}

func (p *printer) compactTerms(sum compact.Sum) []render.Node {
	return seq.Map(sum, func(product compact.Product) render.Node {
		p.a.Meter().Check()
		return p.compactProduct(product, nil)
	})
}

func leadsWithMinus(n render.Node) bool { return strings.HasPrefix(render.Plain(n), "-") }

func (p *printer) compactProduct(product compact.Product, outside scalar.Monomial) render.Node {
	if product.IsPlain() {
		return p.multipliedOut(scalar.Form{Num: product.Num, Den: product.Den, Outside: outside})
	}
	num, above := p.brackets(product)
	terms, sums := termsOver(scalar.Form{Num: num, Den: product.Den, Outside: outside})
	return p.product(terms, sums, above...)
}

// brackets writes the sums in a product, none with a minus in front, and returns the term that is to stand before them.
func (p *printer) brackets(product compact.Product) (term *poly.Poly, sums []render.Node) {
	term = product.Num
	for _, f := range product.Sums {
		terms := p.compactTerms(f.Base)
		if leadsWithMinus(terms[0]) {
			terms, term = p.compactTerms(f.Base.Scaled(number.Int(-1))), poly.Scale(term, number.Int(1-f.Exp%2*2))
		}
		sums = append(sums, power(render.Sum(terms...), number.Int(f.Exp)))
	}
	return term, sums
}

// divisor writes the terms of a factor of a denominator. It has the form that it has alone, as in a proviso.
func (p *printer) divisor(terms []scalar.Term) render.Node {
	const leastWithPower = 4
	if len(terms) < leastWithPower {
		return p.sum(terms)
	}
	b := poly.NewBuilder(terms[0].Names)
	for _, t := range terms {
		if slices.Min(t.Exps) < 0 {
			return p.sum(terms)
		}
		b.Add(t.Exps, t.Coeff)
	}
	return p.quotient(scalar.Form{Num: b.Poly()})
}
