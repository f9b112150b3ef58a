package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Definition singles out a solution: a combination of the formal solutions at a point. It is continued through the
// points of the path, and from the last of them along a straight line.
type Definition struct {
	At           expand.Point
	Coefficients []scalar.Scalar // numbers
	Direction    *scalar.Scalar  // of Borel sums, or nil
	Path         []scalar.Scalar
	// Driven says that the last entries of the state are the Drivers of the problem.
	Driven bool
	// Real says that the solution is real on the real axis, though the Borel sums that it starts with are not.
	Real bool
	// Known are values that conditions at other points fix.
	Known []Known
}

// Names says how the values of a solution are written. A plain name must tell it from every other function.
type Names interface {
	// Component names an entry of the state.
	Component(i int) (string, scalar.Notation)
	// Connection names the function of j that is the coefficient of solution j at a point.
	Connection(at expand.Point, direction *scalar.Scalar) (string, scalar.Notation)
}

// A Solution gives each entry of its state as a scalar.Function, with derivatives, series, limits and enclosures that
// all follow from the equation. So a special function needs only its Definition and its Names, and whatever exact
// values it has. A Solution is safe for concurrent use.
type Solution struct {
	*Problem
	Definition
	// Aim is the direction in which the whole basis at the start is summed, or nil if that is no irregular point.
	Aim *scalar.Scalar

	names      Names
	components []func() *scalar.Function

	states      memo[func(ball.Context) *ball.Matrix]
	connections memo[*scalar.Function]
	lines       lines
}

// Solution fails if the path cannot be taken.
func (p *Problem) Solution(d Definition, names Names) *Solution {
	s := &Solution{Problem: p, Definition: d, names: names}
	for i := range p.size() {
		s.components = append(s.components, field.Lazy(func() *scalar.Function { return s.newFunction(i) }))
	}
	if !p.IsOrdinary(d.At) {
		s.Aim = s.aim(d.At)
	}
	if d.Path != nil {
		p.corners(s.pathTo(s.origin()))
		if !p.IsOrdinary(s.origin()) {
			work.Fail("the path ends at the singular point %s. Leave that out, and give it to the function",
				p.describe(s.origin()))
		}
	}
	return s
}

// FromState returns the coefficients of the solution that has a state at a point where the equation is analytic.
func (p *Problem) FromState(state []scalar.Scalar) []scalar.Scalar {
	coefficients := make([]scalar.Scalar, len(state))
	for k, w := range p.weights() {
		coefficients[k] = p.Alg.Mul(state[k], scalar.FromRat(w.Inv()))
	}
	return coefficients
}

// ToState undoes FromState.
func (p *Problem) ToState(coefficients []scalar.Scalar) []scalar.Scalar {
	state := make([]scalar.Scalar, len(coefficients))
	for k, w := range p.weights() {
		state[k] = p.Alg.Mul(coefficients[k], scalar.FromRat(w))
	}
	return state
}

// IsZero reports whether every coefficient is plainly 0.
func (s *Solution) IsZero() bool {
	return !slices.ContainsFunc(s.Coefficients, func(c scalar.Scalar) bool { return !c.IsPlainZero() })
}

// Component returns an entry of the state as a function.
func (s *Solution) Component(i int) *scalar.Function { return s.components[i]() }

// origin is the point from which the solution is continued along straight lines.
func (s *Solution) origin() expand.Point {
	if s.Path == nil {
		return s.At
	}
	return finite(s.Path[len(s.Path)-1])
}

func (s *Solution) pathTo(to expand.Point) []expand.Point {
	return slices.Concat([]expand.Point{s.At}, seq.Map(s.Path, finite), []expand.Point{to})
}

// startsAt reports whether the solution is at a point what its coefficients say.
func (s *Solution) startsAt(at expand.Point) bool {
	return s.Path == nil && s.At.Equal(s.Alg, at) && (!at.Infinite || at.Sign() == s.At.Sign())
}

// patience is lower for analytic coefficients, whose cost grows with the cube of the precision.
func (p *Problem) patience() int {
	if p.form.functions != nil {
		return 256
	}
	return 6000
}

