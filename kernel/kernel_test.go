package kernel

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/internal/jupytertest"
)

func TestMain(m *testing.M) {
	log.SetOutput(io.Discard)
	m.Run()
}

// rigged is a workspace with three cells that no real one should offer: "panic" panics, "block" waits
// for an interrupt, and "hang" ignores it. The last two send on started.
type rigged struct {
	*cas.Workspace
	started chan struct{}
	over    <-chan struct{}
}

func (w rigged) Eval(ctx context.Context, cell cas.Cell, emit func(cas.Output)) error {
	switch cell.Code {
	case "panic":
		panic("a bug")
	case "block":
		w.started <- struct{}{}
		<-ctx.Done()
		return ctx.Err()
	case "hang":
		w.started <- struct{}{}
		<-w.over
	}
	return w.Workspace.Eval(ctx, cell, emit)
}

type session struct {
	*jupytertest.Client
	connection jupytertest.Connection
	started    chan struct{}
	ended      chan struct{}
}

func start(t *testing.T) session {
	t.Helper()
	s := session{connection: jupytertest.NewConnection(t, "tcp", "secret"), started: make(chan struct{}, 1), ended: make(chan struct{})}
	file := s.connection.File(t)
	go func() {
		defer close(s.ended)
		if err := serve(t.Context(), file, rigged{cas.New(), s.started, t.Context().Done()}); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() { <-s.ended })
	s.Client = s.connection.Connect(t)
	return s
}

// run executes a cell and returns a summary of its reply and outputs.
func run(c *jupytertest.Client, code string, options ...any) string {
	content := object{"code": code}
	for i := 0; i < len(options); i += 2 {
		content[options[i].(string)] = options[i+1]
	}
	reply, published := c.Ask("execute_request", content)
	summary := fmt.Sprint(reply["status"], " ", reply["execution_count"])
	for _, m := range published {
		switch m.Type {
		case "stream":
			summary += fmt.Sprintf(" %q", m.Content["text"])
		case "execute_result":
			summary += fmt.Sprint(" = ", m.Content["data"].(object)["text/plain"])
		case "error":
			summary += fmt.Sprint(" ! ", m.Content["evalue"])
		}
	}
	return summary
}

func equal(t *testing.T, got any, want string) {
	t.Helper()
	text, isText := got.(string)
	if !isText {
		encoded, _ := json.Marshal(got)
		text = string(encoded)
	}
	if prefix, open := strings.CutSuffix(want, "..."); text != want && (!open || !strings.HasPrefix(text, prefix)) {
		t.Errorf("got  %s\nwant %s", text, want)
	}
}

func TestWorkspaceLastsAndOnlyStoredCellsCount(t *testing.T) {
	c := start(t).Client
	equal(t, run(c, "a = 6"), "ok 1")
	equal(t, run(c, "print(a); a*7"), `ok 2 "6\n" = 42`)
	equal(t, run(c, "a", "store_history", false), "ok 2 = 6")
	equal(t, run(c, "a = 8; print(a); a", "silent", true), "ok 2")
	equal(t, run(c, "a"), "ok 3 = 8")
	equal(t, run(c, ""), "ok 4")
}

func TestBadCellsGiveOneErrorAndChangeNothing(t *testing.T) {
	c := start(t).Client
	run(c, "a = 1")
	equal(t, run(c, "a = 2 +* 3"), "error 2 ! cell 2:1:8: ...")
	equal(t, run(c, "\na = 1/0"), "error 3 ! cell 3:2:...")
	equal(t, run(c, "a = [[1, 2]]*[[1, 2]]"), "error 4 ! cell 4:1:...")
	equal(t, run(c, "panic"), "error 5 ! internal error: a bug...")
	equal(t, run(c, "a", "silent", "yes"), "error 5")
	equal(t, run(c, "a"), "ok 6 = 1")
}

func TestCellsQueuedBehindAnErrorAreNotRun(t *testing.T) {
	s := start(t)
	other := s.connection.Connect(t)
	failing := s.Send(s.Shell, "execute_request", object{"code": "block"})
	<-s.started
	behind := s.Send(s.Shell, "execute_request", object{"code": "a = 1"})
	info := s.Send(s.Shell, "kernel_info_request", object{})
	others := other.Send(other.Shell, "execute_request", object{"code": "b = 2"})
	s.Reply(s.Control, s.Send(s.Control, "interrupt_request", object{}))

	equal(t, s.Reply(s.Shell, failing)["ename"], "Interrupted")
	equal(t, s.Reply(s.Shell, behind), `{"status":"aborted"}`)
	equal(t, s.Published(behind), "[]")
	equal(t, s.Reply(s.Shell, info)["status"], "ok")
	equal(t, other.Reply(other.Shell, others)["status"], "ok")
	equal(t, run(s.Client, "[a, b]"), "ok 3 = [a, 2]")
}

