package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An operand is a series as the table of functions sees it: a scalar.Series. It may have prefactors.
type operand struct {
	c *calculus
	s sum
}

// apply returns f(s), by the rule in the entry of f.
func (c *calculus) apply(f *scalar.Function, s sum) sum {
	symbol := s[0].regular.symbol
	if slices.ContainsFunc(f.Params, func(p scalar.Scalar) bool { return c.a.Depends(p, symbol) }) {
		work.Fail("a parameter of %s depends on %s, the variable of the series. Use truncate first", f.Name, symbol)
	}
	return sumOf(f.Series(c.a, operand{c, s}))
}

func sumOf(s scalar.Series) sum { return s.(operand).s }

// bare returns an operand as a plain series, or fails.
func bare(s scalar.Series) *Series { return s.(operand).c.plain(sumOf(s)) }

func (o operand) with(s *Series) scalar.Series { return o.of(only(s)) }
func (o operand) of(s sum) scalar.Series       { return operand{o.c, s} }

func (o operand) number(x scalar.Scalar) sum { return only(o.s[0].regular.constant(o.c.a, x)) }

func (o operand) Add(u scalar.Series) scalar.Series { return o.of(o.c.add(o.s, sumOf(u))) }
func (o operand) Sub(u scalar.Series) scalar.Series { return o.Add(u.Neg()) }
func (o operand) Mul(u scalar.Series) scalar.Series { return o.of(o.c.mul(o.s, sumOf(u))) }
func (o operand) Div(u scalar.Series) scalar.Series { return o.of(o.c.quotient(o.s, sumOf(u))) }

func (o operand) Plus(x scalar.Scalar) scalar.Series {
	return o.of(o.c.add(o.s, o.number(o.c.made(x))))
}

func (o operand) Times(x scalar.Scalar) scalar.Series {
	return o.of(o.s.each(func(s *Series) *Series { return s.times(o.c.a, o.c.made(x)) }))
}

func (o operand) Neg() scalar.Series  { return o.of(o.s.each((*Series).Neg)) }
func (o operand) Inv() scalar.Series  { return o.of(o.c.quotient(o.number(scalar.Int(1)), o.s)) }
func (o operand) Sqrt() scalar.Series { return o.of(o.c.powOf(o.s, number.Frac(1, 2))) }
func (o operand) Exp() scalar.Series  { return o.of(o.c.expOf(o.s)) }
func (o operand) Log() scalar.Series  { return o.of(o.c.logOf(o.s)) }

func (o operand) Conj() scalar.Series {
	conj := make(sum, len(o.s))
	for i, p := range o.s {
		if conj[i].regular = o.part(p.regular, (*Series).Conj); p.singular != nil {
			conj[i].singular = o.part(p.singular, (*Series).Conj)
		}
	}
	return o.of(conj)
}

func (o operand) Re() scalar.Series {
	if o.s.isPlain() {
		return o.with(o.part(bare(o), (*Series).Re))
	}
	return o.Add(o.Conj()).Times(scalar.Frac(1, 2))
}

func (o operand) Im() scalar.Series {
	if o.s.isPlain() {
		return o.with(o.part(bare(o), (*Series).Im))
	}
	return o.Times(o.c.a.Neg(o.c.a.I())).Re()
}

// part takes a complex part. Below the point, a fractional power or a logarithm of the base is not real.
func (o operand) part(s *Series, of func(*Series, *scalar.Algebra) *Series) *Series {
	o.c.sided = o.c.sided || s.isBranched(o.c.a)
	return of(s, o.c.a)
}

func (o operand) Abs() scalar.Series {
	if conj := o.Conj(); !(&Sum{products: sumOf(conj)}).Equal(o.c.a, &Sum{products: o.s}) {
		return o.Mul(conj).Sqrt()
	}
	return o.of(o.c.absOf(o.s))
}

// Integral holds the logarithm in coefficients fixed, which the chain rule allows.
func (o operand) Integral(first scalar.Scalar, inverseSlope scalar.Series) scalar.Series {
	s := bare(o)
	if s.isExact() && s.inT.End() <= 1 {
		return o.of(o.number(o.c.made(first)))
	}
	s, below := align(o.c.a, s, bare(inverseSlope))
	slope := o.c.div(s.with(s.inT.Diff()), below)
	return o.with(slope.with(slope.inT.Integral())).Plus(first)
}

// Substitute uses Horner's rule, from a remainder that stands for the coefficients that are left out.
func (o operand) Substitute(coeffs func(count int) []scalar.Scalar) scalar.Series {
	s, a := bare(o), o.c.a
	if s.IsZero() && s.isExact() {
		return o.with(s.constant(a, o.c.made(coeffs(1)[0])))
	}
	prec, val := min(s.inT.Prec, o.c.limit(s)), s.inT.Val
	if s.IsZero() {
		val = s.inT.Prec
	}
	if val < 1 {
		work.Throw(work.ErrPrecision)
	}
	all := seq.Map(coeffs(series.CeilDiv(prec, val)), o.c.made)
	s, outer := align(a, s, s.build(a, s.e, 0, all, len(all)))
	sum := series.Zero(s.inT.K, 0)
	for n := range slices.Backward(all) {
		a.Meter().Check()
		sum = sum.Mul(s.inT).Add(series.Monomial(s.inT.K, outer.inT.Coeff(n), 0))
	}
	return o.with(s.with(sum))
}

func (o operand) HasPole() bool           { return bare(o).hasPole() }
func (o operand) Leading() scalar.Scalar  { return bare(o).leading().Coeff }
func (o operand) Constant() scalar.Scalar { return o.c.constantTerm(bare(o)) }
func (o operand) StartsOnCut() bool       { return o.c.startsOnCut(bare(o)) }

// Exclude notes that the series holds only where x is not zero.
func (o operand) Exclude(x scalar.Scalar) { o.c.nonzero = append(o.c.nonzero, x) }

func (o operand) Sign(x scalar.Scalar) int {
	o.c.sided = true
	return o.c.sign(bare(o), x)
}

// GrowsExponentially reports whether o is one product, whose prefactor outgrows every power.
func (o operand) GrowsExponentially() bool {
	p := o.s[0]
	return len(o.s) == 1 && p.singular != nil && p.singular.hasPole() && o.c.outgrows(p, product{}) > 0
}
