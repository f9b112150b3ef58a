package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// exactScalars is the kind of scalar.Scalar.
type exactScalars struct{}

func (exactScalars) rank() int { return 0 }

func (exactScalars) describe(v Value) string {
	if _, ok := AsRat(v); ok {
		return "a number"
	}
	if _, ok := AsSymbol(v); ok {
		return "a symbol"
	}
	return "a scalar"
}

func (exactScalars) entry(e *Env, v Value, _ []Value) Entry { return scalarEntry{e, v.(scalar.Scalar)} }

func (exactScalars) apply(e *Env, op syntax.Op, a, b Value) Value {
	return OfScalar(e.applyScalars(op, a.(scalar.Scalar), b.(scalar.Scalar)))
}

func (exactScalars) equal(e *Env, a, b Value) bool {
	return e.Alg.Equal(a.(scalar.Scalar), b.(scalar.Scalar))
}
func (exactScalars) order(e *Env, a, b Value) int {
	return e.Alg.Order(a.(scalar.Scalar), b.(scalar.Scalar))
}

func (exactScalars) compare(e *Env, a, b Value) int {
	x, y := a.(scalar.Scalar), b.(scalar.Scalar)
	if e.Alg.IsLiteral() {
		if difference := e.witnessed(e.Alg.Sub(x, y)); e.Alg.IsConstant(difference) {
			x, y = difference, scalar.Scalar{}
		}
	}
	e.requireReal(x)
	e.requireReal(y)
	if !e.Alg.IsConstant(x) || !e.Alg.IsConstant(y) {
		if sign, ok := e.provedSign(e.Alg.Sub(x, y), x); ok {
			return sign
		}
	}
	return e.Alg.Compare(x, y)
}

func (e *Env) requireReal(x scalar.Scalar) {
	if e.Alg.IsConstant(x) && !e.Alg.IsZero(e.Alg.Im(x)) {
		work.Fail("%s is not real, so it is neither less nor greater than a number. "+
			"Compare re(...), im(...) or abs(...)", e.Brief(x))
	}
}

// product works in one field when the entries are rational functions. A field that held every radical
// of, say, a ladder operator would be huge.
func (exactScalars) product(e *Env, a, b List) (List, bool) {
	x, _ := AsMatrix(a)
	y, _ := AsMatrix(b)
	if slices.ContainsFunc(slices.Concat(slices.Concat(x, y)...), func(x scalar.Scalar) bool { return !x.IsPlain() }) {
		return nil, false
	}
	f := e.Frame(x, y)
	return Of(MatrixOut(f, MatrixIn(f, x).Mul(MatrixIn(f, y)))).(List), true
}

func (exactScalars) det(e *Env, a List) Value {
	rows, _ := AsMatrix(a)
	f := e.Frame(rows)
	return f.Out(MatrixIn(f, rows).Det())
}

func (exactScalars) inverse(e *Env, a List) List {
	rows, _ := AsMatrix(a)
	f := e.Frame(rows)
	m := MatrixIn(f, rows)
	var inverse *matrix.Matrix
	regular := work.Try(work.ErrDivisionByZero, func() { inverse = m.Inverse() })
	if regular && slices.ContainsFunc(slices.Concat(rows...), func(x scalar.Scalar) bool {
		return !e.Alg.IsConstant(x)
	}) {
		// Neither of abs(t) + t and abs(t) - t is zero, but their product is.
		det := f.Out(m.Det())
		e.Nonzero(det)
		regular = !det.IsPlainZero()
	}
	if !regular {
		work.FailAs(work.ErrDivisionByZero, "the matrix is singular, so it has no inverse. "+
			"See kernel(A) and linsolve(A, b)")
	}
	return Of(MatrixOut(f, inverse)).(List)
}

// A scalarEntry is an exact scalar as an Entry.
type scalarEntry struct {
	e *Env
	x scalar.Scalar
}

