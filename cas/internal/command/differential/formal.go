package differential

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

var FormalCommands = []command.Command{
	{
		Usage: "formal_solutions(eq: equation, order?=5: order, at=0: point)",
		Help: "A basis of the solutions near a point. Each of `.solutions` is `exp(Q)*x^exponent*series`, with `x - a` for `x` at a point `a`. " +
			"Its `.series` starts with 1, is a vector for a system, and has the degree `.logs` in `log(x)`. Its `.formula` is that product without the remainder. " +
			"`.resonances` has the symbolic differences of exponents that are taken not to be integers.",
		Example: "formal_solutions(ode(y'' == x*y, y, x), order=2, at=inf).solutions[2]",
		Output:  "exp(2*x^(3/2)/3)*x^(-1/4)*(1 + 5/(48*x^(3/2)) + O(1/x^3, at = inf))",
		Run:     formalSolutions,
	},
}

// A formalSolution is one of the conjugates of a solver's solution.
type formalSolution struct {
	verify.FormalSolution
	q     *expand.Series
	first int // the component that leads
}

func formalSolutions(c *command.Call) value.Value {
	order, s := termsOrder(c), equationAt(c, "eq")
	s.problem.Scalar = s.eq.IsScalar()
	families := s.problem.Families()
	found := ode.Solutions(families, wholePowers(order))
	for _, solution := range found {
		last, _ := order.Mul(number.Int(solution.Ramification)).Floor().Int()
		s.Assume(solution.Provisos(last))
	}
	solutions, resonances := s.conjugateSolutions(found, order), s.resonances(families)
	records := seq.Map(solutions, func(f *formalSolution) *value.Record {
		return s.solutionRecord(f, func() {
			s.checkSolutions(families, order, solutions, slices.Index(solutions, f))
		})
	})
	provisos := c.Provisos()
	for _, record := range records {
		record.Provisos = provisos
	}
	r := c.Result().Set("solutions", records).Set("resonances", resonances)
	r.Show = func() render.Node { return unlessResonant(c, c.Display(records), resonances) }
	r.Verify = func() { s.checkSolutions(families, order, solutions, matrix.Span(0, len(solutions))...) }
	return r
}

// checkSolutions substitutes longer series, since the last terms of one have no effect on the known
// terms of the residual.
func (s *singularPoint) checkSolutions(families []*ode.Family, order number.Rat, solutions []*formalSolution, chosen ...int) {
	reach := order.Add(number.Int(s.problem.Lag()))
	longer := s.conjugateSolutions(ode.Solutions(families, wholePowers(reach)), reach)
	s.FormalBasis(len(s.Rows), seq.Map(solutions, func(f *formalSolution) verify.FormalSolution { return f.FormalSolution }))
	for _, i := range chosen {
		s.Solves(s.Rows, i+1, solutions[i].FormalSolution, longer[i].Series)
	}
}

// conjugateSolutions labels the conjugates, and sorts them.
func (s *singularPoint) conjugateSolutions(found []*ode.Solution, order number.Rat) (solutions []*formalSolution) {
	for _, solution := range found {
		for _, frame := range s.Frame.Conjugates(solution.K) {
			solutions = append(solutions, s.solutionOn(frame, solution, order))
		}
	}
	a := s.Alg.Aside()
	slices.SortStableFunc(solutions, func(x, y *formalSolution) int {
		if order := compareTerms(a, x.q.Terms(a), y.q.Terms(a)); order != 0 || x.Logs != y.Logs {
			return cmp.Or(order, x.Logs-y.Logs)
		}
		order := a.Order(x.Exponent, y.Exponent)
		if s.At.Infinite {
			order = -order
		}
		return cmp.Or(order, x.first-y.first)
	})
	return solutions
}

