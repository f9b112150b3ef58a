package display

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/render"
)

// Graded shows a polynomial in some small parameters by ascending degree, and anything else as Scalar does.
func Graded(a *scalar.Algebra, x scalar.Scalar, small multi.Place) render.Node {
	return newPrinter(a).graded(x, small)
}

// GradedParts is Graded for a polynomial that is given by its homogeneous parts.
func GradedParts(a *scalar.Algebra, parts []scalar.Scalar, small multi.Place) render.Node {
	p := newPrinter(a)
	return render.Sum(seq.Map(parts, func(part scalar.Scalar) render.Node { return p.graded(part, small) })...)
}

func (p *printer) graded(x scalar.Scalar, small multi.Place) render.Node {
	if isRat(x) || !small.Holds(p.a, x) {
		return p.show(x)
	}
	s, ok := small.Polynomial(p.a, x)
	if !ok {
		return p.show(x)
	}
	return render.Sum(p.byDegree(s)...)
}

// byDegree writes the known terms of s.
func (p *printer) byDegree(s *multi.Series) (nodes []render.Node) {
	v := variables{p.a, s.Place}
	for terms := s.Terms; len(terms) > 0; {
		n := 1
		for n < len(terms) && terms[n].Monomial.Degree() == terms[0].Monomial.Degree() {
			n++
		}
		nodes, terms = append(nodes, p.homogeneous(v, terms[:n])), terms[n:]
	}
	return nodes
}

// homogeneous writes terms of one degree. If they are few it tries two more forms: with the terms of each coefficient
// apart, as in a*(kx + I*ky)^2 + b*kx*ky, and as a power, as in (a*kx + b*ky)^2/Delta.
func (p *printer) homogeneous(v variables, terms []multi.Term) render.Node {
	const fewTerms = 100
	if len(terms) == 1 || slices.ContainsFunc(terms, func(t multi.Term) bool { return slices.Min(t.Monomial) < 0 }) {
		return render.Sum(seq.Map(terms, func(t multi.Term) render.Node {
			return v.term(t.Monomial, p.show(t.Coeff))
		})...)
	}
	best, size := p.byCoefficient(v, terms), 0
	for _, t := range terms {
		size += t.Coeff.Size()
	}
	if size > fewTerms {
		return best
	}
	if apart := p.termByTerm(terms); len(apart) > len(terms) {
		if other := p.byCoefficient(v, apart); 5*cost(other) <= 4*cost(best) {
			best = other
		}
	}
	if whole, ok := p.asPower(v, terms); ok && 5*cost(whole) <= 4*cost(best) {
		return whole
	}
	return best
}

// termByTerm splits the coefficients into their terms, unless one has a sum in its denominator, or a function.
func (p *printer) termByTerm(terms []multi.Term) (apart []multi.Term) {
	for _, t := range terms {
		parts, ok := p.a.Summands(t.Coeff)
		if !ok {
			return nil
		}
		for _, part := range parts {
			apart = append(apart, multi.Term{Monomial: t.Monomial, Coeff: part})
		}
	}
	return apart
}

// byCoefficient lets the terms whose coefficients differ only by a number share one, as in A*(kx^2 + ky^2).
func (p *printer) byCoefficient(v variables, terms []multi.Term) render.Node {
	nodes := slices.Repeat([]render.Node{render.Int(0)}, len(terms))
	for _, class := range p.a.Proportional(seq.Map(terms, func(t multi.Term) scalar.Scalar { return t.Coeff })) {
		members := seq.Map(class.Places, func(i int) multi.Term { return terms[i] })
		if shared, ok := p.sharing(v, members, class.Ratios); ok {
			nodes[class.Places[0]] = shared
			continue
		}
		for _, i := range class.Places {
			nodes[i] = v.term(terms[i].Monomial, p.show(terms[i].Coeff))
		}
	}
	return render.Sum(nodes...)
}

