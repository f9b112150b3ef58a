package scalars

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// FunctionCommands are the analytic functions.
var FunctionCommands = functionCommands(false)

// functionCommands declares the entries of the table of functions: the parts of a complex number, or the others.
func functionCommands(complexParts bool) (commands []command.Command) {
	for _, f := range scalar.Functions() {
		if f.ComplexPart == complexParts {
			commands = append(commands, function(f))
		}
	}
	return commands
}

// function declares a function of one scalar or series.
func function(f *scalar.Function) command.Command {
	return command.Command{
		Usage:      f.Name + "(x: each entry)",
		Help:       f.Help,
		Example:    f.Name + "(" + f.Argument + ")",
		Output:     f.Output,
		Elementary: !f.ComplexPart,
		Run:        func(c *command.Call) value.Value { return c.Entry(c.Value("x")).Apply(f) },
	}
}
