package limit

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A term is a coefficient, which varies more slowly than a gauge, times a real power of that.
type term struct{ coeff, power scalar.Scalar }

// A series has distinct powers in no order, and coefficients that may be zero though their forms are not. It has
// several remainders if parameters keep their powers from being compared: signs are assumed only where they decide.
type series struct {
	terms []term
	ends  []scalar.Scalar // the powers in the remainders
}

func monomial(coeff, power scalar.Scalar) series {
	if coeff.IsPlainZero() {
		return series{}
	}
	return series{terms: []term{{coeff, power}}}
}

func constant(c scalar.Scalar) series { return monomial(c, scalar.Scalar{}) }

// isAtLeast reports whether p ≥ q with no further assumption.
func (h *field) isAtLeast(p, q scalar.Scalar) bool {
	d := h.a.Sub(p, q)
	if h.a.IsConstant(d) {
		return h.likelySign(d) >= 0
	}
	key := d.Key()
	if _, known := h.implied[key]; !known {
		h.implied[key] = h.a.Given(nil, h.signs...).Signs(d).Within(inequality.Nonnegative)
	}
	return h.implied[key]
}

// least drops the powers that are at least another.
func (h *field) least(all []scalar.Scalar) (kept []scalar.Scalar) {
	for _, p := range all {
		if !slices.ContainsFunc(kept, func(q scalar.Scalar) bool { return h.isAtLeast(p, q) }) {
			kept = append(slices.DeleteFunc(kept, func(q scalar.Scalar) bool { return h.isAtLeast(q, p) }), p)
		}
	}
	return kept
}

// floors returns powers of which s is a remainder.
func (h *field) floors(s series) []scalar.Scalar {
	all := slices.Clone(s.ends)
	for _, t := range s.terms {
		all = append(all, t.power)
	}
	return h.least(all)
}

// dot returns the sum of the products of some pairs of series.
func (h *field) dot(left, right []series) series {
	a := h.a
	var ends []scalar.Scalar
	times := func(some []scalar.Scalar, s series) {
		if len(some) == 0 {
			return
		}
		for _, floor := range h.floors(s) {
			for _, end := range some {
				ends = append(ends, a.Add(end, floor))
			}
		}
	}
	for i, s := range left {
		times(s.ends, right[i])
		times(right[i].ends, s)
	}
	type group struct {
		power  scalar.Scalar
		xs, ys []scalar.Scalar
	}
	sum := series{ends: h.least(ends)}
	var groups []*group
	byPower := map[any]*group{}
	for i, s := range left {
		for _, t := range s.terms {
			a.Meter().Check()
			for _, u := range right[i].terms {
				power := a.Add(t.power, u.power)
				if slices.ContainsFunc(sum.ends, func(end scalar.Scalar) bool { return h.isAtLeast(power, end) }) {
					continue
				}
				g := byPower[power.Identity()]
				if g == nil {
					g = &group{power: power}
					byPower[power.Identity()], groups = g, append(groups, g)
				}
				g.xs, g.ys = append(g.xs, t.coeff), append(g.ys, u.coeff)
			}
		}
	}
	for _, g := range groups {
		if c := a.Dot(g.xs, g.ys); !c.IsPlainZero() {
			sum.terms = append(sum.terms, term{c, g.power})
		}
	}
	return sum
}

func (h *field) mul(s, u series) series { return h.dot([]series{s}, []series{u}) }

func (h *field) add(s, u series) series {
	one := constant(scalar.Int(1))
	return h.dot([]series{s, u}, []series{one, one})
}

// An expansion is in one gauge, with so many terms of each power series.
type expansion struct {
	*field
	w     *gauge
	count int
}

// expanding hands a series of u to a reader, with more terms each time that it fails with work.ErrPrecision.
func (h *field) expanding(u scalar.Scalar, w *gauge, read func(expansion, series)) {
	// Coefficients are functions, and far dearer than those of a solver.
	most := max(8, int(h.a.Meter().Limits().Terms)/8)
	for count := 2; ; count = min(2*count, most) {
		e := expansion{h, w, count}
		if work.Try(work.ErrPrecision, func() { read(e, e.of(u)) }) {
			return
		}
		if count == most {
			h.refuse("a part of it is zero in every term that was tried. Raise the bound with limits(terms=...)")
		}
	}
}

