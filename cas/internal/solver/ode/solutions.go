package ode

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A Solution is exp(Q) z^Exponent times the sum of Parts[l] log^l, where log is that of z, or of x at
// infinity. Its series are in z^(1/Ramification). It stands for one solution for each embedding of K.
type Solution struct {
	K            field.Field
	Ramification int
	Q            series.Series
	Exponent     field.Elem
	// Parts are columns without a pole. The first constant term of the last that has one is 1.
	Parts []*series.Matrix

	// Gaps are the provisos that Q needs, and Leading those that the Exponent needs.
	Gaps, Leading field.Provisos

	provisos field.Provisos
}

// Provisos says where the solution is right through the given power of its variable.
func (s *Solution) Provisos(last int) field.Provisos {
	provisos := s.provisos.Defined(s.K, s.Exponent).Defined(s.K, s.Q.Coef...)
	for _, part := range s.Parts {
		provisos = provisos.Union(part.Defined(last))
	}
	return provisos
}

// Lag returns by how many powers of z a term of a solution can come before its first effect on the
// residual.
func (p *Problem) Lag() int {
	if p.Scalar {
		slope, _ := p.Katz()
		lag, _ := slope.Mul(number.Int(p.Size)).Ceil().Int()
		return lag
	}
	return series.CeilDiv(-p.start().A.Below(0).Val, p.Ramification)
}

// Solutions returns a basis of the solutions in the families, each known below z^prec.
func Solutions(families []*Family, prec int) []*Solution {
	solutions := make([][]*Solution, len(families))
	families[0].K.Meter().Parallel(len(families), func(i int) { solutions[i] = families[i].solutions(prec) })
	return slices.Concat(solutions...)
}

func (f *Family) solutions(prec int) []*Solution {
	k, e, b := f.K, f.Ramification(), f.basis()
	w, logs := b.w(slices.Max(b.valuations)+prec*e), exponential(b.nilpotent.Scale(f.logRatio()))
	q := f.block.Shift.Map(k, func(n int, c field.Elem) field.Elem { return k.Mul(c, k.FromRat(number.Frac(-e, n))) })
	sheets := f.sheets()
	var solutions []*Solution
	for j, v := range b.valuations {
		s := &Solution{K: k, Ramification: e, Q: q, Exponent: field.Div(k, k.Add(f.Exponent, field.Int(k, v)), field.Int(k, e)), provisos: b.provisos}
		s.Gaps, s.Leading = f.block.Gaps.Defined(k, q.Coef...), b.leading.Defined(k, s.Exponent)
		if slices.Max(b.valuations) > 0 || len(logs) > 1 { // which solution leads with which power may change
			s.Leading = s.Leading.Union(b.provisos)
		}
		known := w.Truncate(v + prec*e)
		for l, log := range logs[:b.logs[j]+1] {
			part := known.SelectCols([]int{j})
			if l > 0 {
				part = known.Mul(series.Constant(log.SelectCols([]int{j})))
			}
			s.Parts = append(s.Parts, part.Shift(-v))
		}
		for _, sheet := range sheets {
			solutions = append(solutions, s.on(sheet))
		}
	}
	return solutions
}

// A sheet is a determination t = root*z^(1/e), over the field of that root.
type sheet struct {
	k    field.Field
	root field.Elem
}

// sheets returns the determinations of t that are not conjugate over K.
func (f *Family) sheets() []sheet {
	ring := field.PolysOver(f.K)
	var sheets []sheet
	for _, factor := range field.Factor(f.K, ring.Sub(ring.Monomial(f.K.One(), f.block.Ramification), field.Poly{f.K.Inv(f.block.Scale)})) {
		k, root := field.Root(f.K, factor.Base)
		sheets = append(sheets, sheet{k, root})
	}
	return sheets
}

// on returns a solution in t on a sheet. Constant factors, and the constant in the logarithm, only
// change the basis, and are dropped.
func (s *Solution) on(sh sheet) *Solution {
	if sh.k == s.K && field.IsOne(s.K, sh.root) {
		return s
	}
	next := *s
	next.K, next.Q, next.Exponent, next.Parts = sh.k, s.Q.Embed(sh.k).Ramify(sh.root, 1), field.Embed(s.K, sh.k, s.Exponent), nil
	for _, part := range s.Parts {
		next.Parts = append(next.Parts, part.Embed(sh.k).Ramify(sh.root, 1))
	}
	return &next
}
