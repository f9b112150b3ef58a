// Package continuation follows the solutions of a linear differential equation through the complex plane, with
// proved bounds.
//
// The problem: enclose the matrix that takes the values of a solution at one point to those at another, along a
// path, and the values of the generalised series at a regular singular point.
//
// The method: the path is covered by discs without a singular point (walk.go). In each, a recurrence gives the
// terms of the series, in balls (terms.go) or in integers by binary splitting (integers.go). The sum is only
// approximate, and is proved afterwards: it solves the equation up to a small residual, which holds the rounding
// errors and the tail alike, and a majorant equation turns that into a bound on the error (majorant.go). A point
// with many digits is reached by steps whose lengths in bits double.
//
// Sources: Chudnovsky and Chudnovsky, "Computer algebra in the service of mathematical physics and number theory";
// van der Hoeven, "Fast evaluation of holonomic functions"; Mezzarobba, "Truncation bounds for differentially
// finite series".
package continuation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Number is an exact complex number, which can be enclosed to any precision. The zero value is 0.
type Number struct {
	re, im  number.Rat
	enclose func(ball.Context) ball.Complex // nil for re + i*im
}

// Gaussian returns re + i*im. An equation with such coefficients is much the quickest at high precision.
func Gaussian(re, im number.Rat) Number { return Number{re: re, im: im} }

// Enclosed returns the number that f encloses. It may be called from several goroutines. If its balls do not
// shrink, results hold for every point in them.
func Enclosed(f func(ball.Context) ball.Complex) Number { return Number{enclose: f} }

// Ball returns a ball around x.
func (x Number) Ball(c ball.Context) ball.Complex {
	if x.enclose != nil {
		return x.enclose(c)
	}
	return ball.Complex{Re: c.Rat(x.re).Re, Im: c.Rat(x.im).Re}
}

func (x Number) isGaussian() bool { return x.enclose == nil }
func (x Number) isZero() bool     { return x.isGaussian() && x.re.IsZero() && x.im.IsZero() }

// exactly returns the number that an exact ball is.
func exactly(m *work.Meter, z ball.Complex) Number {
	part := func(x ball.Real) number.Rat {
		n, e := x.Dyadic()
		return number.FromInt(n).Mul(number.Int(2).Pow(m, e))
	}
	return Gaussian(part(z.Re), part(z.Im))
}

// minus and fraction are for Gaussian rationals.
func (x Number) minus(y Number) Number { return Gaussian(x.re.Sub(y.re), x.im.Sub(y.im)) }

func (x Number) fraction() (num, den ball.Complex) {
	parts, d := number.CommonDenominator([]number.Rat{x.re, x.im})
	return ball.GaussianInteger(parts[0], parts[1]), ball.GaussianInteger(d, number.Rat{}.Num())
}

// Functions are the coefficients of an equation, on one branch. They may be called from several goroutines.
type Functions interface {
	// Taylor returns the first terms of the series of each, for every point of z. The first two are finite only if
	// the branch is analytic all over z, and agrees there with its continuation from the point that fixed it.
	Taylor(c ball.Context, z ball.Complex, count int) [][]ball.Complex
	// Continued returns the same branch, fixed at a point to which Taylor has shown that it extends.
	Continued(c ball.Context, z ball.Complex) Functions
}

// An Equation is p(x) F^(r) + C_(r-1)(x) F^(r-1) + ... + C_0(x) F = 0, for a vector F of some size. Its state is the
// column [F, F', ..., F^(r-1)]. The coefficients are listed flat: C_0 row by row, then C_1, and so on, and last the
// one function p. For a scalar equation that is [c_0, ..., c_r]. An Equation is immutable.
type Equation struct {
	meter       *work.Meter
	size, order int

	// Either the coefficients are polynomials of at most some degree, or they are functions.
	polynomials [][]Number
	degree      int
	integral    bool // the polynomials are over the Gaussian integers
	functions   Functions
}

// Polynomial returns the equation whose coefficients are these polynomials, each with its lowest power first.
func Polynomial(m *work.Meter, size int, coeffs [][]Number) *Equation {
	e := &Equation{meter: m, size: size, order: (len(coeffs) - 1) / (size * size), polynomials: coeffs, integral: true}
	var parts []number.Rat
	for _, p := range coeffs {
		e.degree = max(e.degree, len(p)-1)
		for _, x := range p {
			parts, e.integral = append(parts, x.re, x.im), e.integral && x.isGaussian()
		}
	}
	if !e.integral {
		return e
	}
	integers, _ := number.CommonDenominator(parts)
	e.polynomials = make([][]Number, len(coeffs))
	for i, p := range coeffs {
		for range p {
			x := Gaussian(number.FromInt(integers[0]), number.FromInt(integers[1]))
			e.polynomials[i], integers = append(e.polynomials[i], x), integers[2:]
		}
	}
	return e
}

// Analytic returns the equation whose coefficients are some functions. Their branch must be fixed at the point where
// a path starts, or at the origin.
func Analytic(m *work.Meter, size, order int, coeffs Functions) *Equation {
	return &Equation{meter: m, size: size, order: order, functions: coeffs}
}

// states is the length of the state.
func (e *Equation) states() int { return e.size * e.order }

func (e *Equation) context(bits int) ball.Context { return ball.New(e.meter, bits) }

// length returns the number of bits in an exact point, from its first or the binary point to its last.
func length(z ball.Complex) int {
	_, re := z.Re.Dyadic()
	_, im := z.Im.Dyadic()
	return max(z.Exponent(), 0) - min(re, im, 0)
}

// taylor returns the series of the coefficients at an exact point: all the terms of polynomials, and so many of
// functions. Near a singular point terms cancel, so it works with as many bits more as that costs.
func (e *Equation) taylor(f Functions, z ball.Complex, valuation, count, bits int) [][]ball.Complex {
	if f == nil {
		return e.shifted(z, bits+e.degree*(length(z)+1))
	}
	for extra := length(z) + 16; ; extra *= 4 {
		series := f.Taylor(e.context(bits+extra), z, count)
		if series[len(series)-1][valuation].Accuracy() >= bits || extra > 64*(length(z)+16) {
			return series
		}
	}
}

// shifted returns the polynomials in powers of x - z. Integers stay exact.
func (e *Equation) shifted(z ball.Complex, bits int) [][]ball.Complex {
	if e.integral {
		for _, x := range slices.Concat(e.polynomials...) {
			bits = max(bits, max(x.re.BitLen(), x.im.BitLen())+e.degree*(length(z)+2)+64)
		}
	}
	c, series := e.context(bits), make([][]ball.Complex, len(e.polynomials))
	for i, p := range e.polynomials {
		s := make([]ball.Complex, len(p))
		for k, x := range p {
			s[k] = x.Ball(c)
		}
		for low := 0; low < len(s) && !z.IsZero(); low++ {
			for k := len(s) - 2; k >= low; k-- {
				s[k] = c.AddProduct(s[k], z, s[k+1])
			}
		}
		series[i] = s
	}
	return series
}
