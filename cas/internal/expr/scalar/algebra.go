package scalar

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Algebra does the arithmetic of the scalars of one workspace. It is safe for concurrent use.
type Algebra struct {
	*registry
	notes  *notes
	manner manner
}

// A registry is what an Algebra shares with the copies that keep their own assumptions.
type registry struct {
	meter     *work.Meter
	rationals *field.Rationals
	free      *field.Fractions // treats every generator as a free variable
	guarded   *field.Fractions // the same, and proves its divisors nonzero
	printer   Printer
	rounding  atomic.Pointer[Rounding]
	paths     paths

	generators generatorTable
	kept       int64    // entries of the tables, after the last sweep
	towers     cache    // names, joined -> *tower
	isolations cache    // polynomial and trial -> []ball.Root
	complex    sync.Map // the names of the complex symbols
	facts      atomic.Pointer[Facts]
}

// notes are the expressions taken to be positive, and the tacit assumptions.
type notes struct {
	sync.Mutex
	positive []Scalar
	tacit    map[tacitKey]TacitNote
	pending  atomic.Bool // whether there may be any
}

// New returns an algebra in which every symbol is real.
func New(m *work.Meter) *Algebra {
	shared := &registry{meter: m, rationals: field.NewRationals(m), free: field.NewFractions(m, nil)}
	a := &Algebra{registry: shared, notes: &notes{}}
	a.guarded = field.NewFractions(m, a.proveNonzero)
	return a
}

// Meter returns the meter that the arithmetic polls.
func (a *Algebra) Meter() *work.Meter { return a.meter }

// Symbol returns the symbol of the given name.
func (a *Algebra) Symbol(name string) Scalar { return a.wrap(a.free.FromPoly(poly.Var(name))) }

// DeclareComplex makes a symbol complex.
func (a *Algebra) DeclareComplex(name string) { a.complex.Store(name, true) }

// DeclareReal undoes DeclareComplex.
func (a *Algebra) DeclareReal(name string) { a.complex.Delete(name) }

// IsComplex reports whether a symbol was declared complex.
func (a *Algebra) IsComplex(name string) bool {
	_, ok := a.complex.Load(name)
	return ok || strings.HasPrefix(name, complexPlaceholder) || strings.HasPrefix(name, ComplexUnknown)
}

// ComplexSymbols returns the sorted names of the complex symbols.
func (a *Algebra) ComplexSymbols() (names []string) {
	for name := range a.complex.Range {
		names = append(names, name.(string))
	}
	return sortedSet(names)
}

// TakeAssumptions returns what was taken to be positive since the last call, as a is in
// sqrt(a^2) = a. The order is fixed.
func (a *Algebra) TakeAssumptions() []Scalar {
	a.notes.Lock()
	defer a.notes.Unlock()
	if a.notes.positive == nil {
		return nil
	}
	taken := a.notes.positive
	a.notes.positive = nil
	slices.SortFunc(taken, a.compareForms)
	return taken
}

// note records assumptions as they are. See AssumePositive.
func (a *Algebra) note(positive ...Scalar) {
	if len(positive) == 0 {
		return
	}
	a.notes.Lock()
	defer a.notes.Unlock()
	a.notes.pending.Store(true)
	for _, x := range positive {
		if !slices.ContainsFunc(a.notes.positive, func(y Scalar) bool { return a.Same(x, y) }) {
			a.notes.positive = append(a.notes.positive, x)
		}
	}
}

// HasAssumed reports whether x was taken to be positive since the last call of TakeAssumptions.
func (a *Algebra) HasAssumed(x Scalar) bool {
	a.notes.Lock()
	defer a.notes.Unlock()
	return slices.ContainsFunc(a.notes.positive, func(y Scalar) bool { return a.Same(x, y) })
}

// Aside returns an algebra with the same scalars, whose assumptions are kept apart from those of a.
func (a *Algebra) Aside() *Algebra { return &Algebra{a.registry, &notes{}, a.manner} }

// wrap makes a scalar of a fraction that is in normal form.
func (a *Algebra) wrap(e field.Elem) Scalar { return wrapFraction(e.(field.Fraction)) }

// wrapPoly is wrap for a polynomial.
func wrapPoly(p *poly.Poly) Scalar { return wrapFraction(field.Whole(p)) }

func wrapFraction(f field.Fraction) Scalar {
	if q, ok := f.Num().Constant(); ok && len(f.Den()) == 0 {
		return FromRat(q)
	}
	kept := f
	return Scalar{v: &kept}
}

func (a *Algebra) fraction(x Scalar) field.Fraction {
	if x.v == nil {
		return field.Whole(poly.Const(x.q))
	}
	return *x.v
}

// Same reports whether x and y have one form. That proves them equal, and never fails.
func (a *Algebra) Same(x, y Scalar) bool {
	if x.v == nil || y.v == nil {
		return x.v == y.v && x.q.Equal(y.q)
	}
	return x.v == y.v || a.free.Equal(*x.v, *y.v)
}

// CompareForms is the order in which Provisos lists its results.
func (a *Algebra) CompareForms(x, y Scalar) int { return a.compareForms(x, y) }

// compareForms is a fixed total order with no mathematical meaning, in which short forms are first.
func (a *Algebra) compareForms(x, y Scalar) int {
	if d := x.Size() - y.Size(); d != 0 {
		return d
	}
	return a.free.Compare(a.fraction(x), a.fraction(y))
}
