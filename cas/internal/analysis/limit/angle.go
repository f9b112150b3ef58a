package limit

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An angle is a real element that is not bounded, and appears only as in exp(I*k*angle). No two have a finite ratio.
// So the slower stand still while the faster go round, and a constant comes close to each of its values again and
// again.
type angle struct {
	symbol, value scalar.Scalar
	lead          lead
	// wild is set for one that is made of other angles. Nothing is known of the values that it takes.
	wild bool
}

// phase returns exp(I*u), for a u as in expOfLarge.
func (h *field) phase(u scalar.Scalar) scalar.Scalar {
	a, l := h.a, h.leading(u)
	if l.isZero() {
		return scalar.Int(1)
	}
	t, k := &angle{value: u, lead: l, wild: h.oscillates(u)}, scalar.Int(1)
	if !h.oscillates(l.coeff) {
		for _, old := range h.angles {
			if !old.lead.isZero() && !h.oscillates(old.lead.coeff) && h.compareSizes(l.powers, old.lead.powers) == 0 {
				k = l.coeff
				return a.Mul(h.turned(k, old), h.exp(a.Mul(a.I(), a.Sub(u, a.Mul(k, old.value)))))
			}
		}
		t.value, t.lead.coeff, k = h.monic(u, l), scalar.Int(1), l.coeff
	}
	t.wild = t.wild || slices.ContainsFunc(a.Symbols(u), func(name string) bool {
		return len(h.angles) > 0 && h.symbols[name] != nil && !h.isGauge(name) // an atom may hide an angle
	})
	if h.isSequence() && h.at.Sign() > 0 && a.Same(a.Inv(t.value), h.local.symbol) {
		// The variable is its own angle, so that the normal form knows that sin(pi*n) is 0.
		t.symbol, h.symbols[h.x] = a.Symbol(h.x), &symbol{}
	} else {
		t.symbol = h.newSymbol("angle", &symbol{})
	}
	h.angles = append(h.angles, t)
	return h.turned(k, t)
}

// turned returns exp(I*k*t), for a real k.
func (h *field) turned(k scalar.Scalar, t *angle) scalar.Scalar {
	a := h.a
	phase := a.Apply("exp", a.Product(a.I(), k, t.symbol))
	if _, ok := h.phasesOf(phase, nil); ok {
		return phase
	}
	// The imaginary part of a root is written with its conjugate, and the exponential then has factors that are not on
	// the unit circle. The product gets an angle of its own, to which no other is compared.
	content := scalar.FromRat(a.Content(k))
	key := a.Mul(a.Div(k, content), t.symbol).Key()
	if _, known := h.atoms[key]; !known {
		h.atoms[key] = h.newSymbol("angle", &symbol{})
		h.angles = append(h.angles, &angle{symbol: h.atoms[key], wild: true})
	}
	return a.Apply("exp", a.Product(a.I(), content, h.atoms[key]))
}

// isSequence reports whether the variable takes whole values only.
func (h *field) isSequence() bool { return h.at.Infinite && h.a.Facts().IsInteger(h.x) }

// atStart returns the value of a constant where every angle is 0.
func (h *field) atStart(c scalar.Scalar) scalar.Scalar {
	values := map[string]scalar.Scalar{}
	for _, t := range h.angles {
		name, _ := t.symbol.Symbol()
		values[name] = scalar.Scalar{}
	}
	return h.a.Aside().Subs(c, values)
}

// angleBits is the precision of the balls that constants are judged by.
const angleBits = 64

