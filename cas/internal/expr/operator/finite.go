package operator

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A function of the number of a fermion or a spin is known by its few values, and kept as the polynomial through them.

// A power is a term of such a polynomial.
type power struct {
	exponent int
	weight   number.Rat
}

// interpolate returns the polynomial with some values at the lowest levels of a mode, by Newton's differences.
func (r Ring) interpolate(m *Mode, values []number.Rat) (powers []power) {
	differences := slices.Clone(values)
	for order := 1; order < len(values); order++ {
		r.A.Meter().Check()
		for i := len(values) - 1; i >= order; i-- {
			differences[i] = differences[i].Sub(differences[i-1]).Div(number.Int(order))
		}
	}
	var coeffs []number.Rat
	for level, d := range slices.Backward(differences) {
		r.A.Meter().Check()
		coeffs = slices.Insert(coeffs, 0, d)
		for i := range len(coeffs) - 1 {
			coeffs[i] = coeffs[i].Sub(m.Occupation(level).Mul(coeffs[i+1]))
		}
	}
	for exponent, c := range coeffs {
		if !c.IsZero() {
			powers = append(powers, power{exponent, c})
		}
	}
	return powers
}

// middles returns the number of levels that the middle of a factor can be at.
func (f Factor) middles() int { return f.Mode.States() - f.Up - f.Down }

type finiteKey struct {
	kind  Kind
	twice int
	f, g  Factor // without their modes
}

// finiteProduct returns the polynomial in the middle of f*g.
func (p *products) finiteProduct(f, g Factor, m meeting) []power {
	f.Mode, g.Mode = nil, nil
	mode := m.Mode
	key := finiteKey{mode.Kind, mode.Twice, f, g}
	powers, known := p.finite[key]
	if known {
		return powers
	}
	degree := f.Power + g.Power + 2*(m.pairs+m.closed)
	p.allowPower(degree)
	var values []number.Rat
	for level := range min(degree+1, m.result().middles()) {
		low := level - m.closed
		value := mode.rungs(low, m.closed).Mul(mode.rungs(low+m.above[0]+m.above[1], m.pairs))
		for side, exponent := range [...]int{f.Power, g.Power} {
			value = value.Mul(mode.Occupation(low+m.above[side]).Pow(p.A.Meter(), exponent))
		}
		values = append(values, value)
	}
	p.finite[key] = p.interpolate(mode, values)
	return p.finite[key]
}

// Occupations give values to the symbols of number operators.
type Occupations = map[string]scalar.Scalar

// Tabulate changes terms at each occupation of some fermions and spins, in their middle. The terms all shift those
// modes as the model does. The change is given the terms with the occupations put in, and may reuse their slice.
func (r Ring) Tabulate(model Term, terms []Term, modes []*Mode, change func(Occupations, []Term) []Term) []Term {
	count := 1
	for _, m := range modes {
		count *= model.factor(m).middles()
		r.allowTerms(count)
	}
	t := &table{Ring: r, model: model, change: change, at: Occupations{}, bases: map[string][][]power{}}
	return t.fill(slices.Clone(terms), modes)
}

type table struct {
	Ring
	model  Term
	change func(Occupations, []Term) []Term
	at     Occupations
	bases  map[string][][]power
}

func (t *table) fill(terms []Term, modes []*Mode) (filled []Term) {
	t.A.Meter().Check()
	if len(modes) == 0 {
		return t.change(maps.Clone(t.at), terms)
	}
	m := modes[0]
	bare := t.model.factor(m)
	bare.Power = 0
	for level, basis := range t.lagrange(bare) {
		n := m.Occupation(level)
		t.at[m.Symbol] = scalar.FromRat(n)
		var here []Term
		for _, s := range terms {
			here = append(here, s.with(bare, t.scaled(s.Coeff, n.Pow(t.A.Meter(), s.factor(m).Power))))
		}
		for _, s := range t.fill(t.merge(here), modes[1:]) {
			for _, p := range basis {
				filled = append(filled, s.with(Factor{m, bare.Up, p.exponent, bare.Down}, t.scaled(s.Coeff, p.weight)))
			}
		}
	}
	return t.merge(filled)
}

// lagrange returns for each level the polynomial that is 1 there, and 0 at the others.
func (t *table) lagrange(f Factor) [][]power {
	if t.bases[f.Mode.Symbol] == nil {
		t.allowTerms(f.middles() * f.middles())
		for level := range f.middles() {
			values := make([]number.Rat, f.middles())
			values[level] = number.Int(1)
			t.bases[f.Mode.Symbol] = append(t.bases[f.Mode.Symbol], t.interpolate(f.Mode, values))
		}
	}
	return t.bases[f.Mode.Symbol]
}

// FiniteModes returns the fermions and spins whose numbers a scalar holds.
func FiniteModes(a *scalar.Algebra, f scalar.Scalar) (modes []*Mode) {
	for _, symbol := range Numbers(a, f) {
		if m := ModeOf(symbol); m.isFinite() {
			modes = append(modes, m)
		}
	}
	return modes
}

// FromDiagonal returns the operator that a scalar in the symbols of any number operators stands for.
func (r Ring) FromDiagonal(f scalar.Scalar) *Operator {
	return r.Collect(r.Tabulate(Term{}, nil, FiniteModes(r.A, f), func(at Occupations, _ []Term) []Term {
		return []Term{{Coeff: r.A.Subs(f, at)}}
	}))
}

// Diagonal undoes FromDiagonal. If x is no function of the number operators, it returns a term that is none.
func (r Ring) Diagonal(x *Operator) (f scalar.Scalar, fault *Operator) {
	parts := make([]scalar.Scalar, len(x.Terms))
	for i, t := range x.Terms {
		if !t.IsDiagonal() {
			return f, t.Operator()
		}
		parts[i] = t.Coeff
		for _, g := range t.Factors {
			parts[i] = r.A.Mul(parts[i], r.A.PowInt(r.A.Symbol(g.Mode.Symbol), g.Power))
		}
	}
	return r.A.Sum(parts), nil
}
