package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Particular checks that some sums are the start, through an order, of a solution of F' = m F + forcing that lacks the
// first term of each of a basis. For a scalar equation they are only the first component. The witness gives extra
// terms.
func (p Place) Particular(m [][]scalar.Scalar, forcing []scalar.Scalar, shown []*expand.Sum, order number.Rat,
	basis []FormalSolution, witness func(extra int) []*expand.Sum) {
	a := p.Alg.Aside()
	for _, s := range shown {
		for _, part := range s.Parts(a) {
			if prec, finite := part.Series.Precision(); finite && prec.Cmp(order) <= 0 {
				work.Fail("the particular solution has fewer terms than the order asks for")
			}
		}
	}
	series.Retry(a.Meter(), len(m), "whether the particular solution is right", func(extra int) bool {
		longer := witness(extra)
		var needed number.Rat
		for i, s := range longer {
			p.noParts("the change in the particular solution at a higher order", s.Add(a, shown[i].Neg()))
			for _, part := range shown[i].Parts(a) {
				prec, finite := part.Series.Precision()
				if !finite {
					work.Fail("the particular solution should have a remainder")
				}
				rows := seq.Map(m, slices.Clone)
				for j, row := range rows {
					row[j] = a.Sub(row[j], a.Diff(part.Exponent, p.Symbol))
				}
				loss := p.loss(rows, len(shown) < len(m))
				needed = slices.MaxFunc([]number.Rat{needed, prec.Add(loss)}, number.Rat.Cmp)
			}
		}
		if p.forcedResidual(m, forcing, longer).Cmp(needed) < 0 {
			series.OutOfTerms()
		}
		return true
	})
	for j, s := range basis {
		p.lacksFirstTerm(shown, s, j)
	}
}

func (p Place) noParts(what string, s *expand.Sum) {
	for _, part := range s.Parts(p.Alg) {
		p.noTerms(what, part.Series)
	}
}

// forcedResidual checks that the known terms of the residual are zero, and returns its precision.
func (p Place) forcedResidual(m [][]scalar.Scalar, forcing []scalar.Scalar, given []*expand.Sum) number.Rat {
	a, f := p.Alg.Aside(), slices.Clone(given)
	for len(f) < len(m) {
		f = append(f, f[len(f)-1].Diff(a, p.Symbol))
	}
	known := []number.Rat{number.Int(series.Exact)}
	for i := len(m) - len(given); i < len(m); i++ {
		residual := f[i].Diff(a, p.Symbol)
		for j, c := range m[i] {
			if !c.IsPlainZero() {
				residual = residual.Add(a, f[j].Mul(a, f[j].Factor(a, c)).Neg())
			}
		}
		residual = residual.Add(a, residual.Summand(a, forcing[i]).Neg())
		p.noParts("the residual of the particular solution", residual)
		if prec, finite := residual.Precision(); finite {
			known = append(known, prec)
		}
	}
	return slices.MinFunc(known, number.Rat.Cmp)
}

func (p Place) lacksFirstTerm(shown []*expand.Sum, s FormalSolution, index int) {
	a := p.Alg.Aside()
	logs, component := -1, 0
	for i, entry := range s.Series {
		if degree := p.logDegree(entry.Coeff(a, number.Rat{})); degree > logs {
			logs, component = degree, i
		}
	}
	for _, part := range shown[component].Parts(a) {
		gap := a.Add(s.Exponent, a.Mul(a.Diff(a.Sub(s.Q, part.Exponent), p.Symbol), p.base()))
		power, rational := gap.Rat()
		if rational && slices.ContainsFunc(part.Series.LogTerms(a), func(t expand.LogTerm) bool {
			return t.Logs == logs && t.Power.Equal(p.At.Oriented(power)) && !a.IsZero(t.Coeff)
		}) {
			work.Fail("the particular solution should lack the first term of solution %d", index+1)
		}
	}
}
