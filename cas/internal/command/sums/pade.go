package sums

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/summation"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

type approximant = summation.Approximant[value.Value]

func pade(c *command.Call) value.Value {
	if given := c.Value("s"); value.IsScalar(given) && len(c.AnyScalar("s").Symbols()) == 0 {
		return claim.Value(c, given, func(v claim.Part) {
			verify.Pade(c.Env, value.List{value.Bare(given)}, value.List{v.Value()}, value.List{value.Int(1)}, 0, 0)
		})
	}
	m, n := c.Int("m"), c.Int("n")
	c.RequireOrder(float64(m) + float64(n))
	s := readTerms(c, m+n+1)
	// A zero at the point takes from the degree of the numerator, and a pole from that of the denominator.
	zero, pole := max(0, s.first), max(0, -s.first)
	if n < pole {
		c.Blame("n", "the series has a pole that takes a denominator of degree %d. Give an n of at least that", pole)
	}
	last := m + n - 2*pole
	if end := s.first + len(s.coeffs); end <= last {
		c.Blame("s", "too few terms: [%d/%d] needs the series through order %v, but it ends in %s. "+
			"Expand it to that order, or keep m + n below %d", m, n, s.power(last), s.remainder(end), end+2*pole)
	}
	r := approximant{Q: value.List{value.Int(1)}}
	switch {
	case m < zero:
	case s.digits == 0:
		r = s.exactPade(m-zero, n-pole)
	default:
		r = s.approximatePade(m-zero, n-pole)
	}
	if agreed := s.first + r.Matched; agreed <= last {
		c.Warn(fmt.Sprintf("the Padé table is degenerate at [%d/%d]: this approximant agrees with the series only "+
			"up to %s, and no quotient of these degrees does better", m, n, s.remainder(agreed)))
	}
	top, bottom := s.polynomial(r.P, zero), s.polynomial(r.Q, pole)
	d := &value.Dressed{Value: c.Div(top, bottom), Show: func() render.Node {
		return render.Quotient(c.Display(top), c.Display(bottom))
	}}
	return claim.Dressed(c, d, func(v claim.Part) {
		verify.Pade(c.Env, s.coeffs, r.P, r.Q, m-zero, n-pole)
		v.IsCopyOf(c.Div(top, bottom))
		if s.digits == 0 {
			v.Require("the denominator starts with 0", verify.Denominators(c.Alg, slices.Concat(r.P, r.Q))...)
		}
	})
}

// remainder writes the order term of a power of t.
func (s terms) remainder(n int) string {
	return s.c.Brief(approx.NewSeries(s.series.Symbol(), s.at, s.ramification, n, nil, n, max(s.digits, 1)))
}

func (s terms) exactPade(m, n int) approximant {
	coeffs, _ := value.AsVector(s.coeffs[:m+n+1])
	s.c.Allow(float64(n) * float64(n))
	frame := s.c.Alg.Frame(coeffs...)
	k := frame.Field()
	r := summation.Pade(k, frame.InAll(coeffs), m, n)
	s.c.Nonzero(frame.OutAll(field.Provisos{}.Defined(k, slices.Concat(r.P, r.Q)...).In(k))...)
	return approximant{P: value.ListOf(r.P, frame.Out), Q: value.ListOf(r.Q, frame.Out), Matched: r.Matched}
}

func (s terms) approximatePade(m, n int) approximant {
	s.c.Allow(float64(n) * float64(n))
	c := ball.New(s.c.Meter(), 2*ball.BitsFor(s.digits)+64)
	coeffs := seq.Map(s.coeffs[:m+n+1], func(x value.Value) ball.Complex { return inBalls(s.c, x, c.Bits()) })
	r, steps, ok := summation.PadeInBalls(c, coeffs, m, n)
	if !ok {
		work.FailAs(work.ErrUndecided, "cannot decide the approximant: within the error bounds the Padé table may be "+
			"degenerate here. Use more digits, or lower degrees")
	}
	if steps > 0 {
		s.c.Warn(fmt.Sprintf("within the error bounds the Padé table may be degenerate here, so this is [%d/%d]. "+
			"More digits may give the approximant that was asked for", s.c.Int("m")-steps, s.c.Int("n")-steps))
	}
	number := func(z ball.Complex) value.Value { return approx.Number(z, s.digits) }
	return approximant{P: seq.Map(r.P, number), Q: seq.Map(r.Q, number), Matched: r.Matched}
}

// polynomial returns one in t, from a power on. It is shown in ascending powers.
func (s terms) polynomial(coeffs value.List, first int) value.Value {
	c, symbol := s.c, s.series.Symbol()
	var series value.Value
	if exact, ok := value.AsVector(coeffs); ok && s.at.Number == nil {
		series = expand.FromCoeffs(c.Alg, exact, symbol, s.at.Exact, s.ramification, first)
	} else {
		balls := seq.Map(coeffs, func(x value.Value) ball.Complex { return inBalls(c, x, ball.BitsFor(s.digits)) })
		series = approx.NewSeries(symbol, s.at, s.ramification, first, balls, first+len(balls), s.digits)
	}
	return c.Entry(series).(value.Series).Truncate()
}
