package solution

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/solver/stokes"
)

// An irregular is an irregular singular point of one level, with its Borel sums.
type irregular struct {
	*compass
	chart
	sums *stokes.Point
	// inner is the system for the state, in the chart.
	inner *form
}

func embedding(frame *scalar.Frame) stokes.Embedding {
	return func(x field.Elem) continuation.Number { return numberOf(frame.Algebra(), frame.Out(x)) }
}

func (l *local) prepareIrregular() *irregular {
	r := &irregular{compass: l.newCompass(), chart: newChart(l.at, l.near.Ramification)}
	r.inner = formOf(l.Alg, l.Eq.WithMatrix(l.Eq.Rows)).in(r.chart)
	problem := &stokes.Problem{Local: l.near.Problem, Embed: embedding(l.near.Frame), Pattern: r.Pattern,
		Reflected: l.at.Sign() < 0}
	problem.Solutions = func(prec int) []stokes.Solution {
		return seq.Map(l.solutions(number.Int(prec-1)), func(f *equation.Solution) stokes.Solution {
			return stokes.Solution{Solution: f.Source, Embed: embedding(f.Frame)}
		})
	}
	// From below, the solver's scalar equation has other derivatives than the state.
	state := *l.near.Problem
	state.M = l.near.Source.Cached()
	common, gauge := state.Tamed()
	problem.System, problem.Gauge, problem.Path = r.newSystem(), gauge, r.planner(common, gauge)
	r.sums = stokes.New(problem)
	return r
}

// base returns what the formal solutions have powers of, at a point, and fromBase is its inverse.
func (r *irregular) base(x scalar.Scalar) scalar.Scalar {
	return r.Alg.Mul(scalar.Int(r.at.Sign()), r.Alg.Sub(x, r.at.Value))
}

func (r *irregular) fromBase(u scalar.Scalar) scalar.Scalar {
	return r.Alg.Add(r.at.Value, r.Alg.Mul(scalar.Int(r.at.Sign()), u))
}

// edge returns the value of the base from which on, towards the point, the sums are known. It is positive.
func (r *irregular) edge() scalar.Scalar { return r.Alg.PowInt(r.midpoint(r.sums.Base()), -r.power) }

// angle returns about the principal argument of a number that is not 0.
func (p *Problem) angle(x scalar.Scalar) float64 {
	z := p.rough(x)
	angle, side := math.Abs(cmplx.Phase(z.Scaled(-z.Log2()).Complex128())), z.Im.Sign()
	if side == 0 && z.Re.Sign() < 0 && !z.IsReal() {
		side = p.Alg.Sign(p.Alg.Im(x))
	}
	if side < 0 {
		return -angle
	}
	return angle
}

// end hands over the sums in a direction. Without one it is that of the path.
func (r *irregular) end(neighbour scalar.Scalar, direction *scalar.Scalar) End {
	a, u := r.Alg, r.base(neighbour)
	var angle scalar.Scalar
	switch {
	case direction != nil:
		angle = *direction
	case !r.at.Infinite && len(r.Directions) > 0:
		angle = a.Arg(u)
	}
	gap := r.gapOf(angle)
	var start scalar.Scalar
	var via []scalar.Scalar
	if r.at.Infinite {
		start, via = r.exitInfinity(u)
	} else {
		start, via = r.exitFinite(u)
	}
	t := a.PowRat(start, number.Frac(1, r.power))
	if r.form.functions != nil {
		r.requireOneBranch(r.chart, r.form, r.inner, a.Inv(r.midpoint(r.sums.Base())), t)
	}
	site := stokes.Site{X: numberOf(a, a.Inv(t)), Angle: -r.angle(start) / float64(r.power)}
	end := End{Point: r.fromBase(start), Via: seq.Map(via, r.fromBase)}
	end.Values = func(c ball.Context) *ball.Matrix { return r.sums.Sums(c, gap, site) }
	// A real solution keeps real along the real axis, up to the next singular point.
	if z := r.rough(start); z.IsReal() && (z.Re.Sign() > 0 || r.isAlone()) && r.rough(end.Point).IsReal() &&
		r.form.isRealAt(end.Point) {
		for j := range r.first {
			end.Real = append(end.Real, r.isReal(j) && r.keepsToAxis(gap, j))
		}
	}
	return end
}

// isAlone reports whether there is no other singular point.
func (r *irregular) isAlone() bool {
	return r.at.Infinite && r.form.functions == nil && len(r.critical) == 0
}

// isReal reports whether a formal solution of a real equation is real. Its conjugate is in the basis too, which is
// canonical, so that depends only on the exponential part and the exponent.
func (r *irregular) isReal(j int) bool {
	return !slices.ContainsFunc(append(slices.Clone(r.q[j]), r.first[j].Exponent), func(x scalar.Scalar) bool {
		z := r.rough(x)
		return !z.IsReal() && (z.Im.Sign() != 0 || !r.Alg.IsReal(x))
	})
}

// exitInfinity returns the value of the base at which the sums are handed over, on the horizontal line to u, and the
// corners that follow. Coefficients with branches are known only on the positive axis, so they are left along that.
func (r *irregular) exitInfinity(u scalar.Scalar) (start scalar.Scalar, via []scalar.Scalar) {
	a, c, z, edge := r.Alg, r.context(64), r.rough(u), r.edge()
	beyond := c.Sub(c.Abs(z), r.rough(edge)).Re.Sign() > 0
	if beyond && z.IsReal() && z.Re.Sign() > 0 {
		return u, nil
	}
	// The line may leave out the disc of the other singular points, and is then as good as the way round it.
	aside := z.Im.Sign() != 0 && z.Im.LeastBits()-1 > r.sums.Clear()
	if beyond && r.form.functions == nil && (z.Re.Sign() > 0 || aside || r.isAlone()) {
		return u, nil
	}
	if z.IsReal() {
		return edge, nil
	}
	// This moves the real part to the edge, or a little further.
	shift := c.Sub(r.rough(edge), ball.Complex{Re: z.Re})
	grid := r.rough(edge).Exponent() - 6
	corner := a.Add(u, r.midpoint(c.Add(shift, ball.Int(1).Scaled(max(grid, shift.Exponent()-56))).OnGrid(grid)))
	if r.form.functions == nil {
		return corner, nil
	}
	return edge, []scalar.Scalar{corner}
}

// exitFinite is exitInfinity for the line from a finite point.
func (r *irregular) exitFinite(u scalar.Scalar) (start scalar.Scalar, via []scalar.Scalar) {
	a, c, z, edge := r.Alg, r.context(64), r.rough(u), r.edge()
	part := c.Div(r.rough(edge), c.Abs(z))
	onLine := a.Mul(u, r.midpoint(part.OnGrid(part.Exponent()-8)))
	if r.form.functions == nil || z.IsReal() && z.Re.Sign() > 0 {
		if part.Re.Float64() >= 1 {
			return u, nil
		}
		return onLine, nil
	}
	const widest, grid = math.Pi / 4, 64
	angle := r.angle(u)
	steps := math.Ceil(math.Abs(angle) / widest)
	for i := 1.0; i < steps; i++ {
		sin, cos := math.Sincos(angle * i / steps)
		unit := a.FromGaussian(number.Frac(int(grid*cos), grid), number.Frac(int(grid*sin), grid))
		via = append(via, a.Mul(edge, unit))
	}
	return edge, append(via, onLine)
}

// irregularAt returns nil unless a point is an irregular singular one.
func (p *Problem) irregularAt(at expand.Point) *irregular {
	if p.IsOrdinary(at) || !p.local(at).isIrregular() {
		return nil
	}
	return p.local(at).irregular()
}
