package field

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// Fractions is the field of rational functions over Q in any variables. Its elements are Fraction.
//
// Denominators stay factored. In perturbation theory they are products of a few gaps, so a sum
// needs no gcd, only trial division by those gaps. The price is one factorisation for each Inv.
type Fractions struct {
	meter *work.Meter
	guard func(*poly.Poly)

	mu       sync.Mutex
	factored map[string][]factor.Power
}

// A Fraction is a rational function in lowest terms.
type Fraction struct {
	num *poly.Poly
	den []factor.Power
}

// Whole returns p over the denominator 1.
func Whole(p *poly.Poly) Fraction { return Fraction{num: p} }

// Scale returns q*a, for q other than 0.
func (a Fraction) Scale(q number.Rat) Fraction { return Fraction{poly.Scale(a.num, q), a.den} }

// Num returns the numerator, which holds the rational content.
func (a Fraction) Num() *poly.Poly { return a.num }

// Den returns the denominator: powers of primitive irreducibles, in the order of poly.Compare.
func (a Fraction) Den() []factor.Power { return a.den }

// NewFractions returns the field. Where variables stand for functions that may hide a relation,
// guard must prove that a polynomial in them is not zero, or fail. It is called before each
// division by one, and may be nil.
func NewFractions(m *work.Meter, guard func(*poly.Poly)) *Fractions {
	return &Fractions{meter: m, guard: guard, factored: map[string][]factor.Power{}}
}

// Nonzero reports whether a is not zero. Unlike IsZero it consults the guard, so an algorithm that
// takes a branch on an element without dividing by it asks this.
func Nonzero(k Field, a Elem) bool {
	if k.IsZero(a) {
		return false
	}
	if ground, ok := Ground(k).(*Fractions); ok && ground.guard != nil {
		for _, e := range slices.Backward(Tower(k)) {
			a = Norm(e, a)
		}
		if _, constant := a.(Fraction).num.Constant(); !constant {
			ground.guard(a.(Fraction).num)
		}
	}
	return true
}

var (
	fractionZero Elem = Fraction{num: poly.Const(number.Rat{})}
	fractionOne  Elem = Fraction{num: poly.Const(number.Int(1))}
)

// FromPoly returns p as a rational function.
func (k *Fractions) FromPoly(p *poly.Poly) Elem { return Fraction{num: p} }

// Over returns num/den in lowest terms, for a denominator in the form that Den returns.
func (k *Fractions) Over(num *poly.Poly, den []factor.Power) Elem { return k.cancel(num, den, nil) }

func (k *Fractions) Meter() *work.Meter        { return k.meter }
func (k *Fractions) Zero() Elem                { return fractionZero }
func (k *Fractions) One() Elem                 { return fractionOne }
func (k *Fractions) FromRat(q number.Rat) Elem { return Fraction{num: poly.Const(q)} }
func (k *Fractions) IsZero(a Elem) bool        { return a.(Fraction).num.IsZero() }
func (k *Fractions) Sub(a, b Elem) Elem        { return k.Add(a, k.Neg(b)) }

func (k *Fractions) Neg(a Elem) Elem {
	return Fraction{poly.Neg(a.(Fraction).num), a.(Fraction).den}
}

func (k *Fractions) Rat(a Elem) (number.Rat, bool) {
	if len(a.(Fraction).den) > 0 {
		return number.Rat{}, false
	}
	return a.(Fraction).num.Constant()
}

func (k *Fractions) Equal(a, b Elem) bool {
	x, y := a.(Fraction), b.(Fraction)
	return poly.Equal(x.num, y.num) && compareDenominators(x.den, y.den) == 0
}

func (k *Fractions) Compare(a, b Elem) int {
	x, y := a.(Fraction), b.(Fraction)
	return cmp.Or(compareDenominators(x.den, y.den), poly.Compare(x.num, y.num))
}

func (k *Fractions) Size(a Elem) int {
	x := a.(Fraction)
	size := x.num.Len() * (1 + max(0, x.num.TotalDegree()))
	for _, f := range x.den {
		size += f.Base.Len()
	}
	return size
}

func (k *Fractions) String(a Elem) string {
	s := a.(Fraction).num.String()
	for i, f := range a.(Fraction).den {
		if i == 0 {
			s = "(" + s + ")"
		}
		s += fmt.Sprintf("/(%s)^%d", f.Base, f.Exp)
	}
	return s
}

// Add can cancel only a factor that has the same power in both denominators.
func (k *Fractions) Add(a, b Elem) Elem {
	x, y := a.(Fraction), b.(Fraction)
	switch {
	case x.num.IsZero():
		return b
	case y.num.IsZero():
		return a
	case len(x.den)+len(y.den) == 0:
		return Fraction{num: poly.Add(x.num, y.num)}
	}
	var tied []bool
	den := mergeDenominators(x.den, y.den, func(i, j int) int {
		tied = append(tied, i == j)
		return max(i, j)
	})
	return k.cancel(poly.Add(k.raise(x.num, x.den, den), k.raise(y.num, y.den, den)), den, tied)
}

