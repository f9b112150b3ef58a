package output

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/graph"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/internal/figure"
)

// A pointSet is the points of one colour.
type pointSet struct {
	label  figure.Label
	joined bool
	xs     []float64
	ys     [][]complex128 // the values at each x
	// bare is set if the user gave only numbers. They go to the complex plane if the figure is one.
	bare bool
}

func plotPoints(c *command.Call) value.Value {
	var sets []*pointSet
	count, lists := 0, listsOfPoints(c)
	drawing := &figure.Figure{}
	for i, list := range lists {
		s := readPoints(c, list)
		if c.Has("legend") {
			s.label = legendEntry(c, i+1, len(lists), "list of points")
		}
		for _, ys := range s.ys {
			count += len(ys)
			drawing.Plane = drawing.Plane || s.bare && imag(ys[0]) != 0
		}
		sets = append(sets, s)
	}
	if count == 0 {
		c.Blame("points", "the list is empty, so there is nothing to draw")
	}
	if c.Has("plane") {
		drawing.Plane = c.Bool("plane")
	}
	caption := fmt.Sprintf("plot of %d points", count)
	if count == 1 {
		caption = "plot of 1 point"
	}
	if drawing.Plane {
		drawing.X.Label, drawing.Y.Label = figure.Text("Re"), figure.Text("Im")
		caption += " in the complex plane"
	}
	drawing.X.Whole = !drawing.Plane && !slices.ContainsFunc(sets, func(s *pointSet) bool { return !s.bare })
	applyOptions(c, drawing)
	for _, s := range sets {
		drawing.Layers = append(drawing.Layers, s.layer(drawing.View()))
	}
	return c.NewFigure(caption, drawing)
}

// listsOfPoints tells one list of points from several. A pair starts with a real number.
func listsOfPoints(c *command.Call) []value.List {
	whole := c.List("points")
	isPoint := func(v value.Value) bool {
		pair, isList := value.AsList(v)
		return !isList || len(pair) == 2 && !value.IsList(pair[0]) && imag(coordinate(c, pair[0])) == 0
	}
	if !slices.ContainsFunc(whole, func(v value.Value) bool { return !isPoint(v) }) {
		return []value.List{whole}
	}
	lists := make([]value.List, len(whole))
	for i, item := range whole {
		list, isList := value.AsList(item)
		if !isList || slices.ContainsFunc(list, func(v value.Value) bool { return !isPoint(v) }) {
			c.Blame("points", "item %d is %s. Give numbers, pairs [x, y] with a real x, or lists of either",
				i+1, c.Brief(item))
		}
		lists[i] = list
	}
	return lists
}

func readPoints(c *command.Call, list value.List) *pointSet {
	s := &pointSet{joined: c.Bool("joined"), bare: len(list) == 0 || !value.IsList(list[0])}
	for i, item := range list {
		x, y := float64(i+1), item
		pair, isPair := value.AsList(item)
		if isPair == s.bare {
			c.Blame("points", "the list has both numbers and pairs. Give one kind, or add two figures with +")
		}
		if isPair {
			x, y = real(coordinate(c, pair[0])), pair[1]
		}
		values, several := value.AsList(y)
		if !several {
			values = value.List{y}
		}
		ys := make([]complex128, len(values))
		for j, v := range values {
			ys[j] = coordinate(c, v)
		}
		s.xs, s.ys = append(s.xs, x), append(s.ys, ys)
	}
	return s
}

// coordinate rounds a number.
func coordinate(c *command.Call, v value.Value) complex128 {
	c.Meter().Check()
	if !value.IsScalar(v) {
		c.Blame("points", "cannot draw %s as a point. Give numbers, or pairs [x, y] of them", value.Describe(v))
	}
	x := c.Entry(value.Bare(v)).(value.Scalar)
	if symbols := seq.Map(x.Symbols(), scalar.UsersName); len(symbols) > 0 {
		c.Blame("points", "a point depends on %s. Give values first, as in subs(points, %s=1)",
			strings.Join(symbols, ", "), symbols[0])
	}
	z := graph.Value(func(bits int) ball.Complex { return x.At("", number.Rat{}, bits) })
	if !(cmplx.Abs(z) < 1e300) {
		c.Blame("points", "%s is beyond floating point. Scale it", c.Brief(v))
	}
	return z
}

func (s *pointSet) layer(view figure.View) figure.Layer {
	layer := figure.Layer{Label: s.label, Redraw: s.layer}
	// The first values at each x make one line, the second values another, and so on.
	for column, more := 0, true; more; column++ {
		more = false
		for i, ys := range s.ys {
			if column >= len(ys) {
				continue
			}
			z := ys[column]
			p := figure.Point{X: s.xs[i], Y: real(z)}
			if s.bare && view.Plane {
				p = figure.Point{X: real(z), Y: imag(z)}
			} else if imag(z) != 0 {
				layer.ImaginaryPoints = append(layer.ImaginaryPoints, figure.Point{X: p.X, Y: imag(z)})
			}
			layer.Points, more = append(layer.Points, p), true
			if s.joined {
				layer.Line = append(layer.Line, p)
			}
		}
		if s.joined {
			layer.Line = append(layer.Line, figure.Point{X: math.NaN()})
		}
	}
	return layer
}
