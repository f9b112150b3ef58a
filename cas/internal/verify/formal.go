package verify

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A FormalSolution is exp(Q) times a power of x - a, or of x at infinity, times a vector of series.
type FormalSolution struct {
	Q, Exponent scalar.Scalar
	Series      []*expand.Series
	Logs        int
}

// base is x - a, or x at infinity.
func (p Place) base() scalar.Scalar { return p.Alg.Sub(p.Alg.Symbol(p.Symbol), p.At.Value) }

// FormalBasis checks that there are n solutions, and that no two start with the same monomial. They
// are then independent.
func (p Place) FormalBasis(n int, solutions []FormalSolution) {
	if len(solutions) != n {
		work.Fail("there are %d solutions, and there should be %d", len(solutions), n)
	}
	a := p.Alg.Aside()
	first := make([][2]int, n) // the power of the logarithm, and the component
	for i, s := range solutions {
		if slices.ContainsFunc(p.exponentialPart(s), func(t expand.Term) bool { return t.Power.Sign() >= 0 }) {
			work.Fail("the exponential part of solution %d should have no constant term", i+1)
		}
		first[i] = [2]int{-1, 0}
		for component, entry := range s.Series {
			if degree := p.logDegree(entry.Coeff(a, number.Rat{})); degree > first[i][0] {
				first[i] = [2]int{degree, component}
			}
		}
		if first[i][0] < 0 || first[i][0] > s.Logs {
			work.Fail("the series of solution %d should start with a constant term, of degree at most %d in the logarithm", i+1, s.Logs)
		}
		for j, other := range solutions[:i] {
			if first[i] == first[j] && a.Equal(s.Exponent, other.Exponent) && a.Equal(s.Q, other.Q) {
				work.Fail("solutions %d and %d start alike, so they may be dependent", j+1, i+1)
			}
		}
	}
}

// Solves checks that the i-th solution of a basis is the start of a longer one, and that this solves F' = m F. For a
// scalar equation m is the companion matrix, and the solution is the first component of F. The witness gives extra
// terms, of which lag are likely to be enough.
func (p Place) Solves(m [][]scalar.Scalar, all []FormalSolution, i, lag int, witness func(extra int) []*expand.Series) {
	a, s := p.Alg.Aside(), all[i]
	order, _ := s.Series[0].Precision()
	// A logarithm can enter as late as the last exponent that differs from this one by a number.
	var last number.Rat
	for _, other := range all {
		if d, ok := a.Sub(other.Exponent, s.Exponent).Rat(); ok && a.Equal(other.Q, s.Q) {
			last = slices.MaxFunc([]number.Rat{last, p.At.Oriented(d)}, number.Rat.Cmp)
		}
	}
	beyond, _ := last.Sub(order).Floor().Int()
	loss := p.loss(m, len(s.Series) < len(m))
	first := max(0, beyond+1) + lag
	if len(s.Series) == len(m) {
		more, _ := loss.Ceil().Int()
		first += max(0, more)
	}
	longer := series.Retry(p.Alg.Meter(), first, "whether the last terms of a solution are right",
		func(extra int) []*expand.Series {
			longer := witness(extra)
			for j, entry := range longer {
				p.noTerms(fmt.Sprintf("the change in solution %d at a higher order", i+1), entry.Sub(a, s.Series[j]))
			}
			proved := p.residual(m, i, s, longer).Sub(loss)
			if proved.Cmp(order) < 0 || proved.Cmp(last) <= 0 {
				series.OutOfTerms()
			}
			return longer
		})
	logs := -1
	for _, entry := range longer {
		for _, term := range entry.Terms(a) {
			logs = max(logs, p.logDegree(term.Coeff))
		}
	}
	if logs != s.Logs {
		work.Fail("solution %d has the degree %d in the logarithm, and not %d", i+1, logs, s.Logs)
	}
}

