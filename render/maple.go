package render

import "strings"

// Maple writes n in Maple's language. A name that might be built in, such as
// gamma or D, gets an underscore at its end.
func Maple(n Node) (string, error) {
	return export(n, system{
		name: "Maple", open: "(", shut: ")", comment: "  # %s", symbol: mapleSymbol, spellings: mapleSpellings,
		words:    words("I pi:Pi inf:infinity true false = ==:= !=:<> < <= > >="),
		function: func(w *Notation) string { return w.Maple },
	})
}

const takenInMaple = "by do fi if in od or to is ln op gc D I O Pi Re Im Or Ei Si Ci Li GF gamma Beta Chi Psi Zeta"

func mapleSymbol(name string) string {
	if looksFree(name, takenInMaple) {
		return name
	}
	// No name that looks free ends in an underscore, so names stay distinct.
	name += "_"
	if isLatin(rune(name[0])) && isAlphanumeric(strings.ReplaceAll(name, "_", "")) {
		return name
	}
	return "`" + strings.NewReplacer("`", "``", `\`, `\\`).Replace(name) + "`"
}

func mapleSpellings(e *exporter, n Node) bool {
	switch {
	case n.kind == matrix:
		e.apply("Matrix", List(n.args...))
	case n.kind == record:
		e.pairs(n, "table([", " = ", "])", String)
	case n.isIdeal():
		mapleIdeal(e, n)
	case n.kind == order:
		e.apply("O", localPower(n.args[1], n.args[2], n.args[3]))
	case n.kind == root && n.near == nil:
		e.rootsByIndex()
		e.format("RootOf(@, @, index = @)", n.args...)
	case n.kind == root:
		e.apply("RootOf", n.args[0], n.args[1], n.near())
	default:
		return false
	}
	return true
}
