package display

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

const (
	// spareDigits is how much longer than asked for a decimal may be, if it then needs no rounding.
	spareDigits = 4
	// guardDigits are carried beyond those shown. The number that is shown may be a multiple of one in the
	// normal form, as that of cos(x) is twice that of exp(I*x), so it is rounded only when it is written.
	guardDigits = 12
)

// A rounder rounds the numbers in a scalar, and writes them as decimals.
type rounder struct {
	a      *scalar.Algebra
	digits int // of the rounded value
	// rounding, unless it is nil, says how that value is written. Otherwise it is written as it is.
	rounding *scalar.Rounding
}

// Round rounds a number correctly to some significant digits in each of its parts, and returns the
// exact value of the decimal beside its display. In a scalar with symbols it rounds the coefficient
// of each term.
func Round(a *scalar.Algebra, x scalar.Scalar, digits int) (rounded scalar.Scalar, shown render.Node) {
	return rounder{a: a, digits: digits}.scalar(x)
}

// inDecimals shows x as the Rounding of the algebra asks. It reports false if x is to be shown as usual.
func inDecimals(a *scalar.Algebra, x scalar.Scalar) (shown render.Node, ok bool) {
	style := a.Rounding()
	if !writesDecimals(a) || x.IsPlainZero() {
		return shown, false
	}
	r := rounder{a, style.Digits + guardDigits, style}
	if style.Lossless {
		r.digits = 4*style.Digits + 2*guardDigits // enough for a product of a few decimals
	}
	if q, ok := x.Rat(); ok {
		return shortDecimal(a, q, r.digits, style), true
	}
	if hasOnlyShortIntegers(a, x, style.Digits+spareDigits) {
		return shown, false
	}
	var rounded scalar.Scalar
	if err := work.Catch(func() { rounded, shown = r.sum(x) }); err != nil {
		if !work.IsRefusal(err) {
			work.Throw(err)
		}
		return shown, false // its digits could not be decided
	}
	if a.Same(rounded, x) {
		return shown, true
	}
	if !style.Lossless {
		style.Lost.Store(true)
	}
	return shown, !style.Lossless
}

// hasOnlyShortIntegers reports whether x is a rational function in which decimals would change nothing.
func hasOnlyShortIntegers(a *scalar.Algebra, x scalar.Scalar, digits int) bool {
	num, den := x.View()
	return x.IsPlain() && hasShortIntegers(num, digits) && !slices.ContainsFunc(den, func(d factor.Power) bool {
		return !hasShortIntegers(d.Base, digits) || !leadingCoeff(a, d.Base).Abs().IsOne()
	})
}

func hasShortIntegers(p *poly.Poly, digits int) bool {
	for _, c := range p.Terms() {
		if !c.IsInt() || c.BitLen() > 4*digits || len(c.Abs().String()) > digits {
			return false
		}
	}
	return true
}

func leadingCoeff(a *scalar.Algebra, p *poly.Poly) number.Rat {
	return a.Arrange(scalar.TermsOf(p, nil))[0].Coeff
}

// Monic returns the positive multiple of x that a reader of decimals expects in a condition: a - 0.34,
// and not 50*a - 17. Unless the algebra writes decimals, that is x.
func Monic(a *scalar.Algebra, x scalar.Scalar) scalar.Scalar {
	if !writesDecimals(a) || a.IsConstant(x) || a.HasExponential(x) {
		return x
	}
	num, _ := x.View()
	return a.Div(x, scalar.FromRat(leadingCoeff(a, num).Abs()))
}

// sum is scalar, but keeps x as a sum over its denominators if that is shorter.
func (r rounder) sum(x scalar.Scalar) (scalar.Scalar, render.Node) {
	rounded, whole := r.scalar(x)
	var values []scalar.Scalar
	var nodes []render.Node
	for _, part := range newPrinter(r.a).fractions(x) {
		value, node := r.scalar(part)
		values, nodes = append(values, value), append(nodes, node)
	}
	if nodes == nil || cost(render.Sum(nodes...)) > cost(whole) {
		return rounded, whole
	}
	return r.a.Sum(values), render.Sum(nodes...)
}

