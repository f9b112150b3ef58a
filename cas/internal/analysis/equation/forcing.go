package equation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// IsForced reports whether the equation has a right-hand side.
func (e *Equation) IsForced() bool { return e.Forcing != nil }

// Homogeneous returns the equation without its right-hand side.
func (e *Equation) Homogeneous() *Equation {
	if !e.IsForced() {
		return e
	}
	plain := *e
	plain.Forcing, plain.Right = nil, scalar.Scalar{}
	return &plain
}

// WithForcing returns a system with another forcing, which may be zero or empty.
func (e *Equation) WithForcing(forcing []scalar.Scalar) *Equation {
	if !slices.ContainsFunc(forcing, func(f scalar.Scalar) bool { return !f.IsPlainZero() }) {
		return e.Homogeneous()
	}
	forced := *e
	forced.Forcing = forcing
	return &forced
}

// WithRight returns a scalar equation with another right-hand side, which may be zero.
func (e *Equation) WithRight(a *scalar.Algebra, right scalar.Scalar) *Equation {
	if right.IsPlainZero() {
		return e.Homogeneous()
	}
	forced, n := *e, len(e.Rows)
	forced.Right, forced.Forcing = right, make([]scalar.Scalar, n)
	forced.Forcing[n-1] = a.Div(right, e.Coeffs[n])
	return &forced
}

// Residual returns F' - Rows*F - Forcing.
func (e *Equation) Residual(a *scalar.Algebra, state []scalar.Scalar) []scalar.Scalar {
	residual := Product(a, e.Rows, state)
	for i, f := range state {
		if residual[i] = a.Sub(a.Diff(f, e.Symbol), residual[i]); e.IsForced() {
			residual[i] = a.Sub(residual[i], e.Forcing[i])
		}
	}
	return residual
}

// Product returns a matrix times a vector.
func Product(a *scalar.Algebra, rows [][]scalar.Scalar, v []scalar.Scalar) []scalar.Scalar {
	return seq.Map(rows, func(row []scalar.Scalar) scalar.Scalar { return a.Dot(row, v) })
}

// A Part of a function is a product of exponentials, which may be powers of x, times the rest.
type Part struct {
	Factor, Rest scalar.Scalar
	Rate         scalar.Scalar // the logarithmic derivative of the Factor
}

// ByExponentials writes f as a sum of parts. An exponential in a sum in the denominator stays in the rest.
func ByExponentials(a *scalar.Algebra, f scalar.Scalar, x string) []Part {
	if f.IsPlainZero() {
		return nil
	}
	parts := []Part{{Factor: scalar.Int(1), Rest: f}}
	for _, name := range f.Variables() {
		g := a.Generator(name)
		if g.Kind != scalar.KindExp || !g.Depends(x) {
			continue
		}
		var finer []Part
		for _, p := range parts {
			for _, term := range ByPowers(a, p.Rest, g) {
				finer = append(finer, Part{Factor: a.Mul(p.Factor, a.PowInt(a.Variable(g.Name), term.Exp)),
					Rate: a.Add(p.Rate, a.Mul(scalar.Int(term.Exp), a.Diff(g.Arg, x))), Rest: term.Base})
			}
		}
		parts = finer
	}
	return parts
}

// ByPowers writes f as a sum of terms Base*g^Exp, if it is a Laurent polynomial in g. Else it is its one term.
func ByPowers(a *scalar.Algebra, f scalar.Scalar, g *scalar.Generator) (terms []scalar.Power) {
	num, den := f.View()
	shift, below := 0, scalar.Int(1)
	for _, d := range den {
		switch {
		case d.Base.Degree(g.Name) == 0:
			below = a.Mul(below, a.PowInt(a.FromPoly(d.Base), -d.Exp))
		case d.Base.Len() == 1:
			shift = d.Exp
		default:
			return []scalar.Power{{Base: f}}
		}
	}
	for k, c := range num.Coeffs(g.Name) {
		if !c.IsZero() {
			terms = append(terms, scalar.Power{Base: a.Mul(a.FromPoly(c), below), Exp: k - shift})
		}
	}
	return terms
}
