package inequality

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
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
	vars := variables(open)
	degree := func(v string) (sum int) {
		for _, c := range open {
			sum += c.P.Degree(v)
		}
		return sum
	}
	slices.SortStableFunc(vars, func(u, v string) int { return degree(u) - degree(v) })
	var ps []*poly.Poly
	for _, c := range open {
		ps = append(ps, c.P)
	}
	levels, ok := s.project(ps, vars)
	if !ok {
		return nil, false
	}
	return s.lift(open, vars, levels, Point{}), s.left >= 0
}

// project returns, for each variable, the irreducible polynomials in it and the later ones whose zeros part
// the cells. Over a region where no leading coefficient, discriminant or resultant vanishes, the real roots
// of some polynomials neither meet nor leave.
func (s *search) project(ps []*poly.Poly, vars []string) (levels [][]*poly.Poly, ok bool) {
	for i, v := range vars {
		var level, below []*poly.Poly
		for _, p := range ps {
			if p.Len() > mostTerms || p.TotalDegree() > mostDegree || !s.spend(1+p.Len()/4) {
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
				if resultantSize(p, q, v, vars[i+1:]) > mostResultant || !s.spend(4) {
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
func (s *search) lift(open []Condition, vars []string, levels [][]*poly.Poly, point Point) Point {
	for _, c := range open {
		if value, ok := s.at(c.P, point).Constant(); ok && Of(value.Sign())&c.Signs == 0 {
			return nil
		}
	}
	last := len(vars) - 1
	if last < 0 {
		return point
	}
	var walls []*poly.Poly
	for _, p := range levels[last] {
		walls = append(walls, s.at(p, point))
	}
	for _, x := range s.separate(walls) {
		next := maps.Clone(point)
		next[vars[last]] = x
		if !s.spend(1) {
			return nil
		}
		if found := s.lift(open, vars[:last], levels, next); found != nil {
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
	xs := s.separate(levels[0])
	for i, x := range xs[1:] {
		if s.sign(p, Point{v: x}) != s.sign(p, Point{v: xs[i]}) && s.holds(open, Point{v: x}) {
			return true
		}
	}
	return false
}

// separate returns ascending rationals, one in each interval into which the real roots of some polynomials in
// one variable cut the line. It counts roots by Sturm's theorem, and halves an interval that has several.
func (s *search) separate(ps []*poly.Poly) []number.Rat {
	// Distinct irreducible factors share no root.
	var chains []sturm
	var distinct []*poly.Poly
	radius := number.Int(1)
	for _, p := range ps {
		_, factors := factor.Complete(s.meter, p)
		for _, f := range factors {
			if !slices.ContainsFunc(distinct, func(q *poly.Poly) bool { return poly.Equal(q, f.Base) }) {
				distinct, chains = append(distinct, f.Base), append(chains, s.newSturm(f.Base))
			}
		}
	}
	changes := func(x number.Rat) (sum int, isRoot bool) {
		s.meter.Check()
		for _, chain := range chains {
			sum, isRoot = sum+chain.changes(x), isRoot || horner(chain[0], x).IsZero()
		}
		return sum, isRoot
	}
	for _, chain := range chains {
		for !chain.rootsAreWithin(radius) {
			radius = radius.Add(radius)
		}
	}
	xs := []number.Rat{radius.Neg()}
	var halve func(lo, hi number.Rat, atLo, atHi int)
	halve = func(lo, hi number.Rat, atLo, atHi int) {
		if atLo-atHi == 1 {
			xs = append(xs, hi)
		}
		if atLo-atHi <= 1 {
			return
		}
		mid, atMid := hi, 0
		for isRoot := true; isRoot; {
			mid = lo.Add(mid).Mul(number.Frac(1, 2))
			atMid, isRoot = changes(mid)
		}
		halve(lo, mid, atLo, atMid)
		halve(mid, hi, atMid, atHi)
	}
	atLo, _ := changes(radius.Neg())
	atHi, _ := changes(radius)
	halve(radius.Neg(), radius, atLo, atHi)
	return xs
}

// A sturm is the Sturm sequence of a square-free polynomial. Coefficients are lowest first.
type sturm [][]number.Rat

func (s *search) newSturm(p *poly.Poly) (chain sturm) {
	v := p.Vars()[0]
	for q := p.Diff(v); !p.IsZero(); {
		var coeffs []number.Rat
		for _, c := range p.Coeffs(v) {
			x, _ := c.Constant()
			coeffs = append(coeffs, x)
		}
		chain = append(chain, coeffs)
		p, q = q, poly.Neg(s.remainder(p, q, v))
	}
	return chain
}

// remainder returns a positive multiple of that of p by q, and 0 if q is a constant.
func (s *search) remainder(p, q *poly.Poly, v string) *poly.Poly {
	n := q.Degree(v)
	if n <= 0 {
		return poly.Const(number.Rat{})
	}
	lead, _ := q.Coeff(v, n).Constant()
	for p.Degree(v) >= n {
		top := poly.Mul(s.meter, p.Coeff(v, p.Degree(v)), poly.Pow(s.meter, poly.Var(v), p.Degree(v)-n))
		p = poly.Sub(p, poly.Mul(s.meter, poly.Scale(top, lead.Inv()), q))
	}
	content, primitive := p.Primitive()
	return poly.Scale(primitive, number.Int(content.Sign()))
}

func (chain sturm) changes(x number.Rat) (count int) {
	last := 0
	for _, coeffs := range chain {
		if sign := horner(coeffs, x).Sign(); sign != 0 {
			if sign == -last {
				count++
			}
			last = sign
		}
	}
	return count
}

// rootsAreWithin reports whether the leading term outweighs the others at this radius, and so beyond it.
func (chain sturm) rootsAreWithin(radius number.Rat) bool {
	weights := make([]number.Rat, len(chain[0]))
	for i, c := range chain[0] {
		weights[i] = c.Abs().Neg()
	}
	weights[len(weights)-1] = weights[len(weights)-1].Neg()
	return horner(weights, radius).Sign() > 0
}

func horner(coeffs []number.Rat, x number.Rat) (value number.Rat) {
	for _, c := range slices.Backward(coeffs) {
		value = value.Mul(x).Add(c)
	}
	return value
}
