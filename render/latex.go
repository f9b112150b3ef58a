package render

import (
	"slices"
	"strings"
)

// LaTeX writes n as mathematics to paste into a paper: no delimiters, and no
// breaks in a sum. It needs amsmath and defines no macros.
func LaTeX(n Node) string { return tex{}.whole(n) }

// Typeset writes n for a notebook: in dollars, with long sums and lists broken
// over lines. It renders in MathJax, KaTeX and LaTeX.
func Typeset(n Node) string {
	s := tex{room: lineWidth}.whole(n)
	// KaTeX allows 1000 macro expansions to a formula, and each of these takes three.
	for _, macro := range [][2]string{{`\,`, `\mkern3mu `}, {`\neq`, `\mathrel{{=}\mkern-11.5mu/\mkern2.5mu}`}} {
		if strings.Count(s, macro[0]) > 100 {
			s = strings.ReplaceAll(s, macro[0], macro[1])
		}
	}
	return `$\displaystyle ` + s + "$"
}

// A tex is the setting in which a node is typeset.
type tex struct {
	room   int  // the width of a line, in digits; 0 if lines are not broken
	script bool // in an exponent, where fractions are set with a slash
}

func (t tex) node(n Node) string {
	switch n.kind {
	case prose, quoted:
		return texText(n.text)
	case integer:
		return t.integer(n.text)
	case decimal:
		return t.decimal(n.text)
	case symbol:
		return texName(n.text)
	case constant:
		return texConstant(n.text)
	case negation:
		return "-" + t.operand(n.args[0], multiplicative)
	case sum:
		return t.sum(n.args)
	case operator:
		return n.notation.LaTeX
	case product, ordered:
		return t.product(n.args)
	case quotient:
		return t.quotient(n.args[0], n.args[1])
	case power:
		return t.power(n)
	case group:
		return brackets(t.node(n.args[0]))
	case call:
		return t.call(n)
	case root:
		return `\mathrm{root}_{` + n.args[2].text + "}" + brackets(t.join(n.args[:2], ", "))
	case relation:
		if n.isRounded() {
			return t.rounded(n.args[1])
		}
		return t.join(n.args, " "+texRelation(n.text)+" ")
	case phrase:
		return t.phrase(n.args)
	case uncertain:
		return t.join(n.args, ` \pm `)
	case digits:
		return t.join(n.args, " ")
	case omission:
		if n.text == "" {
			return `\cdots`
		}
		return `\langle` + texText(n.text) + `\rangle`
	case order:
		return t.node(n.args[0])
	case alternative:
		return t.node(n.args[1])
	default:
		return t.layout(n)
	}
}

func brackets(s string) string { return `\left(` + s + `\right)` }

// operand typesets n, in brackets if it binds less tightly than least.
func (t tex) operand(n Node, least precedence) string {
	if n.precedence() >= least && n.kind != uncertain {
		return t.node(n)
	}
	return brackets(t.node(n))
}

func (t tex) join(nodes []Node, separator string) string {
	parts := make([]string, len(nodes))
	for i, n := range nodes {
		parts[i] = t.node(n)
	}
	return strings.Join(parts, separator)
}

func (t tex) decimal(s string) string {
	mantissa, exponent, ok := strings.Cut(s, "e")
	if !ok {
		return t.integer(s)
	}
	sign := ""
	if strings.HasPrefix(exponent, "-") {
		sign = "-"
	}
	if exponent = strings.TrimLeft(exponent, "+-0"); exponent == "" {
		return t.integer(mantissa)
	}
	return t.integer(mantissa) + ` \times 10^{` + sign + exponent + "}"
}

func texConstant(name string) string {
	switch name {
	case "I":
		return `\mathrm{i}`
	case "pi":
		return `\pi`
	case "inf":
		return `\infty`
	}
	return texText(name)
}

func texRelation(op string) string {
	switch op {
	case "=", "==":
		return "="
	case "<", ">":
		return op
	case "!=":
		return `\neq`
	case "<=":
		return `\leq`
	case ">=":
		return `\geq`
	case "->":
		return `\mapsto`
	case "in":
		return `\in`
	}
	return texText(" " + op + " ")
}

func (t tex) product(factors []Node) string {
	var out strings.Builder
	for i, f := range factors {
		s := t.operand(f, multiplicative)
		if i == 0 && t.script && f.kind == quotient {
			s = brackets(s)
		}
		if i > 0 {
			out.WriteString(gap(factors[i-1], f))
		}
		out.WriteString(s)
	}
	return out.String()
}

