package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An expander evaluates scalars in the arithmetic of series, with a set number of terms.
type expander struct {
	calculus
	place
	// exact keeps every term of a polynomial, however long.
	exact bool

	known    map[string]product // the generators that have been expanded
	inputs   []scalar.Scalar    // the coefficients of the polynomials that were met
	branched bool               // whether a result has had a fractional power or a logarithm
}

// A product is exp(singular)*regular, as in expParts. A nil singular is zero.
type product struct {
	singular, regular *Series
	culprit           scalar.Scalar // the exponential that singular came from
}

// longPolynomial is the degree above which a polynomial is cut short like any other function.
const longPolynomial = 512

func (p place) expander(a *scalar.Algebra) *expander {
	if a.Depends(p.at.Value, p.symbol) {
		work.Fail("the point %s depends on the variable %s. Use another symbol for it", a.Brief(p.at.Value), p.symbol)
	}
	return &expander{calculus: calculus{a: a}, place: p}
}

func (x *expander) restart(terms int) {
	x.terms, x.known, x.inputs, x.nonzero, x.constants = terms, nil, nil, nil, nil
	x.offCut, x.sided = nil, false
}

// about makes f the subject of messages.
func (x *expander) about(f scalar.Scalar) { x.subject = func() string { return x.a.Brief(f) } }

func (x *expander) scalar(f scalar.Scalar) *Series {
	num, den := x.fraction(f)
	if den != nil {
		num = x.div(num, den)
	}
	x.branched = num.isBranched(x.a) || x.branched && !num.isExact()
	return num
}

// fraction returns series whose quotient is f. A nil den is 1.
func (x *expander) fraction(f scalar.Scalar) (num, den *Series) {
	x.a.Meter().Check()
	if !x.a.Depends(f, x.symbol) {
		x.inputs = append(x.inputs, f)
		return x.constant(x.a, f), nil
	}
	top, bottom := f.View()
	above := x.polynomial(top)
	var below product
	for i, power := range bottom {
		p := x.power(x.polynomial(power.Base), power.Exp)
		if i > 0 {
			p = x.mul(below, p)
		}
		below = p
	}
	x.about(f)
	x.requireSameGrowth(above, below)
	return above.regular, below.regular
}

func (x *expander) depends(name string) bool {
	return name != x.symbol && x.a.Generator(name).Depends(x.symbol)
}

// polynomial expands a polynomial in generators, one generator at a time.
func (x *expander) polynomial(p *poly.Poly) product {
	i := slices.IndexFunc(p.Vars(), x.depends)
	if i < 0 {
		return product{regular: x.reflected(x.inVariable(p))}
	}
	name := p.Vars()[i]
	g := x.generator(name)
	var sum product
	power, last := x.power(g, 0), 0
	for n, coeff := range p.Coeffs(name) {
		if coeff.IsZero() {
			continue
		}
		power, last = x.mul(power, x.power(g, n-last)), n
		term := x.mul(power, x.polynomial(coeff))
		if sum.regular != nil {
			x.requireSameGrowth(term, sum)
			term.regular = term.regular.Add(x.a, sum.regular)
		}
		sum = term
	}
	return sum
}

