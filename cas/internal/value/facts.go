package value

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

var relations = map[inequality.Signs]string{
	inequality.Negative: "<", inequality.Nonpositive: "<=", inequality.Nonzero: "!=",
	inequality.Positive: ">", inequality.Nonnegative: ">=",
}

// Relation returns the operator of a fact.
func Relation(f scalar.Fact) string { return relations[f.Signs] }

// DisplayFact shows a fact as it was given.
func (e *Env) DisplayFact(f scalar.Fact) render.Node {
	return render.Relation(e.Display(f.Left), Relation(f), e.Display(f.Right))
}

// Holds decides whether a - b has one of some signs. With symbols it must be so for all their values, or for none.
func (e *Env) Holds(a Value, signs inequality.Signs, b Value) bool {
	if x, y, ok := scalars(a, b); ok && !(e.Alg.IsConstant(x) && e.Alg.IsConstant(y)) {
		difference := e.Alg.Sub(x, y)
		found := e.signsOf(difference, x)
		for _, side := range []inequality.Signs{signs, inequality.Any &^ signs} {
			if found.Within(side) {
				e.relyOn(difference, side)
				return side == signs
			}
		}
	}
	return inequality.Of(e.Compare(a, b)).Within(signs)
}

// witnessed returns the number that x is about to become, or else x. A comparison that the facts once settled is
// repeated on those numbers, where they break the facts.
func (e *Env) witnessed(x scalar.Scalar) scalar.Scalar {
	if !e.Alg.IsLiteral() {
		return x
	}
	if seen := e.Alg.Aside().Witnessed(x); e.Alg.IsConstant(seen) {
		return seen
	}
	return x
}

// signsOf returns the signs that the facts leave to a difference with symbols, if its terms are real.
func (e *Env) signsOf(difference, term scalar.Scalar) inequality.Signs {
	if e.Alg.IsConstant(difference) || !e.Alg.MayBeReal(term) {
		return inequality.Any
	}
	return e.Alg.Given(e.Alg.Facts()).Signs(difference)
}

// provedSign returns the one sign that a difference with symbols has at all their values, if it is proved to.
func (e *Env) provedSign(difference, term scalar.Scalar) (sign int, ok bool) {
	signs := e.signsOf(difference, term)
	if signs != inequality.Positive && signs != inequality.Negative {
		return 0, false
	}
	e.relyOn(difference, signs)
	if signs == inequality.Negative {
		return -1, true
	}
	return 1, true
}

// relyOn writes the proviso that x is on one side of 0. It is not shown while it can be proved.
func (e *Env) relyOn(x scalar.Scalar, side inequality.Signs) {
	if side&inequality.Negative != 0 {
		x = e.Alg.Neg(x)
	}
	p := Proviso{Positive: true, Strict: true}
	if side&inequality.Zero != 0 {
		p = Proviso{Tacit: scalar.NotNegative}
	}
	e.Assume(e.Restated(p, x))
}

// sign returns that of a real scalar, which may have symbols if they cannot change it.
func (e *Env) sign(x scalar.Scalar) int {
	x = e.witnessed(x)
	if sign, ok := e.provedSign(x, x); ok {
		return sign
	}
	if symbols := e.Alg.Symbols(x); len(symbols) > 0 {
		work.Fail("%s is not a number: it depends on %s. Give that a value with subs, or settle the sign with assume",
			e.Brief(x), symbols[0])
	}
	return e.Alg.Sign(x)
}

// floor returns the integer part of a real scalar, which may have symbols if the facts settle it.
func (e *Env) floor(x scalar.Scalar) scalar.Scalar {
	x, facts := e.witnessed(x), e.Alg.Facts()
	if e.Alg.IsConstant(x) {
		return e.Alg.Floor(x)
	}
	if whole, rest, ok := facts.WholePart(e.Alg, x); ok {
		e.Tacitly(scalar.Whole, whole)
		return e.Alg.Add(whole, e.Alg.Floor(rest))
	}
	n, _, ok := e.Alg.Given(facts).Between(x)
	if !ok {
		return e.Alg.Floor(x)
	}
	e.relyOn(e.Alg.Sub(x, n), inequality.Nonnegative)
	e.relyOn(e.Alg.Sub(x, e.Alg.Add(n, scalar.Int(1))), inequality.Negative)
	return n
}

