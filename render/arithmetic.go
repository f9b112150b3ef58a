package render

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Int is a small integer.
func Int(n int) Node { return Number(strconv.Itoa(n)) }

// Number is an integer, a fraction or a decimal, as in "-12", "3/4" or "1.5e-7".
// Anything else is shown as prose.
func Number(s string) Node {
	if rest, ok := strings.CutPrefix(s, "-"); ok {
		return Neg(Number(rest))
	}
	if num, den, ok := strings.Cut(s, "/"); ok {
		return fraction(Number(num), Number(den))
	}
	switch {
	case allDigits(s):
		return Node{kind: integer, text: s}
	case s != "" && allDigits(s[:1]) && strings.Trim(s, "0123456789.e+-") == "":
		return Node{kind: decimal, text: s}
	}
	return Text(s)
}

func allDigits(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

func (n Node) is(digits string) bool { return n.kind == integer && n.text == digits }

// isFraction reports whether n is a quotient of two integers.
func (n Node) isFraction() bool {
	return n.kind == quotient && n.args[0].kind == integer && n.args[1].kind == integer
}

// isSqrt reports whether n is a power with exponent 1/2.
func (n Node) isSqrt() bool {
	return n.kind == power && n.args[1].isFraction() && n.args[1].args[0].is("1") && n.args[1].args[1].is("2")
}

// unsigned splits off a leading minus sign.
func (n Node) unsigned() (abs Node, negative bool) {
	if n.kind == negation {
		return n.args[0], true
	}
	return n, false
}

// Neg is -x.
func Neg(x Node) Node {
	if abs, negative := x.unsigned(); negative || x.is("0") {
		return abs
	}
	return Node{kind: negation, args: []Node{x}}
}

// Sum adds terms in the order given.
func Sum(terms ...Node) Node {
	flat := make([]Node, 0, len(terms))
	for _, t := range terms {
		switch {
		case t.kind == sum:
			flat = append(flat, t.args...)
		case !t.is("0"):
			flat = append(flat, t)
		}
	}
	return gather(sum, flat, "0")
}

// gather joins operands, of which there may be one, or none.
func gather(k kind, operands []Node, neutral string) Node {
	switch len(operands) {
	case 0:
		return Node{kind: integer, text: neutral}
	case 1:
		return operands[0]
	}
	return Node{kind: k, args: operands}
}

// Group keeps a sum together inside another, like the (x - 1) in 1 + (x - 1) + (x - 1)^2.
func Group(x Node) Node {
	if x.kind != sum {
		return x
	}
	return Node{kind: group, args: []Node{x}}
}

// Power is base^exponent. The exponent 1/2 makes a square root, and a negative
// one stays an exponent: for a fraction, use Quotient.
func Power(base, exponent Node) Node {
	switch {
	case exponent.is("1"), base.is("1"):
		return base
	case exponent.is("0"):
		return Int(1)
	case base.kind == group:
		base = base.args[0]
	}
	return Node{kind: power, args: []Node{base, exponent}}
}

// Product multiplies factors in the order given, with the sign and the rational
// coefficient brought to the front. Fractions are put over one line, but for a
// symbolic one that leads, like the coefficient of a series. A product of
// nothing but integers and their powers is a factorisation, and stays as it is.
func Product(factors ...Node) Node {
	var m monomial
	rest := make([]Node, 0, len(factors))
	for _, f := range factors {
		f, negative := f.unsigned()
		m.negative = m.negative != negative
		if f.is("0") {
			return f
		}
		if !f.is("1") {
			rest = append(rest, f)
		}
	}
	if len(rest) < 2 || isFactorisation(rest) {
		return m.signed(gather(product, rest, "1"))
	}
	if lead := rest[0]; lead.kind == quotient && lead.args[0].kind != integer && lead.args[1].kind != integer {
		if tail := Product(rest[1:]...); !tail.hasCoefficient() {
			return m.signed(gather(product, append([]Node{lead}, tail.factors()...), "1"))
		}
	}
	for _, f := range rest {
		m.multiply(f, above)
	}
	return m.node()
}

// Quotient is num/den.
func Quotient(num, den Node) Node {
	var m monomial
	m.multiply(num, above)
	m.multiply(den, below)
	return m.node()
}

func fraction(num, den Node) Node {
	if den.is("1") {
		return num
	}
	return Node{kind: quotient, args: []Node{num, den}}
}

func (n Node) factors() []Node {
	if n.kind == product {
		return n.args
	}
	return []Node{n}
}

func (n Node) hasCoefficient() bool {
	k := n.factors()[0].kind
	return k == integer || k == quotient || k == negation
}

func isFactorisation(factors []Node) bool {
	return !slices.ContainsFunc(factors, func(f Node) bool {
		if f.kind == power {
			return f.args[0].kind != integer || f.args[1].kind != integer
		}
		return f.kind != integer
	})
}

// The sides of a fraction's line.
const above, below = 0, 1

// A monomial collects the sign, the integers and the other factors on each side of a line.
type monomial struct {
	negative bool
	integers [2][]Node
	others   [2][]Node
}

func (m *monomial) multiply(f Node, side int) {
	switch {
	case f.is("1"):
	case f.kind == integer:
		m.integers[side] = append(m.integers[side], f)
	case f.kind == negation:
		m.negative = !m.negative
		m.multiply(f.args[0], side)
	case f.kind == quotient:
		m.multiply(f.args[0], side)
		m.multiply(f.args[1], 1-side)
	case f.kind == product && isFactorisation(f.args):
		m.others[side] = append(m.others[side], f.args...)
	case f.kind == product:
		for _, g := range f.args {
			m.multiply(g, side)
		}
	default:
		m.others[side] = append(m.others[side], f)
	}
}

func (m *monomial) signed(n Node) Node {
	if m.negative {
		return Neg(n)
	}
	return n
}

func (m *monomial) node() Node {
	if len(m.integers[above]) > 1 || len(m.integers[below]) > 1 {
		m.cancel()
	}
	if len(m.integers[above]) == 1 && m.integers[above][0].is("0") {
		return Int(0)
	}
	var sides [2]Node
	for side := range sides {
		sides[side] = gather(product, append(m.integers[side], m.others[side]...), "1")
		if sides[side].kind == group && len(m.integers[below])+len(m.others[below]) > 0 {
			sides[side] = sides[side].args[0]
		}
	}
	return m.signed(fraction(sides[above], sides[below]))
}

// cancel leaves at most one integer on each side, in lowest terms.
func (m *monomial) cancel() {
	var products [2]big.Int
	for side, integers := range m.integers {
		products[side].SetInt64(1)
		for _, n := range integers {
			x, _ := new(big.Int).SetString(n.text, 10)
			products[side].Mul(&products[side], x)
		}
	}
	gcd := new(big.Int).GCD(nil, nil, &products[above], &products[below])
	for side := range products {
		if gcd.Sign() != 0 {
			products[side].Quo(&products[side], gcd)
		}
		m.integers[side] = nil
		m.multiply(Number(products[side].String()), side)
	}
}
