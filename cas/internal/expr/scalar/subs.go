package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Subs puts values for symbols, all at once.
func (a *Algebra) Subs(x Scalar, values map[string]Scalar) Scalar {
	done := map[*Generator]Scalar{}
	var subs func(Scalar) Scalar
	image := func(g *Generator) (Scalar, bool) {
		if !slices.ContainsFunc(g.Symbols, func(name string) bool { _, given := values[name]; return given }) {
			return Scalar{}, false
		}
		if g.Kind == KindSymbol {
			return values[g.Name], true
		}
		if _, ok := done[g]; !ok {
			done[g] = a.subsGenerator(g, values, subs)
		}
		return done[g], true
	}
	subs = func(y Scalar) Scalar { return a.mapSpecials(y, image) }
	return subs(x)
}

func (a *Algebra) subsGenerator(g *Generator, values map[string]Scalar, subs func(Scalar) Scalar) Scalar {
	if g.Path != nil {
		return a.subsPath(g, values, subs)
	}
	if g.isGeneric() {
		if body, given := values[GenericSymbol(g.Function.Generic.Name)]; given {
			return a.givenValue(g.Function.Generic, body, mapScalars(g.Arguments(), subs))
		}
	}
	return a.rebuild(g, subs)
}

// rebuild returns what g would be if its definition were changed by f.
func (a *Algebra) rebuild(g *Generator, f func(Scalar) Scalar) Scalar {
	if g.Path != nil {
		return a.rebuildPath(g, f)
	}
	switch g.Kind {
	case KindRoot:
		return a.indexedRoot(mapScalars(g.Coeffs, f), g.Index)
	case KindRadical:
		return a.PowRat(f(g.Arg), number.Frac(1, g.Index))
	}
	return a.WithParams(g.Function, mapScalars(g.Function.Params, f)).Value(a, f(g.Arg))
}

func mapScalars(xs []Scalar, f func(Scalar) Scalar) []Scalar {
	ys := make([]Scalar, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

// mapGenerators replaces the generators of x for which image reports true.
func (a *Algebra) mapGenerators(x Scalar, image func(*Generator) (Scalar, bool)) Scalar {
	gs := a.generatorsOf(x)
	values, moved := make([]Scalar, len(gs)), make([]bool, len(gs))
	for i, g := range gs {
		if values[i], moved[i] = image(g); !moved[i] {
			values[i] = a.Variable(g.Name)
		}
	}
	if !slices.Contains(moved, true) {
		return x
	}
	t := a.join(values...)
	images := map[string]field.Elem{}
	for i, g := range gs {
		if e := t.lift(values[i]); !a.free.Equal(e, a.fraction(a.Variable(g.Name))) {
			images[g.Name] = e
		}
	}
	return t.scalar(t.substitute(*x.v, images))
}

// mapRemovable is mapGenerators where the normal form may have a pole that the value has not. The
// form of 1/(1 + sqrt(x + 1)) has the denominator x, for the sake of the other square root. Writing
// it as (x*c)/c, where c is the product of the conjugates of the numerator, cancels that.
func (a *Algebra) mapRemovable(x Scalar, image func(*Generator) (Scalar, bool)) (value Scalar) {
	if work.Try(work.ErrDivisionByZero, func() { value = a.mapGenerators(x, image) }) {
		return value
	}
	t := a.join(x)
	for _, r := range slices.Backward(t.rulesIn(x.v.Num(), true)) {
		if r.g.role == modulus && (!r.g.held || r.degree > 2) {
			continue
		}
		c := t.scalar(t.cofactor(r, t.lift(x).(field.Fraction).Num()))
		if work.Try(work.ErrDivisionByZero, func() {
			num, _ := c.View()
			c = a.FromPoly(num)
			below := a.Inv(a.mapGenerators(c, image))
			value = a.Mul(a.mapRemovable(a.Mul(x, c), image), below)
		}) {
			return value
		}
	}
	work.FailAs(work.ErrDivisionByZero, "division by zero: %s is not defined there. For a limit, use series", a.Brief(x))
	return value
}

// Diff returns the derivative of x by a symbol. A complex symbol and its conjugate are independent.
func (a *Algebra) Diff(x Scalar, symbol string) Scalar {
	if x.v == nil {
		return Scalar{}
	}
	if x.IsPlain() {
		return a.wrap(a.free.Diff(*x.v, symbol))
	}
	var partials, rates []Scalar
	for _, g := range a.generatorsOf(x) {
		if g.Depends(symbol) {
			partials, rates = append(partials, a.wrap(a.free.Diff(*x.v, g.Name))), append(rates, a.derivative(g, symbol))
		}
	}
	return a.Dot(partials, rates)
}

// derivative returns that of a generator that depends on the symbol.
func (a *Algebra) derivative(g *Generator, symbol string) Scalar {
	self, u := a.Variable(g.Name), g.Arg
	if g.isHeldConj() && !a.IsComplex(symbol) {
		return a.Holding().Conj(a.Diff(u, symbol))
	}
	var outer, throughParams Scalar
	switch g.Kind {
	case KindSymbol:
		return Int(1)
	case KindIntegral:
		return a.integralDerivative(g, symbol)
	case KindRoot: // differentiate p(root) = 0
		moved := mapScalars(g.Coeffs, func(c Scalar) Scalar { return a.Diff(c, symbol) })
		slope := make([]Scalar, len(g.Coeffs)-1)
		for i := range slope {
			slope[i] = a.Mul(Int(i+1), g.Coeffs[i+1])
		}
		return a.Neg(a.Div(a.horner(moved, self), a.horner(slope, self)))
	case KindRadical:
		outer = a.Div(self, a.Mul(Int(g.Index), u))
	default:
		if g.ParamsDepend(symbol) {
			throughParams = a.parameterDerivative(g, symbol)
		}
		outer = a.Div(g.Function.Derivative(a, u, self))
	}
	return a.Add(throughParams, a.Mul(outer, a.Diff(u, symbol)))
}

// horner returns the value at x of the polynomial with the given coefficients, lowest first.
func (a *Algebra) horner(coeffs []Scalar, x Scalar) (value Scalar) {
	for _, c := range slices.Backward(coeffs) {
		a.meter.Check()
		value = a.Add(a.Mul(value, x), c)
	}
	return value
}
