package output

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/figure"
	"github.com/laurent/laurent/render"
)

var PlotCommands = []command.Command{
	{
		Usage: "plot(f, x: symbol, a: anyscalar, b: anyscalar, " + figureOptions + ")",
		Help: "Draws a scalar, a series or a list of them, for `x` from `a` to `b`. " +
			"A series is drawn as the sum of its known terms, and a value of `eigen` is marked where it stops " +
			"converging. " +
			"Real parts are solid and imaginary parts dashed, and a curve breaks at a pole or a jump. " +
			"`legend` has a label for each curve. " + figureHelp,
		Example: "plot([1 + k^2, -k^2], k, -1, 1)",
		Output:  "plot of 2 curves for k from -1 to 1",
		Calls:   true,
		Prepare: preparePlot,
		Run:     plotFunctions,
	},
	{
		Usage: "plot(cs: list, " + figureOptions + ", xmin=: anyscalar, xmax=: anyscalar)",
		Help: "The phase diagram of the result of `cases` in one or two real parameters, " +
			"with the ends and the labels that you choose.",
		Example: "plot(cases(rank([[a, 1], [1, b]]), real=true), xmin=0, xmax=4)",
		Output:  "phase diagram of 2 cases in a and b",
		Run:     plotCases,
	},
	{
		Usage: "plot_points(points: list, " + figureOptions +
			", xmin=: anyscalar, xmax=: anyscalar, joined=false: bool, plane=: bool)",
		Help: "Draws a list of pairs `[x, y]`, where `y` may be a list of values, or a list of such lists, each in " +
			"its own colour. A list of numbers is drawn in the complex plane, or if all are real, against 1, 2, 3, " +
			"...; `plane=` chooses. `joined=true` draws a line through the points. The rest is as for `plot`.",
		Example: "plot_points(roots(z^5 - 1, z))",
		Output:  "plot of 5 points in the complex plane",
		Run:     plotPoints,
	},
}

// A plotted is a function to draw, with the places in the list that it came from.
type plotted struct {
	f      value.Scalar
	places []int
}

func plotFunctions(c *command.Call) value.Value {
	x, from, to := c.Symbol("x"), realArgument(c, "a"), realArgument(c, "b")
	if from.Cmp(to) >= 0 {
		c.Blame("b", "the range is empty. Give the smaller end first")
	}
	functions, count := functionsToPlot(c, x)
	given, _ := c.Prepared.(asGiven)
	drawing := &figure.Figure{}
	drawing.X.Label, drawing.Y.Label = value.LabelOf(render.Symbol(x)), figure.Text("value")
	applyOptions(c, drawing)
	for i, p := range functions {
		c.Meter().Report("plot", i, len(functions))
		curve := curve{c, p.f, x, from, to, curveLabel(c, p, given, count)}
		drawing.Layers = append(drawing.Layers, curve.layer(drawing.View()))
	}
	if len(functions) == 1 && !c.Has("ylabel") {
		drawing.Y.Label = drawing.Layers[0].Label.Implied()
	}
	subject := fmt.Sprint(count, " curves")
	if count == 1 {
		subject = c.Brief(functions[0].f.Value())
	}
	caption := fmt.Sprintf("plot of %s for %s from %s to %s", subject, x, c.Brief(c.Value("a")), c.Brief(c.Value("b")))
	caption += markDivergence(drawing, functions, given.spans, from.Float64(), to.Float64())
	return c.NewFigure(caption, drawing)
}

func plotCases(c *command.Call) value.Value {
	d, ok := c.Value("cs").(*value.Dressed)
	if !ok || d.Draw == nil {
		c.Blame("cs", "a list alone can be drawn only if it is the result of cases in one or two parameters, with "+
			"real=true. For curves give the variable and its ends, as in plot(f, x, 0, 1)")
	}
	drawing := &figure.Figure{}
	applyOptions(c, drawing)
	if drawing.X.Scale == figure.Log || drawing.Y.Scale == figure.Log {
		work.Fail("a phase diagram has linear axes")
	}
	f := d.Draw(drawing)
	if c.Has("legend") {
		for i := range drawing.Layers {
			drawing.Layers[i].Label = legendEntry(c, i+1, len(drawing.Layers), "line of the legend")
		}
	}
	return f
}

