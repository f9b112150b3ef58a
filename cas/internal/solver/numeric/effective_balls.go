package numeric

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// balls is the effective.Arithmetic of an attempt.
type balls struct {
	*Attempt
	meter *work.Meter
	// operators has the left factors so far, as most of them come again at each order.
	operators map[*ball.Matrix]*ball.Operator
}

func newBalls(a *Attempt, m *work.Meter) *balls {
	return &balls{a, m, map[*ball.Matrix]*ball.Operator{}}
}

func (b *balls) Meter() *work.Meter { return b.meter }

func (b *balls) Zero(rows, cols int) *ball.Matrix {
	const entryBytes = 64
	b.meter.Reserve(entryBytes * float64(rows) * float64(cols))
	return ball.ZeroMatrix(rows, cols)
}

func (*balls) Identity(n int) *ball.Matrix { return ball.Identity(n) }

func (b *balls) Dot(left, right []*ball.Matrix) (sum *ball.Matrix) {
	for i, x := range left {
		if b.operators[x] == nil {
			b.operators[x] = b.Prepare(x)
		}
		sum = plus(b.Context, sum, b.operators[x].Apply(right[i]))
	}
	return sum
}

func (b *balls) Add(x, y *ball.Matrix) *ball.Matrix { return x.Add(b.Context, y) }

func (b *balls) Scale(x *ball.Matrix, q number.Rat) *ball.Matrix {
	if q.Neg().IsOne() {
		return x.Map(ball.Complex.Neg)
	}
	return x.Scale(b.Context, b.Rat(q))
}

func (*balls) Adjoint(x *ball.Matrix) *ball.Matrix { return x.Transpose().Map(ball.Complex.Conj) }

func (*balls) Mask(x *ball.Matrix, keep func(i, j int) bool) *ball.Matrix {
	return ball.NewMatrix(x.Rows, x.Cols, func(i, j int) (z ball.Complex) {
		if keep(i, j) {
			z = x.At(i, j)
		}
		return z
	})
}

func (b *balls) Divider(x, y *ball.Matrix) func(*ball.Matrix) *ball.Matrix {
	if x.Rows == 1 && y.Rows == 1 {
		inverse := b.Inv(b.Sub(y.At(0, 0), x.At(0, 0)))
		if !inverse.IsFinite() {
			b.GiveUp()
		}
		return func(r *ball.Matrix) *ball.Matrix {
			return r.Map(func(z ball.Complex) ball.Complex { return b.Mul(z, inverse) })
		}
	}
	solve, ok := ball.NewSylvester(b.Context, x, y)
	if !ok {
		b.GiveUp()
	}
	return func(r *ball.Matrix) *ball.Matrix { return solve(r.Map(ball.Complex.Neg)) }
}
