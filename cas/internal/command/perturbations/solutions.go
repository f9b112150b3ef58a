// Package perturbations declares the commands on differential equations with a small parameter.
package perturbations

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var Commands = []command.Command{
	{
		Usage: "outer_solutions(eq: equation, eps: parameter, order?=2: order, xorder=: order, at=0: point)",
		Help: "The WKB solutions for small positive `eps`. Each of `.solutions` is `exp(Q)*amplitude`: `.dQ` is the " +
			"exact derivative of `.Q`, which has all the negative powers of `eps`, " +
			"and `.amplitude` is a series through `eps^order`, a vector for a system. " +
			"For a scalar equation `.logderivative` is `y'/y`, exact in x. " +
			"An integral with no closed form stays exact, and a root is the branch that continues from the point `at`. " +
			"If `xorder` is given, such an integral is a series in x at that point, through that power. " +
			"So are coupled amplitudes, through the power 6 by default, unless `xorder` is left out and they have " +
			"a closed form. " +
			"`.restraining_index` is the growth of the poles at that point, for each power of `eps`.",
		Example: "outer_solutions(ode(eps^2*y'' == x*y, y, x), eps, order=1).solutions[2].logderivative",
		Output:  "sqrt(x)/eps - 1/(4*x) - 5*eps/(32*x^(5/2)) + O(eps^2)",
		Run: func(c *command.Call) value.Value {
			differential.Argument(c, "eq")
			eq, eps := perturbedArguments(c)
			o := newOuter(c, perturb(c, eq, eps), pointOf(c, eq, eps))
			return claim.Record(c, o.record(), o.check)
		},
	},
	{
		Usage: "inner_solutions(eq: equation, eps: parameter, order?=2: order, stretch=: scalar, var=w: symbol, " +
			"xorder=: order, at=0: point)",
		Help: "The same after `x = at + w*eps^stretch`, or `x = w/eps^stretch` at infinity. " +
			"The default stretch is `-1/restraining_index`. " +
			"The result also has the `.stretch`, and the `.system` in `w`.",
		Example: "inner_solutions(ode(eps^2*y'' == x*y, y, x), eps).system",
		Output:  "ode(y'' - w*y, y, w)",
		Run:     innerSolutions,
	},
}

func innerSolutions(c *command.Call) value.Value {
	differential.Argument(c, "eq")
	eq, eps := perturbedArguments(c)
	at, w := pointOf(c, eq, eps), c.Symbol("var")
	if w != eq.Symbol {
		adapt.RequireFresh(c, "var", w, slices.Concat(eq.Rows...), []scalar.Scalar{at.Value, c.Alg.Symbol(eps)})
	}
	if w == eq.Unknown {
		c.Blame("var", "%s is the unknown, so it cannot be the stretched variable too. Name another with var=", w)
	}
	rho := chooseStretch(c, eq, eps, at)
	inner := eq.Stretched(c.Alg, eps, w, at, rho)
	o := newOuter(c, perturb(c, inner, eps), expand.Point{})
	r := o.record().Set("stretch", rho).Lazy("system", func() value.Value {
		return differential.Record(c, inner.Balanced(c.Alg, eps))
	})
	return claim.Record(c, r, func(v claim.Part) {
		a, stretch := c.Alg.Aside(), v.Field("stretch")
		if c.Has("stretch") {
			stretch.Is(c.Value("stretch"))
		} else if sigma := provedIndex(v, a, eq.Centred(a, at), eps); !sigma.Mul(stretch.Rat()).Equal(number.Int(-1)) {
			stretch.Fail("is not -1 over the restraining index, which is %v", sigma)
		}
		step := a.Product(scalar.Int(at.Sign()), a.Symbol(w), a.PowRat(a.Symbol(eps), at.Oriented(stretch.Rat())))
		p, shown := equationChecker(v, a, eq, eps), systemRows(v.Field("system"), a, w, len(eq.Rows))
		p.Stretched(shown, w, a.Add(at.Value, step), inner.IsScalar())
		p.Stretched(inner.Rows, w, a.Add(at.Value, step), inner.IsScalar())
		o.check(v)
	})
}

func chooseStretch(c *command.Call, eq *equation.Equation, eps string, at expand.Point) number.Rat {
	if c.Has("stretch") {
		rho, rational := c.Scalar("stretch").Rat()
		if !rational || rho.Sign() <= 0 {
			c.Blame("stretch", "the stretch must be a positive rational number, such as 2/3, not %s",
				c.Brief(c.Scalar("stretch")))
		}
		return rho
	}
	centred := eq.Centred(c.Alg, at)
	sigma := perturbation.RestrainingIndex(c.Alg, centred, eps, c.Nonzero)
	if sigma.IsZero() {
		advice := "Choose a turning point with at="
		if scales := perturb(c, centred, eps).Scales().Stretchings(true); len(scales) > 0 {
			advice += ", or a layer with stretch=: the balance changes at " + c.Brief(scales)
		}
		c.Blame("at", "the restraining index at %s = %s is 0, so the outer solutions hold there and there is no "+
			"inner region. %s",
			eq.Symbol, c.Brief(c.Value("at")), advice)
	}
	return sigma.Inv().Neg()
}

