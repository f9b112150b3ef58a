package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Kind says how the entries of a matrix depend on t.
type Kind int

// The kinds, from the simplest.
const (
	Polynomial Kind = iota // Laurent polynomials: Source gives them exactly
	Rational
	Analytic
)

// An Expansion is a matrix as a Laurent series in t, where t^Ramification is x - a, or 1/x.
type Expansion struct {
	// Frame holds every coefficient, of any order.
	Frame        *scalar.Frame
	Ramification int
	Source       series.Source
	Kind         Kind
	// Nonzero are the expressions in the parameters that the expansion divided by.
	Nonzero []scalar.Scalar

	place
	rows, cols int
	entries    []entry
}

// An entry is num/den, where a nil den is 1. If num is nil, it is not a rational function of t.
type entry struct {
	f        scalar.Scalar
	num, den *Series
}

// Matrix prepares the expansion of a matrix, over the smallest field that it can prove to hold every
// coefficient. That field also holds the extra scalars.
func Matrix(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string, at Point, extra ...scalar.Scalar) *Expansion {
	x := &Expansion{Ramification: 1, place: place{symbol, at}, rows: len(rows)}
	held := slices.Clone(extra)
	for _, row := range rows {
		x.cols = len(row)
		for _, f := range row {
			e, constants := x.classify(a, f)
			x.entries, held = append(x.entries, e), append(held, constants...)
			held = append(held, x.specialConstants(a, f)...)
		}
	}
	x.Frame = a.Frame(held...)
	for i, e := range x.entries {
		if e.num != nil {
			x.entries[i].num = e.num.over(x.Frame, x.Ramification)
		}
		if e.den != nil {
			x.entries[i].den = e.den.over(x.Frame, x.Ramification)
		}
	}
	if x.Kind == Polynomial {
		x.Source = x.below(a, series.Exact).Source()
	} else {
		x.Source = func(prec int) *series.Matrix { return x.below(a, prec) }
	}
	return x
}

// classify returns the entry for f, and scalars that generate a field for its coefficients.
func (x *Expansion) classify(a *scalar.Algebra, f scalar.Scalar) (entry, []scalar.Scalar) {
	probe := x.expander(a)
	probe.exact = true
	e := entry{f: f}
	if !a.Depends(f, x.symbol) {
		return e, []scalar.Scalar{f}
	}
	// A polynomial needs no search for leading terms. Whatever fails here fails again below.
	probe.restart(1)
	work.Try(work.ErrPrecision, func() {
		if num, den := probe.fraction(f); num.isPlain() && den == nil {
			e.num = num[0].regular
		} else if num.isPlain() && den.isPlain() {
			e.num, e.den = num[0].regular, den[0].regular
		}
	})
	if e.num == nil || !e.num.isExact() || e.den != nil && !e.den.isExact() {
		s := x.requireNoLog(a, f, probe.below(f, number.Int(1)))
		x.note(Analytic, probe.finish(s))
		x.noteSide(probe, f, s)
		return entry{f: f}, probe.generators(f)
	}
	probe.branched = probe.branched && e.num.isBranched(a)
	x.noteSide(probe, f, e.num)
	if e.den != nil {
		lead := probe.divisor(e.den)
		first := x.monomial(a, lead.Coeff, lead.Power)
		e.num, e.den = probe.div(e.num, first), probe.div(e.den, first)
	}
	x.note(Polynomial, probe.finish(x.requireNoLog(a, f, e.num)))
	if e.den == nil || len(e.den.inT.Coef) == 1 {
		return entry{f: f, num: e.num}, e.num.scalars()
	}
	x.note(Rational, x.requireNoLog(a, f, e.den))
	return e, append(e.num.scalars(), e.den.scalars()...)
}

// noteSide records that an entry holds above the point only, and so do the results.
func (x *Expansion) noteSide(probe *expander, f scalar.Scalar, s *Series) {
	if x.at.Side == Both && (probe.sided && x.at.Infinite || probe.noteSide(f, s)) {
		x.at.Side = Above
	}
}

// Point returns that of the expansion, with the side on which it holds.
func (x *Expansion) Point() Point { return x.at }

