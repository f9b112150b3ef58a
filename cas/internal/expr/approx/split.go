package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// addExact adds a ball times an exact scalar, whose placeholders must be known. It evaluates what is
// constant in the scalar, and splits the rest into shapes.
func (s *sum) addExact(coeff ball.Complex, x scalar.Scalar) {
	switch {
	case x.IsPlainZero() || coeff.IsZero():
	case !slices.ContainsFunc(x.Variables(), s.varies):
		s.addTerm(coeff, x)
	case slices.ContainsFunc(x.Variables(), func(name string) bool { return s.isExponential(name) && s.varies(name) }):
		s.split(coeff, x, s.isInSine, s.addSines)
	default:
		s.split(coeff, x, nowhere, s.addTerm)
	}
}

func nowhere(string) bool { return false }

// varies reports whether a generator depends on a symbol that is not a placeholder.
func (s *sum) varies(name string) bool {
	return slices.ContainsFunc(s.a.Generator(name).Symbols,
		func(symbol string) bool { return !scalar.IsPlaceholder(symbol) })
}

func (s *sum) isExponential(name string) bool { return s.a.Generator(name).Kind == scalar.KindExp }

// isInSine reports whether a generator is one of those that sines, cosines and their hyperbolic kin are made of.
func (s *sum) isInSine(name string) bool {
	kind := s.a.Generator(name).Kind
	return kind == scalar.KindI || kind == scalar.KindUnity || kind == scalar.KindExp
}

// addSines keeps a real sum of exponentials whole. Split, v*cos(t) would have no exactly real value.
func (s *sum) addSines(coeff ball.Complex, x scalar.Scalar) {
	a := s.exact()
	if !isRealShape(a, x) {
		x, coeff = a.Div(x, a.I()), s.c.Mul(coeff, ball.I())
	}
	if !isRealShape(a, x) {
		s.split(coeff, x, nowhere, s.addTerm)
		return
	}
	content := a.Content(x)
	s.addTerm(s.times(coeff, s.c.Rat(content)), a.Div(x, scalar.FromRat(content)))
}

// isRealShape reports whether the form of x shows it to be real, with no sign assumed.
func isRealShape(a *scalar.Algebra, x scalar.Scalar) (isReal bool) {
	aside := a.Aside()
	work.Try(work.ErrUndecided, func() { isReal = aside.Same(aside.Conj(x), x) })
	return isReal && len(aside.TakeAssumptions()) == 0
}

// split passes coeff*x to add in parts. The shape of each is a monomial over the denominator of x,
// times a polynomial in the generators that are to stay together.
func (s *sum) split(coeff ball.Complex, x scalar.Scalar, together func(string) bool,
	add func(ball.Complex, scalar.Scalar)) {
	a := s.exact()
	s.refuseRoots(x)
	inShape := func(name string) bool { return s.varies(name) || together(name) }
	num, den := x.View()
	number, shape := scalar.Int(1), scalar.Int(1)
	for _, d := range den {
		power := a.PowInt(a.FromPoly(d.Base), -d.Exp)
		if slices.ContainsFunc(d.Base.Vars(), inShape) {
			shape = a.Mul(shape, power)
		} else {
			number = a.Mul(number, power)
		}
	}
	var walk func(p *poly.Poly, number, shape scalar.Scalar)
	walk = func(p *poly.Poly, number, shape scalar.Scalar) {
		a.Meter().Check()
		if !slices.ContainsFunc(p.Vars(), inShape) {
			// The constants are evaluated as one, since a real cosine may be made of complex parts.
			add(s.times(coeff, s.evaluate(a.Mul(number, a.FromPoly(p)))), shape)
			return
		}
		i := slices.IndexFunc(p.Vars(), func(name string) bool { return !together(name) && s.varies(name) })
		if i < 0 {
			i = slices.IndexFunc(p.Vars(), func(name string) bool { return !together(name) })
		}
		if i < 0 {
			add(s.times(coeff, s.evaluate(number)), a.Mul(shape, a.FromPoly(p)))
			return
		}
		name := p.Vars()[i]
		for n, part := range p.Coeffs(name) {
			switch {
			case part.IsZero():
			case s.varies(name):
				walk(part, number, a.Mul(shape, a.PowInt(a.Variable(name), n)))
			default:
				walk(part, a.Mul(number, a.PowInt(a.Variable(name), n)), shape)
			}
		}
	}
	walk(num, number, shape)
}

// evaluate returns the ball of a scalar whose only symbols are placeholders.
func (s *sum) evaluate(x scalar.Scalar) ball.Complex {
	if q, ok := x.Rat(); ok {
		return s.c.Rat(q)
	}
	if s.a.IsConstant(x) {
		return enclosure(s.a, x, workingBits(s.digits))
	}
	s.refuseRoots(x)
	return carefully(s.digits, func(bits int) ball.Complex { return s.a.Enclose(x, s.hidden, 0, bits) })
}

// enclosure returns a ball around an exact number, in which each part is accurate or exactly 0.
func enclosure(a *scalar.Algebra, x scalar.Scalar, bits int) ball.Complex {
	z := a.Ball(x, bits)
	const lost = 16 // bits that the smaller part may lack before it is computed by itself
	if z.Re.Accuracy() < bits-lost {
		work.Try(work.ErrUndecided, func() { z.Re = a.Ball(a.Re(x), bits).Re })
	}
	if z.Im.Accuracy() < bits-lost {
		work.Try(work.ErrUndecided, func() { z.Im = a.Ball(a.Im(x), bits).Re })
	}
	return z
}

// carefully evaluates a formula again with more bits if the result is wide, since the formula itself
// may cancel, as exp(x) - exp(-x) does for a small x.
func carefully(digits int, formula func(bits int) ball.Complex) ball.Complex {
	bits := workingBits(digits)
	z := formula(bits)
	if z.Accuracy() >= keptBits(digits)-8 {
		return z
	}
	return formula(2*bits + 1024).Shortened(bits)
}

// refuseRoots fails if x holds an indexed root of a polynomial with a placeholder in it. Its index
// has a meaning only for exact coefficients.
func (s *sum) refuseRoots(x scalar.Scalar) {
	if len(s.hidden) == 0 || x.IsPlain() {
		return
	}
	for _, name := range x.Variables() {
		g := s.a.Generator(name)
		if !slices.ContainsFunc(g.Symbols, scalar.IsPlaceholder) {
			continue
		}
		if g.Kind == scalar.KindRoot {
			work.Fail("root(p, x, i) needs exact coefficients. " +
				"Put exact values for the symbols, and use approx on the result")
		}
		s.refuseRoots(g.Arg)
	}
}
