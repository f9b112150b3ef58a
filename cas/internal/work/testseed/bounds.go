package testseed

import (
	"os"
	"os/exec"
	"sync/atomic"
	"testing"

	"github.com/laurent/laurent/cas/internal/work"
)

// Tally returns a function that counts a problem, and whether the test gives it up; it returns its argument.
// The test fails if it gives up more than a percentage of them, and two for luck.
func Tally(t *testing.T, percent int) func(givesUp bool) bool {
	t.Helper()
	tried, givenUp := 0, 0
	t.Cleanup(func() {
		t.Logf("gave up %d of %d", givenUp, tried)
		if givenUp > 2+tried*percent/100 {
			t.Errorf("that is more than %d%%", percent)
		}
	})
	return func(givesUp bool) bool {
		tried++
		if givesUp {
			givenUp++
		}
		return givesUp
	}
}

// Bound stops a meter with err after so many steps from now. Unlike seconds, they do not depend on the load.
func Bound(m *work.Meter, steps int64, err error) {
	var taken atomic.Int64
	m.Observe(func() {
		if taken.Add(1) > steps {
			m.Stop(err)
		}
	})
}

// NeedProgram skips a test that lacks a program, and under CI fails it.
func NeedProgram(t *testing.T, name, debianPackage string) {
	t.Helper()
	if _, err := exec.LookPath(name); err == nil {
		return
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("needs the package %s", debianPackage)
	}
	t.Skipf("needs the package %s", debianPackage)
}
