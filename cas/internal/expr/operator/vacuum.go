package operator

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// This file keeps the lowest occupations of a boson right, where a formula that holds above them would not be.

// A move shifts the argument of a coefficient.
type move struct {
	mode *Mode
	by   int
}

func (r Ring) moved(c scalar.Scalar, moves ...move) scalar.Scalar {
	values := Occupations{}
	for _, m := range moves {
		values[m.mode.Symbol] = r.A.Add(r.A.Symbol(m.mode.Symbol), scalar.Int(m.by))
	}
	return r.A.Subs(c, values)
}

// isSingularBelow takes a coefficient that has been moved, and reports whether it may be singular at an occupation
// that was below the vacuum before.
func (r Ring) isSingularBelow(c scalar.Scalar, moves ...move) bool {
	a := r.A.Aside()
	_, den := c.View()
	for _, m := range moves {
		if m.mode.Kind != Boson || len(den) == 0 && c.IsPlain() {
			continue
		}
		for level := range -m.by {
			at := Occupations{m.mode.Symbol: scalar.Int(level)}
			if !c.IsPlain() && refuses(func() { a.Subs(c, at) }) {
				return true
			}
			for _, f := range den {
				base := a.FromPoly(f.Base)
				if a.Depends(base, m.mode.Symbol) && mayVanish(a, a.Subs(base, at)) {
					return true
				}
			}
		}
	}
	return false
}

func refuses(f func()) bool {
	err := work.Catch(f)
	if err != nil && !work.IsRefusal(err) {
		work.Throw(err)
	}
	return err != nil
}

// closePair applies a† f(N) a = N f(N - 1) to a term, whether or not that holds at N = 0.
func (r Ring) closePair(t Term, f Factor) (closed Term, moved scalar.Scalar) {
	moved = r.moved(t.Coeff, move{f.Mode, -1})
	f.Up, f.Down = f.Up-1, f.Down-1
	return t.with(f, r.A.Mul(moved, r.A.Symbol(f.Mode.Symbol))), moved
}

// contract closes a pair in each term where that is right, and reports whether there was one.
func (r Ring) contract(terms []Term) (changed bool) {
	for i, t := range terms {
		for _, f := range t.Factors {
			if f.overlap() == 0 {
				continue
			}
			if closed, moved := r.closePair(t, f); !r.isSingularBelow(moved, move{f.Mode, -1}) {
				terms[i], changed = closed, true
				break
			}
		}
	}
	return changed
}

// IsZero decides whether x is 0, or fails with work.ErrUndecided.
func (r Ring) IsZero(x *Operator) bool {
	for _, group := range x.ByShift() {
		if !r.vanishes(group) {
			return false
		}
	}
	return true
}

// ByShift groups the terms that change the occupations alike.
func (x *Operator) ByShift() [][]Term {
	return groupBy(x.Terms, func(t Term) string { return ShiftKey(t.Factors) })
}

func groupBy(terms []Term, keyOf func(Term) string) (groups [][]Term) {
	places := map[string]int{}
	for _, t := range terms {
		key := keyOf(t)
		i, known := places[key]
		if !known {
			i, places[key], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], t)
	}
	return groups
}

// ShiftKey is equal for two lists of factors that change the occupations alike.
func ShiftKey(factors []Factor) string {
	var key []byte
	for _, f := range factors {
		if f.Shift() != 0 {
			key = appendInts(key, f.Mode, f.Shift())
		}
	}
	return string(key)
}

// vanishes is IsZero for terms with one shift. If a boson is on both sides of one, they must vanish at each of its
// lowest occupations, and as a formula above those.
func (r Ring) vanishes(terms []Term) bool {
	var deepest Factor
	for _, t := range terms {
		for _, f := range t.Factors {
			if f.overlap() > deepest.overlap() {
				deepest = f
			}
		}
	}
	if deepest.Mode == nil {
		return !slices.ContainsFunc(terms, func(t Term) bool { return !r.isZeroFunction(t.Coeff) })
	}
	m, depth := deepest.Mode, deepest.overlap()
	for level := depth; level >= 0; level-- {
		n := scalar.Int(level)
		if level == depth {
			n = r.A.Symbol(m.Symbol)
		}
		// Two results are compared where they are defined, as scalars are, so a level at a pole is passed over.
		var here []Term
		defined := work.Try(work.ErrDivisionByZero, func() {
			for _, t := range terms {
				if f := t.factor(m); f.overlap() <= level {
					low := r.A.Sub(n, scalar.Int(f.overlap()))
					c := r.A.Mul(r.A.Subs(t.Coeff, Occupations{m.Symbol: low}), r.rungsFrom(m, low, f.overlap()))
					here = append(here, t.with(Factor{Mode: m, Up: f.Up - f.overlap(), Down: f.Down - f.overlap()}, c))
				}
			}
		})
		if defined && !r.vanishes(r.merge(here)) {
			return false
		}
	}
	return true
}

