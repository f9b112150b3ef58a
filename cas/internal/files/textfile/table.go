package textfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Choice settles a question, or leaves it to the file.
type Choice int

// The choices.
const (
	Detect Choice = iota
	Yes
	No
)

// A Format holds what the user says of a table. The zero Format detects everything.
type Format struct {
	Separator rune   // between entries: a comma, a semicolon, a tab or a space
	Decimal   rune   // a point or a comma
	Skip      int    // lines at the top to pass over
	Header    Choice // whether the first row names the columns
	Labels    Choice // whether the first column names the rows
}

// An Entry is a number or an expression, and where it was found.
type Entry struct {
	Text         string
	Line, Column int // Column counts entries
}

// A Table is a rectangle of entries, with at least one.
type Table struct {
	Rows [][]Entry
	// Notes tell of lines that were left out, although they could have been read as entries.
	Notes []string
}

// A tableReader holds what is known so far of one table.
type tableReader struct {
	Format
	Table
	meter    *work.Meter
	name     string
	untitled bool // whether the first line is known to be no title
	stored   bool // whether plain numbers are known to have a decimal point
}

// EntriesOnly is a first line which says that the rest is entries between commas, even if they look like headings.
const EntriesOnly = "# Entries only: no title, header or labels.\n"

// ParseTable finds the entries in decoded text. The name is for errors.
func ParseTable(m *work.Meter, name, text string, format Format) Table {
	r := &tableReader{Format: format, meter: m, name: name}
	if strings.HasPrefix(text, EntriesOnly) && format == (Format{}) {
		r.Format, r.untitled = Format{Separator: ',', Decimal: '.', Header: No, Labels: No}, true
	}
	lines := r.lines(text)
	if r.Separator != ';' {
		trimSemicolons(lines)
	}
	if !r.untitled {
		lines = r.dropTitle(lines)
	}
	if r.Separator == 0 {
		r.Separator = r.detectSeparator(lines)
	}
	r.split(lines)
	if r.Separator == ' ' {
		r.partFields()
	}
	return r.finish(format.Separator != 0)
}

// finish makes a table of the rows of cells.
func (r *tableReader) finish(separatorGiven bool) Table {
	if len(r.Rows) == 0 {
		work.Fail("%s holds no rows of entries.", r.name)
	}
	r.spellFortran()
	r.trimColumns()
	r.dropHeadings()
	r.checkRectangle()
	r.spellEntries(separatorGiven)
	return r.Table
}

func (r *tableReader) fail(line int, format string, args ...any) {
	work.Fail("%s, line %d: %s", r.name, line, fmt.Sprintf(format, args...))
}

// Quoted is the start of the entry in quotes, for a message.
func (e Entry) Quoted() string { return Quote(e.Text) }

// Quote returns the start of a text in quotes, for a message.
func Quote(text string) string {
	if runes := []rune(text); len(runes) > 40 {
		return `"` + string(runes[:40]) + `..."`
	}
	return `"` + text + `"`
}

// lines returns each line that is neither blank nor a comment, as one entry.
func (r *tableReader) lines(text string) []Entry {
	var lines []Entry
	number := 0
	for line := range strings.Lines(text) {
		r.meter.Check()
		number++
		line = strings.TrimSuffix(strings.Map(visible, line), "\n")
		bare := strings.TrimSpace(line)
		declared, isDeclaration := strings.CutPrefix(strings.Trim(line, `" `), "sep=")
		switch {
		case number <= r.Skip, strings.Trim(bare, ",;\" \t") == "", isComment(bare):
		case isDeclaration && len(declared) == 1 && len(lines) == 0: // Excel's way to name the separator
			if r.Separator == 0 {
				r.Separator = rune(declared[0])
			}
		default:
			work.Within(float64(len(lines)+1), r.meter.Limits().Entries, "entries", "the number of rows of "+r.name)
			lines = append(lines, Entry{Text: dropRemark(line), Line: number})
		}
	}
	return lines
}

// dropTitle passes over the lines of prose at the top, but for those that could be a header.
func (r *tableReader) dropTitle(lines []Entry) []Entry {
	titles := 0
	for titles < len(lines)-1 && isTitle(lines[titles].Text) {
		titles++
	}
	if titles == 0 {
		return lines
	}
	if r.Separator == 0 {
		r.Separator = r.detectSeparator(lines[titles:])
	}
	// A line as wide as the table is left for dropHeadings to judge.
	breadth := r.breadth(lines[len(lines)-1])
	for titles > 0 && r.breadth(lines[titles-1]) == breadth && !isCaption(lines[titles-1].Text) {
		titles--
		if r.Separator == ' ' && r.Header != No { // any title may have as many words
			break
		}
	}
	for _, line := range lines[:titles] {
		if !isProse(strings.Trim(line.Text, ",;\" \t")) {
			r.note(line.Line, "was taken for a title")
		}
	}
	return lines[titles:]
}

func (r *tableReader) note(line int, what string) {
	r.Notes = append(r.Notes, fmt.Sprintf("%s, line %d %s.", r.name, line, what))
}

// breadth counts the cells of a line that are not empty. It is 0 if the line cannot be split.
func (r *tableReader) breadth(line Entry) int {
	cells, _ := cut(line.Text, r.Separator)
	return len(slices.DeleteFunc(cells, func(s string) bool { return s == "" }))
}

func (r *tableReader) split(lines []Entry) {
	count := 0
	for _, line := range lines {
		r.meter.Check()
		cells, problem := cut(line.Text, r.Separator)
		if problem != "" {
			r.fail(line.Line, "%s", problem)
		}
		count += len(cells)
		work.Within(float64(count), r.meter.Limits().Entries, "entries", "the number of entries of "+r.name)
		row := make([]Entry, len(cells))
		for j, cell := range cells {
			row[j] = Entry{Text: cell, Line: line.Line, Column: j + 1}
		}
		if slices.ContainsFunc(row, isFilled) {
			r.Rows = append(r.Rows, row)
		}
	}
}

func isFilled(e Entry) bool { return e.Text != "" }

// trimColumns removes the columns at either edge that are empty in every row.
func (r *tableReader) trimColumns() {
	first, end := len(r.Rows[0]), 0
	for _, row := range r.Rows {
		first = min(first, slices.IndexFunc(row, isFilled))
		for j, e := range row {
			if isFilled(e) {
				end = max(end, j+1)
			}
		}
	}
	for i, row := range r.Rows {
		r.Rows[i] = row[first:min(end, len(row))]
	}
}

func (r *tableReader) checkRectangle() {
	first := r.Rows[0]
	for i, row := range r.Rows {
		if len(row) != len(first) {
			advice := "Every row needs the same number."
			if i == 1 {
				advice += fmt.Sprintf(" If line %d is a title, pass skip=%[1]d.", first[0].Line)
			}
			r.fail(row[0].Line, "this row has %s, but line %d has %d. %s", entries(len(row)), first[0].Line, len(first), advice)
		}
	}
}

func entries(n int) string {
	if n == 1 {
		return "1 entry"
	}
	return fmt.Sprint(n, " entries")
}
