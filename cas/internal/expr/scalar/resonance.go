package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// Resonances returns those of some polynomials that cannot vanish unless y or one of the conjugates is an integer.
// They divide the norm of y + n, which the normal form of 1/(y + n) has for its denominator. The conjugates change the
// signs of the square roots in y. Those that change the sign of I need no mention, since the symbols are real.
func (a *Algebra) Resonances(y Scalar, polynomials []Scalar) (found, conjugates []Scalar) {
	const mostRoots = 2
	all := []Scalar{y}
	flipped := func(name string) []Scalar {
		minus := a.Neg(a.Variable(name))
		return mapScalars(all, func(x Scalar) Scalar {
			return a.mapGenerators(x, func(g *Generator) (Scalar, bool) { return minus, g.Name == name })
		})
	}
	if y.IsPlain() || polynomials == nil || slices.ContainsFunc(a.Symbols(y), a.IsComplex) {
		return nil, nil
	}
	for _, g := range a.generatorsOf(y) {
		switch {
		case g.Kind == KindRadical && g.Index == 2 && g.IsAlgebraic() && a.isInIndeterminates(g.Arg) &&
			len(all) < 1<<mostRoots:
			all = append(all, flipped(g.Name)...)
		case g.Kind != KindSymbol && g.Kind != KindI && !g.isIndeterminate():
			return nil, nil
		}
	}
	if conjugates = slices.Clone(all[1:]); slices.Contains(y.Variables(), nameI) {
		all = append(all, flipped(nameI)...)
	}
	// A series to order N has a gap for each n up to N, on either side.
	for n := -len(polynomials); n <= len(polynomials) && len(found) < len(polynomials); n++ {
		norm, _ := a.Product(mapScalars(all, func(x Scalar) Scalar { return a.Add(x, Int(n)) })...).View()
		for _, x := range polynomials {
			p, den := x.View()
			if _, divides := poly.DivExact(a.meter, norm, p); divides && len(den) == 0 && !norm.IsZero() {
				found = append(found, x)
			}
		}
	}
	return found, conjugates
}
