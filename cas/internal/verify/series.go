package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A Place is a variable near a point. The checks of series results are its methods.
type Place struct {
	Alg    *scalar.Algebra
	Symbol string
	At     expand.Point
	Audit  Audit // may be nil, if provisos are not checked
}

// A table is a matrix of series as the user sees it: terms with scalar coefficients.
type table struct {
	rows, cols int
	terms      [][]expand.Term // row by row
	known      []number.Rat    // the precision of each entry that has one
}

func (p Place) read(rows ...[]*expand.Series) *table {
	t := &table{rows: len(rows), cols: len(rows[0])}
	for _, s := range slices.Concat(rows...) {
		t.terms = append(t.terms, s.Terms(p.Alg))
		if prec, ok := s.Precision(); ok {
			t.known = append(t.known, prec)
		}
	}
	return t
}

// expand returns the terms of a matrix through a power.
func (p Place) expand(rows [][]scalar.Scalar, order number.Rat) *table {
	return p.read(p.seriesOf(rows, order)...)
}

func (p Place) seriesOf(rows [][]scalar.Scalar, order number.Rat) [][]*expand.Series {
	x := expand.Matrix(p.Alg, rows, p.Symbol, p.At)
	last, _ := order.Mul(number.Int(x.Ramification)).Floor().Int()
	return expand.FromMatrix(x.Frame, x.Source(last+1), p.Symbol, p.At, x.Ramification)
}

// reach returns the highest precision in the tables, and the order of their highest pole.
func reach(tables ...*table) (prec, pole number.Rat) {
	for _, t := range tables {
		prec = slices.MaxFunc(append([]number.Rat{prec}, t.known...), number.Rat.Cmp)
		for _, terms := range t.terms {
			if len(terms) > 0 && terms[0].Power.Neg().Cmp(pole) > 0 {
				pole = terms[0].Power.Neg()
			}
		}
	}
	return prec, pole
}

// A ring holds tables over one field and in one power of the variable, so that they can be multiplied.
type ring struct {
	Place
	frame        *scalar.Frame
	ramification int
}

func (p Place) ringOf(tables ...*table) *ring {
	r := &ring{Place: p, ramification: 1}
	allow := func(power number.Rat) { r.ramification = number.LCMInt(r.ramification, int(power.Den().Int64())) }
	var coeffs []scalar.Scalar
	for _, t := range tables {
		for _, term := range slices.Concat(t.terms...) {
			allow(term.Power)
			coeffs = append(coeffs, term.Coeff)
		}
		for _, prec := range t.known {
			allow(prec)
		}
	}
	r.frame = p.Alg.Frame(coeffs...)
	return r
}

func (r *ring) power(q number.Rat) int {
	n, _ := q.Mul(number.Int(r.ramification)).Int()
	return n
}

func (r *ring) matrix(t *table) *series.Matrix {
	k, prec := r.frame.Field(), series.Exact
	for _, known := range t.known {
		prec = min(prec, r.power(known))
	}
	return series.FromEntries(k, t.rows, t.cols, func(i, j int) series.Series {
		terms := t.terms[i*t.cols+j]
		if len(terms) == 0 {
			return series.Zero(k, prec)
		}
		first := r.power(terms[0].Power)
		coef := field.Zeros(k, r.power(terms[len(terms)-1].Power)-first+1)
		for _, term := range terms {
			coef[r.power(term.Power)-first] = r.frame.In(term.Coeff)
		}
		return series.New(k, first, coef, prec)
	})
}

// vanishes fails, and shows an entry, unless every known term of the residual is zero.
func (r *ring) vanishes(what string, residual *series.Matrix) {
	for i, row := range expand.FromMatrix(r.frame, residual, r.Symbol, r.At, r.ramification) {
		for j, s := range row {
			if slices.ContainsFunc(s.Terms(r.Alg), func(t expand.Term) bool { return !r.Alg.IsZero(t.Coeff) }) {
				shown, _ := render.Elide(display.Series(r.Alg, s))
				work.Fail("%s should be zero, but its entry [%d, %d] is %s", what, i+1, j+1, render.Plain(shown))
			}
		}
	}
}
