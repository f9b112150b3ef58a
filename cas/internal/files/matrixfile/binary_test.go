package matrixfile

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// These files are built here from the formats' descriptions. Those of NumPy, SciPy and openpyxl are in tests/.

var littleEndian, bigEndian = binary.LittleEndian, binary.BigEndian

func pack(order binary.ByteOrder, items ...any) string {
	var out []byte
	for _, item := range items {
		out, _ = binary.Append(out, order, item)
	}
	return string(out)
}

func compress[W io.WriteCloser](with func(io.Writer) W, data string) string {
	var out bytes.Buffer
	w := with(&out)
	_, _ = io.WriteString(w, data)
	_ = w.Close()
	return out.String()
}

func zipped(namesAndParts ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(namesAndParts); i += 2 {
		w, _ := archive.Create(namesAndParts[i])
		_, _ = io.WriteString(w, namesAndParts[i+1])
	}
	_ = archive.Close()
	return out.String()
}

func npyFile(descr, shape, data string) string {
	header := "{'descr': '" + descr + "', 'fortran_order': False, 'shape': (" + shape + ")}\n"
	return npyMagic + "\x01\x00" + pack(littleEndian, uint16(len(header))) + header + data
}

func npyInts(values ...int32) string {
	return npyFile("<i4", string(rune('0'+len(values)))+",", pack(littleEndian, values))
}

var npySamples = []sample{
	{data: npyFile(">f4", "1L, 2L", pack(bigEndian, []float32{0.1, -3})), want: "0.1|-3"},
	{data: npyFile("<c16", "", pack(littleEndian, 1+0.1i)), want: "(1,0.1)"},
	{data: npyFile("<f2", "3,", pack(littleEndian, []uint16{0x2e66, 0x0001, 0xfbff})), want: "0.1|6e-8|-65500"},
	{data: npyFile("<f16", "1,", pack(littleEndian, uint64(0xcccccccccccccccd), uint64(0x7f12_3456_3ffb))),
		want: "0.1"},
	{data: npyFile("<f16", "2,",
		pack(littleEndian, []uint64{0x999999999999999a, 0x3ffb999999999999, 0, 0xc000 << 48})), want: "0.1|-2"},
	{data: npyFile("<f16", "1,", pack(littleEndian, []uint64{0, 0x3fff << 48})), want: "1"},
	{data: compress(gzip.NewWriter, npyInts(1, -2)), want: "1|-2"},
	{data: npyFile("<f8", "1, 1", pack(littleEndian, math.Inf(1))), want: "error: row 1, column 1 is NaN or Inf"},
	{data: npyFile("<f8", "2, 2", pack(littleEndian, 1.0)), want: "error: needs 32 bytes, and has 8"},
	{data: npyFile("<f8", "9999999999, 99999999999999999999", ""), want: "error: limits(entries="},
	{data: npyFile("|O", "1,", "\x80\x04"), want: "error: pickled"},
	{data: npyFile("<i4", "1, 1, 1", "1234"), want: "error: 3 dimensions"},
	{data: npyInts(1) + npyInts(2), want: "error: several arrays"},
	{data: npyMagic + "\x02\x00\xff\xff\xff\xff", want: "error: cut short"},
	{data: "\x80\x04\x95", want: "error: pickled"},
}

func sparseFile(format string, more ...string) string {
	return zipped(append(more, "format.npy", npyFile("|S3", "", format), "shape.npy", npyInts(2, 2), "data.npy",
		npyInts(7))...)
}

var npzSamples = []sample{
	{data: zipped("A.npy", npyInts(1), "B.npy", npyInts(2)), name: "B", want: "2"},
	{data: zipped("A.npy", npyInts(1), "B.npy", npyInts(2)), want: `error: several variables: "A", "B"`},
	{data: zipped("A.npy", npyInts(1), "B.npy", npyFile("<U1", "", "x\x00\x00\x00")), want: "1"},
	{data: sparseFile("csr", "indptr.npy", npyInts(0, 1, 1), "indices.npy", npyInts(1)), want: "0|7//0|0"},
	{data: sparseFile("coo", "row.npy", npyInts(1), "col.npy", npyInts(0)), want: "0|0//7|0"},
	{data: sparseFile("csc", "indptr.npy", npyInts(0, 1, 1), "indices.npy", npyInts(2)), want: "error: out of range"},
	{data: sparseFile("csc", "indptr.npy", npyInts(0, 1, 9), "indices.npy", npyInts(0)), want: "error: out of range"},
	{data: sparseFile("bsr"), want: "error: do not fit"},
	{data: sparseFile("dia"), want: `error: lacks its array "offsets"`},
	{data: zipped("notes.txt", "1"), want: "error: Unpack it"},
}

