package ode

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A Simple is a simple operator over k((s)), in the form of Sommeling's Theorem 3.4.
//
// It is δ + a on the field that an eigenvalue a generates, in the basis of the constants of that
// field times 1, 1/t, ..., 1/t^(E-1).
type Simple struct {
	E, F int // the ramification, and the degree of the constants
	// Eigenvalue is multiplication by a, so its characteristic polynomial is the class. Form is that
	// plus δ. Both are polynomials in 1/s.
	Eigenvalue, Form *series.Matrix
	// Multiplicity is how often the operator is a composition factor.
	Multiplicity int
	Provisos     field.Provisos

	family *Family
	power  number.Rat // the eigenvectors are W t^power
}

// Simple returns the simple operator of the family. The mean constant term of the conjugates of its
// eigenvalue is in [0, 1/e), as far as it is rational.
func (f *Family) Simple() *Simple {
	return f.simple(rationalPart(f.K, f.Exponent).Ceil())
}

// simple returns the simple operator whose eigenvectors are W t^power.
func (f *Family) simple(power number.Rat) *Simple {
	f = f.overConstantTerm(power)
	k, e := f.problem.K, f.block.Ramification
	s := &Simple{E: e, F: field.RelativeDegree(k, f.K), Multiplicity: f.size(), Provisos: f.block.Gaps.Union(f.block.Divisors), family: f, power: power}
	rate := f.K.FromRat(number.Frac(-1, f.Ramification()))
	a := f.logDerivative().Sub(series.Monomial(f.K, f.K.FromRat(power), 0)).Scale(rate)
	s.Provisos = s.Provisos.Defined(f.K, a.Coef...)
	var columns []*series.Matrix
	var drift []field.Elem
	for i := range e {
		for _, constant := range f.constants() {
			product := series.Identity(f.K, 1).Times(a.Scale(constant).Shift(-i))
			var parts []*series.Matrix
			for j := range e {
				parts = append(parts, f.coordinates(product.Shift(j), s.F))
			}
			columns, drift = append(columns, series.Stack(parts...)), append(drift, k.FromRat(number.Frac(-i, f.Ramification())))
		}
	}
	s.Eigenvalue = series.Beside(columns...)
	s.Form = s.Eigenvalue.Add(series.Constant(matrix.Diagonal(k, drift)))
	return s
}

// overConstantTerm returns f over the field that the constant term of its eigenvalue generates. No
// gauge changes that generator, as it may the Exponent, so none changes the form.
func (f *Family) overConstantTerm(power number.Rat) *Family {
	k, ring, next := f.Block.K, field.PolysOver(f.Block.K), *f
	scale := field.Int(k, -f.Ramification()) // the Exponent is scale*term + power
	minimal := slices.Clone(ring.Shift(f.minimal, k.FromRat(power)))
	for i, c := range minimal {
		minimal[i] = k.Mul(c, field.Pow(k, scale, i))
	}
	top, term := field.Root(k, ring.Monic(minimal))
	next.adjoin(top, top.Add(top.Mul(field.Embed(k, top, scale), term), top.FromRat(power)))
	return &next
}

// Class returns the coefficients of the minimal polynomial of the eigenvalue, lowest first. They
// follow from the traces of its powers, by Newton's identities.
func (s *Simple) Class() []series.Series {
	k, n := s.Form.K, s.Form.Rows
	coeffs, traces := []series.Series{series.Monomial(k, k.One(), 0)}, []series.Series{}
	for power := series.Identity(k, n); len(traces) < n; {
		power = power.Mul(s.Eigenvalue)
		traces = append(traces, power.Trace())
		sum := series.Zero(k, series.Exact)
		for i, trace := range traces {
			sum = sum.Add(trace.Mul(coeffs[i]))
		}
		coeffs = slices.Insert(coeffs, 0, sum.Scale(k.FromRat(number.Frac(-1, len(traces)))))
	}
	return coeffs
}

// constants returns the basis of K over the field of the problem.
func (f *Family) constants() []field.Elem {
	k := f.problem.K
	identity := matrix.Identity(k, field.RelativeDegree(k, f.K))
	basis := make([]field.Elem, identity.Rows)
	for i := range basis {
		basis[i] = field.FromCoordinates(k, f.K, identity.Row(i))
	}
	return basis
}

