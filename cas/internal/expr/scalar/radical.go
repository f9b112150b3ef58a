package scalar

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// maxIndex is the highest index of a radical, and order of a root of unity, that is treated as
// algebraic. Beyond it, as in 2^0.1234, a power is an exponential like any other.
const maxIndex = 1000

// Pow returns the principal value of x^y, which is exp(y*log(x)).
func (a *Algebra) Pow(x, y Scalar) Scalar {
	switch {
	case y.v == nil:
		return a.PowRat(x, y.q)
	case !x.IsPlainZero():
		return a.exp(a.Mul(y, a.log(x)))
	case a.IsConstant(y) && a.realSign(a.Re(y)) <= 0:
		work.FailAs(work.ErrDivisionByZero, "division by zero: 0^(%s) is not defined", a.Brief(y))
	}
	a.AssumePositive(a.Re(y))
	return x
}

// PowRat returns the principal value of x^q.
func (a *Algebra) PowRat(x Scalar, q number.Rat) Scalar {
	if n, ok := q.Int(); ok {
		return a.PowInt(x, n)
	}
	if x.IsPlainZero() || x.isOne() {
		return a.PowInt(x, q.Sign())
	}
	m, small := number.FromInt(q.Num()).Int()
	n, ok := index(q)
	switch {
	case !ok || a.Same(x, Int(-1)):
		return a.exp(a.Mul(FromRat(q), a.log(x)))
	case !small:
		work.Within(q.Abs().Float64()*float64(n), a.meter.Limits().Degree, "degree", "the exponent")
	}
	return a.PowInt(a.root(x, n), m)
}

// index returns the denominator of q, if it is at most maxIndex.
func index(q number.Rat) (int, bool) {
	n, ok := number.FromInt(q.Den()).Int()
	return n, ok && n <= maxIndex
}

// Sqrt returns the principal square root.
func (a *Algebra) Sqrt(x Scalar) Scalar { return a.PowRat(x, number.Frac(1, 2)) }

// root returns the principal n-th root of a nonzero x. All its steps rest on one identity: the
// principal root of p*x is the product of those of p and x, if p is positive.
func (a *Algebra) root(x Scalar, n int) Scalar {
	if x.v == nil {
		return a.rationalRoot(x.q, n)
	}
	if a.mustHold(x) {
		return a.heldRoot(x, n)
	}
	if rest, peeled := a.peel(x); len(peeled) > 0 {
		result := a.root(rest, n)
		for _, p := range peeled {
			g := a.generatorsOf(p.Base)[0]
			if g.Kind == KindExp {
				result = a.Mul(result, a.exp(a.Mul(g.Arg, Frac(p.Exp, n))))
			} else {
				result = a.Mul(result, a.PowRat(g.Arg, number.Frac(p.Exp, n*g.Index)))
			}
		}
		return result
	}
	if !a.splittable(x) {
		return a.generalRoot(x, n)
	}
	unit, powers := a.positiveFactors(x)
	result := a.rationalRoot(unit, n)
	for _, p := range powers {
		if p.Exp%n == 0 {
			result = a.Mul(result, a.PowInt(p.Base, p.Exp/n))
		} else {
			result = a.Mul(result, a.PowInt(a.radical(p.Base, n, kummer), p.Exp))
		}
	}
	return result
}

func (a *Algebra) rationalRoot(q number.Rat, n int) Scalar {
	result := Int(1)
	if q.Sign() < 0 {
		result = a.unity(number.Frac(1, 2*n))
	}
	for _, p := range a.primePowers(q, n) {
		exponent := number.Frac(p.Exp, n)
		whole, _ := exponent.Floor().Int()
		result = a.Mul(result, a.PowInt(p.Base, whole))
		if rest := p.Exp - whole*n; rest > 0 {
			result = a.Mul(result, a.PowInt(a.radical(p.Base, n, kummer), rest))
		}
	}
	return result
}

// radical returns the generator x^(1/n). The root of a symbol or of pi needs no rule: it takes the
// place of the symbol, which is then its power.
func (a *Algebra) radical(x Scalar, n int, r role) Scalar {
	g := Generator{Kind: KindRadical, Arg: x, Index: n, role: r, family: "root(" + x.key() + ")", scale: number.Frac(1, n)}
	g.splits = r != general
	name := g.family + strconv.Itoa(n)
	if base, ok := x.variable(); ok && a.Generator(base).Kind <= KindPi {
		g.role, g.family = free, base
	}
	return a.intern(name, g)
}

