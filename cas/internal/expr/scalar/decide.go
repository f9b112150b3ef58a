package scalar

import (
	"cmp"
	"iter"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// holds reports whether a generator of x, or of a definition within it, passes the test.
func (a *Algebra) holds(x Scalar, test func(*Generator) bool) bool {
	return !x.IsPlain() && slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool {
		return test(g) || slices.ContainsFunc(g.definition(), func(y Scalar) bool { return a.holds(y, test) })
	})
}

// isFunction reports whether g may obey relations that the normal form does not know.
func isFunction(g *Generator) bool { return g.Kind >= KindAbs && !g.isIndeterminate() || g.held }

// patience is the precision at which to give up telling x from zero.
func (a *Algebra) patience(x Scalar) int {
	if a.holds(x, func(g *Generator) bool { return g.Kind == KindIntegral }) {
		return 256 // the cost of a quadrature grows quickly
	}
	if bits := a.continuedPatience(x); bits > 0 {
		return bits
	}
	num, _ := x.View()
	bits := 4096
	if a.holds(x, (*Generator).isSpecial) {
		bits = 512 // the cost of their sums grows faster
	}
	bits += 4 * heightBits(num)
	for _, g := range a.generatorsOf(x) {
		bits += 16 * len(g.Name)
	}
	return bits
}

// precisions yields the precisions at which to evaluate x. They do not end for an algebraic number,
// since enough precision settles any question about it that its form leaves open.
func (a *Algebra) precisions(x Scalar, start int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for bits := start; yield(bits); bits *= 4 {
			if bits > start+a.patience(x) && (a.holds(x, isFunction) || !a.IsConstant(x)) {
				return
			}
			work.Within(4*float64(bits), a.meter.Limits().Bits, "bits", "the precision needed, in bits,")
		}
	}
}

// proveNonzero fails unless a nonzero, reduced polynomial in generators is nonzero as a function.
func (a *Algebra) proveNonzero(p *poly.Poly) {
	x := a.wrap(a.free.FromPoly(p))
	mayVanish := func(g *Generator) bool {
		if g.isSpecial() { // it vanishes only at isolated points, though those may be all the integers
			moves := g.Arg.v != nil && g.Arg.IsPlain() && !slices.ContainsFunc(g.Symbols, a.Facts().IsInteger)
			return g.Function.Name != "gamma" && !(moves && g.paramSymbols == nil)
		}
		return isFunction(g) && g.Kind != KindExp
	}
	isGeneral := func(g *Generator) bool { return g.role == general }
	if !a.holds(x, isFunction) ||
		p.Len() == 1 && !slices.ContainsFunc(a.generatorsOf(x), mayVanish) && !a.holds(x, isGeneral) {
		return
	}
	// Roots and logarithms were rewritten as for positive symbols. An absolute value was not, nor what is held.
	first, trials := 0, 1
	if a.holds(x, func(g *Generator) bool { return g.Kind == KindAbs || g.held }) {
		trials = realTrials
	}
	if a.holdsFunctionOfInteger(x) {
		first, trials = realTrials, realTrials
	}
	for bits := range a.precisions(x, 96) {
		for trial := range trials {
			z := a.sampleFor(x, first+trial, bits).scalar(x)
			if !z.HasZero() || !z.IsFinite() && a.isNonzeroOffAxis(x, bits) {
				return
			}
		}
	}
	work.FailAs(work.ErrUndecided, "cannot decide whether %s is zero: no known identity makes it so, and no evaluation shows "+
		"that it is not. Write it with fewer distinct functions", a.Brief(x))
}

// IsZero proves x zero or nonzero, or fails with work.ErrUndecided. A scalar with symbols is nonzero
// unless it vanishes identically.
func (a *Algebra) IsZero(x Scalar) bool {
	if !x.IsPlain() {
		x = a.withHalfTurns(x)
	}
	if !x.IsPlain() && a.identityIn(x) != nil && a.sampleFor(x, 0, 96).scalar(x).HasZero() {
		x = a.withIdentities(x)
	}
	if x = a.withLogRelations(x); !x.IsPlain() {
		a.proveNonzero(x.v.Num())
	}
	return x.IsPlainZero()
}

// Equal proves x and y equal or unequal, or fails with work.ErrUndecided.
func (a *Algebra) Equal(x, y Scalar) bool {
	if same := a.Same(x, y); same || x.IsPlain() && y.IsPlain() {
		return same
	}
	// Balls tell most roots apart with no join. Radicals of symbols must go through the join, which
	// may rewrite them under an assumption that the sample does not meet.
	isRoot := func(g *Generator) bool { return g.Kind == KindRoot }
	if a.IsConstant(x) && a.IsConstant(y) || a.holds(x, isRoot) || a.holds(y, isRoot) {
		if s := a.at(0, 96); !s.scalar(x).Overlaps(s.scalar(y)) {
			return false
		}
	}
	return a.IsZero(a.Sub(x, y))
}

