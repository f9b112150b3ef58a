package perturbations

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/layer"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

// MatchingCommands solve an equation with a small parameter under conditions.
var MatchingCommands = command.Reading([]command.Command{
	{
		Usage: "asymptotic_solution(eq: equation, eps: parameter, conditions: initial, order?: order, to=: point, " +
			"var=: symbol)",
		Help: "The solution for small positive `eps`, with conditions at one point or two. `.composite` is one " +
			"formula that holds through `eps^order` all the way between them, and `.error` is the power of `eps` " +
			"that it leaves. `.outer` holds outside the `.layers`, which go from left to right. Each has its point " +
			"`.at`, its `.stretch`, and the `.inner` solution in `w`, where `x = at + w*eps^stretch`. For a system " +
			"these solutions are lists. From one point the solution runs to the right, or as far as `to`. " +
			"The order is 2 by default, and through a turning point only the leading one is found.",
		Example: "asymptotic_solution(ode(eps*y'' + y' == 1, y, x), eps, [y(0) == 1, y(1) == 0]).composite",
		Output:  "x - 1 + 2*exp(-x/eps)",
		Prepare: prepareMatching,
		Run:     asymptoticSolution,
	},
})

const defaultOrder = 2

// A matched is a solution, with the problem that it solves and the call that shows it.
type matched struct {
	*layer.Solution
	problem *layer.Problem
	call    *command.Call
	order   number.Rat
	w       string
}

func problemOf(c *command.Call) *layer.Problem {
	eq, eps := differential.Forced(c, "eq"), c.Symbol("eps")
	requireSmallParameter(c, eq, eps)
	if partial.Holds(c, c.Record("eq")) {
		c.Blame("eq", "the coefficients must be exact, since a series in them holds only near its point. Use truncate")
	}
	p := &layer.Problem{
		Alg: c.Alg, Eq: eq, Eps: eps, Conditions: differential.Conditions(c, "conditions", eq), Nonzero: c.Nonzero,
		Basis: func(eq *equation.Equation, at scalar.Scalar) [][]scalar.Scalar { return trueBasis(c, eq, at) },
	}
	if c.Has("to") {
		to := c.Point("to")
		p.To = &to
	}
	return p
}

// trueBasis returns the solutions whose states at a point are the unit vectors.
func trueBasis(c *command.Call, eq *equation.Equation, at scalar.Scalar) [][]scalar.Scalar {
	return seq.Map(linear.Identity(len(eq.Rows)), func(state []scalar.Scalar) []scalar.Scalar {
		conditions := make([]equation.Condition, len(state))
		for i, x := range state {
			term := equation.Term{At: expand.Point{Value: at}, Entry: i, Coeff: scalar.Int(1)}
			conditions[i] = equation.Condition{Terms: []equation.Term{term}, Value: x}
		}
		return differential.TrueSolution(c, eq, conditions)
	})
}

// prepareMatching starts from what was written, if the equation was simplified for a sign that may fail on the
// interval.
func prepareMatching(c *command.Call) {
	p := problemOf(c)
	in := p.Domain()
	region := adapt.Region{Symbol: in.X, Where: "on part of the interval"}
	region.Judge = func(q value.Proviso) (asymptotic.Verdict, scalar.Scalar) {
		switch {
		case q.Tacit == scalar.Real || q.Tacit == scalar.SelfConjugate || in.Sign(q.Expr) > 0:
			return asymptotic.Holds, q.Expr
		case c.Alg.Same(q.Expr, c.Alg.Symbol(in.X)) && !in.Ends[0].Infinite && in.Ends[0].Value.IsPlainZero():
			return asymptotic.Holds, q.Expr
		}
		return asymptotic.Fails, q.Expr
	}
	region.Restore(c)
	region.Check(c, func(value.Proviso) bool { return false })
}

func asymptoticSolution(c *command.Call) value.Value {
	p, order := problemOf(c), number.Int(defaultOrder)
	if c.Has("order") {
		order = c.Order("order")
	}
	if order.Sign() < 0 {
		c.Blame("order", "order must not be negative")
	}
	m := &matched{problem: p, call: c, order: order, w: stretchedVariable(c, p)}
	if m.Solution = p.Solve(order); m.Remainder.Cmp(order) <= 0 && c.Has("order") {
		c.Blame("order", "through the turning point %s = %s only the leading order is found, whose error is like %s. "+
			"Give order=0", m.X, c.Brief(m.Turning.At), c.Brief(m.errorTerm()))
	}
	m.noteValidity()
	r := c.Result().
		Lazy("composite", m.composite).
		Set("error", m.errorTerm()).
		Set("layers", value.ListOf(m.Sites, m.layerRecord)).
		Lazy("outer", m.outer).
		Showing("composite", "error", "layers")
	r.Data = m
	return claim.Record(c, r, m.check)
}

