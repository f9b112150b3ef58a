package matrixfile

import (
	"encoding/binary"
	"strings"
)

// A MAT file of format 4 is a run of variables. Each has five 32-bit words (its type, rows, columns, whether it is
// complex, and the length of its name), then its name, its real parts by columns, and its imaginary parts.
// The decimal digits of the type are the byte order, a zero, the type of the numbers, and the layout.
const mat4HeaderSize = 20

var mat4Numbers = []vector{
	{kind: 'f', size: 8}, {kind: 'f', size: 4}, {kind: 'i', size: 4}, {kind: 'i', size: 2}, {kind: 'u', size: 2},
	{kind: 'u', size: 1},
}

const (
	mat4Text   = 1
	mat4Sparse = 2
)

// mat4Order returns the byte order of the variable that data starts with, or nil. The format has no magic number.
func mat4Order(data []byte) binary.ByteOrder {
	if len(data) < mat4HeaderSize {
		return nil
	}
	for machine, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		kind, isComplex, nameSize := order.Uint32(data), order.Uint32(data[12:]), order.Uint32(data[16:])
		if kind/100 == uint32(10*machine) && kind/10%10 < uint32(len(mat4Numbers)) && kind%10 <= mat4Sparse &&
			isComplex <= 1 && 0 < nameSize && nameSize < 1<<12 {
			return order
		}
	}
	return nil
}

func (r *reader) readMat4(data []byte) {
	var all []variable
	for len(data) > 0 {
		r.meter.Check()
		order := mat4Order(data)
		if order == nil {
			r.damaged("variable %d has no header", len(all)+1)
		}
		header := vector{kind: 'i', size: 4, order: order, data: data[:mat4HeaderSize]}.indices()
		layout, rows, cols, parts, start := header[0]%10, header[1], header[2], 1+header[3], mat4HeaderSize+header[4]
		v := values{re: mat4Numbers[header[0]/10%10]}
		if rows < 0 || cols < 0 || float64(rows)*float64(cols)*float64(parts*v.re.size) > float64(len(data)-start) {
			r.damaged("it ends within variable %d, which claims to be %dx%d", len(all)+1, rows, cols)
		}
		size := rows * cols * v.re.size
		v.re.order = order
		v.im = v.re
		v.re.data, v.im.data = data[start:start+size], data[start+size:start+parts*size]
		next := variable{name: strings.TrimRight(string(data[mat4HeaderSize:start]), "\x00"), read: func() {
			r.setSize(rows, cols)
			r.setDense(v, true)
		}}
		switch layout {
		case mat4Text:
			next.kind = "text"
		case mat4Sparse:
			next.read = func() { r.readMat4Sparse(v.re, rows, cols) }
		}
		all, data = append(all, next), data[start+parts*size:]
	}
	r.choose("variable", all)
}

// readMat4Sparse reads a table with columns for the row, the column, the real part and perhaps the imaginary part.
// Its last row has the size of the matrix.
func (r *reader) readMat4Sparse(table vector, length, width int) {
	if length == 0 || width != 3 && width != 4 {
		r.damaged("a sparse matrix is stored as a %dx%d table", length, width)
	}
	columns := make([]vector, 4)
	for j := range width {
		columns[j] = table
		columns[j].data = table.data[j*length*table.size : (j+1)*length*table.size]
	}
	r.result.Sparse = true
	r.setSize(columns[0].index(length-1), columns[1].index(length-1))
	r.setEntries(func(put func(Entry)) {
		for i := range length - 1 {
			put(r.value(values{re: columns[2], im: columns[3]}, i, columns[0].index(i)-1, columns[1].index(i)-1))
		}
	})
}
