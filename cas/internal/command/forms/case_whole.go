package forms

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/locus"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A difference of exponents is a whole number on infinitely many hypersurfaces. Those within the order are poles of
// the formula, and so become cases of their own. On the others the terms through the order stay as they are, and only
// the logarithms beyond it are open. So each case of the splitter is divided: where no difference is whole, where the
// first is, where the second is but not the first, and so on.

// wholeNumbers are the conditions of a case that no polynomial states.
type wholeNumbers struct {
	// whole, unless it is nil, is a whole number in the case, and none of fractional is.
	whole      *wholeNumber
	fractional []scalar.Scalar
}

// A wholeNumber is an expression whose values from low to high are cases of their own.
type wholeNumber struct {
	expr      scalar.Scalar
	low, high int
}

func (w wholeNumbers) integer() []scalar.Scalar {
	if w.whole == nil {
		return nil
	}
	return []scalar.Scalar{w.whole.expr}
}

// holdAt takes values with symbols as not whole.
func (w wholeNumbers) holdAt(space *locus.Space, values map[string]scalar.Scalar) bool {
	isWhole := func(x scalar.Scalar) bool { return integralityOf(space, x, values) == verify.Always }
	return (w.whole == nil || isWhole(w.whole.expr)) && !slices.ContainsFunc(w.fractional, isWhole)
}

func integralityOf(space *locus.Space, x scalar.Scalar, values map[string]scalar.Scalar) verify.Integrality {
	if !work.Try(work.ErrDivisionByZero, func() { x = space.Subs(x, values) }) {
		return verify.Never
	}
	if q, isRational := x.Rat(); isRational && q.IsInt() {
		return verify.Always
	}
	if space.Algebra().IsConstant(x) {
		return verify.Never
	}
	return verify.Sometimes
}

// sine vanishes where x is a whole number, and so states among the .nonzero that it is none.
func sine(a *scalar.Algebra, x scalar.Scalar) scalar.Scalar {
	a = a.Literal(scalar.NewWitness()) // where no fact makes it 0
	return a.Apply("sin", a.Mul(a.Pi(), x))
}

func differences(resonances []adapt.Resonance) []scalar.Scalar {
	return seq.Map(resonances, func(r adapt.Resonance) scalar.Scalar { return r.Difference })
}

// withinReach returns the polynomials at whose zeros a resonance is within the order.
func withinReach(space *locus.Space, resonances []adapt.Resonance) (zeros []*poly.Poly) {
	a := space.Algebra()
	for _, r := range resonances {
		parametric.AllowCases(a.Meter(), r.Reach)
		for n := -r.Reach; n <= r.Reach; n++ {
			zeros = variety.Include(zeros, space.Zeros(a.Sub(r.Difference, scalar.Int(n)))...)
		}
	}
	return zeros
}

// isMultiple reports whether y is m*x + n for whole m and n, and so is whole wherever x is.
func isMultiple(a *scalar.Algebra, y, x scalar.Scalar) bool {
	for _, name := range a.Symbols(x) {
		if rate := a.Diff(x, name); !rate.IsPlainZero() {
			m := a.Div(a.Diff(y, name), rate)
			if _, isWhole := m.Int(); !isWhole {
				return false
			}
			_, isWhole := a.Sub(y, a.Mul(m, x)).Int()
			return isWhole
		}
	}
	return false
}

// coversResonances reports whether, at some values, a known difference is whole wherever a needed one is.
func coversResonances(space *locus.Space, values map[string]scalar.Scalar, known, needed []scalar.Scalar) bool {
	a := space.Algebra()
	return !slices.ContainsFunc(needed, func(x scalar.Scalar) bool {
		x = space.Subs(x, values)
		return !a.IsConstant(x) && !slices.ContainsFunc(known, func(y scalar.Scalar) bool {
			return isMultiple(a, space.Subs(y, values), x)
		})
	})
}

// conditionsOf returns the fewest expressions, one of which is whole wherever there is a resonance.
func conditionsOf(a *scalar.Algebra, resonances []adapt.Resonance) (ws []*wholeNumber) {
	for _, r := range resonances {
		x := r.Difference
		if slices.ContainsFunc(ws, func(w *wholeNumber) bool { return isMultiple(a, w.expr, x) }) {
			continue
		}
		ws = slices.DeleteFunc(ws, func(w *wholeNumber) bool { return isMultiple(a, x, w.expr) })
		if a.LeadsWithMinus(x) {
			x = a.Neg(x)
		}
		shift := 0
		if num, den := x.View(); len(den) == 0 {
			shift, _ = num.ConstantTerm().Floor().Int()
		}
		ws = append(ws, &wholeNumber{a.Sub(x, scalar.Int(shift)), -r.Reach - shift, r.Reach - shift})
	}
	return ws
}

