package render

import (
	"errors"
	"math/big"
	"slices"
)

// Python writes n as one SymPy expression, for sympify, or to paste after
// "from sympy import *". A name that might mean something else there, such as E
// or lambda, is written as Symbol("E").
func Python(n Node) (string, error) {
	return export(n, system{
		name: "SymPy", open: "(", shut: ")", comment: "  # %s", symbol: pythonSymbol, spellings: pythonSpellings,
		words:    words("I pi inf:oo true:True false:False =:Eq ==:Eq !=:Ne <:Lt <=:Le >:Gt >=:Ge"),
		function: func(w *Notation) string { return w.Python },
	})
}

const takenInPython = "as if in is or id lambda beta gamma zeta Lambda Chi C E E1 I N O Q S pi oo re im ln li ff rf fu jn yn hn1 hn2 " +
	"Eq Ne Lt Le Gt Ge Or Ei Si Ci Li Id FU LC LM LT CC EX FF GF QQ RR ZZ QQ_I ZZ_I"

func pythonSymbol(name string) string {
	if looksFree(name, takenInPython) {
		return name
	}
	return "Symbol(" + quote(name) + ")"
}

// What Python can parse, with a margin.
const (
	pythonTerms  = 200  // in a chain of +
	pythonDigits = 4000 // in a decimal literal
)

func pythonSpellings(e *exporter, n Node) bool {
	switch {
	case n.kind == integer && len(n.text) > pythonDigits:
		value, _ := new(big.Int).SetString(n.text, 10)
		e.put("0x", value.Text(16))
	case n.kind == decimal:
		e.apply("Float", String(n.text))
	case n.kind == sum && len(n.args) > pythonTerms:
		e.apply("Add", n.args...)
	case n.kind == quotient && isPythonInt(n.args[0]) && isPythonInt(n.args[1]):
		e.apply("Rational", n.args...)
	case n.kind == power && !n.isSqrt() && isPythonInt(n.args[0]) && n.args[1].kind == negation:
		e.apply("Pow", n.args...)
	case n.kind == power && n.args[1].isFraction() && !n.isSqrt():
		e.operand(n.args[0], atomic)
		e.format("**@", n.args[1])
	case n.kind == power:
		e.power(n, "**")
	case n.kind == relation:
		e.apply(e.word(n.text), n.args...)
	case n.kind == matrix:
		e.apply("Matrix", List(n.args...))
	case n.kind == record:
		e.pairs(n, "{", ": ", "}", String)
	case n.isIdeal():
		pythonIdeal(e, n)
	case n.kind == order:
		pythonOrder(e, n.args[1], n.args[2], n.args[3])
	case n.kind == root && n.near == nil:
		e.err = errors.New("SymPy has no root of a polynomial with parameters. Give them values with subs")
	case n.kind == root:
		pythonRoot(e, n.args[0], n.args[1], n.near())
	default:
		return false
	}
	return true
}

// isPythonInt reports whether Python would compute n by itself, and so divide it in floating point.
func isPythonInt(n Node) bool {
	if n.kind == power {
		return isPythonInt(n.args[0]) && n.args[1].kind == integer
	}
	return n.kind == integer || (slices.Contains([]kind{negation, sum, product, group}, n.kind) &&
		!slices.ContainsFunc(n.args, func(a Node) bool { return !isPythonInt(a) }))
}

// pythonRoot picks the root nearest to an approximation. The lambda's variable
// is a name that SymPy defines, because sympify would make a Symbol of any other.
func pythonRoot(e *exporter, p, x, near Node) {
	roots := "all_roots"
	if !near.holds(I()) && !p.holds(I()) {
		roots = "real_roots" // much quicker
	}
	e.format("sorted(Poly(@, @, extension=True)."+roots+"(), key=lambda root: abs(root.n(@) - (@)))[0]", p, x, Int(longestNumber(near)), near)
}

func (n Node) holds(leaf Node) bool {
	return n.kind == leaf.kind && n.text == leaf.text || slices.ContainsFunc(n.args, func(a Node) bool { return a.holds(leaf) })
}

// longestNumber is the most characters that a number in n has, and at least those of a float.
func longestNumber(n Node) int {
	longest := max(15, len(n.text))
	for _, a := range n.args {
		longest = max(longest, longestNumber(a))
	}
	return longest
}

func pythonOrder(e *exporter, x, point, exponent Node) {
	if point.is("0") && !exponent.is("0") {
		e.apply("O", Power(x, exponent))
	} else {
		e.format("O(@, (@, @))", localPower(x, point, exponent), x, point)
	}
}

// localPower is (x - point)^exponent, or x^-exponent at infinity.
func localPower(x, point, exponent Node) Node {
	if point.isInfinity() {
		return Power(x, Neg(exponent))
	}
	return Power(Sum(x, Neg(point)), exponent)
}

func (n Node) isInfinity() bool {
	n, _ = n.unsigned()
	return n.kind == constant && n.text == "inf"
}
