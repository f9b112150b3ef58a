package scalar

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Angles here are in turns: 1 is the full circle.

func fractionalPart(q number.Rat) number.Rat { return q.Sub(q.Floor()) }

// unity returns exp(2*pi*I*turns). Those of order dividing 24 are written in radicals.
func (a *Algebra) unity(turns number.Rat) Scalar {
	turns = fractionalPart(turns)
	n, ok := index(turns)
	if !ok {
		return a.expAtom(a.Mul(a.I(), a.Pi()), turns.Add(turns))
	}
	k := int(turns.Num().Int64())
	switch {
	case n == 1:
		return Int(1)
	case n%4 == 2:
		return a.Neg(a.unity(turns.Add(number.Frac(1, 2))))
	case n == 4:
		return a.PowInt(a.I(), k)
	case n == 3:
		return a.PowInt(a.Dot([]Scalar{Frac(-1, 2), a.I()}, []Scalar{Int(1), a.Sqrt(Frac(3, 4))}), k)
	case n == 8:
		return a.PowInt(a.Mul(a.Add(Int(1), a.I()), a.Sqrt(Frac(1, 2))), k)
	case 24%n == 0: // 1 = 9 - 8
		return a.Mul(a.unity(turns.Mul(number.Int(9))), a.unity(turns.Mul(number.Int(-8))))
	}
	first := number.Frac(1, n)
	return a.PowInt(a.intern("unity("+first.String()+")", Generator{Kind: KindUnity, Arg: FromRat(first), role: general}), k)
}

// cosine returns cos(2*pi*turns).
func (a *Algebra) cosine(turns number.Rat) Scalar {
	turns = fractionalPart(turns)
	half := number.Frac(1, 2)
	n, ok := index(turns)
	switch {
	case turns.Cmp(half) > 0:
		return a.cosine(turns.Neg())
	case turns.Cmp(number.Frac(1, 4)) > 0:
		return a.Neg(a.cosine(half.Sub(turns)))
	case !ok || 24%n == 0:
		z := a.unity(turns)
		return a.Mul(a.Add(z, a.Inv(z)), Frac(1, 2))
	case n == 5:
		return a.Mul(a.Sub(a.Sqrt(Int(5)), Int(1)), Frac(1, 4))
	case n == 10:
		return a.Mul(a.Add(a.Sqrt(Int(5)), Int(1)), Frac(1, 4))
	}
	return a.intern("cos("+turns.String()+")", Generator{Kind: KindCosine, Arg: FromRat(turns), role: general})
}

// cyclotomic returns the minimal polynomial of a root of unity of order n. For a prime p,
// Φ(mp)(x) is Φ(m)(x^p), divided by Φ(m)(x) unless p divides m.
func (a *Algebra) cyclotomic(n int) field.Poly {
	k, ring := a.rationals, field.PolysOver(a.rationals)
	if n == 1 {
		return ring.Linear(k.One())
	}
	p := 2
	for n%p != 0 {
		p++
	}
	lower := a.cyclotomic(n / p)
	f := field.Poly(field.Zeros(k, p*lower.Degree()+1))
	for i, c := range lower {
		f[p*i] = c
	}
	if n/p%p == 0 {
		return f
	}
	return ring.Quo(f, lower)
}

// cyclotomicOverI returns the minimal polynomial over Q(i) of g = exp(2*pi*I/n), with no factoring. Unless 4 divides n
// it is Φ(n). For n = 4*s*m with m odd and s a power of 2, g^s is i^m times a primitive root of unity of order m.
func (t *tower) cyclotomicOverI(g *Generator) field.Poly {
	if g.period()%4 != 0 {
		return t.defining(g)
	}
	s := g.period() / 4 & -(g.period() / 4)
	m, k := g.period()/4/s, t.a.free
	phi := field.EmbedAll(t.a.rationals, k, t.a.cyclotomic(m))
	degree := len(phi) - 1
	f := field.Poly(field.Zeros(k, s*degree+1))
	for j, c := range phi {
		f[s*j] = k.Mul(c, t.pow(t.lift(t.a.I()), m*(degree-j)%4))
	}
	return f
}

