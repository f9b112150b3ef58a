package verify

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Antiderivative checks that the derivative of g is f.
func (p Place) Antiderivative(g, f scalar.Scalar) {
	if residual := p.Alg.Sub(p.Alg.Diff(g, p.Symbol), f); !p.Alg.IsZero(residual) {
		work.Fail("the derivative of the result differs from the integrand by %s", p.Alg.Brief(residual))
	}
}

// Quadrature compares the value of a definite integral with an enclosure of the integral itself, which knows
// nothing of antiderivatives and their cuts. Parameters take some values of both signs, at which the given
// expressions are positive.
func (p Place) Quadrature(claimed, integral scalar.Scalar, positive []scalar.Scalar) {
	const trials, bits, agreed = 8, 128, 100
	a := p.Alg.Aside()
	if a.Same(claimed, integral) {
		return
	}
	parameters := slices.Concat(a.Symbols(claimed), a.Symbols(integral))
	slices.Sort(parameters)
	parameters = slices.Compact(parameters)
	c, compared := ball.New(a.Meter(), bits), 0
	for trial := range min(trials, 1+trials*len(parameters)) {
		at := func(x scalar.Scalar) ball.Complex { return a.Enclose(x, nil, trial, bits) }
		if slices.ContainsFunc(positive, func(x scalar.Scalar) bool { return at(x).Re.Sign() <= 0 }) {
			continue
		}
		difference, scale := ball.Unbounded(), ball.Int(1)
		work.Try(work.ErrUndecided, func() {
			if z := at(claimed); !z.HasZero() {
				scale = z
			}
			difference = c.Div(c.Sub(at(claimed), at(integral)), scale)
		})
		if !difference.IsFinite() && compared == 0 && trial > 0 {
			break // a search for a bound that fails is slow
		}
		if difference.IsFinite() && !difference.HasZero() {
			work.Fail("the result differs from a quadrature of the integral")
		}
		if difference.IsFinite() && difference.Re.Below(-agreed) && difference.Im.Below(-agreed) {
			compared++
		}
	}
	switch {
	case compared == 0:
		p.Audit.Unchecked("the value, since quadrature found no bound for the integral")
	case len(parameters) > 0:
		p.Audit.Unchecked("every value of %s: the result agrees with quadrature at %d of them",
			strings.Join(parameters, ", "), compared)
	}
}
