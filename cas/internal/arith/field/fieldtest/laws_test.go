package fieldtest_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work"
)

// A ring is what the laws need of a field, or of polynomials, matrices or series over one.
type ring[T any] struct {
	zero, one     T
	random        func() T
	add, sub, mul func(a, b T) T
	neg           func(T) T
	equal         func(a, b T) bool
	text          func(T) string
	commutative   bool
}

func (r ring[T]) checkLaws(t *testing.T) {
	t.Helper()
	a, b, c := r.random(), r.random(), r.random()
	operands := func() string { return r.text(a) + "; " + r.text(b) + "; " + r.text(c) }
	before := operands()
	law := func(name string, left, right T) {
		t.Helper()
		if !r.equal(left, right) {
			t.Errorf("%s fails on %s: %s is not %s", name, before, r.text(left), r.text(right))
		}
	}
	law("a + 0 = a", r.add(a, r.zero), a)
	law("a*1 = a", r.mul(a, r.one), a)
	law("0*a = 0", r.mul(r.zero, a), r.zero)
	law("a - a = 0", r.sub(a, a), r.zero)
	law("a - b = a + -b", r.sub(a, b), r.add(a, r.neg(b)))
	law("a + b = b + a", r.add(a, b), r.add(b, a))
	law("(a + b) + c = a + (b + c)", r.add(r.add(a, b), c), r.add(a, r.add(b, c)))
	law("(ab)c = a(bc)", r.mul(r.mul(a, b), c), r.mul(a, r.mul(b, c)))
	law("a(b + c) = ab + ac", r.mul(a, r.add(b, c)), r.add(r.mul(a, b), r.mul(a, c)))
	law("(a + b)c = ac + bc", r.mul(r.add(a, b), c), r.add(r.mul(a, c), r.mul(b, c)))
	if r.commutative {
		law("ab = ba", r.mul(a, b), r.mul(b, a))
	}
	if operands() != before {
		t.Errorf("the operands changed from %s to %s", before, operands())
	}
}

func TestRingLaws(t *testing.T) {
	fieldtest.Run(t, 25, func(t *testing.T, k field.Field, rng *rand.Rand) {
		ring[field.Elem]{k.Zero(), k.One(), func() field.Elem { return fieldtest.Elem(k, rng) },
			k.Add, k.Sub, k.Mul, k.Neg, k.Equal, k.String, true}.checkLaws(t)

		p := field.PolysOver(k)
		ring[field.Poly]{nil, p.One(), func() field.Poly { return p.New(fieldtest.Elems(k, rng.IntN(8), rng)...) },
			p.Add, p.Sub, p.Mul, p.Neg, p.Equal, p.String, true}.checkLaws(t)

		type m = *matrix.Matrix
		n := 1 + rng.IntN(3)
		ring[m]{matrix.Zero(k, n, n), matrix.Identity(k, n), func() m { return fieldtest.Matrix(k, n, n, rng) },
			m.Add, m.Sub, m.Mul, m.Neg, m.Equal, m.String, n == 1}.checkLaws(t)

		type s = series.Series
		precision := func() int { return []int{2, 4, series.Exact}[rng.IntN(3)] }
		ring[s]{series.Zero(k, series.Exact), series.Monomial(k, k.One(), 0),
			func() s { return series.New(k, rng.IntN(3)-1, fieldtest.Elems(k, 4, rng), precision()) },
			s.Add, s.Sub, s.Mul, s.Neg, func(a, b s) bool { return a.Sub(b).IsZero() }, s.String, true}.checkLaws(t)

		type sm = *series.Matrix
		ring[sm]{series.ZeroMatrix(k, 2, 2, series.Exact), series.Identity(k, 2), func() sm {
			terms := []m{fieldtest.Matrix(k, 2, 2, rng), nil, fieldtest.Matrix(k, 2, 2, rng)}
			return series.NewMatrix(k, 2, 2, rng.IntN(3)-1, terms, precision())
		}, sm.Add, sm.Sub, sm.Mul, sm.Neg, func(a, b sm) bool { return a.Sub(b).IsZero() }, sm.String, false}.checkLaws(t)
	})
}

func TestFieldLaws(t *testing.T) {
	fieldtest.Run(t, 60, func(t *testing.T, k field.Field, rng *rand.Rand) {
		u, v := fieldtest.Elems(k, 6, rng), fieldtest.Elems(k, 6, rng)
		sum := k.Zero()
		for i := range u {
			sum = k.Add(sum, k.Mul(u[i], v[i]))
		}
		if dot := k.Dot(u, v); !k.Equal(dot, sum) {
			t.Errorf("Dot is %s, and the sum %s", k.String(dot), k.String(sum))
		}
		a, b := u[0], sum
		if k.Compare(a, b) != -k.Compare(b, a) || (k.Compare(a, b) == 0) != k.IsZero(k.Sub(a, b)) {
			t.Errorf("Compare is not an order on %s and %s", k.String(a), k.String(b))
		}
		if !k.IsZero(b) && !k.Equal(field.Div(k, k.Mul(a, b), b), a) {
			t.Errorf("ab/b is not a for %s and %s", k.String(a), k.String(b))
		}
		if err := work.Catch(func() { k.Inv(k.Sub(a, a)) }); !errors.Is(err, work.ErrDivisionByZero) {
			t.Errorf("1/0 gives %v", err)
		}
	})
}
