package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An expander evaluates a shape in the arithmetic of approximate series. The variable enters with an
// order term, so every step is finite.
type expander struct {
	Field
	variable *Series
	scalars  *sum               // knows the placeholders of the shapes
	known    map[string]*Series // the generators that have been expanded
}

// Whole returns an exact scalar as one term, for Expand, Start, AddScalar and MulScalar only. Its parts
// then cancel exactly in its series, as those of 1 - cos(x) must.
func (k Field) Whole(x scalar.Scalar) *Scalar {
	if k.a.IsConstant(x) {
		return k.FromExact(x)
	}
	return &Scalar{terms: []term{{ball.Int(1), x, x.Key()}}, digits: k.digits}
}

// Expand returns the series of f through the given power of the local variable.
func (k Field) Expand(f *Scalar, symbol string, at Point, order number.Rat) *Series {
	work.Within(order.Abs().Float64(), k.a.Meter().Limits().Order, "order", "the order")
	return k.below(f, k.origin(symbol, at), order.Floor().Add(number.Int(1))).Through(order)
}

// Start returns a series of f whose first term is known, or which is exactly zero.
func (k Field) Start(f *Scalar, symbol string, at Point) *Series {
	return k.relative(f, k.origin(symbol, at), 1)
}

// origin returns the series 0 at a point.
func (k Field) origin(symbol string, at Point) *Series {
	if k.a.Depends(at.Exact.Value, symbol) {
		work.Fail("the point %s depends on the variable %s. Use another symbol for it", k.a.Brief(at.Exact.Value),
			symbol)
	}
	return NewSeries(symbol, k.settled(at), 1, 0, nil, series.Exact, k.digits)
}

// AddScalar returns s + f, for which f is expanded as far as s is known.
func (k Field) AddScalar(s *Series, f *Scalar) *Series {
	switch prec, finite := s.Precision(); {
	case !k.depends(f, s.symbol):
		return k.plus(s, k.normal(f))
	case finite:
		return k.AddSeries(s, k.below(f, s, prec))
	}
	return k.AddSeries(s, k.polynomial(f, s))
}

// MulScalar returns s*f, for which f is expanded to as many terms as s has.
func (k Field) MulScalar(s *Series, f *Scalar) *Series {
	switch {
	case !k.depends(f, s.symbol):
		return k.times(s, k.normal(f))
	case s.isExact():
		return k.MulSeries(s, k.polynomial(f, s))
	}
	return k.MulSeries(s, k.relative(f, s, max(1, (s.prec-s.val+s.e-1)/s.e)))
}

// normal splits what Whole left in one piece.
func (k Field) normal(x *Scalar) *Scalar {
	if len(x.terms) != 1 {
		return x
	}
	return k.linear(x, func(s *sum, t term) { s.addExact(t.coeff, t.shape) })
}

// polynomial returns f as a series with no order term, like model.
func (k Field) polynomial(f *Scalar, model *Series) *Series {
	if slices.ContainsFunc(f.terms, func(t term) bool { return !k.a.IsPolynomial(t.shape, model.symbol) }) {
		failEndless()
	}
	result, variable := k.constant(model, k.integer(0)), k.variable(model)
	for _, c := range slices.Backward(k.coeffsIn(f, model.symbol)) {
		result = k.plus(k.MulSeries(result, variable), c)
	}
	return result
}

// variable returns the symbol of model as an exact series at its point.
func (k Field) variable(model *Series) *Series {
	sign := k.integer(model.at.Exact.Sign())
	if model.at.Exact.Infinite {
		return k.monomial(model, sign, number.Int(-1))
	}
	return k.plus(k.monomial(model, sign, number.Int(1)), k.location(model))
}

// below returns a series of f, like model, that is known at least below the given power.
func (k Field) below(f *Scalar, model *Series, power number.Rat) *Series {
	want, _ := power.Ceil().Int()
	return k.until(f, model, want, func(s *Series) int { return s.shortOf(power) })
}

// relative returns a series of f that is known for so many whole powers from its first term on.
func (k Field) relative(f *Scalar, model *Series, terms int) *Series {
	// A single exact shape, such as x^100, may start beyond any search.
	start := 0
	if len(f.all()) == 1 && len(f.terms) == 1 && len(f.hidden) == 0 && model.at.Number == nil {
		lead, _ := expand.Leading(k.a, f.terms[0].shape, model.symbol, model.at.Exact)
		start, _ = lead.Power.Ceil().Int()
	}
	return k.until(f, model, start+terms, func(s *Series) int {
		if s.IsZero() && !s.isExact() {
			series.OutOfTerms()
		}
		return s.shortOf(number.Frac(s.val, s.e).Add(number.Int(terms)))
	})
}

// shortOf returns by how many whole powers the precision of s falls short of the given one.
func (s *Series) shortOf(power number.Rat) int {
	prec, finite := s.Precision()
	if !finite {
		return 0
	}
	n, _ := power.Sub(prec).Ceil().Int()
	return n
}

