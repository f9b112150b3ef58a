package nbformat

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Shown is what a cell's outputs show, apart from how a front end happened to store them: counts,
// metadata, line ends, and the pieces in which a stream arrived make no difference.
type Shown []part

// A part is one form of one output.
type part struct {
	form string // a MIME type, a stream's name or "error"
	text string
}

// Shown returns what the cell's outputs show now.
func (c Cell) Shown() Shown {
	var shown Shown
	outputs, _ := c.json["outputs"].([]any)
	for _, each := range outputs {
		output, _ := each.(object)
		switch output["output_type"] {
		case "stream":
			p := newPart(fmt.Sprint(output["name"]), output["text"])
			p.text = timing().ReplaceAllString(p.text, "$1 ... s")
			if last := len(shown) - 1; last >= 0 && shown[last].form == p.form {
				shown[last].text += p.text
			} else {
				shown = append(shown, p)
			}
		case "error":
			shown = append(shown, newPart("error", output["evalue"]))
		default:
			data, _ := output["data"].(object)
			// Backwards, so that a difference is reported in plain text if it shows there.
			for _, mime := range slices.Backward(slices.Sorted(maps.Keys(data))) {
				shown = append(shown, newPart(mime, data[mime]))
			}
		}
	}
	return shown
}

// timing matches the note of the command time, which differs from run to run.
var timing = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^(note: .* took) [0-9.]+ s$`) })

func newPart(form string, value any) part {
	text, _ := joinLines(value)
	return part{form, strings.ReplaceAll(text, "\r\n", "\n")}
}

// A Kind is a kind of output.
type Kind int

// The kinds of output.
const (
	Text Kind = iota // a result, or what was printed
	Figure
	Error
)

// Outputs divides what is shown into its outputs, each with all its forms. It sets apart the notes: standard error, and
// the line that says that a result was shortened.
func (stored Shown) Outputs() (outputs []Shown, notes string) {
	for _, p := range stored {
		if p.form == "stdout" || p.form == "text/plain" {
			p.text = shortened().ReplaceAllString(p.text, "")
		}
		switch last := len(outputs) - 1; {
		case p.form == "stderr":
			notes += p.text
		case p.form == "stdout" && p.text == "":
		case p.form == "stdout" && last >= 0 && outputs[last][0].form == p.form:
			outputs[last][0].text += p.text
		case last >= 0 && p.form != "text/plain" && strings.Contains(p.form, "/"): // it follows its plain form
			outputs[last] = append(outputs[last], p)
		default:
			outputs = append(outputs, Shown{p})
		}
	}
	return outputs, notes
}

var shortened = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^Shortened\. print.*\n|\nShortened\. print.*\z`)
})

// Kind returns that of one of the Outputs.
func (stored Shown) Kind() Kind {
	switch {
	case stored[0].form == "error":
		return Error
	case slices.ContainsFunc(stored, func(p part) bool { return strings.HasPrefix(p.form, "image/") }):
		return Figure
	}
	return Text
}

// Text returns the plain form of one of the Outputs.
func (stored Shown) Text() string { return stored[0].text }

// Difference describes the first way in which now differs from what was stored, or is empty.
func (stored Shown) Difference(now Shown) string {
	for i := range max(len(stored), len(now)) {
		was, is := stored.at(i), now.at(i)
		if was == is || was.form == "image/png" && is.form == was.form && samePixels(was.text, is.text) {
			continue
		}
		common := commonPrefix([]rune(was.text), []rune(is.text))
		return fmt.Sprintf("  stored: %s\n  now:    %s", was.around(common), is.around(common))
	}
	return ""
}

func (stored Shown) at(i int) part {
	if i < len(stored) {
		return stored[i]
	}
	return part{}
}

func commonPrefix(a, b []rune) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// around shows the text near a position.
func (p part) around(at int) string {
	const before, after = 30, 50
	switch p.form {
	case "":
		return "nothing"
	case "image/png":
		return "a figure"
	}
	runes := []rune(p.text)
	from, to := max(at-before, 0), min(at+after, len(runes))
	text := string(runes[from:to])
	if from > 0 {
		text = "..." + text
	}
	if to < len(runes) {
		text += "..."
	}
	return fmt.Sprintf("%q (%s)", text, p.form)
}

// samePixels compares two PNG files in base 64. Another release of Go may compress them differently.
func samePixels(stored, now string) bool {
	open := func(text string) io.Reader { return base64.NewDecoder(base64.StdEncoding, strings.NewReader(text)) }
	b, err := png.Decode(open(now))
	if err != nil {
		return false
	}
	// The size is read first, since decoding reserves whatever a file claims.
	if size, err := png.DecodeConfig(open(stored)); err != nil || image.Rect(0, 0, size.Width, size.Height) != b.Bounds() {
		return false
	}
	a, err := png.Decode(open(stored))
	return err == nil && bytes.Equal(pixels(a), pixels(b))
}

func pixels(picture image.Image) []byte {
	rgba := image.NewRGBA(picture.Bounds())
	draw.Draw(rgba, rgba.Rect, picture, image.Point{}, draw.Src)
	return rgba.Pix
}
