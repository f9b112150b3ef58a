// Package inequality finds which signs a polynomial can take where others have given signs.
//
// The problem: decide whether sign conditions on polynomials over Q have a real solution. In general that takes
// doubly exponential time, so the answer is one-sided: "no" is proved, and "yes" may mean that the effort ran out.
//
// The method: linear conditions are decided in any number of variables by the elimination of Fourier and
// Motzkin (linear.go). Factors, terms and completed squares show many signs (evident.go). Strict inequalities
// in a few variables are decided by one rational point in each open cell of a cylindrical decomposition
// (cells.go), and an equation is solved for a variable, or else reduced to its discriminant.
//
// Source: McCallum, "Solving polynomial strict inequalities using cylindrical algebraic decomposition" (1993).
package inequality

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Condition says that the sign of P is one of some.
type Condition struct {
	P     *poly.Poly
	Signs Signs
}

// A Point has a value for each of some variables.
type Point map[string]number.Rat

const (
	// effort is the number of steps that one question may take. It counts work and not time, so that
	// an answer is the same on every machine.
	effort = 4000
	// mostTerms is the size beyond which a polynomial is only read term by term.
	mostTerms = 300
)

// A search answers one question.
type search struct {
	meter *work.Meter
	left  int
	// exhaustive says that it never gives up.
	exhaustive bool
}

func newSearch(m *work.Meter) *search { return &search{meter: m, left: effort} }

// spend reports whether there was effort left for some steps.
func (s *search) spend(steps int) bool {
	s.meter.Check()
	if !s.exhaustive {
		s.left -= steps
	}
	return s.left >= 0
}

// Possible reports whether the conditions may have a real solution. If it is false they have none.
func Possible(m *work.Meter, given []Condition) bool { return newSearch(m).possible(given) }

// SignsOf returns a set that holds every sign that p takes where the conditions hold.
func SignsOf(m *work.Meter, p *poly.Poly, given []Condition) Signs {
	if c, ok := p.Constant(); ok {
		return Of(c.Sign())
	}
	given, ok := simplify(connected(given, p.Vars()))
	if !ok {
		return 0
	}
	s := newSearch(m)
	seen := s.sampled(p, given)
	if seen&Nonzero == Nonzero && !slices.ContainsFunc(given, func(c Condition) bool { return s.mayPart(c, p) }) {
		return Any
	}
	signs := s.know(given).signs(p)
	for _, sign := range []Signs{Negative, Positive, Zero} {
		if signs&^seen&sign == 0 {
			continue
		}
		s.left = effort
		if !s.possible(append(slices.Clip(given), Condition{p, sign})) {
			signs &^= sign
		}
	}
	return signs
}

// IsEvidentlySemidefinite reports whether the form of p shows, with no search, that it never changes its sign.
func IsEvidentlySemidefinite(m *work.Meter, p *poly.Poly) bool {
	return newSearch(m).know(nil).signs(p)&Nonzero != Nonzero
}

// mayPart reports whether a condition may keep out the zeros between two signs of p. No other condition is
// worth a search: most polynomials that take both signs also vanish.
func (s *search) mayPart(c Condition, p *poly.Poly) bool {
	if c.Signs != Nonzero {
		return c.P.TotalDegree() > 1
	}
	_, divides := poly.DivExact(s.meter, p, c.P)
	_, divided := poly.DivExact(s.meter, c.P, p)
	return divides || divided
}

// connected returns the conditions that bear on some variables, directly or through others.
func connected(given []Condition, vars []string) (near []Condition) {
	given, vars = slices.Clone(given), slices.Clone(vars)
	for i := 0; i < len(vars); i++ {
		given = slices.DeleteFunc(given, func(c Condition) bool {
			if c.P.Degree(vars[i]) <= 0 {
				return false
			}
			near, vars = append(near, c), append(vars, c.P.Vars()...)
			return true
		})
	}
	return near
}

// simplify makes each polynomial primitive and lists it once. It reports false at a plain contradiction.
func simplify(given []Condition) (simple []Condition, ok bool) {
	for _, c := range given {
		content, p := c.P.Primitive()
		if len(p.Vars()) == 0 {
			if c.Signs&Of(content.Sign()) == 0 {
				return nil, false
			}
			continue
		}
		i := slices.IndexFunc(simple, func(d Condition) bool { return poly.Equal(d.P, p) })
		if i < 0 {
			i, simple = len(simple), append(simple, Condition{p, Any})
		}
		simple[i].Signs &= c.Signs.Times(Of(content.Sign()))
		if simple[i].Signs == 0 {
			return nil, false
		}
	}
	return simple, true
}

