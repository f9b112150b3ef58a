package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Display shows s in ascending powers of its local variable, which is left unexpanded.
func (s *Series) Display(a *scalar.Algebra) render.Node { return s.DisplayWith(a, a.Display) }

// DisplayWith is Display with another form for the coefficients, such as decimals.
func (s *Series) DisplayWith(a *scalar.Algebra, show func(scalar.Scalar) render.Node) render.Node {
	terms := s.displayTerms(a, show)
	if !s.isExact() {
		terms = append(terms, s.displayRemainder(a))
	}
	return render.Sum(terms...)
}

// DisplayKnown is Display without the order term.
func (s *Series) DisplayKnown(a *scalar.Algebra) render.Node {
	return render.Sum(s.displayTerms(a, a.Display)...)
}

func (s *Series) displayTerms(a *scalar.Algebra, show func(scalar.Scalar) render.Node) []render.Node {
	var terms []render.Node
	for i, c := range s.scalars() {
		if c.IsPlainZero() {
			continue
		}
		power := number.Frac(s.inT.Val+i, s.e)
		byLog := []scalar.Scalar{c}
		if a.Depends(c, logName) {
			var ok bool
			if byLog, ok = a.Coeffs(c, logName); !ok {
				byLog = []scalar.Scalar{s.public(a, c)}
			}
		}
		for j, c := range slices.Backward(byLog) {
			if !c.IsPlainZero() {
				terms = append(terms, s.displayTerm(a, show(c), power, j))
			}
		}
	}
	return terms
}

func (p place) displayTerm(a *scalar.Algebra, coeff render.Node, power number.Rat, logs int) render.Node {
	factors := []render.Node{coeff}
	if !power.IsZero() {
		factors = append(factors, p.displayPower(a, power))
	}
	if logs > 0 {
		factors = append(factors, render.Power(render.Call("log", p.displayBase(a)), render.Int(logs)))
	}
	return render.Product(factors...)
}

func (p place) displayBase(a *scalar.Algebra) render.Node {
	x := render.Symbol(p.symbol)
	if p.at.Infinite || p.at.Value.IsPlainZero() {
		return x
	}
	return render.Sum(x, a.Display(a.Neg(p.at.Value)))
}

// displayPower shows a power of the local variable.
func (p place) displayPower(a *scalar.Algebra, power number.Rat) render.Node {
	k := p.oriented(power)
	if k.IsZero() {
		return render.Int(1)
	}
	node := render.Group(p.displayBase(a))
	if !k.Abs().IsOne() {
		node = render.Power(p.displayBase(a), render.Number(k.Abs().String()))
	}
	if k.Sign() < 0 {
		return render.Quotient(render.Int(1), node)
	}
	return node
}

// displayRemainder shows the order term. Its plain form also gives the variable and the point,
// where the power alone does not tell them.
func (s *Series) displayRemainder(a *scalar.Algebra) render.Node {
	prec, _ := s.Precision()
	args := []render.Node{s.displayPower(a, prec)}
	if s.oriented(prec).IsOne() {
		args[0] = s.displayBase(a)
	}
	typeset := render.Call("O", args[0])
	if prec.IsZero() || !a.IsConstant(s.at.Value) {
		args = append(args, render.Symbol(s.symbol))
	}
	if s.at.Infinite || prec.IsZero() && !s.at.Value.IsPlainZero() {
		args = append(args, render.Relation(render.Symbol("at"), "=", s.displayPoint(a)))
	}
	shown := render.Alternative(render.Call("O", args...), typeset)
	return render.Order(shown, render.Symbol(s.symbol), s.displayPoint(a), render.Number(prec.String()))
}

func (p place) displayPoint(a *scalar.Algebra) render.Node {
	if p.at.Infinite {
		return render.Infinity()
	}
	return a.Display(p.at.Value)
}

// describe and describePoint complete the phrases "a series in" and "a pole at".
func (p place) describe(a *scalar.Algebra) string {
	return p.symbol + " at " + plain(p.displayPoint(a))
}

func (p place) describePoint(a *scalar.Algebra) string {
	return p.symbol + " = " + plain(p.displayPoint(a))
}

// plain is the plain form, cut to a length that suits a message.
func plain(n render.Node) string {
	const most = 120
	if runes := []rune(render.Plain(n)); len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return render.Plain(n)
}

func (s *Series) text(a *scalar.Algebra) string { return plain(s.Display(a)) }
