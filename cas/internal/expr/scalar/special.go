package scalar

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A special function is an entry of the table whose parameters, if it has any, are still open. Binding them gives
// a Function of one argument like any other. Its values stay as they were written, and the identities between them
// apply where they meet: see special_relations.go.
type special struct {
	Function
	value      func(a *Algebra, f *Function, x Scalar) Scalar
	derivative func(a *Algebra, f *Function, x, value Scalar) Scalar
	// singularities sets the Cuts and Singular of f, where they depend on the parameters.
	singularities func(f *Function)
}

// specialTable is filled with the table.
var specialTable []*special

// Specials returns the special functions, in the order of the manual. One with Parameters only describes itself,
// and Member gives the functions that can be applied.
func Specials() []*Function {
	fs := make([]*Function, len(specialTable))
	for i, s := range specialTable {
		fs[i] = s.bound(nil, nil, 0)
	}
	return fs
}

func specialNamed(name string) *special {
	for _, s := range specialTable {
		if s.Name == name {
			return s
		}
	}
	return nil
}

// bound takes the algebra of the parameters, which is not needed if there are none.
func (s *special) bound(owner *Algebra, params []Scalar, upper int) *Function {
	f := s.Function
	f.Special, f.Params, f.Upper = true, params, upper
	f.Value = func(a *Algebra, x Scalar) Scalar { return s.value(a, &f, x) }
	f.Series = func(a *Algebra, x Series) Series { return specialSeries(a, &f, x) }
	f.Derivative = func(a *Algebra, x, value Scalar) (num, den Scalar) { return s.derivative(a, &f, x, value), Int(1) }
	f.Enclose = func(c ball.Context, z ball.Complex) ball.Complex {
		balls := make([]ball.Complex, len(params))
		for i, p := range params {
			if !owner.IsConstant(p) {
				return ball.Unbounded()
			}
			balls[i] = owner.parameterBall(p, c.Bits())
		}
		return encloseSpecial(c, &f, balls, z)
	}
	if s.singularities != nil && len(params) >= len(s.Parameters) {
		s.singularities(&f)
	}
	return &f
}

// parameterBall encloses a number with bits to spare, since the sums of special functions amplify its radius.
func (a *Algebra) parameterBall(p Scalar, bits int) ball.Complex { return a.at(0, 2*bits+64).tight(p) }

// Member returns the special function of a name with values for its parameters. For hypergeometric, which has two
// lists of them, see HypergeometricMember.
func (a *Algebra) Member(name string, params ...Scalar) *Function {
	return specialNamed(name).bound(a, params, 0)
}

// ApplyWith is Apply for a special function with parameters, such as bessel_j.
func (a *Algebra) ApplyWith(name string, params []Scalar, x Scalar) Scalar {
	return a.Member(name, params...).Value(a, x)
}

// ofOrder is ApplyWith for one parameter.
func (a *Algebra) ofOrder(name string, order, x Scalar) Scalar {
	return a.Member(name, order).Value(a, x)
}

// WithParams returns f with other values for its Params.
func (a *Algebra) WithParams(f *Function, params []Scalar) *Function {
	switch {
	case len(params) == 0:
		return f
	case f.Generic != nil:
		return f.Generic.Function(params)
	}
	return specialNamed(f.Name).bound(a, params, f.Upper)
}

// key is equal for two functions exactly when they are the same.
func (f *Function) key() string {
	if len(f.Params) == 0 {
		return f.Name
	}
	keys := make([]string, len(f.Params))
	for i, p := range f.Params {
		keys[i] = p.key()
	}
	return f.Name + "[" + strconv.Itoa(f.Upper) + ";" + strings.Join(keys, ";") + "]"
}

// IsNumeric reports whether f takes numbers to numbers: it is given, and no symbol is in its parameters.
func (a *Algebra) IsNumeric(f *Function) bool {
	return f.Generic == nil && !slices.ContainsFunc(f.Params, func(p Scalar) bool { return !a.IsConstant(p) })
}