func (s *Solution) newFunction(i int) *scalar.Function {
	f := &scalar.Function{}
	f.Name, f.Notation = s.names.Component(i)
	f.Value = func(a *scalar.Algebra, x scalar.Scalar) scalar.Scalar { return s.value(a, i, x) }
	f.Enclose = func(c ball.Context, z ball.Complex) ball.Complex { return s.around(c, z, i) }
	f.Series = func(a *scalar.Algebra, x scalar.Series) scalar.Series { return s.series(a, i, x) }
	f.Derivative = func(a *scalar.Algebra, x, _ scalar.Scalar) (num, den scalar.Scalar) {
		var factors, values []scalar.Scalar
		for j, entry := range s.Eq.Rows[i] {
			if !entry.IsPlainZero() {
				factors = append(factors, a.Subs(entry, map[string]scalar.Scalar{s.Eq.Symbol: x}))
				values = append(values, s.value(a, j, x))
			}
		}
		return a.Dot(factors, values), scalar.Int(1)
	}
	f.Continued = &scalar.Continued{
		At:       func(c ball.Context, x scalar.Scalar) ball.Complex { return s.State(c, x).At(i, 0) },
		Conj:     func(a *scalar.Algebra, x scalar.Scalar) (scalar.Scalar, bool) { return s.conj(a, i, x) },
		Patience: s.patience(),
	}
	if len(s.critical) > 0 {
		f.Cuts = scalar.Rays
		f.Singular = func(a *scalar.Algebra, x scalar.Scalar) scalar.Scalar {
			return a.Subs(s.Alg.Product(s.critical...), map[string]scalar.Scalar{variable: x})
		}
	}
	return f
}

// value is exact at the start, and a limit at a singular point.
func (s *Solution) value(a *scalar.Algebra, i int, x scalar.Scalar) scalar.Scalar {
	switch {
	case s.IsZero():
		return scalar.Scalar{}
	case s.Driven && i >= s.order():
		return a.Subs(s.Drivers[i-s.order()], map[string]scalar.Scalar{s.Eq.Symbol: x})
	case !a.IsConstant(x):
	case s.known(i, finite(x)) != nil:
		return s.known(i, finite(x)).Value
	case !s.IsOrdinary(finite(x)):
		return s.Limit(i, finite(x))
	case s.Path == nil && !s.At.Infinite && a.Same(x, s.At.Value):
		return s.ToState(s.Coefficients)[i]
	default:
		s.requireClear(s.origin(), x)
	}
	return a.Atom(s.Component(i), x)
}

// Column encloses the coefficients. Those that conditions at other points fix are quotients of values of solutions, of
// which one may be 0 with no form to show it. So they are made accurate only beside the largest.
func (s *Solution) Column(c ball.Context) *ball.Matrix {
	if s.Known == nil {
		return ball.NewMatrix(s.size(), 1, func(j, _ int) ball.Complex { return s.ballOf(c, s.Coefficients[j]) })
	}
	for bits := c.Bits() + 32; ; bits *= 2 {
		column := seq.Map(s.Coefficients, s.Alg.Encloser(s.context(bits)))
		size, blur := ball.Negligible, ball.Negligible
		for _, z := range column {
			switch {
			case z.IsExact() && z.HasZero():
			case !z.IsFinite() || z.HasZero():
				blur = max(blur, z.Exponent())
			default:
				size, blur = max(size, z.Exponent()), max(blur, z.Exponent()-min(z.Accuracy(), bits))
			}
		}
		if blur <= size-c.Bits() || blur < -c.Bits()-s.patience() || bits > c.Bits()+16*s.patience() {
			return &ball.Matrix{Rows: len(column), Cols: 1, Data: column}
		}
	}
}

// State encloses that at an ordinary point, as a column.
func (s *Solution) State(c ball.Context, x scalar.Scalar) *ball.Matrix {
	return s.states.get(x.Key(), func() func(ball.Context) *ball.Matrix {
		r := s.routeTo(finite(x), nil)
		return atPrecision(func(c ball.Context) *ball.Matrix {
			c = s.context(c.Bits() + 24)
			state := s.Along(c, r.line).Mul(c, r.first.Values(c).MulEntries(c, s.Column(c)))
			if s.Real && s.Path == nil && s.rough(x).IsReal() && s.form.isRealAt(x) {
				return realParts(state)
			}
			return state
		})
	})(c)
}

