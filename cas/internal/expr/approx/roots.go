package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A located root is one of a square-free factor of a polynomial.
type located struct {
	ball.Root
	factor       int // which one; Root.Conjugate counts within it
	index        int
	multiplicity int
	imaginary    bool // its real part is exactly 0
	value        ball.Complex
	coeffs       []scalar.Scalar // of the factor
}

// Roots returns those of a polynomial with constant exact coefficients, repeated by multiplicity, in
// the order of scalar.Algebra.Roots. A real or imaginary part that is zero is exactly so.
//
// Nothing is factored. Greatest common divisors settle the multiplicities, and which roots can lie on
// an axis; balls do the rest.
func Roots(a *scalar.Algebra, p scalar.Scalar, symbol string, digits int) []*Scalar {
	coeffs := a.NeedCoeffs(p, symbol)
	if len(coeffs) < 2 {
		a.Roots(p, symbol) // fails for 0
		return nil
	}
	roots := locate(a, coeffs)
	// Real parts that many more bits do not tell apart are likely equal, which only exact algebra can prove.
	for _, bits := range []int{keptBits(digits) + 8, 4*keptBits(digits) + 256} {
		for i := range roots {
			a.Meter().Report("roots", i, len(roots))
			roots[i].refine(bits)
		}
		if sortRoots(a.Meter(), roots) {
			var numbers []*Scalar
			for _, r := range roots {
				numbers = append(numbers, slices.Repeat([]*Scalar{Number(r.value, digits)}, r.multiplicity)...)
			}
			return numbers
		}
	}
	var numbers []*Scalar
	exact := a.Roots(p, symbol)
	for i, x := range exact {
		if i > 0 && a.Same(x, exact[i-1]) {
			numbers = append(numbers, numbers[i-1])
		} else {
			numbers = append(numbers, Number(enclosure(a, x, workingBits(digits)), digits))
		}
	}
	return numbers
}

// An Isolated root is a simple one of a square-free Factor, whose coefficients come lowest first.
type Isolated struct {
	// Ball is accurate to so many bits in each part.
	Ball         func(bits int) ball.Complex
	Factor       []scalar.Scalar
	Multiplicity int
}

// Isolate returns the distinct roots of a polynomial with constant coefficients, in no order.
func Isolate(a *scalar.Algebra, coeffs []scalar.Scalar) []Isolated {
	return seq.Map(locate(a, coeffs), func(r *located) Isolated {
		accurate := func(bits int) ball.Complex {
			r.refine(bits)
			return r.value
		}
		return Isolated{accurate, r.coeffs, r.multiplicity}
	})
}

// locate isolates the distinct roots.
func locate(a *scalar.Algebra, coeffs []scalar.Scalar) (roots []*located) {
	frame := a.Frame(slices.Concat(coeffs, seq.Map(coeffs, a.Conj))...)
	ring := field.PolysOver(frame.Field())
	// part returns the factor of f whose roots are symmetric about an axis, and the rest.
	part := func(f field.Poly, aboutImaginary bool) [2]field.Poly {
		mirror := seq.Map(frame.OutAll(f), a.Conj)
		for i := 1; aboutImaginary && i < len(mirror); i += 2 {
			mirror[i] = a.Neg(mirror[i])
		}
		symmetric := ring.Monic(ring.GCD(f, frame.InAll(mirror)))
		return [2]field.Poly{symmetric, ring.Quo(f, symmetric)}
	}
	factor := 0
	for _, power := range field.SquareFree(ring.K, ring.Monic(frame.InAll(coeffs))) {
		for _, f := range part(ring.Monic(power.Base), false) {
			for i, g := range part(f, true) {
				factor++
				own := frame.OutAll(g)
				isolated := isolate(a, own)
				for j, r := range isolated {
					roots = append(roots, &located{r, factor, j, power.Exp, i == 0 && isOwnMirror(isolated, j), r.Box, own})
				}
			}
		}
	}
	return roots
}

func isolate(a *scalar.Algebra, coeffs []scalar.Scalar) []ball.Root {
	known := map[int][]ball.Complex{} // every root asks for the same precisions
	return ball.Isolate(a.Meter(), func(bits int) []ball.Complex {
		if known[bits] == nil {
			known[bits] = seq.Map(coeffs, func(x scalar.Scalar) ball.Complex { return enclosure(a, x, bits) })
		}
		return known[bits]
	})
}

// isOwnMirror reports whether a root lies on the imaginary axis, given that its mirror image is a root
// too. That image is in one of the boxes, and enough bits leave just one that it can be in.
func isOwnMirror(roots []ball.Root, i int) bool {
	for bits := 64; ; bits *= 2 {
		z := roots[i].Refine(bits)
		if z.Re.Sign() != 0 {
			return false
		}
		mirror, alone := z.Conj().Neg(), true
		for j, r := range roots {
			alone = alone && (j == i || !r.Box.Overlaps(mirror))
		}
		if alone {
			return true
		}
	}
}

// refine makes each part of the root accurate. The loop ends, since a part that is zero is known to be.
func (r *located) refine(bits int) {
	for goal := bits; ; goal *= 2 {
		r.value = r.Refine(goal + 8)
		if r.imaginary {
			r.value.Re = ball.Real{}
		}
		if min(r.value.Re.Accuracy(), r.value.Im.Accuracy()) >= bits {
			return
		}
	}
}

// sortRoots sorts by real and then imaginary part, and reports whether the bounds prove that order.
func sortRoots(m *work.Meter, roots []*located) bool {
	c, proved := ball.New(m, 64), true
	slices.SortFunc(roots, func(r, s *located) int {
		difference := c.Sub(r.value, s.value)
		sign := difference.Re.Sign()
		if r.imaginary && s.imaginary || r.factor == s.factor && r.Conjugate == s.index {
			sign = difference.Im.Sign()
		}
		proved = proved && (sign != 0 || r == s)
		return sign
	})
	return proved
}
