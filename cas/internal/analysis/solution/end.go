package solution

import (
	"fmt"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/work"
)

// An End is a basis of solutions at a point, handed over at an ordinary point nearby.
type End struct {
	Point scalar.Scalar
	// Values has in column j the state at Point of solution j of the basis.
	Values func(c ball.Context) *ball.Matrix
	// Via are ordinary points that the path passes after Point, before it goes on to the neighbour.
	Via []scalar.Scalar
	// Real, if it is not nil, says which columns are proved real where Point is. Their imaginary parts are dropped.
	Real []bool

	inverse func(c ball.Context) (*ball.Matrix, bool) // nil unless it does better than inverting the Values
}

// End returns the formal solutions at a point, for a path that leaves it towards a finite neighbour: on the straight
// line, or from inf and -inf on the horizontal one. Powers and logarithms are principal. The direction is that of the
// Borel sums at an irregular point, or nil for that of the path.
func (p *Problem) End(at expand.Point, neighbour scalar.Scalar, direction *scalar.Scalar) End {
	if p.IsOrdinary(at) {
		return End{Point: at.Value, Values: func(c ball.Context) *ball.Matrix { return p.ordinaryBasis(c) }}
	}
	l := p.local(p.Facing(at, neighbour))
	if !l.isIrregular() {
		return l.end(neighbour)
	}
	end := l.irregular().end(neighbour, direction)
	if values := end.Values; end.Real != nil && p.rough(end.Point).IsReal() {
		end.Values = func(c ball.Context) *ball.Matrix {
			m := values(c)
			return ball.NewMatrix(m.Rows, m.Cols, func(i, j int) ball.Complex {
				if end.Real[j] {
					return ball.Complex{Re: m.At(i, j).Re}
				}
				return m.At(i, j)
			})
		}
	}
	end.Values = atPrecision(end.Values)
	return end
}

// weights returns the states of the formal solutions at an ordinary point, which make a diagonal matrix. Those of a
// scalar equation start with the powers of x, whose derivatives have factorials.
func (p *Problem) weights() []number.Rat {
	weights := slices.Repeat([]number.Rat{number.Int(1)}, p.size())
	for k := 1; k < len(weights) && p.Eq.IsScalar(); k++ {
		weights[k] = weights[k-1].Mul(number.Int(k))
	}
	return weights
}

func (p *Problem) ordinaryBasis(c ball.Context) *ball.Matrix {
	m := ball.Identity(p.size())
	for k, w := range p.weights() {
		m.Set(k, k, c.Rat(w))
	}
	return m
}

// Facing returns a point with the side of its formal solutions. That is Below if the path lies to the left, and the
// coefficients have another expansion there, as sqrt(1 - x) has at 1.
func (p *Problem) Facing(at expand.Point, neighbour scalar.Scalar) expand.Point {
	if at.Infinite || at.Side != expand.Both || p.form.functions == nil || p.IsOrdinary(at) ||
		!p.local(at).isOneSided() || p.gap(neighbour, at.Value).Re.Sign() >= 0 {
		return at
	}
	return at.From(expand.Below)
}

// A local is the equation at a point, with its formal solutions.
type local struct {
	*Problem
	at       expand.Point
	near     *equation.Near
	families []*ode.Family
	// first has the solutions through their first terms.
	first     []*equation.Solution
	regular   func() *regular
	irregular func() *irregular
}

func keyOf(at expand.Point) string { return fmt.Sprint(at.Infinite, at.Side, at.Value.Key()) }

func (p *Problem) local(at expand.Point) *local {
	return p.locals.get(keyOf(at), func() *local {
		l := &local{Problem: p, at: at}
		if err := work.Catch(func() { l.near = p.Eq.Near(p.Alg, at) }); work.IsRefusal(err) {
			work.Fail("the equation has no formal solutions at %s, as %v", p.describe(at), err)
		} else if err != nil {
			work.Throw(err)
		}
		l.near.WantUnknownOnly()
		l.families = l.near.Problem.Families()
		l.first, l.regular = l.solutions(number.Rat{}), field.Lazy(l.prepare)
		l.irregular = field.Lazy(l.prepareIrregular)
		return l
	})
}