// isZeroFunction decides whether a coefficient is 0 at every occupation. A rational function is so only if it is 0,
// but sin(pi*N) is too. Any other function must therefore be seen to be nonzero somewhere.
func (r Ring) isZeroFunction(c scalar.Scalar) bool {
	if r.A.IsZero(c) {
		return true
	}
	isFunction := func(name string) bool {
		g := r.A.Generator(name)
		return g.Kind != scalar.KindSymbol && slices.ContainsFunc(g.Symbols, IsNumber)
	}
	if !slices.ContainsFunc(c.Variables(), isFunction) {
		return false
	}
	a, numbers := r.A.Aside(), Numbers(r.A, c)
	for trial := range 24 {
		at, nonzero := Occupations{}, false
		for i, symbol := range numbers {
			at[symbol] = scalar.Int((trial + i*(trial/3)) % 23)
		}
		if !refuses(func() { nonzero = !a.IsZero(a.Subs(c, at)) }) && nonzero {
			return false
		}
	}
	if reduced := r.withWholeTurns(c); !r.A.Same(reduced, c) {
		return r.isZeroFunction(reduced)
	}
	work.FailAs(work.ErrUndecided, "cannot decide whether %s is 0 at every occupation", r.A.Brief(c))
	return false
}

// withWholeTurns uses exp(2*pi*I*N) = 1 in the numerator of c, so that the square of a parity is seen to be 1.
func (r Ring) withWholeTurns(c scalar.Scalar) scalar.Scalar {
	a := r.A
	num, _ := c.View()
	turn := a.Product(scalar.Int(2), a.Pi(), a.I())
	for _, name := range num.Vars() {
		g := a.Generator(name)
		if g.Kind != scalar.KindExp || len(g.Symbols) != 1 || !IsNumber(g.Symbols[0]) {
			continue
		}
		turns, ok := a.Div(g.Arg, a.Mul(turn, a.Symbol(g.Symbols[0]))).Rat()
		if !ok || !turns.Den().IsInt64() || int64(num.Degree(name)) < turns.Den().Int64() {
			continue
		}
		var parts []scalar.Scalar
		for exponent, coeff := range num.Coeffs(name) {
			parts = append(parts, a.Mul(a.FromPoly(coeff), a.PowInt(a.Variable(name), exponent%int(turns.Den().Int64()))))
		}
		return a.Sum(parts)
	}
	return c
}

// Subs puts scalars for symbols. A denominator may then cancel that vanishes at some occupation, and the formula that
// is left need not hold there.
func (r Ring) Subs(x *Operator, values map[string]scalar.Scalar) *Operator {
	return r.Map(x, func(c scalar.Scalar) scalar.Scalar {
		result := r.A.Subs(c, values)
		left := Poles(r.A, result)
		for _, pole := range Poles(r.A, c) {
			for _, f := range r.A.Provisos(r.A.Aside().Subs(pole, values)) {
				cancelled := !slices.ContainsFunc(left, func(g scalar.Scalar) bool { return r.A.Same(f, g) })
				if cancelled && mayVanish(r.A, f) {
					r.Nonzero(f)
				}
			}
		}
		return result
	})
}

// NotePoles assumes that the denominators of x do not vanish, where they might at some occupation.
func (r Ring) NotePoles(x *Operator) {
	for _, t := range x.Terms {
		for _, pole := range Poles(r.A, t.Coeff) {
			if mayVanish(r.A, pole) {
				r.Nonzero(pole)
			}
		}
	}
}

// Poles returns the factors of the denominator of c that hold a number operator.
func Poles(a *scalar.Algebra, c scalar.Scalar) (poles []scalar.Scalar) {
	_, den := c.View()
	for _, f := range den {
		if base := a.FromPoly(f.Base); len(Numbers(a, base)) > 0 {
			poles = append(poles, a.Provisos(base)...)
		}
	}
	return poles
}