// Parts returns the scalars that define g: its argument, the coefficients of a root and the parameters of a function.
func (g *Generator) Parts() []Scalar { return g.definition() }

// ParamsDepend reports whether g is the value of a function whose parameters depend on a symbol.
func (g *Generator) ParamsDepend(symbol string) bool { return slices.Contains(g.paramSymbols, symbol) }

func (g *Generator) isSpecial() bool { return g.Kind == KindFunction && g.Function.Special }

// RequireParameterDerivative fails unless g can be differentiated by a symbol that its parameters depend on.
func (a *Algebra) RequireParameterDerivative(g *Generator, symbol string) {
	if f := g.Function; f.Generic == nil {
		work.Fail("%s depends on %s through a parameter of %s, and there is no formula for a derivative or a series "+
			"in that. Only its last argument may vary", a.Brief(a.Variable(g.Name)), symbol, f.Name)
	}
}

// parameterDerivative returns the part of the derivative of g that comes through its parameters.
func (a *Algebra) parameterDerivative(g *Generator, symbol string) Scalar {
	a.RequireParameterDerivative(g, symbol)
	f := g.Function
	var partials, rates []Scalar
	for i, p := range f.Params {
		partials = append(partials, a.Atom(f.Generic.Differentiated(i, 1).Function(f.Params), g.Arg))
		rates = append(rates, a.Diff(p, symbol))
	}
	return a.Dot(partials, rates)
}

// Taylor returns the first coefficients of the series of f at a point where it is analytic, by differentiating.
func (a *Algebra) Taylor(f *Function, at Scalar, count int) []Scalar {
	t := a.Dummy(complexPlaceholder)
	return a.taylorOf(f.Value(a.Aside(), a.Symbol(t)), t, at, count)
}

// TaylorInParameter is Taylor for a parameter of g. The coefficients keep the other parts of g.
func (a *Algebra) TaylorInParameter(g *Generator, i int, at Scalar, count int) []Scalar {
	t, params := a.Dummy(complexPlaceholder), slices.Clone(g.Function.Params)
	params[i] = a.Symbol(t)
	return a.taylorOf(a.WithParams(g.Function, params).Value(a, g.Arg), t, at, count)
}

func (a *Algebra) taylorOf(y Scalar, t string, at Scalar, count int) []Scalar {
	coeffs := make([]Scalar, count)
	for k := range coeffs {
		a.meter.Check()
		if k > 0 {
			y = a.Mul(a.Aside().Diff(y, t), Frac(1, k))
		}
		coeffs[k] = a.Subs(y, map[string]Scalar{t: at})
	}
	return coeffs
}

// function encloses that of g at a ball, with the parameters as they are at the sample.
func (s *sample) function(g *Generator, z ball.Complex) ball.Complex {
	f := g.Function
	if s.a.IsNumeric(f) {
		return f.Enclose(s.c, z)
	}
	params := make([]ball.Complex, len(f.Params))
	for i, p := range f.Params {
		if s.a.IsConstant(p) {
			params[i] = s.a.parameterBall(p, s.bits)
		} else {
			params[i] = s.scalar(p)
		}
	}
	if f.Generic != nil {
		return s.standIn(f.Generic, append(params, z))
	}
	return encloseSpecial(s.c, f, params, z)
}

// countOrders gives whole values to the symbols in the orders of derivatives, as n in polygamma(n, x), since those
// have no other. A symbol that a fact is about keeps its value.
func (s *sample) countOrders(x Scalar) {
	if s.a.holdsMovingRoot(x) { // it is isolated at the usual values
		return
	}
	s.a.holds(x, func(g *Generator) bool {
		if g.isSpecial() && (g.Function.Name == "polygamma" || g.Function.Name == "zeta_derivative") {
			for i, name := range g.paramSymbols {
				if !s.a.Facts().Mention(name) && !IsGenericName(name) {
					s.values[name] = ball.Int(5 + s.trial + 2*i)
				}
			}
		}
		return false
	})
}

