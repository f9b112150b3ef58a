package matrices

import (
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

func matrixOfEntries(c *command.Call) value.Value {
	m, n := matrixSize(c, "m", "n")
	entries := sparse.NewScatter(c.EntryRing(), m, n)
	for k, item := range c.List("entries") {
		triple, _ := value.AsList(item)
		if len(triple) != 3 {
			c.Blame("entries", "item %d is %s, but each must be [row, column, value]", k+1, value.Describe(item))
		}
		i, _ := value.AsInt(triple[0])
		j, _ := value.AsInt(triple[1])
		if i < 1 || i > m || j < 1 || j > n {
			c.Blame("entries", "item %d is at [%s, %s], but the rows are numbered from 1 to %d and the columns "+
				"from 1 to %d",
				k+1, c.Brief(triple[0]), c.Brief(triple[1]), m, n)
		}
		if !value.IsEntry(triple[2]) {
			c.Blame("entries", "the value in item %d is %s, which cannot stand in a matrix", k+1,
				value.Describe(triple[2]))
		}
		entries.Put(i-1, j-1, triple[2])
	}
	return c.MatrixOf(entries.Matrix())
}

func blockMatrix(c *command.Call) value.Value {
	grid := readGrid(c)
	heights, widths := blockSizes(c, grid)
	parts := make([][]value.Stored, len(grid))
	for i, row := range grid {
		for j, item := range row {
			parts[i] = append(parts[i], c.Stored(asBlock(c, item, heights[i], widths[j], i, j)))
		}
	}
	return c.Blocks(parts)
}

// readGrid returns the rows of blocks.
func readGrid(c *command.Call) (grid []value.List) {
	const form = "Write block([[A, B], [C, D]])"
	for i, item := range c.List("blocks") {
		row, _ := value.AsList(item)
		if len(row) == 0 {
			c.Blame("blocks", "row %d is %s, but it must be a list of matrices. "+form, i+1, value.Describe(item))
		}
		if i > 0 && len(row) != len(grid[0]) {
			c.Blame("blocks", "row 1 has %d blocks, and row %d has %d. Write 0 for a block of zeros", len(grid[0]),
				i+1, len(row))
		}
		for j, part := range row {
			if !command.IsTable(part) && !value.IsEntry(part) {
				c.Blame("blocks", "block [%d, %d] is %s, but it must be a matrix. For a vector v, write [v] "+
					"or transpose([v])",
					i+1, j+1, value.Describe(part))
			}
		}
		grid = append(grid, row)
	}
	if grid == nil {
		c.Blame("blocks", "there is no block. "+form)
	}
	return grid
}

// blockSizes returns the heights of the rows of blocks, and the widths of their columns.
func blockSizes(c *command.Call, grid []value.List) (heights, widths []int) {
	heights, widths = make([]int, len(grid)), make([]int, len(grid[0]))
	for i, row := range grid {
		for j, part := range row {
			m, n, ok := value.Shape(part)
			switch {
			case !ok:
				continue
			case heights[i] > 0 && heights[i] != m:
				c.Blame("blocks", "block [%d, %d] has %d rows, but a block beside it has %d", i+1, j+1, m, heights[i])
			case widths[j] > 0 && widths[j] != n:
				c.Blame("blocks", "block [%d, %d] has %d columns, but a block above it has %d", i+1, j+1, n, widths[j])
			}
			heights[i], widths[j] = m, n
		}
	}
	for _, sizes := range [][]int{heights, widths} {
		for k := range sizes {
			sizes[k] = max(sizes[k], 1)
		}
	}
	return heights, widths
}

// asBlock makes a matrix of an entry: that multiple of the identity, or zeros of any shape.
func asBlock(c *command.Call, part value.Value, m, n, i, j int) value.Value {
	if command.IsTable(part) {
		return part
	}
	if x, exact := value.AsScalar(part); m != n && (!exact || !x.IsPlainZero()) {
		c.Blame("blocks", "block [%d, %d] is %s, but it stands for a %dx%d matrix, which is not square. Write "+
			"that matrix",
			i+1, j+1, c.Brief(part), m, n)
	}
	b := c.NewMatrix(m, n)
	ref := b.Intern(part)
	for k := range min(m, n) {
		b.PutRef(k, ref)
		b.EndRow()
	}
	return c.MatrixOf(b.Matrix())
}
