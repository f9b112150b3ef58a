package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Gauged checks that the invertible t takes the system with the matrix m to that with the matrix to.
func (p Place) Gauged(m, t, to [][]scalar.Scalar) {
	a := p.Alg
	frame := a.Frame(slices.Concat(slices.Concat(m, t, to)...)...)
	gauge := value.MatrixIn(frame, t)
	p.invertible(frame, gauge)
	residual := value.MatrixIn(frame, m).Mul(gauge).Sub(gauge.Mul(value.MatrixIn(frame, to)))
	for i, x := range slices.Concat(t...) {
		if rest := a.Sub(frame.Out(residual.Data[i]), a.Diff(x, p.Symbol)); !a.IsZero(rest) {
			work.Fail("M*T - T' - T*system should be zero, but has the entry %s", a.Brief(rest))
		}
	}
}

// orientation is the power of the base that is small.
func (p Place) orientation() int {
	if p.At.Infinite {
		return -1
	}
	return 1
}

func (p Place) scaled(rows [][]scalar.Scalar, factor scalar.Scalar) [][]scalar.Scalar {
	products := make([][]scalar.Scalar, len(rows))
	for i, row := range rows {
		for _, x := range row {
			products[i] = append(products[i], p.Alg.Mul(x, factor))
		}
	}
	return products
}

// Irreducible checks the Poincaré rank h of a system and the rank of its leading matrix. No gauge
// lowers them if the θ polynomial of the first level is not zero (Moser), and the system is
// super-irreducible if none is (Hilali and Wazner). Levels are spaced by 1/ramification.
func (p Place) Irreducible(m [][]scalar.Scalar, ramification int, h number.Rat, rank int, super bool) {
	terms := p.expand(p.scaled(m, p.base()), number.Rat{})
	r := p.ringOf(terms)
	r.ramification = ramification
	a := r.matrix(terms).Truncate(1)
	val := min(a.Val, 0)
	if got := a.Coeff(val).Rank(); val != -r.power(h) || got != rank {
		work.Fail("the system has h = %v and a leading matrix of rank %d", number.Frac(-val, ramification), got)
	}
	p.keepsRank("the leading matrix has a lower rank", r.frame, a.Coeff(val))
	for level := val + 1; level <= 0 && (super || level == val+1); level++ {
		values := theta(a, level, p.hasParameters(r.frame))
		if values == nil {
			work.Fail("the θ polynomial for the power %v is zero, so the system can be reduced further",
				number.Frac(level, ramification))
		}
		p.requireOne("the system can be reduced further", r.frame.OutAll(values))
	}
}

// theta returns the first, or all, of the values other than 0 that det(a/t^level - λ) takes at t = 0 and at so many
// integers λ as determine it, once its columns are cleared of poles.
func theta(a *series.Matrix, level int, all bool) (values []field.Elem) {
	k, n := a.K, a.Rows
	leading, tame := matrix.Zero(k, n, n), matrix.Zero(k, n, n)
	for j := range n {
		val := min(a.SelectCols([]int{j}).Val, level)
		leading.SetBlock(0, j, a.Coeff(val).SelectCols([]int{j}))
		if val == level {
			tame.Set(j, j, k.One())
		}
	}
	for i := 0; i <= n && (all || values == nil); i++ {
		if det := leading.Sub(tame.Scale(field.Int(k, i))).Det(); field.Nonzero(k, det) {
			values = append(values, det)
		}
	}
	return values
}

// A longerGauge gives a transformation through any order, and the matrix of the system that it leads to.
type longerGauge func(order number.Rat) (t, to [][]*expand.Series)

// Split checks a transformation t to a block diagonal system, both given through an order.
func (p Place) Split(m [][]scalar.Scalar, t [][]*expand.Series, to [][]scalar.Scalar, sizes []int, order number.Rat,
	longer longerGauge) {
	var labels []int
	for label, size := range sizes {
		if size < 1 || size > len(m) {
			work.Fail("a block has the size %d", size)
		}
		labels = append(labels, slices.Repeat([]int{label}, size)...)
	}
	if len(labels) != len(m) {
		work.Fail("the blocks fill %d of the %d rows", len(labels), len(m))
	}
	p.fullySplit(to, sizes)
	fullT, full := p.seriesGauge(m, order, longer)
	for i, row := range to {
		for j, x := range row {
			if labels[i] != labels[j] && !full[i][j].IsZero() {
				work.Fail("the system should be block diagonal, but its entry [%d, %d] is not zero", i+1, j+1)
			}
			p.noTerms("the change in T at a higher order", fullT[i][j].Sub(p.Alg, t[i][j]))
			p.noTerms("the change in the system at a higher order",
				full[i][j].Through(order).AddScalar(p.Alg.Aside(), p.Alg.Neg(x)))
		}
	}
}

// fullySplit checks, at an irregular point, that no block has a leading matrix that could split it further.
func (p Place) fullySplit(m [][]scalar.Scalar, sizes []int) {
	terms := p.expand(p.scaled(m, p.base()), number.Rat{})
	r, start := p.ringOf(terms), 0
	a := r.matrix(terms)
	for _, size := range sizes {
		block := matrix.Span(start, start+size)
		if a.Val < 0 && len(a.Coeff(a.Val).Select(block, block).Spectrum()) > 1 {
			work.Fail("the block from row %d can be split further", start+1)
		}
		start += size
	}
}

// seriesGauge checks M T - T' = T M₂ beyond an order. It takes so many terms that T is seen to be
// invertible, and that T⁻¹ times the residual is too small to change an invariant. It returns them.
func (p Place) seriesGauge(m [][]scalar.Scalar, order number.Rat, longer longerGauge) (t, to [][]*expand.Series) {
	_, pole := reach(p.expand(m, number.Rat{}))
	first, _ := slices.MaxFunc([]number.Rat{order, {}}, number.Rat.Cmp).Add(pole).Ceil().Int()
	return series.Retry(p.Alg.Meter(), first+2, "whether T is invertible", func(terms int) gaugeTerms {
		t, to := longer(number.Int(terms))
		gauge, system := p.read(t...), p.read(to...)
		_, shift := reach(gauge)
		given := p.expand(m, shift.Add(number.Int(terms)))
		r := p.ringOf(gauge, system, given)
		g := r.matrix(gauge)
		rate := g.K.FromRat(number.Frac(p.At.Sign()*p.orientation(), r.ramification))
		slope := g.Theta().Shift(-p.orientation() * r.ramification).Scale(rate)
		residual := r.matrix(given).Mul(g).Sub(slope).Sub(g.Mul(r.matrix(system)))
		r.vanishes("M*T - T' - T*system", residual)
		pole, minor := lastPivot(g, g.Rows)
		if residual.Prec-pole+p.orientation()*r.ramification < r.ramification {
			series.OutOfTerms()
		}
		p.suspect(r.frame, minor)
		return gaugeTerms{t, to}
	}).parts()
}

type gaugeTerms struct{ t, to [][]*expand.Series }

func (g gaugeTerms) parts() (t, to [][]*expand.Series) { return g.t, g.to }
