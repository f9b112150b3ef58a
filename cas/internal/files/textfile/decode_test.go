package textfile

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/laurent/laurent/cas/internal/work"
)

func encode16(order binary.AppendByteOrder, s string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func wantError(t *testing.T, part string, f func()) {
	t.Helper()
	if err := work.Catch(f); err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func TestDecode(t *testing.T) {
	const want = "a = 2×x²\nµ – 1\n"
	for name, data := range map[string]string{
		"UTF-8":           want,
		"mark and CRLF":   "\ufeffa = 2×x²\r\nµ – 1\r\n",
		"CR":              "a = 2×x²\rµ – 1\r",
		"UTF-16LE":        encode16(binary.LittleEndian, "\ufeff"+want),
		"UTF-16BE":        encode16(binary.BigEndian, "\ufeff"+want),
		"UTF-16LE, plain": encode16(binary.LittleEndian, want),
		"UTF-16BE, plain": encode16(binary.BigEndian, want),
		"Windows-1252":    "a = 2\xd7x\xb2\r\n\xb5 \x96 1\r\n\x1a",
	} {
		if got := Decode(name, []byte(data)); got != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for data, part := range map[string]string{
		"PK\x03\x04\x14\x00\x06\x00\x08\x00 a spreadsheet": "not a text file",
		"λ\n\xd7":          "line 2: the text is damaged",
		"1\n2\n\x81":       "line 3: the text is damaged",
		"\xff\xfe1\x002":   "line 1: the text is damaged",
		"\xff\xfe\x00\xd8": "line 1: the text is damaged",
	} {
		wantError(t, part, func() { Decode("f", []byte(data)) })
	}
}

func TestRead(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.txt")
	wantError(t, "there is no file", func() { Read(nil, path) })
	wantError(t, "folder", func() { Read(nil, dir) })
	if err := os.WriteFile(path, []byte("1 2\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := Read(nil, path); got != "1 2\n" {
		t.Errorf("got %q", got)
	}
	if err := work.Catch(func() { Read(work.NewMeter(work.Limits{File: 4}), path) }); !errors.Is(err, work.ErrLimit) {
		t.Errorf("a file past the limit gave %v", err)
	}
}