// compareTerms orders two series by the first coefficient in which they differ.
func compareTerms(a *scalar.Algebra, x, y []expand.Term) int {
	for len(x)+len(y) > 0 {
		var left, right scalar.Scalar
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].Power.Cmp(y[0].Power) < 0:
			left, x = x[0].Coeff, x[1:]
		case len(x) == 0 || x[0].Power.Cmp(y[0].Power) > 0:
			right, y = y[0].Coeff, y[1:]
		default:
			left, right, x, y = x[0].Coeff, y[0].Coeff, x[1:], y[1:]
		}
		if order := a.Order(left, right); order != 0 {
			return order
		}
	}
	return 0
}

func (s *singularPoint) solutionOn(frame *scalar.Frame, solution *ode.Solution, order number.Rat) *formalSolution {
	out := func(x series.Series) *expand.Series {
		return expand.FromField(frame, x, s.Symbol, s.At, solution.Ramification)
	}
	f := &formalSolution{q: out(solution.Q), first: solution.Parts[0].Rows}
	f.Q, f.Exponent, f.Logs = f.q.Truncate(s.Alg), frame.Out(solution.Exponent), len(solution.Parts)-1
	if s.At.Infinite {
		f.Exponent = s.Alg.Neg(f.Exponent)
	}
	for i := range solution.Parts[0].Rows {
		sum := out(solution.Parts[f.Logs].Entry(i, 0))
		for _, part := range slices.Backward(solution.Parts[:f.Logs]) {
			sum = sum.Mul(s.Alg, expand.Logarithm(s.Alg, s.Symbol, s.At)).Add(s.Alg, out(part.Entry(i, 0)))
		}
		if f.Series = append(f.Series, sum.Through(order)); !sum.Through(number.Rat{}).IsZero() {
			f.first = min(f.first, i)
		}
	}
	return f
}

func (s *singularPoint) solutionRecord(f *formalSolution, check func()) *value.Record {
	c, terms := s.Call, value.Of(f.Series)
	if s.eq.IsScalar() {
		terms = f.Series[0]
	}
	r := value.NewRecord("solution").Set("Q", adapt.ShownAs(c, f.Q, func() render.Node { return c.Display(f.q) })).
		Set("exponent", f.Exponent).Set("series", terms).Set("logs", f.Logs)
	r.Lazy("formula", func() value.Value {
		a := s.Alg.Aside()
		factor := a.Mul(a.Apply("exp", f.Q), a.Pow(s.base(), f.Exponent))
		return value.Map(terms, func(v value.Value) value.Value { return a.Mul(factor, v.(*expand.Series).Truncate(a)) })
	})
	r.Show, r.Verify = func() render.Node { return s.showSolution(f) }, check
	return r
}

func (s *singularPoint) showSolution(f *formalSolution) render.Node {
	var factors []render.Node
	if !f.q.IsZero() {
		factors = append(factors, render.Call("exp", s.Call.Display(f.q)))
	}
	base := render.Sum(render.Symbol(s.Symbol), s.Call.Display(s.Alg.Neg(s.At.Value)))
	factors = append(factors, render.Power(base, s.Call.Display(f.Exponent)))
	entries := seq.Map(f.Series, func(entry *expand.Series) render.Node { return display.SeriesWith(s.Alg, entry, s.shortForm) })
	if s.eq.IsScalar() {
		return render.Product(append(factors, entries[0])...)
	}
	return render.Product(append(factors, render.Column(entries...))...)
}

// shortFormTerms is the number of terms up to which a coefficient is factored for display.
const shortFormTerms = 300

// shortForm shows a coefficient factored, as tables give those of hypergeometric series, unless that
// makes it much longer. Factors with functions or radicals must be shorter.
func (s *singularPoint) shortForm(x scalar.Scalar) render.Node {
	c := s.Call
	shown := c.Display(x)
	if x.Size() < 2 || x.Size() > shortFormTerms || c.Alg.IsConstant(x) {
		return shown
	}
	bound := len(render.Plain(shown))
	if x.IsPlain() || c.Alg.Mul(x, c.Alg.I()).IsPlain() {
		bound *= 2
	}
	if factored := display.Factored(c.Alg, x); len(render.Plain(factored)) < bound {
		return factored
	}
	return shown
}
