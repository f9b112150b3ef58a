// Package inverses declares the commands that invert a matrix near a singularity.
package inverses

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

var Commands = []command.Command{
	{
		Usage: "laurent_inverse(F: matrix, z: symbol, order?=0: order, at=0: point, digits=: integer, near=: scalar)",
		Help: "The inverse of `F` as a matrix of Laurent series in `z`, through the power `order`. " +
			"`F` may be singular at the point, or have a pole there. If it is not square, this is the series of `pinv(F)`. " +
			"`digits=` gives approximate coefficients with that many proved digits, and is quick for a large matrix. " +
			"`near=` takes for the point the zero of `det(F)` nearest to a guess; `expansion_point` reads it from the result.",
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
		Usage: "local_smith(F: matrix, z: symbol, at=0: point)",
		Help: "The partial multiplicities of `F` at the point, ascending: the powers of `z` in its local Smith form. " +
			"A pole of `F` gives negative ones. A matrix that is not square has as many as its rank.",
		Example: "local_smith([[z, 1], [0, z]], z)",
		Output:  "[0, 2]",
		Run:     localSmith,
	},
	{
		Usage: "pinv(A: matrix)",
		Help: "The Moore-Penrose inverse of a matrix of any shape and rank. `pinv(A)*b` is the shortest of the vectors " +
			"`x` that bring `A*x` nearest to `b`. It holds wherever the rank does not drop.",
		Example: "pinv([[a, b]])",
		Output:  "1/(a^2 + b^2)*[[a], [b]]  # for a^2 + b^2 != 0",
		Run:     pseudoinverse,
	},
}

// A singularity is a matrix near a point, with its local Smith form there.
type singularity struct {
	*adapt.Local
	form *resolvent.Local
}

func newSingularity(c *command.Call, at expand.Point) singularity {
	l := adapt.Near(c, c.Matrix("F"), c.Symbol("z"), at)
	s := singularity{l, resolvent.Analyse(c.Meter(), l.Source, l.Exact)}
	l.Assume(s.form.Determinant)
	return s
}

// witness returns enough terms of the inverse for substitution to prove those below t^prec.
func (s singularity) witness(prec int) [][]*expand.Series {
	pole, zero := s.form.PoleOrder(), s.form.Exponents[0]
	return s.SeriesMatrix(s.form.Inverse(max(prec, 1-pole) + pole - zero))
}

func (s singularity) userPowers(exponents []int) []number.Rat {
	return seq.Map(exponents, func(e int) number.Rat { return s.UserPower(number.Int(e)) })
}

// checkExponents verifies partial multiplicities.
func (s singularity) checkExponents(p verify.Place, exponents []number.Rat) {
	p.LocalSmith(s.Rows, exponents, s.SeriesMatrix(s.form.Transformation()))
}

// exponents returns the partial multiplicities, with their check.
func (s singularity) exponents() value.Value {
	return claim.Value(s.Call, s.userPowers(s.form.Exponents), func(v claim.Part) {
		s.checkExponents(v.Place(s.Place), claim.List(v, claim.Part.Rat))
		v.Invariants()
	})
}

func (s singularity) checkDecomposition(v claim.Part, prec int) {
	n, all := len(s.Rows), s.userPowers(s.form.Exponents)
	p, exponents := v.Place(s.Place), slices.CompactFunc(slices.Clone(all), number.Rat.Equal)
	s.checkExponents(p, all)
	v.Field("exponents").Is(exponents)
	v.Field("pole_order").Is(all[n-1])
	v.Field("defect").Is(all[n-1].Sub(all[0]))
	// The last terms of one summand lie beyond those of the next, so only longer summands can show them.
	prec += s.form.PoleOrder() - s.form.Exponents[0]
	longer := seq.Map(s.form.Decompose(prec).Terms, func(h *series.Matrix) [][]*expand.Series {
		return s.SeriesMatrix(h)
	})
	for i, term := range v.Field("terms").Exactly(len(exponents)) {
		p.Begins(fmt.Sprintf("term %d", i+1), term.SeriesMatrix(n, n), longer[i])
	}
	p.Decomposition(s.Rows, exponents, longer, s.witness(prec-s.form.PoleOrder()))
	v.Invariants("exponents")
}

func laurentInverse(c *command.Call) value.Value {
	switch at := c.Point("at"); {
	case c.Has("near"):
		return inverseNear(c)
	case c.Has("digits"):
		return inverseInBalls(c, at)
	case !command.IsSquare(c.Value("F")):
		return rectangularInverse(c)
	default:
		return exactInverse(c, at)
	}
}

func exactInverse(c *command.Call, at expand.Point) value.Value {
	order, s := c.Order("order"), newSingularity(c, at)
	prec := s.Precision(order)
	inverse := s.SeriesMatrix(s.form.Inverse(prec))
	return claim.Value(c, inverse, func(v claim.Part) {
		v.Place(s.Place).Inverse(s.Rows, v.SeriesMatrix(len(s.Rows), len(s.Rows)), s.witness(prec))
		v.Invariants()
	})
}

func inverseDecomposition(c *command.Call) value.Value {
	order, s := c.Order("order"), newSingularity(c, c.Point("at"))
	prec := s.Precision(order)
	d := s.form.Decompose(prec)
	s.Assume(d.Provisos)
	exponents := s.userPowers(d.Exponents)
	terms := seq.Map(d.Terms, func(h *series.Matrix) [][]*expand.Series { return s.SeriesMatrix(h) })
	pole := exponents[len(exponents)-1]
	r := c.Result().Set("exponents", exponents).Set("terms", terms).Set("pole_order", pole).Set("defect",
		pole.Sub(exponents[0]))
	return claim.Record(c, r, func(v claim.Part) { s.checkDecomposition(v, prec) })
}

func localSmith(c *command.Call) value.Value {
	if !command.IsSquare(c.Value("F")) {
		return rectangularSmith(c)
	}
	s := newSingularity(c, c.Point("at"))
	s.Assume(s.form.Divisors)
	return s.exponents()
}
