// Package primary applies a function to a matrix, by interpolation on its minimal polynomial (Higham, Functions of
// Matrices, section 1.2).
package primary

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// ErrUndefined is the kind of failure for a function that lacks a value or a derivative that a matrix needs.
var ErrUndefined = errors.New("the function is not defined at the matrix")

// A Function returns its first Taylor coefficients at an eigenvalue, and what it took to be nonzero.
type Function func(at scalar.Scalar, count int) (coeffs, nonzero []scalar.Scalar)

// Of returns the primary function of a matrix, and what it took to be nonzero. That is the polynomial in the matrix
// which agrees with the function at the roots of the minimal polynomial, to their multiplicities (Hermite). So the
// matrix need not be diagonalisable, and the result holds at all values of the parameters where it is defined.
func (f Function) Of(a *scalar.Algebra, rows [][]scalar.Scalar) (result [][]scalar.Scalar, nonzero []scalar.Scalar) {
	return f.Rewritten(a, rows, func(x scalar.Scalar) scalar.Scalar { return x })
}

// Rewritten is Of with the eigenvalues and the components of the matrix in another form. The function gets that form,
// which matters where it stands for several conjugates: no identity relates their logarithms.
func (f Function) Rewritten(a *scalar.Algebra, rows [][]scalar.Scalar, form func(scalar.Scalar) scalar.Scalar) (
	result [][]scalar.Scalar, nonzero []scalar.Scalar,
) {
	result = linear.Zeros(len(rows), len(rows))
	frame := a.Frame(slices.Concat(rows...)...)
	whole := frame.InRows(rows)
	for _, states := range matrix.Components(whole) {
		block, assumed := f.ofBlock(frame, whole.Select(states, states), form)
		nonzero = append(nonzero, assumed...)
		for n, entry := range block {
			result[states[n/len(states)]][states[n%len(states)]] = entry
			nonzero = append(nonzero, a.Denom(entry))
		}
	}
	return result, nonzero
}

// ofBlock returns the entries row by row.
func (f Function) ofBlock(frame *scalar.Frame, m *matrix.Matrix, form func(scalar.Scalar) scalar.Scalar) (
	entries, nonzero []scalar.Scalar,
) {
	a, k, spectrum := frame.Algebra(), m.K, minimalFactors(m)
	ring := field.PolysOver(k)
	minimal := ring.One()
	for _, p := range spectrum {
		minimal = ring.Mul(minimal, ring.Pow(p.Base, p.Exp))
	}
	powers := []*matrix.Matrix{matrix.Identity(k, m.Rows)}
	for len(powers) < minimal.Degree() {
		powers = append(powers, powers[len(powers)-1].Mul(m))
	}
	// Each Taylor coefficient multiplies a component of the matrix, which is found once for all conjugates.
	var values []scalar.Scalar
	components := make([][]scalar.Scalar, len(m.Data))
	for _, p := range spectrum {
		top, root := field.Root(k, p.Base)
		parts := seq.Map(hermiteBasis(top, field.EmbedAll(k, top, minimal), root, p.Exp),
			func(h field.Poly) *matrix.Matrix {
				return matrix.New(top, m.Rows, m.Cols, func(i, j int) field.Elem {
					return top.Dot(h, seq.Map(powers[:len(h)], func(power *matrix.Matrix) field.Elem {
						return field.Embed(k, top, power.At(i, j))
					}))
				})
			})
		for _, conjugate := range frame.Conjugates(top) {
			coeffs, assumed := f(form(conjugate.Out(root)), p.Exp)
			values, nonzero = append(values, coeffs...), append(nonzero, assumed...)
			for _, part := range parts {
				for n, entry := range conjugate.OutAll(part.Data) {
					components[n] = append(components[n], form(entry))
				}
			}
		}
	}
	return seq.Map(components, func(c []scalar.Scalar) scalar.Scalar { return a.Dot(c, values) }), nonzero
}

// minimalFactors returns those of the minimal polynomial. The exponent of a factor p is the least for which the kernel
// of p(m) to that power is the whole of its generalised eigenspace.
func minimalFactors(m *matrix.Matrix) []field.PolyPower {
	factors := slices.Clone(m.Spectrum())
	for i, p := range factors {
		if p.Exp == 1 {
			continue
		}
		step, exp := m.Eval(p.Base), 1
		for power := step; exp < p.Exp && power.Rank() > m.Rows-p.Exp*p.Base.Degree(); exp++ {
			power = power.Mul(step)
		}
		factors[i].Exp = exp
	}
	return factors
}

// MinimalProvisos returns what must not vanish for the minimal polynomial of a matrix to keep its degree. No Jordan
// block can then shrink, so a function that lacks a derivative for one goes on lacking it.
func MinimalProvisos(a *scalar.Algebra, rows [][]scalar.Scalar) []scalar.Scalar {
	frame := a.Frame(slices.Concat(rows...)...)
	m := frame.InRows(rows)
	degree := 0
	for _, p := range minimalFactors(m) {
		degree += p.Exp * p.Base.Degree()
	}
	powers := seq.Map(matrix.Span(0, degree), func(i int) []field.Elem { return m.Pow(i).Data })
	independent := matrix.FromColumns(m.K, len(m.Data), powers...)
	return linear.RankProvisos(frame, independent, independent.Pivots())
}

// hermiteBasis returns the polynomials that are (t - root)^j at a root of the minimal polynomial, up to its
// multiplicity, and 0 at the others up to theirs.
func hermiteBasis(k field.Field, minimal field.Poly, root field.Elem, multiplicity int) []field.Poly {
	ring := field.PolysOver(k)
	others := ring.Shift(minimal, root)[multiplicity:]
	inverse := series.New(k, 0, slices.Clone(others), series.Exact).Inv(multiplicity)
	return seq.Map(matrix.Span(0, multiplicity), func(j int) field.Poly {
		local := ring.MulLow(ring.Monomial(k.One(), j), inverse.Coef, multiplicity)
		return ring.Shift(ring.Mul(others, local), k.Neg(root))
	})
}

