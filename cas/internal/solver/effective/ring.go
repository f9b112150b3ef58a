package effective

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A term is the part of a series of matrices that has one total degree. It is a sum of pieces, so that the blocks
// which are zero, or are not asked for, cost nothing.
type term[M any] []piece[M]

// A piece is one block of the coefficient of one monomial.
type piece[M any] struct {
	slot
	m M
}

// A slot has a monomial, and the panels of the rows and of the columns.
type slot struct{ monomial, row, col int }

// A panel is some states: those of the effective Hamiltonian, or the rest.
type panel[M any] struct {
	states []int
	cells  []*cell[M]
	owners []*cell[M] // of each state
	// divided says that some coupling inside the panel is removed.
	divided bool
}

type cell[M any] struct {
	Cell
	places []int // in the panel
	h      M
	// kind is shared by cells with the same h, so that they share their dividers.
	kind int
}

// A pair of cells has the maps of Start.Conjugates, or only a divider.
type pair[M any] struct{ resonant, divide func(M) M }

// A matrixRing is the Ring of terms, in the basis of a Start.
//
// A coupling between degenerate states cannot be removed. It is treated as kept, which leaves U unitary, and is
// no obstacle as long as it is zero in K.
type matrixRing[M Matrix[M]] struct {
	ar        Arithmetic[M]
	monomials *series.Monomials
	start     Start[M]
	separates func(i, j int) bool
	panels    []*panel[M]
	h0        term[M]
	pairs     map[[2]int]pair[M]
	multiples map[[2]int]int // of monomials

	// leaks says that a state is degenerate with the rest. Those couplings are not in K, and met has them.
	leaks bool
	met   term[M]
}

func newRing[M Matrix[M]](ar Arithmetic[M], monomials *series.Monomials, g Goal, start Start[M]) *matrixRing[M] {
	r := &matrixRing[M]{ar: ar, monomials: monomials, start: start, separates: g.Separates(),
		pairs: map[[2]int]pair[M]{}, multiples: map[[2]int]int{}}
	r.addPanel(g.States)
	if rest := matrix.Complement(g.States, g.Size); len(rest) > 0 {
		r.addPanel(rest)
		r.leaks = r.anyPair(r.panels[0], r.panels[1], r.isDegenerate)
		// With more than two blocks, U is not zero between degenerate states, and its columns need all the others.
		if r.leaks && r.panels[0].divided {
			r.panels, r.leaks = nil, false
			r.addPanel(slices.Concat(g.States, rest))
		}
	}
	r.h0 = r.cut(0, start.H)
	return r
}

func (r *matrixRing[M]) addPanel(states []int) {
	p, places := &panel[M]{states: states, owners: make([]*cell[M], len(states))}, map[int]int{}
	for place, state := range states {
		places[state] = place
	}
	for i, c := range r.start.Cells {
		if _, inside := places[c.States[0]]; !inside {
			continue
		}
		own := &cell[M]{Cell: c, h: r.start.H.Select(c.States, c.States), kind: 2*i + 1}
		if len(c.States) == 1 {
			own.kind = 2 * c.Level
		}
		for _, state := range c.States {
			own.places, p.owners[places[state]] = append(own.places, places[state]), own
		}
		p.cells = append(p.cells, own)
	}
	p.divided = r.anyPair(p, p, r.areSeparated)
	r.panels = append(r.panels, p)
}

func (r *matrixRing[M]) anyPair(rows, cols *panel[M], test func(a, b *cell[M]) bool) bool {
	return slices.ContainsFunc(rows.cells, func(a *cell[M]) bool {
		r.ar.Meter().Check()
		return slices.ContainsFunc(cols.cells, func(b *cell[M]) bool { return test(a, b) })
	})
}

func (r *matrixRing[M]) areSeparated(a, b *cell[M]) bool {
	return r.separates(a.States[0], b.States[0])
}

func (r *matrixRing[M]) isDegenerate(a, b *cell[M]) bool {
	return a.Level == b.Level && r.areSeparated(a, b)
}

// isRemoved reports whether some of the coupling of two cells is.
func (r *matrixRing[M]) isRemoved(a, b *cell[M]) bool {
	return (a.Level != b.Level || a.Several) && r.areSeparated(a, b)
}

func (r *matrixRing[M]) pair(a, b *cell[M]) pair[M] {
	key := [2]int{a.kind, b.kind}
	p, known := r.pairs[key]
	if known {
		return p
	}
	if a.Level == b.Level {
		p.resonant, p.divide = r.start.Conjugates(a.h, b.h)
	} else {
		p.divide = r.ar.Divider(a.h, b.h)
	}
	r.pairs[key] = p
	return p
}

// with adds a piece in a new slot, unless it is zero.
func with[M Matrix[M]](x term[M], at slot, m M) term[M] {
	if isNil(orNil(m)) {
		return x
	}
	return append(x, piece[M]{at, m})
}

// cut returns the pieces of a coefficient.
func (r *matrixRing[M]) cut(monomial int, m M) (x term[M]) {
	for row := 0; !isNil(m) && row < len(r.panels); row++ {
		for col, p := range r.panels {
			x = with(x, slot{monomial, row, col}, m.Select(r.panels[row].states, p.states))
		}
	}
	return x
}

// join puts the pieces of a term into the coefficients of their monomials, which are new or nil.
func (r *matrixRing[M]) join(x term[M], size int, coeffs []M) {
	for _, p := range x {
		if isNil(coeffs[p.monomial]) {
			coeffs[p.monomial] = r.ar.Zero(size, size)
		}
		coeffs[p.monomial].Place(r.panels[p.row].states, r.panels[p.col].states, p.m)
	}
}

