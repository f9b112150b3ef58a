package approx

import (
	"maps"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Apply returns a function of the table at x.
func (k Field) Apply(f *scalar.Function, x *Scalar) *Scalar {
	switch {
	case len(x.terms) == 0 && k.a.IsNumeric(f):
		return k.enclose(f.Name+"(%s)", x, func(c ball.Context) ball.Complex { return f.Enclose(c, x.constant) })
	case f.Name == "conj":
		return k.conj(x)
	case f.Name == "re":
		return k.realPart(x)
	case f.Name == "im":
		return k.imaginaryPart(x)
	}
	s := k.sum(x)
	s.addExact(ball.Int(1), f.Value(s.exact(), s.expose(x)))
	return s.result()
}

// enclose evaluates a function of the number x. The format writes the call, for a message.
func (k Field) enclose(format string, x *Scalar, f func(ball.Context) ball.Complex) *Scalar {
	k.digits = max(k.digits, x.digits)
	z := carefully(k.digits, func(bits int) ball.Complex { return f(ball.New(k.a.Meter(), bits)) })
	if !z.IsFinite() {
		work.FailAs(work.ErrUndecided, "cannot bound "+format+": within the error bounds it is infinite, or too "+
			"large to hold. If it is finite, use more digits", brief(k.a, x))
	}
	return k.number(z)
}

// linear returns the sum of what add makes of each term of x.
func (k Field) linear(x *Scalar, add func(s *sum, t term)) *Scalar {
	s := k.sum(x)
	for _, t := range x.all() {
		add(s, t)
	}
	return s.result()
}

func (k Field) conj(x *Scalar) *Scalar {
	return k.linear(x, func(s *sum, t term) { s.addExact(t.coeff.Conj(), s.exact().Conj(t.shape)) })
}

func (k Field) realPart(x *Scalar) *Scalar {
	return k.linear(x, func(s *sum, t term) {
		s.addExact(ball.Complex{Re: t.coeff.Re}, s.exact().Re(t.shape))
		s.addExact(ball.Complex{Re: t.coeff.Im}.Neg(), s.exact().Im(t.shape))
	})
}

func (k Field) imaginaryPart(x *Scalar) *Scalar {
	return k.realPart(x.mapBalls(func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Im, Im: z.Neg().Re} }))
}

// Arg returns the argument of x, in (-pi, pi].
func (k Field) Arg(x *Scalar) *Scalar {
	if len(x.terms) > 0 {
		s := k.sum(x)
		s.addExact(ball.Int(1), s.exact().Arg(s.expose(x)))
		return s.result()
	}
	if x.constant.HasZero() {
		work.FailAs(work.ErrUndecided, "cannot decide the argument of %s, which may be zero. Use more digits",
			brief(k.a, x))
	}
	return k.enclose("arg(%s)", x, func(c ball.Context) ball.Complex { return c.Arg(x.constant) })
}

// PowRat returns the principal value of x^q.
func (k Field) PowRat(x *Scalar, q number.Rat) *Scalar {
	if q.Sign() < 0 {
		k.requireDivisor(x)
	}
	n, whole := q.Int()
	switch {
	case len(x.terms) == 0:
		return k.enclose("this power of %s", x, func(c ball.Context) ball.Complex { return c.PowRat(x.constant, q) })
	case whole:
		work.Within(math.Abs(float64(n)), k.a.Meter().Limits().Degree, "degree", "the degree")
		k.digits = max(k.digits, x.digits)
		return field.Pow(elements{k}, x, n).(*Scalar)
	}
	s := k.sum(x)
	s.addExact(ball.Int(1), s.exact().PowRat(s.expose(x), q))
	return s.result()
}

// Pow returns the principal value of x^y.
func (k Field) Pow(x, y *Scalar) *Scalar {
	k.digits = max(k.digits, y.digits)
	if q, ok := y.Rat(); ok {
		return k.PowRat(x, q)
	}
	if len(x.terms)+len(y.terms) == 0 {
		return k.enclose("this power of %s", x,
			func(c ball.Context) ball.Complex { return c.Pow(x.constant, y.constant) })
	}
	s := k.sum(x, y)
	s.addExact(ball.Int(1), s.exact().Pow(s.expose(x), s.expose(y)))
	return s.result()
}

// Diff returns the derivative of x by a symbol.
func (k Field) Diff(x *Scalar, symbol string) *Scalar {
	return k.linear(x, func(s *sum, t term) { s.addExact(t.coeff, s.exact().Diff(t.shape, symbol)) })
}

// Bindings are values for symbols. No symbol is in both maps.
type Bindings struct {
	Exact       map[string]scalar.Scalar
	Approximate map[string]*Scalar
}

// resolve returns exact values for all the symbols, with placeholders that s knows.
func (s *sum) resolve(b Bindings) map[string]scalar.Scalar {
	values := map[string]scalar.Scalar{}
	maps.Copy(values, b.Exact)
	for _, name := range slices.Sorted(maps.Keys(b.Approximate)) {
		values[name] = s.expose(b.Approximate[name])
	}
	return values
}

// Subs puts values for symbols, all at once.
func (k Field) Subs(x *Scalar, b Bindings) *Scalar {
	s := k.sum(x)
	values := s.resolve(b)
	for _, t := range x.all() {
		s.addExact(t.coeff, s.exact().Subs(t.shape, values))
	}
	return s.result()
}

// SubsExact is Subs for an exact scalar, which stays exact until the values are in it.
func (k Field) SubsExact(x scalar.Scalar, b Bindings) *Scalar {
	s := k.sum()
	s.addExact(ball.Int(1), s.exact().Subs(x, s.resolve(b)))
	return s.result()
}

// Symbols returns the sorted names of the user's symbols in x.
func (k Field) Symbols(x *Scalar) (names []string) {
	for _, t := range x.terms {
		names = append(names, k.a.Symbols(t.shape)...)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), scalar.IsPlaceholder)
}

func (k Field) depends(x *Scalar, symbol string) bool {
	return slices.ContainsFunc(x.terms, func(t term) bool { return k.a.Depends(t.shape, symbol) })
}

// coeffsIn returns the coefficients of a polynomial in the symbol, lowest first.
func (k Field) coeffsIn(x *Scalar, symbol string) []*Scalar {
	var sums []*sum
	for _, t := range x.all() {
		parts, ok := k.a.Coeffs(t.shape, symbol)
		if !ok {
			work.Fail("%s is not a polynomial in %s", brief(k.a, x), symbol)
		}
		for n, part := range parts {
			if n == len(sums) {
				sums = append(sums, k.sum(x))
			}
			sums[n].addExact(t.coeff, part)
		}
	}
	return seq.Map(sums, (*sum).result)
}
