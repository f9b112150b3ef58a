package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// The integral of x^(s - 1) g(x) is a meromorphic function of s, its Mellin transform. A term of an integrand may
// diverge where the sum does not, as in (exp(-a*x) - exp(-b*x))/x. Its transform is then continued, that of a pure
// power being 0, and the poles cancel in the sum. A factor log(x) is a derivative by s.

// A transform is that of a term, as a function of its powers of x and of the binomial.
type transform func(s, q scalar.Scalar) scalar.Scalar

// An endTerm behaves at an end like the distance from it to the power margin - 1, apart from logarithms.
type endTerm struct {
	mellinTerm
	margin scalar.Scalar
}

// ends gathers the terms that behave like powers at 0, and at the far end.
type ends struct{ near, far []endTerm }

// halfLine integrates over the positive numbers.
func (t *table) halfLine(f scalar.Scalar) (sum scalar.Scalar) {
	m := t.mellinSum(t.withoutOccupationLog(f))
	if poles := m.polesBesideZero(); !m.hasBinomial() {
		if second, ok := m.secondTerm(poles); ok && m.MayBeReal(second.coeff) && !m.looksNegative(second.coeff) {
			m.takeBinomial(poles)
		} else if t.IsRational(f, t.x) {
			giveUp() // its antiderivative gives a shorter form
		}
	}
	if m.hasBinomial() {
		m.require(m.second.coeff)
		m.require(m.second.degree)
	}
	var e ends
	if slices.ContainsFunc(m.terms, func(term mellinTerm) bool { return m.Depends(term.rational, logOfX) }) {
		requireCoarse(m.terms[0].s, 1) // with a derivative by s, the transform does not see its value
	}
	var values []func() scalar.Scalar // computed once the integral is known to converge
	for _, term := range m.terms {
		cleared, isLaurent := m.cleared(term)
		start := endTerm{term, m.Add(term.s, scalar.Int(m.lowest(term.rational)))}
		end := m.Add(term.s, m.Add(scalar.Int(m.degree(term.rational)), m.Mul(term.q, m.second.degree)))
		far := endTerm{term, m.Neg(end)}
		isPlain := cleared.q.IsPlainZero() && !m.Depends(term.rational, logOfBinomial)
		var value transform
		switch {
		case term.function != nil:
			if !isLaurent || !isPlain || m.occupation != nil {
				giveUp()
			}
			value = m.ofFunction(term, start, end, &e)
		case m.occupation == nil && term.decays == nil && isLaurent:
			e.near, e.far = append(e.near, start), append(e.far, far)
			if isPlain {
				continue
			}
			value = m.betaOnHalfLine
		case m.occupation == nil && term.decays == nil && !m.hasBinomial():
			e.near, e.far = append(e.near, start), append(e.far, far)
			values = append(values, func() scalar.Scalar { return m.keyhole(term) })
			continue
		case !isLaurent || !isPlain:
			giveUp()
		case m.occupation != nil:
			value = m.occupied(term, start, far, &e)
		default:
			value = m.euler(term, start, far, &e)
		}
		values = append(values, func() scalar.Scalar { return m.transformed(cleared, value) })
	}
	m.requireConvergence(e.near, expand.Point{}, m.Symbol(m.x))
	m.requireConvergence(e.far, expand.Point{Infinite: true}, m.Inv(m.Symbol(m.x)))
	for _, value := range values {
		sum = m.Add(sum, value())
	}
	return sum
}

// unitInterval integrates powers of x and of 1 - x^m, and of their logarithms, from 0 to 1.
func (t *table) unitInterval(f scalar.Scalar) (sum scalar.Scalar) {
	m := t.mellinSum(f)
	m.takeBinomial(m.polesBesideZero())
	m.takeBinomial(m.Sub(scalar.Int(1), m.Symbol(m.x)))
	if m.occupation != nil || !m.Same(m.second.coeff, scalar.Int(-1)) {
		giveUp()
	}
	m.require(m.second.degree)
	var e ends
	var cleared []mellinTerm
	for _, term := range m.terms {
		c, ok := m.cleared(term)
		if !ok || term.decays != nil || term.function != nil {
			giveUp()
		}
		cleared = append(cleared, c)
		e.near = append(e.near, endTerm{term, m.Add(term.s, scalar.Int(m.lowest(term.rational)))})
		atOne := m.lowest(m.at(term.rational, m.Add(m.Symbol(m.x), scalar.Int(1))))
		e.far = append(e.far, endTerm{term, m.Add(term.q, scalar.Int(atOne+1))})
	}
	m.requireConvergence(e.near, expand.Point{}, m.Symbol(m.x))
	m.requireConvergence(e.far, expand.Point{Value: scalar.Int(1)}.From(expand.Below), m.binomial)
	for _, term := range cleared {
		sum = m.Add(sum, m.transformed(term, func(s, q scalar.Scalar) scalar.Scalar {
			return m.Div(m.beta(m.Div(s, m.second.degree), m.Add(q, scalar.Int(1))), m.second.degree)
		}))
	}
	return sum
}

