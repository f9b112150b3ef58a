package field

import (
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Extension is base[t]/(minimal). Its elements are Poly over the base, of lower degree than the
// minimal polynomial. Which root t stands for is not its concern, so it serves all the conjugates.
type Extension struct {
	base    Field
	ring    Polys
	minimal Poly
	// overflow()[i][j] is the coefficient of t^i in t^(degree+j).
	overflow func() [][]Elem
	// traces()[i] is the trace of t^i.
	traces func() []Elem
	places placeList
}

// Extend adjoins a root of minimal, which must be monic and irreducible over base.
func Extend(base Field, minimal Poly) *Extension {
	e := &Extension{base: base, ring: Polys{base}, minimal: minimal}
	e.overflow, e.traces = Lazy(e.overflowTable), Lazy(e.powerSums)
	return e
}

// Lazy returns a function that computes its value when first called. Unlike sync.OnceValue it
// remembers no failure, so an interrupted computation starts afresh.
func Lazy[T any](compute func() T) func() T {
	var (
		mu    sync.Mutex
		done  bool
		value T
	)
	return func() T {
		mu.Lock()
		defer mu.Unlock()
		if !done {
			value = compute()
			done = true
		}
		return value
	}
}

func (e *Extension) overflowTable() [][]Elem {
	d := e.Degree()
	table := make([][]Elem, d)
	power := e.ring.Monomial(e.base.One(), d-1)
	for range d - 1 {
		power = e.ring.Rem(append(Poly{e.base.Zero()}, power...), e.minimal)
		for i := range table {
			table[i] = append(table[i], e.ring.Coeff(power, i))
		}
	}
	return table
}

// Base returns the field that was extended.
func (e *Extension) Base() Field { return e.base }

// Minimal returns the minimal polynomial of the generator over the base.
func (e *Extension) Minimal() Poly { return e.minimal }

// Degree returns the degree over the base.
func (e *Extension) Degree() int { return e.minimal.Degree() }

// Gen returns the root that was adjoined.
func (e *Extension) Gen() Elem { return e.FromCoeffs(e.ring.Monomial(e.base.One(), 1)) }

// Coeffs returns a as a polynomial in the generator.
func (e *Extension) Coeffs(a Elem) Poly { return a.(Poly) }

// FromCoeffs returns f at the generator. The degree of f may be anything.
func (e *Extension) FromCoeffs(f Poly) Elem {
	f = e.ring.New(f...)
	d := e.Degree()
	switch {
	case len(f) <= d:
		return f
	case len(f) >= 2*d || len(f) == d+1:
		return e.ring.Rem(f, e.minimal)
	}
	reduced := make(Poly, d)
	for i, row := range e.overflow() {
		reduced[i] = e.base.Add(f[i], e.base.Dot(f[d:], row[:len(f)-d]))
	}
	return e.ring.New(reduced...)
}

func (e *Extension) Meter() *work.Meter        { return e.base.Meter() }
func (e *Extension) Zero() Elem                { return Poly(nil) }
func (e *Extension) One() Elem                 { return e.ring.One() }
func (e *Extension) FromRat(q number.Rat) Elem { return e.ring.New(e.base.FromRat(q)) }
func (e *Extension) IsZero(a Elem) bool        { return len(a.(Poly)) == 0 }
func (e *Extension) Equal(a, b Elem) bool      { return e.ring.Equal(a.(Poly), b.(Poly)) }
func (e *Extension) Compare(a, b Elem) int     { return e.ring.Compare(a.(Poly), b.(Poly)) }
func (e *Extension) Add(a, b Elem) Elem        { return e.ring.Add(a.(Poly), b.(Poly)) }
func (e *Extension) Sub(a, b Elem) Elem        { return e.ring.Sub(a.(Poly), b.(Poly)) }
func (e *Extension) Neg(a Elem) Elem           { return e.ring.Neg(a.(Poly)) }
func (e *Extension) String(a Elem) string      { return e.ring.String(a.(Poly)) }

func (e *Extension) Rat(a Elem) (number.Rat, bool) {
	if f := a.(Poly); len(f) <= 1 {
		return e.base.Rat(e.ring.Coeff(f, 0))
	}
	return number.Rat{}, false
}

func (e *Extension) Size(a Elem) int {
	size := 0
	for _, c := range a.(Poly) {
		size += e.base.Size(c)
	}
	return size * len(a.(Poly))
}

func (e *Extension) Mul(a, b Elem) Elem {
	if f, g := a.(Poly), b.(Poly); len(f) <= 1 || len(g) <= 1 {
		return e.ring.Mul(f, g)
	}
	return e.Dot([]Elem{a}, []Elem{b})
}

func (e *Extension) Dot(a, b []Elem) Elem {
	var fs, gs []Poly
	length := 0
	for i := range a {
		if f, g := a[i].(Poly), b[i].(Poly); len(f) > 0 && len(g) > 0 {
			fs, gs, length = append(fs, f), append(gs, g), max(length, len(f)+len(g)-1)
		}
	}
	if IsRationals(e.base) && length >= integerMulFrom {
		return integralDot(e.Meter(), fs, gs, length).rem(e.Meter(), clearPoly(e.minimal)).poly(e.ring)
	}
	return e.FromCoeffs(e.ring.Dot(fs, gs))
}

// Inv divides once in the base, by the norm. Euclid's algorithm would divide at every step, which
// is cheap only in a finite field.
func (e *Extension) Inv(a Elem) Elem {
	f := a.(Poly)
	if len(f) <= 1 {
		return Poly{e.base.Inv(e.ring.Coeff(f, 0))}
	}
	if _, finite := Ground(e).(*Prime); finite {
		_, inverse, _ := e.ring.XGCD(f, e.minimal)
		return inverse
	}
	charpoly, cofactor := e.leverrier(a)
	return e.ring.Scale(cofactor, e.base.Neg(e.base.Inv(charpoly[0])))
}

// leverrier returns the characteristic polynomial c of a over the base, and (c(a) - c(0))/a.
func (e *Extension) leverrier(a Elem) (charpoly, cofactor Poly) {
	d := e.Degree()
	charpoly, cofactor = e.ring.Monomial(e.base.One(), d), e.ring.One()
	for i := 1; ; i++ {
		product := e.Mul(a, cofactor).(Poly)
		if i == d {
			charpoly[0] = e.base.Neg(e.ring.Coeff(product, 0))
			return charpoly, cofactor
		}
		charpoly[d-i] = e.base.Mul(Trace(e, product), e.base.FromRat(number.Frac(-1, i)))
		cofactor = e.ring.Add(product, e.ring.New(charpoly[d-i]))
	}
}

// powerSums applies Newton's identities to the minimal polynomial.
func (e *Extension) powerSums() []Elem {
	k, d := e.base, e.Degree()
	sums := []Elem{Int(k, d)}
	for i := 1; i < d; i++ {
		sum := k.Dot(e.minimal[d-i:d], slices.Concat([]Elem{Int(k, i)}, sums[1:]))
		sums = append(sums, k.Neg(sum))
	}
	return sums
}

// Trace returns the sum of the conjugates of a over the base.
func Trace(e *Extension, a Elem) Elem {
	f := a.(Poly)
	return e.base.Dot(f, e.traces()[:len(f)])
}

// Norm returns the product of the conjugates of a over the base.
func Norm(e *Extension, a Elem) Elem {
	if _, finite := Ground(e).(*Prime); finite || len(a.(Poly)) <= 1 {
		return e.ring.Resultant(e.minimal, a.(Poly))
	}
	constant := Charpoly(e, a)[0]
	if e.Degree()%2 == 1 {
		return e.base.Neg(constant)
	}
	return constant
}

// Charpoly returns the polynomial over the base whose roots are the conjugates of a. It is a power
// of the minimal polynomial of a. The characteristic must be 0 or above the degree.
func Charpoly(e *Extension, a Elem) Poly {
	charpoly, _ := e.leverrier(a)
	return charpoly
}