// IsReal reports whether x equals its conjugate, under the assumptions that Conj notes.
func (a *Algebra) IsReal(x Scalar) bool {
	if x.v == nil {
		return true
	}
	if a.IsConstant(x) {
		if z := a.at(0, 96).scalar(x); z.IsReal() || z.Im.Sign() != 0 {
			return z.IsReal()
		}
	}
	return a.Equal(x, a.Conj(x))
}

func (a *Algebra) needRealNumber(x Scalar) {
	a.needNumber(x)
	if !a.IsReal(x) {
		work.Fail("%s is not real, so it has no sign or order. Use re, im or abs", a.Brief(x))
	}
}

// Sign returns the sign of a real number.
func (a *Algebra) Sign(x Scalar) int {
	if x.v == nil {
		return x.q.Sign()
	}
	a.needRealNumber(x)
	return a.realSign(x)
}

// realSign is Sign for an x that is known to be real. Symbols take their sample values.
func (a *Algebra) realSign(x Scalar) int {
	if x.v == nil {
		return x.q.Sign()
	}
	for bits := range a.precisions(x, 96) {
		if sign := a.at(0, bits).scalar(x).Re.Sign(); sign != 0 {
			return sign
		}
		if bits == 96 && a.withLogRelations(x).IsPlainZero() {
			return 0
		}
	}
	work.FailAs(work.ErrUndecided, "cannot decide the sign of %s, which may be zero. Write it with fewer distinct functions", a.Brief(x))
	return 0
}

// Compare returns the sign of x - y, where both are real numbers or their difference is one.
func (a *Algebra) Compare(x, y Scalar) int {
	if x.v == nil && y.v == nil {
		return x.q.Cmp(y.q)
	}
	if a.IsConstant(x) && a.IsConstant(y) {
		a.needRealNumber(x)
		a.needRealNumber(y)
		s := a.at(0, 96)
		if sign := s.c.Sub(s.scalar(x), s.scalar(y)).Re.Sign(); sign != 0 {
			return sign
		}
		return a.realSign(a.Sub(x, y))
	}
	if difference := a.Sub(x, y); a.IsConstant(difference) && a.IsReal(x) {
		return a.Sign(difference)
	}
	work.Fail("cannot compare %s with %s: only real numbers have an order. "+
		"Give the symbols values with subs, or state what is known of them with assume", a.Brief(x), a.Brief(y))
	return 0
}

// Floor returns the greatest integer that is at most the real number x.
func (a *Algebra) Floor(x Scalar) Scalar {
	if x.v == nil {
		return FromRat(x.q.Floor())
	}
	a.needRealNumber(x)
	for bits := 96; ; bits *= 4 {
		work.Within(float64(bits), a.meter.Limits().Bits, "bits", "the precision needed, in bits,")
		enclosure := a.at(0, bits).scalar(x).Re
		work.Within(enclosure.LeastBits(), a.meter.Limits().Bits, "bits", "the number of bits")
		lo, hi, ok := enclosure.Bounds(a.meter)
		if !ok || hi.Sub(lo).Cmp(number.Int(1)) >= 0 {
			continue
		}
		n := FromRat(hi.Floor())
		if lo.Cmp(n.q) < 0 && a.realSign(a.Sub(x, n)) < 0 {
			return a.Sub(n, Int(1))
		}
		return n
	}
}

// Order is a total order: by real part, then by imaginary part. It is exact for numbers. Symbols
// take fixed positive values that grow with their names, so that a < b and a - 1 < a + 1.
func (a *Algebra) Order(x, y Scalar) int {
	if g, h := a.asGenerator(x), a.asGenerator(y); g != nil && h != nil && g.Path == nil && a.siblings(g, h) {
		return cmp.Compare(g.Index, h.Index)
	}
	sign, _ := a.OrderByParts(x, y)
	return sign
}

// OrderByParts is Order, and also reports whether the real parts differ.
func (a *Algebra) OrderByParts(x, y Scalar) (sign int, byReal bool) {
	if x.v == nil && y.v == nil {
		return x.q.Cmp(y.q), !x.q.Equal(y.q)
	}
	if a.Same(x, y) {
		return 0, false
	}
	var difference ball.Complex
	for _, bits := range []int{96, 768} {
		s := a.at(0, bits)
		difference = s.c.Sub(s.scalar(x), s.scalar(y))
		if sign := difference.Re.Sign(); sign != 0 {
			return sign, true
		}
	}
	if a.IsConstant(x) && a.IsConstant(y) {
		if sign := a.orderRealParts(x, y); sign != 0 {
			return sign, true
		}
		if difference.Im.Sign() == 0 {
			return a.realSign(a.Im(a.Sub(x, y))), false
		}
	}
	if sign := difference.Im.Sign(); sign != 0 {
		return sign, false
	}
	return a.compareForms(x, y), false
}

func (a *Algebra) sorted(xs []Scalar) []Scalar {
	slices.SortStableFunc(xs, a.Order)
	return xs
}
