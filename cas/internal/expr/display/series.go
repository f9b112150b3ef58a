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
	p := place{a, s.Symbol(), s.Point()}
	terms := p.terms(s, show)
	if prec, finite := s.Precision(); finite {
		terms = append(terms, p.remainder(prec))
	}
	return render.Sum(terms...)
}

// KnownTerms is Series without the order term.
func KnownTerms(a *scalar.Algebra, s *expand.Series) render.Node {
	return render.Sum(place{a, s.Symbol(), s.Point()}.terms(s, inFull(a))...)
}

func inFull(a *scalar.Algebra) func(scalar.Scalar) render.Node {
	return func(x scalar.Scalar) render.Node { return Scalar(a, x) }
}

// A place is the variable of a series, near its point.
type place struct {
	a      *scalar.Algebra
	symbol string
	at     expand.Point
}

func (p place) terms(s *expand.Series, show func(scalar.Scalar) render.Node) (terms []render.Node) {
	for _, t := range s.LogTerms(p.a) {
		factors := []render.Node{show(t.Coeff)}
		if !t.Power.IsZero() {
			factors = append(factors, p.power(t.Power))
		}
		if t.Logs > 0 {
			factors = append(factors, render.Power(call("log", p.base()), render.Int(t.Logs)))
		}
		terms = append(terms, render.Product(factors...))
	}
	return terms
}

// base is x - a, or x at infinity.
func (p place) base() render.Node {
	x := render.Symbol(p.symbol)
	if p.at.Infinite || p.at.Value.IsPlainZero() {
		return x
	}
	return render.Sum(x, Scalar(p.a, p.a.Neg(p.at.Value)))
}

// power shows a power of the local variable.
func (p place) power(power number.Rat) render.Node {
	k := p.at.Oriented(power)
	if k.IsZero() {
		return render.Int(1)
	}
	node := render.Group(p.base())
	if !k.Abs().IsOne() {
		node = render.Power(p.base(), rational(k.Abs()))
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
		args[0] = p.base()
	}
	typeset := render.Call("O", args[0])
	if prec.IsZero() || !p.a.IsConstant(p.at.Value) {
		args = append(args, render.Symbol(p.symbol))
	}
	if p.at.Infinite || prec.IsZero() && !p.at.Value.IsPlainZero() {
		args = append(args, render.Relation(render.Symbol("at"), "=", p.point()))
	}
	shown := render.Alternative(render.Call("O", args...), typeset)
	return render.Order(shown, render.Symbol(p.symbol), p.point(), rational(prec))
}

func (p place) point() render.Node {
	if p.at.Infinite {
		return render.Infinity()
	}
	return Scalar(p.a, p.at.Value)
}
