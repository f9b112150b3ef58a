package matrices

import (
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// matrixSize returns the numbers of rows and columns of a new matrix, checked against the limits.
func matrixSize(c *command.Call, rows, cols string) (m, n int) {
	sparse.Allow(c.Meter(), c.Rat(rows).Float64(), c.Rat(cols).Float64(), 0)
	for _, name := range []string{rows, cols} {
		if c.Rat(name).IsZero() {
			c.Blame(name, "a matrix has at least one row and one column")
		}
	}
	return c.Int(rows), c.Int(cols)
}

func zeroMatrix(c *command.Call) value.Value {
	cols := "n"
	if !c.Has("n") {
		cols = "m"
	}
	return c.MatrixOf(c.NewMatrix(matrixSize(c, "m", cols)).Matrix())
}

func diagonalMatrix(c *command.Call) value.Value {
	items := c.Values("items")
	if len(items) == 1 && value.IsList(items[0]) {
		if command.IsTable(items[0]) {
			return value.Diagonal(items[0])
		}
		items, _ = value.AsList(items[0])
	}
	height, width := 0, 0
	for i, item := range items {
		m, n, isTable := value.Shape(item)
		if !isTable && !value.IsEntry(item) {
			c.Blame("items", "item %d is %s, but each must be a scalar, a series or a matrix", i+1,
				value.Describe(item))
		}
		height, width = height+max(m, 1), width+max(n, 1)
	}
	if height == 0 {
		c.Blame("items", "a matrix has at least one entry. Write diag([a, b])")
	}
	b, left := c.NewMatrix(height, width), 0
	for _, item := range items {
		if value.IsEntry(item) {
			b.Put(left, item)
			b.EndRow()
			left++
			continue
		}
		block := c.Stored(item)
		refs := b.InternAll(block.Table)
		for i := range block.Rows {
			b.PutRow(left, block.Row(i), refs)
			b.EndRow()
		}
		left += block.Cols
	}
	return c.MatrixOf(b.Matrix())
}

func kroneckerProduct(c *command.Call) value.Value {
	factors := c.Values("factors")
	if len(factors) < 2 {
		c.Blame("factors", "at least two factors are needed. Write kron(A, B)")
	}
	product, vectors := c.Stored(value.Identity(1)), !command.IsTable(factors[0])
	for _, factor := range factors {
		if vectors {
			factor = value.List{factor}
		}
		if !command.IsTable(factor) {
			c.Blame("factors", "the factors must be all matrices or all vectors, and none may be empty")
		}
		product = sparse.Kron(c.EntryRing(), product, c.Stored(factor), c.Mul)
	}
	if vectors {
		_, row, _ := value.Items(c.MatrixOf(product))
		return row(0)
	}
	return c.MatrixOf(product)
}

func pauliMatrix(c *command.Call) value.Value {
	i := c.Alg.I()
	switch c.Int("i") {
	case 0:
		return value.Identity(2)
	case 1:
		return [][]int{{0, 1}, {1, 0}}
	case 2:
		return [][]scalar.Scalar{{{}, c.Alg.Neg(i)}, {i, {}}}
	case 3:
		return [][]int{{1, 0}, {0, -1}}
	}
	c.Blame("i", "i must be 1, 2 or 3, or 0 for the identity")
	return nil
}
