// Package multi has the user's series in several variables.
//
// A series is a Laurent polynomial in the differences x - a, y - b, ..., with a remainder that lies in an ideal of
// monomials. Truncation by total degree and truncation in each variable are both of that kind, and sums, products
// and derivatives stay so. Arithmetic therefore keeps every term that follows from the known ones.
//
// A scalar is expanded by putting a + t*x for each x, and expanding in t with package expand. The coefficient of
// a power of t is the homogeneous part of that degree.
package multi

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Place is some variables, each near a finite point.
type Place struct {
	Symbols []string
	At      []scalar.Scalar
}

// Origin returns the place where the symbols are small.
func Origin(symbols ...string) Place { return Place{symbols, make([]scalar.Scalar, len(symbols))} }

// Names lists the variables, for a message.
func (p Place) Names() string { return strings.Join(p.Symbols, ", ") }

// Holds reports whether f depends on one of the variables.
func (p Place) Holds(a *scalar.Algebra, f scalar.Scalar) bool {
	return slices.ContainsFunc(p.Symbols, func(name string) bool { return a.Depends(f, name) })
}

func (p Place) one() Monomial { return make(Monomial, len(p.Symbols)) }

// Scalar returns a monomial in the differences from the point.
func (p Place) Scalar(a *scalar.Algebra, m Monomial) scalar.Scalar {
	product := scalar.Int(1)
	for i, e := range m {
		product = a.Mul(product, a.PowInt(a.Sub(a.Symbol(p.Symbols[i]), p.At[i]), e))
	}
	return product
}

// Join returns the place with the variables of p, and then the others of q.
func (p Place) Join(a *scalar.Algebra, q Place) Place {
	for j, name := range q.Symbols {
		i := slices.Index(p.Symbols, name)
		if i < 0 {
			p = Place{append(slices.Clip(p.Symbols), name), append(slices.Clip(p.At), q.At[j])}
		} else if !a.Equal(p.At[i], q.At[j]) {
			work.Fail("cannot combine a series at %s = %s with one at %[1]s = %[3]s. Use truncate on one of them",
				name, a.Brief(p.At[i]), a.Brief(q.At[j]))
		}
	}
	return p
}

// A Term is a coefficient, which holds none of the variables, times a monomial.
type Term struct {
	Monomial Monomial
	Coeff    scalar.Scalar
}

// A Series is immutable.
type Series struct {
	Place
	// Terms are sorted. None is plainly zero, or in the remainder.
	Terms []Term
	// Remainder holds the unknown terms. It is empty only for an operand that was a polynomial.
	Remainder Ideal
}

// Sum returns the sum of some terms and a remainder. It reuses the slice.
func (p Place) Sum(a *scalar.Algebra, terms []Term, remainder Ideal) *Series {
	slices.SortFunc(terms, func(s, t Term) int { return s.Monomial.compare(t.Monomial) })
	s := &Series{Place: p, Remainder: remainder}
	for len(terms) > 0 {
		a.Meter().Check()
		m, sum := terms[0].Monomial, terms[0].Coeff
		for terms = terms[1:]; len(terms) > 0 && slices.Equal(terms[0].Monomial, m); terms = terms[1:] {
			sum = a.Add(sum, terms[0].Coeff)
		}
		if !sum.IsPlainZero() && !remainder.Has(m) {
			s.Terms = append(s.Terms, Term{m, sum})
		}
	}
	return s
}

// Order returns the series that is all remainder.
func (p Place) Order(remainder Ideal) *Series { return &Series{Place: p, Remainder: remainder} }

func (p Place) monomial(a *scalar.Algebra, m Monomial, c scalar.Scalar) *Series {
	return p.Sum(a, []Term{{m, c}}, nil)
}

// Extent returns the least ideal that holds both the terms and the remainder.
func (s *Series) Extent(m *work.Meter) Ideal {
	return NewIdeal(m, append(seq.Map(s.Terms, func(t Term) Monomial { return t.Monomial }), s.Remainder...))
}

