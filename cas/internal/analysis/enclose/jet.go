package enclose

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A jet is the first coefficients of a Taylor series. Those of one expander are of one length.
type jet []ball.Complex

// A power is that of the generator of some name.
type power struct {
	name string
	exp  int
}

// An expander evaluates the shapes of a Function in the arithmetic of jets.
type expander struct {
	*Function
	symbol string
	c      ball.Context
	count  int
	number func(scalar.Scalar) ball.Complex
	known  map[power]jet
	sum    *ball.Sum

	sheet Sheet
	// prefix tells the generators inside an inverse function from those outside it, in the sheet.
	prefix string
	// crossed is set to the first generator that meets its cut, and has no side in the sheet.
	crossed *string

	// branch takes the place of the sheet if it is not nil. moved, if that is not nil, gets it as fixed at this point.
	branch, moved Branch
}

func (f *Function) newExpander(c ball.Context, z ball.Complex, count int, sheet Sheet) *expander {
	x := &expander{Function: f, symbol: f.symbol, c: c, count: count, number: f.a.Encloser(c), sheet: sheet}
	x.crossed, x.sum = new(string), new(ball.Sum)
	variable := x.constant(z)
	if count > 1 {
		variable[1] = ball.Int(1)
	}
	x.known = map[power]jet{{f.symbol, 1}: variable}
	return x
}

func (x *expander) constant(z ball.Complex) jet {
	s := make(jet, x.count)
	s[0] = z
	return s
}

func (x *expander) unbounded() jet { return slices.Repeat(jet{x.c.Inv(ball.Complex{})}, x.count) }

func (x *expander) shapes() []jet {
	jets := make([]jet, len(x.Function.shapes))
	for i, s := range x.Function.shapes {
		jets[i] = x.shape(s)
	}
	return jets
}

func (x *expander) scalar(u scalar.Scalar) jet { return x.quotient(u.View()) }

// shape multiplies out a monomial over a denominator. The powers of an exponential are taken together, and
// through its argument, as a wide ball around its value would hold zero.
func (x *expander) shape(s shape) jet {
	powers, product := map[string]int{}, x.constant(ball.Int(1))
	names := slices.Clone(s.names)
	for i, name := range s.names {
		powers[name] = s.exps[i]
	}
	for _, d := range s.den {
		if name := d.Base.Vars()[0]; x.a.Generator(name).Kind == scalar.KindExp && d.Base.Len() == 1 {
			names, powers[name] = append(names, name), powers[name]-d.Exp
		} else {
			product = x.div(product, x.power(x.quotient(d.Base, nil), d.Exp))
		}
	}
	for _, name := range names {
		if powers[name] != 0 {
			product, powers[name] = x.mul(product, x.generator(name, powers[name])), 0
		}
	}
	return product
}

func (x *expander) quotient(num *poly.Poly, den []factor.Power) jet {
	sum := make(jet, x.count)
	for exps, q := range num.Terms() {
		for k, z := range x.scale(x.shape(shape{num.Vars(), exps, den}), x.c.Rat(q)) {
			sum[k] = x.c.Add(sum[k], z)
		}
	}
	return sum
}

// generator returns a power of one, which is positive unless it is an exponential.
func (x *expander) generator(name string, exp int) jet {
	key := power{name, exp}
	if x.known[key] != nil {
		return x.known[key]
	}
	switch g := x.a.Generator(name); {
	case g.Kind == scalar.KindExp:
		x.known[key] = x.exp(x.scale(x.scalar(g.Arg), ball.Int(exp)))
	case exp > 1:
		x.known[key] = x.power(x.generator(name, 1), exp)
	default:
		x.known[key] = x.expand(g)
	}
	return x.known[key]
}

func (x *expander) expand(g *scalar.Generator) jet {
	switch {
	case !g.Depends(x.symbol):
		return x.constant(x.number(x.a.Variable(g.Name)))
	case g.Kind == scalar.KindLog:
		return x.log(g.Name, x.scalar(g.Arg))
	case g.Kind == scalar.KindRadical:
		return x.root(g.Name, x.scalar(g.Arg), g.Index)
	case g.Kind == scalar.KindFunction && g.Function.Phase != nil:
		return x.inverse(g)
	case IsEntireSpecial(g, x.symbol):
		return x.entire(g)
	}
	work.Fail("%s is not known as an analytic function of %s, so it cannot be followed into the complex plane. "+
		"Write the matrix without it, or give the point with at=", x.a.Brief(x.a.Variable(g.Name)), x.symbol)
	return nil
}

// inverse expands an inverse trigonometric function by integrating its derivative. Its phase exp(I*g) is
// algebraic, so its cuts are those of a root.
func (x *expander) inverse(g *scalar.Generator) jet {
	inner, u := *x, x.scalar(g.Arg)
	inner.symbol, inner.prefix = scalar.Placeholder(0, false), x.prefix+g.Name
	inner.known = map[power]jet{{inner.symbol, 1}: u}
	form, known := x.inverses[g.Function]
	if !known {
		a := x.a.Aside()
		argument := a.Symbol(inner.symbol)
		form.phase = g.Function.Phase(a, argument)
		form.num, form.den = g.Function.Derivative(a, argument, a.Atom(g.Function, argument))
		x.inverses[g.Function] = form
	}
	// Of the phase only the value is needed.
	start := inner
	start.count, start.known = 1, map[power]jet{{inner.symbol, 1}: u[:1]}
	phase := start.scalar(form.phase)
	if !phase[0].IsFinite() {
		return x.unbounded()
	}
	y := x.integral(x.div(x.mul(x.theta(u), inner.scalar(form.num)), inner.scalar(form.den)))
	if len(x.sheet) == 0 && x.branch == nil && !inner.scalar(form.den)[0].HasZero() {
		y[0] = g.Function.Enclose(x.c, u[0])
	} else {
		start.prefix = x.prefix
		y[0] = x.c.Mul(start.log(g.Name, phase)[0], ball.I().Neg())
	}
	return y
}

