package matrix

import "slices"

// Components partitions the indices of square matrices of one size into the smallest sets that no
// nonzero entry connects. Each set is ascending, and they are in the order of their first indices.
func Components(as ...*Matrix) [][]int {
	n := as[0].Rows
	linked := func(i, j int) bool {
		return slices.ContainsFunc(as, func(a *Matrix) bool { return !a.K.IsZero(a.At(i, j)) || !a.K.IsZero(a.At(j, i)) })
	}
	seen := make([]bool, n)
	var sets [][]int
	for i := range n {
		if !seen[i] {
			set := reach(i, seen, linked, nil)
			slices.Sort(set)
			sets = append(sets, set)
		}
	}
	return sets
}

// reach appends the unseen indices that can be reached from i, each after all that it leads to.
func reach(i int, seen []bool, edge func(i, j int) bool, found []int) []int {
	seen[i] = true
	for j := range seen {
		if !seen[j] && edge(i, j) {
			found = reach(j, seen, edge, found)
		}
	}
	return append(found, i)
}

// DiagonalBlocks returns the diagonal blocks of the finest block triangular form that a
// permutation of the basis gives: the strong components of the graph of a (Kosaraju's method).
func (a *Matrix) DiagonalBlocks() (blocks []*Matrix) {
	for _, set := range StrongComponents(a.Rows, func(i, j int) bool { return !a.K.IsZero(a.At(i, j)) }) {
		blocks = append(blocks, a.Select(set, set))
	}
	return blocks
}

// StrongComponents returns the sorted sets of states that lead to each other along the edges of a graph.
func StrongComponents(n int, edge func(i, j int) bool) (sets [][]int) {
	var finished []int
	seen := make([]bool, n)
	for i := range n {
		if !seen[i] {
			finished = reach(i, seen, edge, finished)
		}
	}
	clear(seen)
	for _, i := range slices.Backward(finished) {
		if !seen[i] {
			set := reach(i, seen, func(i, j int) bool { return edge(j, i) }, nil)
			slices.Sort(set)
			sets = append(sets, set)
		}
	}
	return sets
}
