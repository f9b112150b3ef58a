package matrixfile

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/work"
)

// Hoppings are a tight-binding model: H(k) is the sum over the cells of exp(2 pi i k.R) H(R)/Weight.
type Hoppings struct {
	Orbitals int
	Cells    []Cell
}

// A Cell has the matrix H(R) of one lattice vector.
type Cell struct {
	R       [3]int
	Weight  int // the number of Wigner-Seitz cells that share R
	Entries []Entry
}

// ReadWannier reads the _hr.dat file of Wannier90. That has a line of comment, the number of orbitals, the number of
// lattice vectors, their weights, and then lines of R1, R2, R3, row, column, real part and imaginary part.
func ReadWannier(m *work.Meter, file string, data []byte) Hoppings {
	r := &reader{meter: m, file: file, result: &Matrix{}}
	data = r.decompress(data)
	// The comment may be in any code page. Zero bytes would mean UTF-16.
	if comment, _, _ := bytes.Cut(data, []byte("\n")); !utf8.Valid(comment) && !bytes.Contains(data, []byte{0}) {
		data = slices.Concat(bytes.ToValidUTF8(comment, []byte("?")), data[len(comment):])
	}
	text := textfile.Decode(file, data)
	orbitals, count, body := wannierHeader(r.filledLines(text, 0))
	if body == nil {
		r.fail("this is not the _hr.dat file of Wannier90, " +
			"whose second and third lines give the numbers of orbitals and of " +
			"lattice vectors. Set write_hr = true to get one.")
	}
	r.setSize(orbitals, orbitals)
	work.Within(float64(orbitals*orbitals)*float64(count), m.Limits().Entries, "entries",
		"the number of hoppings in "+file)
	weights, body := r.weights(body, count)
	size := orbitals * orbitals
	if len(body) < size*count {
		r.damaged("it should have %d lines of hoppings, and has %d", size*count, len(body))
	}
	if len(body) > size*count {
		r.failAt(body[size*count].number, "this comes after the last of the %d hoppings. Remove it, "+
			"or correct the counts.", size*count)
	}
	r.checkLastDigits(text, body[len(body)-1])
	h := Hoppings{Orbitals: orbitals}
	places, given := map[[3]int]int{}, make([]bool, size*count)
	for _, l := range body {
		m.Check()
		vector, e := r.hopping(l)
		// The weights are in the order in which the vectors first appear.
		place, seen := places[vector]
		if !seen {
			place = len(h.Cells)
			if place == count {
				r.failAt(l.number, "there are more lattice vectors than the %d that the header gives. Correct it.",
					count)
			}
			places[vector], h.Cells = place, append(h.Cells, Cell{R: vector, Weight: weights[place]})
		}
		slot := place*size + e.Row*orbitals + e.Col
		if given[slot] {
			r.failAt(l.number, "this hopping is given twice, so another is missing. Write the file again.")
		}
		given[slot] = true
		if !e.Re.IsZero() || !e.Im.IsZero() {
			h.Cells[place].Entries = append(h.Cells[place].Entries, e)
		}
	}
	return h
}

// wannierHeader finds the two counts under the comment. The body is nil if they are not there.
func wannierHeader(lines []line) (orbitals, count int, body []line) {
	const mostComments = 10
	for i := 0; i+2 < len(lines) && i <= mostComments; i++ {
		// The first line is the comment even if it is a number, unless the comment was removed.
		counts, ok := integers([]string{lines[i].text, lines[i+1].text}, 2)
		_, third := integers([]string{lines[i+2].text}, 1)
		if ok && slices.Min(counts) > 0 && (lines[i].number > 1 || !third || counts[1] == 1 && isHopping(lines, i+3)) {
			return counts[0], counts[1], lines[i+2:]
		}
	}
	return 0, 0, nil
}

func isHopping(lines []line, i int) bool {
	return i < len(lines) && len(strings.Fields(lines[i].text)) == 7
}

func isWannier(lines []line) bool {
	_, _, body := wannierHeader(lines)
	return len(body) > 1 && isHopping(body, len(body)-1)
}

func (r *reader) weights(body []line, count int) (weights []int, rest []line) {
	for len(weights) < count {
		r.meter.Check()
		if len(body) == 0 {
			r.damaged("it ends within the weights of the lattice vectors")
		}
		fields := strings.Fields(body[0].text)
		more, ok := integers(fields, len(fields))
		if !ok || slices.Min(more) < 1 || len(weights)+len(more) > count {
			r.failAt(body[0].number, "this should go on with the weights of the %d lattice vectors, "+
				"which are positive whole numbers. "+
				"Check that the file is an _hr.dat, and whole.", count)
		}
		weights, body = append(weights, more...), body[1:]
	}
	return weights, body
}

// checkLastDigits catches a file that was cut within its last number, which then has fewer decimals than its neighbour.
func (r *reader) checkLastDigits(text string, last line) {
	fields := strings.Fields(last.text)
	if len(fields) != 7 || !strings.HasSuffix(text, fields[6]) {
		return
	}
	_, re, _ := strings.Cut(fields[5], ".")
	_, im, _ := strings.Cut(fields[6], ".")
	if len(re) >= 6 && len(im) < len(re) {
		r.failAt(last.number, "the file seems truncated within its last number. Copy it again, "+
			"or end the line if it is whole.")
	}
}

func (r *reader) hopping(l line) (vector [3]int, e Entry) {
	fields := strings.Fields(l.text)
	if len(fields) == 6 {
		if parts, _ := notation.Fields(fields[5]); parts != nil {
			fields = append(fields[:5], parts...)
		}
	}
	at, ok := integers(fields[:min(5, len(fields))], 5)
	if !ok || len(fields) != 7 {
		r.failAt(l.number, "a hopping is five whole numbers and two decimals: R1 R2 R3, row, column, "+
			"real and imaginary part.")
	}
	e = Entry{Row: at[3] - 1, Col: at[4] - 1, Re: r.real(l.number, fields[5]), Im: r.real(l.number, fields[6])}
	r.checkPlace(l.number, e.Row, e.Col)
	return [3]int(at[:3]), e
}
