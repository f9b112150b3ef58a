package verify

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/layer"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Matched checks a solution of a problem with a small parameter and conditions, by its residuals.
//
// Each piece is put into the equation in its own region, in the arithmetic of series. That knows how far the residual
// follows from the terms of the piece, and so far it must vanish. The same goes for the sum of the pieces in the
// conditions. The pieces have more terms than the user's solution, by as many as the problem can lose.
type Matched struct {
	*layer.Solution
	Eq         *equation.Equation
	Conditions []equation.Condition
	// Unchecked is told what is not proved.
	Unchecked func(format string, args ...any)
}

// Residuals checks the equation in every region, and the conditions.
func (m Matched) Residuals() {
	if m.Turning != nil {
		m.throughTurningPoint()
		return
	}
	for i, p := range m.Pieces {
		for _, f := range p.Amplitude {
			if precision, _ := f.Precision(); precision.Cmp(m.Remainder) < 0 {
				work.Fail("the solution has fewer terms than its error claims")
			}
		}
		m.confined(p)
		m.solvesEquation(p, i == 0)
	}
	for i, c := range m.Conditions {
		var sum expand.Entry
		for _, term := range c.Terms {
			for _, p := range m.Pieces {
				sum = sum.Add(m.Alg, m.valueAt(p, term).Times(m.Alg, term.Coeff))
			}
		}
		m.vanishes(sum.Series.AddScalar(m.Alg, m.Alg.Neg(c.Value)), fmt.Sprint("condition ", i+1))
	}
}

// vanishes fails unless every known term of a residual is zero.
func (m Matched) vanishes(residual *expand.Series, where string) {
	for _, term := range residual.Terms(m.Alg) {
		if !m.isZero(term.Coeff, where) {
			work.Fail("the residual in %s has a term in %s^(%v)", where, m.Eps, term.Power)
		}
	}
}

// isZero settles for digits where the normal form knows no relation, as between an integral and its derivatives.
func (m Matched) isZero(f scalar.Scalar, where string) bool {
	const bits = 64
	a := m.Alg
	if !a.HasPath(f) && !slices.ContainsFunc(a.Within(f), func(g *scalar.Generator) bool {
		return g.Function != nil && g.Function.Continued != nil
	}) {
		return a.IsZero(f)
	}
	point := a.Add(m.Origin(), scalar.Frac(m.Side(m.Origin()), 64))
	if !m.Ends[0].Infinite && !m.Ends[1].Infinite {
		point = a.Dot([]scalar.Scalar{scalar.Frac(3, 7), scalar.Frac(4, 7)},
			[]scalar.Scalar{m.Ends[0].Value, m.Ends[1].Value})
	}
	if z := a.Enclose(f, map[string]ball.Complex{m.X: a.Enclose(point, nil, 0, bits)}, 0, bits); !z.HasZero() {
		return false
	}
	m.Unchecked("exactly that the residual in %s vanishes. It does in ball arithmetic at one point", where)
	return true
}

// confined checks that an outer piece is analytic, and that a layer decays into the interval.
func (m Matched) confined(p layer.Piece) {
	a := m.Alg
	if p.Site == nil {
		for _, f := range p.Amplitude {
			for _, term := range f.Terms(a) {
				if kink, found := m.Kink(term.Coeff); found {
					work.Fail("%s may jump on the interval", a.Brief(kink))
				}
			}
		}
		return
	}
	coeffs, side := a.NeedCoeffs(a.Re(p.Exponent), m.W), m.Side(p.Site.At)
	if len(coeffs) < 2 || m.Sign(a.Mul(coeffs[len(coeffs)-1], a.PowInt(scalar.Int(side), len(coeffs)-1))) >= 0 {
		work.Fail("the layer at %s = %s does not decay into the interval", m.X, a.Brief(p.Site.At))
	}
}

// region returns the variable of a piece, the value of x in it, and the derivative of that variable by x.
func (m Matched) region(p layer.Piece) (variable string, x, speed scalar.Scalar) {
	a := m.Alg
	if p.Site == nil {
		return m.X, a.Symbol(m.X), scalar.Int(1)
	}
	thickness := a.PowRat(a.Symbol(m.Eps), p.Site.Stretch)
	return m.W, a.Add(p.Site.At, a.Mul(a.Symbol(m.W), thickness)), a.Inv(thickness)
}

