package kernel

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/laurent/laurent/cas"
)

// frontEnd keeps a cell's outputs as Jupyter does.
type frontEnd struct {
	outputs  []object
	messages int
}

func (f *frontEnd) publish(kind string, content any) {
	f.messages++
	switch message := content.(object); kind {
	case "clear_output":
		f.outputs = nil
	case "update_display_data":
		for i, old := range f.outputs {
			if fmt.Sprint(old["transient"]) == fmt.Sprint(message["transient"]) {
				f.outputs[i] = message
			}
		}
	default:
		f.outputs = append(f.outputs, message)
	}
}

func (f *frontEnd) String() string {
	var texts []string
	for _, out := range f.outputs {
		if data, ok := out["data"].(object); ok {
			texts = append(texts, fmt.Sprint(data["text/plain"]))
		} else {
			texts = append(texts, fmt.Sprintf("%s %q", out["name"], out["text"]))
		}
	}
	return strings.Join(texts, " | ")
}

// onScreen runs a cell under a simulated clock. wait lets time pass and returns what then shows.
func onScreen(t *testing.T, cell func(s *screen, wait func(time.Duration) string)) *frontEnd {
	f := new(frontEnd)
	synctest.Test(t, func(*testing.T) {
		s := openScreen(f.publish, 1, func() string { return "order 3 of 8" }, true)
		cell(s, func(d time.Duration) string {
			time.Sleep(d)
			synctest.Wait()
			s.mu.Lock()
			defer s.mu.Unlock()
			return f.String()
		})
		s.close()
	})
	return f
}

func TestProgressIsUpdatedInPlaceAndThenGone(t *testing.T) {
	f := onScreen(t, func(s *screen, wait func(time.Duration) string) {
		equal(t, wait(900*time.Millisecond), "")
		equal(t, wait(200*time.Millisecond), "order 3 of 8 (1 s)")
		equal(t, wait(time.Second), "order 3 of 8 (2 s)")
		s.show(cas.Output{Plain: "first"})
		equal(t, wait(0), "first")
		equal(t, wait(time.Second), "first | order 3 of 8 (3 s)")
		s.show(cas.Output{Plain: "second", Printed: true})
		equal(t, wait(time.Second), `first | order 3 of 8 (4 s) | stdout "second\n"`)
	})
	equal(t, f.String(), `first | stdout "second\n"`)
}

func TestATerminalGetsEachOutputOnce(t *testing.T) {
	printed := 0
	synctest.Test(t, func(*testing.T) {
		count := func(kind string, _ any) {
			if kind == "stream" {
				printed++
			}
		}
		s := openScreen(count, 1, func() string { return "" }, false)
		s.show(cas.Output{Plain: "once", Printed: true})
		time.Sleep(2 * progressDelay)
		s.close()
	})
	equal(t, printed, "1")
}

func TestManyOutputsAreNotSentTwice(t *testing.T) {
	const count = replayLimit + 50
	f := onScreen(t, func(s *screen, wait func(time.Duration) string) {
		for range count {
			s.show(cas.Output{Plain: "x"})
		}
		wait(progressDelay)
	})
	if f.messages != count+2 || strings.Contains(f.String(), "order") {
		t.Errorf("%d messages left %s", f.messages, f)
	}
}

func TestPrintedLinesAreBatchedInOrder(t *testing.T) {
	f := onScreen(t, func(s *screen, _ func(time.Duration) string) {
		s.show(cas.Output{Plain: "a", Printed: true})
		s.show(cas.Output{Plain: "b", Printed: true})
		s.show(cas.Output{Plain: "c", Printed: true, Warning: true})
		s.show(cas.Output{Plain: "d"})
	})
	equal(t, f.String(), `stdout "a\nb\n" | stderr "c\n" | d`)
}

func TestBundles(t *testing.T) {
	equal(t, display(cas.Output{Plain: "x", PNG: []byte("png")}, 1).content["data"], `{"image/png":"cG5n","text/plain":"x"}`)
	equal(t, display(cas.Output{Plain: "x", LaTeX: "$x$"}, 1).content["data"], `{"text/latex":"$x$","text/plain":"x"}`)
}

func TestTracebackPointsAtTheColumn(t *testing.T) {
	lines := func(text string, column int) string {
		traceback := describe(&cas.Error{Source: "cell 1", Line: 1, Column: column, Message: "no", Text: text})["traceback"]
		return strings.NewReplacer("\x1b[31m", "", "\x1b[0m", "").Replace(strings.Join(traceback.([]string), "\n"))
	}
	equal(t, lines("\tλ = \x1b2x", 8), "cell 1:1:8: no\n     λ =  2x\n           ^")
	far := strings.Split(lines(strings.Repeat("a", 500)+"?"+strings.Repeat("b", 500), 501), "\n")
	if len(far[1]) > 140 || strings.Index(far[1], "?") != strings.Index(far[2], "^") {
		t.Errorf("a long line is shown as %q", far)
	}
}
