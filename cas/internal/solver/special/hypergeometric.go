package special

import (
	"errors"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/work"
)

// Hypergeometric encloses pFq(a; b; z). For p = q + 1 it is continued to the plane cut from 1 to infinity, and has the
// value from below on the cut. For greater p the series must end.
func Hypergeometric(c ball.Context, a, b []ball.Complex, z ball.Complex) ball.Complex {
	return calc{c}.hypergeometric(series{a: a, b: b, z: z})
}

// RationalHypergeometric is Hypergeometric for rational parameters, of which the first p are the upper ones. It is
// much the quicker where the terms cancel.
func RationalHypergeometric(c ball.Context, parameters []number.Rat, p int, z ball.Complex) ball.Complex {
	k := calc{c}
	return k.hypergeometric(k.rational(parameters, p, z))
}

func (k calc) hypergeometric(s series) value {
	parameters := slices.Concat(s.a, s.b)
	inputs := append(slices.Clip(parameters), s.z)
	if slices.ContainsFunc(inputs, func(x value) bool { return !x.IsFinite() }) {
		return ball.Unbounded()
	}
	degree, ends := s.degree()
	for _, b := range s.b {
		if n, _ := nearest(b); n.Re.Sign() <= 0 && b.Overlaps(n) && (!ends || k.plus(n, degree).Re.Sign() > 0) {
			return ball.Unbounded()
		}
	}
	onAxis, gap := s.z.IsReal() && isSymmetric(s.a) && isSymmetric(s.b), k.shifted(s.z.Neg(), 1)
	refined := func(f func(calc, series) value) value {
		return k.refine(func(k calc) value { return realIf(onAxis, f(k, s)) }, inputs...)
	}
	switch p, q := len(s.a), len(s.b); {
	case ends || s.z.IsZero():
		return refined(calc.sum)
	case p == q+1 && s.z.IsOne():
		return refined(calc.atOne)
	case p > q+1 || p == q+1 && meetsCut(gap) || s.z.HasZero() && s.z.Exponent() > 8:
		return ball.Unbounded()
	case p == q+1:
		onAxis = onAxis && gap.Re.Sign() > 0
		return refined(calc.continued)
	case s.z.HasZero() || s.z.Exponent() <= 2:
		return refined(calc.sum)
	}
	at := func(k calc, z value) value { return k.entire(s.at(z)) }
	return k.overBall(s.z, onAxis, at, func(centre value) float64 { return k.rough().slope(s, centre) }, parameters...)
}

// isSymmetric reports whether some parameters are proved to be their own conjugates, in some order.
func isSymmetric(xs []value) bool {
	count := func(x value) int {
		return len(slices.DeleteFunc(slices.Clone(xs), func(y value) bool { return !y.Same(x) }))
	}
	return !slices.ContainsFunc(xs, func(x value) bool {
		return !x.IsReal() && (!x.IsExact() || count(x) != count(x.Conj()))
	})
}

// derivative returns the factor and the series whose product is derivative n of s.
func (k calc) derivative(s series, n int) (factor value, next series) {
	factor = one()
	for _, a := range s.a {
		factor = k.Mul(factor, k.rising(a, 0, n))
	}
	for _, b := range s.b {
		factor = k.Div(factor, k.rising(b, 0, n))
	}
	if s.fractions != nil {
		return factor, k.rational(seq.Map(s.fractions, number.Int(n).Add), len(s.a), s.z)
	}
	shift := func(x value) value { return k.shifted(x, n) }
	return factor, series{a: seq.Map(s.a, shift), b: seq.Map(s.b, shift), z: s.z}
}

// equation returns that of the series, θ Π(θ + b - 1) F = z Π(θ + a) F with θ = z d/dz. Derivative j has the
// coefficient left[j] z^(j-1) - right[j] z^j.
func (k calc) equation(s series) (left, right []value) {
	expand := func(shifts []value) []value {
		coeffs := make([]value, len(s.b)+2)
		coeffs[0] = one()
		for _, c := range shifts {
			for j := len(coeffs) - 1; j >= 0; j-- {
				if coeffs[j] = k.Mul(coeffs[j], k.plus(c, j)); j > 0 {
					coeffs[j] = k.Add(coeffs[j], coeffs[j-1])
				}
			}
		}
		return coeffs
	}
	return expand(append(seq.Map(s.b, func(b value) value { return k.plus(b, -1) }), value{})), expand(s.a)
}

// slope bounds the logarithm of the derivative of an entire series, on a z that does not hold 0.
func (k calc) slope(s series, centre value) float64 {
	left, right := k.equation(s)
	n, size := len(left)-1, lgLeast(s.z)
	coeffs, state := make([]float64, n), []float64{lg(centre)}
	for j := range coeffs {
		coeffs[j] = lgSum(lg(left[j])+float64(j-n)*size, lg(right[j])+float64(j+1-n)*size)
		if j > 0 {
			factor, next := k.derivative(s.at(s.z.Midpoint()), j)
			state = append(state, lg(factor)+lg(k.hypergeometric(next)))
		}
	}
	return gronwall(s.z, coeffs, state, 1)
}

