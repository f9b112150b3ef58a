package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// An Input is a matrix, whose entries are constant for some problems, and a right side, which has
// no columns for most.
type Input struct {
	A *matrix.Poly
	B *matrix.Matrix
}

// Elems returns all the coefficients of the input.
func (in Input) Elems() []field.Elem { return append(slices.Concat(in.A.Data...), in.B.Data...) }

// Map applies f, which gives elements of k, to each coefficient.
func (in Input) Map(k field.Field, f func(field.Elem) field.Elem) Input {
	return Input{in.A.Map(k, f), in.B.Map(k, f)}
}

// At restricts the input to a variety.
func (in Input) At(v *variety.Variety) Input { return in.Map(v.Field(), v.At) }

// A Result has the parts that its problem gives, and the others are zero.
type Result struct {
	K    field.Field
	Rank int
	// X is the solution of a system or the inverse, and nil if there is none.
	X *matrix.Matrix
	// Kernel has a basis as its columns.
	Kernel *matrix.Matrix
	// Form is the Hermite form.
	Form *matrix.Poly
	// Invariants are Smith's or Frobenius's.
	Invariants []field.Poly
	// Families are Jordan's. Factored says that they are irreducible.
	Families []canonical.Family
	Factored bool
	// Other is the result of a solver that the splitting does not know.
	Other Formula
}

// Map applies f, which gives elements of k, to each coefficient.
func (r *Result) Map(k field.Field, f func(field.Elem) field.Elem) *Result {
	image := &Result{K: k, Rank: r.Rank, Factored: r.Factored}
	if r.X != nil {
		image.X = r.X.Map(k, f)
	}
	if r.Kernel != nil {
		image.Kernel = r.Kernel.Map(k, f)
	}
	if r.Form != nil {
		image.Form = r.Form.Map(k, f)
	}
	for _, p := range r.Invariants {
		image.Invariants = append(image.Invariants, field.Map(p, f))
	}
	for _, family := range r.Families {
		image.Families = append(image.Families, canonical.Family{Poly: field.Map(family.Poly, f), Sizes: family.Sizes})
	}
	return image
}

// At restricts a result over the field of a space to a variety on which it is defined.
func (r *Result) At(v *variety.Variety) *Result { return r.Map(v.Field(), v.At) }

// Elems returns all the coefficients, in the order in which Map visits them.
func (r *Result) Elems() (elems []field.Elem) {
	r.Map(r.K, func(e field.Elem) field.Elem {
		elems = append(elems, e)
		return e
	})
	return elems
}

// Poles returns the factors of the denominators of a result over the field of a space.
func (r *Result) Poles(space *variety.Space) variety.Product {
	if r.Other != nil {
		return r.Other.Poles()
	}
	return space.Poles(r.Elems()...)
}

// equal takes a result of the same problem, over the same field.
func (r *Result) equal(other *Result) bool {
	same := func(a, b *matrix.Matrix) bool { return a == b || a != nil && b != nil && a.Equal(b) }
	ring := field.PolysOver(r.K)
	return r.Rank == other.Rank && same(r.X, other.X) && same(r.Kernel, other.Kernel) && (r.Form == nil || r.Form.Equal(other.Form)) &&
		slices.EqualFunc(r.Invariants, other.Invariants, ring.Equal) && slices.EqualFunc(bySize(r), bySize(other), ring.Equal)
}

// degeneracy is the same for all results that one formula can give, up to a meeting of eigenvalues.
// It is least for the most generic.
func (r *Result) degeneracy() []int {
	d := []int{-r.Rank, 0}
	if r.X != nil {
		d[1] = 1
	}
	for _, p := range r.Invariants {
		d = append(d, p.Degree())
	}
	if r.Form != nil {
		for i := range r.Form.Rows {
			if pivot := slices.IndexFunc(r.Form.Row(i), func(f field.Poly) bool { return len(f) > 0 }); pivot >= 0 {
				d = append(d, pivot, r.Form.At(i, pivot).Degree())
			}
		}
	}
	if r.Families != nil {
		values, blocks := 0, 0
		for _, family := range r.Families {
			values, blocks = values+family.Poly.Degree(), blocks+family.Poly.Degree()*len(family.Sizes)
		}
		d = append(d, -values, blocks)
	}
	return d
}

// Normal takes a formula with values put in, and returns it as the solver would have given it: with
// the basis of matrix.Kernel, a solution whose free coordinates are zero, and one family for each
// irreducible factor.
func (r *Result) Normal() *Result {
	normal := *r
	if r.Kernel != nil && r.Kernel.Cols > 0 {
		// The free coordinates are the last ones that will do.
		reversed, vectors := matrix.Span(0, r.Kernel.Rows), matrix.Span(0, r.Kernel.Cols)
		slices.Reverse(reversed)
		slices.Reverse(vectors)
		e := r.Kernel.SelectRows(reversed).Transpose().Echelon()
		normal.Kernel = e.Form.Select(vectors, reversed).Transpose()
		if r.X != nil {
			free := r.X.SelectRows(reversed).SelectRows(e.Cols).SelectRows(vectors)
			normal.X = r.X.Sub(normal.Kernel.Mul(free))
		}
	}
	normal.Families, normal.Factored = nil, true
	for _, family := range (&canonical.JordanStructure{K: r.K, Families: r.Families}).Irreducible().Families {
		last := len(normal.Families) - 1
		if last >= 0 && field.PolysOver(r.K).Equal(family.Poly, normal.Families[last].Poly) {
			family.Sizes = slices.Concat(family.Sizes, normal.Families[last].Sizes)
			slices.SortFunc(family.Sizes, func(a, b int) int { return b - a })
			normal.Families = normal.Families[:last]
		}
		normal.Families = append(normal.Families, family)
	}
	return &normal
}
