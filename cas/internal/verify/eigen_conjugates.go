package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
)

// conjugates returns the degree of a level over the Laurent series in the variable of the matrix. Its proved terms
// tell it from every other level, so they have the same degree (Krasner's lemma).
//
// A turn around the point multiplies the coefficient c[j] of t^(j/e) by ζ^j. The degree is the length of that
// cycle, times the degree of the field of the products of coefficients that it leaves alone.
func (level *Level) conjugates() int {
	root := level.Root
	k, e := root.Value.K, root.Ramification
	var powers []int
	for j := root.Value.Val; j < root.Value.End(); j++ {
		if number.Frac(j, e*root.Base.Ramification).Cmp(level.valueProved) < 0 && !k.IsZero(root.Value.Coeff(j)) {
			powers = append(powers, j)
		}
	}
	// w is a product of coefficients that a turn multiplies by ζ^step, for the least step there is.
	w, step := k.One(), e
	for _, j := range powers {
		j, c := (j%e+e)%e, root.Value.Coeff(j)
		for j != 0 { // Euclid's algorithm on the exponents
			w, step, c, j = c, j, field.Div(k, w, field.Pow(k, c, step/j)), step%j
		}
	}
	invariants := []field.Elem{field.Pow(k, w, e/step)}
	if field.RelativeDegree(root.Base.Frame.Field(), k) == 1 {
		return e / step
	}
	for _, j := range powers {
		invariants = append(invariants, field.Div(k, root.Value.Coeff(j), field.Pow(k, w, (j%e+e)%e/step)))
	}
	return e / step * degreeOf(root.Base.Frame.Field(), k, invariants)
}

// degreeOf returns that of the field which some elements of top generate over base.
func degreeOf(base, top field.Field, generators []field.Elem) int {
	n, basis := field.RelativeDegree(base, top), []field.Elem{top.One()}
	isNew := func(x field.Elem) bool {
		if len(basis) == n {
			return false
		}
		columns := seq.Map(append(slices.Clip(basis), x), func(y field.Elem) []field.Elem {
			return field.Coordinates(base, top, y)
		})
		return matrix.FromColumns(base, n, columns...).Rank() > len(basis)
	}
	for _, g := range generators {
		below := basis
		for power := g; isNew(power); power = top.Mul(power, g) {
			for _, b := range below {
				basis = append(basis, top.Mul(b, power))
			}
			if 2*len(basis) > n { // the degree divides n
				return n
			}
		}
	}
	return len(basis)
}

// IsConjugate reports whether two levels are seen to be conjugate, by being one series over an abstract field.
func (level *Level) IsConjugate(other *Level) bool {
	x, y := level.Root.Value, other.Root.Value
	return x.K == y.K && level.Root.Ramification == other.Root.Ramification && x.Sub(y).IsZero() &&
		field.RelativeDegree(level.Root.Base.Frame.Field(), x.K) > 1
}
