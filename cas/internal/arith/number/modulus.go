package number

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Modulus does arithmetic on residues in [0, P), for a prime P below 2^62.
// It divides by a precomputed reciprocal (Möller and Granlund 2011).
type Modulus struct {
	P          uint64
	shift      uint
	reciprocal uint64
	batch      int // products that can be summed in two words before a reduction
}

// NewModulus prepares arithmetic modulo p.
func NewModulus(p uint64) Modulus {
	shift := uint(bits.LeadingZeros64(p))
	reciprocal, _ := bits.Div64(^(p << shift), ^uint64(0), p<<shift)
	return Modulus{p, shift, reciprocal, 1<<min(shift, 20) - 1}
}

// Reduce returns hi*2^64 + lo modulo P, for hi < P.
func (m Modulus) Reduce(hi, lo uint64) uint64 {
	s := m.shift & 63
	d := m.P << s
	hi, lo = hi<<s|lo>>((64-s)&63), lo<<s
	q1, q0 := bits.Mul64(m.reciprocal, hi)
	q0, carry := bits.Add64(q0, lo, 0)
	q1, _ = bits.Add64(q1, hi, carry)
	r := lo - (q1+1)*d
	if r > q0 {
		r += d
	}
	return min(r, r-d) >> s
}

// Add returns a + b.
func (m Modulus) Add(a, b uint64) uint64 { return min(a+b, a+b-m.P) }

// Sub returns a - b.
func (m Modulus) Sub(a, b uint64) uint64 { return min(a-b, a-b+m.P) }

// Neg returns -a.
func (m Modulus) Neg(a uint64) uint64 { return m.Sub(0, a) }

// Mul returns a*b.
func (m Modulus) Mul(a, b uint64) uint64 { return m.Reduce(bits.Mul64(a, b)) }

// Pow returns a^e.
func (m Modulus) Pow(a, e uint64) uint64 {
	r := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			r = m.Mul(r, a)
		}
		a = m.Mul(a, a)
	}
	return r
}

// Inv returns 1/a, and fails if a is 0.
func (m Modulus) Inv(a uint64) uint64 {
	if a == 0 {
		work.Throw(work.ErrDivisionByZero)
	}
	r0, r1, s0, s1 := m.P, a, int64(0), int64(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1, s0, s1 = r1, r0-q*r1, s1, s0-int64(q)*s1
	}
	return m.Int64(s0)
}

// Dot returns the sum of a[i]*b[i], with one reduction for each batch of products.
func (m Modulus) Dot(a, b []uint64) uint64 {
	var sum uint64
	for len(a) > 0 {
		n := min(len(a), m.batch)
		hi, lo := dotWords(a[:n], b[:n], sum)
		sum, a, b = m.Reduce(hi, lo), a[n:], b[n:]
	}
	return sum
}

func dotWords(a, b []uint64, lo uint64) (uint64, uint64) {
	var hi, carry uint64
	b = b[:len(a)]
	for i, x := range a {
		h, l := bits.Mul64(x, b[i])
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
	}
	return hi, lo
}

// AddMul adds c*src to dst, with Shoup's precomputed quotient for c.
func (m Modulus) AddMul(dst, src []uint64, c uint64) {
	quotient, _ := bits.Div64(c, 0, m.P)
	dst = dst[:len(src)]
	for i, x := range src {
		q, _ := bits.Mul64(x, quotient)
		r := x*c - q*m.P
		dst[i] = m.Add(dst[i], min(r, r-m.P))
	}
}

// Int64 returns the residue of a.
func (m Modulus) Int64(a int64) uint64 {
	r := abs64(a)
	if r >= m.P {
		r %= m.P
	}
	if a < 0 {
		return m.Neg(r)
	}
	return r
}

// Big returns the residue of a.
func (m Modulus) Big(a *big.Int) uint64 {
	var r uint64
	words := a.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		r = m.Reduce(r, uint64(words[i]))
	}
	if a.Sign() < 0 {
		return m.Neg(r)
	}
	return r
}

// Rat returns the residue of a, unless P divides its denominator.
func (m Modulus) Rat(a Rat) (uint64, bool) {
	var n, d uint64
	if a.large == nil {
		n, d = m.Int64(a.n), m.Int64(a.dLess+1)
	} else {
		n, d = m.Big(a.large.n), m.Big(a.large.d)
	}
	if d <= 1 {
		return n, d == 1
	}
	return m.Mul(n, m.Inv(d)), true
}

// PrimeBits is a lower bound on the base 2 logarithm of every Prime(i).
const PrimeBits = 59

var primes struct {
	sync.Mutex
	found []Modulus
}

// Prime returns the i-th prime below 2^60, counting down from i = 0.
func Prime(i int) Modulus {
	primes.Lock()
	defer primes.Unlock()
	for len(primes.found) <= i {
		p := uint64(1<<60 - 1)
		if n := len(primes.found); n > 0 {
			p = primes.found[n-1].P - 2
		}
		for !IsPrime(p) {
			p -= 2
		}
		primes.found = append(primes.found, NewModulus(p))
	}
	return primes.found[i]
}

// IsPrime decides whether n < 2^62 is prime. Miller and Rabin's test on the first twelve primes is
// exact in that range (Sorenson and Webster 2017).
func IsPrime(n uint64) bool {
	bases := [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, p := range bases {
		if n%p == 0 || n < p {
			return n == p
		}
	}
	m, twos := NewModulus(n), bits.TrailingZeros64(n-1)
	for _, base := range bases {
		x := m.Pow(base, (n-1)>>twos)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != n-1; i++ {
			x = m.Mul(x, x)
		}
		if x != n-1 {
			return false
		}
	}
	return true
}
