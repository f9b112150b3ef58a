package value

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// prefactored is the kind of *expand.Sum. It is no Series, since what takes one needs its plain powers. Its rank is
// the highest, so that it can refuse the kinds that it does not mix with.
type prefactored struct{ exactSeries }

func (prefactored) rank() int             { return 10 }
func (prefactored) describe(Value) string { return "a series with an exponential or a power in front" }

func (prefactored) entry(e *Env, v Value, others []Value) Entry {
	s, ok := v.(*expand.Sum)
	if !ok || slices.ContainsFunc(others, func(other Value) bool { return Digits(other) > 0 }) {
		failPrefactored()
	}
	return prefactoredEntry{e, s}
}

func failPrefactored() {
	work.Fail("a series with an exponential or a power in front combines only by arithmetic, with exact scalars and " +
		"series in its variable. Use truncate first, or divide out what is in front")
}

// OfSum assumes the provisos of the operation that gave s, and returns s as a plain series if it is one.
func (e *Env) OfSum(s *expand.Sum) Value {
	if plain, ok := s.Plain(); ok {
		return e.Noted(plain)
	}
	e.Nonzero(s.Nonzero()...)
	return s
}

// orPrefactored returns the first result, unless that would need a prefactor.
func orPrefactored(plain, otherwise func() Value) (result Value) {
	if work.Try(expand.ErrPrefactor, func() { result = plain() }) {
		return result
	}
	return otherwise()
}

// asSum returns nil for an exact scalar.
func asSum(v Value) *expand.Sum {
	switch v := Bare(v).(type) {
	case *expand.Sum:
		return v
	case *expand.Series:
		return v.AsSum()
	case scalar.Scalar:
	default:
		failPrefactored()
	}
	return nil
}

func (k prefactored) apply(e *Env, op syntax.Op, a, b Value) Value {
	s, u := asSum(a), asSum(b)
	q, rational := AsRat(b)
	switch {
	case op == syntax.Mul && (isExactZero(a) || isExactZero(b)):
		return scalar.Int(0)
	case op == syntax.Pow && rational:
		return e.OfSum(s.Pow(e.Alg, q))
	case op == syntax.Pow:
		exponent := e.Mul(b, e.Entry(a).Apply(scalar.FunctionNamed("log")))
		return e.Entry(exponent).Apply(scalar.FunctionNamed("exp"))
	case op == syntax.Div && u == nil:
		return k.apply(e, syntax.Mul, a, e.Div(scalar.Int(1), b))
	}
	beside := func(s *expand.Sum, v Value) *expand.Sum {
		f, _ := AsScalar(v)
		expanded := s.Factor
		if op == syntax.Add || op == syntax.Sub {
			expanded = s.Summand
		}
		result := expanded(e.Alg, f)
		e.Nonzero(result.Nonzero()...)
		return result
	}
	if s == nil {
		s = beside(u, a)
	} else if u == nil {
		u = beside(s, b)
	}
	switch op {
	case syntax.Add:
		return e.OfSum(s.Add(e.Alg, u))
	case syntax.Sub:
		return e.OfSum(s.Add(e.Alg, u.Neg()))
	case syntax.Mul:
		return e.OfSum(s.Mul(e.Alg, u))
	}
	return e.OfSum(s.Div(e.Alg, u))
}

// equal is as for plain series.
func (k prefactored) equal(e *Env, a, b Value) bool {
	if s, u := asSum(a), asSum(b); s != nil && u != nil {
		return s.Equal(e.Alg, u)
	}
	difference := asSum(k.apply(e, syntax.Sub, a, b))
	if !e.Alg.IsZero(difference.Truncate(e.Alg)) {
		return false
	}
	if _, truncated := difference.Precision(); truncated {
		failBeyondPrecision()
	}
	return true
}

// det expands by minors, since a sum of oscillations is no pivot.
func (k prefactored) det(e *Env, a List) Value {
	if len(a) == 0 {
		return scalar.Int(1)
	}
	var terms List
	for j, v := range Bare(a[0]).(List) {
		terms = append(terms, e.Mul(v, k.cofactor(e, a, 0, j)))
	}
	return e.Sum(terms)
}

