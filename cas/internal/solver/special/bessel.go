package special

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A bessel is a kind of Bessel function. All have their cut on the negative axis, and there the value from above.
type bessel int

const (
	besselJ bessel = iota
	besselY
	besselI
	besselK
)

// BesselJ encloses J_ν(z).
func BesselJ(c ball.Context, nu, z ball.Complex) ball.Complex { return besselJ.enclose(calc{c}, nu, z) }

// BesselY encloses Y_ν(z).
func BesselY(c ball.Context, nu, z ball.Complex) ball.Complex { return besselY.enclose(calc{c}, nu, z) }

// BesselI encloses I_ν(z).
func BesselI(c ball.Context, nu, z ball.Complex) ball.Complex { return besselI.enclose(calc{c}, nu, z) }

// BesselK encloses K_ν(z).
func BesselK(c ball.Context, nu, z ball.Complex) ball.Complex { return besselK.enclose(calc{c}, nu, z) }

func (f bessel) isFirstKind() bool { return f == besselJ || f == besselI }

func (f bessel) enclose(k calc, nu, z value) value {
	n, isWhole := whole(nu)
	entire := isWhole && f.isFirstKind()
	onAxis := z.IsReal() && (entire || z.Re.Sign() > 0 && (nu.IsReal() || f == besselK && nu.Re.IsZero()))
	switch {
	case !nu.IsFinite() || !z.IsFinite():
		return ball.Unbounded()
	case z.HasZero():
		return f.nearZero(k, nu, z)
	case meetsCut(z) && !entire:
		return ball.Unbounded()
	case nearInteger(nu):
		return realIf(onAxis, k.removable(nu, func(k calc, nu value) value { return f.enclose(k, nu, z) }))
	case entire && z.Exponent() <= 1:
		return k.refine(func(k calc) value { return f.ascending(k, nu, z) }, z)
	}
	y := k.overBall(z, onAxis, func(k calc, z value) value { return f.at(k, nu, z) }, func(centre value) float64 {
		// The derivative is νf/z ± the function of the next order.
		mid := z.Midpoint()
		slope := lgSum(lg(nu)+lg(centre)-lgLeast(mid), lg(f.enclose(k.rough(), k.shifted(nu, 1), mid)))
		return gronwall(z, []float64{lgSum(0, 2*(lg(nu)-lgLeast(z))), -lgLeast(z)}, []float64{lg(centre), slope}, 1)
	}, nu)
	if entire && z.Re.IsZero() && y.IsFinite() {
		if n%2 == 0 {
			return value{Re: y.Re}
		}
		return value{Im: y.Im}
	}
	return y
}

// nearZero is for a z that may be 0.
func (f bessel) nearZero(k calc, nu, z value) value {
	_, isWhole := whole(nu)
	switch {
	case !f.isFirstKind() || z.Exponent() > 8:
		return ball.Unbounded()
	case isWhole:
		return k.refine(func(k calc) value { return f.ascending(k, nu, z) }, z)
	case nu.Re.Sign() <= 0 || !z.IsReal():
		return ball.Unbounded()
	case z.IsZero():
		return z
	}
	// On both halves of the real axis, the terms are at most those of I at the far end.
	end := value{Re: z.Re.Magnitude()}
	terms := k.sum(series{b: []value{k.plus(value{Re: nu.Re}, 1)}, z: k.Mul(end, end).Scaled(-2)})
	size := lg(k.product(k.pow(end.Scaled(-1), nu), k.inverseGamma(k.plus(nu, 1)), terms))
	return withError(value{}, size+math.Log2E*math.Pi*round(value{Re: nu.Im}).most(0), false)
}

// at is for an exact z that is not 0.
func (f bessel) at(k calc, nu, z value) value {
	if z.Re.Sign() < 0 {
		return f.reflected(k, nu, z)
	}
	if y, ok := f.far(k.more(excess(z)), nu, z); ok {
		return realIf(allReal(nu, z), y)
	}
	if f.isFirstKind() {
		return f.ascending(k, nu, z)
	}
	first := besselJ
	if f == besselK {
		size := z.Re.Float64()
		checkTerms(size)
		first, k = besselI, k.more(int(2*math.Log2E*max(0, size-round(nu).least(0)/2)))
	}
	if n, ok := whole(nu); ok {
		if f == besselY && n < 0 {
			return signed(n, f.logarithmic(k, -n, z))
		}
		return f.logarithmic(k, abs(n), z)
	}
	// DLMF 10.2.3 and 10.27.4.
	sin := k.sinPi(nu)
	if !sin.HasZero() {
		k = k.more(-sin.Exponent())
	}
	up, down := first.ascending(k, nu, z), first.ascending(k, nu.Neg(), z)
	if f == besselY {
		return k.Div(k.Sub(k.Mul(up, k.cosPi(nu)), down), sin)
	}
	return k.Div(k.Mul(k.Sub(down, up), k.pi()), sin).Scaled(-1)
}

