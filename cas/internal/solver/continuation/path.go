package continuation

import (
	"math"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A Path is a broken line through ordinary points, covered by discs.
type Path struct {
	walk
	from, to Number
}

// Path plans the steps along a broken line, for about so many bits. It fails with a *Blocked if the line meets a
// singular point. For polynomial coefficients that takes long to find, so the caller should rule it out.
func (e *Equation) Path(points []Number, bits int) *Path {
	cover := func(limit float64) walk {
		w := walk{Equation: e, limit: limit}
		w.follow(line{points[0], points[min(1, len(points)-1)]})
		for i := 2; i < len(points); i++ {
			w.follow(line{points[i-1], points[i]})
		}
		return w
	}
	if e.functions != nil {
		// Steps towards an irregular point shrink too fast to get there, so it is looked for with longer ones.
		cover(math.Inf(1))
	}
	return &Path{cover(muFor(bits)), points[0], points[len(points)-1]}
}

// Branch returns that of analytic coefficients at the end of the path.
func (p *Path) Branch() Functions { return p.last().branch }

// Matrix takes the state at the first point to that at the last. Its error is about 2^-c.Bits() times the sizes of
// its factors, so a caller raises the bits until the entries that it wants are narrow enough.
func (p *Path) Matrix(c ball.Context) *ball.Matrix {
	n := len(p.discs) + 1
	c = p.context(c.Bits() + 8 + 2*log2(n))
	factors := make([]*ball.Matrix, n)
	var done atomic.Int64
	p.meter.Report("steps along the path", 0, n)
	p.meter.Parallel(n, func(i int) {
		switch i {
		case 0:
			factors[i] = p.entry(c, p.from)
		case n - 1:
			factors[i] = p.last().reach(c, p.to)
		default:
			factors[i] = p.step(c, i-1)
		}
		p.meter.Report("steps along the path", int(done.Add(1)), n)
	})
	return product(c, factors)
}

// product multiplies transition matrices, the first on the right. Each product of balls loses a little, as a box is
// put around a turned box, so a balanced tree keeps the loss to the logarithm of their number.
func product(c ball.Context, factors []*ball.Matrix) *ball.Matrix {
	if len(factors) == 1 {
		return factors[0]
	}
	half := len(factors) / 2
	return product(c, factors[half:]).Mul(c, product(c, factors[:half]))
}
