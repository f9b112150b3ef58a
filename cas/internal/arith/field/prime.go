package field

import (
	"cmp"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Prime is the field of integers modulo a word-sized prime. Its elements are uint64.
type Prime struct {
	meter   *work.Meter
	modulus number.Modulus
}

// NewPrime returns the integers modulo p.
func NewPrime(m *work.Meter, p number.Modulus) *Prime { return &Prime{m, p} }

// Modulus returns the prime.
func (k *Prime) Modulus() number.Modulus { return k.modulus }

// Words unwraps elements of a prime field.
func Words(v []Elem) []uint64 {
	words := make([]uint64, len(v))
	for i, a := range v {
		words[i] = word(a)
	}
	return words
}

func word(a Elem) uint64 { return a.(uint64) }

func (k *Prime) Meter() *work.Meter    { return k.meter }
func (k *Prime) Zero() Elem            { return uint64(0) }
func (k *Prime) One() Elem             { return uint64(1) }
func (k *Prime) IsZero(a Elem) bool    { return word(a) == 0 }
func (k *Prime) Equal(a, b Elem) bool  { return word(a) == word(b) }
func (k *Prime) Compare(a, b Elem) int { return cmp.Compare(word(a), word(b)) }
func (k *Prime) Size(Elem) int         { return 1 }
func (k *Prime) Add(a, b Elem) Elem    { return k.modulus.Add(word(a), word(b)) }
func (k *Prime) Sub(a, b Elem) Elem    { return k.modulus.Sub(word(a), word(b)) }
func (k *Prime) Neg(a Elem) Elem       { return k.modulus.Neg(word(a)) }
func (k *Prime) Mul(a, b Elem) Elem    { return k.modulus.Mul(word(a), word(b)) }
func (k *Prime) Inv(a Elem) Elem       { return k.modulus.Inv(word(a)) }
func (k *Prime) Dot(a, b []Elem) Elem  { return k.modulus.Dot(Words(a), Words(b)) }
func (k *Prime) String(a Elem) string  { return strconv.FormatUint(word(a), 10) }

// FromRat fails with work.ErrDivisionByZero if the prime divides the denominator.
func (k *Prime) FromRat(q number.Rat) Elem {
	r, ok := k.modulus.Rat(q)
	if !ok {
		work.Throw(work.ErrDivisionByZero)
	}
	return r
}

// Rat returns the least residue.
func (k *Prime) Rat(a Elem) (number.Rat, bool) { return number.Int(int64(word(a))), true }
