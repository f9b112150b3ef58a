package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Candidates returns the finite points at which the matrix of an equation, which may have parameters, can be singular.
// They come in the order of roots. It also returns the polynomials whose roots they are, and fails if they are the
// zeros of anything else.
func Candidates(a *scalar.Algebra, eq *equation.Equation) (points, polynomials []scalar.Scalar) {
	var critical []scalar.Scalar
	for _, f := range slices.Concat(eq.Rows...) {
		critical = append(critical, a.Critical(f, eq.Symbol)...)
	}
	for _, f := range a.Provisos(critical...) {
		if !a.Depends(f, eq.Symbol) {
			continue
		}
		if !a.IsPolynomial(f, eq.Symbol) {
			work.Fail("the singular points are among the zeros of %s, which is no polynomial, so they "+
				"cannot be listed. Change the variable to make it one", a.Brief(f))
		}
		points, polynomials = append(points, a.Roots(f, eq.Symbol)...), append(polynomials, f)
	}
	slices.SortStableFunc(points, a.Order)
	return slices.CompactFunc(points, a.Same), polynomials
}

// IsSingular reports whether the matrix of an equation has a pole or a branch point, at generic values of its
// parameters. It also returns what that takes to be nonzero. At infinity it asks about the equation in 1/x.
func IsSingular(a *scalar.Algebra, eq *equation.Equation, at expand.Point) (singular bool, nonzero []scalar.Scalar) {
	a = a.Aside()
	if at.Infinite {
		eq, at = eq.Inverted(a), expand.Point{}
	}
	var x *expand.Expansion
	if err := work.Catch(func() { x = expand.Matrix(a, eq.Rows, eq.Symbol, at) }); err != nil {
		if !work.IsRefusal(err) {
			work.Throw(err)
		}
		return true, nil // it has a logarithm or an essential singularity
	}
	if x.Ramification > 1 || x.Point().Side != expand.Both {
		return true, x.Nonzero
	}
	var poles []scalar.Scalar
	for _, f := range slices.Concat(eq.Rows...) {
		if lead, found := expand.Leading(a, f, eq.Symbol, at); found && lead.Power.Sign() < 0 {
			if poles = append(poles, lead.Coeff); a.IsConstant(lead.Coeff) {
				return true, x.Nonzero
			}
		}
	}
	return poles != nil, append(poles[:min(len(poles), 1)], x.Nonzero...)
}

// An obstacle is a point where the form is singular, and through which the solver cannot step.
type obstacle struct {
	point scalar.Scalar
	ball  func(ball.Context) ball.Complex
	// removable reports whether the equation is analytic there after all, as with the coefficient sin(x)/x.
	removable func() bool
}

func (p *Problem) findObstacles() (obstacles []*obstacle) {
	a := p.Alg
	var points []scalar.Scalar
	for _, f := range p.critical {
		if a.IsPolynomial(f, variable) {
			points = append(points, a.Roots(f, variable)...)
		}
	}
	if len(p.critical) > 1 {
		slices.SortStableFunc(points, a.Order)
	}
	for _, x := range slices.CompactFunc(points, a.Same) {
		obstacles = append(obstacles, &obstacle{x, numberOf(a, x).Ball, field.Lazy(func() bool {
			return p.isRemovable(x)
		})})
	}
	return obstacles
}

func (p *Problem) isRemovable(x scalar.Scalar) bool {
	if p.form.functions == nil {
		return false
	}
	singular, _ := IsSingular(p.Alg, p.Eq, finite(x))
	return !singular
}

// knowsAll reports whether the obstacles are all the finite singular points.
func (p *Problem) knowsAll() bool {
	return !slices.ContainsFunc(p.critical, func(f scalar.Scalar) bool { return !p.Alg.IsPolynomial(f, variable) })
}

// IsOrdinary reports whether the form is regular at a point. One with symbols is taken to be so.
func (p *Problem) IsOrdinary(at expand.Point) bool {
	a := p.Alg
	if at.Infinite || !a.IsConstant(at.Value) {
		return !at.Infinite
	}
	z := p.rough(at.Value)
	return !slices.ContainsFunc(p.critical, func(f scalar.Scalar) bool {
		if value := a.Enclose(f, map[string]ball.Complex{variable: z}, 0, 64); value.IsFinite() && !value.HasZero() {
			return false
		}
		vanishes := true
		work.Try(work.ErrDivisionByZero, func() { vanishes = a.IsZero(p.form.at(f, at.Value)) })
		return vanishes
	})
}

// IsRegular reports whether the equation is analytic at a finite point, so that initial values can be given there.
func (p *Problem) IsRegular(x scalar.Scalar) bool { return p.IsOrdinary(finite(x)) || p.isRemovable(x) }

// placeOn returns where a ball lies on the line from a point to another ball: at 0 and 1 for its ends. From infinity
// the line is horizontal, and its places are those below 1.
func placeOn(c ball.Context, from expand.Point, start, end, z ball.Complex) ball.Complex {
	if from.Infinite {
		return c.Add(ball.Int(1), c.Mul(ball.Int(from.Sign()), c.Sub(end, z)))
	}
	return c.Div(c.Sub(z, start), c.Sub(end, start))
}

