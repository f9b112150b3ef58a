package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/sheets"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

const radiiField = "radii"

// wholeBudget is what .radii may take on. The cost grows as a high power of the number of points.
var wholeBudget = sheets.Budget{States: 64, Points: 1200}

// usualDigits is how many a radius is given that has no exact form, unless digits= says.
const usualDigits = 30

// quickAttempts is how many are made to find the sheets from the terms at hand, before more are computed.
const quickAttempts = 2

// A convergence finds the radii of the values of eigen.
type convergence struct {
	c        *command.Call
	record   *value.Record
	question question
	germs    sheets.Germs

	cover *sheets.Cover
	radii []*sheets.Radius
}

// offerRadii adds the part .radii, or the reason why there is none.
func offerRadii(c *command.Call, r *value.Record, q question, germs sheets.Germs) {
	if reason := q.whyNoRadii(c); reason != "" {
		r.Lacks(radiiField, reason)
		return
	}
	v := &convergence{c: c, record: r, question: q, germs: germs}
	r.Data = v
	r.OnRequest(radiiField, func() value.Value {
		v.find(wholeBudget)
		return claim.Value(c, v.values(v.radii), v.check)
	})
	v.markValues()
}

func (q question) whyNoRadii(c *command.Call) string {
	switch q.symbol {
	case adapt.OwnSymbol:
		return "exact eigenvalues have no .radii. Give the small parameter, as in eigen(A, k)"
	case multi.Scale:
		return "a series in several parameters has no .radii. Expand along one line, as in subs(A, g=t*g, h=t*h)"
	}
	if name, found := enclose.OtherSymbol(c.Alg, q.entries(), q.symbol); found {
		return name + " has no value, but the radii are numbers. Give it one, as in eigen(subs(A, " + name + "=1), " +
			q.symbol + ")"
	}
	return ""
}

// entries returns the rows of the user's matrices, and one with the point.
func (q question) entries() [][]scalar.Scalar {
	rows := q.a
	if q.coeffs != nil {
		rows = slices.Concat(q.coeffs...)
	}
	return append(slices.Clip(rows), []scalar.Scalar{q.at.Value})
}

// find follows the branches, unless that is done.
func (v *convergence) find(budget sheets.Budget) {
	if v.cover != nil {
		return
	}
	// The germs may need the vectors, whose provisos and notes are not those of the radii.
	c, q := v.c, v.question
	defer c.Take(c.Mark())
	cover := sheets.New(c.Alg, sheets.Problem{A: q.a, Coeffs: q.coeffs, Symbol: q.symbol, At: q.at}, budget)
	v.radii, v.cover = cover.Radii(v.germs, sheets.Direct), cover
}

// values gives equal radii as one value, so that approximate ones can be seen to be equal.
func (v *convergence) values(radii []*sheets.Radius) value.List {
	values := make(value.List, len(radii))
	for i, r := range radii {
		v.c.Meter().Report("digits of the radii", i, len(radii))
		if same := slices.IndexFunc(radii[:i], r.Same); same >= 0 {
			values[i] = values[same]
		} else {
			values[i] = v.valueOf(r)
		}
	}
	return values
}

func (v *convergence) valueOf(r *sheets.Radius) value.Value {
	if r.IsInfinite() {
		return value.Inf(1)
	}
	digits := usualDigits
	if v.c.Has("digits") {
		digits = v.c.Digits("digits")
	} else if x, ok := r.Exact(); ok {
		return x
	}
	return approx.Number(r.Ball(ball.BitsFor(digits)), digits)
}

func (v *convergence) check(p claim.Part) {
	verify.Radii(v.cover, v.germs, claim.List(p, func(item claim.Part) ball.Complex {
		switch x := item.Value().(type) {
		case *approx.Scalar:
			z, _ := x.Ball()
			return z
		case value.Inf:
			item.Is(value.Inf(1))
			return ball.Unbounded()
		}
		return v.c.Alg.Ball(item.Scalar(), ball.BitsFor(usualDigits))
	}))
}

