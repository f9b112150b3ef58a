package reread

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// A result is the plain form of a value, taken apart.
type result struct {
	value      string
	conditions []string
	rounded    bool
}

// pattern compiles a regular expression when it is first used.
func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

var (
	name       = pattern(`[\pL_][\pL\pN_]*`)
	definition = pattern(`^where ([\pL\pN_]+) = (.*)$`)
	mantissa   = pattern(`[0-9]+\.[0-9]+`)
	// columnGap parts the cells of a table. No formula has two spaces in a row.
	columnGap = pattern(`   +`)
	field     = pattern(`^([\pL\pN_]+):(?: |$)`)
)

const roundedMark = "  # rounded"

// longest bounds a text with its names written out, since each line of definitions can double it.
const longest = 1 << 24

// parse writes out the names that the "where" lines define, and takes off the provisos. It reports false if the text
// would be too long.
func parse(text string) (r result, ok bool) {
	defined := map[string]string{}
	expand := func(line string) string {
		size := 0
		return name().ReplaceAllStringFunc(line, func(word string) string {
			meaning, found := defined[word]
			if size += len(meaning); !found || size > longest {
				return word
			}
			return meaning
		})
	}
	var lines []string
	r.rounded = strings.Contains(text, roundedMark)
	for _, line := range unbroken(strings.Split(strings.ReplaceAll(text, roundedMark, ""), "\n")) {
		if match := definition().FindStringSubmatch(line); match != nil {
			defined[match[1]] = "(" + expand(match[2]) + ")"
		} else {
			lines = append(lines, line)
		}
	}
	text = expand(strings.Join(lines, "\n"))
	if at := strings.LastIndex(text, "# for "); at >= 0 {
		text, r.conditions = strings.TrimRight(text[:at], " \n"), split(text[at+len("# for "):], ", ")
	}
	r.value = text
	return r, !slices.ContainsFunc(name().FindAllString(text, -1), func(word string) bool { return defined[word] != "" })
}

// outside calls visit at each place of a text that is in no bracket and no string, until it returns false.
func outside(text string, visit func(at int) bool) {
	depth, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case strings.IndexByte("([{", c) >= 0:
			depth++
		case strings.IndexByte(")]}", c) >= 0:
			depth--
			if depth == 0 && !visit(i) {
				return
			}
		case depth == 0 && !visit(i):
			return
		}
	}
}

// split cuts a text at the separators that are in no bracket.
func split(text, separator string) (parts []string) {
	start := 0
	outside(text, func(at int) bool {
		if at >= start && strings.HasPrefix(text[at:], separator) {
			parts, start = append(parts, text[start:at]), at+len(separator)
		}
		return true
	})
	return append(parts, text[start:])
}

// words cuts a line at the spaces that stand beside no operator, as between the values of one print.
func words(line string) (parts []string) {
	joined := false
	for _, word := range split(line, " ") {
		isOperator := word == "+" || word == "-"
		if last := len(parts) - 1; last >= 0 && (joined || isOperator) {
			parts[last] += " " + word
		} else {
			parts = append(parts, word)
		}
		joined = isOperator
	}
	return parts
}

// enclosed takes apart a text that is one bracket, such as a list or a call.
func enclosed(text string) (head, inside string, ok bool) {
	open, shut := strings.IndexAny(text, "([{"), -1
	if open < 0 || open > 0 && name().FindString(text) != text[:open] {
		return "", "", false
	}
	outside(text[open:], func(at int) bool {
		shut = open + at
		return false
	})
	if shut != len(text)-1 {
		return "", "", false
	}
	return text[:open+1], text[open+1 : shut], true
}

// withoutOrders puts 0 for each order term, and lists them.
func withoutOrders(text string) (known string, orders []string) {
	start := 0
	for _, place := range name().FindAllStringIndex(text, -1) {
		if place[0] < start || !strings.HasPrefix(text[place[0]:], "O(") {
			continue
		}
		end := len(text)
		outside(text[place[1]:], func(at int) bool {
			end = place[1] + at + 1
			return false
		})
		known, orders, start = known+text[start:place[0]]+"0", append(orders, text[place[0]:end]), end
	}
	return known + text[start:], orders
}

// A part is a named piece of a record, or a column of a table.
type part struct {
	name  string
	texts []string
}

// recordParts reads a record with a part to a line. It returns nil for any other text.
func recordParts(text string) (parts []part) {
	for line := range strings.SplitSeq(text, "\n") {
		if match := field().FindStringSubmatch(line); match != nil {
			parts = append(parts, part{match[1], []string{line[len(match[0]):]}})
		} else if inner, indented := strings.CutPrefix(line, "  "); indented && parts != nil {
			last := &parts[len(parts)-1].texts[0]
			*last = strings.TrimPrefix(*last+"\n"+inner, "\n")
		} else {
			return nil
		}
	}
	// The list of the other parts grows from release to release.
	return slices.DeleteFunc(parts, func(p part) bool { return p.name == "also" })
}

// unbroken puts back into its cell each piece that a wide table has on a further line, two places to the right.
func unbroken(lines []string) (whole []string) {
	const indent = 2
	var starts []int // of the cells of the last whole line
	var cells []string
	for _, line := range lines {
		places, pieces := cellsOf(line)
		continues := len(places) > 0 && !slices.ContainsFunc(places, func(at int) bool {
			return slices.Index(starts, at-indent) < 1
		})
		if !continues {
			starts, cells, whole = places, pieces, append(whole, line)
			continue
		}
		for i, at := range places {
			cells[slices.Index(starts, at-indent)] += " " + pieces[i]
		}
		whole[len(whole)-1] = strings.Repeat(" ", starts[0]) + strings.Join(cells, "   ")
	}
	return whole
}

// cellsOf returns the cells of a line, and how many characters stand before each.
func cellsOf(line string) (starts []int, cells []string) {
	at := 0
	for _, cell := range columnGap().Split(line, -1) {
		if at += strings.Index(line[at:], cell); cell != "" {
			starts, cells = append(starts, utf8.RuneCountInString(line[:at])), append(cells, cell)
		}
		at += len(cell)
	}
	return starts, cells
}

// tableParts reads the columns of a table. It returns nil for any other text.
func tableParts(text string) (parts []part) {
	lines := strings.Split(text, "\n")
	for _, heading := range columnGap().Split(lines[0], -1) {
		parts = append(parts, part{name: heading})
	}
	if len(parts) < 2 || len(lines) < 2 {
		return nil
	}
	for _, line := range lines[1:] {
		cells := columnGap().Split(line, -1)
		if len(cells) != len(parts) {
			return nil
		}
		for j, cell := range cells {
			parts[j].texts = append(parts[j].texts, cell)
		}
	}
	return parts
}
