package equation

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// Equivalent reports whether two equations have the same normal form, given the factors of their classes.
// It compares, for each length of a chain, the product of the classes of those chains. That is unchanged by an
// extension of the constants, so the equations need no common field.
func Equivalent(a *scalar.Algebra, first, second []ClassFactor) bool {
	const variable = "the eigenvalue" // no user can write it
	byLength := func(factors []ClassFactor) map[int]scalar.Scalar {
		products := map[int]scalar.Scalar{}
		for _, f := range factors {
			class := a.FromCoeffs(seq.Map(f.Coeffs, func(c *expand.Series) scalar.Scalar {
				return c.Truncate(a)
			}), variable)
			for _, chain := range f.Chains() {
				if others, found := products[chain.Length]; found {
					products[chain.Length] = a.Mul(others, class)
				} else {
					products[chain.Length] = class
				}
			}
		}
		return products
	}
	x, y := byLength(first), byLength(second)
	for _, length := range slices.Sorted(maps.Keys(x)) {
		if other, found := y[length]; !found || !a.Equal(x[length], other) {
			return false
		}
	}
	return len(x) == len(y)
}
