package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// logName is the symbol that stands in coefficients for the logarithm of x - a, or of x at infinity.
// No user can write it. A coefficient is a polynomial in it.
const logName = "log#"

// FromSeries returns an exact series at the working precision.
func (k Field) FromSeries(u *expand.Series) *Series {
	a, terms := k.a, u.LogTerms(k.a)
	prec, finite := u.Precision()
	s := &Series{symbol: u.Symbol(), at: Point{Exact: u.Point()}, e: 1, digits: k.digits}
	if finite {
		s.e = int(prec.Den().Int64())
	}
	for _, t := range terms {
		s.e = number.LCMInt(s.e, int(t.Power.Den().Int64()))
	}
	inT := func(power number.Rat) int { n, _ := power.Mul(number.Int(s.e)).Int(); return n }
	var coeffs []*Scalar
	for _, t := range terms {
		if a.Depends(t.Coeff, s.symbol) {
			failLogarithm()
		}
		if coeffs == nil {
			s.val = inT(t.Power)
		}
		i := inT(t.Power) - s.val
		for len(coeffs) <= i {
			coeffs = append(coeffs, k.integer(0))
		}
		coeffs[i] = k.Sum(coeffs[i], k.FromExact(a.Mul(t.Coeff, a.PowInt(a.Symbol(logName), t.Logs))))
	}
	if !finite {
		return s.with(s.val, coeffs, series.Exact)
	}
	return s.with(s.val, coeffs, inT(prec))
}

func failLogarithm() {
	work.Fail("an approximate series can hold only powers of the logarithm of its variable. Use truncate first")
}

// exactSeries returns the series at a point whose coefficients are f of those of s, for each power of
// the logarithm.
func (k Field) exactSeries(s *Series, at expand.Point, f func(*Scalar) scalar.Scalar) *expand.Series {
	a := k.a
	byLog := [][]scalar.Scalar{make([]scalar.Scalar, len(s.coeffs))}
	for i, c := range s.coeffs {
		a.Meter().Check()
		for j, part := range k.byLogarithm(c) {
			if j == len(byLog) {
				byLog = append(byLog, make([]scalar.Scalar, len(s.coeffs)))
			}
			if !part.IsZero() {
				byLog[j][i] = f(part)
			}
		}
	}
	var result *expand.Series
	for _, coeffs := range slices.Backward(byLog) {
		frame := a.Frame(coeffs...)
		part := expand.FromField(frame, series.New(frame.Field(), s.val, frame.InAll(coeffs), s.prec), s.symbol, at,
			s.e)
		if result != nil {
			part = part.Add(a, result.Mul(a, expand.Logarithm(a, s.symbol, at)))
		}
		result = part
	}
	return result
}

// byLogarithm returns the coefficients of the powers of the logarithm in c.
func (k Field) byLogarithm(c *Scalar) []*Scalar {
	if !k.depends(c, logName) {
		return []*Scalar{c}
	}
	return k.coeffsIn(c, logName)
}

// RoundedSeries is Rounded for a series.
func (k Field) RoundedSeries(s *Series) *Series {
	s = s.Map(k.Rounded)
	s.digits = k.digits
	return s
}

// RoundSeries is Round for a series.
func (k Field) RoundSeries(s *Series, digits int) (*expand.Series, render.Node) {
	at := s.at.Exact
	if s.at.Number != nil {
		at.Value, _ = k.Round(s.at.Number, digits)
	}
	rounded := k.exactSeries(s, at, func(c *Scalar) scalar.Scalar { x, _ := k.Round(c, digits); return x })
	return rounded, s.display(k.a, roundedTo(k.a.Meter(), digits))
}
