// Package work lets a computation be stopped, bounded and spread over the cores.
//
// Arithmetic does not return errors. It fails by Fail or Throw, which unwind to the nearest Catch,
// so that a formula in the code reads like the formula on paper. Values are immutable, and an
// unwound computation therefore leaves nothing half done.
package work

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A Meter is shared by all the arithmetic of one workspace. It outlives a cell, so a part of a
// result that is computed later obeys the interrupts of the cell that asks for it.
// A nil Meter never stops and has the default limits.
type Meter struct {
	limits   Limits
	stop     atomic.Pointer[error]
	progress atomic.Pointer[Progress]
	advice   atomic.Pointer[string]
	observer atomic.Pointer[func()]
}

// observed stands in the place of an error while a meter that is not stopped has an observer. A Check then needs
// no second load.
var observed error

// Progress says how far the running computation has come. Total is 0 when it is unknown.
type Progress struct {
	Stage       string
	Done, Total int
	Advice      string // a quicker way, if one is known
}

// NewMeter returns a meter that enforces the limits.
func NewMeter(limits Limits) *Meter { return &Meter{limits: limits} }

// Check fails if the computation was stopped. It costs one load, so inner loops call it freely.
func (m *Meter) Check() {
	if m != nil {
		if err := m.stop.Load(); err != nil {
			m.step(err)
		}
	}
}

func (m *Meter) step(err *error) {
	if err != &observed {
		Throw(*err)
	}
	(*m.observer.Load())()
}

// Observe has f called at every Check, on any goroutine. Tests use it to bound work by steps.
func (m *Meter) Observe(f func()) {
	m.observer.Store(&f)
	m.stop.CompareAndSwap(nil, &observed)
}

// Stop makes every Check fail with err until Reset. Any goroutine may call it.
func (m *Meter) Stop(err error) {
	if !m.stop.CompareAndSwap(nil, &err) {
		m.stop.CompareAndSwap(&observed, &err)
	}
}

// Reset readies the meter for another computation.
func (m *Meter) Reset() {
	m.stop.Store(nil)
	if m.observer.Load() != nil {
		m.stop.CompareAndSwap(nil, &observed)
	}
	m.progress.Store(nil)
	m.advice.Store(nil)
}

// Report publishes progress, and is also a Check.
func (m *Meter) Report(stage string, done, total int) {
	if m != nil {
		m.Check()
		m.progress.Store(&Progress{Stage: stage, Done: done, Total: total})
	}
}

// Progress returns the latest report. Any goroutine may call it.
func (m *Meter) Progress() Progress {
	var progress Progress
	if p := m.progress.Load(); p != nil {
		progress = *p
	}
	if advice := m.advice.Load(); advice != nil {
		progress.Advice = *advice
	}
	return progress
}

// Advise adds a text to every report, until the next Advise or Reset.
func (m *Meter) Advise(text string) {
	if m != nil {
		m.advice.Store(&text)
	}
}

// busy counts the goroutines that Parallel has started, so that nested calls do not oversubscribe.
var busy atomic.Int64

// Parallel calls f(0), ..., f(n-1) on as many cores as are idle. If calls fail, the failure of
// the least index is raised, so the outcome does not depend on the number of cores.
func (m *Meter) Parallel(n int, f func(i int)) {
	var (
		next     atomic.Int64
		helpers  sync.WaitGroup
		mu       sync.Mutex
		failure  any
		failedAt = n
	)
	run := func() {
		i := 0
		defer func() {
			r := recover()
			if r == nil {
				return
			}
			if _, known := r.(abort); !known {
				r = fmt.Errorf("%v\n%s", r, debug.Stack())
			}
			next.Store(int64(n))
			mu.Lock()
			defer mu.Unlock()
			if i < failedAt {
				failure, failedAt = r, i
			}
		}()
		for i = int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			m.Check()
			f(i)
		}
	}
	for range n - 1 {
		if busy.Add(1) >= int64(runtime.GOMAXPROCS(0)) {
			busy.Add(-1)
			break
		}
		helpers.Go(func() {
			defer busy.Add(-1)
			run()
		})
	}
	run()
	helpers.Wait()
	if failure != nil {
		panic(failure)
	}
}

// sharedFrom is the number of operations on balls or short polynomials that pays for the use of another core.
const sharedFrom = 2000

// Share is Parallel for calls that each do about so many operations, and stays on one core if they are few.
func (m *Meter) Share(n, operations int, f func(i int)) {
	if n*operations >= sharedFrom {
		m.Parallel(n, f)
		return
	}
	for i := range n {
		m.Check()
		f(i)
	}
}
