package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Regular problem is a regular perturbation: to find U H, where H' = B H and both U and B are
// power series in t. If B is diagonal it is solved by integrals, and else by series in x at a point.
type Regular struct {
	Alg   *scalar.Algebra
	X     string
	At    expand.Point
	Order number.Rat          // of the series in x
	U, B  [][][]scalar.Scalar // the coefficient of each power of t
	Hints []scalar.Scalar     // functions whose logarithms the integrals are likely to hold
	// Basis returns the local solutions of the system with the matrix B[0], through an order.
	Basis func(order number.Rat) []Local
	// Continued returns a function without the jumps of its principal values, or fails with work.ErrUndecided.
	Continued func(scalar.Scalar) scalar.Scalar
	// Unevaluated returns an antiderivative as an exact integral. If it is nil, series stand in for those.
	Unevaluated func(scalar.Scalar) scalar.Scalar
	// Nonzero is told what was divided by.
	Nonzero func(...scalar.Scalar)
}

// A Local solution is exp(Q) b^Exponent Series, where b is x - a, or x at infinity.
type Local struct {
	Q, Exponent scalar.Scalar
	Series      []*expand.Series
}

// A Solution is Factor times the vector whose coefficient of t^k is Terms[k].
type Solution struct {
	Factor scalar.Scalar
	Terms  [][]expand.Entry
}

// Solve returns a basis of the solutions.
func (p *Regular) Solve() []Solution {
	solve := p.vary
	if p.isDiagonal() {
		solve = p.uncoupled()
	}
	// Closed forms are easier to find for principal values, so these change only now.
	for k := range p.B {
		p.U[k], p.B[k] = seq.MapRows(p.U[k], p.Continued), seq.MapRows(p.B[k], p.Continued)
	}
	// Poles cost terms, so the series are computed again with as many more as were missing.
	for working := p.Order.Add(number.Int(2)); ; {
		solutions := series.Retry(p.Alg.Meter(), 0, "the leading terms of the solutions in "+p.X, func(extra int) []Solution {
			return solve(working.Add(number.Int(extra)))
		})
		var missing []number.Rat
		for i := range solutions {
			solutions[i].Terms = p.product(p.U, solutions[i].Terms)
			missing = append(missing, p.finish(&solutions[i])...)
		}
		if len(missing) == 0 {
			return solutions
		}
		work.Within(working.Sub(p.Order).Float64(), p.Alg.Meter().Limits().Terms, "terms", "the number of extra terms in "+p.X)
		working = working.Add(slices.MaxFunc(missing, number.Rat.Cmp))
	}
}

// finish cuts the series of a solution at the order, or after its leading term if that comes later.
// It returns how many terms each of those that fall short is missing.
func (p *Regular) finish(s *Solution) (missing []number.Rat) {
	order := p.Order
	if slices.ContainsFunc(s.Terms[0], func(e expand.Entry) bool { return e.Series != nil }) {
		lead, known := p.leading(s.Terms[0])
		if !known {
			return []number.Rat{one}
		}
		order = slices.MaxFunc([]number.Rat{order, p.normalise(s, lead)}, number.Rat.Cmp)
	}
	for _, terms := range s.Terms {
		for j, e := range terms {
			if e.Series == nil {
				continue
			}
			if prec, finite := e.Series.Precision(); finite && prec.Cmp(order) <= 0 {
				missing = append(missing, order.Sub(prec).Floor().Add(one))
			}
			terms[j].Series = e.Series.Through(order)
		}
	}
	return missing
}

// leading returns the first of the lowest terms of a vector of series, if it has a known term.
func (p *Regular) leading(v []expand.Entry) (lead expand.Term, known bool) {
	for _, e := range v {
		if e.Series == nil || e.Series.IsZero() {
			continue
		}
		if term, _ := e.Series.Leading(p.Alg); !known || term.Power.Cmp(lead.Power) < 0 {
			lead, known = term, true
		}
	}
	return lead, known
}

// normalise makes the leading coefficient 1. If there is a factor, it gives it the leading power.
// It returns the power that then leads.
func (p *Regular) normalise(s *Solution, lead expand.Term) number.Rat {
	a, scale := p.Alg, scalar.Int(1)
	if !a.Depends(lead.Coeff, p.X) {
		scale = a.Inv(lead.Coeff)
		p.Nonzero(lead.Coeff)
	}
	if a.Depends(s.Factor, p.X) {
		if p.At.Infinite {
			lead.Power = lead.Power.Neg()
		}
		power := p.power(scalar.FromRat(lead.Power))
		s.Factor, scale, lead.Power = a.Mul(s.Factor, power), a.Div(scale, power), number.Rat{}
	}
	for _, terms := range s.Terms {
		for j, e := range terms {
			terms[j] = e.Times(a, scale)
		}
	}
	return lead.Power
}

func (p *Regular) isDiagonal() bool {
	for _, b := range p.B {
		for i, row := range b {
			if slices.ContainsFunc(slices.Concat(row[:i], row[i+1:]), func(c scalar.Scalar) bool { return !c.IsPlainZero() }) {
				return false
			}
		}
	}
	return true
}

