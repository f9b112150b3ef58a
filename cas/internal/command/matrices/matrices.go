// Package matrices declares the commands that build matrices, and those of plain linear algebra.
package matrices

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

var Commands = []command.Command{
	{
		Usage:   "matrix(m: natural, n: natural, f: function)",
		Help:    "The matrix with `m` rows and `n` columns whose entries are `f(i, j)`, counting from 1.",
		Example: "matrix(2, 3, (i, j) -> 1/(i + j))",
		Output:  "[[1/2, 1/3, 1/4], [1/3, 1/4, 1/5]]",
		Carries: true,
		Run:     matrixOfFunction,
	},
	{
		Usage:   "eye(n: natural)",
		Help:    "The identity matrix.",
		Example: "eye(2)",
		Output:  "[[1, 0], [0, 1]]",
		Run: func(c *command.Call) value.Value {
			n, _ := matrixSize(c, "n", "n")
			return c.Eye(n)
		},
	},
	{
		Usage:   "zeros(m: natural, n?: natural)",
		Help:    "The zero matrix with `m` rows and `n` columns. It is square if `n` is left out.",
		Example: "zeros(1, 2)",
		Output:  "[[0, 0]]",
		Run:     zeroMatrix,
	},
	{
		Usage: "sparse(m: natural, n: natural, entries?=[]: list)",
		Help: "The matrix with `m` rows and `n` columns that has `v` in row `i` and column `j` for each `[i, j, v]` " +
			"in `entries`, and 0 elsewhere. Values for one place add up.",
		Example: "sparse(2, 3, [[1, 2, p], [2, 3, 1]])",
		Output:  "[[0, p, 0], [0, 0, 1]]",
		Run:     matrixOfEntries,
	},
	{
		Usage: "block(blocks: list)",
		Help: "The matrix that is made of rows of blocks. A 0 stands for a block of zeros, and any other scalar " +
			"for that multiple of the identity.",
		Example: "block([[pauli(3), g], [g, 0*eye(2)]])",
		Output:  "[[1, 0, g, 0], [0, -1, 0, g], [g, 0, 0, 0], [0, g, 0, 0]]",
		Run:     blockMatrix,
	},
	{
		Usage: "diag(items...)",
		Help: "The matrix with the given items on its diagonal, as a list or as several arguments. Items that are matrices become blocks. " +
			"Given one matrix, it returns the list of its diagonal entries.",
		Example: "diag([a, b])",
		Output:  "[[a, 0], [0, b]]",
		Run:     diagonalMatrix,
	},
	{
		Usage:   "kron(factors...: table|row|entries)",
		Help:    "The Kronecker product of matrices, or of vectors.",
		Example: "kron(pauli(3), [[a, b]])",
		Output:  "[[a, b, 0, 0], [0, 0, -a, -b]]",
		Run:     kroneckerProduct,
	},
	{
		Usage:   "transpose(A: list)",
		Help:    "The transpose. A vector is returned as it is: it acts as a row on the left of `*`, and as a column on the right.",
		Example: "transpose([[1, 2, 3]])",
		Output:  "[[1], [2], [3]]",
		Run:     transposed,
	},
	{
		Usage:   "dagger(A: list|entry)",
		Help:    "The conjugate transpose. For a vector `v`, `dagger(v)*w` is the inner product.",
		Example: "dagger([[0, a + I], [0, 0]])",
		Output:  "[[0, 0], [a - I, 0]]",
		Run: func(c *command.Call) value.Value {
			return value.Map(transposed(c), c.Adjoint)
		},
	},
	{
		Usage:   "trace(A: table)",
		Help:    "The sum of the diagonal of a square matrix.",
		Example: "trace([[a, 1], [2, b]])",
		Output:  "a + b",
		Run:     func(c *command.Call) value.Value { return c.Sum(value.Diagonal(squareTable(c))) },
	},
	{
		Usage:   "det(A: table)",
		Help:    "The determinant of a square matrix of scalars or series.",
		Example: "det([[a, b], [c, d]])",
		Output:  "a*d - b*c",
		Run:     func(c *command.Call) value.Value { return c.DetOf(squareTable(c)) },
	},
	{
		Usage:   "inverse(A: table)",
		Help:    "The inverse of a square matrix of scalars or series, also written `A^-1`. Its provisos are the factors of the determinant.",
		Example: "inverse([[1, 1], [0, a]])",
		Output:  "[[1, -1/a], [0, 1/a]]  # for a != 0",
		Run:     func(c *command.Call) value.Value { return c.InverseOf(c.Value("A")) },
	},
	{
		Usage:   "rank(A: matrix)",
		Help:    "The rank, with provisos under which it does not drop. `cases(rank(A))` gives it for all values of the parameters.",
		Example: "rank([[1, a], [a, 4]])",
		Output:  "2  # for a - 2 != 0, a + 2 != 0",
		Exact:   true,
		Run: func(c *command.Call) value.Value {
			frame, a := matrixOverField(c)
			pivots := a.Pivots()
			c.Nonzero(linear.RankProvisos(frame, a, pivots)...)
			return len(pivots.Cols)
		},
	},
	{
		Usage:   "kernel(A: matrix)",
		Help:    "A basis of the vectors `v` with `A*v` zero, as a list. Each has a 1 in its own free coordinate, and 0 in the other free ones.",
		Example: "kernel([[1, a, 0], [0, 0, 1]])",
		Output:  "[[-a, 1, 0]]",
		Run: func(c *command.Call) value.Value {
			frame, echelon := echelonForm(c)
			return value.MatrixOut(frame, echelon.Kernel().Transpose())
		},
	},
	{
		Usage:   "rref(A: matrix)",
		Help:    "The reduced row echelon form.",
		Example: "rref([[1, 2, 3], [4, 5, 6]])",
		Output:  "[[1, 0, -1], [0, 1, 2]]",
		Run: func(c *command.Call) value.Value {
			frame, echelon := echelonForm(c)
			return value.MatrixOut(frame, echelon.Form)
		},
	},
	{
		Usage:   "charpoly(A: square, x: symbol)",
		Help:    "The characteristic polynomial `det(x*eye(n) - A)`.",
		Example: "charpoly([[1, 2], [3, 4]], x)",
		Output:  "x^2 - 5*x - 2",
		Run:     characteristicPolynomial,
	},
	{
		Usage:   "pauli(i: integer)",
		Help:    "The Pauli matrix of x, y or z, for `i` = 1, 2 or 3, and the identity for 0.",
		Example: "pauli(2)",
		Output:  "[[0, -I], [I, 0]]",
		Run:     pauliMatrix,
	},
}

