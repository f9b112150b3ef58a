package matrix

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// Det returns the determinant of a square matrix.
func (a *Matrix) Det() field.Elem {
	k, det := a.K, a.K.One()
	for _, block := range a.DiagonalBlocks() {
		det = k.Mul(det, block.blockDet())
	}
	return det
}

// divisionFreeUpTo is the size up to which Berkowitz's extra products cost less than the divisions
// of an elimination in an extension field.
const divisionFreeUpTo = 8

func (a *Matrix) blockDet() field.Elem {
	_, extension := a.K.(*field.Extension)
	if a.Rows <= 2 || extension && a.Rows <= divisionFreeUpTo {
		return field.PolysOver(a.K).Coeff(berkowitz(a.Neg()), 0)
	}
	if e := a.Pivots(); len(e.Cols) == a.Rows {
		return e.Minor
	}
	return a.K.Zero()
}

// Charpoly returns det(t - a).
func (a *Matrix) Charpoly() field.Poly {
	ring := field.PolysOver(a.K)
	charpoly := ring.One()
	for _, block := range a.DiagonalBlocks() {
		charpoly = ring.Mul(charpoly, block.blockCharpoly())
	}
	return charpoly
}

func (a *Matrix) blockCharpoly() field.Poly {
	switch {
	case a.prefersModular():
		return modularCharpoly(a)
	case a.isHessenberg():
		return hessenbergCharpoly(a)
	case a.Transpose().isHessenberg():
		return hessenbergCharpoly(a.Transpose())
	}
	return berkowitz(a)
}

func (a *Matrix) isHessenberg() bool {
	for n, c := range a.Data {
		if n/a.Cols > n%a.Cols+1 && !a.K.IsZero(c) {
			return false
		}
	}
	return true
}

// hessenbergCharpoly expands each leading principal minor along its last column.
func hessenbergCharpoly(a *Matrix) field.Poly {
	k, ring := a.K, field.PolysOver(a.K)
	minors := []field.Poly{ring.One()}
	for n := range a.Rows {
		weights := make([]field.Poly, n+1)
		weights[n] = ring.Linear(a.At(n, n))
		top := slices.IndexFunc(a.Col(n), func(c field.Elem) bool { return !k.IsZero(c) })
		chain := k.Neg(k.One())
		for i := n - 1; i >= max(0, top); i-- {
			chain = k.Mul(chain, a.At(i+1, i))
			weights[i] = ring.New(k.Mul(chain, a.At(i, n)))
		}
		minors = append(minors, ring.Dot(weights, minors))
	}
	return minors[a.Rows]
}

// berkowitz does not divide (Berkowitz 1984). Bordering m by a row r, a column c and a corner d
// multiplies its characteristic polynomial by t - d - sum(r m^i c / t^(i+1)).
func berkowitz(a *Matrix) field.Poly {
	k, ring := a.K, field.PolysOver(a.K)
	descending := ring.One()
	for n := range a.Rows {
		m, row, col := a.Select(Span(0, n), Span(0, n)), a.Row(n)[:n], a.Col(n)[:n]
		border := []field.Elem{k.One(), k.Neg(a.At(n, n))}
		for i := range n {
			if i > 0 {
				col = m.Apply(col)
			}
			border = append(border, k.Neg(k.Dot(row, col)))
		}
		descending = ring.MulLow(descending, ring.New(border...), n+2)
	}
	charpoly := make(field.Poly, a.Rows+1)
	for i := range charpoly {
		charpoly[i] = ring.Coeff(descending, a.Rows-i)
	}
	return charpoly
}
