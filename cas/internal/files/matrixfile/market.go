package matrixfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
)

// A market is a MatrixMarket file (Boisvert, Pozo and Remington 1996): a banner, comments, the size, and then a
// line for each entry. An array lists them by columns, and a symmetric matrix has only its lower triangle.
type market struct {
	*reader
	coordinate      bool
	field, symmetry string
}

func isBanner(l line) bool {
	if l.text[0] != '%' {
		return false
	}
	words := strings.Fields(strings.ToLower(strings.TrimLeft(l.text, "%")))
	return len(words) > 0 && words[0] == "matrixmarket" &&
		(strings.HasPrefix(l.text, "%%M") || slices.Contains(words, "coordinate") || slices.Contains(words, "array"))
}

// readMarket reads the lines if they are a MatrixMarket file.
func (r *reader) readMarket(lines []line) bool {
	start := slices.IndexFunc(lines, isBanner)
	if start < 0 {
		return false
	}
	r.unnamed()
	m := r.banner(lines[start])
	body := slices.DeleteFunc(lines[start+1:], func(l line) bool { return l.text[0] == '%' || l.text[0] == '#' })
	if len(body) == 0 {
		r.damaged("it ends before the size of the matrix")
	}
	count := m.readSize(body[0])
	body = body[1:]
	if len(body) < count {
		r.damaged("it should have %d entries, and has %d", count, len(body))
	}
	if len(body) > count {
		r.failAt(body[count].number, "this comes after the last of the %d entries. Remove it, or correct the size.",
			count)
	}
	r.setEntries(func(put func(Entry)) {
		if m.coordinate {
			m.readCoordinates(body, put)
		} else {
			m.readArray(body, put)
		}
	})
	return true
}

func (r *reader) banner(l line) market {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(l.text, "%")))
	if len(words) != 5 || words[1] != "matrix" || words[2] != "coordinate" && words[2] != "array" ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, words[4]) ||
		words[2] == "array" && words[3] == "pattern" {
		r.failAt(l.number, "this banner is not known. It should be like %s.",
			`"%%MatrixMarket matrix coordinate real general"`)
	}
	return market{r, words[2] == "coordinate", words[3], words[4]}
}

// integers reads the fields of a line as exactly n whole numbers.
func integers(fields []string, n int) (values []int, ok bool) {
	values = make([]int, len(fields))
	for i, field := range fields {
		var err error
		if values[i], err = strconv.Atoi(field); err != nil {
			return nil, false
		}
	}
	return values, len(values) == n
}

// readSize sets the size, and returns the number of entries that follow.
func (m market) readSize(l line) int {
	n, what := 2, "rows and columns"
	if m.coordinate {
		n, what = 3, "rows, columns and entries"
	}
	size, ok := integers(strings.Fields(l.text), n)
	if !ok || slices.Min(size) < 0 {
		m.failAt(l.number, "this line should give the numbers of %s, with spaces between them.", what)
	}
	rows, cols := size[0], size[1]
	m.result.Sparse = m.coordinate
	m.setSize(rows, cols)
	switch {
	case m.symmetry != "general" && rows != cols:
		m.failAt(l.number, "a %s matrix must be square, and this is %dx%d. Correct the banner or the size.",
			m.symmetry, rows, cols)
	case m.coordinate:
		return size[2]
	case m.symmetry == "skew-symmetric":
		return rows * (rows - 1) / 2
	case m.symmetry != "general":
		return rows * (rows + 1) / 2
	}
	return rows * cols
}

func (m market) readArray(body []line, put func(Entry)) {
	for col := range m.result.Cols {
		top := col
		switch m.symmetry {
		case "general":
			top = 0
		case "skew-symmetric":
			top++
		}
		for row := top; row < m.result.Rows; row++ {
			m.place(body[0].number, strings.Fields(body[0].text), row, col, put)
			body = body[1:]
		}
	}
}

