package inverses

import (
	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/zeros"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

func inverseNear(c *command.Call) value.Value {
	rows, symbol, guess := c.Matrix("F"), c.Symbol("z"), c.Scalar("near")
	if !command.IsSquare(c.Value("F")) {
		c.Blame("near", "a matrix that is not square has no determinant, so near= has no zero to find. Give the point with at=")
	}
	if at := c.Point("at"); at.Infinite || !at.Value.IsPlainZero() {
		c.Blame("near", "near= finds the point, and at= gives it. Leave one of them out")
	}
	requireNumbers(c, "F", rows, symbol)
	requireNumbers(c, "near", [][]scalar.Scalar{{guess}})
	problem := zeros.New(c.Alg, rows, symbol, guess)
	if !c.Has("digits") {
		return exactNear(c, problem)
	}
	digits := c.Digits("digits")
	zero := problem.Nearest(false)
	var s *approximation
	if zero.Point != nil {
		s = atExactPoint(c, expand.Point{Value: *zero.Point})
	} else {
		s = atLocatedPoint(c, problem, zero)
	}
	at := numeric.Prove(c.Meter(), s.goal, 0, "the zero is not located", func(a *numeric.Attempt) ball.Complex {
		z := zero.Ball(a.Bits())
		a.Require(0, z)
		return z
	})
	adapt.CheckFound(c, symbol, approx.Number(at, digits))
	s.point = c.Approximate(digits).PointAt(approx.Number(at, digits))
	return s.result()
}

func requireNumbers(c *command.Call, param string, rows [][]scalar.Scalar, allowed ...string) {
	if name, found := enclose.OtherSymbol(c.Alg, rows, allowed...); found {
		c.Blame(param, "%s has no value, but near= compares distances, and needs numbers for that. "+
			"Give it one, as in subs(..., %[1]s=1), or give the point with at=", scalar.UsersName(name))
	}
}

func exactNear(c *command.Call, problem *zeros.Problem) value.Value {
	c.Meter().Advise("an exact zero of high degree is slow; digits= is quick")
	defer c.Meter().Advise("")
	x, ok := problem.Nearest(true).Exact()
	if !ok {
		c.Blame("near", "no exact form is known for the nearest zero of the determinant. Add digits=, as in digits=15")
	}
	adapt.CheckFound(c, c.Symbol("z"), x)
	return exactInverse(c, expand.Point{Value: x})
}

func atLocatedPoint(c *command.Call, problem *zeros.Problem, zero *zeros.Zero) *approximation {
	rows := c.Matrix("F")
	isReal := zero.Ball(64).IsReal() && enclose.IsReal(c.Alg, rows)
	exponents := field.Lazy(func() []int { return problem.Exponents(zero) })
	return &approximation{
		c: c, rows: rows, goal: numeric.Goal{Digits: c.Digits("digits"), Height: problem.Height()}, ramification: 1,
		terms: func(a *numeric.Attempt) numeric.Terms {
			return problem.Terms(a.Context, zero.Ball(a.Bits()), isReal)
		},
		exponents: func(*numeric.Attempt) []int { return exponents() },
		place:     verify.Place{Alg: c.Alg, Symbol: c.Symbol("z")},
	}
}
