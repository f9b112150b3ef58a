package series

import (
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Source expands a matrix on demand. It returns at least the terms below t^prec. The source of an
// input returns an exact series if the input is a Laurent polynomial.
type Source func(prec int) *Matrix

// Source returns a source that always gives a.
func (a *Matrix) Source() Source { return func(int) *Matrix { return a } }

// Cached returns a source that asks s only for more terms than it has.
func (s Source) Cached() Source {
	var (
		mu   sync.Mutex
		best *Matrix
	)
	return func(prec int) *Matrix {
		mu.Lock()
		defer mu.Unlock()
		if best == nil || best.Prec < prec {
			best = s(prec)
		}
		return best
	}
}

// Below returns the terms below t^prec, and no others.
func (s Source) Below(prec int) *Matrix { return s(prec).Known(prec) }

// Truncated returns a source that gives only the terms asked for, so that the steps after it
// compute no more than they must.
func (s Source) Truncated() Source { return s.Below }

// Then returns the source of f(s), for an f that loses at most loss terms.
func (s Source) Then(loss int, f func(*Matrix) *Matrix) Source {
	return Source(func(prec int) *Matrix { return f(s(prec + loss)) }).Cached()
}

// Ramify substitutes c*t^e for t.
func (s Source) Ramify(c field.Elem, e int) Source {
	return Source(func(prec int) *Matrix { return s(CeilDiv(prec, e)).Ramify(c, e) }).Cached()
}

// CeilDiv returns the least integer that is at least a/b, for b > 0.
func CeilDiv(a, b int) int {
	if a%b > 0 {
		return a/b + 1
	}
	return a / b
}

// Retry calls step with prec, and with more each time that it runs out of terms. Past the limit on
// extra terms it fails with work.ErrUndecided, and names the question that was left open.
func Retry[T any](m *work.Meter, prec int, question string, step func(prec int) T) T {
	limit := int(min(m.Limits().Terms, Exact/4))
	for extra := 0; ; extra = min(extra+1+extra/2, limit) {
		var result T
		if work.Try(work.ErrPrecision, func() { result = step(prec + extra) }) {
			return result
		}
		if extra >= limit {
			work.FailAs(work.ErrUndecided, "cannot decide %s within %d extra terms. Raise the bound with limits(terms=...)", question, limit)
		}
	}
}

// OutOfTerms fails with work.ErrPrecision: the known terms do not settle a question.
func OutOfTerms() {
	work.FailAs(work.ErrPrecision, "the series is not known to enough terms")
}
