package solve

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/system"
	"github.com/laurent/laurent/cas/internal/work"
)

// rootName stands for the root of the small parameter in whose whole powers the equations go.
const rootName = "the root of the parameter"

// A Local problem is as many analytic equations as unknowns, with a small parameter.
type Local struct {
	Unknowns []string
	Symbol   string
	At       expand.Point
	// Equations are those that were given, each over the power of the parameter that divides it.
	Equations []scalar.Scalar
	// Limits are their values at the point of the parameter.
	Limits []scalar.Scalar

	a *scalar.Algebra
	// inRoot are the equations in a variable at 0, whose power ramification is the parameter less its point.
	inRoot       []scalar.Scalar
	ramification int
}

// WithoutPole multiplies one equation by the least power of its unknown less a start that leaves it no pole there.
// That adds no branch.
func WithoutPole(a *scalar.Algebra, f scalar.Scalar, unknown string, start scalar.Scalar) scalar.Scalar {
	var lead expand.Term
	work.Succeeds(func() { lead, _ = expand.Leading(a.Aside(), f, unknown, expand.Point{Value: start}) })
	if n, whole := lead.Power.Int(); whole && n < 0 {
		return a.Mul(f, a.PowInt(a.Sub(a.Symbol(unknown), start), -n))
	}
	return f
}

// NewLocal poses a problem.
func NewLocal(a *scalar.Algebra, equations []scalar.Scalar, unknowns []string, symbol string, at expand.Point) *Local {
	l := &Local{Unknowns: unknowns, Symbol: symbol, At: at, a: a, ramification: 1}
	aside := a.Aside()
	for _, f := range equations {
		if len(unknowns) == 1 && a.IsRational(f, unknowns[0]) { // in lowest terms no branch is a pole
			_, den := f.View()
			for _, d := range den {
				if base := a.FromPoly(d.Base); d.Base.Degree(unknowns[0]) > 0 && (f.IsPlain() || d.Base.Len() == 1) {
					f = a.Mul(f, a.PowInt(base, d.Exp))
				}
			}
		}
		lead, ok := expand.Leading(aside, f, symbol, at)
		if !ok {
			work.FailAs(system.ErrNotIsolated, "an equation always holds, so no solution is isolated")
		}
		if a.Depends(lead.Coeff, symbol) {
			work.Fail("%s has a logarithm of %s, but a series in powers is needed. Name the logarithm as a parameter",
				a.Brief(f), symbol)
		}
		f = a.Div(f, aside.PowRat(at.Base(a, symbol), at.Oriented(lead.Power)))
		l.Equations, l.Limits = append(l.Equations, f), append(l.Limits, lead.Coeff)
		for _, g := range a.Within(f) {
			if g.Kind == scalar.KindRadical && g.Depends(symbol) && !slices.ContainsFunc(unknowns, g.Depends) {
				first, _ := expand.Leading(aside, a.Variable(g.Name), symbol, at)
				l.ramification = number.LCMInt(l.ramification, int(first.Power.Den().Int64()))
				if s := expand.Scalar(aside, a.Variable(g.Name), symbol, at, first.Power); s.Point().Side != at.Side {
					l.At.Side = s.Point().Side
				}
			}
		}
	}
	l.inRoot = seq.Map(l.Equations, l.inPowersOfRoot)
	return l
}

func (l *Local) inPowersOfRoot(f scalar.Scalar) scalar.Scalar {
	a, power := l.a, l.ramification
	if l.At.Infinite {
		power = -power
	}
	x := a.Add(l.At.Value, a.Mul(scalar.Int(l.At.Sign()), a.PowInt(a.Symbol(rootName), power)))
	values := map[string]scalar.Scalar{l.Symbol: x}
	if power == 1 && l.At.Side == expand.Both {
		return a.SubsHeld(f, values)
	}
	// The root is positive, and that takes it out of radicals. Those of the unknowns stay as they are.
	aside := a.Aside()
	f = aside.Release(aside.Holding().Subs(f, values), l.Unknowns...)
	for _, p := range aside.TakeAssumptions() {
		if first, ok := expand.Leading(a, p, rootName, expand.Point{Side: expand.Above}); ok {
			if a.IsConstant(first.Coeff) && a.Sign(first.Coeff) < 0 {
				work.FailAs(work.ErrUndecided, "cannot decide the branch of a radical beside the point. Write the "+
					"equation in a new parameter that is small and positive there")
			}
			a.AssumePositive(first.Coeff)
		}
	}
	return f
}

// Branches returns the solutions that start at a point, through an order, and repeated by multiplicity. It also
// returns what it took to be nonzero.
func (l *Local) Branches(start []scalar.Scalar, order number.Rat) (
	branches [][]*expand.Series, nonzero []scalar.Scalar,
) {
	l.requireOffCuts(start)
	a, known := l.a, -1
	var frame *scalar.Frame
	var jet system.Jet
	ring := multi.Ring{A: a, Nonzero: func(xs ...scalar.Scalar) { nonzero = append(nonzero, xs...) }}
	germ := system.Germ{Bezout: l.bezout(), Jet: func(degree int) system.Jet {
		if degree > known {
			frame, jet = l.jet(ring, start, degree)
			known = degree
		}
		return jet
	}}
	inRoot := order.Mul(number.Int(l.ramification))
	if inRoot.Sign() < 0 {
		inRoot = number.Rat{}
	}
	found, provisos := germ.Branches(inRoot)
	for _, b := range found {
		for j, v := range b.Values {
			provisos = provisos.Defined(b.K, v.Coef...)
			b.Values[j] = v.Add(series.Monomial(b.K, field.Embed(frame.Field(), b.K, frame.In(start[j])), 0))
		}
		for _, conjugate := range frame.Conjugates(b.K) {
			branch := seq.Map(b.Values, func(v series.Series) *expand.Series {
				return expand.FromField(conjugate, v, l.Symbol, l.At, l.ramification*b.Ramification).Through(order)
			})
			branches = append(branches, slices.Repeat([][]*expand.Series{branch}, b.Multiplicity)...)
		}
	}
	return branches, slices.Concat(nonzero, seq.Map(start, a.Denom), frame.OutAll(provisos.In(frame.Field())))
}

