package approx

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A style writes a real ball that is not exactly 0, given the digits of the value that holds it.
type style func(x ball.Real, digits int) render.Node

// Display shows the proved digits of x.
func (x *Scalar) Display(a *scalar.Algebra) render.Node { return x.display(a, provedDigits(a.Meter())) }

// Code returns a formula of the language whose value holds x, with the same midpoints and bounds.
func (x *Scalar) Code(a *scalar.Algebra) render.Node {
	if len(x.terms) == 0 && x.constant.IsReal() {
		return inFull(a.Meter())(x.constant.Re, x.digits)
	}
	return x.display(a, inFull(a.Meter()))
}

// provedDigits writes a part correctly rounded: to its digits, to one more if it lies at a tie, or to as
// many as its bound allows. If that is only one, or none, the bound is shown.
func provedDigits(m *work.Meter) style {
	return func(x ball.Real, digits int) render.Node {
		d, proved := provedDecimal(m, x, digits)
		if q, exact := x.Rat(); exact && decimalValue(m, d).Equal(q) {
			return render.Number(d.String()) // so that a factor 1 is left out
		}
		if proved && len(d.Digits) >= min(2, digits) {
			return render.Decimal(d.String())
		}
		centre, distance := ball.Decimal{Digits: "0"}, x
		if x.Sign() != 0 {
			// The centre is only near the midpoint, so the bound is measured from it.
			c := ball.New(m, 64)
			mid, _, _ := x.Centre().Bounds(m)
			centre = ball.Round(m, mid, 3)
			distance = c.Sub(ball.Complex{Re: x}, c.Rat(decimalValue(m, centre))).Re
		}
		return render.Uncertain(render.Number(centre.String()), render.Number(roundUp(m, distance).String()))
	}
}

// provedDecimal returns the digits that Display shows of x, unless the bound proves none.
func provedDecimal(m *work.Meter, x ball.Real, digits int) (ball.Decimal, bool) {
	if q, ok := x.Rat(); ok {
		d := ball.Round(m, q, digits)
		if !q.IsZero() && decimalValue(m, d).Equal(q) { // zeros at the end would suggest a rounding
			d.Digits = d.Digits[:min(digits, max(len(strings.TrimRight(d.Digits, "0")), d.Exponent+1))]
		}
		return d, true
	}
	if x.Sign() == 0 {
		return ball.Decimal{}, false
	}
	most := digits + 1
	if !x.IsExact() {
		most = min(most, int(float64(x.Accuracy()+2)*math.Log10(2))+1)
	}
	if most >= digits {
		if d, ok := x.Decimal(m, digits); ok {
			return d, true
		}
	}
	for n := most; n > 0; n-- {
		if d, ok := x.Decimal(m, n); ok {
			return d, true
		}
	}
	return ball.Decimal{}, false
}

// inFull writes the call of approx that makes the ball again.
func inFull(m *work.Meter) style {
	return func(x ball.Real, digits int) render.Node {
		bound := render.Relation(render.Symbol("error"), "=", binary(m, x.Radius()))
		return render.Call("approx", binary(m, x), render.Int(digits), bound)
	}
}

// binary writes the midpoint of x exactly.
func binary(m *work.Meter, x ball.Real) render.Node {
	n, e := x.Dyadic()
	work.Within(math.Abs(float64(e)), m.Limits().Bits, "bits", "the number of bits needed to read a number back")
	if e < 0 {
		return render.Quotient(render.Number(n.String()), render.Power(render.Int(2), render.Int(-e)))
	}
	return render.Product(render.Number(n.String()), render.Power(render.Int(2), render.Int(e)))
}

func (show style) number(z ball.Complex, digits int) render.Node {
	var parts []render.Node
	if !z.Re.IsZero() {
		parts = append(parts, show(z.Re, digits))
	}
	if !z.Im.IsZero() {
		parts = append(parts, render.Product(show(z.Im, digits), render.I()))
	}
	return render.Sum(parts...)
}

// filled puts the numbers in the place of the placeholders in a tree.
func (show style) filled(n render.Node, hidden table, digits int) render.Node {
	if len(hidden) == 0 {
		return n
	}
	return render.Replace(n, func(name string, conjugated bool) (render.Node, bool) {
		z, ok := hidden[name]
		if conjugated {
			z = z.Conj()
		}
		return show.number(z, digits), ok
	})
}

// display writes the terms by falling degree, and those with one denominator over one line.
func (x *Scalar) display(a *scalar.Algebra, show style) render.Node {
	a = a.Aside()
	shape := func(s scalar.Scalar) render.Node { return show.filled(display.Scalar(a, s), x.hidden, x.digits) }
	terms := slices.Clone(x.all())
	slices.SortStableFunc(terms, byFallingDegree)
	groups, order := map[string][]term{}, []scalar.Scalar{}
	for _, t := range terms {
		below := reciprocal(a, t.shape)
		if groups[below.Key()] == nil {
			order = append(order, below)
		}
		groups[below.Key()] = append(groups[below.Key()], t)
	}
	var parts []render.Node
	for _, below := range order {
		group := groups[below.Key()]
		if len(group) == 1 {
			below = scalar.Int(1)
		}
		above := seq.Map(group, func(t term) render.Node {
			a.Meter().Check()
			return render.Product(show.number(t.coeff, x.digits), shape(a.Div(t.shape, below)))
		})
		parts = append(parts, render.Product(render.Sum(above...), shape(below)))
	}
	return render.Sum(parts...)
}

// reciprocal returns 1 over the factors of the denominator of a shape that are sums. It is 1 for a
// shape with exponentials, whose denominator is not the one that is shown.
func reciprocal(a *scalar.Algebra, shape scalar.Scalar) scalar.Scalar {
	result := scalar.Int(1)
	_, den := shape.View()
	for _, d := range den {
		if d.Base.Len() > 1 && !a.HasExponential(shape) {
			result = a.Mul(result, a.PowInt(a.FromPoly(d.Base), -d.Exp))
		}
	}
	return result
}

// byFallingDegree orders terms by the total degree of their numerators, and then as a dictionary does.
func byFallingDegree(t, u term) int {
	p, _ := t.shape.View()
	q, _ := u.shape.View()
	order := cmp.Compare(q.TotalDegree(), p.TotalDegree())
	for _, name := range slices.Sorted(slices.Values(slices.Concat(p.Vars(), q.Vars()))) {
		order = cmp.Or(order, cmp.Compare(q.Degree(name), p.Degree(name)))
	}
	return order
}

// brief is the plain form of a value, cut short for a message.
func brief(a *scalar.Algebra, v interface {
	Display(*scalar.Algebra) render.Node
}) string {
	const width = 80
	text := []rune(render.Plain(v.Display(a)))
	if len(text) > width {
		return string(text[:width]) + "..."
	}
	return string(text)
}
