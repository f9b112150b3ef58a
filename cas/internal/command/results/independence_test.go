package results_test

import (
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// inVerify reports whether the code of package verify is on the stack.
func inVerify() bool {
	callers := make([]uintptr, 256)
	for _, pc := range callers[:runtime.Callers(0, callers)] {
		if strings.Contains(runtime.FuncForPC(pc-1).Name(), "/internal/verify.") {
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
		meter.Observe(func() { seen.Store(seen.Load() || inVerify()) })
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
		if run("r = " + strings.TrimPrefix(code, "gap: ")) {
			t.Errorf("%s is computed with the code of verify", code)
		}
		// That shows something only if a check can be seen in this way.
		unseen(!run("verify(r)"))
	}
}
