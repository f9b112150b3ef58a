package workspace

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/files/matrixfile"
	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// MatrixFileCommands read and write the files of other programs.
var MatrixFileCommands = []command.Command{
	{
		Usage: "read_matrix(file: string, header=: bool, labels=: bool, skip=0: natural, separator=: string, " +
			"decimal=: string, name=: string, exact=false: bool)",
		Help: "Reads a matrix from CSV or other text, MatrixMarket, `.npy`, `.npz`, MAT, `.xlsx`, " +
			"or the output of Octave, " +
			"Fortran, Mathematica, Python, MATLAB or Julia. The format is told by the content. " +
			"`name` chooses a variable or a sheet. " +
			"A double reads as the shortest decimal that gives it, or with `exact=true` as it is stored. " +
			"Where the layout of a table is in doubt, an error asks for an option: `header` and `labels` say whether " +
			"the first row and column are names, `skip` passes over lines at the top, " +
			"and `separator` and `decimal` give those marks.",
		Example: "read_matrix(\"h.csv\")   # the file has the lines 0.5,k and k,-1/3",
		Output:  "[[1/2, k], [k, -1/3]]",
		Files:   map[string]string{"h.csv": "0.5,k\nk,-1/3\n"},
		Run:     readMatrix,
	},
	{
		Usage: "read_wannier(file: string, k: vector)",
		Help: "The Bloch Hamiltonian of a Wannier90 `_hr.dat` file: the sum over R of `exp(2*pi*I*k*R)*H(R)`, " +
			"each divided by the weight of R. `k` is three scalars, in units of the reciprocal lattice vectors.",
		Example: "read_wannier(\"chain_hr.dat\", [t, 0, 0])   # one orbital, with the hopping -1 to each neighbour",
		Output:  "[[-2*cos(2*pi*t)]]",
		Files:   map[string]string{"chain_hr.dat": "A chain\n1\n2\n1 1\n-1 0 0 1 1 -1.0 0.0\n1 0 0 1 1 -1.0 0.0\n"},
		Run:     readWannier,
	},
	{
		Usage: "write_matrix(file: string, A: list, overwrite=false: bool)",
		Help: "Writes a matrix as CSV, MatrixMarket, a NumPy array or a Mathematica list, by the file's ending: " +
			"`.csv`, `.mtx`, `.npy`, or `.m` or `.wl`. A warning tells if the format made it round an entry. " +
			"The file is replaced whole or not at all, and only if it holds a matrix in that format, " +
			"unless `overwrite=true`.",
		Example: "write_matrix(\"h.mtx\", [[1, 0.25], [0.25, -2]])\nread_matrix(\"h.mtx\")",
		Output:  "[[1, 1/4], [1/4, -2]]",
		Run:     writeMatrix,
	},
}

func readMatrix(c *command.Call) value.Value {
	options := matrixfile.Options{Exact: c.Bool("exact"), Table: textfile.Format{
		Header: choiceOf(c, "header"), Labels: choiceOf(c, "labels"), Skip: c.Int("skip"),
		Separator: markOf(c, "separator", ",;\t |", `",", ";", "\t", " " or "|"`),
		Decimal:   markOf(c, "decimal", ".,", `"." or ","`),
	}}
	if c.Has("name") {
		options.Name = c.Text("name")
	}
	file := c.Text("file")
	return MatrixOfFile(c, file, matrixfile.Read(c.Meter(), file, textfile.ReadBytes(c.Meter(), c.Path("file")), options))
}

// MatrixOfFile returns the value of a matrix that was found in a file, and gives its notes.
func MatrixOfFile(c *command.Call, file string, found *matrixfile.Matrix) value.Value {
	read := readDense
	if found.Sparse {
		read = readSparse
	}
	result := read(c, file, found)
	for _, note := range found.Notes {
		c.Warn(note)
	}
	return result
}

