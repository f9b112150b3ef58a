package inequality

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// The sizes beyond which space is not cut into cells.
const (
	mostVariables = 5
	mostDegree    = 48
	// mostResultant bounds the number of terms that a resultant could have.
	mostResultant = 5000
)

// mayHaveCell reports whether strict conditions may have a solution.
func (s *search) mayHaveCell(open []Condition) bool {
	point, sure := s.cell(open)
	return point != nil || !sure
}

// cell returns a solution of strict conditions, or nil. It is sure unless it gave up.
func (s *search) cell(open []Condition) (point Point, sure bool) {
	return s.cellOf(Cells{Vars: variables(open), Open: open})
}

// Cells are the open sets into which the zeros of some polynomials cut a real space.
type Cells struct {
	Vars []string
	// Open are strict conditions in the Vars, which a cell must meet. Their zeros are walls too.
	Open  []Condition
	Walls []*poly.Poly
	// Constant encloses any other variable of the Walls. Those are real, and algebraically independent.
	Constant func(name string, bits int) ball.Complex
	// Accept, if it is not nil, has the last word on a cell, from one of its points.
	Accept func(Point) bool
	// Exhaustive lifts the limits on effort and size.
	Exhaustive bool
}

// Find returns a rational point of a cell that is accepted, or nil. It is sure unless it gave up.
func (c Cells) Find(m *work.Meter) (point Point, sure bool) {
	return (&search{meter: m, left: effort, exhaustive: c.Exhaustive}).cellOf(c)
}

func (s *search) cellOf(c Cells) (point Point, sure bool) {
	walls := slices.Clone(c.Walls)
	for _, condition := range c.Open {
		walls = append(walls, condition.P)
	}
	degree := func(v string) (sum int) {
		for _, p := range walls {
			sum += p.Degree(v)
		}
		return sum
	}
	vars := slices.Clone(c.Vars)
	slices.SortStableFunc(vars, func(u, v string) int { return degree(u) - degree(v) })
	levels, ok := s.project(walls, vars)
	if !ok {
		return nil, false
	}
	return s.lift(c, vars, levels, Point{}), s.left >= 0
}

func (s *search) affords(p *poly.Poly) bool {
	return s.exhaustive || p.Len() <= mostTerms && p.TotalDegree() <= mostDegree && s.spend(1+p.Len()/4)
}

// project returns, for each variable, the irreducible polynomials in it and the later ones whose zeros part
// the cells. Over a region where no leading coefficient, discriminant or resultant vanishes, the real roots
// of some polynomials neither meet nor leave.
func (s *search) project(ps []*poly.Poly, vars []string) (levels [][]*poly.Poly, ok bool) {
	for i, v := range vars {
		var level, below []*poly.Poly
		for _, p := range ps {
			if !s.affords(p) {
				return nil, false
			}
			_, factors := factor.Complete(s.meter, p)
			for _, f := range factors {
				if f.Base.Degree(v) == 0 {
					below = append(below, f.Base)
				} else if !slices.ContainsFunc(level, func(q *poly.Poly) bool { return poly.Equal(q, f.Base) }) {
					level = append(level, f.Base)
				}
			}
		}
		levels = append(levels, level)
		if i == len(vars)-1 {
			break
		}
		for j, p := range level {
			below = append(below, p.Coeff(v, p.Degree(v)))
			for _, q := range append(slices.Clone(level[:j]), p.Diff(v)) {
				if q.Degree(v) == 0 {
					continue
				}
				if !s.exhaustive && resultantSize(p, q, v, vars[i+1:]) > mostResultant || !s.spend(4) {
					return nil, false
				}
				below = append(below, poly.Resultant(s.meter, p, q, v))
			}
		}
		ps = below
	}
	return levels, true
}

func resultantSize(p, q *poly.Poly, v string, others []string) float64 {
	size := 1.0
	for _, w := range others {
		size *= float64(1 + p.Degree(v)*q.Degree(w) + q.Degree(v)*p.Degree(w))
	}
	return size
}

// lift extends a point, which has values for all but some variables, to a solution.
func (s *search) lift(cells Cells, vars []string, levels [][]*poly.Poly, point Point) Point {
	for _, c := range cells.Open {
		if value, ok := s.at(c.P, point).Constant(); ok && Of(value.Sign())&c.Signs == 0 {
			return nil
		}
	}
	last := len(vars) - 1
	if last < 0 {
		if cells.Accept != nil && !cells.Accept(point) {
			return nil
		}
		return point
	}
	var walls []*poly.Poly
	for _, p := range levels[last] {
		walls = append(walls, s.at(p, point))
	}
	for _, x := range s.separate(walls, vars[last], cells.Constant) {
		next := maps.Clone(point)
		next[vars[last]] = x
		if !s.spend(1) {
			return nil
		}
		if found := s.lift(cells, vars[:last], levels, next); found != nil {
			return found
		}
	}
	return nil
}

// at puts in the values that a point has.
func (s *search) at(p *poly.Poly, point Point) *poly.Poly {
	values := map[string]*poly.Poly{}
	for _, v := range p.Vars() {
		if x, ok := point[v]; ok {
			values[v] = poly.Const(x)
		}
	}
	return poly.Subs(s.meter, p, values)
}

// hasRoot reports whether a real root of an irreducible p may meet strict conditions in its one variable.
func (s *search) hasRoot(p *poly.Poly, open []Condition) bool {
	v, ps := p.Vars()[0], []*poly.Poly{p}
	for _, c := range open {
		if _, divides := poly.DivExact(s.meter, c.P, p); divides {
			return false
		}
		ps = append(ps, c.P)
	}
	levels, ok := s.project(ps, p.Vars())
	if !ok {
		return true
	}
	// Where p changes its sign from one point to the next, no other polynomial does.
	xs := s.separate(levels[0], v, nil)
	for i, x := range xs[1:] {
		if s.sign(p, Point{v: x}) != s.sign(p, Point{v: xs[i]}) && s.holds(open, Point{v: x}) {
			return true
		}
	}
	return false
}
