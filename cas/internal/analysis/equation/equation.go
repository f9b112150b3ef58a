// Package equation has linear differential equations with scalar coefficients: changes of their unknown and
// of their variable, and their formal solutions near a point.
package equation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Equation is the system F' = Rows*F + Forcing. It is immutable.
type Equation struct {
	Symbol     string // the independent variable
	Rows       [][]scalar.Scalar
	Forcing    []scalar.Scalar // nil if the equation is homogeneous
	IsOperator bool            // shown as x d/dx + A, if it is homogeneous

	// A scalar equation also has an unknown y, and the sum of Coeffs[i] times its i-th derivative
	// is Right. F is then [y, y', ...].
	Unknown string
	Coeffs  []scalar.Scalar
	Right   scalar.Scalar
	// States names the entries of F, for a system that was given as coupled equations.
	States []string
}

// IsScalar reports whether the equation is for one unknown.
func (e *Equation) IsScalar() bool { return e.Coeffs != nil }

// WithMatrix returns another homogeneous system in the same variable, which is shown in the same way.
func (e *Equation) WithMatrix(rows [][]scalar.Scalar) *Equation {
	return &Equation{Symbol: e.Symbol, Rows: rows, IsOperator: e.IsOperator}
}

// Map returns the equation with f applied to each scalar in it.
func (e *Equation) Map(f func(scalar.Scalar) scalar.Scalar) *Equation {
	mapped := *e
	mapped.Rows = seq.MapRows(e.Rows, f)
	if e.IsScalar() {
		mapped.Coeffs = seq.Map(e.Coeffs, f)
	}
	if e.IsForced() {
		mapped.Right, mapped.Forcing = f(e.Right), seq.Map(e.Forcing, f)
	}
	return &mapped
}

// Companion returns the homogeneous scalar equation with these coefficients, the last not zero.
func Companion(a *scalar.Algebra, coeffs []scalar.Scalar, unknown, symbol string) *Equation {
	n := len(coeffs) - 1
	work.Within(float64(n)*float64(n), a.Meter().Limits().Entries, "entries", "the number of entries")
	rows := make([][]scalar.Scalar, n)
	for i := range n - 1 {
		rows[i] = make([]scalar.Scalar, n)
		rows[i][i+1] = scalar.Int(1)
	}
	factor := a.Neg(a.Inv(coeffs[n]))
	rows[n-1] = seq.Map(coeffs[:n], func(x scalar.Scalar) scalar.Scalar { return a.Mul(x, factor) })
	return &Equation{Symbol: symbol, Rows: rows, Unknown: unknown, Coeffs: coeffs}
}

// OperatorMatrix returns the A of x d/dx + A.
func (e *Equation) OperatorMatrix(a *scalar.Algebra) [][]scalar.Scalar {
	return linear.Scaled(a, e.Rows, a.Neg(a.Symbol(e.Symbol)))
}

// An Uncoupling is a scalar equation for a combination y of the unknowns of a system, with F = T*[y, y', ...] + Offset.
type Uncoupling struct {
	*Equation
	T      [][]scalar.Scalar
	Offset []scalar.Scalar
	Det    scalar.Scalar // which was divided by
}

// Uncouple finds one by a cyclic vector.
func (e *Equation) Uncouple(a *scalar.Algebra, y string) *Uncoupling {
	frame, p, monic := e.cyclic(a)
	n := len(e.Rows)
	u := &Uncoupling{T: frame.OutRows(p.Inverse()), Offset: make([]scalar.Scalar, n), Det: frame.Out(p.Det())}
	u.Equation = Companion(a, ClearDenominators(a, frame.OutAll(monic)), y, e.Symbol)
	if !e.IsForced() {
		return u
	}
	// The i-th derivative of y is row i of P*F, plus extra[i].
	extra := make([]scalar.Scalar, n+1)
	for i, row := range frame.OutRows(p) {
		extra[i+1] = a.Add(a.Diff(extra[i], e.Symbol), a.Dot(row, e.Forcing))
	}
	u.Equation = u.WithRight(a, a.Dot(u.Coeffs, extra))
	u.Offset = seq.Map(Product(a, u.T, extra[:n]), a.Neg)
	return u
}

// MonicCoeffs returns the coefficients, lowest first, of a monic scalar equation for the system.
// They come from a cyclic vector, and so owe nothing to the reduction.
func (e *Equation) MonicCoeffs(a *scalar.Algebra) []scalar.Scalar {
	if e.IsScalar() {
		return append(seq.Map(e.Rows[len(e.Rows)-1], a.Neg), scalar.Int(1))
	}
	frame, _, coeffs := e.cyclic(a)
	return frame.OutAll(coeffs)
}

func (e *Equation) cyclic(a *scalar.Algebra) (frame *scalar.Frame, p *matrix.Matrix, coeffs []field.Elem) {
	x := a.Symbol(e.Symbol)
	frame = a.Frame(append(slices.Concat(e.Rows...), x)...)
	p, coeffs = reduce.Cyclic(frame.InRows(e.Rows), frame.Derivation(e.Symbol), frame.In(x))
	return frame, p, coeffs
}

// ClearDenominators multiplies some coefficients by their denominators. It leaves the exponentials in a sine or cosine
// where they are.
func ClearDenominators(a *scalar.Algebra, coeffs []scalar.Scalar) []scalar.Scalar {
	for i := range coeffs {
		factor := a.Denom(coeffs[i])
		if n, _ := factor.Int(); n == 1 {
			continue
		}
		if !coeffs[i].IsPlain() {
			unit, _ := a.Factors(factor)
			factor = a.Div(factor, unit)
		}
		coeffs = linear.Scaled(a, [][]scalar.Scalar{coeffs}, factor)[0]
	}
	return coeffs
}
