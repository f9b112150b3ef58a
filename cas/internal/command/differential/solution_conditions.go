package differential

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/solution"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A conditioned solution is the one that some conditions fix. It has a formula, or can be continued, or both.
type conditioned struct {
	c          *command.Call
	eq         *equation.Equation
	conditions []equation.Condition
	isInitial  bool              // the conditions give the state at an ordinary point
	formula    *solution.Formula // nil if none is known
	// continued fails if the equation has parameters.
	continued func() *combination
}

// TrueSolution returns the entries of the state of the solution with some conditions, as scalars in the variable.
func TrueSolution(c *command.Call, eq *equation.Equation, conditions []equation.Condition) []scalar.Scalar {
	s := newConditioned(c, eq, conditions)
	if s.formula != nil {
		return s.formula.State
	}
	return seq.Map(matrix.Span(0, len(eq.Rows)), func(i int) scalar.Scalar {
		y, _ := value.AsScalar(s.continued().entry(c.Env, i, c.Alg.Symbol(eq.Symbol)))
		return y
	})
}

func newConditioned(c *command.Call, eq *equation.Equation, conditions []equation.Condition) *conditioned {
	a, s := c.Alg, &conditioned{c: c, eq: eq, conditions: conditions}
	solution.RequireExact(a, eq)
	points := equation.Points(a, conditions)
	isEnd := func(at expand.Point) bool { return solution.IsEnd(a, eq, at) }
	// A condition on a limit may rule out several solutions, or none, so their number says nothing.
	if !slices.ContainsFunc(points, isEnd) {
		requireCount(c, "conditions", eq, conditions)
	}
	s.continued = field.Lazy(s.superposed)
	err := work.Catch(func() {
		if len(points) == 1 && !isEnd(points[0]) {
			state, det := solution.Initial(a, len(eq.Rows), conditions)
			c.Nonzero(det)
			s.conditions = initialValues(points[0].Value, state)
			s.isInitial = true
		}
		s.solve()
	})
	switch {
	case errors.Is(err, solution.ErrConditions) && len(points) == 1 && !points[0].Infinite && isEnd(points[0]):
		c.Blame("conditions", "%s is a singular point, and %v. Write at=%[1]s, with coefficients= for a "+
			"combination of formal_solutions(eq, at=%[1]s)", c.Brief(points[0].Value), err)
	case errors.Is(err, solution.ErrConditions):
		c.Blame("conditions", "%v", err)
	case err != nil:
		work.Throw(err)
	}
	return s
}

// solve prefers a formula to continuation, and that to a formula with integrals.
func (s *conditioned) solve() {
	if s.formula = solution.Closed(s.c.Alg, s.eq, s.conditions, false); s.formula == nil {
		err := work.Catch(func() { s.continued() })
		if errors.Is(err, errNotContinued) {
			s.formula = solution.Closed(s.c.Alg, s.eq, s.conditions, true)
		}
		if s.formula == nil && err != nil {
			work.Throw(err)
		}
	}
	if s.formula != nil {
		s.c.Nonzero(s.formula.Nonzero...)
	}
}

func initialValues(at scalar.Scalar, state []scalar.Scalar) []equation.Condition {
	return seq.Map(matrix.Span(0, len(state)), func(i int) equation.Condition {
		return equation.Condition{Value: state[i],
			Terms: []equation.Term{{At: expand.Point{Value: at}, Entry: i, Coeff: scalar.Int(1)}}}
	})
}

// errNotContinued is the failure of an equation, or of points, that only a formula could serve.
var errNotContinued = errors.New("not to be continued")

// problems returns the equation, ready to be continued from some points, and its homogeneous part.
func (s *conditioned) problems(points ...expand.Point) (p, plain *solution.Problem) {
	err := work.Catch(func() {
		p = solution.New(s.c.Alg, s.eq)
		for _, at := range points {
			if !s.c.Alg.IsConstant(at.Value) {
				work.Fail("%s has no value, but the points of the conditions must be numbers. Give it one",
					s.c.Alg.Symbols(at.Value)[0])
			}
		}
	})
	switch {
	case work.IsRefusal(err) && s.formula == nil:
		work.FailAs(errNotContinued, "no closed form was found, and %v", err)
	case work.IsRefusal(err):
		work.FailAs(errNotContinued, "the formula of the solution is not known to hold there, and %v", err)
	case err != nil:
		work.Throw(err)
	case s.eq.IsForced():
		return p, solution.New(s.c.Alg, s.eq.Homogeneous())
	}
	return p, p
}

// spelling names a solution by its initial values, or by its coefficients at a singular point.
func (s *conditioned) spelling(p *solution.Problem, d solution.Definition) *spelling {
	if d.Driven {
		return newSpelling(s.c, s.eq, p, d)
	}
	return newSpelling(s.c, p.Eq, p, d)
}

