package spectra

import (
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
)

var StepCommands = []command.Command{
	{
		Usage: "qreduce(A: square, k: parameter, q: natural, at=0: point, var=X: symbol)",
		Help: "The q-reduced `.form` of `A`, which is `T^-1*A*T` for the polynomial matrix `.T`. " +
			"`.theta` has the θ polynomials for s = 0..q, none of them zero: " +
			"the nonzero roots `X` of the one for s give the eigenvalues `X*k^s`.",
		Example: "qreduce([[1, k], [k, 0]], k, 2).theta",
		Output:  "[X^2 - X, -X, -X - 1]",
		Run:     qReduce,
	},
	{
		Usage: "puiseux(p: scalar, y: symbol, x: parameter, order?=2: order, at=0: point)",
		Help: "Every root `y` of the polynomial `p` as a series in fractional powers of `x`, repeated by " +
			"multiplicity and in the order of `eigen`.",
		Example: "puiseux(y^2 - x - x^2, y, x, order=3/2)[2]",
		Output:  "sqrt(x) + x^(3/2)/2 + O(x^2)",
		Run:     puiseux,
	},
}

func qReduce(c *command.Call) value.Value {
	l, variable := adapt.Near(c, c.Matrix("A"), c.Symbol("k"), c.Point("at")), c.Symbol("var")
	if l.Ramification > 1 {
		c.Blame("A", "A has fractional powers of %s. Substitute %s = t^%d first", l.Symbol, l.Symbol, l.Ramification)
	}
	adapt.RequireFresh(c, "var", variable, l.Rows...)
	reduction := l.EigenProblem().QReduce(c.IntOrder("q"))
	l.Assume(reduction.Provisos)
	t := l.PolynomialMatrix(reduction.T)
	form, _ := value.AsMatrix(c.Mul(c.Inverse(value.Of(t).(value.List)), c.Mul(value.Of(l.Rows), value.Of(t))))
	thetas := seq.Map(reduction.Pencils, func(pencil [2]*matrix.Matrix) scalar.Scalar {
		n, d := value.Of(value.MatrixOut(l.Frame, pencil[0])), value.Of(value.MatrixOut(l.Frame, pencil[1]))
		rows, _ := value.AsMatrix(c.Sub(n, c.Mul(c.Alg.Symbol(variable), d)))
		frame := c.Frame(rows)
		return frame.Out(value.MatrixIn(frame, rows).Det())
	})
	for _, theta := range thetas {
		coeffs, _ := c.Alg.Coeffs(theta, variable)
		c.Nonzero(coeffs[len(coeffs)-1])
	}
	r := c.Result().Set("form", form).Set("T", t).Set("theta", thetas)
	return claim.Record(c, r, func(v claim.Part) {
		n, thetas := len(l.Rows), seq.Map(v.Field("theta").Exactly(c.IntOrder("q")+1), claim.Part.Scalar)
		v.Place(l.Place).QReduced(l.Rows, v.Field("T").Matrix(n, n), v.Field("form").Matrix(n, n), thetas, variable)
	})
}

// puiseux takes the roots as the eigenvalues of the companion matrix.
func puiseux(c *command.Call) value.Value {
	coeffs, order := adapt.Curve(c), c.Order("order")
	n := len(coeffs) - 1
	c.Allow(float64(n) * float64(n))
	companion := make([][]scalar.Scalar, n)
	for i := range companion {
		companion[i] = make([]scalar.Scalar, n)
		if companion[i][n-1] = c.Alg.Neg(c.Alg.Div(coeffs[i], coeffs[n])); i > 0 {
			companion[i][i-1] = scalar.Int(1)
		}
	}
	l := adapt.Near(c, companion, c.Symbol("x"), c.Point("at"))
	// Where the highest power of y loses its first term, a root is lost or has a higher pole.
	lead, _ := expand.Leading(c.Alg, coeffs[n], l.Symbol, l.At)
	c.Nonzero(lead.Coeff)
	families := l.EigenProblem().Values(l.Power(order))
	levels := sortLevels(c.Alg, label(l, families, order))
	owners := familiesByPlace(levels)
	roots := c.Itemise(value.Of(repeated(levels)).(value.List), nil, func(i int) { l.Assume(owners[i].Provisos) })
	return claim.Value(c, roots, func(v claim.Part) {
		v.Place(l.Place).Roots(coeffs, claim.List(v, claim.Part.Series))
		v.Invariants()
	})
}
