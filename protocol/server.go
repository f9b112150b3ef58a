package protocol

import (
	"log"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/laurent/laurent/protocol/internal/socket"
)

const (
	// backlog is how many requests wait on a channel before their senders are made to wait.
	backlog = 4096
	// queueSize is how many bytes may wait for one client, and patience how long it may then stall.
	queueSize = 16 << 20
	patience  = 5 * time.Second
	// smallMessage bounds heartbeats and subscriptions.
	smallMessage = 64 << 10
)

// A Server is a kernel's five sockets. It answers heartbeats and greets subscribers by itself, and
// logs and drops any message that is malformed, wrongly signed or replayed.
type Server struct {
	signer         *signer
	session        string
	shell, control chan *Request
	iopub          *socket.Socket
	sockets        []*socket.Socket
	closing        chan struct{}
}

// Listen binds the sockets that a connection file names. A client that sends a message of more than
// messageLimit bytes is disconnected.
func Listen(connectionFile string, messageLimit int64) (*Server, error) {
	c, err := readConnection(connectionFile)
	if err != nil {
		return nil, err
	}
	signer, err := newSigner(c.Scheme, c.Key)
	if err != nil {
		return nil, err
	}
	listeners, err := c.listen(c.IOPub, c.Shell, c.Control, c.Stdin, c.Heartbeat)
	if err != nil {
		return nil, err
	}
	s := &Server{
		signer:  signer,
		session: uuid.NewString(),
		shell:   make(chan *Request, backlog),
		control: make(chan *Request, backlog),
		closing: make(chan struct{}),
	}
	large := socket.Limits{Message: messageLimit, Queue: queueSize, Patience: patience}
	small := socket.Limits{Message: smallMessage, Queue: queueSize, Patience: patience}
	s.iopub = socket.Publisher(listeners[0], small, s.welcome)
	s.sockets = []*socket.Socket{
		s.iopub,
		socket.Router(listeners[1], large, s.deliverTo(s.shell)),
		socket.Router(listeners[2], large, s.deliverTo(s.control)),
		socket.Router(listeners[3], large, func(*socket.Peer, [][]byte) {}), // no cell asks for input
		socket.Router(listeners[4], small, (*socket.Peer).Send),
	}
	s.publish("status", emptyObject, map[string]string{"execution_state": "starting"})
	return s, nil
}

// Shell delivers the requests of the shell channel, in the order of their arrival.
func (s *Server) Shell() <-chan *Request { return s.shell }

// Control delivers the requests that must not wait for a running cell.
func (s *Server) Control() <-chan *Request { return s.control }

// Close sends what is still queued, and closes the sockets. Later replies are discarded.
func (s *Server) Close() {
	close(s.closing)
	var closing sync.WaitGroup
	for _, each := range s.sockets {
		closing.Go(each.Close)
	}
	closing.Wait()
}

func (s *Server) deliverTo(channel chan<- *Request) func(*socket.Peer, [][]byte) {
	return func(from *socket.Peer, frames [][]byte) {
		request, err := s.decode(frames)
		if err != nil {
			log.Printf("ignored a message: %v", err)
			return
		}
		request.from = from
		select {
		case channel <- request:
		case <-s.closing:
		}
	}
}

func (s *Server) publish(kind string, parent []byte, content any) {
	topic := []byte("kernel." + s.session + "." + kind)
	s.iopub.Publish(s.encode([][]byte{topic}, kind, parent, content))
}

func (s *Server) welcome(topic []byte) [][]byte {
	return s.encode([][]byte{topic}, "iopub_welcome", emptyObject, map[string]string{"subscription": string(topic)})
}
