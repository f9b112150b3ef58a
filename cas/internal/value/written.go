package value

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/render"
)

// A value that took a sign for granted keeps the way it was written: the operation that made it, with its
// operands, which keep theirs. Where the sign turns out to be wrong, the operations are repeated in a
// literal algebra (replay.go). A value that assumed nothing keeps nothing.

// A Recipe repeats an operation in a literal Env. It reads each operand with Reread.
type Recipe func(literal *Env, operands List) Value

// A derivation is an operation that assumed a sign, or had an operand that did.
type derivation struct {
	recipe   Recipe
	operands List
	depth    int
	settled  *outcome // once it is known, if no witness had a say in it
	// truncation is that of a polynomial among its ancestors, or nil.
	truncation *Truncation
}

// written is the Data of a Dressed entry or equation: its place in the result of a derivation.
type written struct {
	from *derivation
	path []int
	ends *Truncation // if the entry is itself a truncated polynomial
}

// maxDerivation bounds a chain of operations, so that repeating it stays well within Go's stack.
const maxDerivation = 100_000

func writtenOf(v Value) *written {
	if d, ok := v.(*Dressed); ok {
		v = d.Data
	}
	w, _ := v.(*written)
	return w
}

// IsWritten reports whether v, or an item of it, keeps the way it was written.
func (e *Env) IsWritten(v Value) bool {
	if !e.anyWritten {
		return false
	}
	list, _ := asDense(v)
	return writtenOf(v) != nil || slices.ContainsFunc(list, e.IsWritten)
}

// CanKeep reports whether v is made of entries and equations. The result of a solver is not.
func CanKeep(v Value) bool {
	if d, ok := v.(*Dressed); ok {
		return (d.Verify == nil || d.Repeatable) && CanKeep(d.Value)
	}
	switch v := v.(type) {
	case List:
		return !slices.ContainsFunc(v, func(item Value) bool { return !CanKeep(item) })
	case *Record:
		return v.Remake != nil
	case Inf, *Sparse:
		return true
	}
	return IsEntry(v)
}

// Keep returns the result of an operation with its recipe. That covers the provisos written since a mark,
// since repeating it finds them again if they are needed.
func (e *Env) Keep(mark Mark, result Value, recipe Recipe, operands ...Value) Value {
	d := &derivation{recipe: recipe}
	d.operands = d.outline(List(operands)).(List)
	if d.depth > maxDerivation || isTooLargeToKeep(result) {
		e.Forget(0)
		return result
	}
	for i := mark; i < e.Mark(); i++ {
		e.ledger[i].Kept = !e.ledger[i].Broken
	}
	e.anyWritten = true
	return e.dress(result, d, nil)
}

// mostKept is the size up to which a sparse matrix is filled in, so that each entry can keep its recipe.
const mostKept = 1 << 18

func isTooLargeToKeep(v Value) bool {
	if s, ok := AsSparse(v); ok {
		return s.size() > mostKept || !s.fits()
	}
	list, _ := asDense(v)
	return slices.ContainsFunc(list, isTooLargeToKeep)
}

// Forget marks the provisos written since a mark as no longer covered by a recipe.
func (e *Env) Forget(mark Mark) {
	for i := mark; int(i) < len(e.ledger); i++ {
		e.ledger[i].Kept = false
	}
}

// outline leaves out of v the simplified values, which a long loop would otherwise keep for ever.
func (d *derivation) outline(v Value) Value {
	if w := writtenOf(v); w != nil {
		d.depth = max(d.depth, w.from.depth+1)
		d.truncation = cmp.Or(d.truncation, w.from.truncation)
		return w
	}
	list, ok := asDense(v)
	if !ok {
		return v
	}
	items := make(List, len(list))
	for i, item := range list {
		items[i] = d.outline(item)
	}
	return items
}

