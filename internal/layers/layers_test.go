// Package layers holds the test that imports point one way.
package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/laurent/laurent/"

// solvers take matrices over a field, and know nothing of the language or of display.
const solvers = "eigen effective resolvent parametric canonical wkb ode"

// layers lists every package, less "cas/internal/", before all that it may import.
var layers = strings.Fields(`
	cmd/laurent install kernel kernel/internal/nbformat internal/jupytertest protocol protocol/internal/socket
	cas interp command verify value integral expand scalar textfile syntax graph render ` + solvers + `
	field/fieldtest variety reduce newton series matrix field poly/groebner poly/factor poly poly/zp
	ball number testseed work internal/atomicfile`)

// objection says why one package may not import another, or nothing.
func objection(from, to string) string {
	isSolver := func(name string) bool { return slices.Contains(strings.Fields(solvers), name) }
	switch {
	case slices.Index(layers, to) < slices.Index(layers, from):
		return "imports point down the list of layers"
	case from == "verify" && (isSolver(to) || to == "reduce"):
		return "verify shares no code with the solvers"
	case from == "render":
		return "render knows no algebra"
	case strings.HasPrefix(from, "protocol") && !strings.HasPrefix(to, "protocol"):
		return "protocol knows no algebra"
	case to == "protocol" && from != "kernel":
		return "only the kernel speaks the protocol"
	}
	return ""
}

func TestImportsPointOneWay(t *testing.T) {
	short := func(folder string) string { return strings.TrimPrefix(folder, "cas/internal/") }
	t.Chdir("../..")
	err := filepath.WalkDir(".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go"):
			return nil
		}
		from := short(path.Dir(filepath.ToSlash(file)))
		if !slices.Contains(layers, from) {
			t.Errorf("%s has no place in the list of layers", from)
			return fs.SkipDir
		}
		tree, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range tree.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if to, ours := strings.CutPrefix(imported, module); ours && objection(from, short(to)) != "" {
				t.Errorf("%s imports %s, but %s", file, to, objection(from, short(to)))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