func mat4File(order binary.ByteOrder, kind, rows, cols, isComplex int32, data any) string {
	return pack(order, kind, rows, cols, isComplex, int32(2), []byte("A\x00"), data)
}

var mat4Samples = []sample{
	{data: mat4File(littleEndian, 0, 2, 2, 0, []float64{1, 2, 3, 0.1}), want: "1|3//2|0.1"},
	{data: mat4File(bigEndian, 1030, 1, 2, 1, []int16{1, 2, -3, 0}), want: "(1,-3)|2"},
	{data: mat4File(bigEndian, 1002, 2, 4, 0, []float64{2, 2, 1, 2, 5, 0, 6, 0}), want: "0|0//(5,6)|0"},
	{data: mat4File(littleEndian, 2, 2, 3, 0, []float64{3, 2, 1, 2, 5, 0}), want: "error: out of range"},
	{data: mat4File(littleEndian, 0, 1<<30, 1<<30, 0, 1.0), want: "error: truncated"},
	{data: mat4File(littleEndian, 51, 1, 1, 0, []byte("x")), want: "error: is text"},
}

func element(order binary.ByteOrder, kind uint32, content string) string {
	if len(content) > 0 && len(content) <= 4 {
		return pack(order, uint32(len(content))<<16|kind) + (content + "\x00\x00\x00")[:4]
	}
	return pack(order, kind, uint32(len(content))) + content + strings.Repeat("\x00", -len(content)&7)
}

func mat5Array(order binary.ByteOrder, name string, flags uint32, rows, cols int32, parts ...string) string {
	return element(order, mat5Variable,
		element(order, 6, pack(order, flags, uint32(0)))+element(order, 5, pack(order, rows, cols))+
			element(order, 1, name)+strings.Join(parts, ""))
}

func mat5File(order binary.ByteOrder, version uint16, variables ...string) string {
	return "MATLAB" + strings.Repeat(" ", 118) + pack(order, version, uint16('M'<<8|'I')) + strings.Join(variables, "")
}

func mat5Packed(order binary.ByteOrder, variable string) string {
	packed := compress(zlib.NewWriter, variable)
	return pack(order, uint32(mat5Compressed), uint32(len(packed))) + packed
}

func mat5Samples() (samples []sample) {
	for _, order := range []binary.ByteOrder{littleEndian, bigEndian} {
		file := func(variables ...string) string { return mat5File(order, 0x100, variables...) }
		ints := func(values ...int32) string { return element(order, 5, pack(order, values)) }
		// MATLAB stores doubles that are small integers as bytes.
		dense := mat5Array(order, "A", 6|mat5Complex, 2, 1, element(order, 2, "\x01\xff"),
			element(order, 9, pack(order, 0.1, 0.0)))
		logical := mat5Array(order, "S", mat5Sparse|mat5Logical, 2, 2, ints(1, 0), ints(0, 1, 2),
			element(order, 9, "\x01\x01"))
		fields := mat5Array(order, "s", mat5Struct, 1, 1, ints(2), element(order, 1, "H\x00"),
			mat5Array(order, "", 12, 1, 1, ints(4)))
		samples = append(samples,
			sample{data: file(dense), want: "(1,0.1)//255"},
			sample{data: file(mat5Packed(order, dense), mat5Packed(order, logical)), name: "S", want: "0|1//1|0"},
			sample{data: file(dense, mat5Packed(order, fields)), name: "s.H", want: "4"},
			sample{data: file(dense, fields), want: `error: several variables: "A", "s.H"`},
			sample{data: file(mat5Array(order, "c", mat5Cell, 1, 1)), want: "error: is a cell array"},
			sample{data: file(mat5Array(order, "A", 6, 1<<30, 1<<30, ints(1))), want: "error: limits(entries="},
			sample{data: file(mat5Packed(order, pack(order, uint32(mat5Variable), uint32(1<<31))+dense[8:])),
				want: "error: limits(file="},
			sample{data: mat5File(order, 0x200), want: "error: -v7"})
	}
	return samples
}

func workbookFile(fill func(f *excelize.File)) string {
	f := excelize.NewFile()
	_ = f.SetSheetRow("Sheet1", "B2", &[]any{"left", "right"})
	_ = f.SetSheetRow("Sheet1", "B3", &[]any{1.234, "k^2"})
	_ = f.SetSheetRow("Sheet1", "B4", &[]any{1e-7, 2})
	fill(f)
	out, _ := f.WriteToBuffer()
	return out.String()
}

