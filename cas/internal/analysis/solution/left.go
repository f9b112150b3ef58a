package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// leftEnd is end for a neighbour straight to the left of a point without logarithms, and reports false for any other.
//
// There (x - a)^λ is exp(iπλ) (a - x)^λ. With those phases kept apart, a real equation is solved in real balls, and an
// entry of a transition matrix that is real is known to be so.
func (l *local) leftEnd(neighbour scalar.Scalar) (End, bool) {
	if l.at.Infinite || l.at.Side != expand.Both || l.near.At.Side != expand.Both || l.near.Ramification > 1 ||
		slices.ContainsFunc(l.first, func(f *equation.Solution) bool { return f.Logs > 0 }) {
		return End{}, false
	}
	if offset := l.gap(neighbour, l.at.Value); !offset.IsReal() || offset.Re.Sign() > 0 {
		return End{}, false
	}
	phase := func(c ball.Context, j, sign int) ball.Complex {
		exponent := l.Alg.Mul(l.first[j].Exponent, scalar.Int(2*sign))
		if quarters, whole := exponent.Int(); whole {
			return c.PowInt(ball.I(), quarters&3)
		}
		return c.Exp(c.Mul(c.Mul(ball.I(), c.Pi()), l.ballOf(c, exponent).Scaled(-1)))
	}
	below := l.local(l.at.From(expand.Below)).end(neighbour)
	end, n := below, l.size()
	end.Values = func(c ball.Context) *ball.Matrix {
		m := below.Values(c)
		return ball.NewMatrix(n, n, func(i, j int) ball.Complex { return c.Mul(m.At(i, j), phase(c, j, 1)) })
	}
	end.inverse = func(c ball.Context) (*ball.Matrix, bool) {
		m, ok := below.invert(c)
		if !ok {
			return nil, false
		}
		return ball.NewMatrix(n, n, func(i, j int) ball.Complex { return c.Mul(m.At(i, j), phase(c, i, -1)) }), true
	}
	return end, true
}

// invert returns the inverse of the Values, or false if the precision is too low to show that there is one.
func (e End) invert(c ball.Context) (*ball.Matrix, bool) {
	if e.inverse != nil {
		return e.inverse(c)
	}
	return e.Values(c).Inverse(c)
}
