package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// rational integrates a rational function. Logarithms with one coefficient are joined.
func (in integrator) rational(f scalar.Scalar) (scalar.Scalar, bool) {
	left, x := in.hermite(f, nil), in.Symbol(in.x)
	sum := []scalar.Scalar{left.integrated}
	var weights, args []scalar.Scalar
	for _, fraction := range left.simple {
		weight, rest := in.withoutLog(fraction)
		if len(rest.above) > 0 {
			value, ok := in.simple(x, fraction)
			if !ok {
				return scalar.Scalar{}, false
			}
			sum = append(sum, value)
			continue
		}
		// The logarithm of a product jumps more often than those of its factors, unless that is real.
		p := in.horner(fraction.below, x)
		i := slices.IndexFunc(weights, func(w scalar.Scalar) bool { return in.Same(w, weight) })
		if i >= 0 && p.IsPlain() && args[i].IsPlain() {
			args[i] = in.Mul(args[i], p)
		} else {
			weights, args = append(weights, weight), append(args, p)
		}
	}
	for i, p := range args {
		sum = append(sum, in.Mul(weights[i], in.log(p)))
	}
	return in.Sum(sum), true
}

// withoutLog writes A/P as weight*P'/P plus a fraction that decays like 1/x^2.
func (in integrator) withoutLog(f simpleFraction) (weight scalar.Scalar, rest simpleFraction) {
	n := len(f.below) - 1
	if len(f.above) < n {
		return weight, f
	}
	weight = in.Div(f.above[n-1], in.Mul(scalar.Int(n), f.below[n]))
	above := make([]scalar.Scalar, n-1)
	for i := range above {
		above[i] = in.Sub(f.above[i], in.Product(weight, scalar.Int(i+1), f.below[i+1]))
	}
	for len(above) > 0 && above[len(above)-1].IsPlainZero() {
		above = above[:len(above)-1]
	}
	return weight, simpleFraction{above, f.below}
}

// simple integrates a simple fraction by u, which stands in it for the variable.
func (in integrator) simple(u scalar.Scalar, f simpleFraction) (scalar.Scalar, bool) {
	weight, f := in.withoutLog(f)
	var sum scalar.Scalar
	if !weight.IsPlainZero() {
		sum = in.Mul(weight, in.log(in.horner(f.below, u)))
	}
	if len(f.above) == 0 {
		return sum, true
	}
	if step, inPower := f.deflated(); step > 1 {
		value, ok := in.simple(in.PowInt(u, step), inPower)
		return in.Add(sum, in.Div(value, scalar.Int(step))), ok
	}
	// Beyond the degree 4 a sum over roots is shorter, even than roots of unity.
	if poles, ok := in.realFactors(f.below, in.looksNegative); ok && (len(f.below) <= 5 || in.answers != special) {
		residues := in.residues(f)
		for _, pole := range poles {
			sum = in.Add(sum, in.logsAt(u, pole, residues))
		}
		return sum, true
	}
	if value, ok := in.withTwoResidues(u, f); ok {
		return in.Add(sum, value), true
	}
	if in.answers == special {
		t := in.Dummy(in.x)
		body := in.Div(in.FromCoeffs(f.above, t), in.FromCoeffs(f.below, t))
		return in.Add(sum, in.Integral(scalar.Path{Var: t, To: u, Body: []scalar.Scalar{body}, Principal: true})), true
	}
	value, ok := in.overRoots(f, func(r, residue scalar.Scalar) scalar.Scalar {
		return in.Mul(residue, in.log(in.Sub(u, r)))
	})
	return in.Add(sum, value), ok
}

// deflated finds the highest step for which f(x) is x^(step - 1) g(x^step).
func (f simpleFraction) deflated() (step int, g simpleFraction) {
	for i, c := range f.below {
		if !c.IsPlainZero() || i > 0 && i <= len(f.above) && !f.above[i-1].IsPlainZero() {
			step = number.GCDInt(step, i)
		}
	}
	for i := 0; i < len(f.below); i += step {
		if g.below = append(g.below, f.below[i]); i > 0 && i <= len(f.above) {
			g.above = append(g.above, f.above[i-1])
		}
	}
	return step, g
}

