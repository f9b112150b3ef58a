package reach

import (
	"cmp"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/bloch"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Subspace is an invariant one of the matrix at order 0, with a basis whose vectors lie each in one block.
type Subspace struct {
	*Hamiltonian
	Dimension int
	// Levels are its eigenvalues.
	Levels []Level
	// Divisors are the expressions that finding the basis divided by.
	Divisors []scalar.Scalar

	pieces map[int]piece // by block
	// basis, dual, start and leak are as in bloch.Problem.
	basis, dual, start, leak *exact
	parts                    []*part
	// isOrthonormal says that the dual is the adjoint of the basis.
	isOrthonormal bool
	// met has the gaps that a solution has divided by.
	met []scalar.Scalar
}

type (
	exact = bloch.Matrix[scalar.Scalar]
	dense = [][]scalar.Scalar
)

// A piece is the share of one block in a subspace.
type piece struct {
	*splitting
	columns []int // of the subspace's basis
}

// A splitting is a basis [R N] of a block A, with the inverse [L; M], where R spans an invariant subspace.
type splitting struct {
	basis, dual, start, leak dense // R, L, LAR and LA - LARL
	rest, restDual, inner    dense // N, M and MAN, which are nil if R spans the whole block
	pivots                   []int // the row of the first entry in each column of R
}

// A part is the blocks of B₀ that have one characteristic polynomial. They share their resolvents.
type part struct {
	sample dense
	// powers are those of the blocks, below the degree, each as a matrix of the size of the subspace.
	powers []*exact
	// resolvents are kept for each class, or splitting, of the matrix and of its transpose.
	resolvents map[resolventKey]*resolvent
}

// OfLevel returns the subspace of an eigenvalue. With conjugates, it also has the eigenvalues that no block tells
// from that one without a larger field. The basis is in reduced echelon form, and the dual reads its pivots.
func (h *Hamiltonian) OfLevel(value scalar.Scalar, conjugates bool) *Subspace {
	a := h.alg.Aside()
	values, chosen := []scalar.Scalar{value}, map[int32][]factor{}
	taken := map[[2]int]bool{}
	for next := 0; next < len(values); next++ {
		h.holders(values[next], func(k int32, i int) {
			if taken[[2]int{int(k), i}] {
				return
			}
			taken[[2]int{int(k), i}] = true
			f := h.factorsOf(k)[i]
			if !conjugates {
				f = linearFactor(a, value, f.power)
			}
			chosen[k] = append(chosen[k], f)
			for _, root := range f.roots {
				if !slices.ContainsFunc(values, func(v scalar.Scalar) bool { return a.Equal(v, root) }) {
					values = append(values, root)
				}
			}
		})
	}
	s := &Subspace{Hamiltonian: h, pieces: map[int]piece{}}
	splittings := map[int32]*splitting{}
	for _, k := range slices.Sorted(maps.Keys(chosen)) {
		splittings[k] = s.byPivots(h.block(k), chosen[k])
	}
	s.assemble(len(s.cover(splittings)))
	return s
}

// A vector is one of the basis of a subspace: a column of a block's splitting.
type vector struct{ block, place, pivot int }

// cover gives each block the splitting of its class, if that has one, and orders their vectors by their pivots.
func (s *Subspace) cover(splittings map[int32]*splitting) (vectors []vector) {
	for b, k := range s.classOf {
		if own := splittings[k]; own != nil {
			s.pieces[b] = piece{own, make([]int, len(own.pivots))}
			for place, pivot := range own.pivots {
				vectors = append(vectors, vector{b, place, s.blocks.States(b)[pivot]})
			}
		}
	}
	slices.SortStableFunc(vectors, func(x, y vector) int { return cmp.Compare(x.pivot, y.pivot) })
	for column, v := range vectors {
		s.pieces[v.block].columns[v.place] = column
	}
	return vectors
}

// OfLevels returns the subspace of some eigenvalues, with the basis that package subspace gives it. The picks list
// all its vectors.
func (h *Hamiltonian) OfLevels(values []scalar.Scalar, picks []effective.Pick) *Subspace {
	s, held := &Subspace{Hamiltonian: h, pieces: map[int]piece{}}, map[int32][]int{}
	for level, value := range values {
		h.holders(value, func(k int32, _ int) { held[k] = append(held[k], level) })
	}
	splittings, levelOf := map[int32]*splitting{}, map[*splitting][]int{}
	for _, k := range slices.Sorted(maps.Keys(held)) {
		own, levels := s.byLevels(h.block(k), values, held[k])
		splittings[k], levelOf[own] = own, levels
	}
	byLevel := make([][]vector, len(values))
	for _, v := range s.cover(splittings) {
		level := levelOf[s.pieces[v.block].splitting][v.place]
		byLevel[level] = append(byLevel[level], v)
	}
	for column, pick := range picks {
		v := byLevel[pick.Level][pick.Vector]
		s.pieces[v.block].columns[v.place] = column
	}
	s.assemble(len(picks))
	return s
}

// byLevels splits the eigenvectors of some of the values from a block, and returns the level of each.
func (s *Subspace) byLevels(block dense, values []scalar.Scalar, held []int) (own *splitting, levelOf []int) {
	if len(block) == 1 {
		return wholeBlock(block), held
	}
	a, levels := s.alg, subspace.Levels(s.alg, block)
	var picks []effective.Pick
	for _, level := range held {
		at := slices.IndexFunc(levels, func(lv subspace.Level) bool { return a.Aside().Equal(lv.Value, values[level]) })
		for n := range levels[at].Count {
			picks, levelOf = append(picks, effective.Pick{Level: at, Vector: n}), append(levelOf, level)
		}
	}
	own = s.along(block, subspace.OfLevels(levels, picks, s.Hermitian))
	for _, v := range subspace.OfLevels(levels, picks, false).Vectors {
		own.pivots = append(own.pivots, slices.IndexFunc(v, func(x scalar.Scalar) bool { return !x.IsPlainZero() }))
	}
	return own, levelOf
}

// Spanned returns the subspace of the rows of a matrix, which have all their entries in one block.
func (h *Hamiltonian) Spanned(vectors sparse.Matrix[scalar.Scalar]) *Subspace {
	s, block := &Subspace{Hamiltonian: h, pieces: map[int]piece{}}, 0
	for i := range vectors.Rows {
		for _, c := range vectors.Row(i) {
			block, _ = h.blocks.Of(int(c.Col))
		}
	}
	short, rows := linear.Zeros(vectors.Rows, len(h.blocks.States(block))), h.block(h.classOf[block])
	for i, row := range short {
		for _, c := range vectors.Row(i) {
			_, place := h.blocks.Of(int(c.Col))
			row[place] = vectors.Table[c.Ref]
		}
	}
	span := subspace.Spanned(h.alg, rows, short, h.Hermitian)
	s.Divisors, s.pieces[block] = span.Nonzero, piece{s.along(rows, span), matrix.Span(0, vectors.Rows)}
	s.assemble(vectors.Rows)
	return s
}

// along returns the splitting of a block by some vectors and their duals.
func (s *Subspace) along(block dense, span subspace.Subspace) *splitting {
	span = span.Normalised(s.alg)
	frame := s.alg.Frame(slices.Concat(slices.Concat(block...), span.Scalars())...)
	whole := span.Basis(frame)
	return splittingIn(frame, block, whole.Right, whole.Left, len(span.Vectors))
}

// splittingIn takes a basis of a block and its inverse, where so many of the first vectors span the subspace.
func splittingIn(frame *scalar.Frame, block dense, right, left *matrix.Matrix, size int) *splitting {
	inside, outside := matrix.Span(0, size), matrix.Span(size, len(block))
	a, basis, dual, out := frame.InRows(block), right.SelectCols(inside), left.SelectRows(inside), frame.OutRows
	start := dual.Mul(a).Mul(basis)
	own := &splitting{basis: out(basis), dual: out(dual), start: out(start),
		leak: out(dual.Mul(a).Sub(start.Mul(dual)))}
	if len(outside) > 0 {
		rest, restDual := right.SelectCols(outside), left.SelectRows(outside)
		own.rest, own.restDual, own.inner = out(rest), out(restDual), out(restDual.Mul(a).Mul(rest))
	}
	return own
}

// OfStates returns the subspace of some basis states, counted from 0.
func (h *Hamiltonian) OfStates(states []int) *Subspace {
	s := &Subspace{Hamiltonian: h, pieces: map[int]piece{}}
	splittings, listed := map[int32]*splitting{}, map[int]bool{}
	for _, i := range states {
		listed[i] = true
	}
	for column, i := range states {
		b, place := h.blocks.Of(i)
		for _, j := range h.blocks.States(b) {
			if !listed[j] && !(h.start(i, j).IsPlainZero() && h.start(j, i).IsPlainZero()) {
				work.Fail("state %d is coupled at order 0 to state %d, which is not among the states. "+
					"Include both, or choose with levels= or subspace=", i+1, j+1)
			}
		}
		k := h.classOf[b]
		if splittings[k] == nil {
			splittings[k] = wholeBlock(h.block(k))
		}
		if _, ok := s.pieces[b]; !ok {
			s.pieces[b] = piece{splittings[k], make([]int, len(h.classes[k].states))}
		}
		s.pieces[b].columns[place] = column
	}
	s.assemble(len(states))
	return s
}

func wholeBlock(block dense) *splitting {
	one := make(dense, len(block))
	for i := range one {
		one[i] = make([]scalar.Scalar, len(block))
		one[i][i] = scalar.Int(1)
	}
	return &splitting{basis: one, dual: one, start: block, pivots: matrix.Span(0, len(block))}
}

// byPivots splits the invariant subspace of some factors from a block, with a complement of basis states.
func (s *Subspace) byPivots(block dense, factors []factor) *splitting {
	held, size := slices.Concat(block...), 0
	for _, f := range factors {
		held, size = append(held, f.coeffs...), size+f.power*len(f.roots)
	}
	if size == len(block) {
		return wholeBlock(block)
	}
	frame := s.alg.Frame(held...)
	k, a, n := frame.Field(), frame.InRows(block), len(block)
	annihilator := matrix.Identity(k, n)
	for _, f := range factors {
		annihilator = annihilator.Mul(a.Eval(field.Poly(frame.InAll(f.coeffs))).Pow(f.power))
	}
	echelon := annihilator.Kernel().Transpose().Echelon()
	whole := matrix.Beside(echelon.Form.Transpose(),
		matrix.Identity(k, n).SelectCols(matrix.Complement(echelon.Cols, n)))
	s.Divisors = append(s.Divisors, frame.OutAll(field.Provisos{}.Defined(k, whole.Data...).In(k))...)
	own := splittingIn(frame, block, whole, whole.Inverse(), size)
	own.pivots = echelon.Cols
	return own
}

// A placer puts small matrices into rows and columns of a sparse one. Equal entries share their place in its table.
type placer struct {
	*exact
	known map[any]int32
}

func newPlacer() placer { return placer{&exact{}, map[any]int32{}} }

func (p placer) place(rows, cols []int, m dense) {
	for i, row := range m {
		for j, x := range row {
			if x.IsPlainZero() {
				continue
			}
			ref, ok := p.known[x.Identity()]
			if !ok {
				ref, p.Table = int32(len(p.Table)), append(p.Table, x)
				p.known[x.Identity()] = ref
			}
			p.PutRef(rows[i], cols[j], ref)
		}
	}
}

// assemble joins the pieces.
func (s *Subspace) assemble(dimension int) {
	basis, dual, start, leak := newPlacer(), newPlacer(), newPlacer(), newPlacer()
	a, spectra := s.alg.Aside(), map[*splitting][]factor{}
	s.Dimension, s.isOrthonormal = dimension, true
	for _, b := range slices.Sorted(maps.Keys(s.pieces)) {
		s.alg.Meter().Check()
		p, states := s.pieces[b], s.blocks.States(b)
		basis.place(states, p.columns, p.basis)
		dual.place(p.columns, states, p.dual)
		start.place(p.columns, p.columns, p.start)
		leak.place(p.columns, states, p.leak)
		if spectra[p.splitting] == nil {
			spectra[p.splitting] = spectrumOf(s.alg, p.start)
			s.isOrthonormal = s.isOrthonormal && s.Hermitian && areAdjoint(a, p.basis, p.dual)
		}
		for _, f := range spectra[p.splitting] {
			for _, root := range f.roots {
				s.Levels = append(s.Levels, Level{root, f.power})
			}
		}
	}
	s.Levels = merged(a, s.Levels)
	s.basis, s.dual, s.start, s.leak = basis.exact, dual.exact, start.exact, leak.exact
	s.findParts()
}

func areAdjoint(a *scalar.Algebra, x, y dense) bool {
	for i, row := range x {
		for j, entry := range row {
			if !a.Same(a.Conj(entry), y[j][i]) {
				return false
			}
		}
	}
	return len(a.TakeAssumptions()) == 0
}

// findParts sorts the diagonal blocks of B₀ by their characteristic polynomials.
func (s *Subspace) findParts() {
	type component struct {
		places []int
		powers []dense
		part   int
	}
	var placers [][]placer
	known, partOf := map[*splitting][]component{}, map[string]int{}
	for _, b := range slices.Sorted(maps.Keys(s.pieces)) {
		p := s.pieces[b]
		if known[p.splitting] == nil {
			frame := s.alg.Frame(slices.Concat(p.start...)...)
			start := frame.InRows(p.start)
			for _, places := range matrix.Components(start) {
				own, key := start.Select(places, places), ""
				for _, c := range frame.OutAll(own.Charpoly()) {
					key += c.Key() + ";"
				}
				if _, ok := partOf[key]; !ok {
					partOf[key] = len(s.parts)
					s.parts = append(s.parts, &part{sample: frame.OutRows(own),
						resolvents: map[resolventKey]*resolvent{}})
					placers = append(placers, seq.Map(places, func(int) placer { return newPlacer() }))
				}
				powers := seq.Map(matrix.Span(0, own.Rows), func(n int) dense { return frame.OutRows(own.Pow(n)) })
				known[p.splitting] = append(known[p.splitting], component{places, powers, partOf[key]})
			}
		}
		for _, c := range known[p.splitting] {
			columns := seq.Map(c.places, func(i int) int { return p.columns[i] })
			for n, power := range c.powers {
				placers[c.part][n].place(columns, columns, power)
			}
		}
	}
	for i, p := range s.parts {
		p.powers = seq.Map(placers[i], func(p placer) *exact { return p.exact })
	}
}

// Basis returns the vectors as the columns of a constant series.
func (s *Subspace) Basis() bloch.Series[scalar.Scalar] { return bloch.Series[scalar.Scalar]{s.basis} }

// StartsDiagonal reports whether the basis is one of eigenvectors.
func (s *Subspace) StartsDiagonal() bool {
	return !slices.ContainsFunc(s.parts, func(p *part) bool { return len(p.sample) > 1 })
}
