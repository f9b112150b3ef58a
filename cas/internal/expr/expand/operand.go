package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An operand is a series as the table of functions sees it: a scalar.Series.
type operand struct {
	c *calculus
	s *Series
}

// apply returns f(s), by the rule in the entry of f.
func (c *calculus) apply(f *scalar.Function, s *Series) *Series {
	return bare(f.Series(c.a, operand{c, s}))
}

func bare(s scalar.Series) *Series { return s.(operand).s }

func (o operand) with(s *Series) scalar.Series { return operand{o.c, s} }

func (o operand) Add(u scalar.Series) scalar.Series { return o.with(o.s.Add(o.c.a, bare(u))) }
func (o operand) Sub(u scalar.Series) scalar.Series { return o.with(o.s.Sub(o.c.a, bare(u))) }
func (o operand) Mul(u scalar.Series) scalar.Series { return o.with(o.s.Mul(o.c.a, bare(u))) }
func (o operand) Div(u scalar.Series) scalar.Series { return o.with(o.c.div(o.s, bare(u))) }

func (o operand) Plus(x scalar.Scalar) scalar.Series  { return o.with(o.s.plus(o.c.a, o.c.made(x))) }
func (o operand) Times(x scalar.Scalar) scalar.Series { return o.with(o.s.times(o.c.a, o.c.made(x))) }

func (o operand) Neg() scalar.Series  { return o.with(o.s.Neg()) }
func (o operand) Inv() scalar.Series  { return o.with(o.c.div(o.s.constant(o.c.a, scalar.Int(1)), o.s)) }
func (o operand) Sqrt() scalar.Series { return o.with(o.c.pow(o.s, number.Frac(1, 2))) }
func (o operand) Exp() scalar.Series  { return o.with(o.c.exp(o.s)) }
func (o operand) Log() scalar.Series  { return o.with(o.c.log(o.s)) }
func (o operand) Conj() scalar.Series { return o.part(o.s.Conj) }
func (o operand) Re() scalar.Series   { return o.part(o.s.Re) }
func (o operand) Im() scalar.Series   { return o.part(o.s.Im) }

// part takes a complex part. Below the point, a fractional power or a logarithm of the base is not real.
func (o operand) part(of func(*scalar.Algebra) *Series) scalar.Series {
	o.c.sided = o.c.sided || o.s.isBranched(o.c.a)
	return o.with(of(o.c.a))
}

func (o operand) Abs() scalar.Series {
	if conj := o.Conj(); !bare(conj).Equal(o.c.a, o.s) {
		return o.Mul(conj).Sqrt()
	}
	return o.with(o.c.abs(o.s))
}

// Integral holds the logarithm in coefficients fixed, which the chain rule allows.
func (o operand) Integral(first scalar.Scalar, inverseSlope scalar.Series) scalar.Series {
	if o.s.isExact() && o.s.inT.End() <= 1 {
		return o.with(o.s.constant(o.c.a, o.c.made(first)))
	}
	s, below := align(o.c.a, o.s, bare(inverseSlope))
	slope := o.c.div(s.with(s.inT.Diff()), below)
	return o.with(slope.with(slope.inT.Integral())).Plus(first)
}

// Substitute uses Horner's rule, from a remainder that stands for the coefficients that are left out.
func (o operand) Substitute(coeffs func(count int) []scalar.Scalar) scalar.Series {
	s, a := o.s, o.c.a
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
	all, sum := coeffs(series.CeilDiv(prec, val)), s.with(series.Zero(s.inT.K, 0))
	for _, c := range slices.Backward(all) {
		sum = sum.Mul(a, s).plus(a, o.c.made(c))
	}
	return o.with(sum)
}

func (o operand) HasPole() bool           { return o.s.hasPole() }
func (o operand) Leading() scalar.Scalar  { return o.s.leading().Coeff }
func (o operand) Constant() scalar.Scalar { return o.c.constantTerm(o.s) }
func (o operand) StartsOnCut() bool       { return o.c.startsOnCut(o.s) }

func (o operand) Sign(x scalar.Scalar) int {
	o.c.sided = true
	return o.c.sign(o.s, x)
}
