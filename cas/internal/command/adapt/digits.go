package adapt

import (
	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// RequireNumbers fails if the matrix given for a parameter has a symbol other than those allowed, as
// digits= needs a value for each.
func RequireNumbers(c *command.Call, param string, rows [][]scalar.Scalar, allowed ...string) {
	if name, found := enclose.OtherSymbol(c.Alg, rows, allowed...); found {
		c.Blame(param, "%s has no value, but digits= needs a number for every symbol that is not small. "+
			"Give it one, as in subs(..., %[1]s=1), or leave digits= out", scalar.UsersName(name))
	}
}

// RequireNumber is RequireNumbers for a point, or any other scalar.
func RequireNumber(c *command.Call, param string, at expand.Point) {
	RequireNumbers(c, param, [][]scalar.Scalar{{at.Value}})
}
