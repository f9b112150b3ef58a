package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Inverse checks a truncated inverse of f against a longer one, which must satisfy F B = 1 to an
// order that is no lower. The last terms of the short one are otherwise out of reach: where the
// leading coefficient of F is singular, an error in them need not show in F B.
func (p Place) Inverse(f [][]scalar.Scalar, short, longer [][]*expand.Series) {
	b, long := p.read(short...), p.read(longer...)
	r, inverse := p.inverse(f, long, b)
	r.agrees(r.matrix(b), inverse)
	p.suspectPoles(long)
}

// Decomposition checks that the terms have no pole, and that the sum of terms[i]/t^exponents[i]
// agrees with a longer inverse.
func (p Place) Decomposition(f [][]scalar.Scalar, exponents []number.Rat, terms [][][]*expand.Series,
	longer [][]*expand.Series) {
	tables := []*table{{known: exponents}}
	for _, term := range terms {
		tables = append(tables, p.read(term...))
	}
	r, inverse := p.inverse(f, p.read(longer...), tables...)
	sum := series.ZeroMatrix(inverse.K, len(f), len(f), series.Exact)
	for i, t := range tables[1:] {
		h := r.matrix(t)
		r.vanishes("the polar part of a term", h.Truncate(0))
		sum = sum.Add(h.Shift(-r.power(exponents[i])))
	}
	r.agrees(sum, inverse)
}

// inverse returns the part of b that F B = 1 proves, in a ring that also holds the other tables.
// If F B = 1 + O(t^n) with n > 0, then F⁻¹ = B + O(t^(n + the valuation of B)).
func (p Place) inverse(f [][]scalar.Scalar, b *table, others ...*table) (*ring, *series.Matrix) {
	prec, pole := reach(b)
	terms := p.expand(f, prec.Add(pole).Add(pole)) // F may vanish to the order of that pole
	r := p.ringOf(slices.Concat(others, []*table{terms, b})...)
	inverse := r.matrix(b)
	residual := r.matrix(terms).Mul(inverse).Sub(series.Identity(inverse.K, len(f)))
	r.vanishes("F*B - 1", residual)
	if residual.Prec <= 0 {
		work.Fail("the inverse has too few terms to be checked")
	}
	return r, inverse.Truncate(residual.Prec + inverse.Val)
}

func (r *ring) agrees(claimed, proved *series.Matrix) {
	if proved.Prec < claimed.Prec {
		work.Fail("the last terms of the inverse could not be checked")
	}
	r.vanishes("the error in the inverse", claimed.Sub(proved))
}

// LocalSmith checks the partial multiplicities by a transformation w: the rows of w, times t^exponents, must
// make a matrix that is invertible at the point. w F must have no pole, and one independent row there for
// each exponent. Any further rows take the last exponent, and depend on those if the rank of F is right.
func (p Place) LocalSmith(f [][]scalar.Scalar, exponents []number.Rat, w [][]*expand.Series) {
	rank := len(exponents)
	if !slices.IsSortedFunc(exponents, number.Rat.Cmp) {
		work.Fail("the partial multiplicities should ascend")
	}
	if most := min(len(f), len(f[0])); rank > most || rank < most &&
		p.Alg.Frame(slices.Concat(f...)...).InRows(f).Rank() != rank {
		work.Fail("there are %d partial multiplicities, which is not the rank of the matrix", rank)
	}
	if rank == 0 {
		return
	}
	transformation := p.read(w...)
	_, pole := reach(transformation)
	terms := p.expand(f, pole)
	r := p.ringOf(terms, transformation, &table{known: exponents})
	shifts := make([]int, len(f))
	for i := range shifts {
		shifts[i] = r.power(exponents[min(i, rank-1)])
	}
	left := r.matrix(transformation)
	unit, reduced := left.Shear(shifts, nil), left.MulLow(r.matrix(terms), 1)
	for _, m := range []*series.Matrix{unit, reduced} {
		r.vanishes("the polar part of a transformation", m.Truncate(0))
	}
	first, rows := unit.Coeff(0), reduced.Coeff(0).SelectRows(matrix.Span(0, rank))
	if first.Rank() < len(f) || rows.Rank() < rank {
		work.Fail("a transformation to the local Smith form is singular at the point")
	}
	if p.hasParameters(r.frame) {
		p.suspectPoles(transformation)
		p.suspect(r.frame, first.Det())
		p.Audit.Suspect(p.rankDrops(r.frame, rows)...)
	}
}
