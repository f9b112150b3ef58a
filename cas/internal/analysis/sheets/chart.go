package sheets

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A chart gives the variable t in which a curve is algebraic. That is the local variable u itself or, for a matrix
// that is periodic as the bands of a lattice are, exp(rate*u) - 1.
type chart struct {
	a    *scalar.Algebra
	rate scalar.Scalar // 0 unless the matrix is periodic
	// u + centre is the user's variable, up to its sign. At infinity the centre is 0.
	centre scalar.Scalar
}

func (h chart) isPeriodic() bool { return !h.rate.IsPlainZero() }

// newChart fails unless some equations are rational in a symbol, or else in one exponential of it.
func newChart(a *scalar.Algebra, equations []scalar.Scalar, symbol string, at expand.Point) chart {
	h := chart{a: a, centre: a.Mul(at.Value, scalar.Int(at.Sign()))}
	var found []*scalar.Generator
	for _, f := range equations {
		for _, name := range f.Variables() {
			if g := a.Generator(name); g.Depends(symbol) {
				found = append(found, g)
			}
		}
	}
	isSymbol := func(g *scalar.Generator) bool { return g.Kind == scalar.KindSymbol }
	for _, g := range slices.DeleteFunc(slices.Clone(found), isSymbol) {
		if g.Kind != scalar.KindExp || at.Infinite || slices.ContainsFunc(found, isSymbol) {
			failNotAlgebraic(symbol)
		}
		rate := a.Mul(a.Diff(g.Arg, symbol), scalar.Int(at.Sign()))
		if !h.isPeriodic() {
			h.rate = rate
		}
		ratio, commensurate := a.Div(rate, h.rate).Rat()
		if !commensurate || a.Depends(rate, symbol) {
			failNotAlgebraic(symbol)
		}
		h.rate = a.Div(h.rate, scalar.FromRat(number.FromInt(ratio.Den())))
	}
	return h
}

func failNotAlgebraic(symbol string) {
	work.FailAs(work.ErrUndecided, "cannot decide the radii: the matrix must be algebraic in %s, or else in sines, "+
		"cosines and exponentials of multiples of %[1]s with one period. Put a polynomial or a quotient of them "+
		"for each other function", symbol)
}

// inVariable rewrites an equation from the user's symbol to t.
func (h chart) inVariable(f scalar.Scalar, symbol string, at expand.Point) scalar.Scalar {
	a, t := h.a, h.a.Symbol(variable)
	if !h.isPeriodic() {
		step := a.Mul(scalar.Int(at.Sign()), t)
		k := a.Add(at.Value, step)
		if at.Infinite {
			k = a.Inv(step)
		}
		return a.Subs(f, map[string]scalar.Scalar{symbol: k})
	}
	return a.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if !g.Depends(symbol) {
			return scalar.Scalar{}, false
		}
		power, _ := a.Div(a.Diff(g.Arg, symbol), h.rate).Int()
		start := a.Apply("exp", a.Subs(g.Arg, map[string]scalar.Scalar{symbol: at.Value}))
		return a.Mul(start, a.PowInt(a.Add(scalar.Int(1), t), power*at.Sign())), true
	})
}

// toCurve returns an exact t for a point that is within 2^e of u.
func (h chart) toCurve(c ball.Context, u ball.Complex, e int) ball.Complex {
	if !h.isPeriodic() {
		return u.OnGrid(e - 1)
	}
	rate := h.a.Ball(h.rate, c.Bits())
	exponent := c.Mul(rate, u)
	e += c.Mul(rate, c.Exp(exponent)).Log2() - 4
	c = ball.New(h.a.Meter(), c.Bits()+max(0, -e))
	return c.Sub(c.Exp(exponent), ball.Int(1)).OnGrid(e)
}

// fromCurve returns u, after so many periods from its principal value.
func (h chart) fromCurve(c ball.Context, t ball.Complex, periods int) ball.Complex {
	if !h.isPeriodic() {
		return t
	}
	turns := c.Mul(c.Mul(c.Pi(), ball.I()), ball.Int(2*periods))
	return c.Div(c.Add(c.Log(c.Add(t, ball.Int(1))), turns), h.a.Ball(h.rate, c.Bits()))
}

// scale returns the e for which |t|/|u| is between 2^(e-3) and 2^(e+1), as long as |u| is at most 2^(-e-1).
func (h chart) scale() int {
	if !h.isPeriodic() {
		return 0
	}
	return h.a.Ball(h.rate, 32).Log2()
}
