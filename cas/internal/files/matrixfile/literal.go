package matrixfile

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/work"
)

var (
	continuationPattern = notation.Pattern(`\.\.\.[^\n]*\n`)
	namePattern         = notation.Pattern(`(^|[^\pL\d_.'"])E($|[^\pL\d_('"])`)
)

// joined marks a line end that does not end a row. Decoded text has no carriage return of its own.
const joined = "\r"

// readLiterals reads one matrix, or several rows of numbers in brackets of their own, as Sage prints them.
func (r *reader) readLiterals(found []literal) {
	var rows [][]textfile.Entry
	for _, l := range found {
		more := r.rowsOf(l)
		if len(found) > 1 && (len(more) > 1 || len(more) == 1 && slices.ContainsFunc(more[0], isNoNumber)) {
			r.failAt(found[1].line, "a second matrix starts here. Keep one, or name them, as in A = [...], "+
				"and pass name=.")
		}
		rows = append(rows, more...)
	}
	if len(rows) == 0 {
		r.setSize(0, 0)
	}
	l := found[0]
	if l.size != nil && len(rows) == 1 && l.size[1] > 0 { // SymPy's Matrix(2, 2, [1, 2, 3, 4])
		rows = slices.Collect(slices.Chunk(rows[0], l.size[1]))
	}
	for _, row := range rows {
		if len(row) != len(rows[0]) {
			r.failAt(row[0].Line, "this row has %d entries, but the first has %d. Every row needs the same number.",
				len(row), len(rows[0]))
		}
	}
	if l.size != nil && !slices.Equal(l.size, []int{len(rows), len(rows[0])}) {
		r.failAt(l.line, "the matrix is not %dx%d, as it says. Correct the size.", l.size[0], l.size[1])
	}
	switch {
	case l.text[0] == '{':
		r.setRows(rows, notation.FromWolfram)
	case l.calls != "" || isNested(l.text):
		r.setRows(rows, r.spellPython)
	default:
		r.setRows(rows, r.spellCode)
	}
}

func isNoNumber(e textfile.Entry) bool { return strings.Trim(e.Text, "0123456789+-./eE*Iij() ") != "" }

func isNested(text string) bool {
	inner := strings.TrimSpace(text[1:])
	return inner[0] == text[0] || strings.HasPrefix(inner, "array([")
}

// spellCode is for MATLAB and Julia.
func (r *reader) spellCode(s string) string {
	if notation.IsWolfram(s) {
		return r.spellEither(s)
	}
	return notation.FromCode(s, func(name string) bool {
		r.note("%s was read as the imaginary unit, as in MATLAB. If it is a symbol, rename it.", name)
		return true
	})
}

func (r *reader) spellPython(s string) string {
	if notation.IsWolfram(s) {
		return r.spellEither(s)
	}
	if namePattern().MatchString(s) {
		r.note("E was read as a symbol. If it is SymPy's constant, use subs(A, E=exp(1)).")
	}
	return notation.FromCode(s, func(string) bool { return false })
}

func (r *reader) rowsOf(l literal) (rows [][]textfile.Entry) {
	wolfram, nested := l.text[0] == '{', isNested(l.text)
	inner := strings.ReplaceAll(l.text[1:len(l.text)-1], "\\\n", "")
	// MATLAB continues a line with the dots that NumPy prints for what it leaves out.
	if !wolfram && !nested && l.calls == "" && (l.name != "" || strings.Contains(inner, ";")) {
		inner = continuationPattern().ReplaceAllString(inner, joined)
	}
	if isElision(inner) {
		r.refuseElision(l.line)
	}
	count := 0
	add := func(row []textfile.Entry) {
		count += len(row)
		work.Within(float64(count), r.meter.Limits().Entries, "entries", "the number of entries of "+r.file)
		if row != nil {
			rows = append(rows, row)
		}
	}
	switch {
	case nested:
		r.eachNestedRow(inner, l.line, add)
	case wolfram || l.calls != "" && !strings.Contains(inner, ";") && strings.Contains(inner, ","):
		add(r.splitRow(inner, l.line, false, 0))
		if strings.HasSuffix(l.calls, "Matrix(") && l.size == nil && rows != nil { // a column, in SymPy
			rows = slices.Collect(slices.Chunk(rows[0], 1))
		}
	default:
		r.eachFlatRow(inner, l, add)
	}
	return rows
}

