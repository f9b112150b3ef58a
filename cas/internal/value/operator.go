package value

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// operators is the kind of *operator.Operator and *OperatorSeries.
type operators struct{ exactSeries }

func (operators) rank() int { return 9 }

func (operators) describe(v Value) string {
	if _, ok := v.(*OperatorSeries); ok {
		return "a series of operators"
	}
	return "an operator"
}

func (operators) entry(e *Env, v Value, _ []Value) Entry {
	if _, ok := v.(*OperatorSeries); ok {
		return operatorSeriesEntry{operatorEntry{e, v}}
	}
	return operatorEntry{e, v}
}

// IsOperator reports whether v is an operator, or a series of them.
func IsOperator(v Value) bool { return kindOf(Bare(v)) == operators{} }

// HasOperator reports whether v is an operator, or a list or matrix with one.
func HasOperator(v Value) bool { return commonKind(v) == operators{} }

// Operators returns the arithmetic of operators.
func (e *Env) Operators() operator.Ring {
	return operator.Ring{A: e.Alg, Nonzero: func(xs ...scalar.Scalar) { e.Nonzero(xs...) }}
}

// OfOperator returns x as a value, which is a scalar if x is a multiple of the identity.
func (e *Env) OfOperator(x *operator.Operator) Value {
	if c, ok := e.Operators().AsScalar(x); ok {
		return c
	}
	return x
}

// OfCondition returns the expression of a proviso as a value. It is an operator if it depends on the occupations.
func (e *Env) OfCondition(x scalar.Scalar) Value { return e.OfOperator(operator.Constant(x)) }

// AsConditions undoes OfCondition on each item of a list.
func AsConditions(v Value) (xs []scalar.Scalar, ok bool) {
	list, ok := AsList(v)
	for _, item := range list {
		x, isScalar := AsScalar(item)
		if op, is := Bare(item).(*operator.Operator); is && len(op.Terms) == 1 && op.Terms[0].Key() == "" {
			x, isScalar = op.Terms[0].Coeff, true
		}
		xs, ok = append(xs, x), ok && isScalar
	}
	return xs, ok
}

// survivesAsOperator takes the operator that the expression of a proviso has become. A condition on a function of the
// numbers of bosons and rotors stays one. Of any other operator only realness can be said, as being Hermitian.
func (e *Env) survivesAsOperator(p Proviso, v Value) bool {
	x, _ := e.SplitOperator(v)
	if p.Tacit == scalar.SelfConjugate || p.Tacit == scalar.Real {
		return e.Operators().IsHermitian(operator.Matrix{{x}})
	}
	xs, ok := AsConditions(List{v})
	if ok {
		e.Assume(e.Restated(p, xs[0]))
	}
	return ok
}

// atOccupations forgets the signs that were assumed since a mark, and that every occupation gives.
func (e *Env) atOccupations(mark Mark) {
	if e.Mark() == mark {
		return
	}
	e.Assume(slices.DeleteFunc(e.Take(mark), func(p Proviso) bool {
		return p.ChoosesBranch() && !p.Strict && len(e.Alg.Symbols(p.Expr)) > 0 && operator.IsNonnegative(p.Expr)
	})...)
}

func (operators) apply(e *Env, op syntax.Op, a, b Value) Value {
	mark := e.Mark()
	var result Value
	switch op {
	case syntax.Add:
		result = e.addOperators(a, b)
	case syntax.Sub:
		result = e.addOperators(a, e.Neg(b))
	case syntax.Mul:
		result = e.mulOperators(a, b)
	case syntax.Div:
		result = e.Mul(a, e.operatorInverse(b))
	default:
		result = e.operatorPower(a, b)
	}
	e.atOccupations(mark)
	return result
}

func (e *Env) operatorPower(base, exponent Value) Value {
	if IsOperator(exponent) {
		if IsOperator(base) {
			work.Fail("an operator cannot be raised to the power of an operator")
		}
		return e.operatorFunction(exponent, func(v Value) Value { return e.Apply(syntax.Pow, base, v) })
	}
	q, rational := AsRat(exponent)
	if rational && q.Sign() < 0 {
		return e.Apply(syntax.Pow, e.operatorInverse(base), scalar.FromRat(q.Neg()))
	}
	if !rational || !q.IsInt() {
		return e.operatorFunction(base, func(v Value) Value { return e.Apply(syntax.Pow, v, exponent) })
	}
	work.Within(q.Float64(), e.Meter().Limits().Degree, "degree", "the degree of an operator")
	n, _ := q.Int()
	if x, exact := base.(*operator.Operator); exact {
		return e.OfOperator(e.Operators().Pow(x, n))
	}
	power := Int(1)
	for range n {
		power = e.Mul(power, base)
	}
	return power
}

func (operators) equal(e *Env, a, b Value) bool {
	x, left := e.SplitOperator(a)
	y, right := e.SplitOperator(b)
	if left != nil && right != nil {
		return e.Equal(left, right) && e.Operators().IsZero(e.Operators().Sub(x, y))
	}
	difference, rest := e.SplitOperator(e.Sub(a, b))
	if !e.Operators().IsZero(difference) {
		return false
	}
	if rest != nil {
		failBeyondPrecision()
	}
	return true
}

func (operators) compare(_ *Env, a, b Value) int {
	if IsOperator(a) {
		failNotReal(a)
	}
	failNotReal(b)
	return 0
}

func (operators) det(e *Env, a List) Value {
	e.failNoncommuting(a, "determinant")
	return nil
}

