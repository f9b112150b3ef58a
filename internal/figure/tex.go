package figure

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// setTeX sets the part of TeX's mathematics that labels need: scripts, fractions, roots, accents, brackets, fonts
// and named signs. It follows appendix G of The TeXbook in outline. Nothing in the source is run or expanded.
func setTeX(source string, size float64) ([]piece, error) {
	if len(source) > longestLabel {
		return nil, errors.New("it is too long")
	}
	p := &texParser{rest: []rune(source)}
	s := style{size: size, base: size, variant: italic}
	atoms := p.list(s)
	if token := p.next(); token != "" {
		p.fail("%s closes nothing", token)
	}
	return spaced(atoms, s), p.err
}

// A class says what space a symbol has around it.
type class int

const (
	ordinary class = iota
	function
	operation
	relation
	opening
	punctuation
	closing
	enclosed // in \left and \right
)

type atom struct {
	box
	class class
}

type style struct {
	size, base float64 // base is the size outside all scripts
	variant    variant // of letters
	text       bool    // spaces count, and signs are characters like any other
}

func (s style) smaller(by float64) style {
	s.size = max(s.size*by, 0.55*s.base)
	return s
}

func (s style) script() style { return s.smaller(0.72) }

type texParser struct {
	rest  []rune
	depth int
	err   error
}

// fail notes the first fault, and ends the source.
func (p *texParser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	p.rest = nil
}

// peek returns the next character or command, or "" at the end.
func (p *texParser) peek() string {
	n := min(1, len(p.rest))
	if len(p.rest) > 1 && p.rest[0] == '\\' {
		for n < len(p.rest) && p.rest[n] < unicode.MaxASCII && unicode.IsLetter(p.rest[n]) {
			n++
		}
		n = max(n, 2)
	}
	return string(p.rest[:n])
}

func (p *texParser) next() string {
	token := p.peek()
	p.rest = p.rest[len([]rune(token)):]
	return token
}

func (p *texParser) skipSpaces() {
	for p.peek() == " " {
		p.next()
	}
}

func (p *texParser) expect(token string) {
	if p.next() != token {
		p.fail("a %s is missing", token)
	}
}

// list reads atoms up to the end of a group, or one of the further tokens.
func (p *texParser) list(s style, ends ...string) (atoms []atom) {
	for {
		if !s.text {
			p.skipSpaces()
		}
		token := p.peek()
		if token == "" || token == "}" || token == `\right` || slices.Contains(ends, token) {
			return atoms
		}
		if v, ok := fontSwitch(token); ok {
			p.next()
			s.variant = v
			continue
		}
		var a atom
		if s.text || token != "^" && token != "_" && token != "'" {
			a = p.atom(s)
		}
		if !s.text {
			a.box = p.scripts(a.box, s)
		}
		atoms = append(atoms, a)
	}
}

func (p *texParser) scripts(base box, s style) box {
	var sub, sup box
	for {
		p.skipSpaces()
		switch p.peek() {
		case "_":
			p.next()
			sub.append(p.argument(s.script()))
		case "^":
			p.next()
			sup.append(p.argument(s.script()))
		case "'":
			p.next()
			base.width += base.slant
			base.append(glyph('′', upright, s.size))
		default:
			if sub.width+sup.width == 0 {
				return base
			}
			return base.withScripts(sub, sup, s.size)
		}
	}
}

// argument reads a group, or one symbol.
func (p *texParser) argument(s style) box {
	p.skipSpaces()
	if token := p.peek(); token == "" || token == "}" || token == "^" || token == "_" {
		p.fail("a script or a command lacks its argument")
	}
	return p.atom(s).box
}

func (p *texParser) atom(s style) atom {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > 40 {
		p.fail("it is nested too deeply")
	}
	switch token := p.next(); {
	case token == "":
		return atom{}
	case token == "{":
		body := joined(p.list(s), s)
		p.expect("}")
		return atom{box: body}
	case token[0] == '\\':
		return p.command(token, s)
	default:
		return symbol([]rune(token)[0], s)
	}
}

