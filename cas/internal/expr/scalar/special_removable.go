package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// mapSpecials is mapRemovable for a substitution. Recurrences and derivatives divide by an argument where the
// function has no pole, as in J1' = J0 - J1/x, and 1/gamma(x) is 0 where gamma has one. So where the form is not
// defined, the zeros and poles of the functions are written out, and may then cancel.
func (a *Algebra) mapSpecials(x Scalar, image func(*Generator) (Scalar, bool)) (value Scalar) {
	if x.IsPlain() || countSpecials(a.generatorsOf(x)) == 0 {
		return a.mapRemovable(x, image)
	}
	if work.Try(work.ErrDivisionByZero, func() { value = a.mapGenerators(x, image) }) {
		return value
	}
	_, den := x.View()
	order := 1
	for _, d := range den {
		order += d.Exp * d.Base.TotalDegree()
	}
	var remainders []string
	written := func(g *Generator) (Scalar, bool) {
		if !g.isSpecial() && g.Kind != KindLog {
			return Scalar{}, false
		}
		f, u, sign := g.Function, g.Arg, Int(1)
		if g.Kind == KindLog { // it is in the derivatives of polylogarithms
			f, u, sign = a.Member("polylog", Int(1)), atOne(a, u), Int(-1)
		}
		at := a.mapSpecials(u, image)
		if pole, ok := at.smallInt(mostSymbolicShift); ok && pole <= 0 && f.isGamma() {
			if _, known := polygammaOrder(f); known {
				return a.through(a.asGenerator(a.Atom(f, a.Add(u, Int(1-pole)))), u), true
			}
		}
		coeffs := a.maclaurin(f, order)
		if !at.IsPlainZero() || coeffs == nil {
			return Scalar{}, false
		}
		remainder := a.Dummy(complexPlaceholder)
		remainders = append(remainders, remainder)
		return a.Mul(sign, a.horner(append(coeffs, a.Symbol(remainder)), u)), true
	}
	if work.Try(work.ErrDivisionByZero, func() { value = a.mapGenerators(a.mapGenerators(x, written), image) }) &&
		!slices.ContainsFunc(remainders, func(name string) bool { return a.Depends(value, name) }) {
		return value
	}
	return a.mapRemovable(x, image)
}

// maclaurin returns the first coefficients at 0 of a function whose form divides by its argument, or else nil.
func (a *Algebra) maclaurin(f *Function, count int) []Scalar {
	coeffs := make([]Scalar, count)
	switch f.Name {
	case string(besselJ), string(besselI): // DLMF 10.2.2, 10.25.2
		n, whole := f.Params[0].Int()
		if !whole {
			return nil
		}
		_, sign := cylinder(f.Name).signs()
		for k := 0; 2*k < count-n; k++ {
			below := a.Product(a.PowInt(Int(2), 2*k+n), a.factorial(k), a.factorial(k+n))
			coeffs[2*k+n] = a.Div(a.PowInt(Int(sign), k), below)
		}
	case "polylog":
		for k := 1; k < count; k++ {
			coeffs[k] = a.Pow(Int(k), a.Neg(f.Params[0]))
		}
	case HypergeometricName:
		upper, lower := f.Lists()
		return a.hypergeometricCoefficients(upper, lower, count)
	default:
		return nil
	}
	return coeffs
}
