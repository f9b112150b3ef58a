package matrixfile

import (
	"archive/zip"
	"io"
	"strings"
)

// readNpz reads one array of numpy.savez, or the matrix of scipy.sparse.save_npz.
func (r *reader) readNpz(archive *zip.Reader) {
	members := map[string]*zip.File{}
	for _, f := range archive.File {
		members[strings.TrimSuffix(f.Name, ".npy")] = f
	}
	if members["format"] != nil && members["shape"] != nil && members["data"] != nil {
		r.unnamed()
		r.readSparse(members)
		return
	}
	var all []variable
	for _, f := range archive.File {
		r.meter.Check()
		if name, isArray := strings.CutSuffix(f.Name, ".npy"); isArray {
			kind := r.npyHeader(r.start(f)).kind
			all = append(all, variable{name, kind, func() { r.readNpy(r.member(f)) }})
		}
	}
	r.choose("variable", all)
}

// start returns enough of a member to hold its header, so that arrays which are not wanted stay packed.
func (r *reader) start(f *zip.File) (data []byte) {
	stream, err := f.Open()
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(stream, 1<<16))
	}
	if err != nil {
		r.damaged("%s cannot be unpacked (%v)", f.Name, err)
	}
	return data
}

// A sparseArchive has the arrays in which SciPy keeps one sparse matrix.
type sparseArchive struct {
	*reader
	members map[string]*zip.File
}

func (s sparseArchive) array(name string) array {
	if s.members[name] == nil {
		s.damaged("the sparse matrix lacks its array %q", name)
	}
	return s.numbers(s.npyHeader(s.member(s.members[name])))
}

func (r *reader) readSparse(members map[string]*zip.File) {
	s := sparseArchive{r, members}
	shape := s.array("shape").re
	if shape.len() > 64 {
		r.damaged("the sparse matrix has %d dimensions", shape.len())
	}
	r.result.Sparse = true
	r.setShape(shape.indices())
	data := s.array("data")
	// The name is in bytes, or in characters of four bytes.
	format := strings.ReplaceAll(string(r.npyHeader(r.member(members["format"])).re.data), "\x00", "")
	r.setEntries(func(put func(Entry)) {
		at := func(item, row, col int) { put(r.value(data.values, item, row, col)) }
		switch format {
		case "csr":
			r.eachCompressed(r.result.Rows, s.array("indptr").re, s.array("indices").re, data.len(), at)
		case "csc":
			r.eachCompressed(r.result.Cols, s.array("indptr").re, s.array("indices").re, data.len(),
				func(item, col, row int) { at(item, row, col) })
		case "coo":
			s.eachCoordinate(data, at)
		case "dia":
			s.eachOnDiagonals(data, at)
		case "bsr":
			s.eachInBlocks(data, at)
		default:
			r.fail("the sparse format %.20q is not known. Convert the matrix with tocsr() before saving it.", format)
		}
	})
}

// offset returns the place in a's data of the number with these indices.
func (a array) offset(indices ...int) (offset int) {
	for i := range indices {
		if a.byColumns {
			i = len(indices) - 1 - i
		}
		offset = offset*a.shape[i] + indices[i]
	}
	return offset
}

func (s sparseArchive) eachCoordinate(data array, at func(item, row, col int)) {
	if s.members["coords"] == nil {
		rows, cols := s.array("row").re, s.array("col").re
		if rows.len() != data.len() || cols.len() != data.len() {
			s.damaged("the sparse matrix has %d values, but %d rows and %d columns", data.len(), rows.len(), cols.len())
		}
		for i := range data.len() {
			at(i, rows.index(i), cols.index(i))
		}
		return
	}
	coords := s.array("coords")
	if len(coords.shape) != 2 || coords.shape[0] < 1 || coords.shape[0] > 2 || coords.shape[1] != data.len() {
		s.damaged("the sparse matrix has %d values, but coordinates of shape %v", data.len(), coords.shape)
	}
	for i := range data.len() {
		row, col := 0, coords.re.index(coords.offset(0, i))
		if coords.shape[0] == 2 {
			row, col = col, coords.re.index(coords.offset(1, i))
		}
		at(i, row, col)
	}
}

// eachOnDiagonals reads data[d, j] as the entry in column j of diagonal d. What falls outside the matrix is padding.
func (s sparseArchive) eachOnDiagonals(data array, at func(item, row, col int)) {
	offsets := s.array("offsets").re
	if len(data.shape) != 2 || data.shape[0] != offsets.len() {
		s.damaged("the sparse matrix has %d diagonals, but values of shape %v", offsets.len(), data.shape)
	}
	for d := range offsets.len() {
		s.meter.Check()
		for col := range min(data.shape[1], s.result.Cols) {
			if row := col - offsets.index(d); 0 <= row && row < s.result.Rows {
				at(data.offset(d, col), row, col)
			}
		}
	}
}

func (s sparseArchive) eachInBlocks(data array, at func(item, row, col int)) {
	if len(data.shape) != 3 || data.shape[1] == 0 || data.shape[2] == 0 ||
		s.result.Rows%data.shape[1] != 0 || s.result.Cols%data.shape[2] != 0 {
		s.damaged("blocks of shape %v do not fit the matrix", data.shape)
	}
	height, width := data.shape[1], data.shape[2]
	s.eachCompressed(s.result.Rows/height, s.array("indptr").re, s.array("indices").re, data.shape[0],
		func(block, row, col int) {
			s.checkPlace(0, row, col) // before the product can overflow
			for i := range height {
				for j := range width {
					at(data.offset(block, i, j), row*height+i, col*width+j)
				}
			}
		})
}
