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

// These are set once, by Install.
var (
	areas  []Area
	byName = map[string]Forms{}
)

// Install makes the areas the language's commands. Package table calls it as the program starts: it imports
// every chapter, so help and map, which are in chapters, cannot import it to look a command up.
func Install(all []Area) {
	areas = all
	for _, a := range areas {
		for i := range a.Commands {
			c := &a.Commands[i]
			c.parseUsage()
			byName[c.Name] = append(byName[c.Name], c)
		}
	}
}

// Areas returns the table of commands.
func Areas() []Area { return areas }

// Lookup returns the forms of a command, or nil.
func Lookup(name string) Forms { return byName[name] }

// Acts reports whether a command can change the workspace or a file, or print.
func Acts(name string) bool {
	return slices.ContainsFunc(areas[0].Commands, func(c Command) bool { return c.Name == name })
}

// Names returns the sorted names of the commands.
func Names() []string { return slices.Sorted(maps.Keys(byName)) }
