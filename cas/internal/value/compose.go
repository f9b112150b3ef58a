package value

import (
	"maps"
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

func isMulti(v Value) bool {
	_, ok := Bare(v).(*multi.Series)
	return ok
}

// subsSeries is Subs where some of the values are series.
func (e *Env) subsSeries(v Value, values map[string]Value) Value {
	if Digits(v, List(slices.Collect(maps.Values(values)))) > 0 {
		work.Fail("a series as a value cannot be mixed with approximate numbers. Use float(...), or truncate it first")
	}
	// A series for a symbol that is not there costs no precision.
	values = maps.Clone(values)
	maps.DeleteFunc(values, func(name string, given Value) bool { return IsSeries(given) && !e.mentions(v, name) })
	given := slices.Collect(maps.Values(values))
	f, isScalar := AsScalar(v)
	switch {
	case !slices.ContainsFunc(given, IsSeries):
		return e.Subs(v, values)
	case !isMulti(v) && !slices.ContainsFunc(given, isMulti):
		return e.composeSingle(v, values)
	case isScalar:
		return e.composeScalar(f, values)
	}
	s, _ := e.AsMulti(v)
	return e.composeSeries(s, values)
}

func (e *Env) mentions(v Value, name string) bool {
	switch v := Bare(v).(type) {
	case *expand.Series:
		return slices.Contains(v.Symbols(e.Alg), name)
	case *multi.Series:
		return slices.Contains(v.Symbols, name) || e.Alg.Depends(v.Truncate(e.Alg), name) ||
			slices.ContainsFunc(v.At, func(x scalar.Scalar) bool { return e.Alg.Depends(x, name) })
	}
	return e.Alg.Depends(Bare(v).(scalar.Scalar), name)
}

func failSeriesForParameter(name string) {
	work.Fail("cannot put a series for the parameter %s of a series, whose remainder depends on %[1]s in an "+
		"unknown way. Use truncate first", name)
}

// composeSingle puts series in one variable into a scalar, or one for the variable of a series.
func (e *Env) composeSingle(v Value, values map[string]Value) Value {
	a, completion, exact := e.Alg, unknown.Completion{A: e.Alg}, ExactValues(values)
	outer, isSeries := Bare(v).(*expand.Series)
	var model *expand.Series
	for _, name := range slices.Sorted(maps.Keys(values)) {
		s, ok := Bare(values[name]).(*expand.Series)
		if !ok {
			continue
		}
		if isSeries && name != outer.Symbol() {
			failSeriesForParameter(name)
		}
		exact[name] = unknown.Single(a, s, completion.New())
		if model != nil {
			s = s.Add(a, model) // which fails unless they are at one place
		}
		model = s
	}
	f, _ := AsScalar(v)
	if isSeries {
		// The variable is renamed first, since the inner series may be in the same one.
		renamed := ExactValues(values)
		renamed[outer.Symbol()] = a.Symbol(multi.Scale)
		outer = outer.Subs(a, renamed)
		if slices.Contains(outer.Symbols(a), model.Symbol()) {
			work.Fail("the coefficients of a series in %s cannot depend on %[1]s. Use truncate first", model.Symbol())
		}
		exact = map[string]scalar.Scalar{multi.Scale: exact[Bare(v).(*expand.Series).Symbol()]}
		e.requireTends(outer, model, exact)
		f = unknown.Single(a, outer, completion.New())
	}
	var result Value
	mark := e.Mark()
	unknown.Hide("the result", func() {
		f = a.Subs(f, exact)
		if result = f; unknown.Holds(a, f) {
			result = e.Noted(unknown.Expand(a, f, model))
		}
		e.Decide(mark, model, "the branch of the result")
	})
	return result
}

// requireTends fails unless the inner series is known to tend to the point of the outer one.
func (e *Env) requireTends(outer, inner *expand.Series, completed map[string]scalar.Scalar) {
	a := e.Alg.Aside()
	local := a.Subs(unknown.Local(a, outer, number.Int(1)), completed)
	lead, nonzero := expand.Leading(a, local, inner.Symbol(), inner.Point())
	if nonzero && lead.Power.Sign() <= 0 || !unknown.IsBounded(a, lead.Coeff) {
		work.Fail("cannot put %s into the series, since it does not tend to the point of that. Use truncate first",
			e.Brief(inner))
	}
}

// Decide rids the provisos written since a mark of unknown terms. Near the point of a series only the leading
// coefficient of each counts. If that is unknown too, so is the result, which the message calls what.
func (e *Env) Decide(mark Mark, model *expand.Series, what string) {
	a := e.Alg.Aside()
	for _, p := range e.Take(mark) {
		if !unknown.Holds(a, p.Expr) {
			e.Assume(p)
			continue
		}
		lead, _ := expand.Leading(a, p.Expr, model.Symbol(), model.Point())
		switch c := lead.Coeff; {
		case unknown.Holds(a, c), p.Positive && a.IsConstant(c) && (!a.IsReal(c) || a.Sign(c) < 0):
			unknown.Fail(what)
		case !p.Positive:
			e.Nonzero(c)
		case !a.IsConstant(c):
			e.Positive(c)
		}
	}
}

// decisive returns what decides a condition of some kind on v. If the condition is that v is real or has a sign,
// a term of a series that is not real decides it, however late it comes.
func (e *Env) decisive(v Value, mustBeReal bool) Value {
	var coeffs []scalar.Scalar
	switch s := Bare(v).(type) {
	case *expand.Series:
		coeffs = seq.Map(s.Terms(e.Alg), func(t expand.Term) scalar.Scalar { return t.Coeff })
	case *multi.Series:
		coeffs = append(coeffs, s.Truncate(e.Alg))
	}
	if i := slices.IndexFunc(coeffs, func(c scalar.Scalar) bool { return mustBeReal && !e.Alg.MayBeReal(c) }); i >= 0 {
		return coeffs[i]
	}
	return e.nearPoint(v)
}

// changesSign reports whether v is a series that holds on both sides of its point, but whose first term has its
// sign only above it. It also returns what is positive there.
func (e *Env) changesSign(v Value) (above scalar.Scalar, changes bool) {
	s, ok := Bare(v).(*expand.Series)
	if !ok || s.IsZero() || s.Point().Infinite || s.Point().Side != expand.Both {
		return above, false
	}
	lead, _ := s.Leading(e.Alg)
	return s.Point().Base(e.Alg, s.Symbol()), !lead.Power.Div(number.Int(2)).IsInt()
}

// nearPoint returns what decides a proviso whose expression has become a series: its first coefficient, or 0 if
// none is known.
func (e *Env) nearPoint(v Value) Value {
	switch s := Bare(v).(type) {
	case *expand.Series:
		if s.IsZero() {
			return scalar.Int(0)
		}
		lead, _ := s.Leading(e.Alg)
		return lead.Coeff
	case *multi.Series:
		if c, ok := s.Constant(e.Alg); ok && !c.IsPlainZero() {
			return c
		}
		return s.Truncate(e.Alg)
	}
	return v
}

// composeScalar puts series in several variables into f, by expanding f at their constant terms.
func (e *Env) composeScalar(f scalar.Scalar, values map[string]Value) Value {
	a, r, exact := e.Alg, e.Ring(), ExactValues(values)
	names := slices.Sorted(maps.Keys(values))
	names = slices.DeleteFunc(names, func(name string) bool { return !IsSeries(values[name]) })
	inner := e.CommonPlace(multi.Place{}, seq.Map(names, func(name string) Value { return values[name] })...)
	outer, degree := inner, 0
	var locals []*multi.Series
	for i := range inner.Symbols {
		locals = append(locals, e.seriesAt(inner, inner.Scalar(a, multi.Power(len(inner.Symbols), i, 1)), 0))
	}
	for i, name := range names {
		s, own := e.seriesAt(inner, values[name], 0), "the value "+strconv.Itoa(i+1)
		constant, _ := s.Constant(a)
		exact[name] = a.Symbol(own)
		outer = outer.Join(a, multi.Place{Symbols: []string{own}, At: []scalar.Scalar{constant}})
		locals = append(locals, r.AddScalar(s, a.Neg(constant)))
		if len(s.Remainder) > 0 {
			degree = max(degree, s.Remainder.Reach(e.Meter()))
		}
	}
	whole := a.Subs(f, exact)
	taylor, isPolynomial := outer.Polynomial(a, whole)
	if !isPolynomial {
		vanish := !slices.ContainsFunc(locals, func(s *multi.Series) bool { _, ok := s.Constant(a); return !ok })
		err := work.Catch(func() { taylor = r.Expand(outer, whole, multi.Orders{Total: degree + 1}) })
		if work.IsRefusal(err) || !vanish {
			work.Fail("%s is no power series in %s at these values: it is singular at their constant terms, or they "+
				"have none. Substitute before expanding", e.Brief(f), inner.Names())
		} else if err != nil {
			work.Throw(err)
		}
	}
	return e.OfMulti(r.Compose(taylor, inner, locals))
}

// composeSeries substitutes for the parameters and the variables of s. What is put for a variable must tend to
// its point.
func (e *Env) composeSeries(s *multi.Series, values map[string]Value) Value {
	a, parameters := e.Alg, ExactValues(values)
	for name, v := range values {
		if slices.Contains(s.Symbols, name) {
			delete(parameters, name)
		} else if _, isSeries := e.AsMulti(v); isSeries {
			failSeriesForParameter(name)
		}
	}
	put := func(x scalar.Scalar) scalar.Scalar { return a.Subs(x, parameters) }
	s = s.Map(a, put)
	s.At = seq.Map(s.At, put)
	inner := seq.Map(s.Symbols, func(name string) Value {
		if v, ok := values[name]; ok {
			return v
		}
		return a.Symbol(name)
	})
	p := e.innerPlace(s.Place, inner)
	if slices.ContainsFunc(s.Terms, func(t multi.Term) bool { return p.Holds(a, t.Coeff) }) {
		work.Fail("the coefficients of a series in %s cannot depend on them. Use truncate first", p.Names())
	}
	if len(p.Symbols) == 0 { // the value at the point itself
		p = multi.Origin(multi.Scale)
	}
	locals, degree := make([]*multi.Series, len(inner)), 0
	if len(s.Remainder) > 0 {
		degree = s.Remainder.Reach(e.Meter())
	}
	for i, v := range inner {
		locals[i] = e.seriesAt(p, e.Sub(v, s.At[i]), degree+1)
		if f, ok := AsScalar(e.Sub(v, s.At[i])); ok && len(locals[i].Remainder) > 0 {
			first := locals[i].Extent(e.Meter())[0].Degree()
			locals[i] = e.Ring().Expand(p, f, multi.Orders{Total: (degree + 1) * first})
		}
		if c, ok := locals[i].Constant(a); !ok || !a.IsZero(c) {
			work.Fail("cannot put %s for %s in a series, since it does not tend to %s. Use truncate first",
				e.Brief(v), s.Symbols[i], e.Brief(s.At[i]))
		}
	}
	if s.Remainder.Has(make(multi.Monomial, len(inner))) && p.Symbols[0] == multi.Scale {
		e.FailBeyond(s, make(multi.Monomial, len(inner)))
	}
	return e.OfMulti(e.Ring().Compose(s, p, locals))
}

// innerPlace returns the variables of a series once values are put for those of a place. They are the variables of
// the series among the values, the old ones that still occur, and the new symbols that must be small too.
func (e *Env) innerPlace(old multi.Place, values List) multi.Place {
	a, p := e.Alg, e.CommonPlace(multi.Place{}, values)
	include := func(name string, at scalar.Scalar) {
		if !slices.Contains(p.Symbols, name) {
			p = p.Join(a, multi.Place{Symbols: []string{name}, At: []scalar.Scalar{at}})
		}
	}
	var differences []scalar.Scalar
	for i, v := range values {
		if f, ok := AsScalar(v); ok {
			differences = append(differences, a.Sub(f, old.At[i]))
			if name, renamed := f.Symbol(); renamed && !a.Depends(old.At[i], name) {
				include(name, old.At[i])
			}
		}
	}
	var others []string
	for _, name := range slices.Concat(seq.Map(differences, a.Symbols)...) {
		if i := slices.Index(old.Symbols, name); i >= 0 {
			include(name, old.At[i])
		} else if !slices.Contains(others, name) && !slices.Contains(p.Symbols, name) {
			others = append(others, name)
		}
	}
	for _, name := range e.smallSymbols(p, differences, others) {
		include(name, scalar.Scalar{})
	}
	return p
}

// smallSymbols returns those of some symbols that must vanish for fs to vanish at a place: k in k*cos(t), and both
// in u + v. Where that is ambiguous, as in a*t, it takes them all.
func (e *Env) smallSymbols(p multi.Place, fs []scalar.Scalar, symbols []string) []string {
	a := e.Alg.Aside()
	suffice := func(small ...string) (vanish bool) {
		point := map[string]scalar.Scalar{}
		for i, name := range p.Symbols {
			point[name] = p.At[i]
		}
		for _, name := range small {
			point[name] = scalar.Scalar{}
		}
		work.Try(work.ErrDivisionByZero, func() {
			vanish = !slices.ContainsFunc(fs, func(f scalar.Scalar) bool { return !a.Subs(f, point).IsPlainZero() })
		})
		return vanish
	}
	if suffice() {
		return nil
	}
	each := slices.DeleteFunc(slices.Clone(symbols), func(name string) bool { return !suffice(name) })
	if len(each) > 0 {
		return each
	}
	needed := slices.DeleteFunc(slices.Clone(symbols), func(name string) bool {
		return suffice(slices.DeleteFunc(slices.Clone(symbols), func(other string) bool { return other == name })...)
	})
	if suffice(needed...) {
		return needed
	}
	return symbols
}