// conjugateSpecial is conjugate for a special function. Off its cut, each commutes with conjugation.
func (a *Algebra) conjugateSpecial(g *Generator) Scalar {
	// On its cut the exponential integral is the mean of both sides, so it commutes there too.
	if f := g.Function; f.Cuts != NoCuts && f.Name != "expint_ei" {
		switch distance := f.Singular(a, g.Arg); {
		case a.IsConstant(distance):
			if !distance.IsPlainZero() && a.IsOnCut(distance) {
				return a.heldConj(g)
			}
		case a.manner.literal:
			if a.manner.guide == nil || !a.Same(distance, a.Conj(distance)) || a.manner.guide(distance) <= 0 {
				return a.heldConj(g)
			}
		case !a.IsReal(distance):
			a.AssumeOffCut(distance)
		case a.FactSign(distance) < 0 || a.IsNeverPositive(distance):
			return a.heldConj(g)
		default:
			a.AssumePositive(distance)
		}
	}
	return a.rebuild(g, a.Conj)
}

func (a *Algebra) failPole(name string, x Scalar) {
	work.FailAs(work.ErrDivisionByZero, "division by zero: %s has a pole at %s", name, a.Brief(x))
}

func failInfinite(name, point string) {
	work.FailAs(work.ErrDivisionByZero, "%s is infinite at %s, where it has a branch point", name, point)
}

// needNatural fails if an order is a number that counts nothing.
func (a *Algebra) needNatural(name string, n Scalar) {
	if q, ok := n.Rat(); a.IsConstant(n) && (!ok || !q.IsInt() || q.Sign() < 0) {
		work.Fail("the order of %s must be an integer that is not negative, and this is %s", name, a.Brief(n))
	}
}

// isNonpositiveInteger reports whether x is one of 0, -1, -2, ..., where gamma has its poles.
func (s Scalar) isNonpositiveInteger() bool { return s.v == nil && s.q.IsInt() && s.q.Sign() <= 0 }

// smallInt returns s if it is an integer whose size is at most a bound.
func (s Scalar) smallInt(most int) (int, bool) {
	n, ok := s.Int()
	return n, ok && -most <= n && n <= most
}

// rising returns x*(x + 1)*...*(x + n - 1), or for a negative n the inverse of (x + n)*...*(x - 1). Either way
// it is gamma(x + n)/gamma(x).
func (a *Algebra) rising(x Scalar, n int) Scalar {
	if n < 0 {
		return a.Inv(a.rising(a.Add(x, Int(n)), -n))
	}
	if x.v == nil {
		size := float64(n) * (float64(x.q.BitLen()) + math.Log2(float64(n+1)))
		work.Within(size, a.meter.Limits().Bits, "bits", "the size of the product, in bits,")
	}
	factors := make([]Scalar, n)
	for i := range factors {
		factors[i] = a.Add(x, Int(i))
	}
	return a.Product(factors...)
}

func (a *Algebra) factorial(n int) Scalar { return a.rising(Int(1), n) }

// alternating returns (-1)^n.
func alternating(n int) Scalar { return Int(1 - 2*(n&1)) }

// reduced writes x as a rational in (0, 1] plus a whole number of steps, if that is at most a bound.
func (s Scalar) reduced(most int) (q number.Rat, steps int, ok bool) {
	if s.v != nil {
		return q, 0, false
	}
	steps, ok = FromRat(s.q.Ceil().Sub(number.Int(1))).smallInt(most)
	return s.q.Sub(number.Int(steps)), steps, ok
}

// isNegated reports whether x is the one of x and -x that is written with a minus.
func (a *Algebra) isNegated(x Scalar) bool { return a.signedContent(x).Sign() < 0 }

func atOne(a *Algebra, x Scalar) Scalar { return a.Sub(Int(1), x) }
