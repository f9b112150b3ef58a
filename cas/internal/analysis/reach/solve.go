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

// Rotate returns the direct rotation of a subspace that is not from OfLevel. Unless it is to be whole, only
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
	p := bloch.Problem[C]{Basis: convert(s.basis), Dual: convert(s.dual), Start: convert(s.start),
		Leak: convert(s.leak)}
	if transposed {
		p.Basis, p.Dual = p.Dual, p.Basis
	}
	p.Obstructed = s.failAsDegenerate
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
			var right *bloch.Matrix[C]
			if n > 0 || len(s.parts) > 1 {
				right = convert(power)
			}
			weight := overBlocks(s, d, transposed, func(block int) dense {
				if r := s.resolvent(own, block); r.weights != nil {
					return r.weights[n]
				}
				return nil
			})
			p.Resolvents = append(p.Resolvents, bloch.Product[C]{Left: weight, Right: right})
			if n == 0 {
				obstacle := overBlocks(s, d, transposed, func(block int) dense {
					return s.resolvent(own, block).obstacle
				})
				p.Obstacles = append(p.Obstacles, bloch.Product[C]{Left: obstacle, Right: right})
			}
		}
	}
	return p
}

// overBlocks returns a block diagonal matrix as a left factor. It asks for one block of each kind that is reached.
func overBlocks[C any](s *Subspace, d Domain[C], transposed bool, of func(block int) dense) *bloch.Matrix[C] {
	g := &bloch.Matrix[C]{}
	// The columns of each kind of block, with the rows counted inside the block.
	known := map[resolventKey][][]sparse.Cell{}
	var cells []sparse.Cell
	g.Column = func(state int32) []sparse.Cell {
		block, place := s.blocks.Of(int(state))
		states, key := s.blocks.States(block), s.keyOf(block)
		columns := known[key]
		if columns == nil {
			columns = appendColumns(g, of(block), len(states), transposed, d.From)
			known[key] = columns
		}
		cells = cells[:0]
		for _, c := range columns[place] {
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
