package render

import (
	"slices"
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

// isWord reports whether a piece of a name has several letters.
func isWord(s string) bool {
	_, isLetter := findLetter(s)
	return len(s) > 1 && !isLetter
}

// readName is splitName as a physicist reads a name whose letters are run together. DeltaE and hbaromega have two
// stems each, and the last letter of kx, Eg and omegac is a subscript. A word such as gap stays whole.
func readName(name string) (stems, subscripts []string, primes string) {
	stem, subscripts, primes := splitName(name)
	stems, subscript, ok := unglue(stem)
	if !ok {
		return []string{stem}, subscripts, primes
	}
	if subscript != "" {
		subscripts = append([]string{subscript}, subscripts...)
	}
	return stems, subscripts, primes
}

// prefixes stand before another letter, as in ΔE, δk, ħω and dx, where any other letter takes it as a subscript.
var prefixes = []string{"Delta", "delta", "hbar", "d"}

func unglue(stem string) (stems []string, subscript string, ok bool) {
	if stem == "" || !isAlphanumeric(stem) || strings.ContainsAny(stem, "0123456789") {
		return nil, "", false
	}
	if !isWord(stem) {
		return []string{stem}, "", true
	}
	first := stem[:1]
	for _, l := range letters {
		if len(l.name) > len(first) && strings.HasPrefix(stem, l.name) {
			first = l.name
		}
	}
	rest := stem[len(first):]
	_, isGreek := findLetter(rest)
	// Short names of letters are also the starts and ends of words: pipe, much, meta.
	const telling = 4
	switch {
	case slices.Contains(prefixes, first) && (!isWord(rest) || first != "d" && !isLower(rest) || len(rest) > telling):
		stems, subscript, ok = unglue(rest)
		return append([]string{first}, stems...), subscript, ok
	case isGreek && len(first) > 1:
		return []string{first, rest}, "", true
	case len(rest) == 1, isGreek && (len(rest) >= telling || !isLower(first)), len(rest) == 2 && len(first) > telling:
		return []string{first}, rest, true
	}
	return nil, "", false
}

func isLower(s string) bool { return s == strings.ToLower(s) }

// isCompound reports whether n is a symbol of several stems.
func (n Node) isCompound() bool {
	if n.kind != symbol || n.notation != nil {
		return false
	}
	stems, _, _ := readName(n.text)
	return len(stems) > 1
}

func (n Node) texSymbol() string {
	if n.notation != nil {
		return n.notation.LaTeX
	}
	return texName(n.text)
}

func texName(name string) string { return texPieces(readName(name)) }

func texPieces(stems, subscripts []string, primes string) string {
	for i, s := range stems {
		stems[i] = texWord(s, `\mathit`)
	}
	out := strings.Join(stems, " ")
	if len(subscripts) > 0 {
		for i, s := range subscripts {
			subscripts[i] = texWord(s, `\mathrm`)
		}
		out += "_{" + strings.Join(subscripts, ",") + "}"
	}
	return out + primes
}

// keepApart makes sure that two symbols of one formula do not look alike. Beside k_x, the symbol kx is set as a word.
func keepApart(n Node) Node {
	seen, lookalikes := map[string]bool{}, map[string]int{}
	clash := false
	n.eachTypeset(func(m Node) {
		if m.kind == symbol && !seen[m.text] {
			seen[m.text] = true
			lookalikes[texName(m.text)]++
			clash = clash || lookalikes[texName(m.text)] > 1
		}
	})
	if !clash {
		return n
	}
	var respell func(Node) Node
	respell = func(m Node) Node {
		if m.kind == symbol && lookalikes[texName(m.text)] > 1 {
			if stem, subscripts, primes := splitName(m.text); isWord(stem) {
				m.notation = &Notation{LaTeX: texPieces([]string{stem}, subscripts, primes)}
			}
		}
		m.args = slices.Clone(m.args)
		for i, arg := range m.args {
			m.args[i] = respell(arg)
		}
		return m
	}
	return respell(n)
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
