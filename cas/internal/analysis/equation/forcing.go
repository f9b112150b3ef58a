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
