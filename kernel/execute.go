package kernel

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/protocol"
)

// Run All sends every cell at once, but a cell can fail before the next has crossed the network.
// So the news of a failure is held until the shell has been quiet for this long, and whatever
// arrived by then counts as queued behind it. A client that never pauses is not waited for.
const (
	quiet       = 50 * time.Millisecond
	longestWait = 2 * time.Second
)

var errSkipped = errors.New("not run, because an earlier cell failed")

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
}

func (k *kernel) execute(ctx context.Context, r queued) object {
	request := executeRequest{StoreHistory: true, StopOnError: true}
	var reply object
	switch err := decode(r.Request, &request); {
	case err != nil:
		reply = failed(describe(err))
	case r.skipped:
		reply = failed(describe(errSkipped))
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
		publish = func(string, any) {}
	}

	publish("execute_input", object{"code": request.Code, "execution_count": k.count})
	screen := openScreen(publish, k.count, k.workspace.Progress)
	var result string
	err := guarded(func() error {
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
		return object{"status": "ok", "payload": []any{}, "user_expressions": k.expressions(ctx, request.Expressions)}
	}
	if request.StopOnError && !request.Silent {
		k.skipQueued(r.Session, started)
	}
	publish("error", describe(err))
	return failed(describe(err))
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
