package manual

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// This converts the Markdown that our pages use: headings, paragraphs, flat lists, tables and fences, with code,
// emphasis and links. The libraries for all of Markdown build their tables whenever the process starts.

// A chapter is a page in HTML.
type chapter struct {
	strings.Builder
	name, title string
}

var (
	itemPattern = pattern(`^(-|\d+\.) +`)
	// inlinePattern finds the first of: an escape, code in two backquotes or in one, a link, bold, or italic.
	inlinePattern = pattern("(?s)\\\\([[:punct:]])|``(.+?)``|`(.+?)`|!?\\[((?:`[^`]*`|[^]`[])+)]\\(([^) ]+)\\)|" +
		`\*\*(\S.*?)\*\*|\B\*(\pL[^*\x60]*)\*\B`)
)

func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

func convert(name, text string) *chapter {
	c := &chapter{name: name}
	for lines := strings.Split(strings.ReplaceAll(text, "\r", ""), "\n"); len(lines) > 0; {
		lines = lines[c.block(lines):]
	}
	return c
}

// block writes the block that lines start with, and returns how many it took.
func (c *chapter) block(lines []string) int {
	until := func(ends func(line string) bool) int {
		n := 1
		for n < len(lines) && !ends(lines[n]) {
			n++
		}
		return n
	}
	startsBlock := func(line string) bool {
		return strings.TrimSpace(line) == "" || strings.HasPrefix(line, "```") || strings.HasPrefix(line, "#")
	}
	first := lines[0]
	level := len(first) - len(strings.TrimLeft(first, "#"))
	switch {
	case strings.TrimSpace(first) == "" || strings.HasPrefix(first, "<!--"):
		return 1
	case strings.HasPrefix(first, "```"):
		n := until(func(line string) bool { return line == "```" })
		fmt.Fprintf(c, "<pre class=\"%s\"><code>%s</code></pre>\n", html.EscapeString(first[3:]),
			html.EscapeString(strings.Join(lines[1:n], "\n")))
		return min(n+1, len(lines))
	case level > 0:
		heading := strings.TrimSpace(first[level:])
		if level == 1 {
			c.title = c.inline(heading)
		}
		fmt.Fprintf(c, "<h%d id=\"%s/%s\">%s</h%[1]d>\n", level, c.name, anchor(heading), c.inline(heading))
		return 1
	case first[0] == '|':
		n := until(func(line string) bool { return !strings.HasPrefix(line, "|") })
		c.table(lines[:n])
		return n
	case itemPattern().MatchString(first):
		n := until(startsBlock)
		c.list(lines[:n])
		return n
	}
	n := until(func(line string) bool { return startsBlock(line) || strings.HasPrefix(line, "- ") })
	fmt.Fprintf(c, "<p>%s</p>\n", c.inline(strings.Join(lines[:n], "\n")))
	return n
}

// anchor is the name that GitHub gives a heading, which the links between the pages use.
func anchor(heading string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

func (c *chapter) table(rows []string) {
	c.WriteString("<table>\n")
	for i, row := range rows {
		tag := "td"
		if i == 0 {
			tag = "th"
		} else if i == 1 { // the rule under the headings
			continue
		}
		const bar = "\x00" // stands for one that is part of a cell
		row = strings.TrimSuffix(strings.TrimSpace(strings.ReplaceAll(row[1:], `\|`, bar)), "|")
		c.WriteString("<tr>")
		for cell := range strings.SplitSeq(row, "|") {
			fmt.Fprintf(c, "<%s>%s</%[1]s>", tag, c.inline(strings.ReplaceAll(strings.TrimSpace(cell), bar, "|")))
		}
		c.WriteString("</tr>\n")
	}
	c.WriteString("</table>\n")
}

func (c *chapter) list(lines []string) {
	var items []string
	for _, line := range lines {
		if bullet := itemPattern().FindString(line); bullet != "" {
			items = append(items, line[len(bullet):])
		} else {
			items[len(items)-1] += "\n" + strings.TrimSpace(line)
		}
	}
	tag := "ol"
	if lines[0][0] == '-' {
		tag = "ul"
	}
	fmt.Fprintf(c, "<%s>\n", tag)
	for _, item := range items {
		fmt.Fprintf(c, "<li>%s</li>\n", c.inline(item))
	}
	fmt.Fprintf(c, "</%s>\n", tag)
}

func (c *chapter) inline(text string) string {
	var out strings.Builder
	for {
		at := inlinePattern().FindStringSubmatchIndex(text)
		if at == nil {
			return out.String() + html.EscapeString(text)
		}
		group := func(i int) string { return text[max(0, at[2*i]):max(0, at[2*i+1])] }
		out.WriteString(html.EscapeString(text[:at[0]] + group(1)))
		switch code := group(2) + group(3); {
		case code != "":
			out.WriteString("<code>" + html.EscapeString(strings.TrimSpace(code)) + "</code>")
		case group(4) != "":
			out.WriteString(c.link(c.inline(group(4)), group(5)))
		case group(6) != "":
			out.WriteString("<strong>" + c.inline(group(6)) + "</strong>")
		case group(7) != "":
			out.WriteString("<em>" + c.inline(group(7)) + "</em>")
		}
		text = text[at[1]:]
	}
}

// link leaves only the words of a link to a file that is no part of the manual.
func (c *chapter) link(words, target string) string {
	file, heading, _ := strings.Cut(target, "#")
	name, isPage := strings.CutSuffix(file, ".md")
	switch {
	case strings.HasPrefix(target, "https://"):
	case file == "":
		target = "#" + c.name + "/" + heading
	case isPage && !strings.Contains(name, "/"):
		target = strings.TrimSuffix("#"+name+"/"+heading, "/")
	default:
		return words
	}
	return `<a href="` + html.EscapeString(target) + `">` + words + "</a>"
}
