package value

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// An Entry is a value that can stand in a matrix, seen through what every such value can do. Commands
// work through it, and so serve each kind of entry that is listed in kindOf.
//
// A point is a scalar, exact or approximate, or Inf, or nil for 0, or an expand.Point if it has a side.
// A scalar is expanded there, and a series is at its own point already.
type Entry interface {
	// Value returns the value itself.
	Value() Value
	// Display shows it.
	Display() render.Node
	// Code returns a formula that makes it again, and the first format of saved files that has it.
	Code() (formula render.Node, format int)

	// Apply returns a function of the table, such as exp or conj.
	Apply(f *scalar.Function) Value
	// Diff returns the derivative by a symbol.
	Diff(symbol string) Entry
	// Subs puts scalars for symbols, all at once.
	Subs(values map[string]Value) Value
	// Round returns the exact value of the decimals that its numbers round to, shown as those.
	Round(digits int) Value
	// Uncertainty bounds the error of each number in it.
	Uncertainty() number.Rat

	// Expand returns the series through an order.
	Expand(symbol string, at Value, order number.Rat) Value
	// Coeff returns the coefficient of a power of symbol - at. In a series in another symbol, it takes
	// that of each term.
	Coeff(symbol string, at Value, power number.Rat) Value
	// Valuation returns the power of the first term, unless the entry is zero.
	Valuation(symbol string, at Value) (power number.Rat, nonzero bool)
	// Residue returns the residue at the point.
	Residue(symbol string, at Value) Value
}

// A Scalar is an entry with no order term.
type Scalar interface {
	Entry
	// Symbols returns the sorted names of the symbols that it depends on.
	Symbols() []string
	// Degree returns that of a polynomial in the symbol, which is -1 for 0.
	Degree(symbol string) int
	// At returns a ball around what a plot draws where its only symbol is q. It is not finite at a pole.
	At(symbol string, q number.Rat, bits int) ball.Complex
	// Proved returns the exact value of the digits that are shown of it. An exact scalar is its own.
	Proved() Value
	// Arg returns the argument.
	Arg() Value
	// Sign and Floor are for a real number.
	Sign() int
	Floor() Value
}

// A Series is an entry that is an expansion in a variable at a point.
type Series interface {
	Entry
	// Symbol returns the variable.
	Symbol() string
	// IsAt reports whether the series is taken at a point.
	IsAt(at Value) bool
	// Point returns that point: a scalar, or inf.
	Point() Value
	// HasParameter reports whether a symbol is neither the variable nor in the point.
	HasParameter(symbol string) bool
	// Precision returns the power in the order term, if there is one.
	Precision() (power number.Rat, finite bool)
	// Truncate returns the known terms as a scalar, which is still shown in ascending powers.
	Truncate() Value
}

// A kind does the operations that take several entries. Its operands are of that kind, or of one
// with a lower rank, which it promotes. They are not Dressed.
type kind interface {
	rank() int
	// describe completes "this is ...".
	describe(v Value) string
	// entry returns v, promoted as far as it must be to meet the others.
	entry(e *Env, v Value, others []Value) Entry

	// apply returns a op b, for one of + - * / ^.
	apply(e *Env, op syntax.Op, a, b Value) Value
	equal(e *Env, a, b Value) bool
	// compare returns the sign of a - b for real numbers, and order is the order of sort.
	compare(e *Env, a, b Value) int
	order(e *Env, a, b Value) int

	// product multiplies matrices, and reports false if it has nothing quicker than entry by entry.
	product(e *Env, a, b List) (List, bool)
	det(e *Env, a List) Value
	inverse(e *Env, a List) List
}

// kindOf is the one list of the kinds of entry. It returns nil for any other value.
func kindOf(v Value) kind {
	switch v.(type) {
	case scalar.Scalar:
		return exactScalars{}
	case *expand.Series:
		return exactSeries{}
	case *expand.Sum:
		return prefactored{}
	case *approx.Scalar, *approx.Series:
		return approximations{}
	case *multi.Series:
		return multiSeries{}
	case *operator.Operator, *OperatorSeries:
		return operators{}
	}
	return nil
}

// commonKind returns the kind of the highest rank among the entries in some values, or nil.
func commonKind(values ...Value) (highest kind) {
	for _, v := range values {
		k := kindOf(Bare(v))
		if list, ok := Contents(v); ok {
			k = commonKind(list...)
		}
		if highest == nil || k != nil && k.rank() > highest.rank() {
			highest = k
		}
	}
	return highest
}

// IsEntry reports whether v can stand in a matrix.
func IsEntry(v Value) bool { return kindOf(Bare(v)) != nil }

// Entry returns an entry through its interface. The others are the points or the values that it is
// to be given: it is promoted so that it can take them.
func (e *Env) Entry(v Value, others ...Value) Entry {
	return commonKind(append(others, v)...).entry(e, Bare(v), others)
}

// AsSeries returns v if it is a series of any kind.
func (e *Env) AsSeries(v Value) (s Series, ok bool) {
	if IsEntry(v) {
		s, ok = e.Entry(v).(Series)
	}
	return s, ok
}

// IsScalar reports whether v is a scalar of any kind.
func IsScalar(v Value) bool { return is[Scalar](v) }

// IsSeries reports whether v is a series of any kind.
func IsSeries(v Value) bool {
	_, isScalar := v.(scalar.Scalar) // by far the most common, and then nothing is allocated
	return !isScalar && is[Series](v)
}

// is asks only for the type of an entry, which needs no workspace.
func is[T Entry](v Value) (ok bool) {
	if IsEntry(v) {
		_, ok = (*Env)(nil).Entry(v).(T)
	}
	return ok
}

// Subs puts entries for the symbols in an entry.
func (e *Env) Subs(v Value, values map[string]Value) Value {
	given := slices.Collect(maps.Values(values))
	if _, refuses := commonKind(append(given, v)...).(prefactored); refuses {
		return e.Entry(v, given...).Subs(values)
	}
	if slices.ContainsFunc(given, IsSeries) && !IsOperator(v) && !HasOperator(List(given)) {
		return e.subsSeries(v, values)
	}
	return e.Entry(v, given...).Subs(values)
}

func failNotReal(v Value) {
	work.Fail("only real numbers are less or greater than each other, and this is %s", Describe(v))
}

func failUnordered(a, b Value) {
	work.Fail("%s and %s have no order. Give a key, as in sort(list, key=v -> coeff(v, x, 0))", Describe(a),
		Describe(b))
}
