package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/reach"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/bloch"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// A sparseRotation is effective for a subspace of a sparse matrix.
type sparseRotation struct {
	grading
	ends  value.Truncation
	order int
	m     scalarRows // graded
	space *reach.Subspace
	// exact gives the rotation, which may leave out what its Hamiltonian does not need unless it is to be whole.
	exact func(whole bool) *bloch.Rotation[scalar.Scalar]
}

// sparseEffective is effective for a sparse matrix. It reports false for any other call.
func sparseEffective(c *command.Call) (value.Value, bool) {
	m, ok := readSparse(c, "H")
	if !ok {
		return nil, false
	}
	others := []string{"subspace", "levels", "near", "blocks", "remove", "overlap"}
	if !c.Has("states") || slices.ContainsFunc(others, c.Has) || readPoints(c, c.Symbols("k")) != nil {
		requireFillable(c, m.Rows, "that takes only states=, order= and digits=")
		return nil, false
	}
	ends := adapt.Truncation(c, "k")
	s := &sparseRotation{grading: newGrading(c, ends.Symbols), ends: ends, order: ends.Orders.Total}
	if c.Has("digits") {
		adapt.RequireNumbers(c, "H", [][]scalar.Scalar{m.Table}, s.parameters...)
	}
	s.m = s.graded(m)
	h, ok := splitSparse(c, s.m, s.symbol, expand.Point{})
	if !ok || h.Pole > 0 || s.holdsParameter([][]scalar.Scalar{h.Starts()}) {
		return nil, false
	}
	s.space = h.OfStates(readStates(c, m.Rows))
	s.exact = once(func(whole bool) *bloch.Rotation[scalar.Scalar] {
		return reach.Rotate(s.space, h.Exactly(), s.order, whole)
	})
	return s.record(), true
}

func (g grading) graded(m scalarRows) scalarRows {
	return scalarRows{Pattern: m.Pattern, Table: g.scale([][]scalar.Scalar{m.Table})[0]}
}

// A sparsePart is a matrix that the rotation gives.
type sparsePart int

const (
	hamiltonianPart sparsePart = iota
	changePart                 // U - 1
	generatorPart
	transformPart
)

// termsOfPart computes a part. The matrix is the one to transform.
func termsOfPart[C any](s *sparseRotation, d reach.Domain[C], rotation func(whole bool) *bloch.Rotation[C], part sparsePart,
	x *reach.Matrix,
) bloch.Series[C] {
	switch part {
	case hamiltonianPart:
		return rotation(false).Hamiltonian()
	case changePart:
		return rotation(true).Change()
	case generatorPart:
		return rotation(true).Generator()
	}
	return rotation(true).Transform(reach.Terms(x, d, s.order))
}

// polynomials returns a part through the total degree, as a matrix of some size.
func (s *sparseRotation) polynomials(part sparsePart, size int, x *reach.Matrix) value.Value {
	c := s.c
	if c.Has("digits") && s.symbol != adapt.OwnSymbol {
		// Balls cannot show that the couplings to a degenerate state cancel.
		var result value.Value
		if work.Try(reach.ErrDegenerate, func() { result = s.inBalls(part, size, x) }) {
			return result
		}
	}
	terms := termsOfPart(s, s.space.Exactly(), s.exact, part, x)
	for _, term := range terms {
		if term != nil {
			c.Nonzero(s.space.GapsIn(term.Table)...)
		}
	}
	c.Nonzero(s.space.Divisors...)
	return scatter(c, terms, size, func(coeffs []scalar.Scalar) value.Value {
		v := s.sum(expand.FromCoeffs(c.Alg, coeffs, s.symbol, expand.Point{}, 1))
		if c.Has("digits") {
			return c.Approx(v, c.Digits("digits"))
		}
		return v
	})
}

func (s *sparseRotation) inBalls(part sparsePart, size int, x *reach.Matrix) value.Value {
	c, goal := s.c, goalFor(s.c, s.m, s.symbol, expand.Point{})
	shapes := seq.Map(matrix.Span(0, s.order+1), func(n int) scalar.Scalar { return c.Alg.PowInt(c.Alg.Symbol(s.symbol), n) })
	terms := numeric.Prove(c.Meter(), goal, 32+6*s.order, "a coefficient is not told from zero",
		func(a *numeric.Attempt) bloch.Series[ball.Complex] {
			d := s.space.InBalls(a.Context)
			rotation := func(whole bool) *bloch.Rotation[ball.Complex] { return reach.Rotate(s.space, d, s.order, whole) }
			terms := termsOfPart(s, d, rotation, part, x)
			for n, term := range terms {
				term.Each(func(i, j int, ref sparse.Ref) {
					if part == hamiltonianPart && s.space.Hermitian && i == j {
						term.Table[ref] = ball.Complex{Re: term.Table[ref].Re}
					}
					a.Require(n, term.Table[ref])
				})
			}
			return terms
		})
	return scatter(c, terms, size, func(coeffs []ball.Complex) value.Value {
		return approx.Polynomial(c.Alg, slices.Clone(coeffs), shapes, goal.Digits)
	})
}

// scatter returns a square matrix of series as a value, with an entry made of each list of coefficients.
func scatter[C any](c *command.Call, terms bloch.Series[C], size int, entry func([]C) value.Value) value.Value {
	entries := sparse.NewScatter(c.EntryRing(), size, size)
	bloch.Entries(terms, entry, entries.Put)
	return c.MatrixOf(entries.Matrix())
}

