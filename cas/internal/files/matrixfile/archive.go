package matrixfile

import (
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"io"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// foresee fails if so many more bytes, unpacked, would pass the limit on a file.
func (r *reader) foresee(size float64) {
	work.Within(float64(r.unpacked)+size, r.meter.Limits().File, "file", "the size in bytes of "+r.file+", unpacked,")
}

// unpack returns the whole of a stream. It runs through the stream once to measure it, since a size that the file
// claims may be false, and that also checks the checksum.
func (r *reader) unpack(open func() (io.Reader, error)) []byte {
	const step = 1 << 20
	size := int64(0)
	stream, err := open()
	for err == nil {
		r.meter.Check()
		var n int64
		n, err = io.CopyN(io.Discard, stream, step)
		size += n
		r.foresee(float64(size))
	}
	r.unpacked += size
	if err != io.EOF { //nolint:errorlint // a wrapped EOF is an early end
		r.damaged("it cannot be unpacked (%v)", err)
	}
	data := make([]byte, size)
	if stream, err = open(); err == nil {
		_, err = io.ReadFull(stream, data)
	}
	if err != nil {
		r.damaged("it cannot be unpacked (%v)", err)
	}
	return data
}

// decompress undoes gzip or bzip2, and returns other data as it is.
func (r *reader) decompress(data []byte) []byte {
	inner := data
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		inner = r.unpack(func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) })
	case len(data) > 10 && string(data[:3]) == "BZh" && string(data[4:10]) == "1AY&SY":
		inner = r.unpack(func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(data)), nil })
	}
	return inner
}

func (r *reader) member(f *zip.File) []byte {
	// An honest header spares the work of unpacking up to the limit.
	r.foresee(float64(f.UncompressedSize64))
	return r.unpack(func() (io.Reader, error) { return f.Open() })
}

// readArchive reads the two kinds of ZIP archive: a workbook, and NumPy's .npz.
func (r *reader) readArchive(data []byte) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if archive == nil {
		r.damaged("it starts as a ZIP archive, but has no sound list of its parts (%v)", err)
		return
	}
	has := func(suffix string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, suffix) })
	}
	switch {
	case has("workbook.xml"):
		r.readWorkbook(archive, data)
	case has(".npy"):
		r.readNpz(archive)
	case has(".pkl"):
		r.fail("the file is %s.", pickleAdvice)
	case has("content.xml"), has("workbook.bin"):
		r.fail("the file is an .ods or .xlsb workbook. Save it as .xlsx or CSV.")
	default:
		r.fail("the file is a ZIP archive that holds neither NumPy arrays nor a workbook. Unpack it, " +
			"and read the matrix inside.")
	}
}
