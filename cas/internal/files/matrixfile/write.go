package matrixfile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"iter"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/work"
)

// Decimal writes a decimal number so that every program reads it, and Read gives back every digit.
func Decimal(n notation.Number) string {
	const mostZeros = 6
	digits, negative := strings.CutPrefix(n.Digits, "-")
	point := len(digits) + n.Exponent
	var text string
	switch {
	case n.IsZero():
		return "0"
	case n.Exponent >= 0:
		text = digits + strings.Repeat("0", n.Exponent)
	case point > 0:
		text = digits[:point] + "." + digits[point:]
	case point > -mostZeros:
		text = "0." + strings.Repeat("0", -point) + digits
	default:
		text = fmt.Sprintf("%se%d", strings.TrimSuffix(digits[:1]+"."+digits[1:], "."), point-1)
	}
	if negative {
		text = "-" + text
	}
	// With a point, it might be taken for a double that was printed at length.
	if notation.ShortenDoubles(text) != text {
		return n.String()
	}
	return text
}

// CSV writes numbers and formulas between commas. If a reader could take some for headings, a first line says not to.
func CSV(m *work.Meter, rows [][]string) []byte {
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(rows) // a buffer does not fail
	var table textfile.Table
	err := work.Catch(func() { table = textfile.ParseTable(m, "", out.String(), textfile.Format{}) })
	m.Check()
	same := func(read []textfile.Entry, written []string) bool {
		return slices.EqualFunc(read, written, func(e textfile.Entry, s string) bool { return e.Text == s })
	}
	if err != nil || table.Notes != nil || !slices.EqualFunc(table.Rows, rows, same) {
		return append([]byte(textfile.EntriesOnly), out.Bytes()...)
	}
	return out.Bytes()
}

const marketHeader = "%%%%MatrixMarket matrix %s %s general\n%d %d"

// Market writes a MatrixMarket file with a field such as "real". A large matrix that is mostly zeros goes by
// coordinates.
func Market(field string, rows [][]string) []byte {
	const smallest = 100
	var all, nonzero bytes.Buffer
	count, size := 0, len(rows)*len(rows[0])
	for j := range rows[0] {
		for i, row := range rows {
			all.WriteString(row[j] + "\n")
			if row[j] != "0" && row[j] != "0 0" {
				fmt.Fprintln(&nonzero, i+1, j+1, row[j])
				count++
			}
		}
	}
	if size > smallest && 4*count < size {
		return fmt.Appendf(nil, marketHeader+" %d\n%s", "coordinate", field, len(rows), len(rows[0]), count, &nonzero)
	}
	return fmt.Appendf(nil, marketHeader+"\n%s", "array", field, len(rows), len(rows[0]), &all)
}

// SparseMarket writes a MatrixMarket file from so many entries, each with its row and column, counted from 0.
func SparseMarket(field string, rows, cols, count int, entries iter.Seq2[[2]int, string]) []byte {
	data := fmt.Appendf(nil, marketHeader+" %d\n", "coordinate", field, rows, cols, count)
	for at, text := range entries {
		data = fmt.Appendln(data, at[0]+1, at[1]+1, text)
	}
	return data
}

// Npy writes an array of two dimensions in NumPy's format.
func Npy[T int64 | float64 | complex128](rows [][]T) []byte {
	var out bytes.Buffer
	if err := npy.Write(&out, rows); err != nil {
		work.Throw(err)
	}
	return out.Bytes()
}
