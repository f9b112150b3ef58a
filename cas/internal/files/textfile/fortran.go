package textfile

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
)

// partFields takes apart the numbers that Fortran's fixed widths leave touching.
func (r *tableReader) partFields() {
	parted, sure := slices.Clone(r.Rows), false
	for i, row := range r.Rows {
		r.meter.Check()
		if !some(row, func(s string) bool { fields, _ := touching(s); return fields != nil }) {
			continue
		}
		parted[i] = nil
		for _, e := range row {
			fields, certain := touching(e.Text)
			if fields == nil {
				fields = []string{e.Text}
			}
			sure = sure || certain
			for _, field := range fields {
				parted[i] = append(parted[i], Entry{Text: field, Line: e.Line, Column: len(parted[i]) + 1})
			}
		}
	}
	// What may be a difference stays one, unless the rows fit only without it, or all else looks like Fortran's too.
	isFixed := func(s string) bool { return notation.IsDecimal(s) && strings.Contains(s, ".") }
	if sure || isRectangle(parted) && (!isRectangle(r.Rows) || r.block(parted, 0, isFixed)) {
		r.Rows = parted
	}
}

func touching(s string) (fields []string, sure bool) {
	if !strings.Contains(s, ")(") {
		return notation.Fields(s)
	}
	fields = strings.Split(strings.ReplaceAll(s, ")(", ")\n("), "\n")
	if slices.ContainsFunc(fields, func(s string) bool { return !isPair(s) }) {
		return nil, false
	}
	return fields, true
}

func isRectangle(rows [][]Entry) bool {
	return !slices.ContainsFunc(rows, func(row []Entry) bool { return len(row) != len(rows[0]) })
}

func isPair(s string) bool {
	_, _, ok := notation.Pair(s)
	return ok
}

// spellFortran rewrites exponents that lack their E, and complex numbers written as pairs.
func (r *tableReader) spellFortran() {
	// (1,5) and (1,234.5) are also an accountant's negative numbers, but not in a table of nothing else.
	allPairs := r.Decimal != ',' && r.Separator != ';' && r.block(r.Rows, 0, isPair)
	r.each(func(e *Entry) {
		e.Text = notation.Fortran(e.Text)
		if re, im, ok := notation.Pair(e.Text); ok &&
			(allPairs || strings.Contains(re, ".") && strings.Contains(im, ".")) {
			e.Text = notation.Join(re, im)
		}
	})
}
