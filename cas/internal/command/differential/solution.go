package differential

import (
	"maps"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/solution"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// SolutionCommands make true solutions.
var SolutionCommands = []command.Command{
	{
		Usage: "solution(eq: equation, conditions: initial, path=: list, derivative=: natural, component=: integer)",
		Help: "The solution with some values at one point, as a function `f`. `f(x)` is an exact scalar, " +
			"or a list for a system, whose conditions may also read `F(0) == [1, 0]`. " +
			"It is continued along a straight line, or first through the points of `path`, which `f(x, path=)` takes too. " +
			"At a singular point it is the limit. " +
			"`derivative` and `component` choose one entry of `[y, y', ...]` or of `F`.",
		Example: "f = solution(ode(y'' == x*y, y, x), [y(0) == 1, y'(0) == 0])\nfloat(f(2), 20)",
		Output:  "2.7308830178901459636",
		Run: func(c *command.Call) value.Value {
			p := solution.New(c.Alg, Argument(c, "eq"))
			at, state := initialState(c, p)
			d := solution.Definition{At: expand.Point{Value: at}, Coefficients: p.FromState(state)}
			return solutionFunction(c, p, d)
		},
	},
	{
		Usage: "solution(eq: equation, at=0: point, coefficients=: vector, direction=: scalar, path=: list, " +
			"derivative=: natural, component=: integer)",
		Help: "The solution that is this combination of `formal_solutions(eq, at=).solutions`. At an irregular point " +
			"they stand for their Borel sums towards the positive side, or at the angle `direction`.",
		Example: "f = solution(ode(x*y'' + y' + x*y, y, x), at=0, coefficients=[1, 0])\nseries(f(x), x, order=4)",
		Output:  "1 - x^2/4 + x^4/64 + O(x^5)",
		Run: func(c *command.Call) value.Value {
			p := solution.New(c.Alg, Argument(c, "eq"))
			if !c.Has("coefficients") {
				work.Fail("which solution? Give initial values, as in [y(0) == 1, y'(0) == 0], " +
					"or at= and coefficients=")
			}
			if n := len(p.Eq.Rows); len(c.Vector("coefficients")) != n {
				c.Blame("coefficients", "there must be one coefficient for each of the %d formal solutions, not %d", n,
					len(c.Vector("coefficients")))
			}
			return solutionFunction(c, p, solution.Definition{At: pointOf(c, "at", c.Value("at")),
				Coefficients: c.Vector("coefficients"), Direction: directionOf(c)})
		},
	},
	{
		Usage: "connection(f: function, at: point, side=1: integer, direction=: scalar)",
		Help: "For a function from `solution`, the function of `j` that gives its coefficient of " +
			"formal solution `j` " +
			"at a point, as an exact scalar. With `side=-1` the formal solutions are in powers of `at - x`. " +
			"`direction` is as in `transition`.",
		Example: "f = solution(ode((1 - x)*y'' == y', y, x), [y(0) == 0, y'(0) == 1])\n" +
			"float(connection(f, 1, side=-1)(2), 5)",
		Output: "-1.0000",
		Run:    connection,
	},
}

// initialState solves the conditions for the state at their point.
func initialState(c *command.Call, p *solution.Problem) (at scalar.Scalar, state []scalar.Scalar) {
	a, n := c.Alg, len(p.Eq.Rows)
	differences, unknowns := c.InitialConditions("conditions")
	if len(differences) != n {
		c.Blame("conditions", "there must be as many conditions as the order, which is %d, not %d",
			n, len(differences))
	}
	isUnknown := func(symbol string) bool { return unknowns[symbol].At != nil }
	rows, right, found := make([][]scalar.Scalar, n), make([][]scalar.Scalar, n), false
	for i, f := range differences {
		rows[i] = make([]scalar.Scalar, n)
		for _, name := range slices.Sorted(maps.Keys(unknowns)) {
			if !a.Depends(f, name) {
				continue
			}
			point := numberOf(c, "conditions", unknowns[name].At)
			if found && !a.Equal(point, at) {
				c.Blame("conditions", "the conditions are at both %s and %s, but must be at one point",
					c.Brief(at), c.Brief(point))
			}
			line, ok := a.Coeffs(f, name)
			if !ok || len(line) != 2 || slices.ContainsFunc(a.Symbols(line[1]), isUnknown) {
				c.Blame("conditions", "the conditions must be linear in %s", name)
			}
			j := placeInState(c, "conditions", p.Eq, unknowns[name])
			at, found, rows[i][j], f = point, true, a.Add(rows[i][j], line[1]), line[0]
		}
		right[i] = []scalar.Scalar{a.Neg(f)}
	}
	frame := c.Frame(rows, right)
	m := value.MatrixIn(frame, rows)
	if !field.Nonzero(frame.Field(), m.Det()) {
		c.Blame("conditions", "the conditions do not determine a solution. Give a value for each of %s",
			strings.Join(stateNames(p.Eq), ", "))
	}
	if !p.IsRegular(at) {
		c.Blame("conditions", "%s is a singular point, where values do not determine a solution. Write at=%[1]s, with "+
			"coefficients= for a combination of formal_solutions(eq, at=%[1]s)", c.Brief(at))
	}
	c.Nonzero(frame.Out(m.Det()))
	return at, slices.Concat(value.MatrixOut(frame, m.Inverse().Mul(value.MatrixIn(frame, right)))...)
}

// A combination is a solution whose coefficients may hold symbols. It is a sum of solutions whose coefficients are
// numbers.
type combination struct {
	*spelling
	factors []scalar.Scalar
	parts   []*solution.Solution
	// entries are those of the state that the function gives. It gives a list if it is a system's, and has them all.
	entries []int
	isList  bool
}

func newCombination(c *command.Call, p *solution.Problem, d solution.Definition) *combination {
	f, a := &combination{spelling: &spelling{c, p, d}}, c.Alg
	add := func(factor scalar.Scalar, coefficients []scalar.Scalar) {
		part := d
		part.Coefficients = coefficients
		f.factors, f.parts = append(f.factors, factor), append(f.parts, p.Solution(part, &spelling{c, p, part}))
	}
	numbers := slices.Clone(d.Coefficients)
	for j, x := range d.Coefficients {
		if a.Depends(x, p.Eq.Symbol) {
			work.Fail("%s depends on the variable %s, but the solution is fixed by constants", c.Brief(x), p.Eq.Symbol)
		}
		if !a.IsConstant(x) {
			unit := make([]scalar.Scalar, len(numbers))
			unit[j], numbers[j] = scalar.Int(1), scalar.Scalar{}
			add(x, unit)
		}
	}
	add(scalar.Int(1), numbers)
	return f
}

// pathOf reads the points through which a solution is continued. Its start may be among them.
func pathOf(c *command.Call, start expand.Point, before []scalar.Scalar, v value.Value) []scalar.Scalar {
	list, ok := value.AsList(v)
	if !ok {
		work.Fail("path must be a list of points, not %s", value.Describe(v))
	}
	path := slices.Clone(before)
	for _, item := range list {
		if at := pointOf(c, "path", item); path != nil || !at.Equal(c.Alg, start) {
			path = append(path, numberOf(c, "path", item))
		}
	}
	return path
}

func solutionFunction(c *command.Call, p *solution.Problem, d solution.Definition) value.Value {
	if c.Has("path") {
		d.Path = pathOf(c, d.At, nil, c.Value("path"))
	}
	f := newCombination(c, p, d)
	f.entries, f.isList = chosenEntries(c, p.Eq)
	chosen := -1
	if !f.isList {
		chosen = f.entries[0]
	}
	function := &value.Function{Params: []string{p.Eq.Symbol, "path"}, Optional: 1, Data: f, Uses: usesNothing}
	function.Show = func() render.Node { return render.Alternative(render.Text(f.code(chosen)), f.typeset()) }
	function.Apply = func(args []value.Variable) value.Value {
		x, path := args[0], args[1]
		clear(args)
		if x.Value == nil {
			work.Fail("the solution needs a point, as in f(1, path=[I])")
		}
		c.Assume(append(x.Provisos, path.Provisos...)...)
		if path.Value == nil {
			return f.apply(x.Value)
		}
		further := d
		further.Path = pathOf(c, d.At, d.Path, path.Value)
		if last := len(further.Path) - 1; last >= 0 && c.Equal(further.Path[last], x.Value) {
			further.Path = append([]scalar.Scalar(nil), further.Path[:last]...)
		}
		g := newCombination(c, p, further)
		g.entries, g.isList = f.entries, f.isList
		return g.apply(x.Value)
	}
	return claim.Function(c, function, func(v claim.Part) {
		for _, s := range f.parts {
			checkSolution(c, v, s)
		}
		x, _ := f.parts[0].Probe()
		v.With(claim.As[*value.Function](v).Call(x)).Is(f.apply(x))
	})
}

func usesNothing() (captured, global []value.Variable) { return nil, nil }

// chosenEntries reads the arguments derivative and component.
func chosenEntries(c *command.Call, eq *equation.Equation) (entries []int, isList bool) {
	n := len(eq.Rows)
	switch {
	case c.Has("component") && (eq.IsScalar() || c.Int("component") < 1 || c.Int("component") > n):
		c.Blame("component", "component is for a system, and counts its unknowns from 1")
	case c.Has("derivative") && (!eq.IsScalar() || c.Int("derivative") >= n):
		c.Blame("derivative", "derivative is for a scalar equation, and must be below its order. Use diff(f(x), x, n)")
	case c.Has("component"):
		return []int{c.Int("component") - 1}, false
	case c.Has("derivative"):
		return []int{c.Int("derivative")}, false
	case eq.IsScalar():
		return []int{0}, false
	}
	return matrix.Span(0, n), true
}

// apply returns the value at a scalar, a series or infinity, or at each of a list.
func (f *combination) apply(x value.Value) value.Value {
	return f.c.Derive(func(e *value.Env, x value.Value) value.Value {
		return value.Map(x, func(x value.Value) value.Value {
			values := value.ListOf(f.entries, func(i int) value.Value { return f.entry(e, i, x) })
			if f.isList {
				return values
			}
			return values[0]
		})
	}, x)
}

// entry returns one entry of the state at x.
func (f *combination) entry(e *value.Env, i int, x value.Value) value.Value {
	isInfinite := command.Is[value.Inf](x)
	if !isInfinite && (!value.IsEntry(x) || value.HasOperator(x)) {
		work.Fail("a solution takes a scalar, a series or inf, not %s", value.Describe(x))
	}
	sum := value.Int(0)
	for k, s := range f.parts {
		var term value.Value
		switch {
		case s.IsZero():
			continue
		case isInfinite:
			term = s.Limit(i, pointOf(f.c, "", x))
		default:
			term = e.Entry(x).Apply(s.Component(i))
		}
		sum = e.Operate(syntax.Add, sum, e.Operate(syntax.Mul, f.factors[k], term))
	}
	return sum
}

func connection(c *command.Call) value.Value {
	var f *combination
	if function, ok := command.As[*value.Function](c.Value("f")); ok {
		f, _ = function.Data.(*combination)
	}
	if f == nil {
		c.Blame("f", "f must be a function from solution(...)")
	}
	at, side, direction := pointOf(c, "at", c.Value("at")), c.Int("side"), directionOf(c)
	if side != 1 && (side != -1 || at.Infinite || f.p.IsOrdinary(at)) {
		c.Blame("side", "side must be 1, or -1 at a finite singular point")
	}
	if side < 0 {
		at = at.From(expand.Below)
	}
	coefficients := make([]scalar.Scalar, len(f.p.Eq.Rows))
	for k, s := range f.parts {
		for j, x := range s.Connection(at, direction) {
			coefficients[j] = c.Alg.Add(coefficients[j], c.Alg.Mul(f.factors[k], x))
		}
	}
	return &value.Function{Params: []string{"j"}, Uses: usesNothing,
		Show: func() render.Node { return render.Text(f.connectionCode(at, direction)) },
		Apply: func(args []value.Variable) value.Value {
			given := args[0].Value
			clear(args)
			return value.Map(given, func(v value.Value) value.Value {
				j, _ := value.AsInt(v)
				if j < 1 || j > len(coefficients) {
					work.Fail("the formal solutions are numbered from 1 to %d, so %s is none of them",
						len(coefficients), c.Brief(v))
				}
				return coefficients[j-1]
			})
		}}
}

// checkSolution takes the solution to a point near its start. Its values there, both as float and as plot finds them,
// must be those that a checked transition matrix gives.
func checkSolution(c *command.Call, v claim.Part, s *solution.Solution) {
	const digits = 20
	x, path := s.Probe()
	m := solution.Narrow(c.Meter(), digits, s.Transition(path, s.Aim))
	checkTransition(c, s.Problem, path, s.Aim, m, digits)
	ctx := ball.New(c.Meter(), ball.BitsFor(digits))
	column := ball.NewMatrix(m.Rows, 1, func(j, _ int) ball.Complex {
		return c.Alg.Ball(s.Coefficients[j], ctx.Bits())
	})
	for i, want := range s.End(expand.Point{Value: x}, x, nil).Values(ctx).Mul(ctx, m.Mul(ctx, column)).Data {
		f := s.Component(i)
		for _, z := range []ball.Complex{f.Continued.At(ctx, x), f.Enclose(ctx, c.Alg.Ball(x, ctx.Bits()))} {
			if !z.Overlaps(want) {
				v.Fail("has the value %s at %s, but another path gives %s",
					c.Brief(approx.Number(z, digits)), c.Brief(x),
					c.Brief(approx.Number(want, digits)))
			}
		}
	}
}