// solvesEquation substitutes a piece. Only the outer solution takes the right side.
func (m Matched) solvesEquation(p layer.Piece, isForced bool) {
	a := m.Alg
	variable, x, speed := m.region(p)
	where := "the equation outside the layers"
	if p.Site != nil {
		where = fmt.Sprintf("the equation in the layer at %s = %s", m.X, a.Brief(p.Site.At))
	}
	local := func(f scalar.Scalar) scalar.Scalar { return m.At(f, x) }
	slope := a.Diff(p.Exponent, variable)
	for i, row := range m.Eq.Rows {
		var residual expand.Entry
		add := func(f *expand.Series, c scalar.Scalar) {
			residual = residual.Add(a, expand.Entry{Series: f}.Mul(a, expand.Entry{Scalar: c}))
		}
		switch {
		case !m.Eq.IsScalar():
			add(p.Amplitude[i].Diff(a, variable), speed)
			for j, c := range row {
				if c = a.Neg(local(c)); i == j {
					c = a.Add(c, a.Mul(speed, slope))
				}
				add(p.Amplitude[j], c)
			}
		case i == len(row)-1:
			// The exponential is taken out of the operator first, so that the terms that cancel cost no precision.
			coeffs := m.Eq.MonicCoeffs(a)
			for k, c := range coeffs {
				coeffs[k] = a.Mul(local(c), a.PowInt(speed, k))
			}
			f := p.Amplitude[0]
			for _, c := range equation.Shifted(a, coeffs, slope, variable) {
				add(f, c)
				f = f.Diff(a, variable)
			}
		default:
			continue
		}
		if isForced && m.Eq.IsForced() {
			residual.Series = residual.Series.AddScalar(a, a.Neg(m.Eq.Forcing[i]))
		}
		m.vanishes(residual.Series, where)
	}
}

// valueAt returns the entry of a piece that a term of a condition reads. A layer has none at the other end.
func (m Matched) valueAt(p layer.Piece, term equation.Term) expand.Entry {
	a := m.Alg
	variable, _, speed := m.region(p)
	point := term.At.Value
	if p.Site != nil {
		if term.At.Infinite || !a.Equal(point, p.Site.At) {
			return expand.Entry{}
		}
		point = scalar.Scalar{}
	}
	var f expand.Entry
	if m.Eq.IsScalar() {
		derivative := append(make([]scalar.Scalar, term.Entry), a.PowInt(speed, term.Entry))
		g := p.Amplitude[0]
		for _, c := range equation.Shifted(a, derivative, a.Diff(p.Exponent, variable), variable) {
			f, g = f.Add(a, expand.Entry{Series: g}.Mul(a, expand.Entry{Scalar: c})), g.Diff(a, variable)
		}
	} else {
		f.Series = p.Amplitude[term.Entry]
	}
	there := func(c scalar.Scalar) scalar.Scalar {
		if !term.At.Infinite {
			return a.Subs(c, map[string]scalar.Scalar{variable: point})
		}
		limit, finite := m.Limit(c, term.At)
		if !finite {
			work.Fail("the solution grows towards infinity")
		}
		return limit
	}
	phase := a.Apply("exp", a.Renamed(there(p.Exponent), m.Eps, m.Fast))
	return expand.Entry{Series: f.Series.Map(a, there).MulScalar(a, phase)}
}

// Sum returns a component of the composite that the pieces make.
func (m Matched) Sum(component int) (sum scalar.Scalar) {
	a := m.Alg
	if t := m.Turning; t != nil {
		body := a.SubsHeld(t.Body, map[string]scalar.Scalar{m.W: t.Argument})
		return a.Sum([]scalar.Scalar{t.Particular, m.Written(a.Mul(t.Factor, body)), t.Edge})
	}
	for _, p := range m.Pieces {
		values := map[string]scalar.Scalar{m.Fast: a.Symbol(m.Eps)}
		if _, _, speed := m.region(p); p.Site != nil {
			values[m.W] = a.Mul(speed, a.Sub(a.Symbol(m.X), p.Site.At))
		}
		sum = a.Add(sum, a.Subs(a.Mul(a.Apply("exp", p.Exponent), p.Amplitude[component].Truncate(a)), values))
	}
	return sum
}