// Mul cancels crosswise before it multiplies.
func (k *Fractions) Mul(a, b Elem) Elem {
	x, y := a.(Fraction), b.(Fraction)
	if x.num.IsZero() || y.num.IsZero() {
		return fractionZero
	}
	x, y = k.cancel(x.num, y.den, absentFrom(y.den, x.den)), k.cancel(y.num, x.den, absentFrom(x.den, y.den))
	return Fraction{poly.Mul(k.meter, x.num, y.num), multiplyDenominators(x.den, y.den)}
}

// pow returns x^n for n > 0. Nothing can cancel, and the size is checked before the work starts.
func (k *Fractions) pow(x Fraction, n int) Fraction {
	den := slices.Clone(x.den)
	for i := range den {
		work.Within(float64(den[i].Exp)*float64(n), k.meter.Limits().Degree, "degree", "the degree")
		den[i].Exp *= n
	}
	return Fraction{poly.Pow(k.meter, x.num, n), den}
}

func (k *Fractions) Inv(a Elem) Elem {
	x := a.(Fraction)
	if !Nonzero(k, a) {
		work.Throw(work.ErrDivisionByZero)
	}
	content, primitive := x.num.Primitive()
	return Fraction{k.raise(poly.Const(content.Inv()), nil, x.den), k.factors(primitive)}
}

// factoredKept bounds the cache of factorisations, so that a long-lived workspace stays flat.
const factoredKept = 512

func (k *Fractions) factors(primitive *poly.Poly) []factor.Power {
	if _, constant := primitive.Constant(); constant {
		return nil
	}
	key := primitive.Key()
	k.mu.Lock()
	fs, known := k.factored[key]
	k.mu.Unlock()
	if known {
		return fs
	}
	_, fs = factor.Complete(k.meter, primitive)
	k.mu.Lock()
	defer k.mu.Unlock()
	if len(k.factored) >= factoredKept {
		clear(k.factored)
	}
	k.factored[key] = fs
	return fs
}

// Dot sums the products that share a denominator as polynomials, and cancels once at the end.
func (k *Fractions) Dot(a, b []Elem) Elem {
	var groups []*productGroup
	for i := range a {
		x, y := a[i].(Fraction), b[i].(Fraction)
		if x.num.IsZero() || y.num.IsZero() {
			continue
		}
		d := multiplyDenominators(x.den, y.den)
		at, found := slices.BinarySearchFunc(groups, d, func(g *productGroup, d []factor.Power) int { return compareDenominators(g.den, d) })
		if !found {
			groups = slices.Insert(groups, at, &productGroup{den: d})
		}
		g := groups[at]
		g.left, g.right = append(g.left, x.num), append(g.right, y.num)
	}
	if len(groups) == 0 {
		return fractionZero
	}
	num, den := k.sumGroups(groups)
	return k.cancel(num, den, nil)
}

// A productGroup is a sum of products of polynomials over one denominator.
type productGroup struct {
	den         []factor.Power
	left, right []*poly.Poly
}

// sumGroups adds by halves, without cancelling. Neighbours in the sorted list have similar
// denominators, so a missing factor multiplies a whole run of them at once.
func (k *Fractions) sumGroups(groups []*productGroup) (*poly.Poly, []factor.Power) {
	if len(groups) == 1 {
		return poly.Dot(k.meter, groups[0].left, groups[0].right), groups[0].den
	}
	k.meter.Check()
	x, xDen := k.sumGroups(groups[:len(groups)/2])
	y, yDen := k.sumGroups(groups[len(groups)/2:])
	den := lcmDenominators(xDen, yDen)
	return poly.Add(k.raise(x, xDen, den), k.raise(y, yDen, den)), den
}

// Diff returns the partial derivative of a in the variable v. With g the product of the factors
// f^e that hold v, each taken once, (n/d)' = (n' g - n sum(e f' g/f)) / (d g).
func (k *Fractions) Diff(a Elem, v string) Elem {
	x := a.(Fraction)
	g, sum := poly.Const(number.Int(1)), poly.Const(number.Rat{})
	den, free := slices.Clone(x.den), make([]bool, len(x.den))
	for i, f := range x.den {
		if free[i] = f.Base.Degree(v) == 0; free[i] {
			continue
		}
		sum = poly.Dot(k.meter, []*poly.Poly{sum, g}, []*poly.Poly{f.Base, poly.Scale(f.Base.Diff(v), number.Int(-f.Exp))})
		g = poly.Mul(k.meter, g, f.Base)
		den[i].Exp++
	}
	return k.cancel(poly.Dot(k.meter, []*poly.Poly{x.num.Diff(v), x.num}, []*poly.Poly{g, sum}), den, free)
}
