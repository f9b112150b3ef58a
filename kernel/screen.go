package kernel

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/laurent/laurent/cas"
)

const (
	// Printed lines are sent in batches, since a Jupyter server drops output past 1000 messages a second.
	flushInterval = 50 * time.Millisecond
	largestBatch  = 64 << 10
	// Progress appears once a cell has run for progressDelay.
	progressDelay    = time.Second
	progressInterval = 250 * time.Millisecond
	// replayLimit bounds the outputs that are kept to be sent again.
	replayLimit = 200
)

// A screen publishes the outputs of one running cell, and its progress.
//
// Jupyter can update a display but cannot remove one. To leave no trace of the progress line in a
// saved notebook, the screen clears the cell and sends the outputs again. If those are too many,
// or the client would then show them twice, it only empties the line.
type screen struct {
	publish  func(kind string, content any)
	count    int
	progress func() string
	canClear bool
	started  time.Time

	mu        sync.Mutex
	timer     *time.Timer
	closed    bool
	printed   strings.Builder
	stream    string   // that the printed text is for
	sent      []output // at most replayLimit + 1
	displayID string   // of the progress line, while it shows
	updated   time.Time
}

func openScreen(publish func(string, any), count int, progress func() string, canClear bool) *screen {
	s := &screen{publish: publish, count: count, progress: progress, canClear: canClear, started: time.Now()}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.timer = time.AfterFunc(flushInterval, s.tick)
	return s
}

func (s *screen) show(out cas.Output) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if out.Printed {
		if name := streamName(out); name != s.stream {
			s.flush()
			s.stream = name
		}
		s.printed.WriteString(out.Plain + "\n")
		if s.printed.Len() >= largestBatch {
			s.flush()
		}
		return
	}
	s.flush()
	s.send(display(out, s.count))
}

func (s *screen) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.timer.Stop()
	s.removeProgress()
	s.flush()
}

func (s *screen) tick() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return
	}
	s.flush()
	if time.Since(s.started) >= progressDelay && time.Since(s.updated) >= progressInterval {
		s.updateProgress()
	}
	s.timer.Reset(flushInterval)
}

func (s *screen) flush() {
	if s.printed.Len() > 0 {
		s.send(stream(s.stream, s.printed.String()))
		s.printed.Reset()
	}
}

func (s *screen) send(out output) {
	if len(s.sent) == 0 {
		s.removeProgress() // now, while there is nothing to send again
	}
	if len(s.sent) <= replayLimit {
		s.sent = append(s.sent, out)
	}
	s.publish(out.kind, out.content)
}

func (s *screen) updateProgress() {
	stage := s.progress()
	if stage == "" {
		stage = "running"
	}
	kind := "update_display_data"
	if s.displayID == "" {
		kind, s.displayID = "display_data", uuid.NewString()
	}
	s.updated = time.Now()
	s.setProgress(kind, object{"text/plain": fmt.Sprintf("%s (%d s)", stage, time.Since(s.started)/time.Second)})
}

func (s *screen) removeProgress() {
	switch {
	case s.displayID == "":
	case len(s.sent) > replayLimit || len(s.sent) > 0 && !s.canClear:
		s.setProgress("update_display_data", object{})
	default:
		s.publish("clear_output", object{"wait": false})
		for _, out := range s.sent {
			s.publish(out.kind, out.content)
		}
	}
	s.displayID = ""
}

func (s *screen) setProgress(kind string, data object) {
	s.publish(kind, object{"data": data, "metadata": object{}, "transient": object{"display_id": s.displayID}})
}
