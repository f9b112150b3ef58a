// Package reach poses perturbation problems on large sparse matrices, at a cost that grows with the states that
// the perturbation reaches and not with the size.
//
// At order 0 the matrix must fall into small blocks. Equal blocks are one class, which is solved once, and only if
// it is reached or may hold a level that is asked for. Package bloch then runs on scalars, or on balls. No field
// holds all the entries: with the square roots of a few ladder operators, its degree would be in the thousands.
package reach

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Matrix is a sparse square matrix, as a power series near a point.
type Matrix struct {
	alg    *scalar.Algebra
	Size   int
	Symbol string
	// At is the point, with the side on which the expansion holds.
	At expand.Point
	// Nonzero are the expressions that the expansion divided by.
	Nonzero []scalar.Scalar
	// Pole is the order of the pole there, or 0. All orders in this package count from its term.
	Pole int

	degree  int // of the entries in the variable, or far
	rows    *sparse.Pattern
	columns *sparse.Pattern // nil until it is needed
	entries []scalar.Scalar
	starts  []scalar.Scalar // the entries at order 0
	// terms has the coefficients of the entries that have been reached.
	terms map[sparse.Ref]func(n int) scalar.Scalar
}

// Expand prepares a matrix. It reports false if an entry has a fractional power at the point.
func Expand(a *scalar.Algebra, m sparse.Matrix[scalar.Scalar], symbol string, at expand.Point) (*Matrix, bool) {
	x := &Matrix{alg: a, Size: m.Rows, Symbol: symbol, At: at, rows: m.Pattern, entries: m.Table,
		starts: make([]scalar.Scalar, len(m.Table)), terms: map[sparse.Ref]func(int) scalar.Scalar{}}
	for i, f := range m.Table {
		a.Meter().Check()
		x.starts[i] = f
		if !a.Depends(f, symbol) {
			continue
		}
		if coeffs, ok := x.polynomial(f); ok {
			x.starts[i], x.degree = coeffs[0], max(x.degree, len(coeffs)-1)
			continue
		}
		e := expand.Matrix(a, [][]scalar.Scalar{{f}}, symbol, x.At)
		if e.Ramification > 1 {
			return nil, false
		}
		source := e.Source.Cached()
		term := func(n int) scalar.Scalar { return e.Frame.Out(source(max(n, 0)+1).Coeff(n).At(0, 0)) }
		x.starts[i], x.terms[sparse.Ref(i)] = term(0), term
		x.degree, x.Pole = far, max(x.Pole, -source(1).Val)
		x.At, x.Nonzero = e.Point(), append(x.Nonzero, e.Nonzero...)
	}
	if x.Pole > 0 {
		clear(x.starts)
		for ref, term := range x.terms {
			x.starts[ref] = term(-x.Pole)
		}
	}
	return x, true
}

func (x *Matrix) polynomial(f scalar.Scalar) ([]scalar.Scalar, bool) {
	if x.At.Infinite || !x.At.Value.IsPlainZero() {
		return nil, false
	}
	return x.alg.Coeffs(f, x.Symbol)
}

// IsConstant reports whether no entry depends on the variable.
func (x *Matrix) IsConstant() bool { return x.degree == 0 }

// Starts returns the distinct entries at order 0.
func (x *Matrix) Starts() []scalar.Scalar { return x.starts }

// term returns a coefficient of an entry.
func (x *Matrix) term(ref sparse.Ref, n int) scalar.Scalar {
	if n == 0 {
		return x.starts[ref]
	}
	if x.terms[ref] == nil {
		coeffs := x.entries[ref : ref+1]
		if x.alg.Depends(coeffs[0], x.Symbol) {
			coeffs, _ = x.polynomial(coeffs[0])
		}
		x.terms[ref] = func(n int) (c scalar.Scalar) {
			if 0 <= n && n < len(coeffs) {
				c = coeffs[n]
			}
			return c
		}
	}
	return x.terms[ref](n - x.Pole)
}

func (x *Matrix) transposed() *sparse.Pattern {
	if x.columns == nil {
		x.columns = x.rows.Transpose(x.alg.Meter())
	}
	return x.columns
}

