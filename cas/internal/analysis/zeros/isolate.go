package zeros

import (
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/work"
)

// A local function has the zeros of a factor, wherever it is defined. For a matrix it is the determinant of
// the Schur complement of a submatrix, which must be invertible.
type local struct {
	*factor
	// rows and cols are left out of the submatrix.
	rows, cols []int
}

// mostLeftOut bounds the size of a Schur complement, whose determinant is expanded by minors.
const mostLeftOut = 10

// localAt leaves out the row and the column that a zero near z would make dependent.
func (f *factor) localAt(c ball.Context, z ball.Complex) (local, bool) {
	if !f.isMatrix() {
		return local{factor: f}, true
	}
	value := f.Taylor(c, z, 1, nil)[0]
	if !value.IsFinite() {
		return local{}, false
	}
	inverse, ok := value.Inverse(c)
	if !ok {
		part := value.Partition(c)
		count := len(part.OtherRows)
		return local{f, part.OtherRows, part.OtherCols}, 0 < count && count <= mostLeftOut
	}
	at := 0
	for n, z := range inverse.Data {
		if cmplx.Abs(z.Complex128()) > cmplx.Abs(inverse.Data[at].Complex128()) {
			at = n
		}
	}
	return local{f, []int{at % f.Rows}, []int{at / f.Rows}}, true
}

// taylor returns the first coefficients at every point of z, unless the function may not be analytic there.
func (l local) taylor(c ball.Context, z ball.Complex, count int) ([]ball.Complex, bool) {
	known := l.Taylor(c, z, count, nil)
	if slices.ContainsFunc(known, func(m *ball.Matrix) bool { return !m.IsFinite() }) {
		return nil, false
	}
	terms := numeric.Terms(func(k int) *ball.Matrix { return known[k] })
	if len(l.rows) == 0 || len(l.rows) == l.Rows {
		return determinant(c, terms, l.Rows).Entry(0, 0, count), true
	}
	rows, cols := matrix.Complement(l.rows, l.Rows), matrix.Complement(l.cols, l.Rows)
	solved, ok := terms.Select(rows, cols).Solve(c, terms.Select(rows, l.cols))
	if !ok {
		return nil, false
	}
	schur := terms.Select(l.rows, l.cols).Sub(c, terms.Select(l.rows, cols).Mul(c, solved))
	return determinant(c, schur, len(l.rows)).Entry(0, 0, count), true
}

// determinant expands by minors, up to a sign. It does not divide, as the matrix is near to singular.
func determinant(c ball.Context, m numeric.Terms, n int) numeric.Terms {
	minors := make([]numeric.Terms, 1<<n) // of the first rows, by their sets of columns
	for set := 1; set < len(minors); set++ {
		row, sum := bits.OnesCount(uint(set))-1, numeric.Constant(nil)
		for j := range n {
			if set>>j&1 == 0 {
				continue
			}
			term := m.Select([]int{row}, []int{j})
			if row > 0 {
				term = term.Mul(c, minors[set^1<<j])
			}
			sum = term.Sub(c, sum)
		}
		minors[set] = sum
	}
	return minors[len(minors)-1]
}

func middle(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re.Centre(), Im: z.Im.Centre()} }

// step is that of Newton's method on f/f', which is quick at a multiple zero too (Schröder).
func (l local) step(c ball.Context, z ball.Complex) (ball.Complex, bool) {
	t, ok := l.taylor(c, z, 3)
	if !ok || t[0].HasZero() {
		return ball.Complex{}, ok
	}
	curvature := c.Mul(c.Mul(t[0], t[2]), ball.Int(2))
	step := c.Div(c.Mul(t[0], t[1]), c.Sub(c.Mul(t[1], t[1]), curvature))
	return middle(step), step.IsFinite()
}

// discover looks for a new zero near a square, and returns it if it can be proved and isolated.
func (f *factor) discover(c ball.Context, centre ball.Complex, e int) *Zero {
	const mostSteps = 24
	// A block is dear to invert, so it is tried at every other size.
	if f.isMatrix() && (e%2 != 0 || f.isNearKnown(c, centre, e+3) && e%8 != 0) {
		return nil
	}
	l, ok := f.localAt(c, centre)
	if !ok {
		return nil
	}
	z, accuracy := middle(centre), min(e, 0)-48
	for count := range mostSteps {
		step, ok := l.step(c, z)
		if !ok && (count == 0 || !f.isMatrix()) {
			return nil
		}
		z = middle(c.Sub(z, step))
		size := log2(c, step)
		if !isWithin(c, z, centre, e+1) || f.isNearKnown(c, z, max(size-1, accuracy)) || f.isIsolated(c, z) {
			return nil
		}
		// A submatrix that has become singular is a sign of a multiple zero.
		if !ok || size < accuracy {
			return l.prove(c, z, e)
		}
		if count == 0 && f.isMatrix() {
			c = ball.New(f.p.a.Meter(), c.Bits()+64)
		} else if count == 0 {
			c = ball.New(f.p.a.Meter(), 4*c.Bits()+256)
		}
	}
	return nil
}

