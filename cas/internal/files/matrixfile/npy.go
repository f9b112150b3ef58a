package matrixfile

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
)

const npyMagic = "\x93NUMPY"

var (
	descrPattern = notation.Pattern(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([a-zA-Z])(\d{0,6})[^'"]*['"]|\[)`)
	orderPattern = notation.Pattern(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapePattern = notation.Pattern(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)
)

// npySizes are the bytes that a number of each kind may have.
var npySizes = map[string][]int{
	"b": {1}, "i": {1, 2, 4, 8}, "u": {1, 2, 4, 8}, "f": {2, 4, 8, 12, 16}, "c": {8, 16, 24, 32},
}

// An array is the content of an .npy file.
type array struct {
	values
	shape     []int
	byColumns bool
	kind      string // what it holds, if not numbers
}

// npyHeader reads the dictionary at the start of an .npy file, and leaves all the rest as the array's data.
// The reader of npyio is not used: it trusts the sizes in the header, and fills in what a truncated file lacks.
func (r *reader) npyHeader(data []byte) (a array) {
	const shortest = 12
	if len(data) < shortest || string(data[:len(npyMagic)]) != npyMagic {
		r.damaged("an array has no header")
	}
	start, length := 10, int64(binary.LittleEndian.Uint16(data[8:]))
	if version := data[6]; version > 3 {
		r.fail("the array is in version %d of NumPy's format, and versions 1 to 3 can be read. "+
			"Save it with numpy.savetxt.", version)
	} else if version > 1 {
		start, length = 12, int64(binary.LittleEndian.Uint32(data[8:]))
	}
	if length > int64(len(data)-start) {
		r.damaged("the header of an array is cut short")
	}
	header := string(data[start : start+int(length)])
	descr, order := descrPattern().FindStringSubmatch(header), orderPattern().FindStringSubmatch(header)
	shape := shapePattern().FindStringSubmatch(header)
	if descr == nil || order == nil || shape == nil {
		r.damaged("the header of an array lacks its type, order or shape")
		return a
	}
	for _, field := range strings.FieldsFunc(shape[1], func(c rune) bool { return c < '0' || c > '9' }) {
		n, _ := strconv.Atoi(field) // saturates, and then passes the limit
		a.shape = append(a.shape, n)
	}
	a.byColumns = order[1] == "True"
	a.re = vector{order: binary.LittleEndian, data: data[start+int(length):]}
	if descr[1] == ">" {
		a.re.order = binary.BigEndian
	}
	size, _ := strconv.Atoi(descr[3])
	switch kind := descr[2]; {
	case kind == "O":
		a.kind = "pickled Python objects, which only Python can load, by running them"
	case !slices.Contains(npySizes[kind], size):
		a.kind = "text, dates or records"
	case kind == "c":
		a.re.kind, a.re.size, a.interleaved = 'f', size/2, true
	case kind == "b":
		a.re.kind, a.re.size = 'u', size
	default:
		a.re.kind, a.re.size = kind[0], size
	}
	return a
}

// numbers checks that an array holds as many numbers as its header says.
func (r *reader) numbers(a array) array {
	if a.kind != "" {
		r.fail("the array holds %s. Save an array of numbers, as with A.astype(complex).", a.kind)
	}
	bytes := float64(a.re.size)
	if a.interleaved {
		bytes *= 2
	}
	for _, n := range a.shape {
		bytes *= float64(n)
	}
	if rest := a.re.data[int(min(bytes, float64(len(a.re.data)))):]; strings.HasPrefix(string(rest), npyMagic) {
		r.fail("the file holds several arrays, one after another. Save them with numpy.savez, and pass name=.")
	}
	if bytes != float64(len(a.re.data)) {
		r.damaged("an array of shape %v needs %.0f bytes, and has %d", a.shape, bytes, len(a.re.data))
	}
	if a.re.size > 8 {
		r.settleLongDouble(&a.re)
	}
	return a
}

func (r *reader) readNpy(data []byte) {
	a := r.npyHeader(data)
	if a.kind == "" {
		r.setShape(a.shape)
	}
	r.setDense(r.numbers(a).values, a.byColumns)
}
