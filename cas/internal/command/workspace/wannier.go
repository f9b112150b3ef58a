package workspace

import (
	"math/big"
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
	for _, factor := range exponentials(c, harmonics) {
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

// exponentials returns exp(2*pi*I*phase) for each harmonic. The rational parts of the phases give powers of one
// root of unity, because relating roots of many orders would mean factoring polynomials of high degree.
func exponentials(c *command.Call, harmonics []harmonic) []scalar.Scalar {
	twoPiI := c.Alg.Product(scalar.Int(2), c.Alg.Pi(), c.Alg.I())
	turn := func(phase scalar.Scalar) scalar.Scalar { return c.Alg.Apply("exp", c.Alg.Mul(twoPiI, phase)) }
	offsets := make([]number.Rat, len(harmonics))
	for i, h := range harmonics {
		offsets[i] = rationalTerm(h.phase)
	}
	powers, order := number.CommonDenominator(offsets)
	root := turn(scalar.FromRat(number.FromInt(order).Inv()))
	factors := make([]scalar.Scalar, len(harmonics))
	for i, h := range harmonics {
		rest := turn(c.Alg.Sub(h.phase, scalar.FromRat(offsets[i])))
		power := number.FromInt(powers[i])
		if power.Abs().Cmp(number.Int(c.Meter().Limits().Degree/2)) > 0 {
			c.Blame("k", "k has too many digits for exact phases. Round it to five decimals, or give it as fractions")
		}
		if !c.Alg.HasExponential(root) { // an algebraic root is costly to invert
			power = number.FromInt(new(big.Int).Mod(powers[i], order))
		}
		factors[i] = c.Alg.Mul(rest, c.Alg.PowRat(root, power))
	}
	return factors
}

// rationalTerm returns the term of x that is a rational number, or 0.
func rationalTerm(x scalar.Scalar) (term number.Rat) {
	if num, den := x.View(); len(den) == 0 {
		for powers, coefficient := range num.Terms() {
			if !slices.ContainsFunc(powers, func(n int) bool { return n != 0 }) {
				return coefficient
			}
		}
	}
	return term
}

// sumByPhase does in rationals all the adding that it can. Along a line in k, a few phases serve hundreds of cells.
func sumByPhase(c *command.Call, model matrixfile.Hoppings, k []scalar.Scalar) (harmonics []harmonic) {
	n := model.Orbitals
	for _, cell := range model.Cells {
		c.Meter().Check()
		phase := c.Alg.Dot(k, []scalar.Scalar{scalar.Int(cell.R[0]), scalar.Int(cell.R[1]), scalar.Int(cell.R[2])})
		if q, ok := phase.Rat(); ok { // whole turns do not count, and -R keeps the opposite phase
			phase = scalar.FromRat(q.Sub(q.Add(number.Frac(1, 2)).Floor()))
		}
		i := slices.IndexFunc(harmonics, func(h harmonic) bool { return c.Alg.Same(h.phase, phase) })
		if i < 0 {
			i, harmonics = len(harmonics),
				append(harmonics, harmonic{phase, make([]number.Rat, n*n), make([]number.Rat, n*n)})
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