func (operators) inverse(e *Env, a List) List {
	e.failNoncommuting(a, "inverse")
	return nil
}

func (e *Env) failNoncommuting(a List, what string) {
	for i, row := range a {
		items, _ := AsList(row)
		if j := slices.IndexFunc(items, IsOperator); j >= 0 {
			work.Fail("a matrix of operators has no %s, since its entries need not commute, and entry [%d, %d] is the "+
				"operator %s. Use matrix_of(...) first", what, i+1, j+1, e.Brief(items[j]))
		}
	}
}

// Adjoint returns the Hermitian conjugate of an entry.
func (e *Env) Adjoint(v Value) Value {
	conj := scalar.FunctionNamed("conj")
	if !IsOperator(v) {
		return e.Entry(v).Apply(conj)
	}
	defer e.atOccupations(e.Mark())
	x, rest := e.SplitOperator(v)
	if rest != nil {
		rest = e.Entry(rest).Apply(conj)
	}
	return e.JoinOperator(e.Operators().Adjoint(x), rest)
}

// DisplayOperator shows an operator, or a series of them, with another form for the coefficients.
func (e *Env) DisplayOperator(v Value, show func(scalar.Scalar) render.Node) render.Node {
	return operatorEntry{e, v}.show(display.Operators{A: e.Alg, Show: show}, true)
}

// An operatorEntry is an operator, a series of them, or another entry that is about to meet one.
type operatorEntry struct {
	e *Env
	v Value
}

func (o operatorEntry) Value() Value            { return o.v }
func (o operatorEntry) Uncertainty() number.Rat { return number.Rat{} }
func (o operatorEntry) Display() render.Node    { return o.show(display.Operators{A: o.e.Alg}, true) }

func (o operatorEntry) Code() (render.Node, int) {
	return o.show(display.Operators{A: o.e.Alg, AsCode: true}, true), 2
}

func (o operatorEntry) Round(digits int) Value {
	shown := o.e.DisplayOperator(o.v, roundedForm(o.e.Alg, digits))
	return shownAs(o.each(func(c Entry) Value { return c.Round(digits) }), shown)
}

func (o operatorEntry) Apply(f *scalar.Function) Value {
	e := o.e
	defer e.atOccupations(e.Mark())
	if x, _ := e.SplitOperator(o.v); f.ComplexPart {
		diagonal, fault := e.Operators().Diagonal(x)
		if f.Name == "abs" && fault == nil && !IsSeries(o.v) && operator.IsNonnegative(diagonal) {
			return o.v
		}
		if fault != nil {
			work.Fail("%s is defined only for a function of the number operators, and not for %s. "+
				"For the adjoint, write dagger(...)", f.Name, e.Brief(fault))
		}
	}
	return e.operatorFunction(o.v, func(v Value) Value { return e.Entry(v).Apply(f) })
}

func (o operatorEntry) each(f func(Entry) Value) Value {
	return o.e.Termwise(o.v, func(c Value) Value { return f(o.e.Entry(c)) })
}

func (o operatorEntry) Diff(symbol string) Entry {
	return o.e.Entry(o.each(func(c Entry) Value { return c.Diff(symbol).Value() }))
}

func (o operatorEntry) Expand(symbol string, at Value, order number.Rat) Value {
	return o.each(func(c Entry) Value { return c.Expand(symbol, at, order) })
}

func (o operatorEntry) Coeff(symbol string, at Value, power number.Rat) Value {
	a := o.e.Alg
	n, whole := power.Int()
	atOrigin := Digits(at) == 0 && exactPoint(at) == expand.Point{}
	return o.each(func(c Entry) Value {
		// The coefficients of an effective Hamiltonian are long, and polynomials, which need no expansion.
		if x, ok := AsScalar(c.Value()); ok && atOrigin && whole && n >= 0 && x.IsPlain() && a.IsPolynomial(x, symbol) {
			return a.Coeff(x, symbol, n)
		}
		return c.Coeff(symbol, at, power)
	})
}

func (o operatorEntry) Residue(symbol string, at Value) Value {
	return o.each(func(c Entry) Value { return c.Residue(symbol, at) })
}

func (o operatorEntry) Valuation(symbol string, at Value) (least number.Rat, nonzero bool) {
	x, rest := o.e.SplitOperator(o.v)
	for _, t := range x.Terms {
		power, ok := o.e.Entry(o.e.withRest(t.Coeff, rest)).Valuation(symbol, at)
		if ok && (!nonzero || power.Cmp(least) < 0) {
			least, nonzero = power, true
		}
	}
	return least, nonzero
}

func (o operatorEntry) Subs(values map[string]Value) Value {
	e, given := o.e, List(slices.Collect(maps.Values(values)))
	x, rest := e.SplitOperator(o.v)
	switch {
	case slices.ContainsFunc(e.Operators().Modes(x), func(m *operator.Mode) bool { return values[m.Name] != nil }):
		return e.subsModes(o.v, values)
	case HasOperator(given):
		return e.subsOperators(o.v, values)
	case rest == nil && len(ExactValues(values)) == len(values):
		return e.OfOperator(e.Operators().Subs(x, ExactValues(values)))
	}
	if len(ExactValues(values)) == len(values) {
		e.Operators().Subs(x, ExactValues(values)) // for the conditions that it finds
	}
	return e.Termwise(o.v, func(c Value) Value { return e.Subs(c, values) })
}
