package workspace

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/files/matrixfile"
	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A cell is an entry that is to be written.
type cell struct {
	value.Value
	row, col int // from 1
	repeats  int // how many further places of a sparse matrix have it
	// The parts are exact for a rational or a complex rational. Other constants get theirs from approximate.
	constant, exact bool
	re, im          number.Rat
}

// A matrixWriter counts the entries that a format makes it round.
type matrixWriter struct {
	*command.Call
	cells   [][]cell
	rounded int
	first   cell // of those
	// If pattern is set, there is one row of cells, which is the table of a sparse matrix.
	pattern *sparse.Pattern
}

// A matrixFormat writes a file, and knows one of its own kind.
type matrixFormat struct {
	write    func() []byte
	kind     string
	isOfKind func(*io.SectionReader) bool
}

func writeMatrix(c *command.Call) value.Value {
	w := &matrixWriter{Call: c}
	mathematica := matrixFormat{w.mathematica, "a Mathematica matrix", isWolframMatrix}
	format, known := map[string]matrixFormat{
		".csv": {w.csv, "a plain table of numbers and formulas", isPlainTable},
		".mtx": {w.market, "a MatrixMarket file", startsWith("%%MatrixMarket")},
		".npy": {w.npy, "a NumPy array", startsWith("\x93NUMPY")},
		".m":   mathematica, ".wl": mathematica,
	}[strings.ToLower(filepath.Ext(c.Text("file")))]
	if !known {
		c.Blame("file", "the name of the file must end in .csv, .mtx, .npy, or for Mathematica .m or .wl")
	}
	if s, ok := value.AsSparse(c.Value("A")); ok && strings.EqualFold(filepath.Ext(c.Text("file")), ".mtx") {
		w.collectDistinct(c.Stored(s))
	} else {
		w.collect(c.List("A"))
	}
	adapt.WriteFile(c, format.write(), format.kind, format.isOfKind)
	if w.rounded > 0 {
		c.Warn(fmt.Sprintf("%s holds %d of the entries rounded to doubles, such as that in row %d, column %d. "+
			"A .csv or .m file keeps them exact.", c.Text("file"), w.rounded, w.first.row, w.first.col))
	}
	if value.Digits(c.Value("A")) > 0 {
		c.Warn(c.Text("file") + " holds the proved digits, and 0 for what may be zero, but no error bounds. " +
			"To keep them, use save.")
	}
	if len(c.TakeProvisos()) > 0 {
		c.Warn(c.Text("file") + " does not hold the provisos of the matrix. To keep them, use save.")
	}
	return nil
}

func (w *matrixWriter) collect(rows value.List) {
	for i, item := range rows {
		row, isList := value.AsList(item)
		if !isList || len(row) == 0 || i > 0 && len(row) != len(w.cells[0]) {
			break
		}
		w.cells = append(w.cells, make([]cell, len(row)))
		for j, v := range row {
			w.Meter().Check()
			w.cells[i][j] = w.cellOf(value.Bare(v), i+1, j+1)
		}
	}
	if len(rows) == 0 || len(w.cells) < len(rows) {
		w.Blame("A", "A must be a matrix, with rows of one length. For a list v, write [v] or transpose([v])")
	}
}

func (w *matrixWriter) collectDistinct(m value.Stored) {
	table := make([]cell, len(m.Table))
	for i := range m.Rows {
		w.Meter().Check()
		for _, c := range m.Row(i) {
			if table[c.Ref].Value == nil {
				table[c.Ref] = w.cellOf(value.Bare(m.Table[c.Ref]), i+1, int(c.Col)+1)
			} else {
				table[c.Ref].repeats++
			}
		}
	}
	w.cells, w.pattern = [][]cell{table}, m.Pattern
}

// cellOf is the one place that knows which kinds of entry can be written.
func (w *matrixWriter) cellOf(v value.Value, row, col int) cell {
	if !value.IsScalar(v) {
		w.Blame("A", "the entry in row %d, column %d is %s, and only scalars can be written. "+
			"Use truncate for a series, or save for any value", row, col, value.Describe(v))
	}
	v = w.Entry(v).(value.Scalar).Proved()
	x, _ := value.AsScalar(v)
	c := cell{Value: v, row: row, col: col}
	c.re, c.im, c.exact = x.Gaussian()
	c.constant = c.exact || w.Alg.IsConstant(x)
	return c
}

// approximate gives parts to the other constants, for a format that holds only numbers.
func (w *matrixWriter) approximate() {
	const digits = 40
	w.cells = mapCells(w, func(c cell) cell {
		if x, ok := value.AsScalar(c.Value); ok && !c.exact {
			c.re, c.im, _ = w.Alg.FromDecimals(w.Alg.Decimals(x, digits)).Gaussian()
		}
		return c
	})
}

func (w *matrixWriter) some(test func(cell) bool) bool {
	return slices.ContainsFunc(w.cells, func(row []cell) bool { return slices.ContainsFunc(row, test) })
}

func isSymbolic(c cell) bool { return !c.constant }
func isComplex(c cell) bool  { return !c.im.IsZero() }

func isNoInt64(c cell) bool {
	_, den, small := c.re.Words()
	return !c.exact || isComplex(c) || !small || den != 1
}

