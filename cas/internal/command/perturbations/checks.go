package perturbations

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// margin is how many more terms of a branch a substitution needs, for its residual to show a
// mistake in the last term that was asked for. Each exponent of the same size can hide one.
func (o *outer) margin(b *wkb.Branch, all []*wkb.Branch) int {
	if !o.eq.IsScalar() {
		return -o.problem.M.Below(0).Val * b.Ramification
	}
	size := func(b *wkb.Branch) number.Rat { return number.Frac(min(b.Shift.Val, 0), b.Ramification) }
	count := 0
	for _, other := range all {
		if size(other).Equal(size(b)) {
			count += other.Size * field.RelativeDegree(o.problem.K, other.K)
		}
	}
	return -min(b.Shift.Val, 0) * count
}

func (o *outer) check() {
	for _, w := range o.waves {
		w.check(matrix.Span(0, w.branch.Size)...)
	}
	o.checker().Complete(
		seq.Map(o.waves, func(w *wave) scalar.Scalar { return w.dq.Truncate(o.Alg) }),
		seq.Map(o.waves, func(w *wave) int { return w.branch.Size }))
}

// check verifies some of the solutions of a wave. It passes over an integral that has neither a
// closed form nor a series, since no result shows it.
func (w *wave) check(solutions ...int) {
	a, checker, witness := w.Alg, w.checker(), w.witness()
	claim := verify.Branch{
		DQ:      w.dq,
		U:       expand.FromMatrix(w.frame, witness.U, w.Symbol, expand.Point{}, w.steps()),
		B:       expand.FromMatrix(w.frame, witness.B, w.Symbol, expand.Point{}, w.steps()),
		Sources: seq.Map(witness.Sources, func(s wkb.Component) [2]int { return [2]int{s.Row, s.Derivative} }),
	}
	checker.Branch(claim)
	if !witness.B.Sub(w.reduced().B).IsZero() {
		work.Fail("the terms of a solution change with the order")
	}
	var q expand.Entry
	if succeeds(func() { q = w.q().entry(a) }) {
		checker.Integral(q, w.dq.Truncate(a))
	}
	var amplitudes []*amplitude
	if succeeds(func() { amplitudes = w.amplitudes() }) {
		for _, i := range solutions {
			checker.Amplitude(claim, amplitudes[i].Factor, amplitudes[i].Terms, number.Frac(1, w.steps()))
		}
	}
}

// succeeds runs f, and absorbs a refusal.
func succeeds(f func()) bool {
	err := work.Catch(f)
	if err != nil && !isRefusal(err) {
		work.Throw(err)
	}
	return err == nil
}
