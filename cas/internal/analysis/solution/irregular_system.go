package solution

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/solver/stokes"
	"github.com/laurent/laurent/cas/internal/work"
)

// A chartSystem is a stokes.System. In the chart it is p dF/ds + C F = 0, where p and C are polynomials, or else are
// analytic on a disc, and Cauchy's estimate bounds the rest of their series.
type chartSystem struct {
	// p and C start at these powers.
	denVal, numVal int
	polynomials    [][]continuation.Number

	functions *functions
	// The disc has the radius 2^radius, and there each function is at most 2^sizes[i].
	radius int
	sizes  []int
}

func (r *irregular) newSystem() *chartSystem {
	s, last := &chartSystem{numVal: math.MaxInt}, len(r.inner.list)-1
	s.denVal, _ = r.inner.valuation(last)
	for i := range last {
		if v, found := r.inner.valuation(i); found {
			s.numVal = min(s.numVal, v)
		}
	}
	if r.inner.functions == nil {
		s.polynomials = seq.MapRows(r.inner.polynomials, func(x scalar.Scalar) continuation.Number {
			return numberOf(r.Alg, x)
		})
		return s
	}
	const least = -200
	s.functions = r.inner.principalAt(scalar.Scalar{})
	for s.radius = 3; !s.bound(r.context(128)); s.radius-- {
		if s.radius == least {
			work.FailAs(work.ErrUndecided, "cannot find a disc around %s in which the series of the coefficients "+
				"converge", r.describe(r.at))
		}
	}
	return s
}

// bound finds the sizes, or reports false if the functions may not be analytic on the disc. It also does so if they
// grow so much there that a smaller disc is cheaper.
func (s *chartSystem) bound(c ball.Context) bool {
	const mostGrowth = 24
	on := func(radius int) (sizes []int) {
		return seq.Map(s.functions.Taylor(c, ball.Disc(ball.Int(1).Scaled(radius)), 2), func(f []ball.Complex) int {
			if !f[1].IsFinite() {
				return ball.Boundless
			}
			return f[0].Exponent()
		})
	}
	s.sizes = on(s.radius)
	most := slices.Max(s.sizes)
	return most != ball.Boundless && most < slices.Max(on(s.radius-1))+mostGrowth+max(s.denVal, s.numVal)
}

// Radius is a little under half that of the disc.
func (s *chartSystem) Radius() float64 {
	if s.functions == nil {
		return math.Inf(1)
	}
	return float64(s.radius) - 1.1
}

// Model ends the series of a function with one term for all the later ones. Within half the radius they add up to at
// most twice the estimate of the first.
func (s *chartSystem) Model(c ball.Context, terms int) stokes.Model {
	var all [][]ball.Complex
	if s.functions == nil {
		all = seq.MapRows(s.polynomials, func(x continuation.Number) ball.Complex { return x.Ball(c) })
	} else {
		wide := ball.New(s.functions.a.Meter(), c.Bits()+2*terms)
		all = s.functions.Taylor(wide, ball.Complex{}, terms+max(s.denVal, s.numVal))
	}
	cut := func(i, val int) []ball.Complex {
		if s.functions == nil {
			return all[i][min(val, len(all[i])):]
		}
		rest := ball.Complex{}.WithError(s.sizes[i]+1-s.radius*(val+terms), false)
		return append(all[i][val:val+terms], rest)
	}
	model := stokes.Model{Val: s.numVal + 1 - s.denVal, Den: cut(len(all)-1, s.denVal)}
	for i := range len(all) - 1 {
		model.Num = append(model.Num, seq.Map(cut(i, s.numVal), ball.Complex.Neg))
	}
	return model
}

// planner returns the paths of the equation that ode.Problem.Tamed leads to. Polynomials are taken in X = 1/s, where
// the steps can be long. Other functions have their branch fixed at s = 0, and stay in s: straight lines there pass the
// point on the same side.
func (r *irregular) planner(common series.Series, gauge *series.Matrix) stokes.Planner {
	a, n, s := r.Alg, r.size(), r.Alg.Symbol(variable)
	out := func(x series.Series) scalar.Scalar {
		if x.IsZero() {
			return scalar.Scalar{}
		}
		return a.Mul(a.FromCoeffs(r.near.Frame.OutAll(x.Coef), variable), a.PowInt(s, x.Val))
	}
	tamed := field.Lazy(func() *form {
		eq, t := &equation.Equation{Symbol: variable}, make([][]scalar.Scalar, n)
		for i, row := range slices.Collect(slices.Chunk(r.inner.list[:n*n], n)) {
			eq.Rows = append(eq.Rows, seq.Map(row, func(x scalar.Scalar) scalar.Scalar {
				return a.Neg(a.Div(x, r.inner.lead()))
			}))
			eq.Rows[i][i] = a.Sub(eq.Rows[i][i], a.Mul(out(common.Shift(-1)), scalar.Int(r.near.Ramification)))
			for j := range n {
				t[i] = append(t[i], out(gauge.Entry(i, j)))
			}
		}
		eq, _ = eq.Gauged(a, t)
		f := formOf(a, eq)
		if f.functions == nil {
			return f.in(chart{power: -1})
		}
		return f
	})
	return func(corners []continuation.Number, bits int) *continuation.Path {
		if tamed().functions != nil {
			corners = seq.Map(corners, func(x continuation.Number) continuation.Number {
				return continuation.Enclosed(func(c ball.Context) ball.Complex { return c.Inv(x.Ball(c)) })
			})
		}
		return tamed().engine(scalar.Scalar{}).Path(corners, bits)
	}
}
