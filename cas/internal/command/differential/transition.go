package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/solution"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// TransitionCommands connect the solutions at different points.
var TransitionCommands = []command.Command{
	{
		Usage: "singular_points(eq: equation)",
		Help: "The points at which the matrix of the equation has a pole or a branch point, in the order of `roots`. " +
			"`inf` comes last, if the equation in `1/x` is singular at 0.",
		Example: "singular_points(ode((1 + x^2)*y'' + y, y, x))",
		Output:  "[-I, I, inf]",
		Run:     singularPoints,
	},
	{
		Usage: "transition(eq: equation, path: list, digits?=15: integer, direction=: scalar)",
		Help: "The matrix whose column `j` is formal solution `j` at the first point of a broken line, continued " +
			"along it and written in the formal solutions at its last. Every digit is proved. Either end may be " +
			"singular, or `inf` or `-inf`, which is reached parallel to the real axis. Logarithms and powers are " +
			"principal. At an irregular end the basis is of Borel sums along the path, or at the angle `direction`.",
		Example: "transition(ode(y'' + y, y, x), [0, 1], digits=6)[1]",
		Output:  "[0.540302, 0.841471]",
		Run: func(c *command.Call) value.Value {
			p := ProblemOf(c, "eq")
			if len(c.List("path")) < 2 {
				c.Blame("path", "a path needs at least two points, as in [0, 1]")
			}
			return transitionMatrix(c, p, seq.Map(c.List("path"), func(v value.Value) expand.Point {
				return pointOf(c, "path", v)
			}))
		},
	},
	{
		Usage: "monodromy(eq: equation, at?=0: point, base=: point, digits=15: integer, direction=: scalar)",
		Help: "`transition` once around a point, anticlockwise; around `inf` that is anticlockwise in `1/x`. It is " +
			"in the formal solutions at the point, or else in those at `base`, from where the loop goes straight to " +
			"the point.",
		Example: "monodromy(ode(3*x*y' == y, y, x), at=0, digits=6)",
		Output:  "[[-0.500000 + 0.866025*I]]",
		Run: func(c *command.Call) value.Value {
			p, at := ProblemOf(c, "eq"), pointOf(c, "at", c.Value("at"))
			base := at
			if c.Has("base") {
				base = pointOf(c, "base", c.Value("base"))
			}
			return transitionMatrix(c, p, p.Loop(at, base))
		},
	},
}

// ProblemOf returns the homogeneous part of an argument that is an equation without parameters.
func ProblemOf(c *command.Call, param string) *solution.Problem {
	NoteHomogeneous(c, param)
	return solution.New(c.Alg, Classified(c, param))
}

// numberOf reads an exact number in an argument.
func numberOf(c *command.Call, param string, v value.Value) scalar.Scalar {
	x, ok := value.AsScalar(v)
	switch {
	case !ok && value.IsScalar(v):
		c.Blame(param, "%s needs exact numbers, but %s is approximate. Round it with float(...)", param, c.Brief(v))
	case !ok:
		c.Blame(param, "%s needs finite numbers, not %s", param, c.Brief(v))
	case !c.Alg.IsConstant(x):
		c.Blame(param, "%s has no value, but the points in %s must be numbers. Give it one", c.Alg.Symbols(x)[0], param)
	}
	return x
}

// pointOf is numberOf that also takes inf and -inf.
func pointOf(c *command.Call, param string, v value.Value) expand.Point {
	if sign, infinite := command.As[value.Inf](v); infinite {
		return expand.Point{Infinite: true, Side: min(expand.Both, expand.Side(sign))}
	}
	return expand.Point{Value: numberOf(c, param, v)}
}

// directionOf returns the argument direction, or nil.
func directionOf(c *command.Call) *scalar.Scalar {
	if !c.Has("direction") {
		return nil
	}
	direction := numberOf(c, "direction", c.Value("direction"))
	if !c.Alg.IsReal(direction) {
		c.Blame("direction", "direction is an angle, so it must be real. For the ray through %s, give arg(%[1]s)",
			c.Brief(direction))
	}
	return &direction
}