func (e *Env) dress(v Value, d *derivation, path []int) Value {
	list, ok := AsList(v)
	if !ok {
		w := &written{from: d, path: path}
		for writtenOf(v) != nil {
			if w.ends = writtenOf(v).ends; w.ends != nil {
				d.truncation = w.ends
			}
			v = v.(*Dressed).Value
		}
		return &Dressed{Value: v, Show: func() render.Node { return e.displayDerived(v, d.truncation) }, Data: w}
	}
	items := make(List, len(list))
	for i, item := range list {
		items[i] = e.dress(item, d, append(slices.Clip(path), i))
	}
	if shown, ok := v.(*Dressed); ok {
		return &Dressed{Value: items, Show: shown.Show, Data: shown.Data}
	}
	return items
}

// mustKeep reports whether an operation that began at a mark needs a recipe.
func (e *Env) mustKeep(mark Mark, a, b Value) bool {
	return e.Mark() > mark && slices.ContainsFunc(e.ledger[mark:], Proviso.ChoosesBranch) ||
		e.IsWritten(a) || e.IsWritten(b)
}

// Operate is Apply for an operation that the user wrote.
func (e *Env) Operate(op syntax.Op, a, b Value) Value {
	if e.Decimals.Floats {
		return e.KeepFloats(e.operate(op, a, b), a, b)
	}
	return e.operate(op, a, b)
}

func (e *Env) operate(op syntax.Op, a, b Value) Value {
	e.NoteAbridged(a)
	e.NoteAbridged(b)
	mark := e.Mark()
	if !e.anyWritten {
		result := e.Apply(op, a, b)
		if !e.Alg.Assumed() {
			return result
		}
		return e.keepOperation(mark, result, op, a, b)
	}
	result := e.keepOperation(mark, e.Apply(op, e.besideSeries(a, b), e.besideSeries(b, a)), op, a, b)
	if e.DerivedFrom(result) != nil && HoldsSeries(a) != HoldsSeries(b) {
		e.NoteLongerSeries(result)
	}
	return result
}

func (e *Env) keepOperation(mark Mark, result Value, op syntax.Op, a, b Value) Value {
	if !e.mustKeep(mark, a, b) {
		return result
	}
	return e.Keep(mark, result, func(l *Env, operands List) Value {
		return l.Apply(op, l.Reread(operands[0]), l.Reread(operands[1]))
	}, a, b)
}

// besideSeries prepares v to be expanded at the point of a series, where its signs may be others.
func (e *Env) besideSeries(v, other Value) Value {
	for list, ok := asDense(other); ok && len(list) > 0; list, ok = asDense(other) {
		other = list[0]
	}
	if s, ok := Bare(other).(*expand.Sum); ok && IsScalar(v) && e.IsWritten(v) {
		return e.AsWritten(v, s.Symbol())
	}
	if !IsSeries(other) || IsSeries(v) || !e.IsWritten(v) {
		return v
	}
	s, _ := e.AsSeries(other)
	return e.AsWritten(v, Variables(s)...)
}

// Derive applies f to one operand, as Operate does an operator to two.
func (e *Env) Derive(f func(*Env, Value) Value, v Value) Value {
	mark := e.Mark()
	result := f(e, v)
	if !e.mustKeep(mark, v, nil) {
		return result
	}
	return e.Keep(mark, result, func(l *Env, operands List) Value { return f(l, l.Reread(operands[0])) }, v)
}

// AddAll is Operate for the sum of a scalar and many others, which keep no recipe.
func (e *Env) AddAll(first Value, others []scalar.Scalar) Value {
	mark := e.Mark()
	x, _ := AsScalar(first)
	sum := e.Alg.Sum(append(others, x))
	if !e.mustKeep(mark, first, nil) {
		return sum
	}
	recipe := func(l *Env, operands List) Value { return l.Sum(l.Reread(operands).(List)) }
	return e.Keep(mark, sum, recipe, append(Of(others).(List), first)...)
}
