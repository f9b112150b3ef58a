package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// onSum is onSeries, with prefactors.
func onSum(a *scalar.Algebra, name string, s *Sum, f func(*calculus) sum) *Sum {
	c := &calculus{a: a, absorbs: true}
	var result sum
	c.onGiven(name, func() string { return s.text(a) }, func() { result = c.pruned(f(c)) })
	if c.sided && result[0].regular.at.Side == Both {
		result = c.on(result, Above)
	}
	return c.finishSum(result)
}

// together puts s and u on the side on which both hold.
func (c *calculus) together(s, u sum) (sum, sum) {
	first, _ := align(c.a, s[0].regular, u[0].regular)
	return c.on(s, first.at.Side), c.on(u, first.at.Side)
}

// Add returns s + u.
func (s *Sum) Add(a *scalar.Algebra, u *Sum) *Sum {
	return onSum(a, "", s, func(c *calculus) sum { return c.add(c.together(s.products, u.products)) })
}

// Neg returns -s.
func (s *Sum) Neg() *Sum { return &Sum{products: s.products.each((*Series).Neg)} }

// Mul returns s*u.
func (s *Sum) Mul(a *scalar.Algebra, u *Sum) *Sum {
	return onSum(a, "", s, func(c *calculus) sum { return c.mul(c.together(s.products, u.products)) })
}

// Div returns s/u.
func (s *Sum) Div(a *scalar.Algebra, u *Sum) *Sum {
	return onSum(a, "1/", u, func(c *calculus) sum { return c.quotient(c.together(s.products, u.products)) })
}

// Summand expands f as far as is of use in a sum with s.
func (s *Sum) Summand(a *scalar.Algebra, f scalar.Scalar) *Sum {
	x := s.place().expander(a)
	last, _ := s.products.precision()
	return x.finishSum(x.sumWithSide(f, x.sumBelow(f, last)))
}

// Factor expands f as far as is of use in a product with s.
func (s *Sum) Factor(a *scalar.Algebra, f scalar.Scalar) *Sum {
	x, terms := s.place().expander(a), s.products.length()
	x.absorbs = true
	return x.finishSum(x.sumWithSide(f, x.sumUntil(f, terms, func(u *Series) int {
		if u.IsZero() {
			return 0
		}
		return u.shortOf(u.leading().Power.Add(number.Int(terms)))
	})))
}

// Pow returns the principal value of s^q.
func (s *Sum) Pow(a *scalar.Algebra, q number.Rat) *Sum {
	return onSum(a, "the power "+q.String()+" of ", s, func(c *calculus) sum { return c.powOf(s.products, q) })
}

// Apply returns a function of s.
func (s *Sum) Apply(a *scalar.Algebra, f *scalar.Function) *Sum {
	return onSum(a, f.Name, s, func(c *calculus) sum { return c.apply(f, s.products) })
}

// Diff returns the derivative by the variable of s, or by a parameter.
func (s *Sum) Diff(a *scalar.Algebra, symbol string) *Sum {
	products := slices.Clone(s.products)
	for i, p := range products {
		products[i].regular = p.regular.Diff(a, symbol)
		if p.singular != nil {
			products[i].regular = products[i].regular.Add(a, p.singular.Diff(a, symbol).Mul(a, p.regular))
		}
	}
	c := &calculus{a: a}
	return c.finishSum(c.add(products, nil))
}

// Subs is Series.Subs.
func (s *Sum) Subs(a *scalar.Algebra, values map[string]scalar.Scalar) (total *Sum) {
	var nonzero []scalar.Scalar
	for _, p := range s.Parts(a) {
		// No sign of the variable can be assumed before its side is known.
		u, held := p.Series.Subs(a, values).AsSum(), a.Aside().Holding()
		prefactor := held.Apply("exp", held.Subs(a.Hold(p.Exponent), values))
		factor := u.Factor(a, a.Release(prefactor, u.Symbol()))
		nonzero = append(nonzero, factor.nonzero...)
		if u = u.Mul(a, factor); total != nil {
			u = total.Add(a, u)
		}
		total = u
	}
	return &Sum{total.products, nonzero}
}
