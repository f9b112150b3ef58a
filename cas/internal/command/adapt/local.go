// Package adapt holds what several chapters of commands need to carry values to a solver and back.
package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// EigenProblem poses the matrix to the eigenvalue solver.
func (l *Local) EigenProblem() eigen.Problem {
	return eigen.Problem{K: l.Frame.Field(), Size: len(l.Rows), A: l.Source, Exact: l.Exact}
}

// OwnSymbol is a variable that no user can write, for a command that needs one of its own.
const OwnSymbol = "the small parameter"

// A Local is a matrix near a point. It is what the solvers of series problems start from, and it
// carries their results back. Their variable t is a root of the user's if the entries need that.
type Local struct {
	*expand.Expansion
	verify.Place
	Call *command.Call
	Rows [][]scalar.Scalar
}

// NewLocal pairs a matrix with its expansion at a point.
func NewLocal(c *command.Call, rows [][]scalar.Scalar, x *expand.Expansion, symbol string, at expand.Point) *Local {
	return &Local{x, verify.Place{Alg: c.Alg, Symbol: symbol, At: x.Point()}, c, rows}
}

// Near expands a matrix, and notes what that divided by.
func Near(c *command.Call, rows [][]scalar.Scalar, symbol string, at expand.Point) *Local {
	l := NewLocal(c, rows, expand.Matrix(c.Alg, rows, symbol, at), symbol, at)
	c.Nonzero(l.Nonzero...)
	return l
}

// Exact returns the matrix over a field that holds its variable.
func (l *Local) Exact() *matrix.Matrix { return value.MatrixIn(l.Call.Frame(l.Rows), l.Rows) }

// Assume attaches a solver's provisos to the result.
func (l *Local) Assume(provisos ...field.Provisos) { l.Call.Nonzero(l.Conditions(provisos...)...) }

// Conditions returns a solver's provisos, and those of the expansion, as scalars.
func (l *Local) Conditions(provisos ...field.Provisos) []scalar.Scalar {
	var all field.Provisos
	for _, p := range provisos {
		all = all.Union(p)
	}
	return slices.Concat(l.Nonzero, l.Frame.OutAll(all.In(l.Frame.Field())))
}
