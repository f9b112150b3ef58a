package integral

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// newVariable is the variable of a substitution. No user can write it.
const newVariable = "the new variable"

// next returns an integrator in the variable of the next substitution, and that variable.
func (in integrator) next() (inner integrator, z scalar.Scalar) {
	in.x = newVariable + strconv.Itoa(in.depth)
	return in, in.Symbol(in.x)
}

// pulledBack returns f dx/dz for x = forward(z).
func (in integrator) pulledBack(f, forward scalar.Scalar) scalar.Scalar {
	inner, _ := in.next()
	return in.Mul(in.at(f, forward), in.Diff(forward, inner.x))
}

// substituted integrates f after the change of variable x = forward(z), z = back(x). It gives up
// if that leaves a radical of z itself.
func (in integrator) substituted(f, forward, back scalar.Scalar) (scalar.Scalar, bool) {
	inner, z := in.next()
	g := in.pulledBack(f, forward)
	if slices.ContainsFunc(in.Within(g), func(g *scalar.Generator) bool {
		return g.Kind == scalar.KindRadical && in.Same(g.Arg, z)
	}) {
		return scalar.Scalar{}, false
	}
	result, ok := in.further(g, inner.x)
	if !ok {
		return result, false
	}
	return inner.at(result, back), true
}

// inPower puts z = x^k, if that lowers the degree of a denominator or a radicand from above 2.
func (in integrator) inPower(f scalar.Scalar) (scalar.Scalar, bool) {
	parts := in.denominators(f)
	for _, g := range in.generators(f) {
		if g.Kind == scalar.KindRadical {
			parts = append(parts, g.Arg)
		} else if g.Kind != scalar.KindSymbol {
			return scalar.Scalar{}, false
		}
	}
	step, degree := 0, 0
	note := func(p scalar.Scalar, offset int) {
		num, _ := p.View()
		for i, c := range num.Coeffs(in.x) {
			if !c.IsZero() {
				step = number.GCDInt(step, i+offset)
			}
		}
	}
	for _, p := range parts {
		if num, _ := p.View(); num.Len() > 1 {
			note(p, 0)
			degree = max(degree, num.Degree(in.x))
		}
	}
	num, _ := in.Denom(f).View()
	if note(f, 1-num.Degree(in.x)); step < 2 || degree <= 2 {
		return scalar.Scalar{}, false
	}
	_, z := in.next()
	return in.substituted(f, in.PowRat(z, number.Frac(1, step)), in.PowInt(in.Symbol(in.x), step))
}

// inRadical takes a root of a linear polynomial as the variable.
func (in integrator) inRadical(f scalar.Scalar) (scalar.Scalar, bool) {
	_, z := in.next()
	for _, g := range in.Within(f) {
		if g.Kind != scalar.KindRadical {
			continue
		}
		if c, ok := in.Coeffs(g.Arg, in.x); ok && len(c) == 2 {
			forward := in.Div(in.Sub(in.PowInt(z, g.Index), c[0]), c[1])
			if result, ok := in.substituted(f, forward, in.Variable(g.Name)); ok {
				return result, true
			}
		}
	}
	return scalar.Scalar{}, false
}

// inExponential takes exp(c*x) as the variable.
func (in integrator) inExponential(f scalar.Scalar) (scalar.Scalar, bool) {
	_, z := in.next()
	gs := in.generators(f)
	for i := 0; i < len(gs); i++ {
		g := gs[i]
		if g.Kind == scalar.KindRadical || in.answers != short && g.Path == nil {
			gs = append(gs, in.generators(g.Arg)...)
		}
		if rate := in.Div(g.Arg, in.Symbol(in.x)); in.isBase(g, rate, f) {
			if result, ok := in.substituted(f, in.Div(in.Apply("log", z), rate), in.Variable(g.Name)); ok {
				return result, true
			}
		}
	}
	return scalar.Scalar{}, false
}

// isBase reports whether g is exp(rate*x), and f is simpler in that than in x. It is not if x is left beside it.
func (in integrator) isBase(g *scalar.Generator, rate, f scalar.Scalar) bool {
	return g.Kind == scalar.KindExp && !in.Depends(rate, in.x) &&
		(in.answers == short || !slices.Contains(f.Variables(), in.x) || in.depth == 0 && in.MayBeReal(rate))
}