// mayLieOn reports whether a place may be on the line.
func mayLieOn(c ball.Context, from expand.Point, place ball.Complex) bool {
	return place.Im.Sign() == 0 && c.Sub(place, ball.Int(1)).Re.Sign() <= 0 && (from.Infinite || place.Re.Sign() >= 0)
}

// between returns the obstacles on the line from a point to another, without its ends, in order.
func (p *Problem) between(from expand.Point, to scalar.Scalar) (met []*obstacle) {
	a, places := p.Alg, map[*obstacle]scalar.Scalar{}
	if !from.Infinite && a.Same(from.Value, to) {
		return nil
	}
	for _, o := range p.obstacles() {
		isEnd := func() bool { return a.Equal(o.point, to) || !from.Infinite && a.Equal(o.point, from.Value) }
		mayMeet := func(bits int) bool {
			c := p.context(bits)
			return mayLieOn(c, from, placeOn(c, from, p.ballOf(c, from.Value), p.ballOf(c, to), o.ball(c)))
		}
		if !mayMeet(64) || isEnd() || !mayMeet(1024) {
			continue
		}
		place := a.Add(scalar.Int(1), a.Mul(scalar.Int(from.Sign()), a.Sub(to, o.point)))
		if !from.Infinite {
			place = a.Div(a.Sub(o.point, from.Value), a.Sub(to, from.Value))
		}
		if a.IsReal(place) && a.Compare(place, scalar.Int(1)) < 0 && (from.Infinite || a.Sign(place) > 0) {
			met, places[o] = append(met, o), place
		}
	}
	slices.SortFunc(met, func(o, q *obstacle) int { return a.Compare(places[o], places[q]) })
	return met
}

// requireClear fails if a singular point lies between two points. It returns the removable ones that do.
func (p *Problem) requireClear(from expand.Point, to scalar.Scalar) []*obstacle {
	met := p.between(from, to)
	for _, o := range met {
		if !o.removable() {
			p.refuseThrough(o.point, from.Infinite || p.rough(p.Alg.Sub(to, from.Value)).Re.Sign() != 0)
		}
	}
	return met
}

// refuseThrough suggests a point above the singular one, or else to its right.
func (p *Problem) refuseThrough(x scalar.Scalar, above bool) {
	a, c := p.Alg, p.context(64)
	size := 0
	for _, o := range p.obstacles() {
		if !a.Same(o.point, x) {
			size = min(size, c.Sub(o.ball(c), p.rough(x)).Exponent()-2)
		}
	}
	aside := p.powerOfTwo(size)
	if above {
		aside = a.Mul(aside, a.I())
	}
	work.Fail("the path passes through the singular point %s. Go round it on one side, "+
		"with a point such as %s in path=", a.Brief(x), a.Brief(a.Add(p.midpoint(p.rough(x).OnGrid(size-2)), aside)))
}

// avoiding returns a broken line with a small detour round each removable point on it.
func (p *Problem) avoiding(points []scalar.Scalar) []scalar.Scalar {
	a, line := p.Alg, points[:1:1]
	for i, to := range points[1:] {
		from := points[i]
		for _, o := range p.requireClear(finite(from), to) {
			c, direction := p.context(64), a.Sub(to, from)
			room := min(p.isolation(finite(o.point)), p.rough(a.Sub(to, o.point)).Exponent()-2,
				p.rough(a.Sub(from, o.point)).Exponent()-2)
			step := a.Mul(direction, p.powerOfTwo(room-p.ballOf(c, direction).Exponent()))
			line = append(line, a.Sub(o.point, step), a.Add(o.point, a.Mul(a.I(), step)), a.Add(o.point, step))
		}
		line = append(line, to)
	}
	return line
}

// isolation returns an e such that no other singular point is within 2^(e+1) of a point. At infinity that is a
// distance in 1/x.
func (p *Problem) isolation(at expand.Point) int {
	a := p.Alg
	if !p.knowsAll() {
		// The solver proves a disc free of zeros of the leading coefficient, whatever the equation is.
		var radius ball.Complex
		if !work.Succeeds(func() {
			bare := newForm(a, p.form.symbol, 1, []scalar.Scalar{{}, a.Product(p.critical...)})
			radius = p.context(64).Rat(bare.in(newChart(at, 1)).origin(ball.Int(1)).Radius())
		}) {
			work.FailAs(work.ErrUndecided, "cannot find a circle round %s that holds no other singular point. "+
				"Give a loop of your own to transition", p.describe(at))
		}
		return radius.Exponent() - 2
	}
	e, c := ball.Boundless, p.context(64)
	for _, o := range p.obstacles() {
		switch {
		case at.Infinite && !o.point.IsPlainZero():
			e = min(e, -o.ball(c).Exponent()-1)
		case !at.Infinite && !a.Equal(o.point, at.Value):
			e = min(e, -c.Inv(p.gap(o.point, at.Value)).Exponent()-1)
		}
	}
	if e == ball.Boundless {
		return 0
	}
	return min(e, 1+max(p.rough(at.Value).Exponent(), 0))
}

// gap encloses the difference of two numbers that are not equal, without the field that holds both.
func (p *Problem) gap(x, y scalar.Scalar) ball.Complex {
	for bits := 64; ; bits *= 4 {
		c := p.context(bits)
		if z := c.Sub(p.ballOf(c, x), p.ballOf(c, y)); z.Accuracy() >= 32 {
			return z
		}
	}
}
