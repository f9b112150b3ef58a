// Package perturbations declares the commands on differential equations with a small parameter.
package perturbations

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

var Commands = []command.Command{
	{
		Usage: "outer_solutions(eq: equation, eps: parameter, order?=2: order, xorder=6: order, at=0: point)",
		Help: "The WKB solutions for small positive `eps`. Each of `.solutions` is `exp(Q)*amplitude`: `.dQ` is the exact derivative of `.Q`, which has all the negative powers of `eps`, " +
			"and `.amplitude` is a series through `eps^order`, a vector for a system. For a scalar equation `.logderivative` is `y'/y`, exact in x. " +
			"What has no closed form is a series in x at the point `at`, through the power `xorder`. `.restraining_index` is the growth of the poles at that point, for each power of `eps`.",
		Example: "outer_solutions(ode(eps^2*y'' == x*y, y, x), eps, order=1).solutions[2].logderivative",
		Output:  "sqrt(x)/eps - 1/(4*x) - 5*eps/(32*x^(5/2)) + O(eps^2)",
		Run: func(c *command.Call) value.Value {
			eq, eps := perturbedArguments(c)
			return newOuter(perturb(c, eq, eps), pointOf(c, eq, eps)).record()
		},
	},
	{
		Usage: "inner_solutions(eq: equation, eps: parameter, order?=2: order, stretch=: scalar, var=w: symbol, xorder=6: order, at=0: point)",
		Help: "The same after `x = at + w*eps^stretch`, or `x = w/eps^stretch` at infinity. The default stretch is `-1/restraining_index`. " +
			"The result also has the `.stretch`, and the `.system` in `w`.",
		Example: "inner_solutions(ode(eps^2*y'' == x*y, y, x), eps).system",
		Output:  "ode(y'' - w*y, y, w)",
		Run:     innerSolutions,
	},
}

func innerSolutions(c *command.Call) value.Value {
	eq, eps := perturbedArguments(c)
	at, w := pointOf(c, eq, eps), c.Symbol("var")
	if w != eq.Symbol {
		adapt.RequireFresh(c, "var", w, slices.Concat(eq.Rows...), []scalar.Scalar{at.Value, c.Alg.Symbol(eps)})
	}
	if w == eq.Unknown {
		c.Blame("var", "%s is the unknown, so it cannot be the stretched variable too. Name another with var=", w)
	}
	rho := chooseStretch(c, eq, eps, at)
	inner := stretched(c, eq, eps, w, at, rho)
	r := newOuter(perturb(c, inner, eps), expand.Point{}).record()
	return r.Set("stretch", rho).Lazy("system", func() value.Value { return differential.Record(c, balanced(c, inner, eps)) })
}

// balanced divides a scalar equation by the least power of the small parameter in it.
func balanced(c *command.Call, eq *differential.Equation, eps string) *differential.Equation {
	if !eq.IsScalar() {
		return eq
	}
	a := c.Alg.Aside()
	_, points := adapt.LeadingTerms(verify.Place{Alg: a, Symbol: eps}, eq.Coeffs)
	least := slices.MinFunc(points, func(p, q newton.Point) int { return p.Y.Cmp(q.Y) }).Y
	return differential.Companion(c, adapt.Scaled(c, [][]scalar.Scalar{eq.Coeffs}, a.PowRat(a.Symbol(eps), least.Neg()))[0], eq.Unknown, eq.Symbol)
}

func chooseStretch(c *command.Call, eq *differential.Equation, eps string, at expand.Point) number.Rat {
	if c.Has("stretch") {
		rho, rational := c.Scalar("stretch").Rat()
		if !rational || rho.Sign() <= 0 {
			c.Blame("stretch", "the stretch must be a positive rational number, such as 2/3, not %s", c.Brief(c.Scalar("stretch")))
		}
		return rho
	}
	centred := centred(c, eq, at)
	sigma := restrainingIndex(c, centred, eps)
	if sigma.IsZero() {
		advice := "Choose a turning point with at="
		if scales := newScales(c, centred, eps).stretchings(true); len(scales) > 0 {
			advice += ", or a layer with stretch=: the balance changes at " + c.Brief(scales)
		}
		c.Blame("at", "the restraining index at %s = %s is 0, so the outer solutions hold there and there is no inner region. %s",
			eq.Symbol, c.Brief(c.Value("at")), advice)
	}
	return sigma.Inv().Neg()
}

// An outer is the result of outer_solutions.
type outer struct {
	*perturbed
	at            expand.Point
	order, xorder number.Rat
	waves         []*wave
}

