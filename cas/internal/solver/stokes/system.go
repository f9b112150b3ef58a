package stokes

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
)

// A System is the equation s dF/ds = A F for the state, where s is the variable of the ode.Problem.
type System interface {
	// Model returns A, with at least so many exact terms above and below.
	Model(c ball.Context, terms int) Model
	// Radius returns the binary logarithm of the |s| up to which the models hold.
	Radius() float64
}

// A Model is s^Val Num(s)/Den(s), with Num listed row by row. Den does not vanish at 0. The last coefficient of each
// polynomial may stand for a function whose values lie in that ball.
type Model struct {
	Val int
	Num [][]ball.Complex
	Den []ball.Complex
}

// trace returns the terms of the trace of A that do not vanish at the point. They add up the derivatives of the
// exponential parts, and then the exponents and the order of the determinant.
func trace(p *ode.Problem) series.Series {
	lift := p.Ramification
	if p.Infinite {
		lift = -lift
	}
	return p.M.Below(p.Ramification + 1).Trace().Shift(lift).Scale(field.Int(p.K, lift)).Known(1).Polynomial()
}

// A reciprocal bounds 1/Den on discs, through a polynomial g near it: if |1 - g Den| ≤ δ < 1, then Den has no zero,
// and |1/Den| ≤ |g|/(1 - δ). That reaches much nearer to the zeros than the first term of Den alone would.
type reciprocal struct{ g, defect []ball.Complex }

func (p *Point) reciprocal() reciprocal {
	const modelTerms = 24
	count := 32 + 8*min(len(p.System.Model(p.context(64), modelTerms).Den), modelTerms)
	c := p.context(64 + 2*count)
	den := p.System.Model(c, modelTerms).Den
	g, product := make([]ball.Complex, count), make([]ball.Complex, count+len(den))
	product[0] = ball.Int(-1)
	for n := range g {
		g[n] = c.Div(product[n].Midpoint(), den[0].Midpoint()).Neg().Midpoint()
		for j, d := range den {
			product[n+j] = c.AddProduct(product[n+j], g[n], d)
		}
	}
	return reciprocal{seq.Map(g, upper), seq.Map(product, upper)}
}

// within returns the bound for |s| ≤ radius, or false if there is none.
func (r reciprocal) within(c ball.Context, radius ball.Complex) (ball.Complex, bool) {
	defect := c.Eval(r.defect, radius)
	return c.Div(c.Eval(r.g, radius), c.Sub(ball.Int(1), defect)), below(c, defect, exact(0.5))
}

// freeRadius returns the binary logarithm of a radius in t within which the models hold and Den has no zero.
func (p *Point) freeRadius() float64 {
	c, limit := p.context(64), p.System.Radius()
	holds := func(size float64) bool {
		_, ok := p.inverseDen.within(c, power(size))
		return ok
	}
	if len(p.System.Model(c, 1).Den) == 1 {
		return limit / float64(p.stride)
	}
	good, bad := min(limit, 0), limit
	for step := 1.0; !holds(good); step *= 2 {
		good, bad = good-step, good
	}
	for step := 1.0; bad-good > 1.0/32; step *= 2 {
		if next := min(good+step, (good+bad)/2); holds(next) {
			good = next
		} else {
			bad = next
		}
	}
	return good / float64(p.stride)
}
