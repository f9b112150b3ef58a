package closed

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An operator is a scalar one whose solutions are all known.
type operator struct {
	search
	solutions []scalar.Scalar // a basis
	coeffs    []scalar.Scalar // monic
	lead      scalar.Scalar
	// weights returns the last column of the inverse of the Wronskian matrix.
	weights func() []scalar.Scalar
}

// operator looks for a basis of the solutions, given the coefficients, lowest first.
func (s search) operator(coeffs []scalar.Scalar) (*operator, bool) {
	n := len(coeffs) - 1
	op := &operator{search: s, coeffs: s.monic(coeffs), lead: coeffs[n]}
	if op.solutions = s.basis(op.coeffs); op.solutions == nil {
		return nil, false
	}
	op.weights = field.Lazy(func() []scalar.Scalar {
		states := seq.Map(op.solutions, func(y scalar.Scalar) []scalar.Scalar { return s.derivatives(y, n) })
		return s.inverse(states)[n-1]
	})
	return op, true
}

func (s search) monic(coeffs []scalar.Scalar) []scalar.Scalar {
	factor := s.Inv(coeffs[len(coeffs)-1])
	return seq.Map(coeffs, func(c scalar.Scalar) scalar.Scalar { return s.Mul(c, factor) })
}

// basis returns one for a monic operator, or nil. Integrals are left unevaluated only if nothing else serves.
func (s search) basis(coeffs []scalar.Scalar) (basis []scalar.Scalar) {
	if len(coeffs) == 1 {
		return []scalar.Scalar{}
	}
	strict := s
	strict.unevaluated = false
	methods := []func([]scalar.Scalar) []scalar.Scalar{
		strict.byConstants, strict.byQuadrature, strict.byEuler, strict.byExponentials, strict.byNormalForm,
		strict.byPhase,
	}
	if s.unevaluated {
		methods = append(methods, s.byQuadrature, s.byExponentials)
	}
	for _, method := range methods {
		if work.Succeeds(func() { basis = method(coeffs) }) && basis != nil {
			return basis
		}
	}
	return nil
}

// byQuadrature is for the first order, and for an operator that has no term without a derivative.
func (s search) byQuadrature(coeffs []scalar.Scalar) []scalar.Scalar {
	if coeffs[0].IsPlainZero() {
		return s.reduced(coeffs, scalar.Scalar{})
	}
	if len(coeffs) == 2 {
		if y, found := s.exponential(s.Neg(coeffs[0])); found {
			return []scalar.Scalar{y}
		}
	}
	return nil
}

// reduced returns a basis, given the logarithmic derivative of one solution. The others are that times the integrals
// of the solutions of an operator of lower order (d'Alembert).
func (s search) reduced(coeffs []scalar.Scalar, rate scalar.Scalar) []scalar.Scalar {
	y, found := s.exponential(rate)
	if !found {
		return nil
	}
	slopes := s.basis(equation.Shifted(s.Algebra, coeffs, rate, s.x)[1:])
	if slopes == nil {
		return nil
	}
	basis := []scalar.Scalar{y}
	for _, slope := range slopes {
		u, found := s.integrate(slope)
		if !found {
			return nil
		}
		basis = append(basis, s.Mul(y, u))
	}
	return basis
}

// apply returns an operator of a function.
func (s search) apply(coeffs []scalar.Scalar, y scalar.Scalar) scalar.Scalar {
	return s.Dot(coeffs, s.derivatives(y, len(coeffs)))
}

// particular looks for a solution with a right-hand side.
func (op *operator) particular(right scalar.Scalar) (y scalar.Scalar, found bool) {
	work.Succeeds(func() {
		var terms, rest []scalar.Scalar
		for _, part := range equation.ByExponentials(op.Algebra, op.Div(right, op.lead), op.x) {
			if term, ok := op.undetermined(part); ok {
				terms = append(terms, term)
			} else {
				rest = append(rest, op.Mul(part.Factor, part.Rest))
			}
		}
		y, found = op.varied(op.Sum(rest))
		y = op.Sum(append(terms, y))
	})
	return y, found
}

// undetermined looks for a solution with the exponential of the right-hand side, and no integral.
func (op *operator) undetermined(right equation.Part) (scalar.Scalar, bool) {
	if op.holdsSpecial(right.Rest) {
		return op.overSpecial(op.coeffs, right)
	}
	if !slices.ContainsFunc(op.coeffs, op.varies) {
		return op.overConstants(op.coeffs, right)
	}
	if len(op.solutions) == 1 { // the one integral does as well
		return scalar.Scalar{}, false
	}
	return op.overRationals(op.coeffs, right)
}

// varied is the variation of constants.
func (op *operator) varied(right scalar.Scalar) (scalar.Scalar, bool) {
	if right.IsPlainZero() {
		return right, true
	}
	constants, found := op.integrals(seq.Map(op.weights(), func(w scalar.Scalar) scalar.Scalar {
		return op.Mul(w, right)
	}))
	if !found {
		return right, false
	}
	return op.Dot(op.solutions, constants), true
}

func (s search) integrals(fs []scalar.Scalar) ([]scalar.Scalar, bool) {
	integrals := make([]scalar.Scalar, len(fs))
	for i, f := range fs {
		var found bool
		if integrals[i], found = s.integrate(f); !found {
			return nil, false
		}
	}
	return integrals, true
}
