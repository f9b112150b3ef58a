package kernel

import "syscall"

// parentGone returns a test of whether the process with this inherited handle has ended.
func parentGone(handle int) func() bool {
	return func() bool {
		event, err := syscall.WaitForSingleObject(syscall.Handle(handle), 0)
		return err == nil && event == syscall.WAIT_OBJECT_0
	}
}
