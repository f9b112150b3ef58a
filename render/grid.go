package render

import (
	"fmt"
	"slices"
	"strings"
)

// matrix uses an array, as amsmath's matrices stop at ten columns. One that cannot be narrowed to the page is shown a
// few columns at a time, and what is to stand before it then stands before each part.
func (t tex) matrix(before string, n Node) string {
	count := len(n.args[0].args)
	if t.room == 0 {
		return before + t.columns(n.args, span{0, count}, 0)
	}
	widths := columnWidths(n)
	most := func(s span) int { return level(widths[s.from:s.to], t.room-bracketWidth-columnGap*(s.to-s.from-1)) }
	if all := (span{0, count}); count == 1 || most(all) >= min(narrowWidth, slices.Max(widths)) {
		return before + t.columns(n.args, all, most(all))
	}
	var lines []string
	// An entry that must be broken anyway gets half the page, or all of it if it would take many lines.
	for _, s := range t.less(bracketWidth).pack(count, func(j int) int {
		return min(widths[j], max(t.room/2-2*columnGap, widths[j]/4)) + columnGap
	}) {
		heading := fmt.Sprintf("columns %d to %d:", s.from+1, s.to)
		if s.to == s.from+1 {
			heading = fmt.Sprintf("column %d:", s.to)
		}
		lines = append(lines, texText(heading), before+t.columns(n.args, s, most(s)))
	}
	return spaced(lines, "6pt")
}

// columns typesets some columns of a matrix, and breaks the cells that are wider than most. Rules then part the cells.
// In a single column a rule would read as the bar of a fraction, so commas do.
func (t tex) columns(rows []Node, s span, most int) string {
	cells, broken := make([][]string, len(rows)), false
	for i, row := range rows {
		for _, cell := range row.args[s.from:s.to] {
			setting := tex{}
			if t.room > 0 && cellWidth(cell) > most {
				setting = t.narrowed(most - 1)
			}
			cells[i] = append(cells[i], setting.node(cell))
			broken = broken || setting.room > 0 && strings.Contains(cells[i][len(cells[i])-1], `\\`)
		}
	}
	count := s.to - s.from
	format, between := strings.Repeat("c", count), ` \\ `
	switch {
	case broken && count == 1:
		format, between = "l", ` \\ `+spacer(1, "-4pt")
		for _, row := range cells[:len(cells)-1] {
			row[0] = withComma(row[0])
		}
	case broken:
		format, between = ruled("c", count), ` \\ `+spacer(count, "-8pt")+`\hline `+spacer(count, "-8pt")
	case slices.ContainsFunc(rows, isTall):
		between = ` \\[4pt] `
	}
	return `\left[\begin{array}{` + format + "}" + joinCells(cells, between) + `\end{array}\right]`
}

func isTall(n Node) bool {
	if n.kind == power {
		return isTall(n.args[0])
	}
	return n.kind == quotient || slices.ContainsFunc(n.args, isTall)
}

// ruled is the format of an array with rules between its columns.
func ruled(alignment string, columns int) string {
	return strings.TrimSuffix(strings.Repeat(alignment+"|", columns), "|")
}

// spacer is a shallow empty row, which keeps tall cells apart. The engines disagree on \\[6pt] in an array.
func spacer(columns int, less string) string {
	return strings.Repeat("& ", max(0, columns-1)) + `\\[` + less + `] `
}

func joinCells(cells [][]string, between string) string {
	lines := make([]string, len(cells))
	for i, row := range cells {
		lines[i] = strings.Join(row, " & ")
	}
	return strings.Join(lines, between)
}

func (t tex) table(n Node) string {
	count := len(n.names)
	if t.room > 0 && len(n.args) > 0 {
		t = t.narrowed(level(columnWidths(n), t.room-columnGap*count))
	}
	headings := make([]string, count)
	for i, name := range n.names {
		headings[i] = texText(name)
	}
	cells := make([][]string, len(n.args))
	for i, row := range n.args {
		for _, cell := range row.args {
			cells[i] = append(cells[i], `\displaystyle `+t.node(cell))
		}
	}
	return `\begin{array}{` + ruled("l", count) + "}" + strings.Join(headings, " & ") + ` \\ \hline ` +
		spacer(count, "-8pt") + joinCells(cells, ` \\ `+spacer(count, "-8pt")) + `\end{array}`
}
