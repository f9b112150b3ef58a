package value

import (
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Env does arithmetic on values, and keeps the provisos of the running statement.
// It belongs to one goroutine at a time.
type Env struct {
	Alg *scalar.Algebra
	// Warn tells the user something that does not stop the computation.
	Warn func(message string)
	// Decimals are those that the running expression was computed from.
	Decimals Decimals
	// Names lists the names that the user has used, which a display must not give to anything else. It may be nil.
	Names func() []string

	ledger     []Proviso
	anyWritten bool    // whether any value has been given a recipe
	replay     *replay // of a literal Env
	abridged   *bool   // is set if a display leaves something out; nil if it must not
	presenting bool    // whether a display is for a reader, and need not give each entry of a matrix whole
	precise    bool    // whether a replay puts series for truncated polynomials
	short      func()  // of a Trial
}

// Meter returns the workspace's meter.
func (e *Env) Meter() *work.Meter { return e.Alg.Meter() }

const bytesPerEntry = 64

// Allow fails unless a list or matrix with this many entries is within the limits.
func (e *Env) Allow(entries float64) {
	work.Within(entries, e.Meter().Limits().Entries, "entries", "the number of entries")
	e.Meter().Reserve(entries * bytesPerEntry)
}

// Admit fails if a new list is too large or too deep. A list can hold another many times over, so
// a short loop could otherwise build one that nothing can traverse.
func (e *Env) Admit(list List) List {
	limits := e.Meter().Limits()
	entries, depth := measure(list, limits.Entries)
	work.Within(float64(entries), limits.Entries, "entries", "the number of entries")
	work.Within(float64(depth), limits.Nesting, "nesting", "the depth of nested lists")
	return list
}

// measure counts the innermost items of v and its depth. It stops counting once past a bound.
func measure(v Value, bound int64) (entries, depth int64) {
	var items List
	switch v := Bare(v).(type) {
	case List:
		items = v
	case *Sparse:
		return int64(max(v.base.Rows, v.base.Stored()+v.edits)), 2
	case *Record:
		for _, f := range v.fields {
			items = append(items, f.value)
		}
	default:
		return 1, 0
	}
	for _, item := range items {
		n, d := measure(item, bound-entries)
		if entries, depth = entries+n, max(depth, d); entries > bound {
			break
		}
	}
	return max(entries, 1), depth + 1
}