// requireConvergence takes the integral to converge at an end, from which the distance is measured by a given
// function. Terms whose margins differ by rationals may cancel, and the series of their sum tells how far.
func (m *mellinSum) requireConvergence(terms []endTerm, at expand.Point, distance scalar.Scalar) {
	for len(terms) > 0 {
		least, akin := terms[0].margin, []endTerm{}
		terms = slices.DeleteFunc(terms, func(term endTerm) bool {
			gap, isAkin := m.Sub(term.margin, least).Rat()
			if isAkin {
				akin = append(akin, term)
			}
			if isAkin && gap.Sign() < 0 {
				least = term.margin
			}
			return isAkin
		})
		if q, isNumber := least.Rat(); isNumber && q.Sign() > 0 {
			continue
		}
		// A logarithm may be small at the end too.
		if r := akin[0].rational; len(akin) > 1 || m.Depends(r, logOfX) || m.Depends(r, logOfBinomial) {
			sum := m.Sum(seq.Map(akin, func(term endTerm) scalar.Scalar { return term.written() }))
			work.Succeeds(func() { least = m.margin(sum, least, at, distance) })
		}
		m.require(m.Re(least))
	}
}

// margin returns that of f at an end. It differs from a given bound by a rational.
func (m *mellinSum) margin(f, bound scalar.Scalar, at expand.Point, distance scalar.Scalar) scalar.Scalar {
	a := m.Aside()
	shift := scalar.Int(1)
	if at.Infinite { // dx is the differential of the distance over its square
		shift = scalar.Int(-1)
	}
	if _, isNumber := bound.Rat(); !isNumber {
		f, shift = a.Mul(f, a.Pow(distance, a.Neg(bound))), a.Add(shift, bound)
	}
	lead, nonzero := expand.Leading(a, f, m.x, at)
	if !nonzero {
		giveUp()
	}
	return a.Add(scalar.FromRat(lead.Power), shift)
}

// transformed returns the integral of a term whose rational function is a polynomial in x and 1/x.
func (m *mellinSum) transformed(term mellinTerm, value transform) (sum scalar.Scalar) {
	coeffs, lowest, _ := m.laurentCoeffs(term.rational)
	for i, c := range coeffs {
		sum = m.Add(sum, m.withLogs(c, m.Add(term.s, scalar.Int(lowest+i)), term.q, value))
	}
	return sum
}

// withLogs returns the finite part of a transform at s and q, with the derivatives that a polynomial in the symbols
// for the logarithms stands for.
func (m *mellinSum) withLogs(logs, s, q scalar.Scalar, value transform) (sum scalar.Scalar) {
	inX, _ := m.Coeffs(logs, logOfX)
	for i, c := range inX {
		inBinomial, _ := m.Coeffs(c, logOfBinomial)
		for j, c := range inBinomial {
			if !c.IsPlainZero() {
				sum = m.Add(sum, m.Product(c, m.factorial(i), m.factorial(j), m.coefficient(value, s, q, i, j)))
			}
		}
	}
	return sum
}

// coefficient returns one of the Laurent series of a transform about s and q. It expands only by what it must.
func (m *mellinSum) coefficient(value transform, s, q scalar.Scalar, i, j int) (c scalar.Scalar) {
	const ds, dq = "the change of s", "the change of q"
	extract := func(f scalar.Scalar, symbol string, n int) scalar.Scalar {
		c, _ := expand.Coeff(m.Algebra, f, symbol, expand.Point{}, number.Int(n))
		return c
	}
	moved := m.Add(s, m.Symbol(ds))
	if i == 0 && j == 0 && work.Try(work.ErrDivisionByZero, func() { c = value(s, q) }) ||
		j == 0 && work.Try(work.ErrDivisionByZero, func() { c = extract(value(moved, q), ds, i) }) {
		return c
	}
	return extract(extract(value(moved, m.Add(q, m.Symbol(dq))), dq, j), ds, i)
}

func (m *mellinSum) gamma(s scalar.Scalar) scalar.Scalar { return m.Apply("gamma", s) }

