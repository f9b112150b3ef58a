package field

import (
	"github.com/laurent/laurent/cas/internal/number"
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

var ratZero, ratOne Elem = number.Rat{}, number.Int(1)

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
func (k *Rationals) Zero() Elem                    { return ratZero }
func (k *Rationals) One() Elem                     { return ratOne }
func (k *Rationals) FromRat(q number.Rat) Elem     { return q }
func (k *Rationals) Rat(a Elem) (number.Rat, bool) { return rat(a), true }
func (k *Rationals) IsZero(a Elem) bool            { return rat(a).IsZero() }
func (k *Rationals) Equal(a, b Elem) bool          { return rat(a).Equal(rat(b)) }
func (k *Rationals) Compare(a, b Elem) int         { return rat(a).Cmp(rat(b)) }
func (k *Rationals) Size(a Elem) int               { return rat(a).BitLen() }
func (k *Rationals) Neg(a Elem) Elem               { return rat(a).Neg() }
func (k *Rationals) Inv(a Elem) Elem               { return rat(a).Inv() }
func (k *Rationals) String(a Elem) string          { return rat(a).String() }

func (k *Rationals) Add(a, b Elem) Elem {
	k.meter.Check()
	return rat(a).Add(rat(b))
}

func (k *Rationals) Sub(a, b Elem) Elem {
	k.meter.Check()
	return rat(a).Sub(rat(b))
}

func (k *Rationals) Mul(a, b Elem) Elem {
	k.meter.Check()
	return rat(a).Mul(rat(b))
}

func (k *Rationals) Dot(a, b []Elem) Elem {
	var sum number.Sum
	for i, x := range a {
		if q := rat(x); !q.IsZero() {
			k.meter.Check()
			sum.AddProduct(q, rat(b[i]))
		}
	}
	if q := sum.Value(); !q.IsZero() {
		return q
	}
	return ratZero
}
