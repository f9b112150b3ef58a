// Package matrixfile reads a matrix from a file as another program saved it, and writes one for such programs.
//
// The format is told by the content. Every size that a file claims is held against the limits, and against the
// bytes that are really there, before memory is taken for it.
package matrixfile

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/work"
)

// Options hold what the user says of a file.
type Options struct {
	Name  string          // the variable or the sheet
	Exact bool            // whether a double stands for its binary value, and not for its shortest decimal
	Table textfile.Format // for tables of text, and for sheets
}

// An Entry is a complex number, or else a formula of the cell language.
type Entry struct {
	Row, Col    int // from 0
	Re, Im      notation.Number
	Formula     string
	Line, Place int // where a formula was found: its line, and its place in its row
}

// A Matrix has at least one row and one column.
type Matrix struct {
	Rows, Cols int
	// Sparse says that the file leaves out zeros, so that Rows*Cols may be beyond the limits.
	Sparse bool
	// Entries reads on in the file, and may fail. A place that it leaves out is zero, and entries for one place add up.
	Entries iter.Seq[Entry]
	// Notes tell of what could have been read in another way. They are complete once Entries has run.
	Notes []string
}

// A reader holds what the readers of all formats need.
type reader struct {
	Options
	meter    *work.Meter
	file     string // for messages
	unpacked int64  // bytes so far
	result   *Matrix
}

func (r *reader) fail(format string, args ...any) {
	work.Fail("%s: %s", r.file, fmt.Sprintf(format, args...))
}

func (r *reader) failAt(line int, format string, args ...any) {
	work.Fail("%s, line %d: %s", r.file, line, fmt.Sprintf(format, args...))
}

// damaged refuses a file that contradicts itself.
func (r *reader) damaged(format string, args ...any) {
	r.fail("the file is truncated or damaged: %s. Save or copy it again.", fmt.Sprintf(format, args...))
}

func (r *reader) note(format string, args ...any) {
	if note := r.file + ": " + fmt.Sprintf(format, args...); !slices.Contains(r.result.Notes, note) {
		r.result.Notes = append(r.result.Notes, note)
	}
}

// setSize accepts the size that a file claims, or refuses it.
func (r *reader) setSize(rows, cols int) {
	if rows < 0 || cols < 0 {
		r.damaged("it gives the size %dx%d", rows, cols)
	}
	if rows == 0 || cols == 0 {
		r.fail("the matrix is empty (%dx%d). Save one with at least one entry.", rows, cols)
	}
	entries := float64(rows) * float64(cols)
	if r.result.Sparse {
		entries = float64(rows) + float64(cols) - 1
	}
	work.Within(entries, r.meter.Limits().Entries, "entries", "the number of entries of "+r.file)
	r.result.Rows, r.result.Cols = rows, cols
}

// setShape is setSize for an array of any dimension. A vector is one row, and a number is a 1x1 matrix.
func (r *reader) setShape(shape []int) {
	if len(shape) > 2 {
		r.fail("the array has %d dimensions, %v, and a matrix has two. Save one slice of it.", len(shape), shape)
	}
	shape = append([]int{1, 1}, shape...)
	r.setSize(shape[len(shape)-2], shape[len(shape)-1])
}

// checkPlace refuses a place, counted from 0, that lies outside the matrix. The line is 0 in a binary file.
func (r *reader) checkPlace(line, row, col int) {
	if 0 <= row && row < r.result.Rows && 0 <= col && col < r.result.Cols {
		return
	}
	problem := fmt.Sprintf("row %d, column %d is out of range in a %dx%d matrix", row+1, col+1, r.result.Rows,
		r.result.Cols)
	if line == 0 {
		r.damaged("%s", problem)
	}
	r.failAt(line, "%s. Indices start at 1: check them and the size.", problem)
}

// setEntries makes the entries of the result those that produce passes to put.
func (r *reader) setEntries(produce func(put func(Entry))) {
	r.result.Entries = func(yield func(Entry) bool) {
		wanted := true
		produce(func(e Entry) {
			r.meter.Check()
			wanted = wanted && yield(e)
		})
	}
}

// A variable is one of the things that a file may hold under a name.
type variable struct {
	name string
	kind string // what it is, if that is not a matrix of numbers
	read func()
}

// choose reads the variable that the user named, or else the only matrix. The noun is "variable" or "sheet".
func (r *reader) choose(noun string, all []variable) {
	var names []string
	var chosen *variable
	for i, v := range all {
		if v.kind == "" {
			names = append(names, textfile.Quote(v.name))
		}
		if r.Name == "" && v.kind == "" || r.Name != "" && v.name == r.Name {
			if chosen != nil && r.Name != "" {
				r.fail("there are two %ss named %q. Keep one of them.", noun, r.Name)
			}
			chosen = &all[i]
		}
	}
	const mostListed = 40
	list := strings.Join(names[:min(len(names), mostListed)], ", ")
	if len(names) > mostListed {
		list += fmt.Sprintf(" and %d more", len(names)-mostListed)
	}
	switch {
	case chosen == nil && len(names) == 0 && len(all) > 0:
		chosen = &all[0]
		fallthrough
	case chosen != nil && chosen.kind != "":
		r.fail("the %s %s is %s. Save a plain matrix of numbers.", noun, textfile.Quote(chosen.name), chosen.kind)
	case len(all) == 0:
		r.fail("the file holds no %s. Save the matrix again.", noun)
	case chosen == nil:
		r.fail("there is no %s %q. Pass name= with one of %s.", noun, r.Name, list)
	case r.Name == "" && len(names) > 1:
		r.fail("the file holds several %ss: %s. Choose one, as in name=%s.", noun, list, names[0])
	}
	chosen.read()
}

// unnamed refuses name= for a format that has no names.
func (r *reader) unnamed() {
	if r.Name != "" {
		r.fail("the file holds one matrix, which has no name. Leave out name=.")
	}
}
