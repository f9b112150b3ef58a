package zp

import (
	"math/bits"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Long products are taken over the integers, by number-theoretic transforms modulo up to three
// primes of the form c*2^32 + 1, each above 2^transformBits.
const transformBits = 61

var transformPrimes = sync.OnceValue(func() []number.Modulus {
	var primes []number.Modulus
	for p := uint64(1<<62 - 1<<32 + 1); len(primes) < 3; p -= 1 << 32 {
		if number.IsPrime(p) {
			primes = append(primes, number.NewModulus(p))
		}
	}
	return primes
})

// transformsNeeded returns how many primes it takes to hold a sum of so many products.
func (r Ring) transformsNeeded(terms int) int {
	return (2*bits.Len64(r.Mod.P) + bits.Len(uint(terms)) + transformBits - 1) / transformBits
}

// mulByTransforms recovers the integer product in the mixed radix of the primes (Garner 1959),
// and reduces that.
func (r Ring) mulByTransforms(a, b []uint64) []uint64 {
	primes := transformPrimes()[:r.transformsNeeded(min(len(a), len(b)))]
	product, radix := make([]uint64, len(a)+len(b)-1), uint64(1)
	digits := make([][]uint64, len(primes))
	for i, q := range primes {
		digit := Convolve(r.Meter, q, len(product), 1, func(int) (_, _ []uint64) { return a, b })
		for j, lower := range digits[:i] {
			inverse := q.Inv(primes[j].P % q.P)
			for k, d := range lower {
				digit[k] = q.Mul(q.Sub(digit[k], min(d, d-q.P)), inverse)
			}
		}
		digits[i] = digit
		r.Mod.AddMul(product, digit, radix)
		radix = r.Mod.Mul(radix, q.P%r.Mod.P)
	}
	return product
}

// TransformPrime returns the i-th of the three primes that Convolve takes, the largest first.
func TransformPrime(i int) number.Modulus { return transformPrimes()[i] }

// Convolve returns a sum of count products modulo a TransformPrime. None may have more than length
// coefficients, and those of the factors must be below twice the prime.
func Convolve(m *work.Meter, q number.Modulus, length, count int, factors func(k int) (a, b []uint64)) []uint64 {
	n := 1 << bits.Len(uint(length-1))
	m.Reserve(64 * float64(n))
	t := newTransform(m, q, n)
	x := make([]uint64, n)
	var y []uint64
	for k := range count {
		a, b := factors(k)
		y = t.forward(b)
		for i, c := range t.forward(a) {
			x[i] = q.Add(x[i], q.Mul(c, y[i]))
		}
	}
	t.backward(x)
	// Running back with the same root of unity gives n times the coefficient of index -i.
	clear(y)
	q.AddMul(y, x, q.Inv(uint64(n)))
	for i := range length {
		x[i] = y[-i&(n-1)]
	}
	return x[:length]
}

// A transform evaluates at the n-th roots of unity.
type transform struct {
	meter *work.Meter
	q     number.Modulus
	roots []twiddle // roots[h+i] is the i-th power of the root of order 2h
}

// A twiddle is a residue with Shoup's precomputed quotient.
type twiddle struct{ value, quotient uint64 }

func newTwiddle(value, p uint64) twiddle {
	quotient, _ := bits.Div64(value, 0, p)
	return twiddle{value, quotient}
}

func (w twiddle) times(x, p uint64) uint64 {
	q, _ := bits.Mul64(x, w.quotient)
	y := x*w.value - q*p
	return min(y, y-p)
}

func newTransform(m *work.Meter, q number.Modulus, n int) transform {
	nonSquare := uint64(2)
	for q.Pow(nonSquare, q.P/2) == 1 {
		nonSquare++
	}
	root, power := q.Pow(nonSquare, (q.P-1)/uint64(n)), uint64(1)
	roots := make([]twiddle, n)
	for i := n / 2; i < n; i++ {
		roots[i], power = newTwiddle(power, q.P), q.Mul(power, root)
	}
	for i := n/2 - 1; i > 0; i-- {
		roots[i] = roots[2*i]
	}
	return transform{m, q, roots}
}

// forward returns the values of a in bit-reversed order.
func (t transform) forward(a []uint64) []uint64 {
	x, p := make([]uint64, len(t.roots)), t.q.P
	for i, c := range a {
		x[i] = min(c, c-p)
	}
	h := len(x) / 2
	for ; h > 2 || len(x) == 2 && h == 1; h /= 2 {
		t.meter.Check()
		for start := 0; start < len(x); start += 2 * h {
			split(x[start:][:h], x[start+h:][:h], t.roots[h:][:h], p)
		}
	}
	// The last two rounds have short loops, and only one root that is not 1.
	for start := 0; h == 2 && start < len(x); start += 4 {
		y := x[start:][:4]
		a, b := min(y[0]+y[2], y[0]+y[2]-p), min(y[1]+y[3], y[1]+y[3]-p)
		c, d := min(y[0]-y[2], y[0]-y[2]+p), t.roots[3].times(y[1]-y[3]+p, p)
		y[0], y[1], y[2], y[3] = min(a+b, a+b-p), min(a-b, a-b+p), min(c+d, c+d-p), min(c-d, c-d+p)
	}
	return x
}

// split and join are the butterflies of one round. Apart from their callers, they keep all in registers.
//
//go:noinline
func split(lo, hi []uint64, roots []twiddle, p uint64) {
	lo, hi = lo[:len(roots)], hi[:len(roots)]
	for i, w := range roots {
		u, v := lo[i], hi[i]
		lo[i], hi[i] = min(u+v, u+v-p), w.times(u-v+p, p)
	}
}

//go:noinline
func join(lo, hi []uint64, roots []twiddle, p uint64) {
	lo, hi = lo[:len(roots)], hi[:len(roots)]
	for i, w := range roots {
		u, v := lo[i], w.times(hi[i], p)
		lo[i], hi[i] = min(u+v, u+v-p), min(u-v, u-v+p)
	}
}

// backward is the same transform in place, from bit-reversed order to the natural one.
func (t transform) backward(x []uint64) {
	p, h := t.q.P, 1
	for start := 0; start+4 <= len(x); start, h = start+4, 4 {
		y := x[start:][:4]
		a, b := min(y[0]+y[1], y[0]+y[1]-p), min(y[0]-y[1], y[0]-y[1]+p)
		c, d := min(y[2]+y[3], y[2]+y[3]-p), t.roots[3].times(y[2]-y[3]+p, p)
		y[0], y[1], y[2], y[3] = min(a+c, a+c-p), min(b+d, b+d-p), min(a-c, a-c+p), min(b-d, b-d+p)
	}
	for ; h < len(x); h *= 2 {
		t.meter.Check()
		for start := 0; start < len(x); start += 2 * h {
			join(x[start:][:h], x[start+h:][:h], t.roots[h:][:h], p)
		}
	}
}
