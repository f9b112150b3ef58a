package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// tieTerms is the number of terms after which real parts that still agree are given up on.
const tieTerms = 12

// meetingRoot expands a root where it meets others, has a pole, or shares its real part. It expands
// every root, and takes the one that has the index for small positive values of the local variable.
func (x *expander) meetingRoot(g *scalar.Generator, coeffs []*Series, reason string) *Series {
	a := x.a
	if len(g.Symbols) > 1 || !a.IsConstant(x.at.Value) {
		x.failRoot(reason)
	}
	isReal := x.hasRealPolynomial(g)
	roots := x.branches(coeffs, nil)
	slices.SortFunc(roots, func(s, u *Series) int {
		order, byReal := compareSmall(a, s, u, false)
		if byReal {
			return order
		}
		// Of a real polynomial, the one root that starts like the conjugate of s is that conjugate.
		if _, differ := compareSmall(a, s, u, true); !isReal || differ || order == 0 {
			if x.terms > tieTerms {
				x.failRoot(reason)
			}
			series.OutOfTerms()
		}
		return order
	})
	return roots[g.Index-1]
}

// compareSmall orders s and u by the known terms of their real parts, and reports whether those
// decide; if not, by their imaginary parts. With conjugate it only reports whether s differs from
// the conjugate of u. It works with balls where it can, so that the two fields need not meet.
func compareSmall(a *scalar.Algebra, s, u *Series, conjugate bool) (order int, decided bool) {
	e := number.LCMInt(s.e, u.e)
	s, u = s.ramified(e), u.ramified(e)
	for n := min(s.inT.Val, u.inT.Val); n < min(s.inT.Prec, u.inT.Prec, max(s.inT.End(), u.inT.End())); n++ {
		p, q := s.scalarAt(n), u.scalarAt(n)
		if conjugate {
			if !a.Equal(p, a.Conj(q)) {
				return 0, true
			}
			continue
		}
		if a.Same(p, q) {
			continue
		}
		sign, byReal := a.OrderByParts(p, q)
		if byReal {
			return sign, true
		} else if order == 0 {
			order = sign
		}
	}
	return order, false
}

// branches is the method of Newton and Puiseux. It returns the roots of a square-free polynomial, or
// only those of an order above the given one.
func (x *expander) branches(coeffs []*Series, above *number.Rat) (roots []*Series) {
	a := x.a
	low := 0
	if coeffs[0].IsZero() && coeffs[0].isExact() {
		roots, low = append(roots, coeffs[0]), 1
	}
	for low < len(coeffs)-1 {
		start, high := coeffs[low].leading().Power, -1
		var order number.Rat
		for i := low + 1; i < len(coeffs); i++ {
			if !coeffs[i].IsZero() {
				if slope := start.Sub(coeffs[i].leading().Power).Div(number.Int(i - low)); high < 0 || slope.Cmp(order) >= 0 {
					high, order = i, slope
				}
			}
		}
		if high < 0 {
			series.OutOfTerms()
		} else if above != nil && order.Cmp(*above) <= 0 {
			break
		}
		scaled, edge := make([]*Series, len(coeffs)), make([]scalar.Scalar, len(coeffs))
		for i, c := range coeffs {
			if scaled[i] = c.Mul(a, x.monomial(a, scalar.Int(1), order.Mul(number.Int(i-low)).Sub(start))); scaled[i].hasPole() {
				series.OutOfTerms()
			}
			edge[i] = x.constantTerm(scaled[i])
		}
		for _, root := range x.onEdge(scaled, a.Roots(a.FromCoeffs(edge[low:], rootName), rootName)) {
			roots = append(roots, root.Mul(a, x.monomial(a, scalar.Int(1), order)))
		}
		low = high
	}
	return roots
}

// onEdge returns the roots of a polynomial without poles that start with the given constants, which
// are sorted and repeated by multiplicity.
func (x *expander) onEdge(coeffs []*Series, starts []scalar.Scalar) (roots []*Series) {
	a := x.a
	for i, first := range starts {
		switch {
		case i > 0 && a.Same(first, starts[i-1]):
		case i+1 == len(starts) || !a.Same(first, starts[i+1]):
			roots = append(roots, x.newton(coeffs, x.made(first)))
		default:
			shifted := slices.Clone(coeffs)
			for j := range shifted {
				for k := len(shifted) - 2; k >= j; k-- {
					shifted[k] = shifted[k].Add(a, shifted[k+1].times(a, first))
				}
			}
			for _, rest := range x.branches(shifted, &number.Rat{}) {
				roots = append(roots, rest.plus(a, x.made(first)))
			}
		}
	}
	return roots
}
