package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/solution"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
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
		Help: "The solution with conditions at one point or two, as a function `f`. " +
			"They are linear in values and derivatives, and at `inf` or a singular point they are limits. " +
			"`f(x)` is in closed form if one is found. Otherwise it is an exact scalar of its own, " +
			"and the parameters need values. For a system it is a list, " +
			"and the conditions may read `F(0) == [1, 0]`. " +
			"It is continued along a straight line, or first through the points of `path`, " +
			"which `f(x, path=)` takes too. " +
			"At a singular point it is the limit. " +
			"`derivative` and `component` choose one entry of `[y, y', ...]` or of `F`.",
		Example: "f = solution(ode(y'' + y == cos(x), y, x), [y(0) == 0, y(pi/2) == 0])\nf(x)",
		Output:  "(2*x - pi)*sin(x)/4",
		Run:     byConditions,
	},
	{
		Usage: "solution(eq: equation, at=0: point, coefficients=: vector, direction=: scalar, path=: list, " +
			"derivative=: natural, component=: integer)",
		Help: "The solution that is this combination of `formal_solutions(eq, at=).solutions`. At an irregular point " +
			"they stand for their Borel sums towards the positive side, or at the angle `direction`.",
		Example: "f = solution(ode(x*y'' + y' + x*y, y, x), at=0, coefficients=[1, 0])\nseries(f(x), x, order=4)",
		Output:  "1 - x^2/4 + x^4/64 + O(x^5)",
		Run:     byCoefficients,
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

// A source gives the values of a solution.
type source interface {
	// entry returns one entry of the state at a scalar, a series or infinity.
	entry(e *value.Env, i int, x value.Value) value.Value
	// through returns the solution as it is continued through a list of further points, on the way to the last.
	through(points, last value.Value) source
	combination() *combination
	written() *spelling
	check(v claim.Part, apply func(value.Value) value.Value)
}

// A combination is a solution whose coefficients may hold symbols. It is a sum of solutions whose coefficients are
// numbers.
type combination struct {
	*spelling
	factors   []scalar.Scalar
	parts     []*solution.Solution
	spellings []*spelling
}

func (f *combination) add(factor scalar.Scalar, part *spelling) {
	f.factors, f.spellings = append(f.factors, factor), append(f.spellings, part)
	f.parts = append(f.parts, part.p.Solution(part.d, part))
}

// byConditions starts from the equation as it was written, if a sign that it took for granted fails at a condition.
func byConditions(c *command.Call) value.Value {
	eq := Forced(c, "eq")
	points := slices.DeleteFunc(equation.Points(c.Alg, readConditions(c, "conditions", eq)),
		func(at expand.Point) bool { return at.Infinite })
	for _, at := range points {
		adapt.At(c, eq.Symbol, at.Value).Restore(c)
	}
	for _, at := range points {
		adapt.CheckFound(c, eq.Symbol, at.Value)
	}
	eq = Forced(c, "eq")
	return solutionFunction(c, eq, newConditioned(c, eq, readConditions(c, "conditions", eq)))
}

func byCoefficients(c *command.Call) value.Value {
	eq := Forced(c, "eq")
	switch {
	case !c.Has("coefficients"):
		work.Fail("which solution? Give initial values, as in [y(0) == 1, y'(0) == 0], or at= and coefficients=")
	case eq.IsForced():
		c.Blame("eq", "coefficients= is for an equation without a right-hand side. Give conditions, "+
			"which are limits at a singular point")
	case len(c.Vector("coefficients")) != len(eq.Rows):
		c.Blame("coefficients", "there must be one coefficient for each of the %d formal solutions, not %d",
			len(eq.Rows), len(c.Vector("coefficients")))
	}
	p := solution.New(c.Alg, eq)
	d := solution.Definition{At: pointOf(c, "at", c.Value("at")), Coefficients: c.Vector("coefficients"),
		Direction: directionOf(c)}
	if c.Has("path") {
		d.Path = pathOf(c, d.At, nil, c.Value("path"))
	}
	f, numbers := &combination{spelling: newSpelling(c, eq, p, d)}, d
	numbers.Coefficients = slices.Clone(d.Coefficients)
	for j, x := range d.Coefficients {
		if c.Alg.Depends(x, eq.Symbol) {
			work.Fail("%s depends on the variable %s, but the solution is fixed by constants", c.Brief(x), eq.Symbol)
		}
		if !c.Alg.IsConstant(x) {
			unit := d
			unit.Coefficients, numbers.Coefficients[j] = linear.Identity(len(eq.Rows))[j], scalar.Scalar{}
			f.add(x, newSpelling(c, eq, p, unit))
		}
	}
	f.add(scalar.Int(1), newSpelling(c, eq, p, numbers))
	return solutionFunction(c, eq, f)
}

func (f *combination) combination() *combination { return f }
func (f *combination) written() *spelling        { return f.spelling }

func (f *combination) through(points, last value.Value) source {
	path := pathOf(f.c, f.d.At, f.d.Path, points)
	if end := len(path) - 1; end >= 0 && last != nil && f.c.Equal(path[end], last) {
		path = append([]scalar.Scalar(nil), path[:end]...)
	}
	along := func(s *spelling) *spelling {
		further := *s
		further.d.Path = path
		return &further
	}
	g := &combination{spelling: along(f.spelling)}
	for k, part := range f.spellings {
		g.add(f.factors[k], along(part))
	}
	return g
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

func solutionFunction(c *command.Call, eq *equation.Equation, f source) value.Value {
	if c.Takes("conditions") && c.Has("path") {
		f = f.through(c.Value("path"), nil)
	}
	entries, isList := chosenEntries(c, eq)
	chosen := -1
	if !isList {
		chosen = entries[0]
	}
	assumed := c.TakeAll()
	c.Assume(assumed...)
	// apply returns the value at a scalar, a series or infinity, or at each of a list.
	apply := func(f source, x value.Value) value.Value {
		return c.Derive(func(e *value.Env, x value.Value) value.Value {
			return value.Map(x, func(x value.Value) value.Value {
				warnOfSigns(c, assumed, eq.Symbol, x)
				values := value.ListOf(entries, func(i int) value.Value { return f.entry(e, i, x) })
				if isList {
					return values
				}
				return values[0]
			})
		}, x)
	}
	function := &value.Function{Params: []string{eq.Symbol, "path"}, Optional: 1, Data: f, Uses: usesNothing}
	function.Show = func() render.Node {
		return render.Alternative(render.Text(f.written().code(chosen)), f.written().typeset())
	}
	function.Apply = func(args []value.Variable) value.Value {
		x, path := args[0], args[1]
		clear(args)
		if x.Value == nil {
			work.Fail("the solution needs a point, as in f(1, path=[I])")
		}
		c.Assume(append(x.Provisos, path.Provisos...)...)
		if path.Value == nil {
			return apply(f, x.Value)
		}
		return apply(f.through(path.Value, x.Value), x.Value)
	}
	return claim.Function(c, function, func(v claim.Part) {
		f.check(v, func(x value.Value) value.Value { return apply(f, x) })
	})
}

// warnOfSigns gives a note if a solution is asked for at a number where a sign that its equation assumed fails.
func warnOfSigns(c *command.Call, assumed []value.Proviso, symbol string, at value.Value) {
	if x, exact := value.AsScalar(at); !exact || !c.Alg.IsConstant(x) {
		return
	}
	for _, p := range assumed {
		if p.Positive && c.Alg.Depends(p.Expr, symbol) && !c.Allows(p, map[string]value.Value{symbol: at}) {
			c.Warn("the equation was simplified for " + c.Condition(p) + ", which fails at " + c.Brief(at) +
				", so the result may be wrong. Write it with abs, or give a condition there")
		}
	}
}

func (f *combination) check(v claim.Part, apply func(value.Value) value.Value) {
	for _, s := range f.parts {
		checkSolution(f.c, v, s)
	}
	x, _ := f.parts[0].Probe()
	v.With(claim.As[*value.Function](v).Call(x)).Is(apply(x))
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

func requireArgument(x value.Value) {
	if !command.Is[value.Inf](x) && (!value.IsEntry(x) || value.HasOperator(x)) {
		work.Fail("a solution takes a scalar, a series or inf, not %s", value.Describe(x))
	}
}

func (f *combination) entry(e *value.Env, i int, x value.Value) value.Value {
	requireArgument(x)
	sum := value.Int(0)
	for k, s := range f.parts {
		var term value.Value
		switch {
		case s.IsZero():
			continue
		case command.Is[value.Inf](x):
			term = s.Limit(i, pointOf(f.c, "", x))
		default:
			term = e.Entry(x).Apply(s.Component(i))
		}
		sum = e.Operate(syntax.Add, sum, e.Operate(syntax.Mul, f.factors[k], term))
	}
	return sum
}

func connection(c *command.Call) value.Value {
	var given source
	if function, ok := command.As[*value.Function](c.Value("f")); ok {
		given, _ = function.Data.(source)
	}
	if given == nil {
		c.Blame("f", "f must be a function from solution(...)")
	}
	if given.written().eq.IsForced() {
		c.Blame("f", "the equation of f has a right-hand side, so f is no combination of the formal solutions. "+
			"Use series(f(x), x, at=...)")
	}
	f := given.combination()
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
	column := s.Column(ctx)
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
	for _, known := range s.Known {
		if s.Path == nil && s.IsOrdinary(known.At) &&
			!s.State(ctx, known.At.Value).At(known.Entry, 0).Overlaps(c.Alg.Encloser(ctx)(known.Value)) {
			v.Fail("does not meet its condition at %s", c.Brief(known.At.Value))
		}
	}
}
