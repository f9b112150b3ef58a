package solution

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// entry returns the series in entry i of the state of a formal solution, beside its exponential and its power.
func (l *local) entry(f *equation.Solution, i int) *expand.Series {
	if !l.Eq.IsScalar() {
		return f.Series[i]
	}
	a, x, series := l.Alg, l.Eq.Symbol, f.Series[0]
	rate := a.Add(a.Diff(f.Q, x), a.Div(f.Exponent, l.near.Base()))
	for range i {
		next := series.Diff(a, x)
		if !rate.IsPlainZero() {
			next = next.Add(a, series.MulScalar(a, rate))
		}
		series = next
	}
	return series
}

// entries returns entry i of each formal solution, known beyond a power of the local variable.
func (l *local) entries(i int, last number.Rat) []*expand.Series {
	for extra := number.Int(0); ; {
		var entries []*expand.Series
		lacking := 0
		for _, f := range l.solutions(last.Add(extra)) {
			entries = append(entries, l.entry(f, i))
			if prec, finite := entries[len(entries)-1].Precision(); finite {
				short, _ := last.Sub(prec).Floor().Int()
				lacking = max(lacking, short+1)
			}
		}
		if lacking == 0 {
			return entries
		}
		extra = extra.Add(number.Int(lacking))
	}
}

// power returns that of the local variable in front of a formal solution.
func (l *local) power(f *equation.Solution) scalar.Scalar {
	if l.at.Infinite {
		return l.Alg.Neg(f.Exponent)
	}
	return f.Exponent
}

// arrival returns a singular point with the side of the basis in which the solution is read there, and the direction
// from which it arrives, in the local variable. From the left it is the basis in a - x, so that real solutions keep
// real coefficients.
func (s *Solution) arrival(at expand.Point) (expand.Point, scalar.Scalar) {
	a, from := s.Alg, s.origin()
	if at.Infinite || s.startsAt(at) {
		return at, scalar.Int(1)
	}
	direction := scalar.Int(from.Sign())
	if !from.Infinite {
		direction = a.Sub(from.Value, at.Value)
	}
	if a.Ball(direction, 64).Re.Sign() < 0 {
		return at.From(expand.Below), a.Neg(direction)
	}
	return at, direction
}

// Limit returns that of entry i of the state at a singular point, along the line on which the solution arrives.
func (s *Solution) Limit(i int, at expand.Point) scalar.Scalar {
	if known := s.known(i, at); known != nil {
		return known.Value
	}
	at, direction := s.arrival(at)
	return s.local(at).growths(i, direction).combined(s.Alg, s.asymptoticParts(at)).limit(s.Alg, s.describe(at))
}

// growths returns those of entry i of each formal solution, in a direction of the local variable.
func (l *local) growths(i int, direction scalar.Scalar) table {
	a := l.Alg
	// Beside a growing exponential no power is small, so the terms are read until each solution has shown a few.
	low, high := 0, 0
	for _, f := range l.first {
		whole, _ := a.Floor(a.Re(l.power(f))).Int()
		if low = min(low, whole); exponentialGrowth(a, f.QSeries, direction) > 0 {
			high = max(high, whole+l.size())
		}
	}
	all := make(table, l.size())
	for j, series := range l.entries(i, number.Int(high-low+1)) {
		f := l.first[j]
		sign, top := exponentialGrowth(a, f.QSeries, direction), 0
		if sign < 0 {
			continue
		}
		if sign > 0 {
			top, all[j].open = high, true
		}
		for _, t := range series.LogTerms(a) {
			if power := a.Add(l.power(f), scalar.FromRat(t.Power)); a.Compare(a.Re(power), scalar.Int(top)) <= 0 {
				all[j].add(a, growth{f.Q, power, t.Coeff, t.Logs, sign > 0})
			}
		}
	}
	return all
}

const seeConnection = "connection(f, point) gives its parts in the formal solutions there"

