package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// A restriction is what real=true and the assumptions say of the parameters of a split.
type restriction struct {
	c *command.Call
	// reals are the parameters that are real.
	reals []string
	// conditions are rational in the parameters.
	conditions []scalar.Condition
	// others is set if there are assumptions that the conditions do not state in full.
	others bool
	// excluded are the polynomials whose zeros were left out because of those.
	excluded []scalar.Scalar
}

// restrictionOf makes a parameter real if real=true, or if an assumption gives it an order or makes it whole.
func restrictionOf(c *command.Call, parameters []string) *restriction {
	r, alg, facts := &restriction{c: c}, c.Alg, c.Alg.Facts()
	ordered := slices.Clone(facts.Integers())
	r.others = slices.ContainsFunc(parameters, facts.IsInteger)
	for _, fact := range facts.List() {
		x := alg.Aside().Sub(fact.Left, fact.Right)
		if fact.Signs != inequality.Nonzero {
			ordered = append(ordered, alg.Symbols(x)...)
		}
		if isRationalIn(alg, x, parameters, fact.Signs != inequality.Nonzero) {
			r.conditions = append(r.conditions, scalar.Condition{Expr: x, Signs: fact.Signs})
		} else if slices.ContainsFunc(parameters, func(name string) bool { return alg.Depends(x, name) }) {
			r.others = true
		}
	}
	for _, name := range parameters {
		if alg.IsComplex(name) || !c.Bool("real") && !slices.Contains(ordered, name) {
			continue
		}
		r.reals = append(r.reals, name)
	}
	if r.others {
		r.deriveOrder()
	}
	return r
}

// deriveOrder adds what the assumptions imply of the signs of the real parameters and of their differences.
func (r *restriction) deriveOrder() {
	alg := r.c.Alg
	sides := []scalar.Scalar{{}}
	for _, name := range r.reals {
		for _, other := range sides {
			x := alg.Sub(alg.Symbol(name), other)
			if signs := alg.Given(alg.Facts()).Signs(x); signs != inequality.Any {
				r.conditions = append(r.conditions, scalar.Condition{Expr: x, Signs: signs})
			}
		}
		sides = append(sides, alg.Symbol(name))
	}
}

// isRationalIn reports whether x is a rational function of some symbols, which must be real if it is to have an order.
func isRationalIn(alg *scalar.Algebra, x scalar.Scalar, symbols []string, ordered bool) bool {
	return !alg.IsConstant(x) && !slices.ContainsFunc(x.Variables(), func(name string) bool {
		if g := alg.Generator(name); g.Kind != scalar.KindSymbol {
			return len(g.Symbols) > 0
		}
		return !slices.Contains(symbols, name) || ordered && alg.IsComplex(name)
	})
}

func (r *restriction) isNone() bool { return len(r.reals)+len(r.conditions) == 0 && !r.others }

// widen adds to some scalars what else their field must hold: the conditions, and the conjugates of the constants.
func (r *restriction) widen(xs []scalar.Scalar) []scalar.Scalar {
	for _, c := range r.conditions {
		xs = append(xs, c.Expr)
	}
	if len(r.reals) == 0 {
		return xs
	}
	for _, constant := range r.complexConstants(xs) {
		xs = append(xs, r.c.Alg.Conj(constant))
	}
	return xs
}

func (r *restriction) complexConstants(xs []scalar.Scalar) (constants []scalar.Scalar) {
	alg := r.c.Alg
	var names []string
	for _, x := range xs {
		names = append(names, x.Variables()...)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if x := alg.Variable(name); alg.IsConstant(x) && !alg.IsReal(x) {
			constants = append(constants, x)
		}
	}
	return constants
}

// apply restricts a new space, whose field is that of the frame of the widened scalars, and returns it.
func (r *restriction) apply(space *variety.Space, frame *scalar.Frame, widened []scalar.Scalar) *variety.Space {
	if r.isNone() {
		return space
	}
	alg, out := r.c.Alg.Aside(), func(p *poly.Poly) scalar.Scalar { return frame.Out(space.Elem(p)) }
	reals := variety.Reals{Names: r.reals, Enclose: func(p *poly.Poly, bits int) ball.Complex {
		return alg.Ball(out(p), bits)
	}}
	for _, c := range r.conditions {
		e := frame.In(c.Expr)
		// The square of the denominator changes no sign.
		squared := field.Pow(frame.Field(), space.Denominator(e), 2)
		reals.Conditions = append(reals.Conditions,
			inequality.Condition{P: space.Numerator(frame.Field().Mul(e, squared)), Signs: c.Signs})
		for _, pole := range space.Poles(e) {
			reals.Conditions = append(reals.Conditions, inequality.Condition{P: pole, Signs: inequality.Nonzero})
		}
	}
	if len(r.reals) > 0 && len(r.complexConstants(widened)) > 0 {
		reals.Conj = func(p *poly.Poly) *poly.Poly { return space.Numerator(frame.In(alg.Conj(out(p)))) }
	}
	if facts := alg.Facts(); r.others {
		reals.NeverVanishes = func(p *poly.Poly) bool {
			x := out(p)
			// What follows from the assumptions follows for real symbols.
			never := !slices.ContainsFunc(alg.Symbols(x), func(name string) bool { return !space.IsReal(name) }) &&
				alg.Given(facts).NeverVanishes(x)
			if never {
				r.excluded = append(r.excluded, x)
			}
			return never
		}
	}
	space.Restrict(reals)
	return space
}

// note makes the restriction provisos of the result, which show once the assumptions are forgotten.
func (r *restriction) note() {
	alg := r.c.Alg
	r.c.Nonzero(r.excluded...)
	for _, c := range r.conditions {
		x := c.Expr
		if c.Signs.Within(inequality.Nonpositive) {
			x = alg.Neg(x)
		}
		switch {
		case c.Signs&inequality.Zero != 0:
			r.c.Tacitly(scalar.NotNegative, x)
		case c.Signs != inequality.Nonzero:
			r.c.Positive(x)
			fallthrough
		default:
			r.c.Nonzero(x)
		}
	}
}

// check fails if the values of a call of pick break the restriction. Those with symbols get provisos instead.
func (r *restriction) check(at parameterValues) {
	alg := at.c.Alg
	for _, name := range r.reals {
		if x := at.values[name]; !alg.MayBeReal(x) {
			work.Fail("the cases were made for a real %s, and %s is not real. "+
				"Call cases without real=true, and without assumptions on %[1]s", name, at.c.Brief(x))
		}
		alg.AssumeReal(at.values[name])
	}
	conditions := slices.Clone(r.conditions)
	for _, x := range r.excluded {
		conditions = append(conditions, scalar.Condition{Expr: x, Signs: inequality.Nonzero})
	}
	for _, c := range conditions {
		x := alg.Subs(c.Expr, at.values)
		if alg.IsZero(x) && c.Signs&inequality.Zero == 0 ||
			c.Signs != inequality.Nonzero && alg.IsConstant(x) && inequality.Of(alg.Sign(x))&c.Signs == 0 {
			work.Fail("the cases were made under the assumption %s %s 0, which fails at these values",
				at.c.Brief(c.Expr), relations[c.Signs])
		}
	}
}

var relations = [...]string{inequality.Negative: "<", inequality.Nonpositive: "<=", inequality.Positive: ">",
	inequality.Nonnegative: ">=", inequality.Nonzero: "!="}
