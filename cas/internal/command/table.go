package command

import (
	"maps"
	"slices"
)

// An Area is a section of the reference.
type Area struct {
	Title    string
	Commands []Command
}

func area(title string, groups ...[]Command) Area { return Area{title, slices.Concat(groups...)} }

// table lists every command, in the order of the reference.
func table() []Area {
	return []Area{
		area("Workspace",
			workspaceCommands,
			fileCommands,
			readMatrixCommands,
		),
		area("Lists",
			listCommands,
		),
		area("Scalars",
			scalarCommands,
			polynomialCommands,
			functionCommands,
			floatCommands,
		),
		area("Series",
			seriesCommands,
		),
		area("Matrices",
			matrixCommands,
		),
		area("Output",
			exportCommands,
			plotCommands,
		),
		area("Results",
			resultCommands,
		),
		area("Perturbed matrices",
			eigenCommands,
			eigenStepCommands,
			effectiveCommands,
			inverseCommands,
		),
		area("Newton polygons",
			polygonCommands,
			odePolygonCommands,
		),
		area("Normal forms and parameters",
			normalFormCommands,
			caseCommands,
		),
		area("Differential equations",
			equationCommands,
			formalCommands,
			odeStepCommands,
			odeClassCommands,
		),
		area("Singular perturbations",
			wkbCommands,
			wkbScaleCommands,
			wkbStepCommands,
		),
	}
}

// These are set in init, because help is in the table and reads it.
var (
	areas  []Area
	byName = map[string]Forms{}
)

func init() {
	areas = table()
	for _, a := range areas {
		for i := range a.Commands {
			c := &a.Commands[i]
			c.parseUsage()
			byName[c.name] = append(byName[c.name], c)
		}
	}
}

// Areas returns the table of commands.
func Areas() []Area { return areas }

// Lookup returns the forms of a command, or nil.
func Lookup(name string) Forms { return byName[name] }

// Acts reports whether a command can change the workspace or a file, or print.
func Acts(name string) bool {
	return slices.ContainsFunc(areas[0].Commands, func(c Command) bool { return c.name == name })
}

// Names returns the sorted names of the commands.
func Names() []string { return slices.Sorted(maps.Keys(byName)) }
