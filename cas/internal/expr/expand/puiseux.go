package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/work"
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
	x.sided = true
	roots := x.branches(coeffs)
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
	root := roots[g.Index-1]
	known := root.scalars()
	for _, c := range known {
		x.made(c)
	}
	return x.build(a, root.e, root.inT.Val, known, root.inT.Prec)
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

// branches returns the roots of a monic square-free polynomial, as the eigenvalues of its companion
// matrix. Roots that the known terms do not tell apart are repeated.
func (x *expander) branches(coeffs []*Series) (roots []*Series) {
	coeffs = alignAll(x.a, slices.Clone(coeffs))
	frame, e := coeffs[0].frame, coeffs[0].e
	for _, family := range x.families(coeffs) {
		// The solver takes the logarithm for a parameter, which is right only while it stays a factor.
		for _, gap := range frame.OutAll(family.Provisos.In(frame.Field())) {
			x.requireNoLog(coeffs[0], gap)
		}
		for _, sheet := range family.Sheets {
			for _, conjugate := range frame.Conjugates(sheet.K) {
				root := FromField(conjugate, sheet.Value, x.symbol, x.at, e*sheet.Ramification)
				if !root.IsZero() {
					x.requireNoLog(root, root.leading().Coeff)
				}
				roots = append(roots, slices.Repeat([]*Series{root}, family.Multiplicity)...)
			}
		}
	}
	return roots
}

// families expands the roots until the smallest has its share of terms, or as far as the coefficients allow.
func (x *expander) families(coeffs []*Series) (families []*eigen.Family) {
	k, n := coeffs[0].inT.K, len(coeffs)-1
	companion := series.FromEntries(k, n, n, func(i, j int) series.Series {
		switch j {
		case n - 1:
			return coeffs[i].inT.Neg()
		case i - 1:
			return coeffs[n].inT
		}
		return series.Zero(k, series.Exact)
	})
	problem := eigen.Problem{K: k, Size: n, A: func(prec int) *series.Matrix {
		if prec > companion.Prec {
			series.OutOfTerms()
		}
		return companion
	}}
	smallest := smallestRoot(coeffs)
	for terms := x.limit(coeffs[0]); terms > 0; terms = 2 * terms / 3 {
		if work.Try(work.ErrPrecision, func() { families = problem.Values(smallest.Add(number.Int(terms - 1))) }) {
			return families
		}
	}
	series.OutOfTerms()
	return nil
}

// smallestRoot returns the highest valuation in t of a root, from the Newton polygon of the known terms.
func smallestRoot(coeffs []*Series) number.Rat {
	var points []newton.Point
	for i, c := range slices.Backward(coeffs) {
		if !c.IsZero() {
			point := newton.Point{X: len(coeffs) - 1 - i, Y: number.Int(c.inT.Val), Coeff: c.inT.Coef[0]}
			points = append(points, point)
		}
	}
	edges := newton.Hull(coeffs[0].inT.K, points).Edges
	if len(edges) == 0 {
		series.OutOfTerms()
	}
	return edges[len(edges)-1].Slope()
}
