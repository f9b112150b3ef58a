package number

import (
	"math/big"
	"math/bits"

	"github.com/laurent/laurent/cas/internal/work"
)

// hugeBits is the size from which one call of math/big can hold up an interrupt.
const hugeBits = 1 << 17

// Apply returns op(new(big.Int), a, b), for an op such as (*big.Int).Mul. On huge operands it can be interrupted.
func Apply(op func(z, a, b *big.Int) *big.Int, a, b *big.Int) *big.Int {
	if min(len(a.Bits()), len(b.Bits()))*bits.UintSize < hugeBits {
		return op(new(big.Int), a, b)
	}
	x, y := new(big.Int).Set(a), new(big.Int).Set(b) // the caller may reuse its own after an interrupt
	return work.Detach(func() *big.Int { return op(new(big.Int), x, y) })
}

func setGCD(z, a, b *big.Int) *big.Int { return z.GCD(nil, nil, a, b) }

// power and decimal are for the parts of a Rat, which never change.
func power(a *big.Int, n uint64) *big.Int {
	raise := func() *big.Int { return new(big.Int).Exp(a, new(big.Int).SetUint64(n), nil) }
	if float64(a.BitLen()-1)*float64(n) < hugeBits {
		return raise()
	}
	return work.Detach(raise)
}

func decimal(a *big.Int) string {
	if a.BitLen() < hugeBits {
		return a.String()
	}
	return work.Detach(a.String)
}
