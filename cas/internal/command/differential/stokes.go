package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/solution"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/solver/stokes"
	"github.com/laurent/laurent/cas/internal/value"
)

// StokesCommands compare the Borel sums at an irregular singular point.
var StokesCommands = []command.Command{
	{
		Usage: "stokes(eq: equation, at?=0: point, digits=15: integer)",
		Help: "A record for each singular direction in [0, 2 pi) at an irregular point of one level. " +
			"Its `.direction` is the exact argument of `x - at`, or of `x` at `inf`. " +
			"Column `j` of its `.matrix` is the Borel sum of formal " +
			"solution `j` at smaller arguments, written in the sums at larger ones. Every digit is proved.",
		Example: "[s.direction for s in stokes(ode(y'' == x*y, y, x), at=inf)]",
		Output:  "[0, 2*pi/3, 4*pi/3]",
		Run:     stokesMatrices,
	},
}

func stokesMatrices(c *command.Call) value.Value {
	p, at, digits := ProblemOf(c, "eq"), pointOf(c, "at", c.Value("at")), c.Digits("digits")
	crossings, records := p.Crossings(at), value.List{}
	// The matrices share their sums, so they are narrowed together.
	n := len(p.Eq.Rows)
	all := solution.Narrow(c.Meter(), digits, func(ctx ball.Context) *ball.Matrix {
		stack := &ball.Matrix{Rows: n * len(crossings), Cols: n}
		for _, crossing := range crossings {
			stack.Data = append(stack.Data, crossing.Matrix(ctx).Data...)
		}
		return stack
	})
	for i, crossing := range crossings {
		m := all.Select(matrix.Span(i*n, (i+1)*n), nil)
		records = append(records,
			value.NewRecord("stokes").Set("direction", crossing.Direction).Set("matrix", ApproximateMatrix(m, digits)))
	}
	return claim.Value(c, records, func(v claim.Part) { checkStokes(c, v, p, at, digits) })
}

// checkStokes holds the product of the matrices against the monodromy.
func checkStokes(c *command.Call, v claim.Part, p *solution.Problem, at expand.Point, digits int) {
	crossings, n := p.Crossings(at), len(p.Eq.Rows)
	ctx, product := ball.New(c.Meter(), ball.BitsFor(digits)+64), ball.Identity(n)
	for k, item := range v.Exactly(len(crossings)) {
		item.Field("direction").Is(crossings[k].Direction)
		m := BallMatrix(item.Field("matrix"), n)
		for place, z := range m.Data {
			pair := stokes.Pair{I: place / n, J: place % n}
			if !slices.Contains(crossings[k].Pairs, pair) && !z.Same(ball.Identity(n).Data[place]) {
				item.Fail("differs from the identity in the entry [%d, %d], though that direction is not singular for "+
					"those two solutions", pair.I+1, pair.J+1)
			}
		}
		product = m.MulEntries(ctx, product)
	}
	if len(crossings) == 0 {
		return
	}
	want := solution.Narrow(c.Meter(), digits, func(ctx ball.Context) *ball.Matrix { return p.StokesProduct(ctx, at) })
	for k, z := range product.Data {
		if !z.Overlaps(want.Data[k]) {
			v.Fail("has a product with the entry [%d, %d] = %s, but the monodromy gives %s", k/n+1, k%n+1,
				c.Brief(approx.Number(z, digits)), c.Brief(approx.Number(want.Data[k], digits)))
		}
	}
}
