package scalar

import (
	"cmp"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Tacit assumption holds for nearly every use of a result, so it is checked but not shown.
type Tacit int

// The tacit assumptions. The zero value is none of them.
const (
	// SelfConjugate says that an expression was taken for its own conjugate, as a is in abs(a)^2 = a^2.
	SelfConjugate Tacit = iota + 1
	// Real says that a branch was chosen for real values of an expression, as in sqrt(a^4) = a^2.
	Real
	// OffCut says that an expression is not on the negative real axis, as z in conj(sqrt(z)) = sqrt(conj(z)).
	OffCut
	// Truncated is no condition: it marks what was computed from the first terms of a series, given as a polynomial.
	Truncated
	// Spared says that an expression may vanish only because the symbols are real, as a gap of a Hermitian matrix may.
	Spared

	// The others are shown, unless the facts settle them.

	// NotNegative says that an expression is at least 0, as a is in abs(a) = a.
	NotNegative
	// Whole says that an expression is an integer, as n is in sin(pi*n) = 0.
	Whole
	// NotWhole says that it is none, as a difference of exponents in a solution without logarithms.
	NotWhole
)

// IsShown reports whether the user is shown the assumption where no fact settles it.
func (t Tacit) IsShown() bool { return t >= NotNegative }

// A TacitNote is a tacit assumption about an expression.
type TacitNote struct {
	Kind Tacit
	Expr Scalar
}

type tacitKey struct {
	kind Tacit
	form string
}

func (a *Algebra) noteTacit(tacit ...TacitNote) {
	if len(tacit) == 0 {
		return
	}
	a.notes.Lock()
	defer a.notes.Unlock()
	if a.notes.tacit == nil {
		a.notes.tacit = map[tacitKey]TacitNote{}
	}
	for _, t := range tacit {
		form, isVariable := t.Expr.variable()
		if !isVariable {
			form = t.Expr.key()
		}
		a.notes.tacit[tacitKey{t.Kind, form}] = t
	}
	a.notes.pending.Store(true)
}

// AssumeTacitly notes what TakeAll has returned for another algebra.
func (a *Algebra) AssumeTacitly(tacit ...TacitNote) { a.noteTacit(tacit...) }

// AssumeReal notes that a branch was chosen for real values of the real symbols in x.
func (a *Algebra) AssumeReal(x Scalar) {
	for _, name := range a.Symbols(x) {
		if !a.IsComplex(name) {
			a.noteTacit(TacitNote{Real, a.Symbol(name)})
		}
	}
}

// AssumeOffCut notes that x is not on the negative real axis.
func (a *Algebra) AssumeOffCut(x Scalar) {
	switch {
	case a.IsConstant(x):
	case a.evidentlyPositive(x):
		a.AssumeReal(x)
	default:
		a.noteTacit(TacitNote{OffCut, x})
	}
}

// Assumed reports whether anything has been assumed since TakeAll. It costs next to nothing.
func (a *Algebra) Assumed() bool { return a.notes.pending.Load() }

// TakeAll is TakeAssumptions, and also returns the tacit ones in a fixed order.
func (a *Algebra) TakeAll() (positive []Scalar, tacit []TacitNote) {
	positive = a.TakeAssumptions()
	a.notes.Lock()
	defer a.notes.Unlock()
	keys := slices.SortedFunc(maps.Keys(a.notes.tacit), func(k, l tacitKey) int {
		return cmp.Or(cmp.Compare(k.kind, l.kind), cmp.Compare(k.form, l.form))
	})
	for _, key := range keys {
		tacit = append(tacit, a.notes.tacit[key])
	}
	a.notes.tacit = nil
	a.notes.pending.Store(a.notes.positive != nil)
	return positive, tacit
}

// MayBeReal reports whether x is real, at least where its radicands are positive.
func (a *Algebra) MayBeReal(x Scalar) (isReal bool) {
	work.Try(work.ErrUndecided, func() { isReal = a.Ordinary().Aside().IsReal(x) })
	return isReal
}

// IsNeverPositive reports whether the form of x shows that it is at most 0 for all real symbols.
func (a *Algebra) IsNeverPositive(x Scalar) bool { return a.Ordinary().evidentlyPositive(a.Neg(x)) }
