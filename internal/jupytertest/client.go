package jupytertest

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-zeromq/zmq4"
)

// Object is a JSON object.
type Object = map[string]any

// A Connection is the fields of a connection file.
type Connection Object

// NewConnection chooses free ports on loopback, or paths for ipc.
func NewConnection(t testing.TB, transport, key string) Connection {
	t.Helper()
	c := Connection{"transport": transport, "ip": "127.0.0.1", "key": key, "signature_scheme": "hmac-sha256"}
	if transport == "ipc" {
		t.Chdir(t.TempDir()) // the path of a socket must be short
		c["ip"] = "kernel"
	}
	for _, channel := range []string{"shell", "iopub", "stdin", "control", "hb"} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close()
		c[channel+"_port"] = listener.Addr().(*net.TCPAddr).Port
	}
	return c
}

// File writes the connection file and returns its path.
func (c Connection) File(t testing.TB) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "connection.json")
	if err := os.WriteFile(path, []byte(marshal(c)), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Dial connects to one channel, such as "shell".
func (c Connection) Dial(t testing.TB, channel string) *Socket {
	t.Helper()
	if c["transport"] == "ipc" {
		return Dial(t, "unix", fmt.Sprint(c["ip"], "-", c[channel+"_port"]))
	}
	return Dial(t, "tcp", fmt.Sprint(c["ip"], ":", c[channel+"_port"]))
}

// A Client is connected to a kernel, and has been welcomed on IOPub.
type Client struct {
	Shell, Control, IOPub *Socket
	key, session          string
	t                     testing.TB
}

// A Message is what a client received.
type Message struct {
	Type                    string
	Header, Parent, Content Object
}

// Connect makes a client with a session of its own.
func (c Connection) Connect(t testing.TB) *Client {
	t.Helper()
	client := &Client{key: fmt.Sprint(c["key"]), session: rand.Text(), t: t}
	client.Shell = c.Dial(t, "shell").Handshake(zmq4.Dealer, client.session)
	client.Control = c.Dial(t, "control").Handshake(zmq4.Dealer, client.session)
	client.IOPub = c.Dial(t, "iopub").Handshake(zmq4.Sub, "")
	client.IOPub.Send("\x01")
	if m := client.Receive(client.IOPub); m.Type != "iopub_welcome" || m.Content["subscription"] != "" {
		t.Fatalf("the first message on IOPub is %v", m)
	}
	return client
}

// Sign returns the frames of a message with these four parts.
func (c *Client) Sign(parts ...string) []string {
	signature := ""
	if c.key != "" {
		mac := hmac.New(sha256.New, []byte(c.key))
		mac.Write([]byte(strings.Join(parts, "")))
		signature = hex.EncodeToString(mac.Sum(nil))
	}
	return append([]string{"<IDS|MSG>", signature}, parts...)
}

// Compose returns a new request's id and frames.
func (c *Client) Compose(kind string, content Object) (id string, frames []string) {
	id = rand.Text()
	header := Object{"msg_id": id, "msg_type": kind, "session": c.session, "version": "5.5"}
	return id, c.Sign(marshal(header), "{}", "{}", marshal(content))
}

// Send sends a request and returns its id.
func (c *Client) Send(on *Socket, kind string, content Object) string {
	c.t.Helper()
	id, frames := c.Compose(kind, content)
	on.Send(frames...)
	return id
}

// Receive reads the next message and checks its signature.
func (c *Client) Receive(on *Socket) Message {
	c.t.Helper()
	frames := on.Receive()
	frames = frames[slices.Index(frames, "<IDS|MSG>"):]
	if !slices.Equal(frames, c.Sign(frames[2:]...)) {
		c.t.Fatalf("wrong signature on %q", frames)
	}
	var m Message
	on.Must(json.Unmarshal([]byte(frames[2]), &m.Header))
	on.Must(json.Unmarshal([]byte(frames[3]), &m.Parent))
	on.Must(json.Unmarshal([]byte(frames[5]), &m.Content))
	m.Type = fmt.Sprint(m.Header["msg_type"])
	return m
}

// Reply reads the next message, which must answer the request with this id.
func (c *Client) Reply(on *Socket, id string) Object {
	c.t.Helper()
	m := c.Receive(on)
	if m.Parent["msg_id"] != id {
		c.t.Fatalf("got %v, which answers another request", m)
	}
	return m.Content
}

// Published returns what a request published between busy and idle, passing over other requests' messages.
func (c *Client) Published(id string) []Message {
	c.t.Helper()
	var messages []Message
	for {
		switch m := c.Receive(c.IOPub); {
		case m.Parent["msg_id"] != id:
		case messages == nil && m.Content["execution_state"] != "busy":
			c.t.Fatalf("%v came before busy", m)
		case m.Content["execution_state"] == "idle":
			return messages[1:]
		default:
			messages = append(messages, m)
		}
	}
}

// Ask sends a request on the shell channel, and returns its reply and what it published.
func (c *Client) Ask(kind string, content Object) (Object, []Message) {
	c.t.Helper()
	id := c.Send(c.Shell, kind, content)
	published := c.Published(id)
	return c.Reply(c.Shell, id), published
}

func marshal(v Object) string {
	text, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return string(text)
}
