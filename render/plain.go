package render

import (
	"cmp"
	"strings"
)

// Plain writes n on one line. Scalars, series, lists and matrices read back in
// the cell language as equal values.
func Plain(n Node) string {
	w := &linear{}
	if n.kind != provided {
		w.node(n)
		return w.String()
	}
	w.node(n.args[0])
	w.put("  # for ")
	w.join(n.args[1:], ", ")
	return w.String()
}

// Lines is Plain for a terminal: each part of a record and each row of a table
// gets a line. Any other node is written as by Plain.
func Lines(n Node) string {
	var lines []string
	switch {
	case n.kind == provided:
		value := Lines(n.args[0])
		if !strings.Contains(value, "\n") {
			return Plain(n)
		}
		return value + "\n# for " + Plain(commas(n.args[1:]))
	case n.kind == defined:
		for _, line := range n.args {
			lines = append(lines, Lines(line))
		}
	case n.kind == alternative:
		return Lines(n.args[0])
	case n.kind == record && len(n.args) > 0:
		for i, part := range n.args {
			value := Lines(part)
			if strings.Contains(value, "\n") {
				lines = append(lines, n.names[i]+":\n  "+strings.ReplaceAll(value, "\n", "\n  "))
			} else {
				lines = append(lines, n.names[i]+": "+value)
			}
		}
	case n.kind == table && len(n.args) > 0:
		lines = alignColumns(n)
	case n.kind == list && len(n.args) > 1 && n.args[0].kind == record:
		for _, item := range n.args {
			lines = append(lines, Plain(item))
		}
		return "[" + strings.Join(lines, ",\n ") + "]"
	default:
		return Plain(n)
	}
	return strings.Join(lines, "\n")
}

func commas(items []Node) Node {
	var parts []Node
	for i, item := range items {
		if i > 0 {
			parts = append(parts, Text(", "))
		}
		parts = append(parts, item)
	}
	return Phrase(parts...)
}

// A linear writes a tree in infix notation: in the cell language, or in a
// dialect that differs from it.
type linear struct {
	strings.Builder
	// dialect writes the nodes that its language spells otherwise, and reports whether n was one.
	dialect func(w *linear, n Node) bool
}

func (w *linear) put(texts ...string) {
	for _, s := range texts {
		w.WriteString(s)
	}
}

// operand writes n, in brackets if it binds less tightly than least.
func (w *linear) operand(n Node, least precedence) {
	if n.precedence() >= least {
		w.node(n)
		return
	}
	w.enclose("(", ")", n)
}

func (w *linear) join(nodes []Node, separator string) {
	for i, n := range nodes {
		if i > 0 {
			w.put(separator)
		}
		w.node(n)
	}
}

func (w *linear) enclose(open, shut string, nodes ...Node) {
	w.put(open)
	w.join(nodes, ", ")
	w.put(shut)
}

func (w *linear) node(n Node) {
	if w.dialect != nil && w.dialect(w, n) {
		return
	}
	switch n.kind {
	case prose, integer, decimal, symbol, constant, operator:
		w.put(n.text)
	case quoted:
		w.put(quote(n.text))
	case negation:
		w.put("-")
		w.operand(n.args[0], multiplicative)
	case sum:
		w.sum(n.args)
	case product, ordered:
		w.product(n.args)
	case quotient:
		w.operand(n.args[0], multiplicative)
		w.put("/")
		w.operand(n.args[1], exponential)
	case power:
		w.power(n, "^")
	case group:
		w.enclose("(", ")", n.args...)
	case call:
		if n.isRootSum() {
			w.rootSum(n)
		} else {
			w.enclose(n.text+"(", ")", n.args...)
		}
	case defined:
		w.join(n.args, " ")
	case uncertain:
		w.put("approx(")
		w.join(n.args, ", error=")
		w.put(")")
	case root:
		w.enclose("root(", ")", n.args...)
	case list, column, matrix:
		w.enclose("[", "]", n.args...)
	case relation:
		w.join(n.args, " "+n.text+" ")
	case phrase, digits:
		w.join(n.args, "")
	case omission:
		w.put("<<", cmp.Or(n.text, "..."), ">>")
	case record:
		w.pairs(n, "{", ": ", "}", Text)
	case table:
		w.node(n.records())
	case provided:
		w.node(n.args[0])
		w.enclose(" (for ", ")", n.args[1:]...)
	case alternative, order:
		w.node(n.args[0])
	}
}

func (w *linear) sum(terms []Node) {
	w.operand(terms[0], additive)
	for _, t := range terms[1:] {
		t, negative := t.unsigned()
		if negative {
			w.put(" - ")
		} else {
			w.put(" + ")
		}
		w.operand(t, multiplicative)
	}
}

func (w *linear) product(factors []Node) {
	for i, f := range factors {
		if i > 0 && f.kind == quotient && f.args[0].is("1") { // in an Ordered product
			w.put("/")
			w.operand(f.args[1], exponential)
			continue
		}
		if i > 0 {
			w.put("*")
		}
		w.operand(f, multiplicative)
	}
}

func (w *linear) power(n Node, operator string) {
	if n.isSqrt() {
		w.node(usual["sqrt"].Call("sqrt", n.args[0]))
		return
	}
	for i, part := range n.args {
		if i > 0 {
			w.put(operator)
		}
		if part.isSqrt() {
			w.node(part)
		} else {
			w.operand(part, atomic)
		}
	}
}

// pairs writes the parts of a record, with key making the node for each name.
func (w *linear) pairs(n Node, open, between, shut string, key func(string) Node) {
	w.put(open)
	for i, value := range n.args {
		if i > 0 {
			w.put(", ")
		}
		w.join([]Node{key(n.names[i]), value}, between)
	}
	w.put(shut)
}

// records is a table as a list with a record for each row.
func (n Node) records() Node {
	rows := make([]Node, len(n.args))
	for i, row := range n.args {
		rows[i] = Record(n.names, row.args)
	}
	return List(rows...)
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

// quote writes a string literal with the escapes that all our languages share.
func quote(s string) string {
	return `"` + escapes.Replace(s) + `"`
}