// peel takes from x the powers of radicals and exponentials that are factors of its form and may
// be taken for positive.
func (a *Algebra) peel(x Scalar) (rest Scalar, peeled []Power) {
	rest = x
	for _, g := range a.generatorsOf(x) {
		e := a.soleExponent(x, g.Name)
		if e == 0 || g.Kind != KindRadical && g.Kind != KindExp || !a.Aside().IsReal(g.Arg) {
			continue
		}
		p := Power{a.Variable(g.Name), e}
		rest, peeled = a.wrap(a.free.Mul(a.fraction(rest), a.freePower(g.Name, -e))), append(peeled, p)
	}
	for _, p := range peeled {
		// (x^(1/2))^(1/3) is x^(1/6) for every x, since the argument of x only shrinks.
		g := a.generatorsOf(p.Base)[0]
		if g.Kind == KindExp {
			a.IsReal(g.Arg) // for its assumptions
			a.AssumeReal(g.Arg)
		} else if len(peeled) > 1 || rest.v != nil || rest.q.Sign() < 0 || p.Exp < 0 || p.Exp > g.Index {
			a.AssumePositive(g.Arg)
		}
	}
	return a.deflate(rest), peeled
}

// soleExponent returns e if the form of x is name^e times something free of the variable, or else 0.
func (a *Algebra) soleExponent(x Scalar, name string) int {
	num, den := x.View()
	e := num.Degree(name)
	if e > 0 && num.Coeff(name, e).Len() != num.Len() {
		return 0
	}
	for _, d := range den {
		if d.Base.Degree(name) > 0 {
			if d.Base.Len() > 1 {
				return 0
			}
			e -= d.Exp
		}
	}
	return e
}

// splittable reports whether x is a rational function of symbols, pi and logarithms or the like,
// whose factors mean what they seem to.
func (a *Algebra) splittable(x Scalar) bool {
	return !slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool {
		return g.Kind > KindPi && g.Kind < KindLog || len(g.Symbols) == 0 && !a.IsReal(a.Variable(g.Name))
	})
}

// positiveFactors writes a splittable x as a rational times powers of coprime square-free
// polynomials, one for each exponent. Those whose exponent is not 1 are taken to be positive. The
// one whose exponent is 1 keeps the sign of x, so sqrt(1 - x^2) and sqrt(-x) assume nothing.
func (a *Algebra) positiveFactors(x Scalar) (number.Rat, []Power) {
	num, den := x.View()
	unit, factors := factor.SquareFree(a.meter, num)
	for _, d := range a.byExponent(den) {
		factors = append(factors, factor.Power{Base: d.Base, Exp: -d.Exp})
	}
	powers := make([]Power, len(factors))
	flip := func(p *Power) {
		if p.Base = a.Neg(p.Base); p.Exp%2 != 0 {
			unit = unit.Neg()
		}
	}
	// The sign goes where it is least surprising: to a factor with terms of both signs.
	bearer, best := -1, 0
	for i, f := range factors {
		p := &powers[i]
		*p = Power{a.wrap(a.free.FromPoly(f.Base)), f.Exp}
		if a.likelySign(p.Base) < 0 {
			flip(p)
		}
		if f.Exp != 1 && a.guidedSign(p.Base) != 0 || a.FactSign(p.Base) > 0 {
			continue // its sign is settled
		}
		score := 0
		if f.Exp%2 != 0 && f.Base.HasMixedSigns() && !a.evidentlyPositive(p.Base) {
			score += 2
		}
		if f.Exp == 1 && !a.evidentlyPositive(p.Base) {
			score++
		}
		if score > best && !a.IsConstant(p.Base) {
			bearer, best = i, score
		}
	}
	if unit.Sign() < 0 && bearer >= 0 {
		flip(&powers[bearer])
	}
	for _, p := range powers {
		if p.Exp != 1 || unit.Sign() < 0 { // a sign that stays outside needs every factor positive
			a.assumeNonnegative(p.Base)
		}
	}
	return unit, powers
}

// byExponent multiplies together the factors that have the same exponent.
func (a *Algebra) byExponent(factors []factor.Power) (groups []factor.Power) {
	for _, f := range factors {
		if at := slices.IndexFunc(groups, func(g factor.Power) bool { return g.Exp == f.Exp }); at >= 0 {
			groups[at].Base = poly.Mul(a.meter, groups[at].Base, f.Base)
		} else {
			groups = append(groups, f)
		}
	}
	return groups
}

// likelySign is the sign of a real number. For a polynomial in symbols it is that of the constant
// term, which is right where the symbols are small, or failing that of the leading term.
func (a *Algebra) likelySign(x Scalar) int {
	if a.IsConstant(x) {
		return a.realSign(x)
	}
	if sign := cmp.Or(a.guidedSign(x), a.FactSign(x)); sign != 0 {
		return sign
	}
	num, _ := x.View()
	if c := num.ConstantTerm(); !c.IsZero() {
		return c.Sign()
	}
	content, _ := num.Primitive()
	return content.Sign()
}

func (a *Algebra) guidedSign(x Scalar) int {
	if a.manner.guide == nil {
		return 0
	}
	return a.manner.guide(x)
}
