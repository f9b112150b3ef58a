package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// atPoint returns the value of f at a finite point.
func (x *expander) atPoint(f scalar.Scalar) scalar.Scalar {
	return x.a.Subs(f, map[string]scalar.Scalar{x.symbol: x.at.Value})
}

// continuedRoot expands a continued root, given the series of its coefficients.
func (x *expander) continuedRoot(g *scalar.Generator, coeffs []*Series) *Series {
	if x.at.Infinite || slices.ContainsFunc(coeffs, (*Series).hasPole) {
		x.failRoot("it is not known to be finite")
	}
	return x.newton(coeffs, x.made(x.atPoint(x.a.Variable(g.Name))))
}

// integral expands an integral that depends on the variable.
func (x *expander) integral(g *scalar.Generator) sum {
	a, p, self := x.a, g.Path, x.a.Variable(g.Name)
	if a.Depends(p.Body[0], x.symbol) {
		return only(x.underTheSign(g))
	}
	// Only the ends move, so the derivative has a series of its own.
	slope := x.sum(a.Diff(self, x.symbol))
	x.about(self)
	if !slope.isPlain() {
		return x.byParts(g, slope)
	}
	rest := slope[0].regular.Antiderivative(a, scalar.Scalar{})
	if prec, finite := rest.Precision(); finite && prec.Sign() <= 0 {
		work.Throw(work.ErrPrecision)
	}
	if !rest.Through(number.Rat{}).IsZero() {
		return only(rest.plus(a, x.made(x.finitePart(g, rest))))
	}
	return only(rest.plus(a, x.made(x.toThePoint(g, p.Body[0]))))
}

// byParts expands an integral whose derivative has exponentials in front, each of which grows or decays.
func (x *expander) byParts(g *scalar.Generator, slope sum) sum {
	a, grows := x.a, false
	result := slices.Clone(slope)
	for i, p := range slope {
		trend := 0
		if p.singular != nil && p.singular.hasPole() {
			trend = x.outgrows(p, product{})
		}
		if trend == 0 {
			x.failSingular(slope...)
		}
		grows = grows || trend > 0
		// The integral of exp(Q)*s is exp(Q)*(s/Q' - ...), and each further term is smaller by a power.
		rate := p.singular.Diff(a, x.symbol)
		total := x.div(p.regular, rate)
		if total.isExact() {
			total = total.with(total.inT.Truncate(total.inT.Val + x.limit(total)))
		}
		for term := total; !term.IsZero(); {
			total, term = align(a, total, x.div(term.Diff(a, x.symbol), rate).Neg())
			total = total.Add(a, term)
			term = term.with(term.inT.Truncate(total.inT.Prec))
		}
		result[i].regular = total
	}
	if grows { // the constant of integration is in the remainder
		return result
	}
	return x.add(result, only(x.constant(a, x.made(x.toThePoint(g, g.Path.Body[0])))))
}

// toThePoint returns the limit of an integral like g, but of f, that converges as its ends move to the point.
func (x *expander) toThePoint(g *scalar.Generator, f scalar.Scalar) scalar.Scalar {
	a, p := x.a, g.Path
	limit, sign := scalar.Path{Var: p.Var, Infinite: p.Infinite, Body: []scalar.Scalar{f}}, scalar.Int(1)
	limit.Principal = p.Principal
	var up, down int
	limit.From, down, _ = Limit(a, p.From, x.symbol, x.at)
	limit.To, up, _ = Limit(a, p.To, x.symbol, x.at)
	switch {
	case down != 0 && down == p.Infinite:
		return scalar.Scalar{}
	case down != 0 && up != 0 || p.Conjugated:
		work.Fail("cannot expand %s at %s. Split it at a fixed point first", x.subject(), x.describePoint(a))
	case down != 0:
		limit.From, limit.Infinite, sign = limit.To, down, scalar.Int(-1)
	case up != 0:
		limit.To, limit.Infinite = limit.From, up
	}
	return a.Mul(sign, a.Evaluated(limit))
}