// isNearKnown reports whether z is within 2^e of a point that Newton's method has led to before.
func (f *factor) isNearKnown(c ball.Context, z ball.Complex, e int) bool {
	return slices.ContainsFunc(f.unproved, func(w ball.Complex) bool { return isWithin(c, z, w, e) }) ||
		slices.ContainsFunc(f.isolated, func(r region) bool { return isWithin(c, z, r.centre, e) })
}

// prove shows that there is a zero very near z, and finds a region for it, of a size up to about 2^e.
func (l local) prove(c ball.Context, z ball.Complex, e int) *Zero {
	p, tiny := l.p, min(e, 0)-56
	if l.isReal && z.Im.Below(tiny-1) {
		z.Im = ball.Real{}
	}
	zero, order := &Zero{multiplicity: l.power}, 1
	if !l.isMatrix() {
		zero.factor = &l.factor.rows[0][0]
	}
	// If Newton's method takes a square into itself, that holds one zero. It is real if the square is its own conjugate.
	if image, ok := l.newton(c, p.around(c, z, tiny)); ok && isWithin(c, image, z, tiny) {
		l.follow(zero, image, l.isReal && z.IsReal(), p.around(c, z, tiny))
	} else {
		x, ok := p.recognise(z, l.factor.rows)
		if ok {
			z = p.a.Ball(x, c.Bits())
			order = p.orderAt(l.factor.rows, x)
		}
		there, defined := l.localAt(c, z)
		if !ok || !defined {
			l.unproved = append(l.unproved, z)
			return nil
		}
		l = there
		zero.Point = &x
		zero.Ball = func(bits int) ball.Complex { return p.a.Ball(x, bits) }
		zero.Exact = func() (scalar.Scalar, bool) { return x, true }
		zero.is = func(y scalar.Scalar) bool { return p.a.Equal(x, y) }
	}
	// The function is (w - zero)^order times a mean of this coefficient, over a line from the zero to w.
	e, shrink := e+1, 1
	if l.isMatrix() {
		e, shrink = e-5, 2 // each try is dear, and a wide square seldom has an inverse
	}
	for ; e > tiny; e -= shrink {
		if t, ok := l.taylor(c, p.around(c, z, e), order+1); ok && !t[order].HasZero() {
			l.isolated = append(l.isolated, region{z, e})
			return zero
		}
	}
	l.unproved = append(l.unproved, z)
	return nil
}

// newton returns a ball that holds every zero in z. It reports false unless there is at most one.
func (l local) newton(c ball.Context, z ball.Complex) (ball.Complex, bool) {
	over, ok := l.taylor(c, z, 2)
	if !ok || over[1].HasZero() {
		return z, false
	}
	at, ok := l.taylor(c, middle(z), 1)
	if !ok {
		return z, false
	}
	return c.Sub(middle(z), c.Div(at[0], over[1])), true
}

// follow gives its functions to a simple zero, which lies in best and is the only one in alone.
func (l local) follow(zero *Zero, best ball.Complex, isReal bool, alone ball.Complex) {
	p := l.p
	rough := ball.New(p.a.Meter(), 64)
	width := func(z ball.Complex) int { return log2(rough, ball.Complex{Re: z.Re.Radius(), Im: z.Im.Radius()}) }
	refine := func(bits int) ball.Complex {
		for guard := 32; ; {
			if isReal {
				best.Im = ball.Real{}
			}
			size, before := log2(rough, best), width(best)
			if best.HasZero() {
				size = 0
			}
			if before < size-bits {
				return best
			}
			next, ok := l.newton(ball.New(p.a.Meter(), min(bits, 2*(max(size, 0)-before))+guard), best)
			if ok && width(next) < before-1 {
				best = next
				continue
			}
			guard *= 2
			work.Within(float64(guard), p.a.Meter().Limits().Bits, "bits", "the precision needed, in bits,")
		}
	}
	zero.Ball = refine
	zero.is = func(x scalar.Scalar) bool {
		c := ball.New(p.a.Meter(), 2*max(64, -width(alone))+max(0, log2(rough, alone)))
		return isWithin(c, p.a.Ball(x, c.Bits()), middle(alone), width(alone)-3) && p.orderAt(l.factor.rows, x) > 0
	}
	exact := field.Lazy(func() *scalar.Scalar {
		if f := l.factor.rows[0][0]; !l.isMatrix() && p.a.IsPolynomial(f, p.symbol) {
			x := p.rootIn(f, zero)
			return &x
		}
		for x := range p.candidates(refine(recognitionBits)) {
			if zero.is(x) {
				return &x
			}
		}
		return nil
	})
	zero.Exact = func() (scalar.Scalar, bool) {
		if exact() == nil {
			return scalar.Scalar{}, false
		}
		return *exact(), true
	}
}
