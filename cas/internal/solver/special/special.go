// Package special encloses the classical special functions in complex balls.
//
// The problem: given balls for the parameters and the argument, return one that holds every value, and is about as
// narrow as they and the precision allow. It is not finite if the argument may be a pole, or lies across a cut. An
// argument that is exactly real may lie along a cut, and then has the values of mpmath.
//
// The method: gamma has Stirling's series, and its derivatives, zeta and the polylogarithm have the formula of Euler
// and Maclaurin (hurwitz.go). The others are hypergeometric. They have one convergent sum and one asymptotic one
// (series.go), and between the singular points package continuation follows their equation. Sums cancel, so a function
// is found at the midpoint of its argument, with more bits until it is narrow. A bound on its derivative then gives
// the rest of the ball (bounds.go).
//
// Sources: the NIST Digital Library of Mathematical Functions, cited as DLMF; Johansson, "Computing hypergeometric
// functions rigorously", and "Rigorous high-precision computation of the Hurwitz zeta function and its derivatives".
package special

import (
	"math/big"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

type value = ball.Complex

// A calc is a working precision.
type calc struct{ ball.Context }

func (k calc) at(bits int) calc   { return calc{ball.New(k.Meter(), bits)} }
func (k calc) more(bits int) calc { return k.at(k.Bits() + max(bits, 0)) }

// rough is the precision of a number that only goes into a bound.
func (k calc) rough() calc { return k.at(32) }

// knownBits returns how many bits of x are right, counted from its first or from the binary point.
func knownBits(x value) int { return max(x.Accuracy(), -x.RadiusExponent()) }

// refine calls f with more and more bits, until its result is as narrow as the precision or the inputs allow.
func (k calc) refine(f func(calc) value, inputs ...value) value {
	const guard = 16
	want := k.Bits()
	for _, x := range inputs {
		if !x.IsFinite() {
			return ball.Unbounded()
		}
		want = min(want, knownBits(x)-guard)
	}
	bits := min(k.Bits(), max(want, 0)+2*guard) + guard
	z := f(k.at(bits))
	if !z.IsFinite() && want > 0 {
		bits *= 2
		z = f(k.at(bits))
	}
	if !z.IsFinite() {
		return ball.Unbounded()
	}
	// The value may be zero, so the search ends well below the inverse of the terms that cancel.
	terms := min(abs(z.RadiusExponent()+bits), 1<<20)
	for limit := 4 * (bits + terms); want > 0 && z.Accuracy() < want && bits < limit; {
		added := want - z.Accuracy() + guard
		if z.HasZero() {
			added = bits
		}
		bits += added
		next := f(k.at(bits))
		gain := z.RadiusExponent() - next.RadiusExponent()
		if gain > 0 {
			z = next
		}
		if gain < added/2 { // the inputs are what makes it wide
			break
		}
	}
	return k.Add(z, value{})
}

func abs(n int) int { return max(n, -n) }

// mostTerms bounds the length of a sum.
const mostTerms = 1 << 22

func checkTerms(n float64) {
	if !(n <= mostTerms) {
		work.FailAs(work.ErrUndecided, "cannot find the digits of a special function so far out: "+
			"its sum would need more than %d terms. Take a smaller argument or order", mostTerms)
	}
}

// A constant keeps its values at some precisions. Which of them is used depends only on the precision that is asked.
type constant struct{ known sync.Map }

func (c *constant) get(k calc, find func(calc) value) value {
	bits := 128
	for bits < k.Bits() {
		bits += bits / 4
	}
	z, ok := c.known.Load(bits)
	if !ok {
		z = find(k.at(bits))
		c.known.Store(bits, z)
	}
	return k.Add(z.(value), value{})
}

var piValues constant

func (k calc) pi() value { return piValues.get(k, calc.Pi) }

var one = sync.OnceValue(func() value { return ball.Int(1) })

func (k calc) frac(n, d int) value       { return k.Rat(number.Frac(n, d)) }
func (k calc) plus(z value, n int) value { return k.Add(z, ball.Int(n)) }

// shifted is plus for a parameter, all of whose bits are kept.
func (k calc) shifted(z value, n int) value { return k.at(max(k.Bits(), length(z))+64).plus(z, n) }

// length is the number of bits in the longer part of the midpoint.
func length(z value) int {
	re, _ := z.Re.Dyadic()
	im, _ := z.Im.Dyadic()
	return max(re.BitLen(), im.BitLen())
}

func (k calc) product(z value, others ...value) value {
	for _, w := range others {
		z = k.Mul(z, w)
	}
	return z
}

func timesI(z value) value { return value{Re: z.Neg().Im, Im: z.Re} }

// signed returns (-1)^n z.
func signed(n int, z value) value {
	if n&1 != 0 {
		return z.Neg()
	}
	return z
}

// realIf drops the imaginary part of a value that is known to be real.
func realIf(isReal bool, z value) value {
	if isReal && z.IsFinite() {
		return value{Re: z.Re}
	}
	return z
}

// whole returns z as an integer, if it is exactly one of moderate size.
func whole(z value) (int, bool) {
	if !z.IsReal() || !z.IsExact() || !z.Re.Below(30) {
		return 0, false
	}
	n, e := z.Re.Dyadic()
	if e < 0 {
		return 0, false
	}
	return int(n.Int64()) << e, true
}

// nearest returns the integer that is nearest to the midpoint of z, and whether it is odd.
func nearest(z value) (n value, odd bool) {
	re, _ := value{Re: z.Re}.Nearest()
	return ball.GaussianInteger(re, new(big.Int)), re.Bit(0) == 1
}

// meetsCut reports whether z holds 0, or has points on the negative axis and off it.
func meetsCut(z value) bool {
	return z.HasZero() || !z.IsReal() && z.Im.Sign() == 0 && z.Re.Sign() <= 0
}

// log is the principal logarithm. Unlike Log it is not finite across the cut, and is finite on any other wide ball.
func (k calc) log(z value) value {
	switch {
	case meetsCut(z) || !z.IsFinite():
		return ball.Unbounded()
	case z.Accuracy() < 8:
		return withError(k.Log(z.Midpoint()), lgRadius(z)-lgLeast(z), z.IsReal())
	}
	return k.Log(z)
}

// pow is the principal power.
func (k calc) pow(z, w value) value {
	if n, ok := whole(w.Scaled(1)); ok && (n%2 == 0 || !meetsCut(z)) {
		if n%2 == 0 {
			n /= 2
		} else {
			z = k.more(32).Sqrt(z)
		}
		if n < 0 {
			z = k.more(32).Inv(z)
		}
		return k.PowInt(z, abs(n))
	}
	wide := k.more(8 + excess(w) + excess(ball.Int(z.Log2())))
	return k.Exp(wide.Mul(w, wide.log(z)))
}

// excess is the number of bits of a finite z before the binary point.
func excess(z value) int {
	if !z.IsFinite() {
		return 0
	}
	return max(z.Exponent(), 0)
}

// halfTurns returns f(πz), for an f that changes its sign with each half turn. It is exact at the multiples of 1/2,
// where f has the given values at 0 and π/2.
func (k calc) halfTurns(z value, f func(value) value, atZero, atRightAngle value) value {
	if !z.IsFinite() {
		return ball.Unbounded()
	}
	n, odd := nearest(z)
	rest := k.more(8+excess(value{Re: z.Im})).Sub(z, n)
	y := atZero
	if twice, ok := whole(rest.Scaled(1)); !ok {
		wide := k.more(8 + excess(rest))
		y = f(wide.Mul(wide.pi(), rest))
	} else if twice != 0 {
		y = k.Mul(atRightAngle, ball.Int(twice))
	}
	if odd {
		return y.Neg()
	}
	return y
}

// sinPi, cosPi and turnPi return sin(πz), cos(πz) and exp(iπz).
func (k calc) sinPi(z value) value { return k.halfTurns(z, k.Sin, value{}, one()) }
func (k calc) cosPi(z value) value { return k.halfTurns(z, k.Cos, one(), value{}) }
func (k calc) turnPi(z value) value {
	return k.halfTurns(z, func(w value) value { return k.Exp(timesI(w)) }, one(), ball.I())
}
