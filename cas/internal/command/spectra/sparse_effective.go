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
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// A sparseRotation is effective for a subspace of a sparse matrix.
type sparseRotation struct {
	grading
	ends value.Truncation
	// order is that of the result, and degree counts it from the pole of H.
	order, degree int
	m             scalarRows // graded
	space         *reach.Subspace
	// exact gives the rotation, which may leave out what its Hamiltonian does not need unless it is to be whole.
	exact func(whole bool) *bloch.Rotation[scalar.Scalar]
}

// sparseEffective is effective for a sparse matrix. It reports false for any other call.
func sparseEffective(c *command.Call) (value.Value, bool) {
	m, ok := readSparse(c, "H")
	if !ok {
		return nil, false
	}
	ways := slices.DeleteFunc([]string{"states", "subspace", "levels", "near"}, func(name string) bool {
		return !c.Has(name)
	})
	if len(ways) != 1 || slices.ContainsFunc([]string{"blocks", "remove", "overlap"}, c.Has) {
		requireFillable(c, m.Rows, "takes one of states=, subspace=, levels= and near=, and no blocks=, remove= "+
			"or overlap=")
		return nil, false
	}
	ends := adapt.Truncation(c, "k")
	s := &sparseRotation{grading: newGrading(c, ends.Symbols), ends: ends, order: ends.Orders.Total}
	s.ends.At, s.m = s.points, s.graded(m)
	if c.Has("digits") {
		adapt.RequireNumbers(c, "H", [][]scalar.Scalar{m.Table}, s.parameters...)
	}
	vectors, support := s.readSpan()
	h, ok := splitSparse(c, s.m, s.symbol, s.at, support)
	if !ok {
		return nil, false
	}
	if s.symbol == adapt.OwnSymbol && (h.Pole > 0 || s.holdsParameter([][]scalar.Scalar{h.Starts()})) {
		s.refuse("H")
	}
	s.at, s.degree = h.At, s.order+h.Pole
	switch ways[0] {
	case "states":
		s.space = h.OfStates(readStates(c, m.Rows))
	case "subspace":
		s.space = h.Spanned(vectors)
	case "levels":
		s.space = s.atPlaces(h)
	default:
		s.space = s.nearest(h)
	}
	s.exact = once(func(whole bool) *bloch.Rotation[scalar.Scalar] {
		return reach.Rotate(s.space, h.Exactly(), s.degree, whole)
	})
	return s.record(), true
}

// readSpan returns the argument subspace, if there is one, and the states that its vectors have.
func (s *sparseRotation) readSpan() (vectors scalarRows, support []int) {
	c := s.c
	if !c.Has("subspace") {
		return vectors, nil
	}
	given := c.Value("subspace")
	if !command.IsTable(given) {
		given = value.List{given}
	}
	if _, cols, _ := value.Shape(given); cols != s.m.Rows {
		c.Blame("subspace", "the subspace is a list of vectors with %d components, as H has rows, but these have %d. "+
			"If they are the columns of a matrix, transpose it", s.m.Rows, cols)
	}
	stored := c.Stored(given)
	table, _ := value.AsVector(value.List(stored.Table))
	if s.holdsParameter([][]scalar.Scalar{table}) {
		c.Blame("subspace", "the vectors are those of order 0, so they must not depend on a small parameter")
	}
	for i := range stored.Rows {
		support = append(support, seq.Map(stored.Row(i), func(cell sparse.Cell) int { return int(cell.Col) })...)
	}
	return scalarRows{Pattern: stored.Pattern, Table: table}, support
}

// atPlaces returns the subspace of the argument levels.
func (s *sparseRotation) atPlaces(h *reach.Hamiltonian) *reach.Subspace {
	places := adapt.Places(s.c, h.Size)
	// The levels between the ties are counted too, so that every place keeps its number.
	var counts []int
	var values []scalar.Scalar
	end := 0
	for _, t := range h.AtPlaces(places) {
		slices.SortFunc(t.Levels, func(x, y reach.Level) int { return s.c.Alg.Aside().Order(x.Value, y.Value) })
		counts, values = append(counts, t.First-end), append(values, scalar.Scalar{})
		for _, lv := range t.Levels {
			counts, values = append(counts, lv.Count), append(values, lv.Value)
		}
		end = t.First + reach.Count(t.Levels)
	}
	picks, chosen, index := effective.PickLevels(counts, places), []scalar.Scalar(nil), map[int]int{}
	for i, pick := range picks {
		if _, seen := index[pick.Level]; !seen {
			index[pick.Level], chosen = len(chosen), append(chosen, values[pick.Level])
		}
		picks[i].Level = index[pick.Level]
	}
	return h.OfLevels(chosen, picks)
}

