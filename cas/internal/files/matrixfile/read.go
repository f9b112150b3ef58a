package matrixfile

import (
	"bytes"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/work"
)

// Read finds the matrix in the content of a file. The name of the file is only for messages.
func Read(m *work.Meter, file string, data []byte, options Options) *Matrix {
	r := &reader{Options: options, meter: m, file: file, result: &Matrix{}}
	data = r.decompress(data)
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case starts(npyMagic):
		r.unnamed()
		r.readNpy(data)
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		r.readArchive(data)
	case isMat5(data):
		r.readMat5(data)
	case mat4Order(data) != nil:
		r.readMat4(data)
	default:
		r.refuseOtherBinary(data)
		r.readText(textfile.Decode(file, data))
	}
	return r.result
}

// otherBinary lists the formats that users may hold a matrix in, but that are not read.
var otherBinary = []struct {
	offset        int
	magic, advice string
}{
	{0, "\x89HDF\r\n", "an HDF5 file. Save the matrix as .npy, or with save -v7 in MATLAB or Octave"},
	{0, "Octave-1-", "in Octave's own binary format. Save it with save -text or save -v7"},
	{0, "\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password. Save it as .xlsx or CSV, " +
		"without a password"},
	{0, "\xfd7zXZ\x00", "compressed with xz. Unpack it first"},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd. Unpack it first"},
	{257, "ustar\x00", tarAdvice}, {257, "ustar  \x00", tarAdvice},
	{0, "\x80\x02", pickleAdvice}, {0, "\x80\x03", pickleAdvice}, {0, "\x80\x04", pickleAdvice},
	{0, "\x80\x05", pickleAdvice},
}

const (
	tarAdvice    = "a tar archive. Unpack it, and read the matrix inside"
	pickleAdvice = "pickled data, which only Python can load, by running it. Save the matrix with numpy.save"
)

func (r *reader) refuseOtherBinary(data []byte) {
	for _, format := range otherBinary {
		if len(data) > format.offset && bytes.HasPrefix(data[format.offset:], []byte(format.magic)) {
			r.fail("the file is %s.", format.advice)
		}
	}
}

// A line is a line of text with its number, which counts from 1.
type line struct {
	text   string
	number int
}

// filledLines returns the lines that are not blank, without their outer spaces.
func (r *reader) filledLines(text string, skip int) (lines []line) {
	number := 0
	for s := range strings.Lines(textfile.Visible(text)) {
		r.meter.Check()
		number++
		if s = strings.TrimSpace(s); s != "" && number > skip {
			lines = append(lines, line{s, number})
		}
	}
	return lines
}

func (r *reader) readText(text string) {
	lines := r.filledLines(text, r.Table.Skip)
	if r.readMarket(lines) || r.readOctave(lines) || r.readBrackets(lines) || r.readDisplay(lines) {
		return
	}
	if isWannier(lines) {
		r.fail("the file holds the hoppings of Wannier90. Read it with read_wannier(file, [k1, k2, k3]).")
	}
	r.unnamed()
	r.setTable(textfile.ParseTable(r.meter, r.file, text, r.Table))
}

// setTable makes the result of entries in the spelling of the cell language, or of the Wolfram Language.
func (r *reader) setTable(table textfile.Table) {
	r.result.Notes = append(r.result.Notes, table.Notes...)
	r.noteTriplets(table.Rows)
	r.setRows(table.Rows, r.spellEither)
}

// spellEither is for formulas whose language the format leaves open.
func (r *reader) spellEither(s string) string {
	if !notation.IsWolfram(s) {
		return s
	}
	if eulerPattern().MatchString(s) {
		r.note("E was read as exp(1) in entries that are spelled as in Mathematica.")
	}
	return notation.FromWolfram(s)
}

var eulerPattern = notation.Pattern("(^|[^\\pL\\d$`])E($|[^\\pL\\d$])")

// setRows makes the result of a rectangle of texts, which spell rewrites in the cell language.
func (r *reader) setRows(rows [][]textfile.Entry, spell func(string) string) {
	r.setSize(len(rows), len(rows[0]))
	r.setEntries(func(put func(Entry)) {
		for i, row := range rows {
			for j, cell := range row {
				e := r.entry(cell, spell)
				e.Row, e.Col = i, j
				put(e)
			}
		}
	})
}

// entry reads a text as a number if it is one, and else as a formula.
func (r *reader) entry(cell textfile.Entry, spell func(string) string) Entry {
	if re, im, ok := notation.Complex(cell.Text, r.Exact); ok {
		return Entry{Re: re, Im: im}
	}
	if isElision(cell.Text) {
		r.refuseElision(cell.Line)
	}
	e := Entry{Line: cell.Line, Place: cell.Column}
	if err := work.Catch(func() { e.Formula = spell(cell.Text) }); err != nil {
		r.failAt(cell.Line, "entry %d, %s: %v.", cell.Column, cell.Quoted(), err)
	}
	if re, im, ok := notation.Complex(e.Formula, r.Exact); ok {
		return Entry{Re: re, Im: im}
	}
	// The interpreter would take what follows a # for a comment.
	if e.Formula == "" || strings.Contains(e.Formula, "#") || notation.IsMissing(e.Formula) {
		r.failAt(cell.Line, "entry %d is %s, which is not a value. Put a number or an expression there.",
			cell.Column, cell.Quoted())
	}
	if !r.Exact {
		e.Formula = notation.ShortenDoubles(e.Formula)
	}
	return e
}

// real reads a field that must be a decimal.
func (r *reader) real(line int, field string) notation.Number {
	n, ok := notation.Real(notation.Fortran(field), r.Exact)
	if !ok {
		r.failAt(line, "%s is not a finite number. Put one there.", textfile.Quote(field))
	}
	return n
}

func isElision(s string) bool {
	return strings.Contains(s, "...") || strings.ContainsAny(s, "…⋮⋱⋯") || strings.Contains(s, "<<")
}

func (r *reader) refuseElision(line int) {
	r.failAt(line, "entries were left out when this matrix was printed. Save the whole of it, as with numpy.save, "+
		"Julia's writedlm or Mathematica's Export.")
}
