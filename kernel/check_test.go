package kernel

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas"
)

// check runs a notebook against its stored outputs, with one piece of its text replaced. It returns what could not be
// compared.
func check(t *testing.T, path, old, replacement string) (open []string, err error) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil || !strings.Contains(string(data), old) {
		t.Fatalf("%s has no %q: %v", path, old, err)
	}
	changed := filepath.Join(t.TempDir(), "in.ipynb")
	if err := os.WriteFile(changed, []byte(strings.Replace(string(data), old, replacement, 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	return open, RunNotebook(t.Context(), changed, NotebookOptions{Check: true, Show: func(out cas.Output) {
		if text, ok := strings.CutPrefix(out.Plain, changed+": "); ok {
			open = append(open, text)
		}
	}})
}

// The notebooks in testdata/released are as the first release stored them, but that each figure is one pixel.
func TestReleasedNotebooksStillCheck(t *testing.T) {
	paths, _ := filepath.Glob("testdata/released/*.ipynb")
	if len(paths) != 10 {
		t.Fatalf("found %v", paths)
	}
	for _, path := range paths {
		open, err := check(t, path, "", "")
		if err != nil {
			t.Error(err)
		}
		for _, what := range open {
			if strings.Contains(what, "does not read back") {
				t.Errorf("%s: %s", path, what)
			}
		}
	}
}

func TestWrongValueInReleasedNotebookFails(t *testing.T) {
	for _, c := range []struct{ file, old, wrong string }{
		{"kane_symbolic", "P^4/E_g^3 + c^2/Delta", "P^4/E_g^3 - c^2/Delta"},
		{"differential", "x^4/(32*(nu - 2)*(nu - 1)) + O(x^5)", "x^4/(32*(nu - 2)*(nu - 1)) + O(x^6)"},
		{"tour", "J2(0)", "J2(1)"},
		{"wkb", "(1 + x*(x^2 - 6)", "(1 + x*(x^2 - 5)"},
	} {
		_, err := check(t, "testdata/released/"+c.file+".ipynb", c.old, c.wrong)
		if strings.Count(fmt.Sprint(err), "the output differs") != 1 {
			t.Errorf("%s with %s gave %v", c.file, c.wrong, err)
		}
	}
}

func TestOnlyAnEarlierReleaseMayDrawOtherwise(t *testing.T) {
	path := writeCells(t, "plot(x, x, 0, 1)", "b + a + b + a")
	equal(t, RunNotebook(t.Context(), path, NotebookOptions{Output: path}), "null")
	if open, err := check(t, path, `"2*a + 2*b"`, `"2*(a + b)"`); err != nil || open != nil {
		t.Errorf("an equal value gave %v, %v", open, err)
	}
	if _, err := check(t, path, "plot(x,", "plot(x^2,"); err == nil {
		t.Error("another figure from this release passed")
	}
	open, err := check(t, "testdata/released/resolvent.ipynb", "", "")
	if err != nil || len(open) != 1 || !strings.HasSuffix(open[0], "not compared: a figure is drawn otherwise") {
		t.Errorf("an old figure gave %v, %v", open, err)
	}
}
