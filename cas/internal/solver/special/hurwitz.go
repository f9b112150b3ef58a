package special

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Zeta encloses derivative n of Riemann's zeta function.
func Zeta(c ball.Context, n int, s ball.Complex) ball.Complex { return calc{c}.zeta(n, s) }

func (k calc) zeta(n int, s value) value {
	if s.Overlaps(one()) {
		return ball.Unbounded()
	}
	return k.refine(func(k calc) value {
		if n > 0 || k.plus(s, 1).Re.Sign() >= 0 {
			return k.Mul(k.factorial(n), k.hurwitz(s, one(), n+1)[n])
		}
		t := k.shifted(s.Neg(), 1) // the functional equation, DLMF 25.4.2
		factor := k.pow(k.more(excess(s)).pi().Scaled(1), t.Neg()).Scaled(1)
		return k.product(factor, k.sinPi(s.Scaled(-1)), k.gamma(t), k.hurwitz(t, one(), 1)[0])
	}, s)
}

// Stieltjes encloses the constant γ_n in ζ(1 + x) = 1/x + Σ γ_n (-x)^n/n!.
func Stieltjes(c ball.Context, n int) ball.Complex {
	return calc{c}.refine(func(k calc) value {
		k = k.more(excess(k.factorial(n)))
		return signed(n, k.Mul(k.factorial(n), k.hurwitz(one(), one(), n+1)[n]))
	})
}

// hurwitz returns the first coefficients of ζ(s + x, a), the sum of the (a + j)^-(s+x). If s is exactly 1 the pole is
// left out. With A = a + N, the terms from N on are A^-s (A/(s - 1) + 1/2 + Σ B_2m (s)_(2m-1)/((2m)! A^(2m-1))).
func (k calc) hurwitz(s, a value, count int) []value {
	if !s.IsFinite() || !a.IsFinite() || a.Re.Sign() <= 0 && !(value{Re: a.Re.Radius()}).Re.Below(10) {
		return slices.Repeat([]value{ball.Unbounded()}, count)
	}
	terms, corrections, rest := k.planHurwitz(s, a, count)
	k = k.more(excess(ball.Int(terms)) + excess(value{Re: s.Im}))
	sum, power := make([]value, count), k.powers(s, a, count > 1)
	for range terms {
		for j, c := range k.exponential(power, count) {
			sum[j] = k.Add(sum[j], c)
		}
	}
	end := k.plus(a, terms)
	last := k.exponential(func() (value, value) { return k.powerAndLog(s, end, count > 1 || s.IsOne()) }, count+1)
	series, integral := k.corrections(s, end, corrections, count), value{}
	for j := range sum {
		if s.IsOne() {
			integral = k.Mul(end, last[j+1])
		} else {
			integral = k.Div(k.Sub(k.Mul(end, last[j]), integral), k.plus(s, -1))
		}
		sum[j] = k.Add(sum[j], integral)
		for i := range j + 1 {
			sum[j] = k.AddProduct(sum[j], series[i], last[j-i])
		}
		sum[j] = withError(sum[j], rest, s.IsReal() && a.IsReal())
	}
	return sum
}

// exponential returns the first coefficients of b^-(s+x), from the power b^-s and the logarithm of b.
func (k calc) exponential(next func() (power, log value), count int) []value {
	coeffs := make([]value, count)
	power, log := next()
	for j := range coeffs {
		if j > 0 {
			power = k.Div(k.Mul(power, log), ball.Int(-j))
		}
		coeffs[j] = power
	}
	return coeffs
}

// powerAndLog returns b^-s, and log b if that is wanted.
func (k calc) powerAndLog(s, b value, wanted bool) (power, log value) {
	_, algebraic := whole(s.Scaled(1))
	if wanted || !algebraic {
		log = k.log(b)
	}
	if algebraic {
		return k.pow(b, s.Neg()), log
	}
	return k.Exp(k.Mul(s, log).Neg()), log
}

