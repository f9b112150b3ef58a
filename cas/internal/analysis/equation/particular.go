package equation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Particular returns the formal solution at a point that lacks the first term of every solution of the homogeneous
// part, through a power of the local variable. It is the unknown of a scalar equation, or else F. Each exponential or
// power in the right-hand side stands in front of a series of its own. It also returns what was divided by.
func (e *Equation) Particular(a *scalar.Algebra, at expand.Point, order number.Rat) ([]*expand.Sum, []scalar.Scalar) {
	p := &particular{Equation: e, a: a, at: at, asked: order, order: number.Int(WholePowers(order))}
	right, solve := e.Forcing, p.ofSystem
	if e.IsScalar() {
		right, solve = []scalar.Scalar{e.Right}, p.ofScalar
	}
	sums := make([]*expand.Sum, len(right))
	for k, exponent := range p.exponents(right) {
		for i, s := range solve(exponent) {
			term := s.Through(order).AsSum()
			if !exponent.IsPlainZero() {
				term = term.Mul(a, term.Factor(a, a.Aside().Apply("exp", exponent)))
			}
			if k > 0 {
				term = term.Add(a, sums[i])
			}
			sums[i] = term
		}
	}
	return sums, p.nonzero
}

type particular struct {
	*Equation
	a  *scalar.Algebra
	at expand.Point
	// The work goes on to the next whole power, since the remainder must hold any term that comes before that.
	asked, order number.Rat
	nonzero      []scalar.Scalar
}

func (p *particular) remainder() *expand.Series {
	return expand.Remainder(p.a, p.Symbol, p.at, number.Int(WholePowers(p.order)))
}

// exponents returns those of the prefactors in some functions. It also settles the side on which their series hold.
func (p *particular) exponents(fs []scalar.Scalar) (exponents []scalar.Scalar) {
	for _, f := range fs {
		if f.IsPlainZero() {
			continue
		}
		if !p.at.Infinite {
			work.Succeeds(func() { p.at = expand.Asymptotic(p.a, f, p.Symbol, p.at, p.order).Point() })
		}
		for _, part := range expand.Parts(p.a, f, p.Symbol, p.at, 0).Parts(p.a) {
			if !slices.ContainsFunc(exponents, func(x scalar.Scalar) bool { return p.a.Same(x, part.Exponent) }) {
				exponents = append(exponents, part.Exponent)
			}
		}
	}
	return exponents
}

// behind returns the terms of f behind a prefactor, through a power.
func (p *particular) behind(f, exponent scalar.Scalar, last number.Rat) []expand.LogTerm {
	if f.IsPlainZero() {
		return nil
	}
	sum := expand.Parts(p.a, f, p.Symbol, p.at, max(WholePowers(last), 0))
	p.nonzero = append(p.nonzero, sum.Nonzero()...)
	for _, part := range sum.Parts(p.a) {
		if p.a.Same(part.Exponent, exponent) {
			return part.Series.Through(last).LogTerms(p.a)
		}
	}
	return nil
}

// PolynomialSolution returns the polynomial that an operator with constant coefficients takes to another, and that
// lacks the powers that the operator kills. It also returns the coefficient that it divided by.
func PolynomialSolution(a *scalar.Algebra, coeffs, right []scalar.Scalar) (u []scalar.Scalar, divisor scalar.Scalar) {
	resonance := slices.IndexFunc(coeffs, func(c scalar.Scalar) bool { return !a.IsZero(c) })
	u = make([]scalar.Scalar, len(right)+len(coeffs))
	for k, c := range slices.Backward(right) {
		// The coefficient of x^k in the i-th derivative is u[k+i] times the weight.
		weights, weight := make([]scalar.Scalar, len(coeffs)), scalar.Int(1)
		for i := range coeffs {
			weights[i], weight = a.Mul(coeffs[i], weight), a.Mul(weight, scalar.Int(k+i+1))
		}
		u[k+resonance] = a.Div(a.Sub(c, a.Dot(weights, u[k:k+len(weights)])), weights[resonance])
	}
	return u[:len(right)+resonance], coeffs[resonance]
}

