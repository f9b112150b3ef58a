package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Exact arithmetic makes much garbage and often keeps little, and Go's default would then collect
// after every 4 MB. We let the heap grow by slack bytes between collections, or double once it is
// larger than that. Pages that are never touched cost nothing, so an idle process stays small.
const (
	slack = 48 << 20
	// minimumHeap is what the runtime lets the heap reach before it collects, at 100 percent.
	minimumHeap = 4 << 20
)

// paceCollector sets the pace of garbage collection, unless the user chose one with GOGC.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace sets the pace for a heap of this many live bytes, and again after the next collection.
func pace(live uint64) {
	debug.SetGCPercent(growthPercent(live))
	runtime.AddCleanup(new([32]byte), func(struct{}) { pace(liveHeap()) }, struct{}{})
}

func growthPercent(live uint64) int {
	return int(max(100, 100*slack/max(live, minimumHeap)))
}

func liveHeap() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
