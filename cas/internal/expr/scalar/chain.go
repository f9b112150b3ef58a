package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A chain is a list of rules as a field.Field: one extension for each, over Q or over the fractions.
// It translates between the flat elements of a tower and the nested ones of the field.
type chain struct {
	a     *Algebra
	k     field.Field
	below *chain // nil at the ground
	name  string // the generator of k over below
}

// newChain leaves out the absolute values, which stay free variables of the ground.
func newChain(a *Algebra, ground field.Field, rules []*rule) *chain {
	c := &chain{a: a, k: ground}
	for _, r := range rules {
		if r.g.role != modulus {
			c = &chain{a, field.Extend(c.k, field.Map(r.minimal(a.free), c.in)), c, r.g.Name}
		}
	}
	return c
}

// in takes a reduced element of the tower.
func (c *chain) in(e field.Elem) field.Elem {
	if q, ok := c.a.free.Rat(e); ok {
		return c.k.FromRat(q)
	}
	if c.below == nil {
		if field.IsRationals(c.k) {
			panic("scalar: a variable in a field of numbers")
		}
		return e
	}
	f := e.(field.Fraction)
	if f.Num().Degree(c.name) < 1 {
		return field.Poly{c.below.in(e)}
	}
	var coeffs field.Poly
	for _, p := range f.Num().Coeffs(c.name) {
		coeffs = append(coeffs, c.below.in(c.a.free.Over(p, f.Den())))
	}
	return coeffs
}

func (c *chain) out(e field.Elem) field.Elem {
	k := c.a.free
	if c.below == nil {
		return field.Embed(c.k, k, e)
	}
	coeffs := field.Map(e.(field.Poly), c.below.out)
	if len(coeffs) == 1 {
		return coeffs[0]
	}
	powers := make([]field.Elem, len(coeffs))
	for i := range powers {
		powers[i] = k.FromPoly(poly.Pow(c.a.meter, poly.Var(c.name), i))
	}
	return k.Dot(coeffs, powers)
}