// isHermitian reports whether the matrix is so at all real values of the variable, with no assumption.
func (x *Matrix) isHermitian() (hermitian bool) {
	a := x.alg.Aside()
	if a.IsComplex(x.Symbol) {
		return false
	}
	conj, allReal := a.Conj, len(a.ComplexSymbols()) == 0
	if allReal && !slices.ContainsFunc(x.entries, func(f scalar.Scalar) bool { return !f.IsPlain() }) {
		conj = func(f scalar.Scalar) scalar.Scalar { return f }
	}
	// partner has, for an entry, the last one that was proved to be its conjugate.
	partner := slices.Repeat([]sparse.Ref{sparse.Zero}, len(x.entries))
	work.Try(work.ErrUndecided, func() {
		hermitian = a.IsReal(x.At.Value) && x.rows.Mirrors(a.Meter(), func(upper, lower sparse.Ref) bool {
			if partner[upper] != lower && !a.Same(conj(x.entries[upper]), x.entries[lower]) {
				return false
			}
			partner[upper] = lower
			return true
		})
	})
	return hermitian && len(a.TakeAssumptions()) == 0
}

// A Hamiltonian is a matrix with its blocks at order 0.
type Hamiltonian struct {
	*Matrix
	Hermitian bool
	// Largest is the size of the largest block.
	Largest int

	blocks  *sparse.Blocks
	classOf []int32 // for each block
	classes []class
}

// Split finds the blocks, with some states joined in one. It stops at that if a block has more than the most states.
func (x *Matrix) Split(most int, joined []int) (*Hamiltonian, bool) {
	meter, links := x.alg.Meter(), make([]bool, len(x.starts))
	// Where this many entries differ, few are equal. And nothing is wrong if equal blocks are in two classes.
	const mostKnown = 1 << 14
	refs, known := make([]sparse.Ref, len(x.starts)), map[any]sparse.Ref{}
	for i, start := range x.starts {
		meter.Check()
		refs[i], links[i] = sparse.Ref(i), !start.IsPlainZero()
		if !links[i] {
			refs[i] = sparse.Zero
		} else if len(known) < mostKnown {
			key := start.Identity()
			if _, ok := known[key]; !ok {
				known[key] = refs[i]
			}
			refs[i] = known[key]
		}
	}
	h := &Hamiltonian{Matrix: x, blocks: sparse.Components(meter, x.rows, links, joined...)}
	for b := range h.blocks.Len() {
		h.Largest = max(h.Largest, len(h.blocks.States(b)))
	}
	if h.Largest > most {
		return h, false
	}
	h.classify(refs)
	h.Hermitian = x.isHermitian()
	return h, true
}

// classify sorts the blocks into classes, given a ref that equal entries at order 0 share.
func (h *Hamiltonian) classify(refs []sparse.Ref) {
	h.classOf, h.classes = make([]int32, h.blocks.Len()), make([]class, 0, min(h.blocks.Len(), len(refs)+1))
	single, several := make([]int32, len(refs)+1), map[string]int32{} // from 1
	for b := range h.classOf {
		h.alg.Meter().Check()
		states := h.blocks.States(b)
		if len(states) > 1 {
			key := h.blocks.Key(h.rows, b, refs)
			if several[key] == 0 {
				several[key] = h.addClass(b)
			}
			h.classOf[b] = several[key] - 1
		} else {
			ref := h.rows.Find(states[0], states[0])
			if ref != sparse.Zero {
				ref = refs[ref]
			}
			if single[ref+1] == 0 {
				single[ref+1] = h.addClass(b)
			}
			h.classOf[b] = single[ref+1] - 1
		}
		h.classes[h.classOf[b]].count++
	}
}

// addClass starts one with a block, and returns how many there are.
func (h *Hamiltonian) addClass(block int) int32 {
	h.classes = append(h.classes, class{states: h.blocks.States(block)})
	return int32(len(h.classes))
}

func (h *Hamiltonian) start(i, j int) (x scalar.Scalar) {
	if ref := h.rows.Find(i, j); ref != sparse.Zero {
		x = h.starts[ref]
	}
	return x
}

// far is the distance of a block that was not reached.
const far = 1<<31 - 1

// distances returns how many steps along the rows of a pattern lead to each block from the nearest of some,
// up to a radius. A step from one block to another raises the order by at least 1.
func (h *Hamiltonian) distances(p *sparse.Pattern, from []int, radius int) []int32 {
	distance, front := slices.Repeat([]int32{far}, h.blocks.Len()), from
	for _, b := range from {
		distance[b] = 0
	}
	for d := 1; d <= radius && len(front) > 0; d++ {
		var next []int
		for _, b := range front {
			h.alg.Meter().Check()
			for _, i := range h.blocks.States(b) {
				for _, c := range p.Row(i) {
					if other, _ := h.blocks.Of(int(c.Col)); distance[other] == far {
						distance[other], next = int32(d), append(next, other)
					}
				}
			}
		}
		front = next
	}
	return distance
}

// byColumns returns a pattern whose rows have the places of the matrix's columns.
func (h *Hamiltonian) byColumns() *sparse.Pattern {
	if h.Hermitian {
		return h.rows
	}
	return h.transposed()
}
