// Package bloch follows a few levels of a large sparse matrix of power series.
//
// The problem: H(t) = H₀ + H₁t + ..., and the columns of R span an invariant subspace of H₀, with H₀R = RB₀. Find
// the wave operator Ω = R + X(t), and the small matrix B(t), for which HΩ = ΩB and LX = 0, where L is given and LR = 1.
//
// The method is Bloch's recursion (1958). At order n, with W = Σ Hⱼ Ωₙ₋ⱼ - Σ Xₙ₋ⱼ Bⱼ over the known terms,
//
//	H₀Xₙ - XₙB₀ - RBₙ = -W.
//
// It needs only products of H with sparse vectors, and solves with H₀, so it touches no state but those that the
// perturbation reaches. The direct rotation follows from the wave operators of H and of its transpose
// (des Cloizeaux 1960).
package bloch

import (
	"encoding/binary"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
)

// A Series has the terms of a matrix, from order 0 on.
type Series[C any] []*Matrix[C]

// A Problem is a matrix, with an invariant subspace at order 0.
type Problem[C any] struct {
	// H returns a term of positive order.
	H func(n int) *Matrix[C]
	// Basis is R, Dual is L and Start is B₀. Leak is LH₀ - B₀L, which is 0 if the rows of L span an invariant subspace.
	Basis, Dual, Start, Leak *Matrix[C]
	// The sum of Left*W*Right over the Resolvents is Xₙ. A nil Right is the identity.
	Resolvents []Product[C]
	// The like sum over the Obstacles is the part of W on degenerate states. Obstructed must fail if there is one.
	Obstacles  []Product[C]
	Obstructed func(order, row int)
	// Keep, if it is not nil, says which rows of Xₙ are wanted. It may return nil for all.
	Keep func(n int) func(row int32) bool
}

// Solve returns Ω and B through an order.
func (al *Algebra[C]) Solve(p Problem[C], order int) (wave, reduced Series[C]) {
	minusOne := al.FromRat(number.Int(-1))
	wave, reduced = Series[C]{p.Basis}, Series[C]{p.Start}
	h, negated := Series[C]{nil}, Series[C]{nil}
	for n := 1; n <= order; n++ {
		al.Meter().Report("sparse levels", n, order)
		h = append(h, p.H(n))
		var terms []Product[C]
		for j := 1; j <= n; j++ {
			terms = append(terms, Product[C]{h[j], wave[n-j]})
			if j < n {
				terms = append(terms, Product[C]{wave[n-j], negated[j]})
			}
		}
		var keep func(int32) bool
		if p.Keep != nil {
			keep = p.Keep(n)
		}
		w := al.Sum(keep, terms...)
		al.around(w, p.Obstacles).Each(func(row, _ int, _ sparse.Ref) { p.Obstructed(n, row) })
		x := al.around(w, p.Resolvents)
		b := al.Sum(nil, Product[C]{p.Dual, w}, Product[C]{p.Leak, x})
		wave, reduced, negated = append(wave, x), append(reduced, b), append(negated, al.Scale(b, minusOne))
	}
	return wave, reduced
}

// around returns the sum of Left*w*Right, where a nil Right is the identity.
func (al *Algebra[C]) around(w *Matrix[C], factors []Product[C]) *Matrix[C] {
	var terms []Product[C]
	for _, f := range factors {
		part := w
		if f.Right != nil {
			part = al.Mul(w, f.Right)
		}
		terms = append(terms, Product[C]{f.Left, part})
	}
	return al.Sum(nil, terms...)
}

// Each applies f to the terms.
func (a Series[C]) Each(f func(*Matrix[C]) *Matrix[C]) Series[C] {
	b := make(Series[C], len(a))
	for n, term := range a {
		b[n] = f(term)
	}
	return b
}

// Convolve returns a[0]*a[1] + a[2]*a[3] + ..., through an order. Terms that a factor lacks are 0.
func (al *Algebra[C]) Convolve(order int, a ...Series[C]) Series[C] {
	sum := make(Series[C], order+1)
	for n := range sum {
		var terms []Product[C]
		for k := 0; k < len(a); k += 2 {
			for j := max(0, n-len(a[k+1])+1); j <= min(n, len(a[k])-1); j++ {
				terms = append(terms, Product[C]{a[k][j], a[k+1][n-j]})
			}
		}
		sum[n] = al.Sum(nil, terms...)
	}
	return sum
}

// Entries visits the places at which some term of a series has an entry, with f of the coefficients there. It calls
// f once for places that share them all, and f must not keep its argument.
func Entries[C, T any](a Series[C], f func(coeffs []C) T, visit func(i, j int, x T)) {
	const refBytes = 4
	var places [][2]int
	var refs []byte // for each place and term, its ref plus 1
	index, width := map[[2]int]int{}, refBytes*len(a)
	for n, term := range a {
		term.Each(func(i, j int, ref sparse.Ref) {
			k, seen := index[[2]int{i, j}]
			if !seen {
				k, index[[2]int{i, j}] = len(places), len(places)
				places, refs = append(places, [2]int{i, j}), append(refs, make([]byte, width)...)
			}
			binary.LittleEndian.PutUint32(refs[k*width+n*refBytes:], uint32(ref)+1)
		})
	}
	known, coeffs := map[string]T{}, make([]C, len(a))
	for k, place := range places {
		key := refs[k*width : (k+1)*width]
		x, ok := known[string(key)]
		if !ok {
			clear(coeffs)
			for n, term := range a {
				if ref := binary.LittleEndian.Uint32(key[n*refBytes:]); ref > 0 {
					coeffs[n] = term.Table[ref-1]
				}
			}
			x = f(coeffs)
			known[string(key)] = x
		}
		visit(place[0], place[1], x)
	}
}