func (p *texParser) command(name string, s style) atom {
	if r, ok := texSigns()[name[1:]]; ok {
		return symbol(r, s)
	}
	if width, ok := texSpace(name); ok {
		return atom{box: box{width: width * s.size}}
	}
	if mark, ok := texAccent(name); ok {
		b := p.argument(s)
		b.accent(mark, s.size)
		return atom{box: b}
	}
	if inner, ok := texFont(name, s); ok {
		return atom{box: p.argument(inner)}
	}
	switch name {
	case `\frac`, `\tfrac`, `\dfrac`:
		num := p.argument(s.smaller(0.8))
		return atom{box: fraction(num, p.argument(s.smaller(0.8)), s.size)}
	case `\sqrt`:
		var index box
		if p.peek() == "[" {
			p.next()
			index = joined(p.list(s.smaller(0.55), "]"), s.script())
			p.expect("]")
		}
		return atom{box: radical(index, p.argument(s), s.size)}
	case `\overline`, `\bar`:
		b := p.argument(s)
		b.overline(s.size)
		return atom{box: b}
	case `\left`:
		return p.bracketed(s)
	case `\big`, `\Big`, `\bigl`, `\bigr`, `\Bigl`, `\Bigr`, `\displaystyle`, `\textstyle`:
		return p.atom(s)
	case `\operatorname`:
		s.variant = upright
		return atom{p.argument(s), function}
	}
	if !slices.Contains(strings.Fields(texFunctions), name[1:]) {
		p.fail("labels have no command %s", name)
	}
	a := atom{class: function}
	for _, r := range name[1:] {
		a.append(glyph(r, upright, s.size))
	}
	return a
}

// bracketed reads what follows \left.
func (p *texParser) bracketed(s style) (a atom) {
	bracket := func() rune {
		p.skipSpaces()
		token := p.next()
		if r, ok := texSigns()[strings.TrimPrefix(token, `\`)]; ok && token[0] == '\\' {
			return r
		}
		if len([]rune(token)) != 1 {
			p.fail(`\left and \right need a bracket`)
			return '.'
		}
		return []rune(token)[0]
	}
	left := bracket()
	body := joined(p.list(s), s)
	p.expect(`\right`)
	if left != '.' {
		a.append(delimiter(left, body, s.size))
	}
	a.append(body)
	a.width += body.slant
	if right := bracket(); right != '.' {
		a.append(delimiter(right, body, s.size))
	}
	a.class = enclosed
	return a
}

// symbol sets one character of a formula.
func symbol(r rune, s style) atom {
	if s.text {
		return atom{box: glyph(r, s.variant, s.size)}
	}
	switch r {
	case '-':
		r = '−'
	case '*':
		r = '∗'
	case '~':
		r = ' '
	}
	v := s.variant
	if r = v.letter(r); !unicode.IsLetter(r) || unicode.IsUpper(r) && unicode.Is(unicode.Greek, r) {
		v &^= italic
	}
	return atom{glyph(r, v, s.size), classOf(r)}
}

// spaced puts between atoms the spaces that their classes ask for.
func spaced(atoms []atom, s style) (pieces []piece) {
	previous := opening
	for i, a := range atoms {
		if a.class == operation && (i == len(atoms)-1 || previous != ordinary && previous < closing) {
			a.class = ordinary // a sign, as in -x
		}
		var space float64
		switch {
		case i == 0:
		case previous == function && a.class <= function || a.class == function && previous == ordinary:
			space = 3
		case s.size < 0.75*s.base || previous == relation && a.class == relation: // scripts are set tight
		case previous == relation || a.class == relation:
			space = 5
		case previous == operation || a.class == operation:
			space = 4
		case previous == punctuation:
			space = 3
		}
		p := piece{breaks: previous == operation || previous == relation || previous == punctuation}
		p.width = space / 18 * s.size
		if i > 0 && (len(a.runs) == 0 || !a.runs[0].face.italic) {
			p.width += atoms[i-1].slant
		}
		p.append(a.box)
		pieces, previous = append(pieces, p), a.class
	}
	return pieces
}

func joined(atoms []atom, s style) (b box) {
	for _, p := range spaced(atoms, s) {
		b.append(p.box)
	}
	return b
}
