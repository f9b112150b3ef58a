// Package socket listens for ZeroMQ peers.
//
// The ready-made sockets of zmq4 let one slow or malformed peer stall or crash the process. This
// package uses zmq4 for the handshake and the framing of each connection, and keeps the
// connections apart: each has its own goroutines, its own size check and its own write queue.
package socket

import (
	"errors"
	"io"
	"log"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// Limits bound what one peer can cost.
type Limits struct {
	Message int64 // bytes in one incoming message
	Queue   int   // bytes waiting to be written, beyond which a sender waits
	// Patience is how long a peer may take over its handshake, or read nothing while its queue is full.
	Patience time.Duration
}

// linger is how long Close waits for peers to take what is queued for them.
const linger = time.Second

// A Socket accepts peers and hands their messages to one function.
type Socket struct {
	listener net.Listener
	kind     zmq4.SocketType
	limits   Limits
	receive  func(from *Peer, frames [][]byte)
	running  sync.WaitGroup

	mu     sync.Mutex
	peers  []*Peer // oldest first
	closed bool
}

// Router serves DEALER and REQ peers. It calls receive on the goroutine of the peer that wrote.
func Router(listener net.Listener, limits Limits, receive func(from *Peer, frames [][]byte)) *Socket {
	return serve(listener, zmq4.Router, limits, receive)
}

func serve(listener net.Listener, kind zmq4.SocketType, limits Limits, receive func(*Peer, [][]byte)) *Socket {
	s := &Socket{listener: listener, kind: kind, limits: limits, receive: receive}
	s.running.Go(s.accept)
	return s
}

func (s *Socket) accept() {
	for {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // out of file descriptors, most likely: some will be freed
			time.Sleep(50 * time.Millisecond)
			continue
		}
		peer := newPeer(s, conn)
		if !s.add(peer) {
			peer.drop()
			return
		}
		s.running.Go(func() {
			defer s.remove(peer)
			if err := peer.serve(); worthReporting(err) {
				log.Printf("dropped a connection to %s: %v", s.listener.Addr(), err)
			}
		})
	}
}

// worthReporting is false for the ways in which connections ordinarily end.
func worthReporting(err error) bool {
	var network net.Error
	return !errors.Is(err, io.EOF) && !errors.Is(err, zmq4.ErrClosedConn) && !errors.As(err, &network)
}

func (s *Socket) add(p *Peer) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.peers = append(s.peers, p)
	return !s.closed
}

func (s *Socket) remove(p *Peer) {
	p.drop()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.peers = slices.DeleteFunc(s.peers, func(q *Peer) bool { return q == p })
}

func (s *Socket) snapshot() []*Peer {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.peers)
}

// Close stops accepting, lets the peers take what is queued for them, and disconnects them.
// A call of the receive function that is waiting must be released first.
func (s *Socket) Close() {
	s.mu.Lock()
	s.closed = true
	s.mu.Unlock()
	_ = s.listener.Close()
	deadline := time.Now().Add(linger)
	for _, p := range s.snapshot() {
		p.queue.drain(deadline)
		p.drop()
	}
	s.running.Wait()
}
