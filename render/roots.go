package render

// A rootFamily is the indexed roots of one polynomial.
type rootFamily struct {
	roots, uses int
	letter      string // empty until one of them is written
}

func (b *abbreviator) familyOf(at int) *rootFamily {
	key := [2]int(b.pieces[at].parts[:2])
	if b.families[key] == nil {
		b.families[key] = &rootFamily{}
	}
	return b.families[key]
}

// countRoot adds a root to its family, and returns how often that makes its polynomial be written. One typeset line
// defines a whole family, but the plain form needs a line for each root.
func (b *abbreviator) countRoot(at int) int {
	f := b.familyOf(at)
	f.roots++
	f.uses += b.pieces[at].uses
	if b.typeset && f.roots > 1 {
		return 0
	}
	return 1
}

// rewriteRoot replaces a root by the letter of its family, with the index as its subscript. In the plain form that
// saves nothing unless a root is repeated.
func (b *abbreviator) rewriteRoot(n Node, o occurrence) Node {
	f, p := b.familyOf(o.piece), &b.pieces[o.piece]
	if p.name != "" {
		return Symbol(p.name)
	}
	n = b.rewriteParts(n, o)
	first := f.letter == ""
	if first && f.uses > 1 {
		f.letter = b.freeLetter(indexedRoot)
	}
	if f.uses < 2 || !b.typeset && f.uses == f.roots {
		return n
	}
	p.name = f.letter + n.args[2].text
	if !b.typeset {
		b.define(p.name, n)
	} else if first {
		name, index := Symbol(f.letter+"_j"), Symbol("j")
		if f.roots == 1 {
			name, index = Symbol(p.name), n.args[2]
		}
		line := Phrase(Text("where "), name, Text(" is root "), index, Text(" of "), n.args[0], Text(" in "), n.args[1])
		b.lines, b.defines = append(b.lines, line), append(b.defines, "")
	}
	return Symbol(p.name)
}

// whole typesets a complete formula, with names for the roots that it repeats.
func (t tex) whole(n Node) string {
	if n.kind != defined && n.has(root) {
		n = (&abbreviator{typeset: true, onlyRoots: true}).apply(n)
	}
	return t.node(keepApart(n))
}

// eachTypeset visits the nodes that the typeset form of n shows, each after its parts.
func (n Node) eachTypeset(visit func(Node)) {
	from, to := n.shown(true)
	for _, part := range n.args[from:to] {
		part.eachTypeset(visit)
	}
	visit(n)
}

// definitions typesets a value, and below it the lines that define its names.
func (t tex) definitions(n Node) string {
	lines := make([]string, len(n.args))
	for i, line := range n.args {
		lines[i] = t.node(line)
	}
	return stack(lines)
}

// isRootSum reports whether n is a call of a function that is spelt \sum. Its arguments are the term, the symbol in it
// that runs over the roots, their polynomial, and the variable of that.
func (n Node) isRootSum() bool {
	return n.kind == call && n.notation.LaTeX == `\sum` && len(n.args) == 4
}

// runningPolynomial is that of a sum over roots, in the symbol that runs over them.
func (n Node) runningPolynomial() Node {
	return Replace(n.args[2], func(name string, conjugated bool) (Node, bool) {
		return n.args[1], name == n.args[3].text && !conjugated
	})
}

func (t tex) rootSum(n Node) string {
	return `\sum_{` + tex{script: true}.node(n.runningPolynomial()) + " = 0} " + t.operand(n.args[0], multiplicative)
}

func (w *linear) rootSum(n Node) {
	w.put("sum([")
	w.join(n.args[:2], " for ")
	w.enclose(" in roots(", ")])", n.args[2:]...)
}

func (e *exporter) rootSum(n Node) {
	term, r, p := n.args[0], n.args[1], n.runningPolynomial()
	switch e.function(&Notation{Python: "Python", Mathematica: "Mathematica"}) {
	case "Python":
		e.format("RootSum(@, Lambda(@, @), @)", p, r, term, r)
	case "Mathematica":
		e.format("RootSum[Function[@, @], Function[@, @]]", r, p, r, term)
	default:
		e.format("sum(@, @ = RootOf(@, @))", term, r, p, r)
	}
}
