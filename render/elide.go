package render

import (
	"fmt"
	"slices"
)

// What a front end can typeset at once, and a reader can take in.
const (
	mostWeight = 4000 // of a whole tree; see weight
	mostDigits = 1000 // of one number
	fewDigits  = 20   // kept at each end of a number that is cut
	mostSide   = 20   // rows or columns of a matrix that is cut
)

// Elide shortens a tree that is too large to show, and reports whether it did.
// It drops the middle of sums, lists, matrices and numbers, and marks each
// place. The result does not read back, so say how to see the whole.
func Elide(n Node) (Node, bool) {
	var e elider
	return e.whole(n), e.cut
}

// whole fits a value, and beside it the lines that define its names. Its conditions are all kept.
func (e *elider) whole(n Node) Node {
	switch n.kind {
	case provided:
		n.args = append([]Node{e.whole(n.args[0])}, n.args[1:]...)
	case defined:
		value := e.whole(n.args[0])
		lines, names := n.definitionsFor(value)
		n.args, n.names = append([]Node{value}, e.share(lines, mostWeight)...), names
	default:
		return e.fit(n, mostWeight)
	}
	return n
}

// weight counts the nodes and digits of n, but gives up once it passes limit.
func weight(n Node, limit int) int {
	total := 1 + len(n.text)/6
	for _, a := range n.args {
		if total > limit {
			break
		}
		total += weight(a, limit-total)
	}
	if n.kind != quoted && len(n.text) > mostDigits {
		total += limit
	}
	return total
}

type elider struct{ cut bool }

func (e *elider) mark(format string, args ...any) Node {
	e.cut = true
	return Node{kind: omission, text: fmt.Sprintf(format, args...)}
}

// fit cuts n to about the given weight.
func (e *elider) fit(n Node, budget int) Node {
	if weight(n, budget) <= budget {
		return n
	}
	switch n.kind {
	case integer:
		if len(n.text) > 4*fewDigits {
			middle := e.mark("%d digits", len(n.text)-2*fewDigits)
			return Node{kind: digits, args: []Node{Number(n.text[:fewDigits]), middle, Number(n.text[len(n.text)-fewDigits:])}}
		}
	case order:
	case sum:
		n.args = e.ends(n.args, budget, "terms")
	case product:
		n.args = e.ends(n.args, budget, "factors")
	case list, column:
		n.args = e.ends(n.args, budget, "items")
	case matrix:
		return e.matrix(n, budget)
	case table:
		return e.table(n, budget)
	default:
		n.args = e.share(n.args, budget)
	}
	return n
}

// leastWeight is left for any one part, so that what is shown means something.
const leastWeight = 30

// share fits all the parts. What the light ones leave goes to the heavy ones.
func (e *elider) share(parts []Node, budget int) []Node {
	fair := max(leastWeight, budget/max(1, len(parts)))
	heavy := 0
	for _, part := range parts {
		if w := weight(part, fair); w > fair {
			heavy++
		} else {
			budget -= w
		}
	}
	out := make([]Node, len(parts))
	for i, part := range parts {
		out[i] = e.fit(part, max(fair, budget/max(1, heavy)))
	}
	return out
}

// leading counts the parts at the start that have room, if each may be cut to a twelfth of the whole.
func leading(parts []Node, budget int) int {
	each := max(leastWeight, budget/12)
	for i, part := range parts {
		if budget -= min(each, weight(part, each)); budget < 0 {
			return max(1, i)
		}
	}
	return len(parts)
}

// ends keeps the first parts and the last, which in a series is the order term.
func (e *elider) ends(parts []Node, budget int, noun string) []Node {
	keep := leading(parts, budget)
	if keep+2 >= len(parts) {
		return e.share(parts, budget)
	}
	if budget >= mostWeight/4 {
		keep, budget = max(1, keep/4), budget/4 // once it is cut, a sample says as much as a page
	}
	kept := e.share(append(parts[:keep:keep], parts[len(parts)-1]), budget)
	return slices.Insert(kept, keep, e.mark("%d %s", len(parts)-keep-1, noun))
}

func (e *elider) table(n Node, budget int) Node {
	keep := leading(n.args, budget)
	rows := make([]Node, keep, keep+1)
	for i := range rows {
		rows[i] = List(e.share(n.args[i].args, max(budget/keep, min(budget/12, weight(n.args[i], budget))))...)
	}
	if keep < len(n.args) {
		cells := make([]Node, len(n.names))
		cells[0] = e.mark("%d rows", len(n.args)-keep)
		rows = append(rows, List(cells...))
	}
	n.args = rows
	return n
}

// matrix keeps the upper left block, the last row and the last column.
func (e *elider) matrix(n Node, budget int) Node {
	height, breadth := len(n.args), len(n.args[0].args)
	each := weight(n, 100*mostWeight)/(height*breadth) + 1
	side := mostSide
	for side > 4 && min(side, height)*min(side, breadth)*min(each, leastWeight) > budget {
		side--
	}
	if height > side || breadth > side {
		side = min(side, mostSide/2)
	}
	var cells []Node
	rows := e.border(n.args, side, "rows")
	for _, row := range rows {
		if row.kind == omission {
			cells = append(append(cells, row), slices.Repeat([]Node{e.mark("")}, min(side, breadth)-1)...)
		} else {
			cells = append(cells, e.border(row.args, side, "")...)
		}
	}
	return Matrix(slices.Collect(slices.Chunk(e.share(cells, budget), min(side, breadth))))
}

// border cuts parts to the given count, which includes the mark and the last part.
func (e *elider) border(parts []Node, count int, noun string) []Node {
	if len(parts) <= count {
		return parts
	}
	mark := e.mark("")
	if noun != "" {
		mark = e.mark("%d %s", len(parts)-count+1, noun)
	}
	return append(parts[:count-2:count-2], mark, parts[len(parts)-1])
}
