package number_test

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// nearBoundary returns an integer beside a power of two at which a representation changes.
func nearBoundary(rng *rand.Rand) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(int64(rng.IntN(5)-2)), []uint{0, 0, 3, 31, 32, 61, 62, 63, 64, 130}[rng.IntN(10)])
	return n.Add(n, big.NewInt(int64(rng.IntN(5)-2)))
}

func pair(rng *rand.Rand) (number.Rat, *big.Rat) {
	n, d := nearBoundary(rng), nearBoundary(rng)
	if d.Sign() == 0 {
		d.SetInt64(1)
	}
	return number.FromFrac(n, d), new(big.Rat).SetFrac(n, d)
}

func TestRatAgreesWithMathBig(t *testing.T) {
	testseed.Run(t, 5000, func(t *testing.T, rng *rand.Rand) {
		a, x := pair(rng)
		b, y := pair(rng)
		c, z := pair(rng)
		check := func(op string, got number.Rat, want *big.Rat) {
			if got.String() != want.RatString() || !got.Equal(number.Coprime(want.Num(), want.Denom())) {
				t.Errorf("%s of %v, %v, %v is %v, want %v", op, a, b, c, got, want)
			}
		}
		check("sum", a.Add(b), new(big.Rat).Add(x, y))
		check("difference", a.Sub(b), new(big.Rat).Sub(x, y))
		check("product", a.Mul(b), new(big.Rat).Mul(x, y))
		check("floor", a.Floor(), new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())))
		check("square", a.Pow(nil, 2), new(big.Rat).Mul(x, x))
		var sum number.Sum
		sum.AddProduct(a, b)
		sum.AddProduct(b, c)
		sum.AddProduct(c, a)
		dot := new(big.Rat).Add(new(big.Rat).Mul(x, y), new(big.Rat).Mul(z, new(big.Rat).Add(x, y)))
		check("dot", sum.Take(), dot)
		den := new(big.Int).Mul(a.Den(), b.Den())
		check("shared denominator", number.OverDenominator([]*big.Int{a.Den(), b.Num(), c.Num()}, den)[2], new(big.Rat).SetFrac(c.Num(), den))
		base, exponent := new(big.Int).Mul(b.Den(), big.NewInt(6)), 1+rng.IntN(12)
		power := new(big.Rat).SetInt(new(big.Int).Exp(base, big.NewInt(int64(exponent)), nil))
		check("quotient by a power", number.OverPower(nil, []number.Rat{b, c, a}, base, exponent)[2], new(big.Rat).Quo(x, power))
		if !b.IsZero() {
			check("quotient", a.Div(b), new(big.Rat).Quo(x, y))
		}
		if a.Cmp(b) != x.Cmp(y) {
			t.Errorf("%v and %v compare as %d", a, b, a.Cmp(b))
		}
	})
}

func TestOverPowerCancelsUnevenFactors(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		product := func(most int) number.Rat {
			q := number.Int(1)
			for _, p := range []int{2, 3, 53, 1<<61 - 1} {
				q = q.Mul(number.Int(p).Pow(nil, rng.IntN(most)))
			}
			return q
		}
		base, exponent, as := product(3), 1+rng.IntN(30), make([]number.Rat, 1+rng.IntN(8))
		for i := range as {
			as[i] = product(1 + rng.IntN(40)).Mul(number.Frac(rng.IntN(9)-4, 1+rng.IntN(7)))
		}
		for i, got := range number.OverPower(nil, as, base.Num(), exponent) {
			if want := as[i].Div(base.Pow(nil, exponent)); got.String() != want.String() {
				t.Errorf("%v over %v^%d is %v, want %v", as[i], base, exponent, got, want)
			}
		}
	})
}

