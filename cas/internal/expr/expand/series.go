// Package expand has the user's series, and expands scalars and matrices into them.
//
// A series is in a local variable, x - a or 1/x, or the negative of that, which is small and positive. Its
// exponents are rational. Its coefficients do not depend on x, except through the logarithm of
// x - a (of x, at infinity), and an order term stands for its power times any power of that
// logarithm. Underneath is a series.Series in a root t of the local variable, over the smallest
// field that holds the coefficients.
//
// A Sum puts exponentials, and powers whose exponents are not rational, in front of such series.
//
// A scalar is expanded by evaluating its generators in the arithmetic of series. That arithmetic
// knows how many terms cancellation has cost, and the expansion is repeated with so many more.
package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A place is a variable near a point.
type place struct {
	symbol string
	at     Point
}

// logName is the symbol that stands for the logarithm in coefficients. No user can write it.
const logName = "log#"

// A Series is immutable.
type Series struct {
	place
	frame   *scalar.Frame
	e       int // t^e is the local variable
	inT     series.Series
	nonzero []scalar.Scalar
	radius  Radius
}

// A Term is Coeff times the local variable to the Power.
type Term struct {
	Power number.Rat
	Coeff scalar.Scalar
}

// FromField returns a solver's series over frame.Field() as the user's. The power ramification of
// its variable is symbol - at, or 1/symbol. No coefficient is converted until it is read.
func FromField(frame *scalar.Frame, s series.Series, symbol string, at Point, ramification int) *Series {
	return &Series{place: place{symbol, at}, frame: frame, e: ramification, inT: s}
}

// FromCoeffs returns the sum of coeffs[i]*t^(val+i) with no later term known, where t^ramification is the local variable.
func FromCoeffs(a *scalar.Algebra, coeffs []scalar.Scalar, symbol string, at Point, ramification, val int) *Series {
	return place{symbol, at}.build(a, ramification, val, coeffs, val+len(coeffs))
}

// Logarithm returns exactly log(symbol - at), or log(symbol) at infinity.
func Logarithm(a *scalar.Algebra, symbol string, at Point) *Series {
	return place{symbol, at}.constant(a, a.Symbol(logName))
}

// Remainder returns the order term of the given power of the local variable.
func Remainder(a *scalar.Algebra, symbol string, at Point, power number.Rat) *Series {
	n, e := split(a.Meter(), power)
	return place{symbol, at}.build(a, e, 0, nil, n)
}

// build returns the sum of coeffs[i]*t^(val+i), known below t^prec.
func (p place) build(a *scalar.Algebra, e, val int, coeffs []scalar.Scalar, prec int) *Series {
	frame := a.Frame(coeffs...)
	return &Series{place: p, frame: frame, e: e, inT: series.New(frame.Field(), val, into(frame, coeffs), prec)}
}

func into(frame *scalar.Frame, xs []scalar.Scalar) []field.Elem {
	elems := field.Zeros(frame.Field(), len(xs))
	for i, x := range xs {
		if !x.IsPlainZero() {
			frame.Field().Meter().Check()
			elems[i] = frame.In(x)
		}
	}
	return elems
}

func (p place) constant(a *scalar.Algebra, c scalar.Scalar) *Series {
	return p.monomial(a, c, number.Rat{})
}

func (p place) monomial(a *scalar.Algebra, c scalar.Scalar, power number.Rat) *Series {
	n, e := split(a.Meter(), power)
	return p.build(a, e, n, []scalar.Scalar{c}, series.Exact)
}

// split returns the numerator and denominator of an exponent.
func split(m *work.Meter, power number.Rat) (n, e int) {
	num, den := number.FromInt(power.Num()), number.FromInt(power.Den())
	checkExponent(m, max(num.Abs().Float64(), den.Float64()))
	n, _ = num.Int()
	e, _ = den.Int()
	return n, e
}

// checkExponent keeps powers of t well inside the range that package series allows.
func checkExponent(m *work.Meter, n float64) {
	work.Within(n, min(m.Limits().Degree, series.Exact/8), "degree", "an exponent in a series, counted in its smallest step,")
}

// extent is the largest absolute value of a power of t in s.
func extent(s series.Series) float64 {
	n := 0
	if !s.IsZero() {
		n = max(-s.Val, s.End()-1)
	}
	if s.Prec != series.Exact {
		n = max(n, s.Prec, -s.Prec)
	}
	return float64(n)
}

// with returns another series in the same t, over the same field.
func (s *Series) with(inT series.Series) *Series {
	checkExponent(inT.K.Meter(), extent(inT))
	return &Series{place: s.place, frame: s.frame, e: s.e, inT: inT}
}

// scalars returns the coefficients from t^Val on.
func (s *Series) scalars() []scalar.Scalar {
	coeffs := make([]scalar.Scalar, len(s.inT.Coef))
	for i := range coeffs {
		coeffs[i] = s.scalarAt(s.inT.Val + i)
	}
	return coeffs
}

// scalarAt returns the coefficient of t^n.
func (s *Series) scalarAt(n int) scalar.Scalar {
	s.inT.K.Meter().Check()
	if c := s.inT.Coeff(n); !s.inT.K.IsZero(c) {
		return s.frame.Out(c)
	}
	return scalar.Scalar{}
}

// leading returns the first term, whose coefficient it proves not to be zero. There must be one.
func (s *Series) leading() Term {
	v := s.inT.Valuation()
	if v == series.Exact {
		work.Throw(work.ErrDivisionByZero)
	}
	return Term{number.Frac(v, s.e), s.scalarAt(v)}
}