// withRadii gives a result of eigen its check, which takes in the radii once they have been asked for.
func withRadii(c *command.Call, r *value.Record, check func(claim.Part)) *value.Record {
	return claim.Record(c, r, func(p claim.Part) {
		check(p)
		if p.Has(radiiField) {
			r.Data.(*convergence).check(p.Field(radiiField))
		}
	})
}

// germs gives the levels of the states, which have been followed until they part from all others.
func (s *spectrum) germs(attempt, bits int, limit number.Rat) []sheets.Germ {
	levels := picked(s, repeatedLevels(s.levels))
	if slices.ContainsFunc(levels, func(lv *level) bool { return lv.family.Multiplicity > 1 }) {
		levels = seq.Map(s.states(), func(st state) *level { return st.level })
	}
	return seq.Map(levels, once(func(lv *level) (g sheets.Germ) {
		if attempt >= quickAttempts {
			lv = s.continued(lv, limit)
		}
		x := onLevel(s.Local, lv, lv.sheet.Value, limit)
		g.Remainder, _ = x.Precision()
		for _, term := range x.Terms(s.Alg) {
			g.Powers, g.Coeffs = append(g.Powers, term.Power), append(g.Coeffs, s.Alg.Ball(term.Coeff, bits))
		}
		return g
	}))
}

// continued returns a level, which agrees with no other in all its terms, through a further order.
func (s *spectrum) continued(lv *level, order number.Rat) *level {
	if number.Frac(lv.sheet.Value.Prec, lv.sheet.Ramification).Cmp(s.Power(order)) > 0 {
		return lv
	}
	longer := label(s.Local, s.problem.Complete([]*eigen.Family{lv.family}, s.Power(order)), order)
	return longer[slices.IndexFunc(longer, func(other *level) bool { return other.extends(s.Alg.Aside(), lv) })]
}

// germs gives the values at first, and then longer ones with more digits that begin as they do.
func (s *approximation) germs(attempt, bits int, limit number.Rat) []sheets.Germ {
	germs := seq.Map(s.levels, germOf)
	if attempt < quickAttempts {
		return germs
	}
	extra, _ := limit.Sub(s.order).Floor().Int()
	longer := s.longer(max(0, extra), 1+bits/(3*s.problem.Goal.Digits))
	longer.levels = longer.problem.Values()
	rest := seq.Map(longer.levels, germOf)
	// Later terms may change the order of levels whose real parts agreed.
	return seq.Map(germs, func(g sheets.Germ) sheets.Germ {
		i := slices.IndexFunc(rest, g.MayBegin)
		if i < 0 {
			work.FailAs(work.ErrUndecided, "cannot decide which sheet a level lies on, since later terms change "+
				"the order of the levels. Raise the order")
		}
		g = rest[i]
		rest = slices.Delete(rest, i, i+1)
		return g
	})
}

// offerRadii adds the radii of a few levels, which take the dense solver.
func (s *sparseSpectrum) offerRadii(r *value.Record) {
	c := s.c
	if s.h.Size > mostForDense {
		r.Lacks(radiiField, "the radii need the characteristic polynomial, and this matrix is far too large for that. "+
			"Keep fewer states, or read a radius from the growth of the coefficients")
		return
	}
	q := question{symbol: s.h.Symbol, at: s.h.At, a: c.Matrix("A")}
	dense := field.Lazy(func() *spectrum { return newSpectrum(c, q, s.order) })
	offerRadii(c, r, q, func(attempt, bits int, limit number.Rat) []sheets.Germ {
		return dense().germs(attempt, bits, limit)
	})
}

func germOf(lv *numeric.Level) sheets.Germ {
	x := lv.Value
	g := sheets.Germ{Coeffs: x.Coeffs, Remainder: number.Frac(x.Prec, x.Ramification)}
	for i := range x.Coeffs {
		g.Powers = append(g.Powers, number.Frac(x.Val+i, x.Ramification))
	}
	return g
}
