package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Residue returns the residue of s dx: the coefficient of 1/(x - a), or minus that of 1/x at infinity.
func (k Field) Residue(s *Series) *Scalar {
	for i, c := range s.coeffs {
		if !c.IsZero() && (s.val+i)%s.e != 0 || k.depends(c, logName) {
			work.Fail("%s has a branch point, so it has no residue there. Use coeff for one of its terms",
				brief(k.a, s))
		}
	}
	c := k.Coeff(s, number.Int(-1))
	if s.at.Exact.Infinite {
		return c.Neg()
	}
	return c
}

// ResidueAt returns the residue of f dx, which must have a Laurent series at the point.
func (k Field) ResidueAt(f *Scalar, symbol string, at Point) *Scalar {
	if slices.ContainsFunc(f.terms, func(t term) bool { return k.mayBranch(t.shape, f.hidden, k.origin(symbol, at)) }) {
		work.Fail("%s may have a branch point there, and then has no residue. "+
			"Use coeff(series(...)) for a term of its series",
			brief(k.a, f))
	}
	return k.Residue(k.Expand(f, symbol, at, at.Exact.Oriented(number.Int(-1))))
}

// mayBranch reports whether a root, a logarithm or the like in a shape is not proved regular at the point
// of model. The terms that show a branch point may lie far beyond the one that gives the residue.
func (k Field) mayBranch(shape scalar.Scalar, hidden table, model *Series) bool {
	return slices.ContainsFunc(shape.Variables(), func(name string) bool {
		g := k.a.Generator(name)
		if name == model.symbol || !g.Depends(model.symbol) {
			return false
		}
		if g.Kind == scalar.KindRoot || k.mayBranch(g.Arg, hidden, model) {
			return true
		}
		if g.Function != nil && g.Function.Singular == nil {
			return false
		}
		singular := &Scalar{terms: []term{{coeff: ball.Int(1), shape: g.Arg}}, hidden: hidden, digits: k.digits}
		if g.Function != nil {
			singular.terms[0].shape = g.Function.Singular(k.a, g.Arg)
		}
		s := k.relative(singular, model, 1)
		return s.val != 0 || !k.IsNonzero(s.coeffs[0])
	})
}
