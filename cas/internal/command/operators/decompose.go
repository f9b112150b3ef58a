package operators

import (
	"fmt"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// BasisCommands write a result in the user's own basis.
var BasisCommands = []command.Command{{
	Usage: "decompose(X: entry|list, basis: list)",
	Help: "The coefficients of a matrix, a vector or an operator in a basis. They may be series, or operators in the " +
		"modes that the basis does not act on. It is an error if the basis does not span `X`.",
	Example: "decompose([[p, 1 - I], [1 + I, 0]], [eye(2), pauli(1), pauli(2), pauli(3)])",
	Output:  "[p/2, 1, 1, p/2]",
	Run:     decompose,
}}

// entriesOf returns the entries of a value that are not plainly 0, by their places.
func entriesOf(c *command.Call, v value.Value) map[[2]int]value.Value {
	switch {
	case value.IsEntry(v):
		v = value.List{value.List{v}}
	case !command.IsTable(v):
		v = value.List{v}
	}
	entries := map[[2]int]value.Value{}
	m := c.Stored(v)
	for i := range m.Rows {
		for _, cell := range m.Row(i) {
			entries[[2]int{i, int(cell.Col)}] = m.Table[cell.Ref]
		}
	}
	return entries
}

// shapeOf describes what must agree between X and the basis. It is empty if v is made of anything but entries.
func shapeOf(v value.Value) string {
	switch {
	case value.IsEntry(v):
		return "a scalar or an operator"
	case command.IsTable(v), command.IsTable(value.List{v}):
		return value.Describe(v)
	}
	return ""
}

func decompose(c *command.Call) value.Value {
	x, basis := c.Value("X"), c.List("basis")
	if shapeOf(x) == "" {
		c.Blame("X", "X must be a matrix, a vector or an operator, not %s", value.Describe(x))
	}
	if len(basis) == 0 {
		c.Blame("basis", "the basis is empty. List some matrices or operators")
	}
	for i, b := range basis {
		if shapeOf(b) != shapeOf(x) || value.HoldsSeries(b) || value.Digits(b) > 0 {
			c.Blame("basis", "item %d is %s, but each must be exact, and %s as X is", i+1, c.Brief(b), shapeOf(x))
		}
	}
	coordinates := coordinatesIn(c, append(slices.Clone(basis), x), len(basis))
	// The basis is a matrix with a row for each item, and its pivots are coordinates that tell the items apart.
	var keys []string
	for _, own := range coordinates[:len(basis)] {
		keys = slices.AppendSeq(keys, maps.Keys(own))
	}
	keys = slices.Compact(slices.Sorted(slices.Values(append(keys, ""))))
	c.Allow(float64(len(keys)) * float64(len(basis)))
	row := func(own map[string]value.Value, keys []string) value.List {
		return value.ListOf(keys, func(key string) value.Value {
			if v, ok := own[key]; ok {
				return v
			}
			return value.Int(0)
		})
	}
	rowsAt := func(keys []string) value.List {
		return value.ListOf(coordinates[:len(basis)], func(own map[string]value.Value) value.List { return row(own, keys) })
	}
	rows, _ := value.AsMatrix(rowsAt(keys))
	m := c.Frame(rows).InRows(rows)
	independent := m.Transpose().Pivots().Cols
	for i := range basis {
		if i >= len(independent) || independent[i] != i {
			c.Blame("basis", "item %d is a combination of those before it, so the coefficients are not unique. Remove it", i+1)
		}
	}
	var chosen []string
	for _, j := range m.Pivots().Cols {
		chosen = append(chosen, keys[j])
	}
	coeffs := c.Mul(row(coordinates[len(basis)], chosen), c.Inverse(rowsAt(chosen))).(value.List)
	if value.HasOperator(x) { // an order term stands for any operator, also one that X is not seen to have
		for _, entry := range entriesOf(c, x) {
			if _, rest := c.SplitOperator(entry); rest != nil {
				coeffs = value.ListOf(coeffs, func(v value.Value) value.Value { return c.Add(v, rest) })
			}
		}
	}
	requireSpanned(c, basis, coeffs)
	return coeffs
}

// coordinatesIn returns the coefficient of each entry and each monomial, in each of some values. Only the modes of the
// first so many count, and the others stay in the coefficients.
func coordinatesIn(c *command.Call, values value.List, basis int) (coordinates []map[string]value.Value) {
	r, ours := c.Operators(), map[string]bool{}
	var operators []*operator.Operator
	for i, v := range values {
		for _, entry := range entriesOf(c, v) {
			if !value.IsOperator(entry) {
				continue
			}
			x, _ := c.SplitOperator(entry)
			operators = append(operators, x)
			for _, m := range r.Modes(x) {
				if i < basis {
					ours[m.Symbol] = true
				}
			}
		}
	}
	inside := func(m *operator.Mode) bool { return ours[m.Symbol] }
	common := r.CommonPoles(operators, inside)
	hasPoles := !c.Alg.IsConstant(common)
	for _, v := range values {
		own := map[string]value.Value{}
		for place, entry := range entriesOf(c, v) {
			if !value.IsOperator(entry) && !hasPoles {
				own[fmt.Sprint(place)] = entry
				continue
			}
			x, rest := c.SplitOperator(entry)
			for key, part := range r.Coordinates(x, common, inside) {
				own[fmt.Sprint(place)+key] = c.JoinOperator(part, rest)
			}
		}
		coordinates = append(coordinates, own)
	}
	return coordinates
}

func requireSpanned(c *command.Call, basis, coeffs value.List) {
	left := c.Value("X")
	for i, b := range basis {
		left = c.Sub(left, c.Mul(b, coeffs[i]))
	}
	entries := entriesOf(c, left)
	for _, place := range slices.SortedFunc(maps.Keys(entries), func(p, q [2]int) int { return slices.Compare(p[:], q[:]) }) {
		v, zero := entries[place], true
		if value.Digits(v) > 0 {
			work.Try(work.ErrUndecided, func() { zero = c.Equal(v, scalar.Int(0)) })
		} else {
			known, _ := c.SplitOperator(v)
			zero = c.Operators().IsZero(known)
		}
		if zero {
			continue
		}
		where := ""
		if command.IsTable(left) {
			where = fmt.Sprintf(" in entry [%d, %d]", place[0]+1, place[1]+1)
		}
		c.Blame("basis", "the basis does not span X: %s is left over%s. Add to the basis what is missing", c.Brief(v), where)
	}
}
