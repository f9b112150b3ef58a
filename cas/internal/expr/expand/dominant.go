package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A function of a sum of products has endlessly many prefactors, as 1/(1 + exp(-x)) has at infinity. If one product
// outgrows the others, the first of those that are exponentially small can be kept. Its remainder takes in the rest.

// realGap returns the real part of the gap, along the side of the point.
func (c *calculus) realGap(p, q product) *Series {
	return c.gap(p, q).Map(c.a, func(x scalar.Scalar) scalar.Scalar {
		return c.imaginaryPart(c.a.Mul(c.a.I(), x))
	})
}

// outgrows returns 1 if the prefactor of p is larger than that of q by more than any power, -1 if it is so much
// smaller, and else 0.
func (c *calculus) outgrows(p, q product) int {
	gap := c.realGap(p, q)
	if gap.IsZero() || !gap.hasPole() && c.a.Degree(gap.leading().Coeff, logName) < 2 {
		return 0
	}
	c.sided = true
	return c.sign(gap, c.divisor(gap).Coeff)
}

// dominant returns the product that outgrows all the others, and those.
func (c *calculus) dominant(s sum) (product, sum) {
	if len(s) == 1 {
		return s[0], nil
	}
	if !c.absorbs {
		c.failSingular(s...)
	}
	best := 0
	for i := 1; i < len(s); i++ {
		if c.outgrows(s[i], s[best]) > 0 {
			best = i
		}
	}
	p, rest := s[best], slices.Delete(slices.Clone(s), best, best+1)
	for _, q := range rest {
		if c.outgrows(p, q) <= 0 {
			c.failSingular(p, q)
		}
	}
	c.absorbed = true
	return p, rest
}

// blurred gives a remainder to each exact series in s. If the number of terms is not set, it is that of a model.
func (c *calculus) blurred(s, model sum) sum {
	terms := c.terms
	if terms == 0 {
		terms = model.length()
	}
	return s.each(func(u *Series) *Series {
		switch {
		case !u.isExact():
			return u
		case u.IsZero():
			return u.with(u.inT.Truncate(terms * u.e))
		}
		return u.with(u.inT.Truncate(u.inT.Val + terms*u.e))
	})
}

// length is the greatest Series.length of a series in s that has a remainder, and at least 1.
func (s sum) length() int {
	terms := 1
	for _, p := range s {
		if !p.regular.isExact() {
			terms = max(terms, p.regular.length())
		}
	}
	return terms
}

// factored writes s as p*(1 + small), where any higher power of small vanishes in its remainders. Unless p is one exact
// term, its own remainder takes in small, which is then nil. So it does if small may decide the side of a cut.
func (c *calculus) factored(s sum, hasCut bool) (p product, small sum) {
	p, rest := c.dominant(s)
	if rest == nil {
		return p, nil
	}
	if u := p.regular; u.isExact() && len(u.inT.Coef) == 1 {
		if lead := u.leading().Coeff; !hasCut || c.a.IsConstant(lead) && !c.a.IsOnCut(lead) || c.onAxis() {
			return p, c.blurred(c.over(rest, p), s)
		}
	}
	return c.blurred(sum{p}, s)[0], nil
}

// corrected returns s*(1 + small)^q.
func (c *calculus) corrected(s, small sum, q number.Rat) sum {
	if small == nil {
		return s
	}
	return c.add(s, c.mul(s, small.each(func(u *Series) *Series { return u.times(c.a, scalar.FromRat(q)) })))
}

// pruned drops the products that vanish in the remainder of another, once a remainder has taken in the like of them.
// Only a part of each would be left: -exp(-2*x) of the -2*exp(-2*x) in tanh(x).
func (c *calculus) pruned(s sum) sum {
	if !c.absorbed {
		return s
	}
	return slices.DeleteFunc(slices.Clone(s), func(q product) bool {
		return slices.ContainsFunc(s, func(p product) bool {
			return p.singular != q.singular && !p.regular.isExact() && c.outgrows(p, q) > 0
		})
	})
}

// plainAndRest returns the series in s that has no prefactor, and the others, which must be exponentially small.
func (c *calculus) plainAndRest(s sum) (*Series, sum) {
	if !slices.ContainsFunc(s, func(p product) bool { return p.singular == nil }) {
		u := s[0].regular
		s = append(slices.Clone(s), product{regular: u.with(series.Zero(u.inT.K, series.Exact))})
	}
	p, rest := c.dominant(s)
	if p.singular != nil {
		c.failSingular(p)
	}
	return p.regular, rest
}

// plain returns s as a series with no prefactor.
func (c *calculus) plain(s sum) *Series {
	u, rest := c.plainAndRest(s)
	if rest == nil {
		return u
	}
	return c.blurred(only(u), s)[0].regular
}
