// Package textfile reads text as people really save it. Read and Decode turn a
// file into UTF-8 with plain line ends, and ParseTable finds the entries of a table
// in it. What can be read in two ways is an error that names the line.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/laurent/laurent/cas/internal/work"
)

// Read returns the decoded text of a file that is within the meter's limit on size.
func Read(m *work.Meter, path string) string { return Decode(path, ReadBytes(m, path)) }

// ReadBytes returns the content of a file that is within the meter's limit on size.
func ReadBytes(m *work.Meter, path string) []byte {
	// Opening a pipe could block past any interrupt, so look first.
	info, err := os.Stat(path)
	check(path, err)
	if !info.Mode().IsRegular() {
		work.Fail("cannot read %s: it is a folder or a device. Give the path of a file.", path)
	}
	limit := m.Limits().File
	work.Within(float64(info.Size()), limit, "file", "the size in bytes of "+path)
	file, err := os.Open(path)
	check(path, err)
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, limit))
	check(path, err)
	return data
}

func check(path string, err error) {
	var pathErr *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		work.FailAs(fs.ErrNotExist, "there is no file %s. A relative path starts at the script or notebook that names it.", path)
	case errors.As(err, &pathErr):
		work.Fail("cannot read %s: %v", path, pathErr.Err)
	case err != nil:
		work.Fail("cannot read %s: %v", path, err)
	}
}

// Decode returns data as UTF-8, with no byte-order mark and with \n for every
// line end. It takes UTF-8, UTF-16 and Windows-1252. The name is for errors.
func Decode(name string, data []byte) string {
	text, damaged := transcode(data)
	text = unixLines(strings.TrimPrefix(text, "\ufeff"))
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	if i := strings.IndexFunc(text, isBinary); i >= 0 {
		work.Fail("%s is not a text file: line %d holds a control code. Save it as text (CSV, for a spreadsheet) in UTF-8.",
			name, 1+strings.Count(text[:i], "\n"))
	}
	if i := strings.IndexRune(text, utf8.RuneError); damaged && i >= 0 {
		work.Fail("%s, line %d: the text is damaged or mixes encodings. Save it as UTF-8.",
			name, 1+strings.Count(text[:i], "\n"))
	}
	return text
}

func unixLines(text string) string {
	// A program that writes \r\n in text mode on Windows leaves \r\r\n.
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
}

func isBinary(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }

// transcode leaves U+FFFD where it meets bytes that it cannot read, and then reports damage.
func transcode(data []byte) (text string, damaged bool) {
	if order := byteOrder(data); order != nil {
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		if len(data)%2 == 1 {
			units = append(units, utf8.RuneError)
		}
		text = string(utf16.Decode(units))
		return text, strings.ContainsRune(text, utf8.RuneError)
	}
	if utf8.Valid(data) {
		return string(data), false
	}
	if holdsUTF8(data) {
		return strings.ToValidUTF8(string(data), "\ufffd"), true
	}
	var out strings.Builder
	for _, b := range data {
		out.WriteRune(charmap.Windows1252.DecodeByte(b))
	}
	return out.String(), strings.ContainsRune(out.String(), utf8.RuneError)
}

// holdsUTF8 reports whether data has a UTF-8 character of several bytes, which
// Windows-1252 would misread as a run of accented letters and signs.
func holdsUTF8(data []byte) bool {
	return bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError })
}

// byteOrder recognises UTF-16 by its mark, or else by the zero byte that each
// ASCII character has on one side. It is nil for anything else.
func byteOrder(data []byte) binary.ByteOrder {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > len(data)/4:
		return binary.BigEndian
	case zeros[1] > len(data)/4:
		return binary.LittleEndian
	}
	return nil
}
