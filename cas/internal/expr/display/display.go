// Package display writes scalars and series as a person would, as trees of package render.
//
// It does no algebra on the parts of a scalar. Package scalar offers the equal forms (Forms, and the
// Split methods) and the order of the terms (Arrange), and package compact their powers of sums and
// partial fractions. This package lays each form out, and takes the shortest. The plain form of the
// result reads back as an equal value.
package display

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// NewAlgebra returns an algebra whose messages quote values as they are displayed.
func NewAlgebra(m *work.Meter) *scalar.Algebra {
	a := scalar.New(m)
	a.SetPrinter(quote)
	return a
}

func quote(a *scalar.Algebra, v any) string {
	switch v := v.(type) {
	case *scalar.Generator:
		return render.Plain(newPrinter(a).generator(v))
	case *expand.Series:
		return render.Plain(Series(a, v))
	case *multi.Series:
		return render.Plain(Multi(a, v))
	case *operator.Operator:
		return render.Plain(Operators{A: a}.Operator(v))
	case *expand.Sum:
		return render.Plain(Prefactored(a, v))
	case expand.LocalPower:
		return render.Plain(place{a: a, symbol: v.Symbol, at: v.At}.power(v.Power))
	}
	return render.Plain(Scalar(a, v.(scalar.Scalar)))
}

// Scalar shows x.
func Scalar(a *scalar.Algebra, x scalar.Scalar) render.Node {
	if isRat(x) {
		if shown, ok := inDecimals(a, x); ok {
			return shown
		}
		return rational(rat(x))
	}
	return newPrinter(a).show(x)
}

// Expanded shows x in its normal form, with polynomials multiplied out. It costs less than Scalar.
func Expanded(a *scalar.Algebra, x scalar.Scalar) render.Node {
	if isRat(x) {
		return Scalar(a, x)
	}
	p := newPrinter(a)
	p.expanded = true
	return p.show(x)
}

// Factored shows x as the product that Factors returns. For a rational it shows the primes,
// as far as a short search finds them.
func Factored(a *scalar.Algebra, x scalar.Scalar) render.Node {
	if x.IsPlainZero() {
		return render.Int(0)
	}
	a = a.Aside()
	unit, powers := a.Factors(x)
	if isRat(x) {
		powers, unit = a.PrimeFactors(rat(unit)), scalar.Int(rat(unit).Sign())
	}
	above, below := []render.Node{Scalar(a, unit)}, []render.Node(nil)
	if isRat(unit) {
		above, below = []render.Node{Scalar(a, a.Numer(unit))}, []render.Node{Scalar(a, a.Denom(unit))}
	}
	for _, f := range powers {
		if f.Exp > 0 {
			above = append(above, power(Scalar(a, f.Base), number.Int(f.Exp)))
		} else {
			below = append(below, power(Scalar(a, f.Base), number.Int(-f.Exp)))
		}
	}
	return render.Quotient(render.Product(above...), render.Product(below...))
}

// Polynomial shows the polynomial in a symbol with the given coefficients, lowest first, by falling
// powers of that symbol.
func Polynomial(a *scalar.Algebra, coeffs []scalar.Scalar, symbol string) render.Node {
	return newPrinter(a).polynomial(coeffs, symbol)
}

func (p *printer) polynomial(coeffs []scalar.Scalar, symbol string) render.Node {
	if len(coeffs) == 0 {
		return render.Int(0)
	}
	powers := p.linear(coeffs[1:], func(i int) render.Node {
		return render.Power(render.Symbol(symbol), render.Int(i+1))
	})
	return render.Sum(powers, p.show(coeffs[0]))
}

// Linear shows the sum of coeffs[i] times item(i), the last first.
func Linear(a *scalar.Algebra, coeffs []scalar.Scalar, item func(i int) render.Node) render.Node {
	return newPrinter(a).linear(coeffs, item)
}

func (p *printer) linear(coeffs []scalar.Scalar, item func(i int) render.Node) render.Node {
	var terms []render.Node
	for i, c := range slices.Backward(coeffs) {
		x := item(i)
		if p.a.LeadsWithMinus(c) {
			c, x = p.a.Neg(c), render.Neg(x)
		}
		terms = append(terms, render.Product(p.show(c), x))
	}
	return render.Sum(terms...)
}

// Call shows a function of the table, in the notation of its entry.
func Call(f *scalar.Function, args ...render.Node) render.Node {
	return render.Notation(f.Notation).Call(f.Name, args...)
}

func call(name string, arg render.Node) render.Node { return Call(scalar.FunctionNamed(name), arg) }
