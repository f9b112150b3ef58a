// Package enclose gives the series of an exact matrix as matrices of balls, at any precision.
//
// The coefficients are found exactly, once. A matrix of polynomials, as measured ones are, is read
// term by term, and any other goes through package expand.
package enclose

import (
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A Matrix is t^Val*(A0 + A1*t + ...), where t^Ramification is x - a, or 1/x. Val is never positive.
// It is for one goroutine.
type Matrix struct {
	Rows, Cols, Val, Ramification int

	a *scalar.Algebra
	// terms has the coefficients that are known, by their index. One that is zero is nil.
	terms map[int][]coefficient
	// fetch adds a term, and is nil if all of them are known.
	fetch func(k int)
	// symmetries has those of the terms that were asked about.
	symmetries []symmetry
}

// New expands a matrix whose only symbol is the variable.
func New(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string, at expand.Point) *Matrix {
	if at.Equal(a, expand.Point{}) {
		if m, ok := Polynomials(a, rows, []string{symbol}, func(exps []int) (int, bool) { return exps[0], true }); ok {
			return m
		}
	}
	if m, ok := waves(a, rows, symbol, at); ok {
		return m
	}
	x := expand.Matrix(a, rows, symbol, at)
	return FromSource(x.Frame, x.Source, x.Ramification)
}

// FromSource takes a series over the field of a frame, whose coefficients are numbers.
func FromSource(frame *scalar.Frame, source series.Source, ramification int) *Matrix {
	known := source.Below(1)
	m := &Matrix{
		Rows: known.Rows, Cols: known.Cols, Val: min(0, known.Val), Ramification: ramification,
		a: frame.Algebra(), terms: map[int][]coefficient{},
	}
	m.fetch = func(k int) {
		// A source starts afresh for each request, so it is asked for several terms ahead.
		if m.Val+k >= known.Prec {
			known = source.Below(m.Val + max(k+4, k+k/2))
		}
		m.terms[k] = nil
		if term := known.Term(m.Val + k); term != nil {
			for _, x := range term.Data {
				m.a.Meter().Check()
				m.terms[k] = append(m.terms[k], coefficientOf(m.a, frame.Out(x)))
			}
		}
	}
	return m
}

// Polynomials reads a matrix of polynomials in some symbols, and reports false for any other matrix.
// index gives the number of the term that has a monomial, or reports false for one that is not wanted. Several
// goroutines may call it.
func Polynomials(a *scalar.Algebra, rows [][]scalar.Scalar, symbols []string, index func(exps []int) (int, bool)) (*Matrix, bool) {
	m := &Matrix{Rows: len(rows), Cols: len(rows[0]), Ramification: 1, a: a, terms: map[int][]coefficient{}}
	var adding sync.Mutex
	term := func(k int) []coefficient {
		adding.Lock()
		defer adding.Unlock()
		if m.terms[k] == nil {
			a.Meter().Reserve(coefficientBytes * float64(m.Rows*m.Cols) * float64(1+len(m.terms)))
			m.terms[k] = make([]coefficient, m.Rows*m.Cols)
		}
		return m.terms[k]
	}
	// Entries over Q(i) need no algebra, so their rows are shared among the cores. The others wait.
	readers, others := make([]*reader, m.Rows), make([][]int, m.Rows)
	for i := range readers {
		readers[i] = m.rowReader(i, symbols, index, term)
	}
	a.Meter().Share(m.Rows, m.Cols, func(i int) {
		for j, x := range rows[i] {
			readers[i].column = j
			if !readers[i].readGaussian(x) {
				others[i] = append(others[i], j)
			}
		}
	})
	for i, r := range readers {
		a.Meter().Check()
		for _, j := range others[i] {
			r.column = j
			clear(r.exps)
			if !r.read(rows[i][j], 0) {
				return nil, false
			}
		}
	}
	return m, true
}

// rowReader returns a reader that writes into one row of the terms.
func (m *Matrix) rowReader(i int, symbols []string, index func([]int) (int, bool), term func(int) []coefficient) *reader {
	const remembered = 8
	var first [remembered][]coefficient
	var r *reader
	r = newReader(m.a, symbols, func(exps []int) *coefficient {
		k, wanted := index(exps)
		switch {
		case !wanted:
			return &coefficient{}
		case k >= remembered:
			return &term(k)[i*m.Cols+r.column]
		case first[k] == nil:
			first[k] = term(k)
		}
		return &first[k][i*m.Cols+r.column]
	})
	return r
}

func (m *Matrix) term(k int) []coefficient {
	if _, known := m.terms[k]; !known && m.fetch != nil {
		m.fetch(k)
	}
	return m.terms[k]
}

// Terms returns the function that gives A0, A1, ..., and nil for one that is zero. It remembers them.
func (m *Matrix) Terms(c ball.Context) func(k int) *ball.Matrix {
	known, number := map[int]*ball.Matrix{}, m.a.Encloser(c)
	return func(k int) *ball.Matrix {
		exact := m.term(k)
		if exact == nil || known[k] != nil {
			return known[k]
		}
		term := c.Fill(m.Rows, m.Cols, func(i, j int) ball.Complex {
			x := exact[i*m.Cols+j]
			return ball.Complex{Re: c.Rat(x.re).Re, Im: c.Rat(x.im).Re}
		})
		for place, x := range exact {
			if x.other != nil {
				term.Data[place] = number(*x.other)
			}
		}
		known[k] = term
		return term
	}
}

// Height returns the length in bits of the longest number in the first terms.
func (m *Matrix) Height(count int) (height int) {
	for k := range count {
		for _, x := range m.term(k) {
			height = max(height, x.height(m.a))
		}
	}
	return height
}

// IsGaussian reports whether the first terms are over Q(i).
func (m *Matrix) IsGaussian(count int) bool {
	for k := range count {
		if slices.ContainsFunc(m.term(k), func(x coefficient) bool { return x.other != nil }) {
			return false
		}
	}
	return true
}

type symmetry struct{ real, hermitian bool }

// Symmetry reports whether the first terms are proved real, and whether they are proved Hermitian.
func (m *Matrix) Symmetry(count int) (isReal, isHermitian bool) {
	for k := len(m.symmetries); k < count; k++ {
		term := m.term(k)
		s := symmetry{!slices.ContainsFunc(term, func(x coefficient) bool { return !x.isConjugateOf(m.a, x) }), m.Rows == m.Cols}
		for n := 0; s.hermitian && n < len(term); n++ {
			i, j := n/m.Cols, n%m.Cols
			s.hermitian = j > i || term[n].isConjugateOf(m.a, term[j*m.Cols+i])
		}
		m.symmetries = append(m.symmetries, s)
	}
	isReal, isHermitian = true, true
	for _, s := range m.symmetries[:count] {
		isReal, isHermitian = isReal && s.real, isHermitian && s.hermitian
	}
	return isReal, isHermitian
}

// Parts returns the sets of states that a square matrix couples.
func Parts(rows [][]scalar.Scalar) [][]int {
	return ball.Classes(len(rows), func(i, j int) bool { return !rows[i][j].IsPlainZero() || !rows[j][i].IsPlainZero() })
}

// OtherSymbol returns a symbol of the matrix that is not among the given ones, if it has any.
func OtherSymbol(a *scalar.Algebra, rows [][]scalar.Scalar, allowed ...string) (string, bool) {
	seen := map[string]bool{}
	for _, row := range rows {
		a.Meter().Check()
		for _, x := range row {
			for _, name := range variablesOf(x) {
				if seen[name] {
					continue
				}
				seen[name] = true
				for _, symbol := range a.Generator(name).Symbols {
					if !slices.Contains(allowed, symbol) {
						return symbol, true
					}
				}
			}
		}
	}
	return "", false
}

// variablesOf allocates nothing for a polynomial.
func variablesOf(x scalar.Scalar) []string {
	if _, ok := x.Rat(); ok {
		return nil
	}
	if num, den := x.View(); len(den) == 0 {
		return num.Vars()
	}
	return x.Variables()
}