// loss returns by how many powers the error of a solution can come before its residual. For a scalar equation
// that is at most the order. For a system it is 1, and more at a pole of x m whose leading matrix has a multiple
// eigenvalue: a lattice that the system keeps lies within n - 1 times the order of that pole (Gérard and Levelt).
func (p Place) loss(m [][]scalar.Scalar, isScalar bool) number.Rat {
	if isScalar {
		return number.Int(-p.orientation() * len(m))
	}
	terms := p.expand(p.scaled(m, p.base()), number.Rat{})
	_, pole := reach(terms)
	loss := number.Int(-p.orientation())
	if pole.IsZero() {
		return loss
	}
	r := p.ringOf(terms)
	leading := r.matrix(terms).Coeff(-r.power(pole))
	if parts := field.SquareFree(leading.K, leading.Charpoly()); len(parts) == 1 && parts[0].Exp == 1 {
		return loss
	}
	return loss.Add(pole.Mul(number.Int(len(m) - 1)))
}

// residual checks that the known terms of the residual are zero, and returns its precision.
func (p Place) residual(m [][]scalar.Scalar, index int, s FormalSolution, longer []*expand.Series) number.Rat {
	a := p.Alg.Aside()
	rate := a.Add(a.Diff(s.Q, p.Symbol), a.Div(s.Exponent, p.base()))
	derivative := func(u *expand.Series) *expand.Series { return u.Diff(a, p.Symbol).Add(a, u.MulScalar(a, rate)) }
	f := slices.Clone(longer)
	for len(f) < len(m) {
		f = append(f, derivative(f[len(f)-1]))
	}
	known := []number.Rat{number.Int(series.Exact)}
	for i := len(m) - len(longer); i < len(m); i++ {
		residual := derivative(f[i])
		for j, c := range m[i] {
			if !c.IsPlainZero() {
				residual = residual.Sub(a, f[j].MulScalar(a, c))
			}
		}
		p.noTerms(fmt.Sprintf("the residual of solution %d", index+1), residual)
		if prec, finite := residual.Precision(); finite {
			known = append(known, prec)
		}
	}
	return slices.MinFunc(known, number.Rat.Cmp)
}

// logDegree returns the degree of a coefficient in the logarithm, or -1 for zero.
func (p Place) logDegree(c scalar.Scalar) (degree int) {
	a := p.Alg.Aside()
	for degree = -1; !a.IsZero(c); degree++ {
		if !a.Depends(c, p.Symbol) {
			return degree + 1
		}
		c = a.Mul(a.Diff(c, p.Symbol), p.base())
	}
	return degree
}

// Resonances returns the differences with symbols between the exponent of the i-th solution and the others of its
// exponential part, in steps of its series. The equation is in a root of the variable, of the given index.
func (p Place) Resonances(all []FormalSolution, i, ramification int) (differences []scalar.Scalar) {
	a := p.Alg.Aside()
	for _, term := range p.exponentialPart(all[i]) {
		ramification = number.LCMInt(ramification, int(term.Power.Den().Int64()))
	}
	for _, other := range all {
		if d := a.Sub(all[i].Exponent, other.Exponent); !a.IsConstant(d) && a.Equal(all[i].Q, other.Q) {
			differences = append(differences, a.Mul(d, scalar.Int(ramification)))
		}
	}
	return differences
}

func (p Place) exponentialPart(s FormalSolution) []expand.Term {
	a := p.Alg.Aside()
	return expand.Scalar(a, s.Q, p.Symbol, p.At, number.Rat{}).Terms(a)
}

// SuspectMeetings notes where two exponential parts stop differing in the term that tells them apart.
func (p Place) SuspectMeetings(all []FormalSolution) {
	if p.Audit == nil || !p.Audit.HasParameters() {
		return
	}
	parts := seq.Map(all, p.exponentialPart)
	for i, x := range parts {
		for _, y := range parts[:i] {
			for _, pair := range p.differences(x, y) {
				// The gaps between conjugates are in the denominators of their terms.
				if pair[0].IsPlain() && pair[1].IsPlain() {
					p.Audit.Suspect(p.Alg.Sub(pair[0], pair[1]))
				}
				break
			}
		}
	}
}

// noTerms fails, and shows the series, unless all its known terms are zero.
func (p Place) noTerms(what string, s *expand.Series) {
	if slices.ContainsFunc(s.Terms(p.Alg), func(t expand.Term) bool { return !p.Alg.IsZero(t.Coeff) }) {
		shown, _ := render.Elide(display.Series(p.Alg, s))
		work.Fail("%s should be zero, but is %s", what, render.Plain(shown))
	}
}