func readDense(c *command.Call, file string, found *matrixfile.Matrix) value.Value {
	c.Allow(float64(found.Rows) * float64(found.Cols))
	rows := make([][]scalar.Scalar, found.Rows)
	for i := range rows {
		rows[i] = make([]scalar.Scalar, found.Cols)
	}
	for e := range found.Entries {
		x := readEntry(c, file, e)
		if earlier := rows[e.Row][e.Col]; !earlier.IsPlainZero() {
			x = c.Alg.Add(earlier, x)
		}
		rows[e.Row][e.Col] = x
	}
	return value.ListOf(rows, func(row []scalar.Scalar) value.List { return value.ListOf(row, value.OfScalar) })
}

func readSparse(c *command.Call, file string, found *matrixfile.Matrix) value.Value {
	entries := sparse.NewScatter(c.EntryRing(), found.Rows, found.Cols)
	for e := range found.Entries {
		entries.Put(e.Row, e.Col, value.OfScalar(readEntry(c, file, e)))
	}
	return c.MatrixOf(entries.Matrix())
}

func choiceOf(c *command.Call, name string) textfile.Choice {
	switch {
	case !c.Has(name):
		return textfile.Detect
	case c.Bool(name):
		return textfile.Yes
	}
	return textfile.No
}

// markOf returns an argument that is one of the allowed characters, or 0 if there is none.
func markOf(c *command.Call, name, allowed, listed string) rune {
	if !c.Has(name) {
		return 0
	}
	mark := c.Text(name)
	if len(mark) != 1 || !strings.Contains(allowed, mark) {
		c.Blame(name, "%s must be %s", name, listed)
	}
	return rune(mark[0])
}

func readEntry(c *command.Call, file string, e matrixfile.Entry) (x scalar.Scalar) {
	if e.Formula == "" {
		return c.Alg.FromGaussian(rationalOf(c, e.Re), rationalOf(c, e.Im))
	}
	err := work.Catch(func() {
		v := c.Session.Evaluate(e.Formula)
		var isScalar bool
		if x, isScalar = value.AsScalar(v); !isScalar {
			work.Fail("this is %s, not a scalar", value.Describe(v))
		}
	})
	c.Meter().Check() // an interrupt is no fault of the entry
	if err != nil {
		work.Throw(fmt.Errorf("%s, line %d: entry %d, %s: %w", file, e.Line, e.Place, textfile.Quote(e.Formula), err))
	}
	return x
}

func rationalOf(c *command.Call, n notation.Number) number.Rat {
	if n.IsZero() {
		return number.Rat{}
	}
	if n.Exponent < 0 {
		c.NoteDecimal(measuredDigits(n))
	}
	var digits number.Rat
	if small, err := strconv.ParseInt(n.Digits, 10, 63); err == nil {
		if !n.Binary && n.Exponent <= 0 {
			if q, ok := number.Decimal(small, -n.Exponent); ok {
				return q
			}
		}
		digits = number.Int(small)
	} else {
		large, _ := new(big.Int).SetString(n.Digits, 10)
		digits = number.FromInt(large)
	}
	switch {
	case n.Binary:
		return digits.Mul(number.Int(2).Pow(c.Meter(), n.Exponent))
	case n.Exponent <= 0 && -n.Exponent < len(tenths()):
		return digits.Mul(tenths()[-n.Exponent])
	}
	return digits.Mul(number.Int(10).Pow(c.Meter(), n.Exponent))
}

// measuredDigits returns the digits of a number in a file, or 0 if it has as many as a program leaves in a double.
func measuredDigits(n notation.Number) int {
	const mostMeasured = 12
	if digits := len(strings.Trim(n.Digits, "-0")); !n.Binary && digits <= mostMeasured {
		return digits
	}
	return 0
}

// tenths are the powers of 1/10 that nearly every measured number needs.
var tenths = sync.OnceValue(func() []number.Rat {
	powers := make([]number.Rat, 40)
	for i := range powers {
		powers[i] = number.Int(10).Pow(nil, -i)
	}
	return powers
})