func (l *local) solutions(order number.Rat) []*equation.Solution {
	solutions, _ := l.near.Solutions(l.families, order)
	return solutions
}

// isOneSided reports whether the series of the coefficients hold only above the point. That of sqrt(x - 1) holds below
// 1 too, with principal powers, but that of sqrt(1 - x) has the other sign there.
func (l *local) isOneSided() bool {
	if l.near.At.Side != expand.Both || l.form.functions == nil || l.at.Infinite {
		return l.near.At.Side != expand.Both
	}
	a := l.Alg.Aside()
	return slices.ContainsFunc(l.form.functions.generators, func(g *scalar.Generator) (differs bool) {
		work.Succeeds(func() {
			f := a.Variable(g.Name)
			lead, _ := expand.Leading(a, f, variable, l.at)
			differs = expand.Scalar(a, f, variable, l.at, lead.Power.Add(number.Int(1))).Point().Side != expand.Both
		})
		return differs
	})
}

func (l *local) isIrregular() bool {
	return slices.ContainsFunc(l.first, func(f *equation.Solution) bool { return !f.QSeries.IsZero() })
}

// A gauge is the system for G, where F = matrix*G.
type gauge struct {
	form            *form
	matrix, inverse [][]scalar.Scalar
}

// toFirstKind applies Moser's reduction, which leaves a simple pole at a regular singular point. Its matrix is
// singular only there.
func (l *local) toFirstKind() *gauge {
	t := l.near.PolynomialMatrix(l.near.Problem.Moser().T)
	eq, _ := l.Eq.Gauged(l.Alg, t)
	frame := l.Alg.Frame(slices.Concat(t...)...)
	return &gauge{formOf(l.Alg, eq), t, frame.OutRows(frame.InRows(t).Inverse())}
}

// A regular is a regular singular point, made the origin of a chart and of the first kind.
type regular struct {
	chart
	// outer is the equation in x, and inner that in the chart.
	outer, inner *form
	gauge        *gauge // nil unless a system is of the second kind
	origin       *continuation.Origin
	groups       []group
	ends         memo[func(ball.Context) *ball.Matrix]
}

// A group is the solutions of the basis that have one exponent and one power of the logarithm.
type group struct {
	columns []int
	continuation.Family
}

func (l *local) prepare() *regular {
	a := l.Alg
	r := &regular{chart: newChart(l.at, l.near.Ramification), outer: l.form}
	if r.inner = l.form.in(r.chart); !r.inner.isFirstKind() {
		r.gauge = l.toFirstKind()
		r.outer, r.inner = r.gauge.form, r.gauge.form.in(r.chart)
	}
	within := ball.Int(1)
	if !l.at.Infinite {
		within = within.Scaled(3 + max(l.rough(l.at.Value).Exponent(), 0))
	}
	r.origin = r.inner.origin(within)
	// The inverse of the gauge has a pole, which lowers the exponents.
	lowest := 0
	if r.gauge != nil {
		for _, f := range slices.Concat(r.gauge.inverse...) {
			if lead, found := expand.Leading(a, f, l.Eq.Symbol, l.at); found {
				lowest = min(lowest, r.inT(lead.Power))
			}
		}
	}
	var counts []int
	var exponents []scalar.Scalar
	for j, f := range l.first {
		exponent := a.Add(a.Mul(f.Exponent, scalar.Int(r.power)), scalar.Int(lowest))
		i := slices.IndexFunc(r.groups, func(g group) bool {
			return l.first[g.columns[0]].Logs == f.Logs && a.Same(l.first[g.columns[0]].Exponent, f.Exponent)
		})
		if i < 0 {
			i, exponents = len(r.groups), append(exponents, exponent)
			r.groups = append(r.groups, group{Family: continuation.Family{Exponent: numberOf(a, exponent)}})
			counts = append(counts, r.origin.Resonances(r.groups[i].Exponent))
		}
		r.groups[i].columns = append(r.groups[i].columns, j)
	}
	series := l.unknowns(r, slices.Max(counts)+lowest)
	for i := range exponents {
		r.groups[i].Terms = l.terms(r, series, r.groups[i].columns, lowest, counts[i])
	}
	return r
}