// product returns the terms of a series of matrices times one of vectors.
func (p *Regular) product(m [][][]scalar.Scalar, v [][]expand.Entry) [][]expand.Entry {
	terms := make([][]expand.Entry, len(v))
	for k := range terms {
		terms[k] = p.coefficient(m, v[:k+1], k)
	}
	return terms
}

// coefficient returns the part of the k-th term of that product that comes from the given terms of v.
func (p *Regular) coefficient(m [][][]scalar.Scalar, v [][]expand.Entry, k int) []expand.Entry {
	sum := make([]expand.Entry, len(m[0]))
	for n, vector := range v {
		for i, row := range m[k-n] {
			for j, c := range row {
				sum[i] = sum[i].Add(p.Alg, vector[j].Times(p.Alg, c))
			}
		}
	}
	return sum
}

// uncoupled finds what closed forms it can, and returns the solver for a diagonal B: each H is the
// exponential of the integral of one entry.
func (p *Regular) uncoupled() func(working number.Rat) []Solution {
	a, size := p.Alg, len(p.B[0])
	// The first of each is the exponential of the integral. Series take over from the first that is missing.
	exact := make([][]scalar.Scalar, size)
	for i := range exact {
		for k, b := range p.B {
			a.Meter().Report("integrals", k, len(p.B))
			f, ok := p.exact(b[i][i], k == 0)
			if !ok {
				break
			}
			exact[i] = append(exact[i], f)
		}
	}
	return func(working number.Rat) []Solution {
		solutions := make([]Solution, size)
		for i := range solutions {
			factor, first := p.exponential(p.B[0][i][i], exact[i], working)
			h, integrals := []expand.Entry{first}, make([]expand.Entry, len(p.B))
			for k := 1; k < len(p.B); k++ {
				if k < len(exact[i]) {
					integrals[k].Scalar = exact[i][k]
				} else {
					integrals[k].Series = p.series(p.B[k][i][i], working)
				}
				var sum expand.Entry
				for j := 1; j <= k; j++ {
					sum = sum.Add(a, integrals[j].Mul(a, h[k-j]).Times(a, scalar.Frac(j, k)))
				}
				h = append(h, sum)
			}
			solutions[i].Factor = factor
			for k := range h {
				solutions[i].Terms = append(solutions[i].Terms, make([]expand.Entry, size))
				solutions[i].Terms[k][i] = h[k]
			}
		}
		return solutions
	}
}

// exact returns an antiderivative of f that does not jump, or its exponential.
func (p *Regular) exact(f scalar.Scalar, exponentiate bool) (result scalar.Scalar, ok bool) {
	a := p.Alg
	in := integrator{Algebra: a.Aside(), x: p.X, answers: short, hints: p.Hints}
	if closed, found := in.closed(a, f); found {
		if result, ok = p.steady(f, closed, exponentiate); ok {
			return result, true
		}
	} else if terms, closed, found := in.derivativeTerms(a, f); found {
		if first, ok := p.steady(terms, closed, exponentiate); ok {
			rest, ok := p.exact(a.Sub(f, terms), exponentiate)
			if exponentiate {
				return a.Mul(first, rest), ok
			}
			return a.Add(first, rest), ok
		}
	}
	if p.Unevaluated == nil {
		return result, false
	}
	if result = p.Unevaluated(p.Continued(f)); exponentiate {
		result = a.Apply("exp", result)
	}
	return result, true
}

// steady is exact, given an antiderivative that may jump.
func (p *Regular) steady(f, closed scalar.Scalar, exponentiate bool) (result scalar.Scalar, ok bool) {
	if exponentiate && !hasShortExp(p.Alg.Aside(), closed) {
		return result, false
	}
	if result = closed; exponentiate {
		result = p.homogeneous(f, closed)
	}
	if ok = work.Try(work.ErrUndecided, func() { result = p.Continued(result) }); ok {
		p.Nonzero(p.Alg.Denom(closed))
	}
	return result, ok
}

// exponential returns exp(∫f) as an exact factor times the rest. If it is not known exactly, the factor
// has the terms of the integral that do not vanish at the point.
func (p *Regular) exponential(f scalar.Scalar, exact []scalar.Scalar, working number.Rat) (scalar.Scalar, expand.Entry) {
	a := p.Alg
	if len(exact) > 0 {
		return exact[0], expand.Entry{Scalar: scalar.Int(1)}
	}
	s := p.series(f, working)
	large := s.Through(number.Rat{}).Truncate(a)
	return a.Apply("exp", large), expand.Entry{Series: s.AddScalar(a, a.Neg(large)).Apply(a, "exp")}
}

func (p *Regular) series(f scalar.Scalar, order number.Rat) *expand.Series {
	s := Series(p.Alg, f, p.X, p.At, order)
	p.Nonzero(s.Nonzero()...)
	return s
}

// Series returns the antiderivative of f with no constant term, through an order.
func Series(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point, order number.Rat) *expand.Series {
	return expand.Scalar(a, f, x, at, order.Add(one)).Antiderivative(a, scalar.Scalar{}).Through(order)
}
