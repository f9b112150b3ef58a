package approx

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// balls returns every ball in x, with those of its placeholders.
func (x *Scalar) balls() []ball.Complex {
	coeffs, _, _ := x.Terms()
	return slices.AppendSeq(coeffs, maps.Values(x.hidden))
}

// Uncertainty returns a bound on the absolute error of each number in x. It is rounded up to two
// significant digits.
func (k Field) Uncertainty(x *Scalar) (bound number.Rat) {
	m := k.a.Meter()
	c := ball.New(m, 64)
	for _, z := range x.balls() {
		radius := c.Abs(ball.Complex{Re: z.Re.Radius(), Im: z.Im.Radius()}).Re
		if z.IsReal() {
			radius = z.Re.Radius()
		}
		if q := decimalValue(m, roundUp(m, radius)); q.Cmp(bound) > 0 {
			bound = q
		}
	}
	return bound
}

// roundUp returns a decimal of two digits that no point of x passes in absolute value.
func roundUp(m *work.Meter, x ball.Real) ball.Decimal {
	if x.IsZero() {
		return ball.Decimal{Digits: "0"}
	}
	// Scaling in ball arithmetic keeps a bound like exp(-10^9) cheap.
	c, size := ball.New(m, 128), x.Magnitude()
	if x.IsExact() && x.Sign() > 0 {
		size = x
	}
	tens := int(math.Floor(size.LeastBits()*math.Log10(2))) - 3
	_, scaled, _ := c.Mul(ball.Complex{Re: size}, c.PowInt(ball.Int(10), -tens)).Re.Bounds(m)
	n, _ := scaled.Ceil().Int()
	for ; n >= 100; tens++ {
		n = (n + 9) / 10
	}
	return ball.Decimal{Digits: strings.TrimRight(strconv.Itoa(n), "0"), Exponent: tens + 1}
}

// decimalValue returns d as a rational.
func decimalValue(m *work.Meter, d ball.Decimal) number.Rat {
	n, _ := new(big.Int).SetString(d.Digits, 10)
	if d.Negative {
		n.Neg(n)
	}
	return number.FromInt(n).Mul(number.Int(10).Pow(m, d.Exponent+1-len(d.Digits)))
}

// Rounded returns x with the digits of k, and with midpoints no longer than those need.
func (k Field) Rounded(x *Scalar) *Scalar {
	y := x.mapBalls(func(z ball.Complex) ball.Complex { return z.Shortened(keptBits(k.digits)) })
	y.digits = k.digits
	return y
}

// Widened returns the number x, with the digits of k and a further error of at most the bound. The error
// is real if x is, and else may be in both parts.
func (k Field) Widened(x *Scalar, bound number.Rat) *Scalar {
	z, r := x.constant, ball.New(k.a.Meter(), 64).Rat(bound).Re
	if !z.IsReal() {
		z.Im = z.Im.Plus(r)
	}
	z.Re = z.Re.Plus(r)
	return k.number(z)
}

// replaced returns x as an exact scalar, with f of each real or imaginary part in its place.
func (k Field) replaced(x *Scalar, f func(ball.Real) number.Rat) scalar.Scalar {
	a := k.a
	exact := func(z ball.Complex) scalar.Scalar {
		return a.Add(scalar.FromRat(f(z.Re)), a.Mul(scalar.FromRat(f(z.Im)), a.I()))
	}
	values := map[string]scalar.Scalar{}
	for _, name := range slices.Sorted(maps.Keys(x.hidden)) {
		values[name] = exact(x.hidden[name])
	}
	var coeffs, shapes []scalar.Scalar
	for _, t := range x.all() {
		coeffs, shapes = append(coeffs, exact(t.coeff)), append(shapes, a.Subs(t.shape, values))
	}
	return a.Dot(coeffs, shapes)
}

// CentreAt returns a ball around the value of x where its only symbol is q, and each of its numbers is at
// its midpoint, or at 0 if it may be 0. That is what a picture shows. It is not finite at a pole.
func (k Field) CentreAt(x *Scalar, symbol string, q number.Rat, bits int) ball.Complex {
	part := func(r ball.Real) ball.Real {
		if r.Sign() == 0 {
			return ball.Real{}
		}
		return r.Centre()
	}
	centre := func(z ball.Complex) ball.Complex { return ball.Complex{Re: part(z.Re), Im: part(z.Im)} }
	c := ball.New(k.a.Meter(), bits)
	values, total := table{symbol: c.Rat(q)}, centre(x.constant)
	for name, z := range x.hidden {
		values[name] = centre(z)
	}
	for _, t := range x.terms {
		var shape ball.Complex
		if slices.ContainsFunc(k.a.Symbols(t.shape), scalar.IsPlaceholder) {
			shape = k.a.Enclose(t.shape, values, 0, bits)
		} else {
			shape = k.a.BallAt(t.shape, symbol, q, bits)
		}
		total = c.AddProduct(total, centre(t.coeff), shape)
	}
	return total
}

// Round rounds each number in x correctly to some significant digits, or fails if the bounds allow
// two roundings. It returns the exact value of the decimals, beside their display.
func (k Field) Round(x *Scalar, digits int) (scalar.Scalar, render.Node) {
	m := k.a.Meter()
	shown := x.display(k.a, roundedTo(m, digits))
	return k.replaced(x, func(part ball.Real) number.Rat { return decimalValue(m, rounding(m, part, digits)) }), shown
}

// Proved returns the exact value of the digits that Display shows of x, beside their display. A part that
// may be zero becomes 0. It fails for any other part of which no digit is proved.
func (k Field) Proved(x *Scalar) (scalar.Scalar, render.Node) {
	m := k.a.Meter()
	proved := func(part ball.Real) ball.Decimal {
		d, ok := provedDecimal(m, part, x.digits)
		switch {
		case part.Sign() == 0:
			return ball.Decimal{Digits: "0"}
		case !ok:
			work.FailAs(work.ErrUndecided, "no digit of %s is proved. Use more digits, or keep the bounds with save",
				brief(k.a, x))
		}
		return d
	}
	shown := x.display(k.a, func(part ball.Real, _ int) render.Node { return render.Number(proved(part).String()) })
	return k.replaced(x, func(part ball.Real) number.Rat { return decimalValue(m, proved(part)) }), shown
}

// roundedTo is the style of Round.
func roundedTo(m *work.Meter, digits int) style {
	return func(x ball.Real, _ int) render.Node { return render.Number(rounding(m, x, digits).String()) }
}

// rounding returns the decimal to which every point of x rounds.
func rounding(m *work.Meter, x ball.Real, digits int) ball.Decimal {
	if q, ok := x.Rat(); ok {
		return ball.Round(m, q, digits)
	}
	d, ok := x.Decimal(m, digits)
	if !ok {
		work.FailAs(work.ErrUndecided, "cannot decide how %s rounds to %d digits: the error bounds leave it open. "+
			"Ask for another number of digits, or compute with more", render.Plain(provedDigits(m)(x, digits)), digits)
	}
	return d
}
