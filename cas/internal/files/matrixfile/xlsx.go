package matrixfile

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/work"
)

// uncomputed stands in a cell whose formula has no stored value.
const uncomputed = "#UNCOMPUTED"

var (
	uncomputedPattern = notation.Pattern(`(</f>|<f [^>]*/>)\s*(<v\s*/>|<v></v>)?\s*</c>`)
	// What is quoted, escaped or in brackets is no part of a date.
	literalPattern = notation.Pattern(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	shownDate      = notation.Pattern(`^\d\d-\d\d-\d\d$`)
)

// A workbook is an open .xlsx file.
type workbook struct {
	*reader
	book *excelize.File
	// disguised is set if a cell that is stored as a number may be a date or a truth value.
	disguised bool
}

func (r *reader) readWorkbook(archive *zip.Reader, data []byte) {
	total := 0.0
	for _, f := range archive.File {
		total += float64(f.UncompressedSize64)
	}
	r.foresee(total)
	// Excelize ends a sheet silently where its checksum or its XML fails, so check those first.
	for _, f := range archive.File {
		if part := r.member(f); isSheetPart(f.Name) {
			r.checkXML(f.Name, part)
		}
	}
	w := &workbook{reader: r}
	w.guard(func() (err error) {
		// With these limits nothing goes to a temporary file.
		options := excelize.Options{UnzipSizeLimit: r.unpacked + 1, UnzipXMLSizeLimit: r.unpacked + 1}
		w.book, err = excelize.OpenReader(bytes.NewReader(data), options)
		return err
	})
	defer func() { _ = w.book.Close() }()
	var all []variable
	w.guard(func() error {
		w.markCells()
		for _, sheet := range w.book.GetSheetList() {
			v := variable{name: sheet, kind: "empty, or only text", read: func() { w.readSheet(sheet) }}
			w.eachRow(sheet, true, func(number int, cells []string) bool {
				if !textfile.IsText(rowOf(number, cells)) {
					v.kind = ""
				}
				return v.kind != ""
			})
			all = append(all, v)
		}
		return nil
	})
	r.choose("sheet", all)
}

func isSheetPart(name string) bool {
	return strings.Contains(name, "worksheets") && strings.HasSuffix(name, ".xml")
}

func (r *reader) checkXML(name string, part []byte) {
	decoder := xml.NewDecoder(bytes.NewReader(part))
	for {
		r.meter.Check()
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			r.damaged("%s is not sound XML", name)
		}
	}
}

// guard runs calls of the library, and reports its errors and its panics as damage to the file.
func (w *workbook) guard(f func() error) {
	var failure, err error
	func() {
		defer func() {
			if recover() != nil {
				err = errors.New("its parts do not fit together")
			}
		}()
		failure = work.Catch(func() { err = f() })
	}()
	if failure != nil {
		work.Throw(failure)
	}
	if err != nil {
		w.damaged("the workbook cannot be read (%v)", err)
	}
}

// markCells makes visible what the library would give as an empty cell or a plain number.
// Every date gets one format, and every other number none.
func (w *workbook) markCells() {
	w.book.Pkg.Range(func(name, content any) bool {
		if part, ok := content.([]byte); ok && isSheetPart(name.(string)) {
			w.disguised = w.disguised || bytes.Contains(part, []byte(`t="b"`))
			if bytes.Contains(part, []byte("<f")) {
				w.book.Pkg.Store(name, uncomputedPattern().ReplaceAll(part, []byte("$1<v>"+uncomputed+"</v></c>")))
			}
		}
		return true
	})
	if w.book.Styles == nil || w.book.Styles.CellXfs == nil {
		return
	}
	const general, shortDate = 0, 14
	for i, xf := range w.book.Styles.CellXfs.Xf {
		format := general
		if xf.NumFmtID != nil && w.isDateFormat(*xf.NumFmtID) {
			format, w.disguised = shortDate, true
		}
		w.book.Styles.CellXfs.Xf[i].NumFmtID = &format
	}
	w.book.Styles.NumFmts = nil
}

func (w *workbook) isDateFormat(id int) bool {
	w.meter.Check()
	if custom := w.book.Styles.NumFmts; custom != nil {
		for _, format := range custom.NumFmt {
			if format.NumFmtID == id {
				return strings.ContainsAny(literalPattern().ReplaceAllString(format.FormatCode, ""), "dmyhsDMYHS")
			}
		}
	}
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58
}

// eachRow calls f with the rows that are not empty, as stored or as shown, until it returns false.
func (w *workbook) eachRow(sheet string, stored bool, f func(number int, cells []string) bool) {
	w.guard(func() error {
		rows, err := w.book.Rows(sheet)
		if err != nil {
			return err
		}
		for number := 1; rows.Next(); number++ {
			w.meter.Check()
			cells, err := rows.Columns(excelize.Options{RawCellValue: stored})
			if err != nil {
				return err
			}
			if slices.ContainsFunc(cells, func(s string) bool { return strings.TrimSpace(s) != "" }) &&
				!f(number, cells) {
				break
			}
		}
		return rows.Close()
	})
}

func rowOf(number int, cells []string) []textfile.Entry {
	row := make([]textfile.Entry, len(cells))
	for j, cell := range cells {
		row[j] = textfile.Entry{Text: cell, Line: number, Column: j + 1}
	}
	return row
}

func (w *workbook) readSheet(sheet string) {
	var rows [][]textfile.Entry
	count := 0
	w.eachRow(sheet, true, func(number int, cells []string) bool {
		count += len(cells)
		work.Within(float64(count), w.meter.Limits().Entries, "entries", "the number of cells of "+w.file)
		if j := slices.Index(cells, uncomputed); j >= 0 {
			w.failAt(number, "the formula in column %d has no value yet. "+
				"Open the workbook in a spreadsheet and save it.", j+1)
		}
		rows = append(rows, rowOf(number, cells))
		return true
	})
	if w.disguised {
		w.unmask(sheet, rows)
	}
	w.setTable(textfile.ParseCells(w.meter, w.file, rows, w.Table))
}

// unmask puts dates and truth values in place of the numbers that store them. A table then refuses them as entries.
func (w *workbook) unmask(sheet string, rows [][]textfile.Entry) {
	w.eachRow(sheet, false, func(_ int, cells []string) bool {
		for j, cell := range cells[:min(len(cells), len(rows[0]))] {
			if cell == "TRUE" || cell == "FALSE" {
				rows[0][j].Text = cell
			} else if shownDate().MatchString(cell) {
				rows[0][j].Text = strings.ReplaceAll(cell, "-", "/")
			}
		}
		rows = rows[1:]
		return len(rows) > 0
	})
}
