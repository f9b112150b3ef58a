package cas

import (
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/laurent/laurent/cas/internal/work"
)

const memoryPoll = 10 * time.Millisecond

// watchMemory sends a failure if the process's live heap passes the limit before stop is closed.
func watchMemory(limit func() int64, stop <-chan struct{}) <-chan error {
	exhausted := make(chan error, 1)
	go func() {
		ticker := time.NewTicker(memoryPoll)
		defer ticker.Stop()
		var live int64
		for {
			select {
			case <-stop:
				return
			case <-ticker.C:
			}
			// Garbage does not count, so collect before judging; near the limit, not at every tick.
			if heapBytes("/memory/classes/heap/objects:bytes") <= max(limit(), live+live/8) {
				continue
			}
			runtime.GC()
			if live = heapBytes("/gc/heap/live:bytes"); live > limit() {
				exhausted <- work.Catch(func() {
					work.FailAs(work.ErrLimit, "stopped: the memory in use passed the limit of %d bytes. "+
						"Raise it with limits(memory=...), or clear large variables", limit())
				})
				return
			}
		}
	}()
	return exhausted
}

func heapBytes(metric string) int64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
