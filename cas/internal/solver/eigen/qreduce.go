package eigen

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A QReduction takes A to its q-reduced form T⁻¹AT, in which no θ polynomial up to level q is zero.
type QReduction struct {
	// T is a polynomial, and its determinant a power of x.
	T *series.Matrix
	// Pencils holds N and D for the levels s = 0..q, with θ_s(λ) = det(N - λD). The nonzero roots of
	// θ_s are the c of the eigenvalues c*x^s + o(x^s).
	Pencils  [][2]*matrix.Matrix
	Provisos field.Provisos
}

// QReduce is the reduction of section 4.1 of the paper.
func (p Problem) QReduce(q int) *QReduction {
	b := p.start().SuperReduce(q)
	r := &QReduction{T: b.T(1), Provisos: b.Divisors}
	for s := range q + 1 {
		n, d := b.Pencil(s)
		r.Pencils = append(r.Pencils, [2]*matrix.Matrix{n, d})
	}
	return r
}
