// Package protocol is the kernel's side of the Jupyter messaging protocol: the connection file,
// signed messages and the five sockets. It knows nothing of what the requests mean.
package protocol

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strconv"
)

// Version is the version of the messaging protocol that this package speaks.
const Version = "5.5"

// connection is the file in which Jupyter tells a kernel where to listen.
type connection struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
	CurveKey  string `json:"curve_secretkey"`
	IOPub     int    `json:"iopub_port"`
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	Heartbeat int    `json:"hb_port"`
}

func readConnection(path string) (connection, error) {
	c := connection{Transport: "tcp", IP: "127.0.0.1", Scheme: "hmac-sha256"}
	text, err := os.ReadFile(path)
	if err != nil {
		return c, err
	}
	if err := json.Unmarshal(text, &c); err != nil {
		return c, fmt.Errorf("%s is not a Jupyter connection file: %w", path, err)
	}
	switch {
	case c.Transport != "tcp" && c.Transport != "ipc":
		return c, fmt.Errorf("%s asks for the transport %q, but only tcp and ipc are supported", path, c.Transport)
	case c.IP == "":
		return c, fmt.Errorf("%s gives an empty ip", path)
	case c.CurveKey != "":
		return c, fmt.Errorf("%s asks for CurveZMQ encryption, which is not supported. Use the ipc transport", path)
	case min(c.IOPub, c.Shell, c.Control, c.Stdin, c.Heartbeat) <= 0:
		return c, fmt.Errorf("%s must give shell_port, iopub_port, stdin_port, control_port and hb_port", path)
	}
	return c, nil
}

// listen binds all of the ports, or none.
func (c connection) listen(ports ...int) ([]net.Listener, error) {
	var listeners []net.Listener
	for _, port := range ports {
		listener, err := c.bind(strconv.Itoa(port))
		if err != nil {
			for _, l := range listeners {
				err = errors.Join(err, l.Close())
			}
			return nil, err
		}
		listeners = append(listeners, listener)
	}
	return listeners, nil
}

func (c connection) bind(port string) (net.Listener, error) {
	if c.Transport == "ipc" {
		path := c.IP + "-" + port
		if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSocket != 0 {
			_ = os.Remove(path) // left by a kernel that was killed; if it stays, Listen says so
		}
		return net.Listen("unix", path)
	}
	if c.IP == "*" {
		return net.Listen("tcp", ":"+port)
	}
	return net.Listen("tcp", net.JoinHostPort(c.IP, port))
}
