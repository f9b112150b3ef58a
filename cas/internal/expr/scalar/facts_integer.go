package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/work"
)

// IsWhole reports whether x is a polynomial in the integers of some facts, with whole coefficients.
func (f *Facts) IsWhole(x Scalar) bool {
	num, den := x.View()
	content, _ := num.Primitive()
	return len(den) == 0 && content.IsInt() &&
		!slices.ContainsFunc(num.Vars(), func(name string) bool { return !f.IsInteger(name) })
}

// reliesOnWhole reports whether the facts make x an integer, and if so notes that they were used.
func (a *Algebra) reliesOnWhole(x Scalar) bool {
	if a.manner.literal || a.Facts() == nil || !a.Facts().IsWhole(x) {
		return false
	}
	for _, name := range a.Symbols(x) {
		a.noteTacit(TacitNote{Whole, a.Symbol(name)})
	}
	return true
}

// expOfHalfTurns returns exp(u) if u is pi*I times a whole multiple of a product of integers. That is 1 or
// (-1)^n, which is a generator of its own, written cos(pi*n), with the square 1.
func (a *Algebra) expOfHalfTurns(u Scalar) (Scalar, bool) {
	num, den := u.View()
	if a.Facts().Integers() == nil || len(den) > 0 || num.Len() != 1 || num.Degree(nameI) != 1 ||
		num.Degree(namePi) != 1 {
		return Scalar{}, false
	}
	count := num.Coeff(nameI, 1).Coeff(namePi, 1)
	if len(count.Vars()) == 0 || !a.reliesOnWhole(wrapPoly(count)) {
		return Scalar{}, false
	}
	if c, _ := count.Primitive(); c.Div(number.Int(2)).IsInt() {
		return Int(1), true
	}
	angle := poly.Var(namePi)
	for _, name := range count.Vars() { // a power of n is as odd as n
		angle = poly.Mul(a.meter, angle, poly.Var(name))
	}
	cosine := *FunctionNamed("cos")
	cosine.Derivative = func(a *Algebra, x, _ Scalar) (num, den Scalar) { return a.Neg(a.Apply("sin", x)), Int(1) }
	g := Generator{Kind: KindFunction, Function: &cosine, Arg: wrapPoly(angle), role: modulus}
	return a.intern("cos("+g.Arg.key()+")", g), true
}

func (g *Generator) isParity() bool {
	return g.Kind == KindFunction && g.role == modulus && g.Function.Name == "cos"
}

// withHalfTurns applies expOfHalfTurns to the exponentials that arithmetic has made, as from the square of
// exp(pi*I*n/2), or that are older than the facts.
func (a *Algebra) withHalfTurns(x Scalar) Scalar {
	if a.Facts().Integers() == nil {
		return x
	}
	return a.mapGenerators(x, func(g *Generator) (Scalar, bool) {
		if g.Kind != KindExp {
			return Scalar{}, false
		}
		return a.expOfHalfTurns(g.Arg)
	})
}

// holdsFunctionOfInteger reports whether x may vanish at all integers though it does not between them.
func (a *Algebra) holdsFunctionOfInteger(x Scalar) bool {
	f := a.Facts()
	return f.Integers() != nil && !a.manner.literal &&
		a.holds(x, func(g *Generator) bool { return isFunction(g) && slices.ContainsFunc(g.Symbols, f.IsInteger) })
}

// Between returns the integer part of x if the knowledge keeps x from that to below the next integer. Strict
// says that x is never the integer itself.
func (k Knowledge) Between(x Scalar) (floor Scalar, strict, ok bool) {
	lo, _, ok := k.a.at(0, 96).scalar(x).Re.Bounds(k.a.meter)
	if !ok {
		return floor, false, false
	}
	floor = FromRat(lo.Floor())
	above := k.a.Sub(x, floor)
	if k.Signs(k.a.Sub(above, Int(1))) != inequality.Negative {
		return floor, false, false
	}
	signs := k.Signs(above)
	return floor, signs == inequality.Positive, signs.Within(inequality.Nonnegative)
}

// WholePart writes x as an integer with symbols plus a number, if the facts allow that.
func (f *Facts) WholePart(a *Algebra, x Scalar) (whole, rest Scalar, ok bool) {
	zeros := map[string]Scalar{}
	for _, name := range a.Symbols(x) {
		zeros[name] = Scalar{}
		if !f.IsInteger(name) || !a.IsPolynomial(x, name) {
			return whole, rest, false
		}
	}
	rest = a.Subs(x, zeros)
	whole = a.Sub(x, rest)
	return whole, rest, f.IsWhole(whole)
}

// NeverWhole reports whether x is proved to be no integer, given some others that are none.
func (k Knowledge) NeverWhole(x Scalar, fractional []Scalar) bool {
	a := k.a
	if _, rest, ok := k.facts.WholePart(a, x); ok {
		q, rational := rest.Rat()
		return rational && !q.IsInt() || !rational && (!a.IsReal(rest) || !a.Equal(rest, a.Floor(rest)))
	}
	symbol := a.Symbols(x)[0]
	for _, y := range fractional {
		if k.facts.IsWhole(a.Sub(y, x)) || k.facts.IsWhole(a.Add(y, x)) {
			return true
		}
		// If x were an integer, so would be y = m*x + n.
		if slope := a.Diff(x, symbol); !slope.IsPlainZero() {
			m := a.Div(a.Diff(y, symbol), slope)
			if k.facts.IsWhole(m) && k.facts.IsWhole(a.Sub(y, a.Mul(m, x))) {
				return true
			}
		}
	}
	if _, strict, ok := k.Between(x); ok && strict {
		return true
	}
	aside := a.Aside()
	im := aside.Im(x)
	unproved := func(p Scalar) bool { return k.Signs(p) != inequality.Positive }
	return !slices.ContainsFunc(aside.TakeAssumptions(), unproved) && k.NeverVanishes(im)
}

// VanishesOnlyIfWhole reports whether x = 0 makes one of some scalars an integer, as nu + 1 = 0 does 2*nu.
func (k Knowledge) VanishesOnlyIfWhole(x Scalar, others []Scalar) bool {
	a := k.a
	for _, symbol := range a.Symbols(x) {
		if others == nil {
			break
		}
		coeffs, ok := a.Coeffs(x, symbol)
		if !ok || len(coeffs) != 2 || !a.IsConstant(coeffs[1]) {
			continue
		}
		root := map[string]Scalar{symbol: a.Neg(a.Div(coeffs[0], coeffs[1]))}
		if slices.ContainsFunc(others, func(y Scalar) (whole bool) {
			work.Try(work.ErrDivisionByZero, func() { whole = k.facts.IsWhole(a.Subs(y, root)) })
			return whole
		}) {
			return true
		}
	}
	// The square of a difference of two roots is rational, and x may divide its distance from that of an integer.
	return slices.ContainsFunc(others, func(y Scalar) bool {
		square := a.Mul(y, y)
		if y.IsPlain() || !square.IsPlain() || !x.IsPlain() {
			return false
		}
		for n := range mostSteps {
			if gap, _ := a.Sub(square, Int(n*n)).View(); k.ratioSign(x, wrapPoly(gap)) != 0 {
				return true
			}
		}
		return false
	})
}

// mostSteps bounds the integers that are tried for a difference of exponents.
const mostSteps = 200
