package render

import (
	"cmp"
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
		return t.text(n.text)
	case integer:
		return t.integer(n.text)
	case decimal:
		return t.decimal(n.text)
	case symbol:
		return n.texSymbol()
	case constant:
		return texConstant(n.text)
	case negation:
		return "-" + t.less(2).operand(n.args[0], multiplicative)
	case sum:
		return t.sum(n.args)
	case operator:
		return n.notation.LaTeX
	case product, ordered:
		return t.product(n.args)
	case quotient:
		return t.quotient(n)
	case power:
		return t.power(n)
	case group:
		return t.bracketed(n.args[0])
	case call:
		return t.call(n)
	case root:
		return `\mathrm{root}_{` + n.args[2].text + "}" + brackets(t.less(9).join(n.args[:2], ", "))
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
	case defined:
		return t.definitions(n)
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
	return t.bracketed(n)
}

func (t tex) bracketed(n Node) string { return brackets(t.less(bracketWidth).node(n)) }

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
	if last := len(factors) - 1; last > 0 && factors[last].kind == matrix && t.room > 0 {
		if common := gather(product, factors[:last], "1"); width(common) <= t.room/3 {
			return t.less(width(common)+bracketWidth).matrix(t.operand(common, multiplicative)+" ", factors[last])
		}
	}
	write := func(t tex, i int) string {
		if i == 0 && t.script && factors[0].kind == quotient {
			return t.bracketed(factors[0])
		}
		return t.operand(factors[i], multiplicative)
	}
	return t.flow(factors, write, func(i int, startsLine bool) string {
		if startsLine {
			return indent + `{\times}\, `
		}
		return gap(factors[i-1], factors[i])
	})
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
	case right.startsWithDigit():
		return ` \cdot `
	case left.isWord() || right.isWord() || (left.isSqrt() && right.kind != sum) || left.kind == decimal:
		return `\, `
	}
	return " "
}

// startsWithDigit reports whether n is a number, or a power of one that is set with an exponent.
func (n Node) startsWithDigit() bool {
	if n.kind == power && !n.isRadical() {
		n = n.args[0]
	}
	return n.kind == integer || n.kind == decimal
}

// isWord reports whether n is set as several letters.
func (n Node) isWord() bool {
	if n.kind != symbol {
		return n.kind == root
	}
	stems, _, _ := readName(n.text)
	return n.notation != nil || len(stems) > 1 || isWord(stems[0])
}

// isRadical reports whether the power n is set with a radical sign: a square
// root, or a higher root of an integer.
func (n Node) isRadical() bool {
	return n.isSqrt() || (n.kind == power && n.args[0].kind == integer && n.args[1].isFraction() && n.args[1].args[0].is("1"))
}

func (t tex) quotient(n Node) string {
	num, den := n.args[0], n.args[1]
	if t.script {
		return t.operand(num, multiplicative) + "/" + t.operand(den, exponential)
	}
	if coefficient, rest := n.standsClear(); rest != nil {
		return t.product(append([]Node{coefficient}, rest...))
	}
	return `\frac{` + t.less(1).node(num) + "}{" + t.less(1).node(den) + "}"
}

// standsClear keeps symbols out of a numerical fraction, as in (√2/4) x², so that the coefficients of a series stand
// clear, and a tall sum out of any other. It returns no factors if the quotient n is set as it is.
func (n Node) standsClear() (coefficient Node, rest []Node) {
	num, den := n.args[0], n.args[1]
	factors := num.factors()
	first := slices.IndexFunc(factors, func(f Node) bool {
		if den.kind == integer && num.kind != sum {
			return !f.isNumeral()
		}
		return f.kind == sum && isTall(f) || f.isRootSum()
	})
	if first < 0 {
		return n, nil
	}
	return fraction(gather(product, factors[:first], "1"), den), factors[first:]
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
	script := t.less(t.room / 4)
	if script.script = true; t.room > 0 {
		t = t.less(min(width(exponent), script.room) + 1)
	}
	switch {
	case n.isSqrt():
		return `\sqrt{` + t.node(base) + "}"
	case n.isRadical():
		return `\sqrt[` + exponent.args[1].text + "]{" + t.node(base) + "}"
	}
	if base.kind == operator {
		return operatorPower(base, script.node(exponent))
	}
	raised := "^{" + script.node(exponent) + "}"
	if base.kind == call && len(base.args) == 1 && exponent.kind == integer && isName(base.notation.LaTeX) {
		return base.notation.LaTeX + raised + t.less(len(base.text)).bracketed(base.args[0])
	}
	// These bases have a superscript of their own, or several letters of which it would seem to take the last.
	if base.isIntegral() || base.kind == decimal || (base.kind == call && base.text == "exp") ||
		(base.kind == symbol && strings.HasSuffix(base.text, "'")) || base.isCompound() {
		return t.bracketed(base) + raised
	}
	return t.operand(base, atomic) + raised
}

// longestExponent is the widest argument that is set as a power of e.
const longestExponent = 16

func (t tex) call(n Node) string {
	if n.isRootSum() {
		return t.rootSum(n)
	}
	t = t.less(len(n.text) + bracketWidth)
	if n.isIntegral() {
		limits := tex{script: true}
		return `\int_{` + limits.node(n.args[2]) + "}^{" + limits.node(n.args[3]) + "} " +
			t.operand(n.args[0], multiplicative) + `\,\mathrm{d}` + t.node(n.args[1])
	}
	spelling := n.notation.LaTeX
	if isTemplate(spelling, n.args) {
		pieces := strings.Split(spelling, "@")
		for i, arg := range n.args {
			if arg.kind == list { // the spelling has the brackets
				pieces[i] += cmp.Or(t.join(arg.args, ", "), "-")
			} else {
				pieces[i] += t.node(arg)
			}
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
	if stem, _, _ := splitName(n.text); !isWord(stem) {
		name = texName(n.text)
	}
	return name + "{" + brackets(args) + "}"
}
