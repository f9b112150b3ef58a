package field

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// A residueRing is the lowest extension of a tower under a specialization. Its elements are
// zp.Poly. It passes for a field until it must invert a zero divisor, and then it fails with
// work.ErrDivisionByZero. So do extensions of it, which invert through norms.
type residueRing struct {
	ring     zp.Ring
	minimal  zp.Poly
	quotient zp.Quotient
}

func (k *residueRing) Meter() *work.Meter    { return k.ring.Meter }
func (k *residueRing) Zero() Elem            { return zp.Poly(nil) }
func (k *residueRing) One() Elem             { return zp.Poly{1} }
func (k *residueRing) IsZero(a Elem) bool    { return k.Size(a) == 0 }
func (k *residueRing) Equal(a, b Elem) bool  { return k.Compare(a, b) == 0 }
func (k *residueRing) Compare(a, b Elem) int { return slices.Compare(a.(zp.Poly), b.(zp.Poly)) }
func (k *residueRing) Size(a Elem) int       { return len(a.(zp.Poly)) }
func (k *residueRing) Add(a, b Elem) Elem    { return k.ring.Add(a.(zp.Poly), b.(zp.Poly)) }
func (k *residueRing) Sub(a, b Elem) Elem    { return k.ring.Sub(a.(zp.Poly), b.(zp.Poly)) }
func (k *residueRing) Neg(a Elem) Elem       { return k.ring.Sub(nil, a.(zp.Poly)) }
func (k *residueRing) Mul(a, b Elem) Elem    { return k.quotient.Mul(a.(zp.Poly), b.(zp.Poly)) }
func (k *residueRing) String(a Elem) string  { return fmt.Sprint(a) }

func (k *residueRing) FromRat(q number.Rat) Elem {
	return specialization{Ring: k.ring}.overGround(Poly{q})
}

func (k *residueRing) Rat(a Elem) (number.Rat, bool) {
	return number.Int(int64(k.ring.Eval(a.(zp.Poly), 0))), k.Size(a) <= 1
}

func (k *residueRing) Inv(a Elem) Elem {
	inverse, ok := k.ring.InvMod(a.(zp.Poly), k.minimal)
	if !ok {
		work.Throw(work.ErrDivisionByZero)
	}
	return inverse
}

func (k *residueRing) Dot(a, b []Elem) Elem {
	var sum zp.Poly
	for i := range a {
		sum = k.ring.Add(sum, k.ring.Mul(a[i].(zp.Poly), b[i].(zp.Poly)))
	}
	return k.quotient.Reduce(sum)
}
