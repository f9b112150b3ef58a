package inequality

import (
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// Near returns a point at which the linear conditions hold, with room to spare. A variable has its preferred
// value if they allow that, and otherwise one that is made from it, so that generic values stay generic.
// The point is to be checked: it is arbitrary if the conditions leave no room.
func Near(m *work.Meter, given []Condition, preferred Point) Point {
	return newSearch(m).near(given, preferred)
}

func (s *search) near(given []Condition, preferred Point) Point {
	linear := slices.DeleteFunc(slices.Clone(given), func(c Condition) bool { return c.P.TotalDegree() > 1 })
	stages, _ := s.eliminate(boundsOf(linear))
	point := Point{}
	for v, x := range preferred {
		point[v] = x
	}
	for _, v := range variables(linear) {
		point[v] = preferred[v]
	}
	for _, st := range slices.Backward(stages) {
		var lower, upper []number.Rat
		point[st.v] = number.Rat{}
		for _, b := range st.bounds {
			rest, _ := s.at(b.p, point).Constant()
			if slope, _ := b.p.Coeff(st.v, 1).Constant(); slope.Sign() > 0 {
				lower = append(lower, rest.Neg())
			} else {
				upper = append(upper, rest)
			}
		}
		point[st.v] = between(lower, upper, preferred[st.v])
	}
	return point
}

// between returns a number above the lower bounds and below the upper ones.
func between(lower, upper []number.Rat, x number.Rat) number.Rat {
	lo, hi := slices.MaxFunc(append(lower, x), number.Rat.Cmp), slices.MinFunc(append(upper, x), number.Rat.Cmp)
	step := x.Abs()
	switch {
	case lo.Equal(hi) && !slices.ContainsFunc(slices.Concat(lower, upper), x.Equal):
		return x
	case len(upper) == 0:
		return lo.Add(step)
	case len(lower) == 0:
		return hi.Sub(step)
	}
	lo, hi = slices.MaxFunc(lower, number.Rat.Cmp), slices.MinFunc(upper, number.Rat.Cmp)
	return lo.Add(hi.Sub(lo).Mul(step.Div(step.Add(number.Int(1)))))
}

// Inside returns a point at which all the inequalities hold strictly, or nil if it finds none. It leaves
// out the equations.
func Inside(m *work.Meter, given []Condition) Point {
	var open []Condition
	for _, c := range given {
		if c.Signs != Zero {
			open = append(open, Condition{c.P, c.Signs &^ Zero})
		}
	}
	point, _ := newSearch(m).cell(open)
	return point
}

// sampled returns the signs that p takes at a few solutions. They need no search.
func (s *search) sampled(p *poly.Poly, given []Condition) (seen Signs) {
	const trials = 12
	vars, random := variables(append(slices.Clip(given), Condition{P: p})), rand.New(rand.NewPCG(1, 2))
	for trial := 0; trial < trials && seen&Nonzero != Nonzero; trial++ {
		preferred := Point{}
		for _, v := range vars {
			if preferred[v] = number.Int(0); trial > 0 {
				preferred[v] = number.Frac(2*random.IntN(64)-63, 1<<(3*random.IntN(4)))
			}
		}
		if point := s.near(given, preferred); s.holds(given, point) {
			seen |= s.sign(p, point)
		}
	}
	return seen
}

func (s *search) sign(p *poly.Poly, point Point) Signs {
	value, _ := s.at(p, point).Constant()
	return Of(value.Sign())
}

func (s *search) holds(given []Condition, point Point) bool {
	return !slices.ContainsFunc(given, func(c Condition) bool { return s.sign(c.P, point)&c.Signs == 0 })
}