func transposed(c *command.Call) value.Value {
	a := c.Value("A")
	if command.IsTable(a) {
		return c.Transposed(a)
	}
	if !value.IsEntry(a) && !command.IsTable(value.List{a}) {
		c.Blame("A", "A must be a matrix or a vector, not %s", value.Describe(a))
	}
	return a
}

func squareTable(c *command.Call) value.Value {
	if m, n, _ := value.Shape(c.Value("A")); m != n {
		c.Blame("A", "A must be a square matrix, not %s", value.Describe(c.Value("A")))
	}
	return c.Value("A")
}

func matrixOverField(c *command.Call) (*scalar.Frame, *matrix.Matrix) {
	rows := c.Matrix("A")
	frame := c.Frame(rows)
	return frame, value.MatrixIn(frame, rows)
}

// echelonForm attaches the provisos of the form: it holds wherever the pivot columns stay independent.
func echelonForm(c *command.Call) (*scalar.Frame, *matrix.Echelon) {
	frame, a := matrixOverField(c)
	e := a.Echelon()
	pivots := &matrix.Echelon{Rows: e.Rows, Cols: matrix.Span(0, len(e.Cols)), Minor: e.Minor}
	c.Nonzero(linear.RankProvisos(frame, a.SelectCols(e.Cols), pivots)...)
	return frame, e
}

func characteristicPolynomial(c *command.Call) value.Value {
	x := c.Symbol("x")
	if slices.ContainsFunc(slices.Concat(c.Matrix("A")...), func(entry scalar.Scalar) bool { return c.Alg.Depends(entry, x) }) {
		c.Blame("x", "the matrix depends on %s, so that cannot be the variable of its polynomial. Use another symbol", x)
	}
	frame, a := matrixOverField(c)
	return adapt.Collected(c, frame.OutAll(a.Charpoly()), x)
}