// scalarsOf returns all that a problem is written with.
func scalarsOf(p *layer.Problem) []scalar.Scalar {
	given := append(slices.Concat(p.Eq.Rows...), p.Alg.Symbol(p.Eps), p.Alg.Symbol(p.Eq.Symbol))
	given = slices.Concat(given, p.Eq.Coeffs, p.Eq.Forcing)
	for _, condition := range p.Conditions {
		given = append(given, condition.Value)
		for _, term := range condition.Terms {
			given = append(given, term.Coeff, term.At.Value)
		}
	}
	if p.To != nil {
		given = append(given, p.To.Value)
	}
	return given
}

// stretchedVariable returns the argument var. The default, w, gives way to a symbol of the problem.
func stretchedVariable(c *command.Call, p *layer.Problem) string {
	a, given := c.Alg, scalarsOf(p)
	if c.Has("var") {
		adapt.RequireFresh(c, "var", c.Symbol("var"), given)
		return c.Symbol("var")
	}
	w := "w"
	for i := 1; slices.ContainsFunc(given, func(f scalar.Scalar) bool { return a.Depends(f, w) }); i++ {
		w = fmt.Sprint("w", i)
	}
	return w
}

func (m *matched) errorTerm() scalar.Scalar { return m.Alg.PowRat(m.Alg.Symbol(m.Eps), m.Remainder) }

// noteValidity tells where the solution holds, if that is less than all the way, and in what sense.
func (m *matched) noteValidity() {
	c := m.call
	if !m.Resonance.IsPlainZero() {
		c.Nonzero(m.Resonance)
		c.Warn(fmt.Sprintf("the problem is resonant at ever smaller values of %s, where its proviso fails. The error "+
			"has its order only while that expression stays away from 0", m.Eps))
	}
	if m.Turning == nil && m.IsRelative() {
		c.Warn("the solution grows exponentially, and the error is relative to that growth")
	}
	if len(m.Obstacles) == 0 {
		return
	}
	until := "the first zero of " + strings.Join(seq.Map(m.Obstacles, m.Alg.Brief), " or of ") + ", if there is one"
	if end, known := m.Reach(); known {
		until = m.X + " = " + c.Brief(end.Value)
	}
	c.Warn(fmt.Sprintf("the solution holds for %s, and only short of %s. Give the other end with to= to have the "+
		"interval checked", m.Interval, until))
}

// components returns a value for the unknown, or a list of one for each unknown of a system.
func (m *matched) components(f func(i int) value.Value) value.Value {
	if m.problem.Eq.IsScalar() {
		return f(0)
	}
	list := value.ListOf(matrix.Span(0, len(m.problem.Eq.Rows)), f)
	return &value.Dressed{Value: list, Show: func() render.Node {
		return render.Column(adapt.DisplayEach(m.call,
			list)...)
	}}
}

func entryValue(e expand.Entry) value.Value {
	if e.Series != nil {
		return e.Series
	}
	return e.Scalar
}

func (m *matched) composite() value.Value {
	return m.components(func(i int) value.Value {
		if m.Turning != nil {
			return m.Composite(i)
		}
		return adapt.ShownAs(m.call, m.Composite(i), func() render.Node { return m.showComposite(i) })
	})
}

// outer returns the outer solution. A turning point inside the interval has one on each side.
func (m *matched) outer() value.Value {
	switch {
	case m.Turning == nil:
		return m.components(func(i int) value.Value { return entryValue(m.Outer(i)) })
	case len(m.Turning.Outer) == 1:
		return m.Turning.Outer[0]
	}
	return value.Of(m.Turning.Outer)
}

func (m *matched) inner(site layer.Site) value.Value {
	return m.components(func(i int) value.Value { return entryValue(m.Inner(site, i, m.w)) })
}

func (m *matched) layerRecord(site layer.Site) value.Value {
	return value.NewRecord("layer").Set("at", site.At).Set("stretch", site.Stretch).
		Lazy("inner", func() value.Value { return m.inner(site) }).Showing("at", "stretch")
}

