package perturbation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/closed"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// closedAmplitudes returns the solutions of a regular system whose unknowns are coupled, in closed form, or nil. They
// are those whose series Regular.Solve finds.
func (w *Wave) closedAmplitudes(p *integral.Regular) (solutions []integral.Solution) {
	a := w.Alg
	entries := slices.Concat(slices.Concat(p.B...)...)
	if w.Expanded || w.At.Infinite || !isCoupled(p.B) ||
		slices.ContainsFunc(slices.Concat(entries, slices.Concat(slices.Concat(p.U...)...)), w.leavesPrincipal) {
		return nil
	}
	for _, h := range closed.Regular(a, p.B, p.X, w.At.Value) {
		terms := seq.Map(matrix.Span(0, len(h)), func(k int) []scalar.Scalar {
			return seq.Map(matrix.Span(0, len(p.U[0])), func(i int) (sum scalar.Scalar) {
				for n, term := range h[:k+1] {
					sum = a.Add(sum, a.Dot(p.U[k-n][i], term))
				}
				return sum
			})
		})
		var lead scalar.Scalar
		if !work.Succeeds(func() { lead = w.leadingCoefficient(terms[0]) }) {
			return nil
		}
		p.Nonzero(append(closed.Divisors(a, p.X, slices.Concat(terms...)...), lead)...)
		scaled := func(f scalar.Scalar) expand.Entry { return expand.Entry{Scalar: a.Div(f, lead)} }
		solutions = append(solutions, integral.Solution{Factor: scalar.Int(1), Terms: seq.MapRows(terms, scaled)})
	}
	return solutions
}

func isCoupled(b [][][]scalar.Scalar) bool {
	for _, rows := range b {
		for i, row := range rows {
			others := slices.Concat(row[:i], row[i+1:])
			if slices.ContainsFunc(others, func(f scalar.Scalar) bool { return !f.IsPlainZero() }) {
				return true
			}
		}
	}
	return false
}

// leavesPrincipal reports whether f holds a root that must be followed from the point, or may have to be.
func (w *Wave) leavesPrincipal(f scalar.Scalar) bool {
	same := false
	work.Try(work.ErrUndecided, func() { same = w.Alg.Same(w.continued(f), f) })
	return !same || !f.IsPlain() && w.MayJump()
}

// leadingCoefficient returns that of the first of the lowest terms of a vector at the point, or 1 if that is no
// constant.
func (w *Wave) leadingCoefficient(v []scalar.Scalar) scalar.Scalar {
	var leads []expand.Term
	for _, f := range v {
		if f.IsPlainZero() {
			continue
		}
		a := w.Alg.Aside()
		power := expand.Parts(a, f, w.Eq.Symbol, w.At, 0).Parts(a)[0].Prefactor(a)
		lead, _ := expand.Leading(a, a.Div(f, power), w.Eq.Symbol, w.At)
		leads = append(leads, lead)
	}
	lead := slices.MinFunc(leads, func(s, t expand.Term) int { return s.Power.Cmp(t.Power) })
	if w.Alg.Depends(lead.Coeff, w.Eq.Symbol) {
		return scalar.Int(1)
	}
	return lead.Coeff
}
