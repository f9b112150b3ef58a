package matrices

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

// FunctionCommands are the functions of a matrix as a whole.
var FunctionCommands = []command.Command{
	{
		Usage:   "expm(A: square)",
		Help:    "The exponential of a matrix. `exp(A)` is that of each entry.",
		Example: "expm(I*t*pauli(2))",
		Output:  "[[cos(t), sin(t)], [-sin(t), cos(t)]]",
		Run:     primary,
	},
	{
		Usage:   "logm(A: square)",
		Help:    "The principal logarithm of a matrix, which must not be singular.",
		Example: "logm([[a, 1], [0, a]])",
		Output:  "[[log(a), 1/a], [0, log(a)]]  # for a != 0",
		Run:     primary,
	},
	{
		Usage:   "sqrtm(A: square)",
		Help:    "The principal square root of a matrix.",
		Example: "sqrtm([[5, 4], [4, 5]])",
		Output:  "[[2, 1], [1, 2]]",
		Run:     primary,
	},
	{
		Usage:   "matrix_power(A: square, p: scalar)",
		Help:    "The principal power of a matrix, also written `A^p`. The exponent may be a fraction or a symbol.",
		Example: "matrix_power([[2, 1], [0, 2]], n)",
		Output:  "[[2^n, n*2^n/2], [0, 2^n]]",
		Run:     primary,
	},
	{
		Usage: "funm(A: square, f: function)",
		Help: "The function `f` of a matrix. It is the name of a function, or one such as `x -> sin(x)/x`. " +
			"At an eigenvalue with a Jordan block it needs derivatives.",
		Example: "funm(t*pauli(1), sin)",
		Output:  "[[0, sin(t)], [sin(t), 0]]",
		Run:     primary,
	},
}

func primary(c *command.Call) value.Value {
	rows, f := c.Matrix("A"), adapt.MatrixFunction(c, c.Alg)
	result, nonzero := f.Of(c.Alg, rows)
	c.Nonzero(nonzero...)
	checked := claim.Value(c, result, func(v claim.Part) {
		verify.MatrixFunction(c.Alg, v, rows, v.Matrix(len(rows), len(rows)), f)
	})
	checked.Repeatable, checked.Show = true, func() render.Node { return c.Present(checked.Value) }
	return checked
}
