package render

import (
	"errors"
	"slices"
)

// Ideal is the O-term of a series in several variables, each at a finite point. It is shown as written. An export
// needs the monomials, whose multiples are the unknown terms.
func Ideal(written Node, variables, points, monomials []Node) Node {
	return Node{kind: order, args: []Node{written, List(variables...), List(points...), List(monomials...)}}
}

func (n Node) isIdeal() bool { return n.kind == order && n.args[1].kind == list }

func pythonIdeal(e *exporter, n Node) {
	variables, points := n.args[1].args, n.args[2].args
	if slices.ContainsFunc(points, func(point Node) bool { return Plain(point) != Plain(points[0]) }) {
		e.err = errors.New("SymPy has no order term for variables at different points. Export truncate(...)")
	}
	e.format("O(@", Sum(n.args[3].args...))
	for i, x := range variables {
		e.format(", (@, @)", x, points[i])
	}
	e.put(")")
}

func mapleIdeal(e *exporter, n Node) {
	for i, monomial := range n.args[3].args {
		if i > 0 {
			e.put(" + ")
		}
		e.apply("O", monomial)
	}
}

// mathematicaIdeal writes an inert head, since O[x]^n is for one variable.
func mathematicaIdeal(e *exporter, n Node) {
	e.apply("laurent`O", n.args[3].args...)
	e.remark("laurent`O stands for unknown multiples of its arguments")
}
