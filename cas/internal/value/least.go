package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A value keeps every proviso that it was computed under, and the user is shown the least of them: none that
// the facts, the others, or the reality of the symbols already imply. That is decided each time, so
// a proviso comes back when its fact is forgotten or its symbol becomes complex, and subs checks them all.

// mostCompared is the number of provisos beyond which they are not compared with each other.
const mostCompared = 100

// Least returns the provisos to show. One that the facts refute is marked as broken.
func (e *Env) Least(all []Proviso) []Proviso {
	ps := Shown(all)
	// Of two that imply each other, the shorter stays.
	bySize := slices.Clone(ps)
	slices.SortStableFunc(bySize, func(p, q Proviso) int { return q.Expr.Size() - p.Expr.Size() })
	for _, p := range bySize {
		i := slices.IndexFunc(ps, func(q Proviso) bool { return p.identity() == q.identity() })
		var others []Proviso
		if len(ps) <= mostCompared {
			others = slices.Delete(slices.Clone(ps), i, i+1)
		}
		switch {
		case p.Broken:
		case e.isRefuted(p):
			ps[i].Broken = true
		case e.isImplied(p, others):
			ps = slices.Delete(ps, i, i+1)
		}
	}
	return e.withoutResonances(ps)
}

// withoutResonances drops the long denominators of a series solution that only say of a difference of exponents, or of
// a conjugate of it, that it is not one particular integer. That the conjugate is no integer at all is much shorter.
func (e *Env) withoutResonances(ps []Proviso) []Proviso {
	for _, p := range slices.Clone(ps) {
		if p.Tacit != scalar.NotWhole || p.Broken {
			continue
		}
		var divisors, gaps, conjugates []scalar.Scalar
		for _, q := range ps {
			if q.signs() == inequality.Nonzero && !q.Broken && q.Expr.Size() > p.Expr.Size() {
				divisors = append(divisors, q.Expr)
			}
		}
		if !proves(func() bool {
			gaps, conjugates = e.Alg.Aside().Resonances(p.Expr, divisors)
			return gaps != nil
		}) {
			continue
		}
		ps = slices.DeleteFunc(ps, func(q Proviso) bool {
			return q.signs() == inequality.Nonzero &&
				slices.ContainsFunc(gaps, func(x scalar.Scalar) bool { return e.Alg.Same(x, q.Expr) })
		})
		for _, x := range conjugates {
			if q := e.Restated(Proviso{Tacit: scalar.NotWhole}, x); !e.isImplied(q, ps) {
				ps = append(ps, q)
			}
		}
	}
	return ps
}

// signs returns those that p allows to its expression, which is Any if p is no inequality.
func (p Proviso) signs() inequality.Signs {
	switch {
	case p.Tacit == scalar.NotNegative:
		return inequality.Nonnegative
	case p.Tacit != 0:
		return inequality.Any
	case p.Positive:
		return inequality.Positive
	}
	return inequality.Nonzero
}

// proves returns the verdict of an argument, or false if it had to be given up.
func proves(argument func() bool) (proved bool) {
	if err := work.Catch(func() { proved = argument() }); err != nil && !work.IsRefusal(err) {
		work.Throw(err)
	}
	return proved
}

func (e *Env) isRefuted(p Proviso) bool {
	facts := e.Alg.Facts()
	switch {
	case !facts.Mention(e.Alg.Symbols(p.Expr)...):
		return false
	case p.Tacit == scalar.NotWhole:
		return facts.IsWhole(p.Expr)
	case p.signs()&inequality.Negative != 0:
		return false
	}
	return proves(func() bool { return e.Alg.Given(facts).Signs(p.Expr).Within(inequality.Nonpositive) })
}

func (e *Env) warnIfRefuted(p Proviso) {
	if e.isRefuted(p) {
		e.Warn("this was computed for " + e.Condition(p) + ", which the assumptions rule out, so the result may be wrong")
	}
}

func (e *Env) isImplied(p Proviso, others []Proviso) bool {
	var conditions []scalar.Condition
	var fractional []scalar.Scalar
	for _, q := range others {
		switch {
		case q.Broken:
		case q.Tacit == scalar.NotWhole:
			fractional = append(fractional, q.Expr)
		case q.signs() != inequality.Any:
			conditions = append(conditions, scalar.Condition{Expr: q.Expr, Signs: q.signs()})
		}
	}
	k := e.Alg.Given(e.Alg.Facts(), conditions...)
	return proves(func() bool {
		switch {
		case p.Tacit == scalar.Whole:
			return e.Alg.Facts().IsWhole(p.Expr)
		case p.Tacit == scalar.NotWhole:
			return k.NeverWhole(p.Expr, fractional)
		case p.signs() == inequality.Nonzero && operator.IsNeverZero(e.Alg, p.Expr):
			return true
		case p.signs() == inequality.Nonzero:
			return k.VanishesOnlyIfWhole(p.Expr, fractional) || k.NeverVanishes(p.Expr)
		}
		return k.Signs(p.Expr).Within(p.signs())
	})
}

// Implies reports whether a proviso is proved to follow from others and the facts.
func (e *Env) Implies(ps []Proviso, p Proviso) bool {
	if len(ps) > mostCompared {
		ps = slices.DeleteFunc(slices.Clone(ps), func(q Proviso) bool { return q.Tacit != scalar.NotWhole })
	}
	return e.isImplied(p, ps)
}

// leastNonzero returns the least of some expressions that must not vanish. Conditions of other kinds have no
// say, since code tests the list on its own.
func (e *Env) leastNonzero(nonzero []scalar.Scalar) (least []scalar.Scalar) {
	var ps []Proviso
	for _, x := range nonzero {
		ps = append(ps, Proviso{Expr: x, key: x.Key()})
	}
	for _, p := range e.Least(ps) {
		least = append(least, p.Expr)
	}
	return least
}
