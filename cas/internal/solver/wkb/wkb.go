// Package wkb finds the formal solutions of a singularly perturbed system F' = M(x, t) F, where M is
// a Laurent series in the small parameter t.
//
// The coefficients of M lie in a differential field such as K(x), so every term is exact in x. The
// recursion of package reduce breaks the system into branches exp(∫Shift dx) times a system that is
// regular in t. Branches of a scalar equation that have one solution take Riccati's recurrence
// instead. What is left, an integration in x, is for the caller.
//
// Near a point the sizes of the exponents depend on the scale x = t^ρ. Balance measures them at
// one scale, and Stretchings finds the scales at which they change.
//
// Sources: Barkatou, Maddah and Abbas, "Formal solutions of singularly-perturbed linear
// differential systems". Their rank reduction is replaced by that of package reduce, which is also
// right for a simple pole in t.
package wkb

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// A Problem is the system F' = M F, where ' is the Derivation of K.
type Problem struct {
	K          field.Field
	Derivation field.Derivation
	Size       int
	M          series.Source
	// Scalar says that M is a companion matrix, and that only the first component of F is wanted.
	Scalar bool
}

// Start returns the whole system as a block.
func (p Problem) Start() *reduce.Block {
	return reduce.Start(p.K, p.Size, p.M, reduce.Action{Derivation: p.Derivation})
}

// A Branch is the space of the solutions with one exponential part, exp(∫Shift dx). Its series are
// in the positive root of t of index Ramification. It stands for one branch for each embedding of K.
type Branch struct {
	K            field.Field
	Ramification int
	Size         int
	Shift        series.Series // exact, and of negative powers only
	Provisos     field.Provisos

	problem Problem
	block   *reduce.Block
}

// Branches returns every branch, the fastest first.
func (p Problem) Branches() []*Branch {
	var branches []*Branch
	for _, family := range p.Start().Branches(reduce.Regular()) {
		for _, b := range family.Sheets() {
			branches = append(branches, &Branch{
				K: b.K, Ramification: b.Ramification, Size: b.Size, Shift: b.Shift,
				Provisos: b.Gaps.Union(b.Divisors), problem: p, block: b,
			})
		}
	}
	return branches
}

// A Reduced system gives the amplitudes of a branch: they are U H, where H' = B H. Neither U nor B
// has a pole. Each component of H is a derivative of a component of the amplitude, so independent
// leading terms of H give independent leading terms of the amplitudes.
type Reduced struct {
	U, B     *series.Matrix
	Sources  []Component // one for each component of H
	Provisos field.Provisos
}

// A Component is a derivative of one row of the amplitude.
type Component struct{ Row, Derivative int }

// Reduced returns the regular system of the branch, known below t^prec.
func (b *Branch) Reduced(prec int) *Reduced {
	solve := b.observed
	if b.problem.Scalar && b.Size == 1 {
		solve = b.riccati
	}
	return series.Retry(b.K.Meter(), prec, "the leading term of an amplitude", func(working int) *Reduced { return solve(prec, working) })
}

// observed changes the basis of the block to the first derivatives of the amplitude that are
// independent at leading order. Those of order below Size span all the others without a pole.
func (b *Branch) observed(prec, working int) *Reduced {
	layer, a := b.block.T.Below(working), b.block.A.Below(working)
	if b.problem.Scalar {
		layer = layer.SelectRows([]int{0})
	}
	stack, rows := layer, layer.Rows
	for range b.Size {
		spans := stack.Coeff(stack.Valuation()).Rank() == b.Size
		layer = b.block.Action.Apply(layer).Add(layer.Mul(a))
		if stack = series.Stack(stack, layer); spans {
			break
		}
	}
	form, divisors := stack.ColumnEchelon()
	form = form.Known(prec)
	r := &Reduced{U: form.SelectRows(matrix.Span(0, rows)), Provisos: divisors}
	var next []int
	for _, pivot := range form.Coeff(0).Transpose().Pivots().Cols {
		next, r.Sources = append(next, pivot+rows), append(r.Sources, Component{pivot % rows, pivot / rows})
	}
	r.B = form.SelectRows(next)
	return r
}
