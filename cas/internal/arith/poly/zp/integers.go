package zp

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// An IntegerTransform takes sums of products of long integers. Each factor is cut into digits and transformed once,
// modulo two primes, however many products it enters, and each sum is transformed back once. So a product of matrices
// gains from much shorter entries on than a single product would. It is for one goroutine.
type IntegerTransform struct {
	transforms [2]transform
	digitBits  int
	// overN is the inverse of the length modulo each prime, and overP that of the first prime modulo the second.
	overN [2]twiddle
	overP twiddle

	low  [2][]uint64
	high []uint64
}

// A Spectrum is an integer as an IntegerTransform has it. Nil is 0.
type Spectrum *[2][]uint64

// NewIntegerTransform returns one for sums of so many products, whose two factors together have at most so many bits.
func NewIntegerTransform(m *work.Meter, terms, productBits int) *IntegerTransform {
	for n := 64; ; n *= 2 {
		// A place of the sum, with its sign, must be less than the product of the primes.
		digitBits := (2*transformBits - bits.Len(uint(terms*n))) / 2
		if digitBits*(n-1) < productBits {
			continue
		}
		t, primes := &IntegerTransform{digitBits: digitBits, high: make([]uint64, n)}, transformPrimes()
		for k, q := range primes[:2] {
			t.transforms[k], t.low[k] = newTransform(m, q, n), make([]uint64, n)
			t.overN[k] = newTwiddle(q.Inv(uint64(n)), q.P)
		}
		t.overP = newTwiddle(primes[1].Inv(primes[0].P%primes[1].P), primes[1].P)
		return t
	}
}

// Bits returns the greatest productBits that t can take.
func (t *IntegerTransform) Bits() int { return t.digitBits * (len(t.high) - 1) }

// Forward returns the spectrum of x.
func (t *IntegerTransform) Forward(x *big.Int) Spectrum {
	if x.Sign() == 0 {
		return nil
	}
	words, digits := x.Bits(), make([]uint64, 0, x.BitLen()/t.digitBits+1)
	for at := 0; at < x.BitLen(); at += t.digitBits {
		var digit uint64
		for i, shift := at/bits.UintSize, -(at % bits.UintSize); shift < t.digitBits && i < len(words); i++ {
			digit |= uint64(words[i]) >> max(-shift, 0) << max(shift, 0)
			shift += bits.UintSize
		}
		digits = append(digits, digit&(1<<t.digitBits-1))
	}
	var s [2][]uint64
	for k, prime := range t.transforms {
		s[k] = prime.forward(digits)
		for i := 0; x.Sign() < 0 && i < len(s[k]); i++ {
			s[k][i] = prime.q.Neg(s[k][i])
		}
	}
	return &s
}

// A Product is a term of a sum.
type Product struct {
	X, Y     Spectrum
	Subtract bool
}

// Sum sets z to a sum of products.
func (t *IntegerTransform) Sum(z *big.Int, products []Product) {
	products = slices.DeleteFunc(products, func(p Product) bool { return p.X == nil || p.Y == nil })
	if len(products) == 0 {
		z.SetInt64(0)
		return
	}
	for k, prime := range t.transforms {
		// A residue is below 2^62, so the high word stays below the prime for three products and a residue.
		clear(t.low[k])
		for group := range slices.Chunk(products, 3) {
			clear(t.high)
			for _, p := range group {
				addProducts(t.high, t.low[k], p.X[k], p.Y[k], prime.q.P, p.Subtract)
			}
			for i, hi := range t.high {
				t.low[k][i] = prime.q.Reduce(hi, t.low[k][i])
			}
		}
		prime.backward(t.low[k])
	}
	t.recombine(z, t.low)
}

func addProducts(high, low, x, y []uint64, p uint64, subtract bool) {
	high, low, y = high[:len(x)], low[:len(x)], y[:len(x)]
	for i, c := range x {
		if subtract {
			c = p - c
		}
		hi, lo := bits.Mul64(c, y[i])
		lo, carry := bits.Add64(low[i], lo, 0)
		high[i], low[i] = high[i]+hi+carry, lo
	}
}

// recombine sets z to the integer whose places have these residues, times their number and in reverse.
func (t *IntegerTransform) recombine(z *big.Int, sum [2][]uint64) {
	n, p, q := len(sum[0]), t.transforms[0].q, t.transforms[1].q
	bothHi, bothLo := bits.Mul64(p.P, q.P)
	words := make([]big.Word, (n+3)*t.digitBits/bits.UintSize+3)
	var hi, lo, carry uint64 // what is carried, in two's complement
	for place := range n + 3 {
		if i := -place & (n - 1); place < n {
			// The place is a + p*b, less p*q if that is in the upper half.
			a := t.overN[0].times(sum[0][i], p.P)
			b := t.overP.times(q.Sub(t.overN[1].times(sum[1][i], q.P), min(a, a-q.P)), q.P)
			h, l := bits.Mul64(p.P, b)
			l, carry = bits.Add64(l, a, 0)
			if h += carry; b > q.P/2 {
				l, carry = bits.Sub64(l, bothLo, 0)
				h -= bothHi + carry
			}
			lo, carry = bits.Add64(lo, l, 0)
			hi += h + carry
		}
		digit, at := lo&(1<<t.digitBits-1), place*t.digitBits
		for i, shift := at/bits.UintSize, -(at % bits.UintSize); shift < t.digitBits; i++ {
			words[i] |= big.Word(digit << max(-shift, 0) >> max(shift, 0))
			shift += bits.UintSize
		}
		hi, lo = uint64(int64(hi)>>t.digitBits), hi<<(64-t.digitBits)|lo>>t.digitBits
	}
	if z.SetBits(words); int64(hi) < 0 {
		z.Sub(z, new(big.Int).Lsh(big.NewInt(1), uint((n+3)*t.digitBits)))
	}
}
