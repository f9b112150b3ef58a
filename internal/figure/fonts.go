package figure

import (
	"slices"
	"strings"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavumathtexgyre"
	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavuserif"
	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifbolditalic"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// A variant is a kind of letter.
type variant int

const (
	upright variant = 0
	italic  variant = 1 << (iota - 1)
	bold
	calligraphic
	blackboard
)

// A face is a font, which is read when it is first needed.
type face struct {
	family       string
	bold, italic bool
	scale        float64 // brings its letters to the size of those of the main face
	ttf          []byte  // nil for a font of the system, which is never embedded
	font         func() *sfnt.Font
}

// mainFamily has the widths of Times, so an SVG looks right in a program that ignores its fonts.
const mainFamily = "Liberation Serif"

// builtIn has the main face in the order of its variants, and then those that have what it lacks.
var builtIn = sync.OnceValue(func() []*face {
	faces := []*face{
		{family: mainFamily, scale: 1, ttf: liberationserifregular.TTF},
		{family: mainFamily, scale: 1, ttf: liberationserifitalic.TTF, italic: true},
		{family: mainFamily, scale: 1, ttf: liberationserifbold.TTF, bold: true},
		{family: mainFamily, scale: 1, ttf: liberationserifbolditalic.TTF, bold: true, italic: true},
		{family: "DejaVu Serif", scale: 0.88, ttf: dejavuserif.TTF},
		{family: "DejaVu Math TeX Gyre", scale: 0.88, ttf: dejavumathtexgyre.TTF},
		{family: "DejaVu Sans", scale: 0.88, ttf: dejavusans.TTF},
	}
	for _, f := range faces {
		f.font = sync.OnceValue(func() *sfnt.Font {
			parsed, err := sfnt.Parse(f.ttf)
			if err != nil {
				panic(err)
			}
			return parsed
		})
	}
	return faces
})

// raisedAndLowered are taken from one face, so that they match: the main face has only some of them.
const raisedAndLowered = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎"

// faceFor returns the first face that has a character. If none has, it returns one that draws a box for it.
func faceFor(r rune, v variant) *face {
	faces := builtIn()
	if main := faces[v&(bold|italic)]; main.has(r) && !strings.ContainsRune(raisedAndLowered, r) {
		return main
	}
	for _, f := range faces[4:] {
		if f.has(r) {
			return f
		}
	}
	if f := systemFace(r); f != nil {
		return f
	}
	return faces[len(faces)-1]
}

// index is 0, which is the box, for a character that the face lacks.
func (f *face) index(r rune) sfnt.GlyphIndex {
	index, _ := f.font().GlyphIndex(nil, r)
	return index
}

func (f *face) has(r rune) bool { return f.index(r) != 0 }

// embeds reports whether a character can go into a file. fpdf cuts only TrueType fonts, and Unicode's first plane.
func (f *face) embeds(r rune) bool { return f.ttf != nil && r <= 0xffff && f.has(r) }

// source is a copy of the font for fpdf, which writes to what it is given.
func (f *face) source() []byte { return slices.Clone(f.ttf) }

// em is the size at which glyphs are read, large enough for rounding not to show.
const em = 1024 * 64

// measure returns the advance of a character and the bounds of its ink, in ems.
func (f *face) measure(r rune) (advance float64, ink rect) {
	bounds, width, _ := f.font().GlyphBounds(nil, f.index(r), em, font.HintingNone) // zero for a damaged font
	if !f.has(r) {                                                                  // a viewer of an SVG may have it, and it is likely to be as wide as a Chinese one
		width = em * 9 / 8
	}
	low, high := inEms(bounds.Min), inEms(bounds.Max)
	return float64(width) / em, rect{Point{low.X, high.Y}, Point{high.X, low.Y}}
}

func inEms(p fixed.Point26_6) Point { return Point{float64(p.X) / em, -float64(p.Y) / em} }

// A path takes the outlines of glyphs.
type path interface {
	moveTo(p Point)
	curveTo(a, b, end Point)
}

// trace gives the outlines of a run that is set from an origin.
func (r run) trace(to path, origin Point, turned bool) {
	start := r.at
	for _, char := range r.text {
		segments, _ := r.face.font().LoadGlyph(nil, r.face.index(char), em, nil) // none for a damaged font
		var last Point
		for _, s := range segments {
			var p [3]Point
			for i, arg := range s.Args {
				p[i] = start.plus(Point{}.towards(inEms(arg), r.size)).from(origin, turned)
			}
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				to.moveTo(p[0])
				last = p[0]
				continue
			case sfnt.SegmentOpLineTo:
				p = [3]Point{last, p[0], p[0]}
			case sfnt.SegmentOpQuadTo:
				p = [3]Point{last.towards(p[0], 2.0/3), p[1].towards(p[0], 2.0/3), p[1]}
			}
			to.curveTo(p[0], p[1], p[2])
			last = p[2]
		}
		advance, _ := r.face.measure(char)
		start.X += advance * r.size
	}
}