// samples returns balls around some of the values that a constant comes close to again and again, at the usual values
// of its parameters.
func (h *field) samples(c scalar.Scalar) (balls []ball.Complex) {
	ctx, step := ball.New(h.a.Meter(), angleBits), number.Frac(7, 10)
	for _, t := range h.angles {
		// Which values a sequence visits is known only if it is its own angle.
		if name, _ := t.symbol.Symbol(); h.a.Depends(c, name) && (t.wild || h.isSequence() && name != h.x) {
			return nil
		}
	}
	if h.isSequence() {
		step = number.Int(1)
	}
	for k := range 12 {
		values := map[string]ball.Complex{}
		for i, t := range h.angles {
			name, _ := t.symbol.Symbol()
			values[name] = ctx.Rat(step.Mul(number.Int(k*(2*i+1) + i)))
		}
		if z := h.a.Enclose(c, values, 0, angleBits); z.IsFinite() {
			balls = append(balls, z)
		}
	}
	return balls
}

// takesTwoValues reports whether a constant is proved to, at all but special values of its parameters.
func (h *field) takesTwoValues(c scalar.Scalar) bool {
	// A function such as abs(a + sin(x)) - sin(x) is constant for a whole range of a.
	if _, _, ok := h.shape(c); !ok && slices.ContainsFunc(c.Variables(), func(name string) bool {
		g := h.a.Generator(name)
		return g.Kind != scalar.KindExp && h.hasParameter(h.a.Variable(name)) && g.Kind != scalar.KindSymbol
	}) {
		return false
	}
	balls := h.samples(c)
	return slices.ContainsFunc(balls, func(z ball.Complex) bool { return !z.Overlaps(balls[0]) })
}

// takesBothSigns is like takesTwoValues.
func (h *field) takesBothSigns(c scalar.Scalar) bool {
	if _, _, ok := h.shape(c); !ok {
		return false
	}
	balls := h.samples(c)
	has := func(sign int) bool {
		return slices.ContainsFunc(balls, func(z ball.Complex) bool { return z.Re.Sign() == sign })
	}
	return has(1) && has(-1) && h.a.MayBeReal(c)
}

// shape writes a constant as a factor with no angle, times one whose parameters are only in its frequencies.
func (h *field) shape(c scalar.Scalar) (factor, wave scalar.Scalar, ok bool) {
	if _, ok := h.phasesOf(c, nil); ok {
		return scalar.Int(1), c, true
	}
	// The factor is the value at any point where that is not zero. The phases need not be on the circle for that.
	work.Succeeds(func() {
		factor = h.a.Aside().Replace(c, func(g *scalar.Generator) (scalar.Scalar, bool) {
			return scalar.Int(3), slices.ContainsFunc(g.Symbols, h.isAngle)
		})
		wave = h.a.Div(c, factor)
		_, ok = h.phasesOf(wave, nil)
	})
	return factor, wave, ok
}

// passesZero reports whether a constant oscillates, and may come close to 0.
func (h *field) passesZero(c scalar.Scalar) bool { return h.oscillates(c) && !h.staysApart(c) }

// staysApart reports whether a constant that oscillates is proved to keep away from 0. Its parameters may be a factor
// of it, and that is then taken to be nonzero.
func (h *field) staysApart(c scalar.Scalar) bool {
	key := c.Key()
	if h.apart[key] {
		return true
	}
	factor, ok := h.withoutExponentials(c)
	if !ok {
		var wave scalar.Scalar
		factor, wave, ok = h.shape(c)
		if !ok || !h.everywhere(wave, func(z ball.Complex) bool { return !z.HasZero() }) {
			return false
		}
	}
	h.requireApart(factor)
	h.apart[key] = true
	return true
}

// withoutExponentials returns the other factors of a product in which only exponentials oscillate.
func (h *field) withoutExponentials(c scalar.Scalar) (rest scalar.Scalar, ok bool) {
	num, _ := c.View()
	if num.Len() > 1 {
		return rest, false
	}
	rest = h.a.Replace(h.a.FromPoly(num), func(g *scalar.Generator) (scalar.Scalar, bool) {
		return scalar.Int(1), g.Kind == scalar.KindExp
	})
	return rest, !h.oscillates(rest)
}

