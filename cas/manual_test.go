package cas

import (
	"context"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/help"
)

func TestExamples(t *testing.T) {
	for _, area := range command.Areas() {
		for _, c := range area.Commands {
			name, _, _ := strings.Cut(c.Usage, "(")
			t.Run(name, func(t *testing.T) {
				if c.Help == "" || c.Output == "" || !strings.Contains(c.Example, name+"(") {
					t.Fatal("a command needs help, and an example that calls it and shows something")
				}
				dir := t.TempDir()
				for file, text := range c.Files {
					writeFile(t, filepath.Join(dir, file), text)
				}
				if got := run(New(), dir, c.Example); got != c.Output {
					t.Errorf("%s\ngot:  %q\nwant: %q", c.Example, got, c.Output)
				}
			})
		}
	}
}

func TestReference(t *testing.T) {
	const path = "../docs/commands.md"
	if *update {
		writeFile(t, path, help.Reference())
	}
	if readFile(t, path) != help.Reference() {
		t.Error("docs/commands.md is out of date. Run: go test ./cas -run Reference -update")
	}
}

var fence = regexp.MustCompile("(?ms)^```laurent\n(.*?)^```$(?:\n+```output\n([^`].*?)\n```$)?")

// TestManual runs the laurent fences of each page in order, in one workspace and an empty directory.
// If an output fence follows one, it must hold what that shows, which may be an error.
func TestManual(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		w, dir := New(), t.TempDir()
		page := fence.ReplaceAllStringFunc(readFile(t, path), func(block string) string {
			match := fence.FindStringSubmatch(block)
			code, want := match[1], match[2]
			if want == "" {
				if err := w.Eval(context.Background(), Cell{Name: path, Code: code, Dir: dir}, func(Output) {}); err != nil {
					t.Errorf("%s\n%v", code, err)
				}
				return block
			}
			got := run(w, dir, code)
			if got != want && !*update {
				t.Errorf("%s\ngot:\n%s\nwant:\n%s", code, got, want)
			}
			return strings.TrimSuffix(block, want+"\n```") + got + "\n```"
		})
		if *update {
			writeFile(t, path, page)
		}
	}, "../*.md", "../docs/*.md")
}

// TestAcceptance runs scripts that assert results from the literature.
func TestAcceptance(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		if err := New().EvalFile(context.Background(), path, func(Output) {}); err != nil {
			t.Fatal(err)
		}
	}, "testdata/acceptance/*.lau")
}
