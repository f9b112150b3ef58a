package render

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A piece is named if it has so many symbols and numbers, and if its repeats have so many in all.
const (
	leastNamed = 10
	leastSaved = 16
	// leastCondition is the size from which a condition in a table is named, even if it stands once.
	leastCondition = 20
)

// A role is what a named piece is, and so which letters suit it.
type role int

const (
	anyPiece role = iota
	condition
	divisor
	rootPolynomial
	indexedRoot
)

var roleLetters = [...]string{
	anyPiece:       "A B C F G K L M W Lambda Xi",
	condition:      "P Q U V",
	divisor:        "D N R Z Theta",
	rootPolynomial: "p q f h",
	indexedRoot:    "rho sigma tau xi zeta chi eta kappa",
}

// Abbreviate gives a name to each long piece that n repeats, and adds a line that says what the name stands for. A line
// uses only the names of those above it. The result is for Lines or, if typeset is set, for LaTeX and Typeset, and not
// for an export. No name has the stem of one in n, or of one that taken lists, if that is not nil.
func Abbreviate(n Node, typeset bool, taken func() []string) Node {
	return (&abbreviator{typeset: typeset, taken: taken}).apply(n)
}

// An abbreviator works on one formula.
type abbreviator struct {
	typeset, onlyRoots bool
	taken              func() []string
	inTable            bool

	pieces []piece // each after its parts
	places map[string]int
	roots  map[*Node]occurrence // by their polynomials' terms, which a root shares with its copies

	stems    map[string]bool // that are in use
	letters  [indexedRoot]string
	counts   [indexedRoot]struct{ named, all int }
	families map[[2]int]*rootFamily
	lines    []Node
	defines  []string
}

// A piece stands for all the nodes that are the same but for their sign.
type piece struct {
	parts      []int
	size, uses int
	role       role
	// nameable is set for a sum or a call with no order term in it.
	nameable, holdsOrder, binds bool

	named    bool
	name     string
	negative bool // whether the name stands for the negative of the piece
}

// An occurrence is a node as a piece. It has an occurrence for each of the parts that are shown.
type occurrence struct {
	piece    int
	negative bool
	parts    []occurrence
}

func (b *abbreviator) apply(n Node) Node {
	b.places, b.roots, b.families = map[string]int{}, map[*Node]occurrence{}, map[[2]int]*rootFamily{}
	b.stems = map[string]bool{}
	whole := b.intern(n, anyPiece)
	if !b.choose(whole.piece) {
		return n
	}
	if b.taken != nil {
		for _, name := range b.taken() {
			b.reserve(name)
		}
	}
	n = b.rewrite(n, whole)
	if b.lines == nil {
		return n
	}
	return Node{kind: defined, args: append([]Node{n}, b.lines...), names: b.defines}
}

// shown returns the range of the arguments of n that are written.
func (n Node) shown(typeset bool) (from, to int) {
	switch {
	case n.kind == alternative && typeset:
		return 1, 2
	case n.kind == alternative, n.kind == order:
		return 0, 1
	}
	return 0, len(n.args)
}

// intern finds the piece that n is.
func (b *abbreviator) intern(n Node, r role) (o occurrence) {
	from, to := n.shown(b.typeset)
	o.parts = make([]occurrence, 0, to-from)
	if n.kind == table && !b.inTable {
		b.inTable = true
		defer func() { b.inTable = false }()
	}
	for i, part := range n.args[from:to] {
		o.parts = append(o.parts, b.internPart(n, i, part, r))
	}
	if n.kind == negation {
		o.piece, o.negative = o.parts[0].piece, !o.parts[0].negative
		return o
	}
	var space [64]byte
	key := append(binary.AppendUvarint(append(space[:0], byte(n.kind)), uint64(len(n.text))), n.text...)
	for _, part := range o.parts {
		negative := part.negative
		switch n.kind {
		case sum:
			o.negative = o.parts[0].negative
			negative = negative != o.negative
		case product, quotient, ordered:
			o.negative, negative = o.negative != negative, false
		}
		if key = binary.AppendUvarint(key, uint64(2*part.piece)); negative {
			key = append(key, 1)
		}
	}
	at, seen := b.places[string(key)]
	if !seen {
		at, b.places[string(key)] = len(b.pieces), len(b.pieces)
		b.pieces = append(b.pieces, b.newPiece(n, o.parts))
	}
	o.piece, b.pieces[at].role = at, max(b.pieces[at].role, r)
	return o
}

// internPart interns the i-th part of n, which has a role.
func (b *abbreviator) internPart(n Node, i int, part Node, r role) occurrence {
	switch {
	case n.kind == root && i == 0 && part.kind == sum:
		if _, seen := b.roots[&part.args[0]]; !seen {
			b.roots[&part.args[0]] = b.intern(part, rootPolynomial)
		}
		return b.roots[&part.args[0]]
	case n.kind == quotient && i == 1, r == divisor && (n.kind == product || n.kind == power):
		return b.intern(part, divisor)
	case n.kind == relation && b.inTable:
		return b.intern(part, condition)
	}
	return b.intern(part, anyPiece)
}

