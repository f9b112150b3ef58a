package scalar

import (
	"math"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// A rule is the minimal polynomial of a generator g, as g^degree = Σ tail[i]*g^i. The tail has no
// trailing zeros, so that of a radical has one entry.
type rule struct {
	g      *Generator
	degree int
	tail   []field.Elem
	nums   []*poly.Poly // the tail, if it has no denominators
}

func (t *tower) addRule(g *Generator, degree int, tail []field.Elem) {
	r := &rule{g: g, degree: degree, tail: field.PolysOver(t.a.free).New(tail...)}
	for _, c := range r.tail {
		if len(c.(field.Fraction).Den()) > 0 {
			r.nums = nil
			break
		}
		r.nums = append(r.nums, c.(field.Fraction).Num())
	}
	t.rules = append(t.rules, r)
}

// reduce brings the degree in each algebraic generator below that of its rule, from the top down.
func (t *tower) reduce(e field.Elem) field.Elem {
	f := e.(field.Fraction)
	num, den := f.Num(), f.Den()
	for _, r := range slices.Backward(t.rules) {
		if _, used := slices.BinarySearch(num.Vars(), r.g.Name); !used || num.Degree(r.g.Name) < r.degree {
			continue
		}
		if r.nums != nil {
			num = r.remainder(t.a.meter, num)
			continue
		}
		rem := t.a.free.Mul(t.fractionalRemainder(r, num), t.a.free.Over(one, den)).(field.Fraction)
		num, den = rem.Num(), rem.Den()
	}
	if num == f.Num() {
		return e
	}
	return t.a.free.Over(num, den)
}

var one = poly.Const(number.Int(1))

func (r *rule) remainder(m *work.Meter, p *poly.Poly) *poly.Poly {
	cs := slices.Clone(p.Coeffs(r.g.Name))
	for top := len(cs) - 1; top >= r.degree; top-- {
		for i, c := range r.nums {
			if at := top - r.degree + i; !c.IsZero() && !cs[top].IsZero() {
				cs[at] = poly.Add(cs[at], poly.Mul(m, cs[top], c))
			}
		}
	}
	return poly.FromCoeffs(r.g.Name, cs[:r.degree])
}

func (t *tower) fractionalRemainder(r *rule, p *poly.Poly) field.Elem {
	k := t.a.free
	var cs []field.Elem
	for _, c := range p.Coeffs(r.g.Name) {
		cs = append(cs, k.FromPoly(c))
	}
	ring := field.PolysOver(k)
	return ring.Eval(ring.Rem(cs, r.minimal(k)), k.FromPoly(poly.Var(r.g.Name)))
}

// minimal returns the rule as a monic polynomial, whose coefficients are elements of the tower.
func (r *rule) minimal(k field.Field) field.Poly {
	ring := field.PolysOver(k)
	return ring.Sub(ring.Monomial(k.One(), r.degree), r.tail)
}

// add reduces, since a denominator may hold an absolute value.
func (t *tower) add(x, y field.Elem) field.Elem { return t.reduce(t.a.free.Add(x, y)) }

func (t *tower) mul(x, y field.Elem) field.Elem { return t.reduce(t.a.free.Mul(x, y)) }

// pow returns x^n for n >= 0.
func (t *tower) pow(x field.Elem, n int) field.Elem {
	f, m := x.(field.Fraction), t.a.meter
	if len(t.rulesIn(f.Num(), true)) == 0 {
		return field.Pow(t.a.free, x, n)
	}
	if n == 0 {
		return t.a.free.One()
	}
	power, height := x, 0
	for left := bits.Len(uint(n)) - 1; left > 0; left-- {
		// Once the height has begun to double with each squaring, it will go on doing so.
		p, previous := power.(field.Fraction).Num(), height
		height = heightBits(p)
		foreseen := 2 * float64(height)
		if previous > 256 && 10*height > 19*previous {
			foreseen = math.Ldexp(float64(height-previous), left)
		}
		work.Within(foreseen, m.Limits().Bits, "bits", "the size of a coefficient, in bits,")
		if power = t.mul(power, power); n>>(left-1)&1 == 1 {
			power = t.mul(power, x)
		}
	}
	return power
}

// heightBits returns the length of the longest coefficient.
func heightBits(p *poly.Poly) int {
	content, _ := p.Primitive()
	return content.BitLen() + p.Height()
}

// rulesIn returns the rules of the variables of p, with or without the absolute values.
func (t *tower) rulesIn(p *poly.Poly, moduli bool) (rules []*rule) {
	for _, r := range t.rules {
		if _, used := slices.BinarySearch(p.Vars(), r.g.Name); used && (moduli || r.g.role != modulus) {
			rules = append(rules, r)
		}
	}
	return rules
}

// inv returns 1/x. It clears the algebraic generators from the top down, each by a cofactor.
func (t *tower) inv(x field.Elem) field.Elem {
	k := t.a.free
	cofactor := k.One()
	for {
		p := x.(field.Fraction).Num()
		rules := t.rulesIn(p, p.Len() == 1)
		if len(rules) == 0 {
			return t.mul(cofactor, t.a.guarded.Inv(x))
		}
		c := t.cofactor(rules[len(rules)-1], p)
		x, cofactor = t.mul(x, c), t.mul(cofactor, c)
	}
}

// cofactor returns a nonzero c such that c*p is free of the generator of r.
func (t *tower) cofactor(r *rule, p *poly.Poly) field.Elem {
	k, name := t.a.free, r.g.Name
	cs := p.Coeffs(name)
	if len(r.tail) == 1 { // g^degree is known
		if low := slices.IndexFunc(cs, func(c *poly.Poly) bool { return !c.IsZero() }); low == len(cs)-1 {
			return k.FromPoly(poly.Pow(t.a.meter, poly.Var(name), r.degree-low))
		}
		if r.degree == 2 {
			return k.FromPoly(poly.FromCoeffs(name, []*poly.Poly{cs[0], poly.Neg(cs[1])}))
		}
	}
	c := t.chainThrough(r)
	return c.out(c.k.Inv(c.in(k.FromPoly(p))))
}

// chainThrough returns the field of the rules up to r. The tower need not be finished.
func (t *tower) chainThrough(r *rule) *chain {
	if t.chain != nil && r == t.rules[len(t.rules)-1] {
		return t.chain()
	}
	return newChain(t.a, t.a.guarded, t.rules[:slices.Index(t.rules, r)+1])
}

// substitute puts elements of t for variables, all at once. Other variables must be live.
func (t *tower) substitute(f field.Fraction, images map[string]field.Elem) field.Elem {
	var kept []factor.Power
	result := t.evaluate(f.Num(), images)
	for _, d := range f.Den() {
		if hasAny(d.Base, images) {
			result = t.mul(result, t.pow(t.inv(t.evaluate(d.Base, images)), d.Exp))
		} else {
			kept = append(kept, d)
		}
	}
	return t.a.free.Mul(result, t.a.free.Over(one, kept))
}

// evaluate is substitute for a polynomial. Images that are fractions, or sums of algebraic
// generators, go in by Horner's rule so that each step is reduced. Package poly does the rest.
func (t *tower) evaluate(p *poly.Poly, images map[string]field.Elem) field.Elem {
	direct := map[string]*poly.Poly{}
	for _, name := range p.Vars() {
		image, ok := images[name].(field.Fraction)
		switch {
		case !ok:
		case len(image.Den()) == 0 && (image.Num().Len() == 1 || len(t.rulesIn(image.Num(), true)) == 0):
			direct[name] = image.Num()
		default:
			return t.horner(p.Coeffs(name), image, images)
		}
	}
	if len(direct) > 0 {
		p = poly.Subs(t.a.meter, p, direct)
	}
	return t.reduce(t.a.free.FromPoly(p))
}

func (t *tower) horner(cs []*poly.Poly, x field.Elem, images map[string]field.Elem) field.Elem {
	sum, last := t.a.free.Zero(), len(cs)-1
	for i, c := range slices.Backward(cs) {
		if !c.IsZero() || i == 0 {
			t.a.meter.Check()
			sum, last = t.add(t.mul(sum, t.pow(x, last-i)), t.evaluate(c, images)), i
		}
	}
	return sum
}