// A wave is a branch with a value for each of its algebraic generators. All but its exponent is
// computed when it is asked for.
type wave struct {
	*outer
	branch  *wkb.Branch
	frame   *scalar.Frame
	reduced func() *wkb.Reduced // shared with its conjugates
	witness func() *wkb.Reduced // with more terms, for verify

	dq         *expand.Series
	q          func() exponent
	amplitudes func() []*amplitude
}

func newOuter(p *perturbed, at expand.Point) *outer {
	o := &outer{perturbed: p, at: at, order: p.Call.Order("order"), xorder: p.Call.Order("xorder")}
	for _, name := range []string{"order", "xorder"} {
		if p.Call.Order(name).Sign() < 0 {
			p.Call.Blame(name, "%s must not be negative, since an amplitude starts at the power 0", name)
		}
	}
	branches := p.problem.Branches()
	for _, b := range branches {
		p.assume(b.Provisos)
		last, _ := p.Power(o.order).Mul(number.Int(b.Ramification)).Floor().Int()
		reduced := field.Lazy(func() *wkb.Reduced { return b.Reduced(last + 1) })
		witness := field.Lazy(func() *wkb.Reduced { return b.Reduced(last + 1 + o.margin(b, branches)) })
		for _, frame := range p.Frame.Conjugates(b.K) {
			w := &wave{outer: o, branch: b, frame: frame, reduced: reduced, witness: witness}
			w.dq, w.q, w.amplitudes = w.inEps(b.Shift), field.Lazy(w.integrate), field.Lazy(w.transport)
			o.waves = append(o.waves, w)
		}
	}
	slices.SortStableFunc(o.waves, (*wave).compare)
	return o
}

// compare puts the faster wave first, and orders those of one speed by their leading terms, as roots does.
func (w *wave) compare(other *wave) (order int) {
	a := w.Alg.Aside()
	s, u := w.dq.Terms(a), other.dq.Terms(a)
	if len(s) == 0 || len(u) == 0 {
		return len(u) - len(s)
	}
	if order = s[0].Power.Cmp(u[0].Power); order == 0 {
		work.Try(work.ErrUndecided, func() { order = a.Order(s[0].Coeff, u[0].Coeff) })
	}
	return order
}

func (o *outer) record() *value.Record {
	var solutions value.List
	for _, w := range o.waves {
		for i := range w.branch.Size {
			solutions = append(solutions, w.record(i))
		}
	}
	r := o.Call.Result().Set("solutions", &value.Dressed{Value: solutions, Show: func() render.Node {
		return render.List(adapt.DisplayEach(o.Call, solutions)...)
	}})
	r.Lazy("restraining_index", func() value.Value { return restrainingIndex(o.Call, centred(o.Call, o.eq, o.at), o.Symbol) })
	r.Verify = o.check
	return r
}

// record returns one of the solutions of a wave.
func (w *wave) record(i int) *value.Record {
	c := w.Call
	r := value.NewRecord("solution").
		Lazy("Q", w.exponentValue).
		Lazy("dQ", func() value.Value { return inPowers(c, w.dq) }).
		Lazy("amplitude", func() value.Value { return w.amplitudes()[i].value() }).
		Lazy("formula", func() value.Value { return w.amplitudes()[i].formula() }).
		Lazy("exact", func() value.Value { return w.q().closed != nil && w.amplitudes()[i].isClosed() })
	w.addLogDerivative(r)
	r.Show = func() render.Node { return w.show(i) }
	r.Verify = func() { w.check(i) }
	return r
}

// inPowers returns the sum of an exact series, shown in its powers.
func inPowers(c *command.Call, s *expand.Series) value.Value {
	return &value.Dressed{Value: s.Truncate(c.Alg), Show: func() render.Node { return display.Series(c.Alg, s) }}
}

func (w *wave) addLogDerivative(r *value.Record) {
	const name = "logderivative"
	switch {
	case !w.eq.IsScalar():
		r.Lacks(name, "only the solutions of a scalar equation have a .logderivative. Use .amplitude, or uncouple the system first")
	case w.branch.Size > 1:
		r.Lacks(name, fmt.Sprintf("this solution shares its exponential part with %d more, so y'/y is not algebraic in %s. Use .amplitude", w.branch.Size-1, w.eq.Symbol))
	default:
		r.Lazy(name, func() value.Value { return w.inEps(w.reduced().B.Entry(0, 0).Add(w.branch.Shift)) })
	}
}
