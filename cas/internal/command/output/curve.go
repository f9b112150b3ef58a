package output

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/graph"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/figure"
)

// A curve is the graph of a function over a range. Where it is sampled depends on the scales of the axes.
type curve struct {
	*command.Call
	f        value.Scalar
	x        string
	from, to number.Rat
	label    figure.Label
}

func (c curve) layer(view figure.View) figure.Layer {
	abscissa := c.abscissa(view.LogX)
	at := func(t float64) complex128 {
		q := abscissa(t)
		return graph.Value(func(bits int) ball.Complex { return c.f.At(c.x, q, bits) })
	}
	points := func(g graph.Graph) []figure.Point {
		line := make([]figure.Point, len(g.Samples))
		for i, s := range g.Samples {
			line[i] = figure.Point{X: abscissa(s.T).Float64(), Y: real(s.Y)}
		}
		return line
	}
	layer := figure.Layer{Label: c.label, Redraw: c.layer}
	var whole graph.Graph
	if view.LogY {
		re, im, negative := graph.TraceLog(c.Meter(), at)
		whole = graph.Graph{Low: min(re.Low, im.Low), High: max(re.High, im.High), Rough: re.Rough || im.Rough}
		layer.Line = points(re)
		if im.Low <= im.High {
			layer.Imaginary = points(im)
		}
		if negative && whole.Low <= whole.High {
			c.Warn(c.Brief(c.f.Value()) + " is negative in part of this range, which a logarithmic axis leaves out.")
		}
	} else {
		whole = graph.Trace(c.Meter(), at)
		if whole.Low > whole.High {
			c.Blame("f", "%s has no value in this range that floating point can hold. Scale it", c.Brief(c.f.Value()))
		}
		layer.Line = points(whole)
		layer.Imaginary = imaginaryPart(whole, layer.Line)
	}
	if whole.Rough {
		c.Warn(c.Brief(c.f.Value()) + " turns too often to be drawn faithfully. Narrow the range.")
	}
	if whole.Low > whole.High && value.IsList(c.Value("f")) {
		c.Warn(c.Brief(c.f.Value()) + " is nowhere positive in this range, so a logarithmic axis leaves it out.")
	}
	layer.Heights = &figure.Interval{From: whole.Low, To: whole.High}
	return layer
}

// abscissa maps [0, 1] to the range, evenly along the axis.
func (c curve) abscissa(log bool) func(t float64) number.Rat {
	from, to := c.from.Float64(), c.to.Float64()
	switch {
	case log && c.from.Sign() <= 0:
		c.Blame("a", "the horizontal axis is logarithmic, so the range must start above 0")
	case math.IsInf(to-from, 0) || from == to || log && from == 0:
		work.Throw(figure.ErrRange)
	}
	const scale = 1 << 52
	length := c.to.Sub(c.from)
	return func(t float64) number.Rat {
		if !log || t == 0 || t == 1 {
			return c.from.Add(length.Mul(number.Frac(int64(t*scale), scale)))
		}
		q := new(big.Rat).SetFloat64(max(from, min(to, math.Pow(from, 1-t)*math.Pow(to, t))))
		return number.Coprime(q.Num(), q.Denom())
	}
}

// imaginaryPart goes with the line of the real part. It is left out where it stays zero.
func imaginaryPart(g graph.Graph, line []figure.Point) []figure.Point {
	isComplex := func(s graph.Sample) bool { return imag(s.Y) != 0 && !cmplx.IsNaN(s.Y) }
	if !slices.ContainsFunc(g.Samples, isComplex) {
		return nil
	}
	part := slices.Clone(line)
	for i, s := range g.Samples {
		part[i].Y = math.NaN()
		if slices.ContainsFunc(g.Samples[max(0, i-1):min(len(g.Samples), i+2)], isComplex) {
			part[i].Y = imag(s.Y)
		}
	}
	return part
}
