package reduce

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// An Edge describes the largest eigenvalues of a block: each is about X*t^Slope, for a root X of
// the edge's Polynomial. With Slope = p/q, that is a polynomial in X^q.
type Edge struct {
	Slope number.Rat

	block    *Block
	weights  []int             // of the shear that brings out the leading matrix, in units of 1/q
	spectrum []field.PolyPower // of the leading matrix
}

// nonzero returns the spectrum without the factor X.
func (e *Edge) nonzero() []field.PolyPower {
	return slices.DeleteFunc(slices.Clone(e.spectrum), func(f field.PolyPower) bool {
		return e.block.K.IsZero(f.Base[0])
	})
}

// Length returns the number of eigenvalues on the edge.
func (e *Edge) Length() int {
	n := 0
	for _, f := range e.nonzero() {
		n += f.Base.Degree() * f.Exp
	}
	return n
}

// Polynomial is monic, of degree Length, and does not vanish at 0.
func (e *Edge) Polynomial() field.Poly {
	ring := field.PolysOver(e.block.K)
	product := ring.One()
	for _, f := range e.nonzero() {
		product = ring.Mul(product, ring.Pow(f.Base, f.Exp))
	}
	return product
}

// Families returns the irreducible factors of the Polynomial, as a polynomial in X^q.
func (e *Edge) Families() []field.PolyPower {
	_, q := fraction(e.Slope)
	if q == 1 {
		return e.nonzero()
	}
	var deflated field.Poly
	for c := range slices.Chunk(e.Polynomial(), q) {
		deflated = append(deflated, c[0])
	}
	return field.Factor(e.block.K, deflated)
}

// Follow returns the block of one eigenvalue of a family, shifted by its leading term.
//
// If X^q = r, choose u*p + 1 = v*q and put t = r^u s^q. The eigenvalue is then about r^v s^p, which
// needs no q-th root, and the other q - 1 are the same series at other determinations of s.
func (e *Edge) Follow(family field.PolyPower) *Block { return e.bud(family).Block() }

// bud is Follow, but for the splitting.
func (e *Edge) bud(family field.PolyPower) Bud {
	p, q := fraction(e.Slope)
	u := -(q - 1) / 2
	for (u*p+1)%q != 0 {
		u++
	}
	k, r := field.Root(e.block.K, family.Base)
	leading := field.Pow(k, r, (u*p+1)/q)
	whole, term := e.block.Embed(k).Ramify(field.Pow(k, r, u), q), series.Monomial(k, leading, p)
	outline := whole.outline(family.Exp)
	outline.Shift = whole.Shift.Add(term)
	return Bud{outline, field.Lazy(func() *Block {
		if whole.Entering != nil {
			whole.Entering(k)
		}
		b, _ := whole.Shear(e.weights).splitOff(p,
			field.PolyPower{Base: field.PolysOver(k).Linear(leading), Exp: family.Exp})
		return b.shifted(term)
	})}
}

// Remainder returns the block of the smaller eigenvalues, or nil if there are none. It is split off
// in the ramified variable, but it respects the weights, so undoing the shear undoes the ramification.
func (e *Edge) Remainder() *Block {
	k, size := e.block.K, e.block.Size-e.Length()
	if size == 0 {
		return nil
	}
	p, q := fraction(e.Slope)
	b, states := e.block.Ramify(k.One(), q).Shear(e.weights).splitOff(p,
		field.PolyPower{Base: field.Poly{k.Zero(), k.One()}, Exp: size})
	if q == 1 {
		return b
	}
	back := make([]int, size)
	for j, i := range states {
		back[j] = -(e.weights[i] % q)
	}
	next := *b.Shear(back)
	next.Action, next.Ramification, next.Shift = e.block.Action, e.block.Ramification, e.block.Shift
	next.A, next.T = deflate(next.A, q), deflate(next.T, q)
	return &next
}

// deflate writes a series in s^q as one in t = s^q.
func deflate(s series.Source, q int) series.Source {
	return series.Source(func(prec int) *series.Matrix {
		a := s.Below((prec-1)*q + 1)
		var coef []*matrix.Matrix
		for terms := range slices.Chunk(a.Coef, q) {
			coef = append(coef, terms[0])
		}
		return series.NewMatrix(a.K, a.Rows, a.Cols, a.Val/q, coef, prec)
	}).Cached()
}
