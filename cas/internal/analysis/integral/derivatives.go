package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// ofDerivatives integrates a total derivative of an expression in functions that are not given. Such a derivative is
// linear in its highest derivative of a function, and the coefficient is integrated by the next lower one.
func (in integrator) ofDerivatives(f scalar.Scalar) (sum scalar.Scalar, ok bool) {
	var removed []*scalar.Generator
	for {
		highest, lower := in.highestDerivative(f)
		if highest == nil {
			break
		}
		line := in.coeffsIn(f, highest)
		if len(line) != 2 || slices.Contains(removed, highest) {
			return sum, false
		}
		inner, z := in.next()
		weight := in.Div(in.Mul(line[1], in.Variable(highest.Name)), in.Diff(lower, in.x))
		step, ok := in.further(in.withValue(weight, lower, z), inner.x)
		if !ok {
			return sum, false
		}
		step = inner.at(step, lower)
		sum, f, removed = in.Add(sum, step), in.Sub(f, in.Diff(step, in.x)), append(removed, highest)
	}
	if removed == nil {
		return sum, false
	}
	rest, ok := in.further(f, in.x)
	return in.Add(sum, rest), ok
}

// highestDerivative returns that in f of a function that is not given, and the next lower one. It is nil if f has none.
func (in integrator) highestDerivative(f scalar.Scalar) (highest *scalar.Generator, lower scalar.Scalar) {
	order := 0
	for _, g := range in.generators(f) {
		if !isGeneric(g) {
			continue
		}
		v := g.Function.Generic
		i := slices.IndexFunc(g.Arguments(), func(arg scalar.Scalar) bool { return in.Depends(arg, in.x) })
		if v.Orders[i] > order {
			highest, order = g, v.Orders[i]
			lower = in.Atom(v.Differentiated(i, -1).Function(g.Function.Params), g.Arg)
		}
	}
	return highest, lower
}

func isGeneric(g *scalar.Generator) bool { return g.Function != nil && g.Function.Generic != nil }

// withValue puts a value for a generator, at any depth in f.
func (in integrator) withValue(f, generator, value scalar.Scalar) scalar.Scalar {
	return in.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		switch {
		case in.Same(in.Variable(g.Name), generator):
			return value, true
		case g.Kind == scalar.KindSymbol || g.Path != nil || !g.Depends(in.x):
			return value, false
		}
		deeper := func(part scalar.Scalar) scalar.Scalar { return in.withValue(part, generator, value) }
		return in.Rebuild(g, deeper), true
	})
}