func workbookSamples() []sample {
	styled := func(format string) func(*excelize.File) {
		return func(f *excelize.File) {
			style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
			_ = f.SetCellStyle("Sheet1", "C4", "C4", style)
		}
	}
	second := func(f *excelize.File) {
		_, _ = f.NewSheet("Other")
		_ = f.SetCellValue("Other", "A1", 5)
	}
	return []sample{
		{data: workbookFile(styled(`0.0% "meV"`)), want: "1.234|k^2//1e-7|2!"},
		{data: workbookFile(func(f *excelize.File) {
			_ = f.SetCellValue("Sheet1", "A1", "Couplings, in eV")
			_, _ = f.NewSheet("Read me")
			_ = f.SetCellValue("Read me", "A1", "Measured last week")
		}), want: "1.234|k^2//1e-7|2!"},
		{data: workbookFile(second), name: "Other", want: "5"},
		{data: workbookFile(second), want: `error: several sheets: "Sheet1", "Other"`},
		{data: workbookFile(styled("d-mmm")), want: "error: looks like a date"},
		{data: workbookFile(func(f *excelize.File) { _ = f.SetCellValue("Sheet1", "C4", true) }),
			want: `error: "TRUE"`},
		{data: workbookFile(func(f *excelize.File) { _ = f.SetCellFormula("Sheet1", "A4", "1+1") }),
			want: "error: has no value yet"},
		{data: zipped("xl/workbook.xml", "<workbook/>", "xl/worksheets/sheet1.xml", "<worksheet><row>"),
			want: "error: not sound XML"},
	}
}

func TestNpy(t *testing.T)       { check(t, npySamples) }
func TestNpz(t *testing.T)       { check(t, npzSamples) }
func TestMat4(t *testing.T)      { check(t, mat4Samples) }
func TestMat5(t *testing.T)      { check(t, mat5Samples()) }
func TestWorkbooks(t *testing.T) { check(t, workbookSamples()) }

func FuzzNpy(f *testing.F)      { fuzz(f, npySamples) }
func FuzzNpz(f *testing.F)      { fuzz(f, npzSamples) }
func FuzzMat4(f *testing.F)     { fuzz(f, mat4Samples) }
func FuzzMat5(f *testing.F)     { fuzz(f, mat5Samples()) }
func FuzzWorkbook(f *testing.F) { fuzz(f, workbookSamples()) }

// FuzzSparseParts changes the arrays of a sparse matrix, which a checksum shields from FuzzNpz.
func FuzzSparseParts(f *testing.F) {
	for format := range uint8(5) {
		f.Add(format, npyInts(0, 1, 1), npyInts(1), npyFile("<i4", "1, 1, 1", "1234"))
		f.Add(format, npyInts(0), npyInts(1), npyFile("<i4", "1, 1", "1234"))
	}
	f.Fuzz(func(t *testing.T, format uint8, first, second, data string) {
		file := zipped("format.npy", npyFile("|S3", "", strings.Fields("csr csc coo dia bsr")[format%5]),
			"shape.npy", npyInts(2, 2),
			"data.npy", data, "indptr.npy", first, "row.npy", first, "offsets.npy", first, "indices.npy", second,
			"col.npy", second)
		if text, err := show(smallMeter(), file, Options{}); err == nil && strings.Count(text, "|") != 2 {
			t.Errorf("not 2x2: %s", text)
		}
	})
}

func TestTruncatedFilesAreRefused(t *testing.T) {
	for _, s := range []sample{npySamples[0], npySamples[6], npzSamples[3], mat4Samples[0], mat5Samples()[1],
		workbookSamples()[0]} {
		for n := 20; n < len(s.data); n += 1 + len(s.data)/300 {
			if text, err := show(nil, s.data[:n], Options{Name: s.name}); err == nil {
				t.Errorf("the first %d bytes of %.40q read as %s", n, s.data, text)
			}
		}
	}
}

func TestArchivesObeyTheLimit(t *testing.T) {
	large := npyFile("<f8", "10, 10", strings.Repeat("\x00", 2<<20))
	for _, data := range []string{compress(gzip.NewWriter, large), zipped("A.npy", large),
		zipped("xl/workbook.xml", large)} {
		if _, err := show(smallMeter(), data, Options{}); err == nil ||
			!strings.Contains(err.Error(), "unpacked, would be") {
			t.Errorf("%.20q: got %v", data, err)
		}
	}
	if got, err := show(smallMeter(), zipped("A.npy", large, "B.npy", npyInts(1)), Options{Name: "B"}); got != "1" {
		t.Errorf("beside a large array: got %s, %v", got, err)
	}
}
