package work

import (
	"runtime"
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
		if cause = m.stop.Load(); cause == nil || cause == &observed {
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
	var result T
	done, heeded := make(chan struct{}), false
	go func() {
		result = f()
		close(done)
	}()
	ticker := time.NewTicker(5 * time.Millisecond)
	defer func() {
		if ticker.Stop(); !heeded {
			lendThread(done)
		}
	}()
	for {
		select {
		case <-done:
			heeded = true
			return result
		case <-ticker.C:
			Poll()
		}
	}
}

var lending sync.Mutex

// lendThread lets Go run one more thread until an abandoned call is done. If such calls took all the
// threads, each step of the next request would wait for Go to preempt one.
func lendThread(done <-chan struct{}) {
	add := func(n int) {
		lending.Lock()
		defer lending.Unlock()
		busy.Add(int64(n))
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + n)
	}
	add(1)
	go func() {
		<-done
		add(-1)
	}()
}
