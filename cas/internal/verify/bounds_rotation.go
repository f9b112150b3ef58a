package verify

import (
	"cmp"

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
	rest := matrix.Complement(states, len(u))
	// The inverse of the direct rotation is its mirror image, with the other sign outside the diagonal blocks.
	inverse := seq.Map(rotation, func(term *ball.Matrix) *ball.Matrix {
		image := term.Select(nil, nil)
		if len(rest) > 0 {
			image.Place(states, rest, term.Select(states, rest).Map(ball.Complex.Neg))
			image.Place(rest, states, term.Select(rest, states).Map(ball.Complex.Neg))
		}
		return image
	})
	columns := seq.Map(rotation, func(term *ball.Matrix) *ball.Matrix { return term.Select(nil, states) })
	rows := seq.Map(inverse, func(term *ball.Matrix) *ball.Matrix { return term.Select(states, nil) })
	source := h.Terms(c)
	terms := seq.Map(matrix.Span(0, monomials.Len()), func(m int) *ball.Matrix {
		return cmp.Or(source(m), ball.ZeroMatrix(len(u), len(u)))
	})
	product := func(left, right []*ball.Matrix, m int) *ball.Matrix {
		sum := ball.ZeroMatrix(left[0].Rows, right[0].Cols)
		for i, j := range monomials.Factors(m) {
			if !left[i].IsZero() && !right[j].IsZero() {
				sum = sum.Add(c, left[i].Mul(c, right[j]))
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
	for m := range monomials.Len() {
		a.Meter().Report("verify", m, monomials.Len())
		holdsZero("H*U - U*H_eff", m, product(terms, columns, m).Sub(c, product(columns, block, m)))
		holdsZero("U^-1*H - H_eff*U^-1", m, product(rows, terms, m).Sub(c, product(block, rows, m)))
		if m > 0 {
			holdsZero("U*R*U - R, where R reflects in the states,", m, product(inverse, rotation, m))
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