// entire is for p ≤ q and an exact z.
func (k calc) entire(s series) value {
	switch p, q := len(s.a), len(s.b); {
	case q == 0:
		return k.more(excess(s.z)).Exp(s.z)
	case p == 0 && q == 1 && s.z.Exponent() > 8: // DLMF 10.39.9
		wide := k.more(excess(s.z))
		root, nu := wide.Sqrt(s.z), k.shifted(s.b[0], -1)
		return k.product(k.gamma(s.b[0]), k.pow(root, nu.Neg()), besselI.enclose(wide, nu, root.Scaled(1)))
	case p == 1 && q == 1: // DLMF 13.2.41
		a, b := s.a[0], s.b[0]
		gap := k.more(length(a)).Sub(b, a)
		u, ok := k.tricomi(a, b, s.z)
		if !ok {
			break
		}
		if v, ok := k.tricomi(gap, b, s.z.Neg()); ok {
			power := k.product(u, k.pow(s.z.Neg(), a.Neg()), k.inverseGamma(gap))
			exponential := k.product(v, k.pow(s.z, gap.Neg()), k.inverseGamma(a), k.more(excess(s.z)).Exp(s.z))
			return k.Mul(k.gamma(b), k.Add(power, exponential))
		}
	}
	return k.sum(s)
}

// continued is for p = q + 1. It sums a series that converges quickly enough, if it knows one.
func (k calc) continued(s series) value {
	// A path costs as much as some thousand terms.
	quick := math.Log2(0.85)
	if k.Bits() < 256 {
		quick = math.Log2(0.93)
	}
	gap := k.shifted(s.z.Neg(), 1)
	if len(s.b) == 0 {
		return k.pow(gap, s.a[0].Neg())
	}
	// Each way has the logarithm of the size of its variable.
	best, way := quick, calc.alongPath
	offer := func(variable value, f func(calc, series) value) {
		if size := lg(variable); size < best {
			best, way = size, f
		}
	}
	offer(s.z, calc.sum)
	if k.areApart(s.a...) {
		offer(k.Inv(s.z), calc.atInfinity)
	}
	if len(s.b) == 1 {
		offer(k.Div(s.z, gap), calc.pfaff)
		if k.areApart(s.b[0], k.Add(s.a[0], s.a[1])) {
			offer(gap, calc.nearOne)
		}
	}
	return way(k, s)
}

// pfaff sums Gauss's function in z/(z - 1) (DLMF 15.8.1).
func (k calc) pfaff(s series) value {
	gap, wide := k.shifted(s.z.Neg(), 1), k.more(length(s.b[0]))
	other := series{a: []value{s.a[0], wide.Sub(s.b[0], s.a[1])}, b: s.b, z: wide.Div(s.z, gap).Neg()}
	return k.Mul(k.pow(gap, s.a[0].Neg()), k.sum(other))
}

// nearOne sums Gauss's function in 1 - z (DLMF 15.10.21).
func (k calc) nearOne(s series) value {
	gap, wide, c := k.shifted(s.z.Neg(), 1), k.more(length(s.b[0])), s.b[0]
	others := []value{wide.Sub(c, s.a[0]), wide.Sub(c, s.a[1])}
	exponent := wide.Sub(others[0], s.a[1])
	part := func(upper, below []value, exponent value) value {
		sum := k.sum(series{a: upper, b: []value{wide.plus(exponent.Neg(), 1)}, z: gap})
		return k.product(sum, k.gamma(exponent), k.inverseGamma(below[0]), k.inverseGamma(below[1]))
	}
	regular, singular := part(s.a, others, exponent), part(others, s.a, exponent.Neg())
	return k.Mul(k.gamma(c), k.AddProduct(regular, singular, k.pow(gap, exponent)))
}

// areApart reports whether no two parameters may differ by an integer.
func (k calc) areApart(a ...value) bool {
	for i := range a {
		for _, other := range a[:i] {
			gap := k.Sub(a[i], other)
			if n, _ := nearest(gap); gap.Overlaps(n) {
				return false
			}
		}
	}
	return true
}

// atInfinity sums the series in 1/z of DLMF 16.8.8.
func (k calc) atInfinity(s series) (sum value) {
	for i, a := range s.a {
		wide := k.more(length(a))
		term, far := k.pow(s.z.Neg(), a.Neg()), series{a: []value{a}, z: wide.Inv(s.z)}
		for _, b := range s.b {
			term = k.product(term, k.gamma(b), k.inverseGamma(wide.Sub(b, a)))
			far.a = append(far.a, wide.plus(wide.Sub(a, b), 1))
		}
		for _, other := range slices.Delete(slices.Clone(s.a), i, i+1) {
			term = k.product(term, k.gamma(wide.Sub(other, a)), k.inverseGamma(other))
			far.b = append(far.b, wide.plus(wide.Sub(a, other), 1))
		}
		sum = k.AddProduct(sum, term, k.sum(far))
	}
	return sum
}

