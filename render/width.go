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

// width estimates how wide n is when typeset without breaks.
func width(n Node) int { return measure(n, false) }

// measure is width. In the cells of a matrix, fractions are small.
func measure(n Node, small bool) int {
	switch n.kind {
	case symbol:
		return nameWidth(n.text)
	case constant:
		return min(len(n.text), 4)
	case operator:
		return 3
	case decimal:
		return len(n.text) + 3*strings.Count(n.text, "e")
	case order:
		return measure(n.args[0], small)
	case alternative:
		return measure(n.args[1], small)
	case quotient:
		if coefficient, rest := n.standsClear(); rest != nil {
			return measure(coefficient, small) + measure(Node{kind: product, args: rest}, small)
		}
		widest := max(width(n.args[0]), width(n.args[1]))
		if small {
			widest -= widest / 4
		}
		return widest + 1
	case matrix, table:
		return total(columnWidths(n)) + columnGap*len(n.args[0].args) + 1
	}
	all, widest := 0, 0
	for _, a := range n.args {
		w := measure(a, small)
		if a.kind == sum && (n.kind == product || n.kind == ordered || n.kind == power || n.kind == negation) {
			w += bracketWidth - 1
		}
		all, widest = all+w, max(widest, w)
	}
	switch n.kind {
	case sum, relation, uncertain:
		return all + 3*(len(n.args)-1)
	case product, ordered:
		return all + len(n.args)/5
	case column:
		return widest + bracketWidth
	case record:
		return widest + longest(n.names) + 2
	case list, provided:
		return all + 2*len(n.args) + 1
	case negation:
		return all + 2
	case call, root, group:
		return all + len(n.text) + len(n.args) + 1
	}
	return all + utf8.RuneCountInString(n.text)
}

// nameWidth counts a capital, an m or a w as half as wide again as other letters, and a subscript as narrower.
func nameWidth(name string) int {
	stems, subscripts, _ := readName(name)
	quarters := 0
	for _, stem := range stems {
		if l, ok := findLetter(stem); ok {
			stem = string(l.glyph)
		}
		for _, r := range stem {
			if quarters += 4; unicode.IsUpper(r) || r == 'm' || r == 'w' {
				quarters += 2
			}
		}
	}
	for _, s := range subscripts {
		if _, ok := findLetter(s); ok {
			s = "x"
		}
		quarters += 3*utf8.RuneCountInString(s) + 1
	}
	return (quarters + 2) / 4
}

// columnWidths returns the width of each column of a matrix or a table, with no cell broken.
func columnWidths(n Node) []int {
	widths := make([]int, len(n.args[0].args))
	for j, heading := range n.names {
		widths[j] = len(heading)
	}
	for _, row := range n.args {
		for j, cell := range row.args {
			widths[j] = max(widths[j], measure(cell, n.kind == matrix))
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
	return sorted[len(sorted)-1]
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
