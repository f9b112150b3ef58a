package limit

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A function of the table is a sum of exponentials times tails: functions of a small variable with series in powers
// and logarithms, such as erfc(1/t)*exp(1/t^2). Gruntz calls those tractable. Package expand finds them, and here each
// tail, and each of its derivatives, is an atom.

// formal is the small variable of a source.
const formal = "t" + mark

// A source is a function of one variable, at a point.
type source struct {
	f      scalar.Scalar
	symbol string
	at     expand.Point
	number int
	isReal bool

	order int
	parts []expand.Part
}

// source returns the one for f, with some terms.
func (h *field) source(f scalar.Scalar, symbol string, at expand.Point) *source {
	if s, known := h.sources[f.Key()]; known {
		return s
	}
	s := &source{f: f, symbol: symbol, at: at, number: len(h.sources)}
	h.extend(s, 2)
	s.isReal = expand.IsRealBeside(h.a, f, symbol, at)
	h.sources[f.Key()] = s
	return s
}

// extend finds the terms of a source through an order. Its parts keep their places.
func (h *field) extend(s *source, order int) {
	if order <= s.order {
		return
	}
	var sum *expand.Sum
	if refusal(func() { sum = expand.Parts(h.a, s.f, s.symbol, s.at, order) }) != nil {
		h.refuse(unknownSeries)
	}
	for _, c := range sum.Nonzero() {
		h.requireApart(c)
	}
	parts := sum.Parts(h.a)
	for i, old := range s.parts {
		j := slices.IndexFunc(parts, func(p expand.Part) bool { return h.a.Same(p.Exponent, old.Exponent) })
		if j < 0 || len(parts) != len(s.parts) {
			h.refuse("the series of a function in it changes with the number of terms")
		}
		parts[i], parts[j] = parts[j], parts[i]
	}
	s.order, s.parts = order, parts
}

// isPowerSeries reports whether a function that is analytic beside a point is so at the point too.
func (h *field) isPowerSeries(s *source) bool {
	return len(s.parts) == 1 && s.parts[0].Exponent.IsPlainZero() &&
		!slices.ContainsFunc(s.parts[0].Series.LogTerms(h.a), func(t expand.LogTerm) bool {
			return t.Logs > 0 || !t.Power.IsInt() || t.Power.Sign() < 0
		})
}

// function returns the function of the table in g, at an element.
func (h *field) function(g *scalar.Generator, u scalar.Scalar) scalar.Scalar {
	a, f, t := h.a, g.Function, h.a.Symbol(formal)
	// No sign may be assumed of the formal variable.
	near := func(arg scalar.Scalar) *source {
		return h.source(a.Release(f.Value(a.Holding(), arg), formal), formal, expand.Point{Side: expand.Above})
	}
	c, bounded := h.constantTerm(u)
	if bounded && h.isRegular(f, c) {
		if s := near(a.Add(c, t)); h.isPowerSeries(s) {
			return h.tail(tail{s, 0, 0, true}, a.Sub(u, c))
		}
	}
	if bounded && h.oscillates(c) {
		h.refuse(nearSingular)
	}
	// The argument must come along a line, on which a series knows its sector and its side of any cut.
	step := u
	if bounded {
		if step = a.Sub(u, c); h.leading(step).isZero() {
			return f.Value(a, c)
		}
	}
	direction := h.divisor(step).coeff
	if a.MayBeReal(direction) {
		direction = scalar.Int(h.sign(direction))
	}
	switch step = a.Div(step, direction); {
	case h.oscillates(direction) || !h.isReal(step):
		return h.offTheLine(g, u)
	case bounded:
		return h.atStep(near(a.Add(c, a.Mul(direction, t))), step)
	}
	return h.atStep(near(a.Div(direction, t)), a.Inv(step))
}

// offTheLine is function for an argument that does not come along a line.
func (h *field) offTheLine(g *scalar.Generator, u scalar.Scalar) scalar.Scalar {
	a, one, iu := h.a, scalar.Int(1), h.a.Mul(h.a.I(), u)
	switch g.Function.Name {
	case "atan":
		return a.Product(a.I(), scalar.Frac(1, 2), a.Sub(h.log(a.Sub(one, iu)), h.log(a.Add(one, iu))))
	case "asin":
		return a.Div(h.log(a.Add(iu, h.pow(a.Sub(one, a.Mul(u, u)), number.Frac(1, 2)))), a.I())
	}
	return h.bySeries(g)
}

