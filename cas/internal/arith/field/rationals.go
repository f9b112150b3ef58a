package field

import (
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Rationals is the field Q. Its elements are number.Rat.
type Rationals struct{ meter *work.Meter }

// NewRationals returns Q.
func NewRationals(m *work.Meter) *Rationals { return &Rationals{m} }

// IsRationals reports whether k is Q, for algorithms that have a faster way there.
func IsRationals(k Field) bool {
	_, ok := k.(*Rationals)
	return ok
}

// smallInts holds the commonest elements, from -smallLimit on, so that making one allocates nothing.
var smallInts = func() (table [2*smallLimit + 1]Elem) {
	for i := range table {
		table[i] = number.Int(i - smallLimit)
	}
	return table
}()

const smallLimit = 128

func elem(q number.Rat) Elem {
	if n, ok := q.Int(); ok && -smallLimit <= n && n <= smallLimit {
		return smallInts[n+smallLimit]
	}
	return q
}

func rat(a Elem) number.Rat { return a.(number.Rat) }

// Rats unwraps elements of Q.
func Rats(v []Elem) []number.Rat {
	qs := make([]number.Rat, len(v))
	for i, a := range v {
		qs[i] = rat(a)
	}
	return qs
}

func (k *Rationals) Meter() *work.Meter            { return k.meter }
func (k *Rationals) Zero() Elem                    { return smallInts[smallLimit] }
func (k *Rationals) One() Elem                     { return smallInts[smallLimit+1] }
func (k *Rationals) FromRat(q number.Rat) Elem     { return elem(q) }
func (k *Rationals) Rat(a Elem) (number.Rat, bool) { return rat(a), true }
func (k *Rationals) IsZero(a Elem) bool            { return rat(a).IsZero() }
func (k *Rationals) Equal(a, b Elem) bool          { return rat(a).Equal(rat(b)) }
func (k *Rationals) Compare(a, b Elem) int         { return rat(a).Cmp(rat(b)) }
func (k *Rationals) Size(a Elem) int               { return rat(a).BitLen() }
func (k *Rationals) Neg(a Elem) Elem               { return elem(rat(a).Neg()) }
func (k *Rationals) Inv(a Elem) Elem               { return rat(a).Inv() }
func (k *Rationals) String(a Elem) string          { return rat(a).String() }

func (k *Rationals) Add(a, b Elem) Elem {
	k.meter.Check()
	return elem(rat(a).Add(rat(b)))
}

func (k *Rationals) Sub(a, b Elem) Elem {
	k.meter.Check()
	return elem(rat(a).Sub(rat(b)))
}

func (k *Rationals) Mul(a, b Elem) Elem {
	k.meter.Check()
	return elem(rat(a).Mul(rat(b)))
}

// sums keeps the memory of finished dot products for the next ones.
var sums = sync.Pool{New: func() any { return new(number.Sum) }}

func (k *Rationals) Dot(a, b []Elem) Elem {
	var sum *number.Sum
	first := -1
	for i, x := range a {
		switch q := rat(x); {
		case q.IsZero():
			continue
		case first < 0:
			first = i
			continue
		case sum == nil:
			sum = sums.Get().(*number.Sum)
			sum.AddProduct(rat(a[first]), rat(b[first]))
		}
		k.meter.Check()
		sum.AddProduct(rat(x), rat(b[i]))
	}
	switch {
	case first < 0:
		return k.Zero()
	case sum == nil:
		return k.Mul(a[first], b[first])
	}
	defer sums.Put(sum)
	return elem(sum.Take())
}
