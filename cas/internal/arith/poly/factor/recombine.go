package factor

import (
	"iter"
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
)

// subsetsTried bounds the number of subsets of one size that are worth trying one by one.
const subsetsTried = 1000

// recombine groups lifted factors into the irreducible factors over the integers. It tries small
// subsets first (Zassenhaus 1969), and turns to a lattice when they become too many.
func recombine(l lifting, degrees zp.Degrees) []zx.Poly {
	var factors []zx.Poly
	for size := 1; 2*size <= len(l.factors); {
		if count := new(big.Int).Binomial(int64(len(l.factors)), int64(size)); size > 1 &&
			count.Cmp(big.NewInt(subsetsTried)) > 0 {
			return append(factors, recombineByLattice(l)...)
		}
		if g, rest, ok := l.findFactor(size, degrees); ok {
			factors, l = append(factors, g), rest
		} else {
			size++
		}
	}
	return append(factors, l.f)
}

// findFactor looks for a true factor that is the product of so many lifted ones.
func (l lifting) findFactor(size int, degrees zp.Degrees) (g zx.Poly, rest lifting, ok bool) {
	for subset := range subsets(len(l.factors), size) {
		degree := 0
		for _, i := range subset {
			degree += l.factors[i].Degree()
		}
		if !degrees.Allows(degree) {
			continue
		}
		if g, cofactor, ok := l.tryFactor(subset); ok {
			rest, rest.f, rest.factors = l, cofactor, nil
			for i, h := range l.factors {
				if !slices.Contains(subset, i) {
					rest.factors = append(rest.factors, h)
				}
			}
			return g, rest, true
		}
	}
	return nil, l, false
}

// tryFactor returns the factor of f over the integers that a subset multiplies to, if there is
// one, and its cofactor. The constant term alone rules out most subsets.
func (l lifting) tryFactor(subset []int) (g, cofactor zx.Poly, ok bool) {
	product := func(terms int) zx.Poly {
		g := zx.Poly{l.f.Lead()}
		for _, i := range subset {
			g = l.mul(g, l.factors[i][:min(terms, len(l.factors[i]))])
		}
		return l.signed(g)
	}
	constant, multiple := product(1)[0], new(big.Int).Mul(l.f[0], l.f.Lead())
	if constant.Sign() == 0 || multiple.Rem(multiple, constant).Sign() != 0 {
		return nil, nil, false
	}
	g = product(len(l.f)).Primitive(l.meter)
	cofactor, ok = l.f.Divide(l.meter, g, l.modulus.BitLen())
	return g, cofactor, ok
}

// subsets yields the subsets of 0, ..., n-1 of one size, each in the same slice.
func subsets(n, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var extend func(chosen []int, from int) bool
		extend = func(chosen []int, from int) bool {
			if len(chosen) == size {
				return yield(chosen)
			}
			for i := from; i < n; i++ {
				if !extend(append(chosen, i), i+1) {
					return false
				}
			}
			return true
		}
		extend(make([]int, 0, size), 0)
	}
}
