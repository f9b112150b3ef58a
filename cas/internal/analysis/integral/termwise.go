package integral

import (
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// termwise integrates a sum of rational functions, each times the exponential of a polynomial or a power of a linear
// function. The kernels are independent, so the sum has a closed form only if each term has.
func (in integrator) termwise(f scalar.Scalar) (scalar.Scalar, bool) {
	terms, below := in.summands(f)
	if below != nil {
		return scalar.Scalar{}, false
	}
	integrals := make([]scalar.Scalar, len(terms))
	for i, term := range terms {
		rate, ok := in.logDerivative(term.kernel)
		coeffs, isPolynomial := in.Coeffs(rate, in.x)
		switch {
		case !ok:
		case len(term.kernel) == 0:
			integrals[i], ok = in.rational(term.rational)
		case isPolynomial && len(coeffs) > 0:
			integrals[i], ok = in.exponential(term.rational, in.product(term.kernel), coeffs)
		default:
			integrals[i], ok = in.power(term.rational, in.product(term.kernel), rate)
		}
		if !ok {
			return scalar.Scalar{}, false
		}
	}
	return in.Sum(integrals), true
}

// exponential integrates a rational function times a kernel whose logarithmic derivative has the coefficients rate.
func (in integrator) exponential(r, kernel scalar.Scalar, rate []scalar.Scalar) (scalar.Scalar, bool) {
	left := in.hermite(r, rate)
	sum, x := in.Mul(left.integrated, kernel), in.Symbol(in.x)
	switch {
	case len(left.polynomial)+len(left.simple) == 0:
		return sum, true
	case in.answers != special:
	case len(rate) == 2 && len(left.simple) == 0:
		width := in.Sqrt(in.half(in.Neg(rate[1])))
		u := in.Mul(width, in.Add(x, in.Div(rate[0], rate[1])))
		peak := in.Product(left.polynomial[0], kernel, in.Apply("exp", in.Mul(u, u)))
		return in.Add(sum, in.Product(peak, in.half(in.Sqrt(in.Pi())), in.Inv(width), in.Apply("erf", u))), true
	case len(rate) == 1 && in.MayBeReal(rate[0]):
		// Off the real axis these would be sine integrals and their kin, for which the integral is the shorter name.
		for _, fraction := range left.simple {
			poles, ok := in.realFactors(fraction.below, in.looksNegative)
			residues := in.residues(fraction)
			for _, pole := range poles {
				ok = ok && pole.height.IsPlainZero()
				u := in.Mul(rate[0], in.Sub(x, pole.centre))
				weight := in.Product(in.horner(residues, pole.centre), kernel, in.Apply("exp", in.Neg(u)))
				sum = in.Add(sum, in.Mul(weight, in.Apply("expint_ei", u)))
			}
			if !ok {
				return sum, false
			}
		}
		return sum, true
	}
	return sum, false
}

// power integrates a polynomial in x - c and its inverse, times a kernel with the logarithmic derivative s/(x - c).
func (in integrator) power(r, kernel, rate scalar.Scalar) (scalar.Scalar, bool) {
	if rate.IsPlainZero() {
		return scalar.Scalar{}, false
	}
	line, ok := in.Coeffs(in.Inv(rate), in.x)
	if !ok || len(line) != 2 {
		return scalar.Scalar{}, false
	}
	x, s, c := in.Symbol(in.x), in.Inv(line[1]), in.Neg(in.Div(line[0], line[1]))
	coeffs, lowest, ok := in.laurentCoeffs(in.at(r, in.Add(x, c)))
	for i := range coeffs {
		raised := in.Add(s, scalar.Int(lowest+i+1))
		if raised.IsPlainZero() {
			return scalar.Scalar{}, false
		}
		coeffs[i] = in.Div(coeffs[i], raised)
	}
	return in.Product(in.horner(coeffs, in.Sub(x, c)), in.PowInt(in.Sub(x, c), lowest+1), kernel), ok
}