// eachNestedRow reads rows that have brackets of their own.
func (r *reader) eachNestedRow(s string, line int, add func([]textfile.Entry)) {
	for first := true; ; first = false {
		gap := s[:len(s)-len(strings.TrimLeft(s, " \t\n,;"))]
		s, line = s[len(gap):], line+strings.Count(gap, "\n")
		if s == "" {
			return
		}
		wrapped := strings.HasPrefix(s, "array(")
		s = strings.TrimPrefix(s, "array(")
		if s == "" || s[0] != '[' && s[0] != '{' {
			r.failAt(line, "%s stands where a row should start. Put each row in brackets.", textfile.Quote(s))
		}
		row := r.bracketed(s, line)
		commas := hasOpenComma(row[1 : len(row)-1])
		switch {
		case isNested(row):
			r.failAt(line, "the brackets are three deep, and those of a matrix are two. Save one slice of the array.")
		case !first && strings.Trim(gap, " \t") == "" && (commas || strings.Contains(row, ";")):
			r.failAt(line, "with no comma between them, these lists may be columns, as in Julia. "+
				"Put commas between rows.")
		}
		entries := r.splitRow(row[1:len(row)-1], line, row[0] == '[' && !commas, 0)
		if entries == nil {
			r.failAt(line, "a row is empty. Write 0 for each entry that is zero.")
		}
		add(entries)
		s, line = s[len(row):], line+strings.Count(row, "\n")
		if wrapped {
			s = strings.TrimPrefix(s, ")")
		}
	}
}

// eachFlatRow reads the rows of MATLAB and Julia, which end at a semicolon or with their line.
func (r *reader) eachFlatRow(s string, l literal, add func([]textfile.Entry)) {
	s = strings.TrimRight(s, "; \t\n")
	if strings.Contains(s, ";;") {
		r.failAt(l.line, "Julia's ;; joins columns or slices. Write the matrix by rows.")
	}
	// NumPy breaks a long vector into lines of 75 characters, and other programs break a list after a comma.
	if first, _, broken := strings.Cut(strings.TrimSpace(s), "\n"); broken && !strings.Contains(s, ";") &&
		(strings.HasSuffix(first, ",") || l.name == "" && len(first) > 50 && len(first) < 75) {
		r.note("each line in the brackets was read as a row, as in MATLAB. If they are one long vector, join them.")
	}
	line := l.line
	for text := range strings.SplitSeq(s, "\n") {
		for row := range strings.SplitSeq(text, ";") {
			add(r.splitRow(row, line, true, 0))
			line += strings.Count(row, joined)
		}
		line++
	}
}

func hasOpenComma(s string) bool {
	return len(pieces(s, false)) > 1 || strings.HasSuffix(strings.TrimSpace(s), ",")
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == joined[0] }

// pieces cuts a row at its commas, and if asked at the spaces that part entries, outside all brackets.
// The pieces keep their spaces, so that lines can be counted.
func pieces(s string, atSpaces bool) (parts []string) {
	start, depth, last := 0, 0, byte(0) // last is the latest character of this piece that is no space
	for i := range len(s) {
		c := s[i]
		if depth == 0 && c == ',' {
			parts, start, last = append(parts, s[start:i]), i+1, 0
			continue
		}
		if isSpace(c) {
			continue
		}
		if depth == 0 && atSpaces && last != 0 && isSpace(s[i-1]) && startsEntry(last, s[i:]) {
			parts, start = append(parts, s[start:i]), i
		}
		switch last = c; c {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
	}
	if last != 0 {
		parts = append(parts, s[start:])
	}
	return parts
}

// startsEntry is MATLAB's rule for what follows a space: "a - b" is one entry, and "a -b" is two.
func startsEntry(before byte, s string) bool {
	switch {
	case strings.IndexByte("+-*/^", before) >= 0, strings.IndexByte("*/^", s[0]) >= 0:
		return false
	case len(s) > 1 && s[0] == '.':
		return strings.IndexByte("*/^", s[1]) < 0
	case s[0] == '+' || s[0] == '-':
		return len(s) > 1 && !isSpace(s[1])
	}
	return true
}

// splitRow returns the entries of a row that starts on a line. They follow so many others.
func (r *reader) splitRow(s string, line int, atSpaces bool, before int) (row []textfile.Entry) {
	r.meter.Check()
	parts := pieces(s, atSpaces)
	if atSpaces && strings.Contains(s, "j") && !strings.Contains(s, ",") {
		parts = joinComplex(parts)
	}
	for _, part := range parts {
		text := strings.TrimSpace(part)
		lead := strings.Count(part[:strings.Index(part, text)], "\n")
		row = append(row, textfile.Entry{Text: strings.ReplaceAll(text, joined, " "), Line: line + lead,
			Column: before + len(row) + 1})
		line += strings.Count(part, "\n")
	}
	return row
}

// joinComplex mends the complex numbers that NumPy pads in the middle, as in [1. +0.j  2.5-1.j]. It prints both parts
// of every entry, and always with a point. MATLAB's [1 +2j] has two entries.
func joinComplex(parts []string) []string {
	var whole []string
	for i := 0; i < len(parts); i++ {
		part := parts[i]
		if i+1 < len(parts) && notation.IsDecimal(strings.TrimSpace(part)) && strings.Contains(part, ".") {
			i++
			part += parts[i]
		}
		text := strings.TrimSpace(part)
		if _, _, ok := notation.Complex(text, true); !ok || !strings.HasSuffix(text, "j") ||
			strings.Count(text, ".") != 2 {
			return parts
		}
		whole = append(whole, part)
	}
	return whole
}
