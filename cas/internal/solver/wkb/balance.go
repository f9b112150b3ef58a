package wkb

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// A Balance describes the differences of the exponents of a system: one for each ordered pair of
// solutions whose exponential parts differ. No gauge transformation changes it.
type Balance struct {
	Pairs  int
	Height number.Rat // the sum of the orders of their poles in t
	// The product of the Factors is that of their leading coefficients, up to sign.
	Factors  []Factor
	Provisos field.Provisos
}

// A Factor is a power of an element of the field of the system.
type Factor struct {
	Base field.Elem
	Exp  int
}

// NewBalance compares the exponents of a block that has just been started. If withZero is set, the
// exponent 0 is compared with them too, so that their own sizes count as well as their differences.
func NewBalance(start *reduce.Block, withZero bool) *Balance {
	var balance Balance
	extra := 0
	if withZero {
		extra = 1
	}
	balance.descend(start.K, start, extra)
	return &balance
}

// descend counts the pairs that part at the first edge of b, and goes on into each group that stays
// together. Extra zero exponents stay with the smaller ones.
func (s *Balance) descend(base field.Field, b *reduce.Block, extra int) {
	if b.Size+extra < 2 {
		return
	}
	b, edge := b.Lead(reduce.Regular())
	if s.Provisos = s.Provisos.Union(b.Gaps); edge == nil {
		return
	}
	k, smaller := b.K, b.Size-edge.Length()+extra
	groups := field.SquareFree(k, edge.Polynomial())
	repeated := slices.ContainsFunc(groups, func(f field.PolyPower) bool { return f.Exp > 1 })
	if smaller > 0 {
		groups = append(groups, field.PolyPower{Base: field.Poly{k.Zero(), k.One()}, Exp: smaller})
	}
	pairs := s.part(base, k, groups) * field.RelativeDegree(base, k)
	s.Pairs, s.Height = s.Pairs+pairs, s.Height.Sub(edge.Slope.Mul(number.Frac(pairs, b.Ramification)))
	if repeated {
		for _, family := range edge.Families() {
			if family.Exp == 1 {
				continue
			}
			for _, sheet := range edge.Follow(family).Sheets() {
				s.descend(base, sheet, 0)
			}
		}
	}
	if smaller > 1 {
		s.descend(base, edge.Remainder(), extra)
	}
}

// part notes the differences between the distinct roots of coprime square-free polynomials, and
// returns their number.
func (s *Balance) part(base, k field.Field, groups []field.PolyPower) (pairs int) {
	ring := field.PolysOver(k)
	note := func(f, g field.Poly, exp int) {
		product := ring.Resultant(f, g)
		for _, e := range slices.Backward(field.Tower(k)[len(field.Tower(base)):]) {
			product = field.Norm(e, product)
		}
		s.Factors, pairs = append(s.Factors, Factor{product, exp}), pairs+f.Degree()*g.Degree()*exp
	}
	for i, f := range groups {
		if f.Base.Degree() > 1 {
			note(f.Base, ring.Diff(f.Base), f.Exp*f.Exp)
		}
		for _, g := range groups[:i] {
			note(f.Base, g.Base, 2*f.Exp*g.Exp)
		}
	}
	return pairs
}
