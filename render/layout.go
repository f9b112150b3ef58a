package render

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Widths are estimates, in digits.
const (
	lineWidth   = 96 // of a notebook's output area
	narrowWidth = 36 // the least that a line is narrowed to, in a matrix or a table
)

// width estimates how wide n is when typeset without breaks.
func width(n Node) int {
	total, widest := 0, 0
	for _, a := range n.args {
		w := width(a)
		total, widest = total+w, max(widest, w)
	}
	switch n.kind {
	case symbol:
		stem, subscripts, _ := splitName(n.text)
		if !n.isWord() {
			stem = "x"
		}
		return utf8.RuneCountInString(stem + strings.Join(subscripts, ""))
	case constant:
		return 1
	case sum, relation, uncertain:
		return total + 3*(len(n.args)-1)
	case operator:
		return 2
	case product, ordered:
		return total + len(n.args)/2
	case quotient, column, matrix, table:
		return widest + 1
	case record:
		return widest + 10
	case list, provided:
		return total + 2*len(n.args)
	case negation, power:
		return total + 1 - len(n.args)/2
	case call, root, group:
		return total + len(n.text) + 2
	case order:
		return width(n.args[0])
	case alternative:
		return width(n.args[1])
	default:
		return total + utf8.RuneCountInString(n.text)
	}
}

func (t tex) fits(n Node) bool { return t.room == 0 || width(n) <= t.room }

// narrowed is t with less room, if it breaks lines at all.
func (t tex) narrowed(room int) tex {
	if t.room > 0 {
		t.room = max(room, narrowWidth)
	}
	return t
}

// stack sets lines flush left, one under another.
func stack(lines []string) string {
	if len(lines) == 1 {
		return lines[0]
	}
	separator := ` \\ &`
	if slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, `\frac`) }) {
		separator = ` \\[3pt] &`
	}
	// Braces keep a leading minus from being spaced as a subtraction.
	return strings.ReplaceAll(`\begin{aligned}&`+strings.Join(lines, separator)+`\end{aligned}`, "&-", "&{-}")
}

// fill joins pieces of the given widths into as few lines as have room for them.
func (t tex) fill(pieces []string, widths func(i int) int) []string {
	if t.room == 0 {
		return []string{strings.Join(pieces, " ")}
	}
	var lines []string
	start, used := 0, 0
	for i := range pieces {
		w := widths(i)
		if i > start && used+w > t.room {
			lines = append(lines, strings.Join(pieces[start:i], " "))
			start, used = i, 0
		}
		used += w
	}
	return append(lines, strings.Join(pieces[start:], " "))
}

func (t tex) integer(digits string) string {
	if t.room == 0 || len(digits) <= lineWidth {
		return digits
	}
	var lines []string
	for line := range slices.Chunk([]byte(digits), lineWidth) {
		lines = append(lines, string(line))
	}
	return stack(lines)
}

func (t tex) sum(terms []Node) string {
	pieces := make([]string, len(terms))
	inner := t.narrowed(t.room - 6)
	for i, term := range terms {
		term, negative := term.unsigned()
		sign := "+ "
		switch {
		case negative && i == 0:
			sign = "-"
		case negative:
			sign = "- "
		case i == 0:
			sign = ""
		}
		pieces[i] = sign + inner.operand(term, multiplicative)
	}
	lines := t.fill(pieces, func(i int) int { return width(terms[i]) + 3*min(i, 1) })
	for i := 1; i < len(lines); i++ {
		lines[i] = `\mkern18mu ` + lines[i]
	}
	return stack(lines)
}

// phrase may break a line after a comma or an "or".
func (t tex) phrase(parts []Node) string {
	var pieces []string
	var widths []int
	start := 0
	for i, part := range parts {
		if i+1 == len(parts) || part.kind == prose && (part.text == ", " || part.text == " or ") {
			pieces, widths = append(pieces, t.join(parts[start:i+1], " ")), append(widths, width(Phrase(parts[start:i+1]...)))
			start = i + 1
		}
	}
	return stack(t.fill(pieces, func(i int) int { return widths[i] }))
}

// layout typesets the nodes that arrange other nodes.
func (t tex) layout(n Node) string {
	switch n.kind {
	case column:
		rows := make([]Node, len(n.args))
		for i := range rows {
			rows[i] = List(n.args[i])
		}
		return t.matrix(rows)
	case matrix:
		return t.matrix(n.args)
	case record:
		return t.record(n)
	case table:
		return t.table(n)
	case provided:
		return t.provided(n)
	default:
		return t.list(n)
	}
}

