package figure

import (
	"image/color"
	"math"
	"slices"
	"unicode"
)

// A box is typeset matter. Its origin is at the left end of its baseline.
type box struct {
	width, ascent, descent float64
	slant                  float64 // how far its last letter leans out on the right
	runs                   []run
	rules                  []rule
}

// A run is text in one face and size.
type run struct {
	at          Point
	text        string
	face        *face
	size, width float64
}

// A rule is a line in a formula: the bar of a fraction, or a radical sign.
type rule struct {
	points []Point
	width  float64
}

// Proportions of a formula, in ems.
const (
	mathAxis  = 0.26 // the height of a minus sign
	ruleWidth = 0.045
	xHeight   = 0.45
)

// glyph sets one character, in the first face that has it.
func glyph(r rune, v variant, size float64) box {
	switch {
	case unicode.IsSpace(r) || unicode.IsControl(r):
		r = ' '
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector):
		return box{}
	}
	f := faceFor(r, v)
	size *= f.scale
	advance, ink := f.measure(r)
	b := box{width: advance * size, ascent: ink.max.Y * size, descent: -ink.min.Y * size}
	b.runs = []run{{text: string(r), face: f, size: size, width: b.width}}
	if f.italic {
		b.slant = max(0, ink.max.X-advance) * size
	}
	return b
}

func (b box) height() float64 { return b.ascent + b.descent }

// thickness is the room that the box takes across its baseline, with a gap, or 0 if it is empty.
func (b box) thickness(gap float64) float64 {
	if b.width == 0 {
		return 0
	}
	return b.height() + gap
}

// put adds the matter of another box, with its origin at a point. The width stays.
func (b *box) put(other box, at Point) {
	b.ascent, b.descent = max(b.ascent, other.ascent+at.Y), max(b.descent, other.descent-at.Y)
	for _, r := range other.runs {
		r.at = r.at.plus(at)
		if n := len(b.runs) - 1; n >= 0 && b.runs[n].goesOnIn(r) {
			b.runs[n].text += r.text
			b.runs[n].width += r.width
		} else {
			b.runs = append(b.runs, r)
		}
	}
	for _, r := range other.rules {
		r.points = slices.Clone(r.points)
		for i, p := range r.points {
			r.points[i] = p.plus(at)
		}
		b.rules = append(b.rules, r)
	}
}

func (r run) goesOnIn(next run) bool {
	return r.face == next.face && r.size == next.size && r.at.Y == next.at.Y &&
		math.Abs(r.at.X+r.width-next.at.X) < 1e-9
}

func (b *box) append(other box) {
	b.put(other, Point{b.width, 0})
	b.width, b.slant = b.width+other.width, other.slant
}

func (b box) scaled(by float64) box {
	scale := func(p Point) Point { return Point{}.towards(p, by) }
	out := box{width: b.width * by, ascent: b.ascent * by, descent: b.descent * by}
	for _, r := range b.runs {
		out.runs = append(out.runs, run{scale(r.at), r.text, r.face, r.size * by, r.width * by})
	}
	for _, r := range b.rules {
		line := rule{width: r.width * by}
		for _, p := range r.points {
			line.points = append(line.points, scale(p))
		}
		out.rules = append(out.rules, line)
	}
	return out
}

// accent centres a combining mark over the box, or under it if that is where it belongs.
func (b *box) accent(r rune, size float64) {
	mark := glyph(r, upright, size)
	if len(mark.runs) == 0 {
		return
	}
	_, ink := mark.runs[0].face.measure(r)
	at := Point{X: b.width/2 - ink.centre().X*mark.runs[0].size}
	if ink.min.Y > xHeight/2 {
		at.Y = b.ascent + 0.06*size - ink.min.Y*mark.runs[0].size
		if len(b.runs) > 0 && b.runs[0].face.italic {
			at.X += 0.14 * b.ascent
		}
	}
	b.put(mark, at)
}

// overline draws a bar over the box.
func (b *box) overline(size float64) {
	y := b.ascent + 0.12*size
	b.rules = append(b.rules, rule{[]Point{{0.06 * size, y}, {b.width + b.slant, y}}, ruleWidth * size})
	b.ascent = y + ruleWidth*size
}

// withScripts attaches a subscript and a superscript, of which either may be empty.
func (b box) withScripts(sub, sup box, size float64) (out box) {
	out.append(b)
	down, up := 0.17*size, max(0.38*size, b.ascent-0.36*size, sup.descent+xHeight*size/4)
	if down = max(down, b.descent-0.1*size); sub.width > 0 && sup.width > 0 {
		down = max(down, sub.ascent+sup.descent+0.14*size-up)
	}
	if sub.width > 0 {
		out.put(sub, Point{b.width, -down})
		out.width = b.width + sub.width
	}
	if sup.width > 0 {
		left := b.width + b.slant + 0.04*size
		out.put(sup, Point{left, up})
		out.width = max(out.width, left+sup.width)
	}
	out.width, out.slant = out.width+0.04*size, 0
	return out
}

func fraction(num, den box, size float64) box {
	y, gap, side := mathAxis*size, 0.12*size, 0.08*size
	b := box{width: max(num.width, den.width) + 3*side}
	b.put(num, Point{(b.width - num.width) / 2, y + gap + num.descent})
	b.put(den, Point{(b.width - den.width) / 2, y - gap - den.ascent})
	b.rules = append(b.rules, rule{[]Point{{side, y}, {b.width - side, y}}, ruleWidth * size})
	return b
}

func radical(index, body box, size float64) (b box) {
	top, bottom := max(body.ascent, xHeight*size)+0.14*size, -max(body.descent, 0.05*size)
	hook, left := bottom+0.45*min(top-bottom, size), max(0, index.width-0.25*size)
	b.put(index, Point{0, hook + 0.12*size})
	b.put(body, Point{left + 0.6*size, 0})
	b.width = left + 0.68*size + body.width + body.slant
	sign := []Point{{left + 0.04*size, hook - 0.06*size}, {left + 0.14*size, hook}, {left + 0.3*size, bottom},
		{left + 0.54*size, top}, {b.width - 0.04*size, top}}
	b.rules = append(b.rules, rule{sign, ruleWidth * size})
	b.ascent, b.descent = max(b.ascent, top+ruleWidth*size), max(b.descent, -bottom)
	return b
}

// delimiter is a bracket that is as tall as a body.
func delimiter(r rune, body box, size float64) (b box) {
	reach := 2 * max(body.ascent-mathAxis*size, body.descent+mathAxis*size)
	plain := glyph(r, upright, size)
	if reach <= 1.3*size || plain.height() <= 0 {
		return plain
	}
	tall := plain.scaled(0.92 * reach / max(plain.height(), 0.8*size))
	b.put(tall, Point{0, mathAxis*size - (tall.ascent-tall.descent)/2})
	b.width = tall.width
	return b
}

func (b box) paint(c canvas, origin Point, turned bool, ink color.NRGBA) {
	if len(b.runs) > 0 {
		c.text(b.runs, origin, turned, ink)
	}
	for _, r := range b.rules {
		line := make([]Point, len(r.points))
		for i, p := range r.points {
			line[i] = p.from(origin, turned)
		}
		c.stroke(line, pen{ink: ink, width: r.width})
	}
}
