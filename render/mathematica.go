package render

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Mathematica writes n in the Wolfram Language. Underscores in names become
// dollar signs, and a name that might be built in, such as E, is put in a
// context of its own: laurent`E.
func Mathematica(n Node) (string, error) {
	return export(n, system{
		name: "Mathematica", open: "[", shut: "]", comment: " (* %s *)", symbol: mathematicaSymbol, spellings: mathematicaSpellings,
		words:    words("I pi:Pi inf:Infinity true:True false:False =:== == != < <= > >="),
		function: func(w *Notation) string { return w.Mathematica },
	})
}

const takenInMathematica = "C D E I K N O Do If Im In On Or Pi Re Up"

func mathematicaSymbol(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	stem, _, _ := splitName(name)
	rest := name[len(stem):]
	// Built-in names start with a capital or a dollar sign, and have no dollar sign further on.
	builtIn := unicode.IsUpper(first) && !strings.Contains(name, "_") && !looksFree(name, takenInMathematica)
	if l, ok := findLetter(stem); ok && unicode.Is(unicode.Greek, l.glyph) && !strings.HasPrefix(l.name, "var") && !builtIn {
		return wolframLetter(l) + wolframCharacters(rest)
	}
	if builtIn || first == '_' {
		return "laurent`" + wolframCharacters(name)
	}
	return wolframCharacters(name)
}

func wolframLetter(l letter) string {
	if l.glyph == 'ε' {
		return `\[CurlyEpsilon]`
	}
	if unicode.IsUpper(l.glyph) {
		return `\[Capital` + l.name + "]"
	}
	return `\[` + strings.ToUpper(l.name[:1]) + l.name[1:] + "]"
}

// wolframCharacters writes a name in ASCII. An underscore would make a pattern, and a prime a derivative.
func wolframCharacters(name string) string {
	var out strings.Builder
	for _, r := range name {
		switch {
		case r == '_':
			out.WriteByte('$')
		case r == '\'':
			out.WriteString("$prime")
		case isAlphanumeric(string(r)):
			out.WriteRune(r)
		case r <= 0xffff:
			fmt.Fprintf(&out, `\:%04x`, r)
		default:
			fmt.Fprintf(&out, `\|%06x`, r)
		}
	}
	return out.String()
}

func mathematicaSpellings(e *exporter, n Node) bool {
	switch {
	case n.kind == decimal:
		mantissa, exponent, scaled := strings.Cut(n.text, "e")
		if e.put(mantissa); !strings.Contains(mantissa, ".") {
			e.put(".")
		}
		if scaled {
			e.put("*^", strings.TrimPrefix(exponent, "+"))
		}
	case slices.Contains([]kind{list, column, matrix}, n.kind):
		e.enclose("{", "}", n.args...)
	case n.kind == record:
		e.pairs(n, "<|", " -> ", "|>", String)
	case n.isIdeal():
		mathematicaIdeal(e, n)
	case n.kind == order:
		mathematicaOrder(e, n.args[1], n.args[2], n.args[3])
	case n.kind == root && n.near == nil:
		e.rootsByIndex()
		e.format("Root[Function[@, @], @]", n.args[1], n.args[0], n.args[2])
	case n.kind == root:
		e.format("First[Nearest[@ /. Solve[@ == 0, @], @]]", n.args[1], n.args[0], n.args[1], n.near())
	default:
		return false
	}
	return true
}

// mathematicaOrder writes O[x]^n. Unless n is a positive integer, it spells out the SeriesData.
func mathematicaOrder(e *exporter, x, point, exponent Node) {
	abs, negative := exponent.unsigned()
	switch {
	case negative || abs.is("0") || abs.kind != integer:
		steps := Int(1)
		if abs.isFraction() {
			abs, steps = abs.args[0], abs.args[1]
		}
		if negative {
			abs = Neg(abs)
		}
		e.apply("SeriesData", x, point, List(), abs, abs, steps)
	case point.is("0"):
		e.format("O[@]^@", x, exponent)
	default:
		e.format("O[@, @]^@", x, point, exponent)
	}
}