// series returns entry i of the state at a series. At an irregular point it is the asymptotic one.
func (s *Solution) series(a *scalar.Algebra, i int, x scalar.Series) scalar.Series {
	var at expand.Point
	var z scalar.Series // the local variable
	if x.HasPole() {
		at = expand.Point{Infinite: true}
		if !a.MayBeReal(x.Leading()) {
			work.Fail("a solution is expanded at infinity only along the real axis")
		}
		if x.Sign(x.Leading()) < 0 {
			at, x = at.From(expand.Below), x.Neg()
		}
		z = x.Inv()
	} else {
		at = finite(x.Constant())
		z = x.Plus(a.Neg(at.Value))
	}
	if !at.Infinite && !s.IsOrdinary(at) {
		at, z = s.approach(a, at, z)
	}
	l, coefficients := s.local(at), s.asymptoticParts(at)
	var sum scalar.Series
	for j, f := range l.first {
		if coefficients[j].IsPlainZero() {
			continue
		}
		if !f.QSeries.IsZero() {
			work.Fail("the solution has an essential singularity at %s, so it has no series there. %s",
				s.describe(at), seeConnection)
		}
		if term := l.substituted(a, i, j, z).Times(coefficients[j]); sum == nil {
			sum = term
		} else {
			sum = sum.Add(term)
		}
	}
	return sum
}

// approach returns the side of a singular point from which a series comes, and the local variable there. It fails
// unless the solution arrives from there too.
func (s *Solution) approach(a *scalar.Algebra, at expand.Point, z scalar.Series) (expand.Point, scalar.Series) {
	if s.startsAt(at) && !s.local(at).isOneSided() && !s.local(at).isIrregular() {
		return at, z
	}
	at, direction := s.arrival(at)
	if at.Side == expand.Below {
		z = z.Neg()
	}
	if s.isRemovable(at.Value) {
		return at, z
	}
	if ratio := a.Div(z.Leading(), direction); !a.MayBeReal(ratio) || z.Sign(ratio) <= 0 {
		work.Fail("%s is a singular point, so the solution has a series there only on the side from which it arrives. "+
			"Give that side, as in side=%d, or another path=", s.describe(at), at.Sign())
	}
	return at, z
}

// substituted returns entry i of formal solution j, with a series for the local variable.
func (l *local) substituted(a *scalar.Algebra, i, j int, z scalar.Series) scalar.Series {
	f, e := l.first[j], l.first[j].Source.Ramification
	raise := func(s scalar.Series, power scalar.Scalar) scalar.Series {
		n, whole := power.Int()
		if !whole {
			return s.Mul(z.Log().Times(power).Exp())
		}
		for range max(n, 0) {
			s = s.Mul(z)
		}
		for range max(-n, 0) {
			s = s.Div(z)
		}
		return s
	}
	root := z
	if e > 1 {
		root = z.Log().Times(scalar.Frac(1, e)).Exp()
	}
	// A derivative lowers the powers, unless it is that of a power series.
	lowest := 0
	if l.Eq.IsScalar() && !l.at.Infinite && !f.Exponent.IsPlainZero() || l.Eq.IsScalar() && (f.Logs > 0 || e > 1) {
		lowest = -i
	}
	if n, whole := f.Exponent.Int(); whole && n > 0 && f.Logs == 0 && e == 1 {
		lowest = max(lowest, -n)
	}
	var sum scalar.Series
	for logs := f.Logs; logs >= 0; logs-- {
		part := root.Substitute(func(count int) []scalar.Scalar {
			coeffs := make([]scalar.Scalar, count)
			for _, t := range l.entries(i, number.Frac(count, e))[j].LogTerms(a) {
				if n, _ := t.Power.Sub(number.Int(lowest)).Mul(number.Int(e)).Int(); t.Logs == logs && n < count {
					coeffs[n] = t.Coeff
				}
			}
			return coeffs
		})
		if sum != nil {
			log := z.Log()
			if l.at.Infinite {
				log = log.Neg()
			}
			part = part.Add(sum.Mul(log))
		}
		sum = part
	}
	return raise(sum, a.Add(l.power(f), scalar.Int(lowest)))
}
