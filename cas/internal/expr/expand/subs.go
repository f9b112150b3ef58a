package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Map applies f to each coefficient that is not zero. It should be linear, and leave symbols that
// it does not know alone.
func (s *Series) Map(a *scalar.Algebra, f func(scalar.Scalar) scalar.Scalar) *Series {
	coeffs := s.scalars()
	for i, c := range coeffs {
		if !c.IsPlainZero() {
			coeffs[i] = f(c)
		}
	}
	return s.build(a, s.e, s.inT.Val, coeffs, s.inT.Prec)
}

// Conj returns the complex conjugate.
func (s *Series) Conj(a *scalar.Algebra) *Series { return s.alongRealAxis(a, a.Conj) }

// Re returns the real part.
func (s *Series) Re(a *scalar.Algebra) *Series { return s.alongRealAxis(a, a.Re) }

// Im returns the imaginary part.
func (s *Series) Im(a *scalar.Algebra) *Series { return s.alongRealAxis(a, a.Im) }

// ConjAlongSide returns the complex conjugate where the base is positive, wherever the point may be.
func (s *Series) ConjAlongSide(a *scalar.Algebra) *Series { return s.alongSide(a, a.Conj) }

func (s *Series) alongSide(a *scalar.Algebra, f func(scalar.Scalar) scalar.Scalar) *Series {
	if s.at.Side == Both && !a.MayBeReal(s.base(a)) {
		s = s.marked(Above)
	}
	return s.Map(a, f)
}

func (s *Series) alongRealAxis(a *scalar.Algebra, f func(scalar.Scalar) scalar.Scalar) *Series {
	// A series that knows its side is about real steps from its point, even a complex one.
	if s.at.Side == Both && !a.IsZero(a.Im(s.base(a))) {
		work.Fail("a series in %s has no conjugate series, since %s is not real. "+
			"Expand with side=1 for real steps from the point, or use truncate first",
			s.describe(a), a.Brief(s.base(a)))
	}
	return s.Map(a, f)
}

// Diff returns the derivative by the variable of s, or by a parameter.
func (s *Series) Diff(a *scalar.Algebra, symbol string) *Series {
	by := func(symbol string) *Series {
		return s.Map(a, func(c scalar.Scalar) scalar.Scalar { return a.Diff(c, symbol) })
	}
	if symbol != s.symbol {
		return by(symbol).chain(a, s, a.Diff(s.at.Value, symbol))
	}
	// The operator base*d/dx multiplies each power of the base by its exponent, and takes its logarithm to 1.
	theta := s.with(s.inT.Theta()).times(a, scalar.FromRat(s.at.Oriented(number.Frac(1, s.e))))
	return theta.Add(a, by(logName)).Mul(a, s.monomial(a, scalar.Int(s.at.Sign()), s.at.Oriented(number.Int(-1))))
}

// chain adds to a derivative by a parameter the part that comes from the motion of the point.
func (s *Series) chain(a *scalar.Algebra, original *Series, speed scalar.Scalar) *Series {
	if speed.IsPlainZero() {
		return s
	}
	return s.Sub(a, original.Diff(a, s.symbol).times(a, speed))
}

// Subs substitutes for parameters and for the variable, all at once. The variable may become another
// symbol, or an expression in one symbol that tends to the point.
func (s *Series) Subs(a *scalar.Algebra, values map[string]scalar.Scalar) *Series {
	inner, replaced := values[s.symbol]
	target := s.symbol
	if replaced {
		target = s.innerSymbol(a, inner)
	}
	for _, name := range s.Symbols(a) {
		value, ok := values[name]
		if !ok {
			value = a.Symbol(name)
		}
		if name != s.symbol && a.Depends(value, target) {
			work.Fail("the coefficients of a series in %s cannot depend on %s. Use truncate first", target, target)
		}
	}
	u := s.Map(a, func(c scalar.Scalar) scalar.Scalar { return a.Subs(c, values) })
	u.symbol, u.at.Value = target, a.Subs(s.at.Value, values)
	if _, renamed := inner.Symbol(); renamed || !replaced {
		return u
	}
	return u.compose(a, inner)
}

// innerSymbol returns the variable of the series once inner is put for its own.
func (s *Series) innerSymbol(a *scalar.Algebra, inner scalar.Scalar) string {
	symbols := a.Symbols(inner)
	if slices.Contains(symbols, s.symbol) {
		return s.symbol
	}
	symbols = slices.DeleteFunc(symbols, func(name string) bool { return a.Depends(s.at.Value, name) })
	if len(symbols) != 1 {
		work.Fail("cannot put %s for %s in a series, whose order term has no value there. Use truncate first", a.Brief(inner), s.symbol)
	}
	return symbols[0]
}

// compose returns s(inner), as a series at the first of its own point, 0 and infinity at which
// inner tends to the point of s. If s holds on one side only, inner must come from that side.
func (s *Series) compose(a *scalar.Algebra, inner scalar.Scalar) *Series {
	// No sign of the variable can be assumed before its side is known.
	at := func(f scalar.Scalar) scalar.Scalar {
		return a.Release(a.Holding().Subs(a.Hold(f), map[string]scalar.Scalar{s.symbol: a.Hold(inner)}), s.symbol)
	}
	local, tends := a.PowRat(at(s.base(a)), s.at.Oriented(number.Int(1))), false
	for _, p := range s.approaches() {
		x := p.expander(a)
		start := x.relative(local, 1)
		if start.IsZero() || start.leading().Power.Sign() <= 0 {
			continue
		}
		tends = true
		if s.at.Side != Both && !x.isPositiveBeside(local, start) {
			continue
		}
		if prec, finite := s.Precision(); finite {
			return Remainder(a, s.symbol, p.at, prec.Mul(start.leading().Power)).AddScalar(a, at(s.Truncate(a)))
		}
		return p.exactly(a, at(s.Truncate(a)))
	}
	if tends {
		work.Fail("cannot put %s into a series that holds on one side of %s only, "+
			"since it does not come from that side. Expand the original expression again", a.Brief(inner), s.describePoint(a))
	}
	work.Fail("cannot put %s into a series in %s, since it does not tend to that point. Use truncate first",
		a.Brief(inner), s.describe(a))
	return nil
}

// approaches lists the places at which compose looks for the point of s.
func (s *Series) approaches() (places []place) {
	sides := []Side{Above, Below}
	if s.at.Side == Both {
		sides = []Side{Both}
	}
	for _, point := range []Point{s.at, {}, {Infinite: true}} {
		for _, side := range sides {
			places = append(places, place{s.symbol, point.From(side)})
		}
	}
	return places
}
