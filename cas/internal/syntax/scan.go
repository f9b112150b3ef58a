package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind int

const (
	endToken kind = iota
	newlineToken
	nameToken
	numberToken
	stringToken
	raisedToken // a superscript integer
	markToken   // an operator, a bracket or a keyword
	badToken    // its text is the complaint
)

type token struct {
	Span
	kind kind
	text string
}

func (t token) is(mark string) bool { return t.kind == markToken && t.text == mark }

// longMarks are the marks of two characters. Some are other systems', kept for a good error.
var longMarks = strings.Fields("** := == != <= >= -> .. && || <> += -= *= /= // /. *^")

// synonyms are other spellings of marks, mostly from typeset text.
var synonyms = map[string]string{
	"**": "^", ":=": "=", "≔": "=", "−": "-", "–": "-", "‐": "-", "‑": "-", "×": "*", "·": "*", "⋅": "*",
	"∙": "*", "∗": "*", "\u2062": "*", "÷": "/", "∕": "/", "⁄": "/", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=",
	"≠": "!=", "→": "->", "↦": "->", "∈": "in", "ˆ": "^",
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"

var primes = map[rune]string{'\'': "'", '′': "'", '’': "'", '″': "''", '‴': "'''"}

// scan returns the first token at or after a position.
func scan(text string, at Pos) token {
	at += Pos(blanks(text[at:]))
	kind, word, size := scanToken(text[at:])
	return token{Span{at, at + Pos(size)}, kind, word}
}

// blanks measures the spaces, invisible characters and comment that s starts with.
func blanks(s string) int {
	n := prefix(s, func(r rune) bool {
		return r != '\n' && r != '\r' && (unicode.IsSpace(r) || r != '\u2062' && unicode.Is(unicode.Cf, r))
	})
	if strings.HasPrefix(s[n:], "#") {
		n += prefix(s[n:], func(r rune) bool { return r != '\n' && r != '\r' })
	}
	return n
}

func prefix(s string, in func(rune) bool) int { return len(s) - len(strings.TrimLeftFunc(s, in)) }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func scanToken(s string) (_ kind, text string, size int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case s == "":
		return endToken, "", 0
	case r == '\n' || r == '\r':
		return newlineToken, "", 1
	case r == utf8.RuneError:
		return badToken, "this character was damaged by a wrong encoding. Type it again", size
	case isDigit(r) || r == '.' && prefix(s[1:], isDigit) > 0:
		size = numberSize(s)
		return numberToken, s[:size], size
	case r == '∞':
		return nameToken, "inf", size
	case isNameStart(r):
		return scanName(s)
	case r == '"' || r == '“':
		return scanString(s, size)
	case strings.ContainsRune(superscripts, r):
		return scanRaised(s)
	}
	// In 1/.5 the point belongs to the number.
	if len(s) >= 2 && slices.Contains(longMarks, s[:2]) && (s[:2] != "/." || prefix(s[2:], isDigit) == 0) {
		size = 2
	}
	if mark, ok := synonyms[s[:size]]; ok {
		return markToken, mark, size
	}
	return markToken, s[:size], size
}

func numberSize(s string) int {
	n := prefix(s, isDigit)
	if strings.HasPrefix(s[n:], ".") && !strings.HasPrefix(s[n:], "..") {
		n += 1 + prefix(s[n+1:], isDigit)
	}
	for _, e := range []string{"e", "E", "e-", "E-", "e+", "E+", "e−", "E−"} {
		if rest, ok := strings.CutPrefix(s[n:], e); ok && prefix(rest, isDigit) > 0 {
			return n + len(e) + prefix(rest, isDigit)
		}
	}
	return n
}

func scanName(s string) (_ kind, text string, size int) {
	size = prefix(s, IsNameRune)
	text = Canonical(s[:size])
	if slices.Contains(Keywords, text) {
		return markToken, text, size
	}
	if first, _ := utf8.DecodeRuneInString(text); text == "" || !isNameStart(first) {
		return badToken, fmt.Sprintf("%q cannot be a name. Use letters, digits and _", s[:size]), size
	}
	end := size + prefix(s[size:], func(r rune) bool { return primes[r] != "" })
	order := 0
	for _, r := range s[size:end] {
		order += len(primes[r])
	}
	return nameToken, text + strings.Repeat("'", order), end
}

// scanString knows the escapes \" \\ \n \r \t. Any other backslash stands for itself.
func scanString(s string, start int) (_ kind, text string, size int) {
	var out strings.Builder
	for i := start; i < len(s) && s[i] != '\n' && s[i] != '\r'; i++ {
		switch {
		case s[i] == '"':
			return stringToken, out.String(), i + 1
		case start > 1 && strings.HasPrefix(s[i:], "”"):
			return stringToken, out.String(), i + len("”")
		case s[i] == '\\' && i+1 < len(s) && strings.IndexByte(`"\nrt`, s[i+1]) >= 0:
			i++
			out.WriteByte("\"\\\n\r\t"[strings.IndexByte(`"\nrt`, s[i])])
		default:
			out.WriteByte(s[i])
		}
	}
	return badToken, `this string does not end on its line. Close it with "`, start
}

var escapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

// Quote writes text as a string that scans back to it.
func Quote(text string) string {
	return `"` + escapes.Replace(text) + `"`
}

func scanRaised(s string) (_ kind, text string, size int) {
	size = prefix(s, func(r rune) bool { return strings.ContainsRune(superscripts, r) })
	text = strings.Map(func(r rune) rune {
		return rune("0123456789-+"[slices.Index([]rune(superscripts), r)])
	}, s[:size])
	if _, err := strconv.ParseInt(text, 10, 32); err != nil {
		return badToken, "this superscript is not a small whole number. Write the power with ^, as in x^(n + 1)", size
	}
	return raisedToken, text, size
}

// number reads a scanned decimal. An exponent out of range saturates, and fails the size limit later.
func number(span Span, text string) *Number {
	n := &Number{Span: span, IsDecimal: strings.ContainsAny(text, ".eE")}
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		n.Exponent, _ = strconv.ParseInt(strings.Replace(text[i+1:], "−", "-", 1), 10, 60)
		text = text[:i]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	n.Digits = whole + fraction
	n.Exponent -= int64(len(fraction))
	if small, err := strconv.Atoi(n.Digits); err == nil && !n.IsDecimal {
		n.Small, n.IsSmall = small, true
	}
	return n
}

// Mentions returns the set of names in a text.
func Mentions(text string) map[string]bool {
	names := map[string]bool{}
	for t := scan(text, 0); t.kind != endToken; t = scan(text, t.To) {
		if t.kind == nameToken {
			names[t.text] = true
		}
	}
	return names
}
