package render

import (
	"slices"
	"strconv"
	"strings"
)

// A Mode is a degree of freedom, whose operators do not commute.
type Mode struct {
	// Kind is the command that makes it: boson, fermion, spin, rotor or noncommuting.
	Kind, Name string
	Index      int    // its place in a list of modes, from 1, or 0
	Size       string // of a spin, as in "1/2"
}

// Lowering is the lowering operator of a mode, or a noncommuting symbol itself.
func (m Mode) Lowering() Node {
	if m.Kind == "spin" {
		return m.ladder("-", "minus")
	}
	return m.node("@", texName(m.label()), m.exported(""))
}

// Raising is the adjoint of Lowering.
func (m Mode) Raising() Node {
	if m.Kind == "spin" {
		return m.ladder("+", "plus")
	}
	return m.node("dagger(@)", texName(m.label())+texDagger, m.exported("").raised())
}

// Number is the number operator of a mode, which for a spin is Sz.
func (m Mode) Number() Node {
	if m.Kind == "spin" {
		return m.Component(3)
	}
	w := m.exported("n")
	if m.Kind != "rotor" {
		down := m.exported("")
		up := down.raised()
		w = Notation{"", "(" + up.Python + "*" + down.Python + ")",
			"(" + up.Mathematica + " ** " + down.Mathematica + ")", "(" + up.Maple + " . " + down.Maple + ")"}
	}
	return m.node("number(@)", `\hat{n}_{`+texName(m.label())+"}", w)
}

// Component is Sx, Sy or Sz, for 1, 2 or 3.
func (m Mode) Component(i int) Node {
	axis := "xyz"[i-1 : i]
	return m.node("@["+strconv.Itoa(i)+"]", texName(m.label())+"^{"+axis+"}", m.exported(axis))
}

func (m Mode) ladder(sign, word string) Node {
	return m.node("(@[1] "+sign+" I*@[2])", texName(m.label())+"^{"+sign+"}", m.exported(word))
}

const texDagger = `^{\dagger}`

func (m Mode) label() string {
	if m.Index == 0 {
		return m.Name
	}
	return m.Name + "_" + strconv.Itoa(m.Index)
}

// exported names one operator of the mode in the other systems.
func (m Mode) exported(part string) Notation {
	name := m.label()
	if part != "" {
		name += "_" + part
	}
	return Notation{"", "Symbol(" + quote(name) + ", commutative=False)", mathematicaSymbol(name), mapleSymbol(name)}
}

func (w Notation) raised() Notation {
	return Notation{"", "adjoint(" + w.Python + ")", "SuperDagger[" + w.Mathematica + "]", "Dagger(" + w.Maple + ")"}
}

// node makes an operator whose plain form is a template, with @ for the mode.
func (m Mode) node(plain, latex string, w Notation) Node {
	short, args, index := m.Name, quote(m.Name), ""
	if m.Index > 0 {
		index = "[" + strconv.Itoa(m.Index) + "]"
		args += ", " + strconv.Itoa(m.Index)
	}
	remark := m.label() + " is a " + m.Kind
	switch m.Kind {
	case "spin":
		args, remark = args+", s="+m.Size, remark+" "+m.Size
	case "rotor":
		remark += " with the number " + m.label() + "_n"
	case "noncommuting":
		remark = m.label() + " is Hermitian"
	}
	w.LaTeX = latex
	return Node{kind: operator, text: strings.ReplaceAll(plain, "@", short+index), notation: &w,
		names: []string{strings.ReplaceAll(plain, "@", m.Kind+"("+args+")"+index), remark}}
}

// Spelled returns n with the call that makes each mode in the place of its name, and reports whether it has any.
func Spelled(n Node) (spelled Node, found bool) {
	if n.kind == operator {
		n.text = n.names[0]
		return n, true
	}
	for i, arg := range n.args {
		if arg, changed := Spelled(arg); changed {
			if !found {
				n.args, found = slices.Clone(n.args), true
			}
			n.args[i] = arg
		}
	}
	return n, found
}

// Ordered multiplies factors that do not commute. Unlike Product it moves nothing but a sign.
func Ordered(factors ...Node) Node {
	var m monomial
	var rest []Node
	for _, f := range factors {
		f, negative := f.unsigned()
		m.negative = m.negative != negative
		if !f.is("1") {
			rest = append(rest, f)
		}
	}
	return m.signed(gather(ordered, rest, "1"))
}

// operatorPower typesets a power of an operator, which may have a superscript of its own.
func operatorPower(base Node, exponent string) string {
	latex := base.notation.LaTeX
	if stem, ok := strings.CutSuffix(latex, texDagger); ok && allDigits(exponent) {
		return stem + `^{\dagger ` + exponent + "}"
	}
	if strings.Contains(latex, "^") {
		latex = brackets(latex)
	}
	return latex + "^{" + exponent + "}"
}

// noncommutative writes an Ordered product with the sign that the system has for one.
func (e *exporter) noncommutative(factors []Node) {
	sign := e.function(&Notation{Python: "*", Mathematica: " ** ", Maple: " . "})
	e.put("(")
	for i, f := range factors {
		if i > 0 {
			e.put(sign)
		}
		e.operand(f, exponential)
	}
	e.put(")")
}
