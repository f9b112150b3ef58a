package expand

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Point is where a series is taken, and the side from which. The zero value is 0.
type Point struct {
	Value    scalar.Scalar // unless Infinite
	Infinite bool
	Side     Side
}

// A Side says where beside its point a series holds. Infinity on the side Below is -inf.
type Side int

// The sides.
const (
	// Both is taken from above, and holds below too, with the principal values of its powers and logarithms.
	Both  Side = 0
	Above Side = 1
	Below Side = -1
)

// Equal reports whether p and q are one point. A finite one is the same from either side.
func (p Point) Equal(a *scalar.Algebra, q Point) bool {
	if p.Infinite || q.Infinite {
		return p.Infinite == q.Infinite && p.Sign() == q.Sign()
	}
	return a.Equal(p.Value, q.Value)
}

// From returns the point as it is approached from a side.
func (p Point) From(side Side) Point {
	p.Side = side
	return p
}

// Sign is -1 for a point that is approached from below, and else 1.
func (p Point) Sign() int {
	if p.Side == Below {
		return -1
	}
	return 1
}

// Base returns what a series has powers of, which is positive on its side: x - a, or x at infinity, and the
// negative of that from below.
func (p Point) Base(a *scalar.Algebra, symbol string) scalar.Scalar {
	return a.Mul(scalar.Int(p.Sign()), a.Sub(a.Symbol(symbol), p.Value))
}

// Oriented converts between powers of the local variable and of the base.
func (p Point) Oriented(power number.Rat) number.Rat {
	if p.Infinite {
		return power.Neg()
	}
	return power
}

// Flips reports whether a power of the base is minus that of x - a. Coefficients are read and shown
// as those of x - a wherever the power is whole.
func (p Point) Flips(power number.Rat) bool {
	return p.Side == Below && power.IsInt() && power.Num().Bit(0) == 1
}

// Sides returns the approaches to p on which a series there is to hold.
func (p Point) Sides() []Point {
	if p.Side == Both {
		return []Point{p.From(Above), p.From(Below)}
	}
	return []Point{p}
}

// marked returns s with another side, and the same terms in its local variable.
func (s *Series) marked(side Side) *Series {
	u := *s
	u.at.Side = side
	return &u
}

// On returns s as a series from one side, on which it must hold.
func (s *Series) On(a *scalar.Algebra, side Side) *Series {
	switch {
	case side == Both || side == s.at.Side:
		return s
	case s.at.Side != Both:
		work.Fail("the series %s holds only on the other side of %s. Expand the original expression from this side",
			s.text(a), s.describePoint(a))
	case side == Above:
		return s.marked(Above)
	}
	// Below the point, x - a is exp(I*pi) times the new base.
	halfTurn := a.Mul(a.Pi(), a.I())
	logs := map[string]scalar.Scalar{logName: a.Add(a.Symbol(logName), halfTurn)}
	coeffs := s.scalars()
	for i, c := range coeffs {
		if !c.IsPlainZero() {
			power := scalar.FromRat(s.at.Oriented(number.Frac(s.inT.Val+i, s.e)))
			coeffs[i] = a.Mul(a.Subs(c, logs), a.Apply("exp", a.Mul(halfTurn, power)))
		}
	}
	return s.build(a, s.e, s.inT.Val, coeffs, s.inT.Prec).marked(Below)
}

// shareSide puts series at one point on the side on which they all hold.
func shareSide(a *scalar.Algebra, all []*Series) {
	side := Both
	for _, s := range all {
		if s.at.Side*side < 0 {
			work.Fail("cannot combine a series from above %s with one from below. Expand both with the same side=",
				s.describePoint(a))
		}
		if s.at.Side != Both {
			side = s.at.Side
		}
	}
	for i, s := range all {
		all[i] = s.On(a, side)
	}
}

// reflected turns a series in whole powers of x - a, or of 1/x, into one in the local variable.
func (x *expander) reflected(s *Series) *Series {
	if x.at.Side != Below {
		return s
	}
	k, coeffs := s.inT.K, make([]field.Elem, len(s.inT.Coef))
	for i, c := range s.inT.Coef {
		if coeffs[i] = c; (s.inT.Val+i)%2 != 0 {
			coeffs[i] = k.Neg(c)
		}
	}
	return s.with(series.New(k, s.inT.Val, coeffs, s.inT.Prec))
}

// withSide marks the series s of f, which was just expanded, unless it holds below the point too.
func (x *expander) withSide(f scalar.Scalar, s *Series) *Series {
	if x.sided && x.at.Side == Both && (x.at.Infinite || !x.holdsBelow(f, s)) {
		return s.marked(Above)
	}
	return s
}

// holdsBelow expands f from below, and compares.
func (x *expander) holdsBelow(f scalar.Scalar, s *Series) bool {
	return x.agreesBelow(func(other *expander) bool {
		if prec, finite := s.Precision(); finite {
			return other.below(f, prec).Sub(other.a, s).IsZero()
		}
		return other.relative(f, len(s.inT.Coef)+1).Sub(other.a, s).IsZero()
	})
}

// agreesBelow runs a test from below the point. If that takes a further assumption, the answer is no.
func (x *expander) agreesBelow(test func(other *expander) bool) (holds bool) {
	a := x.a.Aside()
	other := place{x.symbol, x.at.From(Below)}.expander(a)
	other.absorbs = x.absorbs
	err := work.Catch(func() { holds = test(other) })
	if err != nil && !work.IsRefusal(err) {
		work.Throw(err)
	}
	for _, p := range a.TakeAssumptions() {
		holds = holds && x.a.HasAssumed(p)
	}
	return holds
}

// sideTerms is how far past its leading term a function is compared on the two sides of a point.
const sideTerms = 6

// differsBelow reports whether f, which was just expanded, has other terms below a finite point than above.
func (x *expander) differsBelow(f scalar.Scalar, s *Series) bool {
	if !x.sided || x.at.Infinite || x.at.Side != Both {
		return false
	}
	longer := x.place.expander(x.a)
	return !longer.holdsBelow(f, longer.below(f, number.Int(max(0, s.inT.Val/s.e)+sideTerms)))
}

// noteSide is for a result that is no series, and so cannot know its side. If the function looks as if it had
// a Laurent series but holds on one side only, as abs(x) = x does, a proviso tells the user.
func (x *expander) noteSide(f scalar.Scalar, s *Series) (oneSided bool) {
	if x.branched || !x.differsBelow(f, s) {
		return false
	}
	x.a.AssumePositive(x.base(x.a))
	return true
}
