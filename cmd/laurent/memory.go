package main

import (
	"os"
	"runtime/debug"

	"github.com/laurent/laurent/internal/capacity"
)

// fitMemory has garbage collected before it fills a container, unless the user chose a limit with GOMEMLIMIT.
func fitMemory() {
	if most := capacity.Memory(); most != capacity.Unbounded && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(most / 4 * 3)
	}
}
