package verify

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Polygon checks the edges of the polynomial with these coefficients, lowest first. With X*t^slope
// put for its variable, its leading term in t must be the edge's polynomial, times a monomial in X.
// The edges must account for every root that is not zero. It returns the height of the first vertex.
func (p Place) Polygon(coeffs []scalar.Scalar, slopes []number.Rat, polynomials [][]scalar.Scalar) number.Rat {
	for degree, c := range coeffs[:p.firstEdges(coeffs, slopes, polynomials)] {
		if !p.Alg.IsZero(c) {
			work.Fail("the polygon stops before the term of degree %d", degree)
		}
	}
	lead, _ := expand.Leading(p.Alg, coeffs[len(coeffs)-1], p.Symbol, p.At)
	p.require("the first vertex is higher", lead.Coeff)
	return lead.Power
}

// firstEdges checks the edges of the largest roots, and returns how many roots are left.
func (p Place) firstEdges(coeffs []scalar.Scalar, slopes []number.Rat, polynomials [][]scalar.Scalar) int {
	a, top := p.Alg, len(coeffs)-1
	for i, edge := range polynomials {
		low := top - (len(edge) - 1)
		if low < 0 || a.IsZero(edge[0]) {
			work.Fail("the edge of slope %v goes beyond the polygon", slopes[i])
		}
		p.require("a vertex is higher", edge[0])
		start, _ := expand.Leading(a, coeffs[top], p.Symbol, p.At)
		for degree, c := range coeffs {
			want := scalar.Int(0)
			if low <= degree && degree <= top {
				want = a.Mul(start.Coeff, edge[degree-low])
			}
			power := start.Power.Add(slopes[i].Mul(number.Int(top - degree)))
			if got := p.term(c, power); !a.Equal(got, want) {
				work.Fail("on the edge of slope %v, the term of degree %d is %s and not %s", slopes[i], degree,
					a.Brief(got), a.Brief(want))
			}
		}
		top = low
	}
	return top
}

// term returns the coefficient of t^power in f, which must have no term of lower order.
func (p Place) term(f scalar.Scalar, power number.Rat) scalar.Scalar {
	terms := expand.Scalar(p.Alg, f, p.Symbol, p.At, power).Terms(p.Alg)
	if len(terms) == 0 {
		return scalar.Int(0)
	}
	if terms[0].Power.Cmp(power) < 0 {
		work.Fail("the coefficient %s lies below the polygon", p.Alg.Brief(f))
	}
	return terms[0].Coeff
}