func (r rounder) scalar(x scalar.Scalar) (scalar.Scalar, render.Node) {
	if r.a.IsConstant(x) {
		re, im := r.decimals(x)
		return r.a.FromDecimals(re, im), render.Sum(r.number(re), render.Product(r.number(im), render.I()))
	}
	g := r.radicalOfSum(x)
	if g == nil {
		value, node := r.coefficients(x)
		if multiple, ok := r.asMultiple(x); ok && 5*cost(multiple) <= 4*cost(node) {
			return value, multiple
		}
		return value, node
	}
	value, node := r.byPowers(x, g)
	num, _ := x.View()
	radicand, _ := g.Arg.View()
	// A short radicand may stay as it is, unless decimals were typed there: then it left a fraction outside.
	content, _ := num.Primitive()
	if hasShortIntegers(radicand, r.shownDigits()) && (r.rounding == nil || content.IsInt()) {
		if asItIs, shown := r.coefficients(x); cost(shown) <= cost(node) {
			return asItIs, shown
		}
	}
	return value, node
}

// asMultiple writes x as one decimal times a formula in small integers, which keeps its usual form: 0.3*(n + 1)^2.
func (r rounder) asMultiple(x scalar.Scalar) (node render.Node, ok bool) {
	const smallDigits = 3
	num, _ := x.View()
	content, _ := num.Primitive()
	if r.rounding == nil || r.rounding.Lossless || num.Len() < 2 {
		return node, false
	}
	rest := r.a.Div(x, scalar.FromRat(content.Abs()))
	if !hasOnlyShortIntegers(r.a, rest, smallDigits) {
		return node, false
	}
	return render.Product(shortDecimal(r.a, content.Abs(), r.digits, r.rounding), newPrinter(r.a).scalar(rest)), true
}

func (r rounder) decimals(x scalar.Scalar) (re, im ball.Decimal) {
	if r.rounding == nil {
		return r.a.Decimals(x, r.digits)
	}
	return r.a.QuickDecimals(x, r.digits)
}

func (r rounder) shownDigits() int {
	if r.rounding == nil {
		return r.digits
	}
	return r.rounding.Digits
}

// coefficients rounds the number that multiplies each term, above the line and below it.
func (r rounder) coefficients(x scalar.Scalar) (scalar.Scalar, render.Node) {
	a, p := r.a, newPrinter(r.a)
	p.digits, p.rounding = r.digits, r.rounding
	top, powers := a.Round(x, r.decimals)
	bottom := scalar.Int(1)
	var below []render.Node
	for _, f := range powers {
		bottom = a.Mul(bottom, a.PowInt(f.Base, f.Exp))
		below = append(below, power(p.scalar(f.Base), number.Int(f.Exp)))
	}
	above, isDecimal := render.Node{}, false
	if isRat(top) {
		above, isDecimal = p.decimal(rat(top))
	}
	if !isDecimal {
		above = p.scalar(top)
	}
	return a.Div(top, bottom), render.Quotient(above, render.Product(below...))
}

// radicalOfSum returns a root in x of a sum with symbols, or nil.
func (r rounder) radicalOfSum(x scalar.Scalar) *scalar.Generator {
	num, _ := x.View()
	for _, name := range slices.Backward(num.Vars()) {
		g := r.a.Generator(name)
		if g.Kind == scalar.KindRadical && g.IsAlgebraic() && len(g.Symbols) > 0 && g.Arg.Size() > 1 &&
			!r.a.HasExponential(g.Arg) {
			return g
		}
	}
	return nil
}

