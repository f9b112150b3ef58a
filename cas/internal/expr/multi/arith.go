package multi

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Ring does the arithmetic that may divide, and passes what it takes to be nonzero to Nonzero.
type Ring struct {
	A       *scalar.Algebra
	Nonzero func(...scalar.Scalar)
}

// In returns s at a place that has all its variables. Coefficients are expanded in the new ones.
func (r Ring) In(p Place, s *Series) *Series {
	if slices.Equal(p.Symbols, s.Symbols) {
		return s
	}
	move := func(m Monomial) Monomial {
		moved := p.one()
		for i, name := range s.Symbols {
			moved[slices.Index(p.Symbols, name)] = m[i]
		}
		return moved
	}
	remainder := NewIdeal(r.A.Meter(), seq.Map(s.Remainder, move))
	if slices.ContainsFunc(s.Terms, func(t Term) bool { return p.Holds(r.A, t.Coeff) }) {
		return r.AddScalar(p.Order(remainder), s.Truncate(r.A))
	}
	return p.Sum(r.A, seq.Map(s.Terms, func(t Term) Term { return Term{move(t.Monomial), t.Coeff} }), remainder)
}

func (r Ring) align(s, u *Series) (*Series, *Series) {
	p := s.Join(r.A, u.Place)
	return r.In(p, s), r.In(p, u)
}

// Add returns s + u.
func (r Ring) Add(s, u *Series) *Series {
	s, u = r.align(s, u)
	return s.Sum(r.A, slices.Concat(s.Terms, u.Terms), s.Remainder.Plus(r.A.Meter(), u.Remainder))
}

// Mul returns s*u. The remainder of each factor meets every term of the other, known or not.
func (r Ring) Mul(s, u *Series) *Series {
	s, u = r.align(s, u)
	m := r.A.Meter()
	return r.product(s, u, s.Remainder.Times(m, u.Extent(m)).Plus(m, u.Remainder.Times(m, s.Extent(m))))
}

// product multiplies the known terms, outside a remainder.
func (r Ring) product(s, u *Series, remainder Ideal) *Series {
	// Each coefficient is one sum of products, which is normalised once.
	type sum struct {
		monomial    Monomial
		unknown     bool
		left, right []scalar.Scalar
	}
	sums := map[string]*sum{}
	for _, x := range s.Terms {
		r.A.Meter().Check()
		for _, y := range u.Terms {
			m := x.Monomial.times(y.Monomial)
			at, ok := sums[m.key()]
			if !ok {
				at = &sum{monomial: m, unknown: remainder.Has(m)}
				sums[m.key()] = at
			}
			if !at.unknown {
				at.left, at.right = append(at.left, x.Coeff), append(at.right, y.Coeff)
			}
		}
	}
	var terms []Term
	for _, at := range sums {
		if !at.unknown {
			terms = append(terms, Term{at.monomial, r.A.Dot(at.left, at.right)})
		}
	}
	return s.Sum(r.A, terms, remainder)
}

// AddScalar returns s + f, for which f is expanded as far as s is known.
func (r Ring) AddScalar(s *Series, f scalar.Scalar) *Series {
	if exact, ok := s.Polynomial(r.A, f); ok {
		return r.Add(s, exact)
	}
	pole := r.Expand(s.Place, f, Orders{}).Extent(r.A.Meter()).gcd().gcd(s.one())
	degree := s.reachOver(r.A.Meter(), s.Remainder, pole) + pole.Degree()
	return r.Add(s, r.expandInOwn(s.Place, f, degree))
}

// MulScalar returns s*f, for which f is expanded to as many terms as s has.
func (r Ring) MulScalar(s *Series, f scalar.Scalar) *Series {
	exact, ok := s.Polynomial(r.A, f)
	if !ok {
		m := r.A.Meter()
		terms := max(0, s.reachOver(m, s.Remainder, s.Extent(m).gcd()))
		exact = r.expandInOwn(s.Place, f, s.valuation(r.A, f)+terms)
	}
	return r.Mul(s, exact)
}

// expandInOwn expands f in those variables that it holds, so that it stays exact in the others.
func (r Ring) expandInOwn(p Place, f scalar.Scalar, degree int) *Series {
	var own Place
	for i, name := range p.Symbols {
		if r.A.Depends(f, name) {
			own = Place{append(own.Symbols, name), append(own.At, p.At[i])}
		}
	}
	return r.Expand(own, f, Orders{Total: degree})
}

// reachOver is Reach for an ideal over a monomial.
func (p Place) reachOver(m *work.Meter, ideal Ideal, divisor Monomial) int {
	if len(ideal) == 0 {
		work.Fail("the series has no order term, and the result would have no end. Add one, as in s + O([%s], 6)",
			p.Names())
	}
	return ideal.shifted(divisor.inverse()).Reach(m)
}

// PowInt returns s^n.
func (r Ring) PowInt(s *Series, n int) *Series {
	switch {
	case n < 0:
		return r.PowInt(r.Inv(s), -n)
	case n == 0:
		return s.monomial(r.A, s.one(), scalar.Int(1))
	case n == 1:
		return s
	}
	half := r.PowInt(s, n/2)
	if n%2 == 0 {
		return r.Mul(half, half)
	}
	return r.Mul(r.Mul(half, half), s)
}

// Diff returns the derivative by a variable or by a parameter, on which the point may depend.
func (r Ring) Diff(s *Series, symbol string) *Series {
	a := r.A
	if i := slices.Index(s.Symbols, symbol); i >= 0 {
		return r.partial(s, i)
	}
	derivative := s.Map(a, func(c scalar.Scalar) scalar.Scalar { return a.Diff(c, symbol) })
	for i, at := range s.At {
		if a.Depends(at, symbol) {
			derivative = r.Add(derivative, r.MulScalar(r.partial(s, i), a.Neg(a.Diff(at, symbol))))
		}
	}
	return derivative
}

func (r Ring) partial(s *Series, i int) *Series {
	lower := Power(len(s.Symbols), i, -1)
	terms := seq.Map(s.Terms, func(t Term) Term {
		return Term{t.Monomial.times(lower), r.A.Mul(scalar.Int(t.Monomial[i]), t.Coeff)}
	})
	remainder := seq.Map(s.Remainder, func(g Monomial) Monomial {
		if g[i] == 0 { // the derivative of a power series has no pole
			return g
		}
		return g.times(lower)
	})
	return s.Sum(r.A, terms, NewIdeal(r.A.Meter(), remainder))
}

// Equal reports whether s and u have the same variables, points, known terms and remainder.
func (r Ring) Equal(s, u *Series) bool {
	for j, name := range u.Symbols {
		if i := slices.Index(s.Symbols, name); i < 0 || !r.A.Equal(s.At[i], u.At[j]) {
			return false
		}
	}
	if len(s.Symbols) != len(u.Symbols) {
		return false
	}
	u = r.In(s.Place, u)
	return slices.EqualFunc(s.Remainder, u.Remainder, slices.Equal) && r.Add(s, u.Map(r.A, r.A.Neg)).IsZero(r.A)
}

// IsZero decides whether every known term is zero.
func (s *Series) IsZero(a *scalar.Algebra) bool {
	return !slices.ContainsFunc(s.Terms, func(t Term) bool { return !a.IsZero(t.Coeff) })
}