// superposed returns the continued solution. Each parameter in the right-hand side is the factor of a solution of its
// own, for which the conditions have the value 0.
func (s *conditioned) superposed() *combination {
	factors, parts := s.eq.Superposition(s.c.Alg)
	if len(parts) < 2 {
		return s.single()
	}
	sum := &combination{spelling: s.written()}
	for k, eq := range parts {
		part := *s
		part.eq, part.conditions = eq, slices.Clone(s.conditions)
		for i := range part.conditions {
			if k > 0 {
				part.conditions[i].Value = scalar.Scalar{}
			}
		}
		f := part.single()
		for j, spelling := range f.spellings {
			sum.add(s.c.Alg.Mul(factors[k], f.factors[j]), spelling)
		}
		sum.d = f.d
	}
	return sum
}

func (s *conditioned) single() *combination {
	if s.isInitial {
		return s.start()
	}
	return s.shoot()
}

// start returns the solution with initial values.
func (s *conditioned) start() *combination {
	at, state := s.conditions[0].Terms[0].At, seq.Map(s.conditions, func(c equation.Condition) scalar.Scalar {
		return c.Value
	})
	p, plain := s.problems(at)
	f := &combination{spelling: s.spelling(p, p.Starting(at.Value, state))}
	numbers := slices.Clone(state)
	for j, x := range state {
		if !s.c.Alg.IsConstant(x) {
			numbers[j] = scalar.Scalar{}
			f.add(x, s.spelling(plain, plain.Starting(at.Value, linear.Identity(len(state))[j])))
		}
	}
	f.add(scalar.Int(1), s.spelling(p, p.Starting(at.Value, numbers)))
	return f
}

// shoot returns the solution with conditions at several points, or at a singular one.
func (s *conditioned) shoot() *combination {
	c, points := s.c, equation.Points(s.c.Alg, s.conditions)
	p, plain := s.problems(points...)
	shot := p.Shoot(plain, s.conditions, func(q *solution.Problem, d solution.Definition) solution.Names {
		return s.spelling(q, d)
	})
	c.Nonzero(shot.Det)
	f := &combination{spelling: &spelling{c: c, eq: s.eq, p: p, d: shot.Whole, conditions: s.conditions}}
	if !slices.ContainsFunc(shot.Weights, func(x scalar.Scalar) bool { return !c.Alg.IsConstant(x) }) {
		f.add(scalar.Int(1), f.spelling)
		return f
	}
	for k, member := range shot.Members {
		f.add(shot.Weights[k], s.spelling(member.Problem, member.Definition))
	}
	return f
}

// entry returns one entry of the state at x. The formula serves wherever it is known to be the continued solution.
func (s *conditioned) entry(e *value.Env, i int, x value.Value) value.Value {
	f := s.formula
	point, isScalar := value.AsScalar(x)
	at := expand.Point{Value: point}
	switch {
	case f == nil:
	case command.Is[value.Inf](x):
		at = pointOf(s.c, "", x)
		fallthrough
	case isScalar && e.Alg.IsConstant(point):
		if !f.Reaches(e.Alg, at) || f.IsCostlyAt(e.Alg, point) && work.Succeeds(func() { s.continued() }) {
			break
		}
		if y, found := f.Value(e.Alg, i, at); found {
			if !e.Alg.IsConstant(y) { // the denominator as it is written may cost a long gcd
				e.Nonzero(e.Alg.Denom(y))
			}
			return y
		}
	case value.Digits(x) > 0 && !value.IsSeries(x) && !f.IsEntire() && work.Succeeds(func() { s.continued() }):
	default:
		requireArgument(x)
		return e.Subs(f.State[i], map[string]value.Value{s.eq.Symbol: x})
	}
	return s.continued().entry(e, i, x)
}

// through returns the solution as it is continued through further points.
func (s *conditioned) through(points value.Value, last value.Value) source {
	if s.formula == nil || !s.formula.IsEntire() {
		return s.continued().through(points, last)
	}
	pathOf(s.c, expand.Point{Infinite: true}, nil, points)
	return s
}

func (s *conditioned) combination() *combination { return s.continued() }

func (s *conditioned) written() *spelling {
	return &spelling{c: s.c, eq: s.eq, conditions: s.conditions}
}

// check substitutes a formula in the equation and in the conditions.
func (s *conditioned) check(v claim.Part, apply func(value.Value) value.Value) {
	if s.formula == nil {
		s.continued().check(v, apply)
		return
	}
	a := s.c.Alg.Aside()
	for _, f := range s.eq.Residual(a, s.formula.State) {
		if !a.IsZero(f) {
			v.Fail("leaves the residual %s in the equation", s.c.Brief(f))
		}
	}
	for k, condition := range s.conditions {
		if !s.formula.Meets(a, condition) {
			v.Fail("does not meet condition %d", k+1)
		}
	}
	x := a.Symbol(s.eq.Symbol)
	v.With(claim.As[*value.Function](v).Call(x)).Is(apply(x))
	v.Require("the solution", s.formula.Nonzero...)
}
