package operators

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/quantum"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// A hamiltonian is the argument H, with the way that its terms are counted.
type hamiltonian struct {
	c *command.Call
	*quantum.Grading
	terms    []operator.Matrix
	isMatrix bool
	// beyond is the unknown terms of a result in several parameters.
	beyond multi.Ideal
	// divisors are those of H itself, which are no provisos.
	divisors []scalar.Scalar
}

func readHamiltonian(c *command.Call) *hamiltonian {
	g := &quantum.Grading{Ring: c.Operators(), Place: multi.Origin(c.Symbols("k")...)}
	h := &hamiltonian{c: c, Grading: g, isMatrix: !value.IsEntry(c.Value("H"))}
	if g.IsSingle() && command.Is[scalar.Scalar](c.Value("order")) {
		g.Last = c.Order("order")
	} else {
		orders := adapt.Orders(c, len(g.Place.Symbols))
		g.Last = number.Int(orders.Total)
		h.beyond = orders.Beyond(c.Meter(), len(g.Place.Symbols))
	}
	switch {
	case !c.Has("at"):
	case !g.IsSingle():
		g.Place = adapt.Place(c, "k")
	case value.IsList(c.Value("at")):
		c.Blame("at", "one small parameter has one point. Leave out the brackets")
	default:
		g.At = c.Point("at")
	}
	m, rest := h.split(c, "H")
	h.terms = g.Fit(m)
	if rest != nil {
		h.cutTo(rest, "H")
		h.terms = h.terms[:g.Len()]
	}
	if g.Len() == 0 {
		c.Blame("order", "no term of H is known through this order")
	}
	for _, x := range slices.Concat(m...) {
		h.divisors = append(h.divisors, g.Ring.Divisors(x)...)
	}
	return h
}

// split returns an argument as a square matrix, and the sum of its order terms or nil.
func (h *hamiltonian) split(c *command.Call, name string) (m operator.Matrix, rest value.Value) {
	v := c.Value(name)
	if rows, cols, ok := value.Shape(v); ok && rows != cols {
		c.Blame(name, "%s must be square, and is %s", name, value.Describe(v))
	}
	return h.matrix(v)
}

func (h *hamiltonian) matrix(v value.Value) (m operator.Matrix, rest value.Value) {
	rows := value.List{value.List{v}}
	if !value.IsEntry(v) {
		rows, _ = value.AsList(v)
	}
	return operator.NewMatrix(len(rows), func(i, j int) *operator.Operator {
		row, _ := value.AsList(rows[i])
		x, own := h.c.SplitOperator(row[j])
		rest = h.c.AddRests(rest, own)
		return x
	}), rest
}

// cutTo lowers the order to what the order terms of an input leave known.
func (h *hamiltonian) cutTo(rest value.Value, name string) {
	c := h.c
	s, _ := c.AsSeries(rest)
	for _, symbol := range value.Variables(s) {
		if !slices.Contains(h.Place.Symbols, symbol) {
			c.Blame(name, "%s is a series in %s, which is no small parameter here. List it, or use truncate first", name, symbol)
		}
	}
	var short bool
	if h.IsSingle() {
		if !s.IsAt(h.At) {
			c.Blame(name, "%s is a series at another point. Give that with at=, or use truncate first", name)
		}
		prec, _ := s.Precision()
		if short = prec.Cmp(h.Last) <= 0; short {
			h.Last = prec.Div(h.Step).Ceil().Sub(number.Int(1)).Mul(h.Step)
		}
	} else {
		// The terms that an unknown one leads to are multiples of it.
		unknown, _ := c.AsMulti(rest)
		ideal := c.Ring().In(h.Place.Join(c.Alg, unknown.Place), unknown).Remainder
		short = !h.beyond.Covers(ideal)
		h.beyond = h.beyond.Plus(c.Meter(), ideal)
	}
	if short {
		c.FallsShort(fmt.Sprintf("%s is known only up to %s, so the result has fewer terms than were asked for", name,
			c.Brief(rest)))
	}
}

// series returns the sum of some terms with its remainder, in the shape of H.
func (h *hamiltonian) series(g *quantum.Grading, term func(n int) operator.Matrix) value.Value {
	c := h.c
	entry := func(x *operator.Operator) value.Value { return c.OperatorSeries(x, g.Remainder()) }
	if !g.IsSingle() {
		entry = func(x *operator.Operator) value.Value { return c.JoinOperator(x, g.Place.Order(h.beyond)) }
	}
	sum := g.Sum(term)
	if !h.isMatrix {
		return entry(sum[0][0])
	}
	return value.ListOf(sum, func(row []*operator.Operator) value.List { return value.ListOf(row, entry) })
}

// polynomial returns the known terms of a result of series.
func (h *hamiltonian) polynomial(series value.Value) value.Value {
	return value.Map(series, func(v value.Value) value.Value {
		s, _ := h.c.AsSeries(v)
		return s.Truncate()
	})
}

// assumeDefined attaches the provisos that the denominators of some terms are not zero.
func (h *hamiltonian) assumeDefined(g *quantum.Grading, term func(n int) operator.Matrix) {
	for n := range g.Len() {
		h.c.Nonzero(h.ownDivisors(term(n))...)
	}
}

func (h *hamiltonian) ownDivisors(ms ...operator.Matrix) (divisors []scalar.Scalar) {
	for _, m := range ms {
		for _, x := range slices.Concat(m...) {
			divisors = append(divisors, h.Ring.Divisors(x)...)
		}
	}
	return h.withoutGiven(divisors)
}

func (h *hamiltonian) withoutGiven(divisors []scalar.Scalar) []scalar.Scalar {
	return slices.DeleteFunc(h.c.Alg.Provisos(divisors...), func(d scalar.Scalar) bool {
		return slices.ContainsFunc(h.divisors, func(e scalar.Scalar) bool { return h.c.Alg.Same(d, e) })
	})
}

// read returns the terms of a part of a result. Separate orders leave out terms that a check by total degree needs,
// so there the part must be what its witness is cut to, and that is read in its place.
func (h *hamiltonian) read(p claim.Part, g *quantum.Grading, witness func(n int) operator.Matrix) []operator.Matrix {
	size := len(witness(0))
	if h.isMatrix {
		claim.Table(p, size, size, claim.Part.Value)
	}
	if rows, _, _ := value.Shape(p.Value()); !value.IsEntry(p.Value()) && (!h.isMatrix || rows != size) {
		p.Fail("should not be %s", value.Describe(p.Value()))
	}
	m, _ := h.matrix(p.Value())
	terms := g.Terms(m)
	if !g.IsSingle() && !multi.FromDegree(h.c.Meter(), len(g.Place.Symbols), g.Len()).Covers(h.beyond) {
		terms = make([]operator.Matrix, g.Len())
		for n := range terms {
			terms[n] = witness(n)
		}
	}
	// This also shows that the part has nothing beyond its order.
	whole := h.series(g, func(n int) operator.Matrix { return terms[n] })
	if !value.HoldsSeries(p.Value()) {
		whole = h.polynomial(whole)
	}
	p.Is(whole)
	return terms
}

// require fails unless a part has some provisos.
func (h *hamiltonian) require(p claim.Part, nonzero []scalar.Scalar) {
	stated := h.c.Alg.Provisos(p.Nonzero()...)
	for _, x := range h.withoutGiven(nonzero) {
		if !slices.ContainsFunc(stated, func(y scalar.Scalar) bool { return h.c.Alg.Same(x, y) }) {
			p.Fail("lacks the proviso %s != 0", h.c.Brief(x))
		}
	}
}
