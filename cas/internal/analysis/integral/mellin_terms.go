package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A monomial is coeff*x^degree, for positive x. The degree is any scalar.
type monomial struct{ coeff, degree scalar.Scalar }

// A mellinTerm is rational * x^(s - 1) * B^q * exp(-sum of the decays), where B is the binomial of the integrand. The
// rational function may hold two symbols that stand for the logarithms of x and of B.
type mellinTerm struct {
	rational, s, q scalar.Scalar
	decays         []monomial
	function       *scalar.Generator // a special one that is a factor too, or nil
	// written is the term as the integrand has it.
	written func() scalar.Scalar
}

// The symbols for the logarithms, which no user can write.
const (
	logOfX        = "the logarithm of the variable"
	logOfBinomial = "the logarithm of the binomial"
)

// A mellinSum is an integrand as a sum of such terms, over a polynomial in one exponential.
type mellinSum struct {
	*table
	f     scalar.Scalar
	terms []mellinTerm
	// The binomial is 1 + second, or is 1 if the integrand has none.
	binomial scalar.Scalar
	second   monomial
	// occupation is the exponential in the denominator below, or nil.
	occupation *scalar.Generator
	below      scalar.Scalar
}

// monomial reads h as one.
func (t *table) monomial(h scalar.Scalar) (m monomial, ok bool) {
	if !t.isMadeOfPowers(h) {
		return m, false
	}
	if m.degree = t.Div(t.Mul(t.Symbol(t.x), t.Diff(h, t.x)), h); t.Depends(m.degree, t.x) {
		return m, false
	}
	return monomial{t.at(h, scalar.Int(1)), m.degree}, true
}

// isMadeOfPowers reports whether h has no branch point but 0.
func (in integrator) isMadeOfPowers(h scalar.Scalar) bool {
	return !slices.ContainsFunc(in.Within(h), func(g *scalar.Generator) bool {
		return g.Depends(in.x) && g.Kind != scalar.KindSymbol && g.Kind != scalar.KindExp &&
			(g.Kind != scalar.KindRadical && g.Kind != scalar.KindLog ||
				in.Depends(in.Div(g.Arg, in.Symbol(in.x)), in.x))
	})
}

// secondTerm reads h as a multiple of 1 + c x^m, and returns c x^m. A polynomial may have a power of x for a factor.
func (t *table) secondTerm(h scalar.Scalar) (second monomial, ok bool) {
	x := t.Symbol(t.x)
	if coeffs, _, ok := t.laurentCoeffs(h); ok {
		first := slices.IndexFunc(coeffs, func(c scalar.Scalar) bool { return !c.IsPlainZero() })
		h = t.FromCoeffs(coeffs[first:], t.x)
	}
	if !t.Depends(h, t.x) {
		return second, false
	}
	if second, ok = t.monomial(t.Mul(x, t.Diff(h, t.x))); !ok || second.degree.IsPlainZero() || !t.isMadeOfPowers(h) {
		return second, false
	}
	second.coeff = t.Div(second.coeff, second.degree)
	first := t.Sub(t.at(h, scalar.Int(1)), second.coeff)
	if first.IsPlainZero() {
		return second, false
	}
	return monomial{t.Div(second.coeff, first), second.degree}, true
}

// takeBinomial makes h the binomial, if there is none yet and h is one.
func (m *mellinSum) takeBinomial(h scalar.Scalar) {
	if m.hasBinomial() {
		return
	}
	if second, ok := m.secondTerm(h); ok {
		m.second = second
		m.binomial = m.Add(scalar.Int(1), m.Mul(second.coeff, m.Aside().Pow(m.Symbol(m.x), second.degree)))
	}
}

func (m *mellinSum) hasBinomial() bool { return !m.second.coeff.IsPlainZero() }

// factored writes a base as c x^k B^j. The last two are positive, so a power or a logarithm takes them apart.
func (m *mellinSum) factored(base scalar.Scalar) (rest monomial, j int) {
	m.takeBinomial(base)
	if !m.IsPolynomial(base, m.x) {
		m.takeBinomial(m.Inv(base))
	}
	for _, j := range []int{0, 1, -1, 2, -2} {
		if rest, ok := m.monomial(m.Mul(base, m.PowInt(m.binomial, -j))); ok {
			return rest, j
		}
	}
	giveUp()
	return rest, 0
}