// beta is Euler's function. Where the sum of its arguments is whole, the reflection formula gives it a shorter form.
func (m *mellinSum) beta(p, q scalar.Scalar) scalar.Scalar {
	n, isWhole := m.Add(p, q).Int()
	if _, isInt := p.Int(); !isWhole || n < 1 || isInt {
		return m.Div(m.Mul(m.gamma(p), m.gamma(q)), m.gamma(m.Add(p, q)))
	}
	requireCoarse(p, 1)
	value := m.Div(m.Pi(), m.Apply("sin", m.Mul(m.Pi(), p)))
	for k := 1; k < n; k++ {
		value = m.Product(value, m.Sub(scalar.Int(k), p), scalar.Frac(1, k))
	}
	return value
}

// betaOnHalfLine is the transform of (1 + c x^m)^q.
func (m *mellinSum) betaOnHalfLine(s, q scalar.Scalar) scalar.Scalar {
	p := m.Div(s, m.second.degree)
	return m.Product(m.beta(p, m.Neg(m.Add(p, q))), m.raised(m.second.coeff, m.Neg(p)), m.Inv(m.second.degree))
}

// keyhole integrates a power times a rational function, by its partial fractions. The line passes above each positive
// pole, which the other terms must cancel. That is the side on which the principal power puts it.
func (m *mellinSum) keyhole(term mellinTerm) (sum scalar.Scalar) {
	poles := m.poles(term.rational)
	requireCoarse(term.s, len(poles))
	for i, p := range poles {
		if p.at.IsPlainZero() {
			continue
		}
		if m.Im(p.at).IsPlainZero() && (m.looksNegative(p.at) || !m.isRegularAt(m.f, p.at)) {
			m.require(m.Neg(p.at))
		}
		power := m.powerAt(p.at, poles[:i])
		for n, c := range p.coeffs {
			sum = m.Add(sum, m.withLogs(c, term.s, term.q, func(s, _ scalar.Scalar) scalar.Scalar {
				rest := m.Sub(scalar.Int(n+1), s)
				return m.Product(m.beta(s, rest), power(s), m.PowInt(m.Neg(p.at), -n-1))
			}))
		}
	}
	return sum
}

// powerAt returns the powers of -r. Those of the second root of a quadratic are written with those of the first, if
// both are negative, which halves the radicals.
func (m *mellinSum) powerAt(r scalar.Scalar, earlier []pole) func(s scalar.Scalar) scalar.Scalar {
	for _, p := range earlier {
		if product := m.Mul(r, p.at); !r.IsPlain() && product.IsPlain() && !product.IsPlainZero() &&
			m.Im(r).IsPlainZero() && m.knownSign(r) < 0 && m.knownSign(product) > 0 {
			return func(s scalar.Scalar) scalar.Scalar { return m.Div(m.Pow(product, s), m.Pow(m.Neg(p.at), s)) }
		}
	}
	return func(s scalar.Scalar) scalar.Scalar { return m.raised(m.Neg(r), s) }
}

// euler returns the transform of exp(-p x^m), or of that times exp(-r/x^m). It adds the ends where neither decays.
func (m *mellinSum) euler(term mellinTerm, near, far endTerm, e *ends) transform {
	d := term.decays[0]
	sign := m.sign(d.degree)
	size := m.Mul(d.degree, scalar.Int(sign))
	if len(term.decays) > 1 {
		other := term.decays[1]
		if len(term.decays) > 2 || !m.Same(other.degree, m.Neg(d.degree)) {
			giveUp()
		}
		m.require(d.coeff)
		m.require(other.coeff)
		return func(s, _ scalar.Scalar) scalar.Scalar {
			order, p, r := m.Div(s, d.degree), m.Sqrt(d.coeff), m.Sqrt(other.coeff)
			bessel := m.ApplyWith("bessel_k", []scalar.Scalar{order}, m.Product(scalar.Int(2), p, r))
			return m.Product(scalar.Int(2), m.Pow(r, order), m.Pow(p, m.Neg(order)), bessel, m.Inv(size))
		}
	}
	damped := far
	if sign > 0 {
		e.near = append(e.near, near)
	} else {
		e.far, damped = append(e.far, far), near
	}
	if !m.decays(d.coeff) { // an oscillation adds its degree to the margin
		m.require(m.Re(m.Add(damped.margin, size)))
	}
	return func(s, _ scalar.Scalar) scalar.Scalar {
		order := m.Div(s, d.degree)
		return m.Product(m.gamma(order), m.raised(d.coeff, m.Neg(order)), m.Inv(size))
	}
}