// gap separates two factors that would otherwise run together.
func gap(left, right Node) string {
	if left.kind == power && !left.isSqrt() {
		left = left.args[0]
	}
	if right.kind == power && !right.isRadical() {
		right = right.args[0]
	}
	switch {
	case right.kind == integer || right.kind == decimal:
		return ` \cdot `
	case left.isWord() || right.isWord() || (left.isSqrt() && right.kind != sum) || left.kind == decimal:
		return `\, `
	}
	return " "
}

// isWord reports whether n is set as several letters.
func (n Node) isWord() bool {
	if n.kind != symbol {
		return n.kind == root
	}
	stem, _, _ := splitName(n.text)
	_, isLetter := findLetter(stem)
	return len(stem) > 1 && !isLetter
}

// isRadical reports whether the power n is set with a radical sign: a square
// root, or a higher root of an integer.
func (n Node) isRadical() bool {
	return n.isSqrt() || (n.kind == power && n.args[0].kind == integer && n.args[1].isFraction() && n.args[1].args[0].is("1"))
}

// quotient keeps symbols out of a numerical fraction, as in (√2/4) x², so that
// the coefficients of a series stand clear.
func (t tex) quotient(num, den Node) string {
	if t.script {
		return t.operand(num, multiplicative) + "/" + t.operand(den, exponential)
	}
	factors := num.factors()
	first := slices.IndexFunc(factors, func(f Node) bool { return !f.isNumeral() })
	if den.kind == integer && first >= 0 && num.kind != sum {
		coefficient := fraction(gather(product, factors[:first], "1"), den)
		return t.product(append([]Node{coefficient}, factors[first:]...))
	}
	return `\frac{` + t.node(num) + "}{" + t.node(den) + "}"
}

// isNumeral reports whether n is a number with no functions in it.
func (n Node) isNumeral() bool {
	switch n.kind {
	case integer, decimal, constant, uncertain:
		return true
	case negation, sum, product, quotient, power:
		return !slices.ContainsFunc(n.args, func(a Node) bool { return !a.isNumeral() })
	default:
		return false
	}
}

func (t tex) power(n Node) string {
	base, exponent := n.args[0], n.args[1]
	switch {
	case n.isSqrt():
		return `\sqrt{` + t.node(base) + "}"
	case n.isRadical():
		return `\sqrt[` + exponent.args[1].text + "]{" + t.node(base) + "}"
	}
	if base.kind == operator {
		return operatorPower(base, tex{script: true}.node(exponent))
	}
	raised := "^{" + tex{script: true}.node(exponent) + "}"
	if base.kind == call && len(base.args) == 1 && exponent.kind == integer && isName(base.notation.LaTeX) {
		return base.notation.LaTeX + raised + brackets(t.node(base.args[0]))
	}
	// These bases have a superscript of their own.
	if base.isIntegral() || base.kind == decimal || (base.kind == call && base.text == "exp") ||
		(base.kind == symbol && strings.HasSuffix(base.text, "'")) {
		return brackets(t.node(base)) + raised
	}
	return t.operand(base, atomic) + raised
}

// longestExponent is the widest argument that is set as a power of e.
const longestExponent = 16

func (t tex) call(n Node) string {
	if n.isIntegral() {
		limits := tex{script: true}
		return `\int_{` + limits.node(n.args[2]) + "}^{" + limits.node(n.args[3]) + "} " +
			t.operand(n.args[0], multiplicative) + `\,\mathrm{d}` + t.node(n.args[1])
	}
	spelling := n.notation.LaTeX
	if isTemplate(spelling, n.args) {
		pieces := strings.Split(spelling, "@")
		for i, arg := range n.args {
			pieces[i] += t.node(arg)
		}
		return strings.Join(pieces, "")
	}
	args := t.join(n.args, ", ")
	if isName(spelling) {
		return spelling + brackets(args)
	}
	if n.text == "exp" && len(n.args) == 1 { // a power of e, where the layout has room for one
		if n.args[0].is("1") {
			return `\mathrm{e}`
		}
		if width(n.args[0]) <= longestExponent {
			return `\mathrm{e}^{` + (tex{script: true}).node(n.args[0]) + "}"
		}
		return `\exp` + brackets(args)
	}
	name := texWord(n.text, `\mathrm`)
	if !Symbol(n.text).isWord() {
		name = texName(n.text)
	}
	return name + "{" + brackets(args) + "}"
}
