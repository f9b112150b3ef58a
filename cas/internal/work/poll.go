package work

import (
	"sync"
	"time"
)

// Numbers and sums of polynomials are given no Meter, since nearly all take microseconds. The rare huge
// one asks instead whether every computation in the process was stopped, in which case its own was.

var running struct {
	sync.Mutex
	meters map[*Meter]bool
}

// Run calls f as a computation of m, so that stopping m also reaches Poll and Detach.
func (m *Meter) Run(f func()) {
	running.Lock()
	if running.meters == nil {
		running.meters = map[*Meter]bool{}
	}
	running.meters[m] = true
	running.Unlock()
	defer func() {
		running.Lock()
		defer running.Unlock()
		delete(running.meters, m)
	}()
	f()
}

// Poll is Check for code that has no Meter. It takes a lock, so it is for steps of a millisecond or more.
func Poll() {
	running.Lock()
	defer running.Unlock()
	var cause *error
	for m := range running.meters {
		if cause = m.stop.Load(); cause == nil {
			return
		}
	}
	if cause != nil {
		Throw(*cause)
	}
}

// Detach returns f(), for a long call that cannot poll. If the computation is stopped, Detach fails
// at once and f runs on unheeded, so f must not fail, nor share anything that may change.
func Detach[T any](f func() T) T {
	Poll()
	done := make(chan T, 1)
	go func() { done <- f() }()
	ticker := time.NewTicker(5 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case result := <-done:
			return result
		case <-ticker.C:
			Poll()
		}
	}
}
