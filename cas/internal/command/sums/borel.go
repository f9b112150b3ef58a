package sums

import (
	"math"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/summation"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

// leastTerms is the fewest from which a sum and its estimate can be made.
const leastTerms = 3

// A borel is the result of borel_sum.
type borel struct {
	summation.Sum
	c       *command.Call
	floats  ball.Context
	digits  int
	strands []summation.Strand
	z       ball.Complex // the local variable
}

func borelSum(c *command.Call) value.Value {
	s, digits := readTerms(c, leastTerms), c.Digits("digits")
	if c.Has("side") && c.Int("side") != 1 && c.Int("side") != -1 {
		c.Blame("side", "side is 1 for the path above the poles, or -1 for the one below")
	}
	requireNumber(c, "point", c.Value("point"))
	requireNumber(c, "s", s.coeffs...)
	if s.at.Number == nil {
		requireNumber(c, "s", s.at.Exact.Value)
	}
	if len(s.coeffs) < leastTerms {
		c.Blame("s", "too few terms: a sum needs at least %d from the first that is not zero, and the series ends "+
			"in %s. Expand it to a higher order", leastTerms, s.remainder(s.first+len(s.coeffs)))
	}
	bits := summation.Bits(digits, len(s.coeffs))
	b := &borel{c: c, floats: ball.New(c.Meter(), bits), digits: digits, strands: s.strands(bits), z: s.local(bits)}
	switch {
	case !b.z.HasZero():
		b.Sum = summation.Borel(c.Meter(), b.strands, b.z, digits)
	case !b.z.IsZero():
		c.Blame("point", "within its error bounds this may be the point of the series. Give it more digits")
	case s.first < 0:
		c.Blame("point", "the series has a pole at this point, so its sum is infinite. Give another point")
	case s.first == 0:
		b.Above = b.strands[0].Coeffs[0]
		b.Below, b.Estimate = b.Above, b.floats.Abs(ball.Complex{Re: b.Above.Re.Radius(), Im: b.Above.Im.Radius()})
	}
	return b.record()
}

func requireNumber(c *command.Call, param string, xs ...value.Value) {
	for _, x := range xs {
		if symbols := c.Entry(x).(value.Scalar).Symbols(); len(symbols) > 0 {
			c.Blame(param, "%s has no value, but a Borel sum is a number. Give it one, as in subs(..., %[1]s=1)",
				scalar.UsersName(symbols[0]))
		}
	}
}

// strands sorts the terms by the fractional parts of their powers.
func (s terms) strands(bits int) (strands []summation.Strand) {
	for start := range min(s.ramification, len(s.coeffs)) {
		var own summation.Strand
		for i := start; i < len(s.coeffs); i += s.ramification {
			z := inBalls(s.c, s.coeffs[i], bits)
			if own.Coeffs == nil {
				own.Power = s.power(s.first + i)
			}
			if own.Coeffs != nil || !z.IsZero() {
				own.Coeffs = append(own.Coeffs, z)
			}
		}
		if own.Coeffs != nil {
			strands = append(strands, own)
		}
	}
	return strands
}

// local returns the value of the local variable at the argument point.
func (s terms) local(bits int) ball.Complex {
	c, x := s.c, s.c.Value("point")
	if !s.at.Exact.Infinite {
		x = c.Sub(x, s.series.Point())
	} else if inBalls(c, x, bits).HasZero() {
		c.Blame("point", "the series is in powers of 1/%s, so the point must not be 0", s.series.Symbol())
	} else {
		x = c.Div(value.Int(1), x)
	}
	return inBalls(c, c.Mul(value.Int(s.at.Exact.Sign()), x), bits)
}

func (b *borel) record() *value.Record {
	c, f := b.c, b.floats
	mean, jump := f.Add(b.Above, b.Below).Scaled(-1), f.Abs(f.Sub(b.Above, b.Below)).Scaled(-1)
	// A pole counts only if it parts the lateral sums by more than they are known to.
	estimate := f.Add(b.Estimate, f.Add(b.lastPlace(b.Above), b.lastPlace(b.Below)).Scaled(-1))
	ambiguous := f.Sub(jump, estimate).Re.Sign() > 0
	chosen := mean
	if c.Has("side") {
		chosen = []ball.Complex{b.Above, b.Below}[(1-c.Int("side"))/2]
	} else if !ambiguous {
		estimate = f.Add(estimate, jump)
	}
	r, shown := c.Result(), []string{"value", "estimate"}
	if ambiguous && !c.Has("side") {
		shown[0] = "lateral"
		r.Lacks("value", "a pole of the Borel transform lies on the path, so there are two sums. "+
			"Read .lateral, or choose one with side=1 or side=-1")
	} else {
		r.Set("value", b.rounded(chosen))
	}
	r.Set("lateral", value.List{b.rounded(b.Above), b.rounded(b.Below)})
	r.Set("estimate", decimal(c, estimate, exponent(estimate)-1))
	r.Set("poles", b.poles())
	r.Set("crossed", decimal(c, b.Crossed, exponent(b.Crossed)))
	if f.Sub(b.Crossed, estimate).Re.Sign() > 0 {
		shown = append(shown, "crossed")
		c.Warn("the path was turned past poles that move with the number of terms, and so seem to be false. " +
			"If they stand for a true singularity, the sum is off by about .crossed")
	}
	r.Show = func() render.Node { return displayEstimated(c, r, shown) }
	return claim.Record(c, r, b.check)
}

// displayEstimated is the usual display of some parts of a record, with a remark on the estimate.
func displayEstimated(c *command.Call, r *value.Record, shown []string) render.Node {
	parts := seq.Map(shown, func(name string) render.Node {
		if name == "estimate" {
			return render.Phrase(c.Display(c.Field(r, name)), render.Text(" (an estimate, not a bound)"))
		}
		return c.Display(c.Field(r, name))
	})
	others := slices.DeleteFunc(r.Names(), func(name string) bool { return slices.Contains(shown, name) })
	parts = append(parts, render.Text("."+strings.Join(others, ", .")))
	return render.Record(slices.Concat(shown, []string{"also"}), parts)
}

// place returns the power of ten of the last digit to show: the second that the estimate leaves in doubt.
func (b *borel) place(z ball.Complex) int {
	top := exponent(z)
	if b.Estimate.IsZero() {
		return top - b.digits + 1
	}
	return max(top-b.digits+1, min(top-1, exponent(b.Estimate)-1))
}

func (b *borel) lastPlace(z ball.Complex) ball.Complex {
	if z.IsZero() {
		return z
	}
	return b.floats.PowInt(ball.Int(10), b.place(z))
}

func (b *borel) rounded(z ball.Complex) value.Value { return decimal(b.c, z, b.place(z)) }

// exponent returns the power of ten of the first digit in the larger part of z.
func exponent(z ball.Complex) int {
	scaled := z.Scaled(-z.Log2()).Complex128()
	size := max(math.Abs(real(scaled)), math.Abs(imag(scaled)))
	if size == 0 {
		return 0
	}
	return int(math.Floor(math.Log10(size) + float64(z.Log2())*math.Log10(2) + 1e-12))
}

// decimal rounds both parts of the midpoint of z to a multiple of 10^place.
func decimal(c *command.Call, z ball.Complex, place int) value.Value {
	unit := number.Int(10).Pow(c.Meter(), place)
	digits := 0
	part := func(x ball.Real) value.Value {
		q, _, _ := x.Centre().Bounds(c.Meter())
		units := q.Div(unit).Add(number.Frac(1, 2)).Floor()
		own := len(units.Abs().String())
		digits = max(digits, own)
		return c.Float(scalar.FromRat(units.Mul(unit)), own)
	}
	re, im := part(z.Re), part(z.Im)
	if c.Equal(im, value.Int(0)) {
		return re
	}
	return &value.Dressed{Value: c.Float(c.Add(re, c.Mul(im, c.Alg.I())), digits), Show: func() render.Node {
		return render.Sum(c.Display(re), render.Product(c.Display(im), render.I()))
	}}
}

// poleDigits is how many are shown of a pole. Few poles of an approximant are as good as that.
const poleDigits = 8

// poles returns them nearest first.
func (b *borel) poles() value.List {
	var all []ball.Complex
	for _, t := range b.Transforms {
		for _, p := range t.Poles {
			if !p.Spurious {
				all = append(all, p.At)
			}
		}
	}
	slices.SortStableFunc(all, func(p, q ball.Complex) int {
		short := ball.New(b.c.Meter(), 48)
		return short.Sub(short.Abs(p), short.Abs(q)).Re.Sign()
	})
	return value.ListOf(all, func(p ball.Complex) value.Value {
		return decimal(b.c, p, exponent(p)-poleDigits+1)
	})
}

func (b *borel) check(v claim.Part) {
	read := func(p claim.Part) ball.Complex { return b.c.Alg.Ball(p.Scalar(), b.floats.Bits()) }
	claimed := verify.BorelSum{Audit: v, Floats: b.floats, Z: b.z}
	for i, t := range b.Transforms {
		claimed.Strands = append(claimed.Strands, verify.Strand{Power: b.strands[i].Power, Coeffs: b.strands[i].Coeffs,
			P: t.P, Q: t.Q, Poles: seq.Map(t.Poles, func(p summation.Pole) ball.Complex { return p.At }),
			Rays: [2]float64{b.Rays[i].Above, b.Rays[i].Below}})
	}
	lateral := seq.Map(v.Field("lateral").Exactly(2), read)
	if b.z.IsZero() {
		v.Field("lateral").Is(value.List{b.rounded(b.Above), b.rounded(b.Below)})
	} else {
		claimed.Check(lateral, b.floats.Add(b.lastPlace(b.Above), b.lastPlace(b.Below)))
	}
	v.Field("poles").Is(b.poles())
	if !v.Has("value") {
		return
	}
	want := b.floats.Add(lateral[0], lateral[1]).Scaled(-1)
	if b.c.Has("side") {
		want = lateral[(1-b.c.Int("side"))/2]
	}
	slack := ball.Disc(b.floats.Add(b.lastPlace(want), b.lastPlace(b.Above)).Scaled(1))
	if !b.floats.Add(want, slack).Overlaps(read(v.Field("value"))) {
		v.Field("value").Fail("is not the lateral sum that was chosen, nor the mean of the two")
	}
}