// reflected gives the left half plane from the right one (DLMF 10.11 and 10.34).
func (f bessel) reflected(k calc, nu, z value) value {
	if z.Im.Sign() < 0 {
		return f.reflected(k, nu.Conj(), z.Conj()).Conj()
	}
	y := f.at(k, nu, z.Neg())
	switch f {
	case besselY:
		return k.AddProduct(timesI(k.Mul(k.cosPi(nu), besselJ.at(k, nu, z.Neg()))).Scaled(1), k.turnPi(nu.Neg()), y)
	case besselK:
		return k.AddProduct(timesI(k.Mul(k.pi(), besselI.at(k, nu, z.Neg()))).Neg(), k.turnPi(nu.Neg()), y)
	}
	return k.Mul(k.turnPi(nu), y)
}

// far sums Hankel's expansions, for Re z ≥ 0 (DLMF 10.17 and 10.40).
func (f bessel) far(k calc, nu, z value) (value, bool) {
	if z.Exponent() < 3 {
		return value{}, false
	}
	if f == besselI { // DLMF 10.27.6
		if z.Im.Sign() < 0 {
			y, ok := f.far(k, nu.Conj(), z.Conj())
			return y.Conj(), ok
		}
		y, ok := besselJ.far(k, nu, timesI(z).Neg())
		return k.Mul(k.turnPi(nu.Scaled(-1)), y), ok
	}
	a := k.Add(nu, k.frac(1, 2))
	decaying := func(w value) (value, bool) {
		u, ok := k.tricomi(a, a.Scaled(1), w.Scaled(1))
		if !ok {
			return u, false
		}
		return k.Div(k.Mul(k.Exp(w.Neg()), u), k.Sqrt(k.Mul(k.pi(), z).Scaled(1))), true
	}
	if f == besselK {
		y, ok := decaying(z)
		return k.Mul(k.pi(), y), ok
	}
	// These are halves of the two Hankel functions.
	outgoing, ok := decaying(timesI(z).Neg())
	if !ok {
		return value{}, false
	}
	outgoing = k.Mul(outgoing, k.turnPi(a.Scaled(-1).Neg()))
	incoming := outgoing.Conj()
	if !allReal(nu, z) {
		incoming, ok = decaying(timesI(z))
		incoming = k.Mul(incoming, k.turnPi(a.Scaled(-1)))
	}
	if f == besselJ {
		return k.Add(outgoing, incoming), ok
	}
	return timesI(k.Sub(incoming, outgoing)), ok
}

// quarterSquare returns the variable of the series at 0.
func (f bessel) quarterSquare(k calc, z value) value {
	w := k.more(length(z)).Mul(z, z).Scaled(-2)
	if f == besselJ || f == besselY {
		return w.Neg()
	}
	return w
}

// ascending sums the series of J or I at 0.
func (f bessel) ascending(k calc, nu, z value) value {
	if n, ok := whole(nu); ok && n < 0 {
		if f == besselJ {
			return signed(n, f.ascending(k, nu.Neg(), z))
		}
		nu = nu.Neg()
	}
	b := k.shifted(nu, 1)
	return k.product(k.pow(z.Scaled(-1), nu), k.inverseGamma(b), k.sum(series{b: []value{b}, z: f.quarterSquare(k, z)}))
}

// logarithmic sums the series of Y or K for a whole order n ≥ 0 (DLMF 10.8.1 and 10.31.1). With w the quarterSquare and
// the harmonic numbers H, both are made of
//
//	(z/2)^-n Σ (n-j-1)! (-w)^j/j!  for j < n,  and  (z/2)^n Σ (H_j + H_(n+j) - 2γ - 2 log(z/2)) w^j/(j! (n+j)!).
func (f bessel) logarithmic(k calc, n int, z value) value {
	size := math.Exp2(lg(z))
	checkTerms(max(float64(n), size))
	if !z.IsReal() { // each product of rectangles loses up to half a bit
		k = k.more(int(size) + k.Bits()/8)
	}
	if f == besselY || !z.IsReal() {
		k = k.more(int(math.Log2E * min(size, size*size/float64(4*n+4))))
	}
	w, half := f.quarterSquare(k, z), z.Scaled(-1)
	var finite, harmonic, plain, weighted value
	if n > 0 {
		sum, last := k.partial(series{b: []value{ball.Int(1 - n)}, z: w}, n-1)
		finite = k.product(k.Add(sum, last), k.factorial(n-1), k.pow(half, ball.Int(-n)))
	}
	for j := 1; j <= n; j++ {
		harmonic = k.Add(harmonic, k.frac(1, j))
	}
	term, peak := one(), 0
	for j := 1; ; j++ {
		plain, weighted = k.Add(plain, term), k.AddProduct(weighted, term, harmonic)
		term = k.Div(k.Mul(term, w), ball.Int(j*(n+j)))
		harmonic, peak = k.Add(harmonic, k.frac(n+2*j, j*(n+j))), max(peak, term.Exponent())
		// From here on the terms fall by a factor of 4, and the weights at most double.
		if float64(j)*float64(n+j) >= size*size && term.Exponent() < peak-k.Bits() {
			plain = withError(plain, lg(term)+1, z.IsReal())
			weighted = withError(weighted, lg(term)+lg(harmonic)+1, z.IsReal())
			break
		}
	}
	log := k.Add(k.euler(), k.Log(half)).Scaled(1)
	rest := k.Div(k.Mul(k.Sub(weighted, k.Mul(log, plain)), k.PowInt(half, n)), k.factorial(n))
	if f == besselY {
		return k.Div(k.Add(finite, rest), k.pi()).Neg()
	}
	return k.Add(finite, signed(n, rest)).Scaled(-1)
}
