package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// An approximateRotation is effective with digits.
type approximateRotation struct {
	grading
	rows      [][]scalar.Scalar
	states    []int
	monomials *series.Monomials
	h         *enclose.Matrix // with a term for each monomial
	goal      numeric.Goal
	order     int
}

func approximateEffective(g grading, rows [][]scalar.Scalar, states []int, ends value.Truncation) value.Value {
	c, order := g.c, ends.Orders.Total
	adapt.RequireNumbers(c, "H", rows, g.parameters...)
	s := &approximateRotation{grading: g, rows: rows, states: states, order: order}
	s.monomials = series.NewMonomials(c.Meter(), len(g.parameters), order)
	s.h = s.expand()
	s.goal = numeric.Goal{Digits: c.Digits("digits"), Height: s.h.Height(min(s.monomials.Len(), termsForHeight))}
	hamiltonian := s.solve((*numeric.Rotation).Hamiltonian, len(states), true)
	u := field.Lazy(func() approximatePart { return s.solve((*numeric.Rotation).Matrix, len(rows), false) })
	r, beyond := c.Result(), ends.Orders.Beyond(c.Meter(), len(g.parameters))
	adapt.SetTruncated(c, r, "H", value.Of(hamiltonian(beyond)), ends)
	r.Lazy("U", func() value.Value { return c.Truncated(value.Of(u()(beyond)), ends) })
	return claim.Record(c, r, func(v claim.Part) {
		read := func(name string, n int, part approximatePart) [][]*approx.Scalar {
			whole := adapt.Completed(v.Field(name), ends, func() value.Value { return value.Of(part(nil)) },
				func() value.Value { return value.Of(part(beyond)) })
			return claim.Table(whole, n, n, claim.As[*approx.Scalar])
		}
		block, whole := read("H", len(states), hamiltonian), read("U", len(rows), u())
		verify.RotationWithinBounds(c.Alg, s.h, g.parameters, s.monomials, block, whole, states)
		adapt.CheckSeries(c, v, "H", ends)
	})
}

// expand reads a matrix of polynomials as it is, and any other after it is cut to the order.
func (s *approximateRotation) expand() *enclose.Matrix {
	a := s.c.Alg
	if h, ok := enclose.Polynomials(a, s.rows, s.parameters, s.monomials.Index); ok {
		return h
	}
	l := s.near(s.rows)
	cut := l.PolynomialMatrix(l.Source(s.order + 1).Truncate(s.order + 1))
	if s.symbol == adapt.OwnSymbol {
		cut = seq.MapRows(cut, func(x scalar.Scalar) scalar.Scalar {
			return a.Subs(x, map[string]scalar.Scalar{s.symbol: scalar.Int(1)})
		})
	}
	h, ok := enclose.Polynomials(a, cut, s.parameters, s.monomials.Index)
	if !ok {
		s.c.Blame("H", "with digits=, H must be a power series in each small parameter, with no conj, abs or root of them. Leave digits= out")
	}
	return h
}

// An approximatePart returns a matrix of polynomials without the terms in an ideal.
type approximatePart func(without multi.Ideal) [][]*approx.Scalar

// solve proves a part of the result, which is n by n. If H is Hermitian and the part is then so too, its diagonal is real.
func (s *approximateRotation) solve(part func(*numeric.Rotation) []*ball.Matrix, n int, inherits bool) approximatePart {
	_, isHermitian := s.h.Symmetry(s.monomials.Len())
	const doubt = "the states are not told apart from the rest"
	terms := numeric.Prove(s.c.Meter(), s.goal, 32+6*s.order, doubt, func(a *numeric.Attempt) []*ball.Matrix {
		h := numeric.Terms(s.h.Terms(a.Context))
		rotation, ok := numeric.Separate(a.Context, s.monomials, h, len(s.rows), s.states)
		if !ok || s.couples(h(0)) {
			// The exact matrix says what is wrong, unless the gap is merely small.
			effective.Separate(s.near(s.rows).Source, s.states)
			a.GiveUp()
		}
		terms := part(rotation)
		for m, term := range terms {
			if term == nil {
				terms[m] = ball.ZeroMatrix(n, n)
			}
			for i := 0; inherits && isHermitian && i < n; i++ {
				terms[m].Set(i, i, ball.Complex{Re: terms[m].At(i, i).Re})
			}
			a.Require(s.monomials.Degree(m), terms[m].Data...)
		}
		return terms
	})
	return func(without multi.Ideal) [][]*approx.Scalar {
		kept := slices.DeleteFunc(matrix.Span(0, len(terms)), func(m int) bool {
			return without.Has(s.monomials.Exponents(m))
		})
		return s.polynomials(seq.Map(kept, func(m int) *ball.Matrix { return terms[m] }), seq.Map(kept, s.shape), n)
	}
}

func (s *approximateRotation) polynomials(terms []*ball.Matrix, shapes []scalar.Scalar, n int) [][]*approx.Scalar {
	return seq.Map(matrix.Span(0, n), func(i int) []*approx.Scalar {
		return seq.Map(matrix.Span(0, n), func(j int) *approx.Scalar {
			s.c.Meter().Check()
			return approx.Polynomial(s.c.Alg, seq.Map(terms, func(t *ball.Matrix) ball.Complex { return t.At(i, j) }), shapes, s.goal.Digits)
		})
	})
}

// couples reports whether the first term may couple the states to the rest.
func (s *approximateRotation) couples(first *ball.Matrix) bool {
	rest := matrix.Complement(s.states, len(s.rows))
	return first != nil && len(rest) > 0 && !(first.Select(s.states, rest).IsZero() && first.Select(rest, s.states).IsZero())
}

func (s *approximateRotation) shape(m int) scalar.Scalar {
	a, shape := s.c.Alg, scalar.Int(1)
	for i, e := range s.monomials.Exponents(m) {
		shape = a.Mul(shape, a.PowInt(a.Symbol(s.parameters[i]), e))
	}
	return shape
}