// inT converts a power of the local variable to one of t.
func (ch chart) inT(power number.Rat) int {
	n, _ := power.Mul(number.Int(max(ch.power, -ch.power))).Floor().Int()
	return n
}

// unknowns returns the series of the unknowns of the form, for each solution, below a power of t.
func (l *local) unknowns(r *regular, below int) [][]*expand.Series {
	a, e := l.Alg, max(r.power, -r.power)
	for order := max(below-1, 0) / e; ; order += 1 + order/2 {
		solutions := l.first
		if order > 0 || e > 1 {
			solutions = l.solutions(number.Int(order + 1).Sub(number.Frac(1, e)))
		}
		series := seq.Map(solutions, func(f *equation.Solution) []*expand.Series {
			if r.gauge == nil {
				return f.Series
			}
			return seq.Map(r.gauge.inverse, func(row []scalar.Scalar) *expand.Series {
				var sum expand.Entry
				for i, factor := range row {
					sum = sum.Add(a, expand.Entry{Series: f.Series[i]}.Mul(a, expand.Entry{Scalar: factor}))
				}
				return sum.Series
			})
		})
		if !slices.ContainsFunc(slices.Concat(series...), func(s *expand.Series) bool {
			prec, finite := s.Precision()
			return finite && r.inT(prec) < below
		}) {
			return series
		}
	}
}

// terms returns the first terms of some solutions as a continuation.Family has them, from a power of t on.
func (l *local) terms(r *regular, series [][]*expand.Series, columns []int, lowest,
	count int) func(ball.Context) [][]*ball.Matrix {
	type term struct {
		n, logs, row, col int
		value             continuation.Number
	}
	var terms []term
	for col, j := range columns {
		for row, s := range series[j] {
			for _, t := range s.LogTerms(l.Alg) {
				// The logarithm of the base is that of t times the power, and the solver divides by factorials.
				for k := range t.Logs {
					t.Coeff = l.Alg.Mul(t.Coeff, scalar.Int((k+1)*r.power))
				}
				if n := r.inT(t.Power) - lowest; n < count {
					terms = append(terms, term{n, t.Logs, row, col, numberOf(l.Alg, t.Coeff)})
				}
			}
		}
	}
	return func(c ball.Context) [][]*ball.Matrix {
		all := make([][]*ball.Matrix, count)
		for n := range all {
			for range l.first[columns[0]].Logs + 1 {
				all[n] = append(all[n], ball.ZeroMatrix(r.inner.size, len(columns)))
			}
		}
		for _, t := range terms {
			all[t.n][t.logs].Set(t.row, t.col, t.value.Ball(c))
		}
		return all
	}
}

// end leaves a regular singular point, by one step in the chart.
func (l *local) end(neighbour scalar.Scalar) End {
	if end, ok := l.leftEnd(neighbour); ok {
		return end
	}
	a, r := l.Alg, l.regular()
	t, angle := l.exit(r, neighbour)
	end := End{Point: r.point(a, t)}
	// The step ends at a short number beside the line, and the path goes back to the line from there.
	if l.at.Infinite && !l.rough(neighbour).IsReal() {
		far := l.powerOfTwo(max(l.rough(end.Point).Exponent(), l.rough(neighbour).Exponent()) + 1)
		end.Via = []scalar.Scalar{a.Add(neighbour, a.Mul(scalar.Int(l.at.Sign()), far))}
	} else if !l.at.Infinite && !a.Same(end.Point, neighbour) {
		c, whole := l.context(64), l.gap(neighbour, l.at.Value)
		if fraction := c.Abs(c.Div(c.PowInt(l.rough(t), r.power), whole)); !whole.IsReal() {
			part := l.midpoint(fraction.OnGrid(fraction.Exponent() - 6))
			end.Via = []scalar.Scalar{a.Add(l.at.Value, a.Mul(part, a.Sub(neighbour, l.at.Value)))}
		}
	}
	end.Values = r.ends.get(fmt.Sprint(t.Key(), angle > 0), func() func(ball.Context) *ball.Matrix {
		l.requireOneBranch(r.chart, r.outer, r.inner, scalar.FromRat(r.origin.Radius()), t)
		return atPrecision(func(c ball.Context) *ball.Matrix { return l.values(c, r, t, angle) })
	})
	return end
}

