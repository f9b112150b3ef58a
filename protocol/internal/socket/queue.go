package socket

import (
	"errors"
	"net"
	"sync"
	"time"
)

var errStalled = errors.New("the client has stopped reading")

// outgoing is a message, or the body of the named ZMTP command.
type outgoing struct {
	command string
	frames  [][]byte
}

func (m outgoing) size() int {
	size := 0
	for _, frame := range m.frames {
		size += frameCost + len(frame)
	}
	return size
}

// A queue holds the messages not yet written to one peer. A full queue makes senders wait, so a
// slow reader loses nothing; they give up only on a reader that takes nothing at all.
type queue struct {
	mu       sync.Mutex
	changed  *sync.Cond
	messages []outgoing
	size     int
	limit    int
	moved    time.Time // when a message last left, or the queue last stopped being empty
	closed   bool
}

func newQueue(limit int) *queue {
	q := &queue{limit: limit}
	q.changed = sync.NewCond(&q.mu)
	return q
}

// push adds a message. It fails if the queue is full and has not moved for the time of patience.
func (q *queue) push(m outgoing, patience time.Duration) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.size >= q.limit && !q.closed {
		if !q.wait(q.moved.Add(patience)) {
			return errStalled
		}
	}
	if q.closed {
		return net.ErrClosed
	}
	if len(q.messages) == 0 {
		q.moved = time.Now()
	}
	q.messages = append(q.messages, m)
	q.size += m.size()
	q.changed.Broadcast()
	return nil
}

// first waits for a message and leaves it in the queue. It returns false once the queue is closed.
func (q *queue) first() (outgoing, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.messages) == 0 && !q.closed {
		q.changed.Wait()
	}
	if q.closed {
		return outgoing{}, false
	}
	return q.messages[0], true
}

// pop removes the first message, once it is written.
func (q *queue) pop() {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.closed {
		return
	}
	q.size -= q.messages[0].size()
	q.messages[0] = outgoing{}
	q.messages = q.messages[1:]
	q.moved = time.Now()
	q.changed.Broadcast()
}

// drain waits until everything is written, or until the deadline.
func (q *queue) drain(deadline time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.messages) > 0 {
		if !q.wait(deadline) {
			return
		}
	}
}

func (q *queue) close() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.closed, q.messages = true, nil
	q.changed.Broadcast()
}

// wait sleeps until a change or the deadline. It returns false if the deadline had already passed.
func (q *queue) wait(deadline time.Time) bool {
	left := time.Until(deadline)
	if left <= 0 {
		return false
	}
	alarm := time.AfterFunc(left, func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		q.changed.Broadcast()
	})
	defer alarm.Stop()
	q.changed.Wait()
	return true
}
