package special

import (
	"math"
	"math/cmplx"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Bounds on errors are floats that hold binary logarithms, so they cannot overflow. Their rounding is far below the
// margin that withError adds.

// lg bounds the logarithm of the modulus of z from above.
func lg(z value) float64 {
	if !z.IsFinite() {
		return math.Inf(1)
	}
	return lgOfParts(z, func(mid, radius float64) float64 { return mid + radius })
}

// lgLeast bounds it from below.
func lgLeast(z value) float64 {
	if !z.IsFinite() {
		return math.Inf(-1)
	}
	return lgOfParts(z, func(mid, radius float64) float64 { return max(mid-radius, 0) })
}

func lgOfParts(z value, size func(mid, radius float64) float64) float64 {
	if z.IsZero() {
		return math.Inf(-1)
	}
	e := z.Exponent()
	part := func(x ball.Real) float64 {
		mid, radius := value{Re: x}.Scaled(-e).Float()
		return size(math.Abs(real(mid)), radius)
	}
	return math.Log2(math.Hypot(part(z.Re), part(z.Im))) + float64(e)
}

// lgRadius bounds the logarithm of the distance from the midpoint of a finite z to its other points.
func lgRadius(z value) float64 { return lg(value{Re: z.Re.Radius(), Im: z.Im.Radius()}) }

// lgSum returns the logarithm of the sum of two numbers, from theirs.
func lgSum(x, y float64) float64 {
	if x, y = max(x, y), min(x, y); math.IsInf(x, 0) {
		return x
	}
	return x + math.Log2(1+math.Exp2(y-x))
}

// withError allows for a further error with a given logarithm, which is real if onAxis.
func withError(z value, size float64, onAxis bool) value {
	const largest = 1 << 49
	switch {
	case math.IsInf(size, -1):
		return z
	case !(size < largest):
		return ball.Unbounded()
	}
	size = max(size, -largest)
	e, fraction := math.Modf(size + 0x1p-6 + 0x1p-30*math.Abs(size))
	r := ball.Int(int(256*math.Exp2(fraction)) + 1).Scaled(int(e) - 8).Re
	if z.Re = z.Re.Plus(r); !onAxis {
		z.Im = z.Im.Plus(r)
	}
	return z
}

// A rounded is a parameter as a float, with a bound on its error.
type rounded struct {
	mid    complex128
	radius float64
}

func round(z value) rounded {
	mid, radius := z.Float()
	return rounded{mid, radius}
}

// most and least bound the modulus of x + n.
func (x rounded) most(n int) float64 { return cmplx.Abs(x.mid+complex(float64(n), 0)) + x.radius }
func (x rounded) least(n int) float64 {
	return max(cmplx.Abs(x.mid+complex(float64(n), 0))-x.radius, 0)
}

// leastRe bounds the real part from below.
func (x rounded) leastRe() float64 { return real(x.mid) - x.radius }

// overBall encloses a function on z, from its value at the exact midpoint. The slope bounds the logarithm of its
// derivative all over z, given that value. onAxis says that the function is real on z.
func (k calc) overBall(z value, onAxis bool, at func(calc, value) value, slope func(centre value) float64,
	parameters ...value,
) value {
	if !z.IsFinite() {
		return ball.Unbounded()
	}
	if known := knownBits(z); known < k.Bits() {
		k = k.at(min(k.Bits(), max(known, 0)+16))
	}
	mid := z.Midpoint()
	centre := k.refine(func(k calc) value { return realIf(onAxis, at(k, mid)) }, parameters...)
	if z.IsExact() || !centre.IsFinite() {
		return centre
	}
	return withError(centre, lgRadius(z)+slope(centre), onAxis)
}

// gronwall bounds the logarithm of derivative d of a solution of y^(n) = Σ c_j y^(j) on z, for 1 ≤ d ≤ n. It takes
// those of the c_j on z, and those of the y^(j) at its midpoint.
//
// With ω^(n-j) ≥ |c_j|, the largest |y^(j)|/ω^j grows at most at the rate max(ω, Σ |c_j| ω^(j+1-n)).
func gronwall(z value, coeffs, state []float64, d int) float64 {
	n, omega := len(coeffs), -64.0
	for j, c := range coeffs {
		omega = max(omega, c/float64(n-j))
	}
	norm, rate := math.Inf(-1), math.Inf(-1)
	for j, c := range coeffs {
		norm, rate = max(norm, state[j]-float64(j)*omega), lgSum(rate, c+float64(j+1-n)*omega)
	}
	rate = max(rate, omega)
	return norm + float64(d-1)*omega + rate + math.Log2E*math.Exp2(rate+lgRadius(z))
}

// nearInteger reports whether a parameter may be an integer without being exactly one.
func nearInteger(x value) bool {
	if x.IsExact() || !x.IsFinite() {
		return false
	}
	n, _ := nearest(x)
	return x.Overlaps(n)
}

// removable encloses an analytic function of a parameter x that is nearInteger, where the formula for f fails. If M
// bounds it on the unit square about the integer n, Schwarz's lemma gives |f(x) - f(n)| ≤ 4M|x - n|.
func (k calc) removable(x value, f func(calc, value) value) value {
	n, _ := nearest(x)
	distance := lg(k.Sub(x, n))
	if distance >= -1 {
		return ball.Unbounded()
	}
	const pieces = 16 // of each side
	most, rough := math.Inf(-1), k.rough()
	for i := range pieces {
		along := func(i int) value { return value{Re: k.frac(1, 2).Re, Im: k.frac(2*i-pieces, 2*pieces).Re} }
		piece := rough.Between(along(i), along(i+1))
		for range 4 {
			most, piece = max(most, lg(f(rough, k.Add(n, piece)))), timesI(piece)
		}
	}
	return withError(f(k, n), 2+most+distance, false)
}
