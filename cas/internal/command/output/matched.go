package output

import (
	"fmt"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/graph"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/perturbations"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/internal/figure"
	"github.com/laurent/laurent/render"
)

// MatchedCommands draw an asymptotic solution.
var MatchedCommands = []command.Command{
	{
		Usage: "plot(r: matched, value?: scalar, component=1: integer, xmin=: scalar, xmax=: scalar, ymin=: " +
			"anyscalar, ymax=: anyscalar, ylabel=, xlabel=, title=, parameters=...: scalar)",
		Help: "Draws the outer, inner and composite solutions from `asymptotic_solution`, and the true one as rings, " +
			"at a `value` of the small parameter. That and any other parameter may be given by name. " +
			"`component` chooses an unknown of a system.",
		Example: "r = asymptotic_solution(ode(eps*y'' + y' + y, y, x), eps, [y(0) == 0, y(1) == 1], order=1)\n" +
			"plot(r, eps=1/20)",
		Output: "plot of the outer, inner, composite and true solutions for x from 0 to 1",
		Run:    plotMatched,
	},
}

func plotMatched(c *command.Call) value.Value {
	p := perturbations.PictureOf(c)
	drawing := &figure.Figure{}
	drawing.X.Label, drawing.Y.Label = value.LabelOf(render.Symbol(p.X)), value.LabelOf(render.Symbol(p.Name))
	applyOptions(c, drawing)
	rational := func(x scalar.Scalar) number.Rat {
		if q, ok := x.Rat(); ok {
			return q
		}
		q, _, _ := c.Alg.Ball(x, 64).Re.Bounds(c.Meter())
		return q
	}
	trace := func(arc perturbations.Arc, label figure.Label) figure.Layer {
		f := c.Entry(arc.F).(value.Scalar)
		l := curve{c, f, p.X, rational(arc.From), rational(arc.To), label}.layer(drawing.View())
		l.Redraw = nil
		return l
	}
	composite := trace(perturbations.Arc{F: p.Composite, From: p.From, To: p.To}, figure.Text("composite"))
	truth := truePoints(c, p, composite, rational)
	// The other curves leave the figure where they stop holding.
	add := func(arc perturbations.Arc, label figure.Label, ink figure.Ink) {
		if c.Alg.Compare(arc.From, arc.To) < 0 {
			l := trace(arc, label)
			margin := (composite.Heights.To - composite.Heights.From) / 3
			l.Ink, l.Heights = ink, &figure.Interval{
				From: min(composite.Heights.From, max(l.Heights.From, composite.Heights.From-margin)),
				To:   max(composite.Heights.To, min(l.Heights.To, composite.Heights.To+margin)),
			}
			drawing.Layers = append(drawing.Layers, l)
		}
	}
	add(p.Outer[0], figure.Text("outer"), figure.NextInk)
	for _, arc := range p.Outer[1:] {
		add(arc, figure.Label{}, figure.SameInk)
	}
	for _, arc := range p.Inner {
		add(arc, figure.Join(figure.Text("inner, at "), value.LabelOf(c.Display(arc.At))), figure.NextInk)
	}
	drawing.Layers = append(drawing.Layers, composite, truth)
	curves := "outer, inner, composite"
	if len(p.Inner) == 0 {
		curves = "outer, composite"
	}
	return c.NewFigure(fmt.Sprintf("plot of the %s and true solutions for %s from %s to %s", curves, p.X,
		c.Brief(p.From), c.Brief(p.To)), drawing)
}

// truePoints samples the true solution evenly along the curve of the composite, so that a layer has its share.
func truePoints(c *command.Call, p *perturbations.Picture, composite figure.Layer,
	rational func(scalar.Scalar) number.Rat) figure.Layer {
	const count, scale = 40, 1 << 30
	from, to := rational(p.From), rational(p.To)
	line, width := composite.Line, to.Sub(from)
	height := max(composite.Heights.To-composite.Heights.From, math.SmallestNonzeroFloat64)
	lengths := make([]float64, len(line))
	for i := 1; i < len(line); i++ {
		step := math.Hypot((line[i].X-line[i-1].X)/width.Float64(), (line[i].Y-line[i-1].Y)/height)
		if lengths[i] = lengths[i-1]; !math.IsNaN(step) && !math.IsInf(step, 0) {
			lengths[i] += step
		}
	}
	truth := figure.Layer{Label: figure.Text("true"), Ink: figure.GreyInk, Marker: figure.Ring}
	f := c.Entry(p.True).(value.Scalar)
	for k := range count + 1 {
		c.Meter().Report("plot", k, count)
		length := lengths[len(line)-1] * float64(k) / count
		i, _ := slices.BinarySearch(lengths, length)
		i = max(1, min(i, len(line)-1))
		x := line[i].X
		if step := lengths[i] - lengths[i-1]; step > 0 {
			x -= (line[i].X - line[i-1].X) * (lengths[i] - length) / step
		}
		share := math.Round(scale * (x - from.Float64()) / width.Float64())
		q := from.Add(width.Mul(number.Frac(int64(share), scale)))
		y := graph.Value(func(bits int) ball.Complex { return f.At(p.X, q, bits) })
		truth.Points = append(truth.Points, figure.Point{X: q.Float64(), Y: real(y)})
	}
	return truth
}
