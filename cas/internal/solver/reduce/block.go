package reduce

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A Block is an invariant part of the matrix M that the recursion started from. Its series are in
// t, where x = Scale*t^Ramification, and they satisfy
//
//	M T - δT = T (Shift + A).
//
// Blocks are immutable: each step returns a new one.
type Block struct {
	K            field.Field // the field of M, or a tower above it
	Action       Action
	Scale        field.Elem
	Ramification int

	Size  int
	Shift series.Series // exact
	A     series.Source // Size by Size
	// T has Size independent columns and no pole. It is exact until a block is split off.
	T series.Source

	// Gaps are the differences of eigenvalues that were divided by. Where none vanishes, Shift is
	// right. T needs the Divisors too.
	Gaps, Divisors field.Provisos

	// Entering, if not nil, is told of the field of each block that is about to be split off.
	Entering func(field.Field)

	lastStep *step
	// groups labels the basis: states with different labels are not coupled at any order.
	groups []int
}

// Start returns the whole of the n by n matrix m as a block.
func Start(k field.Field, n int, m series.Source, action Action) *Block {
	b := &Block{
		K: k, Action: action, Scale: k.One(), Ramification: 1,
		Size: n, Shift: series.Zero(k, series.Exact), A: m.Cached(), T: series.Identity(k, n).Source(),
		groups: make([]int, n),
	}
	if a := b.A(1); a.Prec == series.Exact {
		terms := slices.DeleteFunc(slices.Clone(a.Coef), func(c *matrix.Matrix) bool { return c == nil })
		for label, states := range matrix.Components(append(terms, matrix.Zero(k, n, n))...) {
			for _, i := range states {
				b.groups[i] = label
			}
		}
	}
	return b
}

// Conjugates returns how many blocks over the algebraic closure b stands for. The field is the one
// that the recursion started with.
func (b *Block) Conjugates(base field.Field) int {
	return field.RelativeDegree(base, b.K) * b.Ramification
}

// gauge changes the basis by a Laurent polynomial u without a pole, given its inverse.
// It must not mix states that are not coupled.
func (b *Block) gauge(u, inverse *series.Matrix) *Block {
	next := *b
	drift := b.Action.Apply(u)
	next.A = b.A.Truncated().Then(-inverse.Val, func(a *series.Matrix) *series.Matrix { return inverse.Mul(a.Mul(u).Sub(drift)) })
	next.T = b.T.Then(0, func(t *series.Matrix) *series.Matrix { return t.Mul(u) })
	for _, c := range u.Coef {
		if c != nil {
			next.Divisors = next.Divisors.Defined(b.K, c.Data...)
		}
	}
	return &next
}

// Shear multiplies the j-th basis vector by t^weights[j].
func (b *Block) Shear(weights []int) *Block {
	low, high := slices.Min(weights), slices.Max(weights)
	if low == 0 && high == 0 {
		return b
	}
	k, next := b.K, *b
	opposite, rates := make([]int, b.Size), field.Zeros(k, b.Size)
	for j, w := range weights {
		if opposite[j] = -w; b.Action.Rate != nil {
			rates[j] = k.Mul(b.Action.Rate, field.Int(k, w))
		}
	}
	drift := series.Constant(matrix.Diagonal(k, rates))
	next.A = b.A.Truncated().Then(high-low, func(a *series.Matrix) *series.Matrix { return a.Shear(opposite, weights).Sub(drift) })
	next.T = b.T.Then(-low, func(t *series.Matrix) *series.Matrix { return t.Shear(nil, weights) })
	return &next
}

// Embed returns b over a field above its own.
func (b *Block) Embed(k field.Field) *Block {
	if k == b.K {
		return b
	}
	next := *b
	embed := func(a *series.Matrix) *series.Matrix { return a.Embed(k) }
	next.K, next.Action, next.Scale = k, b.Action.embed(b.K, k), field.Embed(b.K, k, b.Scale)
	next.Shift, next.A, next.T = b.Shift.Embed(k), b.A.Then(0, embed), b.T.Then(0, embed)
	return &next
}

// Ramify returns b in the variable s, where t = c*s^e.
func (b *Block) Ramify(c field.Elem, e int) *Block {
	if e == 1 && field.IsOne(b.K, c) {
		return b
	}
	k, next := b.K, *b
	next.Action, next.Gaps = b.Action.ramify(k, c, e), b.Gaps.Nonzero(k, c)
	next.Scale, next.Ramification = k.Mul(b.Scale, field.Pow(k, c, b.Ramification)), b.Ramification*e
	next.Shift, next.A, next.T = b.Shift.Ramify(c, e), b.A.Ramify(c, e), b.T.Ramify(c, e)
	return &next
}

// shifted moves the scalar s from A to Shift.
func (b *Block) shifted(s series.Series) *Block {
	if s.IsZero() {
		return b
	}
	next := *b
	next.Shift = b.Shift.Add(s)
	next.A = b.A.Then(0, func(a *series.Matrix) *series.Matrix { return a.AddScalar(s.Neg()) })
	return &next
}

// shiftScalars moves to Shift the first terms of A, for as long as they are scalar and matter.
// A degeneracy that lasts for many orders thus costs one step.
func (b *Block) shiftScalars(goal Goal) *Block {
	a := b.A.Below(goal.Precision(b.Ramification))
	end := a.Val
	for end < a.End() && (a.Term(end) == nil || a.Term(end).IsScalar()) {
		end++
	}
	return b.shifted(a.Entry(0, 0).Truncate(end).Polynomial())
}

// Mean returns the mean of the eigenvalues of Shift + A, below t^prec.
func (b *Block) Mean(prec int) series.Series {
	return b.A.Below(prec).Trace().Scale(b.K.FromRat(number.Frac(1, b.Size))).Add(b.Shift)
}

// Sheets writes a ramified block in the powers of x itself. It returns blocks with Scale 1, which
// are not conjugate to each other. With their embeddings over b.K they make up all the
// Ramification determinations of t.
func (b *Block) Sheets() []*Block {
	if b.Ramification == 1 {
		return []*Block{b}
	}
	ring := field.PolysOver(b.K)
	binomial := ring.Sub(ring.Monomial(b.K.One(), b.Ramification), field.Poly{b.K.Inv(b.Scale)})
	var sheets []*Block
	for _, f := range field.Factor(b.K, binomial) {
		k, root := field.Root(b.K, f.Base)
		sheets = append(sheets, b.Embed(k).Ramify(root, 1))
	}
	return sheets
}
