package matrices

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// matrixSize returns the numbers of rows and columns of a new matrix, checked against the limits.
func matrixSize(c *command.Call, rows, cols string) (m, n int) {
	c.Allow(c.Rat(rows).Float64() * c.Rat(cols).Float64())
	for _, name := range []string{rows, cols} {
		if c.Rat(name).IsZero() {
			c.Blame(name, "a matrix has at least one row and one column")
		}
	}
	return c.Int(rows), c.Int(cols)
}

func zeroRows(m, n int) []value.List {
	rows := make([]value.List, m)
	for i := range rows {
		rows[i] = slices.Repeat(value.List{scalar.Int(0)}, n)
	}
	return rows
}

func matrixOfFunction(c *command.Call) value.Value {
	rows, f := zeroRows(matrixSize(c, "m", "n")), c.Function("f")
	for i, row := range rows {
		for j := range row {
			c.Meter().Check()
			if row[j] = f(value.Int(i+1), value.Int(j+1)); !value.IsEntry(row[j]) {
				c.Blame("f", "f(%d, %d) is %s, but an entry must be a scalar or a series", i+1, j+1, value.Describe(row[j]))
			}
		}
	}
	return rows
}

// rowsOf returns the rows of a matrix of scalars or series.
func rowsOf(table value.Value) []value.List {
	list, _ := value.AsList(table)
	rows := make([]value.List, len(list))
	for i, row := range list {
		rows[i], _ = value.AsList(row)
	}
	return rows
}

func diagonalEntries(table value.List) (diagonal value.List) {
	for i, row := range rowsOf(table) {
		if i < len(row) {
			diagonal = append(diagonal, row[i])
		}
	}
	return diagonal
}

func diagonalMatrix(c *command.Call) value.Value {
	items := c.Values("items")
	if len(items) == 1 && command.Is[value.List](items[0]) {
		if items, _ = value.AsList(items[0]); command.IsTable(items) {
			return diagonalEntries(items)
		}
	}
	blocks, height, width := make([][]value.List, len(items)), 0, 0
	for i, item := range items {
		if blocks[i] = []value.List{{item}}; command.IsTable(item) {
			blocks[i] = rowsOf(item)
		} else if !value.IsEntry(item) {
			c.Blame("items", "item %d is %s, but each must be a scalar, a series or a matrix", i+1, value.Describe(item))
		}
		height, width = height+len(blocks[i]), width+len(blocks[i][0])
	}
	if height == 0 {
		c.Blame("items", "a matrix has at least one entry. Write diag([a, b])")
	}
	c.Allow(float64(height) * float64(width))
	rows, top, left := zeroRows(height, width), 0, 0
	for _, block := range blocks {
		for i, row := range block {
			copy(rows[top+i][left:], row)
		}
		top, left = top+len(block), left+len(block[0])
	}
	return rows
}

func kroneckerProduct(c *command.Call) value.Value {
	factors := c.Values("factors")
	if len(factors) < 2 {
		c.Blame("factors", "at least two factors are needed. Write kron(A, B)")
	}
	product, vectors := []value.List{{scalar.Int(1)}}, !command.IsTable(factors[0])
	for _, factor := range factors {
		if vectors {
			factor = value.List{factor}
		}
		if !command.IsTable(factor) {
			c.Blame("factors", "the factors must be all matrices or all vectors, and none may be empty")
		}
		product = kronecker(c, product, rowsOf(factor))
	}
	if vectors {
		return product[0]
	}
	return product
}

func kronecker(c *command.Call, a, b []value.List) []value.List {
	m, n := len(b), len(b[0])
	c.Allow(float64(len(a)*len(a[0])) * float64(m*n))
	rows := zeroRows(len(a)*m, len(a[0])*n)
	for i, row := range rows {
		for j := range row {
			row[j] = c.Mul(a[i/m][j/n], b[i%m][j%n])
		}
	}
	return rows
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
