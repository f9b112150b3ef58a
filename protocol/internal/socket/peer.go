package socket

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"log"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// A Peer is one connection to a socket.
type Peer struct {
	socket *Socket
	conn   net.Conn
	queue  *queue

	mu       sync.Mutex
	identity string
	topics   [][]byte
}

func newPeer(s *Socket, conn net.Conn) *Peer {
	return &Peer{socket: s, conn: conn, queue: newQueue(s.limits.Queue)}
}

// wire is a connection as zmq4 sees it: it reads checked frames, and its writes can be gathered.
type wire struct {
	net.Conn
	in  *frameReader
	out *bufio.Writer // nil during the handshake
}

func (w *wire) Read(p []byte) (int, error) { return w.in.Read(p) }

func (w *wire) Write(p []byte) (int, error) {
	if w.out == nil {
		return w.Conn.Write(p)
	}
	return w.out.Write(p)
}

// serve shakes hands and then reads messages until the connection fails.
func (p *Peer) serve() (err error) {
	defer func() {
		if r := recover(); r != nil { // zmq4 indexes a handshake without checking its length
			err = fmt.Errorf("malformed handshake or message: %v", r)
		}
	}()
	s := p.socket
	w := &wire{Conn: p.conn, in: newFrameReader(p.conn, s.limits.Message)}
	_ = p.conn.SetDeadline(time.Now().Add(s.limits.Patience))
	conn, err := zmq4.Open(w, null.Security(), s.kind, nil, true, nil)
	if err != nil {
		return err
	}
	_ = p.conn.SetDeadline(time.Time{})
	p.mu.Lock()
	p.identity = conn.Peer.Meta["Identity"]
	p.mu.Unlock()

	w.in.command = p.command
	w.out = bufio.NewWriter(p.conn)
	s.running.Go(func() { p.write(conn, w.out) })
	for {
		message, err := conn.RecvMsg()
		if err != nil {
			return err
		}
		s.receive(p, message.Frames)
	}
}

// command answers a PING and skips any other command. zmq4 would write its PONG from the reading
// goroutine, into the middle of another message.
func (p *Peer) command(body []byte) {
	const timeToLive = 2 // bytes before the context that a PONG echoes
	if rest, ok := bytes.CutPrefix(body, []byte("\x04PING")); ok && len(rest) >= timeToLive {
		p.enqueue(outgoing{command: zmq4.CmdPong, frames: [][]byte{rest[timeToLive:]}})
	}
}

func (p *Peer) write(conn *zmq4.Conn, out *bufio.Writer) {
	defer p.drop()
	for {
		m, ok := p.queue.first()
		if !ok {
			return
		}
		var err error
		if m.command != "" {
			err = conn.SendCmd(m.command, m.frames[0])
		} else {
			err = conn.SendMsg(zmq4.NewMsgFrom(m.frames...))
		}
		if err != nil || out.Flush() != nil {
			return
		}
		p.queue.pop()
	}
}

// Send queues a message. If the peer has since reconnected, the message goes to the newest
// connection with its identity; if it is gone, the message is lost.
func (p *Peer) Send(frames [][]byte) {
	if p.enqueue(outgoing{frames: frames}) || p.name() == "" {
		return
	}
	for _, q := range slices.Backward(p.socket.snapshot()) {
		if q.name() == p.name() && q.enqueue(outgoing{frames: frames}) {
			return
		}
	}
}

// enqueue reports whether the message was queued. It drops a peer that has stalled.
func (p *Peer) enqueue(m outgoing) bool {
	err := p.queue.push(m, p.socket.limits.Patience)
	if errors.Is(err, errStalled) {
		log.Printf("dropped a connection to %s: %v", p.conn.LocalAddr(), err)
		p.drop()
	}
	return err == nil
}

func (p *Peer) name() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.identity
}

func (p *Peer) drop() {
	p.queue.close()
	_ = p.conn.Close()
}
