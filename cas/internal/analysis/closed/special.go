package closed

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// byNormalForm takes the first derivative out of an operator of second order, and matches what is left, D² - r, with
// the equations of Airy and Bessel.
func (s search) byNormalForm(coeffs []scalar.Scalar) []scalar.Scalar {
	if len(coeffs) != 3 {
		return nil
	}
	rate := s.Mul(coeffs[1], scalar.Frac(-1, 2))
	basis := s.normalBasis(s.Neg(equation.Shifted(s.Algebra, coeffs, rate, s.x)[0]))
	if basis == nil {
		return nil
	}
	factor, found := s.exponential(rate)
	if !found {
		return nil
	}
	return s.times(factor, basis)
}

func (s search) times(factor scalar.Scalar, fs []scalar.Scalar) []scalar.Scalar {
	if fs == nil {
		return nil
	}
	return seq.Map(fs, func(f scalar.Scalar) scalar.Scalar { return s.Mul(factor, f) })
}

func (s search) normalBasis(r scalar.Scalar) []scalar.Scalar {
	normal := []scalar.Scalar{s.Neg(r), {}, one}
	if !s.varies(r) {
		return s.byConstants(normal)
	}
	return s.byEuler(normal)
}
