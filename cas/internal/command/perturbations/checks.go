package perturbations

import (
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

func (o *outer) check() {
	for _, w := range o.waves() {
		w.check(matrix.Span(0, w.Branch.Size)...)
	}
	checker(o.Perturbed).Complete(
		seq.Map(o.waves(), func(w *wave) scalar.Scalar { return w.DQ.Truncate(o.Alg) }),
		seq.Map(o.waves(), func(w *wave) int { return w.Branch.Size }))
}

// check verifies some of the solutions of a wave. It passes over an integral that has neither a
// closed form nor a series, since no result shows it.
func (w *wave) check(solutions ...int) {
	a, checker, witness := w.Alg, checker(w.Perturbed), w.Witness()
	claim := verify.Branch{
		DQ:      w.DQ,
		U:       w.InEps(witness.U),
		B:       w.InEps(witness.B),
		Sources: seq.Map(witness.Sources, func(s wkb.Component) [2]int { return [2]int{s.Row, s.Derivative} }),
	}
	checker.Branch(claim)
	if !witness.B.Sub(w.Reduced().B).IsZero() {
		work.Fail("the terms of a solution change with the order")
	}
	var q expand.Entry
	if work.Succeeds(func() { q = w.Q().Entry(a) }) {
		checker.Integral(q, w.DQ.Truncate(a))
	}
	var amplitudes []*perturbation.Amplitude
	if work.Succeeds(func() { amplitudes = w.Amplitudes() }) {
		for _, i := range solutions {
			checker.Amplitude(claim, amplitudes[i].Factor, amplitudes[i].Terms, number.Frac(1, w.Steps()))
		}
	}
}