// sharing writes terms as their common coefficient times a polynomial. If that coefficient is a number, it reports
// false unless the polynomial is a power, or has three terms or more that are rid of a root.
func (p *printer) sharing(v variables, terms []multi.Term, ratios []scalar.Scalar) (render.Node, bool) {
	if len(terms) < 2 {
		return render.Node{}, false
	}
	monomials := make([]*poly.Poly, len(terms))
	for i, t := range terms {
		b := poly.NewBuilder(v.Symbols)
		b.Add(t.Monomial, number.Int(1))
		ratio, _ := ratios[i].View()
		monomials[i] = poly.Mul(p.a.Meter(), ratio, b.Poly())
	}
	f := poly.Sum(monomials...)
	if _, primitive := f.Primitive(); writesDecimals(p.a) && !hasShortIntegers(primitive, 2) {
		return render.Node{}, false
	}
	form := p.search().Factored(f)
	if !form.IsPower() && p.a.IsConstant(terms[0].Coeff) && (len(terms) < 3 || isGaussian(terms[0].Coeff) ||
		slices.ContainsFunc(ratios, func(x scalar.Scalar) bool { return !isGaussian(x) })) {
		return render.Node{}, false
	}
	inner := *p
	inner.shifted = map[string]render.Node{}
	for i, name := range v.Symbols {
		inner.shifted[name] = v.single(i).power(number.Int(1))
	}
	scale, sums := inner.brackets(form)
	exps := make(multi.Monomial, len(v.Symbols))
	for i, name := range v.Symbols {
		exps[i] = scale.Degree(name)
		scale = scale.Coeff(name, exps[i])
	}
	front := v.term(exps, p.show(p.a.Mul(terms[0].Coeff, p.a.FromPoly(scale))))
	return render.Product(append([]render.Node{front}, sums...)...), true
}

func isGaussian(x scalar.Scalar) bool {
	_, _, ok := x.Gaussian()
	return ok
}

// asPower writes terms with symbolic coefficients, at the origin, as a product with a repeated factor, if they are one.
func (p *printer) asPower(v variables, terms []multi.Term) (render.Node, bool) {
	symbolic := slices.ContainsFunc(terms, func(t multi.Term) bool { return !p.a.IsConstant(t.Coeff) })
	if len(terms) < 3 || !symbolic || slices.ContainsFunc(v.At, func(at scalar.Scalar) bool { return !at.IsPlainZero() }) {
		return render.Node{}, false
	}
	whole := p.a.Sum(seq.Map(terms, func(t multi.Term) scalar.Scalar {
		return p.a.Mul(t.Coeff, v.Scalar(p.a, t.Monomial))
	}))
	if num, _ := whole.View(); !p.search().HasPower(num) {
		return render.Node{}, false
	}
	return p.show(whole), true
}

// Collected shows a polynomial in some symbols by falling powers of the first, then of the second, and so on.
func Collected(a *scalar.Algebra, x scalar.Scalar, symbols []string) render.Node {
	var coeffs []scalar.Scalar
	var monomials []render.Node
	var collect func(x scalar.Scalar, symbols []string, monomial render.Node)
	collect = func(x scalar.Scalar, symbols []string, monomial render.Node) {
		if len(symbols) == 0 {
			coeffs, monomials = append(coeffs, x), append(monomials, monomial)
			return
		}
		for n, c := range a.NeedCoeffs(x, symbols[0]) {
			collect(c, symbols[1:], render.Product(monomial, render.Power(render.Symbol(symbols[0]), render.Int(n))))
		}
	}
	collect(x, symbols, render.Int(1))
	p, constant := newPrinter(a), scalar.Scalar{}
	if len(coeffs) > 0 && render.Plain(monomials[0]) == "1" {
		constant, coeffs, monomials = coeffs[0], coeffs[1:], monomials[1:]
	}
	return render.Sum(p.linear(coeffs, func(i int) render.Node { return monomials[i] }), p.show(constant))
}
