package output

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/sheets"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/spectra"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/internal/figure"
	"github.com/laurent/laurent/render"
)

// RadiusCommands draw where series converge.
var RadiusCommands = []command.Command{{
	Usage: "plot_radii(r: record, " + figureOptions + ", xmin=: anyscalar, xmax=: anyscalar)",
	Help: "Draws the disc of convergence of each value of `eigen` in the complex plane, with the branch points, " +
		"poles and other meetings of levels near them. `legend` has a label for each value. " +
		"The rest is as for `plot`.",
	Example: "plot_radii(eigen([[1, k], [k, -1]], k))",
	Output:  "plot of 1 disc of convergence and 2 points in the plane of k",
	Run:     plotRadii,
}}

func plotRadii(c *command.Call) value.Value {
	plane := spectra.PlaneOf(c, "r")
	variable := render.Symbol(plane.Symbol)
	if plane.Reciprocal {
		variable = render.Quotient(render.Int(1), variable)
	}
	drawing := &figure.Figure{Plane: true}
	drawing.X.Label = figure.Join(figure.Text("Re "), value.LabelOf(variable))
	drawing.Y.Label = figure.Join(figure.Text("Im "), value.LabelOf(variable))
	applyOptions(c, drawing)
	finite, reach := 0, 0.0
	for _, disc := range plane.Discs {
		layer := figure.Layer{Label: discLabel(c, disc, plane.Levels)}
		if !math.IsInf(disc.Radius, 1) {
			layer.Circles = []figure.Circle{{Centre: pointAt(plane.Centre), Radius: disc.Radius}}
			layer.Points, finite, reach = seq.Map(disc.Limits, pointAt), finite+1, max(reach, disc.Radius)
		}
		drawing.Layers = append(drawing.Layers, layer)
	}
	// Far points would shrink the discs to nothing, so they are left to a user who widens the axes.
	const margin = 1.6
	if reach *= margin; finite == 0 || slices.ContainsFunc([]string{"xmin", "xmax", "ymin", "ymax"}, c.Has) {
		reach = math.Inf(1)
	}
	count := 0
	for kind, layer := range []figure.Layer{
		sheets.Meeting: {Label: figure.Text("levels meet"), Ink: figure.GreyInk, Marker: figure.Dot},
		sheets.Branch:  {Label: figure.Text("other branch point"), Ink: figure.GreyInk, Marker: figure.Ring},
		sheets.Pole:    {Label: figure.Text("pole"), Ink: figure.GreyInk, Marker: figure.Cross},
	} {
		for _, z := range plane.Points[sheets.Kind(kind)] {
			if cmplx.Abs(z-plane.Centre) > reach {
				continue
			}
			count++
			bounds := func(d spectra.Disc) bool { return slices.Contains(d.Limits, z) }
			if !slices.ContainsFunc(plane.Discs, bounds) || layer.Marker == figure.Cross {
				layer.Points = append(layer.Points, pointAt(z))
			}
		}
		if layer.Points != nil {
			drawing.Layers = append(drawing.Layers, layer)
		}
	}
	if finite+count == 0 {
		c.Blame("r", "every series converges everywhere, so there is no disc or point to draw")
	}
	return c.NewFigure(fmt.Sprintf("plot of %s of convergence and %s in the plane of %s", counted(finite, "disc"),
		counted(count, "point"), render.Plain(variable)), drawing)
}

func counted(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return strconv.Itoa(n) + " " + thing
}

func pointAt(z complex128) figure.Point { return figure.Point{X: real(z), Y: imag(z)} }

// discLabel names the levels of a disc, and gives its radius.
func discLabel(c *command.Call, disc spectra.Disc, levels int) figure.Label {
	radius := strings.Replace(fmt.Sprintf("%.3g", disc.Radius), "+Inf", "∞", 1)
	return figure.Join(placesLabel(c, disc.Places, levels, "value"), figure.Text(":  radius "+radius))
}

// A span is the part of the real axis on which a series converges or, if it is at infinity, does not.
type span struct {
	figure.Interval
	outside bool
}

// spansOf returns one for each function in v, in the order of a plot. It is nil where no end is known.
func spansOf(c *command.Call, v value.Value) (spans []*span) {
	value.Map(v, func(item value.Value) value.Value {
		spans = append(spans, spanOf(c, item))
		return item
	})
	return spans
}

func spanOf(c *command.Call, v value.Value) *span {
	s, ok := v.(interface{ Radius() expand.Radius })
	if !ok || s.Radius() == nil {
		return nil
	}
	radius, known := s.Radius()()
	if !known || math.IsInf(radius, 1) {
		return nil
	}
	series, _ := c.AsSeries(v)
	if command.Is[value.Inf](series.Point()) {
		return &span{figure.Interval{From: -1 / radius, To: 1 / radius}, true}
	}
	centre := c.Entry(series.Point()).(value.Scalar).At("", number.Rat{}, 64).Complex128()
	half := math.Sqrt(max(0, radius-math.Abs(imag(centre)))) * math.Sqrt(radius+math.Abs(imag(centre)))
	return &span{Interval: figure.Interval{From: real(centre) - half, To: real(centre) + half}}
}

// markDivergence adds to the curves of a plot a mark in the colour of each where its series stops converging, and
// tints the part in which any of them diverges. It returns what that adds to the caption.
func markDivergence(drawing *figure.Figure, functions []plotted, spans []*span, from, to float64) (caption string) {
	var layers []figure.Layer
	var ends []float64
	var beyond []figure.Interval
	for i, p := range functions {
		marks := figure.Layer{Ink: figure.SameInk}
		for _, place := range p.places {
			if place > len(spans) || spans[place-1] == nil {
				continue
			}
			s := spans[place-1]
			marks.Marks = append(marks.Marks, s.From, s.To)
			if s.outside {
				beyond = append(beyond, s.Interval)
			} else {
				beyond = append(beyond, figure.Interval{From: math.Inf(-1), To: s.From},
					figure.Interval{From: s.To, To: math.Inf(1)})
			}
		}
		marks.Marks = slices.DeleteFunc(marks.Marks, func(x float64) bool { return x < from || x > to })
		if layers = append(layers, drawing.Layers[i]); len(marks.Marks) > 0 {
			layers, ends = append(layers, marks), append(ends, marks.Marks...)
		}
	}
	beyond = union(slices.DeleteFunc(beyond, func(b figure.Interval) bool { return b.To <= from || b.From >= to }))
	if len(beyond) == 0 {
		return ""
	}
	label := "the series diverges"
	if len(slices.DeleteFunc(slices.Clone(spans), func(s *span) bool { return s == nil })) > 1 {
		label = "a series diverges"
	}
	drawing.Layers = append(layers, figure.Layer{Label: figure.Text(label), Ink: figure.GreyInk, Bands: beyond})
	if ends == nil {
		return "; " + label + " there"
	}
	slices.Sort(ends)
	written := seq.Map(ends, func(x float64) string { return fmt.Sprintf("%.4g", x) })
	return "; convergence ends at " + strings.Join(slices.Compact(written), ", ")
}

// union merges intervals that overlap, which would be tinted twice.
func union(intervals []figure.Interval) (merged []figure.Interval) {
	slices.SortFunc(intervals, func(a, b figure.Interval) int { return cmp.Compare(a.From, b.From) })
	for _, b := range intervals {
		if last := len(merged) - 1; last >= 0 && b.From <= merged[last].To {
			merged[last].To = max(merged[last].To, b.To)
		} else {
			merged = append(merged, b)
		}
	}
	return merged
}
