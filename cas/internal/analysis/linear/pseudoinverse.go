package linear

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
)

// The Moore-Penrose inverse of F is R†(C†FR†)⁻¹C†, where C is a largest set of independent columns of F, and
// R one of rows (MacDuffee's formula). If the columns are all independent, R cancels; if the rows are, C does.
//
// The inverse jumps where the rank drops. That is where the volume vanishes: the sum of the squared moduli
// of the largest minors. It is det(C†FR†) over the conjugate of the minor that C and R have in common.

// Pseudoinverse returns the Moore-Penrose inverse, and an expression that is nonzero wherever it holds.
func Pseudoinverse(a *scalar.Algebra, rows [][]scalar.Scalar) (inverse [][]scalar.Scalar, nonzero scalar.Scalar) {
	m, n, plain := len(rows), len(rows[0]), frameOf(a, rows)
	pivots := plain.InRows(rows).Pivots()
	rank, minor := len(pivots.Cols), plain.Out(pivots.Minor)
	switch {
	case rank == 0:
		return Zeros(n, m), scalar.Int(1)
	case rank == m && rank == n:
		return plain.OutRows(plain.InRows(rows).Inverse()), minor
	}
	adjoint := Dagger(a, rows)
	frame := frameOf(a, rows, adjoint)
	f, dagger := frame.InRows(rows), frame.InRows(adjoint)
	left, right := matrix.Identity(f.K, m), matrix.Identity(f.K, n)
	if rank < m {
		left = dagger.SelectRows(pivots.Cols)
	}
	if rank < n {
		right = dagger.SelectCols(pivots.Rows)
	}
	core := left.Mul(f).Mul(right)
	solved, _ := core.Solve(left)
	volume := scalar.Int(1)
	if field.HasParameters(f.K) {
		volume = frame.Out(core.Det())
		if rank < min(m, n) {
			volume = a.Div(volume, a.Conj(minor))
		}
	}
	return frame.OutRows(right.Mul(solved)), volume
}

// A LocalPseudoinverse is the Moore-Penrose inverse of a matrix of series in a real variable t.
type LocalPseudoinverse struct {
	F    *expand.Expansion
	Rank int
	// Pivots select C and R. They are asked for only if the rank is not full.
	Pivots func() *matrix.Echelon
}

// Below returns the terms below t^prec, over a frame that also holds the conjugates of the coefficients, and
// the leading coefficient of the volume, which must not vanish.
func (p LocalPseudoinverse) Below(prec int) (frame *scalar.Frame, inverse *series.Matrix, nonzero scalar.Scalar) {
	a, source := p.F.Frame.Algebra(), p.F.Source.Cached()
	if first := source(1); p.Rank == 0 {
		return p.F.Frame, series.ZeroMatrix(first.K, first.Cols, first.Rows, prec), scalar.Int(1)
	}
	const question = "the leading terms of the pseudo-inverse"
	inverse = series.Retry(a.Meter(), max(prec, 1), question, func(terms int) *series.Matrix {
		var f, dagger *series.Matrix
		frame, f, dagger = withDagger(p.F.Frame, source.Below(terms))
		left, right := series.Identity(f.K, f.Rows), series.Identity(f.K, f.Cols)
		if p.Rank < min(f.Rows, f.Cols) {
			left, right = dagger.SelectRows(p.Pivots().Cols), dagger.SelectCols(p.Pivots().Rows)
		} else if p.Rank < f.Rows {
			left = dagger
		} else {
			right = dagger
		}
		core := resolvent.AnalyseTerms(left.Mul(f).Mul(right))
		nonzero = frame.Out(core.Minor())
		if p.Rank < min(f.Rows, f.Cols) {
			minor := resolvent.AnalyseTerms(dagger.Select(p.Pivots().Cols, p.Pivots().Rows)).Minor()
			nonzero = a.Div(nonzero, frame.Out(minor))
		}
		return right.Mul(core.Inverse(prec-left.Val-right.Val)).MulLow(left, prec).Known(prec)
	})
	return frame, inverse, nonzero
}

// withDagger returns a series and its conjugate transpose over one field. It conjugates the coefficients,
// not the entries as written: a root or a logarithm may be real on one side of the point only.
func withDagger(from *scalar.Frame, m *series.Matrix) (frame *scalar.Frame, f, dagger *series.Matrix) {
	a := from.Algebra()
	terms := seq.Map(matrix.Span(m.Val, m.End()), func(n int) [][]scalar.Scalar { return from.OutRows(m.Coeff(n)) })
	adjoints := seq.Map(terms, func(rows [][]scalar.Scalar) [][]scalar.Scalar { return Dagger(a, rows) })
	frame = frameOf(a, slices.Concat(terms, adjoints)...)
	f = series.NewMatrix(frame.Field(), m.Rows, m.Cols, m.Val, seq.Map(terms, frame.InRows), m.Prec)
	return frame, f, series.NewMatrix(frame.Field(), m.Cols, m.Rows, m.Val, seq.Map(adjoints, frame.InRows), m.Prec)
}
