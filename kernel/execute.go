package kernel

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/internal/aside"
	"github.com/laurent/laurent/protocol"
)

// Run All sends every cell at once, but a cell can fail before the next has crossed the network.
// So the news of a failure is held until the shell has been quiet for this long, and whatever
// arrived by then counts as queued behind it. A client that never pauses is not waited for.
const (
	quiet       = 50 * time.Millisecond
	longestWait = 2 * time.Second
)

// queued is a request that is waiting for the shell. A skipped one is answered but not run.
type queued struct {
	*protocol.Request
	skipped bool
}

type executeRequest struct {
	Code         string
	Silent       bool
	StoreHistory bool              `json:"store_history"`
	StopOnError  bool              `json:"stop_on_error"`
	Expressions  map[string]string `json:"user_expressions"`
	AllowStdin   bool              `json:"allow_stdin"`
	fromCell     bool
}

// SetMetadata notes whether the request comes from a cell of a notebook.
func (r *executeRequest) SetMetadata(metadata []byte) {
	var fields struct{ CellID any }
	r.fromCell = json.Unmarshal(metadata, &fields) == nil && fields.CellID != nil
}

// canClear reports whether the client can take back what it has shown, which a terminal cannot. The protocol does
// not say. But notebook editors name their cells, and programs that run notebooks have nobody to ask for input.
func (r *executeRequest) canClear() bool { return r.fromCell || !r.AllowStdin }

func (k *kernel) execute(ctx context.Context, r queued) object {
	request := executeRequest{StoreHistory: true, StopOnError: true, AllowStdin: true}
	var reply object
	switch err := decode(r.Request, &request); {
	case err != nil:
		reply = failed(describe(err))
	case r.skipped:
		// This is ipykernel's reply. With a count, JupyterLab would show the cell as one that has run.
		return object{"status": "aborted"}
	default:
		reply = k.run(ctx, r.Request, request)
	}
	reply["execution_count"] = k.count
	return reply
}

func (k *kernel) run(ctx context.Context, r *protocol.Request, request executeRequest) object {
	ctx, cancel := k.interruptible(ctx)
	defer cancel()
	started := time.Now()
	stored := request.StoreHistory && !request.Silent
	if stored {
		k.count++
	}
	publish := r.Publish
	if request.Silent {
		ctx, publish = aside.Mark(ctx), func(string, any) {}
	}

	publish("execute_input", object{"code": request.Code, "execution_count": k.count})
	screen := openScreen(publish, k.count, k.workspace.Progress, request.canClear())
	leaving := k.isFarewell(request.Code)
	var result string
	err := guarded(func() error {
		if leaving {
			if request.fromCell {
				screen.show(cas.Output{Plain: "To stop Laurent, choose Kernel, Shut Down Kernel.", Printed: true})
			}
			return nil
		}
		return k.workspace.Eval(ctx, cas.Cell{Name: cellName(k.count), Code: request.Code}, func(out cas.Output) {
			screen.show(out)
			if !out.Printed {
				result = out.Plain
			}
		})
	})
	screen.close()
	if stored {
		k.history.add(entry{k.count, request.Code, result})
	}

	if err == nil {
		payload := []any{}
		if leaving { // a console then ends, and shuts down the kernel if it started it
			payload = append(payload, object{"source": "ask_exit", "keepkernel": false})
		}
		results := k.expressions(aside.Mark(ctx), request.Expressions)
		return object{"status": "ok", "payload": payload, "user_expressions": results}
	}
	if request.StopOnError && !request.Silent {
		k.skipQueued(r.Session, started)
	}
	publish("error", describe(err))
	return failed(describe(err))
}

// isFarewell reports whether a cell asks to leave, and is not about a variable of that name.
func (k *kernel) isFarewell(code string) bool {
	word := strings.TrimSuffix(strings.TrimSpace(code), "()")
	if word != "exit" && word != "quit" {
		return false
	}
	_, isVariable := k.workspace.Inspect(word, 0)
	return !isVariable
}

func cellName(count int) string { return fmt.Sprintf("cell %d", count) }

// skipQueued marks the cells that a client sent behind one that failed. Another client's still run.
func (k *kernel) skipQueued(session string, started time.Time) {
	quietAt, giveUpAt := started.Add(quiet), time.Now().Add(longestWait)
	for time.Now().Before(giveUpAt) {
		r := receive(k.server.Shell(), quietAt)
		if r == nil {
			break
		}
		k.behind = append(k.behind, queued{Request: r})
		if r.Session == session {
			quietAt = time.Now().Add(quiet)
		}
	}
	for i := range k.behind {
		if k.behind[i].Session == session {
			k.behind[i].skipped = true
		}
	}
}

// receive returns a request that has arrived or that arrives by the deadline, or else nil.
func receive(requests <-chan *protocol.Request, deadline time.Time) *protocol.Request {
	if len(requests) > 0 {
		return <-requests
	}
	select {
	case r := <-requests:
		return r
	case <-time.After(time.Until(deadline)):
		return nil
	}
}

// expressions evaluates user_expressions. Each succeeds or fails alone.
func (k *kernel) expressions(ctx context.Context, codes map[string]string) object {
	results := object{}
	for _, name := range slices.Sorted(maps.Keys(codes)) {
		data := object{}
		err := guarded(func() error {
			cell := cas.Cell{Name: name, Code: codes[name]}
			return k.workspace.Eval(ctx, cell, func(out cas.Output) { data = textBundle(out) })
		})
		if err != nil {
			results[name] = failed(describe(err))
		} else {
			results[name] = object{"status": "ok", "data": data, "metadata": object{}}
		}
	}
	return results
}
