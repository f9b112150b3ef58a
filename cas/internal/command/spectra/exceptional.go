package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/sheets"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// ExceptionalCommands find where eigenvectors coalesce.
var ExceptionalCommands = []command.Command{{
	Usage: "exceptional_points(A: square, k: symbol, overlap=: square, var=: symbol, digits=: integer)",
	Help: "The complex values of `k` at which eigenvectors of `A` coalesce, so that it has fewer than in general. " +
		"They are in the order of `roots`. Levels that merely cross give none. The entries must be rational in " +
		"`k`. `overlap=`, `var=` and `digits=` are as for `eigen`.",
	Example: "exceptional_points([[1, k], [k, -1]], k)",
	Output:  "[-I, I]",
	Run:     exceptionalPoints,
}}

func exceptionalPoints(c *command.Call) value.Value {
	k := c.Symbol("k")
	requireRational(c, "A", k)
	if c.Has("overlap") {
		requireRational(c, "overlap", k)
	}
	q := readQuestion(c, k, expand.Point{})
	if c.Has("digits") {
		q.requireNumbers(c)
	}
	rows := q.ordinary(c)
	p, nonzero := sheets.Exceptional(c.Alg, rows, k)
	c.Nonzero(nonzero...)
	c.Meter().Report("roots", 0, 0)
	return claim.Value(c, rootsOf(c, p, k), func(v claim.Part) {
		product := scalar.Int(1)
		var seen []scalar.Scalar
		for _, coeffs := range v.Place(verify.Place{Alg: c.Alg, Symbol: k}).Exceptional(rows) {
			f := c.Alg.FromCoeffs(coeffs, k)
			if !slices.ContainsFunc(seen, func(g scalar.Scalar) bool { return c.Alg.Same(f, g) }) {
				seen, product = append(seen, f), c.Alg.Mul(product, f)
			}
		}
		v.IsCopyOf(rootsOf(c, product, k))
		v.Invariants()
	})
}

func rootsOf(c *command.Call, p scalar.Scalar, symbol string) value.Value {
	if c.Has("digits") {
		return value.Of(approx.Roots(c.Alg, p, symbol, c.Digits("digits")))
	}
	return value.Of(c.Alg.Roots(p, symbol))
}

func requireRational(c *command.Call, param, symbol string) {
	for _, x := range entriesOf(c, param) {
		for _, name := range x.Variables() {
			if g := c.Alg.Generator(name); g.Kind != scalar.KindSymbol && g.Depends(symbol) {
				c.Blame(param, "%s is not rational in %s. Write the matrix in a variable in which it is, such as "+
					"z for exp(I*%[2]s), or t with %[2]s = t^2", c.Brief(x), symbol)
			}
		}
	}
}

// ordinary returns a matrix with the eigenvalues and the Jordan chains of the question.
func (q question) ordinary(c *command.Call) [][]scalar.Scalar {
	if q.pencil == nil {
		return q.a
	}
	if q.isEmpty() {
		return [][]scalar.Scalar{{scalar.Int(0)}}
	}
	// The basis of the finite eigenvalues may break down at a point where the problem does not.
	if slices.ContainsFunc(q.pencil.Minors, func(x scalar.Scalar) bool { return c.Alg.Depends(x, q.symbol) }) {
		c.Blame("A", "cannot decide the points: some eigenvalues are infinite for every %s, by constraints that "+
			"depend on it. Solve the constraints first", q.symbol)
	}
	frame, m := q.pencil.Ordinary(c.Alg)
	return frame.OutRows(m)
}
