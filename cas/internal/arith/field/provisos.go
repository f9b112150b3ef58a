package field

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// Provisos is an immutable set of irreducible polynomials in the parameters, which a computation
// took to be nonzero. The zero value is empty, and over a field without parameters it stays so.
type Provisos struct{ factors []factor.Power }

// Union returns the provisos of both.
func (p Provisos) Union(q Provisos) Provisos {
	return Provisos{mergeDenominators(p.factors, q.factors, func(int, int) int { return 1 })}
}

// IsEmpty reports whether there is no proviso.
func (p Provisos) IsEmpty() bool { return len(p.factors) == 0 }

// Within reports whether q has every proviso of p.
func (p Provisos) Within(q Provisos) bool { return len(p.Union(q).factors) == len(q.factors) }

// Common returns the provisos that both have.
func (p Provisos) Common(q Provisos) Provisos { return p.Without(p.Without(q)) }

// Without returns the provisos that q has not.
func (p Provisos) Without(q Provisos) Provisos {
	return Provisos{slices.DeleteFunc(slices.Clone(p.factors), func(f factor.Power) bool {
		return Provisos{[]factor.Power{f}}.Within(q)
	})}
}

// Defined adds that each of the elements is defined.
func (p Provisos) Defined(k Field, v ...Elem) Provisos {
	if !HasParameters(k) {
		return p
	}
	for _, a := range v {
		if e, ok := k.(*Extension); ok {
			p = p.Defined(e.base, a.(Poly)...)
		} else if den := a.(Fraction).den; len(den) > 0 {
			p = p.Union(Provisos{den})
		}
	}
	return p
}

// Nonzero adds that a, and each of its conjugates, is defined and not zero.
func (p Provisos) Nonzero(k Field, a Elem) Provisos {
	if !HasParameters(k) {
		return p
	}
	p = p.Defined(k, a)
	for _, e := range slices.Backward(Tower(k)) {
		if f := a.(Poly); len(f) == 1 {
			a = f[0]
		} else {
			a = Norm(e, a)
		}
	}
	return p.Defined(Ground(k), Ground(k).Inv(a))
}

// In returns the polynomials as elements of k.
func (p Provisos) In(k Field) []Elem {
	v := make([]Elem, len(p.factors))
	for i, f := range p.factors {
		v[i] = Embed(Ground(k), k, Fraction{num: f.Base})
	}
	return v
}

// HasParameters reports whether k is a field of rational functions, or an extension of one.
func HasParameters(k Field) bool {
	_, ok := Ground(k).(*Fractions)
	return ok
}
