package ball

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Polynomial gives its coefficients, lowest first, to about the given number of bits. They must
// shrink to points as that grows, and the last must not be zero.
type Polynomial func(bits int) []Complex

// Rational returns the polynomial with the given coefficients, lowest first.
func Rational(m *work.Meter, coeffs []number.Rat) Polynomial {
	return func(bits int) []Complex {
		c, balls := New(m, bits), make([]Complex, len(coeffs))
		for i, q := range coeffs {
			balls[i] = c.Rat(q)
		}
		return balls
	}
}

// A Root is one root of a polynomial, told apart from all the others. It is immutable.
type Root struct {
	// Box holds this root, and is disjoint from the boxes of the others. If the coefficients are
	// real then Box.IsReal() for a real root, and otherwise the sign of Box.Im is known.
	Box Complex
	// Conjugate is the index of the complex conjugate, or -1 if the coefficients are not real.
	Conjugate int

	meter *work.Meter
	p     Polynomial
	bits  int   // the precision that isolated it
	room  bound // no other root is this near to the midpoint of Box
}

// maxIsolationBits ends the search when the polynomial has a multiple root after all.
const maxIsolationBits = 1 << 16

// Isolate returns all the roots of a square-free polynomial. The coefficients count as real if
// their imaginary parts are exactly 0.
//
// The roots come by real part, and by imaginary part where the real parts of their boxes overlap.
// Overlap does not prove real parts equal: a caller that needs the exact order must settle those ties.
func Isolate(m *work.Meter, p Polynomial) []Root {
	var s search
	for bits := 128; bits <= maxIsolationBits; bits *= 2 {
		s.c, s.coeffs = New(m, bits), p(bits)
		n := len(s.coeffs) - 1
		if n < 1 {
			return nil
		}
		if s.coeffs[n].Accuracy() < 8 || slices.ContainsFunc(s.coeffs, func(a Complex) bool { return !a.IsFinite() }) {
			continue
		}
		if s.coeffs[0].IsZero() && s.coeffs[1].IsZero() {
			break
		}
		if s.nodes == nil {
			m.Reserve(24 * float64(n) * float64(n))
			s.nodes = startingNodes(s.coeffs)
		}
		if s.run() {
			return arrange(s.roots(p))
		}
	}
	work.FailAs(work.ErrUndecided, "cannot tell the roots of a polynomial apart with %d bits: two of them may be equal", maxIsolationBits)
	return nil
}

// roots turns isolating discs into boxes. For real coefficients, a disc that meets the real axis is
// so far from the others that the conjugate of its root can only be that root.
func (s *search) roots(p Polynomial) []Root {
	isReal := !slices.ContainsFunc(s.coeffs, func(a Complex) bool { return !a.IsReal() })
	var roots []Root
	for _, b := range s.nodes {
		r := Root{b.at.widen(b.radius, false), -1, s.c.meter, p, s.c.bits, b.room.shift(-1)}
		switch side := r.Box.Im.Sign(); {
		case !isReal:
			roots = append(roots, r)
		case side == 0:
			r.Box.Im, r.Conjugate = Real{}, len(roots)
			roots = append(roots, r)
		case side > 0:
			mirror := r
			mirror.Box, mirror.Conjugate, r.Conjugate = r.Box.Conj(), len(roots), len(roots)+1
			roots = append(roots, r, mirror)
		}
	}
	return roots
}

// arrange sorts the roots, and renumbers their conjugates.
func arrange(roots []Root) []Root {
	short := Context{bits: 64}
	order := make([]int, len(roots))
	for i := range order {
		order[i] = i
	}
	by := func(part func(Complex) Real) func(i, j int) int {
		return func(i, j int) int {
			return cmp.Or(short.sub(part(roots[i].Box).mid(), part(roots[j].Box).mid()).Sign(), i-j)
		}
	}
	slices.SortFunc(order, by(func(z Complex) Real { return z.Re }))
	for from, to := 0, 1; from < len(order); to++ {
		if to == len(order) || !roots[order[to-1]].Box.Re.Overlaps(roots[order[to]].Box.Re) {
			slices.SortFunc(order[from:to], by(func(z Complex) Real { return z.Im }))
			from = to
		}
	}
	sorted := make([]Root, len(roots))
	for i, old := range order {
		sorted[i] = roots[old]
		sorted[i].Conjugate = slices.Index(order, roots[old].Conjugate)
	}
	return sorted
}

// Refine returns a ball around the root whose radius is at most 2^-bits times its modulus, or times
// its distance from the other roots if that is greater and less than 1. A real root stays real.
//
// It runs Newton's method with doubling precision. Since p'/p = Σ 1/(z - root), some root lies
// within n|p/p'| of any z; and within the room of this root there is no other.
func (r Root) Refine(bits int) Complex {
	centre := r.Box.mid()
	target := larger(r.Box.lower(), smaller(r.room, pow2(0))).shift(-bits - 1)
	if r.Box.radius().less(target) {
		return r.Box
	}
	z, best, goal := centre, infinite, 64
	for guard := r.bits; ; goal = min(2*goal, bits) {
		c := New(r.meter, goal+guard)
		coeffs := r.p(c.bits)
		step := c.Div(c.Eval(coeffs, z), c.Eval(c.derivative(coeffs), z))
		radius := step.upper().times(len(coeffs) - 1)
		if radius.less(target) && c.Sub(z, centre).upper().add(radius).less(r.room) {
			return z.widen(radius, r.Box.IsReal())
		}
		if !radius.less(best.shift(-1)) {
			guard *= 2
		}
		best = smaller(best, radius)
		if step.Accuracy() > 4 {
			z = c.Sub(z, step).mid()
		}
		if r.Box.IsReal() {
			z.Im = Real{}
		}
	}
}

func (c Context) derivative(coeffs []Complex) []Complex {
	d := make([]Complex, len(coeffs)-1)
	for i := range d {
		d[i] = c.Mul(coeffs[i+1], Int(i+1))
	}
	return d
}