func variables(given []Condition) (vars []string) {
	for _, c := range given {
		vars = append(vars, c.P.Vars()...)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

func replaced(given []Condition, i int, c Condition) []Condition {
	given = slices.Clone(given)
	given[i] = c
	return given
}

func (s *search) possible(given []Condition) bool {
	given, ok := simplify(given)
	switch {
	case !ok:
		return false
	case !s.spend(len(given)):
		return true
	case !s.linearlyPossible(given):
		return false
	case !slices.ContainsFunc(given, func(c Condition) bool { return c.P.TotalDegree() > 1 }):
		return true
	}
	for i, c := range given {
		if c.P.TotalDegree() > 1 && s.know(slices.Delete(slices.Clone(given), i, i+1)).signs(c.P)&c.Signs == 0 {
			return false
		}
	}
	for i, c := range given {
		if c.Signs != Zero || c.P.Len() > mostTerms {
			continue
		}
		if v, value, ok := solve(c.P); ok {
			return s.possible(s.substitute(given, v, value))
		}
		if _, factors := factor.Complete(s.meter, c.P); len(factors) > 1 || factors[0].Exp > 1 {
			return slices.ContainsFunc(factors, func(f factor.Power) bool {
				return s.possible(replaced(given, i, Condition{f.Base, Zero}))
			})
		}
	}
	return len(variables(given)) > mostVariables || s.possibleInCells(given)
}

// possibleInCells is possible for conditions whose equations are irreducible, and linear in no variable.
func (s *search) possibleInCells(given []Condition) bool {
	for i, c := range given {
		if c.Signs == Nonnegative || c.Signs == Nonpositive {
			return s.possible(replaced(given, i, Condition{c.P, c.Signs &^ Zero})) ||
				s.possible(replaced(given, i, Condition{c.P, Zero}))
		}
	}
	open := slices.DeleteFunc(slices.Clone(given), func(c Condition) bool { return c.Signs == Zero })
	if len(open) == len(given) {
		return s.mayHaveCell(open)
	}
	return !slices.ContainsFunc(given, func(c Condition) bool { return c.Signs == Zero && !s.mayVanish(c.P, open) })
}

// mayVanish reports whether an irreducible p may have a zero in an open set.
func (s *search) mayVanish(p *poly.Poly, open []Condition) bool {
	with := func(cs ...Condition) []Condition { return append(slices.Clip(open), cs...) }
	if len(p.Vars()) == 1 && len(variables(with(Condition{p, Zero}))) == 1 {
		return s.hasRoot(p, open)
	}
	positive, negative := s.mayHaveCell(with(Condition{p, Positive})), s.mayHaveCell(with(Condition{p, Negative}))
	switch {
	case positive && negative:
		return true
	case !positive && !negative || len(p.Vars()) == 1: // a simple root changes the sign
		return false
	case negative:
		p = poly.Neg(p)
	}
	// Now p >= 0. It may stay clear of 0 altogether.
	if !s.mayHaveCell(with(Condition{poly.Sub(p, poly.Const(number.Frac(1, 1<<40))), Negative})) {
		return false
	}
	// A zero is a minimum, and so a double root in each variable.
	for _, v := range p.Vars() {
		_, factors := factor.Complete(s.meter, poly.Resultant(s.meter, p, p.Diff(v), v))
		if !slices.ContainsFunc(factors, func(f factor.Power) bool {
			if _, _, linear := solve(f.Base); linear {
				return s.possible(with(Condition{f.Base, Zero}, Condition{p, Zero}))
			}
			return s.possible(with(Condition{f.Base, Zero}))
		}) {
			return false
		}
	}
	return true
}

// solve finds a variable that p = 0 gives as a polynomial in the others.
func solve(p *poly.Poly) (v string, value *poly.Poly, ok bool) {
	for _, v := range p.Vars() {
		if p.Degree(v) != 1 {
			continue
		}
		if slope, constant := p.Coeff(v, 1).Constant(); constant {
			return v, poly.Scale(p.Coeff(v, 0), slope.Inv().Neg()), true
		}
	}
	return "", nil, false
}

func (s *search) substitute(given []Condition, v string, value *poly.Poly) []Condition {
	images := make([]Condition, len(given))
	for i, c := range given {
		images[i] = Condition{poly.Subs(s.meter, c.P, map[string]*poly.Poly{v: value}), c.Signs}
	}
	return images
}