// first returns the term of the least power whose coefficient is not zero, unless s is exactly zero.
func (e expansion) first(s series) (first term, found bool) {
	a, terms := e.a, slices.Clone(s.terms)
	for len(terms) > 0 {
		i := 0
		for j, t := range terms {
			if e.likelySign(a.Sub(t.power, terms[i].power)) < 0 {
				i = j
			}
		}
		first = terms[i]
		e.requireBefore(first.power, s.ends)
		// Equal powers may have different forms.
		terms = slices.DeleteFunc(slices.Delete(terms, i, i+1), func(t term) bool {
			same := e.likelySign(a.Sub(t.power, first.power)) == 0
			if same {
				first.coeff = a.Add(first.coeff, t.coeff)
			}
			return same
		})
		if !e.leading(first.coeff).isZero() {
			for _, later := range e.floors(series{terms, s.ends}) {
				e.sign(a.Sub(later, first.power))
			}
			return first, true
		}
	}
	if len(s.ends) > 0 {
		work.Throw(work.ErrPrecision)
	}
	return term{}, false
}

func (e expansion) requireBefore(power scalar.Scalar, ends []scalar.Scalar) {
	if slices.ContainsFunc(ends, func(end scalar.Scalar) bool { return e.likelySign(e.a.Sub(end, power)) <= 0 }) {
		work.Throw(work.ErrPrecision)
	}
}

// split returns the terms of s whose powers are negative, its constant term, and the rest.
func (e expansion) split(s series) (large []term, c scalar.Scalar, small series) {
	e.requireBefore(scalar.Scalar{}, s.ends)
	small.ends = s.ends
	for _, t := range s.terms {
		switch sign := e.likelySign(t.power); {
		case sign == 0:
			c = e.a.Add(c, t.coeff)
		case sign > 0:
			small.terms = append(small.terms, t)
		case !e.leading(t.coeff).isZero():
			large = append(large, t)
			e.sign(t.power)
		}
	}
	for _, floor := range e.floors(small) {
		e.sign(floor)
	}
	return large, c, small
}

// value returns the sum of some terms.
func (e expansion) value(terms []term) scalar.Scalar {
	coeffs, gauges := make([]scalar.Scalar, len(terms)), make([]scalar.Scalar, len(terms))
	for i, t := range terms {
		coeffs[i], gauges[i] = t.coeff, e.a.Pow(e.w.symbol, t.power)
	}
	return e.a.Dot(coeffs, gauges)
}

// factor writes s as its first term times 1 + small.
func (e expansion) factor(s series) (first term, small series) {
	first, _ = e.first(s)
	e.divisor(first.coeff)
	rest := series{ends: s.ends}
	for _, t := range s.terms {
		if e.likelySign(e.a.Sub(t.power, first.power)) > 0 {
			rest.terms = append(rest.terms, t)
		}
	}
	return first, e.mul(rest, monomial(e.a.Inv(first.coeff), e.a.Neg(first.power)))
}

// compose puts a series that tends to 0 into a power series, by Horner's rule.
func (e expansion) compose(coeff func(k int) scalar.Scalar, small series) series {
	if len(small.terms)+len(small.ends) == 0 {
		return constant(coeff(0))
	}
	sum, one := series{ends: []scalar.Scalar{{}}}, constant(scalar.Int(1))
	for k := e.count - 1; k >= 0; k-- {
		sum = e.dot([]series{sum, constant(coeff(k))}, []series{small, one})
	}
	return sum
}

// binomial returns (1 + small)^q.
func (e expansion) binomial(small series, q number.Rat) series {
	return e.compose(func(k int) scalar.Scalar {
		c := number.Int(1)
		for j := range k {
			c = c.Mul(q.Sub(number.Int(j))).Div(number.Int(j + 1))
		}
		return scalar.FromRat(c)
	}, small)
}

// overFactorial returns c/k!.
func (e expansion) overFactorial(c scalar.Scalar, k int) scalar.Scalar {
	for j := 2; j <= k; j++ {
		c = e.a.Mul(c, scalar.Frac(1, j))
	}
	return c
}

// raised returns s^q. If q is not whole, the branch is that of the first term.
func (e expansion) raised(s series, q number.Rat) series {
	if n, whole := q.Int(); whole && n >= 0 {
		return e.multiplied(s, n)
	}
	first, small := e.factor(s)
	return e.mul(monomial(e.pow(first.coeff, q), e.a.Mul(first.power, scalar.FromRat(q))), e.binomial(small, q))
}

func (e expansion) multiplied(s series, n int) series {
	switch n {
	case 0:
		return constant(scalar.Int(1))
	case 1:
		return s
	}
	half := e.multiplied(s, n/2)
	if half = e.mul(half, half); n%2 == 0 {
		return half
	}
	return e.mul(half, s)
}

// logarithm returns that of s, on the branch of its first term.
func (e expansion) logarithm(s series) series {
	first, small := e.factor(s)
	c := e.log(first.coeff)
	if !first.power.IsPlainZero() {
		c = e.a.Add(c, e.a.Mul(first.power, e.logOfGauge(e.w)))
	}
	return e.compose(func(k int) scalar.Scalar {
		if k == 0 {
			return c
		}
		return scalar.Frac(2*(k%2)-1, k)
	}, small)
}
