package verify

import (
	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// RotationWithinBounds is Rotation for approximate results. h has a term for each of the monomials in the symbols.
func RotationWithinBounds(a *scalar.Algebra, h *enclose.Matrix, symbols []string, monomials *series.Monomials,
	effective, u [][]*approx.Scalar, states []int,
) {
	c := ball.New(a.Meter(), ball.BitsFor(effective[0][0].Digits())+32)
	rotation, block := byMonomial(a, u, symbols, monomials), byMonomial(a, effective, symbols, monomials)
	columns := seq.Map(rotation, func(term *ball.Matrix) *ball.Matrix { return term.Select(nil, states) })
	product := func(left func(int) *ball.Matrix, right []*ball.Matrix, m int) *ball.Matrix {
		sum := ball.ZeroMatrix(len(u), len(states))
		for i, j := range monomials.Factors(m) {
			if left(i) != nil && !right[j].IsZero() {
				sum = sum.Add(c, left(i).Mul(c, right[j]))
			}
		}
		return sum
	}
	holdsZero := func(what string, m int, residual *ball.Matrix) {
		if !residual.HasZero() {
			work.Fail("%s is outside its bounds at degree %d", what, monomials.Degree(m))
		}
	}
	holdsZero("U - 1", 0, rotation[0].AddScalar(c, ball.Int(-1)))
	_, isHermitian := h.Symmetry(monomials.Len())
	terms := h.Terms(c)
	for m := range monomials.Len() {
		a.Meter().Report("verify", m, monomials.Len())
		holdsZero("H*U - U*H_eff", m, product(terms, columns, m).Sub(c, product(func(i int) *ball.Matrix { return columns[i] }, block, m)))
		if isHermitian && m > 0 {
			dagger := func(i int) *ball.Matrix { return rotation[i].Transpose().Map(ball.Complex.Conj) }
			holdsZero("dagger(U)*U - 1", m, product(dagger, columns, m))
		}
	}
}

// byMonomial takes apart a square matrix of approximate polynomials.
func byMonomial(a *scalar.Algebra, rows [][]*approx.Scalar, symbols []string, monomials *series.Monomials) []*ball.Matrix {
	n := len(rows)
	terms := seq.Map(matrix.Span(0, monomials.Len()), func(int) *ball.Matrix { return ball.ZeroMatrix(n, n) })
	for place := range n * n {
		a.Meter().Check()
		coeffs, shapes, _ := rows[place/n][place%n].Terms()
		for k, shape := range shapes {
			monomial, _ := shape.View()
			m, ok := monomials.Index(seq.Map(symbols, monomial.Degree))
			if !ok {
				work.Fail("entry [%d, %d] has a term beyond the order", place/n+1, place%n+1)
			}
			terms[m].Data[place] = coeffs[k]
		}
	}
	return terms
}
