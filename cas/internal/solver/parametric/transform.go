package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// A Transformer finds the transformations that carry an input to its normal form, over any field.
type Transformer func(a *matrix.Poly, r *Result) ([]*matrix.Poly, canonical.Proviso)

// Factored returns the result of a case with irreducible families.
func (c *Case) Factored() *Result {
	if c.Result.Factored || c.Result.Families == nil {
		return c.Result
	}
	v := c.Closure[0] // a result that is not factored has no other component
	return c.Result.At(v).Normal().Map(c.Result.K, v.Lift)
}

// cutUpTo is the product of the degrees of a variety and a proviso up to which it pays to find out
// whether the proviso can fail within the case. To keep one that cannot does no harm.
const cutUpTo = 12

// Transform returns transformations to the Factored result, over the field of the space. They have
// no part in the splitting, so within the case they hold where none of the provisos vanishes.
func (c *Case) Transform(space *variety.Space, input Input, result *Result, find Transformer) (glued []*matrix.Poly, provisos []*poly.Poly) {
	k := input.A.K
	parts := make([][]*matrix.Poly, len(c.Closure))
	weights := make([]field.Elem, len(c.Closure))
	assume := func(v *variety.Variety, factors []*poly.Poly) {
		for _, p := range factors {
			if slices.ContainsFunc(c.Nonzero, func(q *poly.Poly) bool { return poly.Equal(p, q) }) {
				continue
			}
			unchecked := v.Dimension() > 0 && v.Degree() > 1 && v.Degree()*p.TotalDegree() > cutUpTo
			if unchecked || len(variety.Set{v}.Cut(p).Off(c.Nonzero).Off(provisos)) > 0 {
				provisos = variety.Include(provisos, p)
			}
		}
	}
	for i, v := range c.Closure {
		local, proviso := find(input.At(v).A, result.At(v))
		for _, t := range local {
			parts[i] = append(parts[i], t.Map(k, v.BestLift))
		}
		doubts := site{space: space, Variety: v}.doubts(proviso)
		weights[i] = k.One()
		for _, p := range c.Closure.Without(func(u *variety.Variety) bool { return u == v }).Separate(v) {
			weights[i], doubts = k.Mul(weights[i], space.Elem(p)), append(doubts, doubt{p: p})
		}
		for _, d := range doubts {
			assume(v, space.Factors(d.p))
		}
	}
	for n, shape := range parts[0] {
		glued = append(glued, matrix.NewPoly(k, shape.Rows, shape.Cols, func(i, j int) field.Poly {
			entries := make([]field.Poly, len(parts))
			for v := range parts {
				entries[v] = parts[v][n].At(i, j)
			}
			return glue(space, entries, weights)
		}))
		for _, v := range c.Closure {
			assume(v, space.Poles(slices.Concat(glued[n].Data...)...))
		}
	}
	return glued, provisos
}

// glue returns a polynomial that equals entries[i] where only weights[i] is not zero. Each
// coefficient is the weighted sum of the numerators over that of the denominators.
func glue(space *variety.Space, entries []field.Poly, weights []field.Elem) field.Poly {
	k := space.Whole().Field()
	ring := field.PolysOver(k)
	if !slices.ContainsFunc(entries, func(f field.Poly) bool { return !ring.Equal(f, entries[0]) }) {
		return entries[0]
	}
	glued := make([]field.Elem, len(slices.MaxFunc(entries, func(f, g field.Poly) int { return len(f) - len(g) })))
	for power := range glued {
		var nums, dens []field.Elem
		for _, f := range entries {
			c := ring.Coeff(f, power)
			den := space.Denominator(c)
			nums, dens = append(nums, k.Mul(c, den)), append(dens, den)
		}
		glued[power] = field.Div(k, k.Dot(weights, nums), k.Dot(weights, dens))
	}
	return ring.New(glued...)
}

// HermiteTransformer finds U.
func HermiteTransformer(a *matrix.Poly, _ *Result) ([]*matrix.Poly, canonical.Proviso) {
	h := canonical.Hermite(a)
	return []*matrix.Poly{h.U()}, h.Proviso
}

// SmithTransformer finds the Smith form, U and V.
func SmithTransformer(a *matrix.Poly, _ *Result) ([]*matrix.Poly, canonical.Proviso) {
	s := canonical.Smith(a)
	return []*matrix.Poly{s.Diagonal().Form, s.Diagonal().U(), s.Diagonal().V()}, s.FullProviso()
}

// TriangularTransformer finds a triangular Smith form, U and V.
func TriangularTransformer(a *matrix.Poly, _ *Result) ([]*matrix.Poly, canonical.Proviso) {
	s := canonical.Smith(a)
	t := s.Triangular()
	return []*matrix.Poly{t.Form, t.U(), t.V()}, s.FullProviso()
}

// FrobeniusTransformer finds T.
func FrobeniusTransformer(a *matrix.Poly, _ *Result) ([]*matrix.Poly, canonical.Proviso) {
	f := canonical.Frobenius(a.Coeff(0))
	return []*matrix.Poly{f.T().Poly()}, f.FullProviso()
}

// JordanTransformer finds the chains of each family, as polynomials in a root. Where rational
// eigenvalues meet, their chains may not stay independent, so their minor is a proviso.
func JordanTransformer(a *matrix.Poly, r *Result) (all []*matrix.Poly, proviso canonical.Proviso) {
	k, linear := a.K, matrix.Zero(a.K, a.Rows, 0)
	for _, family := range r.Families {
		top, root := field.Root(k, family.Poly)
		chains := canonical.Chains(a.Coeff(0), family, top, root)
		if top == k {
			all, linear = append(all, chains.Poly()), matrix.Beside(linear, chains)
			continue
		}
		all = append(all, matrix.NewPoly(k, chains.Rows, chains.Cols, func(i, j int) field.Poly { return chains.At(i, j).(field.Poly) }))
		proviso = proviso.And(canonical.ChainProviso(k, chains))
	}
	if linear.Cols > 0 {
		proviso = proviso.And(canonical.ChainProviso(k, linear))
	}
	return all, proviso
}
