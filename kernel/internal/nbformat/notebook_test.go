package nbformat

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// sample is laid out as Jupyter writes it, and holds things that this package does not know.
const sample = `{
 "cells": [
  {
   "attachments": {},
   "cell_type": "hologram",
   "id": "a",
   "metadata": {
    "size": 1.50
   },
   "source": "<λ> & μ"
  },
  {
   "cell_type": "code",
   "execution_count": 7,
   "id": "b",
   "metadata": {},
   "outputs": [],
   "source": [
    "a = 1\n",
    "a"
   ]
  }
 ],
 "metadata": {
  "serial": 123456789012345678901234567890
 },
 "nbformat": 4,
 "nbformat_minor": 5
}
`

func rewrite(t *testing.T, text string) string {
	t.Helper()
	n, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	data, err := n.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	for name, text := range map[string]string{
		"as it is":    sample,
		"BOM":         "\ufeff" + sample,
		"CRLF":        strings.ReplaceAll(sample, "\n", "\r\n"),
		"blank lines": "\n" + strings.ReplaceAll(sample, "\n", "\n \n"),
		"UTF-16":      utf16,
	} {
		if got := rewrite(t, text); got != sample {
			t.Errorf("%s: wrote %s", name, got)
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                                   "the file is empty",
		sample[:70]:                             "line 6 is not valid JSON",
		sample + "{}":                           "line 30 is not valid JSON",
		strings.Repeat("[", 200_000):            "line 1 is not valid JSON",
		strings.ReplaceAll(sample, "μ", "\xb5"): "line 10 is not UTF-8",
		"[1]":                                   "not a notebook",
		`{"nbformat": 3}`:                       "has format 3",
		`{"nbformat": 4}`:                       "no list of cells",
		`{"nbformat": 4, "cells": [3]}`:         "entry 1 of the list of cells has no cell_type",
		strings.Replace(sample, `"a = 1\n"`, "1", 1): "entry 2 of the list of cells has no source",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %s", text, err, want)
		}
	}
}

func TestCellsGetIdsOnlyWhereTheFormatHasThem(t *testing.T) {
	const cells = `"cells": [{"cell_type": "raw"}, {"cell_type": "raw", "id": "cell-1"}, {"cell_type": "raw", "id": "cell-1"}]}`
	got := rewrite(t, `{"nbformat": 4, "nbformat_minor": 5, `+cells)
	for _, id := range []string{"cell-1", "cell-2", "cell-3"} {
		if strings.Count(got, id) != 1 {
			t.Errorf("%s is not there once in %s", id, got)
		}
	}
	if got := rewrite(t, `{"nbformat": 4, "nbformat_minor": 4, `+cells); strings.Contains(got, "cell-2") {
		t.Errorf("format 4.4 was given ids: %s", got)
	}
}

func picture(shade uint8, level png.CompressionLevel) object {
	img := image.NewGray(image.Rect(0, 0, 20, 10))
	img.Pix[7] = shade
	var file bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: level}).Encode(&file, img)
	return object{"output_type": "display_data", "data": object{"image/png": base64.StdEncoding.EncodeToString(file.Bytes()) + "\n"}}
}

func TestDifference(t *testing.T) {
	shown := func(outputs ...any) Shown { return Cell{object{"outputs": outputs}}.Shown() }
	text := func(s any) object { return object{"output_type": "stream", "name": "stdout", "text": s} }
	result := func(count int, plain, latex string) object {
		return object{"output_type": "execute_result", "execution_count": count, "data": object{"text/plain": plain, "text/latex": latex}}
	}
	for _, test := range []struct {
		stored, now Shown
		want        string
	}{
		{shown(text("a\r\n"), text("b\n")), shown(text([]any{"a\n", "b\n"})), ""},
		{shown(result(9, "x", "$x$")), shown(result(1, "x", "$x$")), ""},
		{shown(picture(1, png.NoCompression)), shown(picture(1, png.BestCompression)), ""},
		{shown(picture(1, png.NoCompression)), shown(picture(2, png.NoCompression)), "  stored: a figure\n  now:    a figure"},
		{shown(result(1, "x", "$x$")), shown(result(1, "x", "$y$")), "  stored: \"$x$\" (text/latex)\n  now:    \"$y$\" (text/latex)"},
		{shown(), shown(text("1\n")), "  stored: nothing\n  now:    \"1\\n\" (stdout)"},
		{shown(text("1\n")), shown(), "  stored: \"1\\n\" (stdout)\n  now:    nothing"},
	} {
		if got := test.stored.Difference(test.now); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

// FuzzParse checks that whatever is read can be used, and is written in a form that is stable.
func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add(`{"nbformat":4,"cells":[{"cell_type":"code","source":"","metadata":{"tags":[{}]},"outputs":[1,{"data":{"image/png":2}}]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse([]byte(text))
		if err != nil {
			return
		}
		for _, cell := range n.Cells {
			if difference := cell.Shown().Difference(cell.Shown()); difference != "" {
				t.Errorf("a cell differs from itself: %s", difference)
			}
		}
		if once := rewrite(t, text); rewrite(t, once) != once {
			t.Errorf("%q changes when it is written again", once)
		}
	})
}
