package socket

import (
	"encoding/binary"
	"errors"
	"io"
	"log"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/laurent/laurent/internal/jupytertest"
)

// Each test here is a fault of the ready-made sockets of zmq4.

func TestMain(m *testing.M) {
	log.SetOutput(io.Discard)
	m.Run()
}

var (
	patient   = Limits{Message: 1 << 20, Queue: 1 << 16, Patience: 2 * jupytertest.Timeout}
	impatient = Limits{Message: 1 << 20, Queue: 1 << 16, Patience: 5 * time.Second}
	bulk      = strings.Repeat("x", 1<<16)
	greeting  = "\xff" + zeros(8) + "\x7f\x03\x00NULL" + zeros(48)
	ready     = "\x04\x1c\x05READY\x0bSocket-Type\x00\x00\x00\x06DEALER"
)

func zeros(n int) string { return string(make([]byte, n)) }

func loopback(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return listener
}

func echo(t *testing.T, limits Limits) *Socket {
	s := Router(loopback(t), limits, (*Peer).Send)
	t.Cleanup(s.Close)
	return s
}

func publisher(t *testing.T, limits Limits) *Socket {
	s := Publisher(loopback(t), limits, func(topic []byte) [][]byte { return [][]byte{topic, []byte("welcome")} })
	t.Cleanup(s.Close)
	return s
}

func dial(t *testing.T, s *Socket) *jupytertest.Socket {
	return jupytertest.Dial(t, "tcp", s.listener.Addr().String())
}

func subscribe(t *testing.T, s *Socket, topic string) *jupytertest.Socket {
	t.Helper()
	c := dial(t, s).Handshake(zmq4.Sub, "")
	c.Send("\x01" + topic)
	expect(t, c, topic, "welcome")
	return c
}

func expect(t *testing.T, c *jupytertest.Socket, want ...string) {
	t.Helper()
	if got := c.Receive(); !slices.Equal(got, want) {
		t.Fatalf("got %.20q, want %.20q", got, want)
	}
}

func expectService(t *testing.T, s *Socket) {
	t.Helper()
	c := dial(t, s).Handshake(zmq4.Dealer, "")
	c.Send("still", "there")
	expect(t, c, "still", "there")
}

func expectHangUp(t *testing.T, c *jupytertest.Socket) {
	t.Helper()
	if _, err := io.Copy(io.Discard, c); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Fatal("the connection stayed open")
	}
}

// flood publishes more than the system's buffers hold, on another goroutine.
func flood(s *Socket) (count int) {
	count = 400
	go func() {
		for i := range count {
			s.Publish([][]byte{[]byte(strconv.Itoa(i)), []byte(bulk)})
		}
	}()
	return count
}

func TestStalledSubscriberIsDroppedAndOthersGetEverything(t *testing.T) {
	t.Parallel() // it waits out the patience
	s := publisher(t, impatient)
	stalled, healthy := subscribe(t, s, ""), subscribe(t, s, "")
	for i := range flood(s) {
		expect(t, healthy, strconv.Itoa(i), bulk)
	}
	expectHangUp(t, stalled)
}

func TestFullQueueLosesNothing(t *testing.T) {
	s := publisher(t, patient)
	slow := subscribe(t, s, "")
	count := flood(s)
	time.Sleep(100 * time.Millisecond)
	for i := range count {
		expect(t, slow, strconv.Itoa(i), bulk)
	}
}

func TestCloseSendsWhatIsQueued(t *testing.T) {
	for range 15 {
		s := publisher(t, patient)
		c := subscribe(t, s, "")
		s.Publish([][]byte{[]byte("status"), []byte("idle")})
		s.Close()
		expect(t, c, "status", "idle")
	}
}

func TestStalledRequesterDoesNotBlockOthers(t *testing.T) {
	t.Parallel()              // it waits out the patience
	var oneAtATime sync.Mutex // as a kernel answers
	s := Router(loopback(t), impatient, func(from *Peer, frames [][]byte) {
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		for string(frames[0]) == "flood" && from.enqueue(outgoing{frames: [][]byte{[]byte(bulk)}}) {
		}
		from.Send(frames)
	})
	t.Cleanup(s.Close)
	stalled := dial(t, s).Handshake(zmq4.Dealer, "")
	stalled.Send("flood")
	expect(t, stalled, bulk)
	expectService(t, s)
	expectHangUp(t, stalled)
}

func TestSilentClientDoesNotBlockAccept(t *testing.T) {
	t.Parallel() // it waits out the patience
	s := echo(t, patient)
	dial(t, s)
	expectService(t, s)
	expectHangUp(t, dial(t, echo(t, impatient)))
}

