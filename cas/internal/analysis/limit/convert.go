package limit

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A substitution puts an element for a symbol, and makes an element of each function of that.
type substitution struct {
	h      *field
	symbol string
	images map[string]scalar.Scalar
}

func (h *field) substitution(symbol string, value scalar.Scalar) *substitution {
	return &substitution{h, symbol, map[string]scalar.Scalar{symbol: value}}
}

// convert returns a scalar in the user's variable as an element.
func (h *field) convert(f scalar.Scalar) scalar.Scalar { return h.ofVariable.of(f) }

func (s *substitution) of(f scalar.Scalar) scalar.Scalar { return s.h.withoutPoles(s.replace(f)) }

func (s *substitution) replace(f scalar.Scalar) scalar.Scalar {
	return s.h.a.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if !g.Depends(s.symbol) {
			return scalar.Scalar{}, false
		}
		if _, known := s.images[g.Name]; !known {
			s.images[g.Name] = s.image(g)
		}
		return s.images[g.Name], true
	})
}

// withoutPoles returns u, once its denominators are known to keep away from 0. A coefficient is taken to be smaller
// than any power of a faster gauge, and 1/cos(x) is not.
func (h *field) withoutPoles(u scalar.Scalar) scalar.Scalar {
	if _, den := u.View(); len(h.angles) > 0 {
		for _, d := range den {
			h.divisor(h.a.FromPoly(d.Base))
		}
	}
	return u
}

func (s *substitution) image(g *scalar.Generator) scalar.Scalar {
	h := s.h
	if g.Path != nil || g.Kind == scalar.KindRoot || g.ParamsDepend(s.symbol) {
		return h.bySeries(g)
	}
	u := s.of(g.Arg)
	switch {
	case g.Kind == scalar.KindRadical:
		return h.pow(u, number.Frac(1, g.Index))
	case g.Kind == scalar.KindExp:
		return h.exp(u)
	case g.Kind == scalar.KindLog:
		return h.log(u)
	case g.Kind == scalar.KindAbs:
		return h.abs(u)
	case g.Function.Name == "conj":
		return h.a.Conj(u)
	}
	return h.function(g, u)
}

// unit returns u over its leading term.
func (h *field) unit(u scalar.Scalar, l lead) scalar.Scalar {
	return h.a.Mul(h.a.Div(u, l.coeff), h.product(l.powers, number.Int(-1)))
}

// whole prepares a unit for a root or a logarithm. The normal form takes the factors of a rational function to be
// positive where its symbols are 0, which is right if there is one gauge. Any other unit is kept from it.
func (h *field) whole(unit scalar.Scalar) scalar.Scalar {
	if names := unit.Variables(); len(names) == 0 || len(names) == 1 && h.isGauge(names[0]) {
		return unit
	}
	return h.a.Add(scalar.Int(1), h.alias(h.a.Sub(unit, scalar.Int(1))))
}

// turns returns the multiple of 2πi by which the principal logarithm of u differs from that of its leading term plus
// that of its unit. It is not 0 if u lies just below the cut.
func (h *field) turns(u scalar.Scalar) scalar.Scalar {
	c := h.divisor(u).coeff
	if !h.a.MayBeReal(c) {
		h.requireOffCut(c)
		return scalar.Scalar{}
	}
	if !h.hasParameter(c) && h.sign(c) > 0 {
		return scalar.Scalar{}
	}
	if im := h.im(u); im.IsPlainZero() || h.sign(c) > 0 || h.signOf(im) >= 0 {
		return scalar.Scalar{}
	}
	return h.a.Product(scalar.Int(-2), h.a.Pi(), h.a.I())
}

// log returns the principal logarithm.
func (h *field) log(u scalar.Scalar) scalar.Scalar {
	a, l := h.a, h.divisor(u)
	log := func(c scalar.Scalar) scalar.Scalar { return a.Apply("log", c) }
	terms := []scalar.Scalar{h.turns(u), h.ofConstant(l.coeff, log, a.Add), log(h.whole(h.unit(u, l)))}
	for _, w := range slices.Clone(h.scale) {
		if power, ok := l.powers[w]; ok {
			terms = append(terms, a.Mul(power, h.logOfGauge(w)))
		}
	}
	return a.Sum(terms)
}

// ofConstant applies a logarithm or a root to a constant. The sign of one that oscillates is taken out first, since
// the normal form would take it to be positive.
func (h *field) ofConstant(c scalar.Scalar, f func(scalar.Scalar) scalar.Scalar,
	join func(x, y scalar.Scalar) scalar.Scalar) scalar.Scalar {
	if h.oscillates(c) && h.a.MayBeReal(c) && h.sign(c) < 0 {
		return join(f(h.a.Neg(c)), f(scalar.Int(-1)))
	}
	return f(c)
}

// pow returns the principal value of u^q, for q > 0 unless u is nonzero.
func (h *field) pow(u scalar.Scalar, q number.Rat) scalar.Scalar {
	a := h.a
	if n, whole := q.Int(); whole {
		return a.PowInt(u, n)
	}
	l := h.leading(u)
	switch {
	case l.isZero():
		return a.PowRat(l.coeff, q)
	case q.Sign() > 0 && h.isWave(u, l):
		return a.Mul(a.Holding().PowRat(l.coeff, q), h.product(l.powers, q))
	}
	turn := a.Apply("exp", a.Mul(h.turns(u), scalar.FromRat(q)))
	power := func(c scalar.Scalar) scalar.Scalar { return a.PowRat(c, q) }
	return a.Product(turn, h.ofConstant(l.coeff, power, a.Mul), h.product(l.powers, q), power(h.whole(h.unit(u, l))))
}

// abs is for a real u.
func (h *field) abs(u scalar.Scalar) scalar.Scalar {
	a, l := h.a, h.leading(u)
	switch {
	case l.isZero():
		return l.coeff
	case h.isWave(u, l):
		return a.Mul(a.Abs(l.coeff), h.product(l.powers, number.Int(1)))
	case h.oscillates(l.coeff):
		return a.Mul(u, scalar.Int(h.signOf(u)))
	}
	h.requireApart(l.coeff)
	return a.Mul(u, a.Div(a.Abs(l.coeff), l.coeff))
}

// isWave reports whether u is all of its leading term, and that may pass through 0. Its roots are bounded still.
func (h *field) isWave(u scalar.Scalar, l lead) bool {
	return h.passesZero(l.coeff) && h.a.Sub(u, h.a.Mul(l.coeff, h.product(l.powers, number.Int(1)))).IsPlainZero()
}
