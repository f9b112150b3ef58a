package spectra

import (
	"errors"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// SeveralCommands has the form of eigen for a list of small parameters.
var SeveralCommands = []command.Command{{
	Usage: "eigen(A: square, k: parameter|symbols, order?=2: order|vector, at=: vector|scalar, " + eigenOptions + ")",
	Help: "The eigenvalues and eigenvectors as power series in a list of small parameters, through the total degree " +
		"`order`, or through a list of orders with one for each. Levels that are no such series, as at a cone, " +
		"give an error.",
	Example: "eigen([[0, g, h], [g, 1, 0], [h, 0, 2]], [g, h]).values[1]",
	Output:  "-g^2 - h^2/2 + O([g, h], 3)",
	Run:     eigenInSeveral,
}}

// A ray is the problem along a line through the point, whose direction is the parameters themselves. The term
// of each power of multi.Scale is then the homogeneous part of that degree, and must be a polynomial.
type ray struct {
	c *command.Call
	multi.Place
	orders multi.Orders
	// pivot, unless it is negative, is a parameter that is 1 in the direction. A level such as root(X^3 - X - 1)*g
	// shows its factor g only then.
	pivot int
	// ends has the degree from which a value is not known, where that is below the order.
	ends map[*expand.Series]int
	// further is a result of a higher order, on which the remainders rest, or nil.
	further *witness
	// near, unless it is nil, chooses the levels that run finds.
	near value.Value
}

// errAlgebraic marks a term that is no polynomial as it is written, but may be one with a pivot.
var errAlgebraic = errors.New("an algebraic term")

func eigenInSeveral(c *command.Call) value.Value {
	p := adapt.Place(c, "k")
	if c.Has("digits") {
		c.Blame("digits", "digits= takes one small parameter. Put multiples of one symbol for them, or use effective")
	}
	orders := adapt.Orders(c, len(p.Symbols))
	if orders.Total < 0 {
		c.Blame("order", "the order must not be negative, since an eigenvector starts at the power 0")
	}
	requirePowerSeries(c, p, "A")
	if c.Has("overlap") {
		requirePowerSeries(c, p, "overlap")
	}
	mark := c.Mark()
	var first error
	for pivot := -1; pivot < len(p.Symbols); pivot++ {
		solve := func() (value.Value, func(value.Mark, value.Value) value.Value) {
			return (&ray{c: c, Place: p, orders: orders, pivot: pivot}).solve()
		}
		var result value.Value
		err := work.Catch(func() {
			raw, convert := solve()
			result = convert(mark, raw)
		})
		if err == nil {
			partial.Prove(c, result, c.Since(mark), solve)
			return result
		}
		if c.Take(mark); first == nil || !work.IsRefusal(err) {
			first = err
		}
		if !errors.Is(first, errAlgebraic) {
			break
		}
	}
	work.Throw(first)
	return nil
}

func requirePowerSeries(c *command.Call, p multi.Place, name string) {
	for _, f := range entriesOf(c, name) {
		if regular, _ := p.IsRegular(c.Alg, f); regular {
			continue
		}
		if _, finite := c.Ring().Expand(p, f, multi.Orders{}).Constant(c.Alg); !finite {
			c.Blame(name, "%s has a pole, but the entries must be power series in %s. Multiply by a power of them",
				c.Brief(f), p.Names())
		}
	}
}

// along restricts a scalar to the line.
func (s *ray) along(f scalar.Scalar) scalar.Scalar {
	f = s.Graded(s.c.Alg, f)
	if s.pivot < 0 {
		return f
	}
	return s.c.Alg.Aside().Subs(f, map[string]scalar.Scalar{s.Symbols[s.pivot]: scalar.Int(1)})
}

// homogeneous undoes the pivot, in the term of a degree.
func (s *ray) homogeneous(f scalar.Scalar, degree number.Rat) scalar.Scalar {
	if s.pivot < 0 {
		return f
	}
	a, ratios := s.c.Alg.Aside(), map[string]scalar.Scalar{}
	pivot := a.Symbol(s.Symbols[s.pivot])
	for _, name := range s.Symbols {
		ratios[name] = a.Div(a.Symbol(name), pivot)
	}
	return a.Mul(a.Subs(s.withoutRoots(f), ratios), a.PowRat(pivot, degree))
}

// withoutRoots writes out the indexed roots in f that are polynomials in the ratios, such as g + root(X^3 - X - 1).
// Each is expanded, and is that polynomial if this solves its equation.
func (s *ray) withoutRoots(f scalar.Scalar) scalar.Scalar {
	a := s.c.Alg.Aside()
	ratios := multi.Origin(slices.Delete(slices.Clone(s.Symbols), s.pivot, s.pivot+1)...)
	total := multi.Orders{Total: max(s.orders.Total, 1)}
	for _, name := range f.Variables() {
		g := a.Generator(name)
		if g.Kind != scalar.KindRoot || !s.Holds(a, a.Variable(name)) {
			continue
		}
		var root scalar.Scalar
		at := func(coeffs []scalar.Scalar) (sum scalar.Scalar) {
			for _, c := range slices.Backward(coeffs) {
				sum = a.Add(a.Mul(sum, root), c)
			}
			return sum
		}
		ring := multi.Ring{A: a, Nonzero: func(...scalar.Scalar) {}}
		if !partial.Succeeds(func() { root = ring.Expand(ratios, a.Variable(name), total).Truncate(a) }) ||
			!a.IsZero(at(g.Coeffs)) {
			continue
		}
		num, _ := f.View()
		f = a.Mul(a.Div(f, a.FromPoly(num)), at(seq.Map(num.Coeffs(name), a.FromPoly)))
	}
	return f
}

// run calls eigen in the one parameter of the line, on the entries as f gives them, and with some options.
func (s *ray) run(f func(scalar.Scalar) scalar.Scalar, order int, options ...string) *value.Record {
	c := s.c
	matrix := func(name string) value.Value {
		return value.Map(c.Value(name), func(v value.Value) value.Value { return f(v.(scalar.Scalar)) })
	}
	args := []command.Arg{{Value: matrix("A"), Node: c.Rest("A")[0].Node}, {Value: c.Alg.Symbol(multi.Scale)},
		{Value: value.Int(order)}}
	if s.near != nil {
		args = append(args, command.Arg{Keyword: "near", Value: s.near})
	}
	for _, name := range append(options, "overlap", "var") {
		if c.Has(name) {
			arg := c.Rest(name)[0]
			if arg.Keyword = name; name == "overlap" {
				arg.Value = matrix(name)
			}
			args = append(args, arg)
		}
	}
	return command.Lookup("eigen").Bind(c.Env, c.Session, c.Mark(), args).Run().(*value.Record)
}

func valuesOf(c *command.Call, result value.Value) []*expand.Series {
	defer c.Take(c.Mark())
	if r, ok := result.(*value.Record); ok {
		result = c.Field(r, "values")
	}
	list, _ := value.AsList(result)
	return seq.Map(list, func(v value.Value) *expand.Series { return value.Bare(v).(*expand.Series) })
}

func (s *ray) solve() (value.Value, func(value.Mark, value.Value) value.Value) {
	c := s.c
	raw := s.run(s.along, s.orders.Total, "normalize", "levels", "near", "tolerance")
	values := valuesOf(c, raw)
	for _, v := range values {
		s.convert(v, "a level")
	}
	s.boundRemainders(values)
	if check := raw.Verify; s.further != nil {
		raw.Verify = func(given []value.Proviso) {
			check(given)
			s.further.result.Verify(s.further.provisos)
		}
	}
	return raw, (&partial.Conversion{
		Call: c, Proviso: s.proviso, Leaks: func(text string) bool { return strings.Contains(text, multi.Scale) },
		Entry: func(v value.Value, path string, _ *value.Record) value.Value {
			x, ok := v.(*expand.Series)
			switch {
			case !ok:
				return nil
			case strings.HasSuffix(path, ".vectors"):
				return s.convert(x, "an eigenvector")
			}
			return s.convert(x, "a level")
		},
	}).Apply
}

// proviso drops the gaps that depend on the direction from the values, whose remainders hold in every direction.
func (s *ray) proviso(p value.Proviso, lazy bool) (remains []value.Proviso, decided bool) {
	a := s.c.Alg.Aside()
	switch {
	case !s.Holds(a, p.Expr) && !a.Depends(p.Expr, multi.Scale):
		return []value.Proviso{p}, true
	case !lazy || p.Positive || p.Tacit != 0:
		return nil, true
	}
	differences := map[string]scalar.Scalar{multi.Scale: scalar.Int(1)}
	for i, name := range s.Symbols {
		differences[name] = a.Sub(a.Symbol(name), s.At[i])
	}
	for _, f := range a.Provisos(a.Numer(a.Subs(s.homogeneous(p.Expr, number.Rat{}), differences))) {
		remains = append(remains, s.c.Restated(p, f))
	}
	return remains, true
}

// polynomial returns the terms of x as far as they are polynomials, and the first that is none.
func (s *ray) polynomial(x *expand.Series) (terms []multi.Term, other *expand.Term) {
	a := s.c.Alg.Aside()
	for _, t := range x.Terms(a) {
		t.Coeff = s.homogeneous(t.Coeff, t.Power)
		part, ok := s.Part(a, t)
		if !ok || slices.ContainsFunc(part, func(t multi.Term) bool { return slices.Min(t.Monomial) < 0 }) {
			return terms, &t
		}
		terms = append(terms, part...)
	}
	return terms, nil
}

// convert returns a series along the line as one in the parameters.
func (s *ray) convert(x *expand.Series, what string) value.Value {
	c, n := s.c, len(s.Symbols)
	terms, other := s.polynomial(x)
	prec, _ := x.Precision()
	if other != nil {
		if prec = other.Power; !unknown.Holds(c.Alg, other.Coeff) {
			s.refuse(what, *other)
		}
	} else if !prec.IsInt() && !s.isPartial() {
		work.Fail("%s is no power series in %s: it has a term of the degree %v. "+wayOut,
			what, s.Names(), prec, s.Symbols[0])
	}
	end, _ := prec.Floor().Int()
	if known, ok := s.ends[x]; ok {
		end = min(end, known)
	}
	remainder := s.orders.Beyond(c.Meter(), n).Plus(c.Meter(), multi.FromDegree(c.Meter(), n, max(end, 0)))
	return c.OfMulti(s.Sum(c.Alg, terms, remainder))
}

const wayOut = "Use effective for the block of those states, or expand along one line, " +
	"as in subs(A, %[4]s=t*%[4]s, ...)"

func (s *ray) refuse(what string, t expand.Term) {
	kind, cause := work.ErrUndecided, "Degenerate levels mix in a way that depends on the direction. "
	if !t.Coeff.IsPlain() {
		kind, cause = errAlgebraic, "Degenerate levels part as in a cone. "
	}
	if !t.Power.IsInt() || t.Power.Sign() < 0 {
		kind, cause = work.ErrUndecided, ""
	}
	work.FailAs(kind, "%s is no power series in %s: %s"+wayOut, what, s.Names(),
		"its part of degree "+t.Power.String()+" is "+s.Describe(s.c.Alg, t)+". "+cause, s.Symbols[0])
}

// isPartial reports whether the entries stand for series.
func (s *ray) isPartial() bool {
	entries := entriesOf(s.c, "A")
	if s.c.Has("overlap") {
		entries = append(entries, entriesOf(s.c, "overlap")...)
	}
	return slices.ContainsFunc(entries, func(f scalar.Scalar) bool { return unknown.Holds(s.c.Alg, f) })
}