func TestStopOnErrorCanBeTurnedOff(t *testing.T) {
	c := start(t)
	failing := c.Send(c.Shell, "execute_request", object{"code": "1/0", "stop_on_error": false})
	behind := c.Send(c.Shell, "execute_request", object{"code": "1"})
	equal(t, c.Reply(c.Shell, failing)["status"], "error")
	equal(t, c.Reply(c.Shell, behind)["status"], "ok")
}

func TestControlIsServedWhileACellRuns(t *testing.T) {
	s := start(t)
	equal(t, s.Reply(s.Control, s.Send(s.Control, "interrupt_request", object{}))["status"], "ok")
	equal(t, run(s.Client, "1"), "ok 1 = 1") // an interrupt when idle does nothing

	blocked := s.Send(s.Shell, "execute_request", object{"code": "block"})
	<-s.started
	equal(t, s.Reply(s.Control, s.Send(s.Control, "kernel_info_request", object{}))["implementation"], "laurent")
	shutdown := s.Send(s.Control, "shutdown_request", object{"restart": true})
	<-s.ended
	equal(t, s.Reply(s.Control, shutdown), `{"restart":true,"status":"ok"}`)
	equal(t, s.Published(shutdown), "[]")
	equal(t, s.Reply(s.Shell, blocked)["ename"], "Interrupted")
}

func TestShutdownDoesNotWaitForEver(t *testing.T) {
	s := start(t)
	s.Send(s.Shell, "execute_request", object{"code": "hang"})
	<-s.started
	equal(t, s.Reply(s.Control, s.Send(s.Control, "shutdown_request", object{})), `{"restart":false,"status":"ok"}`)
	<-s.ended
}

func TestUserExpressionsFailAlone(t *testing.T) {
	reply, _ := start(t).Ask("execute_request", object{
		"code":             "a = 3",
		"user_expressions": object{"bad": "1/0", "bug": "panic", "good": "a + 1"},
	})
	results := reply["user_expressions"].(object)
	equal(t, results["bad"].(object)["status"], "error")
	equal(t, results["bug"].(object)["status"], "error")
	equal(t, results["good"].(object)["data"].(object)["text/plain"], "4")
}

func TestUnseenResultsLeaveTheLastValue(t *testing.T) {
	c := start(t).Client
	run(c, "6*7", "user_expressions", object{"a": "1"})
	run(c, "2", "silent", true)
	run(c, "plot(x, x, 0, 1)", "silent", true, "user_expressions", object{"a": "3"})
	equal(t, run(c, "_"), "ok 2 = 42")
	run(c, "5")
	equal(t, run(c, "_"), "ok 4 = 5")
}

func TestExitAsksAConsoleToLeave(t *testing.T) {
	c := start(t)
	for _, code := range []string{"exit", " quit()\n"} {
		reply, _ := c.Ask("execute_request", object{"code": code})
		equal(t, reply["payload"], `[{"keepkernel":false,"source":"ask_exit"}]`)
	}
	run(c.Client, "exit = 1; quit() = 2")
	equal(t, run(c.Client, "exit"), "ok 4 = 1")
	equal(t, run(c.Client, "quit()"), "ok 5 = 2")
}

func TestHelpLinksStartWhereTheServerDoes(t *testing.T) {
	t.Setenv("JPY_PARENT_PID", "7")
	t.Setenv("JUPYTERHUB_SERVICE_PREFIX", "")
	dir := t.TempDir()
	manual := func() any {
		return kernelInfo(baseURL(filepath.Join(dir, "kernel.json")))["help_links"].([]any)[0].(object)["url"]
	}
	equal(t, manual(), "/kernelspecs/laurent/manual.html")
	record := []byte(`{"base_url": "/user/a/"}`)
	if err := os.WriteFile(filepath.Join(dir, "jpserver-7.json"), record, 0o600); err != nil {
		t.Fatal(err)
	}
	equal(t, manual(), "/user/a/kernelspecs/laurent/manual.html")
}

func TestCursorsCountCodePoints(t *testing.T) {
	c := start(t)
	reply, _ := c.Ask("complete_request", object{"code": `"𝛼λ"; transp + 1`, "cursor_pos": 12})
	equal(t, reply, `{"cursor_end":12,"cursor_start":6,"matches":["transpose"],"metadata":{},"status":"ok"}`)
	for _, cursor := range []int{-1, 1000} {
		reply, _ = c.Ask("inspect_request", object{"code": "1 + 1", "cursor_pos": cursor})
		equal(t, reply, `{"data":{},"found":false,"metadata":{},"status":"ok"}`)
	}
	reply, _ = c.Ask("complete_request", object{"code": "qqqq"})
	equal(t, reply["matches"], "[]")
	reply, _ = c.Ask("complete_request", object{"code": 3})
	equal(t, reply["evalue"], "malformed complete_request...")
}

