package textfile

import (
	"slices"
	"strconv"
	"strings"
)

// Entries may be symbols, so a row of names could be a header or a row of the
// matrix. It is a header if it cannot be read as entries, or if it is made of
// words and stands over numbers. Short names count as a header, with a note,
// only over a square of numbers. Other doubtful cases are errors.

// dropHeadings removes a header row and a column of row labels.
func (r *tableReader) dropHeadings() {
	if r.Labels == Detect && r.Header != No && r.hasCorner() {
		r.Header, r.Labels = Yes, Yes
	}
	if r.Header == Yes || r.Header == Detect && r.hasHeader() {
		if len(r.Rows) == 1 {
			r.fail(r.Rows[0][0].Line, "there is a header, but no row under it.")
		}
		header := r.Rows[0]
		r.Rows = r.Rows[1:]
		r.checkHeader(header)
		// A second row of prose holds units.
		for r.Header == Detect && len(r.Rows) > 1 && all(r.Rows[0], isProse) {
			r.Rows = r.Rows[1:]
		}
		r.Header = Yes
	}
	if r.Labels == Yes || r.Labels == Detect && r.hasLabels() {
		for i, row := range r.Rows {
			if len(row) == 1 {
				r.fail(row[0].Line, "there is a label, but no entry after it.")
			}
			r.Rows[i] = row[1:]
		}
	}
}

// checkHeader catches rows that were split wrongly, as when commas both separate entries and mark decimals.
func (r *tableReader) checkHeader(header []Entry) {
	row := r.Rows[0]
	if r.Separator != ' ' && len(row) != len(header) && (r.Labels != Yes || len(row) != len(header)+1) {
		r.fail(row[0].Line, "this row has %s, but the header on line %d has %d. If that line is a title, pass skip=%[2]d.",
			entries(len(row)), header[0].Line, len(header))
	}
}

func all(row []Entry, test func(string) bool) bool {
	return !slices.ContainsFunc(row, func(e Entry) bool { return !test(e.Text) })
}

func some(row []Entry, test func(string) bool) bool {
	return slices.ContainsFunc(row, func(e Entry) bool { return test(e.Text) })
}

// block reports whether every entry of the rows from a column onwards passes the test.
func (r *tableReader) block(rows [][]Entry, column int, test func(string) bool) bool {
	return !slices.ContainsFunc(rows, func(row []Entry) bool {
		r.meter.Check()
		return !all(row[min(column, len(row)):], test)
	})
}

func firstColumn(rows [][]Entry) []Entry {
	column := make([]Entry, len(rows))
	for i, row := range rows {
		column[i] = row[0]
	}
	return column
}

// counts reports whether the entries are 0, 1, 2, ... or 1, 2, 3, ...
func counts(row []Entry) bool {
	start, _ := strconv.Atoi(row[0].Text)
	for i, e := range row {
		if e.Text != strconv.Itoa(start+i) {
			return false
		}
	}
	return start == 0 || start == 1
}

func distinct(row []Entry) bool {
	seen := map[string]bool{}
	for _, e := range row {
		seen[e.Text] = true
	}
	return len(seen) == len(row)
}

// hasCorner recognises the empty first cell of a table with both kinds of heading, as pandas and R write it.
func (r *tableReader) hasCorner() bool {
	top := r.Rows[0]
	if len(r.Rows) < 2 || len(top) < 2 || isFilled(top[0]) {
		return false
	}
	areHeadings := func(row []Entry) bool { return counts(row) || distinct(row) && all(row, isHeading) }
	if !areHeadings(top[1:]) || !areHeadings(firstColumn(r.Rows[1:])) {
		return false
	}
	r.note(top[0].Line, "starts with an empty cell, so the first row and column were taken for headings")
	return true
}

func (r *tableReader) hasHeader() bool {
	top, body := r.Rows[0], r.Rows[1:]
	if len(body) == 0 {
		return len(top) > 1 && distinct(top) && all(top, hasWord) && all(top, isHeading)
	}
	if some(top, isProse) && !some(top, isConstant) {
		return true
	}
	switch r.judgeFirstRow(top, body) {
	case surelyHeader:
		return true
	case likelyHeader:
		r.note(top[0].Line, "was taken for a header. If it holds entries, pass header=false")
		return true
	case doubtful:
		r.fail(top[0].Line, "this may be a header or a row of entries. Pass header=true or header=false.")
	case entriesOnly:
	}
	return false
}

// A verdict is what a first row that could be entries is taken for.
type verdict int

const (
	entriesOnly verdict = iota
	doubtful
	likelyHeader
	surelyHeader
)

func (r *tableReader) judgeFirstRow(top []Entry, body [][]Entry) verdict {
	squareWithout, squareWith := len(body) == len(top), len(body)+1 == len(top)
	if squareWithout && len(top) > 2 && top[0].Text == "0" && counts(top) {
		return doubtful // pandas makes up such a header
	}
	if some(top, isValue) || some(top, isComplex) || !distinct(top) {
		return entriesOnly
	}
	names := all(top, isName)
	words := names && all(top, hasWord)
	overNumbers := r.block(body, 0, isValue)
	overLabelledNumbers := len(top) > 2 && !some(firstColumn(body), isValue) && r.block(body, 1, isValue)
	switch {
	case words && (overNumbers || overLabelledNumbers) && !squareWith:
		return surelyHeader
	case overNumbers && (words || names && squareWithout || some(top, hasWord) && !squareWith),
		words && squareWithout && r.unused(top):
		return likelyHeader
	case overNumbers && (names || !squareWith),
		names && (!squareWith || some(top, hasWord)) && r.unused(top) && r.hasNumberColumns(body),
		names && r.unused(top) && (words || overLabelledNumbers || squareWithout && !r.block(body, 0, isName)):
		return doubtful
	}
	return entriesOnly
}

// hasNumberColumns reports whether most columns hold only numbers, as in a table with a column of remarks.
func (r *tableReader) hasNumberColumns(rows [][]Entry) bool {
	count := 0
	for j := range rows[0] {
		if !slices.ContainsFunc(rows, func(row []Entry) bool { return j >= len(row) || !isValue(row[j].Text) }) {
			count++
		}
	}
	return len(rows) > 1 && 2*count > len(rows[0])
}

func isHeading(s string) bool { return isName(s) || isProse(s) }

// isValue reports whether a cell holds a number, or stands where one is missing.
func isValue(s string) bool { return isConstant(s) || isMissing(s) }

// unused reports whether none of the names occurs under the first row.
func (r *tableReader) unused(names []Entry) bool {
	set := map[string]bool{}
	for _, e := range names {
		set[e.Text] = true
	}
	return r.block(r.Rows[1:], 0, func(s string) bool {
		return !slices.ContainsFunc(strings.FieldsFunc(s, isNotNameRune), func(word string) bool { return set[word] })
	})
}

func (r *tableReader) hasLabels() bool {
	column := firstColumn(r.Rows)
	if len(r.Rows[0]) < 2 || some(column, isValue) || !distinct(column) {
		return false
	}
	if len(column) > 1 && all(column, isProse) {
		return true
	}
	// Alone, a column of symbols beside numbers may well be part of a square matrix.
	if all(column, isName) && len(column) > 1 && r.block(r.Rows, 1, isConstant) && (r.Header == Yes || len(column) != len(r.Rows[0])) {
		r.fail(column[0].Line, "%s may be the label of a row or an entry. Pass labels=true or labels=false.", column[0].Quoted())
	}
	return false
}
