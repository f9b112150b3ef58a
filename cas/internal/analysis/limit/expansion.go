package limit

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

type expansionKey struct {
	generator string
	count     int
}

// of returns the series of an element in which no gauge is faster than that of e.
func (e expansion) of(u scalar.Scalar) series {
	if e.fastest(u) != e.w {
		return constant(u)
	}
	num, den := u.View()
	s := e.polynomial(num)
	for _, d := range den {
		s = e.mul(s, e.raised(e.polynomial(d.Base), number.Int(-d.Exp)))
	}
	return s
}

// polynomial expands one in generators, a generator at a time.
func (e expansion) polynomial(p *poly.Poly) series {
	i := slices.IndexFunc(p.Vars(), func(name string) bool { return e.fastestOf(e.a.Generator(name).Symbols) == e.w })
	if i < 0 {
		return constant(e.a.FromPoly(p))
	}
	name := p.Vars()[i]
	g := e.generator(e.a.Generator(name))
	var raised, coeffs []series
	power, last := constant(scalar.Int(1)), 0
	for n, coeff := range p.Coeffs(name) {
		if !coeff.IsZero() {
			power, last = e.mul(power, e.multiplied(g, n-last)), n
			raised, coeffs = append(raised, power), append(coeffs, e.polynomial(coeff))
		}
	}
	return e.dot(raised, coeffs)
}

func (e expansion) generator(g *scalar.Generator) series {
	key := expansionKey{g.Name, e.count}
	s, known := e.expansions[key]
	if !known {
		s = e.expandGenerator(g)
		e.expansions[key] = s
	}
	return s
}

// expandGenerator meets only the roots and logarithms of gauges and of units, which are far from their cut.
func (e expansion) expandGenerator(g *scalar.Generator) series {
	switch g.Kind {
	case scalar.KindSymbol:
		return e.symbols[g.Name].expand(e)
	case scalar.KindExp:
		return e.exponential(g.Arg)
	case scalar.KindRadical, scalar.KindLog:
		if e.signOf(g.Arg) <= 0 {
			break
		}
		if g.Kind == scalar.KindLog {
			return e.logarithm(e.of(g.Arg))
		}
		return e.raised(e.of(g.Arg), number.Frac(1, g.Index))
	}
	e.refuse(unknownSide)
	return series{}
}

// exponential expands exp(u), where u is bounded but for a multiple of the logarithm of a gauge.
func (e expansion) exponential(u scalar.Scalar) series {
	a := e.a
	withLog := func(value int) scalar.Scalar {
		return a.Replace(u, func(g *scalar.Generator) (scalar.Scalar, bool) {
			return scalar.Int(value), g.Kind == scalar.KindLog && a.Same(g.Arg, e.w.symbol)
		})
	}
	rest := withLog(0)
	power := a.Sub(withLog(1), rest)
	large, c, small := e.split(e.of(rest))
	if len(large) > 0 || e.fastest(power) != nil {
		e.refuse("an exponential in it has no place in the scale")
	}
	unit := e.compose(func(k int) scalar.Scalar { return e.overFactorial(scalar.Int(1), k) }, small)
	return e.mul(monomial(e.exp(c), power), unit)
}
