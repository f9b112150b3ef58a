package render

import "strings"

// A Notation says how a function is written. In a spelling, each @ stands for the next argument, as
// in `\left|@\right|`. A spelling with no @ is a name, and the arguments follow it in brackets.
type Notation struct {
	// LaTeX may be empty, and then the plain name is set upright. A name takes powers as in sin²(x).
	LaTeX string
	// A system with no spelling has no such function, and the export fails.
	Python, Mathematica, Maple string
}

// Call applies the function of the given plain name, which is written in this notation.
func (w Notation) Call(name string, args ...Node) Node {
	return Node{kind: call, text: name, args: args, notation: &w}
}

// Call applies a function. The elementary functions, conj, re, im, abs, floor and the order term O
// are typeset in their usual notation. Any other function brings its own: see [Notation.Call].
func Call(name string, args ...Node) Node {
	if name == "sqrt" && len(args) == 1 {
		return Power(args[0], Number("1/2"))
	}
	return usual[name].Call(name, args...)
}

// usual has the functions that Call knows by name alone. The list is closed.
var usual = map[string]Notation{
	"sqrt":  {"", "sqrt", "Sqrt", "sqrt"},
	"exp":   {"", "exp", "Exp", "exp"},
	"log":   {`\log`, "log", "Log", "ln"},
	"sin":   {`\sin`, "sin", "Sin", "sin"},
	"cos":   {`\cos`, "cos", "Cos", "cos"},
	"tan":   {`\tan`, "tan", "Tan", "tan"},
	"sinh":  {`\sinh`, "sinh", "Sinh", "sinh"},
	"cosh":  {`\cosh`, "cosh", "Cosh", "cosh"},
	"tanh":  {`\tanh`, "tanh", "Tanh", "tanh"},
	"asin":  {`\arcsin`, "asin", "ArcSin", "arcsin"},
	"acos":  {`\arccos`, "acos", "ArcCos", "arccos"},
	"atan":  {`\arctan`, "atan", "ArcTan", "arctan"},
	"conj":  {`\overline{@}`, "conjugate", "Conjugate", "conjugate"},
	"re":    {`\mathrm{Re}\left(@\right)`, "re", "Re", "Re"},
	"im":    {`\mathrm{Im}\left(@\right)`, "im", "Im", "Im"},
	"abs":   {`\left|@\right|`, "Abs", "Abs", "abs"},
	"floor": {`\left\lfloor @\right\rfloor`, "floor", "Floor", "floor"},
}

// isIntegral reports whether n is a call of a function that is spelt \int. Its arguments are the integrand,
// the variable and the two ends.
func (n Node) isIntegral() bool {
	return n.kind == call && n.notation.LaTeX == `\int` && len(n.args) == 4
}

// isName reports whether a spelling is a name, to be followed by the arguments.
func isName(spelling string) bool { return spelling != "" && !strings.Contains(spelling, "@") }

// isTemplate reports whether a spelling has a place for each of the arguments.
func isTemplate(spelling string, args []Node) bool {
	return len(args) > 0 && strings.Count(spelling, "@") == len(args)
}
