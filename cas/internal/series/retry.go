package series

import "github.com/laurent/laurent/cas/internal/work"

// A Source expands an input on demand. It returns at least the terms below t^prec, and an exact
// series if the input is a Laurent polynomial.
type Source func(prec int) *Matrix

// Source returns a source that always gives a.
func (a *Matrix) Source() Source { return func(int) *Matrix { return a } }

// Retry calls step with prec, and with more each time that it runs out of terms. Past the limit on
// extra terms it fails with work.ErrUndecided, and names the question that was left open.
func Retry[T any](m *work.Meter, prec int, question string, step func(prec int) T) T {
	limit := int(min(m.Limits().Terms, Exact/4))
	for extra := 0; ; extra = min(max(2, 2*extra), limit) {
		var result T
		if work.Try(work.ErrPrecision, func() { result = step(prec + extra) }) {
			return result
		}
		if extra == limit {
			work.FailAs(work.ErrUndecided, "cannot decide %s within %d extra terms. Raise the bound with limits(terms=...)", question, limit)
		}
	}
}
