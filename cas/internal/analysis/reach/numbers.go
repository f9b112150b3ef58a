package reach

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/bloch"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Domain is the numbers that a solution is computed in.
type Domain[C any] struct {
	*bloch.Algebra[C]
	From func(scalar.Scalar) C
}

// Exactly returns the domain of scalars.
func (x *Matrix) Exactly() Domain[scalar.Scalar] {
	same := func(f scalar.Scalar) scalar.Scalar { return f }
	return Domain[scalar.Scalar]{bloch.NewAlgebra[scalar.Scalar](&scalars{Algebra: x.alg}, x.Size), same}
}

// InBalls returns the domain of balls, for a matrix of numbers.
func (x *Matrix) InBalls(c ball.Context) Domain[ball.Complex] {
	return Domain[ball.Complex]{bloch.NewAlgebra[ball.Complex](balls{c, x.alg.Meter()}, x.Size), x.alg.Encloser(c)}
}

type scalars struct {
	*scalar.Algebra
	sum number.Sum
}

func (*scalars) FromRat(q number.Rat) scalar.Scalar { return scalar.FromRat(q) }
func (*scalars) IsZero(x scalar.Scalar) bool        { return x.IsPlainZero() }

func (s *scalars) Dot(xs, ys []scalar.Scalar) scalar.Scalar {
	for i, x := range xs {
		_, leftRational := x.Rat()
		if _, rightRational := ys[i].Rat(); !leftRational || !rightRational {
			return s.Algebra.Dot(xs, ys)
		}
	}
	s.sum.Take() // an interrupt may have left something
	for i, x := range xs {
		s.Meter().Check()
		p, _ := x.Rat()
		q, _ := ys[i].Rat()
		s.sum.AddProduct(p, q)
	}
	return scalar.FromRat(s.sum.Take())
}

type balls struct {
	c     ball.Context
	meter *work.Meter
}

func (b balls) Meter() *work.Meter                { return b.meter }
func (b balls) FromRat(q number.Rat) ball.Complex { return b.c.Rat(q) }
func (balls) IsZero(z ball.Complex) bool          { return z.IsZero() }
func (balls) Conj(z ball.Complex) ball.Complex    { return z.Conj() }

func (b balls) Dot(xs, ys []ball.Complex) (sum ball.Complex) {
	for i, x := range xs {
		sum = b.c.AddProduct(sum, x, ys[i])
	}
	return sum
}
