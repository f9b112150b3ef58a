package matrixfile

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
)

// Octave's text format gives each variable some lines like "# rows: 3", of which the first are its name and its
// type, and then its data.
var (
	keywordPattern    = notation.Pattern(`^[#%]\s*(name|type|rows|columns|ndims|nnz|length|size|orient):\s*(.*)$`)
	octaveTypePattern = notation.Pattern(`^(global )?((sparse |float |complex |diagonal |bool |u?int\d+ |` +
		`permutation |null_)*` +
		`(matrix|scalar)|bool|(null_)?(sq_)?string|cell|(scalar )?struct|(double_)?range|function handle)$`)
)

// An octaveVariable is the lines from one "# name:" to the next.
type octaveVariable struct {
	*reader
	keywords map[string]string
	data     []line
}

func keyword(l line) (key, value string) {
	if l.text[0] == '#' || l.text[0] == '%' {
		if m := keywordPattern().FindStringSubmatch(l.text); m != nil {
			return m[1], m[2]
		}
	}
	return "", ""
}

// readOctave reads the lines if they are Octave's text.
func (r *reader) readOctave(lines []line) bool {
	var found []*octaveVariable
	for _, l := range lines {
		r.meter.Check()
		key, value := keyword(l)
		if key == "name" {
			found = append(found, &octaveVariable{reader: r, keywords: map[string]string{}})
		}
		switch {
		case found == nil:
		case key != "":
			found[len(found)-1].keywords[key] = strings.TrimPrefix(value, "global ")
		case l.text[0] != '#' && l.text[0] != '%':
			found[len(found)-1].data = append(found[len(found)-1].data, l)
		}
	}
	// Anyone may put a name and a type in the comments of a table.
	if !slices.ContainsFunc(found, func(v *octaveVariable) bool {
		kind := v.keywords["type"]
		return octaveTypePattern().MatchString(kind) && (len(v.keywords) > 2 || kind != "matrix" || len(found) > 1)
	}) {
		return false
	}
	r.choose("variable", listOctave(found))
	return true
}

// listOctave names the fields of a struct as name.field, and leaves out what cells and arrays of structs hold.
func listOctave(found []*octaveVariable) (all []variable) {
	type container struct {
		prefix string
		hidden bool
		left   int
	}
	const deepest = 8
	open := []container{{left: len(found)}}
	for _, v := range found {
		for open[len(open)-1].left <= 0 {
			open = open[:len(open)-1]
		}
		parent := &open[len(open)-1]
		parent.left--
		listed := variable{name: parent.prefix + v.keywords["name"], read: v.read}
		inner := container{hidden: true}
		switch kind := v.keywords["type"]; {
		case kind == "scalar struct" && len(open) < deepest:
			listed.kind, inner = "a struct", container{listed.name + ".", parent.hidden, v.count("length")}
		case strings.HasSuffix(kind, "struct"):
			listed.kind, inner.left = "a struct", v.count("length")
		case kind == "cell":
			listed.kind, inner.left = "a cell array", 1
			for _, n := range v.shape() {
				inner.left *= n
			}
		case !strings.HasSuffix(kind, "matrix") && !strings.HasSuffix(kind, "scalar") && kind != "bool":
			listed.kind = "of the type " + kind
		}
		if !parent.hidden {
			all = append(all, listed)
		}
		open = append(open, inner)
	}
	return all
}

func (v *octaveVariable) count(key string) int {
	n, ok := integers([]string{v.keywords[key]}, 1)
	if !ok || n[0] < 0 {
		v.damaged("the variable %.40q lacks a line like \"# %s: 2\"", v.keywords["name"], key)
	}
	return n[0]
}

// shape returns the size, which after "# ndims:" is the first line of the data.
func (v *octaveVariable) shape() []int {
	if v.keywords["ndims"] == "" {
		return []int{v.count("rows"), v.count("columns")}
	}
	if len(v.data) > 0 {
		if shape, ok := integers(strings.Fields(v.data[0].text), v.count("ndims")); ok {
			return shape
		}
	}
	v.damaged("the variable %.40q lacks its dimensions", v.keywords["name"])
	return nil
}

// read sets the size, and then says how many lines of how many fields the layout has, and where each entry goes.
func (v *octaveVariable) read() {
	kind := v.keywords["type"]
	v.result.Sparse = strings.Contains(kind, "sparse") || strings.Contains(kind, "diagonal") ||
		kind == "permutation matrix"
	switch {
	case !strings.HasSuffix(kind, "matrix"):
		v.setSize(1, 1)
	case kind == "permutation matrix":
		v.setSize(v.count("size"), v.count("size"))
	default:
		v.setShape(v.shape())
	}
	rows, cols := v.result.Rows, v.result.Cols
	v.setEntries(func(put func(Entry)) {
		switch {
		case strings.Contains(kind, "sparse"):
			v.each(v.data, v.count("nnz"), 3, func(_, line int, fields []string) {
				at := v.indices(line, fields[:2])
				put(v.number(line, fields[2], at[0]-1, at[1]-1))
			})
		case strings.Contains(kind, "diagonal"):
			v.each(v.data, min(rows, cols), 1, func(i, line int, fields []string) {
				put(v.number(line, fields[0], i, i))
			})
		case kind == "permutation matrix":
			v.each(v.data, rows, 1, func(i, line int, fields []string) {
				row, col := i, v.indices(line, fields)[0]-1
				if v.keywords["orient"] == "c" {
					row, col = col, row
				}
				put(v.number(line, "1", row, col))
			})
		case v.keywords["ndims"] != "" && len(v.data) > 0:
			v.each(v.data[1:], rows*cols, 1, func(i, line int, fields []string) {
				put(v.number(line, fields[0], i%rows, i/rows))
			})
		default:
			v.each(v.data, rows, cols, func(i, line int, fields []string) {
				for j, field := range fields {
					put(v.number(line, field, i, j))
				}
			})
		}
	})
}

// each calls f with the fields of each line, of which there must be count with width fields.
func (v *octaveVariable) each(data []line, count, width int, f func(i, line int, fields []string)) {
	if len(data) != count {
		v.damaged("the variable %.40q should have %d lines of numbers, and has %d", v.keywords["name"], count,
			len(data))
	}
	for i, l := range data {
		fields := strings.Fields(l.text)
		if len(fields) != width {
			v.failAt(l.number, "this line should have %d numbers, and has %d. Save the file again.", width, len(fields))
		}
		f(i, l.number, fields)
	}
}

func (v *octaveVariable) indices(line int, fields []string) []int {
	at, ok := integers(fields, len(fields))
	if !ok {
		v.failAt(line, "a row or a column is not a whole number. Save the file again.")
	}
	return at
}

func (v *octaveVariable) number(line int, field string, row, col int) Entry {
	v.checkPlace(line, row, col)
	re, im, isPair := notation.Pair(field)
	if !isPair && !notation.IsDecimal(field) { // Octave writes none, but a user may have typed a formula in
		e := v.entry(textfile.Entry{Text: field, Line: line, Column: col + 1}, v.spellEither)
		e.Row, e.Col = row, col
		return e
	}
	if !isPair {
		re, im = field, "0"
	}
	e := Entry{Row: row, Col: col, Re: v.real(line, re), Im: v.real(line, im)}
	if strings.HasPrefix(v.keywords["type"], "float") && !v.Exact {
		e.Re, e.Im = notation.Single(e.Re), notation.Single(e.Im)
	}
	return e
}
