package command

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var inverseCommands = []Command{
	{
		Usage:   "laurent_inverse(F: square, z: symbol, order?=0: order, at=0: point)",
		Help:    "The inverse of `F` as a matrix of Laurent series in `z`, through the power `order`. `F` may be singular at the point, or have a pole there.",
		Example: "laurent_inverse([[z, 1], [0, sin(z)]], z, order=0)",
		Output:  "[[1/z + O(z), -1/z^2 - 1/6 + O(z)], [O(z), 1/z + O(z)]]",
		Run:     laurentInverse,
	},
	{
		Usage: "inverse_decomposition(F: square, z: symbol, order?=0: order, at=0: point)",
		Help: "Writes the inverse of `F` as the sum of `.terms[i]/z^.exponents[i]`, where each term is a matrix of series without a pole, through the power `order` " +
			"(Hegedüs's Theorem 2). `.pole_order` is the last exponent, and `.defect` the last less the first.",
		Example: "inverse_decomposition([[z, 1], [0, z]], z).exponents",
		Output:  "[0, 2]",
		Run:     inverseDecomposition,
	},
	{
		Usage:   "local_smith(F: square, z: symbol, at=0: point)",
		Help:    "The partial multiplicities of `F` at the point, ascending: the powers of `z` in its local Smith form. A pole of `F` gives negative ones.",
		Example: "local_smith([[z, 1], [0, z]], z)",
		Output:  "[0, 2]",
		Run:     localSmith,
	},
}

// A singularity is a matrix near a point, with its local Smith form there.
type singularity struct {
	*local
	form *resolvent.Local
}

func newSingularity(c *Call) singularity {
	l := c.near(c.Matrix("F"), c.Symbol("z"), c.Point("at"))
	s := singularity{l, resolvent.Analyse(c.Meter(), l.Source, l.exact)}
	l.assume(s.form.Determinant)
	return s
}

// witness returns enough terms of the inverse for substitution to prove those below t^prec.
func (s singularity) witness(prec int) [][]*expand.Series {
	pole, zero := s.form.PoleOrder(), s.form.Exponents[0]
	return s.seriesMatrix(s.form.Inverse(max(prec, 1-pole) + pole - zero))
}

func (s singularity) userPowers(exponents []int) []number.Rat {
	return mapSlice(exponents, func(e int) number.Rat { return s.userPower(number.Int(e)) })
}

// checked returns a value that verify accepts.
func (c *Call) checked(x any, check func()) value.Value {
	v := value.Of(x)
	return &value.Dressed{Value: v, Show: func() render.Node { return c.Display(v) }, Verify: check}
}

func laurentInverse(c *Call) value.Value {
	order, s := c.Order("order"), newSingularity(c)
	prec := s.precision(order)
	inverse := s.seriesMatrix(s.form.Inverse(prec))
	return c.checked(inverse, func() { s.Inverse(s.rows, inverse, s.witness(prec)) })
}

func inverseDecomposition(c *Call) value.Value {
	order, s := c.Order("order"), newSingularity(c)
	prec := s.precision(order)
	d := s.form.Decompose(prec)
	s.assume(d.Provisos)
	exponents := s.userPowers(d.Exponents)
	terms := mapSlice(d.Terms, func(h *series.Matrix) [][]*expand.Series { return s.seriesMatrix(h) })
	pole := exponents[len(exponents)-1]
	r := c.Result().Set("exponents", exponents).Set("terms", terms).Set("pole_order", pole).Set("defect", pole.Sub(exponents[0]))
	r.Verify = func() { s.Decomposition(s.rows, exponents, terms, s.witness(prec-s.form.PoleOrder())) }
	return r
}

func localSmith(c *Call) value.Value {
	s := newSingularity(c)
	s.assume(s.form.Divisors)
	exponents := s.userPowers(s.form.Exponents)
	return c.checked(exponents, func() { s.LocalSmith(s.rows, exponents, s.seriesMatrix(s.form.Transformation())) })
}