func (x *Expansion) note(kind Kind, s *Series) {
	x.Kind, x.Ramification = max(x.Kind, kind), number.LCMInt(x.Ramification, s.e)
	x.Nonzero = append(x.Nonzero, s.nonzero...)
}

func (x *Expansion) requireNoLog(a *scalar.Algebra, f scalar.Scalar, s *Series) *Series {
	if slices.ContainsFunc(s.scalars(), func(c scalar.Scalar) bool { return a.Depends(c, logName) }) {
		work.Fail("%s has a logarithmic singularity at %s, but a series in powers is needed. Expand at another point",
			a.Brief(f), x.describePoint(a))
	}
	return s
}

// generators returns scalars whose field holds all the coefficients of f, which was just expanded.
//
// The inputs and the values at leading terms do, since the rest is field arithmetic. But cos(z) has
// I among its inputs. If f is real, and I is the only thing in them that is not, then its
// coefficients lie in the real half of that field, which the real and imaginary parts generate.
func (x *expander) generators(f scalar.Scalar) []scalar.Scalar {
	a, all := x.a.Aside(), slices.Concat(x.inputs, x.constants)
	isReal := func(c scalar.Scalar) (same bool) {
		work.Try(work.ErrUndecided, func() { same = a.Same(a.Conj(c), c) })
		return same
	}
	var parts []scalar.Scalar
	for _, c := range all {
		for _, name := range c.Variables() {
			if kind := a.Generator(name).Kind; kind == scalar.KindRoot || kind != scalar.KindI && !isReal(a.Variable(name)) {
				return all
			}
		}
		parts = append(parts, a.Re(c), a.Im(c))
	}
	for _, c := range append(x.constants, x.base(a), f) {
		if !isReal(c) {
			return all
		}
	}
	return parts
}

// below returns the terms below t^prec.
func (x *Expansion) below(a *scalar.Algebra, prec int) *series.Matrix {
	k := x.Frame.Field()
	if prec != series.Exact {
		checkExponent(a.Meter(), float64(prec))
		a.Meter().Reserve(16 * float64(prec) * float64(len(x.entries)))
	}
	return series.FromEntries(k, x.rows, x.cols, func(i, j int) series.Series {
		a.Meter().Check()
		switch e := x.entries[i*x.cols+j]; {
		case e.den != nil:
			return e.num.inT.Div(e.den.inT, prec)
		case e.num != nil:
			return e.num.inT
		case !a.Depends(e.f, x.symbol):
			return series.Monomial(k, x.Frame.In(e.f), 0)
		default:
			s := x.expander(a).below(e.f, number.Frac(prec, x.Ramification)).ramified(x.Ramification)
			return x.requireNoLog(a, e.f, s.with(s.inT.Truncate(prec))).over(x.Frame, x.Ramification).inT
		}
	})
}

// Fraction returns exact polynomials whose quotient is the matrix, which must not be Analytic. The
// denominator starts with 1, so that any pole at the point shows as a negative power in num.
func (x *Expansion) Fraction() (num *series.Matrix, den series.Series) {
	k := x.Frame.Field()
	ring := field.PolysOver(k)
	common := ring.One()
	for _, e := range x.entries {
		if e.den != nil {
			common = ring.Mul(common, ring.Quo(e.den.inT.Coef, ring.GCD(common, e.den.inT.Coef)))
		}
	}
	common = ring.Scale(common, k.Inv(common[0]))
	den = series.New(k, 0, common, series.Exact)
	return series.FromEntries(k, x.rows, x.cols, func(i, j int) series.Series {
		switch e := x.entries[i*x.cols+j]; {
		case e.den != nil:
			return e.num.inT.Mul(series.New(k, 0, ring.Quo(common, e.den.inT.Coef), series.Exact))
		case e.num != nil:
			return e.num.inT.Mul(den)
		default:
			return den.Scale(x.Frame.In(e.f))
		}
	}), den
}

// FromMatrix is FromField on each entry of a matrix.
func FromMatrix(frame *scalar.Frame, m *series.Matrix, symbol string, at Point, ramification int) [][]*Series {
	rows := make([][]*Series, m.Rows)
	for i := range rows {
		for j := range m.Cols {
			rows[i] = append(rows[i], FromField(frame, m.Entry(i, j), symbol, at, ramification))
		}
	}
	return rows
}
