package ball

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Curve is F(y, t) = 0, for a polynomial F that is square-free and at least quadratic in y. It is for one goroutine.
type Curve struct {
	meter  *work.Meter
	coeffs func(bits int) [][]Complex
	// rounded holds the coefficients at the precision in use, which rises whenever a step needs it.
	rounded [][]Complex
	bits    int
}

// NewCurve takes the coefficient of y^i t^j at [i][j]. They must shrink to points as the bits grow.
func NewCurve(m *work.Meter, coeffs func(bits int) [][]Complex) *Curve {
	const bits = 128
	return &Curve{m, coeffs, coeffs(bits), bits}
}

// A Sheet is one simple root y of a curve over an exact point t.
type Sheet struct {
	curve *Curve
	At    Complex
	// The root is within a quarter of room from guess, and no other is within room.
	guess Complex
	room  bound
	// step is the length of the one that led here.
	step bound
}

// SheetOf returns the sheet of a root that Isolate found over an exact point.
func (c *Curve) SheetOf(at Complex, r Root) Sheet {
	return Sheet{c, at, r.Box.mid(), r.room, infinite}
}

// Value returns a ball that holds the root. Over one point, the balls of two sheets overlap only if they are one.
func (s Sheet) Value() Complex {
	x := s.expand(s.At.lowestBit(0))
	return x.branch[0].widen(x.unit().times(settledUnits), false)
}

// Reaches reports whether it proves the sheet analytic in a disc about its point that holds the ball z.
func (s Sheet) Reaches(z Complex) bool {
	distance := s.curve.exact().Sub(z, s.At).upper()
	return distance.less(s.expand(distance.e + 1).patch(distance).reach)
}

// MoveTo continues the sheet along the straight line to an exact point. The line must avoid the points
// where the sheet is singular or meets another.
func (s Sheet) MoveTo(to Complex) Sheet {
	const mostSteps = 1 << 16
	c, from := s.curve.exact(), s.At
	line := c.Sub(to, from)
	if line.IsZero() {
		return s
	}
	// The points are from + part*line for short dyadic parts, so that they are exactly on the line.
	length, part := line.upper(), Real{}
	for range mostSteps {
		rest := c.sub(integer(1), part).upper()
		wanted := smaller(rest.mul(length), s.step.shift(1))
		x := s.expand(wanted.e + 1)
		p := x.patch(wanted)
		advance := below(p.reach.m/length.m, p.reach.e-length.e)
		if !advance.less(rest) {
			return x.sheetAt(to, p)
		}
		part = c.add(part, advance.exact()).floor(advance.e - 4)
		s = x.sheetAt(c.Add(from, c.Mul(Complex{Re: part}, line)), p)
	}
	failToFollow()
	return s
}

func failToFollow() {
	work.FailAs(work.ErrUndecided, "cannot follow an eigenvalue: it stays too close to another")
}

// exact returns a context whose sums and products round nothing.
func (c *Curve) exact() Context { return Context{c.meter, 1 << 30} }

// floor rounds the midpoint down to a multiple of 2^e.
func (x Real) floor(e int) Real { return dyadic(x.inUnits(e), e) }

// inUnits returns the floor of the midpoint over 2^e.
func (x Real) inUnits(e int) *big.Int {
	if x.n == nil {
		return new(big.Int)
	}
	return shifted(x.n, x.e-e)
}

// lowestBit returns the least of an exponent and those of the last bits in the midpoint of z.
func (z Complex) lowestBit(e int) int {
	for _, x := range []Real{z.Re, z.Im} {
		if x.n != nil {
			e = min(e, x.e+int(x.n.TrailingZeroBits()))
		}
	}
	return e
}

// errorWithin bounds what the rounding of the coefficients changes in F, for |y| and |t| up to the given sizes.
func (c *Curve) errorWithin(y, t bound) (sum bound) {
	for _, row := range slices.Backward(c.rounded) {
		var inT bound
		for _, z := range slices.Backward(row) {
			inT = inT.mul(t).add(z.radius())
		}
		sum = sum.mul(y).add(inT)
	}
	return sum
}
