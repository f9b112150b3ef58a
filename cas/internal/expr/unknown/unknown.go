// Package unknown carries series through algorithms that take exact scalars.
//
// The remainder O(x^n) of a series is written u*x^n, with a new symbol u. A term of a result that holds no such
// symbol is the same whatever the remainders are, provided that nothing was divided by an expression in them.
// The first term that holds one is where the result ends.
package unknown

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// prefix starts the name of each unknown. No user can write it.
const prefix = scalar.Unknown

// Holds reports whether f depends on an unknown.
func Holds(a *scalar.Algebra, f scalar.Scalar) bool {
	return slices.ContainsFunc(a.Symbols(f), IsNamedIn)
}

// IsNamedIn reports whether a text, such as a message, has an unknown in it.
func IsNamedIn(text string) bool { return strings.Contains(text, prefix) }

// A Completion makes the unknowns for one computation.
type Completion struct {
	A     *scalar.Algebra
	count int
}

// New returns another unknown.
func (c *Completion) New() scalar.Scalar {
	c.count++
	return c.A.Symbol(prefix + strconv.Itoa(c.count))
}

// serial makes the unknowns of all computations differ, since an equation keeps its own.
var serial atomic.Int64

// New returns an unknown for the input of a solver. It is complex, or it would cancel against its conjugate.
func New(a *scalar.Algebra) scalar.Scalar {
	return a.Symbol(fmt.Sprintf("%s%09d", scalar.ComplexUnknown, serial.Add(1)))
}

// Without returns f with 0 for each unknown.
func Without(a *scalar.Algebra, f scalar.Scalar) scalar.Scalar {
	zeros := map[string]scalar.Scalar{}
	for _, name := range a.Symbols(f) {
		if IsNamedIn(name) {
			zeros[name] = scalar.Scalar{}
		}
	}
	return a.Aside().Subs(f, zeros)
}

// Local returns a power of the local variable of s.
func Local(a *scalar.Algebra, s *expand.Series, power number.Rat) scalar.Scalar {
	base := s.Point().Base(a, s.Symbol())
	return a.Aside().PowRat(base, s.Point().Oriented(power))
}

// Single returns the known terms of s, and in place of its remainder that power times a factor.
func Single(a *scalar.Algebra, s *expand.Series, factor scalar.Scalar) scalar.Scalar {
	prec, finite := s.Precision()
	if !finite {
		return s.Truncate(a)
	}
	return a.Add(s.Truncate(a), a.Mul(factor, Local(a, s, prec)))
}

// Before returns an order that takes in every power below the given one.
func Before(power number.Rat) number.Rat { return power.Sub(number.Frac(1, 1<<20)) }

// First returns the first term of s that holds an unknown, if there is one.
func First(a *scalar.Algebra, s *expand.Series) (expand.Term, bool) {
	for _, t := range s.Terms(a) {
		if Holds(a, t.Coeff) {
			return t, true
		}
	}
	return expand.Term{}, false
}

// Cut returns the terms of s below a power.
func Cut(a *scalar.Algebra, s *expand.Series, power number.Rat) *expand.Series {
	cut := s.Through(Before(power))
	if prec, _ := cut.Precision(); prec.Cmp(power) > 0 {
		return cut.Add(a, expand.Remainder(a, s.Symbol(), s.Point(), power))
	}
	return cut
}

// IsBounded reports whether f stays finite whatever the unknowns are, as far as its denominator tells.
func IsBounded(a *scalar.Algebra, f scalar.Scalar) bool {
	_, den := f.View()
	for _, power := range den {
		if Holds(a, a.FromPoly(power.Base)) {
			return false
		}
	}
	return true
}

// Expand returns the terms of f, which holds an unknown, up to the first that does. The series model has the place
// and a first guess at that power.
func Expand(a *scalar.Algebra, f scalar.Scalar, model *expand.Series) *expand.Series {
	order, _ := model.Precision()
	for step := 1; ; step *= 2 {
		s := expand.Scalar(a, f, model.Symbol(), model.Point(), order)
		if slices.ContainsFunc(s.Nonzero(), func(x scalar.Scalar) bool { return Holds(a, x) }) {
			Fail("the first term of the result")
		}
		if t, found := First(a, s); found {
			return Cut(a, s, t.Power)
		}
		order = order.Add(number.Int(step))
	}
}

// Fail says that the series given leave something open.
func Fail(what string) {
	work.FailAs(work.ErrUndecided, "the known terms of the series do not decide %s, which depends on the remainder "+
		"O(...). Expand the input to a higher order", what)
}

// Hide runs f, and rewords a failure that would speak of an unknown.
func Hide(what string, f func()) {
	err := work.Catch(f)
	if work.IsRefusal(err) && IsNamedIn(err.Error()) {
		Fail(what)
	}
	if err != nil {
		work.Throw(err)
	}
}
