package render

import (
	"slices"
	"strconv"
)

// Sparse is a matrix that is given by its nonzero entries, each a List of its row, its column and its value.
// Rows and columns count from 1.
func Sparse(rows, cols int, entries []Node) Node {
	return Call(sparseName, Int(rows), Int(cols), List(entries...))
}

const sparseName = "sparse"

// sparseFormats are the templates of each system: for the start of a matrix, for an entry, and for the end.
// In the first and the last, @ are its size.
var sparseFormats = map[string]struct{ start, entry, end string }{
	"SymPy":       {"SparseMatrix(@, @, {", "(@, @): @", "})"},
	"Mathematica": {"SparseArray[{", "{@, @} -> @", "}, {@, @}]"},
	"Maple":       {"Matrix(@, @, {", "(@, @) = @", "}, storage = sparse)"},
}

func (e *exporter) sparse(n Node) {
	formats := sparseFormats[e.name]
	e.format(formats.start, n.args...)
	for k, entry := range n.args[2].args {
		if k > 0 {
			e.put(", ")
		}
		parts := slices.Clone(entry.args)
		for i := 0; i < 2 && e.name == "SymPy"; i++ { // which counts from 0
			place, _ := strconv.Atoi(parts[i].text)
			parts[i] = Int(place - 1)
		}
		e.format(formats.entry, parts...)
	}
	e.format(formats.end, n.args...)
}

// Corner is Elide for a Matrix that is too large to be made. It asks only for the entries that it shows.
func Corner(height, breadth int, entry func(i, j int) Node) (Node, bool) {
	var e elider
	shown := func(count int) (places []int) {
		for i := range min(count, mostSide/2) {
			places = append(places, i)
		}
		if places[len(places)-1] = count - 1; count > len(places) {
			places[len(places)-2] = -1
		}
		return places
	}
	var rows [][]Node
	for _, i := range shown(height) {
		var row []Node
		for _, j := range shown(breadth) {
			switch {
			case i < 0 && j == 0:
				row = append(row, e.mark("%d rows", height-mostSide/2+1))
			case i < 0 || j < 0:
				row = append(row, e.mark(""))
			default:
				row = append(row, entry(i, j))
			}
		}
		rows = append(rows, row)
	}
	return Matrix(rows), e.cut
}
