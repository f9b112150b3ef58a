package special

import (
	"math"
	"math/cmplx"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A series is the sum of t_n = z^n (a)_n/((b)_n n!), with a rising factorial for each parameter.
type series struct {
	a, b []value
	z    value
	// fractions are a and then b, if all are rational. They keep the terms short, and lose nothing where those cancel.
	fractions []number.Rat
}

// rational returns the series with rational parameters, of which the first p are the upper ones.
func (k calc) rational(fractions []number.Rat, p int, z value) series {
	balls := seq.Map(fractions, k.more(k.Bits()+64).Rat)
	return series{balls[:p:p], balls[p:], z, fractions}
}

// at returns the series with another variable.
func (s series) at(z value) series {
	s.z = z
	return s
}

// degree returns that of a series that ends.
func (s series) degree() (n int, ends bool) {
	for _, a := range s.a {
		if m, ok := whole(a); ok && m <= 0 && (!ends || -m < n) {
			n, ends = -m, true
		}
	}
	return n, ends
}

// partial returns the sum of the terms before t_n, and t_n.
func (k calc) partial(s series, n int) (sum, next value) {
	if n == 0 {
		return value{}, one()
	}
	k = k.more(4 + 2*excess(ball.Int(n)))
	p, q, t := k.split(s, 0, n)
	return k.Div(t, q), k.Div(p, q)
}

// split returns p/q = t_to/t_from, and the sum of the terms between as t/q times t_from. Binary splitting keeps short
// numbers short, and multiplies each rectangle only a few times.
func (k calc) split(s series, from, to int) (p, q, t value) {
	if to-from > 1 {
		p, q, t = k.split(s, from, (from+to)/2)
		p2, q2, t2 := k.split(s, (from+to)/2, to)
		return k.Mul(p, p2), k.Mul(q, q2), k.AddProduct(k.Mul(t, q2), p, t2)
	}
	p, q = s.z, ball.Int(to)
	if s.fractions != nil {
		ratio := number.Frac(1, to)
		for i, x := range s.fractions {
			if x = x.Add(number.Int(from)); i >= len(s.a) {
				x = x.Inv()
			}
			ratio = ratio.Mul(x)
		}
		q = k.Rat(number.FromInt(ratio.Den()))
		return k.Mul(p, k.Rat(number.FromInt(ratio.Num()))), q, q
	}
	for _, a := range s.a {
		p = k.Mul(p, k.plus(a, from))
	}
	for _, b := range s.b {
		if factor := k.plus(b, from); factor.Accuracy() < 24 { // a product of wide balls would hold 0
			p = k.Div(p, factor)
		} else {
			q = k.Mul(q, factor)
		}
	}
	return p, q, q
}

// growth returns a function that estimates the logarithm of t_(n+1)/t_n.
func (k calc) growth(s series) func(n int) float64 {
	a, b, size := seq.Map(s.a, round), seq.Map(s.b, round), lg(s.z)
	factor := func(x rounded, exact value, n int) float64 {
		if modulus := cmplx.Abs(x.mid + complex(float64(n), 0)); modulus > 1e-6 {
			return math.Log2(modulus)
		}
		return lg(k.plus(exact, n))
	}
	return func(n int) float64 {
		k.Meter().Check()
		sum := size - math.Log2(float64(n+1))
		for i := range a {
			sum += factor(a[i], s.a[i], n)
		}
		for i := range b {
			sum -= factor(b[i], s.b[i], n)
		}
		return sum
	}
}

// ratioBound returns a function that bounds the logarithm of t_(m+1)/t_m for all m ≥ n. Once Re(b + n) > 0, each
// |b + m| grows, and |(a + m)/(b + m)| ≤ 1 + |a - b|/|b + n|.
func ratioBound(s series) func(n int) float64 {
	a, b, size := seq.Map(s.a, round), append(seq.Map(s.b, round), rounded{mid: 1}), lg(s.z)
	return func(n int) float64 {
		if len(a) > len(b) {
			return math.Inf(1)
		}
		sum := size
		for i, b := range b {
			switch {
			case !(b.leastRe()+float64(n) > 0):
				return math.Inf(1)
			case i < len(a):
				sum += math.Log2(1 + (cmplx.Abs(a[i].mid-b.mid)+a[i].radius+b.radius)/b.least(n))
			default:
				sum -= math.Log2(b.least(n))
			}
		}
		return sum
	}
}

func allReal(xs ...value) bool {
	for _, x := range xs {
		if !x.IsReal() {
			return false
		}
	}
	return true
}

// sum encloses a series that converges geometrically, or ends.
func (k calc) sum(s series) value {
	if s.z.IsZero() {
		return one()
	}
	degree, ends := s.degree()
	growth, bound := k.growth(s), ratioBound(s)
	// Unless the terms have one sign, their sum may be as small as the first.
	cancels := !s.z.IsReal() || s.z.Re.Sign() < 0
	n, size, peak, tail := 0, 0.0, 0.0, math.Inf(-1)
	for ; !ends || n < degree; n++ {
		checkTerms(float64(n))
		if goal := -float64(k.Bits()); size < goal || !cancels && size < peak+goal {
			if ratio := bound(n); ratio < -0x1p-8 {
				tail = ratio - math.Log2(1-math.Exp2(ratio))
				break
			}
		}
		size += growth(n)
		if peak = max(peak, size); !(peak < ball.Boundless) {
			return ball.Unbounded()
		}
	}
	if cancels {
		k = k.more(min(int(peak), 2*n))
	}
	sum, last := k.partial(s, n)
	return withError(k.Add(sum, last), lg(last)+tail, s.z.IsReal() && allReal(s.a...) && allReal(s.b...))
}

// tricomi encloses z^a U(a, b, z) by its asymptotic series, on either side of the cut for |arg z| ≤ π. It reports false
// if z is too small for the precision.
//
// Let σ = |b - 2a|/|z| ≤ 1/4. The bound of DLMF 13.7.5 for its worst region is then less than the first term t_n that
// is left out, times 6 (n + 1) exp(nσ² + (3|2a² - 2ab + b| + 4)/|z|).
func (k calc) tricomi(a, b, z value) (value, bool) {
	size := lgLeast(z)
	if size < math.Log2(float64(k.Bits())/2) {
		return value{}, false
	}
	rough := k.rough()
	sigma := math.Exp2(lg(rough.Sub(b, a.Scaled(1))) - size)
	rho := lg(rough.AddProduct(b, a.Scaled(1), rough.Sub(a, b)))
	fixed := math.Log2(6) + math.Log2E*(3*math.Exp2(rho-size)+4*math.Exp2(-size))
	if !(sigma <= 0.25 && fixed < float64(8*k.Bits())) {
		return value{}, false
	}
	factor := func(n int) float64 { return fixed + math.Log2(float64(n+1)) + math.Log2E*float64(n)*sigma*sigma }
	wide := k.more(int(fixed))
	s := series{a: []value{a, wide.plus(wide.Sub(a, b), 1)}, z: wide.Inv(z).Neg()}
	growth, turn := k.growth(s), round(s.a[0]).most(0)+round(s.a[1]).most(0)
	n := 0
	for term := 0.0; term+factor(n) > -float64(k.Bits()); n++ {
		step := growth(n)
		if step > 0 && float64(n) > turn || n > 16*k.Bits() {
			return value{}, false
		}
		term += step
	}
	sum, next := wide.partial(s, n)
	return withError(sum, lg(next)+factor(n), allReal(a, b, z) && z.Re.Sign() > 0), true
}
