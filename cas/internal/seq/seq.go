// Package seq holds the generic helpers for slices that the standard library lacks.
package seq

// Map returns f of each item.
func Map[T, U any](xs []T, f func(T) U) []U {
	ys := make([]U, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

// MapRows returns f of each entry of a table.
func MapRows[T, U any](rows [][]T, f func(T) U) [][]U {
	return Map(rows, func(row []T) []U { return Map(row, f) })
}