// isRegular reports whether c keeps off the cuts and the branch points of f. One with parameters is taken to.
func (h *field) isRegular(f *scalar.Function, c scalar.Scalar) bool {
	if f.Cuts == scalar.Rays {
		return false
	}
	if f.Cuts != scalar.NoCuts {
		singular := f.Singular(h.a, c)
		if !h.isOffCut(singular) {
			return false
		}
		h.requireOffCut(singular)
	}
	return !h.oscillates(c) || h.everywhere(f.Value(h.a, c), ball.Complex.IsFinite)
}

// bySeries returns a generator that has a series in the user's variable.
func (h *field) bySeries(g *scalar.Generator) scalar.Scalar {
	if !g.Depends(h.x) || g.Depends(formal) {
		h.refuse(unknownSeries)
	}
	return h.atStep(h.source(h.a.Variable(g.Name), h.x, h.at), h.local.symbol)
}

// atStep returns a source where its local variable is a small positive element.
func (h *field) atStep(s *source, step scalar.Scalar) scalar.Scalar {
	in := h.ofVariable
	if s.symbol == formal {
		in = h.substitution(formal, step)
	}
	var prefactors, tails []scalar.Scalar
	for i, p := range s.parts {
		prefactors = append(prefactors, h.exp(in.of(p.Exponent)))
		if _, ends := p.Series.Precision(); ends {
			tails = append(tails, h.tail(tail{source: s, part: i}, step))
		} else {
			tails = append(tails, in.of(p.Series.Truncate(h.a)))
		}
	}
	value := h.a.Dot(prefactors, tails)
	if s.isReal {
		value, _ = h.parts(value)
	}
	return value
}

// A tail is a derivative of a part of a source, without its prefactor.
type tail struct {
	*source
	part, derivative int
	// analytic says that it is a power series, and so may be given any element that tends to 0.
	analytic bool
}

// seriesOf returns that of f, to at least some terms.
func (h *field) seriesOf(f tail, count int) *expand.Series {
	h.extend(f.source, count+f.derivative)
	s := f.parts[f.part].Series
	for range f.derivative {
		s = s.Diff(h.a, f.symbol)
	}
	return s
}

// tail returns f at an element that tends to 0.
func (h *field) tail(f tail, u scalar.Scalar) scalar.Scalar {
	w := h.fastest(u)
	if w == nil {
		return h.seriesOf(f, 1).Coeff(h.a, number.Rat{})
	}
	whole := map[int]series{} // by the number of terms
	part := func(imaginary bool) scalar.Scalar {
		return h.atom(fmt.Sprint(f.number, f.part, f.derivative, imaginary, u.Key()), w, func(e expansion) series {
			if _, known := whole[e.count]; !known {
				whole[e.count] = e.ofTail(f, u)
			}
			s := series{ends: whole[e.count].ends}
			for _, t := range whole[e.count].terms {
				re, im := h.parts(t.coeff)
				if imaginary {
					re = im
				}
				s.terms = append(s.terms, monomial(re, t.power).terms...)
			}
			return s
		})
	}
	if f.isReal && h.isReal(f.parts[f.part].Exponent) && h.isReal(u) {
		return part(false)
	}
	return h.complex(part(false), part(true))
}

// ofTail expands f at u.
func (e expansion) ofTail(f tail, u scalar.Scalar) series {
	s := e.of(u)
	if _, start, small := e.split(s); f.analytic || !e.leading(start).isZero() {
		// Taylor's formula, about a start that varies more slowly than any power of the gauge.
		return e.compose(func(k int) scalar.Scalar {
			derived := f
			derived.derivative += k
			return e.overFactorial(e.tail(derived, start), k)
		}, small)
	}
	own := e.seriesOf(f, e.count)
	first, _ := e.first(s)
	var sum series
	if prec, ends := own.Precision(); ends {
		sum.ends = []scalar.Scalar{e.a.Mul(first.power, scalar.FromRat(prec))}
	}
	for _, t := range own.LogTerms(e.a) {
		if e.a.Depends(t.Coeff, f.symbol) {
			e.refuse("the series of a function in it is no polynomial in the logarithm")
		}
		term := e.raised(s, t.Power)
		if t.Logs > 0 {
			log := e.mul(e.logarithm(s), constant(scalar.FromRat(f.at.Oriented(number.Int(1)))))
			term = e.mul(term, e.multiplied(log, t.Logs))
		}
		sum = e.add(sum, e.mul(term, constant(t.Coeff)))
	}
	return sum
}
