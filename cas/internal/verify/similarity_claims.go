package verify

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// A FrobeniusClaim gives the Frobenius form, with A T = T Form.
type FrobeniusClaim struct {
	A, Form, T *matrix.Matrix
	Invariants []field.Poly
}

func (claim FrobeniusClaim) substitute(r restriction) {
	r.Frobenius(r.matrix(claim.A), r.matrix(claim.Form), r.matrix(claim.T), seq.Map(claim.Invariants, r.poly))
}

func (claim FrobeniusClaim) bases() []*matrix.Matrix { return []*matrix.Matrix{claim.T} }

func (claim FrobeniusClaim) persists(c *Case) {
	degrees := seq.Map(claim.Invariants, field.Poly.Degree)
	slices.Reverse(degrees)
	c.throughout(func(v *variety.Variety) []doubt { return c.krylov(v, claim.A, degrees) })
}

// A Family is the roots of an irreducible polynomial, each an eigenvalue with Jordan blocks of the same sizes.
type Family struct {
	Poly  field.Poly
	Sizes []int
	// Chains has their columns, as polynomials in the root.
	Chains *matrix.Poly
}

// A JordanClaim gives the Jordan form of A. Witness finds that of any matrix.
type JordanClaim struct {
	A        *matrix.Matrix
	Families []Family
	Witness  func(a *matrix.Matrix) []Family
}

func (r restriction) family(f Family) Family {
	return Family{r.poly(f.Poly), f.Sizes, r.polys(f.Chains)}
}

func (claim JordanClaim) substitute(r restriction) {
	r.jordan(r.matrix(claim.A), seq.Map(claim.Families, r.family))
}

// jordan checks each family in a field of its own, since one that held them all would be a splitting field.
func (show Forms) jordan(a *matrix.Matrix, families []Family) {
	ring := field.PolysOver(a.K)
	var parts []field.Poly
	for _, f := range families {
		top, root := field.Root(a.K, f.Poly)
		chains := matrix.New(top, f.Chains.Rows, f.Chains.Cols, func(i, j int) field.Elem {
			if e, extends := top.(*field.Extension); extends && top != a.K {
				return e.FromCoeffs(f.Chains.At(i, j))
			}
			return ring.Eval(f.Chains.At(i, j), root)
		})
		inRoot := Forms(func(residual field.Poly) string { return show(field.Coordinates(a.K, top, residual[0])) })
		inRoot.JordanChains(a.Embed(top), chains, root, f.Sizes)
		parts = append(parts, ring.Pow(f.Poly, chains.Cols))
	}
	show.Spectrum(a, parts)
}

// Rational eigenvalues may meet, so their chains are taken together. The others are kept apart by the gaps.
func (claim JordanClaim) bases() (bases []*matrix.Matrix) {
	k := claim.A.K
	rational := matrix.Zero(k, claim.A.Rows, 0)
	for _, f := range claim.Families {
		isNumber := func(entry field.Poly) bool {
			_, ok := k.Rat(field.PolysOver(k).Coeff(entry, 0))
			return ok && len(entry) == 1
		}
		switch {
		case f.Poly.Degree() == 1:
			rational = matrix.Beside(rational, f.Chains.Coeff(0))
		case f.Chains.Cols > 1 || !slices.ContainsFunc(f.Chains.Data, isNumber):
			bases = append(bases, matrix.Beside(seq.Map(matrix.Span(0, f.Poly.Degree()), f.Chains.Coeff)...))
		}
	}
	return append(bases, rational)
}

// gaps returns what vanishes where two eigenvalues meet, within a family and between two. Those of two rational
// eigenvalues are left out, unless all are wanted.
func gaps(k field.Field, families []Family, all bool) (discriminants, resultants []field.Elem) {
	ring := field.PolysOver(k)
	for i, f := range families {
		if f.Poly.Degree() > 1 {
			discriminants = append(discriminants, ring.Resultant(f.Poly, ring.Diff(f.Poly)))
		}
		for _, g := range families[:i] {
			if all || f.Poly.Degree()+g.Poly.Degree() > 2 {
				resultants = append(resultants, ring.Resultant(f.Poly, g.Poly))
			}
		}
	}
	return discriminants, resultants
}

