package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Context reads unfinished code. It returns the name of the innermost call that is open at its end,
// and whether that end is outside strings and comments.
func Context(text string) (callee string, inCode bool) {
	var open []string
	var last token
	for t := scan(text, 0); t.kind != endToken; last, t = t, scan(text, t.To) {
		switch {
		case t.kind == badToken && !strings.ContainsAny(text[t.From:], "\r\n"):
			return innermost(open), false
		case t.is("(") && last.kind == nameToken:
			open = append(open, last.text)
		case t.is("("), t.is("["), t.is("{"):
			open = append(open, "")
		case (t.is(")") || t.is("]") || t.is("}")) && len(open) > 0:
			open = open[:len(open)-1]
		}
	}
	return innermost(open), !strings.Contains(text[last.To:], "#")
}

// OpenString reads a string that unfinished code ends in. It returns the value so far, and the number of code points
// that it is written with.
func OpenString(text string) (value string, length int, ok bool) {
	line := text[strings.LastIndexAny(text, "\r\n")+1:]
	for t := scan(line, 0); t.kind != endToken; t = scan(line, t.To) {
		if t.kind == badToken {
			closed := scan(line+`"`, t.From)
			return closed.text, utf8.RuneCountInString(line[t.To:]), closed.kind == stringToken
		}
	}
	return "", 0, false
}

// Names lists the names in unfinished code, sorted, but for fields and the keywords of arguments.
func Names(text string) (names []string) {
	var open []string
	var last token
	for t := scan(text, 0); t.kind != endToken; last, t = t, scan(text, t.To) {
		switch {
		case t.is("("), t.is("["), t.is("{"):
			open = append(open, t.text)
		case (t.is(")") || t.is("]") || t.is("}")) && len(open) > 0:
			open = open[:len(open)-1]
		case t.kind != nameToken || last.is("."):
		case len(open) == 0 || open[len(open)-1] != "(" || !scan(text, t.To).is("="):
			names = append(names, t.text)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func innermost(open []string) string {
	for i := len(open) - 1; i >= 0; i-- {
		if open[i] != "" {
			return open[i]
		}
	}
	return ""
}
