package socket

import (
	"bytes"
	"net"
	"slices"

	"github.com/go-zeromq/zmq4"
)

// Subscribing needs no key, so the topics that a peer may make us keep are few and short.
const (
	maxTopics    = 64
	maxTopicSize = 255
)

// Publisher serves SUB peers. Each new subscription is first sent the message that welcome makes
// for its topic, and from then on misses nothing.
func Publisher(listener net.Listener, limits Limits, welcome func(topic []byte) [][]byte) *Socket {
	return serve(listener, zmq4.XPub, limits, func(p *Peer, frames [][]byte) {
		const cancel, subscribe = 0, 1
		if len(frames) != 1 || len(frames[0]) == 0 {
			return
		}
		switch topic := frames[0][1:]; frames[0][0] {
		case subscribe:
			p.subscribe(topic, welcome)
		case cancel:
			p.unsubscribe(topic)
		}
	})
}

// Publish sends a message to every peer that subscribed to a prefix of its first frame.
func (s *Socket) Publish(frames [][]byte) {
	for _, p := range s.snapshot() {
		if p.wants(frames[0]) {
			p.enqueue(outgoing{frames: frames})
		}
	}
}

func (p *Peer) subscribe(topic []byte, welcome func([]byte) [][]byte) {
	// The lock is held across the welcome, so that nothing published can come before it, and
	// nothing published after it was read can be missed.
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.topics) < maxTopics && len(topic) <= maxTopicSize {
		p.topics = append(p.topics, topic)
		p.enqueue(outgoing{frames: welcome(topic)})
	}
}

func (p *Peer) unsubscribe(topic []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.topics = slices.DeleteFunc(p.topics, func(t []byte) bool { return bytes.Equal(t, topic) })
}

func (p *Peer) wants(topic []byte) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.ContainsFunc(p.topics, func(prefix []byte) bool { return bytes.HasPrefix(topic, prefix) })
}
