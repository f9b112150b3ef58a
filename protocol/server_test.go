package protocol

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-zeromq/zmq4"

	"github.com/laurent/laurent/internal/jupytertest"
)

type object = jupytertest.Object

func TestMain(m *testing.M) {
	log.SetOutput(io.Discard)
	m.Run()
}

func listen(t *testing.T, c jupytertest.Connection) *Server {
	t.Helper()
	s, err := Listen(c.File(t), 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestRoundTrip(t *testing.T) {
	for _, setting := range [][2]string{{"tcp", "secret"}, {"tcp", ""}, {"ipc", "secret"}} {
		t.Run(fmt.Sprint(setting), func(t *testing.T) {
			connection := jupytertest.NewConnection(t, setting[0], setting[1])
			s := listen(t, connection)
			c := connection.Connect(t)
			id := c.Send(c.Control, "square_request", object{"n": 7, "unknown": true})

			r := <-s.Control()
			var content struct{ N int }
			c.Control.Must(r.Decode(&content))
			r.Publish("note", object{})
			r.Reply(object{"n": content.N * content.N})

			if m := c.Receive(c.IOPub); m.Type != "note" || m.Parent["msg_id"] != id {
				t.Errorf("published %v", m)
			}
			m := c.Receive(c.Control)
			if m.Type != "square_reply" || m.Parent["msg_id"] != id || m.Content["n"] != 49.0 || m.Header["version"] != "5.5" {
				t.Errorf("replied %v", m)
			}
			if date := fmt.Sprint(m.Header["date"]); !regexp.MustCompile(`^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$`).MatchString(date) {
				t.Errorf("the date is %s", date)
			}

			heart := connection.Dial(t, "hb").Handshake(zmq4.Req, "")
			heart.Send("", "ping")
			if got := heart.Receive(); !slices.Equal(got, []string{"", "ping"}) {
				t.Errorf("the heart echoed %q", got)
			}
		})
	}
}

func TestBadMessagesAreDroppedAndTheNextIsHeard(t *testing.T) {
	connection := jupytertest.NewConnection(t, "tcp", "secret")
	s := listen(t, connection)
	c := connection.Connect(t)
	_, replayed := c.Compose("execute_request", object{})
	c.Shell.Send(replayed...)
	<-s.Shell()

	altered := func(i int, frame string) []string {
		_, frames := c.Compose("execute_request", object{})
		frames[i] = frame
		return frames
	}
	const header = `{"msg_type": "execute_request"}`
	for name, frames := range map[string][]string{
		"replayed":              replayed,
		"replayed in capitals":  slices.Concat(replayed[:1], []string{strings.ToUpper(replayed[1])}, replayed[2:]),
		"replayed with a route": slices.Concat([]string{"route"}, replayed, []string{"buffer"}),
		"unsigned":              altered(1, ""),
		"wrongly signed":        altered(1, strings.Repeat("0", 64)),
		"changed after signing": altered(5, `{"code": "1"}`),
		"no delimiter":          altered(0, "<IDS>"),
		"only a delimiter":      {"<IDS|MSG>"},
		"empty":                 {""},
		"three parts":           c.Sign(header, "{}", "{}"),
		"header not JSON":       c.Sign("{", "{}", "{}", "{}"),
		"header not UTF-8":      c.Sign("{\"msg_type\": \"execute_request\", \"username\": \"\xff\"}", "{}", "{}", "{}"),
		"no type":               c.Sign("{}", "{}", "{}", "{}"),
		"type not text":         c.Sign(`{"msg_type": 3}`, "{}", "{}", "{}"),
		"content not an object": c.Sign(header, "{}", "{}", "null"),
	} {
		c.Shell.Send(frames...)
		c.Send(c.Shell, "good_request", object{})
		if r := <-s.Shell(); r.Type != "good_request" {
			t.Fatalf("%s: delivered", name)
		}
	}
}

func TestSignaturesAreRememberedWithinABound(t *testing.T) {
	s, _ := newSigner("hmac-sha256", "key")
	nth := func(n int) (f fingerprint) {
		binary.LittleEndian.PutUint32(f[:], uint32(n))
		return f
	}
	for n := range 3 * remembered {
		if !s.remember(nth(n)) || s.remember(nth(max(n-remembered, 0))) {
			t.Fatalf("wrong after %d signatures", n)
		}
	}
	if kept := len(s.recent) + len(s.older); kept > 2*remembered {
		t.Errorf("kept %d signatures", kept)
	}
}

func TestStaleSocketFileIsReplaced(t *testing.T) {
	connection := jupytertest.NewConnection(t, "ipc", "secret")
	stale, err := net.ListenUnix("unix", &net.UnixAddr{Name: fmt.Sprint("kernel-", connection["shell_port"])})
	if err != nil {
		t.Fatal(err)
	}
	stale.SetUnlinkOnClose(false)
	_ = stale.Close()
	s := listen(t, connection)
	c := connection.Connect(t)
	c.Send(c.Shell, "good_request", object{})
	if r := <-s.Shell(); r.Type != "good_request" {
		t.Errorf("delivered %s", r.Type)
	}
}

func TestBadConnectionFiles(t *testing.T) {
	for _, test := range []struct {
		field string
		value any
		want  string
	}{
		{"transport", "udp", "only tcp and ipc"},
		{"signature_scheme", "hmac-md4", "Use hmac-sha256"},
		{"hb_port", 0, "must give"},
		{"shell_port", "high", "not a Jupyter connection file"},
		{"ip", "", "empty ip"},
		{"curve_secretkey", "key", "not supported"},
	} {
		connection := jupytertest.NewConnection(t, "tcp", "secret")
		connection[test.field] = test.value
		if _, err := Listen(connection.File(t), 1<<20); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s = %v: got %v", test.field, test.value, err)
		}
	}
}

func TestFailedListenFreesItsPorts(t *testing.T) {
	connection := jupytertest.NewConnection(t, "tcp", "secret")
	free := connection["hb_port"]
	connection["hb_port"] = connection["shell_port"]
	if _, err := Listen(connection.File(t), 1<<20); err == nil {
		t.Fatal("bound one port twice")
	}
	connection["hb_port"] = free
	listen(t, connection)
}

// FuzzDecode splits its input into frames at each newline. With a key nothing may get through, and
// without one whatever does must be fit to echo as a parent.
func FuzzDecode(f *testing.F) {
	f.Add([]byte("id\n<IDS|MSG>\n\n{\"msg_type\":\"a\",\"session\":\"s\"}\n{}\n{}\n{\"code\":\"1\"}\nbuffer"))
	f.Add([]byte("<IDS|MSG>\n<IDS|MSG>\n[]\n{}\n{}"))
	keyed, _ := newSigner("hmac-sha256", "key")
	open, _ := newSigner("hmac-sha256", "")
	f.Fuzz(func(t *testing.T, data []byte) {
		frames := bytes.Split(data, []byte("\n"))
		if _, err := (&Server{signer: keyed}).decode(frames); err == nil {
			t.Error("accepted without the key")
		}
		if r, err := (&Server{signer: open}).decode(frames); err == nil && (r.Type == "" || !json.Valid(r.header) || !json.Valid(r.content)) {
			t.Errorf("accepted %q", frames)
		}
	})
}
