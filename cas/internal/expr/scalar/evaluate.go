package scalar

import (
	"hash/fnv"
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/work"
)

// A sample evaluates scalars in ball arithmetic, with a fixed generic value for each symbol.
type sample struct {
	a      *Algebra
	c      ball.Context
	bits   int
	trial  int
	values map[string]ball.Complex
	point  inequality.Point // has the symbols that facts are about
	site   *site            // set inside a path
}

// at returns the sample point of the given number. Only trial 0 has all its real symbols positive,
// as far as the facts allow.
func (a *Algebra) at(trial, bits int) *sample {
	return &sample{a, ball.New(a.meter, bits), bits, trial, map[string]ball.Complex{}, a.Facts().point(trial), nil}
}

// coordinate is the value of a symbol. It lies between 1/2 and 1 and grows with the name, so that
// symbols sort alphabetically; a hash breaks the relations that such regular values would satisfy.
func coordinate(name string, trial int) number.Rat {
	var lead [3]byte
	copy(lead[:], name)
	hash := fnv.New64a()
	hash.Write([]byte(name + strconv.Itoa(trial)))
	noise := hash.Sum64() * 0x9e3779b97f4a7c15
	noise = (noise ^ noise>>29) * 0xbf58476d1ce4e5b9
	n := int64(1)<<60 | int64(lead[0])<<52 | int64(lead[1])<<44 | int64(lead[2])<<36 | int64(noise>>28)
	if trial == 1 || trial > 1 && noise>>20&1 == 1 {
		n = -n
	}
	return number.Frac(n, 1<<61).Mul(number.Int(max(1, trial-1) * max(1, trial-1)))
}

func (s *sample) scalar(x Scalar) ball.Complex {
	if s.site != nil {
		return s.site.narrowest(x)
	}
	num, den := x.View()
	z := s.polynomial(num)
	for _, d := range den {
		z = s.c.Div(z, s.c.PowInt(s.polynomial(d.Base), d.Exp))
	}
	return z
}

func (s *sample) polynomial(p *poly.Poly) ball.Complex { return p.Enclose(s.a.meter, s.c, s.variable) }

func (s *sample) variable(name string) ball.Complex {
	z, ok := s.values[name]
	if !ok {
		if s.site != nil {
			z = s.site.generator(s.a.Generator(name))
		} else {
			z = s.generator(s.a.Generator(name))
		}
		s.values[name] = z
	}
	return z
}

func (s *sample) generator(g *Generator) ball.Complex {
	if g.Path != nil {
		return s.alongPath(g)
	}
	c := s.c
	switch g.Kind {
	case KindSymbol:
		z := c.Rat(s.coordinate(g.Name, g.Name))
		if s.a.IsComplex(g.Name) {
			z.Im = c.Rat(s.coordinate(imaginaryPart(g.Name), "i"+g.Name)).Re
		}
		return z
	case KindPi:
		return c.Pi()
	case KindI:
		return ball.I()
	case KindRadical:
		return c.PowRat(s.tight(g.Arg), number.Frac(1, g.Index))
	case KindRoot:
		return s.a.isolate(g.Coeffs, s.trial)[g.Index-1].Refine(s.bits)
	case KindUnity, KindCosine:
		angle := c.Mul(c.Pi(), c.Rat(g.Arg.q.Add(g.Arg.q)))
		if g.Kind == KindCosine {
			return c.Cos(angle)
		}
		return c.Exp(c.Mul(ball.I(), angle))
	}
	if g.isContinued() && len(g.Symbols) == 0 {
		return g.Function.Continued.At(c, g.Arg)
	}
	if g.Function.Cuts == NoCuts && !g.isContinued() {
		return s.function(g, s.scalar(g.Arg))
	}
	return s.function(g, s.tight(g.Arg))
}

// tight evaluates x, and makes the imaginary part exactly 0 if it is so at the sample. A real
// value, such as a cosine, may be computed from complex ones, and must not straddle a branch cut.
func (s *sample) tight(x Scalar) ball.Complex {
	z := s.scalar(x)
	if z.IsReal() || z.Im.Sign() != 0 {
		return z
	}
	aside, same := s.a.Ordinary().Aside(), false
	work.Try(work.ErrUndecided, func() { same = aside.Same(aside.Conj(x), x) })
	if same && !slices.ContainsFunc(aside.TakeAssumptions(), func(y Scalar) bool { return s.scalar(y).Re.Sign() <= 0 }) {
		z.Im = ball.Real{}
	}
	return z
}

// Ball returns a ball around the number x, accurate to the given number of bits unless x may be zero.
func (a *Algebra) Ball(x Scalar, bits int) ball.Complex {
	a.needNumber(x)
	work.Within(float64(bits), a.meter.Limits().Bits, "bits", "the precision, in bits,")
	for extra := 16; ; extra *= 4 {
		z := a.at(0, bits+extra).tight(x)
		if z.Accuracy() >= bits || extra > bits+a.patience(x) {
			return z
		}
	}
}

func (a *Algebra) needNumber(x Scalar) {
	if symbols := a.Symbols(x); len(symbols) > 0 {
		work.Fail("%s is not a number: it depends on %s. Give that a value with subs", a.Brief(x), UsersName(symbols[0]))
	}
}

// Decimals rounds the real and imaginary parts of a number, correctly, to some significant digits.
func (a *Algebra) Decimals(x Scalar, digits int) (re, im ball.Decimal) {
	if a.holds(x, (*Generator).isContinued) {
		return a.continuedDecimals(x, digits)
	}
	if a.HasPath(x) && a.IsConstant(x) {
		for _, guard := range []int{16, 32} { // a quadrature pays for every bit, so few are tried first
			z := a.at(0, digits*10/3+guard).tight(x)
			re, reOK := z.Re.Decimal(a.meter, digits)
			if im, ok := z.Im.Decimal(a.meter, digits); ok && reOK {
				return re, im
			}
		}
	}
	z := a.Ball(x, ball.BitsFor(digits)+32)
	re, ok := z.Re.Decimal(a.meter, digits)
	if !ok {
		re = a.decimal(a.Re(x), digits)
	}
	if im, ok = z.Im.Decimal(a.meter, digits); !ok {
		im = a.decimal(a.Im(x), digits)
	}
	return re, im
}

// decimal rounds a real number that may be zero, or close to a tie.
func (a *Algebra) decimal(x Scalar, digits int) ball.Decimal {
	if a.IsZero(x) || x.v == nil {
		return ball.Round(a.meter, x.q, digits)
	}
	for bits := range a.precisions(x, 2*ball.BitsFor(digits)) {
		if d, ok := a.at(0, bits).scalar(x).Re.Decimal(a.meter, digits); ok {
			return d
		}
	}
	work.FailAs(work.ErrUndecided, "cannot decide how %s rounds to %d digits. Ask for another number of digits", a.Brief(x), digits)
	return ball.Decimal{}
}
