package workspace

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// SaveFormat is the newest version that load reads. A file gets the oldest version that can express it.
const SaveFormat = 2

const saveHeader = "# Laurent values, format %d\n"

var FileCommands = []command.Command{
	{
		Usage: "save(file: string, names...: name, overwrite=false: bool)",
		Help: "Writes the named variables, or all of them, as a script that `load` restores to equal values. " +
			"A function brings the variables that it uses. The file is replaced whole or not at all, " +
			"and only if `save` wrote it, unless `overwrite=true`.",
		Example: "gap = 3/2\nsave(\"gap.lau\", gap)\nreset()\nload(\"gap.lau\")\ngap",
		Output:  "3/2",
		Run:     saveVariables,
	},
	{
		Usage: "load(file: string)",
		Help: "Runs a script in this workspace. A relative path starts at the script or notebook that names it. " +
			"If the script fails, none of its assignments stay.",
		Example: "f(x) = x^2\nsave(\"f.lau\")\nclear(f)\nload(\"f.lau\")\nf(3)",
		Output:  "9",
		Run:     func(c *command.Call) value.Value { c.Session.Load(c.Path("file")); return nil },
	},
	{
		Usage:   "symbolic(expression: symbolic)",
		Help:    "Evaluates an expression with every name in it taken as a symbol, even one that has a value. Saved files use it.",
		Example: "k = 2\nsymbolic(k^2)",
		Output:  "k^2",
		Carries: true,
		Run:     func(c *command.Call) value.Value { return c.Value("expression") },
	},
}

// CheckFormat fails if a script was saved in a format that is too new to read.
func CheckFormat(text string) {
	var version int
	if _, err := fmt.Sscanf(text, saveHeader, &version); err == nil && version > SaveFormat {
		work.Fail("the file was saved in format %d, and this version of Laurent reads up to format %d. Upgrade Laurent", version, SaveFormat)
	}
}

func saveVariables(c *command.Call) value.Value {
	s := &saver{Call: c, included: map[string]bool{}, format: 1}
	if !c.Has("names") {
		s.include(c.Session.Variables()...)
	}
	for _, arg := range c.Rest("names") {
		v, ok := c.Session.Lookup(syntax.Canonical(arg.Value.(string)))
		if !ok {
			message := fmt.Sprintf("%s has no value to save. See vars()", arg.Value)
			work.Throw(&command.ArgError{Source: c.Session.Source(), Node: arg.Node, Message: message})
		}
		s.include(v)
	}
	var script string
	c.Alg.Saving(func() { script = s.script() })
	adapt.WriteFile(c, []byte(script), "a file that save wrote", isSaved)
	if slices.Contains([]string{".csv", ".mtx", ".npy"}, strings.ToLower(filepath.Ext(c.Text("file")))) {
		c.Warn(c.Text("file") + " holds a script for load. For a table that other programs read, use write_matrix.")
	}
	return nil
}
