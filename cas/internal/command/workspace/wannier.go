package workspace

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/files/matrixfile"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/value"
)

// A harmonic is the sum of H(R)/weight over the R that share one phase k.R, by rows.
type harmonic struct {
	phase  scalar.Scalar
	re, im []number.Rat
}

func readWannier(c *command.Call) value.Value {
	k := c.Vector("k")
	if len(k) != 3 {
		c.Blame("k", "k must have three components, as in [t, 0, 0], even for a chain or a layer")
	}
	model := matrixfile.ReadWannier(c.Meter(), c.Text("file"), textfile.ReadBytes(c.Meter(), c.Path("file")))
	n := model.Orbitals
	c.Allow(float64(n * n * len(model.Cells)))
	harmonics := sumByPhase(c, model, k)
	// Each entry is one dot product: of the real and imaginary parts with the exponentials and I times them.
	var factors []scalar.Scalar
	twoPiI := c.Alg.Product(scalar.Int(2), c.Alg.Pi(), c.Alg.I())
	for _, h := range harmonics {
		factor := c.Alg.Apply("exp", c.Alg.Mul(twoPiI, h.phase))
		factors = append(factors, factor, c.Alg.Mul(c.Alg.I(), factor))
	}
	entries := make([]scalar.Scalar, n*n)
	for i := range entries {
		c.Meter().Report("entries", i, n*n)
		var parts []scalar.Scalar
		for _, h := range harmonics {
			parts = append(parts, scalar.FromRat(h.re[i]), scalar.FromRat(h.im[i]))
		}
		entries[i] = c.Alg.Dot(parts, factors)
	}
	return slices.Collect(slices.Chunk(entries, n))
}

// sumByPhase does in rationals all the adding that it can. Along a line in k, a few phases serve hundreds of cells.
func sumByPhase(c *command.Call, model matrixfile.Hoppings, k []scalar.Scalar) (harmonics []harmonic) {
	n := model.Orbitals
	for _, cell := range model.Cells {
		c.Meter().Check()
		phase := c.Alg.Dot(k, []scalar.Scalar{scalar.Int(cell.R[0]), scalar.Int(cell.R[1]), scalar.Int(cell.R[2])})
		if q, ok := phase.Rat(); ok { // whole turns do not count
			phase = scalar.FromRat(q.Sub(q.Floor()))
		}
		i := slices.IndexFunc(harmonics, func(h harmonic) bool { return c.Alg.Same(h.phase, phase) })
		if i < 0 {
			i, harmonics = len(harmonics), append(harmonics, harmonic{phase, make([]number.Rat, n*n), make([]number.Rat, n*n)})
		}
		h, weight := harmonics[i], number.Int(cell.Weight)
		for _, e := range cell.Entries {
			at := e.Row*n + e.Col
			h.re[at] = h.re[at].Add(rationalOf(c, e.Re).Div(weight))
			h.im[at] = h.im[at].Add(rationalOf(c, e.Im).Div(weight))
		}
	}
	return harmonics
}