// The Jordan form follows from the invariant factors, for as long as no eigenvalues meet. Where some do, the
// claim is compared with a form that is proved there.
func (claim JordanClaim) persists(c *Case) {
	discriminants, resultants := gaps(claim.A.K, claim.Families, true)
	meetings := seq.Map(slices.Concat(discriminants, resultants), c.Space.Numerator)
	c.throughout(func(v *variety.Variety) []doubt {
		families, apart := claim.Families, meetings
		if v.KillsAny(meetings) {
			r := c.on(v)
			families = claim.Witness(r.matrix(claim.A))
			r.jordan(r.matrix(claim.A), families)
			claimed := seq.Map(claim.Families, func(f Family) Family {
				return Family{Poly: r.poly(f.Poly), Sizes: f.Sizes}
			})
			if !slices.EqualFunc(bySize(r.k, claimed), bySize(r.k, families), field.PolysOver(r.k).Equal) {
				c.fail("the Jordan blocks are different", v)
			}
			apart = c.apart(v, families)
		}
		if v.Dimension() == 0 {
			apart = nil
		}
		var degrees []int
		for _, f := range families {
			for i, size := range slices.SortedFunc(slices.Values(f.Sizes), func(x, y int) int { return y - x }) {
				if i == len(degrees) {
					degrees = append(degrees, 0)
				}
				degrees[i] += size * f.Poly.Degree()
			}
		}
		return append(c.krylov(v, claim.A, degrees), doubt{factors: c.factors(apart...)})
	})
}

// apart takes families over the field of v, and returns polynomials that vanish wherever their roots meet.
func (c *Case) apart(v *variety.Variety, families []Family) (ps []*poly.Poly) {
	if v.Dimension() == 0 {
		return nil
	}
	discriminants, resultants := gaps(v.Field(), families, true)
	for _, gap := range field.Map(slices.Concat(discriminants, resultants), v.Lift) {
		ps = append(append(ps, c.Space.Numerator(gap)), c.Space.Poles(gap)...)
	}
	for _, f := range families {
		ps = append(ps, c.Space.Poles(field.Map(f.Poly, v.Lift)...)...)
	}
	return ps
}

// bySize returns, for each size of a block, the polynomial whose roots are the values of such blocks.
func bySize(k field.Field, families []Family) (products []field.Poly) {
	ring := field.PolysOver(k)
	for _, f := range families {
		for _, size := range f.Sizes {
			for len(products) < size {
				products = append(products, ring.One())
			}
			products[size-1] = ring.Mul(products[size-1], f.Poly)
		}
	}
	return products
}

// krylov takes the degrees of the invariant factors of a, from the largest, at the general point of a variety that
// holds v. At special points they can only become more even. They do not where Krylov sequences of those lengths
// are a basis, and if the factors stay as they are, nearly any starting vectors give one.
func (c *Case) krylov(v *variety.Variety, a *matrix.Matrix, degrees []int) []doubt {
	const attempts = 12
	degrees = slices.DeleteFunc(slices.Clone(degrees), func(d int) bool { return d == 0 })
	if degrees[0] == 1 {
		return nil
	}
	next := 0
	minor := func() *poly.Poly {
		for ; next < attempts; next++ {
			key := fmt.Sprint(degrees, next)
			if c.krylovMinors[key] == nil {
				c.krylovMinors[key] = c.Space.Numerator(krylovMinor(a, degrees, next))
			}
			if !v.Kills(c.krylovMinors[key]) {
				next++
				return c.krylovMinors[key]
			}
		}
		return nil
	}
	first := minor()
	if first == nil {
		c.fail("the invariant factors are different", v)
	}
	return []doubt{{c.factors(first), func() (others []*poly.Poly) {
		for len(others) < v.Dimension()+1 {
			other := minor()
			if other == nil {
				break
			}
			others = append(others, other)
		}
		return others
	}}}
}

// krylovMinor starts from unit vectors in the first attempts, which keep it short, and then from ever wider
// random ones. The transpose has the same invariant factors.
func krylovMinor(a *matrix.Matrix, degrees []int, attempt int) field.Elem {
	n, units := a.Rows, matrix.Span(0, a.Rows)
	if attempt%2 == 1 {
		a = a.Transpose()
	}
	if attempt >= 2 {
		slices.Reverse(units)
	}
	starts := matrix.Identity(a.K, n).SelectCols(units)
	if attempt >= 4 {
		starts = randomMatrix(rand.New(rand.NewPCG(1, uint64(attempt))), a.K, n, len(degrees), 2<<(3*(attempt-4)))
	}
	var basis [][]field.Elem
	for i, degree := range degrees {
		basis = append(basis, starts.Col(i))
		for range degree - 1 {
			basis = append(basis, a.Apply(basis[len(basis)-1]))
		}
	}
	return matrix.FromColumns(a.K, n, basis...).Det()
}
