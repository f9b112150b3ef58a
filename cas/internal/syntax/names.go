package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Keywords are the words of the grammar.
var Keywords = []string{"and", "else", "for", "if", "in", "not", "or"}

// Constants are the names that cannot be assigned.
var Constants = []string{"I", "false", "inf", "pi", "true"}

// A Letter is a character that stands for a name.
type Letter struct {
	Name string
	Rune rune
}

// Letters lists the Greek letters and the like. Of two names for a letter, the first is canonical.
var Letters = letters()

func letters() []Letter {
	all := []Letter{{"eps", 'ε'}, {"varepsilon", 'ε'}, {"hbar", 'ħ'}, {"ell", 'ℓ'}, {"sigma", 'σ'}, {"Sigma", 'Σ'}}
	names := "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho - - tau upsilon phi chi psi omega"
	for i, name := range strings.Fields(names) {
		if name != "-" {
			all = append(all, Letter{name, 'α' + rune(i)}, Letter{strings.ToUpper(name[:1]) + name[1:], 'Α' + rune(i)})
		}
	}
	return all
}

func isNameStart(r rune) bool {
	return r == '_' || r == '∆' || unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r)
}

// IsNameRune reports whether r can continue a name.
func IsNameRune(r rune) bool {
	return isNameStart(r) || '0' <= r && r <= '9' || isSubscript(r) || unicode.Is(unicode.Mn, r)
}

// IsName reports whether a text is a name that can be given a value.
func IsName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return text != "" && isNameStart(first) && !strings.ContainsFunc(text, func(r rune) bool { return !IsNameRune(r) }) &&
		!slices.Contains(Constants, text) && !slices.Contains(Keywords, text)
}

func isSubscript(r rune) bool {
	return '₀' <= r && r <= '₉' || 'ₐ' <= r && r <= 'ₜ' || 'ᵢ' <= r && r <= 'ᵥ' || r == 'ⱼ'
}

// Canonical returns the one spelling of a name: λ is lambda, ε₁ and epsilon1 are eps1.
func Canonical(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		name = spellOut(name)
	}
	if !strings.Contains(name, "epsilon") {
		return name
	}
	parts := strings.Split(name, "_")
	for i, part := range parts {
		if stem := strings.TrimRight(part, "0123456789'"); stem == "epsilon" || stem == "varepsilon" {
			parts[i] = "eps" + part[len(stem):]
		}
	}
	return strings.Join(parts, "_")
}

// spellOut replaces letters by their names. Compatibility normalisation first undoes the italics,
// ligatures and variant letters of text copied from a PDF.
func spellOut(name string) string {
	var plain strings.Builder
	lowered := false
	for _, r := range name {
		if isSubscript(r) && unicode.IsLetter(r) && !lowered {
			plain.WriteByte('_')
		}
		lowered = isSubscript(r) || r == '_'
		switch r {
		case 'ℓ':
			plain.WriteString("ell")
		case '∆':
			plain.WriteString("Delta")
		default:
			plain.WriteRune(r)
		}
	}
	var out strings.Builder
	for _, r := range strings.ReplaceAll(norm.NFKC.String(plain.String()), "ς", "σ") {
		if i := slices.IndexFunc(Letters, func(l Letter) bool { return l.Rune == r }); i >= 0 {
			out.WriteString(Letters[i].Name)
		} else if IsNameRune(r) || r == '\'' {
			out.WriteRune(r)
		}
	}
	return norm.NFC.String(out.String()) // an accent may now follow a Latin letter
}