func (x *expander) scale(s jet, z ball.Complex) jet {
	product := make(jet, x.count)
	for k, w := range s {
		product[k] = x.addProduct(ball.Complex{}, z, w)
	}
	return product
}

// addProduct keeps a product with an unbounded factor unbounded, even if the other is exactly 0.
func (x *expander) addProduct(sum, z, w ball.Complex) ball.Complex {
	if !z.IsFinite() || !w.IsFinite() {
		return x.c.Inv(ball.Complex{})
	}
	return x.c.AddProduct(sum, z, w)
}

func (x *expander) mul(s, u jet) jet {
	product := make(jet, x.count)
	if u.degree() < s.degree() {
		s, u = u, s
	}
	s = s[:s.degree()+1]
	for k := range product {
		product[k] = x.convolve(s, u, 0, k)
	}
	return product
}

// degree returns the place of the last term that is not exactly 0, or else 0.
func (s jet) degree() int {
	n := len(s) - 1
	for n > 0 && s[n].IsZero() {
		n--
	}
	return n
}

// convolve returns the sum of s[j]*u[k-j] from some j on. It is unbounded if a factor is, even beside an exact 0.
func (x *expander) convolve(s, u jet, from, k int) ball.Complex {
	for j := from; j <= min(k, len(s)-1); j++ {
		x.sum.AddProduct(x.c, s[j], u[k-j])
	}
	if z := x.sum.Take(x.c); z.IsFinite() && u[0].IsFinite() {
		return z
	}
	return ball.Unbounded()
}

func (x *expander) power(s jet, n int) jet {
	if n == 1 {
		return s
	}
	half := x.power(s, n/2)
	if n%2 == 0 {
		return x.mul(half, half)
	}
	return x.mul(x.mul(half, half), s)
}

func (x *expander) div(s, u jet) jet {
	quotient, inverse := make(jet, x.count), x.c.Inv(u[0])
	u = u[:u.degree()+1]
	for k, z := range s {
		quotient[k] = x.addProduct(ball.Complex{}, x.c.Sub(z, x.convolve(u, quotient, 1, k)), inverse)
	}
	return quotient
}

// theta multiplies each coefficient by its power.
func (x *expander) theta(s jet) jet {
	weighted := make(jet, x.count)
	for k := 1; k < x.count; k++ {
		weighted[k] = x.c.Mul(s[k], ball.Int(k))
	}
	return weighted
}

// exp solves y' = u'y.
func (x *expander) exp(u jet) jet {
	y, slope := x.constant(x.c.Exp(u[0])), x.theta(u)
	slope = slope[:slope.degree()+1]
	for k := 1; k < x.count; k++ {
		y[k] = x.c.Div(x.convolve(slope, y, 1, k), ball.Int(k))
	}
	return y
}

// side returns that from which a generator is continued across the cut of its argument u: 1, -1, or 0 if
// it meets none. It reports false if the generator may not be analytic.
func (x *expander) side(name string, u ball.Complex) (int, bool) {
	side := x.sheet[x.prefix+name]
	switch {
	case u.HasZero() || !u.IsFinite():
		return 0, false
	case side != 0:
		return side, u.Re.Sign() < 0
	case u.Re.Sign() < 0 && u.Im.Sign() == 0:
		if *x.crossed == "" {
			*x.crossed = x.prefix + name
		}
		return 0, false
	}
	return 0, true
}

// integral undoes theta.
func (x *expander) integral(s jet) jet {
	y := make(jet, x.count)
	for k := 1; k < x.count; k++ {
		y[k] = x.c.Div(s[k], ball.Int(k))
	}
	return y
}

// logarithm returns the series of log(u/u(0)).
func (x *expander) logarithm(u jet) jet { return x.integral(x.div(x.theta(u), u)) }

func (x *expander) log(name string, u jet) jet {
	if x.branch != nil {
		y := x.logarithm(u)
		y[0] = x.continuedLog(name, u[0])
		return y
	}
	side, ok := x.side(name, u[0])
	if !ok {
		return x.unbounded()
	}
	y := x.logarithm(u)
	if side == 0 {
		y[0] = x.c.Log(u[0])
	} else {
		y[0] = x.c.Add(x.c.Log(u[0].Neg()), ball.Complex{Im: x.c.Mul(x.c.Pi(), ball.Int(side)).Re})
	}
	return y
}

func (x *expander) root(name string, u jet, index int) jet {
	power := number.Frac(1, index)
	if x.branch != nil {
		return x.exp(x.scale(x.log(name, u), x.c.Rat(power)))
	}
	side, ok := x.side(name, u[0])
	if !ok {
		// At a branch point the value is bounded on every sheet, and the derivatives are not.
		y := x.unbounded()
		if u[0].IsFinite() && u[0].HasZero() {
			y[0] = x.c.Pow(u[0], x.c.Rat(power))
		}
		return y
	}
	first := x.c.PowRat(u[0], power)
	if side != 0 {
		turn := x.c.PowRat(ball.Int(-1), power)
		if side < 0 {
			turn = turn.Conj()
		}
		first = x.c.Mul(x.c.PowRat(u[0].Neg(), power), turn)
	}
	return x.scale(x.exp(x.scale(x.logarithm(u), x.c.Rat(power))), first)
}
