//go:build unix

package kernel

import (
	"errors"
	"os"
	"syscall"
)

// parentGone returns a test of whether the process with this pid has ended.
func parentGone(pid int) func() bool {
	missing := func() bool { return errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
	if parent := os.Getppid(); parent == pid || missing() {
		// Being adopted shows a parent's death even before it is reaped. It is also the only sign
		// in a container, where the pid means nothing.
		return func() bool { return os.Getppid() != parent }
	}
	return missing
}
