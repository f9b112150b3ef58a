package render

import (
	"slices"
	"strings"
)

// Decimal is a rounded number, as in "-1.50" or "2". Unlike an integer from Number, it is never left
// out as a factor 1, nor multiplied into another.
func Decimal(s string) Node {
	if rest, ok := strings.CutPrefix(s, "-"); ok {
		return Neg(Decimal(rest))
	}
	n := Number(s)
	if n.kind == integer {
		n.kind = decimal
	}
	return n
}

// Uncertain is a real number that lies within a bound of a centre. It is typeset as centre ± bound, and
// its plain form is the call of approx that makes it. An export has the centre, and a remark.
func Uncertain(centre, bound Node) Node { return Node{kind: uncertain, args: []Node{centre, bound}} }

// Replace puts numbers in the place of the symbols for which number reports true, and of their conjugates.
// It tidies again what holds them.
func Replace(n Node, number func(name string, conjugated bool) (Node, bool)) Node {
	n, _ = replace(n, number)
	return n
}

func replace(n Node, number func(string, bool) (Node, bool)) (result Node, changed bool) {
	leaf, conjugated := n, n.kind == call && n.text == "conj" && len(n.args) == 1
	if conjugated {
		leaf = n.args[0]
	}
	if leaf.kind == symbol {
		if value, ok := number(leaf.text, conjugated); ok {
			return value, true
		}
	}
	args := make([]Node, len(n.args))
	var numbers, others []Node
	for i, arg := range n.args {
		var replaced bool
		args[i], replaced = replace(arg, number)
		changed = changed || replaced
		if replaced && args[i].isNumeral() {
			numbers = append(numbers, args[i])
		} else {
			others = append(others, args[i])
		}
	}
	if !changed {
		return n, false
	}
	n.args = args
	switch n.kind {
	case negation:
		return Neg(args[0]), true
	case sum:
		return Sum(args...), true
	case product:
		return Product(append(numbers, others...)...), true
	}
	return n, true
}

// isRounded reports whether n is a result after the sign ≈.
func (n Node) isRounded() bool { return n.kind == relation && n.text == "≈" }

// rounded typesets a result after the sign ≈. In a record, each part with decimals has its own.
func (t tex) rounded(n Node) string {
	const sign = `\approx `
	if n.kind == matrix {
		return t.less(3).matrix(sign, n)
	}
	if n.kind != record {
		return adjoin(sign, t.less(3).node(n))
	}
	n.args = slices.Clone(n.args)
	for i, part := range n.args {
		if part.has(decimal) {
			n.args[i] = Relation(Node{}, "≈", part)
		}
	}
	return t.node(n)
}

// has reports whether n or some part of it is of a kind.
func (n Node) has(k kind) bool {
	return n.kind == k || slices.ContainsFunc(n.args, func(part Node) bool { return part.has(k) })
}
