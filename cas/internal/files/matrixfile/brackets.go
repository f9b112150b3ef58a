package matrixfile

import (
	"bytes"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
)

// Bracketed text is a run of statements like H = np.array([[1, 2], [3, 4]]), of which all but the brackets may be
// missing. Only calls that leave the matrix as it is may stand around it.
var (
	openingPattern = notation.Pattern(`^(?:(?:Out|In) ?\[\d+\](?://\w+)?:?=?|>>>?|julia>)?\s*` +
		`(?:([\pL_$][\pL\d_$.]*)\s*:?=\s*)?` +
		`((?:(?:\w+\.)?(?:array|asarray|matrix|mat|tensor|sym|\w*Matrix)\(\s*|(?:Matrix|Input)Form\[\s*)*)` +
		`(?:(\d+),\s*(\d+),\s*)?` +
		`(?:(?:U?Int|Float|ComplexF)\d+|Any|Real|Number|Bool|Num|BigFloat|BigInt|(?:Complex|` +
		`Rational)\{[\w{}]+\})?[\[{]`)
	closingPattern = notation.Pattern(`^(?:\s*,\s*(?:dtype|shape)\s*=\s*(?:\([\d, ]*\)|[\w.'"<>]+)|\s*,?\s*[)\]])*` +
		`(?:\s*//\s*(?:Matrix|Input)Form)?[ \t]*([;,]|\n|$)[\s;]*`)
	importPattern = notation.Pattern(`^(import|from|using) `)
)

// A literal is one matrix in brackets.
type literal struct {
	name, calls string
	size        []int // as in Matrix(2, 2, [...])
	text        string
	line        int
}

// readBrackets reads the lines if they are bracketed text.
func (r *reader) readBrackets(lines []line) bool {
	if !slices.ContainsFunc(lines, func(l line) bool { return strings.ContainsAny(l.text, "[{") }) {
		return false
	}
	code := withoutComments(lines)
	rest, number := code, 1
	advance := func(n int) { rest, number = rest[n:], number+strings.Count(rest[:n], "\n") }
	var passed []int
	for !openingPattern().MatchString(rest) {
		r.meter.Check()
		first, _, more := strings.Cut(rest, "\n")
		// Rows of entries before any bracket make it a table.
		if !more || first != "" && strings.ContainsAny(first[:1], `0123456789+-.("`) {
			return false
		}
		if first != "" && !importPattern().MatchString(first) {
			passed = append(passed, number)
		}
		advance(len(first) + 1)
		advance(len(rest) - len(strings.TrimLeft(rest, "\n")))
	}
	var found []literal
	for rest != "" {
		opening := openingPattern().FindStringSubmatch(rest)
		if opening == nil {
			return r.refuseRest(found[len(found)-1], code, number)
		}
		advance(len(opening[0]) - 1)
		l := literal{name: opening[1], calls: opening[2], text: r.bracketed(rest, number), line: number}
		l.size, _ = integers(opening[3:], 2)
		advance(len(l.text))
		closing := closingPattern().FindStringSubmatch(rest)
		if closing == nil || closing[1] == "," && l.name == "" {
			return r.refuseRest(l, code, number)
		}
		advance(len(closing[0]))
		found = append(found, l)
	}
	for _, number := range passed[:min(len(passed), 3)] {
		r.note("line %d was passed over.", number)
	}
	r.chooseLiteral(found)
	return true
}

// refuseRest fails on what follows a matrix, unless its brackets may be part of a heading: they hold only words,
// or the text ends like a table.
func (r *reader) refuseRest(l literal, code string, line int) bool {
	code = strings.TrimSpace(code)
	last := code[strings.LastIndexByte(code, '\n')+1:]
	endsAsCode := last == code || strings.ContainsAny(last, "]}=") && !notation.IsWolfram(last)
	if endsAsCode && strings.ContainsAny(l.text, "0123456789,;") {
		r.failAt(line, "only matrices in brackets can be read, and here something else follows one. Remove it.")
	}
	return false
}

func (r *reader) chooseLiteral(found []literal) {
	if !slices.ContainsFunc(found, func(l literal) bool { return l.name != "" }) {
		r.unnamed()
		r.readLiterals(found)
		return
	}
	all := make([]variable, len(found))
	for i, l := range found {
		all[i] = variable{name: l.name, read: func() { r.readLiterals(found[i : i+1]) }}
	}
	r.choose("variable", all)
}

// withoutComments joins the lines again, each under its own number.
func withoutComments(lines []line) string {
	var out strings.Builder
	number, depth := 1, 0
	for _, l := range lines {
		out.WriteString(strings.Repeat("\n", l.number-number))
		number = l.number
		var kept []byte
		for s := l.text; s != "" && !strings.HasPrefix(s, "```") &&
			(depth > 0 || s[0] != '#' && s[0] != '%'); s = s[1:] {
			switch {
			case strings.HasPrefix(s, "(*"):
				depth++
				s = s[1:]
			case depth > 0 && strings.HasPrefix(s, "*)"):
				depth--
				s, kept = s[1:], append(kept, ' ')
			case depth == 0:
				kept = append(kept, s[0])
			}
		}
		out.Write(bytes.TrimSpace(kept))
	}
	return out.String()
}

// bracketed returns the start of s up to the bracket that closes its first.
func (r *reader) bracketed(s string, line int) string {
	var open []byte
	for i := range len(s) {
		if kind := strings.IndexByte("([{", s[i]); kind >= 0 {
			open = append(open, ")]}"[kind])
		} else if strings.IndexByte(")]}", s[i]) >= 0 {
			if s[i] != open[len(open)-1] {
				r.failAt(line+strings.Count(s[:i], "\n"), "a %c stands where a %c should close a bracket. "+
					"Correct it.", s[i], open[len(open)-1])
			}
			open = open[:len(open)-1]
			if len(open) == 0 {
				return s[:i+1]
			}
		}
	}
	r.failAt(line, "a bracket is not closed, so the file may be truncated. Save or copy it again.")
	return ""
}
