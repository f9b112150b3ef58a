package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/effective"
	"github.com/laurent/laurent/cas/internal/expand"
	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/scalar"
	"github.com/laurent/laurent/cas/internal/series"
	"github.com/laurent/laurent/cas/internal/value"
)

var effectiveCommands = []Command{{
	Usage: "effective(H: square, k: parameter | symbols, states=: vector, order=2: natural)",
	Help: "The Schrieffer-Wolff Hamiltonian `.H` of the listed basis states, through total degree `order` in one small parameter or a list of them. " +
		"`.U` is the direct rotation of the whole space: `.H` is the block of `U^-1*H*U` at the states.",
	Example: "effective([[0, g], [g, 1]], g, states=[1], order=4).H",
	Output:  "[[g^4 - g^2]]",
	Run:     effectiveHamiltonian,
}}

func effectiveHamiltonian(c *Call) value.Value {
	h, symbols, order := c.Matrix("H"), c.Symbols("k"), c.IntOrder("order")
	states := readStates(c, len(h))
	g := newGrading(c, symbols)
	l := c.near(g.scale(h), g.symbol, expand.Point{})
	if first := l.Source(1); l.Ramification > 1 || first.Val < 0 || g.holdsParameter(l.polynomialMatrix(first.Truncate(1))) {
		c.Blame("H", "H must be a power series in the small parameters, with no pole or fractional power at 0. Multiply it by a power of them, or substitute first")
	}
	rotation := effective.Separate(l.Source, states)
	l.assume(rotation.Gaps)
	part := func(terms func(prec int) *series.Matrix) func() [][]scalar.Scalar {
		return field.Lazy(func() [][]scalar.Scalar { return g.sum(l, terms(order+1)) })
	}
	hamiltonian, u := part(rotation.Hamiltonian), part(rotation.Matrix)
	r := c.Result().Set("H", hamiltonian()).Lazy("U", func() value.Value { return u() })
	r.Verify = func() {
		var dagger [][]scalar.Scalar
		if c.Equal(c.Invoke("dagger", h), value.Of(h)) {
			adjoint, _ := value.AsMatrix(c.Invoke("dagger", u()))
			dagger = g.scale(adjoint)
		}
		l.Rotation(l.rows, g.scale(hamiltonian()), g.scale(u()), dagger, states, number.Int(order))
	}
	return r
}

// readStates returns the states, counted from 0.
func readStates(c *Call, n int) []int {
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
	alg        *scalar.Algebra
	parameters []string
	symbol     string
}

func newGrading(c *Call, parameters []string) grading {
	if len(parameters) == 1 && !c.Alg.IsComplex(parameters[0]) {
		return grading{c.Alg, parameters, parameters[0]}
	}
	return grading{c.Alg, parameters, ownSymbol}
}

func (g grading) scale(rows [][]scalar.Scalar) [][]scalar.Scalar {
	if g.symbol != ownSymbol {
		return rows
	}
	scaled := map[string]scalar.Scalar{}
	for _, name := range g.parameters {
		scaled[name] = g.alg.Mul(g.alg.Symbol(name), g.alg.Symbol(g.symbol))
	}
	return mapRows(rows, func(x scalar.Scalar) scalar.Scalar { return g.alg.Aside().Subs(x, scaled) })
}

// sum undoes scale on the known terms of a series.
func (g grading) sum(l *local, m *series.Matrix) [][]scalar.Scalar {
	if g.symbol != ownSymbol {
		return l.polynomialMatrix(m)
	}
	return mapRows(l.seriesMatrix(m), func(s *expand.Series) scalar.Scalar {
		return g.alg.Sum(mapSlice(s.Terms(g.alg), func(t expand.Term) scalar.Scalar { return t.Coeff }))
	})
}

func (g grading) holdsParameter(rows [][]scalar.Scalar) bool {
	return slices.ContainsFunc(slices.Concat(rows...), func(x scalar.Scalar) bool {
		return slices.ContainsFunc(g.parameters, func(name string) bool { return g.alg.Depends(x, name) })
	})
}
