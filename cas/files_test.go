package cas

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestOnlyAFileOfItsOwnKindIsReplaced(t *testing.T) {
	const notebook = "{\n \"cells\": [],\n \"nbformat\": 4\n}\n"
	for _, c := range []struct {
		call    string // with @ for further arguments
		foreign []string
	}{
		{`save("f.lau"@)`, []string{notebook, "1,2\n3,4\n", "# my model\nH = [[0, k], [k, 1]]\n"}},
		{`write_matrix("f.csv", [[1, 0.5], [k^2, I]]@)`, []string{notebook, "# Laurent values, format 1\na = 1\n",
			"my notes\n", "k (1/nm),energy\n1,2\n", "\x89PNG\x00"}},
		{`write_matrix("f.csv", [[a, b], [1, 2]]@)`, []string{"a=1\n"}},
		{`write_matrix("f.mtx", [[1]]@)`, []string{notebook, "1\n"}},
		{`write_matrix("f.npy", [[1]]@)`, []string{"PK\x03\x04"}},
		{`write_matrix("f.m", [[1]]@)`, []string{notebook, "function y = f(x)\n"}},
		{`save_figure("f.png", p@)`, []string{notebook, "\xff\xd8\xff"}},
		{`save_figure("f.pdf", p@)`, []string{notebook, "%PDF-1.5\n<< /Creator (LaTeX) >>\n"}},
		{`save_figure("f.svg", p@)`, []string{"<html><svg/></html>", "notes on <svg>"}},
	} {
		w, dir := New(), t.TempDir()
		if strings.Contains(c.call, "p@") {
			run(w, dir, "p = plot(x, x, 0, 1)")
		}
		path, plain := filepath.Join(dir, strings.Split(c.call, `"`)[1]), strings.Replace(c.call, "@", "", 1)
		writeFile(t, path, "")
		if got := run(w, dir, plain+"; "+plain); got != "" {
			t.Fatalf("%s over an empty file, and over its own: %s", plain, got)
		}
		own := readFile(t, path)
		for _, old := range c.foreign {
			writeFile(t, path, old)
			if got := run(w, dir, plain); !strings.Contains(got, "add overwrite=true") || readFile(t, path) != old {
				t.Errorf("%s over %q: %s", plain, old, got)
			}
			got := run(w, dir, strings.Replace(c.call, "@", ", overwrite=true", 1))
			if got != "" || readFile(t, path) != own {
				t.Errorf("%s with overwrite=true: %s", plain, got)
			}
		}
	}
}

func TestAFigureThatFailsLeavesTheOldFile(t *testing.T) {
	w, dir := New(), t.TempDir()
	run(w, dir, `save_figure("f.svg", newton_polygon(y^2 - x, y, x))`)
	old := readFile(t, filepath.Join(dir, "f.svg"))
	for _, rest := range []string{`plot(-x, x, 1, 2, yscale="log")`, "x", "plot(x, x, 0, 1), width=0"} {
		got := run(w, dir, `save_figure("f.svg", `+rest+")")
		if !strings.HasPrefix(got, "error") || readFile(t, filepath.Join(dir, "f.svg")) != old {
			t.Errorf("%s: %s", rest, got)
		}
	}
}

func TestCompletionOfFilesAndOfNamesInTheCell(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("HOME", dir)
	if err := os.Mkdir("données", 0o700); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"données/h 1.csv", "données/.hidden", "model.lau"} {
		writeFile(t, name, "")
	}
	for code, want := range map[string][]string{
		`λ = read_matrix("do`:        {`λ = read_matrix("données/`},
		`read_matrix("données/`:      {`read_matrix("données/h 1.csv`},
		`read_matrix("données/h 1.`:  {`read_matrix("données/h 1.csv`},
		`read_matrix("données/.`:     {`read_matrix("données/.hidden`},
		"a = \"x\"\nload(\"~/m":      {"a = \"x\"\nload(\"~/model.lau"},
		`# load("mo`:                 nil,
		`load("missing/`:             nil,
		`plot(f, title="\lambda`:     {`plot(f, title="λ`},
		"gap_1 = 1; f(gap_2) = gap_": {"gap_1 = 1; f(gap_2) = gap_1", "gap_1 = 1; f(gap_2) = gap_2"},
		`f(qq1=r.qq2, "qq3") + qq`:   nil,
	} {
		matches, start, end := New().Complete(code, len([]rune(code)))
		var got []string
		for _, match := range matches {
			got = append(got, string([]rune(code)[:start])+match+string([]rune(code)[end:]))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\ngot  %q\nwant %q", code, got, want)
		}
	}
}