// nearest returns the subspace of the argument near.
func (s *sparseRotation) nearest(h *reach.Hamiltonian) *reach.Subspace {
	levels := nearestLevels(s.c, h, (&separation{grading: s.grading}).target(-h.Pole))
	slices.SortFunc(levels, func(x, y reach.Level) int { return s.c.Alg.Aside().Order(x.Value, y.Value) })
	counts := seq.Map(levels, func(lv reach.Level) int { return lv.Count })
	return h.OfLevels(levelValues(levels), effective.AllOf(counts, matrix.Span(0, len(levels))))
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
func termsOfPart[C any](s *sparseRotation, d reach.Domain[C], rotation func(whole bool) *bloch.Rotation[C],
	part sparsePart,
	x *reach.Matrix,
) bloch.Series[C] {
	switch part {
	case hamiltonianPart:
		return rotation(false).Hamiltonian()
	case changePart:
		return rotation(true).Change()[:s.order+1]
	case generatorPart:
		return rotation(true).Generator()[:s.order+1]
	}
	return rotation(true).Transform(reach.Terms(x, d, s.order))[:s.order+1]
}

// polynomials returns a part through the total degree, as a matrix of some size.
func (s *sparseRotation) polynomials(part sparsePart, size int, x *reach.Matrix) value.Value {
	c := s.c
	if s.suitsBalls() {
		// Balls cannot show that the couplings to a degenerate state cancel.
		var result value.Value
		if work.Try(reach.ErrDegenerate, func() { result = s.inBalls(part, size, x) }) {
			return result
		}
	}
	terms := termsOfPart(s, s.space.Exactly(), s.exact, part, x)
	for _, term := range terms {
		if term != nil {
			c.Nonzero(s.space.DivisorsIn(term.Table)...)
		}
	}
	c.Nonzero(s.space.Divisors...)
	return scatter(c, terms, size, func(coeffs []scalar.Scalar) value.Value {
		v := s.sum(expand.FromCoeffs(c.Alg, coeffs, s.symbol, s.at, 1, s.order+1-len(coeffs)))
		if c.Has("digits") {
			return c.Approx(v, c.Digits("digits"))
		}
		return v
	})
}

// suitsBalls reports whether the terms are to be approximate multiples of the powers of one symbol. Any others are
// computed exactly, and then rounded.
func (s *sparseRotation) suitsBalls() bool {
	return s.c.Has("digits") && s.symbol != adapt.OwnSymbol && s.points == nil && s.degree == s.order
}

func (s *sparseRotation) inBalls(part sparsePart, size int, x *reach.Matrix) value.Value {
	c, goal := s.c, goalFor(s.c, s.m, s.symbol, expand.Point{})
	shapes := seq.Map(matrix.Span(0, s.order+1), func(n int) scalar.Scalar {
		return c.Alg.PowInt(c.Alg.Symbol(s.symbol), n)
	})
	terms := numeric.Prove(c.Meter(), goal, 32+6*s.order, "a coefficient is not told from zero",
		func(a *numeric.Attempt) bloch.Series[ball.Complex] {
			d := s.space.InBalls(a.Context)
			rotation := func(whole bool) *bloch.Rotation[ball.Complex] {
				return reach.Rotate(s.space, d, s.order, whole)
			}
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
	r.Lazy("generator", func() value.Value {
		return c.Truncated(s.within(s.polynomials(generatorPart, n, nil)), s.ends)
	})
	r.Lazy("basis", s.basis)
	if !c.Has("states") {
		r.Showing("H", "basis")
	}
	r.Later = func() []scalar.Scalar { return s.space.Gaps(s.degree) }
	r.Data = s
	return claim.Record(c, r, func(v claim.Part) {
		s.check(v, adapt.Completed(v.Field("H"), s.ends, hamiltonian, func() value.Value {
			return s.within(hamiltonian())
		}))
		v.Field("basis").IsCopyOf(s.basis())
		if _, isSparse := value.AsSparse(block); !isSparse {
			adapt.CheckSeries(c, v, "H", s.ends)
		}
	})
}

// basis has the vectors as its rows, so that it is sparse too.
func (s *sparseRotation) basis() value.Value {
	c, columns := s.c, s.space.Basis()[0]
	c.Nonzero(s.space.DivisorsIn(columns.Table)...)
	vectors := sparse.NewScatter(c.EntryRing(), s.space.Dimension, s.m.Rows)
	columns.Each(func(i, j int, ref sparse.Ref) {
		var x value.Value = columns.Table[ref]
		if c.Has("digits") && !c.Has("states") {
			x = c.Approx(x, c.Digits("digits"))
		}
		vectors.Put(j, i, x)
	})
	return c.MatrixOf(vectors.Matrix())
}

// Transform is for the command of that name.
func (s *sparseRotation) Transform(c *command.Call) value.Value {
	if rows, cols, _ := value.Shape(c.Value("X")); rows != s.m.Rows || cols != rows {
		c.Blame("X", "X is %s, but it must be a %dx%[2]d matrix, as H is", value.Describe(c.Value("X")), s.m.Rows)
	}
	stored := c.Stored(c.Value("X"))
	table, ok := value.AsVector(value.List(stored.Table))
	if !ok {
		c.Blame("X", "the entries of X must be exact scalars. Use truncate for a series, or float for "+
			"approximate numbers")
	}
	if s.c.Has("digits") {
		adapt.RequireNumbers(c, "X", [][]scalar.Scalar{table}, s.parameters...)
	}
	x, ok := reach.Expand(c.Alg, s.graded(scalarRows{Pattern: stored.Pattern, Table: table}), s.symbol, s.at)
	if !ok || x.Pole > 0 || s.holdsParameter([][]scalar.Scalar{x.Starts()}) {
		c.Blame("X", "X must be a power series in the small parameters, with no pole or fractional power at "+
			"their point")
	}
	c.Nonzero(x.Nonzero...)
	block := s.within(s.polynomials(transformPart, s.space.Dimension, x))
	if s.c.Has("digits") && len(s.parameters) > 1 { // an approximate series has one variable
		return c.Truncated(block, s.ends)
	}
	return c.WithRemainder(block, s.ends)
}

// check proves the Hamiltonian, with the columns of U and the rows of its inverse as witnesses.
func (s *sparseRotation) check(v, hamiltonian claim.Part) {
	c, size := s.c, s.space.Dimension
	if rows, cols, _ := value.Shape(hamiltonian.Value()); rows != size || cols != size {
		hamiltonian.Fail("should be a %dx%[1]d matrix", size)
	}
	place, claimed := v.Place(verify.Place{Alg: c.Alg, Symbol: s.symbol, At: s.at}), c.Stored(hamiltonian.Value())
	if !c.Has("digits") {
		factor := poleFactor(c.Alg, s.space.Matrix)
		check := place.SparseExactly(scaledRows(c.Alg, s.m, factor), 1, s.degree+1)
		checkRotation(s, check, s.exact(true), claimed, func(entry value.Value) []scalar.Scalar {
			return check.Expand(c.Alg.Mul(factor, s.scale([][]scalar.Scalar{{hamiltonian.With(entry).Scalar()}})[0][0]))
		})
		return
	}
	bits := 2*ball.BitsFor(c.Digits("digits")) + 8*s.order
	var rotation *bloch.Rotation[ball.Complex]
	rotate := func() { rotation = reach.Rotate(s.space, s.space.InBalls(ball.New(c.Meter(), bits)), s.order, true) }
	if !s.suitsBalls() || !work.Try(reach.ErrDegenerate, rotate) {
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
	basis := asRows(s.space.Basis())
	if s.c.Has("states") {
		basis = verify.Rows[scalar.Scalar]{}
		for j, i := range readStates(s.c, s.m.Rows) {
			basis.Put(i, j, []scalar.Scalar{scalar.Int(1)})
		}
	}
	check.StartsAs(columns, basis)
	isDiagonal := s.space.StartsDiagonal()
	// In a basis of eigenvectors, the levels start on the diagonal.
	if isDiagonal && (s.c.Has("levels") || s.c.Has("near") && s.space.Pole == 0) {
		starts := make([][]C, s.space.Dimension)
		for i := range starts {
			starts[i] = append(effective[i][i], make([]C, 1)...)
		}
		check.Chosen(starts, readChoice(s.c, s.m.Rows))
	}
	check.Rotation(effective, columns, asRows(rotation.Rows()), s.space.Dimension)
}

func asRows[C any](a bloch.Series[C]) verify.Rows[C] {
	rows := verify.Rows[C]{}
	bloch.Entries(a, slices.Clone[[]C], rows.Put)
	return rows
}
