package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// derivativeTerms finds the terms of f that hold derivatives of functions that are not given, or of gamma, and their
// antiderivative. An amplitude such as V^(-1/4) comes from those, whether or not the rest has a closed form.
func (in integrator) derivativeTerms(a *scalar.Algebra, f scalar.Scalar) (terms, closed scalar.Scalar, found bool) {
	var logs []scalar.Scalar
	isDerivative := func(g *scalar.Generator) (scalar.Scalar, bool) {
		switch {
		case !g.Depends(in.x) || g.Function == nil:
			return scalar.Scalar{}, false
		case g.Function.Name == "digamma" && g.Function.Special:
			if line := in.coeffsIn(f, g); len(line) == 2 {
				log := in.Apply("log", in.Apply("gamma", g.Arg))
				logs = append(logs, in.Mul(in.Div(line[1], in.Diff(g.Arg, in.x)), log))
			}
			return scalar.Scalar{}, true
		}
		return scalar.Scalar{}, isGeneric(g) && slices.Max(g.Function.Generic.Orders) > 0
	}
	if !work.Succeeds(func() { terms = in.Sub(f, in.Replace(f, isDerivative)) }) || terms.IsPlainZero() {
		return terms, closed, false
	}
	if logs != nil {
		closed = in.Sum(logs)
		work.Succeeds(func() { found = a.Equal(a.Diff(closed, in.x), terms) })
		return terms, closed, found
	}
	in.answers = elementary
	closed, found = in.closed(a, terms)
	return terms, closed, found
}
