package solution

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A growth is a term of a solution that does not tend to 0 at a point: coeff*exp(q) times a power of the local variable
// and one of its logarithm.
type growth struct {
	q, power, coeff scalar.Scalar
	logs            int
	// steep marks one of endlessly many such terms, as beside a growing exponential.
	steep bool
}

func (g growth) isConstant() bool { return g.q.IsPlainZero() && g.power.IsPlainZero() && g.logs == 0 }

func (g growth) isLike(a *scalar.Algebra, h growth) bool {
	return g.logs == h.logs && a.Same(g.q, h.q) && a.Same(g.power, h.power)
}

// A behaviour is the growths of a function at a point.
type behaviour struct {
	terms []growth
	// open says that it has a steep part, of which these are only the first terms.
	open bool
}

// constantly is the behaviour of a function that has a value at the point.
func constantly(value scalar.Scalar) behaviour { return behaviour{terms: []growth{{coeff: value}}} }

func (b *behaviour) add(a *scalar.Algebra, g growth) {
	if k := slices.IndexFunc(b.terms, func(h growth) bool { return g.isLike(a, h) }); k >= 0 {
		b.terms[k].coeff = a.Add(b.terms[k].coeff, g.coeff)
	} else {
		b.terms = append(b.terms, g)
	}
}

// A table has the behaviour of each of some functions.
type table []behaviour

// combined returns that of a combination of them.
func (t table) combined(a *scalar.Algebra, weights []scalar.Scalar) (sum behaviour) {
	for j, b := range t {
		if weights[j].IsPlainZero() {
			continue
		}
		sum.open = sum.open || b.open
		for _, g := range b.terms {
			g.coeff = a.Mul(g.coeff, weights[j])
			sum.add(a, g)
		}
	}
	return sum
}

// limit returns the constant term. The others must cancel.
func (b behaviour) limit(a *scalar.Algebra, point string) (limit scalar.Scalar) {
	undecided := b.open
	for _, g := range b.terms {
		if g.isConstant() {
			limit = g.coeff
			continue
		}
		vanishes := true
		undecided = !work.Try(work.ErrUndecided, func() { vanishes = a.IsZero(g.coeff) }) || undecided
		switch {
		case vanishes:
		case !g.steep && g.logs == 0 && a.IsZero(a.Re(g.power)):
			work.Fail("the solution oscillates without end at the singular point %s, so it has no limit "+
				"there. %s", point, seeConnection)
		default:
			work.FailAs(work.ErrDivisionByZero, "the solution is infinite at the singular point %s. %s", point,
				seeConnection)
		}
	}
	if undecided {
		work.FailAs(work.ErrUndecided, "cannot decide whether the solution is finite at the singular point %s: the "+
			"part that would be infinite is 0 as far as can be told. %s", point, seeConnection)
	}
	return limit
}

// exponentialGrowth returns 1 if the exponential of a polar part grows without bound in a direction of the local
// variable, -1 if it tends to 0, and 0 if its modulus is constant.
func exponentialGrowth(a *scalar.Algebra, q *expand.Series, direction scalar.Scalar) int {
	for _, t := range q.Terms(a) {
		if sign := signOf(a, a.Re(a.Mul(t.Coeff, a.PowRat(direction, t.Power)))); sign != 0 {
			return sign
		}
	}
	return 0
}

// signOf returns that of a real scalar. With parameters it is the sign that the facts give, or else the one for
// positive parameters, and is then noted as an assumption.
func signOf(a *scalar.Algebra, x scalar.Scalar) int {
	if a.IsConstant(x) {
		return a.Sign(x)
	}
	sign := cmp.Or(a.FactSign(x), a.Order(x, scalar.Scalar{}))
	if a.IsConstant(a.Numer(x)) { // the condition reads better for the inverse
		x = a.Inv(x)
	}
	a.AssumePositive(a.Mul(scalar.Int(sign), x))
	return sign
}

// deepest is the order at which a part whose terms have all cancelled is given up. No number of them proves it zero.
const deepest = 64

// behaviourOf reads that of a formula from its series, with so many terms of each steep part.
func behaviourOf(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point, terms int) (b behaviour) {
	if f.IsPlainZero() {
		return b
	}
	aside := a.Aside()
	z, logarithm := a.Sub(a.Symbol(x), at.Value), aside.Apply("log", at.Base(a, x))
	for order := 0; ; {
		b = behaviour{}
		needed := order
		for _, part := range expand.Parts(aside, f, x, at, order).Parts(aside) {
			mu, _ := expand.Coeff(aside, aside.Mul(z, aside.Diff(part.Exponent, x)), x, at, number.Rat{})
			q, power := aside.Sub(part.Exponent, aside.Mul(mu, logarithm)), mu
			if at.Infinite {
				power = a.Neg(mu)
			}
			sign := exponentialGrowth(a, expand.Scalar(aside, q, x, at, number.Rat{}), scalar.Int(1))
			if sign >= 0 {
				needed = max(needed, b.addPart(a, growth{q: q, power: power, steep: sign > 0}, part.Series, terms))
			}
		}
		if needed <= order {
			return b
		}
		if needed > deepest {
			work.FailAs(work.ErrUndecided, "cannot decide whether the growing parts of the solution cancel")
		}
		order = needed
	}
}

// addPart adds the growths of a series behind a prefactor. It returns the power through which that must be known.
func (b *behaviour) addPart(a *scalar.Algebra, prefactor growth, s *expand.Series, terms int) (needed int) {
	all, size := s.LogTerms(a), a.Re(prefactor.power)
	if !prefactor.steep && a.IsConstant(size) {
		needed, _ = a.Floor(a.Neg(size)).Int()
	} else if prec, finite := s.Precision(); len(all) == 0 && finite {
		needed, _ = prec.Ceil().Int()
		return 2 * needed
	} else if len(all) == 0 || !prefactor.steep && signOf(a, a.Add(size, scalar.FromRat(all[0].Power))) > 0 {
		return 0
	} else {
		needed, _ = all[0].Power.Ceil().Int()
		needed, prefactor.steep, b.open = needed+terms, true, true
	}
	for _, t := range all {
		g := growth{prefactor.q, a.Add(prefactor.power, scalar.FromRat(t.Power)), t.Coeff, t.Logs, prefactor.steep}
		if g.steep && t.Power.Cmp(number.Int(needed)) <= 0 || !g.steep && a.Sign(a.Re(g.power)) <= 0 {
			b.add(a, g)
		}
	}
	return needed + 1
}
