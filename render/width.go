package render

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Widths are estimates, in digits.
const (
	lineWidth   = 94 // of a notebook's output area
	narrowWidth = 30 // the least that a column of a matrix or a table is narrowed to
	leastWidth  = 16 // the least that any line is narrowed to
	// bracketWidth is that of a pair of brackets, and columnGap the space between two columns.
	bracketWidth, columnGap = 3, 2
)

// The widths of the parts of a formula in MathJax's font, in tenths of a digit.
const (
	digit, letterWidth, capitalWidth, widestLetter = 10, 11, 15, 19
	signWidth, bracketsWidth, spaceWidth           = 26, 24, 4
)

// width estimates how wide n is when typeset without breaks.
func width(n Node) int { return inDigits(measure(n, false)) }

// cellWidth is width for an entry of a matrix, where fractions are small.
func cellWidth(n Node) int { return inDigits(measure(n, true)) }

func inDigits(tenths int) int { return (tenths + digit - 1) / digit }

// scriptSize is the width of something that is set smaller, as a subscript is.
func scriptSize(w int) int { return w*3/4 + 1 }

// measure returns the width of n in tenths of a digit.
func measure(n Node, small bool) int {
	switch n.kind {
	case symbol:
		return nameWidth(n.text)
	case constant:
		return digit * min(len(n.text), 4)
	case operator:
		return 3 * digit
	case decimal:
		return digit * (len(n.text) + 3*strings.Count(n.text, "e"))
	case order:
		return measure(n.args[0], small)
	case alternative:
		return measure(n.args[1], small)
	case power:
		if n.isRadical() {
			return measure(n.args[0], small) + 2*digit
		}
		return measureOperand(n.args[0], atomic, small) + scriptSize(measure(n.args[1], false))
	case quotient:
		if coefficient, rest := n.standsClear(); rest != nil {
			return measure(Node{kind: product, args: append([]Node{coefficient}, rest...)}, small)
		}
		widest := max(measure(n.args[0], false), measure(n.args[1], false))
		if small {
			widest = scriptSize(widest)
		}
		return widest + digit
	case sum:
		return measureEach(n.args, measureTerm, small)
	case product, ordered:
		return measureEach(n.args, measureFactor, small) + spaceWidth
	case negation:
		return measureOperand(n.args[0], multiplicative, small) + capitalWidth
	case matrix, table:
		return digit * (total(columnWidths(n)) + columnGap*len(n.args[0].args) + 1)
	}
	all, widest := 0, 0
	for _, a := range n.args {
		w := measure(a, small)
		all, widest = all+w, max(widest, w)
	}
	switch n.kind {
	case relation, uncertain:
		return all + signWidth
	case column:
		return widest + digit*bracketWidth
	case record:
		return widest + digit*(longest(n.names)+2)
	case list, provided:
		return all + 3*digit/2*len(n.args) + digit
	case call, root, group:
		return all + digit*(len(n.text)+len(n.args)-1) + bracketsWidth
	case omission:
		return digit * (len(n.text) + 2)
	}
	return all + digit*utf8.RuneCountInString(n.text)
}

// measureOperand counts the brackets of n if it binds less tightly than least.
func measureOperand(n Node, least precedence, small bool) int {
	if n.precedence() < least || n.kind == uncertain || least == atomic && n.isCompound() {
		return measure(n, small) + bracketsWidth
	}
	return measure(n, small)
}

func measureEach(parts []Node, each func(parts []Node, i int, small bool) int, small bool) (all int) {
	for i := range parts {
		all += each(parts, i, small)
	}
	return all
}

// measureFactor counts the dot before the i-th factor of a product, if it has one.
func measureFactor(factors []Node, i int, small bool) int {
	w := measureOperand(factors[i], multiplicative, small)
	if i > 0 && factors[i].startsWithDigit() {
		w += capitalWidth
	}
	return w
}

// measureTerm counts the sign of the i-th term of a sum.
func measureTerm(terms []Node, i int, small bool) int {
	if i == 0 {
		return measure(terms[0], small)
	}
	term, _ := terms[i].unsigned()
	return signWidth + measureOperand(term, multiplicative, small)
}

func nameWidth(name string) (w int) {
	piece := func(s string) (w int) {
		if l, ok := findLetter(s); ok {
			s = string(l.glyph)
		}
		for _, r := range s {
			switch {
			case strings.ContainsRune("mMW", r) || r > 'ℓ':
				w += widestLetter
			case unicode.IsUpper(r) || r == 'w':
				w += capitalWidth
			default:
				w += letterWidth
			}
		}
		return w
	}
	stems, subscripts, primes := readName(name)
	for _, stem := range stems {
		w += piece(stem)
	}
	for _, subscript := range subscripts {
		w += scriptSize(piece(subscript))
	}
	return w + spaceWidth*len(primes)
}

// columnWidths returns the width of each column of a matrix or a table, with no cell broken.
func columnWidths(n Node) []int {
	widths := make([]int, len(n.args[0].args))
	for j, heading := range n.names {
		widths[j] = len(heading)
	}
	for _, row := range n.args {
		for j, cell := range row.args {
			widths[j] = max(widths[j], inDigits(measure(cell, n.kind == matrix)))
		}
	}
	return widths
}

func total(widths []int) (sum int) {
	for _, w := range widths {
		sum += w
	}
	return sum
}

func longest(texts []string) (length int) {
	for _, text := range texts {
		length = max(length, utf8.RuneCountInString(text))
	}
	return length
}

// level returns the greatest width to which the wider of some columns can be cut, so that all have room.
func level(widths []int, room int) int {
	sorted := slices.Sorted(slices.Values(widths))
	for i, w := range sorted {
		if share := room / (len(sorted) - i); w > share {
			return share
		}
		room -= w
	}
	return sorted[len(sorted)-1] + room
}

func (t tex) fits(n Node) bool { return t.room == 0 || width(n) <= t.room }

// narrowed is t with less room, if it breaks lines at all.
func (t tex) narrowed(room int) tex {
	if t.room > 0 {
		t.room = max(room, leastWidth)
	}
	return t
}

// less is t with some of its room taken.
func (t tex) less(taken int) tex { return t.narrowed(t.room - taken) }

// A span is the places from one up to another.
type span struct{ from, to int }

// pack divides some pieces among as few lines as have room for them.
func (t tex) pack(count int, widths func(i int) int) (lines []span) {
	start, used := 0, 0
	for i := 0; i < count && t.room > 0; i++ {
		w := widths(i)
		if i > start && used+w > t.room {
			lines, start, used = append(lines, span{start, i}), i, 0
		}
		used += w
	}
	return append(lines, span{start, count})
}
