package sheets

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A surface is an irreducible curve, with the places at which its sheets can be singular.
type surface struct {
	chart
	// coeffs has that of λ^i t^j at [i][j]. The polynomials in t have no common factor.
	coeffs [][]scalar.Scalar
	curve  *ball.Curve
	places []place
	// holdsLevel is set once a germ is found on it. Others may be only conjugates.
	holdsLevel bool

	// points are the places in the plane of u, nearest first, to a precision of bits. Of a periodic curve they
	// are those that its radii need, and a radius beyond the horizon is infinite.
	points  []*point
	bits    int
	horizon float64
}

// A place is a root t of the discriminant or of the leading coefficient.
type place struct {
	approx.Isolated
	kind Kind
	// bounded is the number of sheets that stay finite.
	bounded int
}

// A point is a value of u over a place.
type point struct {
	*place
	periods    int
	t, u, size ball.Complex
}

func (s *surface) degree() int { return len(s.coeffs) - 1 }

// newSurface takes a monic irreducible polynomial in the eigenvalue.
func newSurface(h chart, f scalar.Scalar, budget Budget) *surface {
	a := h.a
	s := &surface{chart: h, coeffs: primitive(a, f), horizon: math.Inf(1)}
	width := len(slices.MaxFunc(s.coeffs, func(f, g []scalar.Scalar) int { return len(f) - len(g) }))
	meetings := (s.degree() - 1) * (width - 1)
	if budget.Frugal {
		meetings <<= max(0, len(f.Variables())-2)
	}
	if meetings > budget.Points {
		work.FailAs(work.ErrLimit, "the levels meet at about %d points, and radii can be proved for at most %d. "+
			"Keep fewer states, or read a radius from the growth of the coefficients", meetings, budget.Points)
	}
	s.curve = ball.NewCurve(a.Meter(), s.inBalls)
	s.findPlaces()
	return s
}

// primitive clears the denominators of a polynomial in the eigenvalue, and returns its table.
func primitive(a *scalar.Algebra, f scalar.Scalar) [][]scalar.Scalar {
	table := seq.Map(a.NeedCoeffs(numerator(a, f), eigenvalue), func(c scalar.Scalar) []scalar.Scalar {
		return a.NeedCoeffs(c, variable)
	})
	frame := a.Frame(slices.Concat(table...)...)
	ring := field.PolysOver(frame.Field())
	// A denominator is cleared with its conjugates, which are left as a common factor.
	var content field.Poly
	for _, row := range slices.Backward(table) {
		content = ring.GCD(content, frame.InAll(row))
	}
	return seq.Map(table, func(row []scalar.Scalar) []scalar.Scalar {
		return frame.OutAll(ring.Quo(frame.InAll(row), content))
	})
}

func (s *surface) inBalls(bits int) [][]ball.Complex {
	return seq.MapRows(s.coeffs, s.a.Encloser(ball.New(s.a.Meter(), bits)))
}

// findPlaces tells exactly how many of the leading coefficients vanish at each.
func (s *surface) findPlaces() {
	a := s.a
	a.Meter().Report("discriminant", 0, 0)
	rows := seq.Map(s.coeffs, func(row []scalar.Scalar) scalar.Scalar { return a.FromCoeffs(row, variable) })
	discriminant := a.NeedCoeffs(a.Discriminant(a.FromCoeffs(rows, eigenvalue), eigenvalue), variable)
	frame := a.Frame(slices.Concat(slices.Concat(s.coeffs...), discriminant)...)
	ring, poles := field.PolysOver(frame.Field()), field.Poly{frame.Field().One()}
	for _, part := range field.SquareFree(ring.K, frame.InAll(s.coeffs[s.degree()])) {
		poles = ring.Mul(poles, part.Base)
	}
	for _, part := range field.SquareFree(ring.K, frame.InAll(discriminant)) {
		// A turn round a root of odd order changes the sign of the product of the gaps, so some sheets change places.
		kind := []Kind{Meeting, Branch}[part.Exp%2]
		s.addPlaces(frame, ring.Quo(part.Base, ring.GCD(part.Base, poles)), kind, s.degree())
	}
	for bounded := s.degree() - 1; poles.Degree() > 0; bounded-- {
		deeper := ring.GCD(poles, frame.InAll(s.coeffs[bounded]))
		s.addPlaces(frame, ring.Quo(poles, deeper), Pole, bounded)
		poles = deeper
	}
}

