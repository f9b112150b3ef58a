package forms

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/locus"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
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

// holdAt takes values with symbols as not whole, unless those are declared integers.
func (w wholeNumbers) holdAt(space *locus.Space, values map[string]scalar.Scalar) bool {
	holds := func(x scalar.Scalar) bool {
		defined := work.Try(work.ErrDivisionByZero, func() { x = space.Subs(x, values) })
		return defined && isWhole(space.Algebra().Facts(), x)
	}
	return (w.whole == nil || holds(w.whole.expr)) && !slices.ContainsFunc(w.fractional, holds)
}

func isWhole(facts *scalar.Facts, x scalar.Scalar) bool {
	q, isRational := x.Rat()
	return isRational && q.IsInt() || !isRational && facts != nil && facts.IsWhole(x)
}

// integrality is a verify.Judge for an expression at the generic point of v. The assumptions may leave it only a few
// whole values, as the realness of a does to I*a.
func (g *generalProblem) integrality(space *locus.Space, v *variety.Variety, x scalar.Scalar) (
	_ verify.Integrality, exceptions []*poly.Poly,
) {
	a := space.Algebra().Aside()
	switch defined := work.Try(work.ErrDivisionByZero, func() { x = space.Subs(x, space.Point(v).Values) }); {
	case defined && isWhole(g.facts, x):
		return verify.Always, nil
	case !defined || a.IsConstant(x):
		return verify.Never, nil
	case slices.ContainsFunc(a.Symbols(x), func(name string) bool { return !space.IsReal(name) }):
		return verify.Sometimes, nil
	}
	var re scalar.Scalar
	if work.Succeeds(func() { re = a.Re(x) }) && a.IsConstant(re) && a.TakeAssumptions() == nil {
		return verify.Never, space.Zeros(a.Sub(x, re))
	}
	const widest = 64
	isPositive := func(y scalar.Scalar) bool { return a.Given(g.facts).Signs(y) == inequality.Positive }
	for bound := 1; bound <= widest && x.IsPlain(); bound *= 2 {
		if isPositive(a.Sub(scalar.Int(bound), x)) && isPositive(a.Add(scalar.Int(bound), x)) {
			return verify.Never, withinReach(space, []adapt.Resonance{{Difference: x, Reach: bound - 1}})
		}
	}
	return verify.Sometimes, nil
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
		parametric.AllowCases(a.Meter(), 2*r.Reach+1)
		for n := -r.Reach; n <= r.Reach; n++ {
			zeros = variety.Include(zeros, space.Zeros(a.Sub(r.Difference, scalar.Int(n)))...)
		}
	}
	return zeros
}

// allowResonances refuses an order with too many resonances at once, since its terms would take far longer.
func (g *generalProblem) allowResonances(point *locus.Point) {
	if g.call.Name() != "formal_solutions" {
		return
	}
	order, _ := g.call.Order("order").Floor().Int()
	if int64(2*order+1) <= g.call.Meter().Limits().Cases {
		return
	}
	brief := *g
	brief.call = g.call.Copy()
	brief.call.Replace("order", value.Int(0))
	if brief.find(g.space, point).resonances != nil {
		parametric.AllowCases(g.call.Meter(), 2*order+1)
	}
}

// isMultiple reports whether y is m*x + n for whole m and n, and so is whole wherever x is.
func isMultiple(a *scalar.Algebra, y, x scalar.Scalar) bool {
	for _, name := range a.Symbols(x) {
		if rate := a.Diff(x, name); !rate.IsPlainZero() {
			m := a.Div(a.Diff(y, name), rate)
			return isWhole(nil, m) && isWhole(nil, a.Sub(y, a.Mul(m, x)))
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
	count := 0
	for _, t := range strata {
		count += len(t.Cases)
		parametric.AllowCases(g.call.Meter(), count)
		for _, c := range t.Cases {
			formulaOf(c).present(c)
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
		strata = append(strata,
			&parametric.Stratum{Cases: []*parametric.Case{&part}, Closure: c.Closure, Nonzero: shown})
	}
	conditions := conditionsOf(g.space.Algebra(), plain.resonances)
	plain.fractional = seq.Map(conditions, func(w *wholeNumber) scalar.Scalar { return w.expr })
	if g.hasPoints(c, plain.wholeNumbers) {
		nonzero := g.needed(c, c.Nonzero, func(v *variety.Variety) bool { return g.rulesOut(plain.wholeNumbers, v) })
		add(plain, nonzero, nonzero)
	}
	for i, w := range conditions {
		numbers := wholeNumbers{w, plain.fractional[:i]}
		if !g.hasPoints(c, numbers) {
			continue
		}
		nonzero := g.needed(c, c.Nonzero, func(v *variety.Variety) bool { return g.rulesOut(numbers, v) })
		add(plain.family(numbers), nonzero, g.needed(c, nonzero, func(v *variety.Variety) (within bool) {
			work.Succeeds(func() {
				n, isInt := g.space.Subs(w.expr, g.space.Point(v).Values).Int()
				within = isInt && w.low <= n && n <= w.high
			})
			return within
		}))
	}
	return strata
}

// rulesOut reports whether some conditions fail at every point of v.
func (g *generalProblem) rulesOut(w wholeNumbers, v *variety.Variety) bool {
	if w.whole != nil {
		if found, exceptions := g.integrality(g.space, v, w.whole.expr); found == verify.Never && exceptions == nil {
			return true
		}
	}
	return slices.ContainsFunc(w.fractional, func(x scalar.Scalar) bool {
		found, _ := g.integrality(g.space, v, x)
		return found == verify.Always
	})
}

// hasPoints reports whether the assumptions leave some conditions a chance to hold within a case.
func (g *generalProblem) hasPoints(c *parametric.Case, w wholeNumbers) bool {
	return slices.ContainsFunc(c.Closure, func(v *variety.Variety) bool {
		if ruledOut := g.rulesOut(w, v); ruledOut || w.whole == nil {
			return !ruledOut
		}
		found, exceptions := g.integrality(g.space, v, w.whole.expr)
		return found != verify.Never || len(variety.Set{v}.Cut(exceptions...).Off(c.Nonzero).Without(
			func(u *variety.Variety) bool { return g.rulesOut(w, u) })) > 0
	})
}

// needed leaves out each polynomial whose zeros within a case are all ruled out anyway.
func (g *generalProblem) needed(c *parametric.Case, nonzero []*poly.Poly, ruledOut func(*variety.Variety) bool,
) []*poly.Poly {
	zeros := variety.Set{g.space.Whole()}
	for _, product := range c.Zero {
		zeros = zeros.Cut(product...)
	}
	for i, p := range slices.Backward(nonzero) {
		if rest := slices.Delete(slices.Clone(nonzero), i, i+1); len(zeros.Cut(p).Off(rest).Without(ruledOut)) == 0 {
			nonzero = rest
		}
	}
	return nonzero
}

// family returns a formula with the same terms, which leaves the logarithms open.
func (f *formula) family(numbers wholeNumbers) *formula {
	family := f.solve(f.point.Variety).(*formula)
	family.wholeNumbers = numbers
	quietly(f.call, func() {
		withoutLogs(f.call, family.result)
		family.lifted = mapScalars(f.space.Algebra(), f.essenceOf(family.posed, family.result), f.point.Lift)
	})
	return family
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
