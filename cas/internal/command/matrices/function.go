package matrices

import (
	"iter"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

func matrixOfFunction(c *command.Call) value.Value {
	c.Allow(c.Rat("m").Float64() * c.Rat("n").Float64())
	m, n := matrixSize(c, "m", "n")
	// The rows are kept as they come until most entries turn out to be zeros, which a dense matrix never pays for.
	rows, zeros := value.List{}, 0
	var b *sparse.Builder[value.Value]
	for i, row := range rowsOfFunction(c, m, n) {
		for _, entry := range row {
			if x, ok := value.AsScalar(entry); ok && x.IsPlainZero() {
				zeros++
			}
		}
		rows = append(rows, row)
		if b == nil && 2*zeros <= (i+1)*n {
			continue
		}
		if b == nil {
			b = c.NewMatrix(m, n)
		}
		for _, kept := range rows {
			for j, x := range kept.(value.List) {
				b.Put(j, x)
			}
			b.EndRow()
		}
		rows = rows[:0]
	}
	if b == nil {
		return rows
	}
	return c.MatrixOf(b.Matrix())
}

// rowsOfFunction gives the values of the argument f. One that is only arithmetic on integers runs on every core, a batch
// of rows at a time, and the interpreter supplies the entries that this leaves open.
func rowsOfFunction(c *command.Call, m, n int) iter.Seq2[int, value.List] {
	const entriesInBatch = 1 << 16
	general := c.Function("f")
	var quick func([]int) value.Value
	if f, ok := command.As[*value.Function](c.Value("f")); ok && len(f.Params) == 2 && f.OnInts != nil {
		quick = f.OnInts()
	}
	return func(yield func(int, value.List) bool) {
		for first, height := 0, 1+entriesInBatch/n; first < m; first += height {
			batch := make([]value.List, min(height, m-first))
			c.Meter().Share(len(batch), n, func(k int) {
				batch[k] = make(value.List, n)
				for places := []int{first + k + 1, 1}; quick != nil && places[1] <= n; places[1]++ {
					batch[k][places[1]-1] = quick(places)
				}
			})
			for k, row := range batch {
				completeRow(c, general, first+k+1, row)
				if !yield(first+k, row) {
					return
				}
			}
		}
	}
}

func completeRow(c *command.Call, f func(...value.Value) value.Value, i int, row value.List) {
	for j := range row {
		if row[j] != nil {
			continue
		}
		c.Meter().Check()
		row[j] = f(value.Int(i), value.Int(j+1))
		if !value.IsEntry(row[j]) {
			c.Blame("f", "f(%d, %d) is %s, but an entry must be a scalar or a series", i, j+1, value.Describe(row[j]))
		}
	}
}