// exit chooses the t at which the step ends, and returns it with about its argument.
func (l *local) exit(r *regular, neighbour scalar.Scalar) (t scalar.Scalar, angle float64) {
	a, c, e := l.Alg, l.context(64), max(r.power, -r.power)
	radius := c.Rat(r.origin.Radius())
	if l.at.Infinite {
		return l.powerOfTwo(min(-c.Inv(radius).Exponent(), -l.rough(neighbour).Exponent()/e+1)), 0
	}
	offset := a.Mul(scalar.Int(l.at.Sign()), a.Sub(neighbour, l.at.Value))
	z := a.Ball(offset, 64)
	angle = l.angle(offset) / float64(e)
	reach := c.PowRat(c.Abs(z), number.Frac(1, e))
	if re, im, ok := offset.Gaussian(); ok && e == 1 && max(re.BitLen(), im.BitLen()) < 48 &&
		c.Sub(radius, reach).Re.Sign() > 0 {
		return offset, angle
	}
	if c.Sub(radius, reach).Re.Sign() >= 0 {
		radius = ball.Int(1).Scaled(min(-c.Inv(reach).Exponent(), radius.Exponent()-2))
	}
	const grid = 32
	unit := a.FromGaussian(number.Frac(int(math.Round(grid*math.Cos(angle))), grid),
		number.Frac(int(math.Round(grid*math.Sin(angle))), grid))
	return a.Mul(unit, l.midpoint(radius)), angle
}

// requireOneBranch fails unless the coefficients in the chart are, on one branch, both those that the formal solutions
// were found from, at positive t, and the principal ones at the end of the step.
func (l *local) requireOneBranch(ch chart, outer, inner *form, radius, t scalar.Scalar) {
	if inner.functions == nil && outer.functions == nil {
		return
	}
	a, x := l.Alg, ch.point(l.Alg, l.Alg.Symbol(variable))
	agrees := true
	if inner.functions != nil {
		branch := inner.principalAt(scalar.Scalar{})
		agrees = branch.strays(radius, 256) == nil && branch.strays(t, 256) == nil
	}
	if outer.functions != nil {
		agrees = agrees && outer.principalAt(ch.point(a, t)).differs(l.context(256), a.Ball(ch.point(a, t), 256),
			func(g scalar.Scalar) ball.Complex { return a.Ball(inner.at(inner.at(g, x), t), 64) }) == nil
	}
	if !agrees {
		work.Fail("the path leaves %s in a direction in which the coefficients are not on the branch of their series "+
			"there. Start it along the real axis", l.describe(l.at))
	}
}

// values returns the states of the basis at a t, whose argument is near an angle.
func (l *local) values(c ball.Context, r *regular, t scalar.Scalar, angle float64) *ball.Matrix {
	a, wide := l.Alg, l.context(c.Bits()+64)
	log := wide.Log(l.ballOf(wide, t))
	if turns := int(math.Round((angle - log.Im.Float64()) / (2 * math.Pi))); turns != 0 {
		log = wide.Add(log, ball.Complex{Im: wide.Mul(wide.Pi(), ball.Int(2*turns)).Re})
	}
	n := l.size()
	m := ball.ZeroMatrix(n, n)
	a.Meter().Parallel(len(r.groups), func(i int) {
		sums := r.origin.Sum(c, r.groups[i].Family, numberOf(a, t), log)
		for k, z := range sums.Data {
			m.Set(k/sums.Cols, r.groups[i].columns[k%sums.Cols], z)
		}
	})
	enclosed := func(rows [][]scalar.Scalar) *ball.Matrix {
		return ball.NewMatrix(n, n, func(i, j int) ball.Complex { return l.ballOf(wide, rows[i][j]) })
	}
	if r.inner.size == 1 {
		m = enclosed(r.derivatives(a, t, n-1)).Mul(wide, m)
	}
	if r.gauge != nil {
		there := map[string]scalar.Scalar{l.Eq.Symbol: r.point(a, t)}
		m = enclosed(seq.MapRows(r.gauge.matrix, func(f scalar.Scalar) scalar.Scalar { return a.Subs(f, there) })).
			Mul(wide, m)
	}
	return m
}
