package verify

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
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
	logarithm := a.Apply("log", p.base())
	first := make([][2]int, n) // the power of the logarithm, and the component
	for i, s := range solutions {
		first[i] = [2]int{-1, 0}
		for component, entry := range s.Series {
			c, degree := entry.Coeff(a, number.Rat{}), -1
			for ; !a.IsZero(c); degree++ {
				c = a.Div(a.Diff(c, p.Symbol), a.Diff(logarithm, p.Symbol))
			}
			if degree > first[i][0] {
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

// Solves checks that a solution is the start of a longer one, and that this solves F' = m F. For a
// scalar equation m is the companion matrix, and the solution is the first component of F.
func (p Place) Solves(m [][]scalar.Scalar, index int, s FormalSolution, longer []*expand.Series) {
	a := p.Alg.Aside()
	for i, entry := range longer {
		p.noTerms(fmt.Sprintf("the change in solution %d at a higher order", index), entry.Sub(a, s.Series[i]))
	}
	rate := a.Add(a.Diff(s.Q, p.Symbol), a.Div(s.Exponent, p.base()))
	derivative := func(u *expand.Series) *expand.Series { return u.Diff(a, p.Symbol).Add(a, u.MulScalar(a, rate)) }
	f := slices.Clone(longer)
	for len(f) < len(m) {
		f = append(f, derivative(f[len(f)-1]))
	}
	for i := len(m) - len(longer); i < len(m); i++ {
		residual := derivative(f[i])
		for j, c := range m[i] {
			if !c.IsPlainZero() {
				residual = residual.Sub(a, f[j].MulScalar(a, c))
			}
		}
		p.noTerms(fmt.Sprintf("the residual of solution %d", index), residual)
	}
}

// noTerms fails, and shows the series, unless all its known terms are zero.
func (p Place) noTerms(what string, s *expand.Series) {
	if slices.ContainsFunc(s.Terms(p.Alg), func(t expand.Term) bool { return !p.Alg.IsZero(t.Coeff) }) {
		shown, _ := render.Elide(display.Series(p.Alg, s))
		work.Fail("%s should be zero, but is %s", what, render.Plain(shown))
	}
}
