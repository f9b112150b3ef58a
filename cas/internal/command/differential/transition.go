package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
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
		Help: "The matrix whose column `j` is formal solution `j` at the first point of a broken line, continued along it " +
			"and written in the formal solutions at its last. Every digit is proved. Either end may be singular, or " +
			"`inf` or `-inf`, which is reached parallel to the real axis. Logarithms and powers are principal. " +
			"At an irregular end the basis is of Borel sums along the path, or at the angle `direction`.",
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
		Help: "`transition` once around a point, anticlockwise; around `inf` that is anticlockwise in `1/x`. It is in the " +
			"formal solutions at the point, or else in those at `base`, from where the loop goes straight to the point.",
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

// ProblemOf returns an argument that is an equation without parameters.
func ProblemOf(c *command.Call, param string) *solution.Problem {
	return solution.New(c.Alg, Argument(c, param))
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

func pointValue(at expand.Point) value.Value {
	if at.Infinite {
		return value.Inf(at.Sign())
	}
	return at.Value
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
		checkTransition(c, v, p, path, direction, BallMatrix(v, m.Rows), digits)
	})
}

// checkTransition holds a matrix against the same by another path, and that against Liouville's formula.
func checkTransition(c *command.Call, v claim.Part, p *solution.Problem, path []expand.Point, direction *scalar.Scalar,
	m *ball.Matrix, digits int) {
	enclose := p.ByAnotherPath(path, direction)
	var other *ball.Matrix
	det := solution.Narrow(c.Meter(), digits+3, func(ctx ball.Context) *ball.Matrix {
		other = enclose(ctx)
		return &ball.Matrix{Rows: 1, Cols: len(other.Data) + 1, Data: append([]ball.Complex{other.Det(ctx)}, other.Data...)}
	}).Data[0]
	for k, z := range m.Data {
		if !z.Overlaps(other.Data[k]) {
			v.Fail("has the entry [%d, %d] = %s, but another path gives %s", k/m.Cols+1, k%m.Cols+1,
				c.Brief(approx.Number(z, digits)), c.Brief(approx.Number(other.Data[k], digits)))
		}
	}
	if want := solution.Narrow(c.Meter(), digits, p.Liouville(path)).Data[0]; !det.Overlaps(want) {
		v.Fail("has the determinant %s, but Liouville's formula gives %s", c.Brief(approx.Number(det, digits)),
			c.Brief(approx.Number(want, digits)))
	}
}

func singularPoints(c *command.Call) value.Value {
	eq, a := Argument(c, "eq"), c.Alg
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
			points = append(points, pointValue(at))
		}
	}
	return claim.Value(c, append(value.List{}, points...), func(v claim.Part) { checkSingularPoints(c, v, eq) })
}

// checkSingularPoints tells whether the equation is singular from the series of its entries, at each point that is
// listed and at every root of a denominator or a radicand.
func checkSingularPoints(c *command.Call, v claim.Part, eq *equation.Equation) {
	a := c.Alg.Aside()
	var listed []expand.Point
	for _, item := range v.Items() {
		at := expand.Point{Infinite: true}
		if item.Value() != value.Inf(1) {
			at = expand.Point{Value: item.Scalar()}
		}
		if slices.ContainsFunc(listed, func(q expand.Point) bool {
			return q.Infinite || !at.Infinite && a.Order(q.Value, at.Value) >= 0
		}) {
			item.Fail("is repeated, or out of order")
		}
		if singular, _ := solution.IsSingular(a, eq, at); a.Depends(at.Value, eq.Symbol) || !singular {
			item.Fail("is an ordinary point")
		}
		listed = append(listed, at)
	}
	others := []expand.Point{{Infinite: true}}
	for _, f := range slices.Concat(eq.Rows...) {
		for _, g := range a.Critical(f, eq.Symbol) {
			for _, factor := range a.Provisos(g) {
				if a.Depends(factor, eq.Symbol) {
					others = append(others, seq.Map(a.Roots(factor, eq.Symbol), func(x scalar.Scalar) expand.Point {
						return expand.Point{Value: x}
					})...)
				}
			}
		}
	}
	for _, at := range others {
		if slices.ContainsFunc(listed, func(q expand.Point) bool { return q.Equal(a, at) }) {
			continue
		}
		if singular, _ := solution.IsSingular(a, eq, at); singular {
			v.Fail("lacks the singular point %s", c.Brief(pointValue(at)))
		}
	}
}
