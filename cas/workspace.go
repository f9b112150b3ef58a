package cas

import (
	"context"
	"fmt"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/aside"
	"github.com/laurent/laurent/internal/capacity"
)

// grace is how long a stopped computation may take to reach a Check before it is left behind.
const grace = 30 * time.Millisecond

// A Workspace holds variables from cell to cell. Its methods may be called from any goroutine;
// cells run one at a time.
type Workspace struct {
	meter  *work.Meter
	interp *interp.Interp
	// busy holds a token while a computation runs, even one that was left behind.
	busy chan struct{}
	// waiting counts the cells that are queued behind it.
	waiting atomic.Int32
}

// New returns an empty workspace.
func New() *Workspace {
	limits := work.DefaultLimits()
	// The other half is for garbage, and for what a computation takes before it is stopped.
	limits.Memory = min(limits.Memory, max(capacity.Memory()/2, work.LeastMemory))
	meter := work.NewMeter(limits)
	return &Workspace{meter: meter, interp: interp.New(meter), busy: make(chan struct{}, 1)}
}

// Eval runs a cell, and passes each output to emit as it appears. A failure is an *Error: the
// statements before it have run, and the one that failed has changed nothing.
// When ctx ends, Eval returns promptly, and never calls emit afterwards.
func (w *Workspace) Eval(ctx context.Context, cell Cell, emit func(Output)) error {
	src := &syntax.Source{Name: cell.Name, Text: cell.Code, Dir: cell.Dir}
	w.waiting.Add(1)
	acquired := w.acquire(ctx)
	w.waiting.Add(-1)
	if !acquired {
		return export(&syntax.Error{Source: src, Err: interruption{ctx.Err()}})
	}
	w.interp.Begin(src, aside.Is(ctx))
	return export(w.supervise(ctx, emit, func(emit func(interp.Output)) error { return w.interp.Run(src, emit) }))
}

// EvalFile runs a script as a cell, whatever its encoding.
func (w *Workspace) EvalFile(ctx context.Context, path string, emit func(Output)) error {
	var code string
	if err := work.Catch(func() { code = textfile.Read(nil, path) }); err != nil {
		return err
	}
	return w.Eval(ctx, Cell{Name: path, Code: code, Dir: filepath.Dir(path)}, emit)
}

func (w *Workspace) acquire(ctx context.Context) bool {
	if ctx.Err() != nil {
		return false
	}
	select {
	case w.busy <- struct{}{}:
		w.meter.Reset()
		return true
	case <-ctx.Done():
		return false
	}
}

// supervise runs a job on its own goroutine, which releases w.busy when it ends. A job that is
// slow to stop is left behind: it can no longer show or change anything, and it fails at its next Check.
func (w *Workspace) supervise(ctx context.Context, emit func(Output), job func(emit func(interp.Output)) error) error {
	outputs, done, gone := make(chan interp.Output), make(chan error, 1), make(chan struct{})
	defer close(gone)
	go func() {
		w.meter.Run(func() {
			done <- job(func(out interp.Output) {
				select {
				case outputs <- out:
				case <-gone:
				}
			})
		})
		<-gone // until then the supervisor may still stop the meter
		<-w.busy
	}()
	var cause error
	var deadline <-chan time.Time
	interrupted, exhausted := ctx.Done(), watchMemory(w.interp.MemoryLimit, gone)
	for {
		select {
		case out := <-outputs:
			emit(Output(out))
			continue
		case err := <-done:
			return err
		case <-deadline:
			return w.interp.Where(cause)
		case <-interrupted:
			cause = interruption{ctx.Err()}
		case cause = <-exhausted:
		}
		w.interp.Stop(cause)
		interrupted, exhausted, deadline = nil, nil, time.After(grace)
	}
}

// An interruption is both work.ErrInterrupted and the error of the context that ended.
type interruption struct{ cause error }

func (e interruption) Error() string   { return work.ErrInterrupted.Error() }
func (e interruption) Unwrap() []error { return []error{work.ErrInterrupted, e.cause} }

// Progress describes how far the running cell has come, or is empty.
func (w *Workspace) Progress() string {
	if w.waiting.Load() > 0 {
		return "waiting for the previous computation to stop"
	}
	p := w.meter.Progress()
	line := p.Stage
	switch {
	case p.Total > 0:
		line = fmt.Sprintf("%s: %d of %d", p.Stage, p.Done, p.Total)
	case p.Done > 0:
		line = fmt.Sprintf("%s: %d", p.Stage, p.Done)
	}
	if line != "" && p.Advice != "" {
		line += "; "
	}
	return line + p.Advice
}
