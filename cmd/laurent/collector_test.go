package main

import (
	"runtime"
	"runtime/metrics"
	"testing"

	"github.com/laurent/laurent/internal/jupytertest"
)

func TestPaceFollowsTheLiveHeap(t *testing.T) {
	percentBecomes := func(want uint64) func() bool {
		return func() bool {
			runtime.GC()
			sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
			metrics.Read(sample)
			return sample[0].Value.Uint64() == want
		}
	}
	t.Setenv("GOGC", "")
	paceCollector()
	large := make([]byte, 2*slack)
	jupytertest.Eventually(t, "a large heap may only double", percentBecomes(100))
	runtime.KeepAlive(large)
	jupytertest.Eventually(t, "a small heap has its slack", percentBecomes(100*slack/minimumHeap))
}
