package socket

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
)

// A ZMTP 3 stream is a greeting and then frames. A frame is a byte of flags, a length of one byte
// (or eight, with flagLong), and a body.
const (
	greetingSize = 64
	flagMore     = 1
	flagLong     = 2
	flagCommand  = 4
	// frameCost is charged for each frame, so that a message of endless empty frames is too large.
	frameCost = 32
)

// A frameReader passes a ZMTP stream on, one whole frame at a time. zmq4 allocates whatever length
// a header claims; behind this reader it sees a header only when the body has arrived.
type frameReader struct {
	in      *bufio.Reader
	limit   uint64
	left    uint64 // bytes that the current message may still take
	greeted bool
	ready   io.Reader
	// command, once set, takes the command frames out of the stream.
	command func(body []byte)
}

func newFrameReader(in io.Reader, limit int64) *frameReader {
	return &frameReader{in: bufio.NewReader(in), limit: uint64(limit), left: uint64(limit), ready: new(bytes.Buffer)}
}

func (r *frameReader) Read(p []byte) (int, error) {
	for {
		if n, _ := r.ready.Read(p); n > 0 || len(p) == 0 {
			return n, nil
		}
		if err := r.next(); err != nil {
			return 0, err
		}
	}
}

// next readies the greeting or one more frame.
func (r *frameReader) next() error {
	next := new(bytes.Buffer)
	if !r.greeted {
		if _, err := io.CopyN(next, r.in, greetingSize); err != nil {
			return err
		}
		r.greeted, r.ready = true, next
		return nil
	}
	flags, size, err := r.header(next)
	if err != nil {
		return err
	}
	if size > r.left || size+frameCost > r.left {
		return fmt.Errorf("a message is larger than the limit of %d bytes", r.limit)
	}
	headerSize := next.Len()
	if _, err := io.CopyN(next, r.in, int64(size)); err != nil {
		return err
	}
	if flags&flagCommand != 0 && r.command != nil {
		r.command(next.Bytes()[headerSize:])
		return nil
	}
	r.ready = next
	r.left -= size + frameCost
	if flags&flagMore == 0 {
		r.left = r.limit
	}
	return nil
}

// header copies a frame's header to out and decodes it.
func (r *frameReader) header(out *bytes.Buffer) (flags byte, size uint64, err error) {
	if _, err := io.CopyN(out, r.in, 2); err != nil {
		return 0, 0, err
	}
	flags = out.Bytes()[0]
	if flags&flagLong == 0 {
		return flags, uint64(out.Bytes()[1]), nil
	}
	if _, err := io.CopyN(out, r.in, 7); err != nil {
		return 0, 0, err
	}
	return flags, binary.BigEndian.Uint64(out.Bytes()[1:]), nil
}
