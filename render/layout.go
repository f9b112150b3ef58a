package render

import (
	"slices"
	"strings"
)

// Nothing is typeset wider than its room. A node gives its parts what is left beside its own signs and brackets, and
// starts a new line between two parts that do not fit on one.

// stack sets lines flush left, one under another.
func stack(lines []string) string {
	if slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, `\frac`) }) {
		return spaced(lines, "3pt")
	}
	return spaced(lines, "")
}

// spaced is stack with a gap between the lines, which may be empty.
func spaced(lines []string, gap string) string {
	if len(lines) == 1 {
		return lines[0]
	}
	if gap != "" {
		gap = "[" + gap + "]"
	}
	// Braces keep a leading minus from being spaced as a subtraction.
	return strings.ReplaceAll(startOfStack+strings.Join(lines, ` \\`+gap+` &`)+endOfStack, "&-", "&{-}")
}

const (
	startOfStack, endOfStack = `\begin{aligned}&`, `\end{aligned}`
	// indent starts a line that continues a formula.
	indent, indentWidth = `\mkern18mu `, 2
)

// adjoin puts one piece after another. If just one has several lines, the other joins its nearest line, since it would
// otherwise float beside the middle one.
func adjoin(left, right string) string {
	head, leftIsStack := strings.CutSuffix(left, endOfStack)
	tail, rightIsStack := strings.CutPrefix(right, startOfStack)
	switch {
	case leftIsStack && !strings.Contains(right, endOfStack):
		return head + right + endOfStack
	case rightIsStack && !strings.Contains(left, endOfStack):
		return startOfStack + left + tail
	}
	return left + right
}

// fill joins pieces of the given widths into as few lines as have room for them.
func (t tex) fill(pieces []string, widths func(i int) int) (lines []string) {
	for _, s := range t.pack(len(pieces), widths) {
		lines = append(lines, strings.Join(pieces[s.from:s.to], " "))
	}
	return lines
}

// flow sets parts side by side, as far as there is room. The short ones stay beside a long one, which is narrowed for
// them. Before each but the first comes a joint, which is told whether it starts a line.
func (t tex) flow(parts []Node, write func(t tex, i int) string, joint func(i int, startsLine bool) string) string {
	inner, widths := t, make([]int, len(parts))
	if t.room > 0 {
		short := 0
		for i := range parts {
			if widths[i] = measureFactor(parts, i, false); widths[i] <= digit*t.room/3 {
				short += widths[i]
			}
		}
		if total(widths) > digit*t.room {
			t = t.less(2 * indentWidth)
			inner = t.less(min(inDigits(short), t.room/2))
		}
	}
	var lines []string
	inTenths := tex{room: digit * t.room}
	for _, s := range inTenths.pack(len(parts), func(i int) int { return min(widths[i], digit*inner.room) }) {
		line := ""
		for i := s.from; i < s.to; i++ {
			if i > 0 {
				line = adjoin(line, joint(i, i == s.from))
			}
			line = adjoin(line, write(inner, i))
		}
		lines = append(lines, line)
	}
	return stack(lines)
}

// join typesets nodes with a separator between them.
func (t tex) join(nodes []Node, separator string) string {
	write := func(t tex, i int) string { return t.node(nodes[i]) }
	separators := min(len(strings.TrimSpace(separator)), 2) * len(nodes)
	return t.less(separators).flow(nodes, write, func(_ int, startsLine bool) string {
		if startsLine {
			return indent + separator
		}
		return separator
	})
}

func (t tex) integer(digits string) string {
	if t.room == 0 || len(digits) <= t.room {
		return digits
	}
	var lines []string
	for line := range slices.Chunk([]byte(digits), t.room) {
		lines = append(lines, string(line))
	}
	return stack(lines)
}

// text breaks a long text after a space, or anywhere in a word that is too long.
func (t tex) text(s string) string {
	if t.room == 0 || len(s) <= t.room {
		return texText(s)
	}
	var words [][]rune
	for word := range strings.SplitAfterSeq(s, " ") {
		words = slices.AppendSeq(words, slices.Chunk([]rune(word), t.room/2))
	}
	var lines []string
	for _, line := range t.pack(len(words), func(i int) int { return len(words[i]) }) {
		lines = append(lines, texText(string(slices.Concat(words[line.from:line.to]...))))
	}
	return stack(lines)
}

