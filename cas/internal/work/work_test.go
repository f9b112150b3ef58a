package work

import (
	"errors"
	"math"
	"sync/atomic"
	"testing"
)

func TestParallelRaisesTheFirstFailure(t *testing.T) {
	for range 200 {
		err := Catch(func() {
			(*Meter)(nil).Parallel(50, func(i int) {
				if i >= 7 {
					Fail("at %d", i)
				}
			})
		})
		if err == nil || err.Error() != "at 7" {
			t.Fatalf("got %v", err)
		}
	}
}

func TestStopLastsUntilReset(t *testing.T) {
	m := NewMeter(DefaultLimits())
	var calls atomic.Int64
	count := func() { m.Parallel(10, func(int) { calls.Add(1) }) }
	m.Stop(ErrInterrupted)
	if err := Catch(count); !errors.Is(err, ErrInterrupted) || calls.Load() != 0 {
		t.Errorf("stopped: %v after %d calls", err, calls.Load())
	}
	m.Reset()
	if err := Catch(count); err != nil || calls.Load() != 10 {
		t.Errorf("reset: %v after %d calls", err, calls.Load())
	}
}

func TestTryAbsorbsOnlyItsKind(t *testing.T) {
	if Try(ErrLimit, func() { Within(math.NaN(), 10, "order", "the order") }) {
		t.Error("a size that is not a number passed the limit")
	}
	if err := Catch(func() { Try(ErrLimit, func() { Throw(ErrInterrupted) }) }); !errors.Is(err, ErrInterrupted) {
		t.Errorf("got %v", err)
	}
}

func TestDetachStopsOnlyWithEveryComputation(t *testing.T) {
	stopped, other, stuck := NewMeter(DefaultLimits()), NewMeter(DefaultLimits()), make(chan int)
	defer close(stuck)
	stopped.Run(func() {
		err := Catch(func() {
			Detach(func() int { stopped.Stop(ErrInterrupted); return <-stuck })
		})
		if !errors.Is(err, ErrInterrupted) {
			t.Errorf("alone: %v", err)
		}
		other.Run(func() {
			if got := Detach(func() int { return 7 }); got != 7 {
				t.Errorf("beside a computation that goes on: %d", got)
			}
		})
	})
	Poll() // with nothing running
}
