package reach

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/bloch"
)

// Reduce returns Bloch's matrix through an order. It has the eigenvalues that start in the subspace.
func Reduce[C any](s *Subspace, d Domain[C], order int) bloch.Series[C] {
	_, reduced := d.Solve(pruned(s, pose(s, d, false), order, false), order)
	return reduced
}

// Wave returns the wave operator and Bloch's matrix through an order.
func Wave[C any](s *Subspace, d Domain[C], order int) (wave, reduced bloch.Series[C]) {
	return d.Solve(pose(s, d, false), order)
}

// Rotate returns the direct rotation of a subspace from OfStates or OfLevels. Unless it is to be whole, only
// its Hamiltonian is right.
func Rotate[C any](s *Subspace, d Domain[C], order int, whole bool) *bloch.Rotation[C] {
	solve := func(transposed bool) (wave, reduced bloch.Series[C]) {
		p := pose(s, d, transposed)
		if !whole {
			p = pruned(s, p, order, transposed)
		}
		return d.Solve(p, order)
	}
	right, reduced := solve(false)
	if s.isOrthonormal {
		return bloch.NewRotation(d.Algebra, s.Dimension, right, right.Each(d.Adjoint), reduced)
	}
	left, _ := solve(true)
	return bloch.NewRotation(d.Algebra, s.Dimension, right, left.Each((*bloch.Matrix[C]).Transpose), reduced)
}

// Terms returns a matrix through an order, as left factors.
func Terms[C any](x *Matrix, d Domain[C], order int) (terms bloch.Series[C]) {
	for n := range order + 1 {
		terms = append(terms, termOf(x, x.transposed(), n, d.From))
	}
	return terms
}

// termOf returns the matrix whose columns are the rows of a pattern, at one order. Entries are expanded and
// converted when they are first reached.
func termOf[C any](x *Matrix, p *sparse.Pattern, n int, convert func(scalar.Scalar) C) *bloch.Matrix[C] {
	const unknown sparse.Ref = -2
	term, known := &bloch.Matrix[C]{}, map[any]sparse.Ref{}
	refs := slices.Repeat([]sparse.Ref{unknown}, len(x.entries))
	intern := func(c scalar.Scalar) sparse.Ref {
		if c.IsPlainZero() {
			return sparse.Zero
		}
		key := c.Identity()
		if _, ok := known[key]; !ok {
			term.Table = append(term.Table, convert(c))
			known[key] = sparse.Ref(len(term.Table) - 1)
		}
		return known[key]
	}
	var cells []sparse.Cell
	term.Column = func(j int32) []sparse.Cell {
		cells = cells[:0]
		for _, c := range p.Row(int(j)) {
			if refs[c.Ref] == unknown {
				refs[c.Ref] = intern(x.term(c.Ref, n))
			}
			if c.Ref = refs[c.Ref]; c.Ref != sparse.Zero {
				cells = append(cells, c)
			}
		}
		return cells
	}
	return term
}

// pose returns the problem of the matrix, or of its transpose.
func pose[C any](s *Subspace, d Domain[C], transposed bool) bloch.Problem[C] {
	convert := func(m *exact) *bloch.Matrix[C] {
		if transposed {
			m = m.Transpose()
		}
		return bloch.Map(d.Meter(), m, d.From)
	}
	p := bloch.Problem[C]{Basis: convert(s.basis), Dual: convert(s.dual), Start: convert(s.start), Leak: convert(s.leak)}
	if transposed {
		p.Basis, p.Dual = p.Dual, p.Basis
	}
	p.H = func(n int) *bloch.Matrix[C] {
		switch {
		case n > s.degree:
			return nil
		case transposed:
			return termOf(s.Matrix, s.rows, n, d.From)
		case s.Hermitian:
			return termOf(s.Matrix, s.rows, n, func(c scalar.Scalar) C { return d.From(s.alg.Aside().Conj(c)) })
		}
		return termOf(s.Matrix, s.transposed(), n, d.From)
	}
	for _, own := range s.parts {
		for n, power := range own.powers {
			r := bloch.Product[C]{Left: resolventOf(s, d, own, n, transposed)}
			if n > 0 || len(s.parts) > 1 {
				r.Right = convert(power)
			}
			p.Resolvents = append(p.Resolvents, r)
		}
	}
	return p
}

// resolventOf returns one of the resolvents of a part, over all blocks, as a left factor.
func resolventOf[C any](s *Subspace, d Domain[C], p *part, n int, transposed bool) *bloch.Matrix[C] {
	g := &bloch.Matrix[C]{}
	// The columns of each kind of block, with the rows counted inside the block.
	byClass, bySplitting := make([][][]sparse.Cell, len(s.classes)), map[*splitting]*[][]sparse.Cell{}
	isOwn := make([]bool, s.blocks.Len())
	for b, own := range s.pieces {
		isOwn[b], bySplitting[own.splitting] = true, new([][]sparse.Cell)
	}
	var cells []sparse.Cell
	g.Column = func(state int32) []sparse.Cell {
		block, place := s.blocks.Of(int(state))
		states, columns := s.blocks.States(block), &byClass[s.classOf[block]]
		if isOwn[block] {
			columns = bySplitting[s.pieces[block].splitting]
		}
		if *columns == nil {
			var weight dense
			if weights := s.resolvents(p, block); weights != nil {
				weight = weights[n]
			}
			*columns = appendColumns(g, weight, len(states), transposed, d.From)
		}
		cells = cells[:0]
		for _, c := range (*columns)[place] {
			cells = append(cells, sparse.Cell{Col: int32(states[c.Col]), Ref: c.Ref})
		}
		return cells
	}
	return g
}

// appendColumns adds the entries of a small matrix to a table, and returns its columns, or those of its transpose.
func appendColumns[C any](g *bloch.Matrix[C], m dense, size int, transposed bool, from func(scalar.Scalar) C,
) [][]sparse.Cell {
	columns := make([][]sparse.Cell, size)
	for i, row := range m {
		for j, x := range row {
			if x.IsPlainZero() {
				continue
			}
			at, column := i, j
			if transposed {
				at, column = j, i
			}
			columns[column] = append(columns[column], sparse.Cell{Col: int32(at), Ref: sparse.Ref(len(g.Table))})
			g.Table = append(g.Table, from(x))
		}
	}
	return columns
}

// pruned leaves out, at each order, the states from which the subspace cannot be regained by the last order. So only
// those within half the order are ever stored. States of the same energy count as the subspace, so that a coupling
// to one is not missed.
func pruned[C any](s *Subspace, p bloch.Problem[C], order int, transposed bool) bloch.Problem[C] {
	back := s.rows
	if transposed {
		back = s.byColumns()
	}
	distance := s.distances(back, s.degenerateBlocks(), order/2)
	p.Keep = func(n int) func(int32) bool {
		if 2*n <= order {
			return nil
		}
		return func(state int32) bool {
			block, _ := s.blocks.Of(int(state))
			return int(distance[block]) <= order-n
		}
	}
	return p
}