// finitePart returns the constant term of an integral that diverges as its end, which is the variable, moves to
// the point. The series of its derivative gives the other terms, and what is left of the integrand converges.
func (x *expander) finitePart(g *scalar.Generator, rest *Series) scalar.Scalar {
	a, p := x.a, g.Path
	// The divergent terms are written for the side of the point on which the series holds.
	beside := a.Sub(p.From, x.at.Value)
	if !a.Same(p.To, a.Symbol(x.symbol)) || p.Infinite != 0 || !a.IsConstant(beside) || !a.IsReal(beside) {
		work.Fail("cannot expand %s at %s, where it diverges. Expand its derivative", x.subject(), x.describePoint(a))
	}
	if a.Sign(beside) <= 0 {
		middle := a.Add(x.at.Value, scalar.Int(1))
		if !x.at.Infinite {
			work.Fail("cannot expand %s above %s, where it diverges", x.subject(), x.describePoint(a))
		}
		first, second := *p, *g
		first.To = middle
		second.Path = &scalar.Path{Var: p.Var, From: middle, To: p.To, Body: p.Body}
		return a.Add(a.Evaluated(first), x.finitePart(&second, rest))
	}
	divergent := rest.Through(number.Rat{}).Truncate(a)
	slope := a.Renamed(a.Diff(divergent, x.symbol), x.symbol, p.Var)
	return a.Sub(x.toThePoint(g, a.Sub(p.Body[0], slope)), a.Subs(divergent, map[string]scalar.Scalar{x.symbol: p.From}))
}

// underTheSign expands an integral whose integrand holds the variable, by Taylor's formula. That is right
// if nothing singular moves on the line. Otherwise the series may have other powers, and logarithms.
func (x *expander) underTheSign(g *scalar.Generator) *Series {
	a, p, f := x.a, g.Path, x.a.Variable(g.Name)
	refuse := func() {
		work.FailAs(work.ErrUndecided,
			"cannot expand %s at %s: the integrand is not known to be analytic there all along "+
				"the line, so its series may not be that of the integral. Expand the integrand, and integrate its terms",
			a.Brief(a.Variable(g.Name)), x.describePoint(a))
	}
	if x.at.Infinite || p.Infinite != 0 {
		refuse()
	}
	line := scalar.Path{Var: p.Var, From: x.atPoint(p.From), To: x.atPoint(p.To)}
	endsMove := a.Depends(p.From, x.symbol) || a.Depends(p.To, x.symbol)
	critical := slices.Concat(a.Critical(p.Body[0], x.symbol), a.Critical(p.From, x.symbol), a.Critical(p.To, x.symbol))
	if endsMove {
		critical = append(critical, a.Critical(p.Body[0], p.Var)...)
	}
	for _, c := range critical {
		there := x.atPoint(c)
		switch {
		case a.Same(line.From, line.To) || !a.Depends(there, p.Var):
			there = a.Subs(there, map[string]scalar.Scalar{p.Var: line.From})
			if a.IsZero(there) {
				refuse()
			}
			x.nonzero = append(x.nonzero, there)
		case !a.ApartAlong(there, &line):
			refuse()
		}
	}
	// An argument that is not real may leave a cut on either side.
	a.WithCuts(p.Body[0], x.symbol, func(h *scalar.Generator, arg scalar.Scalar) {
		isReal := func(f scalar.Scalar) bool { return a.Aside().IsReal(f) }
		if there := x.atPoint(arg); !isReal(arg) && !isReal(h.Arg) && !a.PositiveAlong(a.Re(there), &line) &&
			!a.ApartAlong(a.Im(there), &line) {
			refuse()
		}
	})
	terms := make([]scalar.Scalar, x.terms)
	for k := range terms {
		a.Meter().Report("terms of an integral", k, len(terms))
		if k > 0 {
			f = a.Div(a.Diff(f, x.symbol), scalar.Int(k))
		}
		terms[k] = x.made(x.atPoint(f))
	}
	return x.build(a, 1, 0, terms, len(terms))
}