// inFunction takes a function in f as the variable, if its derivative is the rest of f.
func (in integrator) inFunction(f scalar.Scalar) (scalar.Scalar, bool) {
	inner, z := in.next()
	for _, g := range in.Within(f) {
		if g.Kind < scalar.KindLog || !g.Depends(in.x) || g.ParamsDepend(in.x) {
			continue
		}
		value := in.Variable(g.Name)
		if h := in.withValue(in.Div(f, in.Diff(value, in.x)), value, z); !in.Depends(h, in.x) {
			if result, ok := in.further(h, inner.x); ok {
				return inner.at(result, value), true
			}
		}
	}
	return scalar.Scalar{}, false
}

// inArgument takes as the variable log(x), or the power of x that is the argument of an exponential.
func (in integrator) inArgument(f scalar.Scalar) (scalar.Scalar, bool) {
	x := in.Symbol(in.x)
	_, z := in.next()
	for _, g := range in.Within(f) {
		var forward, back scalar.Scalar
		switch {
		case in.depth > 1 || !g.Depends(in.x):
			continue
		case g.Kind == scalar.KindLog && in.Same(g.Arg, x):
			forward, back = in.Apply("exp", z), in.Variable(g.Name)
		case g.Kind == scalar.KindExp:
			degree, ok := in.Div(in.Mul(x, in.Diff(g.Arg, in.x)), g.Arg).Rat()
			if !ok || degree.IsOne() {
				continue
			}
			// An even power is first taken for a square, which may give a Gaussian.
			if root := degree.Div(number.Int(2)); root.IsInt() && !root.IsOne() {
				if result, ok := in.substituted(f, in.PowRat(z, root.Inv()), in.PowRat(x, root)); ok {
					return result, true
				}
			}
			forward, back = in.PowRat(z, degree.Inv()), in.PowRat(x, degree)
		default:
			continue
		}
		if result, ok := in.substituted(f, forward, back); ok {
			return result, true
		}
	}
	return scalar.Scalar{}, false
}

// inSlope integrates R(x) s, where s^2 = c + a x^2 and R has poles that are not real. The even part of R is rational in
// x/s and the odd part in s, and so the answer is real.
func (in integrator) inSlope(f scalar.Scalar) (scalar.Scalar, bool) {
	terms, below := in.summands(f)
	if below != nil || len(terms) != 1 || len(terms[0].kernel) != 1 || terms[0].kernel[0].Index != 2 {
		return scalar.Scalar{}, false
	}
	x, g, r := in.Symbol(in.x), terms[0].kernel[0], terms[0].rational
	q, ok := in.Coeffs(g.Arg, in.x)
	if !ok || g.Kind != scalar.KindRadical || len(q) != 3 || !q[1].IsPlainZero() ||
		!slices.ContainsFunc(in.denominators(r), func(p scalar.Scalar) bool {
			return in.Degree(p, in.x) > 1 && in.Depends(in.Div(p, g.Arg), in.x)
		}) {
		return scalar.Scalar{}, false
	}
	inner, z := in.next()
	s, square := in.Variable(g.Name), in.Mul(z, z)
	ofSquare := func(even, value scalar.Scalar) scalar.Scalar { return in.at(in.at(even, in.Sqrt(x)), value) }
	even, rest := in.half(in.Add(r, in.at(r, in.Neg(x)))), in.Sub(scalar.Int(1), in.Mul(q[2], square))
	first, ok := in.further(in.Div(ofSquare(in.Mul(even, g.Arg), in.Div(in.Mul(q[0], square), rest)), rest), inner.x)
	odd := ofSquare(in.Div(in.Sub(r, even), x), in.Div(in.Sub(square, q[0]), q[2]))
	second, both := in.further(in.Div(in.Mul(odd, square), q[2]), inner.x)
	return in.Add(inner.at(first, in.Div(x, s)), inner.at(second, s)), ok && both
}