func TestIntSumCarries(t *testing.T) {
	var sum number.IntSum
	testseed.Run(t, 500, func(t *testing.T, rng *rand.Rand) {
		want := new(big.Int)
		for range rng.IntN(20) {
			x, y := nearBoundary(rng), nearBoundary(rng)
			sum.AddProduct(x, y)
			want.Add(want, new(big.Int).Mul(x, y))
		}
		if got := sum.Take(); got.Cmp(want) != 0 {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestVectorProducts(t *testing.T) {
	var m number.Multiplier
	testseed.Run(t, 2000, func(t *testing.T, rng *rand.Rand) {
		n := 1 + rng.IntN(17)
		if rng.IntN(500) == 0 {
			n = 1<<13 - 1 + rng.IntN(3) // the most products that two words hold
		}
		vector := func() []number.Rat {
			qs, top := make([]number.Rat, n), []uint{1, 4, 29, 30, 31, 56, 57, 63, 64, 112, 200, 640}[rng.IntN(12)]
			sign, extreme := rng.IntN(3)-1, rng.IntN(2) == 0
			for i := range qs {
				x := new(big.Int).Lsh(big.NewInt(1), top)
				if x.Sub(x, big.NewInt(1)); !extreme {
					x.Rsh(x.Mul(x, new(big.Int).SetUint64(rng.Uint64())), 64+rng.UintN(top))
				}
				qs[i] = number.FromInt(x).Mul(number.Int(cmp.Or(sign, rng.IntN(3)-1)))
			}
			if rng.IntN(4) == 0 {
				qs[0], _ = pair(rng)
			}
			return qs
		}
		a, b, want := vector(), vector(), number.Rat{}
		for i := range a {
			want = want.Add(a[i].Mul(b[i]))
		}
		u, v := number.NewVector(a), number.NewVector(b)
		if rng.IntN(4) > 0 {
			u.CutLeft()
			v.CutRight()
		}
		if got := m.Dot(u, v); !got.Equal(want) {
			t.Errorf("%v . %v is %v, want %v", a, b, got, want)
		}
		// A vector that keeps only its digits must also meet one that was not cut.
		left, leftDen := number.CommonDenominator(a)
		right, rightDen := number.CommonDenominator(b)
		cutLeft, cutRight := number.CutIntegers(left, true), number.CutIntegers(right, false)
		for _, pair := range [][2]*number.Vector{{cutLeft, cutRight}, {cutLeft, v}, {u, cutRight}} {
			got := number.FromFrac(m.DotIntegers(pair[0], pair[1]), new(big.Int).Mul(leftDen, rightDen))
			if !got.Equal(want) {
				t.Errorf("in digits, %v . %v is %v, want %v", a, b, got, want)
			}
		}
	})
}

func TestModulusAgreesWithMathBig(t *testing.T) {
	testseed.Run(t, 500, func(t *testing.T, rng *rand.Rand) {
		m := number.NewModulus([]uint64{2, 3, 65537, 1<<31 - 1, number.Prime(3).P, 1<<62 - 57}[rng.IntN(6)])
		p, want := new(big.Int).SetUint64(m.P), new(big.Int)
		a, b := make([]uint64, 50), make([]uint64, 50)
		for i := range a {
			x, y := nearBoundary(rng), nearBoundary(rng)
			a[i], b[i] = m.Big(x), m.Big(y)
			want.Add(want, x.Mul(x, y))
		}
		if got := m.Dot(a, b); got != want.Mod(want, p).Uint64() {
			t.Errorf("dot modulo %d is %d, want %v", m.P, got, want)
		}
		sum := m.Add(a[0], m.Mul(b[0], b[1]))
		if m.AddMul(a, b, b[1]); a[0] != sum || b[0] != 0 && m.Mul(b[0], m.Inv(b[0])) != 1 {
			t.Errorf("AddMul or Inv is wrong modulo %d", m.P)
		}
	})
}

func TestIsPrime(t *testing.T) {
	for _, start := range []uint64{0, 3215031700, 3825123056546413000} {
		for n := start; n < start+200; n++ {
			if number.IsPrime(n) != new(big.Int).SetUint64(n).ProbablyPrime(0) {
				t.Errorf("IsPrime(%d) is wrong", n)
			}
		}
	}
}

func TestLiftAndReconstruct(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		a, _ := pair(rng)
		want := a.Pow(nil, rng.IntN(40)).Num()
		got := number.Lift(nil, want.BitLen(), func(m number.Modulus) ([]uint64, bool) {
			return []uint64{m.Big(want)}, m != number.Prime(1)
		})
		if got[0].Cmp(want) != 0 {
			t.Errorf("lifted %v, want %v", got[0], want)
		}
		modulus := new(big.Int).Exp(big.NewInt(1_000_003), big.NewInt(20), nil)
		residue := new(big.Int).ModInverse(a.Den(), modulus)
		if q, ok := number.Reconstruct(residue.Mul(residue, a.Num()), modulus); !ok || !q.Equal(a) {
			t.Errorf("reconstructed %v, want %v", q, a)
		}
	})
}