func (b *abbreviator) newPiece(n Node, parts []occurrence) piece {
	p := piece{holdsOrder: n.kind == order, binds: n.isRootSum()}
	for _, part := range parts {
		p.parts = append(p.parts, part.piece)
		p.size += b.pieces[part.piece].size
		p.holdsOrder = p.holdsOrder || b.pieces[part.piece].holdsOrder
	}
	p.nameable = !b.onlyRoots && !p.holdsOrder && (n.kind == sum || n.kind == call && n.text != "O")
	if len(parts) == 0 || n.kind == root {
		p.size = 1
	}
	switch n.kind {
	case root:
		p.role = indexedRoot
	case symbol, call, operator:
		b.reserve(n.text)
	}
	return p
}

// reserve keeps new names from having the stem of a name in a text.
func (b *abbreviator) reserve(text string) {
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		stems, _, _ := readName(name)
		for _, stem := range append(stems, name) {
			if l, ok := findLetter(stem); ok {
				stem = l.name
			}
			b.stems[stem] = true
		}
	}
}

// choose marks the pieces to name, from the outside in, since what is in a named piece is written once. It reports
// whether there may be any.
func (b *abbreviator) choose(whole int) (found bool) {
	b.pieces[whole].uses = 1
	for at := whole; at >= 0; at-- {
		p := &b.pieces[at]
		written := p.uses
		switch {
		case p.uses == 0:
			continue
		case p.role == indexedRoot:
			written = b.countRoot(at)
			found = found || b.familyOf(at).uses > 1
		case p.nameable && p.size >= leastNamed && (p.uses-1)*p.size >= leastSaved,
			p.nameable && p.role == condition && p.size >= leastCondition:
			p.named, written, found = true, 1, true
			b.counts[p.role].all++
		}
		if !p.binds { // a name must not hide the variable of a sum
			for _, part := range p.parts {
				b.pieces[part].uses += written
			}
		}
	}
	return found
}

// rewrite puts the names into n, and adds the line for each where it first occurs.
func (b *abbreviator) rewrite(n Node, o occurrence) Node {
	p := &b.pieces[o.piece]
	switch {
	case n.kind == root:
		return b.rewriteRoot(n, o)
	case n.kind == negation || !p.named:
		return b.rewriteParts(n, o)
	case p.name == "":
		definition := b.rewriteParts(n, o)
		p.name, p.negative = b.nextName(p.role), o.negative
		b.define(p.name, definition)
	}
	if o.negative != p.negative {
		return Neg(Symbol(p.name))
	}
	return Symbol(p.name)
}

func (b *abbreviator) define(name string, value Node) {
	b.lines = append(b.lines, Phrase(Text("where "), Relation(Symbol(name), "=", value)))
	b.defines = append(b.defines, name)
}

// rewriteParts also brings to the front the minus of a name that stands for the negative of a factor.
func (b *abbreviator) rewriteParts(n Node, o occurrence) Node {
	if len(o.parts) == 0 || n.isRootSum() {
		return n
	}
	from, _ := n.shown(b.typeset)
	n.args = slices.Clone(n.args)
	var m monomial
	for i, part := range o.parts {
		arg := b.rewrite(n.args[from+i], part)
		abs, negative := arg.unsigned()
		if negative && (n.kind == product || n.kind == quotient || n.kind == ordered) {
			arg, m.negative = abs, !m.negative
		}
		n.args[from+i] = arg
	}
	switch base, negative := n.args[0].unsigned(); {
	case n.kind == negation:
		return Neg(n.args[0])
	case n.kind == group:
		return Group(n.args[0])
	case n.kind == power && negative && base.kind == symbol && n.args[1].kind == integer:
		n.args[0], m.negative = base, strings.IndexByte("13579", n.args[1].text[len(n.args[1].text)-1]) >= 0
	}
	return m.signed(n)
}

func (b *abbreviator) nextName(r role) string {
	count := &b.counts[r]
	if count.named++; count.named == 1 {
		b.letters[r] = b.freeLetter(r)
	}
	if count.all == 1 {
		return b.letters[r]
	}
	return b.letters[r] + strconv.Itoa(count.named)
}

// freeLetter takes the first of the letters for a role that is not in use. After those come AA, BB and so on.
func (b *abbreviator) freeLetter(r role) string {
	for n := 1; ; n++ {
		for letter := range strings.FieldsSeq(roleLetters[r]) {
			if stem := strings.Repeat(letter, n); !b.stems[stem] {
				b.stems[stem] = true
				return stem
			}
		}
	}
}

// definitionsFor returns the lines of n, which is of the kind defined, that a shortened value still needs.
func (n Node) definitionsFor(value Node) (lines []Node, names []string) {
	used := map[string]bool{"": true}
	var note func(Node)
	note = func(m Node) {
		if m.kind == symbol {
			used[m.text] = true
		}
		for _, part := range m.args {
			note(part)
		}
	}
	note(value)
	for i, name := range slices.Backward(n.names) {
		if used[name] {
			note(n.args[i+1])
			lines, names = append(lines, n.args[i+1]), append(names, name)
		}
	}
	slices.Reverse(lines)
	slices.Reverse(names)
	return lines, names
}
