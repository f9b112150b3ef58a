package output

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/graph"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

var PlotCommands = []command.Command{
	{
		Usage: "plot(f, x: symbol, a: anyscalar, b: anyscalar, ymin=: anyscalar, ymax=: anyscalar, ylabel=: string, legend=: list)",
		Help: "Draws a scalar, a series or a list of them, for `x` from `a` to `b`. A series is drawn as the sum of its known terms. " +
			"Real parts are solid and imaginary parts dashed, and a curve breaks at a pole or a jump. `legend` has a string for each curve.",
		Example: "plot([1 + k^2, -k^2], k, -1, 1)",
		Output:  "plot of 2 curves for k from -1 to 1",
		Calls:   true,
		Prepare: preparePlot,
		Run:     plotFunctions,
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
	across := render.Axis{Label: render.Symbol(x), Min: from.Float64(), Max: to.Float64()}
	curves := make([]render.Curve, len(functions))
	low, high := math.Inf(1), math.Inf(-1)
	for i, p := range functions {
		c.Meter().Report("plot", i, len(functions))
		g := traceFunction(c, p.f, x, from, to)
		low, high = min(low, g.Low), max(high, g.High)
		curves[i] = curveOf(g, across)
		curves[i].Label = curveLabel(c, p, count)
	}
	up := verticalAxis(c, low, high)
	if up.Label = render.Text("value"); c.Has("ylabel") {
		up.Label = render.Text(c.Text("ylabel"))
	} else if len(curves) == 1 {
		up.Label = curveLabel(c, functions[0], count)
	}
	png, err := render.LinePlot(across, up, curves).PNG()
	if err != nil {
		work.Fail("%v. Shift or scale the variables", err)
	}
	subject := fmt.Sprint(count, " curves")
	if count == 1 {
		subject = c.Brief(functions[0].f.Value())
	}
	return &value.Figure{PNG: png, Caption: fmt.Sprintf("plot of %s for %s from %s to %s", subject, x, c.Brief(c.Value("a")), c.Brief(c.Value("b")))}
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
	others := slices.DeleteFunc(f.Symbols(), func(name string) bool { return name == x })
	if len(others) > 0 {
		c.Blame("f", "the curve also depends on %s. Give values first, as in subs(f, %s=1)", strings.Join(others, ", "), others[0])
	}
	return f
}

func traceFunction(c *command.Call, f value.Scalar, x string, from, to number.Rat) graph.Graph {
	const scale = 1 << 52
	length := to.Sub(from)
	g := graph.Trace(c.Meter(), func(t float64) complex128 {
		q := from.Add(length.Mul(number.Frac(int64(t*scale), scale)))
		return graph.Value(func(bits int) ball.Complex { return f.At(x, q, bits) })
	})
	if g.Low > g.High {
		c.Blame("f", "%s has no value in this range that floating point can hold. Scale it", c.Brief(f.Value()))
	}
	if g.Rough {
		c.Warn(c.Brief(f.Value()) + " turns too often to be drawn faithfully. Narrow the range.")
	}
	return g
}

// curveOf leaves out the imaginary part where it stays zero.
func curveOf(g graph.Graph, across render.Axis) (curve render.Curve) {
	isComplex := func(s graph.Sample) bool { return imag(s.Y) != 0 && !cmplx.IsNaN(s.Y) }
	for i, s := range g.Samples {
		x, im := across.Min+s.T*(across.Max-across.Min), math.NaN()
		if slices.ContainsFunc(g.Samples[max(0, i-1):min(len(g.Samples), i+2)], isComplex) {
			im = imag(s.Y)
		}
		curve.Real = append(curve.Real, render.Point{X: x, Y: real(s.Y)})
		curve.Imaginary = append(curve.Imaginary, render.Point{X: x, Y: im})
	}
	if !slices.ContainsFunc(g.Samples, isComplex) {
		curve.Imaginary = nil
	}
	return curve
}

// curveLabel is the user's string for a curve, or else its formula after its places in the list.
func curveLabel(c *command.Call, p plotted, count int) render.Node {
	words := make([]string, len(p.places))
	for i, place := range p.places {
		words[i] = strconv.Itoa(place)
		if c.Has("legend") {
			words[i] = legendEntry(c, place, count)
		}
	}
	head := strings.Join(slices.Compact(words), ", ")
	switch {
	case c.Has("legend"):
		return render.Text(head)
	case count == 1:
		return p.f.Display()
	}
	return render.Phrase(render.Text(head+":  "), p.f.Display())
}

func legendEntry(c *command.Call, place, count int) string {
	if legend := c.List("legend"); len(legend) == count {
		if text, ok := command.As[string](legend[place-1]); ok {
			return text
		}
	}
	c.Blame("legend", "legend must have one string for each curve, and there are %d", count)
	return ""
}

// verticalAxis spans the values with a margin, unless the user gave its ends.
func verticalAxis(c *command.Call, low, high float64) render.Axis {
	size := max(-low, high)
	margin := (high - low) / 20
	switch {
	case size == 0:
		margin = 1
	case margin < size/1e14: // a constant, as far as a picture can tell
		margin = size / 10
	}
	axis := render.Axis{Min: low - margin, Max: high + margin}
	if c.Has("ymin") {
		axis.Min = realArgument(c, "ymin").Float64()
	}
	if c.Has("ymax") {
		axis.Max = realArgument(c, "ymax").Float64()
	}
	if axis.Min >= axis.Max {
		work.Fail("the vertical range, from %g to %g, is empty. Give ymin= and a larger ymax=", axis.Min, axis.Max)
	}
	return axis
}