// addPlaces adds the roots of a square-free polynomial.
func (s *surface) addPlaces(frame *scalar.Frame, f field.Poly, kind Kind, bounded int) {
	ring := field.PolysOver(frame.Field())
	if end := field.Int(ring.K, -1); s.isPeriodic() && ring.K.IsZero(ring.Eval(f, end)) {
		f = ring.Quo(f, ring.Linear(end)) // no u has exp(rate*u) = 0
	}
	if ring.K.IsZero(f[0]) {
		centre := approx.Isolated{Ball: func(int) ball.Complex { return ball.Complex{} }}
		f, s.places = f[1:], append(s.places, place{centre, kind, bounded})
	}
	if f.Degree() > 0 {
		s.a.Meter().Report("roots of the discriminant", 0, 0)
		for _, root := range approx.Isolate(s.a, frame.OutAll(f)) {
			s.places = append(s.places, place{root, kind, bounded})
		}
	}
}

// locate sets the points, with more bits than before.
func (s *surface) locate() {
	bits := max(64, 2*s.bits)
	c, horizon := ball.New(s.a.Meter(), bits+16), s.horizon
	roots := seq.Map(s.places, func(p place) ball.Complex { return p.Ball(bits) })
	periods := 0
	if s.isPeriodic() {
		periods, horizon = s.periodsToTry(c, roots)
	}
	var points []*point
	for i, t := range roots {
		for n := -periods; n <= periods; n++ {
			if u := s.fromCurve(c, t, n); n != 0 || !t.IsZero() {
				points = append(points, &point{&s.places[i], n, t, u, c.Abs(u)})
			}
		}
	}
	slices.SortStableFunc(points, func(p, q *point) int { return compareCentres(c, p.size, q.size) })
	s.points, s.bits, s.horizon = points, bits, horizon
}

func compareCentres(c ball.Context, x, y ball.Complex) int { return c.Sub(x, y).Re.Centre().Sign() }

// periodsToTry uses that the places lie in a strip of the plane of rate*u. If a sheet is analytic on more periods of
// that strip than there are sheets, it has one value in two of them. So it is periodic, and analytic everywhere.
func (s *surface) periodsToTry(c ball.Context, roots []ball.Complex) (periods int, horizon float64) {
	width := 0.0
	for _, t := range roots {
		if size := c.Add(t, ball.Int(1)); !size.HasZero() {
			width = max(width, math.Abs(c.Log(size).Re.Float64()))
		}
	}
	reach := math.Hypot(width+1, 2*math.Pi*float64(s.degree()+1))
	return int(reach/(2*math.Pi)) + 2, reach / cmplx.Abs(s.a.Ball(s.rate, 32).Complex128())
}

// rootBound returns the e for which 2^e bounds every sheet on the circle |u| = 2^radius (Fujiwara). It reports
// false unless one term outweighs the rest of the leading coefficient there.
func (s *surface) rootBound(radius int) (e int, ok bool) {
	low, high := radius, radius
	if s.isPeriodic() {
		low, high = radius+s.scale()-3, radius+s.scale()+1
	}
	c, n := ball.New(s.a.Meter(), 64), s.degree()
	sizes := seq.MapRows(s.coeffs, func(x scalar.Scalar) ball.Complex { return c.Abs(s.a.Ball(x, 32)) })
	first := slices.IndexFunc(sizes[n], func(z ball.Complex) bool { return !z.IsZero() })
	t := ball.Int(1).Scaled(high)
	lead := c.Sub(sizes[n][first].Scaled(1), c.Eval(sizes[n][first:], t))
	if c.Sub(lead, sizes[n][first].Scaled(-1)).Re.Sign() <= 0 {
		return 0, false
	}
	least := int(lead.Re.LeastBits()) - 1 + first*low
	e = math.MinInt32
	for i, row := range sizes[:n] {
		if size := c.Eval(row, t); !size.IsZero() {
			e = max(e, int(math.Ceil(float64(size.Log2()-least)/float64(n-i)))+1)
		}
	}
	return e, true
}

// fibre returns the roots over an exact t.
func (s *surface) fibre(t ball.Complex) []ball.Root {
	known := map[int][]ball.Complex{} // every root asks for the same precisions
	return ball.Isolate(s.a.Meter(), func(bits int) []ball.Complex {
		if known[bits] == nil {
			known[bits] = s.over(ball.New(s.a.Meter(), bits), t)
		}
		return known[bits]
	})
}

// over returns the coefficients of the powers of the eigenvalue, for all t in a ball.
func (s *surface) over(c ball.Context, t ball.Complex) []ball.Complex {
	return seq.Map(s.inBalls(c.Bits()), func(row []ball.Complex) ball.Complex { return c.Eval(row, t) })
}
