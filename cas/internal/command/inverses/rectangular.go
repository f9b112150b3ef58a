package inverses

import (
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

func pseudoinverse(c *command.Call) value.Value {
	rows := c.Matrix("A")
	inverse, nonzero := linear.Pseudoinverse(c.Alg, rows)
	c.Nonzero(nonzero)
	return claim.Value(c, inverse, func(v claim.Part) {
		verify.Penrose(c.Alg, rows, v.Matrix(len(rows[0]), len(rows)))
	})
}

// A rectangle is a matrix that is not square, near a point.
type rectangle struct {
	singularity
	pivots func() *matrix.Echelon // of the exact matrix
}

func newRectangle(c *command.Call) rectangle {
	l := adapt.Near(c, c.Matrix("F"), c.Symbol("z"), c.Point("at"))
	pivots := field.Lazy(func() *matrix.Echelon { return l.Exact().Pivots() })
	form := resolvent.AnalyseRectangular(c.Meter(), l.Source, func() int { return len(pivots().Cols) })
	return rectangle{singularity{l, form}, pivots}
}

func rectangularSmith(c *command.Call) value.Value {
	r := newRectangle(c)
	r.Assume(r.form.Divisors)
	if leading := r.form.Leading; leading != nil {
		c.Nonzero(linear.RankProvisos(r.Frame, leading, leading.Pivots())...)
	}
	return r.exponents()
}

func requireRealVariable(c *command.Call) {
	const why = "the pseudo-inverse of a matrix that is not square has a series only in a real variable"
	if z := c.Symbol("z"); c.Alg.IsComplex(z) {
		c.Blame("z", "%s is complex, but %s. Use a real symbol", z, why)
	}
	if at := c.Point("at").Value; !c.Alg.IsReal(at) {
		c.Blame("at", "%s is not real, but %s. Substitute %s = %[1]s + t, and expand in t", c.Brief(at), why,
			c.Symbol("z"))
	}
}

func rectangularInverse(c *command.Call) value.Value {
	requireRealVariable(c)
	order, r := c.Order("order"), newRectangle(c)
	p := linear.LocalPseudoinverse{F: r.Expansion, Rank: len(r.form.Exponents), Pivots: r.pivots}
	below := func(prec int) ([][]*expand.Series, scalar.Scalar) {
		frame, m, nonzero := p.Below(prec)
		return expand.FromMatrix(frame, m, r.Symbol, r.At, r.Ramification), nonzero
	}
	prec := r.Precision(order)
	inverse, nonzero := below(prec)
	c.Nonzero(nonzero)
	return claim.Value(c, inverse, func(v claim.Part) {
		r.checkExponents(r.Place, r.userPowers(r.form.Exponents))
		// The Penrose equations lose twice the spread of the exponents.
		longer := inverse
		if p.Rank > 0 {
			pole := r.form.PoleOrder()
			longer, _ = below(max(prec, 1-pole) + 2*(pole-r.form.Exponents[0]))
		}
		claimed := v.SeriesMatrix(len(r.Rows[0]), len(r.Rows))
		v.Place(r.Place).Pseudoinverse(r.Rows, r.userPowers(r.form.Exponents), claimed, longer)
		v.Invariants()
	})
}