func TestCommsAndUnknownRequests(t *testing.T) {
	c := start(t)
	equal(t, c.Published(c.Send(c.Shell, "levitate_request", object{})), "[]")
	closed := c.Published(c.Send(c.Shell, "comm_open", object{"comm_id": "c1", "target_name": "jupyter.widget"}))
	if len(closed) != 1 || closed[0].Type != "comm_close" || closed[0].Content["comm_id"] != "c1" {
		t.Errorf("comm_open published %v", closed)
	}
	reply, _ := c.Ask("comm_info_request", object{})
	equal(t, reply, `{"comms":{},"status":"ok"}`)
}

func TestHistory(t *testing.T) {
	c := start(t)
	for _, code := range []string{"1 + 1", "a = [3]", "1 + 1", "2*2"} {
		run(c.Client, code)
	}
	run(c.Client, "5", "store_history", false)
	for request, want := range map[string]string{
		`{"hist_access_type": "tail", "n": 1}`:                                 `[[1,4,"2*2"]]`,
		`{"hist_access_type": "range", "start": 2, "stop": 4, "output": true}`: `[[1,2,["a = [3]",null]],[1,3,["1 + 1","2"]]]`,
		`{"hist_access_type": "range", "session": -1}`:                         `[]`,
		`{"hist_access_type": "search", "pattern": "1 + ?", "n": null}`:        `[[1,1,"1 + 1"],[1,3,"1 + 1"]]`,
		`{"hist_access_type": "search", "pattern": "1*", "unique": true}`:      `[[1,3,"1 + 1"]]`,
		`{"hist_access_type": "search", "pattern": "*[*"}`:                     `[[1,2,"a = [3]"]]`,
	} {
		var content object
		c.Shell.Must(json.Unmarshal([]byte(request), &content))
		reply, _ := c.Ask("history_request", content)
		equal(t, reply["history"], want)
	}
}

func TestTwoClientsShareOneWorkspace(t *testing.T) {
	s := start(t)
	other := s.connection.Connect(t)
	id := s.Send(s.Shell, "execute_request", object{"code": "a = 5; a"})
	equal(t, other.Published(id)[0].Content, `{"code":"a = 5; a","execution_count":1}`)
	s.Reply(s.Shell, id)
	equal(t, run(other, "a^2"), "ok 2 = 25")
}

func TestForgedAndReplayedCellsRunNothing(t *testing.T) {
	c := start(t)
	run(c.Client, "n = 0")
	id, genuine := c.Compose("execute_request", object{"code": "n = n + 1"})
	_, forged := c.Compose("execute_request", object{"code": "n = n + 10"})
	forged[1] = genuine[1]
	for _, frames := range [][]string{forged, genuine, genuine} {
		c.Shell.Send(frames...)
	}
	c.Reply(c.Shell, id)
	equal(t, run(c.Client, "n"), "ok 3 = 1")
}

func TestSizeLimitCanBeChanged(t *testing.T) {
	t.Setenv(limitVariable, "5000")
	s := start(t)
	equal(t, run(s.Client, "a = 1 #"+strings.Repeat("x", 4000)), "ok 1")
	_, frames := s.Compose("execute_request", object{"code": "a = 2 #" + strings.Repeat("x", 5000)})
	s.Shell.Send(frames...)
	if _, err := s.Shell.ZMTP.RecvMsg(); err == nil {
		t.Error("the large message was answered")
	}
	equal(t, run(s.connection.Connect(t), "a"), "ok 2 = 1")

	t.Setenv(limitVariable, "plenty")
	equal(t, fmt.Sprint(Serve(t.Context(), "")), `LAURENT_SIZE_LIMIT is "plenty", but it must be a number of bytes...`)
}

func TestTenThousandCellsStayFlat(t *testing.T) {
	c := start(t).Client
	measure := func(from, to int) (heap int64, goroutines int) {
		for i := from; i < to; i++ {
			equal(t, run(c, fmt.Sprintf("a = (x + %d)^3/(x + 1); a", i+2)), "ok ...")
		}
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc), runtime.NumGoroutine()
	}
	heap, goroutines := measure(0, 2000)
	laterHeap, laterGoroutines := measure(2000, 10000)
	if laterHeap > heap+1<<20 || laterGoroutines > goroutines+3 {
		t.Errorf("the heap went from %d to %d bytes, and the goroutines from %d to %d", heap, laterHeap, goroutines, laterGoroutines)
	}
}