// Symbol returns the variable.
func (s *Series) Symbol() string { return s.symbol }

// Point returns the point of expansion.
func (s *Series) Point() Point { return s.at }

// Nonzero returns the expressions that Scalar or a function of series took to be nonzero to get s.
func (s *Series) Nonzero() []scalar.Scalar { return s.nonzero }

// Precision returns the power of the local variable in the order term, unless s has none.
func (s *Series) Precision() (number.Rat, bool) {
	return number.Frac(s.inT.Prec, s.e), !s.isExact()
}

func (s *Series) isExact() bool { return s.inT.Prec == series.Exact }

// IsZero reports whether every known term is plainly zero.
func (s *Series) IsZero() bool { return s.inT.IsZero() }

// Terms returns the known terms that are not plainly zero, in ascending powers of the local variable.
func (s *Series) Terms(a *scalar.Algebra) []Term {
	var terms []Term
	for i, c := range s.scalars() {
		if !c.IsPlainZero() {
			terms = append(terms, Term{number.Frac(s.inT.Val+i, s.e), s.public(a, c)})
		}
	}
	return terms
}

// A LogTerm is a Term times a power of the logarithm.
type LogTerm struct {
	Term
	Logs int
}

// LogTerms is Terms with each coefficient taken apart by falling powers of the logarithm, if it is a
// polynomial in that.
func (s *Series) LogTerms(a *scalar.Algebra) (terms []LogTerm) {
	for i, c := range s.scalars() {
		byLog := []scalar.Scalar{c}
		if a.Depends(c, logName) {
			var ok bool
			if byLog, ok = a.Coeffs(c, logName); !ok {
				byLog = []scalar.Scalar{s.public(a, c)}
			}
		}
		for logs, c := range slices.Backward(byLog) {
			if !c.IsPlainZero() {
				terms = append(terms, LogTerm{Term{number.Frac(s.inT.Val+i, s.e), c}, logs})
			}
		}
	}
	return terms
}

// Symbols returns the sorted names of the symbols in s, with its variable.
func (s *Series) Symbols(a *scalar.Algebra) []string {
	names := append(a.Symbols(s.at.Value), s.symbol)
	for _, c := range s.scalars() {
		names = append(names, a.Symbols(c)...)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == logName })
}

// Coeff returns the coefficient of (x - a)^k, or of x^k at infinity. It must be known.
func (s *Series) Coeff(a *scalar.Algebra, k number.Rat) scalar.Scalar {
	power := s.at.Oriented(k)
	if prec, finite := s.Precision(); finite && power.Cmp(prec) >= 0 {
		work.Fail("the coefficient of %s is beyond the precision of the series, which ends in %s. Expand to a higher order",
			a.Quote(LocalPower{s.symbol, s.at, power}, longestQuote), s.with(series.Zero(s.inT.K, s.inT.Prec)).text(a))
	}
	n, ok := power.Mul(number.Int(s.e)).Int()
	if !ok || n >= s.inT.End() {
		return scalar.Scalar{}
	}
	if s.at.Flips(k) {
		return a.Neg(s.public(a, s.scalarAt(n)))
	}
	return s.public(a, s.scalarAt(n))
}

// Leading returns the first nonzero term, which must be known. It reports false for a series that
// is exactly zero.
func (s *Series) Leading(a *scalar.Algebra) (Term, bool) {
	if !s.IsZero() {
		lead := s.leading()
		return Term{lead.Power, s.public(a, lead.Coeff)}, true
	}
	if !s.isExact() {
		work.Fail("the series %s has no known term, so its valuation is unknown. Expand to a higher order", s.text(a))
	}
	return Term{}, false
}

// Truncate returns the sum of the known terms.
func (s *Series) Truncate(a *scalar.Algebra) scalar.Scalar {
	// Powers of x - a may be assumed positive without a word: that is what a series means.
	quiet, terms := a.Aside(), s.Terms(a)
	coeffs, powers := make([]scalar.Scalar, len(terms)), make([]scalar.Scalar, len(terms))
	for i, term := range terms {
		coeffs[i], powers[i] = term.Coeff, quiet.PowRat(s.base(a), s.at.Oriented(term.Power))
	}
	return a.Dot(coeffs, powers)
}

// Through returns the terms up to and including the given power of the local variable. The order
// term is at the next whole power, or at an earlier power whose coefficient is not zero or not known.
func (s *Series) Through(order number.Rat) *Series {
	m := s.inT.K.Meter()
	last, _ := split(m, order.Mul(number.Int(s.e)).Floor())
	next, _ := split(m, order.Floor().Add(number.Int(1)).Mul(number.Int(s.e)))
	prec := min(next, s.inT.Prec)
	for n := max(last+1, s.inT.Val); n < prec; n++ {
		if !s.inT.K.IsZero(s.inT.Coeff(n)) {
			prec = n
		}
	}
	cut := s.with(s.inT.Truncate(prec))
	cut.nonzero = s.nonzero
	return cut
}

func (p place) base(a *scalar.Algebra) scalar.Scalar { return p.at.Base(a, p.symbol) }

// public writes out the logarithm in a coefficient.
func (p place) public(a *scalar.Algebra, c scalar.Scalar) scalar.Scalar {
	if !a.Depends(c, logName) {
		return c
	}
	return a.Subs(c, map[string]scalar.Scalar{logName: a.Aside().Apply("log", p.base(a))})
}

func (p place) equal(a *scalar.Algebra, q place) bool {
	return p.symbol == q.symbol && p.at.Equal(a, q.at)
}
