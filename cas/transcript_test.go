package cas

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

var update = flag.Bool("update", false, "rewrite the outputs in the transcripts and the manual")

// longestCell is far more than any cell needs. A cell that takes longer is named, so that a hang can be found,
// but it goes on: the machine may only be busy.
const longestCell = time.Minute

var timing = regexp.MustCompile(` took [0-9.]+ s`)

// run evaluates code, and returns what a terminal would show, with any error on the last line.
func run(w *Workspace, dir, code string) string {
	var lines []string
	defer time.AfterFunc(longestCell, func() { fmt.Fprintf(os.Stderr, "still running:\n%s\n", code) }).Stop()
	err := w.Eval(context.Background(), Cell{Name: "cell", Code: code, Dir: dir}, func(out Output) {
		lines = append(lines, out.Plain)
	})
	if failure := (*Error)(nil); errors.As(err, &failure) {
		lines = append(lines, fmt.Sprintf("error %d:%d: %s", failure.Line, failure.Column, failure.Message))
	} else if err != nil {
		lines = append(lines, "error: "+err.Error())
	}
	text := timing.ReplaceAllString(strings.Join(lines, "\n"), " took ... s")
	if dir != "" {
		text = strings.ReplaceAll(text, dir+string(filepath.Separator), "")
	}
	return text
}

// mustHold runs assertions about a problem in a new workspace, after some definitions.
func mustHold(t *testing.T, definitions, problem, claims string) {
	t.Helper()
	if failure := run(New(), "", definitions+problem+claims); failure != "" {
		t.Errorf("%s\n%s", problem, failure)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// eachFile runs a subtest, named after the file, for each match of the patterns.
func eachFile(t *testing.T, test func(t *testing.T, path string), patterns ...string) {
	t.Helper()
	var paths []string
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern)
		paths = append(paths, matches...)
	}
	if paths == nil {
		t.Fatalf("no file matches %v", patterns)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), func(t *testing.T) { test(t, path) })
	}
}

// isComment tells a comment in a transcript from a line of provisos.
func isComment(line string) bool {
	return strings.HasPrefix(line, "#") && !strings.HasPrefix(line, "# for ")
}

// TestTranscripts runs testdata/*.txt, each in a new workspace and an empty directory. A run of
// lines that start with > is one cell. What it must show follows, up to the next cell or the next
// comment. To fill in the outputs of one file, and then read them:
//
//	go test ./cas -run Transcripts/NAME -update
func TestTranscripts(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		w, dir := New(), t.TempDir()
		lines := strings.Split(strings.TrimRight(readFile(t, path), "\n"), "\n")
		var rewritten []string
		for i := 0; i < len(lines); {
			first := i
			var code []string
			for ; i < len(lines) && strings.HasPrefix(lines[i], ">"); i++ {
				code = append(code, strings.TrimPrefix(lines[i][1:], " "))
			}
			if code == nil {
				rewritten, i = append(rewritten, lines[i]), i+1
				continue
			}
			rewritten = append(rewritten, lines[first:i]...)
			start := i
			for i < len(lines) && !strings.HasPrefix(lines[i], ">") && !isComment(lines[i]) {
				i++
			}
			for i > start && lines[i-1] == "" {
				i--
			}
			got, want := run(w, dir, strings.Join(code, "\n")), strings.Join(lines[start:i], "\n")
			if got != "" {
				rewritten = append(rewritten, got)
			}
			if got != want && !*update || strings.Contains(got, "internal error") {
				t.Errorf("%s:%d:\n> %s\ngot:\n%s\nwant:\n%s", path, first+1, strings.Join(code, "\n> "), got, want)
			}
		}
		if *update {
			writeFile(t, path, strings.Join(rewritten, "\n")+"\n")
		}
	}, "testdata/*.txt")
}
