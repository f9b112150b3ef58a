package inequality

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// mostBounds is the number of inequalities at which an elimination gives up.
const mostBounds = 2000

// A bound says that a linear polynomial is positive, or also allows zero.
type bound struct {
	p      *poly.Poly
	strict bool
}

// A stage has the bounds that held a variable when it was eliminated.
type stage struct {
	v      string
	bounds []bound
}

// linearised gives each monomial of a higher degree a variable of its own. What has no solution then had none.
func linearised(p *poly.Poly) *poly.Poly {
	if p.TotalDegree() <= 1 {
		return p
	}
	var terms []*poly.Poly
	for exps, c := range p.Terms() {
		b := poly.NewBuilder(p.Vars())
		b.Add(exps, number.Int(1))
		monomial := b.Poly()
		if monomial.TotalDegree() > 1 {
			monomial = poly.Var(fmt.Sprintf("(%v)", monomial))
		}
		terms = append(terms, poly.Scale(monomial, c))
	}
	return poly.Sum(terms...)
}

// boundsOf leaves out the conditions that only exclude zero.
func boundsOf(given []Condition) (bounds []bound) {
	for _, c := range given {
		if c.P.Len() > mostTerms || c.Signs&Nonzero == Nonzero {
			continue
		}
		p := linearised(c.P)
		if c.Signs&Negative == 0 {
			bounds = append(bounds, bound{p, c.Signs == Positive})
		}
		if c.Signs&Positive == 0 {
			bounds = append(bounds, bound{poly.Neg(p), c.Signs == Negative})
		}
	}
	return bounds
}

// linearlyPossible decides linear conditions. A convex set that no one hyperplane holds is not covered
// by several, so those that exclude zero can be tried one at a time.
func (s *search) linearlyPossible(given []Condition) bool {
	bounds := slices.Clip(boundsOf(given))
	possible := func(more ...bound) bool {
		_, ok := s.eliminate(append(bounds, more...))
		return ok
	}
	if !possible() {
		return false
	}
	if !slices.ContainsFunc(bounds, func(b bound) bool { return !b.strict }) {
		return true
	}
	return !slices.ContainsFunc(given, func(c Condition) bool {
		return c.Signs == Nonzero && c.P.TotalDegree() == 1 &&
			!possible(bound{c.P, true}) && !possible(bound{poly.Neg(c.P), true})
	})
}

// eliminate removes the variables in turn, each by adding its lower bounds to its upper ones. It reports
// false if there is no solution. If the bounds become too many it gives up, with stages missing.
func (s *search) eliminate(bounds []bound) (stages []stage, ok bool) {
	for {
		s.meter.Check()
		if bounds, ok = tightest(bounds); !ok || len(bounds) == 0 {
			return stages, ok
		}
		next := stage{v: cheapest(bounds)}
		var lower, upper, rest []bound
		for _, b := range bounds {
			slope, _ := b.p.Coeff(next.v, 1).Constant()
			switch slope.Sign() {
			case 0:
				rest = append(rest, b)
			case 1:
				lower = append(lower, bound{poly.Scale(b.p, slope.Inv()), b.strict})
			default:
				upper = append(upper, bound{poly.Scale(b.p, slope.Inv().Neg()), b.strict})
			}
		}
		if len(lower)*len(upper)+len(rest) > mostBounds {
			return stages, true
		}
		for _, l := range lower {
			for _, u := range upper {
				rest = append(rest, bound{poly.Add(l.p, u.p), l.strict || u.strict})
			}
		}
		next.bounds = append(lower, upper...)
		stages, bounds = append(stages, next), rest
	}
}

// tightest checks the constant bounds, and keeps one of those that are parallel.
func tightest(bounds []bound) (kept []bound, ok bool) {
	places := map[string]int{}
	for _, b := range bounds {
		c := b.p.ConstantTerm()
		if len(b.p.Vars()) == 0 {
			if c.Sign() < 0 || c.IsZero() && b.strict {
				return nil, false
			}
			continue
		}
		scale, direction := poly.Sub(b.p, poly.Const(c)).Primitive()
		b.p = poly.Scale(b.p, scale.Abs().Inv())
		key := fmt.Sprint(scale.Sign(), direction.Key())
		i, seen := places[key]
		if !seen {
			places[key], kept = len(kept), append(kept, b)
		} else if order := b.p.ConstantTerm().Cmp(kept[i].p.ConstantTerm()); order < 0 || order == 0 && b.strict {
			kept[i] = b
		}
	}
	return kept, true
}

// cheapest returns the variable whose elimination makes the fewest new bounds.
func cheapest(bounds []bound) (best string) {
	counts := map[string][3]int{}
	for _, b := range bounds {
		for _, v := range b.p.Vars() {
			slope, _ := b.p.Coeff(v, 1).Constant()
			count := counts[v]
			count[slope.Sign()+1]++
			counts[v] = count
		}
	}
	cost := func(v string) int { return counts[v][0] * counts[v][2] }
	for v := range counts {
		if best == "" || cost(v) < cost(best) || cost(v) == cost(best) && v > best {
			best = v
		}
	}
	return best
}
