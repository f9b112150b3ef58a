package layer

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// patience is how many orders beyond the one asked for are searched for the leading term of the determinant, in units
// of the pole of the equation.
const patience = 3

// match finds the constants, from a basis that it can ask for through any order.
func (s *solver) match(p *perturbation.Perturbed, through func(order number.Rat) basis) {
	steps := number.Int(s.steps(p))
	s.Remainder = s.order.Mul(steps).Floor().Add(number.Int(1)).Div(steps)
	first := slices.MaxFunc([]number.Rat{s.Remainder.Sub(steps.Inv()), {}}, number.Rat.Cmp)
	pole := slices.MaxFunc([]number.Rat{s.fastest(p), number.Int(1)}, number.Rat.Cmp)
	for working := first; ; {
		s.a.Meter().Check()
		work.Within(working.Sub(first).Float64(), s.a.Meter().Limits().Terms, "terms", "the number of extra orders")
		b := through(working)
		if s.IsInfinite() {
			b.modes = s.boundedModes(b.modes)
		}
		system := s.linearSystem(b, working.Add(steps.Inv()))
		constants, solved := system.solve()
		if !solved {
			if working.Cmp(pole.Mul(number.Int(patience))) >= 0 {
				system.failSingular()
			}
			working = working.Add(pole)
			continue
		}
		s.combine(b, constants)
		known := precisionOf(slices.Concat(seq.Map(s.Pieces, func(p Piece) []*expand.Series { return p.Amplitude })...))
		if known.Cmp(s.Remainder) >= 0 {
			s.Margin = working.Sub(first).Add(pole)
			s.finish()
			return
		}
		working = working.Add(s.Remainder.Sub(known))
	}
}

// steps returns the index of the root of the small parameter in which the whole solution is a series.
func (s *solver) steps(p *perturbation.Perturbed) int {
	data := slices.Clone(s.Eq.Forcing)
	for _, c := range s.Conditions {
		data = append(append(data, c.Value), seq.Map(c.Terms, func(t equation.Term) scalar.Scalar {
			return t.Coeff
		})...)
	}
	steps := expand.Matrix(s.a, [][]scalar.Scalar{data}, s.Eps, expand.Point{}).Ramification
	for _, w := range s.waves(p, number.Rat{}) {
		steps = number.LCMInt(steps, w.Steps())
		if len(s.Eq.Rows) == 1 {
			steps = number.LCMInt(steps, stepsOf(s.damping(w).stretch))
		}
	}
	return steps
}

// fastest returns the power of the small parameter that a derivative may cost.
func (s *solver) fastest(p *perturbation.Perturbed) number.Rat {
	if !s.Eq.IsScalar() {
		return p.Pole()
	}
	order, _ := p.Problem.Order()
	return p.UserPower(order)
}

// entry returns one of the state of a piece at a point: a component of a system, or a derivative. It is nil where the
// piece is exponentially small.
func (s *solver) entry(p Piece, i int, at expand.Point) *expand.Series {
	a, variable, point, speed := s.a, s.X, at.Value, scalar.Int(1)
	if p.Site != nil {
		if at.Infinite || !a.Same(p.Site.At, at.Value) {
			return nil
		}
		variable, point, speed = s.W, scalar.Scalar{}, s.power(p.Site.Stretch.Neg())
	}
	f := p.Amplitude[0]
	if s.Eq.IsScalar() {
		slope := a.Diff(p.Exponent, variable)
		for range i {
			derivative := f.Diff(a, variable)
			if !slope.IsPlainZero() {
				derivative = derivative.Add(a, f.MulScalar(a, slope))
			}
			f = derivative.MulScalar(a, speed)
		}
	} else {
		f = p.Amplitude[i]
	}
	if at.Infinite {
		return f.Map(a, func(c scalar.Scalar) scalar.Scalar { return s.limit(c, at) })
	}
	there := func(c scalar.Scalar) scalar.Scalar { return a.Subs(c, map[string]scalar.Scalar{variable: point}) }
	return f.Map(a, there).MulScalar(a, a.Apply("exp", a.Renamed(there(p.Exponent), s.Eps, s.Fast)))
}

// apply returns the left side of a condition for a piece.
func (s *solver) apply(c equation.Condition, p Piece) (sum expand.Entry) {
	for _, term := range c.Terms {
		if f := s.entry(p, term.Entry, term.At); f != nil {
			sum = sum.Add(s.a, expand.Entry{Series: f.MulScalar(s.a, term.Coeff)})
		}
	}
	return sum
}

