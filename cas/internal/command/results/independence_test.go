package results_test

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// stack yields the calls that are under way, the latest first.
func stack(yield func(runtime.Frame) bool) {
	callers := make([]uintptr, 256)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !yield(frame) {
			return
		}
	}
}

// inVerify reports whether the code of package verify is on the stack.
func inVerify() bool {
	for frame := range stack {
		if strings.Contains(frame.Function, "/internal/verify.") {
			return true
		}
	}
	return false
}

// readAll computes every lazy part.
func readAll(c *command.Call, v value.Value) {
	switch v := value.Bare(v).(type) {
	case value.List:
		for _, item := range v {
			readAll(c, item)
		}
	case *value.Record:
		for _, name := range v.Names() {
			_ = work.Catch(func() { readAll(c, c.Field(v, name)) }) // a part may refuse
		}
	}
}

// The layers keep verify from the solvers, but a command sees both. So the stack is looked at whenever the meter is.
func TestNoResultIsComputedByItsCheck(t *testing.T) {
	unseen := testseed.Tally(t, 5)
	for _, code := range problems(t) {
		var seen atomic.Bool
		meter := work.NewMeter(work.DefaultLimits())
		meter.Observe(func() {
			if !seen.Load() && inVerify() {
				seen.Store(true)
			}
		})
		in := interp.New(meter)
		run := func(code string) bool {
			if err := in.Run(&syntax.Source{Name: "cell", Text: code}, func(interp.Output) {}); err != nil {
				t.Fatalf("%s: %v", code, err)
			}
			return seen.Load()
		}
		watch = func(form *command.Command, c *command.Call, result value.Value) {
			if hasCheck(result) {
				readAll(c, result)
			}
		}
		if run("r = " + code) {
			t.Errorf("%s is computed with the code of verify", code)
		}
		// That shows something only if a check can be seen in this way.
		unseen(!run("verify(r)"))
	}
}

// One command may have several checks, for digits or for a sparse matrix. So every line that gives a result a check
// must be reached by a problem that is spoiled.
func TestEveryClaimIsShownWrongAnswers(t *testing.T) {
	var reached sync.Map
	watch = func(*command.Command, *command.Call, value.Value) {}
	for _, code := range problems(t) {
		meter := work.NewMeter(work.DefaultLimits())
		meter.Observe(func() {
			inClaim, depth := false, 0
			for frame := range stack {
				if strings.Contains(frame.Function, "/command/claim.") {
					inClaim = true
				} else if inClaim {
					file := path.Join(path.Base(path.Dir(frame.File)), path.Base(frame.File))
					reached.Store(fmt.Sprintf("%s:%d", file, frame.Line), true)
					return
				} else if depth++; depth > 8 {
					return
				}
			}
		})
		if err := interp.New(meter).Run(&syntax.Source{Name: "cell", Text: "r = " + code},
			func(interp.Output) {}); err != nil {
			t.Fatalf("%s: %v", code, err)
		}
	}
	files, _ := filepath.Glob("../*/*.go")
	declares, sites := regexp.MustCompile(`^[^/]*\bclaim\.(Record|Dressed|Value|Function)\(`), 0
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(string(data), "\n") {
			if site := fmt.Sprintf("%s:%d", filepath.ToSlash(file)[len("../"):], i+1); declares.MatchString(line) {
				if _, ok := reached.Load(site); !ok {
					t.Errorf("no call in testdata/spoiled.txt has the check of %s", site)
				}
				sites++
			}
		}
	}
	if sites == 0 {
		t.Error("no check was found in the sources")
	}
}