// powers returns a function that gives powerAndLog of a, a + 1 and so on. For integers only primes are dear.
func (k calc) powers(s, a value, logs bool) func() (power, log value) {
	n := 0
	if _, cheap := whole(s); !a.IsOne() || cheap && !logs {
		return func() (power, log value) {
			n++
			return k.powerAndLog(s, k.plus(a, n-1), logs)
		}
	}
	const kept = 1 << 16
	known := [][2]value{{}}
	return func() (power, log value) {
		n++
		p := 2
		for p*p <= n && (n%p != 0 || n/p >= len(known)) {
			p++
		}
		if p*p > n {
			power, log = k.powerAndLog(s, ball.Int(n), logs)
		} else {
			power, log = k.Mul(known[p][0], known[n/p][0]), k.Add(known[p][1], known[n/p][1])
		}
		if n < kept {
			known = append(known, [2]value{power, log})
		}
		return power, log
	}
}

// corrections returns the first coefficients of 1/2 + Σ B_2m (s + x)_(2m-1)/((2m)! end^(2m-1)).
func (k calc) corrections(s, end value, terms, count int) []value {
	sum, term := make([]value, count), make([]value, count)
	sum[0], term[0] = k.frac(1, 2), one()
	inverse, table := k.Inv(end), bernoulliTable(k.Meter(), terms)
	for i := range 2*terms - 1 {
		shifted, scale := k.plus(s, i), k.Div(inverse, ball.Int(i+2))
		for j := count - 1; j >= 0; j-- {
			if term[j] = k.Mul(term[j], shifted); j > 0 {
				term[j] = k.Add(term[j], term[j-1])
			}
			term[j] = k.Mul(term[j], scale)
		}
		if i%2 == 0 {
			b := k.Rat(table[i/2])
			for j := range sum {
				sum[j] = k.AddProduct(sum[j], b, term[j])
			}
		}
	}
	return sum
}

// planHurwitz chooses the numbers N of terms and M of corrections, and bounds the logarithm of what they leave.
//
// That is at most 4 |(s)_2M|/(2π)^2M times the integral of |(A + t)^-(s+2M)| over t > 0. If Re A ≥ 1 and
// p = Re s + 2M ≥ 2, the integral is at most |A|^(2-p) exp|Im s arg A|. For derivatives, Cauchy's estimate takes that
// bound on the unit disc about s.
func (k calc) planHurwitz(s, a value, count int) (terms, corrections int, rest float64) {
	rough, x, sigma, tau := k.rough(), round(s), round(value{Re: s.Re}).leastRe(), round(value{Re: s.Im}).most(0)
	first := -sigma * lg(a)
	if !a.IsReal() {
		first += math.Log2E * imag(x.mid) * rough.Arg(a.Midpoint()).Re.Float64()
	}
	goal := first - float64(k.Bits())
	if count > 1 {
		x.radius, sigma, tau = x.radius+1, sigma-1, tau+1
	}
	most := float64(k.Bits()/8+6) + max(0, -sigma)
	if _, cheap := whole(s); cheap && count == 1 {
		most -= float64(k.Bits() / 16)
	}
	checkTerms(most)
	if a.Re.Sign() <= 0 || lgLeast(value{Re: a.Re}) < 0 {
		terms = 2 - int(round(value{Re: a.Re}).leastRe())
	}
	for ; ; terms += 2 + terms/8 {
		checkTerms(float64(terms))
		end := rough.plus(a, terms)
		size := lgLeast(end)
		angle := min(math.Pi/2, math.Exp2(lg(value{Re: end.Im})-lgLeast(value{Re: end.Re})))
		rest = 2 + math.Log2E*tau*angle + (2-sigma)*size
		for m := 1; float64(m) <= most; m++ {
			rest += math.Log2(x.most(2*m-2)) + math.Log2(x.most(2*m-1)) - 2*(size+math.Log2(2*math.Pi))
			if sigma+float64(2*m) >= 2 && rest <= goal {
				return terms, m, rest
			}
		}
	}
}
