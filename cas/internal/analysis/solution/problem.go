// Package solution has the true solutions of a linear differential equation, and the matrices that connect them.
//
// Package continuation does the arithmetic. This one gives it the user's equation and points, and settles exactly what
// balls cannot: which points are singular, whether a line meets one, and the first terms of the series there. A basis
// at a singular point is handed over as its values at an ordinary point nearby (End), so every path runs between
// ordinary points.
package solution

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Problem is an equation without parameters, ready to be continued. Its state is the F of the equation, which is
// [y, y', ...] for a scalar one. It is safe for concurrent use.
//
// Every matrix of balls here is an enclosure at a working precision, and may be wide. See Narrow.
type Problem struct {
	Alg *scalar.Algebra
	Eq  *equation.Equation // homogeneous
	// Drivers are the functions that the last entries of the state stand for, if the equation that was given has a
	// right-hand side. Eq is then the system with those as further unknowns.
	Drivers []scalar.Scalar

	form *form
	// critical has the expressions at whose zeros the form is singular.
	critical []scalar.Scalar
	// obstacles are their roots, as far as they are polynomials.
	obstacles func() []*obstacle
	locals    memo[*local]
}

// RequireExact fails if an equation holds the remainder of a series.
func RequireExact(a *scalar.Algebra, eq *equation.Equation) {
	for _, f := range eq.Entries() {
		if unknown.Holds(a, f) {
			work.Fail("a coefficient of the equation is a series, which does not determine a solution. " +
				"Use truncate(...)")
		}
	}
}

// New fails unless the coefficients and the right-hand side are analytic functions of the variable alone.
func New(a *scalar.Algebra, eq *equation.Equation) *Problem {
	a = a.Ordinary().Aside()
	RequireExact(a, eq)
	eq, drivers := driven(a, eq)
	if name, found := enclose.OtherSymbol(a, eq.Rows, eq.Symbol); found {
		work.Fail("the parameter %s has no value, and numbers need one. Give it, as in subs(eq, %[1]s=1)",
			scalar.UsersName(name))
	}
	p := &Problem{Alg: a, Eq: eq, Drivers: drivers, form: formOf(a, eq)}
	p.critical = p.form.critical()
	p.obstacles = field.Lazy(p.findObstacles)
	return p
}

// size is the length of the state.
func (p *Problem) size() int { return len(p.Eq.Rows) }

// A memo remembers values by name. Two goroutines may both compute one.
type memo[T any] struct {
	mu     sync.Mutex
	values map[string]T
}

func (m *memo[T]) get(key string, compute func() T) T {
	m.mu.Lock()
	v, known := m.values[key]
	m.mu.Unlock()
	if known {
		return v
	}
	v = compute()
	m.mu.Lock()
	defer m.mu.Unlock()
	const most = 256
	if m.values == nil || len(m.values) == most {
		m.values = map[string]T{}
	}
	m.values[key] = v
	return v
}

// atPrecision remembers the most precise result of f, and gives it for any precision up to that.
func atPrecision[T any](f func(ball.Context) T) func(ball.Context) T {
	var mu sync.Mutex
	var best T
	bits := 0
	return func(c ball.Context) T {
		mu.Lock()
		v, enough := best, bits >= c.Bits()
		mu.Unlock()
		if enough {
			return v
		}
		v = f(c)
		mu.Lock()
		defer mu.Unlock()
		if c.Bits() > bits {
			best, bits = v, c.Bits()
		}
		return v
	}
}

// numberOf returns a scalar without symbols as the solver takes it.
func numberOf(a *scalar.Algebra, x scalar.Scalar) continuation.Number {
	if re, im, ok := x.Gaussian(); ok {
		return continuation.Gaussian(re, im)
	}
	best := atPrecision(func(c ball.Context) ball.Complex { return a.Ball(x, c.Bits()+c.Bits()/16+64) })
	return continuation.Enclosed(func(c ball.Context) ball.Complex { return best(c).Shortened(c.Bits() + 2) })
}

// ballOf encloses a scalar without symbols.
func (p *Problem) ballOf(c ball.Context, x scalar.Scalar) ball.Complex {
	if re, im, ok := x.Gaussian(); ok {
		return continuation.Gaussian(re, im).Ball(c)
	}
	return p.Alg.Ball(x, c.Bits())
}

func (p *Problem) context(bits int) ball.Context { return ball.New(p.Alg.Meter(), bits) }

// rough encloses a scalar well enough to plan with.
func (p *Problem) rough(x scalar.Scalar) ball.Complex { return p.ballOf(p.context(64), x) }

func (p *Problem) powerOfTwo(e int) scalar.Scalar {
	return scalar.FromRat(number.Int(2).Pow(p.Alg.Meter(), e))
}

// midpoint returns that of a finite ball.
func (p *Problem) midpoint(z ball.Complex) scalar.Scalar {
	part := func(x ball.Real) number.Rat {
		n, e := x.Dyadic()
		return number.FromInt(n).Mul(number.Int(2).Pow(p.Alg.Meter(), e))
	}
	return p.Alg.FromGaussian(part(z.Re), part(z.Im))
}

func realParts(m *ball.Matrix) *ball.Matrix {
	return m.Map(func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re} })
}

// Along returns the matrix that takes the state along a broken line of ordinary points. It fails if the line meets a
// singular point.
func (p *Problem) Along(c ball.Context, points []scalar.Scalar) *ball.Matrix {
	points = slices.CompactFunc(slices.Clone(points), p.Alg.Same)
	if len(points) == 1 {
		return ball.Identity(p.size())
	}
	line := p.avoiding(points)
	var path *continuation.Path
	if blocked := catchBlocked(func() { path = p.plan(line, c.Bits()) }); blocked != nil {
		work.FailAs(work.ErrUndecided, "the path meets a singular point near %s, or comes too near to tell. "+
			"Give a path that goes round it", decimal(blocked.Near))
	}
	last := points[len(points)-1]
	p.form.requirePrincipal(path.Branch(), last)
	m := path.Matrix(c)
	isComplex := func(x scalar.Scalar) bool { return !p.rough(x).IsReal() }
	if len(line) > len(points) && p.form.isRealAt(last) && !slices.ContainsFunc(points, isComplex) {
		return realParts(m) // it left the real axis only to pass removable points
	}
	return m
}

func (p *Problem) plan(line []scalar.Scalar, bits int) *continuation.Path {
	return p.form.engine(line[0]).Path(seq.Map(line, func(x scalar.Scalar) continuation.Number {
		return numberOf(p.Alg, x)
	}), bits)
}

func catchBlocked(f func()) (blocked *continuation.Blocked) {
	if err := work.Catch(f); err != nil && !errors.As(err, &blocked) {
		work.Throw(err)
	}
	return blocked
}

// decimal writes a ball for a message.
func decimal(z ball.Complex) string {
	if w := z.Complex128(); !z.IsReal() {
		return fmt.Sprintf("%.6g%+.6g*I", real(w), imag(w))
	}
	return fmt.Sprintf("%.6g", z.Re.Float64())
}

func finite(x scalar.Scalar) expand.Point { return expand.Point{Value: x} }

// describe writes a point for a message.
func (p *Problem) describe(at expand.Point) string { return describe(p.Alg, at) }

func describe(a *scalar.Algebra, at expand.Point) string {
	switch {
	case !at.Infinite:
		return a.Brief(at.Value)
	case at.Side == expand.Below:
		return "-inf"
	}
	return "inf"
}
