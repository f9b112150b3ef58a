package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

func isIndexedRoot(g *Generator) bool { return g.Kind == KindRoot && g.Path == nil }

// soleRoot returns the indexed root in the forms of xs, or nil unless there is just one.
func (a *Algebra) soleRoot(xs ...Scalar) *Generator {
	roots := slices.DeleteFunc(a.generatorsOf(xs...), func(g *Generator) bool { return !isIndexedRoot(g) })
	if len(roots) != 1 {
		return nil
	}
	return roots[0]
}

// OverDerivative writes x, which holds one root r of a polynomial p, as above/p'(r)^exp. That is how the terms of a
// simple root arise, and their normal form hides it under powers of the discriminant. The exponent is 0 unless this
// form is much shorter.
func (a *Algebra) OverDerivative(x Scalar) (above, derivative Scalar, exp int) {
	above, derivative, exp = a.overDerivative(x)
	if exp == 0 || 3*(digitsOf(above)+digitsOf(derivative)) > 2*digitsOf(x) {
		return x, Scalar{}, 0
	}
	return above, derivative, exp
}

// overDerivative finds the exponent that leaves the least above the line.
func (a *Algebra) overDerivative(x Scalar) (above, derivative Scalar, exp int) {
	const mostBits = 1500      // of a coefficient, beyond which nobody reads it in any form
	const mostDigits = 1 << 20 // in all the products
	r := a.soleRoot(x)
	num, _ := x.View()
	if r == nil || num.Degree(r.Name) < 2 || num.Height() > mostBits || digitsOf(x) > mostDigits/16 {
		return x, derivative, 0
	}
	slopes := make([]Scalar, len(r.Coeffs)-1)
	for i := range slopes {
		slopes[i] = a.Mul(Int(i+1), r.Coeffs[i+1])
	}
	derivative = a.Numer(a.horner(slopes, a.Variable(r.Name)))
	content, _ := numerator(a.fraction(derivative)).Primitive()
	derivative = a.Div(derivative, FromRat(content.Abs()))
	above, least := x, digitsOf(x)
	// With symbols, only every other product removes a power of the discriminant.
	for y, n, spent := x, 1, 0; n <= exp+2 && spent < mostDigits; n++ {
		y = a.Mul(y, derivative)
		if spent += digitsOf(y); digitsOf(y) < least {
			above, least, exp = y, digitsOf(y), n
		}
	}
	return above, derivative, exp
}

// digitsOf estimates the length of the normal form of x.
func digitsOf(x Scalar) int {
	digits := func(p *poly.Poly) int { return p.Len() * (4 + p.Height()/3) }
	num, den := x.View()
	content, _ := num.Primitive()
	total := digits(num) + content.BitLen()/3
	for _, d := range den {
		total += digits(d.Base)
	}
	return total
}

// A RootSum is the sum of Above/Below*Function(Arg), as a symbol in those runs over Root and its conjugates.
type RootSum struct {
	Root              *Generator
	Above, Below, Arg Scalar
	Function          *Function
}

// RootSums finds in x the sums over all the roots of a polynomial, such as the logarithms of an integral, and returns
// them with what is left. The symbol that they run over must be new.
func (a *Algebra) RootSums(x Scalar, symbol string) (sums []RootSum, rest Scalar) {
	const mostTerms = 20000
	var candidates []*Generator
	count := 0
	for _, g := range a.generatorsOf(x) {
		if g.Kind != KindLog && g.Kind != KindExp && g.Kind != KindFunction || !a.holds(g.Arg, isIndexedRoot) {
			continue
		}
		if count++; a.soleRoot(g.Arg) != nil {
			candidates = append(candidates, g)
		}
	}
	slices.SortStableFunc(candidates, func(g, h *Generator) int { return g.Arg.Size() - h.Arg.Size() })
	for _, g := range candidates {
		// With fewer functions than that, x is no such sum, and the field of all the roots is not yet built.
		if r := a.soleRoot(g.Arg); count < len(r.Coeffs)-2 || x.Size() > mostTerms {
			continue
		}
		work.Succeeds(func() {
			if sum, value, ok := a.rootSumOf(x, g, symbol); ok {
				if left := a.Sub(x, value); len(left.Variables())+2 <= len(x.Variables()) && left.Size() < x.Size() {
					sums, x = append(sums, sum), left
				}
			}
		})
	}
	return sums, x
}

// rootSumOf returns the sum of the term of x in a function of a root, and of its conjugates.
func (a *Algebra) rootSumOf(x Scalar, g *Generator, symbol string) (sum RootSum, value Scalar, ok bool) {
	num, den := x.View()
	power := 1
	for i, d := range den {
		if poly.Equal(d.Base, poly.Var(g.Name)) {
			power, den = 1+d.Exp, slices.Concat(den[:i], den[i+1:])
		}
	}
	coeff := a.FromForm(Form{Num: num.Coeff(g.Name, power), Den: den})
	r := a.soleRoot(coeff, g.Arg)
	if r == nil || coeff.IsPlainZero() {
		return sum, value, false
	}
	running := func(y Scalar) Scalar {
		num, den := y.View()
		return a.wrap(a.free.Over(poly.Subs(a.meter, num, map[string]*poly.Poly{r.Name: poly.Var(symbol)}), den))
	}
	sum = RootSum{Root: r, Above: running(coeff), Below: Int(1), Arg: running(g.Arg), Function: g.Function}
	if g.Kind == KindExp {
		sum.Function = FunctionNamed("exp")
	}
	for _, root := range a.roots(r.Coeffs) {
		at := map[string]Scalar{symbol: root}
		value = a.Add(value, a.Mul(a.Subs(sum.Above, at), a.Apply(sum.Function.Name, a.Subs(sum.Arg, at))))
	}
	if above, derivative, exp := a.overDerivative(coeff); exp > 0 {
		sum.Above, sum.Below = running(above), a.PowInt(running(derivative), exp)
	}
	sum.Above, sum.Below = a.Numer(sum.Above), a.Mul(sum.Below, a.Denom(sum.Above))
	return sum, value, true
}
