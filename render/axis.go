package render

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// An Axis is a labelled range, with Min < Max.
type Axis struct {
	Label    Node
	Min, Max float64
	whole    bool // ticks are at integers
}

// valid reports whether floating point can tell the ticks apart.
func (a Axis) valid() bool {
	size := math.Max(math.Abs(a.Min), math.Abs(a.Max))
	return size < 1e305 && a.Max-a.Min > math.Max(1e-14*size, 1e-305)
}

// unit maps the range to [0, 1].
func (a Axis) unit(v float64) float64 { return (v - a.Min) / (a.Max - a.Min) }

func (a Axis) apply(axis *plot.Axis) {
	axis.Min, axis.Max, axis.Padding = 0, 1, 0
	axis.Label.Text = shorten(caption(a.Label), 44)
	axis.Label.Padding = 4
	axis.Label.TextStyle.Font = lettering(13).Font
	axis.Tick.Label.Font = lettering(11).Font
	axis.Tick.Length = 4
	axis.Tick.Marker = plot.ConstantTicks(a.ticks())
}

// ticks are at the multiples of a step, which is 1, 2 or 5 times a power of ten.
func (a Axis) ticks() []plot.Tick {
	size := math.Max(math.Abs(a.Min), math.Abs(a.Max))
	least := (a.Max - a.Min) / 9
	if size > 1e4*least { // labels are long
		least *= 2
	}
	if a.whole {
		least = math.Max(least*3/4, 1)
	}
	exponent := int(math.Floor(math.Log10(least)))
	step := math.Pow10(exponent)
	switch {
	case least > 5*step:
		step, exponent = 10*step, exponent+1
	case least > 2*step:
		step *= 5
	case least > step:
		step *= 2
	}
	var ticks []plot.Tick
	const slack = 1e-9 // keeps a tick at the very end of the range
	for i := math.Ceil(a.Min/step - slack); i <= a.Max/step+slack; i++ {
		at := math.Max(0, math.Min(1, a.unit(i*step)))
		ticks = append(ticks, plot.Tick{Value: at, Label: tickLabel(i*step, exponent, size)})
	}
	return ticks
}

// tickLabel writes v down to the digit 10^last, on an axis that reaches size.
func tickLabel(v float64, last int, size float64) string {
	if v == 0 {
		return "0"
	}
	s := strconv.FormatFloat(v, 'f', max(0, -last), 64)
	if size >= 1e6 || size < 1e-3 {
		first := int(math.Floor(math.Log10(math.Abs(v)) + 1e-15))
		s = strconv.FormatFloat(v, 'e', max(0, first-last), 64)
		s = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(s)
	}
	return strings.ReplaceAll(s, "-", "−")
}
