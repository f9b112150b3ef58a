package stokes

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func embedRational(x field.Elem) continuation.Number {
	return continuation.Gaussian(x.(number.Rat), number.Rat{})
}

// polynomial is the System of a Laurent polynomial.
type polynomial struct{ a *series.Matrix }

func (polynomial) Radius() float64 { return math.Inf(1) }

func (p polynomial) Model(c ball.Context, _ int) Model {
	m := Model{Val: p.a.Val, Den: []ball.Complex{ball.Int(1)}}
	for i := range p.a.Rows * p.a.Cols {
		coeffs := Embedding(embedRational).numbers(p.a.Entry(i/p.a.Cols, i%p.a.Cols), p.a.Val, p.a.End())
		m.Num = append(m.Num, seq.Map(coeffs, func(x continuation.Number) ball.Complex { return x.Ball(c) }))
	}
	return m
}

// randomPoint has two exponential parts at 0. They have lower terms, or else one has two solutions, mostly
// with a logarithm.
func randomPoint(rng *rand.Rand) *Point {
	k, level, n := field.NewRationals(work.NewMeter(work.DefaultLimits())), 1+rng.IntN(3), 2
	if level == 1 {
		n += rng.IntN(2)
	}
	a := series.NewMatrix(k, n, n, -level, seq.Map(matrix.Span(0, level+2), func(power int) *matrix.Matrix {
		return matrix.New(k, n, n, func(i, j int) field.Elem {
			switch {
			case power == 0 && i+j == 0:
				return field.Int(k, level)
			case power == 0, power == level && i == 2 && j == 1:
				return k.Zero()
			}
			return field.Int(k, rng.IntN(3)-1)
		})
	}), series.Exact)
	local := &ode.Problem{K: k, Size: n, M: a.Shift(-1).Source(), Ramification: 1}
	local.Fraction = func() (*series.Matrix, series.Series) { return a.Shift(-1), series.Monomial(k, k.One(), 0) }
	families := local.Families()
	solutions := func(prec int) []Solution {
		return seq.Map(ode.Solutions(families, prec), func(s *ode.Solution) Solution {
			return Solution{s, embedRational}
		})
	}
	c := ball.New(k.Meter(), 128)
	pattern := &Pattern{Ramification: 1, Level: level, Angles: []float64{0, math.Pi}, Context: c,
		Directions: make([][]Pair, 2)}
	for _, s := range solutions(1) {
		pattern.Q = append(pattern.Q, seq.Map(matrix.Span(1, level+1), func(l int) ball.Complex {
			return embedRational(s.Q.Coeff(-l)).Ball(c)
		}))
	}
	for i := range n {
		for j := range n {
			if sign := pattern.difference(Pair{i, j}, level).Re.Sign(); sign != 0 {
				pattern.Directions[(sign+1)/2] = append(pattern.Directions[(sign+1)/2], Pair{i, j})
			}
		}
	}
	return New(&Problem{Local: local, Embed: embedRational, Solutions: solutions, System: polynomial{a},
		Pattern: pattern})
}

// In use, the bound is as small as the rounding, and an error in it would seldom show. So here the series is cut far
// too early, and its remainder is measured against many more terms.
func TestRemainderBoundsWhatIsCutOff(t *testing.T) {
	givesUp := testseed.Tally(t, 10)
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		p, ray, bounded := randomPoint(rng), 7*(rng.Float64()-0.5), false
		c := p.context(96)
		site, direction := p.farOut(c, ray), p.aim(c, ray).direction
		sum, ok := p.summed(c, site, direction)
		for ; !ok; sum, ok = p.summed(c, site, direction) {
			site = p.vertex(p.size(site)+0.25, site.Angle)
		}
		log := p.logT(p.formal.c, site)
		plane, _ := p.halfPlane(log, direction)
		for count := plane.leastTerms(); count < plane.leastTerms()+12; count++ {
			value := p.formal.value(log, count)
			bound, ok := plane.remainder(count, value)
			if !ok || !below(c, bound, exact(1/float64(p.n))) {
				continue
			}
			bounded = true
			for _, e := range inverse(c, value).MulEntries(c, sum.Sub(p.formal.c, value)).Data {
				if below(c, bound, c.Abs(e)) {
					t.Fatalf("after %d terms the error is %v, but its bound is %v", count, e, bound)
				}
			}
		}
		givesUp(!bounded)
	})
}
