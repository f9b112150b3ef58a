package graph

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/work"
)

// TraceLog samples f for a logarithmic axis, on which it must look straight between samples. The graphs of the real
// and imaginary parts are each real, and break where that part is not positive. It reports whether either was negative.
func TraceLog(m *work.Meter, f func(t float64) complex128) (re, im Graph, negative bool) {
	// This keeps the logarithms away from 0, since rounding is allowed for in proportion to their size.
	const offset = 1000
	var known sync.Map
	var anyNegative atomic.Bool
	trace := func(part func(complex128) float64) Graph {
		g := Trace(m, func(t float64) complex128 {
			z, ok := known.Load(t)
			if !ok {
				z = f(t)
				known.Store(t, z)
			}
			y := part(z.(complex128))
			if y < 0 {
				anyNegative.Store(true)
			}
			return complex(math.Log(y)+offset, 0)
		})
		for i, s := range g.Samples {
			g.Samples[i].Y = complex(math.Exp(real(s.Y)-offset), 0)
		}
		if g.Low <= g.High {
			g.Low, g.High = math.Exp(g.Low-offset), math.Exp(g.High-offset)
		}
		return g
	}
	re = trace(func(z complex128) float64 { return real(z) })
	im = trace(func(z complex128) float64 { return imag(z) })
	return re, im, anyNegative.Load()
}