func mapCells[T any](w *matrixWriter, f func(cell) T) [][]T {
	rows := make([][]T, len(w.cells))
	for i, row := range w.cells {
		for _, c := range row {
			w.Meter().Check()
			rows[i] = append(rows[i], f(c))
		}
	}
	return rows
}

// decimalOf writes q as a decimal, if that ends.
func decimalOf(q number.Rat) (string, bool) {
	fraction := new(big.Rat).SetFrac(q.Num(), q.Den())
	places, ends := fraction.FloatPrec()
	if !ends {
		return "", false
	}
	text := fraction.FloatString(places)
	n, moderate := notation.Real(text, true)
	return matrixfile.Decimal(n), moderate
}

func (c cell) decimals() (re, im string, ok bool) {
	re, reOK := decimalOf(c.re)
	im, imOK := decimalOf(c.im)
	return re, im, c.exact && reOK && imOK
}

// formula has no spaces, which a reader might take for the end of the entry.
func (w *matrixWriter) formula(c cell) string {
	text := render.Plain(w.Display(c.Value))
	if strings.Contains(text, " for ") { // a sum over roots, which needs its spaces
		w.Alg.Saving(func() {
			code, _ := w.Entry(c.Value).Code()
			text = render.Plain(code)
		})
	}
	return strings.ReplaceAll(text, " ", "")
}

// double rounds a constant. Nothing is lost if the double is the number, or has it for its shortest decimal.
func (w *matrixWriter) double(c cell) complex128 {
	kept := c.exact
	round := func(q number.Rat) float64 {
		x := q.Float64()
		if math.IsInf(x, 0) {
			w.Blame("A", "the entry in row %d, column %d is too large for a double. Write a .csv or .m file", c.row,
				c.col)
		}
		if !rationalOf(w.Call, notation.Shortest(x, 64)).Equal(q) {
			stored := new(big.Rat).SetFloat64(x)
			kept = kept && number.Coprime(stored.Num(), stored.Denom()).Equal(q)
		}
		return x
	}
	z := complex(round(c.re), round(c.im))
	if !kept {
		if w.rounded == 0 {
			w.first = c
		}
		w.rounded += 1 + c.repeats
	}
	return z
}

func (w *matrixWriter) csv() []byte {
	return matrixfile.CSV(w.Meter(), mapCells(w, func(c cell) string {
		switch re, im, ok := c.decimals(); {
		case !ok:
			return w.formula(c)
		case !isComplex(c):
			return re
		default:
			return strings.TrimSuffix(notation.Join(re, im), "*I") + "j" // as NumPy and MATLAB read it
		}
	}))
}

func (w *matrixWriter) market() []byte {
	if w.some(isSymbolic) {
		return w.marketOf("symbolic", mapCells(w, w.formula))
	}
	w.approximate()
	field := "integer"
	switch {
	case w.some(isComplex):
		field = "complex"
	case w.some(isNoInt64):
		field = "real"
	}
	return w.marketOf(field, mapCells(w, func(c cell) string {
		re, im, ok := c.decimals()
		if !ok {
			z := w.double(c)
			re, im = matrixfile.Decimal(notation.Shortest(real(z), 64)),
				matrixfile.Decimal(notation.Shortest(imag(z), 64))
		}
		if field == "complex" {
			return re + " " + im
		}
		return re
	}))
}

// marketOf takes a text for each cell.
func (w *matrixWriter) marketOf(field string, texts [][]string) []byte {
	p := w.pattern
	if p == nil {
		return matrixfile.Market(field, texts)
	}
	return matrixfile.SparseMarket(field, p.Rows, p.Cols, p.Stored(), func(yield func([2]int, string) bool) {
		for i := range p.Rows {
			w.Meter().Check()
			for _, c := range p.Row(i) {
				if !yield([2]int{i, int(c.Col)}, texts[0][c.Ref]) {
					return
				}
			}
		}
	})
}

func (w *matrixWriter) npy() []byte {
	for _, row := range w.cells {
		if j := slices.IndexFunc(row, isSymbolic); j >= 0 {
			w.Blame("A", "the entry in row %d, column %d has the symbol %s, and .npy holds only numbers. "+
				"Give it a value with subs, or write a .csv or .m file", row[j].row, j+1,
				w.Entry(row[j].Value).(value.Scalar).Symbols()[0])
		}
	}
	w.approximate()
	switch {
	case w.some(isComplex):
		return matrixfile.Npy(mapCells(w, w.double))
	case w.some(isNoInt64):
		return matrixfile.Npy(mapCells(w, func(c cell) float64 { return real(w.double(c)) }))
	}
	return matrixfile.Npy(mapCells(w, func(c cell) int64 { return c.re.Num().Int64() }))
}

func (w *matrixWriter) mathematica() []byte {
	var rows []string
	for _, row := range mapCells(w, func(c cell) render.Node { return w.Display(c.Value) }) {
		text, err := render.Mathematica(render.List(row...))
		if err != nil {
			work.Throw(err)
		}
		rows = append(rows, text)
	}
	return []byte("{" + strings.Join(rows, ",\n ") + "}\n")
}