// recurrence returns so many terms, each of which is the one before times a ratio.
func recurrence(a *scalar.Algebra, first scalar.Scalar, count int, ratio func(j int) scalar.Scalar) []scalar.Scalar {
	terms := []scalar.Scalar{first}
	for j := 1; j < count; j++ {
		terms = append(terms, a.Mul(terms[j-1], ratio(j)))
	}
	return terms
}

// Exp is the exponential.
func Exp(a *scalar.Algebra) Function {
	return func(at scalar.Scalar, count int) (coeffs, nonzero []scalar.Scalar) {
		return recurrence(a, a.Apply("exp", at), count, func(j int) scalar.Scalar { return scalar.Frac(1, j) }), nil
	}
}

// Exponential returns exp(A).
func Exponential(a *scalar.Algebra, rows [][]scalar.Scalar) [][]scalar.Scalar {
	result, _ := Exp(a).Of(a, rows)
	return result
}

// Log is the principal logarithm.
func Log(a *scalar.Algebra) Function {
	return func(at scalar.Scalar, count int) (coeffs, nonzero []scalar.Scalar) {
		if a.IsZero(at) {
			work.FailAs(ErrUndefined, "the matrix is singular, so it has no logarithm")
		}
		coeffs = []scalar.Scalar{a.Apply("log", at)}
		for j := 1; j < count; j++ {
			coeffs = append(coeffs, a.Mul(scalar.Frac(-1, j), a.PowInt(a.Neg(at), -j)))
		}
		return coeffs, []scalar.Scalar{at}
	}
}

// Power is the principal power. At 0 it has the derivatives of an order below the real part of the exponent.
func Power(a *scalar.Algebra, p scalar.Scalar) Function {
	return func(at scalar.Scalar, count int) (coeffs, nonzero []scalar.Scalar) {
		margin := a.Sub(a.Aside().Re(p), scalar.Int(count-1))
		signs := a.Given(a.Facts()).Signs(margin)
		if !a.IsZero(at) {
			if signs != inequality.Positive {
				nonzero = []scalar.Scalar{at}
			}
			return recurrence(a, a.Pow(at, p), count, func(j int) scalar.Scalar {
				return a.Div(a.Sub(p, scalar.Int(j-1)), a.Mul(scalar.Int(j), at))
			}), nonzero
		}
		coeffs = make([]scalar.Scalar, count)
		if whole, ok := p.Int(); ok && 0 <= whole && whole < count {
			coeffs[whole] = scalar.Int(1)
			return coeffs, nil
		}
		if signs&inequality.Positive == 0 || a.IsConstant(margin) && a.Sign(margin) <= 0 {
			failAtZero(a, p, count)
		}
		a.AssumePositive(margin)
		return coeffs, []scalar.Scalar{margin}
	}
}

func failAtZero(a *scalar.Algebra, p scalar.Scalar, size int) {
	what := "power " + a.Brief(p)
	if a.Same(p, scalar.Frac(1, 2)) {
		what = "square root"
	}
	if size == 1 || a.IsConstant(p) && a.Sign(a.Re(p)) <= 0 {
		work.FailAs(ErrUndefined, "the matrix is singular, so it has no %s", what)
	}
	work.FailAs(ErrUndefined, "the matrix has no principal %s: its eigenvalue 0 has a Jordan block of size %d, which "+
		"needs a derivative that the power lacks there", what, size)
}

// Analytic is any function. It is given by its value at a scalar, and as a formula in a symbol, which is asked for
// only where there is no value or derivatives are needed. A removable singularity is removed.
func Analytic(a *scalar.Algebra, value func(scalar.Scalar) scalar.Scalar, formula func() scalar.Scalar,
	x string) Function {
	return func(at scalar.Scalar, count int) (coeffs, nonzero []scalar.Scalar) {
		if count == 1 && work.Try(work.ErrDivisionByZero, func() { coeffs = []scalar.Scalar{value(at)} }) {
			return coeffs, []scalar.Scalar{a.Denom(coeffs[0])}
		}
		fail := func() {
			if count == 1 {
				work.FailAs(ErrUndefined, "the function has no value at the eigenvalue %s", a.Brief(at))
			}
			work.FailAs(ErrUndefined, "the function has no Taylor series at the eigenvalue %s, whose Jordan block of "+
				"size %d needs its derivatives", a.Brief(at), count)
		}
		for _, side := range []expand.Side{expand.Above, expand.Below} {
			f, s := formula(), (*expand.Series)(nil)
			if !work.Succeeds(func() {
				s = expand.Scalar(a, f, x, expand.Point{Value: at, Side: side}, number.Int(count-1))
			}) {
				work.FailAs(work.ErrUndecided, "cannot expand the function at the eigenvalue %s, where it has no "+
					"value or its derivatives are needed", a.Brief(at))
			}
			if slices.ContainsFunc(s.Terms(a), func(t expand.Term) bool {
				return !t.Power.IsInt() || t.Power.Sign() < 0 || a.Depends(t.Coeff, x)
			}) {
				fail()
			}
			found := seq.Map(matrix.Span(0, count), func(j int) scalar.Scalar { return s.Coeff(a, number.Int(j)) })
			if coeffs != nil && !slices.EqualFunc(coeffs, found, a.Equal) {
				fail()
			}
			coeffs, nonzero = found, s.Nonzero()
		}
		return coeffs, nonzero
	}
}