// until expands f with more and more terms, until none is missing. A known loss of terms is made up
// exactly. While a leading term is still unknown the number is doubled, up to the limit.
func (k Field) until(f *Scalar, model *Series, terms int, missing func(*Series) int) *Series {
	limits := k.a.Meter().Limits()
	for extra := 0; ; {
		work.Within(float64(terms+extra-1), limits.Order, "order", "the number of terms")
		var s *Series
		var short int
		known := work.Try(work.ErrPrecision, func() {
			s = k.expansion(f, model, terms+extra)
			short = missing(s)
		})
		switch {
		case known && short <= 0:
			return s
		case known:
			terms += short
		case extra >= int(limits.Terms):
			work.FailAs(work.ErrUndecided, "cannot decide how %s behaves in %s: a part of it is zero, or on a "+
				"branch cut, through %d extra terms. Raise the bound with limits(terms=...)", brief(k.a, f),
				k.describe(model),
				extra)
		default:
			extra = max(2, 2*extra)
		}
	}
}

// expansion returns a series of f, from one of the variable that is known below the given power.
func (k Field) expansion(f *Scalar, model *Series, prec int) *Series {
	variable := k.AddSeries(k.variable(model), k.remainder(model, number.Int(max(2, prec))))
	x := &expander{k, variable, k.sum(f), map[string]*Series{}}
	total := k.constant(model, k.number(f.constant))
	for _, t := range f.terms {
		var part *Series
		if model.at.Number == nil && !slices.ContainsFunc(k.a.Symbols(t.shape), scalar.IsPlaceholder) {
			exact := expand.Scalar(k.a, t.shape, model.symbol, model.at.Exact, number.Int(prec-1))
			k.nonzero(exact.Nonzero()...)
			part = k.FromSeries(exact)
		} else {
			part = x.shape(t.shape)
		}
		total = k.AddSeries(total, k.times(part, k.number(t.coeff)))
	}
	return total
}

func (x *expander) shape(f scalar.Scalar) *Series {
	if !x.a.Depends(f, x.variable.symbol) {
		return x.constant(x.variable, x.scalars.absorb(f))
	}
	num, den := f.View()
	result := x.polynomial(num)
	for _, d := range den {
		result = calculus{x.Field, false}.div(result, x.power(x.polynomial(d.Base), d.Exp))
	}
	if !x.hasRealTerms(result) && x.isRealThere(f) {
		return result.Map(x.realPart)
	}
	return result
}

// isRealThere reports whether the form of f shows that its series is real.
func (x *expander) isRealThere(f scalar.Scalar) bool {
	return isRealShape(x.a, f) && x.hasRealVariable(x.variable)
}

// polynomial expands a polynomial in generators, by Horner's rule in one generator at a time.
func (x *expander) polynomial(p *poly.Poly) *Series {
	x.a.Meter().Check()
	i := slices.IndexFunc(p.Vars(), func(name string) bool { return x.a.Generator(name).Depends(x.variable.symbol) })
	if i < 0 {
		return x.constant(x.variable, x.scalars.absorb(x.a.FromPoly(p)))
	}
	g, total := x.generator(p.Vars()[i]), x.constant(x.variable, x.integer(0))
	for _, coeff := range slices.Backward(p.Coeffs(p.Vars()[i])) {
		total = x.AddSeries(x.MulSeries(total, g), x.polynomial(coeff))
	}
	return total
}

// generator expands a generator that depends on the variable.
func (x *expander) generator(name string) *Series {
	if name == x.variable.symbol {
		return x.variable
	}
	if s, ok := x.known[name]; ok {
		return s
	}
	g := x.a.Generator(name)
	if g.Kind == scalar.KindRoot {
		work.Fail("root(p, x, i) has no series at an approximate point or beside an approximate number. " +
			"Expand it while it is exact, and use approx on the series")
	}
	if g.ParamsDepend(x.variable.symbol) {
		work.Fail("beside an approximate number, only the last argument of %s may hold the variable of a series. "+
			"Expand it while it is exact, and use approx on the series", g.Function.Name)
	}
	c, arg := calculus{x.Field, x.isRealThere(g.Arg)}, x.shape(g.Arg)
	if arg.IsZero() && !arg.isExact() && (g.Function == nil || g.Function.Singular != nil) {
		series.OutOfTerms()
	}
	if g.Kind == scalar.KindRadical {
		x.known[name] = c.pow(arg, number.Frac(1, g.Index))
	} else {
		x.known[name] = c.apply(g.Function, arg)
	}
	x.noteSide(g, x.known[name])
	return x.known[name]
}

// noteSide takes the series of an absolute value or an even root. If it starts with an odd power, it
// looks like a Laurent series but holds on one side only, as abs(x) = x does, and the user is told.
func (x *expander) noteSide(g *scalar.Generator, s *Series) {
	even := g.Kind == scalar.KindAbs || g.Kind == scalar.KindRadical && g.Index%2 == 0
	if even && !s.at.Exact.Infinite && !s.IsZero() && s.val%s.e == 0 && s.val/s.e%2 != 0 {
		scalars := x.sum()
		scalars.exact().AssumePositive(scalars.base(s))
		scalars.checkAssumptions()
	}
}

// Expanded returns a scalar as a series like model, with as many terms as that has.
func (k Field) Expanded(f *Scalar, model *Series) *Series {
	if !k.depends(f, model.symbol) {
		return k.constant(model, k.normal(f))
	}
	return k.relative(f, model, model.span())
}

// span is the number of whole powers from the constant, or an earlier first term, to the last that is known.
func (s *Series) span() int {
	if s.isExact() {
		return len(s.coeffs) + 1
	}
	return max(1, (s.prec-min(0, s.val)+s.e-1)/s.e)
}

// Longer returns the one of two series that spans more powers.
func Longer(s, u *Series) *Series {
	if s == nil || u.span() > s.span() {
		return u
	}
	return s
}
