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

// layers lists every folder, less "cas/internal/", before all that it may import. A package belongs
// to the longest entry that its path starts with. Inside one entry, Go itself forbids cycles.
var layers = strings.Fields(`
	cmd install docs kernel internal/jupytertest protocol cas exchange interp

	command/table
	command/workspace command/lists command/scalars command/series command/matrices command/output command/results
	command/operators command/sums command/equations
	command/spectra command/inverses command/forms command/perturbations command/differential command/polygons
	command/help command/partial command/adapt command/claim command

	verify value

	analysis analysis/perturbation analysis/closed analysis/equation analysis/asymptotic analysis/primary analysis/linear
	analysis/branch analysis/integral analysis/peel analysis/limit

	expr

	solver solver/bloch solver/numeric solver/parametric solver/variety solver/system
	solver/eigen solver/effective solver/resolvent solver/canonical solver/wkb solver/ode
	solver/reduce solver/newton

	arith/field/fieldtest arith arith/series arith/sparse arith/matrix arith/field
	arith/poly/compact arith/poly/inequality arith/poly/groebner arith/poly/factor
	arith/poly arith/poly/zp arith/ball arith/number

	files syntax render internal/figure work seq
	internal/atomicfile internal/aside internal/capacity internal/manual`)

// within reports whether a package is a folder or lies below it.
func within(pkg, folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") }

// layer returns the place of a package in the list, or -1.
func layer(pkg string) int {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if i := slices.Index(layers, pkg); i >= 0 {
			return i
		}
	}
	return -1
}

// objection says why one package may not import another, or nothing.
func objection(from, to string) string {
	switch {
	case layer(to) < layer(from):
		return "imports point down the list of layers"
	case within(from, "verify") && within(to, "solver") && to != "solver/variety":
		return "verify shares no code with the solvers"
	case (within(from, "solver") || within(from, "arith")) &&
		(to == "render" || to == "internal/figure" || to == "syntax" || within(to, "files")):
		return "solvers and arithmetic know nothing of the language or of display"
	case (from == "expr/scalar" || from == "expr/expand") && to == "render":
		return "normal forms never call the printer"
	case from == "render" && to != "internal/figure" || from == "internal/figure":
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
		if layer(from) < 0 {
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
