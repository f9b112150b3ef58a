package equation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// IsForced reports whether the equation has a right-hand side.
func (e *Equation) IsForced() bool { return e.Forcing != nil }

// Entries returns those of the matrix and of the forcing.
func (e *Equation) Entries() []scalar.Scalar { return append(slices.Concat(e.Rows...), e.Forcing...) }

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

// A Part of a function is a factor times the rest.
type Part struct {
	Factor, Rest scalar.Scalar
	Rate         scalar.Scalar // the logarithmic derivative of the Factor
}

// ByExponentials writes f as a sum of parts whose factors are exponentials, which may be symbolic powers of x. One in a
// sum in the denominator stays in the rest.
func ByExponentials(a *scalar.Algebra, f scalar.Scalar, x string) []Part {
	return split(a, Part{Factor: scalar.Int(1), Rest: f}, x, func(g *scalar.Generator) bool {
		return g.Kind == scalar.KindExp && g.Depends(x)
	})
}

// split moves the powers of some generators from the rest of a part into its factor. Those that depend on x are
// exponentials.
func split(a *scalar.Algebra, whole Part, x string, moves func(*scalar.Generator) bool) []Part {
	if whole.Rest.IsPlainZero() {
		return nil
	}
	parts := []Part{whole}
	for _, g := range seq.Map(whole.Rest.Variables(), a.Generator) {
		if !moves(g) {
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

// Superposition writes an equation as a sum of factors times equations that have the same homogeneous part, and no
// parameter in their right-hand sides. The first factor is 1. It returns nil if the parameters cannot be taken out.
func (e *Equation) Superposition(a *scalar.Algebra) (factors []scalar.Scalar, parts []*Equation) {
	factors, forcings := []scalar.Scalar{scalar.Int(1)}, [][]scalar.Scalar{make([]scalar.Scalar, len(e.Rows))}
	for i, f := range e.Forcing {
		for _, part := range byParameters(a, f, e.Symbol) {
			if slices.ContainsFunc(a.Symbols(part.Rest), func(name string) bool { return name != e.Symbol }) {
				return nil, nil
			}
			k := slices.IndexFunc(factors, func(x scalar.Scalar) bool { return a.Same(x, part.Factor) })
			if k < 0 {
				k, factors = len(factors), append(factors, part.Factor)
				forcings = append(forcings, make([]scalar.Scalar, len(e.Rows)))
			}
			forcings[k][i] = part.Rest
		}
	}
	return factors, seq.Map(forcings, func(forcing []scalar.Scalar) *Equation {
		if n := len(e.Rows); e.IsScalar() {
			return e.WithRight(a, a.Mul(forcing[n-1], e.Coeffs[n]))
		}
		return e.WithForcing(forcing)
	})
}

// byParameters writes f as a sum of parts whose factors are free of x, and hold as many of the parameters as they can.
func byParameters(a *scalar.Algebra, f scalar.Scalar, x string) []Part {
	below := scalar.Int(1)
	_, den := f.View()
	for _, d := range den {
		if base := a.FromPoly(d.Base); !a.Depends(base, x) && !a.IsConstant(base) {
			below = a.Mul(below, a.PowInt(base, d.Exp))
		}
	}
	f = a.Mul(f, below)
	return split(a, Part{Factor: a.Inv(below), Rest: f}, x, func(g *scalar.Generator) bool {
		return len(g.Symbols) > 0 && !g.Depends(x)
	})
}
