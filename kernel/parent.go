package kernel

import (
	"context"
	"os"
	"strconv"
	"time"
)

// watchParent calls stop once the process that Jupyter names as the kernel's parent is gone, so
// that a server that was killed leaves no kernels behind.
func watchParent(ctx context.Context, stop func()) {
	id, err := strconv.Atoi(os.Getenv("JPY_PARENT_PID"))
	if err != nil || id <= 0 {
		return
	}
	gone := parentGone(id)
	ticker := time.NewTicker(500 * time.Millisecond)
	defer ticker.Stop()
	for !gone() {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
	stop()
}
