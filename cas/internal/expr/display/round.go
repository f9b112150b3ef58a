package display

import (
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Round rounds a number correctly to some significant digits in each of its parts, and returns the
// exact value of the decimal beside its display. In a scalar with symbols it rounds the coefficient
// of each term.
func Round(a *scalar.Algebra, x scalar.Scalar, digits int) (rounded scalar.Scalar, shown render.Node) {
	if a.IsConstant(x) {
		re, im := a.Decimals(x, digits)
		return a.FromDecimals(re, im), complexDecimal(re, im)
	}
	p := newPrinter(a)
	p.digits = digits
	top, powers := a.Round(x, digits)
	bottom := scalar.Int(1)
	var below []render.Node
	for _, f := range powers {
		bottom = a.Mul(bottom, a.PowInt(f.Base, f.Exp))
		below = append(below, power(p.scalar(f.Base), number.Int(f.Exp)))
	}
	return a.Div(top, bottom), render.Quotient(p.scalar(top), render.Product(below...))
}

func complexDecimal(re, im ball.Decimal) render.Node {
	switch {
	case im.Digits == "0":
		return render.Number(re.String())
	case re.Digits == "0":
		return render.Product(render.Number(im.String()), render.I())
	}
	return render.Sum(render.Number(re.String()), render.Product(render.Number(im.String()), render.I()))
}

// decimal writes a coefficient as a decimal, if the printer is to and that is exact.
func (p *printer) decimal(q number.Rat) (render.Node, bool) {
	if p.digits == 0 || q.IsInt() && len(q.Abs().String()) <= p.digits {
		return render.Node{}, false
	}
	d := ball.Round(p.a.Meter(), q, p.digits+8)
	d.Digits = strings.TrimRight(d.Digits, "0")
	return render.Number(d.String()), rat(p.a.FromDecimal(d)).Equal(q)
}

// approximation returns a decimal that is much nearer to a root than to its conjugates.
func approximation(a *scalar.Algebra, g *scalar.Generator) render.Node {
	z, bits := a.Separated(g)
	part := func(x ball.Real) render.Node {
		if x.Sign() == 0 {
			return render.Int(0)
		}
		lo, _, _ := x.Bounds(a.Meter())
		return render.Number(ball.Round(a.Meter(), lo, bits/3).String())
	}
	return render.Sum(part(z.Re), render.Product(part(z.Im), render.I()))
}
