package figure

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A Label is a line of text and mathematics. The zero Label is empty.
type Label struct {
	parts []part
	given bool
}

// A part is text, or TeX with the text that stands for it if it cannot be set.
type part struct {
	text, tex string
	typed     bool // by the user, who is told if the TeX cannot be set
}

// Text is a label that is drawn as it stands.
func Text(s string) Label { return Label{parts: []part{{text: norm.NFC.String(s)}}} }

// Formula is mathematics in TeX. If that has more than labels know, the plain form is drawn.
func Formula(tex, plain string) Label { return Label{parts: []part{{text: plain, tex: tex}}} }

// Markup is text in which TeX stands between dollar signs. As in Pandoc, the first sign has no space after it, and
// the second has no space before it and no digit after it. Any other, and \$, is a dollar sign.
func Markup(s string) (l Label) {
	// The language has read the starts of \nu, \rho and \tau as escapes.
	unescape := strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`)
	var text []rune
	for rest := []rune(norm.NFC.String(s)); len(rest) > 0; rest = rest[1:] {
		switch end := closingDollar(rest); {
		case end > 0:
			tex := unescape.Replace(string(rest[1:end]))
			l.parts = append(l.parts, part{text: string(text)}, part{"$" + tex + "$", tex, true})
			text, rest = nil, rest[end:]
		case len(rest) > 1 && rest[0] == '\\' && rest[1] == '$':
			text, rest = append(text, '$'), rest[1:]
		default:
			text = append(text, rest[0])
		}
	}
	l.parts = append(l.parts, part{text: string(text)})
	return l
}

// closingDollar returns the index of the sign that ends the mathematics at the start of s, or 0.
func closingDollar(s []rune) int {
	if len(s) < 3 || s[0] != '$' || s[1] == ' ' || s[1] == '$' {
		return 0
	}
	for i := 2; i < len(s); i++ {
		if s[i] != '$' || s[i-1] == '\\' {
			continue
		}
		if s[i-1] == ' ' || i+1 < len(s) && unicode.IsDigit(s[i+1]) {
			return 0
		}
		return i
	}
	return 0
}

// Join puts labels side by side, with nothing in between.
func Join(labels ...Label) (joined Label) {
	for _, l := range labels {
		joined.parts, joined.given = append(joined.parts, l.parts...), joined.given || l.given
	}
	return joined
}

// Given marks a label as the user's own. If it is long it goes on in further lines, where another is cut short.
func (l Label) Given() Label {
	l.given = true
	return l
}

// Implied undoes Given, for a label that is used in a place that the user did not name.
func (l Label) Implied() Label { return Label{parts: l.parts} }

// String is the label as plain text.
func (l Label) String() string {
	var out strings.Builder
	for _, p := range l.parts {
		out.WriteString(p.text)
	}
	return out.String()
}

// IsGiven reports whether the user chose the label.
func (l Label) IsGiven() bool { return l.given }

func (l Label) isEmpty() bool { return strings.TrimSpace(l.String()) == "" }

func (l Label) equal(m Label) bool { return slices.Equal(l.parts, m.parts) }

// faults says what of the label is not drawn as it was meant.
func (l Label) faults() (notes []string) {
	var missing []string
	for _, p := range l.parts {
		pieces, err := p.pieces(1)
		if err != nil && p.typed {
			notes = append(notes, fmt.Sprintf("%s is drawn as it was typed, since %v.", p.text, err))
		}
		for _, piece := range pieces {
			for _, r := range piece.runs {
				for _, char := range r.text {
					if name := fmt.Sprintf("%#U", char); !r.face.has(char) && !slices.Contains(missing, name) {
						missing = append(missing, name)
					}
				}
			}
		}
	}
	if len(missing) > 5 {
		missing = append(missing[:4], fmt.Sprint("and ", len(missing)-4, " more"))
	}
	if missing != nil {
		notes = append(notes, "no font here has "+strings.Join(missing, ", ")+", so a box is drawn in its place. "+
			"Install a font that has it, or save the figure as SVG, which leaves the font to the viewer.")
	}
	return notes
}

// A piece is a part of a line that is never divided.
type piece struct {
	box
	breaks  bool // a line may end before it
	newline bool // a line must
}

// longestLabel bounds the work on one part, in bytes. No page has room for more.
const longestLabel = 4000

// pieces sets the part. If its TeX is at fault, the pieces are those of its text.
func (p part) pieces(size float64) (pieces []piece, err error) {
	if p.tex != "" {
		if pieces, err = setTeX(p.tex, size); err == nil {
			return pieces, nil
		}
		pieces = nil
	}
	previous := rune(0)
	for i, r := range p.text {
		switch {
		case i > longestLabel:
			return pieces, err
		case r == '\n':
			pieces = append(pieces, piece{breaks: true, newline: true})
		case unicode.Is(unicode.Mn, r) && len(pieces) > 0:
			pieces[len(pieces)-1].accent(r, size)
		default:
			pieces = append(pieces, piece{box: glyph(r, upright, size), breaks: previous == ' '})
		}
		previous = r
	}
	return pieces, err
}

// mostLines is how many lines a label of the user's may take.
const mostLines = 4

// set lays out the label within a width. Its origin is on the baseline of the first line.
func (l Label) set(size, width float64, centred bool) (block box) {
	if l.isEmpty() {
		return block
	}
	var pieces []piece
	for _, p := range l.parts {
		set, _ := p.pieces(size)
		if !l.given && slices.ContainsFunc(set, func(p piece) bool { return p.width > width }) {
			set, _ = part{text: p.text}.pieces(size) // text can be cut anywhere
		}
		pieces = append(pieces, set...)
	}
	most := 1
	if l.given {
		most = mostLines
	}
	var lines []box
	for len(pieces) > 0 && len(lines) < most {
		line := box{ascent: 0.72 * size, descent: 0.24 * size}
		n := fitting(pieces, width)
		var end box
		if n < len(pieces) && len(lines) == most-1 {
			end = glyph('…', upright, size)
			n = fitting(pieces, width-end.width)
		}
		for _, p := range pieces[:n] {
			line.append(p.box)
		}
		line.append(end)
		if line.width > width {
			line = line.scaled(width / line.width)
		}
		lines, pieces = append(lines, line), pieces[n:]
		block.width = max(block.width, line.width)
	}
	for i, line := range lines {
		var at Point
		if centred {
			at.X = (block.width - line.width) / 2
		}
		if i > 0 {
			at.Y = -block.descent - 0.15*size - line.ascent
		}
		block.put(line, at)
	}
	return block
}

// fitting is the number of pieces for the next line, which is at least one.
func fitting(pieces []piece, width float64) int {
	used, lastBreak := pieces[0].width, 0
	for i := 1; i < len(pieces); i++ {
		if pieces[i].breaks {
			lastBreak = i
		}
		used += pieces[i].width
		switch {
		case pieces[i].newline || used > width && lastBreak == 0:
			return i
		case used > width:
			return lastBreak
		}
	}
	return len(pieces)
}
