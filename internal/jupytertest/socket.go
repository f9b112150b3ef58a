// Package jupytertest is a Jupyter client for tests. It shares no code with the kernel's side.
package jupytertest

import (
	"net"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// Timeout ends a test that would otherwise hang. Nothing should come near it.
const Timeout = 30 * time.Second

// Eventually waits for a condition.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Timeout); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// A Socket is one connection. It reads only when it is asked to.
type Socket struct {
	net.Conn
	ZMTP *zmq4.Conn // nil before Handshake
	t    testing.TB
}

// Dial connects, as soon as something listens, and says nothing.
func Dial(t testing.TB, network, address string) *Socket {
	t.Helper()
	s := &Socket{t: t}
	Eventually(t, address+" listens", func() bool {
		var err error
		s.Conn, err = net.Dial(network, address)
		return err == nil
	})
	t.Cleanup(func() { _ = s.Close() })
	s.Must(s.SetDeadline(time.Now().Add(Timeout)))
	return s
}

// Handshake makes the connection a ZeroMQ socket of the given kind.
func (s *Socket) Handshake(kind zmq4.SocketType, identity string) *Socket {
	s.t.Helper()
	var err error
	s.ZMTP, err = zmq4.Open(s.Conn, null.Security(), kind, zmq4.SocketIdentity(identity), false, nil)
	s.Must(err)
	return s
}

// Send writes one message.
func (s *Socket) Send(frames ...string) {
	s.t.Helper()
	s.Must(s.ZMTP.SendMsg(zmq4.NewMsgFromString(frames)))
}

// Receive reads one message.
func (s *Socket) Receive() []string {
	s.t.Helper()
	s.Must(s.SetDeadline(time.Now().Add(Timeout)))
	message, err := s.ZMTP.RecvMsg()
	s.Must(err)
	frames := make([]string, len(message.Frames))
	for i, frame := range message.Frames {
		frames[i] = string(frame)
	}
	return frames
}

// Must ends the test on an error.
func (s *Socket) Must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}
