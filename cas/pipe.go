package cas

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/laurent/laurent/cas/internal/exchange"
	"github.com/laurent/laurent/cas/internal/interp"
)

// A reply is one line for the program at the other end of a pipe. A request gets its outputs, and then one that is Done.
type reply struct {
	ID     int              `json:"id"`
	Output *Output          `json:"output,omitempty"`
	Done   bool             `json:"done,omitempty"`
	Result *exchange.Result `json:"result,omitempty"`
	Error  *Error           `json:"error,omitempty"`
	// Interrupted is set beside the Error of a request that was.
	Interrupted bool `json:"interrupted,omitempty"`
	// Protocol is in the greeting.
	Protocol int `json:"protocol,omitempty"`
}

// A job is a request with the context that an interrupt ends.
type job struct {
	*exchange.Request
	ctx    context.Context
	cancel context.CancelFunc
}

// ServePipe gives the Python package a workspace: it answers each line of JSON that it reads. It returns as soon as
// its input ends, even during a computation. The messages are private to that package, and change with it.
func ServePipe(in io.Reader, out io.Writer) error {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	// A program waits for each answer, unless it gives one up. So the queue is never full.
	jobs := make(chan job, 1024)
	go func() {
		defer close(jobs)
		defer stop()
		readJobs(ctx, in, jobs)
	}()
	s := &pipeServer{encoder: json.NewEncoder(out)}
	s.send(reply{Protocol: exchange.Protocol})
	for j := range jobs {
		if s.failure != nil || ctx.Err() != nil {
			break
		}
		s.send(s.answer(j))
	}
	return s.failure
}

// readJobs passes over a line that is no request, which is what a program leaves if it is interrupted as it writes.
func readJobs(ctx context.Context, in io.Reader, jobs chan<- job) {
	var last job
	for lines := bufio.NewReaderSize(in, 1<<16); ; {
		line, err := lines.ReadBytes('\n')
		if err != nil {
			return
		}
		decoder, request := json.NewDecoder(bytes.NewReader(line)), &exchange.Request{}
		decoder.UseNumber()
		switch err := decoder.Decode(request); {
		case err != nil:
		case !request.Interrupt:
			last.Request = request
			last.ctx, last.cancel = context.WithCancel(ctx)
			jobs <- last
		case last.Request != nil && last.ID == request.ID:
			last.cancel()
		}
	}
}

type pipeServer struct {
	encoder   *json.Encoder
	failure   error // of writing
	workspace *Workspace
	state     *exchange.State
}

func (s *pipeServer) send(r reply) {
	if s.failure == nil {
		s.failure = s.encoder.Encode(r)
	}
}

func (s *pipeServer) answer(j job) reply {
	defer j.cancel()
	if s.workspace == nil || j.Fresh {
		s.workspace = New()
		s.state = exchange.New(s.workspace.interp)
	}
	w, state := s.workspace, s.state
	if !w.acquire(j.ctx) {
		return reply{ID: j.ID, Done: true, Error: &Error{Message: interruption{}.Error()}, Interrupted: true}
	}
	results := make(chan *exchange.Result, 1)
	show := func(out Output) { s.send(reply{ID: j.ID, Output: &out}) }
	err := export(w.supervise(j.ctx, show, func(emit func(interp.Output)) error {
		result, err := state.Do(j.Request, emit)
		results <- result
		return err
	}))
	if err == nil {
		return reply{ID: j.ID, Done: true, Result: <-results}
	}
	failure := &Error{Message: fmt.Sprint(err)}
	errors.As(err, &failure)
	return reply{ID: j.ID, Done: true, Error: failure, Interrupted: errors.Is(err, context.Canceled)}
}