// A linearSystem is that of the conditions, for the constants of the modes.
type linearSystem struct {
	*solver
	rows  [][]expand.Entry
	right []*expand.Series
}

// linearSystem applies the conditions to a basis that has so many orders.
func (s *solver) linearSystem(b basis, length number.Rat) *linearSystem {
	a, l := s.a, &linearSystem{solver: s}
	for _, c := range s.Conditions {
		row := seq.Map(b.modes, func(mode Piece) expand.Entry { return s.apply(c, mode) })
		// Data that are exact must not be what limits the precision.
		size := slices.MaxFunc(seq.Map(c.Terms, func(t equation.Term) number.Rat { return s.leading(t.Coeff).Power }),
			number.Rat.Cmp)
		right := expand.Remainder(a, s.Eps, expand.Point{}, size.Add(length)).AddScalar(a, c.Value)
		if b.particular != nil {
			right = right.Sub(a, s.apply(c, Piece{Amplitude: b.particular}).Series)
		}
		isFar := !slices.ContainsFunc(c.Terms, func(t equation.Term) bool { return !t.At.Infinite })
		if isFar && !slices.ContainsFunc(row, func(e expand.Entry) bool {
			return e.Series != nil && !e.Series.IsZero()
		}) {
			// This condition has done its work, by leaving out a solution that grows.
			if !right.IsZero() {
				work.Fail("the conditions have no solution: every solution that has a limit at infinity misses the "+
					"one that is asked for, by %s", a.Brief(right.Terms(a)[0].Coeff))
			}
			continue
		}
		l.rows, l.right = append(l.rows, row), append(l.right, right)
	}
	switch {
	case len(l.rows) < len(b.modes):
		work.Fail("the conditions have many solutions, or none: the solutions that have a limit at infinity have %d "+
			"constants, and the conditions fix at most %d", len(b.modes), len(l.rows))
	case len(l.rows) > len(b.modes):
		work.Fail("the conditions have no solution in general: the solutions that have a limit at infinity must meet "+
			"%d of them, and can meet only %d", len(l.rows), len(b.modes))
	}
	return l
}

// determinant returns that of some rows, or nil if it has no known term.
func (l *linearSystem) determinant(rows [][]expand.Entry) *expand.Series {
	if !slices.ContainsFunc(slices.Concat(rows...), func(e expand.Entry) bool { return e.Series != nil }) {
		return nil
	}
	if det := expand.Det(l.a, rows); !det.IsZero() {
		return det
	}
	return nil
}

// solve returns the constants, unless the system is singular as far as it is known.
func (l *linearSystem) solve() (constants []*expand.Series, solved bool) {
	a := l.a
	if len(l.rows) == 0 {
		return nil, true
	}
	det := l.determinant(l.rows)
	if det == nil {
		return nil, false
	}
	lead, _ := det.Leading(a)
	l.noteDeterminant(lead.Coeff)
	inverse, _ := expand.Inverse(a, l.rows)
	return l.product(inverse, l.right), true
}

// noteDeterminant gives the provisos of a divisor. Its factors that hold a phase vanish at the resonances.
func (s *solver) noteDeterminant(det scalar.Scalar) {
	a := s.a
	s.Resonance = scalar.Scalar{}
	for _, factor := range a.Provisos(a.Numer(det)) {
		if !a.Depends(factor, s.Fast) {
			s.Nonzero(factor)
			continue
		}
		if factor = a.Renamed(factor, s.Fast, s.Eps); !s.Resonance.IsPlainZero() {
			factor = a.Mul(factor, s.Resonance)
		}
		s.Resonance = factor
	}
}

// failSingular says why no constants are found.
func (l *linearSystem) failSingular() {
	n := len(l.rows)
	for _, end := range l.Ends {
		var own []int
		for i, c := range l.Conditions {
			if !slices.ContainsFunc(c.Terms, func(t equation.Term) bool {
				return !equation.SamePoint(l.a, t.At, end)
			}) {
				own = append(own, i)
			}
		}
		if l.IsInfinite() {
			break
		}
		free := slices.DeleteFunc(matrix.Span(0, n), func(j int) bool {
			return !slices.ContainsFunc(own, func(i int) bool { return l.rows[i][j].Series != nil })
		})
		if len(own) > len(free) {
			work.Fail("there are too many conditions at %s = %s: %d, where only %d of the solutions can take one. The "+
				"others decay towards that end, so the solution is exponentially large. Move a condition to the "+
				"other end",
				l.X, l.a.Brief(end.Value), len(own), len(free))
		}
	}
	// By Cramer's rule there is no solution if the right side in the place of a column gives a determinant.
	for j := range n {
		rows := seq.Map(l.rows, slices.Clone)
		for i := range rows {
			rows[i][j] = expand.Entry{Series: l.right[i]}
		}
		if l.determinant(rows) != nil {
			work.Fail("the conditions have no solution, or none that is bounded by a power of %s: their determinant "+
				"vanishes to every order that was tried", l.Eps)
		}
	}
	work.Fail("the conditions have many solutions, or none, as far as powers of %s can tell: their determinant "+
		"vanishes to every order that was tried", l.Eps)
}