func (s scalarEntry) Value() Value             { return s.x }
func (s scalarEntry) Display() render.Node     { return display.Scalar(s.e.Alg, s.x) }
func (s scalarEntry) Code() (render.Node, int) { return display.Expanded(s.e.Alg, s.x), 1 }
func (s scalarEntry) Uncertainty() number.Rat  { return number.Rat{} }
func (s scalarEntry) Symbols() []string        { return s.e.Alg.Symbols(s.x) }
func (s scalarEntry) Degree(symbol string) int { return s.e.Alg.Degree(s.x, symbol) }
func (s scalarEntry) Proved() Value            { return s.x }
func (s scalarEntry) Arg() Value               { return s.e.Alg.Arg(s.x) }
func (s scalarEntry) Sign() int                { return s.e.sign(s.x) }
func (s scalarEntry) Floor() Value             { return s.e.floor(s.x) }

func (s scalarEntry) Apply(f *scalar.Function) Value { return f.Value(s.e.Alg, s.x) }
func (s scalarEntry) Diff(symbol string) Entry       { return scalarEntry{s.e, s.e.Alg.Diff(s.x, symbol)} }
func (s scalarEntry) Subs(values map[string]Value) Value {
	return s.e.Alg.Subs(s.x, ExactValues(values))
}

func (s scalarEntry) At(symbol string, q number.Rat, bits int) ball.Complex {
	return s.e.Alg.BallAt(s.x, symbol, q, bits)
}

func (s scalarEntry) Round(digits int) Value { return shownAs(display.Round(s.e.Alg, s.x, digits)) }

func (s scalarEntry) Expand(symbol string, at Value, order number.Rat) Value {
	return s.e.Noted(expand.Scalar(s.e.Alg, s.x, symbol, exactPoint(at), order))
}

func (s scalarEntry) Coeff(symbol string, at Value, power number.Rat) Value {
	coeff, nonzero := expand.Coeff(s.e.Alg, s.x, symbol, exactPoint(at), power)
	s.e.Nonzero(nonzero...)
	return coeff
}

func (s scalarEntry) Valuation(symbol string, at Value) (number.Rat, bool) {
	lead, found, nonzero := expand.LeadingWith(s.e.Alg, s.x, symbol, exactPoint(at))
	s.e.Nonzero(nonzero...)
	return s.e.powerOf(lead, symbol), found
}

func (s scalarEntry) Residue(symbol string, at Value) Value {
	residue, nonzero := expand.Residue(s.e.Alg, s.x, symbol, exactPoint(at))
	s.e.Nonzero(nonzero...)
	return residue
}

// powerOf returns the power of a leading term, and assumes that no parameter makes the term vanish.
func (e *Env) powerOf(lead expand.Term, symbol string) number.Rat {
	e.Nonzero(slices.DeleteFunc(e.Alg.Provisos(lead.Coeff),
		func(f scalar.Scalar) bool { return e.Alg.Depends(f, symbol) })...)
	return lead.Power
}

// exactPoint reads a point that is not approximate.
func exactPoint(at Value) expand.Point {
	switch at := Bare(at).(type) {
	case expand.Point:
		return at
	case Inf:
		return expand.Point{Infinite: true, Side: min(expand.Both, expand.Side(at))}
	}
	x, _ := AsScalar(at)
	return expand.Point{Value: x}
}

// OfPoint returns a point as the user would write it. It undoes exactPoint.
func OfPoint(at expand.Point) Value {
	if at.Infinite {
		return Inf(at.Sign())
	}
	return at.Value
}

// ExactValues returns those of the values that are exact scalars.
func ExactValues(values map[string]Value) map[string]scalar.Scalar {
	exact := map[string]scalar.Scalar{}
	for name, v := range values {
		if x, ok := AsScalar(v); ok {
			exact[name] = x
		}
	}
	return exact
}

func shownAs[T any](v T, shown render.Node) Value {
	return &Dressed{Value: v, Show: func() render.Node { return shown }}
}
