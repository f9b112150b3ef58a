package sheets

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// An algebraic is a root of a polynomial, which the balls around it tell from the others.
type algebraic struct {
	a       *scalar.Algebra
	coeffs  []scalar.Scalar
	enclose func(ball.Context) ball.Complex
}

// modulus returns |t| exactly, unless its normal form would cost more than all the rest.
//
// Where t is a root of f(t^step), it is taken from the root of f. That has a lower degree, and is the same for all the
// points that a symmetry of the matrix puts on one circle. About an irrational centre it is taken from the root in the
// user's variable, whose polynomial is simpler.
func (h chart) modulus(p *place) (scalar.Scalar, bool) {
	a, centre, step := h.a, scalar.Scalar{}, 1
	x := algebraic{a, p.Factor, func(c ball.Context) ball.Complex { return p.Ball(c.Bits()) }}
	if _, rational := h.centre.Rat(); rational {
		if turned := x.mapped(a.I(), centre); !x.isRational() && turned.isRational() {
			x = turned
		}
		var more int
		x, step = x.deflated()
		x, more = x.minimal().deflated()
		step *= more
	} else {
		centre = h.centre
		x = x.mapped(scalar.Int(1), centre).minimal()
	}
	k := a.Frame(centre).Field()
	if !x.hasQuickModulus(step * field.RelativeDegree(field.Ground(k), k)) {
		return scalar.Scalar{}, false
	}
	roots := a.Roots(a.FromCoeffs(x.coeffs, variable), variable)
	root := only(x, roots, func(c ball.Context, root scalar.Scalar, z ball.Complex) bool {
		return a.Encloser(c)(root).Overlaps(z)
	})
	return a.PowRat(a.Abs(a.Sub(root, centre)), number.Frac(1, step)), true
}

// mapped returns scale*x + shift, with a monic polynomial.
func (x algebraic) mapped(scale, shift scalar.Scalar) algebraic {
	a := x.a
	old := a.Div(a.Sub(a.Symbol(variable), shift), scale)
	f := a.Subs(a.FromCoeffs(x.coeffs, variable), map[string]scalar.Scalar{variable: old})
	f = a.Div(f, a.Coeff(f, variable, len(x.coeffs)-1))
	return algebraic{a, a.NeedCoeffs(f, variable), func(c ball.Context) ball.Complex {
		return c.AddProduct(a.Ball(shift, c.Bits()), a.Ball(scale, c.Bits()), x.enclose(c))
	}}
}

// deflated returns x^step, for the greatest step such that the polynomial is one in that power.
func (x algebraic) deflated() (power algebraic, step int) {
	for i, c := range x.coeffs {
		if !c.IsPlainZero() {
			step = number.GCDInt(step, i)
		}
	}
	power = algebraic{a: x.a, enclose: func(c ball.Context) ball.Complex { return c.PowInt(x.enclose(c), step) }}
	for i := 0; i < len(x.coeffs); i += step {
		power.coeffs = append(power.coeffs, x.coeffs[i])
	}
	return power, step
}

// minimal returns x with its irreducible polynomial.
func (x algebraic) minimal() algebraic {
	frame := x.a.Frame(x.coeffs...)
	factors := seq.Map(field.Factor(frame.Field(), frame.InAll(x.coeffs)), func(f field.PolyPower) []scalar.Scalar {
		return frame.OutAll(f.Base)
	})
	x.coeffs = only(x, factors, func(c ball.Context, f []scalar.Scalar, z ball.Complex) bool {
		return c.Eval(seq.Map(f, x.a.Encloser(c)), z).HasZero()
	})
	return x
}

// only returns the one item that fits a number at every precision.
func only[T any](x algebraic, items []T, fits func(ball.Context, T, ball.Complex) bool) T {
	for bits := 32; len(items) > 1; bits *= 2 {
		c := ball.New(x.a.Meter(), bits)
		z := x.enclose(c)
		items = slices.DeleteFunc(items, func(item T) bool { return !fits(c, item, z) })
	}
	return items[0]
}

func (x algebraic) isRational() bool {
	return !slices.ContainsFunc(x.coeffs, func(c scalar.Scalar) bool {
		_, rational := c.Rat()
		return !rational
	})
}

// hasQuickModulus reports whether the field of x and its conjugate, extended by some further degree, is quick to
// build. That takes the factors of the polynomial over its own root, unless a prime shows that only the obvious one
// splits off.
func (x algebraic) hasQuickModulus(further int) bool {
	const inRadicals, smallField, mostDegree, primesPerDegree = 2, 6, 60, 12
	degree := len(x.coeffs) - 1
	if degree <= inRadicals || !x.isRational() || degree*further > mostDegree {
		return degree <= inRadicals
	}
	if degree <= smallField || x.enclose(ball.New(x.a.Meter(), 64)).IsReal() {
		return true
	}
	rationals := seq.Map(x.coeffs, func(c scalar.Scalar) number.Rat { q, _ := c.Rat(); return q })
	for i := range primesPerDegree * degree {
		k, f := field.NewPrime(x.a.Meter(), number.Prime(i)), field.Poly{}
		for _, q := range rationals {
			if residue, ok := k.Modulus().Rat(q); ok {
				f = append(f, residue)
			}
		}
		if len(f) == len(rationals) && slices.ContainsFunc(field.Factor(k, f), func(p field.PolyPower) bool {
			return p.Base.Degree() == degree-1
		}) {
			return true
		}
	}
	return false
}
