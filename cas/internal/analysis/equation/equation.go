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

// An Equation is the system F' = Rows*F. It is immutable.
type Equation struct {
	Symbol     string // the independent variable
	Rows       [][]scalar.Scalar
	IsOperator bool // shown as x d/dx + A

	// A scalar equation also has an unknown y, and the sum of Coeffs[i] times its i-th derivative
	// is zero. F is then [y, y', ...].
	Unknown string
	Coeffs  []scalar.Scalar
	// States names the entries of F, for a system that was given as coupled equations.
	States []string
}

// IsScalar reports whether the equation is for one unknown.
func (e *Equation) IsScalar() bool { return e.Coeffs != nil }

// WithMatrix returns another system in the same variable, which is shown in the same way.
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
	return &mapped
}

// Companion returns the scalar equation with these coefficients, the last not zero.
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

// Uncouple returns a scalar equation for a combination y of the unknowns, and the T with F = T*[y, y', ...].
// The last result is the determinant that was divided by.
func (e *Equation) Uncouple(a *scalar.Algebra, y string) (uncoupled *Equation, t [][]scalar.Scalar, det scalar.Scalar) {
	frame, p, monic := e.cyclic(a)
	t = frame.OutRows(p.Inverse())
	return Companion(a, ClearDenominators(a, frame.OutAll(monic)), y, e.Symbol), t, frame.Out(p.Det())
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