func (m market) readCoordinates(body []line, put func(Entry)) {
	cols := m.result.Cols
	given := make(map[int]bool, len(body))
	for _, l := range body {
		fields := strings.Fields(l.text)
		at, ok := integers(fields[:min(2, len(fields))], 2)
		if !ok {
			m.failAt(l.number, "this line should start with a row and a column, as whole numbers.")
		}
		row, col := at[0]-1, at[1]-1
		m.checkPlace(l.number, row, col)
		if m.symmetry != "general" && row != col && given[col*cols+row] {
			m.failAt(l.number, "row %d, column %d is given in both triangles of a %s matrix. Keep one, "+
				"or write general in the banner.",
				row+1, col+1, m.symmetry)
		}
		if given[row*cols+col] {
			m.note("some places are given more than once, and their entries were added.")
		}
		given[row*cols+col] = true
		m.place(l.number, fields[2:], row, col, put)
	}
}

// place puts the value that the fields give, and its mirror image.
func (m market) place(line int, fields []string, row, col int, put func(Entry)) {
	e := m.parse(line, fields)
	e.Row, e.Col = row, col
	mirror := e
	mirror.Row, mirror.Col = col, row
	switch m.symmetry {
	case "skew-symmetric":
		mirror.Re, mirror.Im = e.Re.Neg(), e.Im.Neg()
		if e.Formula != "" {
			mirror.Formula = "-(" + e.Formula + ")"
		}
	case "hermitian":
		mirror.Im = e.Im.Neg()
		if e.Formula != "" {
			mirror.Formula = "conj(" + e.Formula + ")"
		}
	}
	if row == col && (mirror.Re != e.Re || mirror.Im != e.Im) {
		m.failAt(line, "a %s matrix cannot have this entry on its diagonal. Correct it, or the banner.", m.symmetry)
	}
	put(e)
	if row != col && m.symmetry != "general" {
		put(mirror)
	}
}

func (m market) parse(line int, fields []string) (e Entry) {
	need := func(n int) {
		if len(fields) != n {
			m.failAt(line, "a %s entry has %d numbers besides its place, and this has %d. Correct it, "+
				"or the banner.", m.field, n, len(fields))
		}
	}
	switch m.field {
	case "pattern":
		need(0)
		e.Re.Digits = "1"
	case "complex":
		need(2)
		e.Re, e.Im = m.real(line, fields[0]), m.real(line, fields[1])
	case "real", "double", "integer", "unsigned-integer":
		need(1)
		if !strings.Contains(fields[0], "/") || strings.Trim(fields[0], "+-0123456789/") != "" {
			e.Re = m.real(line, fields[0])
			break
		}
		fallthrough // a fraction
	default: // computer algebra systems name fields of their own, such as Maple[symbolic]
		e = m.entry(textfile.Entry{Text: strings.Join(fields, " "), Line: line, Column: 1}, m.spellMaple)
	}
	return e
}

var maplePiPattern = notation.Pattern(`\bPi\b`)

func (m market) spellMaple(s string) string {
	if notation.IsWolfram(s) || !strings.HasPrefix(m.field, "maple") {
		return m.spellEither(s)
	}
	return notation.FromCode(maplePiPattern().ReplaceAllString(s, "pi"), func(string) bool { return false })
}

// noteTriplets points out a table that looks like a MatrixMarket file which has lost its banner.
func (r *reader) noteTriplets(rows [][]textfile.Entry) {
	if len(rows) < 5 || len(rows[0]) != 3 {
		return
	}
	size, ok := integers([]string{rows[0][0].Text, rows[0][1].Text, rows[0][2].Text}, 3)
	if ok && size[2] == len(rows)-1 && !slices.ContainsFunc(rows, func(row []textfile.Entry) bool {
		at, ok := integers([]string{row[0].Text, row[1].Text}, 2)
		return !ok || slices.Min(at) < 1 || at[0] > size[0] || at[1] > size[1]
	}) {
		r.note("this was read as a table, but looks like the triplets of a sparse matrix. If so, "+
			"put %s on its first line.",
			`"%%MatrixMarket matrix coordinate real general"`)
	}
}