// ofScalar is Frobenius's method, which needs no regular singularity once there is a right-hand side. With b for the
// base, b^i times the i-th derivative by b is a falling power of b d/db. That keeps the power of a term, and acts on
// its polynomial in the logarithm with constant coefficients. So the lowest terms of the operator give each term of the
// solution from the earlier ones, with more logarithms where its power is a root of the indicial polynomial.
func (p *particular) ofScalar(exponent scalar.Scalar) []*expand.Series {
	a := p.a
	coeffs := Shifted(a.Aside(), p.Coeffs, a.Diff(exponent, p.Symbol), p.Symbol)
	var heights []number.Rat
	for i, c := range coeffs {
		coeffs[i] = a.Mul(c, a.PowInt(a.Sub(a.Symbol(p.Symbol), p.at.Value), -i))
		if lead, nonzero := expand.Leading(a, coeffs[i], p.Symbol, p.at); nonzero {
			heights = append(heights, lead.Power)
		}
	}
	height := slices.MinFunc(heights, number.Rat.Cmp)
	right := p.behind(p.Right, exponent, p.order.Add(height))
	if len(right) == 0 {
		return []*expand.Series{p.remainder()}
	}
	first, steps := right[0].Power.Sub(height), 1
	terms := seq.Map(coeffs, func(c scalar.Scalar) []expand.Term {
		s := expand.Scalar(a, c, p.Symbol, p.at, height.Add(p.order).Sub(first).Add(number.Int(1)))
		p.nonzero = append(p.nonzero, s.Nonzero()...)
		return s.Terms(a)
	})
	for _, t := range slices.Concat(terms...) {
		steps = number.LCMInt(steps, int(t.Power.Den().Int64()))
	}
	for _, t := range right {
		steps = number.LCMInt(steps, int(t.Power.Den().Int64()))
	}
	index := func(power number.Rat) int { n, _ := power.Mul(number.Int(steps)).Floor().Int(); return n }
	count := index(p.order.Sub(first)) + 1
	work.Within(float64(count), a.Meter().Limits().Order, "order", "the number of terms")

	// rest[n] is what is left of the right-hand side at the n-th power, by powers of the logarithm.
	rest, solution := make([][]scalar.Scalar, count), make([][]scalar.Scalar, count)
	add := func(n, logs int, c scalar.Scalar) {
		if n < count {
			rest[n] = append(rest[n], make([]scalar.Scalar, max(logs+1-len(rest[n]), 0))...)
			rest[n][logs] = a.Add(rest[n][logs], c)
		}
	}
	for _, t := range right {
		add(index(t.Power.Sub(right[0].Power)), t.Logs, t.Coeff)
	}
	for n := range count {
		a.Meter().Report("series terms", n, count)
		if !slices.ContainsFunc(rest[n], func(c scalar.Scalar) bool { return !c.IsPlainZero() }) {
			continue
		}
		power := p.at.Oriented(first.Add(number.Frac(n, steps)))
		var divisor scalar.Scalar
		solution[n], divisor = PolynomialSolution(a, p.indicialAt(terms, height, power), rest[n])
		if p.at.Oriented(power).Cmp(p.asked) <= 0 {
			p.nonzero = append(p.nonzero, divisor)
		}
		image := solution[n]
		for i := range terms {
			for _, t := range terms[i] {
				for logs, c := range image {
					if later := index(t.Power.Sub(height)); later > 0 && n+later < count && !c.IsPlainZero() {
						add(n+later, logs, a.Neg(a.Mul(t.Coeff, c)))
					}
				}
			}
			image = stepped(a, image, power.Sub(number.Int(i)))
		}
	}
	return []*expand.Series{p.withLogarithms(solution, steps, index(first))}
}

// stepped returns (c + d/dL) of a polynomial in L.
func stepped(a *scalar.Algebra, u []scalar.Scalar, c number.Rat) []scalar.Scalar {
	next := make([]scalar.Scalar, len(u))
	for j := range u {
		if next[j] = a.Mul(scalar.FromRat(c), u[j]); j+1 < len(u) {
			next[j] = a.Add(next[j], a.Mul(scalar.Int(j+1), u[j+1]))
		}
	}
	return next
}

// indicialAt returns the Taylor coefficients of the indicial polynomial at a power.
func (p *particular) indicialAt(terms [][]expand.Term, height, power number.Rat) []scalar.Scalar {
	a, taylor := p.a, make([]scalar.Scalar, len(terms))
	for i, own := range slices.Backward(terms) {
		shift := scalar.FromRat(power.Sub(number.Int(i)))
		for j := len(taylor) - 1; j > 0; j-- {
			taylor[j] = a.Add(a.Mul(shift, taylor[j]), taylor[j-1])
		}
		if taylor[0] = a.Mul(shift, taylor[0]); len(own) > 0 && own[0].Power.Equal(height) {
			taylor[0] = a.Add(taylor[0], own[0].Coeff)
		}
	}
	return taylor
}

// withLogarithms returns the series that has, at each step from the first, a polynomial in the logarithm.
func (p *particular) withLogarithms(terms [][]scalar.Scalar, steps, first int) *expand.Series {
	a, logs := p.a, 1
	for _, term := range terms {
		logs = max(logs, len(term))
	}
	var sum *expand.Series
	for j := logs - 1; j >= 0; j-- {
		part := expand.FromCoeffs(a, seq.Map(terms, func(term []scalar.Scalar) (c scalar.Scalar) {
			if j < len(term) {
				c = term[j]
			}
			return c
		}), p.Symbol, p.at, steps, first)
		if sum != nil {
			part = part.Add(a, sum.Mul(a, expand.Logarithm(a, p.Symbol, p.at)))
		}
		sum = part
	}
	return sum
}
