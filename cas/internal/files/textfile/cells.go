package textfile

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// ParseCells finds the entries among the cells of a spreadsheet. It changes the rows.
func ParseCells(m *work.Meter, name string, rows [][]Entry, format Format) Table {
	r := &tableReader{Format: format, meter: m, name: name}
	r.Separator = '\t'
	width := 0
	for _, row := range rows {
		m.Check()
		for j := range row {
			row[j].Text = strings.TrimSpace(strings.Map(visible, row[j].Text))
		}
		first := slices.IndexFunc(row, isFilled)
		if first >= 0 && row[0].Line > r.Skip && !isComment(row[first].Text) {
			r.Rows, width = append(r.Rows, row), max(width, len(row))
		}
	}
	r.dropTitleCells()
	work.Within(float64(len(r.Rows))*float64(width), m.Limits().Entries, "entries", "the number of cells of "+name)
	// A sheet does not store the empty cells at the end of a row.
	for i, row := range r.Rows {
		for len(row) < width {
			row = append(row, Entry{Line: row[0].Line, Column: len(row) + 1})
		}
		r.Rows[i] = row
	}
	// A spreadsheet stores its numbers with a point, whatever it shows, so decimal= is only for cells of text.
	r.stored = true
	return r.finish(true)
}

// IsText reports whether every cell that is filled holds words that cannot be an entry.
func IsText(row []Entry) bool { return all(row, func(s string) bool { return s == "" || isProse(s) }) }

func countFilled(row []Entry) int {
	return len(row) - len(slices.DeleteFunc(slices.Clone(row), isFilled))
}

// dropTitleCells drops lone cells of text at the top, and lets dropTitle judge the other rows as lines.
func (r *tableReader) dropTitleCells() {
	for len(r.Rows) > 1 && IsText(r.Rows[0]) && countFilled(r.Rows[0]) == 1 && countFilled(r.Rows[len(r.Rows)-1]) > 1 {
		r.Rows = r.Rows[1:]
	}
	lines := make([]Entry, len(r.Rows))
	for i, row := range r.Rows {
		texts := make([]string, len(row))
		for j, e := range row {
			texts[j] = e.Text
		}
		lines[i] = Entry{Text: strings.Join(texts, "\t"), Line: row[0].Line}
	}
	r.Rows = r.Rows[len(lines)-len(r.dropTitle(lines)):]
}
