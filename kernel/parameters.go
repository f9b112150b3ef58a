package kernel

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/laurent/laurent/kernel/internal/nbformat"
)

// A Parameter gives a variable of a notebook a value, which is written in the cell language.
type Parameter struct{ Name, Value string }

// The tags are papermill's, so one notebook serves both tools.
const (
	defaultsTag = "parameters"
	injectedTag = "injected-parameters"
)

// inject adds a cell that assigns the parameters, in place of any that an earlier run added.
func inject(notebook *nbformat.Notebook, parameters []Parameter) error {
	if len(parameters) == 0 {
		return nil
	}
	cells := slices.DeleteFunc(notebook.Cells, func(c nbformat.Cell) bool { return c.HasTag(injectedTag) })
	at := 1 + slices.IndexFunc(cells, func(c nbformat.Cell) bool { return c.HasTag(defaultsTag) })
	lines := []string{"# Parameters"}
	for _, p := range parameters {
		if at == 0 && slices.ContainsFunc(cells, p.isAssignedIn) {
			return fmt.Errorf("the notebook assigns %s itself, which would undo the value given. "+
				"Put its default in a cell of its own, with the tag %q", p.Name, defaultsTag)
		}
		lines = append(lines, p.Name+" = "+p.Value)
	}
	notebook.Cells = slices.Insert(cells, at, nbformat.NewCodeCell(strings.Join(lines, "\n"), injectedTag))
	return nil
}

// isAssignedIn reports whether a statement at the top level of the cell starts by assigning p.
func (p Parameter) isAssignedIn(cell nbformat.Cell) bool {
	assignment := regexp.MustCompile(`(?m)^([^#"\n]*;[ \t]*)?` + regexp.QuoteMeta(p.Name) + `[ \t]*:?=[^=]`)
	return cell.IsCode() && assignment.MatchString(cell.Source())
}
