// Package manual makes one web page of the manual, which needs no server, script or other file.
package manual

import (
	"cmp"
	_ "embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

// File is the name of the page in the kernel's folder.
const File = "manual.html"

// Pages has the manual in Markdown, once package docs is imported.
var Pages fs.FS

//go:embed style.css
var style string

// HTML returns the page. Its chapters have the names of their files as anchors.
func HTML() []byte {
	files, _ := fs.Glob(Pages, "*.md") // the pattern is well formed
	var chapters []*chapter
	for _, file := range files {
		text, _ := fs.ReadFile(Pages, file) // it is embedded
		chapters = append(chapters, convert(strings.TrimSuffix(file, ".md"), string(text)))
	}
	slices.SortStableFunc(chapters, func(a, b *chapter) int { return cmp.Compare(rank(a.name), rank(b.name)) })
	var contents, body strings.Builder
	for _, c := range chapters {
		fmt.Fprintf(&contents, "<a href=\"#%s\">%s</a>\n", c.name, c.title)
		fmt.Fprintf(&body, "<section id=\"%s\">\n%s</section>\n", c.name, c.String())
	}
	return fmt.Appendf(nil, `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The Laurent manual</title>
<style>
%s</style>
<nav>
<strong>The Laurent manual</strong>
%s</nav>
<main>
%s</main>
</html>
`, style, &contents, &body)
}

// rank puts first what a new user needs, and last what is for looking up. The other chapters go between.
func rank(name string) int {
	first := []string{"language", "running", "scalars", "series", "eigen", "effective"}
	if i := slices.Index(first, name); i >= 0 {
		return i - len(first)
	}
	return 1 + slices.Index([]string{"limits", "commands", "install", "performance", "architecture"}, name)
}
