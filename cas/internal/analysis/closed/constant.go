package closed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// mostIndexed is the largest degree of a characteristic polynomial whose roots may be indexed ones. The solutions
// meet in its splitting field.
const mostIndexed = 4

// characteristicRoots returns those of a polynomial in the unknown, or nil if their field is too large.
func (s search) characteristicRoots(p scalar.Scalar) []scalar.Scalar {
	roots := s.Roots(p, unknown)
	indexed := slices.DeleteFunc(slices.CompactFunc(slices.Clone(roots), s.Same), func(r scalar.Scalar) bool {
		return !s.hasIndexedRoot(r)
	})
	if len(indexed) > mostIndexed {
		return nil
	}
	return roots
}

// waves returns t^k exp(r t) for the roots r of a polynomial. A pair of conjugates gives a cosine and a sine.
func (s search) waves(p, t scalar.Scalar) (basis []scalar.Scalar) {
	roots := s.characteristicRoots(p)
	places := map[string]int{}
	for i, r := range roots {
		k := i - slices.IndexFunc(roots, func(other scalar.Scalar) bool { return s.Same(r, other) })
		y := s.Mul(s.PowInt(t, k), s.Apply("exp", s.Mul(r, t)))
		if _, rational := r.Rat(); !rational && !s.hasIndexedRoot(r) {
			if j, paired := places[fmt.Sprint(k, s.Conj(r).Key())]; paired {
				half := scalar.Frac(1, 2)
				basis[j], y = s.Mul(s.Add(y, basis[j]), half), s.Product(s.Sub(basis[j], y), half, s.I())
			}
			places[fmt.Sprint(k, r.Key())] = i
		}
		basis = append(basis, y)
	}
	return basis
}

// byConstants is for constant coefficients.
func (s search) byConstants(coeffs []scalar.Scalar) []scalar.Scalar {
	if slices.ContainsFunc(coeffs, s.varies) {
		return nil
	}
	return s.waves(s.FromCoeffs(coeffs, unknown), s.Symbol(s.x))
}

// byEuler is for an operator that has constant coefficients in log(x - centre).
func (s search) byEuler(coeffs []scalar.Scalar) []scalar.Scalar {
	n, i := len(coeffs)-1, slices.IndexFunc(coeffs, s.varies)
	if i < 0 {
		return nil
	}
	z := s.Div(s.Mul(scalar.Int(i-n), coeffs[i]), s.diff(coeffs[i]))
	centre := s.Sub(s.Symbol(s.x), z)
	if s.varies(centre) {
		return nil
	}
	scaled := make([]scalar.Scalar, n+1)
	for i, c := range coeffs {
		if scaled[i] = s.Mul(c, s.PowInt(z, n-i)); s.varies(scaled[i]) {
			return nil
		}
	}
	return s.waves(s.indicial(scaled), s.Apply("log", s.base(centre)))
}

// indicial returns the sum of coeffs[i] times the i-th falling power of the unknown.
func (s search) indicial(coeffs []scalar.Scalar) (p scalar.Scalar) {
	for i, c := range slices.Backward(coeffs) {
		p = s.Add(s.Mul(p, s.Sub(s.Symbol(unknown), scalar.Int(i))), c)
	}
	return p
}

// byPhase is for D² + p D + q, if it has constant coefficients in the integral of sqrt(q), as Chebyshev's has.
func (s search) byPhase(coeffs []scalar.Scalar) []scalar.Scalar {
	if len(coeffs) != 3 || coeffs[0].IsPlainZero() {
		return nil
	}
	// With t' = sqrt(sign*q) the operator is a multiple of D² + damping*D + sign.
	q, sign := coeffs[0], scalar.Int(cmp.Or(s.signAround(coeffs[0]), 1))
	drift := s.Add(s.Div(s.diff(q), s.Add(q, q)), coeffs[1])
	if s.varies(s.Div(s.Mul(drift, drift), q)) {
		return nil
	}
	speed := s.Sqrt(s.Mul(sign, q))
	t, found := s.integrate(speed)
	if damping := s.Div(drift, speed); found && !s.varies(damping) {
		return s.waves(s.FromCoeffs([]scalar.Scalar{sign, damping, one}, unknown), t)
	}
	return nil
}

// overConstants solves with constant coefficients for a polynomial times exp(rate*x).
func (s search) overConstants(coeffs []scalar.Scalar, right equation.Part) (scalar.Scalar, bool) {
	rest, isPolynomial := s.Coeffs(right.Rest, s.x)
	if !isPolynomial || s.varies(right.Rate) {
		return scalar.Scalar{}, false
	}
	u, _ := equation.PolynomialSolution(s.Algebra, equation.Shifted(s.Algebra, coeffs, right.Rate, s.x), rest)
	return s.Mul(right.Factor, s.FromCoeffs(u, s.x)), true
}
