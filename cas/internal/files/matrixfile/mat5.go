package matrixfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"strings"
)

// A MAT file of format 5, which save -v6 and -v7 write, has a header and then a run of elements. Each has a type
// and a length. A variable is an element that holds others: its flags, its dimensions, its name and its data.
const mat5HeaderSize = 128

// The types of element.
const (
	mat5Variable   = 14
	mat5Compressed = 15
)

var mat5Numbers = map[uint32]vector{
	1: {kind: 'i', size: 1}, 2: {kind: 'u', size: 1}, 3: {kind: 'i', size: 2}, 4: {kind: 'u', size: 2},
	5: {kind: 'i', size: 4}, 6: {kind: 'u', size: 4}, 7: {kind: 'f', size: 4}, 9: {kind: 'f', size: 8},
	12: {kind: 'i', size: 8}, 13: {kind: 'u', size: 8},
}

// The classes of variable, and its flags.
const (
	mat5Cell    = 1
	mat5Struct  = 2
	mat5Text    = 4
	mat5Sparse  = 5
	mat5Uint64  = 15 // the last class of numbers
	mat5Opaque  = 17
	mat5Logical = 1 << 9
	mat5Complex = 1 << 11
)

func isMat5(data []byte) bool {
	if len(data) < mat5HeaderSize {
		return bytes.HasPrefix(data, []byte("MATLAB 5.0 MAT-file"))
	}
	switch string(data[124:128]) { // the version, and a mark of the byte order
	case "\x00\x01IM", "\x01\x00MI", "\x00\x02IM", "\x02\x00MI":
		return true
	}
	return bytes.HasPrefix(data, []byte("MATLAB 7.3 MAT-file"))
}

// elements is what is left of a run of elements.
type elements struct {
	*reader
	order binary.ByteOrder
	data  []byte
}

func (s *elements) next() (kind uint32, content []byte) {
	const tagSize = 8
	s.meter.Check()
	if len(s.data) < tagSize {
		s.damaged("it ends within a variable")
	}
	kind = s.order.Uint32(s.data)
	// Up to four bytes of content fit in the tag.
	if size := kind >> 16; 0 < size && size <= 4 {
		content, s.data = s.data[4:4+size], s.data[tagSize:]
		return kind & 0xffff, content
	}
	size := int64(s.order.Uint32(s.data[4:]))
	if size > int64(len(s.data)-tagSize) {
		s.damaged("it ends within a variable")
	}
	content = s.data[tagSize : tagSize+size]
	if kind != mat5Compressed {
		size += -size & 7
	}
	s.data = s.data[min(tagSize+size, int64(len(s.data))):]
	return kind, content
}

func (s *elements) vector() vector {
	kind, content := s.next()
	v, known := mat5Numbers[kind]
	if !known {
		s.damaged("numbers have the unknown type %d", kind)
	}
	v.order, v.data = s.order, content
	return v
}

func (s *elements) inner(data []byte) *elements { return &elements{s.reader, s.order, data} }

func (r *reader) readMat5(data []byte) {
	if len(data) < mat5HeaderSize {
		r.damaged("it ends within its header")
	}
	s := &elements{r, binary.LittleEndian, data[mat5HeaderSize:]}
	if data[126] == 'M' {
		s.order = binary.BigEndian
	}
	if s.order.Uint16(data[124:]) != 0x100 {
		r.fail("the file is in MAT format 7.3, which is HDF5 and cannot be read. In MATLAB, " +
			"save it again with save(file, \"-v7\").")
	}
	var all []variable
	for len(s.data) > 0 {
		switch kind, content := s.next(); kind {
		case mat5Variable:
			all = append(all, s.variables("", content, func() []byte { return content })...)
		case mat5Compressed:
			all = append(all, s.compressed(content)...)
		default:
			r.damaged("it has an element of type %d where a variable should start", kind)
		}
	}
	r.choose("variable", all)
}