// byPowers rounds under a root too. The normal form has cleared the denominators there, so that
// sqrt(0.12*a + 0.77) is sqrt(12*a + 77)/10, and the radicand is first scaled back.
func (r rounder) byPowers(x scalar.Scalar, g *scalar.Generator) (scalar.Scalar, render.Node) {
	a := r.a
	var values []scalar.Scalar
	var nodes []render.Node
	for _, term := range a.PowersOf(x, g) {
		if term.Exp == 0 {
			value, node := r.scalar(term.Base)
			values, nodes = append(values, value), append(nodes, node)
			continue
		}
		exponent, scale := number.Frac(term.Exp, g.Index), r.scaleOf(g, term)
		coeff, coeffNode := r.scalar(a.Mul(term.Base, a.PowRat(scale, exponent)))
		radicand, radicandNode := r.scalar(a.Div(g.Arg, scale))
		if c, _ := coeff.Rat(); isRat(coeff) && c.Abs().IsOne() {
			coeffNode = rational(c)
		}
		node := render.Product(coeffNode, power(radicandNode, exponent))
		if term.Exp < 0 {
			node = render.Quotient(coeffNode, power(radicandNode, exponent.Neg()))
		}
		values, nodes = append(values, a.Mul(coeff, a.PowRat(radicand, exponent))), append(nodes, node)
	}
	return a.Sum(values), render.Sum(nodes...)
}

// scaleOf returns the positive number to divide the radicand by, in a term Base*g^Exp. It takes the term's own
// number under the root if there is just one, and otherwise makes the radicand start with 1.
func (r rounder) scaleOf(g *scalar.Generator, term scalar.Power) scalar.Scalar {
	a := r.a
	if num, den := term.Base.View(); num.Len() == 1 && len(den) == 0 && max(term.Exp, -term.Exp) == 1 {
		t := scalar.TermsOf(num, nil)[0]
		size := scalar.FromRat(t.Coeff.Abs())
		for i, name := range t.Names {
			if h := a.Generator(name); h.Kind == scalar.KindRadical && isRat(h.Arg) && rat(h.Arg).Sign() > 0 {
				size = a.Mul(size, a.PowInt(a.Variable(name), t.Exps[i]))
			}
		}
		if scale := a.PowInt(size, -term.Exp*g.Index); isRat(scale) {
			return scale
		}
	}
	radicand, _ := g.Arg.View()
	lead := leadingCoeff(a, radicand).Abs()
	if lead.BitLen() > 64 { // its root would need its prime factors, so a power of ten stands in
		return a.PowInt(scalar.Int(10), len(lead.Floor().String())/g.Index*g.Index)
	}
	return scalar.FromRat(lead)
}

// number writes a rounded number.
func (r rounder) number(d ball.Decimal) render.Node {
	if r.rounding == nil || d.Digits == "0" {
		return render.Number(d.String())
	}
	return shortDecimal(r.a, rat(r.a.FromDecimal(d)), r.digits, r.rounding)
}

// shortDecimal writes q, which is not 0, with no zeros at its end if it is a short decimal. Otherwise it rounds q,
// or under a lossless style keeps all of so many digits.
func shortDecimal(a *scalar.Algebra, q number.Rat, digits int, style *scalar.Rounding) render.Node {
	d, most := ball.Round(a.Meter(), q, digits), style.Digits+spareDigits
	d.Digits = strings.TrimRight(d.Digits, "0")
	switch exact := rat(a.FromDecimal(d)).Equal(q); {
	case style.Lossless && !exact:
		return rational(q)
	case !style.Lossless && (!exact || len(d.Digits) > most):
		style.Lost.Store(true)
		return render.Decimal(ball.Round(a.Meter(), q, style.Digits).String())
	case d.Exponent < most:
		d.Digits += strings.Repeat("0", max(0, d.Exponent+1-len(d.Digits)))
	}
	return render.Number(d.String())
}

// decimal writes a coefficient as a decimal, if the printer is to. Without a style that must be exact.
func (p *printer) decimal(q number.Rat) (render.Node, bool) {
	if p.rounding != nil && !q.IsZero() {
		return shortDecimal(p.a, q, p.digits, p.rounding), true
	}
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
