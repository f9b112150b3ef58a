package command

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

var wkbCommands = []Command{
	{
		Usage: "outer_solutions(eq: equation, eps: parameter, order?=2: order, xorder=6: order, at=0: point)",
		Help: "The WKB solutions for small positive `eps`. Each of `.solutions` is `exp(Q)*amplitude`: `.dQ` is the exact derivative of `.Q`, which has all the negative powers of `eps`, " +
			"and `.amplitude` is a series through `eps^order`, a vector for a system. For a scalar equation `.logderivative` is `y'/y`, exact in x. " +
			"What has no closed form is a series in x at the point `at`, through the power `xorder`. `.restraining_index` is the growth of the poles at that point, for each power of `eps`.",
		Example: "outer_solutions(ode(eps^2*y'' == x*y, y, x), eps, order=1).solutions[2].logderivative",
		Output:  "sqrt(x)/eps - 1/(4*x) - 5*eps/(32*x^(5/2)) + O(eps^2)",
		Run: func(c *Call) value.Value {
			eq, eps := c.perturbedArguments()
			return newOuter(c.perturb(eq, eps), c.pointOf(eq, eps)).record()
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

func innerSolutions(c *Call) value.Value {
	eq, eps := c.perturbedArguments()
	at, w := c.pointOf(eq, eps), c.Symbol("var")
	if w != eq.symbol {
		c.requireFresh("var", w, slices.Concat(eq.rows...), []scalar.Scalar{at.Value, c.Alg.Symbol(eps)})
	}
	if w == eq.unknown {
		c.Blame("var", "%s is the unknown, so it cannot be the stretched variable too. Name another with var=", w)
	}
	rho := c.chooseStretch(eq, eps, at)
	inner := c.stretched(eq, eps, w, at, rho)
	r := newOuter(c.perturb(inner, eps), expand.Point{}).record()
	return r.Set("stretch", rho).Lazy("system", func() value.Value { return c.equationRecord(c.balanced(inner, eps)) })
}

// balanced divides a scalar equation by the least power of the small parameter in it.
func (c *Call) balanced(eq *equation, eps string) *equation {
	if !eq.isScalar() {
		return eq
	}
	a := c.Alg.Aside()
	_, points := leadingTerms(verify.Place{Alg: a, Symbol: eps}, eq.coeffs)
	least := slices.MinFunc(points, func(p, q newton.Point) int { return p.Y.Cmp(q.Y) }).Y
	return c.companionEquation(c.scaled([][]scalar.Scalar{eq.coeffs}, a.PowRat(a.Symbol(eps), least.Neg()))[0], eq.unknown, eq.symbol)
}

func (c *Call) chooseStretch(eq *equation, eps string, at expand.Point) number.Rat {
	if c.Has("stretch") {
		rho, rational := c.Scalar("stretch").Rat()
		if !rational || rho.Sign() <= 0 {
			c.Blame("stretch", "the stretch must be a positive rational number, such as 2/3, not %s", c.Brief(c.Scalar("stretch")))
		}
		return rho
	}
	centred := c.centred(eq, at)
	sigma := c.restrainingIndex(centred, eps)
	if sigma.IsZero() {
		advice := "Choose a turning point with at="
		if scales := c.newScales(centred, eps).stretchings(true); len(scales) > 0 {
			advice += ", or a layer with stretch=: the balance changes at " + c.Brief(scales)
		}
		c.Blame("at", "the restraining index at %s = %s is 0, so the outer solutions hold there and there is no inner region. %s",
			eq.symbol, c.Brief(c.Value("at")), advice)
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
	o := &outer{perturbed: p, at: at, order: p.c.Order("order"), xorder: p.c.Order("xorder")}
	for _, name := range []string{"order", "xorder"} {
		if p.c.Order(name).Sign() < 0 {
			p.c.Blame(name, "%s must not be negative, since an amplitude starts at the power 0", name)
		}
	}
	branches := p.problem.Branches()
	for _, b := range branches {
		p.assume(b.Provisos)
		last, _ := p.power(o.order).Mul(number.Int(b.Ramification)).Floor().Int()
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
	r := o.c.Result().Set("solutions", &value.Dressed{Value: solutions, Show: func() render.Node {
		return render.List(o.c.displayEach(solutions)...)
	}})
	r.Lazy("restraining_index", func() value.Value { return o.c.restrainingIndex(o.c.centred(o.eq, o.at), o.Symbol) })
	r.Verify = o.check
	return r
}

// record returns one of the solutions of a wave.
func (w *wave) record(i int) *value.Record {
	c := w.c
	r := value.NewRecord("solution").
		Lazy("Q", w.exponentValue).
		Lazy("dQ", func() value.Value { return c.inPowers(w.dq) }).
		Lazy("amplitude", func() value.Value { return w.amplitudes()[i].value() }).
		Lazy("formula", func() value.Value { return w.amplitudes()[i].formula() }).
		Lazy("exact", func() value.Value { return w.q().closed != nil && w.amplitudes()[i].isClosed() })
	w.addLogDerivative(r)
	r.Show = func() render.Node { return w.show(i) }
	r.Verify = func() { w.check(i) }
	return r
}

// inPowers returns the sum of an exact series, shown in its powers.
func (c *Call) inPowers(s *expand.Series) value.Value {
	return &value.Dressed{Value: s.Truncate(c.Alg), Show: func() render.Node { return s.Display(c.Alg) }}
}

func (w *wave) addLogDerivative(r *value.Record) {
	const name = "logderivative"
	switch {
	case !w.eq.isScalar():
		r.Lacks(name, "only the solutions of a scalar equation have a .logderivative. Use .amplitude, or uncouple the system first")
	case w.branch.Size > 1:
		r.Lacks(name, fmt.Sprintf("this solution shares its exponential part with %d more, so y'/y is not algebraic in %s. Use .amplitude", w.branch.Size-1, w.eq.symbol))
	default:
		r.Lazy(name, func() value.Value { return w.inEps(w.reduced().B.Entry(0, 0).Add(w.branch.Shift)) })
	}
}
