package ball

import (
	"math"
	"math/cmplx"
	"slices"
)

// A SimpleRoot is the one root in a disc, for every polynomial whose coefficients are in given balls.
type SimpleRoot struct {
	Value  Complex
	centre Complex
	room   bound // the radius of the disc
}

// RootAround proves that each polynomial in the balls has exactly one root in a disc that holds the ball
// near, and encloses it. If near holds a root of one of them, that root is the one enclosed.
//
// With y close to 1/p'(m), the map z - y p(z) takes the disc of radius r about m into itself, and contracts
// it, if |1 - y p'| ≤ 1/2 there and |y p(m)| ≤ r/2 (Krawczyk 1969).
func (c Context) RootAround(coeffs []Complex, near Complex) (SimpleRoot, bool) {
	if !near.IsFinite() || slices.ContainsFunc(coeffs, func(z Complex) bool { return !z.IsFinite() }) {
		return SimpleRoot{}, false
	}
	slopes := make([]Complex, len(coeffs)-1)
	for i := range slopes {
		slopes[i] = c.Mul(coeffs[i+1], Int(i+1))
	}
	m := near.mid()
	var y Complex
	for right := 1; right < 4*c.bits; right *= 2 {
		y = c.Inv(c.Eval(slopes, m).mid())
		if !y.IsFinite() {
			return SimpleRoot{}, false
		}
		y = y.mid()
		step := c.Mul(y, c.Eval(coeffs, m))
		m = c.Sub(m, step).mid()
		if step.HasZero() {
			break
		}
	}
	residual := c.Mul(y, c.Eval(coeffs, m)).upper().shift(1)
	room := larger(residual.shift(1), c.Sub(near, m).upper())
	if !c.Sub(Int(1), c.Mul(y, c.Eval(slopes, m.widen(room, false)))).upper().less(pow2(-1)) {
		return SimpleRoot{}, false
	}
	// A real polynomial has the conjugate root in the same disc, if the centre is real.
	isReal := m.IsReal() && !slices.ContainsFunc(coeffs, func(z Complex) bool { return !z.IsReal() })
	return SimpleRoot{m.widen(residual, isReal), m, room}, true
}

// Narrowed returns the root r, for coefficients that are within those for which r was proved.
func (c Context) Narrowed(r SimpleRoot, coeffs []Complex) Complex {
	narrow, ok := c.RootAround(coeffs, r.centre)
	if ok && c.Sub(narrow.Value, r.centre).upper().less(r.room) {
		return narrow.Value
	}
	return r.Value
}

// AllRoots encloses every root of the monic polynomials in some finite balls, if it can tell them apart. It
// starts from the iteration of Weierstrass, in floats.
func (c Context) AllRoots(coeffs []Complex) (roots []SimpleRoot, ok bool) {
	n, reach := len(coeffs)-1, 0.0
	floats := make([]complex128, n+1)
	for i, z := range coeffs[:n] {
		floats[i] = z.Complex128()
		reach = max(reach, math.Pow(cmplx.Abs(floats[i]), 1/float64(n-i)))
	}
	guesses := make([]complex128, n)
	for i := range guesses {
		guesses[i] = cmplx.Rect(reach, 0.4+2*math.Pi*float64(i)/float64(n))
	}
	for range 60 {
		for i, z := range guesses {
			step := complex(1, 0)
			for _, coeff := range slices.Backward(floats[:n]) {
				step = step*z + coeff
			}
			for j, w := range guesses {
				if j != i {
					step /= z - w
				}
			}
			guesses[i] -= step
		}
	}
	for _, z := range guesses {
		if cmplx.IsNaN(z) || cmplx.IsInf(z) {
			return nil, false
		}
		guess := Complex{Re: exactFloat(real(z), 0)}
		if math.Abs(imag(z)) > 1e-12*reach {
			guess.Im = exactFloat(imag(z), 0)
		}
		root, proved := c.RootAround(coeffs, guess)
		if !proved || slices.ContainsFunc(roots, func(r SimpleRoot) bool { return r.Value.Overlaps(root.Value) }) {
			return nil, false
		}
		roots = append(roots, root)
	}
	return roots, true
}