// inVariable expands a polynomial whose coefficients do not depend on the variable.
func (x *expander) inVariable(p *poly.Poly) *Series {
	a, parts := x.a, p.Coeffs(x.symbol)
	coeffs := make([]scalar.Scalar, len(parts))
	for i, part := range parts {
		if !part.IsZero() {
			coeffs[i] = a.FromPoly(part)
			x.inputs = append(x.inputs, coeffs[i])
		}
	}
	if x.at.Infinite {
		slices.Reverse(coeffs)
		return x.build(a, 1, 1-len(coeffs), coeffs, series.Exact)
	}
	if x.at.Value.IsPlainZero() || len(coeffs) < 2 {
		return x.build(a, 1, 0, coeffs, series.Exact)
	}
	x.inputs = append(x.inputs, x.at.Value)
	frame := a.Frame(append(coeffs, x.at.Value)...)
	k, elems, at := frame.Field(), into(frame, coeffs), frame.In(x.at.Value)
	if x.exact || len(elems) <= longPolynomial {
		return FromField(frame, series.New(k, 0, field.PolysOver(k).Shift(elems, at), series.Exact), x.symbol, x.at, 1)
	}
	sum, line := series.Zero(k, x.terms), series.New(k, 0, []field.Elem{at, k.One()}, series.Exact)
	for _, c := range slices.Backward(elems) {
		a.Meter().Check()
		sum = sum.Mul(line).Add(series.Monomial(k, c, 0)).Truncate(x.terms)
	}
	return FromField(frame, sum, x.symbol, x.at, 1)
}

// clip cuts short a long exact series.
func (x *expander) clip(s *Series) *Series {
	if keep := max(x.terms*s.e, longPolynomial); !x.exact && len(s.inT.Coef) > keep {
		return s.with(s.inT.Truncate(s.inT.Val + x.terms*s.e))
	}
	return s
}

func (x *expander) mul(p, q product) product {
	if p.singular == nil {
		p, q = q, p
	}
	if q.singular != nil {
		p.singular = p.singular.Add(x.a, q.singular)
	}
	p.regular = p.regular.Mul(x.a, q.regular)
	return p
}

func (x *expander) power(p product, n int) product {
	if p.singular != nil {
		p.singular = p.singular.times(x.a, scalar.Int(n))
	}
	p.regular = p.regular.power(x.a, n, x.clip)
	return p
}

// requireSameGrowth fails unless the singular exponentials of p and q are the same.
func (x *expander) requireSameGrowth(p, q product) {
	if p.singular == nil {
		p, q = q, p
	}
	gap := p.singular
	if q.singular != nil {
		gap = gap.Sub(x.a, q.singular)
	}
	if gap != nil && !gap.IsZero() {
		x.about(p.culprit)
		x.failSingular(gap)
	}
}

// generator expands a generator that depends on the variable.
func (x *expander) generator(name string) product {
	if p, ok := x.known[name]; ok {
		return p
	}
	a, g, self := x.a, x.a.Generator(name), x.a.Variable(name)
	p := product{culprit: self}
	switch g.Kind {
	case scalar.KindConj:
		work.Fail("%s is not analytic in the complex symbol %s, so it has no series. Write %s as u + I*v, with real symbols",
			a.Brief(self), x.symbol, x.symbol)
	case scalar.KindIntegral:
		p.regular = x.integral(g)
	case scalar.KindRoot:
		p.regular = x.root(g)
	default:
		if g.ParamsDepend(x.symbol) {
			p.regular = x.inParameter(g)
			break
		}
		arg := x.scalar(g.Arg)
		x.about(self)
		p.singular, p.regular = x.function(g, arg)
	}
	x.branched = x.branched || p.regular.isBranched(a)
	if x.known == nil {
		x.known = map[string]product{}
	}
	x.known[name] = p
	return p
}

// function applies the function that defines g to the series of its argument.
func (x *expander) function(g *scalar.Generator, arg *Series) (singular, regular *Series) {
	x.onAxis = func() bool {
		if g.Function != nil && g.Function.Cuts == scalar.ImaginaryAxis {
			return x.isReal(x.a.Mul(x.a.I(), g.Arg))
		}
		return x.isReal(g.Arg)
	}
	switch g.Kind {
	case scalar.KindRadical:
		return nil, x.pow(arg, number.Frac(1, g.Index))
	case scalar.KindAbs:
		return nil, x.abs(arg)
	case scalar.KindExp:
		if singular, regular = x.expParts(arg); singular.IsZero() {
			singular = nil
		}
		return singular, regular
	}
	return nil, x.apply(g.Function, arg)
}
