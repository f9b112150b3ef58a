package output

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/internal/figure"
)

// figureOptions are the parameters that every figure has. applyOptions reads them, but for the legend.
const figureOptions = "ymin=: anyscalar, ymax=: anyscalar, ylabel=, legend=, xlabel=, title=, " +
	"xscale=: string, yscale=: string"

const figureHelp = "A label is a string, which may have TeX between dollar signs, or a formula, or a list of both. " +
	"A scale is `\"linear\"` or `\"log\"`. `p + q` lays two figures over each other."

// applyOptions gives a figure the labels, scales and ends that the user asked for.
func applyOptions(c *command.Call, f *figure.Figure) {
	if c.Has("title") {
		f.Title = labelOf(c, "title", c.Value("title"))
	}
	for i, axis := range []*figure.Axis{&f.X, &f.Y} {
		letter := "xy"[i : i+1]
		if name := letter + "label"; c.Has(name) {
			axis.Label = labelOf(c, name, c.Value(name))
		}
		if name := letter + "scale"; c.Takes(name) && c.Has(name) {
			axis.Scale = scaleOf(c, name)
		}
		if name := letter + "min"; c.Takes(name) && c.Has(name) {
			axis.Min = figure.At(realArgument(c, name).Float64())
		}
		if name := letter + "max"; c.Takes(name) && c.Has(name) {
			axis.Max = figure.At(realArgument(c, name).Float64())
		}
	}
}

func scaleOf(c *command.Call, name string) figure.Scale {
	scale, ok := map[string]figure.Scale{"linear": figure.Linear, "log": figure.Log}[c.Text(name)]
	if !ok {
		c.Blame(name, `%s must be "linear" or "log", not %s`, name, c.Brief(c.Value(name)))
	}
	return scale
}

// labelOf reads a label that was given for a parameter.
func labelOf(c *command.Call, name string, v value.Value) figure.Label {
	parts, ok := command.As[value.List](v)
	if !ok {
		parts = value.List{v}
	}
	labels := make([]figure.Label, len(parts))
	for i, part := range parts {
		text, isText := command.As[string](part)
		switch {
		case isText:
			labels[i] = figure.Markup(text)
		case value.IsEntry(part):
			labels[i] = value.LabelOf(c.Display(part))
		default:
			c.Blame(name, "a label is a string, a formula or a list of them, and this has %s", value.Describe(part))
		}
	}
	return figure.Join(labels...).Given()
}

// legendEntry is the label for one of several things, counted from 1. A single one needs no list.
func legendEntry(c *command.Call, place, count int, thing string) figure.Label {
	legend, isList := command.As[value.List](c.Value("legend"))
	if count == 1 && (!isList || len(legend) > 1) {
		return labelOf(c, "legend", c.Value("legend"))
	}
	if len(legend) != count {
		c.Blame("legend", "legend must have one string for each %s, and there are %d", thing, count)
	}
	return labelOf(c, "legend", legend[place-1])
}
