package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// over returns s in the e-th root of the local variable, over a frame that holds its coefficients.
func (s *Series) over(frame *scalar.Frame, e int) *Series {
	inT := s.inT
	if frame != s.frame {
		inT = series.New(frame.Field(), inT.Val, into(frame, s.scalars()), inT.Prec)
	}
	return (&Series{place: s.place, frame: frame, e: s.e, inT: inT}).ramified(e)
}

// ramified returns s in the e-th root of the local variable, for a multiple e of its own.
func (s *Series) ramified(e int) *Series {
	if e == s.e {
		return s
	}
	checkExponent(s.inT.K.Meter(), max(float64(e), extent(s.inT)*float64(e/s.e)))
	return &Series{place: s.place, frame: s.frame, e: e, inT: s.inT.Ramify(s.inT.K.One(), e/s.e)}
}

// align brings s and u to one field and one t.
func align(a *scalar.Algebra, s, u *Series) (*Series, *Series) {
	both := alignAll(a, []*Series{s, u})
	return both[0], both[1]
}

// alignAll is align for several series. It reuses the slice.
func alignAll(a *scalar.Algebra, all []*Series) []*Series {
	for _, s := range all[1:] {
		if first := all[0]; !first.equal(a, s.place) {
			work.Fail("cannot combine a series in %s with a series in %s. Use truncate on one of them",
				first.describe(a), s.describe(a))
		}
	}
	shareSide(a, all)
	first, e, shared := all[0], all[0].e, true
	for _, s := range all[1:] {
		e, shared = number.LCMInt(e, s.e), shared && s.frame == first.frame
	}
	if !shared {
		coeffs := make([][]scalar.Scalar, len(all))
		for i, s := range all {
			coeffs[i] = s.scalars()
		}
		frame := a.Frame(slices.Concat(coeffs...)...)
		for i, s := range all {
			inT := series.New(frame.Field(), s.inT.Val, into(frame, coeffs[i]), s.inT.Prec)
			all[i] = FromField(frame, inT, s.symbol, s.at, s.e)
		}
	}
	for i, s := range all {
		all[i] = s.ramified(e)
	}
	return all
}

// Add returns s + u.
func (s *Series) Add(a *scalar.Algebra, u *Series) *Series {
	s, u = align(a, s, u)
	return s.with(s.inT.Add(u.inT))
}

// Neg returns -s.
func (s *Series) Neg() *Series { return s.with(s.inT.Neg()) }

// Sub returns s - u.
func (s *Series) Sub(a *scalar.Algebra, u *Series) *Series { return s.Add(a, u.Neg()) }

// Mul returns s*u.
func (s *Series) Mul(a *scalar.Algebra, u *Series) *Series {
	s, u = align(a, s, u)
	return s.with(s.inT.Mul(u.inT))
}

// Div returns s/u.
func (s *Series) Div(a *scalar.Algebra, u *Series) *Series {
	return onSeries(a, "1/", u, func(c *calculus) *Series { return c.div(s, u) })
}

// Inv returns 1/s.
func (s *Series) Inv(a *scalar.Algebra) *Series { return s.constant(a, scalar.Int(1)).Div(a, s) }

// plus and times are for a c that does not depend on the variable.
func (s *Series) plus(a *scalar.Algebra, c scalar.Scalar) *Series { return s.Add(a, s.constant(a, c)) }

func (s *Series) times(a *scalar.Algebra, c scalar.Scalar) *Series {
	if q, ok := c.Rat(); ok {
		return s.with(s.inT.Scale(s.inT.K.FromRat(q)))
	}
	return s.Mul(a, s.constant(a, c))
}

// AddScalar returns s + f, for which f is expanded as far as s is known.
func (s *Series) AddScalar(a *scalar.Algebra, f scalar.Scalar) *Series {
	if !a.Depends(f, s.symbol) {
		return s.plus(a, f)
	}
	if s.isExact() {
		return s.Add(a, s.exactly(a, f))
	}
	prec, _ := s.Precision()
	x := s.expander(a)
	u := x.below(f, prec)
	return s.Add(a, x.withSide(f, u.before(prec)))
}

// MulScalar returns s*f, for which f is expanded to as many terms as s has.
func (s *Series) MulScalar(a *scalar.Algebra, f scalar.Scalar) *Series {
	if !a.Depends(f, s.symbol) {
		return s.times(a, f)
	}
	if s.isExact() {
		return s.Mul(a, s.exactly(a, f))
	}
	x := s.expander(a)
	return s.Mul(a, x.withSide(f, x.relative(f, s.length())))
}

// length is the number of whole powers that are known from the leading one on, and at least 1.
func (s *Series) length() int { return max(1, (s.inT.Prec-s.inT.Val+s.e-1)/s.e) }

// exactly returns f as a series with no order term.
func (p place) exactly(a *scalar.Algebra, f scalar.Scalar) *Series {
	x := p.expander(a)
	x.exact = true
	s := x.relative(f, 1)
	if !s.isExact() {
		failEndless()
	}
	return x.withSide(f, s)
}

// before leaves out the terms from a power on.
func (s *Series) before(power number.Rat) *Series {
	n, _ := power.Mul(number.Int(s.e)).Ceil().Int()
	return s.with(s.inT.Truncate(n))
}

func failEndless() {
	work.Fail("the series has no order term, and the result would have no end. Add one, as in s + O(x^6)")
}

// power returns s^n for n ≥ 0, and passes each product through clip.
func (s *Series) power(a *scalar.Algebra, n int, clip func(*Series) *Series) *Series {
	if n == 0 {
		return s.constant(a, scalar.Int(1))
	}
	if n == 1 {
		return s
	}
	half := s.power(a, n/2, clip)
	square := clip(half.Mul(a, half))
	if n%2 == 0 {
		return square
	}
	return clip(square.Mul(a, s))
}

// Equal reports whether s and u have the same variable, point, known terms and order term.
func (s *Series) Equal(a *scalar.Algebra, u *Series) bool {
	p, finite := s.Precision()
	q, alsoFinite := u.Precision()
	if finite != alsoFinite || finite && !p.Equal(q) || !s.equal(a, u.place) || s.at.Side*u.at.Side < 0 {
		return false
	}
	if s.at.Sign() != u.at.Sign() {
		s, u = s.On(a, Below), u.On(a, Below)
	}
	e := number.LCMInt(s.e, u.e)
	s, u = s.ramified(e), u.ramified(e)
	agrees := func(s, u *Series) bool {
		for n := s.inT.Val; n < s.inT.End(); n++ {
			if !a.Equal(s.scalarAt(n), u.scalarAt(n)) {
				return false
			}
		}
		return true
	}
	return agrees(s, u) && agrees(u, s)
}