// mellinSum reads an integrand.
func (t *table) mellinSum(f scalar.Scalar) *mellinSum {
	m := &mellinSum{table: t, f: f, binomial: scalar.Int(1), below: scalar.Int(1)}
	summands, below := t.summands(f)
	shared := mellinTerm{rational: scalar.Int(1), s: scalar.Int(1)}
	for _, d := range below {
		gs := t.generators(d.Base)
		if _, ok := t.monomial(gs[0].Arg); !ok || gs[0].Kind != scalar.KindExp {
			m.multiply(&shared, d.Base, scalar.Int(-d.Exp))
			continue
		}
		// The factor may be in a power of the exponential that f is written in.
		all := t.generators(f)
		i := slices.IndexFunc(all, func(g *scalar.Generator) bool {
			_, isPower := t.Div(g.Arg, gs[0].Arg).Rat()
			return g.Kind == scalar.KindExp && isPower
		})
		if len(gs) > 1 || i < 0 || m.occupation != nil && m.occupation != all[i] {
			giveUp()
		}
		m.occupation, m.below = all[i], t.Mul(m.below, t.PowInt(d.Base, d.Exp))
	}
	for _, s := range summands {
		term := shared
		term.rational = t.Mul(s.rational, shared.rational)
		term.written = func() scalar.Scalar {
			value := t.Mul(s.rational, t.product(s.kernel))
			for _, d := range below {
				value = t.Mul(value, t.PowInt(d.Base, -d.Exp))
			}
			return value
		}
		for _, g := range s.kernel {
			m.read(&term, g)
		}
		m.terms = append(m.terms, term)
	}
	return m
}

// multiply multiplies a term by the principal power of a base.
func (m *mellinSum) multiply(term *mellinTerm, base, exponent scalar.Scalar) {
	rest, j := m.factored(base)
	if m.Depends(exponent, m.x) {
		giveUp()
	}
	term.rational = m.Mul(term.rational, m.Pow(rest.coeff, exponent))
	term.s, term.q = m.Add(term.s, m.Mul(rest.degree, exponent)), m.Add(term.q, m.Mul(scalar.Int(j), exponent))
}

// read multiplies a term by a power of a generator.
func (m *mellinSum) read(term *mellinTerm, g generatorPower) {
	switch {
	case g.Kind == scalar.KindRadical:
		m.multiply(term, g.Arg, scalar.Frac(g.exp, g.Index))
	case g.Kind == scalar.KindLog && g.exp > 0:
		rest, j := m.factored(g.Arg)
		log := m.Dot([]scalar.Scalar{scalar.Int(1), rest.degree, scalar.Int(j)},
			[]scalar.Scalar{m.Apply("log", rest.coeff), m.Symbol(logOfX), m.Symbol(logOfBinomial)})
		term.rational = m.Mul(term.rational, m.PowInt(log, g.exp))
	case g.Kind == scalar.KindExp:
		powers, exponent := m.SplitExponent(m.Mul(g.Arg, scalar.Int(g.exp)))
		for _, p := range powers {
			if p.Log.Depends(m.x) {
				m.multiply(term, p.Log.Arg, p.Exponent)
			} else {
				exponent = m.Add(exponent, m.Mul(m.Variable(p.Log.Name), p.Exponent))
			}
		}
		m.readDecay(term, exponent)
	case g.Kind == scalar.KindFunction && g.Function.Special && g.exp == 1 && term.function == nil:
		term.function = g.Generator
	default:
		giveUp()
	}
}

// readDecay multiplies a term by the exponential of a monomial.
func (m *mellinSum) readDecay(term *mellinTerm, exponent scalar.Scalar) {
	if !m.Depends(exponent, m.x) {
		term.rational = m.Mul(term.rational, m.Apply("exp", exponent))
		return
	}
	decay, ok := m.monomial(m.Neg(exponent))
	if !ok {
		giveUp()
	}
	term.decays = slices.Clone(term.decays)
	if i := slices.IndexFunc(term.decays, func(d monomial) bool { return m.Same(d.degree, decay.degree) }); i >= 0 {
		term.decays[i].coeff = m.Add(term.decays[i].coeff, decay.coeff)
	} else {
		term.decays = append(term.decays, decay)
	}
}

// cleared moves the denominator of a term into the power of the binomial, if it divides one.
func (m *mellinSum) cleared(term mellinTerm) (mellinTerm, bool) {
	_, den := term.rational.View()
	highest := 0
	for _, d := range den {
		if d.Base.Len() > 1 && d.Base.Degree(m.x) > 0 {
			highest = max(highest, d.Exp)
		}
	}
	term.rational, term.q = m.Mul(term.rational, m.PowInt(m.binomial, highest)), m.Sub(term.q, scalar.Int(highest))
	_, _, ok := m.laurentCoeffs(term.rational)
	return term, ok
}

// lowest returns the order of a rational function at 0.
func (m *mellinSum) lowest(r scalar.Scalar) int {
	return -m.degree(m.at(r, m.Inv(m.Symbol(m.x))))
}

// polesBesideZero returns the product of the factors of the denominators, other than x.
func (m *mellinSum) polesBesideZero() scalar.Scalar {
	product := scalar.Int(1)
	for _, term := range m.terms {
		for _, p := range m.denominators(term.rational) {
			if _, isX := p.Symbol(); !isX {
				product = m.LCM(product, p)
			}
		}
	}
	return product
}
