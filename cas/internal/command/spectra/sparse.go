package spectra

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/reach"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// scalarRows is a sparse matrix of exact scalars.
type scalarRows = sparse.Matrix[scalar.Scalar]

// readSparse returns an argument that is a large square matrix of scalars, and mostly zeros.
func readSparse(c *command.Call, name string) (m scalarRows, ok bool) {
	v := c.Value(name)
	if rows, cols, _ := value.Shape(v); rows != cols || !value.IsMostlyZero(v) {
		return m, false
	}
	stored := c.Stored(v)
	table, ok := value.AsVector(value.List(stored.Table))
	return scalarRows{Pattern: stored.Pattern, Table: table}, ok
}

// entriesOf returns those of an argument that is a matrix of scalars. Of a sparse one it gives the distinct ones.
func entriesOf(c *command.Call, name string) []scalar.Scalar {
	if s, ok := value.AsSparse(c.Value(name)); ok {
		distinct, _ := value.Contents(s)
		entries, _ := value.AsVector(distinct)
		return entries
	}
	return slices.Concat(c.Matrix(name)...)
}

// requireFillable is for a case that only the dense solver has. If the matrix is too large for that, it says why
// that solver is needed.
func requireFillable(c *command.Call, n int, format string, args ...any) {
	if float64(n)*float64(n) > float64(c.Meter().Limits().Entries) {
		work.FailAs(work.ErrLimit, "a %dx%[1]d matrix is beyond limits(entries=%d) with its zeros. The sparse "+
			"solver %s",
			n, c.Meter().Limits().Entries, fmt.Sprintf(format, args...))
	}
}

// splitSparse expands a matrix and finds its blocks at order 0. The states that are joined go into one.
// It reports false if the dense solver is needed.
func splitSparse(c *command.Call, m scalarRows, symbol string, at expand.Point, joined []int,
) (*reach.Hamiltonian, bool) {
	x, ok := reach.Expand(c.Alg, m, symbol, at)
	if !ok {
		requireFillable(c, m.Rows, "needs entries with no fractional power at the point. "+
			"Substitute a power for the small parameter")
		return nil, false
	}
	// The levels of a block are found exactly. Where digits will do, floats are quicker for all but the smallest.
	const mostExact, mostForDigits, mostInFloats = 64, 6, 2000
	most := mostExact
	if c.Has("digits") && m.Rows <= mostInFloats {
		most = mostForDigits
	}
	h, ok := x.Split(most, joined)
	if !ok {
		requireFillable(c, m.Rows, "needs blocks of at most %d states at order 0, but one has %d. "+
			"Use a basis in which the matrix is diagonal at order 0", most, h.Largest)
		return nil, false
	}
	c.Nonzero(h.Nonzero...)
	return h, true
}

// goalFor returns the accuracy that digits= asks of results from a matrix.
func goalFor(c *command.Call, m scalarRows, symbol string, at expand.Point) numeric.Goal {
	const sample = 256
	goal := numeric.Goal{Digits: c.Digits("digits")}
	if some := m.Table[:min(len(m.Table), sample)]; len(some) > 0 {
		goal.Height = enclose.New(c.Alg, [][]scalar.Scalar{some}, symbol, at).Height(termsForHeight)
	}
	return goal
}

// levelValues drops the multiplicities.
func levelValues(levels []reach.Level) []scalar.Scalar {
	return seq.Map(levels, func(lv reach.Level) scalar.Scalar { return lv.Value })
}

// nearestLevels returns the levels at order 0 that near= chooses.
func nearestLevels(c *command.Call, h *reach.Hamiltonian, target scalar.Scalar) []reach.Level {
	levels, decided := h.Nearest(target)
	if !decided {
		c.Blame("near", "which level starts nearest to %s depends on the symbols. "+
			"Give the exact start of a level, or choose with levels=", c.Brief(target))
	}
	return levels
}