// compressed unpacks only the start of a variable until it is chosen, so a large one beside it does no harm.
func (s *elements) compressed(packed []byte) []variable {
	open := func() (io.Reader, error) { return zlib.NewReader(bytes.NewReader(packed)) }
	var start []byte
	stream, err := open()
	if err == nil {
		start, err = io.ReadAll(io.LimitReader(stream, 1<<12))
	}
	if err != nil || len(start) < 8 || s.order.Uint32(start) != mat5Variable {
		s.damaged("a variable cannot be unpacked")
	}
	return s.variables("", start[8:], func() []byte {
		s.foresee(float64(s.order.Uint32(start[4:])))
		_, content := s.inner(s.unpack(open)).next()
		return content
	})
}

// A mat5Header is the first elements of a variable.
type mat5Header struct {
	flags int
	shape []int
	name  string
}

func (h mat5Header) class() int { return h.flags & 0xff }

func (s *elements) header() (h mat5Header) {
	flags := s.vector()
	if flags.len() == 0 {
		s.damaged("a variable has no class")
	}
	h.flags = flags.index(0)
	if h.class() != mat5Opaque {
		shape := s.vector()
		if shape.len() < 2 || shape.len() > 64 {
			s.damaged("a variable has %d dimensions", shape.len())
		}
		h.shape = shape.indices()
	}
	_, name := s.next()
	h.name = string(name)
	return h
}

// variables lists a variable, of which start is the beginning and whole gives all. The fields of a struct are
// listed as name.field. The path is the name of a field, and empty otherwise.
func (s *elements) variables(path string, start []byte, whole func() []byte) []variable {
	if len(start) == 0 { // a field that was never set
		return nil
	}
	h := s.inner(start).header()
	v := variable{name: path + h.name}
	const deepest = 8
	switch class := h.class(); {
	case v.name == "": // MATLAB's own data on the objects in the file
		return nil
	case class == mat5Struct && len(h.shape) == 2 && h.shape[0] == 1 && h.shape[1] == 1 &&
		strings.Count(path, ".") < deepest:
		// A struct that cannot hold the wanted matrix may stay packed.
		if s.Name == "" || s.Name == v.name || strings.HasPrefix(s.Name, v.name+".") {
			return s.inner(whole()).fields(v.name)
		}
		fallthrough
	case class == mat5Struct:
		v.kind = "a struct"
	case class == mat5Cell:
		v.kind = "a cell array"
	case class == mat5Text:
		v.kind = "text"
	case class < mat5Sparse || class > mat5Uint64:
		v.kind = "an object, such as a table or a sym"
	default:
		v.read = func() {
			s.result.Sparse = class == mat5Sparse
			s.setShape(h.shape)
			s.inner(whole()).readNumbers()
		}
	}
	return []variable{v}
}

func (s *elements) fields(name string) (all []variable) {
	s.header()
	width := s.vector()
	_, names := s.next()
	if width.len() != 1 || width.index(0) <= 0 && len(names) > 0 {
		s.damaged("a struct has no names for its fields")
	}
	for size := width.index(0); len(names) > 0 && len(names) >= size; names = names[size:] {
		field, _, _ := strings.Cut(string(names[:size]), "\x00")
		_, content := s.next()
		all = append(all, s.variables(name+"."+field, content, func() []byte { return content })...)
	}
	return all
}

func (s *elements) readNumbers() {
	h := s.header()
	var rows, starts vector
	if h.class() == mat5Sparse {
		rows, starts = s.vector(), s.vector()
	}
	v := values{re: s.vector()}
	if h.flags&mat5Complex != 0 {
		v.im = s.vector()
		if v.im.len() != v.re.len() {
			s.damaged("a matrix has %d real parts and %d imaginary parts", v.re.len(), v.im.len())
		}
	}
	if h.class() != mat5Sparse {
		s.setDense(v, true)
		return
	}
	// MATLAB marks the bytes of a sparse logical matrix as doubles.
	if h.flags&mat5Logical != 0 && starts.len() > 0 && v.len() < starts.index(starts.len()-1) {
		v = values{re: vector{kind: 'u', size: 1, data: v.re.data}}
	}
	s.setEntries(func(put func(Entry)) {
		s.eachCompressed(s.result.Cols, starts, rows, v.len(), func(item, col, row int) {
			put(s.value(v, item, row, col))
		})
	})
}