// requireIndependent fails if a condition follows from the others or contradicts them, whatever the equation.
func (s *solver) requireIndependent() {
	a, n := s.a, len(s.Eq.Rows)
	rows := linear.Zeros(len(s.Conditions), 2*n+1)
	for i, c := range s.Conditions {
		rows[i][2*n] = c.Value
		for _, term := range c.Terms {
			j := term.Entry
			if !equation.SamePoint(a, term.At, s.Ends[0]) {
				j += n
			}
			rows[i][j] = a.Add(rows[i][j], term.Coeff)
		}
	}
	m := a.Frame(slices.Concat(rows...)...).InRows(rows)
	if rank := m.Select(matrix.Span(0, n), matrix.Span(0, 2*n)).Rank(); rank < m.Rank() {
		work.Fail("the conditions have no solution: they contradict each other")
	} else if rank < n {
		work.Fail("the conditions have many solutions: one of them follows from the others")
	}
}

// combine sums the modes that have one exponent.
func (s *solver) combine(b basis, constants []*expand.Series) {
	a := s.a
	outer := Piece{Amplitude: b.particular}
	if b.particular == nil {
		size := len(s.Eq.Rows)
		if s.Eq.IsScalar() {
			size = 1
		}
		outer.Amplitude = slices.Repeat([]*expand.Series{s.series(nil, s.Remainder)}, size)
	}
	s.Pieces = []Piece{outer}
	for j, mode := range b.modes {
		mode.Amplitude = seq.Map(mode.Amplitude, func(f *expand.Series) *expand.Series {
			return f.Mul(a, constants[j])
		})
		k := slices.IndexFunc(s.Pieces, func(p Piece) bool {
			return s.isSame(p.Site, mode.Site) && a.Same(p.Exponent, mode.Exponent)
		})
		if k < 0 {
			s.Pieces = append(s.Pieces, mode)
			continue
		}
		for i, f := range s.Pieces[k].Amplitude {
			mode.Amplitude[i] = mode.Amplitude[i].Add(a, f)
		}
		s.Pieces[k] = mode
	}
}

// finish cuts the pieces at the remainder, and lists their layers and their provisos.
func (s *solver) finish() {
	a := s.a
	s.Pieces = s.Through(s.Remainder).Pieces
	for _, p := range s.Pieces {
		if p.Site != nil {
			s.addSite(*p.Site)
		}
		if p.Grows && !slices.ContainsFunc(p.Amplitude, func(f *expand.Series) bool { return !f.IsZero() }) {
			work.Fail("the solution exp(%s) grows, and its constant vanishes through this order, so it may outweigh "+
				"every term that is known. Raise the order, or go the other way with to=", a.Brief(p.Exponent))
		}
		below := []scalar.Scalar{a.Denom(p.Exponent)}
		for _, f := range p.Amplitude {
			for _, term := range f.Terms(a) {
				_, powers := term.Coeff.View()
				for _, power := range powers {
					below = append(below, a.FromPoly(power.Base))
				}
				if s.IsInfinite() && p.Site == nil {
					s.requireBounded(term.Coeff)
				}
			}
		}
		for _, f := range below {
			s.Nonzero(equation.FactorsBesides(a, f, s.X, s.Eps, s.Fast)...)
		}
	}
}

// Through returns the solution without the terms from a power on.
func (s *Solution) Through(remainder number.Rat) *Solution {
	cut := *s
	cut.Remainder, cut.Pieces = remainder, slices.Clone(s.Pieces)
	for i, p := range cut.Pieces {
		cut.Pieces[i].Amplitude = seq.Map(p.Amplitude, func(f *expand.Series) *expand.Series {
			return s.below(f, remainder)
		})
	}
	return &cut
}
