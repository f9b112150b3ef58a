package render

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// terminalWidth is the number of characters to which the lines of a table are broken.
	terminalWidth = 120
	plainGap      = "   "
	// plainIndent starts a line that continues a cell.
	plainIndent = "  "
)

// alignColumns writes a table for a terminal. If it is too wide, its longest cells go on in further lines.
func alignColumns(t Node) (lines []string) {
	rows, widths := [][]string{t.names}, make([]int, len(t.names))
	for _, row := range t.args {
		cells := make([]string, len(row.args))
		for j, cell := range row.args {
			cells[j] = Plain(cell)
		}
		rows = append(rows, cells)
	}
	measure := func(rows [][]string) {
		clear(widths)
		for _, row := range rows {
			for j, cell := range row {
				widths[j] = max(widths[j], utf8.RuneCountInString(cell))
			}
		}
	}
	measure(rows)
	most := level(widths, terminalWidth-len(plainGap)*(len(widths)-1))
	broken := rows[:1:1]
	for _, row := range rows[1:] {
		broken = append(broken, breakRow(row, most)...)
	}
	measure(broken)
	for _, row := range broken {
		line := ""
		for j, cell := range row {
			line += cell + strings.Repeat(" ", widths[j]-utf8.RuneCountInString(cell)) + plainGap
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

// breakRow returns the cells of each line of a row. The first cell names the row, and stays whole.
func breakRow(row []string, most int) [][]string {
	lines := [][]string{slices.Clone(row)}
	for j := 1; j < len(row); j++ {
		for i := 0; ; i++ {
			at := breakPoint(lines[i][j], most)
			if at < 0 {
				break
			}
			if i+1 == len(lines) {
				lines = append(lines, make([]string, len(row)))
			}
			lines[i][j], lines[i+1][j] = lines[i][j][:at], plainIndent+lines[i][j][at+1:]
		}
	}
	return lines
}

// breakPoint returns the space at which to end a line, or -1. It prefers one after a comma in the second half of the
// room, and never parts a sign from what follows it.
func breakPoint(text string, room int) int {
	if utf8.RuneCountInString(text) <= room {
		return -1
	}
	best, afterComma := -1, false
	for at := len(plainIndent) + 1; at < len(text) && (at <= room || best < 0); at++ {
		if text[at] != ' ' || strings.IndexByte("+-=", text[at-1]) >= 0 {
			continue
		}
		if isComma := text[at-1] == ',' && at > room/2; isComma || !afterComma {
			best, afterComma = at, isComma
		}
	}
	return best
}
