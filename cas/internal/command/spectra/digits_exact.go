package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
)

// The exactSide of a numerical problem answers what balls cannot. Nothing in it is computed until it is asked.
type exactSide struct {
	c       *command.Call
	q       question
	order   number.Rat
	metric  [][]scalar.Scalar
	problem *numeric.Problem
	// back maps the vectors, if the matrix of the problem is an exact quotient by the overlap. Otherwise it is nil.
	back *enclose.Matrix

	// posed is the exact problem. It sets the frame and the ramification.
	posed        func() eigen.Problem
	frame        *scalar.Frame
	ramification int
}

// An exactPart is the exact side of some states that are coupled to no others.
type exactPart struct {
	*exactSide
	states    []int
	own       question
	whole     func() *matrix.Matrix
	solutions map[bool]*exactSolution
}

func (e *exactSide) on(states []int) numeric.Exact {
	p := &exactPart{exactSide: e, states: states, own: e.q, solutions: map[bool]*exactSolution{}}
	if len(states) < e.problem.Size {
		p.own.a = seq.Map(states, func(i int) []scalar.Scalar {
			return seq.Map(states, func(j int) scalar.Scalar { return e.q.a[i][j] })
		})
	}
	p.whole = field.Lazy(func() *matrix.Matrix {
		if e.q.pencil != nil {
			return e.posed().Exact()
		}
		return e.c.Frame(p.own.a).InRows(p.own.a)
	})
	return p
}

func (p *exactPart) Whole() *matrix.Matrix { return p.whole() }

func (p *exactPart) Terms(count int) []*matrix.Matrix {
	val := p.problem.Val
	terms := p.posed().A.Below(val + count)
	return seq.Map(matrix.Span(val, val+count), func(n int) *matrix.Matrix { return terms.Coeff(n).Select(p.states, p.states) })
}

func (p *exactPart) Solve(all bool) numeric.Solution {
	if p.solutions[all] == nil {
		s := &exactSolution{
			spectrum: poseSpectrum(p.c, p.own, p.order, p.problem.Unit, p.metric),
			leading:  number.Frac(p.problem.Val, p.problem.Ramification),
		}
		if all {
			s.takeAll(s.problem.Values(s.Power(p.order)))
		} else {
			s.simple = s.selectMultiple(s.Power(s.leading))
		}
		p.solutions[all] = s
	}
	return p.solutions[all]
}

// An exactSolution has exact levels, and the first terms of the simple ones that it leaves to the balls.
type exactSolution struct {
	*spectrum
	simple []*level
	// leading is the power of the first term of the matrix.
	leading number.Rat
}

func (s *exactSolution) Others(a *numeric.Attempt) []ball.Complex {
	return seq.Map(s.simple, func(lv *level) ball.Complex {
		terms := lv.value.Terms(s.Alg)
		if len(terms) == 0 || !terms[0].Power.Equal(s.leading) {
			return ball.Complex{}
		}
		return s.Alg.Ball(terms[0].Coeff, a.Bits())
	})
}

func (s *exactSolution) Levels(a *numeric.Attempt, vectors bool) []*numeric.Level {
	inBalls := func(x *expand.Series) numeric.Series { return seriesInBalls(s.Alg, x, a.Bits()) }
	levels := seq.Map(repeated(s.levels), func(x *expand.Series) *numeric.Level { return &numeric.Level{Value: inBalls(x)} })
	for i := 0; vectors && i < len(levels); i++ {
		if vector := s.allStates()[i].vector; vector != nil {
			levels[i].Vector = seq.Map(vector, inBalls)
		}
	}
	return levels
}

// seriesInBalls encloses the coefficients of a series that has an order term.
func seriesInBalls(a *scalar.Algebra, x *expand.Series, bits int) numeric.Series {
	prec, _ := x.Precision()
	terms := x.Terms(a)
	powers := append(seq.Map(terms, func(t expand.Term) number.Rat { return t.Power }), prec)
	steps, e := number.CommonDenominator(powers)
	s := numeric.Series{Ramification: int(e.Int64()), Val: int(steps[0].Int64()), Prec: int(steps[len(terms)].Int64())}
	s.Coeffs = slices.Repeat([]ball.Complex{{}}, s.Prec-s.Val)
	for i, t := range terms {
		s.Coeffs[int(steps[i].Int64())-s.Val] = a.Ball(t.Coeff, bits)
	}
	return s
}