// realArgument returns a rational that is as good as a real argument, for a picture.
func realArgument(c *command.Call, name string) number.Rat {
	if digits := value.Digits(c.Value(name)); digits > 0 {
		c.Compare(c.Value(name), c.Value(name)) // fails unless it is a real number
		q, _, _ := c.AnyScalar(name).At("", number.Rat{}, ball.BitsFor(digits)).Re.Bounds(c.Meter())
		return q
	}
	x := c.Scalar(name)
	if q, ok := x.Rat(); ok {
		return q
	}
	if !c.Alg.IsConstant(x) || !c.Alg.IsReal(x) {
		c.Blame(name, "%s must be a real number, but is %s", name, c.Brief(x))
	}
	q, _, _ := c.Alg.Ball(x, 64).Re.Bounds(c.Meter())
	return q
}

// functionsToPlot flattens the argument f, and merges equal functions, which would hide each other.
func functionsToPlot(c *command.Call, x string) (functions []plotted, count int) {
	value.Map(c.Value("f"), func(v value.Value) value.Value {
		count++
		f := functionToPlot(c, v, x)
		i := slices.IndexFunc(functions, func(p plotted) bool { return isSame(c, p.f.Value(), f.Value()) })
		if i < 0 {
			i, functions = len(functions), append(functions, plotted{f: f})
		}
		functions[i].places = append(functions[i].places, count)
		return v
	})
	if count == 0 {
		c.Blame("f", "the list is empty, so there is nothing to draw")
	}
	return functions, count
}

// isSame reports whether two scalars are one value, or have one exact form.
func isSame(c *command.Call, u, v value.Value) bool {
	x, exact := value.AsScalar(u)
	y, alsoExact := value.AsScalar(v)
	return exact && alsoExact && c.Alg.Same(x, y) || !exact && u == v
}

func functionToPlot(c *command.Call, v value.Value, x string) value.Scalar {
	if !value.IsScalar(v) {
		c.Blame("f", "cannot draw %s. Give a scalar, a series or a list of them, such as r.values", value.Describe(v))
	}
	f := c.Entry(v).(value.Scalar)
	others := seq.Map(slices.DeleteFunc(f.Symbols(), func(name string) bool { return name == x }), scalar.UsersName)
	if len(others) > 0 {
		c.Blame("f", "the curve also depends on %s. Give values first, as in subs(f, %s=1)", strings.Join(others, ", "), others[0])
	}
	return f
}

// placesLabel lists the user's labels for some of count things, or else their places.
func placesLabel(c *command.Call, places []int, count int, thing string) figure.Label {
	var labels []figure.Label
	for _, place := range places {
		label := figure.Text(strconv.Itoa(place))
		if c.Has("legend") {
			label = legendEntry(c, place, count, thing)
		}
		if len(labels) == 0 {
			labels = append(labels, label)
		} else if label.String() != labels[len(labels)-1].String() {
			labels = append(labels, figure.Text(", "), label)
		}
	}
	return figure.Join(labels...)
}

// curveLabel is the user's label for a curve, or else its formula after its places in the list.
func curveLabel(c *command.Call, p plotted, given asGiven, count int) figure.Label {
	name := placesLabel(c, p.places, count, "curve")
	if c.Has("legend") {
		return name
	}
	formula := p.f.Display()
	// A long label loses its end, so a series is named as one, by rising powers.
	if i := p.places[0] - 1; len(given.items) == count && value.IsSeries(given.items[i]) {
		formula = c.Display(given.items[i])
	}
	if count == 1 {
		return value.LabelOf(formula)
	}
	return figure.Join(name, figure.Text(":  "), value.LabelOf(formula))
}