// Forget returns s without the terms in an ideal.
func (s *Series) Forget(a *scalar.Algebra, ideal Ideal) *Series {
	return s.Sum(a, slices.Clone(s.Terms), s.Remainder.Plus(a.Meter(), ideal))
}

// Through returns the terms of some orders, and reports whether all of those are known.
func (s *Series) Through(a *scalar.Algebra, o Orders) (cut *Series, known bool) {
	beyond := o.beyond(a.Meter(), s.Extent(a.Meter()).gcd().gcd(s.one()))
	return s.Forget(a, beyond), beyond.Covers(s.Remainder)
}

// Truncate returns the sum of the known terms.
func (s *Series) Truncate(a *scalar.Algebra) scalar.Scalar {
	return a.Dot(seq.Map(s.Terms, func(t Term) scalar.Scalar { return t.Coeff }),
		seq.Map(s.Terms, func(t Term) scalar.Scalar { return s.Scalar(a, t.Monomial) }))
}

// Map applies f to each coefficient that is not zero.
func (s *Series) Map(a *scalar.Algebra, f func(scalar.Scalar) scalar.Scalar) *Series {
	return s.Sum(a, seq.Map(s.Terms, func(t Term) Term { return Term{t.Monomial, f(t.Coeff)} }), s.Remainder)
}

// Coeff returns the coefficient of a power of one variable, as a series in the others. It has no remainder if
// all of it is known, and the result is false if none of it is.
func (s *Series) Coeff(a *scalar.Algebra, variable, power int) (coeff *Series, known bool) {
	rest := Place{without(s.Symbols, variable), without(s.At, variable)}
	var terms []Term
	for _, t := range s.Terms {
		if t.Monomial[variable] == power {
			terms = append(terms, Term{without(t.Monomial, variable), t.Coeff})
		}
	}
	var unknown []Monomial
	for _, g := range s.Remainder {
		if g[variable] <= power {
			unknown = append(unknown, without(g, variable))
		}
	}
	coeff = rest.Sum(a, terms, NewIdeal(a.Meter(), unknown))
	return coeff, len(terms) > 0 || !coeff.Remainder.Has(rest.one())
}

func without[S ~[]T, T any](items S, i int) S { return slices.Concat(items[:i], items[i+1:]) }

// FromSingle returns a series in one variable as one of this kind.
func FromSingle(a *scalar.Algebra, s *expand.Series) *Series {
	at := s.Point()
	refuse := func() {
		work.Fail("%s has a fractional power, a logarithm, one side or an infinite point, which a series in several "+
			"variables cannot have. Use truncate first", a.Quote(s, longestQuote))
	}
	whole := func(power number.Rat) Monomial {
		n, ok := power.Int()
		if !ok {
			refuse()
		}
		return Monomial{n}
	}
	if at != (expand.Point{Value: at.Value}) {
		refuse()
	}
	result := &Series{Place: Place{[]string{s.Symbol()}, []scalar.Scalar{at.Value}}}
	for _, t := range s.Terms(a) {
		if a.Depends(t.Coeff, s.Symbol()) {
			refuse()
		}
		result.Terms = append(result.Terms, Term{whole(t.Power), t.Coeff})
	}
	if prec, finite := s.Precision(); finite {
		result.Remainder = Ideal{whole(prec)}
	}
	return result
}

// Single undoes FromSingle, for a series in one variable that has a remainder.
func (s *Series) Single(a *scalar.Algebra) *expand.Series {
	order := expand.Remainder(a, s.Symbols[0], expand.Point{Value: s.At[0]}, number.Int(s.Remainder[0][0]))
	return order.AddScalar(a, s.Truncate(a))
}

// longestQuote is the length that suits a part of a message.
const longestQuote = 120

// Term returns the coefficient of a monomial that is not in the remainder.
func (s *Series) Term(m Monomial) (coeff scalar.Scalar) {
	i, found := slices.BinarySearchFunc(s.Terms, m, func(t Term, m Monomial) int { return t.Monomial.compare(m) })
	if found {
		coeff = s.Terms[i].Coeff
	}
	return coeff
}