// ApproximateMatrix returns a matrix of balls as the user's.
func ApproximateMatrix(m *ball.Matrix, digits int) value.List {
	rows := make(value.List, m.Rows)
	for i := range rows {
		rows[i] = value.ListOf(m.Row(i), func(z ball.Complex) value.Value { return approx.Number(z, digits) })
	}
	return rows
}

// BallMatrix reads a square matrix of approximate numbers in a result.
func BallMatrix(v claim.Part, n int) *ball.Matrix {
	rows := claim.Table(v, n, n, func(entry claim.Part) ball.Complex {
		z, isNumber := claim.As[*approx.Scalar](entry).Ball()
		if !isNumber {
			entry.Fail("should be a number")
		}
		return z
	})
	return &ball.Matrix{Rows: n, Cols: n, Data: slices.Concat(rows...)}
}

func transitionMatrix(c *command.Call, p *solution.Problem, path []expand.Point) value.Value {
	digits, direction := c.Digits("digits"), directionOf(c)
	for _, at := range path {
		if !at.Infinite {
			adapt.CheckFound(c, p.Eq.Symbol, at.Value)
		}
	}
	m := solution.Narrow(c.Meter(), digits, p.Transition(path, direction))
	return claim.Value(c, ApproximateMatrix(m, digits), func(v claim.Part) {
		checkTransition(c, p, path, direction, BallMatrix(v, m.Rows), digits)
	})
}

// checkTransition finds the witnesses for a matrix: the same by another path, and its determinant.
func checkTransition(c *command.Call, p *solution.Problem, path []expand.Point, direction *scalar.Scalar,
	m *ball.Matrix, digits int) {
	enclose := p.ByAnotherPath(path, direction)
	var other *ball.Matrix
	var precise ball.Context
	// The determinant may cancel, so it must have the digits too.
	solution.Narrow(c.Meter(), digits+3, func(ctx ball.Context) *ball.Matrix {
		other, precise = enclose(ctx), ctx
		all := append([]ball.Complex{other.Det(ctx)}, other.Data...)
		return &ball.Matrix{Rows: 1, Cols: len(all), Data: all}
	})
	verify.Transition(precise, m, other, solution.Narrow(c.Meter(), digits, p.Liouville(path)).Data[0])
}

func singularPoints(c *command.Call) value.Value {
	eq, a := Classified(c, "eq"), c.Alg
	candidates, polynomials := solution.Candidates(a, eq)
	// With parameters, the list is another where a root goes to infinity, or two roots meet.
	for i, f := range polynomials {
		if len(a.Symbols(f)) > 1 {
			coeffs := a.NeedCoeffs(f, eq.Symbol)
			c.Nonzero(coeffs[len(coeffs)-1], a.Discriminant(f, eq.Symbol))
		}
		for _, g := range polynomials[:i] {
			if len(a.Symbols(f)) > 1 || len(a.Symbols(g)) > 1 {
				c.Nonzero(a.Resultant(f, g, eq.Symbol))
			}
		}
	}
	var points value.List
	for _, at := range append(seq.Map(candidates, func(x scalar.Scalar) expand.Point { return expand.Point{Value: x} }),
		expand.Point{Infinite: true}) {
		singular, nonzero := solution.IsSingular(a, eq, at)
		if c.Nonzero(nonzero...); singular {
			points = append(points, value.OfPoint(at))
		}
	}
	return claim.Value(c, append(value.List{}, points...), func(v claim.Part) {
		listed := claim.List(v, func(item claim.Part) expand.Point {
			if command.Is[value.Inf](item.Value()) {
				return pointOf(c, "eq", item.Value())
			}
			return expand.Point{Value: item.Scalar()}
		})
		verify.SingularPoints(a.Aside(), v, eq.Rows, eq.Inverted(a).Rows, eq.Symbol, listed)
		v.Invariants()
	})
}