// keepsSign is for a real constant that keeps away from 0. Only a sequence can still jump over that, as (-1)^n does.
func (h *field) keepsSign(c scalar.Scalar) bool {
	if !h.isSequence() || !h.oscillates(c) {
		return true
	}
	return h.everywhere(h.a.Div(c, h.atStart(c)), func(z ball.Complex) bool { return z.Re.Sign() > 0 })
}

// requireOffCut proves or assumes that a constant keeps away from 0 and the negative real axis.
func (h *field) requireOffCut(c scalar.Scalar) {
	switch {
	case !h.isOffCut(c):
		h.refuse("a part of it oscillates, and may cross a branch cut again and again")
	case !h.oscillates(c):
		h.a.AssumeOffCut(c)
		h.requireApart(c)
	}
}

// isOffCut says so of any constant with parameters and no angle, unless it is never positive.
func (h *field) isOffCut(c scalar.Scalar) bool {
	switch {
	case h.oscillates(c):
		return h.everywhere(c, func(z ball.Complex) bool { return z.Re.Sign() > 0 || z.Im.Sign() != 0 })
	case h.a.IsConstant(c):
		return !h.a.IsOnCut(c)
	}
	return !h.a.IsNeverPositive(c)
}

// mostBoxes bounds the work of a proof by subdivision.
const mostBoxes = 600

// everywhere reports whether a test is proved to hold of a constant, wherever its phases are on the unit circle.
func (h *field) everywhere(c scalar.Scalar, holds func(ball.Complex) bool) bool {
	phases, ok := h.phasesOf(c, nil)
	if !ok {
		return false
	}
	// A box has an arc for each phase, in turns. The longest is halved until the ball passes.
	type arc struct{ from, to number.Rat }
	ctx := ball.New(h.a.Meter(), angleBits)
	turn := ctx.Mul(ctx.Mul(ball.Int(2), ctx.Pi()), ball.I())
	boxes := [][]arc{slices.Repeat([]arc{{number.Rat{}, number.Int(1)}}, len(phases))}
	for done := 0; done < len(boxes); done++ {
		box, values, longest := boxes[done], map[string]ball.Complex{}, 0
		for i, name := range phases {
			values[name] = ctx.Exp(ctx.Mul(turn, ctx.Between(ctx.Rat(box[i].from), ctx.Rat(box[i].to))))
			if box[i].to.Sub(box[i].from).Cmp(box[longest].to.Sub(box[longest].from)) > 0 {
				longest = i
			}
		}
		if z := h.a.Enclose(c, values, 0, angleBits); z.IsFinite() && holds(z) {
			continue
		}
		if len(boxes) >= mostBoxes || len(phases) == 0 {
			return false
		}
		middle := box[longest].from.Add(box[longest].to).Div(number.Int(2))
		left, right := slices.Clone(box), slices.Clone(box)
		left[longest].to, right[longest].from = middle, middle
		boxes = append(boxes, left, right)
	}
	return true
}

// phasesOf appends the names of the exponentials of angles in c. It reports false if c has a parameter outside them.
func (h *field) phasesOf(c scalar.Scalar, names []string) (_ []string, ok bool) {
	for _, name := range c.Variables() {
		g := h.a.Generator(name)
		switch {
		case len(g.Symbols) == 0 || slices.Contains(names, name):
		case g.Kind == scalar.KindFunction && g.Function.Name == "cos": // (-1)^n
			names = append(names, name)
		case g.Kind == scalar.KindExp && slices.ContainsFunc(g.Arg.Variables(), h.isAngle):
			if !h.a.Re(g.Arg).IsPlainZero() {
				return nil, false
			}
			names = append(names, name)
		case g.Kind == scalar.KindSymbol || g.Kind == scalar.KindRoot || g.Path != nil ||
			g.Kind == scalar.KindFunction && h.hasParameter(h.a.Variable(name)):
			return nil, false
		default:
			if names, ok = h.phasesOf(g.Arg, names); !ok {
				return nil, false
			}
		}
	}
	return names, true
}
