package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
)

// Knowledge draws conclusions from facts and further conditions. It proves what it says, and notes nothing.
type Knowledge struct {
	a          *Algebra
	facts      *Facts
	conditions []Condition
}

// Given returns what follows from some facts, which may be nil, and some conditions.
func (a *Algebra) Given(f *Facts, also ...Condition) Knowledge {
	k := Knowledge{&Algebra{registry: a.registry, notes: &notes{}}, f, also}
	if f != nil {
		k.conditions = slices.Concat(f.conditions, also)
	}
	return k
}

// Signs returns a set that holds the signs of x wherever that is defined. It is Any unless x is proved real.
func (k Knowledge) Signs(x Scalar) inequality.Signs {
	if x.v == nil {
		return inequality.Of(x.q.Sign())
	}
	signs := inequality.Any
	for _, c := range k.conditions {
		if ratio := k.ratioSign(x, c.Expr); ratio != 0 && c.Signs != inequality.Nonzero {
			signs &= c.Signs.Times(inequality.Of(ratio))
		}
	}
	var found inequality.Signs
	for l, z := range k.lowerings(x) {
		if !z.im.IsZero() {
			found = inequality.Any
			break
		}
		found |= l.signs(z)
		if found == inequality.Nonzero && signs == inequality.Any {
			return inequality.Any
		}
	}
	if signs&found&inequality.Zero != 0 && k.isStatedNonzero(x) {
		signs &^= inequality.Zero
	}
	if signs&found == inequality.Nonzero {
		return inequality.Any
	}
	return signs & found
}

// NeverVanishes reports whether x, which may be complex, is proved nonzero wherever it is defined.
func (k Knowledge) NeverVanishes(x Scalar) bool {
	if x.v == nil {
		return !x.q.IsZero()
	}
	if k.isStatedNonzero(x) {
		return true
	}
	for l, z := range k.lowerings(x) {
		if l.mayVanish(z) {
			return false
		}
	}
	return true
}

// ratioSign returns the sign of x/y if their forms differ by a rational factor, and otherwise 0.
func (k Knowledge) ratioSign(x, y Scalar) int {
	if x.v == nil || y.v == nil {
		return 0
	}
	c, _ := x.v.Num().Primitive()
	d, _ := y.v.Num().Primitive()
	if !k.a.Same(x, k.a.Mul(y, FromRat(c.Div(d)))) {
		return 0
	}
	return c.Sign() * d.Sign()
}

// isStatedNonzero reports whether the numerator of x divides that of a condition which excludes 0. That
// serves for the complex values and the sines of which the polynomial conditions say little.
func (k Knowledge) isStatedNonzero(x Scalar) bool {
	return slices.ContainsFunc(k.conditions, func(c Condition) bool {
		if c.Signs&inequality.Zero != 0 || c.Expr.v == nil {
			return false
		}
		_, divides := poly.DivExact(k.a.meter, c.Expr.v.Num(), x.v.Num())
		return divides
	})
}

// consistent reports false if the conditions are proved to have no solution.
func (k Knowledge) consistent() bool {
	for i, c := range k.conditions {
		// Those with sines are not among the polynomial conditions.
		others := Knowledge{k.a, k.facts, slices.Delete(slices.Clone(k.conditions), i, i+1)}
		if c.Expr.IsPlainZero() && c.Signs&inequality.Zero == 0 ||
			!c.Expr.IsPlain() && others.Signs(c.Expr)&c.Signs == 0 {
			return false
		}
	}
	return inequality.Possible(k.a.meter, k.lower(k.facts.symbols, 0).conditions)
}
