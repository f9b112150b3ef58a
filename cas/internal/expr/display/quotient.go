package display

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// termsOver returns the terms of f, and the factors of its denominator that are sums.
func termsOver(f scalar.Form) (terms []scalar.Term, sums []factor.Power) {
	shift := scalar.Monomial{}
	maps.Copy(shift, f.Outside)
	for _, d := range f.Den {
		if d.Base.Len() == 1 {
			shift[d.Base.Vars()[0]] -= d.Exp
		} else {
			sums = append(sums, d)
		}
	}
	return scalar.TermsOf(f.Num, shift), sums
}

// multipliedOut writes f as it stands, without its divisor Below.
func (p *printer) multipliedOut(f scalar.Form) render.Node {
	num, den := f.Num, f.Den
	terms, sums := termsOver(f)
	if len(sums) > 0 {
		return p.product(terms, sums)
	}
	if len(terms) > scalar.SearchSize && len(den) > 0 {
		return p.product(terms, nil)
	}
	isSymbol := func(name string) bool { return p.a.Generator(name).Kind == scalar.KindSymbol }
	if len(terms) > 1 && len(terms) <= scalar.SearchSize &&
		(len(den) > 0 || !slices.ContainsFunc(num.Vars(), isSymbol)) {
		return shortest([]render.Node{p.product(terms, nil), p.sum(terms)})
	}
	return p.sum(terms)
}

// common splits terms into their greatest common factor, and what is left. The factor is negative
// if all the terms are.
func common(terms []scalar.Term) (scalar.Term, []scalar.Term) {
	top, bottom := terms[0].Coeff.Abs().Num(), terms[0].Coeff.Den()
	shared, sign := scalar.Term{Names: terms[0].Names, Exps: slices.Clone(terms[0].Exps)}, -1
	for _, t := range terms {
		top, bottom, sign = number.GCD(top, t.Coeff.Num()), number.LCM(bottom, t.Coeff.Den()), max(sign, t.Coeff.Sign())
		for i, e := range t.Exps {
			shared.Exps[i] = min(shared.Exps[i], e)
		}
	}
	shared.Coeff = number.Coprime(top, bottom).Mul(number.Int(sign))
	rest := make([]scalar.Term, len(terms))
	for j, t := range terms {
		rest[j] = scalar.Term{Coeff: t.Coeff.Div(shared.Coeff), Names: t.Names, Exps: slices.Clone(t.Exps)}
		for i, e := range shared.Exps {
			rest[j].Exps[i] -= e
		}
	}
	return shared, rest
}

// product writes the sum of terms and the factors above over den, with the common factor of the terms taken out.
func (p *printer) product(terms []scalar.Term, den []factor.Power, above ...render.Node) render.Node {
	shared, rest := common(terms)
	if p.digits > 0 && len(rest) > 1 {
		for i := range rest {
			rest[i].Coeff = terms[i].Coeff
		}
		shared.Coeff = number.Int(1)
	}
	var below []render.Node
	for _, d := range den {
		base := p.a.Arrange(p.withUnitTerm(d, &shared))
		turn := base[0].Coeff.Sign() < 0 && (len(base) > 2 || base[1].IsImaginary())
		if len(base) == 2 && !base[1].IsImaginary() && base[0].Coeff.Sign() != base[1].Coeff.Sign() {
			turn = p.turns(d.Base, shared.Coeff.Sign() < 0 && d.Exp%2 == 1)
		}
		if turn {
			negate(base)
			shared.Coeff = shared.Coeff.Mul(number.Int(1 - d.Exp%2*2))
		}
		below = append(below, power(p.divisor(base), number.Int(d.Exp)))
	}
	if len(rest) > 1 {
		negative := func(t scalar.Term) bool { return t.Coeff.Sign() < 0 }
		if negative(shared) && slices.ContainsFunc(rest, negative) {
			shared.Coeff = shared.Coeff.Neg()
			negate(rest)
		}
		above = append(above, p.sum(rest))
	}
	return p.term(shared, above, below)
}

// turns reports whether a difference in a denominator is written the other way round, as in 1/(1 - x). It is if that
// spares a minus where it first occurs, and it then stays so.
func (p *printer) turns(difference *poly.Poly, sparesMinus bool) bool {
	key := difference.Key()
	if _, known := p.turned[key]; !known {
		p.turned[key] = sparesMinus
	}
	return p.turned[key]
}

func negate(terms []scalar.Term) {
	for i := range terms {
		terms[i].Coeff = terms[i].Coeff.Neg()
	}
}

// withUnitTerm returns the terms of a factor of a denominator. If each holds an exponential, it divides
// them by one that the numerator shares: 1/(1 + exp(a - b)), and not exp(b)/(exp(a) + exp(b)).
func (p *printer) withUnitTerm(d factor.Power, above *scalar.Term) []scalar.Term {
	shift := scalar.Monomial{}
	for _, t := range scalar.TermsOf(d.Base, nil) {
		own, shared := scalar.Monomial{}, true
		for i, name := range t.Names {
			at, used := slices.BinarySearch(above.Names, name)
			if t.Exps[i] > 0 && p.a.Generator(name).Kind == scalar.KindExp {
				own[name], shared = -t.Exps[i], shared && used && above.Exps[at] > 0
			}
		}
		if len(own) == 0 {
			return scalar.TermsOf(d.Base, nil)
		}
		if shared {
			shift = own
		}
	}
	for i, name := range above.Names {
		above.Exps[i] += d.Exp * shift[name]
	}
	return scalar.TermsOf(d.Base, shift)
}
