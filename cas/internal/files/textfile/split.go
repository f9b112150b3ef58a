package textfile

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// hardSpace stands for every space that is not the plain one or a tab.
const hardSpace = '\u00a0'

var thousandsPattern = pattern(`(^|[^\d.,])[1-9]\d{0,2}\x{a0}\d{3}(\D|$)`)

// visible drops invisible characters, and leaves one kind each of minus sign, quote and hard space.
func visible(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case strings.ContainsRune("−–‐‑", r):
		return '-'
	case r == '“' || r == '”':
		return '"'
	case unicode.IsSpace(r):
		return hardSpace
	case r == '\u2062': // invisible times
		return '*'
	case unicode.Is(unicode.Cf, r):
		return -1
	}
	return r
}

// Visible is text as a table is read: with no invisible characters, and one kind each of minus sign and space.
func Visible(text string) string {
	return strings.ReplaceAll(strings.Map(visible, text), string(hardSpace), " ")
}

// isComment recognises the comments of NumPy and MATLAB and the fences of Markdown, but not a spreadsheet's #DIV/0!.
func isComment(line string) bool {
	return strings.HasPrefix(line, "%") || strings.HasPrefix(line, "```") || (strings.HasPrefix(line, "#") && !isSheetError(line))
}

func isSheetError(s string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"},
		func(code string) bool { return strings.HasPrefix(s, code) })
}

// dropRemark cuts a comment from the end of a line.
func dropRemark(line string) string {
	if before, _, found := strings.Cut(line, " # "); found && strings.Count(before, `"`)%2 == 0 {
		return before
	}
	return line
}

// trimSemicolons drops the semicolons that end rows in MATLAB, if there are no others.
func trimSemicolons(lines []Entry) {
	trim := func(line Entry) string { return strings.TrimRight(line.Text, "; ") }
	if !slices.ContainsFunc(lines, func(line Entry) bool { return strings.Contains(trim(line), ";") }) {
		for i, line := range lines {
			lines[i].Text = trim(line)
		}
	}
}

// detectSeparator takes a tab before a semicolon, a semicolon before a comma,
// and a comma before spaces, since each may stand inside entries that the one before separates.
func (r *tableReader) detectSeparator(lines []Entry) rune {
	for _, separator := range "\t;," {
		if separator == r.Decimal {
			continue
		}
		found := false
		for _, line := range lines {
			r.meter.Check()
			text := strings.TrimSpace(line.Text)
			if !strings.ContainsRune(text, separator) {
				continue
			}
			cells, _ := cut(text, separator)
			if len(cells) < 2 {
				continue
			}
			if separator == ',' && hasDecimalCommas(text) || separator == '\t' && isPadded(cells) {
				found = false
				break
			}
			found = true
		}
		if found {
			return separator
		}
	}
	return ' '
}

// isPadded reports whether tabs only line up cells that another mark separates.
func isPadded(cells []string) bool {
	return !slices.ContainsFunc(cells[:len(cells)-1], func(s string) bool { return s != "" && !strings.ContainsAny(s[len(s)-1:], ",;") })
}

// hasDecimalCommas recognises a line like "1,5 2,5".
func hasDecimalCommas(line string) bool {
	fields := strings.Fields(line)
	return len(fields) > 1 && !slices.ContainsFunc(fields, func(s string) bool {
		return !isNumber(s) || strings.Count(s, ",") > 1 || strings.Trim(s, ",") != s
	})
}

// cut splits a line at the separators that are outside quotes and brackets. If
// it cannot, it gives no cells and says why.
func cut(line string, separator rune) (cells []string, problem string) {
	var cell strings.Builder
	inQuotes, depth := false, 0
	for _, c := range line {
		switch {
		case c == '"':
			inQuotes = !inQuotes
		case inQuotes:
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth = max(0, depth-1)
		case depth == 0 && (c == separator || separator == ' ' && unicode.IsSpace(c)):
			cells = append(cells, cell.String())
			cell.Reset()
			continue
		}
		cell.WriteRune(c)
	}
	cells = append(cells, cell.String())
	switch {
	case inQuotes:
		return nil, "a quote is not closed."
	case depth > 0:
		return nil, "a bracket is not closed."
	case separator == ' ' && strings.ContainsRune(line, hardSpace) && thousandsPattern().MatchString(line):
		return nil, "digits with a non-breaking space between them may be one entry or two. Put commas between the entries."
	case separator == ' ':
		if cells, problem = rejoin(slices.DeleteFunc(cells, func(s string) bool { return s == "" })); problem != "" {
			return nil, problem
		}
	}
	for j, s := range cells {
		cells[j] = unquote(strings.TrimSpace(s))
	}
	return cells, ""
}

func unquote(s string) string {
	for _, mark := range []string{`"`, "'"} {
		if len(s) >= 2 && strings.HasPrefix(s, mark) && strings.HasSuffix(s, mark) {
			return strings.TrimSpace(s[1 : len(s)-1])
		}
	}
	return s
}

// rejoin mends entries like a + b that splitting at spaces tore apart: an
// operator that stands alone joins its neighbours.
func rejoin(words []string) (cells []string, problem string) {
	for start := 0; start < len(words); {
		end := start + 1
		for end+1 < len(words) && slices.Contains([]string{"+", "-", "*", "/", "^", "**", "×", "·"}, words[end]) {
			if words[end] == "-" && isNumber(words[end-1]) && isNumber(words[end+1]) {
				return nil, `"` + strings.Join(words[end-1:end+2], " ") +
					`" may be one entry or two. Close up the minus sign, or put commas between the entries.`
			}
			end += 2
		}
		cells = append(cells, strings.Join(words[start:end], " "))
		start = end
	}
	return cells, ""
}