// requireOffCuts fails if a function of the unknowns starts on its cut. Its Taylor series there is that of one side,
// and a branch may leave to the other.
func (l *Local) requireOffCuts(start []scalar.Scalar) {
	a, values := l.a.Aside(), map[string]scalar.Scalar{rootName: {}}
	for j, name := range l.Unknowns {
		values[name] = start[j]
	}
	visit := func(g *scalar.Generator, turned scalar.Scalar) {
		margin := turned
		if g.Function != nil && g.Function.Singular != nil {
			margin = g.Function.Singular(a, g.Arg)
		} else if g.Kind != scalar.KindRadical {
			return
		}
		if !work.Succeeds(func() { turned, margin = a.Subs(turned, values), a.Subs(margin, values) }) {
			return
		}
		if !a.IsConstant(margin) && a.MayBeReal(turned) && a.MayBeReal(margin) {
			l.a.AssumeOffCut(margin)
		} else if a.IsConstant(turned) && a.IsReal(turned) && a.IsReal(margin) && a.Sign(margin) < 0 {
			function := a.Renamed(a.Variable(g.Name), rootName, l.Symbol)
			work.Fail("%s is on its branch cut at %s, so the equations are not analytic there. Name it as a new "+
				"unknown, and add the equation that undoes it", a.Brief(function), l.describe(start))
		}
	}
	for _, f := range l.inRoot {
		for _, name := range l.Unknowns {
			a.WithCuts(f, name, visit)
		}
	}
}

// jet returns the Taylor polynomials of the equations at a start, over a field that holds the start too.
func (l *Local) jet(ring multi.Ring, start []scalar.Scalar, degree int) (*scalar.Frame, system.Jet) {
	a, n := l.a, len(l.Unknowns)
	work.Within(float64(degree), a.Meter().Limits().Order, "order", "the degree of the terms that are needed")
	place := multi.Place{Symbols: append(slices.Clone(l.Unknowns), l.Symbol),
		At: append(slices.Clone(start), scalar.Scalar{})}
	coeffs := slices.Clone(start)
	expansions := make([]*multi.Series, n)
	for i, f := range l.inRoot {
		err := work.Catch(func() {
			expansions[i] = ring.Expand(place, a.Renamed(f, rootName, l.Symbol), multi.Orders{Total: degree})
		})
		if err != nil && work.IsRefusal(err) && !errors.Is(err, work.ErrUndecided) {
			work.Fail("%s is not analytic at %s. Multiply by a denominator that vanishes there, or name a radical as "+
				"a new unknown", a.Brief(l.Equations[i]), l.describe(start))
		} else if err != nil {
			work.Throw(err)
		}
		for _, t := range expansions[i].Terms {
			if slices.Min(t.Monomial) < 0 {
				work.Fail("%s has a pole at the start. Multiply it by its denominator", a.Brief(l.Equations[i]))
			}
			if t.Monomial.Degree() == 0 && !a.IsZero(t.Coeff) {
				work.Fail("the start solves nothing: at %s, %s has the value %s. Leave out near= to start from every "+
					"solution", l.describe(start), a.Brief(l.Equations[i]), a.Brief(t.Coeff))
			}
			coeffs = append(coeffs, t.Coeff)
		}
	}
	frame := a.Frame(coeffs...)
	jet := system.Jet{K: frame.Field(), Equations: make([][]system.Term, n)}
	for i, s := range expansions {
		for _, t := range s.Terms {
			if c := frame.In(t.Coeff); t.Monomial.Degree() > 0 && !jet.K.IsZero(c) {
				jet.Equations[i] = append(jet.Equations[i], system.Term{Exps: t.Monomial[:n], Power: t.Monomial[n],
					Coeff: c})
			}
		}
	}
	return frame, jet
}

func (l *Local) describe(start []scalar.Scalar) string {
	var parts []string
	for j, name := range l.Unknowns {
		parts = append(parts, name+" = "+l.a.Brief(start[j]))
	}
	point := l.a.Brief(l.At.Value)
	if l.At.Infinite {
		point = strings.TrimSuffix(strconv.Itoa(l.At.Sign()), "1") + "inf"
	}
	return strings.Join(parts, ", ") + " and " + l.Symbol + " = " + point
}

// bezout returns the product of the degrees of the limits, if they are rational, and otherwise 0.
func (l *Local) bezout() int {
	product := 1
	for _, f := range l.Limits {
		if !isRational(l.a, f, l.Unknowns) || product > 1<<20 {
			return 0
		}
		num, _ := f.View()
		_, _, exps := collect(l.a.Meter(), num, l.Unknowns)
		product *= slices.Max(seq.Map(exps, func(e []int) int { return multi.Monomial(e).Degree() }))
	}
	return product
}