// projector returns the one on the first panels.
func (r *matrixRing[M]) projector(panels int) (x term[M]) {
	for i, p := range r.panels[:panels] {
		x = with(x, slot{0, i, i}, r.ar.Identity(len(p.states)))
	}
	return x
}

func (r *matrixRing[M]) times(i, j int) int {
	first := r.monomials.Exponents(i)
	if len(first) == 1 {
		return i + j
	}
	m, known := r.multiples[[2]int{i, j}]
	if !known {
		exps := slices.Clone(r.monomials.Exponents(j))
		for x, e := range first {
			exps[x] += e
		}
		m, _ = r.monomials.Index(exps)
		r.multiples[[2]int{i, j}] = m
	}
	return m
}

func (r *matrixRing[M]) Dot(left, right []term[M]) term[M] { return r.dot(left, right, false) }

func (r *matrixRing[M]) dot(left, right []term[M], onlyDiagonal bool) (sum term[M]) {
	var slots []slot
	sums := map[slot]*products[M]{}
	for n, x := range left {
		for _, p := range x {
			for _, q := range right[n] {
				if p.col != q.row || onlyDiagonal && p.row != q.col {
					continue
				}
				at := slot{r.times(p.monomial, q.monomial), p.row, q.col}
				if sums[at] == nil {
					slots, sums[at] = append(slots, at), &products[M]{}
				}
				sums[at].add(p.m, q.m)
			}
		}
	}
	for _, at := range slots {
		sum = with(sum, at, sums[at].sum(r.ar))
	}
	return sum
}

func (r *matrixRing[M]) KeptDot(left, right []term[M]) term[M] {
	kept, _ := r.Split(r.dot(left, right, true))
	return kept
}

func (r *matrixRing[M]) Add(x, y term[M]) term[M] {
	sum := slices.Clone(x)
	for _, q := range y {
		if i := slices.IndexFunc(x, func(p piece[M]) bool { return p.slot == q.slot }); i >= 0 {
			sum[i].m = r.ar.Add(x[i].m, q.m)
		} else {
			sum = append(sum, q)
		}
	}
	return slices.DeleteFunc(sum, func(p piece[M]) bool { return p.m.IsZero() })
}

func (r *matrixRing[M]) Scale(x term[M], q number.Rat) (scaled term[M]) {
	for _, p := range x {
		scaled = with(scaled, p.slot, r.ar.Scale(p.m, q))
	}
	return scaled
}

func (r *matrixRing[M]) Adjoint(x term[M]) (adjoint term[M]) {
	for _, p := range x {
		adjoint = with(adjoint, slot{p.monomial, p.col, p.row}, r.ar.Adjoint(p.m))
	}
	return adjoint
}

func (r *matrixRing[M]) Split(x term[M]) (kept, removed term[M]) {
	for _, p := range x {
		switch inside := p.row == p.col; {
		case inside && !r.panels[p.row].divided:
			kept = append(kept, p)
		case !inside && !r.leaks:
			removed = append(removed, p)
		default:
			stays, goes := r.split(p)
			removed = with(removed, p.slot, goes)
			if inside {
				kept = with(kept, p.slot, stays)
			} else {
				r.met = with(r.met, p.slot, stays)
			}
		}
	}
	return kept, removed
}

func (r *matrixRing[M]) split(p piece[M]) (kept, removed M) {
	rows, cols := r.panels[p.row], r.panels[p.col]
	kept = r.ar.Mask(p.m, func(i, j int) bool { return !r.isRemoved(rows.owners[i], cols.owners[j]) })
	removed = r.ar.Mask(p.m, func(i, j int) bool { return r.isRemoved(rows.owners[i], cols.owners[j]) })
	for _, a := range rows.cells {
		for _, b := range cols.cells {
			if a.Several && r.isDegenerate(a, b) {
				block := p.m.Select(a.places, b.places)
				resonant := r.pair(a, b).resonant(block)
				kept.Place(a.places, b.places, resonant)
				removed.Place(a.places, b.places, r.ar.Add(block, r.ar.Scale(resonant, number.Int(-1))))
			}
		}
	}
	return kept, removed
}

// Solve divides only by the gaps that a coupling meets.
func (r *matrixRing[M]) Solve(removed term[M]) (x term[M]) {
	for _, p := range removed {
		rows, cols := r.panels[p.row], r.panels[p.col]
		solution := r.ar.Zero(len(rows.states), len(cols.states))
		for _, a := range rows.cells {
			r.ar.Meter().Check()
			for _, b := range cols.cells {
				if !r.isRemoved(a, b) {
					continue
				}
				if block := p.m.Select(a.places, b.places); !block.IsZero() {
					solution.Place(a.places, b.places, r.pair(a, b).divide(block))
				}
			}
		}
		x = with(x, p.slot, solution)
	}
	return x
}

func (r *matrixRing[M]) bracket(x term[M]) term[M] {
	return r.Dot([]term[M]{r.h0, r.Scale(x, number.Int(-1))}, []term[M]{x, r.h0})
}

// commutes reports whether H₀ does with all that is kept in the first panels.
func (r *matrixRing[M]) commutes(panels int) bool {
	return !slices.ContainsFunc(r.panels[:panels], func(p *panel[M]) bool {
		return r.anyPair(p, p, func(a, b *cell[M]) bool {
			return len(a.States) > 1 || a.Level != b.Level && !r.areSeparated(a, b)
		})
	})
}
