// Package kernel runs cells in a workspace: for Jupyter, as a kernel, and from a notebook file.
//
// Shell requests are answered one at a time, in order. Control requests have their own goroutine,
// so that an interrupt or a shutdown goes past a running cell.
package kernel

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime/debug"
	"strconv"
	"sync"
	"time"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/protocol"
)

const (
	// limitVariable names the environment variable that replaces defaultSizeLimit, in bytes.
	limitVariable    = "LAURENT_SIZE_LIMIT"
	defaultSizeLimit = 64 << 20
	// grace is how long a shutdown waits for an interrupted cell.
	grace = 2 * time.Second
)

// workspace is what the kernel asks of a cas.Workspace.
type workspace interface {
	Eval(ctx context.Context, cell cas.Cell, emit func(cas.Output)) error
	Progress() string
	Complete(code string, cursor int) (matches []string, start, end int)
	Inspect(code string, cursor int) (text string, found bool)
}

// object is the content of a message.
type object = map[string]any

type kernel struct {
	server    *protocol.Server
	workspace workspace
	stop      context.CancelFunc
	baseURL   func() string // of the Jupyter server

	// These belong to the shell's goroutine.
	count   int
	history history
	behind  []queued // requests taken from the channel after a cell failed

	mu     sync.Mutex
	cancel context.CancelFunc // of the latest cell
}

// Serve is a Jupyter kernel on the sockets that a connection file names. It returns when a client
// asks it to shut down, when the process that started it is gone, or when ctx ends.
// While it runs, the interrupt signal stops the running cell.
func Serve(ctx context.Context, connectionFile string) error {
	return serve(ctx, connectionFile, cas.New())
}

func serve(ctx context.Context, connectionFile string, w workspace) error {
	limit, err := sizeLimit()
	if err != nil {
		return err
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	defer signal.Stop(signals)
	server, err := protocol.Listen(connectionFile, limit)
	if err != nil {
		return err
	}
	defer server.Close()

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	k := &kernel{server: server, workspace: w, stop: stop}
	k.baseURL = sync.OnceValue(func() string { return baseURL(connectionFile) })
	go watchParent(ctx, stop)
	shellDone := make(chan struct{})
	go func() {
		defer close(shellDone)
		k.serveShell(ctx)
	}()
	k.serveControl(ctx, signals)
	select {
	case <-shellDone:
	case <-time.After(grace):
	}
	return nil
}

// sizeLimit bounds one message, and one notebook file.
func sizeLimit() (int64, error) {
	text := os.Getenv(limitVariable)
	if text == "" {
		return defaultSizeLimit, nil
	}
	limit, err := strconv.ParseInt(text, 10, 64)
	if err != nil || limit < 4096 {
		return 0, fmt.Errorf("%s is %q, but it must be a number of bytes, 4096 or more", limitVariable, text)
	}
	return limit, nil
}

func (k *kernel) serveControl(ctx context.Context, signals <-chan os.Signal) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-signals:
			k.interrupt()
		case r := <-k.server.Control():
			respond(r, k.answerControl)
		}
	}
}

func (k *kernel) serveShell(ctx context.Context) {
	sweeper := newSweeper()
	defer sweeper.stop()
	for {
		next, ok := k.nextShell(ctx)
		if !ok {
			return
		}
		sweeper.stop()
		respond(next.Request, func(r *protocol.Request) (object, error) {
			if r.Type == "execute_request" {
				return k.execute(ctx, next), nil
			}
			return k.answerShell(r)
		})
		sweeper.sweep()
	}
}

func (k *kernel) nextShell(ctx context.Context) (next queued, ok bool) {
	if len(k.behind) > 0 {
		next, k.behind[0] = k.behind[0], queued{}
		k.behind = k.behind[1:]
		return next, ctx.Err() == nil
	}
	select {
	case <-ctx.Done():
	case next.Request = <-k.server.Shell():
	}
	return next, ctx.Err() == nil
}

// respond wraps the answer to a request in busy and idle. A nil answer means that there is no reply.
func respond(r *protocol.Request, answer func(*protocol.Request) (object, error)) {
	r.Publish("status", object{"execution_state": "busy"})
	defer r.Publish("status", object{"execution_state": "idle"})
	var reply object
	err := guarded(func() (err error) {
		reply, err = answer(r)
		return err
	})
	if err != nil {
		reply = failed(describe(err))
	}
	if reply != nil {
		r.Reply(reply)
	}
}

// guarded turns a panic into an error, so that a bug costs a cell and not the session.
func guarded(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			log.Printf("panic: %v\n%s", r, debug.Stack())
			err = fmt.Errorf("internal error: %v. This is a bug in Laurent; please report it with the cell", r)
		}
	}()
	return f()
}

func (k *kernel) answerControl(r *protocol.Request) (object, error) {
	switch r.Type {
	case "kernel_info_request":
		return kernelInfo(k.baseURL()), nil
	case "interrupt_request":
		k.interrupt()
		return object{"status": "ok"}, nil
	case "shutdown_request":
		return k.shutdown(r)
	}
	return nil, nil
}

func (k *kernel) answerShell(r *protocol.Request) (object, error) {
	switch r.Type {
	case "complete_request":
		return k.complete(r)
	case "inspect_request":
		return k.inspect(r)
	case "is_complete_request":
		return isComplete(r)
	case "history_request":
		return k.history.answer(r)
	case "comm_info_request":
		return object{"status": "ok", "comms": object{}}, nil
	case "comm_open":
		closeComm(r)
		return nil, nil
	}
	return k.answerControl(r) // older clients send these on the shell channel
}

// shutdown serves a restart too: Jupyter starts a new process once this one has gone.
func (k *kernel) shutdown(r *protocol.Request) (object, error) {
	var request struct{ Restart bool }
	if err := decode(r, &request); err != nil {
		return nil, err
	}
	k.stop()
	return object{"status": "ok", "restart": request.Restart}, nil
}

// closeComm refuses a comm: the kernel has no targets.
func closeComm(r *protocol.Request) {
	var request struct {
		ID string `json:"comm_id"`
	}
	if r.Decode(&request) == nil {
		r.Publish("comm_close", object{"comm_id": request.ID, "data": object{}})
	}
}

func decode(r *protocol.Request, content any) error {
	if err := r.Decode(content); err != nil {
		return fmt.Errorf("malformed %s: %w", r.Type, err)
	}
	return nil
}

func (k *kernel) interrupt() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.cancel != nil {
		k.cancel()
	}
}

// interruptible returns a context that the next interrupt ends.
func (k *kernel) interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	k.mu.Lock()
	defer k.mu.Unlock()
	ctx, k.cancel = context.WithCancel(ctx)
	return ctx, k.cancel
}
