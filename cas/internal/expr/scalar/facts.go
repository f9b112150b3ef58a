package scalar

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/work"
)

// Facts are what the user has said of the symbols. A result that uses one notes the condition that it needed,
// as it would note a sign that it took for granted. The facts only hide that note, so once they are
// forgotten the result shows what it rests on.

// A Fact compares two scalars: Left - Right has one of the Signs. Only inequality.Nonzero allows a complex one.
type Fact struct {
	Left, Right Scalar
	Signs       inequality.Signs
}

// A Condition says that Expr has one of the Signs.
type Condition struct {
	Expr  Scalar
	Signs inequality.Signs
}

// Facts is an immutable set of facts that some values are known to meet. Nil is the empty set.
type Facts struct {
	list       []Fact
	conditions []Condition // one for each of the list
	integers   []string    // sorted
	symbols    []string    // all that are mentioned, sorted

	points []inequality.Point // for each trial, values at which the facts hold
	signs  cache              // the key of a scalar -> its inequality.Signs
}

// List returns the comparisons, in the order in which they were given.
func (f *Facts) List() []Fact {
	if f == nil {
		return nil
	}
	return slices.Clip(f.list)
}

// Integers returns the sorted names of the integers.
func (f *Facts) Integers() []string {
	if f == nil {
		return nil
	}
	return slices.Clip(f.integers)
}

// IsInteger reports whether a symbol was declared an integer.
func (f *Facts) IsInteger(name string) bool { return slices.Contains(f.Integers(), name) }

// Mention reports whether a fact is about one of the symbols.
func (f *Facts) Mention(symbols ...string) bool {
	return f != nil && slices.ContainsFunc(symbols, func(name string) bool { return slices.Contains(f.symbols, name) })
}

// Facts returns those in force.
func (a *Algebra) Facts() *Facts { return a.facts.Load() }

// SetFacts puts facts in force. The towers chose their branches under the old ones, and are built again.
func (a *Algebra) SetFacts(f *Facts) {
	if a.facts.Swap(f) != f {
		a.towers.Clear()
		a.isolations.Clear()
	}
}

// Assume adds a fact. It fails unless some values are found to meet it with the others.
func (a *Algebra) Assume(fact Fact) {
	x, old := a.Aside().Sub(fact.Left, fact.Right), a.Facts()
	if fact.Signs != inequality.Nonzero && !a.MayBeReal(x) {
		work.Fail("%s is not real, so it has no order. Compare re(...), im(...) or abs(...)", a.Brief(x))
	}
	if old != nil && slices.ContainsFunc(old.conditions, func(c Condition) bool {
		return a.Same(c.Expr, x) && c.Signs == fact.Signs || a.Same(c.Expr, a.Neg(x)) && c.Signs == fact.Signs.Neg()
	}) {
		return
	}
	a.SetFacts(a.newFacts(append(old.List(), fact), old.Integers(), nil))
}

// DeclareInteger makes a real symbol an integer. It fails as Assume does.
func (a *Algebra) DeclareInteger(name string) {
	if old := a.Facts(); !old.IsInteger(name) {
		a.SetFacts(a.newFacts(old.List(), sortedSet(append(slices.Clone(old.Integers()), name)), nil))
	}
}

// Forget drops every fact that mentions a symbol, or a function of that name that is not given.
func (a *Algebra) Forget(name string) {
	a.forget(name)
	a.forget(GenericSymbol(name))
}

func (a *Algebra) forget(name string) {
	old := a.Facts()
	if !old.Mention(name) {
		return
	}
	list := slices.DeleteFunc(slices.Clone(old.list), func(f Fact) bool {
		return a.Depends(f.Left, name) || a.Depends(f.Right, name)
	})
	integers := slices.DeleteFunc(slices.Clone(old.integers), func(n string) bool { return n == name })
	a.SetFacts(a.newFacts(list, integers, old.points[0]))
}

// Errors of facts that no values meet. The caller knows how the last one was written.
var (
	ErrContradiction = errors.New("contradictory facts")
	ErrNoRoom        = errors.New("facts that no open set is found to meet")
)

// newFacts takes a point that is known to meet the facts, or nil.
func (a *Algebra) newFacts(list []Fact, integers []string, known inequality.Point) *Facts {
	if len(list)+len(integers) == 0 {
		return nil
	}
	a = a.Aside()
	f := &Facts{list: list, integers: integers, symbols: slices.Clone(integers)}
	for _, fact := range list {
		f.conditions = append(f.conditions, Condition{a.Sub(fact.Left, fact.Right), fact.Signs})
		f.symbols = slices.Concat(f.symbols, a.Symbols(fact.Left), a.Symbols(fact.Right))
	}
	f.symbols = sortedSet(f.symbols)
	if known == nil && !a.Given(f).consistent() {
		work.Throw(ErrContradiction)
	}
	f.points = a.pointsOf(f, known)
	return f
}

// factSigns returns the signs that the facts leave to x. Where they say nothing of it, that costs nothing.
func (a *Algebra) factSigns(x Scalar) inequality.Signs {
	f := a.Facts()
	if f == nil || a.manner.literal || !f.Mention(a.Symbols(x)...) {
		return inequality.Any
	}
	key := x.key()
	if signs, ok := f.signs.Load(key); ok {
		return signs.(inequality.Signs)
	}
	signs := a.Given(f).Signs(x)
	f.signs.Store(key, signs)
	return signs
}

// FactSign returns 1 if the facts show that x is never negative, -1 if never positive, and otherwise 0.
// It notes nothing.
func (a *Algebra) FactSign(x Scalar) int { return weakSign(a.factSigns(x)) }

func weakSign(signs inequality.Signs) int {
	switch {
	case signs.Within(inequality.Nonnegative):
		return 1
	case signs.Within(inequality.Nonpositive):
		return -1
	}
	return 0
}

// provedSign is FactSign with or without facts, and notes the condition for a result that will use it.
func (a *Algebra) provedSign(x Scalar) int {
	sign := a.FactSign(x)
	if sign == 0 && x.IsPlain() && !a.Facts().Mention(a.Symbols(x)...) {
		sign = weakSign(a.Given(nil).Signs(x))
	}
	if sign != 0 {
		a.relyOnSign(a.Mul(x, Int(sign)))
	}
	return sign
}

// relyOnSign notes that x, which is proved never to be negative, was taken so.
func (a *Algebra) relyOnSign(x Scalar) {
	a.noteTacit(TacitNote{NotNegative, a.Div(x, FromRat(a.content(x)))})
}

// nonnegativeByFacts reports whether the facts show that x is never negative, and if so relies on that.
func (a *Algebra) nonnegativeByFacts(x Scalar) bool {
	proved := a.FactSign(x) > 0
	if proved {
		a.relyOnSign(x)
	}
	return proved
}
