package perturbation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/branch"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// line returns the one through the point. The roots in the equation keep their principal values, which define it.
func (o *Outer) line() *branch.Line {
	var exponents []scalar.Scalar
	for _, w := range o.Waves {
		exponents = append(exponents, w.coefficients()...)
	}
	line := branch.New(o.Alg, o.Eq.Symbol, o.At, slices.Concat(o.Eq.Rows...), exponents)
	if o.leadsWithHermitian() {
		for _, w := range o.Waves {
			if terms := w.Principal.Terms(o.Alg); len(terms) > 0 && terms[0].Power.Neg().Equal(o.Pole()) {
				line.HasRealRoots(terms[0].Coeff)
			}
		}
	}
	return line
}

func (w *Wave) coefficients() []scalar.Scalar { return w.frame.OutAll(w.Branch.Shift.Coef) }

// leadsWithHermitian reports whether the leading matrix is Hermitian, or I times one that is, on a real line.
func (o *Outer) leadsWithHermitian() (hermitian bool) {
	a, poles := o.Alg.Aside(), o.Problem.M.Below(0)
	if poles.IsZero() || !a.MayBeReal(o.At.Value) {
		return false
	}
	m := o.Frame.OutRows(poles.Coeff(poles.Val))
	mirrors := func(sign int) bool {
		for i, row := range m {
			for j, c := range row[:i+1] {
				if !a.Same(a.Conj(c), a.Mul(m[j][i], scalar.Int(sign))) {
					return false
				}
			}
		}
		return true
	}
	work.Try(work.ErrUndecided, func() { hermitian = mirrors(1) || mirrors(-1) })
	return hermitian && len(a.TakeAssumptions()) == 0
}

// mayJump reports whether a wave needs series at a singular point, and has a root that must be followed from
// another. Such a root has no series there.
func (w *Wave) mayJump() bool {
	if !w.Expanded && w.Branch.Size == 1 {
		return false
	}
	line := w.Line()
	isFollowed := func(c scalar.Scalar) bool { return !w.Alg.HasPath(c) && w.Alg.HasPath(line.Continued(c)) }
	return slices.ContainsFunc(w.coefficients(), isFollowed) && (w.At.Infinite || !w.Alg.Same(line.Origin(), w.At.Value))
}

func (w *Wave) continued(f scalar.Scalar) scalar.Scalar {
	if f.IsPlain() || w.MayJump() {
		return f
	}
	return w.Line().Continued(f)
}

// Continued returns a series over the field of the wave with the branches that continue from the point.
func (w *Wave) Continued(s *expand.Series) *expand.Series { return s.Map(w.Alg, w.continued) }

// unevaluated returns an antiderivative as an exact integral.
func (w *Wave) unevaluated(f scalar.Scalar) scalar.Scalar {
	return integral.Unevaluated(w.Alg, f, w.Eq.Symbol, w.At, w.Line().Start(f))
}
