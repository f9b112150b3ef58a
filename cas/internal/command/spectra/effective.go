package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var EffectiveCommands = []command.Command{{
	Usage: "effective(H: square, k: parameter | symbols, states=: vector, order=2: natural|vector, digits=: integer)",
	Help: "The Schrieffer-Wolff Hamiltonian `.H` of the listed basis states, through total degree `order` in one small parameter or a list of them. " +
		"A list of orders gives each parameter its own. " +
		"`.U` is the direct rotation of the whole space: `.H` is the block of `U^-1*H*U` at the states. " +
		"Both are polynomials, which give a note if they are read beyond their order. " +
		"`.series` is `.H` with its remainder. " +
		"With `digits=` the coefficients are proved decimals.",
	Example: "effective([[0, g], [g, 1]], g, states=[1], order=4).H",
	Output:  "[[-g^2 + g^4]]  # for small g through order 4",
	Run:     effectiveHamiltonian,
}}

func effectiveHamiltonian(c *command.Call) value.Value {
	if r, ok := sparseEffective(c); ok {
		return r
	}
	h, ends := c.Matrix("H"), adapt.Truncation(c, "k")
	states, order := readStates(c, len(h)), ends.Orders.Total
	g := newGrading(c, ends.Symbols)
	if c.Has("digits") {
		return approximateEffective(g, h, states, ends)
	}
	l := g.near(h)
	rotation := effective.Separate(l.Source, states)
	// Separate orders are cut from the terms through their sum.
	part := func(terms func(prec int) *series.Matrix) func() value.Value {
		return func() value.Value {
			known := terms(order + 1)
			l.Assume(rotation.Gaps(known))
			return value.Of(seq.MapRows(l.SeriesMatrix(known), g.sum))
		}
	}
	hamiltonian, u := field.Lazy(part(rotation.Hamiltonian)), part(rotation.Matrix)
	r := c.Result()
	var block value.Value
	share := c.ShareOf("H", func() { block = adapt.Within(c, hamiltonian(), ends) })
	c.Apportion(r, share, share.For("series"))
	adapt.SetTruncated(c, r, "H", block, ends)
	r.Lazy("U", func() value.Value { return c.Truncated(adapt.Within(c, u(), ends), ends) })
	r.Later = func() []scalar.Scalar { return l.Conditions(rotation.AllGaps(order + 1)) }
	return claim.Record(c, r, func(v claim.Part) {
		scaled := func(name string, n int, whole func() value.Value) [][]scalar.Scalar {
			cut := func() value.Value { return adapt.Within(c, whole(), ends) }
			return g.scale(adapt.Completed(v.Field(name), ends, whole, cut).Matrix(n, n))
		}
		block, whole := scaled("H", len(states), hamiltonian), scaled("U", len(h), u)
		v.Place(l.Place).Rotation(l.Rows, block, whole, states, number.Int(order))
		adapt.CheckSeries(c, v, "H", ends)
	})
}

// readStates returns the states, counted from 0.
func readStates(c *command.Call, n int) []int {
	var states []int
	for _, s := range c.Vector("states") {
		i, ok := s.Int()
		if !ok || i < 1 || i > n {
			c.Blame("states", "%s is not a state: the states of this matrix are numbered from 1 to %d", c.Brief(s), n)
		}
		if slices.Contains(states, i-1) {
			c.Blame("states", "state %d is listed twice. Remove one", i)
		}
		states = append(states, i-1)
	}
	if states == nil {
		c.Blame("states", "no state is listed. Give the ones to keep, as in states=[1, 2]")
	}
	return states
}

// A grading counts the total degree in several small parameters by multiplying each by one symbol.
// The coefficient of a power of that symbol is then the homogeneous part of that degree.
type grading struct {
	c          *command.Call
	parameters []string
	symbol     string
}

func newGrading(c *command.Call, parameters []string) grading {
	if len(parameters) == 1 && !c.Alg.IsComplex(parameters[0]) {
		return grading{c, parameters, parameters[0]}
	}
	return grading{c, parameters, adapt.OwnSymbol}
}

func (g grading) scale(rows [][]scalar.Scalar) [][]scalar.Scalar {
	if g.symbol != adapt.OwnSymbol {
		return rows
	}
	scaled := map[string]scalar.Scalar{}
	for _, name := range g.parameters {
		scaled[name] = g.c.Alg.Mul(g.c.Alg.Symbol(name), g.c.Alg.Symbol(g.symbol))
	}
	return seq.MapRows(rows, func(x scalar.Scalar) scalar.Scalar { return g.c.Alg.SubsHeld(x, scaled) })
}

// near expands H by total degree.
func (g grading) near(h [][]scalar.Scalar) *adapt.Local {
	l := adapt.Near(g.c, g.scale(h), g.symbol, expand.Point{})
	if first := l.Source(1); l.Ramification > 1 || first.Val < 0 || g.holdsParameter(l.PolynomialMatrix(first.Truncate(1))) {
		g.c.Blame("H", "H must be a power series in the small parameters, with no pole or fractional power at 0. "+
			"Multiply it by a power of them, or substitute first")
	}
	return l
}

// sum undoes scale on the known terms of a series. The result is shown by ascending degree.
func (g grading) sum(s *expand.Series) value.Value {
	if g.symbol != adapt.OwnSymbol {
		return g.c.Entry(s).(value.Series).Truncate()
	}
	parts := seq.Map(s.Terms(g.c.Alg), func(t expand.Term) scalar.Scalar { return t.Coeff })
	return &value.Dressed{Value: g.c.Alg.Sum(parts), Show: func() render.Node {
		return render.Sum(seq.Map(parts, g.display)...)
	}}
}

// display shows a homogeneous part factored or by monomials, whichever is shorter.
func (g grading) display(part scalar.Scalar) render.Node {
	factored, collected := display.Factored(g.c.Alg, part), render.Sum(g.monomials(part, g.parameters, nil)...)
	if len(render.Plain(factored)) < len(render.Plain(collected)) {
		return factored
	}
	return collected
}

// monomials collects f in the parameters, and multiplies each term by the given powers of others.
func (g grading) monomials(f scalar.Scalar, parameters []string, powers []render.Node) (terms []render.Node) {
	if len(parameters) > 0 {
		if coeffs, ok := g.c.Alg.Coeffs(f, parameters[0]); ok {
			for n, c := range slices.Backward(coeffs) {
				if !c.IsPlainZero() {
					power := render.Power(render.Symbol(parameters[0]), render.Int(n))
					terms = append(terms, g.monomials(c, parameters[1:], append(slices.Clip(powers), power))...)
				}
			}
			return terms
		}
	}
	return []render.Node{render.Product(append([]render.Node{display.Scalar(g.c.Alg, f)}, powers...)...)}
}

func (g grading) holdsParameter(rows [][]scalar.Scalar) bool {
	return slices.ContainsFunc(slices.Concat(rows...), func(x scalar.Scalar) bool {
		return slices.ContainsFunc(g.parameters, func(name string) bool { return g.c.Alg.Depends(x, name) })
	})
}
