package interp

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// guard is work.Catch that also turns a bug into an error, so that the workspace survives it.
func guard(f func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			cause, _, _ := strings.Cut(fmt.Sprint(r), "\n")
			err = fmt.Errorf("internal error: %s%s. This is a bug in Laurent; the workspace is unchanged", cause, origin())
		}
	}()
	return work.Catch(f)
}

// origin names the line that panicked. It is called while the panic unwinds.
func origin() string {
	var stack [32]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(3, stack[:])])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if strings.Contains(frame.Function, "/laurent/") && !strings.Contains(frame.Function, "/work.") {
			return fmt.Sprintf(" at %s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
	return ""
}
