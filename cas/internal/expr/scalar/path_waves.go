package scalar

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A tail that only oscillates has no bound on the real axis. Beyond all its singular points, each wave h(t) exp(I*p(t))
// is turned into the sector where it decays. The arc at infinity adds nothing if h/p' tends to 0 (Jordan's lemma).

// turned encloses an integral to infinity in that way. The ball is not finite if it is of another kind.
func (q *quadrature) turned() (z ball.Complex) {
	z = ball.Unbounded()
	if q.path.Infinite != 0 {
		work.Try(work.ErrUndecided, func() { z = q.scalar(q.a.Aside().withTurnedTail(q.path)) })
	}
	return z
}

// An oscillation is height*exp(exponent).
type oscillation struct{ height, exponent Scalar }

// withTurnedTail writes an integral as a sum of others, in which nothing oscillates for ever.
func (a *Algebra) withTurnedTail(p Path) Scalar {
	t, f, sign := a.Symbol(p.Var), p.Body[0], Int(p.Infinite)
	if !a.IsReal(p.From) || a.IsComplex(p.Var) || !a.HasExponential(f) {
		work.Throw(work.ErrUndecided)
	}
	if p.Infinite < 0 {
		p.From, p.Infinite, f = a.Neg(p.From), 1, p.At(a.Holding(), a.Neg(t))[0]
	}
	waves := a.waves(f, p.Var)
	reach := a.at(0, 96).scalar(p.From).Re.Float64()
	for _, c := range a.Critical(f, p.Var) {
		reach = max(reach, a.rootBound(c, p.Var))
	}
	for _, w := range waves {
		reach = max(reach, a.rootBound(a.Diff(w.exponent, p.Var), p.Var))
	}
	if !(math.Abs(reach) < 1e6) {
		work.Throw(work.ErrUndecided)
	}
	corner := Int(int(math.Ceil(reach)) + 1)
	sum := a.Integral(Path{Var: p.Var, From: p.From, To: corner, Body: []Scalar{f}})
	for _, w := range waves {
		direction := Int(1)
		if phase, _ := a.Coeffs(a.Div(w.exponent, a.I()), p.Var); len(phase) > 1 {
			m := len(phase) - 1
			if a.growth(w.height, p.Var).Cmp(number.Int(m-1)) >= 0 {
				work.Throw(work.ErrUndecided)
			}
			// The angle is at most pi/(2m). Beyond the corner all the derivatives of the phase have one sign.
			direction = a.Add(Int(2*(m-1)), a.Mul(a.I(), Int(a.Sign(phase[m]))))
		}
		along := p
		along.Body = []Scalar{a.Mul(w.height, a.exp(w.exponent))}
		body := a.Mul(along.At(a.Holding(), a.Add(corner, a.Mul(direction, t)))[0], direction)
		sum = a.Add(sum, a.Integral(Path{Var: p.Var, Infinite: 1, Body: []Scalar{body}}))
	}
	return a.Mul(sum, sign)
}

// waves writes f as a sum of those. Each exponent is an imaginary polynomial, and one at least is not 0.
func (a *Algebra) waves(f Scalar, variable string) []oscillation {
	waves := []oscillation{{height: f}}
	for _, g := range a.generatorsOf(f) {
		if g.Kind != KindExp || !g.Depends(variable) {
			continue
		}
		if !a.IsPolynomial(g.Arg, variable) || !a.Same(a.Conj(g.Arg), a.Neg(g.Arg)) {
			work.Throw(work.ErrUndecided)
		}
		var split []oscillation
		for _, w := range waves {
			num, den := w.height.View()
			lowest := 0
			for i, d := range den {
				if d.Base.Degree(g.Name) > 0 && d.Base.Len() == 1 {
					lowest, den = -d.Exp, slices.Concat(den[:i], den[i+1:])
					break
				}
			}
			for n, c := range num.Coeffs(g.Name) {
				if !c.IsZero() { // the form is kept, since its exponentials are taken apart by name
					exponent := a.Add(w.exponent, a.Mul(g.Arg, Int(n+lowest)))
					split = append(split, oscillation{a.wrap(a.free.Over(c, den)), exponent})
				}
			}
		}
		waves = split
	}
	if !slices.ContainsFunc(waves, func(w oscillation) bool { return !w.exponent.IsPlainZero() }) {
		work.Throw(work.ErrUndecided)
	}
	return waves
}

// rootBound is Fujiwara's, on the moduli of the roots of a polynomial.
func (a *Algebra) rootBound(p Scalar, variable string) (bound float64) {
	coeffs, ok := a.Coeffs(p, variable)
	if !ok {
		work.Throw(work.ErrUndecided)
	}
	n := len(coeffs) - 1
	for k := 1; k <= n; k++ {
		size := cmplx.Abs(a.Ball(a.Div(coeffs[n-k], coeffs[n]), 53).Complex128())
		bound = max(bound, 2.001*math.Pow(size, 1/float64(k)))
	}
	return bound
}

// growth bounds the power at which h grows, logarithms aside, to the right of all its singular points. There a positive
// multiple of at most two linear factors stays off the cut of a root or a logarithm. It fails for any other function.
func (a *Algebra) growth(h Scalar, variable string) (power number.Rat) {
	of := func(name string) number.Rat {
		g := a.Generator(name)
		if !g.Depends(variable) {
			return number.Rat{}
		}
		if g.Kind == KindSymbol {
			return number.Int(1)
		}
		c, ok := a.Coeffs(g.Arg, variable)
		if g.Kind != KindRadical && g.Kind != KindLog || !ok || len(c) > 3 ||
			!a.IsReal(c[len(c)-1]) || a.Sign(c[len(c)-1]) < 0 {
			work.Throw(work.ErrUndecided)
		}
		if g.Kind == KindLog {
			return number.Rat{}
		}
		return number.Frac(len(c)-1, g.Index)
	}
	num, den := h.View()
	for exps := range num.Terms() {
		var sum number.Rat
		for i, n := range exps {
			sum = sum.Add(of(num.Vars()[i]).Mul(number.Int(n)))
		}
		if sum.Cmp(power) > 0 {
			power = sum
		}
	}
	for _, d := range den { // each is a polynomial in the variable, or a power of it
		for _, name := range d.Base.Vars() {
			power = power.Sub(of(name).Mul(number.Int(d.Exp * d.Base.Degree(name))))
		}
	}
	return power
}
