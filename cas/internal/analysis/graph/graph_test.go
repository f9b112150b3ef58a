package graph

import (
	"math"
	"math/cmplx"
	"testing"
)

// trace samples a real function on [-1, 1].
func trace(f func(x float64) float64) Graph {
	return Trace(nil, func(t float64) complex128 { return complex(f(2*t-1), 0) })
}

// breaks counts the places where the graph is broken.
func breaks(g Graph) int {
	count, last := 0, -1.0
	for _, s := range g.Samples {
		if cmplx.IsNaN(s.Y) {
			if s.T-last > 1e-6 {
				count++
			}
			last = s.T
		}
	}
	return count
}

func TestTrace(t *testing.T) {
	for _, c := range []struct {
		name        string
		f           func(float64) float64
		breaks      int
		least, most float64 // bound High
	}{
		{"constant", func(float64) float64 { return 1e20 }, 0, 1e20, 1e20},
		{"cusp", func(x float64) float64 { return math.Sqrt(math.Abs(x)) }, 0, 1, 1},
		{"steep", func(x float64) float64 { return math.Exp(50 * x) }, 0, 5e21, 6e21},
		{"resonance", func(x float64) float64 { return 1 / (x*x + 1e-8) }, 0, 0.99e8, 1e8},
		{"in step with an even grid", func(x float64) float64 { return math.Sin(80 * math.Pi * x) }, 0, 0.99, 1},
		{"pole", func(x float64) float64 { return 1 / (x - 0.3) }, 1, 3, 30},
		{"double pole", func(x float64) float64 { return 1 / (x * x) }, 1, 30, 300},
		{"pole at the end", func(x float64) float64 { return 1 / (1 - x) }, 1, 3, 30},
		{"poles", func(x float64) float64 { return math.Tan(5 * x) }, 4, 3, 30},
		{"logarithm", func(x float64) float64 { return -math.Log(math.Abs(x - 0.1)) }, 1, 2, 10},
		{"jump", func(x float64) float64 { return math.Copysign(1, x) }, 1, 1, 1},
	} {
		g := trace(c.f)
		if breaks(g) != c.breaks || g.High < c.least || g.High > c.most || g.Rough {
			t.Errorf("%s: %d breaks, highest %g, rough %t", c.name, breaks(g), g.High, g.Rough)
		}
	}
}

func TestTraceAdmitsDefeat(t *testing.T) {
	if g := trace(func(x float64) float64 { return math.Sin(1e6 * x) }); !g.Rough {
		t.Error("a fast oscillation was not reported")
	}
	if g := trace(func(float64) float64 { return math.Inf(1) }); g.Low <= g.High {
		t.Errorf("a function with no values has the range %g to %g", g.Low, g.High)
	}
}