// logsAt returns the logarithm that a real pole gives, or the logarithm and the inverse tangent of a pair.
func (in integrator) logsAt(u scalar.Scalar, pole realFactor, residues []scalar.Scalar) scalar.Scalar {
	along := in.Sub(u, pole.centre)
	if pole.height.IsPlainZero() {
		return in.Mul(in.horner(residues, pole.centre), in.log(along))
	}
	var re, im scalar.Scalar // of the residue at the upper pole
	for _, c := range slices.Backward(residues) {
		re, im = in.Add(c, in.Sub(in.Mul(re, pole.centre), in.Mul(im, pole.height))),
			in.Add(in.Mul(re, pole.height), in.Mul(im, pole.centre))
	}
	sum := in.Product(scalar.Int(-2), im, in.Apply("atan", in.Div(along, pole.height)))
	if re.IsPlainZero() {
		return sum
	}
	return in.Add(sum, in.Mul(re, in.log(in.Add(in.Mul(along, along), in.Mul(pole.height, pole.height)))))
}

// A realFactor stands for the roots centre ± I*height, or for one root if the height is 0.
type realFactor struct{ centre, height scalar.Scalar }

// realFactors returns the roots of a square-free polynomial if they are short, and real in form if it is. They are its
// roots whatever isNegative says of a radicand: that only chooses their form.
func (in integrator) realFactors(p []scalar.Scalar, isNegative func(scalar.Scalar) bool) ([]realFactor, bool) {
	n := len(p) - 1
	if n > 4 {
		return in.cyclotomicFactors(p)
	}
	// With the mean of the roots at 0, the polynomial is monic with the coefficients c.
	mean := in.Div(p[n-1], in.Mul(p[n], scalar.Int(-n)))
	c, _ := in.Coeffs(in.Div(in.horner(p, in.Add(in.Symbol(in.x), mean)), p[n]), in.x)
	squareRoots := func(square scalar.Scalar) []realFactor {
		if isNegative(square) {
			return []realFactor{{mean, in.Sqrt(in.Neg(square))}}
		}
		root := in.Sqrt(square)
		return []realFactor{{centre: in.Add(mean, root)}, {centre: in.Sub(mean, root)}}
	}
	switch {
	case n == 1:
		return []realFactor{{centre: mean}}, true
	case n == 2:
		return squareRoots(in.Neg(c[0])), true
	case !c[1].IsPlainZero():
		return in.cyclotomicFactors(p)
	case n == 3:
		sign := scalar.Int(1)
		if in.looksNegative(c[0]) {
			sign = scalar.Int(-1)
		}
		root := in.Mul(sign, in.PowRat(in.Mul(sign, c[0]), number.Frac(1, 3)))
		pair := realFactor{in.Add(mean, in.half(root)), in.half(in.Mul(root, in.Sqrt(scalar.Int(3))))}
		return []realFactor{{centre: in.Sub(mean, root)}, pair}, true
	}
	middle := in.half(in.Neg(c[2]))
	if square := in.Sub(in.Mul(middle, middle), c[0]); !in.looksNegative(square) {
		root := in.Sqrt(square)
		return append(squareRoots(in.Add(middle, root)), squareRoots(in.Sub(middle, root))...), true
	}
	modulus := in.Sqrt(c[0])
	centre, height := in.Sqrt(in.half(in.Add(modulus, middle))), in.Sqrt(in.half(in.Sub(modulus, middle)))
	return []realFactor{{in.Add(mean, centre), height}, {in.Sub(mean, centre), height}}, true
}

// maxCyclotomic is the highest degree at which roots of unity are written with sines and cosines.
const maxCyclotomic = 8

// cyclotomicFactors is realFactors for a polynomial whose roots are roots of unity.
func (in integrator) cyclotomicFactors(p []scalar.Scalar) (factors []realFactor, ok bool) {
	n, f := len(p)-1, in.FromCoeffs(p, in.x)
	if n > maxCyclotomic || !f.IsPlain() || !in.Same(p[0], p[n]) {
		return nil, false
	}
	for order := n + 1; order <= 4*n; order++ {
		if !in.IsPolynomial(in.Div(in.Sub(in.PowInt(in.Symbol(in.x), order), scalar.Int(1)), f), in.x) {
			continue
		}
		for k := 1; 2*k < order; k++ {
			if angle := in.Mul(in.Pi(), scalar.Frac(2*k, order)); number.GCDInt(k, order) == 1 {
				factors = append(factors, realFactor{in.Apply("cos", angle), in.Apply("sin", angle)})
			}
		}
		return factors, 2*len(factors) == n
	}
	return nil, false
}
