package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// An alias is a symbol that stands for a sine, a cosine or a tangent in a Form. Its generator
// has that Function and its Arg, but the arithmetic takes it for a free symbol.

// aliasMark begins the name of an alias, and sorts after any other symbol.
const aliasMark = 0xfe

// cosSin returns aliases for the cosine and sine of an angle, or their hyperbolic kin.
// It also prepares the one for the tangent. Their names end in 1, 0 and 2.
func (a *Algebra) cosSin(circular bool, angle Scalar) (cos, sin *poly.Poly) {
	sign := a.signedContent(angle).Sign()
	angle = a.Mul(angle, Int(sign))
	suffix := "h"
	if circular {
		suffix = ""
	}
	stem := string([]byte{aliasMark}) + suffix + angle.key() + " "
	alias := func(function, end string, tangent *Generator) *Generator {
		if g := a.generators.find(stem + end); g != nil {
			return g
		}
		g := newSymbol(stem + end)
		g.Function, g.Arg, g.tangent = FunctionNamed(function+suffix), angle, tangent
		return a.generators.add(g)
	}
	cos, sin = poly.Var(alias("cos", "1", alias("tan", "2", nil)).Name), poly.Var(alias("sin", "0", nil).Name)
	return cos, poly.Scale(sin, number.Int(sign))
}

// withTangents turns each sine over its cosine into a tangent.
func (a *Algebra) withTangents(x Scalar) (result Scalar, changed bool) {
	num, den := x.View()
	for _, d := range den {
		cos := d.Base.Vars()[0]
		stem := cos[:len(cos)-1]
		if cos[0] != aliasMark || d.Base.Len() > 1 || cos != stem+"1" || num.Degree(stem+"0") < 1 {
			continue
		}
		var parts []*poly.Poly
		for i, bySin := range num.Coeffs(stem + "0") {
			for j, c := range bySin.Coeffs(cos) {
				n := min(i, max(0, d.Exp-j))
				b := poly.NewBuilder([]string{a.Generator(stem + "0").Name, cos, a.Generator(cos).tangent.Name})
				b.Add([]int{i - n, j + n, n}, number.Int(1))
				parts = append(parts, poly.Mul(a.meter, c, b.Poly()))
			}
		}
		num, changed = poly.Sum(parts...), true
	}
	return a.wrap(a.free.Over(num, den)), changed
}

// signedContent returns the rational factor of the shortest form of x in sines and cosines:
// 1 for cos(t), whose normal form has 1/2.
func (a *Algebra) signedContent(x Scalar) number.Rat {
	num, den := x.View()
	if a.HasExponential(x) {
		if forms := (restyler{a.Aside(), true}).trigForms(num, den); len(forms) > 0 {
			num = slices.MinFunc(forms, func(y, z Scalar) int { return y.Size() - z.Size() }).v.Num()
		}
	}
	content, _ := num.Primitive()
	return content
}

func (a *Algebra) content(x Scalar) number.Rat { return a.signedContent(x).Abs() }