func (t tex) sum(terms []Node) string {
	pieces := make([]string, len(terms))
	inner := t.less(3 + indentWidth)
	if t.fits(Node{kind: sum, args: terms}) {
		t, inner.room = tex{script: t.script}, 0
	}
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
		pieces[i] = adjoin(sign, inner.operand(term, multiplicative))
	}
	inTenths := tex{room: digit * t.less(indentWidth).room} // whole digits would be too coarse for short terms
	lines := inTenths.fill(pieces, func(i int) int { return measureTerm(terms, i, false) })
	for i := 1; i < len(lines); i++ {
		lines[i] = indent + lines[i]
	}
	return stack(lines)
}

// phrase prefers to break a line after a comma or an "or".
func (t tex) phrase(parts []Node) string {
	var pieces []string
	var widths []int
	start := 0
	for i, part := range parts {
		if i+1 == len(parts) || part.kind == prose && (part.text == ", " || part.text == " or ") {
			piece := parts[start : i+1]
			setting := t
			if t.fits(Phrase(piece...)) {
				setting.room = 0
			}
			pieces, widths = append(pieces, setting.join(piece, " ")), append(widths, width(Phrase(piece...)))
			start = i + 1
		}
	}
	return stack(t.fill(pieces, func(i int) int { return widths[i] }))
}

// layout typesets the nodes that arrange other nodes.
func (t tex) layout(n Node) string {
	switch n.kind {
	case column:
		return t.matrix("", Matrix(slices.Collect(slices.Chunk(n.args, 1))))
	case matrix:
		return t.matrix("", n)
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

// withComma ends the last line of an item with a comma.
func withComma(item string) string {
	if strings.HasSuffix(item, endOfStack) {
		return adjoin(item, ",")
	}
	return item + `,\,`
}

// separated typesets items with a comma after each but the last.
func (t tex) separated(items []Node) []string {
	pieces := make([]string, len(items))
	for i, item := range items {
		if pieces[i] = t.node(item); i < len(items)-1 {
			pieces[i] = withComma(pieces[i])
		}
	}
	return pieces
}

// list fills lines with short items. Where a list of long ones does not fit, each gets a line, so that a list of
// series reads like a spectrum. Items of several lines stand further apart than their lines do.
func (t tex) list(n Node) string {
	inner := t.less(bracketWidth + 1)
	pieces := inner.separated(n.args)
	isLong := func(item Node) bool { return item.isSeries() || item.kind == record || width(item) > narrowWidth }
	switch {
	case t.fits(n):
		pieces = []string{strings.Join(pieces, " ")}
	case slices.ContainsFunc(n.args, func(item Node) bool { return !inner.fits(item) }):
		return `\left[` + spaced(pieces, "10pt") + `\right]`
	case !slices.ContainsFunc(n.args, isLong):
		pieces = inner.fill(pieces, func(i int) int { return width(n.args[i]) + 2 })
	}
	return `\left[` + stack(pieces) + `\right]`
}

func (n Node) isSeries() bool { return n.kind == sum && n.args[len(n.args)-1].kind == order }

func (t tex) record(n Node) string {
	if len(n.args) == 0 {
		return `\{\}`
	}
	lines := make([]string, len(n.args))
	for i, value := range n.args {
		lines[i] = texText(n.names[i]+": ") + " & " + t.less(longest(n.names)+2).node(value)
	}
	return `\begin{aligned}` + strings.Join(lines, ` \\ `) + endOfStack
}

func (t tex) provided(n Node) string {
	const wordWidth = 4
	value, conditions := n.args[0], n.args[1:]
	inner := t.less(wordWidth + 1)
	pieces := inner.separated(conditions)
	pieces[0] = adjoin(`\text{for } `, pieces[0])
	lines := inner.fill(pieces, func(i int) int { return width(conditions[i]) + 2 })
	isBlock := func(n Node) bool { return n.kind == record || n.kind == table }
	if t.less(2*wordWidth).fits(n) && !isBlock(value) && !(value.isRounded() && isBlock(value.args[1])) {
		return t.node(value) + ` \qquad ` + stack(lines)
	}
	return stack(append([]string{t.node(value)}, lines...))
}