// alongPath follows the equation from ±1/2, and passes 1 on the side of z.
func (k calc) alongPath(s series) value {
	points := []value{k.frac(1, 2), s.z}
	switch side := ball.I().Scaled(-1); {
	case s.z.Re.Sign() < 0:
		points[0] = points[0].Neg()
	case k.plus(s.z, -1).Re.Sign() < 0:
	case s.z.Im.Sign() > 0:
		points = slices.Insert(points, 1, k.plus(side, 1))
	default:
		points = slices.Insert(points, 1, k.plus(side.Neg(), 1))
	}
	left, right := k.more(k.Bits()).equation(s)
	coeffs := make([][]continuation.Number, len(left))
	for j := range coeffs {
		coeffs[j] = make([]continuation.Number, j+1)
		if coeffs[j][j] = asNumber(right[j].Neg()); j > 0 {
			coeffs[j][j-1] = asNumber(left[j])
		}
	}
	var transition *ball.Matrix
	err := work.Catch(func() {
		transition = continuation.Polynomial(k.Meter(), 1, coeffs).Path(seq.Map(points, asNumber), k.Bits()).
			Matrix(k.Context)
	})
	if _, tooWide := errors.AsType[*continuation.Blocked](err); tooWide {
		return ball.Unbounded()
	} else if err != nil {
		work.Throw(err)
	}
	var sum value
	for j, entry := range transition.Row(0) {
		factor, next := k.derivative(s.at(points[0]), j)
		sum = k.AddProduct(sum, entry, k.Mul(factor, k.sum(next)))
	}
	return sum
}

func asNumber(z value) continuation.Number {
	re, isShort := z.Re.Rat()
	if im, ok := z.Im.Rat(); ok && isShort {
		return continuation.Gaussian(re, im)
	}
	return continuation.Enclosed(func(ball.Context) value { return z })
}

// atOne sums a series with p = q + 1 at z = 1, where its terms fall only as a power. It needs Re(Σb - Σa) > 0.
//
// With x = 1/n, the ratio of the terms is ρ(x) = Π(1 + ax)/Π(1 + bx), where 1 is among the b. There is an
// r(n) = Σ c_j x^j, for -1 ≤ j < m, such that g = r(n) - ρ r(n+1) - 1 is of the order x^(m+1). The terms from N on
// then telescope to t_N r(N), less the sum of the t_n g(1/n), and Schwarz's lemma bounds g from its size on |x| = 1/R.
func (k calc) atOne(s series) value {
	var exponent value
	radius, below := 2.0, append(slices.Clone(s.b), one())
	for i, a := range s.a {
		exponent = k.Add(exponent, k.Sub(below[i], a))
		radius = max(radius, 2*round(a).most(0), 2*round(below[i]).most(0))
	}
	if k.plus(exponent, -1).Re.Sign() <= 0 {
		return ball.Unbounded()
	}
	// From N on, log|ρ| ≤ -x + x² Σ(|a|² + |b|²) ≤ 0, so the terms do not grow.
	m := k.Bits()/4 + 8
	far := max(float64(2*m)+32*radius, float64(len(s.a))*radius*radius/2)
	checkTerms(far)
	n := int(far) + 1
	k = k.more(2 * m)
	// shifted holds ρ/(1 + x)^j, and residual is -g.
	shifted, residual := make([]value, m+2), make([]value, m+1)
	shifted[0], residual[0] = one(), one()
	multiply := func(c value) {
		for i := m + 1; i > 0; i-- {
			shifted[i] = k.AddProduct(shifted[i], c, shifted[i-1])
		}
	}
	divide := func(c value) {
		for i, minus := 1, c.Neg(); i <= m+1; i++ {
			shifted[i] = k.AddProduct(shifted[i], minus, shifted[i-1])
		}
	}
	multiply(one())
	for i, a := range s.a {
		multiply(a)
		divide(below[i])
	}
	// On the circle |ρ| ≤ 3^p, and |x/(1 + x)|^j ≤ 2^|j|/R^j.
	r, power, size, lgRadius := value{}, ball.Int(n), 0.0, math.Log2(radius)
	for j := -1; j < m; j++ {
		c := k.Div(residual[j+1], shifted[1]).Neg()
		for i := 2; j+i <= m; i++ {
			residual[j+i] = k.AddProduct(residual[j+i], c, shifted[i])
		}
		r, power = k.AddProduct(r, c, power), k.Div(power, ball.Int(n))
		size = lgSum(size, lg(c)+1+float64(len(s.a))*math.Log2(3)+float64(abs(j))-float64(j)*lgRadius)
		divide(one())
	}
	sum, next := k.partial(s, n)
	rest := lg(next) + size + float64(m+1)*(lgRadius-math.Log2(float64(n))) + math.Log2(1+float64(n)/float64(m))
	return withError(k.AddProduct(sum, next, r), rest, false)
}
