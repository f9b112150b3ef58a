package numeric

import "github.com/laurent/laurent/cas/internal/arith/ball"

// Terms give the coefficients of a power series of matrices, from the power 0 on. A term that is
// exactly zero may be nil. They are for one goroutine.
type Terms func(k int) *ball.Matrix

// Recurrence returns the terms that next computes, each once and in order. next may ask for the earlier ones.
func Recurrence(next func(k int) *ball.Matrix) Terms { return remember(next) }

func remember[T any](next func(k int) T) func(k int) T {
	var known []T
	return func(k int) T {
		for len(known) <= k {
			term := next(len(known))
			known = append(known, term)
		}
		return known[k]
	}
}

// Map applies a linear f to each term.
func (s Terms) Map(f func(*ball.Matrix) *ball.Matrix) Terms {
	return Recurrence(func(k int) *ball.Matrix {
		if term := s(k); term != nil {
			return f(term)
		}
		return nil
	})
}

// Select returns some rows and columns. Nil stands for all of them.
func (s Terms) Select(rows, cols []int) Terms {
	return s.Map(func(a *ball.Matrix) *ball.Matrix { return a.Select(rows, cols) })
}

// A factor is a series that is ready to multiply others from the left.
type factor func(k int) *ball.Operator

func (s Terms) prepared(c ball.Context) factor {
	return remember(func(k int) *ball.Operator {
		if term := s(k); term != nil && !term.IsZero() {
			return c.Prepare(term)
		}
		return nil
	})
}

// convolve returns the sum of s(j)*u(k - j), for j from first to last.
func (s factor) convolve(c ball.Context, u Terms, k, first, last int) (sum *ball.Matrix) {
	for j := first; j <= last; j++ {
		if s(j) != nil && u(k-j) != nil {
			sum = plus(c, sum, s(j).Apply(u(k-j)))
		}
	}
	return sum
}

func plus(c ball.Context, a, b *ball.Matrix) *ball.Matrix {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return a.Add(c, b)
}

func minus(c ball.Context, a, b *ball.Matrix) *ball.Matrix {
	if b == nil {
		return a
	}
	return plus(c, a, b.Map(ball.Complex.Neg))
}

// Sub returns s - u.
func (s Terms) Sub(c ball.Context, u Terms) Terms {
	return Recurrence(func(k int) *ball.Matrix { return minus(c, s(k), u(k)) })
}

// Mul returns s*u.
func (s Terms) Mul(c ball.Context, u Terms) Terms {
	left := s.prepared(c)
	return Recurrence(func(k int) *ball.Matrix { return left.convolve(c, u, k, 0, k) })
}

// Solve returns s⁻¹u. It reports false unless it proves the first term of s invertible.
func (s Terms) Solve(c ball.Context, u Terms) (x Terms, ok bool) {
	if s(0) == nil {
		return nil, false
	}
	inverse, ok := s(0).Inverse(c)
	if !ok {
		return nil, false
	}
	left, first := s.prepared(c), c.Prepare(inverse)
	x = Recurrence(func(k int) *ball.Matrix {
		if rest := minus(c, u(k), left.convolve(c, x, k, 1, k)); rest != nil {
			return first.Apply(rest)
		}
		return nil
	})
	return x, true
}

// Constant returns the series with one term.
func Constant(a *ball.Matrix) Terms {
	return func(k int) *ball.Matrix {
		if k > 0 {
			return nil
		}
		return a
	}
}

// Entry returns the first coefficients of one entry.
func (s Terms) Entry(i, j, count int) []ball.Complex {
	coeffs := make([]ball.Complex, count)
	for k := range coeffs {
		if term := s(k); term != nil {
			coeffs[k] = term.At(i, j)
		}
	}
	return coeffs
}

// first returns the term of the power 0, which is n by n.
func (s Terms) first(n int) *ball.Matrix {
	if s(0) == nil {
		return ball.ZeroMatrix(n, n)
	}
	return s(0)
}

// A Series is the sum of Coeffs[i]*t^(Val+i), known below t^Prec, where t^Ramification is the user's variable.
type Series struct {
	Ramification, Val, Prec int
	Coeffs                  []ball.Complex
}

// coeff returns the coefficient of the power n/e of the user's variable, for a multiple e of the ramification.
func (s Series) coeff(n, e int) ball.Complex {
	step := e / s.Ramification
	if i := n/step - s.Val; n%step == 0 && 0 <= i && i < len(s.Coeffs) {
		return s.Coeffs[i]
	}
	return ball.Complex{}
}

func (s Series) require(a *Attempt) {
	for k, z := range s.Coeffs {
		a.Require(k/s.Ramification, z)
	}
}

func realPart(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re} }
