package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/work"
)

// Forms checks normal forms and linear systems. It is the function that writes a residual, a
// polynomial in the variable of the problem, for the user.
type Forms func(residual field.Poly) string

func (show Forms) equal(equation string, left, right *matrix.Poly) {
	if left.Rows != right.Rows || left.Cols != right.Cols {
		work.Fail("the two sides of %s have different shapes", equation)
	}
	for n, f := range left.Data {
		if residual := field.PolysOver(left.K).Sub(f, right.Data[n]); len(residual) > 0 {
			work.Fail("%s fails: entry [%d, %d] has the residual %s", equation, n/left.Cols+1, n%left.Cols+1, show(residual))
		}
	}
}

// Hermite checks that h is in Hermite form and equals u*a, for a unimodular u.
func (show Forms) Hermite(a, h, u *matrix.Poly) {
	show.equal("U*A == form", u.Mul(a), h)
	checkHermiteShape(h)
	checkUnimodular(a, h, u)
}

// TriangularSmith checks that h is a triangular Smith form with these invariants and equals u*a*v,
// for unimodular u and v.
func (show Forms) TriangularSmith(a, h, u, v *matrix.Poly, invariants []field.Poly) {
	show.equal("U*A*V == form", u.Mul(a).Mul(v), h)
	ring := field.PolysOver(a.K)
	if rank := checkHermiteShape(h); rank != len(invariants) {
		work.Fail("there are %d invariants, but the form has rank %d", len(invariants), rank)
	}
	checkDivisibility(a.K, invariants)
	for i, f := range invariants {
		if !ring.Equal(f, h.At(i, i)) || slices.ContainsFunc(h.Row(i), func(g field.Poly) bool { return len(ring.Rem(g, f)) > 0 }) {
			work.Fail("invariant %d is not on the diagonal of the form, or does not divide its row", i+1)
		}
	}
	checkUnimodular(a, h, u, v)
}

// Smith is TriangularSmith for a form that must be diagonal.
func (show Forms) Smith(a, s, u, v *matrix.Poly, invariants []field.Poly) {
	show.equal("form == diag(invariants)", s, matrix.DiagonalPoly(a.K, a.Rows, a.Cols, invariants))
	show.TriangularSmith(a, s, u, v, invariants)
}

func checkDivisibility(k field.Field, invariants []field.Poly) {
	for i, f := range invariants {
		if len(f) == 0 || !field.IsOne(k, f.Lead()) {
			work.Fail("invariant %d is not monic", i+1)
		}
		if i > 0 && len(field.PolysOver(k).Rem(f, invariants[i-1])) > 0 {
			work.Fail("invariant %d does not divide the next", i)
		}
	}
}

// checkHermiteShape returns the rank.
func checkHermiteShape(h *matrix.Poly) (rank int) {
	last := -1
	for i := range h.Rows {
		pivot := slices.IndexFunc(h.Row(i), func(f field.Poly) bool { return len(f) > 0 })
		if pivot < 0 {
			last = h.Cols
			continue
		}
		if pivot <= last || !field.IsOne(h.K, h.At(i, pivot).Lead()) {
			work.Fail("row %d of the form does not start with a monic pivot to the right of the one above", i+1)
		}
		for above := range i {
			if h.At(above, pivot).Degree() >= h.At(i, pivot).Degree() {
				work.Fail("entry [%d, %d] of the form is not of lower degree than the pivot below it", above+1, pivot+1)
			}
		}
		last, rank = pivot, rank+1
	}
	return rank
}

// checkUnimodular takes transformations that carry a to the triangular h. If a is nonsingular,
// their determinants multiply to det h / det a, and it is cheaper to show that this is constant.
func checkUnimodular(a, h *matrix.Poly, transformations ...*matrix.Poly) {
	ring := field.PolysOver(a.K)
	if a.Rows == a.Cols && len(h.At(a.Rows-1, a.Rows-1)) > 0 {
		det := ring.One()
		for i := range h.Rows {
			det = ring.Mul(det, h.At(i, i))
		}
		checkDeterminant(a, det)
		return
	}
	for _, t := range transformations {
		checkDeterminant(t, ring.One())
	}
}

// checkDeterminant shows that det a is a constant multiple of f and not zero, by its values at more
// points than its degree can be.
func checkDeterminant(a *matrix.Poly, f field.Poly) {
	k, ring, columns := a.K, field.PolysOver(a.K), a.Transpose()
	byRows, byColumns := 0, 0
	for i := range a.Rows {
		byRows, byColumns = byRows+max(0, a.RowDegree(i)), byColumns+max(0, columns.RowDegree(i))
	}
	var dets, values []field.Elem
	for point := range max(min(byRows, byColumns), f.Degree()) + 1 {
		k.Meter().Check()
		dets, values = append(dets, a.Eval(field.Int(k, point)).Det()), append(values, ring.Eval(f, field.Int(k, point)))
	}
	i := slices.IndexFunc(values, func(c field.Elem) bool { return !k.IsZero(c) })
	for j := range dets {
		if k.IsZero(dets[i]) || !k.Equal(k.Mul(dets[j], values[i]), k.Mul(dets[i], values[j])) {
			work.Fail("a transformation is not unimodular: its determinant is not a constant other than 0")
		}
	}
}
