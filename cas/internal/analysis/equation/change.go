package equation

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/work"
)

// Gauged returns the system for G, where F = T G, and the determinant of T. Its matrix is T⁻¹(M T - T'),
// and its forcing T⁻¹ times that of e. The system is nil if T is singular.
func (e *Equation) Gauged(a *scalar.Algebra, rows [][]scalar.Scalar) (gauged *Equation, det scalar.Scalar) {
	frame := a.Frame(slices.Concat(slices.Concat(e.Rows, rows)...)...)
	k, m, t := frame.Field(), frame.InRows(e.Rows), frame.InRows(rows)
	d := t.Det()
	if !field.Nonzero(k, d) {
		return nil, scalar.Scalar{}
	}
	result, _ := t.Solve(m.Mul(t).Sub(t.Map(k, frame.Derivation(e.Symbol))))
	gauged = e.WithMatrix(frame.OutRows(result))
	if e.IsForced() {
		gauged = gauged.WithForcing(Product(a, frame.OutRows(t.Inverse()), e.Forcing))
	}
	return gauged, frame.Out(d)
}

// Rescaled returns the equation for u, where the unknown of a scalar equation is f*u.
func (e *Equation) Rescaled(a *scalar.Algebra, f scalar.Scalar) *Equation {
	shift := a.Div(a.Diff(f, e.Symbol), f)
	return Companion(a, Shifted(a, e.Coeffs, shift, e.Symbol), e.Unknown, e.Symbol).WithRight(a, a.Div(e.Right, f))
}

// Shifted returns the coefficients of the operator for u, where the unknown is f*u and f'/f is the rate.
func Shifted(a *scalar.Algebra, coeffs []scalar.Scalar, rate scalar.Scalar, x string) []scalar.Scalar {
	return composed(a, coeffs, scalar.Int(1), rate, x)
}

// composed puts scale*d/dx + shift for the derivative, in the operator with these coefficients.
func composed(a *scalar.Algebra, coeffs []scalar.Scalar, scale, shift scalar.Scalar, x string) []scalar.Scalar {
	result, power := make([]scalar.Scalar, len(coeffs)), []scalar.Scalar{scalar.Int(1)}
	for _, coeff := range coeffs {
		next := make([]scalar.Scalar, len(power)+1)
		for i, p := range power {
			result[i] = a.Add(result[i], a.Mul(coeff, p))
			next[i] = a.Sum([]scalar.Scalar{next[i], a.Mul(scale, a.Diff(p, x)), a.Mul(shift, p)})
			next[i+1] = a.Mul(scale, p)
		}
		power = next
	}
	return result
}

// ErrNoDerivative marks values at which an equation is no differential one.
var ErrNoDerivative = errors.New("an equation without a derivative")

// Substituted puts values for the parameters of an equation. A value for its variable is a change
// of variable, by the chain rule.
func (e *Equation) Substituted(a *scalar.Algebra, values map[string]scalar.Scalar) *Equation {
	subs := func(x scalar.Scalar) scalar.Scalar { return a.Subs(x, values) }
	x, speed := e.Symbol, scalar.Int(1)
	if old, changed := values[x]; changed {
		x = e.newVariable(a, old)
		speed = a.Diff(old, x)
	}
	if !e.IsScalar() {
		system := e.inVariable(x, func(f scalar.Scalar) scalar.Scalar { return a.Mul(subs(f), speed) })
		system.IsOperator = e.IsOperator
		if _, changed := values[e.Symbol]; !changed { // else a derivative in F would be one by the old variable
			system.States = e.States
		}
		return system
	}
	coeffs := composed(a, seq.Map(e.Coeffs, subs), a.Inv(speed), scalar.Scalar{}, x)
	for len(coeffs) > 0 && a.IsZero(coeffs[len(coeffs)-1]) {
		coeffs = coeffs[:len(coeffs)-1]
	}
	if len(coeffs) < 2 {
		work.FailAs(ErrNoDerivative, "no derivative of %s is left in the equation at these values", e.Unknown)
	}
	right := subs(e.Right)
	if _, given := values[e.Unknown]; given || x == e.Unknown || a.Depends(right, e.Unknown) ||
		slices.ContainsFunc(coeffs, func(f scalar.Scalar) bool { return a.Depends(f, e.Unknown) }) {
		work.Fail("%s is the unknown of the equation, so subs cannot use it. For %[1]s = f*u write gauge(eq, f)",
			e.Unknown)
	}
	return Companion(a, coeffs, e.Unknown, x).WithRight(a, right)
}