// split returns the cases, each with a formula of its own that is ready to be shown.
func (g *generalProblem) split(domain verify.Region) (strata []*parametric.Stratum) {
	for _, t := range parametric.SplitBy(g.space.Space, g.solve, domain.Zero, domain.Nonzero) {
		if !slices.ContainsFunc(t.Cases, func(c *parametric.Case) bool { return formulaOf(c).resonances != nil }) {
			strata = append(strata, t)
			continue
		}
		for _, c := range t.Cases {
			strata = append(strata, g.byWholeNumbers(c)...)
		}
	}
	presented, count := map[*formula]bool{}, 0
	for _, t := range strata {
		count += len(t.Cases)
		parametric.AllowCases(g.call.Meter(), count)
		for _, c := range t.Cases {
			if f := formulaOf(c); !presented[f] {
				presented[f] = true
				f.present()
			}
		}
	}
	return strata
}

func formulaOf(c *parametric.Case) *formula { return c.Result.Other.(*formula) }

// byWholeNumbers divides a case into the part without resonance, and a family for each condition.
func (g *generalProblem) byWholeNumbers(c *parametric.Case) (strata []*parametric.Stratum) {
	plain := formulaOf(c)
	add := func(f *formula, nonzero, shown []*poly.Poly) {
		part := *c
		part.Nonzero, part.Result = nonzero, &parametric.Result{K: c.Result.K, Other: f}
		strata = append(strata, &parametric.Stratum{Cases: []*parametric.Case{&part}, Closure: c.Closure, Nonzero: shown})
	}
	conditions := conditionsOf(g.space.Algebra(), plain.resonances)
	plain.fractional = seq.Map(conditions, func(w *wholeNumber) scalar.Scalar { return w.expr })
	// needed leaves out each polynomial that vanishes only where some condition rules the point out anyway.
	needed := func(nonzero []*poly.Poly, rulesOut func(values map[string]scalar.Scalar) bool) []*poly.Poly {
		zeros := variety.Set{g.space.Whole()}
		for _, product := range c.Zero {
			zeros = zeros.Cut(product...)
		}
		for i, p := range slices.Backward(nonzero) {
			rest := slices.Delete(slices.Clone(nonzero), i, i+1)
			if len(zeros.Cut(p).Off(rest).Without(func(v *variety.Variety) bool {
				return rulesOut(g.space.Point(v).Values)
			})) == 0 {
				nonzero = rest
			}
		}
		return nonzero
	}
	nonzero := needed(c.Nonzero, func(values map[string]scalar.Scalar) bool { return !plain.holdAt(g.space, values) })
	add(plain, nonzero, nonzero)
	for i, w := range conditions {
		family := g.solve(plain.point.Variety).(*formula)
		earlier := wholeNumbers{fractional: plain.fractional[:i]}
		family.wholeNumbers = wholeNumbers{w, earlier.fractional}
		withoutLogs(g.call, family.result)
		quietly(g.call, func() {
			family.lifted = mapScalars(g.space.Algebra(), g.essenceOf(family.posed, family.result), family.point.Lift)
		})
		nonzero = needed(c.Nonzero, func(values map[string]scalar.Scalar) bool {
			return !earlier.holdAt(g.space, values) || integralityOf(g.space, w.expr, values) == verify.Never
		})
		add(family, nonzero, needed(nonzero, func(values map[string]scalar.Scalar) (within bool) {
			work.Succeeds(func() {
				n, isWhole := g.space.Subs(w.expr, values).Int()
				within = isWhole && w.low <= n && n <= w.high
			})
			return within
		}))
	}
	return strata
}

// withoutLogs takes from each solution the degree in the logarithm, which differs within a family.
func withoutLogs(c *command.Call, result value.Value) {
	for _, solution := range itemsOf(partNamed("solutions")(c, result)) {
		recordOf(solution).Lacks("logs", "in this case a logarithm may enter beyond the order, at some whole values "+
			"and not at others. Use pick to decide at a point")
	}
}

// wholeConditions writes those of a stratum.
func (s *splitting) wholeConditions(t *parametric.Stratum) (nodes []render.Node) {
	if s.general == nil {
		return nil
	}
	f := formulaOf(t.Cases[0])
	if w := f.whole; w != nil {
		nodes = append(nodes,
			render.Phrase(s.c.Display(w.expr), render.Text(fmt.Sprintf(" an integer outside %d..%d", w.low, w.high))))
	}
	for _, x := range f.fractional {
		nodes = append(nodes, render.Phrase(s.c.Display(x), render.Text(" not an integer")))
	}
	return nodes
}
