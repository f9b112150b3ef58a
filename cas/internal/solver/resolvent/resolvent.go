// Package resolvent expands the inverse of a matrix function at a point where it is singular.
//
// The problem: for a square F(t) of Laurent series whose determinant is not zero, find F⁻¹. If the
// first coefficient of F is invertible, that is a recurrence. Otherwise the rows of that coefficient
// have a relation, and the same combination of the rows of F vanishes to a higher order. Dividing
// it by t and repeating gives W F = G with G(0) invertible, and F⁻¹ = G⁻¹ W. The powers of t that
// were divided out are the partial multiplicities of F.
//
// Source: Hegedüs, "Laurent expansion of the inverse of a function matrix" (1973). Its Theorem 2,
// which takes Schur complements instead, is Decompose.
package resolvent

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Local is a matrix function with its local Smith form.
type Local struct {
	// Exponents are the partial multiplicities, ascending. The last is the order of the pole of F⁻¹.
	Exponents []int
	// Determinant is the leading coefficient of det F: where it is not zero, the inverse is right.
	// The exponents need the Divisors too.
	Determinant, Divisors field.Provisos
	// Leading has the independent rows of G(0), or is nil if there are none.
	Leading *matrix.Matrix

	f    series.Source
	w    *series.Matrix
	lead field.Elem // the leading coefficient of det F, up to its sign
}

// Analyse finds the local Smith form of f. No number of terms shows that a determinant is zero, so
// for entries that are not polynomials it may ask for the exact matrix, over a field that holds t.
func Analyse(m *work.Meter, f series.Source, exact func() *matrix.Matrix) *Local {
	f = f.Cached()
	checkRank := field.Lazy(func() bool {
		if e := exact(); e.Rank() < e.Rows {
			FailSingular()
		}
		return true
	})
	local := series.Retry(m, 1, "whether the determinant is zero at every order", func(prec int) *Local {
		if prec > termsBeforeAsking {
			checkRank()
		}
		terms := f(prec)
		return reduceRows(terms, terms.Rows)
	})
	local.f = f
	return local
}

// termsBeforeAsking is how many terms are tried before the exact rank, which usually costs more.
const termsBeforeAsking = 6

// ErrSingular marks the refusal of a matrix whose determinant is identically zero.
var ErrSingular = errors.New("a singular matrix")

// FailSingular says that a determinant is identically zero.
func FailSingular() {
	work.FailAs(ErrSingular, "the matrix is singular at every point: its determinant is identically zero. "+
		"Use rank or kernel to see what it lacks")
}

// reduceRows raises the order of the dependent rows of g until its constant term has the rank of f.
func reduceRows(f *series.Matrix, rank int) *Local {
	if f.Valuation() == series.Exact {
		FailSingular()
	}
	k, n := f.K, f.Rows
	local := &Local{Exponents: slices.Repeat([]int{f.Val}, n), w: series.Identity(k, n).Shift(-f.Val)}
	// Each raise takes a factor t from the determinant, whose degree bounds them for a polynomial.
	for g, room := f.Shift(-f.Val), n*(len(f.Coef)-1); ; {
		k.Meter().Check()
		leading := g.Coeff(0).Transpose().Echelon()
		dependent := matrix.Complement(leading.Cols, n)
		if len(leading.Cols) == rank {
			local.Exponents, local.Leading = local.Exponents[:rank], g.Coeff(0).SelectRows(leading.Cols)
			local.w = local.w.SelectRows(slices.Concat(leading.Cols, dependent))
			local.lead = leading.Minor
			local.Determinant = local.Determinant.Nonzero(k, leading.Minor)
			return local
		}
		if room -= len(dependent); room < 0 && f.Prec == series.Exact {
			FailSingular()
		}
		relations := leading.Kernel().Transpose()
		local.Divisors = local.Divisors.Defined(k, leading.Form.Data...)
		raise := func(a *series.Matrix) *series.Matrix {
			return series.Stack(a.SelectRows(leading.Cols), series.Constant(relations).Mul(a).Shift(-1))
		}
		g, local.w = raise(g), raise(local.w)
		for i := len(leading.Cols); i < n; i++ {
			local.Exponents[i]++
		}
	}
}

// PoleOrder returns the order of the pole of F⁻¹.
func (l *Local) PoleOrder() int { return l.Exponents[len(l.Exponents)-1] }

// Minor returns the leading coefficient of det F, up to its sign.
func (l *Local) Minor() field.Elem { return l.lead }

// Inverse returns F⁻¹ below t^prec.
func (l *Local) Inverse(prec int) *series.Matrix {
	pole := l.PoleOrder()
	terms := max(1, prec+pole)
	f := l.f(terms + pole)
	return l.w.MulLow(f, terms).SolveStretched(l.w, prec, func(inverse *matrix.Matrix) series.Stretch {
		return series.NewStretch(f.Shift(-f.Val), l.growth(f, inverse))
	}).Known(prec)
}

// growth returns a matrix with the denominator that each term of the inverse adds. By Cramer's rule
// that divides the leading coefficient of det F, for F over the integers: the denominators of W,
// which are in G(0)⁻¹ too, do not accumulate.
func (l *Local) growth(f *series.Matrix, inverse *matrix.Matrix) []*matrix.Matrix {
	if !field.IsRationals(f.K) {
		return nil
	}
	scale := number.FromInt(f.Coef[0].Denominator()).Pow(f.K.Meter(), f.Rows)
	d := number.GCD(inverse.Denominator(), l.lead.(number.Rat).Mul(scale).Num())
	return []*matrix.Matrix{matrix.Scalar(f.K, 1, number.FromInt(d).Inv())}
}

// Transformation returns W, a Laurent polynomial. Row i of it times t^Exponents[i] makes a matrix
// that is invertible at 0, and W F is invertible there too. If F has more rows than its rank, the
// others take the last exponent, and it is the first rows of W F that are independent at 0.
func (l *Local) Transformation() *series.Matrix { return l.w }
