// Package well expands the levels of a particle near a minimum of its potential.
//
// The problem: the n-th eigenvalue of -ħ²/2 d²/dx² + V, as a series in ħ. With the curvature ω² at the minimum and
// x = g ξ for g² = ħ/ω, it is that of an oscillator in ξ whose perturbations are powers of g. The hypervirial
// relations give the moments of ξ from the energy, and the Hellmann-Feynman theorem the energy from the moments.
// No wave function is needed, so n may be a symbol, and order N takes about N³ products of coefficients.
//
// The method is Swenson and Danforth's.
package well

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Potential is the Taylor series of one at a minimum. It may depend on ħ.
type Potential struct {
	// Terms[b][m] multiplies ħ^b x^m. They go as far as the order of the level needs.
	Terms [][]scalar.Scalar
	// Nonzero is what the expansion divided by.
	Nonzero []scalar.Scalar
}

// Expand returns the terms of v that a level needs through an order.
func Expand(a *scalar.Algebra, v scalar.Scalar, x, hbar string, at scalar.Scalar, order int) *Potential {
	p := &Potential{}
	taylor := func(f scalar.Scalar, symbol string, at expand.Point, last int) []scalar.Scalar {
		s := expand.Scalar(a, f, symbol, at, number.Int(last))
		if s.Point().Side != at.Side || slices.ContainsFunc(s.Terms(a), func(t expand.Term) bool {
			return !t.Power.IsInt() || t.Power.Sign() < 0 || a.Depends(t.Coeff, symbol)
		}) {
			work.Fail("the potential is not analytic at %s = %s, so it has no Taylor series there", symbol,
				a.Brief(at.Value))
		}
		p.Nonzero = append(p.Nonzero, s.Nonzero()...)
		return seq.Map(matrix.Span(0, last+1), func(m int) scalar.Scalar { return s.Coeff(a, number.Int(m)) })
	}
	order = max(order, 1)
	for b, f := range taylor(v, hbar, expand.Point{Side: expand.Above}, order) {
		p.Terms = append(p.Terms, taylor(f, x, expand.Point{Value: at}, 2*(order-b)))
	}
	p.Nonzero = slices.DeleteFunc(a.Provisos(p.Nonzero...), func(f scalar.Scalar) bool { return a.Depends(f, x) })
	return p
}

// Slope returns the first derivative where ħ is 0.
func (p *Potential) Slope() scalar.Scalar { return p.Terms[0][1] }

// Curvature returns the second, which is the square of the frequency.
func (p *Potential) Curvature(a *scalar.Algebra) scalar.Scalar {
	return a.Mul(scalar.Int(2), p.Terms[0][2])
}

// A term of the perturbation is coeff g^weight ξ^power.
type term struct {
	power, weight int
	coeff         field.Elem
}

// Level returns the coefficients of level n in powers of ħ. It takes the slope for 0, and the curvature for positive.
func (p *Potential) Level(a *scalar.Algebra, n scalar.Scalar, order int) []scalar.Scalar {
	// The terms are even or odd in n + 1/2, so in that symbol they are half as long.
	const action = "the action"
	curvature, start := p.Curvature(a), a.Add(n, scalar.Frac(1, 2))
	omega, unperturbed := a.Sqrt(curvature), start
	if !a.IsConstant(n) {
		unperturbed = a.Symbol(action)
	}
	var terms []term
	coeffs := []scalar.Scalar{unperturbed}
	for b, row := range p.Terms {
		for m, c := range row {
			if weight := m + 2*b - 2; weight >= 0 && (b > 0 || m > 2) && !c.IsPlainZero() {
				terms = append(terms, term{power: m, weight: weight})
				coeffs = append(coeffs, a.Div(a.Mul(c, a.PowInt(omega, b)), curvature))
			}
		}
	}
	frame := a.Frame(coeffs...)
	for i := range terms {
		terms[i].coeff = frame.In(coeffs[i+1])
	}
	level, scale := []scalar.Scalar{p.Terms[0][0]}, omega
	for _, e := range energies(frame.Field(), frame.In(unperturbed), terms, order) {
		level = append(level, a.Mul(scale, a.Subs(frame.Out(e), map[string]scalar.Scalar{action: start})))
		scale = a.Div(scale, omega)
	}
	return level
}

// energies returns so many coefficients of the even powers of g, for (p² + ξ²)/2 and some terms. The odd ones are 0.
func energies(k field.Field, unperturbed field.Elem, terms []term, count int) []field.Elem {
	if count == 0 {
		return nil
	}
	// A constant of weight 0 only shifts the level.
	shift := k.Zero()
	if i := slices.IndexFunc(terms, func(t term) bool { return t.weight == 0 }); i >= 0 {
		shift, terms = terms[i].coeff, slices.Delete(slices.Clone(terms), i, i+1)
	}
	last, e := 2*(count-1), []field.Elem{unperturbed}
	// moments[s][j] is the coefficient of g^s in the mean of ξ^j. It is 0 unless s + j is even.
	var moments [][]field.Elem
	var left, right []field.Elem
	add := func(c field.Elem, s, j int) {
		if s >= 0 && j >= 0 {
			left, right = append(left, c), append(right, moments[s][j])
		}
	}
	sum := func() field.Elem {
		total := k.Dot(left, right)
		left, right = left[:0], right[:0]
		return total
	}
	for s := range last {
		k.Meter().Report("expanding the level", s/2, count-1)
		moments = append(moments, field.Zeros(k, last+3-s))
		if s == 0 {
			moments[0][0] = k.One()
		}
		// The mean of [H, ξ^j p] is 0, which gives moment j + 1 from lower ones and from earlier orders.
		for j := 1 - s%2; j+1 < len(moments[s]); j += 2 {
			for i := 0; 2*i <= s; i++ {
				add(e[i], s-2*i, j-1)
			}
			fromEnergy := sum()
			left, right = append(left, field.Int(k, 2*j)), append(right, fromEnergy)
			add(k.FromRat(number.Frac(j*(j-1)*(j-2), 4)), s, j-3)
			for _, t := range terms {
				if t.weight <= s {
					add(k.Mul(field.Int(k, -2*j-t.power), t.coeff), s-t.weight, j-1+t.power)
				}
			}
			moments[s][j+1] = k.Mul(sum(), k.FromRat(number.Frac(1, j+1)))
		}
		if s%2 == 1 { // the derivative of the level by g is the mean of that of H
			for _, t := range terms {
				add(k.Mul(k.FromRat(number.Frac(t.weight, s+1)), t.coeff), s+1-t.weight, t.power)
			}
			e = append(e, sum())
		}
	}
	e[0] = k.Add(e[0], shift)
	return e
}
