package limit

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A gauge is a positive function that tends to 0. Each in the scale does so faster than any power of those before it,
// and its logarithm is made of those. Gruntz calls it ω.
type gauge struct {
	symbol scalar.Scalar
	name   string
	rank   int           // its place in the scale
	log    scalar.Scalar // zero for the slowest, until that is needed
}

// newGauge inserts one into the scale.
func (h *field) newGauge(rank int) *gauge {
	w := &gauge{}
	w.symbol = h.newSymbol("gauge", &symbol{w, func(expansion) series { return monomial(scalar.Int(1), scalar.Int(1)) }})
	w.name, _ = w.symbol.Symbol()
	h.scale = slices.Insert(h.scale, rank, w)
	for i, v := range h.scale {
		v.rank = i
	}
	return w
}

// logOfGauge extends the scale downwards if it must. That takes the place of Gruntz's substitution of exp(x) for x.
func (h *field) logOfGauge(w *gauge) scalar.Scalar {
	if w.log.IsPlainZero() {
		w.log = h.a.Neg(h.a.Inv(h.newGauge(0).symbol))
	}
	return w.log
}

// powers are the exponents in a product of gauges. None is plainly zero.
type powers map[*gauge]scalar.Scalar

// product returns that of the gauges to their powers, each times q.
func (h *field) product(p powers, q number.Rat) scalar.Scalar {
	var factors []scalar.Scalar
	for _, w := range h.scale {
		if power, ok := p[w]; ok {
			factors = append(factors, h.a.Pow(w.symbol, h.a.Mul(power, scalar.FromRat(q))))
		}
	}
	return h.a.Product(factors...)
}

// compareSizes returns 1 if the product p grows against q, -1 if it vanishes against it, and 0 if they are the same.
func (h *field) compareSizes(p, q powers) int {
	for _, w := range slices.Backward(slices.Clone(h.scale)) {
		if sign := h.sign(h.a.Sub(q[w], p[w])); sign != 0 {
			return sign
		}
	}
	return 0
}

// exp returns the exponential of an element.
func (h *field) exp(u scalar.Scalar) scalar.Scalar {
	a, w := h.a, h.fastest(u)
	if w == nil {
		return a.Apply("exp", u)
	}
	var large []term
	var constant scalar.Scalar
	small := u
	h.expanding(u, w, func(e expansion, s series) {
		var rest series
		large, constant, rest = e.split(s)
		if len(rest.ends) == 0 { // its terms are simpler than a difference
			small = e.value(rest.terms)
		} else {
			small = a.Sub(a.Sub(u, constant), e.value(large))
		}
	})
	factors := []scalar.Scalar{h.exp(constant), h.expOfSmall(small)}
	var growths []scalar.Scalar
	for _, t := range large {
		re, im := h.parts(a.Mul(t.coeff, a.Pow(w.symbol, t.power)))
		growths, factors = append(growths, re), append(factors, h.phase(im))
	}
	// A term that keeps changing its sign has no place in the scale, but with a larger one it may have.
	if slices.ContainsFunc(growths, func(re scalar.Scalar) bool { return h.passesZero(h.leading(re).coeff) }) {
		growths = []scalar.Scalar{a.Sum(growths)}
	}
	for _, re := range growths {
		factors = append(factors, h.expOfLarge(re))
	}
	return a.Product(factors...)
}

// expOfLarge is exp for a real u that is zero, or has only negative powers of its fastest gauge.
func (h *field) expOfLarge(u scalar.Scalar) scalar.Scalar {
	a, l := h.a, h.leading(u)
	switch {
	case l.isZero():
		return scalar.Int(1)
	case h.passesZero(l.coeff):
		h.refuse(wildExponent)
	}
	rank := 0
	for _, w := range slices.Clone(h.scale) {
		if !w.log.IsPlainZero() {
			own := h.leading(w.log)
			size := h.compareSizes(l.powers, own.powers)
			if size < 0 {
				break
			}
			if size == 0 {
				k := a.Div(l.coeff, own.coeff)
				if h.oscillates(k) {
					h.refuse(wildExponent)
				}
				return a.Mul(a.Pow(w.symbol, k), h.exp(a.Sub(u, a.Mul(k, w.log))))
			}
		}
		rank = w.rank + 1
	}
	if h.oscillates(l.coeff) {
		l.coeff = scalar.Int(h.sign(l.coeff))
	}
	w := h.newGauge(rank)
	w.log = a.Neg(h.monic(u, l))
	return a.Pow(w.symbol, a.Neg(l.coeff))
}

// monic returns u over its leading coefficient.
func (h *field) monic(u scalar.Scalar, l lead) scalar.Scalar {
	u = h.a.Div(u, l.coeff)
	if h.hasParameter(h.a.Denom(u)) {
		h.requireApart(l.coeff)
	}
	return u
}

// expOfSmall is exp for a u that tends to 0.
func (h *field) expOfSmall(u scalar.Scalar) scalar.Scalar {
	// The normal form gives each term of an exponent its own exponential. That is safe for products of gauges, but not
	// for the terms of sqrt(1 + w)/w - 1/w.
	if slices.ContainsFunc(u.Variables(), func(name string) bool {
		g := h.a.Generator(name)
		return h.fastestOf(g.Symbols) != nil && !h.isGauge(name) || slices.ContainsFunc(g.Symbols, h.isAngle)
	}) {
		u = h.alias(u)
	}
	return h.a.Apply("exp", u)
}

func (h *field) isGauge(name string) bool {
	s := h.symbols[name]
	return s != nil && s.fastest != nil && s.fastest.name == name
}

// alias returns an element as an atom for each of its two parts, so that the normal form leaves it whole.
func (h *field) alias(u scalar.Scalar) scalar.Scalar {
	whole := func(part scalar.Scalar) scalar.Scalar {
		w := h.fastest(part)
		if w == nil {
			return part
		}
		content := scalar.FromRat(h.a.Content(part))
		part = h.a.Div(part, content)
		return h.a.Mul(content, h.atom(part.Key(), w, func(e expansion) series { return e.of(part) }))
	}
	re, im := h.parts(u)
	return h.complex(whole(re), whole(im))
}

func (h *field) complex(re, im scalar.Scalar) scalar.Scalar { return h.a.Add(re, h.a.Mul(h.a.I(), im)) }
