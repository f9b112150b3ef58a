package matrixfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
)

// MATLAB and Octave show a matrix under its name, perhaps with a common factor, and in blocks of columns if it is
// wide. Julia shows it under its size and type.
var (
	captionPattern = notation.Pattern(`^([\pL_][\pL\d_.]*) =$`)
	scalePattern   = notation.Pattern(`^(\d[\d.]*(?:[eE][-+]?\d+)?)\s+\*$`)
	columnsPattern = notation.Pattern(`^Columns? (\d{1,9})(?:(?: through | and | to |-)(\d{1,9}))?:?$`)
	juliaPattern   = notation.Pattern(`^(\d{1,9})×(\d{1,9}) [\w.]+[{(].*:$`)
	asidePattern   = notation.Pattern(`^(>>|octave:\d+>|julia>|[%#]|(Diagonal|Permutation) Matrix$|` +
		`\d+[×x]\d+ [\w ]+ (matrix|array)$)`)
)

// matches tries a pattern only on short lines, which spares it the rows of a large table.
func (l line) matches(pattern func() *regexp.Regexp) []string {
	if len(l.text) > 200 {
		return nil
	}
	return pattern().FindStringSubmatch(l.text)
}

// readDisplay reads the lines if they have something that only such a display has.
func (r *reader) readDisplay(lines []line) bool {
	var captions []int
	marked, prompted := false, false
	for i, l := range lines {
		r.meter.Check()
		if strings.HasSuffix(l.text, "=") && l.matches(captionPattern) != nil {
			captions = append(captions, i)
		}
		prompted = prompted || strings.HasPrefix(l.text, ">>")
		marked = marked || prompted && captions != nil || l.matches(scalePattern) != nil ||
			l.matches(juliaPattern) != nil ||
			l.matches(columnsPattern) != nil && (captions != nil || strings.HasPrefix(l.text, "Columns 1 "))
	}
	// One caption over a table is a title.
	if !marked && (len(captions) == 0 || len(captions) == 1 && r.Name == "") {
		return false
	}
	// So are several with nothing between them.
	if !marked && captions[len(captions)-1]-captions[0] == len(captions)-1 && r.Name == "" {
		return false
	}
	if captions == nil {
		r.unnamed()
		r.readShown(lines)
		return true
	}
	var all []variable
	for i, start := range captions {
		end := len(lines)
		if i+1 < len(captions) {
			end = captions[i+1]
		}
		name := strings.TrimSuffix(lines[start].text, " =")
		all = append(all, variable{name: name, read: func() { r.readShown(lines[start+1 : end]) }})
	}
	r.choose("variable", all)
	return true
}

// readShown reads the display of one matrix.
func (r *reader) readShown(lines []line) {
	var rows [][]textfile.Entry
	scale, next, width, blocked := "", 0, 0, false
	var size []int
	for _, l := range lines {
		r.meter.Check()
		factor, columns, julia := l.matches(scalePattern), l.matches(columnsPattern), l.matches(juliaPattern)
		switch {
		case l.matches(asidePattern) != nil:
		case factor != nil && rows == nil && scale == "":
			scale = factor[1]
		case julia != nil && rows == nil:
			size, _ = integers(julia[1:], 2)
		case columns != nil:
			first, _ := strconv.Atoi(columns[1])
			last, _ := strconv.Atoi(columns[2])
			if first != width+1 || next != len(rows) {
				r.failAt(l.number, "rows or columns are missing before this line. Copy the whole display.")
			}
			next, width, blocked = 0, max(first, last), true
		case isElision(l.text):
			r.refuseElision(l.number)
		case rows == nil && !blocked && scale == "" && size == nil && unicode.IsLetter([]rune(l.text)[0]):
			r.note("line %d was taken for a title.", l.number)
		default:
			if next == len(rows) {
				rows = append(rows, nil)
			}
			rows[next] = append(rows[next], r.splitRow(l.text, l.number, true, len(rows[next]))...)
			if !blocked {
				width = len(rows[0])
			}
			if len(rows[next]) != width {
				r.failAt(l.number, "this row has %d entries, and should have %d. Copy the whole display.",
					len(rows[next]), width)
			}
			next++
		}
	}
	if rows == nil || next != len(rows) || size != nil && !slices.Equal(size, []int{len(rows), width}) {
		r.fail("rows or columns of the matrix are missing. Copy the whole display.")
	}
	r.setShown(rows, scale)
}

func (r *reader) setShown(rows [][]textfile.Entry, scale string) {
	r.setRows(rows, func(s string) string {
		if s == "⋅" { // Julia's zero in a sparse or diagonal matrix
			return "0"
		}
		return r.spellCode(s)
	})
	if scale == "" {
		return
	}
	factor, _ := notation.Real(scale, true)
	if factor.Digits != "1" {
		r.fail("the common factor %s is not a power of ten. Multiply the entries by it instead.", scale)
	}
	shown := r.result.Entries
	r.setEntries(func(put func(Entry)) {
		for e := range shown {
			e.Re.Exponent += factor.Exponent
			e.Im.Exponent += factor.Exponent
			if e.Formula != "" {
				e.Formula = scale + "*(" + e.Formula + ")"
			}
			put(e)
		}
	})
}
