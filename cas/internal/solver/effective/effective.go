// Package effective finds Schrieffer-Wolff Hamiltonians.
//
// The problem: H(t) is a matrix of power series, and some basis states are at t = 0 neither coupled
// to the rest nor degenerate with it. Find the U closest to the identity, the direct rotation, for
// which U⁻¹HU does not couple them at any order.
//
// The method: the splitting lemma of package reduce gives the states' invariant subspace as the
// columns of [1; X], on which H acts as Bloch's matrix B, and on the left as the rows of [1 Y]. With
// S = 1 + YX the effective Hamiltonian is S^(1/2) B S^(-1/2) (des Cloizeaux 1960). If H is Hermitian
// then Y is the adjoint of X and U is unitary, but nothing here needs that.
package effective

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Rotation separates the states from the rest. It computes terms when they are asked for.
type Rotation struct {
	states, rest []int
	h            series.Source
	right, left  *reduce.Block
}

// Separate prepares the rotation for distinct states, counted from 0.
func Separate(h series.Source, states []int) *Rotation {
	h = h.Cached()
	h0 := h(1).Coeff(0)
	r := &Rotation{states: states, rest: matrix.Complement(states, h0.Rows), h: h}
	r.checkSeparated(h0)
	subspace := func(h series.Source) *reduce.Block {
		basis := matrix.Identity(h0.K, h0.Rows).SelectCols(states)
		return reduce.Start(h0.K, h0.Rows, h, reduce.Action{}).Restrict(0, basis, states)
	}
	r.right, r.left = subspace(h), subspace(h.Then(0, (*series.Matrix).Transpose))
	return r
}

func (r *Rotation) checkSeparated(h0 *matrix.Matrix) {
	for _, i := range r.states {
		for _, j := range r.rest {
			if field.Nonzero(h0.K, h0.At(i, j)) || field.Nonzero(h0.K, h0.At(j, i)) {
				work.Fail("state %d is coupled at order 0 to state %d, which is not among the states. Include both, or change to a basis that separates them", i+1, j+1)
			}
		}
	}
	ring, inside := field.PolysOver(h0.K), h0.Select(r.states, r.states).Spectrum()
	outside := h0.Select(r.rest, r.rest)
	for _, block := range matrix.Components(outside) {
		for _, f := range outside.Select(block, block).Spectrum() {
			if slices.ContainsFunc(inside, func(g field.PolyPower) bool { return ring.Equal(f.Base, g.Base) }) {
				work.Fail("the states are degenerate at order 0 with a level of state %d, which is not among them. Include every state of that level", r.rest[block[0]]+1)
			}
		}
	}
}

// Gaps returns the differences in energy, between the states and the rest, that the known terms of a result
// divide by. Another may vanish: the terms are continuous there.
func (r *Rotation) Gaps(result *series.Matrix) field.Provisos {
	return r.right.Gaps.Common(result.Defined(result.End()))
}

// AllGaps returns the Gaps of U below t^prec, without finding U. They include those of the Hamiltonian.
func (r *Rotation) AllGaps(prec int) field.Provisos {
	if r.right.Gaps.IsEmpty() {
		return r.right.Gaps
	}
	x, y := r.tilts(prec)
	return r.Gaps(x).Union(r.Gaps(y))
}

// tilts returns X and Y below t^prec.
func (r *Rotation) tilts(prec int) (x, y *series.Matrix) {
	x = r.right.T.Below(prec).SelectRows(r.rest)
	if h := r.h.Below(prec); h.Sub(h.Transpose()).IsZero() {
		return x, x.Transpose()
	}
	return x, r.left.T.Below(prec).SelectRows(r.rest).Transpose()
}

// Hamiltonian returns the block of U⁻¹HU at the states, in their order, below t^prec.
func (r *Rotation) Hamiltonian(prec int) *series.Matrix {
	bloch := r.right.A.Below(prec)
	if len(r.states) == 1 || prec <= 2 {
		return bloch
	}
	x, y := r.tilts(prec - 1)
	root := rootOfOnePlus(y.Mul(x), prec)
	return root.Transpose().Solve(root.Mul(bloch).Transpose(), prec).Transpose()
}

// Matrix returns U below t^prec. In blocks it is [1 -Y; X 1] times diag(1 + YX, 1 + XY)^(-1/2).
func (r *Rotation) Matrix(prec int) *series.Matrix {
	x, y := r.tilts(prec)
	inverseRoot := func(a *series.Matrix) *series.Matrix {
		return rootOfOnePlus(a, prec).Solve(series.Identity(a.K, a.Rows), prec)
	}
	u := inverseRoot(y.Mul(x))
	if len(r.rest) > 0 {
		v := inverseRoot(x.Mul(y))
		u = series.Stack(series.Beside(u, y.Mul(v).Neg()), series.Beside(x.Mul(u), v))
	}
	place := make([]int, u.Rows)
	for at, state := range slices.Concat(r.states, r.rest) {
		place[state] = at
	}
	return u.Select(place, place).Known(prec)
}

// rootOfOnePlus returns the square root of 1 + a that starts with 1, below t^prec, for a = O(t).
func rootOfOnePlus(a *series.Matrix, prec int) *series.Matrix {
	root, half := []*matrix.Matrix{matrix.Identity(a.K, a.Rows)}, a.K.FromRat(number.Frac(1, 2))
	for n := 1; n < prec; n++ {
		var square series.Products
		for j := 1; j < n; j++ {
			square.Add(root[j], root[n-j])
		}
		term := series.OrNil(series.Difference(a.Term(n), square.Sum()))
		if term != nil {
			term = term.Scale(half)
		}
		root = append(root, term)
	}
	return series.NewMatrix(a.K, a.Rows, a.Rows, 0, root, prec)
}
