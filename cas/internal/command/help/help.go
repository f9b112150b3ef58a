// Package help writes the help and the reference from the declarations, and suggests our names for foreign ones.
package help

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

const helpWidth = 88

// Describe describes each form of a command in plain text, with its example.
func Describe(forms command.Forms) string {
	entries := make([]string, len(forms))
	for i, c := range forms {
		entries[i] = fmt.Sprintf("%s\n%s\n\n%s\n%s", c.Signature(), wrap(strings.ReplaceAll(c.Help, "`", "")),
			indent("  > ", c.Example), indent("  ", c.Output))
	}
	return strings.Join(entries, "\n\n")
}

func indent(prefix, text string) string { return prefix + strings.ReplaceAll(text, "\n", "\n"+prefix) }

// wrap fills an indented paragraph.
func wrap(text string) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if n := len(lines) - 1; n >= 0 && len(lines[n])+len(word) < helpWidth {
			lines[n] += " " + word
		} else {
			lines = append(lines, "  "+word)
		}
	}
	return strings.Join(lines, "\n")
}

// namesIn lists the commands of an area, each once.
func namesIn(a command.Area) []string {
	var names []string
	for _, c := range a.Commands {
		if !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return names
}

// Overview lists the commands by area.
func Overview() string {
	var out strings.Builder
	for _, a := range command.Areas() {
		if len(a.Commands) > 0 {
			fmt.Fprintf(&out, "%s\n%s\n", a.Title, wrap(strings.Join(namesIn(a), " ")))
		}
	}
	return out.String() + "\n?name describes a command, with an example. The manual is in JupyterLab's Help menu."
}

// DescribeVariable says what a variable holds, without computing anything.
func DescribeVariable(v value.Variable) string {
	text := v.Name + " is " + value.Describe(v.Value)
	switch x := value.Bare(v.Value).(type) {
	case *value.Function:
		if value.IsDeclaration(v) {
			return v.Name + " is a function that is not given"
		}
		if x.Show != nil {
			return v.Name + " = " + x.Arrow()
		}
		return fmt.Sprintf("%s(%s) = %s", v.Name, strings.Join(x.Params, ", "), x.Body)
	case *value.Record:
		return text + " with the parts ." + strings.Join(x.Offered(), ", .")
	}
	return text
}

// Reference returns the manual's page of commands, in Markdown.
func Reference() string {
	var index, body strings.Builder
	for _, a := range command.Areas() {
		if len(a.Commands) == 0 {
			continue
		}
		anchor := strings.ReplaceAll(strings.ToLower(a.Title), " ", "-")
		fmt.Fprintf(&index, "| [%s](#%s) | `%s` |\n", a.Title, anchor, strings.Join(namesIn(a), "` `"))
		fmt.Fprintf(&body, "\n## %s\n", a.Title)
		for _, c := range a.Commands {
			fmt.Fprintf(&body, "\n### `%s`\n\n%s\n\n```text\n%s\n%s\n```\n", c.Signature(), c.Help,
				indent("> ", c.Example), c.Output)
		}
	}
	return "# Commands\n\n<!-- Generated from the table in cas/internal/command by `go test ./cas -update`. -->\n\n" +
		"An argument shown with `=` is optional, and its default follows. `?name` shows an entry in a notebook.\n" +
		"In the examples, `>` marks the input.\n\n| Area | Commands |\n|---|---|\n" + index.String() + body.String()
}
