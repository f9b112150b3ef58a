package render

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A letter is a character that is also known by a name.
type letter struct {
	name  string
	glyph rune
	tex   string
}

// letters are the Greek alphabet and two letters of physics. TeX has no command
// for a capital that looks Latin. The first entry for a glyph gives its usual name.
var letters = []letter{
	{"alpha", 'α', `\alpha`}, {"beta", 'β', `\beta`}, {"gamma", 'γ', `\gamma`}, {"delta", 'δ', `\delta`},
	{"epsilon", 'ε', `\varepsilon`}, {"eps", 'ε', `\varepsilon`}, {"zeta", 'ζ', `\zeta`}, {"eta", 'η', `\eta`},
	{"theta", 'θ', `\theta`}, {"iota", 'ι', `\iota`}, {"kappa", 'κ', `\kappa`}, {"lambda", 'λ', `\lambda`},
	{"mu", 'μ', `\mu`}, {"nu", 'ν', `\nu`}, {"xi", 'ξ', `\xi`}, {"omicron", 'ο', `o`}, {"pi", 'π', `\pi`},
	{"rho", 'ρ', `\rho`}, {"sigma", 'σ', `\sigma`}, {"tau", 'τ', `\tau`}, {"upsilon", 'υ', `\upsilon`},
	{"phi", 'φ', `\phi`}, {"chi", 'χ', `\chi`}, {"psi", 'ψ', `\psi`}, {"omega", 'ω', `\omega`},
	{"varphi", 'ϕ', `\varphi`}, {"vartheta", 'ϑ', `\vartheta`}, {"varrho", 'ϱ', `\varrho`}, {"varsigma", 'ς', `\varsigma`},
	{"Alpha", 'Α', `\mathrm{A}`}, {"Beta", 'Β', `\mathrm{B}`}, {"Gamma", 'Γ', `\Gamma`}, {"Delta", 'Δ', `\Delta`},
	{"Epsilon", 'Ε', `\mathrm{E}`}, {"Zeta", 'Ζ', `\mathrm{Z}`}, {"Eta", 'Η', `\mathrm{H}`}, {"Theta", 'Θ', `\Theta`},
	{"Iota", 'Ι', `\mathrm{I}`}, {"Kappa", 'Κ', `\mathrm{K}`}, {"Lambda", 'Λ', `\Lambda`}, {"Mu", 'Μ', `\mathrm{M}`},
	{"Nu", 'Ν', `\mathrm{N}`}, {"Xi", 'Ξ', `\Xi`}, {"Omicron", 'Ο', `\mathrm{O}`}, {"Pi", 'Π', `\Pi`},
	{"Rho", 'Ρ', `\mathrm{P}`}, {"Sigma", 'Σ', `\Sigma`}, {"Tau", 'Τ', `\mathrm{T}`}, {"Upsilon", 'Υ', `\Upsilon`},
	{"Phi", 'Φ', `\Phi`}, {"Chi", 'Χ', `\mathrm{X}`}, {"Psi", 'Ψ', `\Psi`}, {"Omega", 'Ω', `\Omega`},
	{"hbar", 'ħ', `\hbar`}, {"ell", 'ℓ', `\ell`},
}

// findLetter looks up a letter by its name or its glyph.
func findLetter(s string) (letter, bool) {
	if len(s) < 2 {
		return letter{}, false
	}
	r, size := utf8.DecodeRuneInString(s)
	for _, l := range letters {
		if l.name == s || (size == len(s) && l.glyph == r) {
			return l, true
		}
	}
	return letter{}, false
}

// splitName finds the subscripts and primes of a name: gamma1_x' is the stem
// gamma with the subscripts 1 and x, and one prime. A name with an empty piece,
// like a_, is all stem.
func splitName(name string) (stem string, subscripts []string, primes string) {
	bare := strings.TrimRight(name, "'")
	primes = name[len(bare):]
	if strings.Contains("_"+bare+"_", "__") {
		return bare, nil, primes
	}
	pieces := strings.Split(bare, "_")
	stem = strings.TrimRight(pieces[0], "0123456789")
	if stem == "" || stem == pieces[0] {
		return pieces[0], pieces[1:], primes
	}
	pieces[0] = pieces[0][len(stem):]
	return stem, pieces, primes
}

func isLatin(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// isAlphanumeric reports whether s is all ASCII letters and digits.
func isAlphanumeric(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return !isLatin(r) && (r < '0' || r > '9') })
}

func texName(name string) string {
	stem, subscripts, primes := splitName(name)
	out := texWord(stem, `\mathit`)
	if len(subscripts) > 0 {
		for i, s := range subscripts {
			subscripts[i] = texWord(s, `\mathrm`)
		}
		out += "_{" + strings.Join(subscripts, ",") + "}"
	}
	return out + primes
}

// texWord typesets one piece of a name, in the given font if it has several letters.
func texWord(s, font string) string {
	if l, ok := findLetter(s); ok {
		return l.tex
	}
	switch {
	case s == "" || !isAlphanumeric(s):
		return "{" + texText(s) + "}"
	case len(s) == 1 || allDigits(s):
		return s
	}
	return font + "{" + s + "}"
}

// texText typesets s as it stands. The engines disagree on escapes inside
// \text, so every character that TeX would act on is set outside it, as mathematics.
func texText(s string) string {
	var out, run strings.Builder
	flush := func() {
		if run.Len() > 0 {
			out.WriteString(`\text{` + run.String() + "}")
			run.Reset()
		}
	}
	previous := rune(0)
	for _, r := range s {
		if unicode.IsSpace(r) || !unicode.IsGraphic(r) {
			r = ' '
		}
		if r == previous && strings.ContainsRune("-'` ", r) {
			flush() // TeX would join the pair
		}
		previous = r
		if math := texCharacter(r); math != "" {
			flush()
			out.WriteString("{" + math + "}")
		} else {
			run.WriteRune(r)
		}
	}
	flush()
	return out.String()
}

// texCharacter is the mathematics for a character that cannot stand in \text, or "".
func texCharacter(r rune) string {
	switch r {
	case '#', '$', '%', '&', '_', '{', '}':
		return `\` + string(r)
	case '<', '>', '|':
		return string(r)
	case '\\':
		return `\backslash`
	case '^':
		return `\wedge`
	case '~':
		return `\sim`
	case '≠':
		return `\neq`
	case '×':
		return `\times`
	case '∞':
		return `\infty`
	case '…':
		return `\ldots`
	}
	l, _ := findLetter(string(r))
	return l.tex
}