// cosinePolynomial returns the minimal polynomial of cos(2*pi/n), for n > 2. The cyclotomic one is a
// palindrome, so on the unit circle it is a sum of Chebyshev polynomials in the cosine.
func (a *Algebra) cosinePolynomial(n int) field.Poly {
	k, ring := a.rationals, field.PolysOver(a.rationals)
	phi := a.cyclotomic(n)
	middle := phi.Degree() / 2
	twice := ring.Monomial(field.Int(k, 2), 1)
	sum, previous, current := ring.New(phi[middle]), ring.New(field.Int(k, 2)), twice
	for _, c := range phi[middle+1:] {
		sum = ring.Add(sum, ring.Scale(current, c))
		previous, current = current, ring.Sub(ring.Mul(twice, current), previous)
	}
	return ring.Monic(sum)
}

// multipleAngle returns a root of unity or a cosine in terms of one that the tower has, if its
// angle is a multiple of the other's. That saves factoring a polynomial of high degree.
func (t *tower) multipleAngle(g *Generator) (field.Elem, bool) {
	for _, h := range t.adjoined {
		if g.period() == 0 || h.period() == 0 || g.Kind == KindUnity && h.Kind == KindCosine {
			continue
		}
		for n := range h.period() {
			if !fractionalPart(h.Arg.q.Mul(number.Int(n))).Equal(g.Arg.q) {
				continue
			}
			k, z := t.a.free, t.lift(t.a.Variable(h.Name))
			switch {
			case h.Kind == KindCosine:
				value, _ := t.chebyshev(z, n)
				return value, true
			case g.Kind == KindCosine:
				return k.Mul(k.Add(t.pow(z, n), t.pow(z, h.period()-n)), k.FromRat(number.Frac(1, 2))), true
			}
			return t.pow(z, n), true
		}
	}
	return nil, false
}

// chebyshev returns cos(n*u) and cos((n + 1)*u), given c = cos(u).
func (t *tower) chebyshev(c field.Elem, n int) (value, next field.Elem) {
	k := t.a.free
	if n == 0 {
		return k.One(), c
	}
	sum := func(x, y, difference field.Elem) field.Elem { return k.Sub(t.mul(k.Add(x, x), y), difference) }
	x, y := t.chebyshev(c, n/2)
	if n%2 == 0 {
		return sum(x, x, k.One()), sum(x, y, c)
	}
	return sum(x, y, c), sum(y, y, k.One())
}

// turns returns the argument of a nonzero number, in (-1/2, 1/2], if it is a simple fraction of a turn.
func (a *Algebra) turns(x Scalar) (turns number.Rat, ok bool) {
	if a.IsReal(x) {
		return number.Frac(1-a.realSign(x), 4), true
	}
	s := a.at(0, 96)
	turns, ok = simpleFraction(s.c.Arg(s.scalar(x)).Re.Float64() / (2 * math.Pi))
	if !ok || turns.IsZero() || turns.Abs().Equal(number.Frac(1, 2)) {
		return turns, false
	}
	proved := false
	work.Try(work.ErrUndecided, func() {
		modulus := a.Mul(x, a.unity(turns.Neg()))
		proved = a.IsReal(modulus) && a.realSign(modulus) > 0
	})
	return turns, proved
}

// simpleFraction guesses a fraction from its approximation. The caller must prove the guess.
func simpleFraction(x float64) (number.Rat, bool) {
	for n := 1; n <= 360 && math.Abs(x) < 4; n++ {
		if k := math.Round(x * float64(n)); math.Abs(x*float64(n)-k) < 1e-11 {
			return number.Frac(int(k), n), true
		}
	}
	return number.Rat{}, false
}
