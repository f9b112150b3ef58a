// Package render shows mathematics. It knows no algebra.
//
// A caller describes a value once, as a tree of [Node], and the tree is written
// as plain text, as LaTeX, or in the language of another algebra system. The
// constructors tidy as they build (signs move to the front, ones and zeros
// go), but they never reorder a sum or collect its terms. Brackets are no part of
// the tree: they follow from precedence when it is written.
package render

import "strconv"

// A Node is an immutable display tree. The zero Node is empty prose.
type Node struct {
	kind     kind
	text     string
	args     []Node
	names    []string    // of a record's parts or a table's columns
	near     func() Node // of an indexed root
	notation *Notation   // of a call or an operator, or of a symbol that is not typeset as usual
}

type kind uint8

const (
	prose       kind = iota // text
	integer                 // text: digits, with no sign
	decimal                 // text: digits, a point, an exponent; no sign
	symbol                  // text: the name
	constant                // text: I, pi, inf, true or false
	quoted                  // text: a user's string
	negation                // args: what is negated
	sum                     // args: terms, none of them a sum
	product                 // args: factors, none of them a product or a negation
	quotient                // args: numerator, denominator
	power                   // args: base, exponent
	group                   // args: a sum that keeps its brackets
	call                    // text: the function; args
	root                    // args: polynomial, variable, index
	order                   // args: as for Order
	list                    // args
	column                  // args
	matrix                  // args: rows, each a list
	relation                // text: the operator; args: left, right
	phrase                  // args
	record                  // names; args
	table                   // names; args: rows, each a list
	provided                // args: a value, then its conditions
	alternative             // args: the plain form, the typeset form
	omission                // text: what Elide left out, or nothing
	digits                  // args: the ends of an integer, around an omission
	uncertain               // args: a centre, a bound
	operator                // text: the plain form; names: that with its mode spelled out, a remark on the mode
	ordered                 // args: factors that do not commute
	defined                 // args: a value, then lines that define names in it; names: the one that each defines
)

// Symbol is a name. Greek names are typeset as letters, also in DeltaE and hbaromega; the ends of a1, kx, k_x and
// Delta_so as subscripts; and trailing apostrophes as primes.
func Symbol(name string) Node { return Node{kind: symbol, text: name} }

// I is the imaginary unit.
func I() Node { return Node{kind: constant, text: "I"} }

// Pi is π.
func Pi() Node { return Node{kind: constant, text: "pi"} }

// Infinity is ∞.
func Infinity() Node { return Node{kind: constant, text: "inf"} }

// Bool is true or false.
func Bool(b bool) Node { return Node{kind: constant, text: strconv.FormatBool(b)} }

// String is a user's string. Its plain form is in quotes.
func String(s string) Node { return Node{kind: quoted, text: s} }

// Text is prose. Like a String, it is never read as markup.
func Text(s string) Node { return Node{kind: prose, text: s} }

// Phrase joins prose and mathematics, with nothing in between: the prose brings its own spaces.
func Phrase(parts ...Node) Node { return Node{kind: phrase, args: parts} }

// Root is root(p, x, index). Other systems count roots in other orders, so an
// export calls near for a decimal approximation, re + im*I, that is much closer to
// this root than to any other. Near is nil if p has parameters.
func Root(p, x Node, index int, near func() Node) Node {
	return Node{kind: root, args: []Node{p, x, Int(index)}, near: near}
}

// Order is the O-term of a series in a variable at a point, which may be Infinity.
// It is shown as written, such as Call("O", x^3). An export needs the rest: the
// first unknown term has this exponent of variable - point, or of 1/variable.
func Order(written, variable, point, exponent Node) Node {
	return Node{kind: order, args: []Node{written, variable, point, exponent}}
}

// List is [a, b, ...]. A wide one is typeset with an item to a line.
func List(items ...Node) Node { return Node{kind: list, args: items} }

// Column is a list that is typeset as a column vector.
func Column(items ...Node) Node {
	if len(items) == 0 {
		return List()
	}
	return Node{kind: column, args: items}
}

// Matrix is a list of equally long rows.
func Matrix(rows [][]Node) Node {
	if len(rows) == 0 || len(rows[0]) == 0 {
		return List(lists(rows)...)
	}
	return Node{kind: matrix, args: lists(rows)}
}

func lists(rows [][]Node) []Node {
	out := make([]Node, len(rows))
	for i, row := range rows {
		out[i] = List(row...)
	}
	return out
}

// Relation joins two sides by one of = == != < <= > >= -> in. With ≈ and the zero Node on its left,
// it says that a whole result is rounded.
func Relation(left Node, op string, right Node) Node {
	return Node{kind: relation, text: op, args: []Node{left, right}}
}

// Record shows values by name. The two slices have one length.
func Record(names []string, values []Node) Node {
	return Node{kind: record, names: names, args: values}
}

// Table has a heading for each column, and a cell for each heading in every row.
func Table(headings []string, rows [][]Node) Node {
	return Node{kind: table, names: headings, args: lists(rows)}
}

// Provided is a value that holds under conditions, which are relations such as
// a != 0. In the plain form they follow as a comment, so the line still reads back.
func Provided(value Node, conditions ...Node) Node {
	if len(conditions) == 0 {
		return value
	}
	head := []Node{value}
	if value.kind == provided {
		head = append([]Node(nil), value.args...)
	}
	return Node{kind: provided, args: append(head, conditions...)}
}

// Alternative is for a value whose typeset form is not the form that reads
// back, such as a differential equation.
func Alternative(plain, typeset Node) Node {
	return Node{kind: alternative, args: []Node{plain, typeset}}
}

// A precedence says how tightly a written node holds together. A node is
// bracketed wherever its place asks for more than it has.
type precedence int

const (
	loosest precedence = iota
	additive
	multiplicative
	exponential
	atomic
)

func (n Node) precedence() precedence {
	switch n.kind {
	case relation, phrase, provided, alternative:
		return loosest
	case sum, negation:
		return additive
	case product, quotient, ordered:
		return multiplicative
	case power:
		return exponential
	default:
		return atomic
	}
}