// separated typesets items with a comma after each but the last.
func (t tex) separated(items []Node) []string {
	pieces := make([]string, len(items))
	for i, item := range items {
		pieces[i] = t.node(item)
		// A comma would float beside an item of several lines.
		if i < len(items)-1 && (t.fits(item) || !strings.HasSuffix(pieces[i], `\end{aligned}`)) {
			pieces[i] += `,\,`
		}
	}
	return pieces
}

// list fills lines with short items. Where a list of long ones does not fit,
// each gets a line, so that a list of series reads like a spectrum.
func (t tex) list(n Node) string {
	pieces := t.narrowed(t.room - 3).separated(n.args)
	isLong := func(item Node) bool { return item.isSeries() || item.kind == record || width(item) > narrowWidth }
	if t.fits(n) || !slices.ContainsFunc(n.args, isLong) {
		pieces = t.fill(pieces, func(i int) int { return width(n.args[i]) + 2 })
	}
	return `\left[` + stack(pieces) + `\right]`
}

func (n Node) isSeries() bool { return n.kind == sum && n.args[len(n.args)-1].kind == order }

// matrix uses an array, as amsmath's matrices stop at ten columns.
func (t tex) matrix(rows []Node) string {
	columns := len(rows[0].args)
	return `\left[\begin{array}{` + strings.Repeat("c", columns) + "}" +
		cells(slices.Repeat([]tex{t.narrowed(t.room / columns)}, columns), rows, "", rowBreak(rows)) + `\end{array}\right]`
}

// rowBreak leaves more space between rows that hold fractions.
func rowBreak(rows []Node) string {
	if slices.ContainsFunc(rows, isTall) {
		return ` \\[4pt] `
	}
	return ` \\ `
}

func isTall(n Node) bool {
	if n.kind == power {
		return isTall(n.args[0])
	}
	return n.kind == quotient || slices.ContainsFunc(n.args, isTall)
}

// cells typesets rows, with a setting for each column.
func cells(columns []tex, rows []Node, style, separator string) string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		entries := make([]string, len(row.args))
		for j, cell := range row.args {
			entries[j] = style + columns[j].node(cell)
		}
		lines[i] = strings.Join(entries, " & ")
	}
	return strings.Join(lines, separator)
}

// share divides the room among the columns of a table. Each in turn gets what it needs, but no more
// than an equal part of what is left. The last gets the rest.
func (t tex) share(n Node) []tex {
	columns, left := make([]tex, len(n.names)), t.room
	for j, heading := range n.names {
		needed := len(heading)
		for _, row := range n.args {
			needed = max(needed, width(row.args[j]))
		}
		part := left / (len(columns) - j)
		columns[j] = t.narrowed(part)
		left -= min(needed, columns[j].room) + 2
	}
	return columns
}

func (t tex) record(n Node) string {
	if len(n.args) == 0 {
		return `\{\}`
	}
	lines := make([]string, len(n.args))
	for i, value := range n.args {
		lines[i] = texText(n.names[i]+": ") + " & " + t.narrowed(t.room-len(n.names[i])-2).node(value)
	}
	return `\begin{aligned}` + strings.Join(lines, ` \\ `) + `\end{aligned}`
}

func (t tex) table(n Node) string {
	headings := make([]string, len(n.names))
	for i, name := range n.names {
		headings[i] = texText(name)
	}
	// A shallow empty row keeps tall cells apart; the engines disagree on \\[6pt].
	spacer := strings.Repeat("& ", max(0, len(n.names)-1)) + `\\[-8pt] `
	return `\begin{array}{` + strings.TrimSuffix(strings.Repeat("l|", len(n.names)), "|") + "}" +
		strings.Join(headings, " & ") + ` \\ \hline ` + spacer +
		cells(t.share(n), n.args, `\displaystyle `, ` \\ `+spacer) + `\end{array}`
}

func (t tex) provided(n Node) string {
	value, conditions := t.node(n.args[0]), n.args[1:]
	pieces := t.separated(conditions)
	pieces[0] = `\text{for } ` + pieces[0]
	lines := t.fill(pieces, func(i int) int { return width(conditions[i]) + 2 })
	if k := n.args[0].kind; t.fits(n) && k != record && k != table {
		return value + ` \qquad ` + stack(lines)
	}
	return stack(append([]string{value}, lines...))
}
