package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// Solutions checks that some points solve equations, and that they are distinct and in ascending order.
func Solutions(a *scalar.Algebra, audit Audit, equations []scalar.Scalar, unknowns []string, points [][]scalar.Scalar) {
	for i, point := range points {
		a.Meter().Report("verify", i, len(points))
		values := map[string]scalar.Scalar{}
		for j, name := range unknowns {
			values[name] = point[j]
		}
		for j, f := range equations {
			residual, isZero := scalar.Scalar{}, false
			if !work.Try(work.ErrDivisionByZero, func() { residual = a.Subs(f, values) }) {
				// The normal form clears radicals from a denominator, which gives it zeros that are no poles.
				residual = a.Div(a.Subs(a.Numer(f), values), a.Subs(a.Denom(f), values))
			}
			if !work.Try(work.ErrUndecided, func() { isZero = a.IsZero(residual) }) {
				audit.Unchecked("that %s is exactly 0, though no evaluation shows otherwise", a.Brief(residual))
			} else if !isZero {
				work.Fail("solution %d leaves %s in equation %d", i+1, a.Brief(residual), j+1)
			}
		}
		if i > 0 && slices.CompareFunc(points[i-1], point, a.Order) >= 0 {
			work.Fail("solutions %d and %d are equal, or not in ascending order", i, i+1)
		}
	}
}

// mostCounted is the product of the degrees up to which resultants count the solutions of a system quickly.
const mostCounted = 32

// CountSolutions returns the number of distinct complex solutions of equations that are rational over Q, by cutting
// the space with one after another. It reports false for any others, and for a large system.
func CountSolutions(a *scalar.Algebra, equations []scalar.Scalar, unknowns []string) (count int, ok bool) {
	bezout := 1.0
	for _, f := range equations {
		num, _ := f.View()
		if bezout *= float64(num.TotalDegree()); !f.IsPlain() || len(unknowns) > 1 && bezout > mostCounted {
			return 0, false
		}
	}
	frame := a.Frame(equations...)
	elems := frame.InAll(equations)
	space := variety.NewSpace(frame.Field(), unknowns, elems)
	simplestFirst := variety.Include(nil, seq.Map(elems, space.Numerator)...)
	for _, v := range (Region{Zero: simplestFirst, Nonzero: space.Poles(elems...)}).Closure(space) {
		if v.Dimension() > 0 {
			work.Fail("there are infinitely many solutions")
		}
		count += v.Degree()
	}
	return count, true
}

// An Implicit problem is as many analytic equations as unknowns, none with a pole in the variable of the Place.
type Implicit struct {
	Place
	Equations []scalar.Scalar
	Unknowns  []string
	// Substitute returns a scalar with series for the unknowns, which is a series itself or a scalar.
	Substitute func(f scalar.Scalar, branch []*expand.Series) *expand.Series
}

// Branch checks that the equations vanish on the known terms of a branch, and returns the power below which a true
// solution has those terms, if one is proved to. By Hensel's lemma, a residual of valuation r and a Jacobian
// determinant of valuation d, with r > 2d, put exactly one solution within the power r - d.
func (p Implicit) Branch(branch []*expand.Series) (proved number.Rat, ok bool) {
	a := p.Alg
	residual, _ := branch[0].Precision()
	for _, s := range branch {
		if prec, _ := s.Precision(); prec.Cmp(residual) < 0 {
			residual = prec
		}
	}
	var jacobian [][]expand.Entry
	for i, f := range p.Equations {
		s := p.Substitute(f, branch)
		if slices.ContainsFunc(s.Terms(a), func(t expand.Term) bool { return !a.IsZero(t.Coeff) }) {
			work.Fail("a branch leaves %s in equation %d", a.Quote(s, quoted), i+1)
		}
		if prec, finite := s.Precision(); finite && prec.Cmp(residual) < 0 {
			residual = prec
		}
		jacobian = append(jacobian, seq.Map(p.Unknowns, func(name string) expand.Entry {
			return expand.Entry{Series: p.Substitute(a.Diff(f, name), branch)}
		}))
	}
	var terms []expand.Term
	work.Try(work.ErrPrecision, func() { terms = expand.Det(a, jacobian).Terms(a) })
	if len(terms) == 0 || a.IsZero(terms[0].Coeff) || residual.Cmp(terms[0].Power.Add(terms[0].Power)) <= 0 {
		return residual, false
	}
	p.suspectScalar(terms[0].Coeff)
	return residual.Sub(terms[0].Power), true
}

// Apart reports whether two branches differ below a power.
func (p Implicit) Apart(x, y []*expand.Series, power number.Rat) bool {
	for j := range x {
		if at, differ := p.firstDifference(x[j].Terms(p.Alg), y[j].Terms(p.Alg)); differ && at.Cmp(power) < 0 {
			return true
		}
	}
	return false
}
