package render

import "slices"

// rootLetters name the roots of one polynomial each.
var rootLetters = []string{"rho", "sigma", "tau", "xi", "zeta", "chi", "eta", "kappa"}

// A rootFamily is the indexed roots of one polynomial.
type rootFamily struct {
	key     string
	first   Node
	count   int
	indices []string
	letter  string // empty while the roots are written out
}

// nameRoots replaces the roots of each polynomial that n would repeat by a letter that n does not
// use, with the index as its subscript. The legend has a line for each letter.
func nameRoots(n Node) (named Node, legend []Node) {
	var families []*rootFamily
	letters := slices.Clone(rootLetters)
	familyOf := func(r Node) *rootFamily {
		key := Plain(List(r.args[:2]...))
		at := slices.IndexFunc(families, func(f *rootFamily) bool { return f.key == key })
		if at < 0 {
			at, families = len(families), append(families, &rootFamily{key: key, first: r})
		}
		return families[at]
	}
	n.eachTypeset(func(m Node) {
		if m.kind == root {
			f := familyOf(m)
			if f.count++; !slices.Contains(f.indices, m.args[2].text) {
				f.indices = append(f.indices, m.args[2].text)
			}
		} else if m.kind == symbol {
			stem, _, _ := splitName(m.text)
			letters = slices.DeleteFunc(letters, func(letter string) bool { return letter == stem })
		}
	})
	var rename func(Node) Node
	rename = func(m Node) Node {
		if m.kind == root && familyOf(m).letter != "" {
			return Symbol(familyOf(m).letter + m.args[2].text)
		}
		m.args = slices.Clone(m.args)
		for i, arg := range m.args {
			m.args[i] = rename(arg)
		}
		return m
	}
	for _, f := range families {
		if f.count > 1 && len(letters) > 0 {
			f.letter, letters = letters[0], letters[1:]
			legend = append(legend, f.legend(rename(f.first.args[0])))
		}
	}
	if len(legend) == 0 {
		return n, nil
	}
	return rename(n), legend
}

func (f *rootFamily) legend(polynomial Node) Node {
	name, index := Symbol(f.letter+"_j"), Symbol("j")
	if len(f.indices) == 1 {
		name, index = Symbol(f.letter+f.indices[0]), f.first.args[2]
	}
	return Phrase(Text("where "), name, Text(" is root "), index, Text(" of "), polynomial, Text(" in "), f.first.args[1])
}

// eachTypeset visits the nodes that the typeset form of n shows, each after its parts.
func (n Node) eachTypeset(visit func(Node)) {
	parts := n.args
	switch n.kind {
	case alternative:
		parts = parts[1:]
	case order:
		parts = parts[:1]
	}
	for _, part := range parts {
		part.eachTypeset(visit)
	}
	visit(n)
}

// whole typesets a complete formula, with the legend of its roots below it.
func (t tex) whole(n Node) string {
	n, legend := nameRoots(keepApart(n))
	lines := []string{t.node(n)}
	for _, line := range legend {
		lines = append(lines, t.node(line))
	}
	return stack(lines)
}
