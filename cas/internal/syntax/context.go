package syntax

import "strings"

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

func innermost(open []string) string {
	for i := len(open) - 1; i >= 0; i-- {
		if open[i] != "" {
			return open[i]
		}
	}
	return ""
}
