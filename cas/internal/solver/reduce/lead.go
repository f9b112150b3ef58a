package reduce

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// Lead finds the first edge of the Newton polygon of A: the size of its largest eigenvalues. If they
// do not matter to the goal the edge is nil, and for the goal Regular the block then has no pole.
//
// The method is combinatorial relaxation (Murota 1990). Among all shears, with fractional weights
// too, the best raises the valuation of A to the least mean of a cycle in the graph of the
// valuations of its entries. If the leading matrix after that shear is not nilpotent, the mean is
// the slope. Otherwise a change of basis makes that matrix strictly triangular, which cuts every
// such cycle. The mean then rises, and its denominator is at most the size, so the loop ends.
//
// The change of basis is unimodular, and so costs no precision. Its derivative is of order 0, and
// so cannot disturb a pole: the argument is the same for every Action.
func (b *Block) Lead(goal Goal) (*Block, *Edge) {
	prec := goal.Precision(b.Ramification)
	for {
		b.K.Meter().Check()
		a := b.A.Below(prec)
		if a.IsZero() {
			return b, nil
		}
		g := newValuations(a)
		slope := g.leastCycleMean()
		if goal.reached(slope.Div(number.Int(b.Ramification))) {
			if !b.Action.isSimilarity() {
				b = b.Shear(g.weights(number.Rat{}))
			}
			return b, nil
		}
		edge := &Edge{block: b, Slope: slope, weights: g.weights(slope)}
		leading, known := edge.leadingMatrix(a)
		if !known {
			prec += 1 + (prec-a.Val)/4
			continue
		}
		edge.spectrum = leading.Spectrum()
		if edge.Length() > 0 {
			return b, edge
		}
		b = b.gauge(edge.triangulate(leading))
	}
}

// leadingMatrix returns the coefficient of t^Slope in a after the shear, if it is known.
func (e *Edge) leadingMatrix(a *series.Matrix) (*matrix.Matrix, bool) {
	p, q := fraction(e.Slope)
	known := true
	return matrix.New(a.K, a.Rows, a.Cols, func(i, j int) field.Elem {
		n := p + e.weights[i] - e.weights[j]
		switch {
		case n%q != 0:
		case n/q >= a.Prec:
			known = false
		case a.Term(n/q) != nil:
			return a.Term(n/q).At(i, j)
		}
		return a.K.Zero()
	}), known
}

// triangulate returns a unimodular u, and its inverse, that makes the nilpotent leading matrix
// strictly triangular. Its columns run through the kernels of the powers of that matrix. Each is 1
// at its coordinate of least weight, so that undoing the shear gives it no pole.
func (e *Edge) triangulate(leading *matrix.Matrix) (u, inverse *series.Matrix) {
	k, n := leading.K, leading.Rows
	order := matrix.Span(0, n)
	slices.SortStableFunc(order, func(i, j int) int { return e.weights[i] - e.weights[j] })
	sorted := leading.Select(order, order)
	basis, placed := matrix.Zero(k, n, n), make([]bool, n)
	for power := sorted; slices.Contains(placed, false); power = power.Mul(sorted) {
		kernel := power.Kernel().Transpose().Echelon()
		for row, pivot := range kernel.Cols {
			if placed[pivot] {
				continue
			}
			placed[pivot] = true
			for i, c := range kernel.Form.Row(row) {
				basis.Set(order[i], order[pivot], c)
			}
		}
	}
	_, q := fraction(e.Slope)
	unshear := func(c *matrix.Matrix) *series.Matrix {
		return series.FromEntries(k, n, n, func(i, j int) series.Series {
			return series.Monomial(k, c.At(i, j), (e.weights[i]-e.weights[j])/q)
		})
	}
	return unshear(basis), unshear(basis.Inverse())
}

func fraction(r number.Rat) (p, q int) {
	n, d, _ := r.Words()
	return int(n), int(d)
}