// within is adapt.Within, and leaves the zeros of a sparse matrix alone.
func (s *sparseRotation) within(polynomials value.Value) value.Value {
	if s.ends.Orders.Each == nil {
		return polynomials
	}
	return value.Map(polynomials, func(v value.Value) value.Value { return adapt.Within(s.c, v, s.ends) })
}

func (s *sparseRotation) record() *value.Record {
	c, n := s.c, s.m.Rows
	hamiltonian := field.Lazy(func() value.Value { return s.polynomials(hamiltonianPart, s.space.Dimension, nil) })
	r := c.Result()
	var block value.Value
	share := c.ShareOf("H", func() { block = s.within(hamiltonian()) })
	c.Apportion(r, share, share.For("series"))
	adapt.SetTruncated(c, r, "H", block, s.ends)
	r.Lazy("U", func() value.Value {
		return c.Truncated(c.Add(c.Eye(n), s.within(s.polynomials(changePart, n, nil))), s.ends)
	})
	r.Lazy("generator", func() value.Value { return c.Truncated(s.within(s.polynomials(generatorPart, n, nil)), s.ends) })
	r.Later = func() []scalar.Scalar { return s.space.Gaps(s.order) }
	r.Data = s
	return claim.Record(c, r, func(v claim.Part) {
		s.check(v, adapt.Completed(v.Field("H"), s.ends, hamiltonian, func() value.Value { return s.within(hamiltonian()) }))
		if _, isSparse := value.AsSparse(block); !isSparse {
			adapt.CheckSeries(c, v, "H", s.ends)
		}
	})
}

// Transform is for the command of that name.
func (s *sparseRotation) Transform(c *command.Call) value.Value {
	if rows, cols, _ := value.Shape(c.Value("X")); rows != s.m.Rows || cols != rows {
		c.Blame("X", "X is %s, but it must be a %dx%[2]d matrix, as H is", value.Describe(c.Value("X")), s.m.Rows)
	}
	stored := c.Stored(c.Value("X"))
	table, ok := value.AsVector(value.List(stored.Table))
	if !ok {
		c.Blame("X", "the entries of X must be exact scalars. Use truncate for a series, or float for approximate numbers")
	}
	if s.c.Has("digits") {
		adapt.RequireNumbers(c, "X", [][]scalar.Scalar{table}, s.parameters...)
	}
	x, ok := reach.Expand(c.Alg, s.graded(scalarRows{Pattern: stored.Pattern, Table: table}), s.symbol, expand.Point{})
	if !ok || x.Pole > 0 || s.holdsParameter([][]scalar.Scalar{x.Starts()}) {
		c.Blame("X", "X must be a power series in the small parameters, with no pole or fractional power at 0")
	}
	c.Nonzero(x.Nonzero...)
	return c.WithRemainder(s.polynomials(transformPart, s.space.Dimension, x), s.ends)
}

// check proves the Hamiltonian, with the columns of U and the rows of its inverse as witnesses.
func (s *sparseRotation) check(v, hamiltonian claim.Part) {
	c, size := s.c, s.space.Dimension
	if rows, cols, _ := value.Shape(hamiltonian.Value()); rows != size || cols != size {
		hamiltonian.Fail("should be a %dx%[1]d matrix", size)
	}
	place, claimed := v.Place(verify.Place{Alg: c.Alg, Symbol: s.symbol}), c.Stored(hamiltonian.Value())
	if !c.Has("digits") {
		check := place.SparseExactly(s.m, 1, s.order+1)
		checkRotation(s, check, s.exact(true), claimed, func(entry value.Value) []scalar.Scalar {
			return check.Expand(s.scale([][]scalar.Scalar{{hamiltonian.With(entry).Scalar()}})[0][0])
		})
		return
	}
	bits := 2*ball.BitsFor(c.Digits("digits")) + 8*s.order
	if s.symbol == adapt.OwnSymbol {
		v.Unchecked(".H, which was computed exactly and then rounded")
		return
	}
	var rotation *bloch.Rotation[ball.Complex]
	if !work.Try(reach.ErrDegenerate, func() { rotation = reach.Rotate(s.space, s.space.InBalls(ball.New(c.Meter(), bits)), s.order, true) }) {
		v.Unchecked(".H, which was computed exactly and then rounded")
		return
	}
	checkRotation(s, place.SparseWithinBounds(s.m, 1, s.order+1, c.Digits("digits")), rotation, claimed,
		func(entry value.Value) []ball.Complex {
			coeffs := make([]ball.Complex, s.order+1)
			balls, shapes, _ := claim.As[*approx.Scalar](hamiltonian.With(entry)).Terms()
			for k, shape := range shapes {
				coeffs[min(c.Alg.Degree(shape, s.symbol), s.order)] = balls[k]
			}
			return coeffs
		})
}

func checkRotation[C any](s *sparseRotation, check *verify.Sparse[C], rotation *bloch.Rotation[C], claimed value.Stored,
	read func(value.Value) []C,
) {
	effective, table := verify.Rows[C]{}, seq.Map(claimed.Table, read)
	for i := range claimed.Rows {
		for _, cell := range claimed.Row(i) {
			effective.Put(i, int(cell.Col), table[cell.Ref])
		}
	}
	columns := asRows(rotation.Columns())
	check.StartsAs(columns, asRows(s.space.Basis()))
	check.Rotation(effective, columns, asRows(rotation.Rows()), s.space.Dimension)
}

func asRows[C any](a bloch.Series[C]) verify.Rows[C] {
	rows := verify.Rows[C]{}
	bloch.Entries(a, slices.Clone[[]C], rows.Put)
	return rows
}
