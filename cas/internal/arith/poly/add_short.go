package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// shortSum is the most terms that addShort takes: enough for a + b*x with complex a and b.
const shortSum = 4

// addShort returns c*(sa*a + sb*b), for the primitive parts of a and b and coprime integers sa and sb, if
// it is short, fits words and has no like terms. Otherwise it returns nil. The entries of a large matrix
// are such sums, and their cost is that of allocation, so the result is made in one piece.
func addShort(l layout, a, b *Poly, sa, sb, c number.Rat) *Poly {
	if a.len()+b.len() > shortSum || l.words > 1 || len(l.vars) > shortSum {
		return nil
	}
	var exps [shortSum]uint64
	var cells [shortSum]int64
	n := 0
	for k, p := range [2]*Poly{a, b} {
		scale, fits := [2]number.Rat{sa, sb}[k].Int()
		for i, cell := range p.coeffs.cells {
			product, ok := number.MulInts(int(cell), scale)
			monomial := p.monomialIn(&l, i)
			if !fits || !ok || !isSmall(cell) || !isSmall(int64(product)) || slices.Contains(exps[:n], monomial) {
				return nil
			}
			at := n
			for ; at > 0 && exps[at-1] < monomial; at-- {
				exps[at], cells[at] = exps[at-1], cells[at-1]
			}
			exps[at], cells[at] = monomial, int64(product)
			n++
		}
	}
	// No terms were combined, so the coefficients are still coprime, and no degree has fallen.
	if cells[0] < 0 {
		c = c.Neg()
		for i := range cells {
			cells[i] = -cells[i]
		}
	}
	sum, ownExps, ownCells := newShort(n)
	copy(ownExps, exps[:n])
	copy(ownCells, cells[:n])
	sum.primitive.terms = terms{l, ownExps, ints{cells: ownCells}}
	switch {
	case len(a.vars) == 0:
		sum.primitive.degrees = b.degrees
	case len(b.vars) == 0:
		sum.primitive.degrees = a.degrees
	default:
		sum.primitive.degrees = l.maxima(sum.primitive.exps)
	}
	sum.poly = Poly{c, &sum.primitive}
	return &sum.poly
}

type short struct {
	poly      Poly
	primitive primitive
}

// newShort returns a polynomial in one piece with the room for n terms.
func newShort(n int) (p *short, exps []uint64, cells []int64) {
	if n <= 2 {
		piece := new(struct {
			short
			exps  [2]uint64
			cells [2]int64
		})
		return &piece.short, piece.exps[:n:n], piece.cells[:n:n]
	}
	piece := new(struct {
		short
		exps  [shortSum]uint64
		cells [shortSum]int64
	})
	return &piece.short, piece.exps[:n:n], piece.cells[:n:n]
}

// monomialIn returns the i-th monomial in a layout of one word, which must hold it.
func (t *terms) monomialIn(l *layout, i int) uint64 {
	var monomial [1]uint64
	for k, v := range t.vars {
		l.slot(slices.Index(l.vars, v)).add(monomial[:], t.slot(k).get(t.monomial(i)))
	}
	return monomial[0]
}