func (k prefactored) cofactor(e *Env, a List, i, j int) Value {
	minor := slices.Delete(slices.Clone(a), i, i+1)
	for r, row := range minor {
		minor[r] = slices.Delete(slices.Clone(Bare(row).(List)), j, j+1)
	}
	return e.Mul(scalar.Int(1-2*((i+j)%2)), k.det(e, minor))
}

func (k prefactored) inverse(e *Env, a List) List {
	det, inverse := k.det(e, a), make(List, len(a))
	for i := range a {
		row := make(List, len(a))
		for j := range row {
			row[j] = e.Div(k.cofactor(e, a, j, i), det)
		}
		inverse[i] = row
	}
	return inverse
}

// A prefactoredEntry is an *expand.Sum as an Entry.
type prefactoredEntry struct {
	e *Env
	s *expand.Sum
}

func (p prefactoredEntry) Value() Value             { return p.s }
func (p prefactoredEntry) Display() render.Node     { return display.Prefactored(p.e.Alg, p.s) }
func (p prefactoredEntry) Code() (render.Node, int) { return display.PrefactoredCode(p.e.Alg, p.s), 2 }
func (p prefactoredEntry) Uncertainty() number.Rat  { return number.Rat{} }

func (p prefactoredEntry) Apply(f *scalar.Function) Value { return p.e.OfSum(p.s.Apply(p.e.Alg, f)) }

func (p prefactoredEntry) Diff(symbol string) Entry {
	return p.e.Entry(p.e.OfSum(p.s.Diff(p.e.Alg, symbol)))
}

func (p prefactoredEntry) Subs(values map[string]Value) Value {
	if slices.ContainsFunc(slices.Collect(maps.Values(values)), func(v Value) bool { return asSum(v) != nil }) {
		failPrefactored()
	}
	return p.e.OfSum(p.s.Subs(p.e.Alg, ExactValues(values)))
}

func (p prefactoredEntry) Round(digits int) Value {
	a := p.e.Alg
	return shownAs(p.s.Map(a, roundedValue(a, digits)), display.PrefactoredWith(a, p.s, roundedForm(a, digits)))
}

// requirePlace fails unless the variable, and the point if there is one, are those of the series.
func (p prefactoredEntry) requirePlace(symbol string, at Value) {
	if symbol != p.s.Symbol() {
		work.Fail("this is a series in %s, not in %s. Use truncate first", p.s.Symbol(), symbol)
	}
	if at != nil && !p.s.Point().Equal(p.e.Alg, exactPoint(at)) {
		work.Fail("the series %s is at another point. Use truncate first", p.e.Brief(p.s))
	}
}

func (p prefactoredEntry) Expand(symbol string, at Value, order number.Rat) Value {
	p.requirePlace(symbol, at)
	if prec, finite := p.s.Precision(); finite && prec.Cmp(order) <= 0 {
		work.Fail("the order %v is beyond the precision of %s. Expand the original expression to a higher order",
			order, p.e.Brief(p.s))
	}
	return p.e.OfSum(p.s.Through(p.e.Alg, exactPoint(at).Side, order))
}

func (p prefactoredEntry) Coeff(symbol string, at Value, power number.Rat) Value {
	p.requirePlace(symbol, at)
	return p.s.Coeff(p.e.Alg, power)
}

func (p prefactoredEntry) Valuation(string, Value) (number.Rat, bool) {
	p.failNoPowers("valuation")
	return number.Rat{}, false
}

func (p prefactoredEntry) Residue(string, Value) Value {
	p.failNoPowers("residue")
	return nil
}

func (p prefactoredEntry) failNoPowers(what string) {
	work.Fail("%s has an exponential or a power in front, so it has no %s. Divide that out first",
		p.e.Brief(p.s), what)
}

// TruncateSum is Series.Truncate for a series with prefactors.
func (e *Env) TruncateSum(s *expand.Sum) Value {
	if at := s.Point(); at.Side != expand.Both && !at.Infinite {
		e.Alg.AssumePositive(at.Base(e.Alg, s.Symbol()))
	}
	return &Dressed{Value: s.Truncate(e.Alg), Show: func() render.Node { return display.PrefactoredTerms(e.Alg, s) }}
}
