package value

import (
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
)

// entrywise returns a op b, item by item. At least one is a list, and one that is not goes with every item.
func (e *Env) entrywise(op syntax.Op, a, b Value) List {
	list, ok := a.(List)
	if !ok {
		list = b.(List)
	}
	result := make(List, len(list))
	if len(list) > 0 && op != syntax.Div {
		if first, isRow := list[0].(List); isRow {
			e.Meter().Share(len(list), len(first), func(i int) { result[i] = e.polynomialRow(op, itemAt(a, i), itemAt(b, i)) })
		}
	}
	for i := range result {
		if result[i] == nil {
			result[i] = e.Apply(op, itemAt(a, i), itemAt(b, i))
		}
	}
	return result
}

func itemAt(v Value, i int) Value {
	if list, ok := v.(List); ok {
		return list[i]
	}
	return v
}

// polynomialRow returns a op b for a row whose arithmetic is safe on any goroutine, and nil for another.
func (e *Env) polynomialRow(op syntax.Op, a, b Value) Value {
	u, _ := a.(List)
	v, _ := b.(List)
	row := make(List, max(len(u), len(v)))
	for j := range row {
		x, isScalar := itemAt(a, j).(scalar.Scalar)
		y, alsoScalar := itemAt(b, j).(scalar.Scalar)
		if !isScalar || !alsoScalar || !scalar.Independent(x, y) {
			return nil
		}
		e.Meter().Check()
		row[j] = OfScalar(e.applyScalars(op, x, y))
	}
	if len(row) == 0 {
		return nil
	}
	return row
}
