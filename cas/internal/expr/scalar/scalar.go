// Package scalar has the user's expressions, and their passage to and from a field.
//
// A Scalar is a rational function over Q of generators, each of which is a variable of package
// poly. Symbols, pi and values of elementary functions are free. The others are algebraic: I,
// radicals and roots of polynomials. In the normal form no algebraic generator is in a denominator,
// and each has a degree below that of its minimal polynomial over the generators before it.
//
// A value is only that fraction, so it uses exactly the generators it needs. When values meet,
// their generators are arranged in a tower (tower.go), which is cached. Every rule that the tower
// applies is an identity, so a form that is zero is a value that is zero. The converse can fail
// only through an unknown relation between transcendental generators, and there a value is proved
// nonzero by ball arithmetic (decide.go).
package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// A Scalar is an immutable exact expression. The zero value is 0. Unless it is rational, it has a
// meaning only in the Algebra that made it.
type Scalar struct {
	q number.Rat
	v *field.Fraction // nil for a rational
}

// FromRat returns q as a scalar.
func FromRat(q number.Rat) Scalar { return Scalar{q: q} }

// Int returns n as a scalar.
func Int(n int) Scalar { return FromRat(number.Int(n)) }

// Frac returns n/d as a scalar.
func Frac(n, d int) Scalar { return FromRat(number.Frac(n, d)) }

// Rat returns s as a rational, if it is one.
func (s Scalar) Rat() (number.Rat, bool) { return s.q, s.v == nil }

// Int returns s as an int, if it is one.
func (s Scalar) Int() (int, bool) {
	n, ok := s.q.Int()
	return n, ok && s.v == nil
}

// IsPlainZero reports whether the normal form of s is 0. That proves s zero and costs nothing, so
// it serves to skip terms. Only Algebra.IsZero can prove s nonzero.
func (s Scalar) IsPlainZero() bool { return s.v == nil && s.q.IsZero() }

func (s Scalar) isOne() bool { return s.v == nil && s.q.IsOne() }

// Symbol returns the name of s, if s is a symbol.
func (s Scalar) Symbol() (string, bool) {
	name, ok := s.variable()
	if !ok || !isSymbol(name) {
		return "", false
	}
	return name, true
}

// variable returns the name of s, if s is a generator.
func (s Scalar) variable() (string, bool) {
	if s.v == nil || len(s.v.Den()) > 0 {
		return "", false
	}
	p := s.v.Num()
	if p.Len() != 1 || len(p.Vars()) != 1 || !poly.Equal(p, poly.Var(p.Vars()[0])) {
		return "", false
	}
	return p.Vars()[0], true
}

// View returns s as a numerator over a product of powers of irreducible polynomials. The variables
// are generators, which Algebra.Generator describes. None in the denominator is algebraic.
func (s Scalar) View() (num *poly.Poly, den []factor.Power) {
	if s.v == nil {
		return poly.Const(s.q), nil
	}
	return s.v.Num(), s.v.Den()
}

// Variables returns the sorted names of the generators in the View of s.
func (s Scalar) Variables() []string {
	if s.v == nil {
		return nil
	}
	names := slices.Clip(s.v.Num().Vars())
	for _, d := range s.v.Den() {
		names = append(names, d.Base.Vars()...)
	}
	return sortedSet(slices.Clone(names))
}

// IsPlain reports whether s is a rational function of symbols over Q.
func (s Scalar) IsPlain() bool {
	if s.v == nil {
		return true
	}
	return onlySymbols(s.v.Num()) &&
		!slices.ContainsFunc(s.v.Den(), func(d factor.Power) bool { return !onlySymbols(d.Base) })
}

// onlySymbols looks at one variable only, since the other generators sort before the symbols.
func onlySymbols(p *poly.Poly) bool { return len(p.Vars()) == 0 || isSymbol(p.Vars()[0]) }

// Size is the number of terms in the normal form of s.
func (s Scalar) Size() int {
	if s.v == nil {
		return 1
	}
	n := s.v.Num().Len()
	for _, d := range s.v.Den() {
		n += d.Base.Len()
	}
	return n
}

// key is equal for two scalars exactly when their forms are.
func (s Scalar) key() string {
	if s.v == nil {
		return s.q.String()
	}
	key := s.v.Num().String()
	for _, d := range s.v.Den() {
		key += "/(" + d.Base.String() + ")^" + number.Int(d.Exp).String()
	}
	return key
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}
