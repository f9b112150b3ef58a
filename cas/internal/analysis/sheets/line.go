package sheets

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A Line is the polynomials in a symbol, over a field that holds the coefficients of some rational functions of it.
type Line struct {
	field.Polys
	Frame  *scalar.Frame
	symbol string
}

// NewLine returns the line of some rational functions.
func NewLine(a *scalar.Algebra, symbol string, functions []scalar.Scalar) Line {
	var all []scalar.Scalar
	for _, x := range functions {
		num, den := parts(a, x, symbol)
		all = append(append(all, num...), den...)
	}
	frame := a.Frame(all...)
	return Line{field.PolysOver(frame.Field()), frame, symbol}
}

func parts(a *scalar.Algebra, x scalar.Scalar, symbol string) (num, den []scalar.Scalar) {
	below := scalar.Int(1)
	_, powers := x.View()
	for _, f := range powers {
		below = a.Mul(below, a.PowInt(a.FromPoly(f.Base), f.Exp))
	}
	return a.NeedCoeffs(numerator(a, x), symbol), a.NeedCoeffs(below, symbol)
}

// Quotient returns one of the functions in lowest terms, with a monic denominator.
func (l Line) Quotient(x scalar.Scalar) (num, den field.Poly) {
	top, bottom := parts(l.Frame.Algebra(), x, l.symbol)
	num, den = l.Frame.InAll(top), l.Frame.InAll(bottom)
	common := l.Scale(l.GCD(num, den), den.Lead())
	return l.Quo(num, common), l.Quo(den, common)
}

// Poles returns the irreducible factors of the denominators in a matrix.
func (l Line) Poles(rows [][]scalar.Scalar) (poles []field.Poly) {
	for _, x := range slices.Concat(rows...) {
		_, den := l.Quotient(x)
		for _, f := range field.Factor(l.K, den) {
			poles = append(poles, f.Base)
		}
	}
	return l.Distinct(poles)
}

// At returns a matrix at a root of a monic irreducible polynomial, which is not one of its poles.
func (l Line) At(rows [][]scalar.Scalar, f field.Poly) *matrix.Matrix {
	k, root := field.Root(l.K, f)
	value := func(p field.Poly) field.Elem { return field.PolysOver(k).Eval(field.EmbedAll(l.K, k, p), root) }
	return matrix.New(k, len(rows), len(rows), func(i, j int) field.Elem {
		num, den := l.Quotient(rows[i][j])
		return field.Div(k, value(num), value(den))
	})
}

// Distinct returns each of some polynomials once.
func (l Line) Distinct(fs []field.Poly) []field.Poly {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(fs), l.Compare), l.Equal)
}

// Without returns the polynomials that are not among some others.
func (l Line) Without(fs, others []field.Poly) []field.Poly {
	return slices.DeleteFunc(slices.Clone(fs), func(f field.Poly) bool {
		return slices.ContainsFunc(others, func(g field.Poly) bool { return l.Equal(f, g) })
	})
}

// apart returns the provisos under which the roots of some monic polynomials are finite, and differ from each other
// and from those of the others.
func (l Line) apart(fs, others []field.Poly) (provisos field.Provisos) {
	for i := 0; i < len(fs) && field.HasParameters(l.K); i++ {
		l.K.Meter().Report("provisos", i, len(fs))
		provisos = provisos.Defined(l.K, fs[i]...)
		for _, g := range slices.Concat([]field.Poly{l.Diff(fs[i])}, fs[:i], others) {
			provisos = provisos.Nonzero(l.K, l.Resultant(fs[i], g))
		}
	}
	return provisos
}
