package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var FormalCommands = []command.Command{
	{
		Usage: "formal_solutions(eq: equation, order?=5: order, at=0: point)",
		Help: "A basis of the solutions near a point. Each of `.solutions` is `exp(Q)*x^exponent*series`, with `x - " +
			"a` for `x` at a point `a`. " +
			"Its `.series` starts with 1, is a vector for a system, and has the degree `.logs` in `log(x)`. " +
			"Its `.formula` is that product without the remainder. " +
			"`.resonances` has the symbolic differences of exponents that are taken not to be integers. " +
			"With a right-hand side, `.particular` is the solution that lacks the first term of each of those, " +
			"through the power `order`.",
		Example: "formal_solutions(ode(y'' == x*y, y, x), order=2, at=inf).solutions[2]",
		Output:  "exp(2*x^(3/2)/3)*x^(-1/4)*(1 + 5/(48*x^(3/2)) + O(1/x^3, at = inf))",
		Run:     formalSolutions,
	},
}

func formalSolutions(c *command.Call) value.Value {
	order, s := termsOrder(c), equationAt(c, "eq")
	s.near.WantUnknownOnly()
	families := s.near.Problem.Families()
	solutions, _ := s.near.Solutions(families, order)
	resonances := s.near.Resonances(families)
	b := s.basis(families, order)
	records := seq.Map(matrix.Span(0, len(solutions)), func(i int) *value.Record {
		return claim.Record(c, s.solutionRecord(solutions[i]), func(v claim.Part) { b.checkOne(v, i) })
	})
	r := c.Result()
	r.Data = s.resonant(solutions, order)
	shares := []value.Share{c.ShareOf("solutions", func() {
		r.Set("solutions", c.Itemise(value.Of(records).(value.List), nil, func(i int) {
			s.assumeSolution(records[i], solutions[i], slices.DeleteFunc(slices.Clone(resonances), func(d scalar.Scalar) bool {
				return !s.near.Resonates(solutions[i], solutions, d)
			}))
		}))
	}), c.ShareOf("resonances", func() {
		for _, f := range solutions {
			s.Assume(f.Source.Leading)
		}
	})}
	r.Set("resonances", resonances)
	r.Show = func() render.Node { return c.Display(records) }
	if Forced(c, "eq").IsForced() {
		shares = append(shares, b.addParticular(r, records))
	} else {
		r.Lacks("particular", "the equation has no right-hand side, so its particular solution is 0")
	}
	c.Apportion(r, shares...)
	return claim.Record(c, r, b.check)
}

// assumeSolution attaches to each part of a solution the provisos that it needs.
func (s *singularPoint) assumeSolution(r *value.Record, f *equation.Solution, resonances []scalar.Scalar) {
	c := s.Call
	share := func(part string, provisos field.Provisos, resonances ...scalar.Scalar) value.Share {
		return c.ShareOf(part, func() {
			s.Assume(provisos)
			c.Tacitly(scalar.NotWhole, resonances...)
		})
	}
	c.Apportion(r, share("Q", f.Source.Gaps), share("exponent", f.Source.Leading),
		share("series", f.Provisos, resonances...), share("formula", f.Provisos, resonances...),
		share("logs", f.Source.Provisos(0), resonances...))
	r.Provisos = c.Alg.Provisos(s.Conditions(f.Provisos)...)
}

func (s *singularPoint) solutionRecord(f *equation.Solution) *value.Record {
	c, terms := s.Call, value.Of(f.Series)
	if s.near.Eq.IsScalar() {
		terms = f.Series[0]
	}
	r := value.NewRecord("solution").Set("Q", adapt.ShownAs(c, f.Q, func() render.Node {
		return c.Display(f.QSeries)
	})).
		Set("exponent", f.Exponent).Set("series", terms).Set("logs", f.Logs)
	r.Lazy("formula", func() value.Value {
		a := s.Alg.Aside()
		factor := a.Mul(a.Apply("exp", f.Q), a.Pow(s.At.Base(a, s.Symbol), f.Exponent))
		return value.Map(terms, func(v value.Value) value.Value {
			return a.Mul(factor, v.(*expand.Series).Truncate(a))
		})
	})
	r.Show = func() render.Node { return s.showSolution(f) }
	return r
}

func (s *singularPoint) showSolution(f *equation.Solution) render.Node {
	var factors []render.Node
	if !f.QSeries.IsZero() {
		factors = append(factors, render.Call("exp", s.Call.Display(f.QSeries)))
	}
	base := display.Base(s.Alg, s.Symbol, s.At)
	factors = append(factors, render.Power(base, s.Call.Display(f.Exponent)))
	entries := seq.Map(f.Series, func(entry *expand.Series) render.Node {
		return display.SeriesWith(s.Alg, entry, s.shortForm)
	})
	if s.near.Eq.IsScalar() {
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