// CheckFacts warns of each fact that values for symbols break.
func (e *Env) CheckFacts(values map[string]Value) {
	facts := e.Alg.Facts()
	if facts == nil {
		return
	}
	defer e.Take(e.Mark())
	warn := func(fact string) {
		e.Warn(fmt.Sprintf("these values break the assumption %s, so the result may be wrong. "+
			"Forget it with clear, and compute again", fact))
	}
	for _, f := range facts.List() {
		x := e.Alg.Sub(f.Left, f.Right)
		if e.touches(Proviso{Expr: x}, values) && proves(func() bool {
			return e.breaks(e.decisive(e.Subs(x, values), f.Signs != inequality.Nonzero), f.Signs)
		}) {
			warn(render.Plain(e.DisplayFact(f)))
		}
	}
	for _, name := range facts.Integers() {
		if v, given := values[name]; given && !proves(func() bool { return e.mayBeWhole(v) }) {
			warn("integer(" + name + ")")
		}
	}
}

// breaks reports whether a scalar is proved to have none of some signs.
func (e *Env) breaks(v Value, signs inequality.Signs) bool {
	x, exact := AsScalar(v)
	switch {
	case !exact:
		s, ok := e.Entry(v).(Scalar)
		return ok && !inequality.Of(s.Sign()).Within(signs)
	case signs == inequality.Nonzero:
		return e.Alg.IsZero(x)
	case !slices.ContainsFunc(e.Alg.Symbols(x), e.Alg.IsComplex) && !e.Alg.MayBeReal(x):
		return true
	case e.Alg.IsConstant(x):
		return !inequality.Of(e.Alg.Sign(x)).Within(signs)
	}
	return e.Alg.Given(e.Alg.Facts()).Signs(x)&signs == 0
}

// mayBeWhole reports false for an approximate value, and for an exact one that is proved to be no integer.
func (e *Env) mayBeWhole(v Value) bool {
	x, exact := AsScalar(v)
	if exact && e.Alg.IsConstant(x) {
		q, rational := x.Rat()
		return rational && q.IsInt() || !rational && e.Alg.IsReal(x) && e.Alg.Equal(x, e.Alg.Floor(x))
	}
	return exact && !e.Alg.Given(e.Alg.Facts()).NeverWhole(x, nil)
}

// provenHolds is tacitHolds for the conditions that facts can settle.
func (e *Env) provenHolds(p Proviso, v Value) bool {
	x, exact := AsScalar(v)
	s := e.Entry(v).(Scalar)
	switch {
	case len(s.Symbols()) > 0 && !exact:
		e.Assume(p)
		return true
	case len(s.Symbols()) > 0:
		e.Assume(e.Restated(p, x))
		return true
	case p.Tacit == scalar.Spared:
		return true
	case p.Tacit == scalar.NotNegative:
		return !e.breaks(v, inequality.Nonnegative)
	case p.Tacit == scalar.Whole:
		return e.mayBeWhole(v)
	case exact:
		return !e.mayBeWhole(v)
	}
	return s.At("", number.Rat{}, 64).Im.Sign() != 0 || !e.Equal(v, s.Floor())
}

// anyComplex reports whether a value for a real symbol may not be real.
func (e *Env) anyComplex(values map[string]Value) bool {
	for name, v := range values {
		x, exact := AsScalar(v)
		if s, ok := e.Entry(v).(Scalar); ok && !exact && len(s.Symbols()) == 0 && s.At("", number.Rat{}, 64).IsReal() {
			continue
		}
		if !e.Alg.IsComplex(name) && (!exact || !e.Alg.MayBeReal(x)) {
			return true
		}
	}
	return false
}
