package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/laurent/laurent/protocol/internal/socket"
)

// On the wire a message is its route, the delimiter, a signature, and the four parts that are
// signed: header, parent's header, metadata and content. Buffers may follow.
var (
	delimiter   = []byte("<IDS|MSG>")
	emptyObject = []byte("{}")
)

const signedParts = 4

// A Request is a message from a client, with a valid signature.
type Request struct {
	Type    string // such as "execute_request"
	Session string // tells one client from another

	server   *Server
	from     *socket.Peer
	route    [][]byte
	header   []byte
	metadata []byte
	content  []byte
}

// Decode unmarshals the request's content. Fields that it lacks keep the values they have in v. If v has a method
// SetMetadata([]byte), that is given the request's metadata, which is a JSON object.
func (r *Request) Decode(v any) error {
	if receiver, ok := v.(interface{ SetMetadata([]byte) }); ok {
		receiver.SetMetadata(r.metadata)
	}
	return json.Unmarshal(r.content, v)
}

// Reply answers the client that sent the request. The content must marshal to a JSON object.
func (r *Request) Reply(content any) {
	kind := strings.TrimSuffix(r.Type, "_request") + "_reply"
	r.from.Send(r.server.encode(r.route, kind, r.header, content))
}

// Publish tells every client of something that the request caused.
func (r *Request) Publish(kind string, content any) { r.server.publish(kind, r.header, content) }

// decode checks the frames of a message. Nothing is parsed before the signature is known to be good.
func (s *Server) decode(frames [][]byte) (*Request, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return bytes.Equal(frame, delimiter) })
	if at < 0 || len(frames) < at+2+signedParts {
		return nil, errors.New("it lacks some of a message's frames")
	}
	signature, parts := frames[at+1], frames[at+2:at+2+signedParts]
	if err := s.signer.check(signature, parts); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(parts, func(part []byte) bool { return !isObject(part) }) {
		return nil, errors.New("one of its parts is not a JSON object")
	}
	var header struct {
		Type    string `json:"msg_type"`
		Session string `json:"session"`
	}
	if err := json.Unmarshal(parts[0], &header); err != nil || header.Type == "" || !utf8.Valid(parts[0]) {
		return nil, errors.New("its header is malformed")
	}
	return &Request{
		Type: header.Type, Session: header.Session,
		server: s, route: frames[:at], header: parts[0], metadata: parts[2], content: parts[3],
	}, nil
}

func isObject(text []byte) bool {
	return json.Valid(text) && bytes.HasPrefix(bytes.TrimSpace(text), []byte("{"))
}

func (s *Server) encode(route [][]byte, kind string, parent []byte, content any) [][]byte {
	header := map[string]string{
		"msg_id":   uuid.NewString(),
		"msg_type": kind,
		"session":  s.session,
		"username": "kernel",
		"date":     time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
		"version":  Version,
	}
	parts := [][]byte{marshal(header), parent, emptyObject, marshal(content)}
	return slices.Concat(route, [][]byte{delimiter, s.signer.sign(parts)}, parts)
}

func marshal(v any) []byte {
	text, err := json.Marshal(v)
	if err != nil {
		panic(fmt.Sprintf("protocol: content of type %T is not JSON: %v", v, err))
	}
	return text
}
