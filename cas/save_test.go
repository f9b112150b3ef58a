package cas

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/command/workspace"
)

// expectRestored loads a file into a workspace whose variables are to come back from it unchanged,
// and where the names of the symbols in it have values.
func expectRestored(t *testing.T, w *Workspace, dir, file string) {
	t.Helper()
	names := w.interp.Names()
	before := map[string]string{}
	for _, name := range names {
		before[name] = run(w, dir, fmt.Sprintf("old_%s = %[1]s; clear(%[1]s); provisos(old_%[1]s)", name))
	}
	expect(t, w, dir, fmt.Sprintf("clear(g); x = 1; y = 2; p = 3; k = 5; load(%q); g = 4; load(%[1]q)", file), "")
	for _, name := range names {
		expect(t, w, dir, fmt.Sprintf("provided(old_%s == %[1]s)", name), "true")
		expect(t, w, dir, "provisos("+name+")", before[name])
	}
}

// TestEveryFormatStillLoads reads files that save once wrote. They never change: a new format adds one.
func TestEveryFormatStillLoads(t *testing.T) {
	for format := 1; format <= workspace.SaveFormat; format++ {
		w, dir := New(), "testdata/saved"
		expect(t, w, dir, `load("values.lau")`, "")
		expectRestored(t, w, dir, fmt.Sprintf("format%d.lau", format))
		expect(t, w, dir, "[shifted(1, 22/7), closure(22/7), symbolic(conj(g))]", "[0, sqrt(3), conj(g)]")
	}
}

// TestApproximateValuesAreRestored compares what is shown and the bounds, since no bound proves equality.
func TestApproximateValuesAreRestored(t *testing.T) {
	w, dir := New(), t.TempDir()
	expect(t, w, dir, readFile(t, "testdata/saved/approximate.lau")+`save("all.lau"); save("exact.lau", third)`, "")
	for file, format := range map[string]int{"all.lau": 2, "exact.lau": 1} {
		if text := readFile(t, filepath.Join(dir, file)); !strings.HasPrefix(text, fmt.Sprintf("# Laurent values, format %d\n", format)) {
			t.Errorf("%s is not of format %d:\n%s", file, format, text)
		}
	}
	for _, file := range []string{filepath.Join(dir, "all.lau"), "testdata/saved/format2.lau"} {
		restored := New()
		expect(t, restored, ".", fmt.Sprintf("x = 1; z = 2; load(%q); clear(x, z)", file), "")
		for _, name := range strings.Fields("v numbers measured polynomial nested taylor moved pole far empty table") {
			probe := fmt.Sprintf("[%s, %[1]s/3, uncertainty(%[1]s)]", name)
			expect(t, restored, dir, probe, run(w, dir, probe))
		}
		expect(t, restored, dir, "pole[1]*pole[2]", run(w, dir, "pole[1]*pole[2]"))
	}
}

func TestSaveAndLoad(t *testing.T) {
	for name, code := range map[string]string{
		"values":  readFile(t, "testdata/saved/values.lau"),
		"eigen":   "r = eigen([[p, k], [k, 0]], k, order=3); s = eigen([[0, 1, 0], [0, 0, 1], [k, k, 0]], k, order=1)",
		"forms":   "r = jordan([[0, 2], [1, 0]]); s = smith([[x, p], [0, x]], x); cs = cases(inverse([[1, p], [p, 4]]))",
		"ode":     "eq = ode(x*y'' + y, y, x); r = formal_solutions(eq, order=1); s = rational_normal_form(eq, order=1)",
		"wkb":     "s = inner_solutions(ode(eps^2*y'' == x*y, y, x), eps, xorder=6)",
		"closed":  "r = outer_solutions(ode([[x, 1], [1, -x]]/eps, x), eps, order=0); s = inner_solutions(ode(eps^2*y'' == x*y, y, x), eps)",
		"polygon": "r = newton_polygon([[1, k], [k, 0]], k); s = inverse_decomposition([[k, 1], [0, k]], k)",
	} {
		t.Run(name, func(t *testing.T) {
			w, dir, note := New(), t.TempDir(), ""
			if name == "wkb" {
				note = "note: the terms of this amplitude are series in w, and this takes their later terms for 0. " +
					"coeff gives each with its remainder"
			}
			expect(t, w, dir, code+"\nsave(\"all.lau\")", note)
			header := "# Laurent values, format 1\n"
			if name == "values" || name == "closed" { // some keep the way they were written, or have special functions
				header = "# Laurent values, format 2\n"
			}
			if text := readFile(t, filepath.Join(dir, "all.lau")); !strings.HasPrefix(text, header) {
				t.Errorf("no header in:\n%s", text)
			}
			expectRestored(t, w, dir, "all.lau")
		})
	}
}

func TestFailedSaveKeepsTheFile(t *testing.T) {
	w, dir := New(), t.TempDir()
	expect(t, w, dir, `a = 1; save("a.lau"); a = 2; picture = plot(x, x, 0, 1)`, "")
	if got := run(w, dir, `save("a.lau")`); !strings.Contains(got, "picture holds a figure") {
		t.Error(got)
	}
	expect(t, w, dir, `load("a.lau"); a`, "1")
}