func (o *outer) record() *value.Record {
	var solutions value.List
	for _, w := range o.waves() {
		for i := range w.Branch.Size {
			solutions = append(solutions, w.record(i))
		}
	}
	r := o.Call.Result().Set("solutions", &value.Dressed{Value: solutions, Show: func() render.Node {
		return render.List(adapt.DisplayEach(o.Call, solutions)...)
	}})
	r.Lazy("restraining_index", func() value.Value {
		return perturbation.RestrainingIndex(o.Alg, o.Eq.Centred(o.Call.Alg, o.At), o.Eps, o.Call.Nonzero)
	})
	return r
}

// record returns one of the solutions of a wave.
func (w *wave) record(i int) *value.Record {
	c := w.Call
	r := value.NewRecord("solution").
		Lazy("Q", w.exponentValue).
		Lazy("dQ", func() value.Value { return w.inPowers(w.DQ()) }).
		Lazy("amplitude", func() value.Value { return w.amplitude(i).value() }).
		Lazy("formula", func() value.Value { return w.amplitude(i).formula() }).
		Lazy("exact", func() value.Value { return w.IsExact(i) })
	r.Asked = func(name string) {
		if name == "formula" && (w.Q().Closed == nil || !w.amplitude(i).IsClosed()) {
			c.Warn(fmt.Sprintf("this formula has only the terms of a series in %s, so it holds only near the point of "+
				"that series. The solution shows its remainders", w.Eq.Symbol))
		}
		if name != "exact" && w.MayJump() {
			c.Warn(fmt.Sprintf("a series in %s at a singular point needs principal values of the roots, which may "+
				"jump elsewhere. Choose a regular point with at=", w.Eq.Symbol))
		}
	}
	w.addLogDerivative(r)
	r.Show = func() render.Node { return w.show(i) }
	return claim.Record(c, r, func(v claim.Part) { w.check(v, map[int]claim.Part{i: v}) })
}

// inPowers returns the sum of an exact series, shown in its powers.
func (w *wave) inPowers(s *expand.Series) value.Value {
	return &value.Dressed{Value: w.noted(s).Truncate(w.Alg), Show: func() render.Node { return display.Series(w.Alg, s) }}
}

// noted returns a series, and attaches the provisos that its terms need.
func (w *wave) noted(s *expand.Series) *expand.Series {
	for _, term := range s.Terms(w.Alg) {
		w.NoteNonzero(append(integral.AtStart(w.Alg, term.Coeff), w.Alg.Denom(term.Coeff))...)
		_, below := term.Coeff.View() // the norm of a root, which vanishes where that does on some range of x
		w.NoteNonzero(seq.Map(below, func(f factor.Power) scalar.Scalar { return w.Alg.FromPoly(f.Base) })...)
	}
	return s
}

func (w *wave) addLogDerivative(r *value.Record) {
	const name = "logderivative"
	switch {
	case !w.Eq.IsScalar():
		r.Lacks(name, "only the solutions of a scalar equation have a .logderivative. "+
			"Use .amplitude, or uncouple the system first")
	case w.Branch.Size > 1:
		r.Lacks(name, fmt.Sprintf("this solution shares its exponential part with %d more, so y'/y is not algebraic "+
			"in %s. Use .amplitude", w.Branch.Size-1, w.Eq.Symbol))
	default:
		r.Lazy(name, func() value.Value { return w.noted(w.LogDerivative()) })
	}
}

// An outer, a wave and an amplitude are those of package perturbation, with the call that shows them.
type (
	outer struct {
		*perturbation.Outer
		Call *command.Call
	}
	wave struct {
		*perturbation.Wave
		Call *command.Call
	}
	amplitude struct {
		*perturbation.Amplitude
		Call *command.Call
	}
)

// defaultXOrder is for the amplitudes that have no other form than a series in x.
const defaultXOrder = 6

func newOuter(c *command.Call, p *perturbation.Perturbed, at expand.Point) *outer {
	for _, name := range []string{"order", "xorder"} {
		if c.Has(name) && c.Order(name).Sign() < 0 {
			c.Blame(name, "%s must not be negative, since an amplitude starts at the power 0", name)
		}
	}
	xorder := number.Int(defaultXOrder)
	if c.Has("xorder") {
		xorder = c.Order("xorder")
	}
	o := p.Outer(at, c.Order("order"), xorder)
	o.Expanded = c.Has("xorder")
	return &outer{o, c}
}

func (o *outer) waves() []*wave {
	return seq.Map(o.Waves, func(w *perturbation.Wave) *wave { return &wave{w, o.Call} })
}

func (w *wave) amplitude(i int) *amplitude { return &amplitude{w.Amplitudes()[i], w.Call} }
