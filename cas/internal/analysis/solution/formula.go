package solution

import (
	"errors"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/closed"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Formula is a solution in closed form. It holds on the real line round its conditions, up to the singular points.
type Formula struct {
	Eq    *equation.Equation
	State []scalar.Scalar
	// Nonzero must not vanish for it to be defined, and to be the only solution.
	Nonzero []scalar.Scalar

	around   scalar.Scalar // an ordinary point, from which all the conditions are in sight
	singular []scalar.Scalar
	branches bool
}

// Closed looks for a formula for the solution with some conditions. It fails with ErrConditions if it finds the
// general solution, and they do not fix one. With unevaluated, the formula is the last resort: it may hold
// integrals, or be very long.
func Closed(a *scalar.Algebra, eq *equation.Equation, conditions []equation.Condition, unevaluated bool) *Formula {
	f := &Formula{Eq: eq, singular: closed.SingularFactors(a, eq)}
	aside, found := a.Ordinary().Aside(), false
	err := work.Catch(func() { found = f.find(aside, conditions, unevaluated) })
	assumed := aside.TakeAssumptions()
	switch {
	case errors.Is(err, ErrConditions) && len(assumed) > 0:
		work.FailAs(ErrConditions, "%v, if %s > 0", err, strings.Join(seq.Map(assumed, a.Brief), " > 0 and "))
	case errors.Is(err, ErrConditions), err != nil && !work.IsRefusal(err):
		work.Throw(err)
	case !found:
		return nil
	}
	for _, x := range assumed {
		if !a.Depends(x, eq.Symbol) {
			a.AssumePositive(x)
		}
	}
	return f
}

func (f *Formula) find(a *scalar.Algebra, conditions []equation.Condition, unevaluated bool) bool {
	points := equation.Points(a, conditions)
	f.around = f.between(a, points)
	if slices.ContainsFunc(points, func(at expand.Point) bool { return !f.inSight(a, at) }) {
		return false
	}
	g, found := closed.Along(a, f.Eq, f.around, unevaluated)
	if !found {
		return false
	}
	members := append(slices.Clone(g.Basis), g.Particular)
	f.branches = slices.ContainsFunc(slices.Concat(members...), func(y scalar.Scalar) bool {
		return closed.HasBranches(a, y, f.Eq.Symbol)
	})
	if slices.ContainsFunc(points, func(at expand.Point) bool { return !f.isOnLine(a, at) }) {
		return false
	}
	finite := slices.DeleteFunc(slices.Clone(points), func(at expand.Point) bool { return at.Infinite })
	if len(finite) > 1 && (!unevaluated || len(g.Basis) > 3) && isUnwieldy(a, slices.Concat(g.Basis...)) {
		return false
	}
	if len(finite) > 1 && !unevaluated && f.isLong(a, slices.Concat(g.Basis...)) {
		return false
	}
	system := &fit{a: a, modest: !unevaluated}
	for _, c := range conditions {
		system.impose(c, func(at expand.Point, entry int) table {
			return seq.Map(members, func(state []scalar.Scalar) behaviour { return f.behaviour(a, state[entry], at) })
		})
	}
	weights, det := system.solve()
	weights = append(weights, scalar.Int(1))
	for i := range f.Eq.Rows {
		entries := seq.Map(members, func(y []scalar.Scalar) scalar.Scalar { return y[i] })
		f.State = append(f.State, a.Dot(weights, entries))
	}
	if !unevaluated && f.isLong(a, f.State) {
		return false
	}
	f.noteDivisors(a, points, det)
	return !slices.ContainsFunc(conditions, func(c equation.Condition) bool { return !f.Meets(a, c) })
}

// mostDegree is that of the polynomials beside a special function up to which a formula is better than continuation.
const mostDegree = 10

// isLong reports whether one of some functions has a special one times a polynomial of high degree. Its terms then
// nearly cancel, so it is slow to evaluate as well as hard to read.
func (f *Formula) isLong(a *scalar.Algebra, fs []scalar.Scalar) bool {
	return slices.ContainsFunc(fs, func(y scalar.Scalar) bool {
		num, _ := y.View()
		return num.Degree(f.Eq.Symbol) > mostDegree && slices.ContainsFunc(a.Within(y), isSpecial)
	})
}

func isSpecial(g *scalar.Generator) bool { return g.Function != nil && g.Function.Special }

// IsCostlyAt reports whether a formula with special functions is slow to write at a fine fraction. Its exponentials
// there are high powers of one another, and a denominator that holds some would be factored as a polynomial in them.
func (f *Formula) IsCostlyAt(a *scalar.Algebra, point scalar.Scalar) bool {
	const finest = 12
	q, rational := point.Rat()
	if !rational || q.Den().IsInt64() && q.Den().Int64() <= finest {
		return false
	}
	return slices.ContainsFunc(f.State, func(y scalar.Scalar) bool {
		_, den := y.View()
		return slices.ContainsFunc(a.Within(y), isSpecial) && slices.ContainsFunc(den, func(d factor.Power) bool {
			return slices.ContainsFunc(d.Base.Vars(), func(name string) bool { return a.Generator(name).Kind == scalar.KindExp })
		})
	})
}

// isUnwieldy reports whether some functions hold indexed roots, or Bessel functions of a complex order. Values of those
// at two points make a denominator that nobody can read, and that does not show that it is real.
func isUnwieldy(a *scalar.Algebra, fs []scalar.Scalar) bool {
	isComplex := func(x scalar.Scalar) bool { return !a.MayBeReal(x) }
	return slices.ContainsFunc(slices.Concat(seq.Map(fs, a.Within)...), func(g *scalar.Generator) bool {
		return g.Kind == scalar.KindRoot || g.Function != nil && slices.ContainsFunc(g.Function.Params, isComplex)
	})
}

// noteDivisors finds what must not vanish. Initial values fix a solution wherever the equation is analytic, so the
// determinant of a basis, which may vanish where the solution does not care, is for other conditions only.
func (f *Formula) noteDivisors(a *scalar.Algebra, points []expand.Point, det scalar.Scalar) {
	f.Nonzero = closed.Divisors(a, f.Eq.Symbol, slices.Concat(f.State, f.Eq.Entries())...)
	if len(points) > 1 || f.IsEnd(a, points[0]) {
		f.Nonzero = append(f.Nonzero, a.Numer(det))
	}
	for _, at := range points {
		if !f.IsEnd(a, at) {
			f.Nonzero = append(f.Nonzero, seq.Map(f.singular, func(p scalar.Scalar) scalar.Scalar {
				return f.at(a, p, at.Value)
			})...)
		}
	}
}

// Meets reports whether the formula is proved to meet a condition.
func (f *Formula) Meets(a *scalar.Algebra, c equation.Condition) (meets bool) {
	work.Succeeds(func() {
		rest := c.Value
		for _, at := range equation.Points(a, []equation.Condition{c}) {
			var sum scalar.Scalar
			for _, t := range c.Terms {
				if equation.SamePoint(a, t.At, at) {
					sum = a.Add(sum, a.Mul(t.Coeff, f.State[t.Entry]))
				}
			}
			rest = a.Sub(rest, f.behaviour(a, sum, at).limit(a, ""))
		}
		meets = a.IsZero(rest)
	})
	return meets
}

func (f *Formula) at(a *scalar.Algebra, y, point scalar.Scalar) scalar.Scalar {
	return a.Subs(y, map[string]scalar.Scalar{f.Eq.Symbol: point})
}

// IsEnd reports whether a point is infinite or singular.
func (f *Formula) IsEnd(a *scalar.Algebra, at expand.Point) bool {
	return at.Infinite || slices.ContainsFunc(f.singular, func(p scalar.Scalar) bool {
		vanishes := true
		work.Try(work.ErrDivisionByZero, func() { vanishes = a.IsZero(f.at(a.Aside(), p, at.Value)) })
		return vanishes
	})
}

// IsEnd is that of a Formula, for an equation that may have parameters. A point where the equation only looks singular
// is none.
func IsEnd(a *scalar.Algebra, eq *equation.Equation, at expand.Point) bool {
	f := &Formula{Eq: eq, singular: closed.SingularFactors(a, eq)}
	if at.Infinite || !f.IsEnd(a, at) {
		return at.Infinite
	}
	system, _ := driven(a.Ordinary().Aside(), eq)
	singular, _ := IsSingular(a, system, at)
	return singular
}

// between returns an ordinary point among some, or else between or beside them.
func (f *Formula) between(a *scalar.Algebra, points []expand.Point) scalar.Scalar {
	ordinary := slices.DeleteFunc(slices.Clone(points), func(at expand.Point) bool { return f.IsEnd(a, at) })
	if len(ordinary) > 0 {
		i := slices.IndexFunc(ordinary, func(at expand.Point) bool { return a.IsConstant(at.Value) })
		return ordinary[max(i, 0)].Value
	}
	first, last := points[0], points[len(points)-1]
	switch {
	case len(points) == 1:
		return integral.Origin(a, f.Eq.Symbol, first, f.Eq.Entries()...)
	case first.Infinite && last.Infinite:
		return scalar.Scalar{}
	case first.Infinite:
		return a.Add(last.Value, scalar.Int(first.Sign()))
	case last.Infinite:
		return a.Add(first.Value, scalar.Int(last.Sign()))
	}
	return a.Mul(a.Add(first.Value, last.Value), scalar.Frac(1, 2))
}

// inSight reports whether the straight line to a point is proved to pass no singular point. Where that depends on
// parameters, it is noted as an assumption.
func (f *Formula) inSight(a *scalar.Algebra, at expand.Point) bool {
	x, step := f.Eq.Symbol, a.Sub(at.Value, f.around)
	if at.Infinite {
		step = scalar.Int(at.Sign())
	} else if step.IsPlainZero() {
		return true
	}
	for _, p := range f.singular {
		if !a.IsPolynomial(p, x) {
			line := &scalar.Path{Var: x, From: f.around, To: at.Value}
			if at.Infinite {
				line.To, line.Infinite = f.around, at.Sign()
			}
			if !a.ApartAlong(p, line) && !a.Given(a.Facts()).NeverVanishes(p) {
				return false
			}
			continue
		}
		for _, root := range a.Roots(p, x) {
			// The root is on the line unless its distance from the start has the sign of that from the end.
			near, far := a.Sub(root, f.around), a.Sub(root, at.Value)
			if at.Infinite {
				far = a.Neg(step)
			}
			if far.IsPlainZero() || !a.MayBeReal(a.Div(near, step)) {
				continue
			}
			switch outside := a.Div(near, far); {
			case a.IsConstant(outside) && a.Sign(outside) <= 0, a.FactSign(outside) < 0:
				return false
			default:
				a.AssumePositive(outside)
			}
		}
	}
	return true
}

// isOnLine reports whether the principal branches in the formula are the right ones at a point that is in sight.
func (f *Formula) isOnLine(a *scalar.Algebra, at expand.Point) bool {
	return !f.branches || a.MayBeReal(at.Value)
}

// IsEntire reports whether the formula holds on every path.
func (f *Formula) IsEntire() bool { return !f.branches && len(f.singular) == 0 }

// Reaches reports whether the formula is proved to hold on the way to a point.
func (f *Formula) Reaches(a *scalar.Algebra, at expand.Point) (reaches bool) {
	work.Succeeds(func() { reaches = f.isOnLine(a, at) && f.inSight(a, at) })
	return reaches
}

// behaviour returns that of a solution at a point, on the side from which it arrives.
func (f *Formula) behaviour(a *scalar.Algebra, y scalar.Scalar, at expand.Point) (b behaviour) {
	// A formula may have a pole where the solution has none.
	if !f.IsEnd(a, at) && work.Try(work.ErrDivisionByZero, func() { b = constantly(f.at(a, y, at.Value)) }) {
		return b
	}
	if !at.Infinite {
		offset := a.Sub(f.around, at.Value)
		if !a.MayBeReal(offset) {
			work.Fail("a limit is taken only along the real axis")
		}
		if at = at.From(expand.Above); signOf(a, offset) < 0 {
			at = at.From(expand.Below)
		}
	}
	if rate, found := f.exponentialRate(a, at); found {
		// Such a solution has endlessly many exponentials at infinity, but a series in one of them.
		aside := a.Aside()
		x := aside.Div(aside.Apply("log", a.Symbol(variable)), a.Mul(rate, scalar.Int(at.Sign())))
		return behaviourOf(a, f.at(aside, y, x), variable, expand.Point{Infinite: true}, len(f.Eq.Rows))
	}
	return behaviourOf(a, y, f.Eq.Symbol, at, len(f.Eq.Rows))
}

// exponentialRate returns a positive k, if the point is infinite and the matrix of the equation holds exp(k*x).
func (f *Formula) exponentialRate(a *scalar.Algebra, at expand.Point) (scalar.Scalar, bool) {
	if !at.Infinite {
		return scalar.Scalar{}, false
	}
	for _, entry := range slices.Concat(f.Eq.Rows...) {
		for _, g := range a.Within(entry) {
			if line, ok := a.Coeffs(g.Arg, f.Eq.Symbol); g.Kind == scalar.KindExp && ok && len(line) == 2 &&
				a.MayBeReal(line[1]) {
				return a.Mul(line[1], scalar.Int(signOf(a, line[1]))), true
			}
		}
	}
	return scalar.Scalar{}, false
}

// Value returns an entry of the state at a point that the formula reaches, or its limit there. It reports false if the
// limit cannot be found.
func (f *Formula) Value(a *scalar.Algebra, i int, at expand.Point) (value scalar.Scalar, found bool) {
	var b behaviour
	if !work.Succeeds(func() { b = f.behaviour(a, f.State[i], at) }) {
		return value, false
	}
	return b.limit(a, describe(a, at)), true
}