// frequency returns w, if f depends on x only through exp(I*w*x), and w is real.
func (in integrator) frequency(f scalar.Scalar) (w scalar.Scalar, ok bool) {
	var rates []scalar.Scalar
	var visit func(f scalar.Scalar) bool
	visit = func(f scalar.Scalar) bool {
		for _, g := range in.generators(f) {
			if g.Kind == scalar.KindSymbol || g.Path != nil || g.Kind == scalar.KindRoot || g.ParamsDepend(in.x) {
				return false
			}
			if rate := in.Div(g.Arg, in.Symbol(in.x)); g.Kind == scalar.KindExp && !in.Depends(rate, in.x) {
				rates = append(rates, in.Div(rate, in.I()))
			} else if !visit(g.Arg) {
				return false
			}
		}
		return true
	}
	if !visit(f) || len(rates) == 0 {
		return w, false
	}
	common := scalar.Int(1)
	for _, rate := range rates {
		ratio := in.Div(rate, rates[0])
		if _, ok := ratio.Rat(); !ok {
			return w, false
		}
		common = in.GCD(common, ratio)
	}
	w = in.Mul(rates[0], common)
	return w, isEvidentlyReal(in.Algebra, w)
}

// inAngle integrates a function of sines and cosines, in the cosine or the sine where its symmetry allows, and else in
// the tangent of half the angle (Bioche's rules). Unlike exp(I*x), these leave a real function real.
func (in integrator) inAngle(f scalar.Scalar) (scalar.Scalar, bool) {
	w, ok := in.frequency(f)
	if !ok {
		return scalar.Scalar{}, false
	}
	inner, z := in.next()
	// Of the angle and its half, the one that is whole comes first.
	first, second := w, in.half(w)
	if in.Content(second).IsInt() {
		first, second = second, first
	}
	for _, rule := range []struct {
		function string
		rate     scalar.Scalar
	}{{"cos", first}, {"sin", first}, {"cos", second}, {"sin", second}, {"tan", in.half(w)}} {
		rate := rule.rate
		var g scalar.Scalar
		if !work.Succeeds(func() { g = in.pulledBack(f, in.Div(in.Apply("a"+rule.function, z), rate)) }) ||
			inner.holdsOtherSide(g, rule.function) {
			continue
		}
		if result, ok := in.further(g, inner.x); ok {
			return inner.withAngle(result, rule.function, in.Mul(rate, in.Symbol(in.x))), true
		}
	}
	return scalar.Scalar{}, false
}

// holdsOtherSide reports whether f holds the root that is the other side of a right triangle, in which x is the value
// of a circular function.
func (in integrator) holdsOtherSide(f scalar.Scalar, function string) bool {
	corner := scalar.Int(1) // where that side vanishes
	if function == "tan" {
		corner = in.I()
	}
	return slices.ContainsFunc(in.Within(f), func(g *scalar.Generator) bool {
		return g.Kind == scalar.KindRadical && in.IsPolynomial(g.Arg, in.x) && in.at(g.Arg, corner).IsPlainZero()
	})
}

// withAngle puts a circular function of an angle for x in an antiderivative. It changes the constant, so that
// logarithms are real near x = 0 and have no poles in them, and atan(tan(t)) is t.
func (in integrator) withAngle(f scalar.Scalar, function string, angle scalar.Scalar) scalar.Scalar {
	value := in.Apply(function, angle)
	return in.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if !g.Depends(in.x) {
			return f, false
		}
		p, isPolynomial := in.Coeffs(g.Arg, in.x)
		line := in.coeffsIn(f, g)
		isLinear := len(line) == 2 && !in.Depends(line[1], in.x)
		switch {
		case g.Kind == scalar.KindLog && isPolynomial && isLinear:
			arg := in.horner(p, value)
			if in.looksNegative(p[0]) {
				arg = in.Neg(arg)
			}
			if function != "tan" {
				return in.Apply("log", arg), true
			}
			cosine, n := in.Apply("cos", angle), len(p)-1
			cleared := in.Apply("log", in.Mul(arg, in.PowInt(cosine, n)))
			return in.Sub(cleared, in.Mul(scalar.Int(n), in.Apply("log", cosine))), true
		case function == "tan" && isLinear && g.Function == scalar.FunctionNamed("atan") &&
			in.Same(g.Arg, in.Symbol(in.x)):
			return angle, true
		}
		return in.at(in.Variable(g.Name), value), true
	})
}
