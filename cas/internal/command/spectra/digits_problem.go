package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
)

// poseInBalls returns the question, with the call's options, as a problem for the numerical solver.
func (q question) poseInBalls(c *command.Call, order number.Rat) *numeric.Problem {
	p := q.poseWithoutChoice(c, order)
	q.readChoices(c, p)
	return p
}

// poseWithoutChoice is poseInBalls for all the levels, with the states in one part.
func (q question) poseWithoutChoice(c *command.Call, order number.Rat) *numeric.Problem {
	q.requireNumbers(c)
	e := &exactSide{c: c, q: q, order: order}
	e.posed = field.Lazy(func() eigen.Problem {
		local, problem := q.pose(c)
		e.frame, e.ramification = local.Frame, local.Ramification
		return problem
	})
	p := &numeric.Problem{Meter: c.Meter(), Goal: numeric.Goal{Digits: c.Digits("digits")}}
	p.Exact, e.problem = e.on, p
	var terms *enclose.Matrix
	var given []*enclose.Matrix // the user's matrices, whose symmetry the eigenvalues inherit
	if q.pencil == nil {
		terms = enclose.New(c.Alg, q.a, q.symbol, q.at)
		p.A, given = termsOf(terms), []*enclose.Matrix{terms}
	} else {
		terms = e.posePencil()
		given = seq.Map(q.coeffs, func(m [][]scalar.Scalar) *enclose.Matrix { return enclose.New(c.Alg, m, q.symbol, q.at) })
	}
	// A term of an exact quotient may need later ones of the matrices, so only its own symmetry counts.
	if e.back != nil {
		given = []*enclose.Matrix{terms, e.back}
	}
	last, _ := order.Mul(number.Int(terms.Ramification)).Floor().Int()
	p.Size, p.Val, p.Ramification, p.Prec = terms.Cols, terms.Val, terms.Ramification, last+1
	p.Goal.Height = terms.Height(min(p.Prec-p.Val, termsForHeight))
	p.Symmetry = func(count int) numeric.Symmetry {
		both := numeric.Symmetry{Real: true, Hermitian: e.back == nil}
		for _, m := range given {
			isReal, isHermitian := m.Symmetry(count)
			both.Real, both.Hermitian = both.Real && isReal, both.Hermitian && isHermitian
		}
		return both
	}
	p.Unit, e.metric = readNormalize(c, q)
	if e.metric != nil {
		e.poseMetric()
	}
	p.Parts = [][]int{matrix.Span(0, p.Size)}
	return p
}

// termsForHeight is how many terms show the size of the numbers in a matrix. Later ones have long factorials.
const termsForHeight = 4

func (q question) requireNumbers(c *command.Call) {
	allowed := []string{q.symbol}
	if c.Has("var") {
		allowed = append(allowed, c.Symbol("var"))
	}
	adapt.RequireNumbers(c, "A", q.a, allowed...)
	adapt.RequireNumbers(c, "overlap", q.overlap, q.symbol)
	if q.symbol != adapt.OwnSymbol {
		adapt.RequireNumber(c, "at", q.at)
	}
}

// readChoices reads tolerance, levels and near, and divides the states into parts where they allow it.
func (q question) readChoices(c *command.Call, p *numeric.Problem) {
	if c.Has("tolerance") {
		p.Tolerance = c.Rat("tolerance")
		if p.Tolerance.Sign() < 0 {
			c.Blame("tolerance", "the tolerance is a distance between levels, so it must not be negative")
		}
	}
	if q.pencil == nil && p.Tolerance.IsZero() {
		p.Parts = enclose.Parts(q.a)
	}
	if c.Has("levels") {
		p.Places = adapt.Places(c, p.Size)
	}
	if c.Has("near") {
		target := c.Scalar("near")
		adapt.RequireNumber(c, "near", expand.Point{Value: target})
		p.Near = func(a *numeric.Attempt) ball.Complex { return c.Alg.Ball(target, a.Bits()) }
	}
}

func termsOf(m *enclose.Matrix) func(*numeric.Attempt) numeric.Terms {
	return func(a *numeric.Attempt) numeric.Terms { return m.Terms(a.Context) }
}

// posePencil sets the problem's A to S⁻¹A, and its Back. It returns a matrix with the columns, the
// valuation and the ramification of that quotient.
func (e *exactSide) posePencil() *enclose.Matrix {
	pencil, p, n := e.q.pencil, e.problem, len(e.q.pencil.A)
	stack := enclose.New(e.c.Alg, slices.Concat(pencil.A, pencil.S, pencil.Back), e.q.symbol, e.q.at)
	rows := func(c ball.Context, from, to int) numeric.Terms {
		return numeric.Terms(stack.Terms(c)).Select(matrix.Span(from, to), nil)
	}
	quotient := func(c ball.Context) (numeric.Terms, bool) { return rows(c, n, 2*n).Solve(c, rows(c, 0, n)) }
	const trialBits = 256
	if _, regular := quotient(ball.New(e.c.Meter(), trialBits)); regular && stack.Val == 0 {
		p.Back = func(a *numeric.Attempt) numeric.Terms { return rows(a.Context, 2*n, stack.Rows) }
		p.A = func(a *numeric.Attempt) numeric.Terms {
			terms, ok := quotient(a.Context)
			if !ok {
				a.GiveUp()
			}
			return terms
		}
		return stack
	}
	// Balls cannot tell the order of the pole of S⁻¹, so the quotient is taken exactly.
	exact := e.posed()
	terms := enclose.FromSource(e.frame, exact.A, e.ramification)
	e.back = enclose.FromSource(e.frame, exact.Back, e.ramification)
	p.A, p.Back = termsOf(terms), termsOf(e.back)
	return terms
}

// poseMetric expands the overlap in the problem's variable.
func (e *exactSide) poseMetric() {
	p, m := e.problem, enclose.New(e.c.Alg, e.metric, e.q.symbol, e.q.at)
	p.ExactVectors = e.back != nil || m.Val < 0
	p.Metric = func(a *numeric.Attempt) numeric.Terms {
		terms, step := m.Terms(a.Context), p.Ramification/m.Ramification
		return func(k int) *ball.Matrix {
			if k%step != 0 {
				return nil
			}
			return terms(k / step)
		}
	}
}