// coordinates keeps the terms of a column that are powers of s = Scale*t^e. It replaces each entry by
// its first count coordinates over the field of the problem. This is linear over k((s)), and commutes
// with δ.
func (f *Family) coordinates(column *series.Matrix, count int) *series.Matrix {
	k, e := f.problem.K, f.block.Ramification
	prec := column.Prec
	if prec != series.Exact {
		prec = series.CeilDiv(prec, e)
	}
	first := series.CeilDiv(column.Val, e)
	var coef []*matrix.Matrix
	for n := first; n*e < column.End(); n++ {
		term := matrix.Zero(k, column.Rows*count, 1)
		for i, c := range column.Coeff(n * e).Scale(field.Pow(f.K, f.block.Scale, -n)).Data {
			copy(term.Data[i*count:], field.Coordinates(k, f.K, c)[:count])
		}
		coef = append(coef, term)
	}
	return series.NewMatrix(k, column.Rows*count, 1, first, coef, prec)
}

// rationalPart takes a field to Q, and commutes with adding a rational. It is the mean of the
// conjugates, and of a polynomial in the parameters the constant term.
func rationalPart(k field.Field, a field.Elem) number.Rat {
	for _, e := range slices.Backward(field.Tower(k)) {
		a = field.Div(e.Base(), field.Trace(e, a), field.Int(e.Base(), e.Degree()))
	}
	if q, ok := field.Ground(k).Rat(a); ok {
		return q
	}
	num, den := a.(field.Fraction).Num(), field.Ground(k).(*field.Fractions).Expand(a.(field.Fraction).Den())
	for _, v := range slices.Sorted(slices.Values(slices.Concat(num.Vars(), den.Vars()))) {
		degree := den.Degree(v)
		num, den = num.Coeff(v, degree), den.Coeff(v, degree)
	}
	top, _ := num.Constant()
	bottom, _ := den.Constant()
	return top.Div(bottom)
}

// A Chain is a block of Sommeling's Theorem 3.1: Length copies of a simple operator, with the
// identity above the diagonal.
type Chain struct {
	*Simple
	Length   int
	Provisos field.Provisos

	vectors *matrix.Matrix // in the basis of the family
}

// Chains returns the blocks of the rational normal form that belong to s, the longest first.
func (s *Simple) Chains() []*Chain {
	f, b := s.family, s.family.basis()
	nilpotent := b.nilpotent.Scale(f.K.FromRat(number.Frac(-1, f.Ramification())))
	var chains []*Chain
	// The basis is adapted to the kernels of the powers of N. A column starts a chain if the
	// eigenvector at the end of that chain is new.
	ends := matrix.Zero(f.K, nilpotent.Rows, 0)
	for length := slices.Max(b.logs) + 1; length > 0; length-- {
		for j, logs := range b.logs {
			if logs != length-1 {
				continue
			}
			vectors := matrix.Identity(f.K, nilpotent.Rows).SelectCols([]int{j})
			for range logs {
				vectors = matrix.Beside(nilpotent.Mul(vectors.SelectCols([]int{0})), vectors)
			}
			more := matrix.Beside(ends, vectors.SelectCols([]int{0}))
			if e := more.Pivots(); len(e.Cols) == more.Cols {
				ends = more
				chains = append(chains, &Chain{s, length, s.Provisos.Union(b.provisos).Nonzero(f.K, e.Minor), vectors})
			}
		}
	}
	return chains
}

// Matrix returns the block.
func (c *Chain) Matrix() *series.Matrix {
	k, n := c.Form.K, c.Form.Rows
	above := matrix.Zero(k, n*c.Length, n*c.Length)
	above.SetBlock(0, min(n, above.Cols), matrix.Identity(k, above.Rows-n))
	return series.BlockDiagonal(slices.Repeat([]*series.Matrix{c.Form}, c.Length)...).Add(series.Constant(above))
}

// T returns the columns for which D T = T Matrix, below s^prec. If D w = a w, then a linear form that
// commutes with δ takes the multiples of w to vectors over k((s)) on which D acts as δ + a.
func (c *Chain) T(prec int) *series.Matrix {
	f := c.family
	f.within(c.power.Abs().Float64(), "the size of an exponent")
	power, _ := c.power.Int()
	w := f.basis().w.Below(max(1, prec*c.E-power)).Mul(series.Constant(c.vectors)).Shift(power)
	var columns []*series.Matrix
	for j := range c.Length {
		for i := range c.E {
			for _, constant := range f.constants() {
				columns = append(columns, f.coordinates(w.SelectCols([]int{j}).Scale(constant).Shift(-i), 1))
			}
		}
	}
	return series.Beside(columns...).Known(prec)
}