// conj applies Schwarz's reflection to a solution that is real beside a real start.
func (s *Solution) conj(a *scalar.Algebra, i int, x scalar.Scalar) (conj scalar.Scalar, ok bool) {
	from := s.origin()
	if !s.rough(from.Value).IsReal() {
		return conj, false
	}
	isRealAt := func(x scalar.Scalar) (isReal bool) {
		work.Succeeds(func() { isReal = s.form.isRealAt(x) && s.State(s.context(64), x).IsReal() })
		return isReal
	}
	if s.IsOrdinary(from) {
		return s.value(a, i, a.Conj(x)), isRealAt(from.Value)
	}
	// The principal powers at a singular start have a cut on its other side.
	beside := func(side int) scalar.Scalar {
		if from.Infinite {
			return s.Alg.Mul(scalar.Int(side), s.powerOfTwo(-s.isolation(from)))
		}
		return s.Alg.Add(from.Value, s.Alg.Mul(scalar.Int(side), s.powerOfTwo(s.isolation(from))))
	}
	var near, far bool
	work.Succeeds(func() { near, far = isRealAt(beside(from.Sign())), from.Infinite || isRealAt(beside(-1)) })
	switch offset := a.Sub(x, from.Value); {
	case !near, !far && a.IsConstant(x) && a.IsOnCut(offset), !far && a.IsLiteral() && !a.IsConstant(x):
		return conj, false
	case far || a.IsConstant(x):
	case a.IsReal(x):
		a.AssumePositive(offset)
	default:
		a.AssumeOffCut(offset)
	}
	return s.value(a, i, a.Conj(x)), true
}

// Connection returns the coefficients of the solution in the formal solutions at a point, as exact numbers. The
// direction is as in End.
func (s *Solution) Connection(at expand.Point, direction *scalar.Scalar) []scalar.Scalar {
	a := s.Alg
	if s.IsZero() || s.startsAt(at) && (at.Sign() == s.At.Sign() || s.IsOrdinary(at)) && s.keepsSums(direction) {
		return s.Coefficients
	}
	coefficients := make([]scalar.Scalar, s.size())
	if s.IsOrdinary(at) {
		for i := range coefficients {
			coefficients[i] = s.value(a, i, at.Value)
		}
		return s.FromState(coefficients)
	}
	key := keyOf(at)
	if direction != nil {
		key += " " + direction.Key()
	}
	f := s.connections.get(key, func() *scalar.Function { return s.newConnection(at, direction) })
	for j := range coefficients {
		coefficients[j] = f.Value(a, scalar.Int(j+1))
	}
	return coefficients
}

func (s *Solution) newConnection(at expand.Point, direction *scalar.Scalar) *scalar.Function {
	var column func(ball.Context) *ball.Matrix
	switch {
	case !s.startsAt(at):
		r := s.routeTo(at, direction)
		column = func(c ball.Context) *ball.Matrix { return s.connect(c, r, s.Column(s.context(c.Bits()+24))) }
	case at.Sign() == s.At.Sign():
		column = s.redirected(*direction)
	default:
		work.Fail("the solution starts at %s, so its coefficients there are those that it was given", s.describe(at))
	}
	column = atPrecision(column)
	f := &scalar.Function{}
	f.Name, f.Notation = s.names.Connection(at, direction)
	f.Value = func(a *scalar.Algebra, j scalar.Scalar) scalar.Scalar { return a.Atom(f, j) }
	f.Continued = &scalar.Continued{
		At: func(c ball.Context, x scalar.Scalar) ball.Complex {
			j, _ := x.Int()
			return column(c).At(j-1, 0)
		},
		Conj:     func(*scalar.Algebra, scalar.Scalar) (scalar.Scalar, bool) { return scalar.Scalar{}, false },
		Patience: s.patience(),
	}
	return f
}
