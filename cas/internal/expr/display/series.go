package display

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Series shows s in ascending powers of its local variable, which is left unexpanded.
func Series(a *scalar.Algebra, s *expand.Series) render.Node { return SeriesWith(a, s, inFull(a)) }

// SeriesWith is Series with another form for the coefficients, such as decimals.
func SeriesWith(a *scalar.Algebra, s *expand.Series, show func(scalar.Scalar) render.Node) render.Node {
	return place{a: a, symbol: s.Symbol(), at: s.Point()}.series(s, show)
}

// SeriesCode is Series with all that it takes to make s again, and with its coefficients in their normal form.
func SeriesCode(a *scalar.Algebra, s *expand.Series) render.Node {
	return place{a, s.Symbol(), s.Point(), true}.series(s, func(x scalar.Scalar) render.Node { return Expanded(a, x) })
}

func (p place) series(s *expand.Series, show func(scalar.Scalar) render.Node) render.Node {
	terms := p.terms(s, show)
	if prec, finite := s.Precision(); finite {
		terms = append(terms, p.remainder(prec))
	}
	return render.Sum(terms...)
}

// KnownTerms is Series without the order term.
func KnownTerms(a *scalar.Algebra, s *expand.Series) render.Node {
	return render.Sum(place{a: a, symbol: s.Symbol(), at: s.Point()}.terms(s, inFull(a))...)
}

func inFull(a *scalar.Algebra) func(scalar.Scalar) render.Node {
	return newPrinter(a).show
}

// A place is the variable of a series, near its point.
type place struct {
	a      *scalar.Algebra
	symbol string
	at     expand.Point
	inFull bool // whether to say that a series at inf does not hold at -inf
}

func (p place) terms(s *expand.Series, show func(scalar.Scalar) render.Node) (terms []render.Node) {
	for _, t := range s.LogTerms(p.a) {
		terms = append(terms, p.term(t, show(t.Coeff)))
	}
	return terms
}

func (p place) term(t expand.LogTerm, coeff render.Node) render.Node {
	factors := []render.Node{coeff}
	if p.at.Flips(t.Power) {
		factors[0] = render.Neg(coeff)
	}
	if !t.Power.IsZero() {
		factors = append(factors, p.power(t.Power))
	}
	if t.Logs > 0 {
		factors = append(factors, render.Power(call("log", Base(p.a, p.symbol, p.at)), render.Int(t.Logs)))
	}
	return render.Product(factors...)
}

// Base shows what a series has powers of: x - a, or x at infinity, and the negative of that from below.
func Base(a *scalar.Algebra, symbol string, at expand.Point) render.Node {
	x := render.Symbol(symbol)
	switch {
	case at.Side == expand.Below:
		return render.Sum(Scalar(a, at.Value), render.Neg(x))
	case at.Infinite || at.Value.IsPlainZero():
		return x
	}
	return render.Sum(x, Scalar(a, a.Neg(at.Value)))
}

// base is that of a power. A whole power is one of x - a from either side.
func (p place) base(power number.Rat) render.Node {
	if power.IsInt() {
		return Base(p.a, p.symbol, p.at.From(expand.Both))
	}
	return Base(p.a, p.symbol, p.at)
}

// power shows a power of the local variable.
func (p place) power(power number.Rat) render.Node {
	k := p.at.Oriented(power)
	if k.IsZero() {
		return render.Int(1)
	}
	node := render.Group(p.base(k))
	if !k.Abs().IsOne() {
		node = render.Power(p.base(k), rational(k.Abs()))
	}
	if k.Sign() < 0 {
		return render.Quotient(render.Int(1), node)
	}
	return node
}

// remainder shows the order term. Its plain form also gives the variable and the point, where the
// power alone does not tell them.
func (p place) remainder(prec number.Rat) render.Node {
	args := []render.Node{p.power(prec)}
	if p.at.Oriented(prec).IsOne() {
		args[0] = p.base(prec)
	}
	typeset := render.Call("O", args[0])
	if prec.IsZero() || !p.a.IsConstant(p.at.Value) {
		args = append(args, render.Symbol(p.symbol))
	}
	if p.at.Infinite || prec.IsZero() && !p.at.Value.IsPlainZero() {
		args = append(args, render.Relation(render.Symbol("at"), "=", p.point()))
	}
	if p.at.Side != expand.Both && (!p.at.Infinite || p.inFull && p.at.Side == expand.Above) {
		args = append(args, render.Relation(render.Symbol("side"), "=", render.Int(int(p.at.Side))))
	}
	if p.at.Side == expand.Below || p.at.Side == expand.Above && !p.at.Infinite {
		typeset = render.Call("O", args[0], p.side())
	}
	shown := render.Alternative(render.Call("O", args...), typeset)
	return render.Order(shown, render.Symbol(p.symbol), p.point(), rational(prec))
}

// side says where a series holds, as x < 0 does.
func (p place) side() render.Node {
	op, edge := ">", Scalar(p.a, p.at.Value)
	if p.at.Side == expand.Below {
		op = "<"
	}
	if !p.a.MayBeReal(p.at.Value) {
		return render.Relation(p.base(number.Rat{}), op, render.Int(0))
	}
	return render.Relation(render.Symbol(p.symbol), op, edge)
}

func (p place) point() render.Node {
	if p.at.Infinite && p.at.Side == expand.Below {
		return render.Neg(render.Infinity())
	}
	if p.at.Infinite {
		return render.Infinity()
	}
	return Scalar(p.a, p.at.Value)
}