// showComposite writes a component as the sum of its pieces, each by powers of the small parameter. Those that
// oscillate in one region are added up first, so that they show as sines and cosines.
func (m *matched) showComposite(i int) render.Node {
	a := m.Alg.Aside()
	var nodes []render.Node
	for _, site := range append([]*layer.Site{nil}, seq.Map(m.Sites, func(s layer.Site) *layer.Site { return &s })...) {
		var waves []expand.Term
		for _, p := range m.PiecesAt(site) {
			terms, factor := m.Terms(p, i), a.Apply("exp", p.Exponent)
			switch {
			case len(terms) == 0:
			case p.Exponent.IsPlainZero():
				nodes = append(nodes, m.showTerms(site, terms)...)
			case a.MayBeReal(p.Exponent):
				amplitude := render.Sum(m.showTerms(site, terms)...)
				nodes = append(nodes, render.Product(amplitude, render.Call("exp", m.showIn(site, p.Exponent))))
			default:
				for _, term := range terms {
					waves = append(waves, expand.Term{Power: term.Power, Coeff: a.Mul(factor, term.Coeff)})
				}
			}
		}
		nodes = append(nodes, m.showTerms(site, waves)...)
	}
	if len(nodes) == 0 {
		return render.Int(0)
	}
	return render.Sum(nodes...)
}

// showTerms adds the terms of one power, and puts those in rising order.
func (m *matched) showTerms(site *layer.Site, terms []expand.Term) (nodes []render.Node) {
	a := m.Alg.Aside()
	slices.SortStableFunc(terms, func(s, t expand.Term) int { return s.Power.Cmp(t.Power) })
	var sum scalar.Scalar
	for k, term := range terms {
		if sum = a.Add(sum, term.Coeff); k+1 < len(terms) && terms[k+1].Power.Equal(term.Power) {
			continue
		}
		switch power := a.PowRat(a.Symbol(m.Eps), term.Power); {
		case sum.IsPlainZero():
		case site == nil:
			nodes = append(nodes, render.Product(display.Scalar(a, sum), display.Scalar(a, power)))
		default:
			nodes = append(nodes, m.showIn(site, a.Mul(sum, power)))
		}
		sum = scalar.Scalar{}
	}
	return nodes
}

// showIn writes a function of the variable of a site in x, without multiplying that out.
func (m *matched) showIn(site *layer.Site, f scalar.Scalar) render.Node {
	a := m.Alg.Aside()
	if site == nil {
		return display.Scalar(a, f)
	}
	// The distance from the end is positive.
	side, x := m.Side(site.At), render.Symbol(m.X)
	distance := render.Sum(x, display.Scalar(a, a.Neg(site.At)))
	if site.At.IsPlainZero() {
		side, distance = 1, x
	} else if side < 0 {
		distance = render.Sum(display.Scalar(a, site.At), render.Neg(x))
	}
	w := a.Div(a.Mul(scalar.Int(side), a.Symbol(m.w)), a.PowRat(a.Symbol(m.Eps), site.Stretch))
	shown := display.Scalar(a, a.Subs(f, map[string]scalar.Scalar{m.W: w}))
	return render.Replace(shown, func(name string, _ bool) (render.Node, bool) { return distance, name == m.w })
}

// check proves a longer solution by its residuals. The parts must be the start of that.
func (m *matched) check(v claim.Part) {
	p := *m.problem
	p.Alg, p.Nonzero = p.Alg.Aside(), func(...scalar.Scalar) {}
	proof := verify.Matched{Solution: m.Solution, Eq: p.Eq, Conditions: p.Conditions, Unchecked: v.Unchecked}
	if m.Turning == nil {
		proof.Solution = p.Solve(m.order.Add(m.Margin))
	}
	proof.Residuals()
	proof.Solution = proof.Through(m.Remainder)
	proved := &matched{Solution: proof.Solution, problem: &p, call: m.call, w: m.w}
	v.Field("composite").Is(m.components(func(i int) value.Value { return proof.Sum(i) }))
	v.Field("error").Is(m.errorTerm())
	v.Field("outer").Is(proved.outer())
	for i, part := range v.Field("layers").Exactly(len(proved.Sites)) {
		part.Field("at").Is(proved.Sites[i].At)
		part.Field("stretch").Is(proved.Sites[i].Stretch)
		part.Field("inner").Is(proved.inner(proved.Sites[i]))
	}
	if m.Resonance.IsPlainZero() {
		return
	}
	a := p.Alg
	stated := a.Provisos(v.Nonzero()...)
	for _, f := range a.Provisos(m.Resonance) {
		if !slices.ContainsFunc(stated, func(g scalar.Scalar) bool { return a.Same(f, g) }) {
			v.Fail("lacks the proviso that keeps it from resonance")
		}
	}
}