// inVariable returns the system in another variable, with f applied to its matrix and its forcing.
func (e *Equation) inVariable(symbol string, f func(scalar.Scalar) scalar.Scalar) *Equation {
	system := &Equation{Symbol: symbol, Rows: seq.MapRows(e.Rows, f)}
	return system.WithForcing(seq.Map(e.Forcing, f))
}

// Inverted returns the equation in 1/x, which has at 0 what this one has at infinity.
func (e *Equation) Inverted(a *scalar.Algebra) *Equation {
	a = a.Aside()
	return e.Substituted(a, map[string]scalar.Scalar{e.Symbol: a.Inv(a.Symbol(e.Symbol))})
}

// newVariable returns the variable in the value of the old one: the same, or else the only new symbol.
func (e *Equation) newVariable(a *scalar.Algebra, old scalar.Scalar) string {
	if a.Depends(old, e.Symbol) {
		return e.Symbol
	}
	fresh := slices.DeleteFunc(a.Symbols(old), func(name string) bool {
		return slices.ContainsFunc(append(e.Entries(), e.Coeffs...), func(f scalar.Scalar) bool {
			return a.Depends(f, name)
		})
	})
	if len(fresh) != 1 {
		work.Fail("%s is the variable of the equation, so its value must hold either %[1]s or just one new symbol, "+
			"as in %[1]s=1/t. For the matrix at a point, use .matrix", e.Symbol)
	}
	return fresh[0]
}

// changeVariable returns the equation in w, after x = f(w). A scalar equation stays one if f is linear.
func (e *Equation) changeVariable(a *scalar.Algebra, w string, f scalar.Scalar) *Equation {
	a = a.Aside() // the small parameter is positive without a word
	put := func(g scalar.Scalar) scalar.Scalar { return a.Subs(g, map[string]scalar.Scalar{e.Symbol: f}) }
	speed := a.Diff(f, w)
	if e.IsScalar() && !a.Depends(speed, w) {
		coeffs := make([]scalar.Scalar, len(e.Coeffs))
		for i, coeff := range e.Coeffs {
			coeffs[i] = a.Mul(put(coeff), a.PowInt(speed, -i))
		}
		return Companion(a, coeffs, e.Unknown, w).WithRight(a, put(e.Right))
	}
	return e.inVariable(w, func(g scalar.Scalar) scalar.Scalar { return a.Mul(put(g), speed) })
}

// Stretched returns the equation after x = a + w*eps^rho, or x = w/eps^rho at infinity.
func (e *Equation) Stretched(a *scalar.Algebra, eps, w string, at expand.Point, rho number.Rat) *Equation {
	if at.Infinite {
		rho = rho.Neg()
	}
	a = a.Aside()
	step := a.Product(scalar.Int(at.Sign()), a.Symbol(w), a.PowRat(a.Symbol(eps), rho))
	return e.changeVariable(a, w, a.Add(at.Value, step))
}

// Centred returns the equation with a point moved to 0.
func (e *Equation) Centred(a *scalar.Algebra, at expand.Point) *Equation {
	x := a.Symbol(e.Symbol)
	if at.Infinite {
		return e.changeVariable(a, e.Symbol, a.Div(scalar.Int(at.Sign()), x))
	}
	return e.changeVariable(a, e.Symbol, a.Add(at.Value, x))
}

// Balanced divides a scalar equation by the least power of the small parameter in it.
func (e *Equation) Balanced(a *scalar.Algebra, eps string) *Equation {
	if !e.IsScalar() {
		return e
	}
	a = a.Aside()
	_, points := asymptotic.LeadingTerms(a, e.Coeffs, eps, expand.Point{})
	least := slices.MinFunc(points, func(p, q newton.Point) int { return p.Y.Cmp(q.Y) }).Y
	factor := a.PowRat(a.Symbol(eps), least.Neg())
	return Companion(a, linear.Scaled(a, [][]scalar.Scalar{e.Coeffs}, factor)[0], e.Unknown, e.Symbol).
		WithRight(a, a.Mul(e.Right, factor))
}

// FactorsBesides returns the factors of f that are free of some variables. The others vanish at some points
// only, where a solution shows its own singularity, so they make no provisos.
func FactorsBesides(a *scalar.Algebra, f scalar.Scalar, variables ...string) []scalar.Scalar {
	isVariable := func(name string) bool { return slices.Contains(variables, name) }
	if len(slices.DeleteFunc(a.Symbols(f), isVariable)) == 0 {
		return nil
	}
	return slices.DeleteFunc(a.Provisos(f), func(p scalar.Scalar) bool {
		return slices.ContainsFunc(a.Symbols(p), isVariable)
	})
}
