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

	known    map[string]sum  // the generators that have been expanded
	inputs   []scalar.Scalar // the coefficients of the polynomials that were met
	branched bool            // whether a result has had a fractional power or a logarithm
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
	x.offCut, x.sided, x.absorbed = nil, false, false
}

// about makes f the subject of messages.
func (x *expander) about(f scalar.Scalar) { x.subject = func() string { return x.a.Brief(f) } }

func (x *expander) scalar(f scalar.Scalar) *Series { return x.plain(x.sum(f)) }

// sum expands f, with the prefactors that it needs.
func (x *expander) sum(f scalar.Scalar) sum {
	s, den := x.fraction(f)
	if den != nil {
		s = x.quotient(s, den)
	}
	first := s[0].regular
	x.branched = first.isBranched(x.a) || x.branched && !first.isExact()
	return s
}

// fraction returns sums whose quotient is f. A nil den is 1.
func (x *expander) fraction(f scalar.Scalar) (num, den sum) {
	x.a.Meter().Check()
	if !x.a.Depends(f, x.symbol) {
		x.inputs = append(x.inputs, f)
		return only(x.constant(x.a, f)), nil
	}
	top, bottom := f.View()
	num = x.polynomial(top)
	for _, power := range bottom {
		p := x.raised(x.polynomial(power.Base), power.Exp, x.clip)
		if den != nil {
			p = x.mul(den, p)
		}
		den = p
	}
	x.about(f)
	return num, den
}

func (x *expander) depends(name string) bool {
	return name != x.symbol && x.a.Generator(name).Depends(x.symbol)
}

// polynomial expands a polynomial in generators, one generator at a time.
func (x *expander) polynomial(p *poly.Poly) (total sum) {
	i := slices.IndexFunc(p.Vars(), x.depends)
	if i < 0 {
		return only(x.reflected(x.inVariable(p)))
	}
	name := p.Vars()[i]
	g := x.generator(name)
	power, last := x.raised(g, 0, x.clip), 0
	for n, coeff := range p.Coeffs(name) {
		if !coeff.IsZero() {
			power, last = x.mul(power, x.raised(g, n-last, x.clip)), n
			total = x.plus(total, x.mul(power, x.polynomial(coeff)))
		}
	}
	return total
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

// generator expands a generator that depends on the variable.
func (x *expander) generator(name string) sum {
	if s, ok := x.known[name]; ok {
		return s
	}
	a, g, self := x.a, x.a.Generator(name), x.a.Variable(name)
	var s sum
	switch g.Kind {
	case scalar.KindConj:
		work.Fail("%s is not analytic in the complex symbol %s, so it has no series. Write %s as u + I*v, with real symbols",
			a.Brief(self), x.symbol, x.symbol)
	case scalar.KindIntegral:
		s = x.integral(g)
	case scalar.KindRoot:
		s = only(x.root(g))
	default:
		if g.ParamsDepend(x.symbol) {
			s = only(x.inParameter(g))
			break
		}
		arg := x.sum(g.Arg)
		x.about(self)
		s = slices.Clone(x.function(g, arg))
	}
	for i, p := range s {
		s[i].culprit = self
		x.branched = x.branched || p.regular.isBranched(a)
	}
	if x.known == nil {
		x.known = map[string]sum{}
	}
	x.known[name] = s
	return s
}

// function applies the function that defines g to the series of its argument.
func (x *expander) function(g *scalar.Generator, arg sum) sum {
	x.onAxis = func() bool {
		if g.Function != nil && g.Function.Cuts == scalar.ImaginaryAxis {
			return x.isReal(x.a.Mul(x.a.I(), g.Arg))
		}
		return x.isReal(g.Arg)
	}
	switch g.Kind {
	case scalar.KindRadical:
		return x.powOf(arg, number.Frac(1, g.Index))
	case scalar.KindAbs:
		return x.absOf(arg)
	}
	return x.apply(g.Function, arg)
}