func TestMalformedStreamsEndOnlyTheirConnection(t *testing.T) {
	long := func(size uint64) string { return string(binary.BigEndian.AppendUint64([]byte{flagLong}, size)) }
	s := echo(t, patient)
	for name, stream := range map[string]string{
		"1 GiB frame":          greeting + ready + long(1<<30),
		"2^62 frame":           greeting + ready + long(1<<62),
		"2^64-1 frame":         greeting + ready + long(1<<64-1),
		"huge handshake":       greeting + long(1<<62),
		"endless empty frames": greeting + ready + strings.Repeat("\x01\x00", 1<<16),
		"frames that add up":   greeting + ready + strings.Repeat("\x01\xff"+zeros(255), 5000),
		"truncated READY":      greeting + "\x04\x0b\x05READY\x04Sock",
		"unknown socket type":  greeting + strings.Replace(ready, "DEALER", "BROKER", 1),
		"HTTP":                 "GET / HTTP/1.1\r\n" + bulk[:100],
	} {
		t.Run(name, func(t *testing.T) {
			c := dial(t, s)
			_, _ = io.WriteString(c, stream) // the socket may hang up before the end
			expectHangUp(t, c)
			expectService(t, s)
		})
	}
}

func TestLimitAppliesToEachMessageAlone(t *testing.T) {
	c := dial(t, echo(t, patient)).Handshake(zmq4.Dealer, "")
	for range 40 {
		c.Send(bulk, "", bulk)
		expect(t, c, bulk, "", bulk)
	}
}

func TestNewSubscriberMissesNothingAfterItsWelcome(t *testing.T) {
	s := publisher(t, patient)
	for range 40 {
		c := subscribe(t, s, "")
		s.Publish([][]byte{[]byte("first")})
		expect(t, c, "first")
	}
}

func TestTopicsArePrefixes(t *testing.T) {
	s := publisher(t, patient)
	c := subscribe(t, s, "a")
	c.Send("\x00a")
	c.Send("\x01b")
	expect(t, c, "b", "welcome")
	for _, topic := range []string{"ab", "cb", "bc"} {
		s.Publish([][]byte{[]byte(topic)})
	}
	expect(t, c, "bc")
}

func TestPingGetsItsPong(t *testing.T) {
	c := dial(t, echo(t, patient)).Handshake(zmq4.Dealer, "")
	c.Must(c.ZMTP.SendCmd("UNHEARD-OF", nil))
	c.Must(c.ZMTP.SendCmd(zmq4.CmdPing, []byte("\x00\x0acontext")))
	if pong, err := c.ZMTP.RecvCmd(); err != nil || pong.Name != zmq4.CmdPong || string(pong.Body) != "context" {
		t.Fatalf("got %q, %v", pong, err)
	}
	c.Send("message")
	expect(t, c, "message")
}

func TestReplyFollowsAClientThatReconnects(t *testing.T) {
	heard := make(chan *Peer, 1)
	s := Router(loopback(t), patient, func(from *Peer, _ [][]byte) { heard <- from })
	t.Cleanup(s.Close)
	connect := func(identity string) (*jupytertest.Socket, *Peer) {
		c := dial(t, s).Handshake(zmq4.Dealer, identity)
		c.Send("hello")
		return c, <-heard
	}
	first, asker := connect("same")
	connect("same")
	newest, _ := connect("same")
	connect("other")

	asker.Send([][]byte{[]byte("while open")})
	expect(t, first, "while open")
	first.Must(first.Close())
	jupytertest.Eventually(t, "the socket sees the close", func() bool { return len(s.snapshot()) == 3 })
	asker.Send([][]byte{[]byte("after closing")})
	expect(t, newest, "after closing")
}

// FuzzStream sends any bytes after a greeting. The peer must end without harm, and deliver nothing
// past the limit.
func FuzzStream(f *testing.F) {
	f.Add(ready + "\x01\x01a\x00\x01b")
	f.Add(ready + "\x04\x08\x04PING\x00\x01c\x02" + zeros(7) + "\x01z")
	f.Add(ready + "\x01\x01a\x04\x05\x04PING\x00\x00")
	f.Add("\x04\x0b\x05READY\x04Sock")
	f.Fuzz(func(t *testing.T, stream string) {
		const limit = 500
		s := &Socket{kind: zmq4.Router, limits: Limits{Message: limit, Queue: limit, Patience: jupytertest.Timeout}}
		s.receive = func(_ *Peer, frames [][]byte) {
			if size := (outgoing{frames: frames}).size(); size > limit || len(frames) == 0 {
				t.Errorf("delivered %d frames of %d bytes", len(frames), size)
			}
		}
		p := newPeer(s, recording{in: strings.NewReader(greeting + stream)})
		if err := p.serve(); err == nil {
			t.Error("the end of the stream was not reported")
		}
		p.drop()
		s.running.Wait()
	})
}

// recording is a connection that plays back some bytes and discards what is written.
type recording struct {
	net.Conn
	in io.Reader
}

func (r recording) Read(p []byte) (int, error) { return r.in.Read(p) }
func (recording) Write(p []byte) (int, error)  { return len(p), nil }
func (recording) SetDeadline(time.Time) error  { return nil }
func (recording) Close() error                 { return nil }
