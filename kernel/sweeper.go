package kernel

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// A heap is collected between cells if it holds more than smallGarbage, and is quick to mark.
	smallGarbage = 4 << 20
	smallHeap    = 32 << 20
	// restDelay is how long the kernel must be idle before it gives memory back to the system.
	restDelay = time.Second
)

// A sweeper keeps an idle kernel small. Garbage is allowed to pile up while a cell computes, which
// is quicker; it should not go on piling up over many small cells, or stay after a large one.
type sweeper struct{ rest *time.Timer }

func newSweeper() sweeper { return sweeper{time.AfterFunc(restDelay, debug.FreeOSMemory)} }

// sweep is called when a request has been answered.
func (s sweeper) sweep() {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	if live, held := heap[0].Value.Uint64(), heap[1].Value.Uint64(); live < smallHeap && held > 2*live+smallGarbage {
		runtime.GC()
	}
	s.rest.Reset(restDelay)
}

// stop is called when the kernel is no longer idle.
func (s sweeper) stop() { s.rest.Stop() }
