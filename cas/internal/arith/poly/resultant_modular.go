package poly

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// A grid finds a resultant from its values modulo primes at every point of a box (Collins 1971).
// The Sylvester matrix keeps its size where a degree drops, so no prime or point is unlucky, and
// the bounds on degrees and coefficients prove the result.
type grid struct {
	a, b   *Poly
	vars   []string // the variable to eliminate, and then the others
	bounds []int    // on the degrees of the resultant in the others
	da, db int
}

func newGrid(a, b *Poly, v string) *grid {
	g := &grid{a: a, b: b, vars: []string{v}, da: a.Degree(v), db: b.Degree(v)}
	bezout := a.TotalDegree() * b.TotalDegree()
	for _, other := range union(a.vars, b.vars) {
		if other != v {
			g.vars = append(g.vars, other)
			g.bounds = append(g.bounds, min(g.da*b.Degree(other)+g.db*a.Degree(other), bezout))
		}
	}
	return g
}

// pays reports whether the grid beats subresultants: there are many steps of Euclid's algorithm to
// save, the operands fill much of their boxes, and interpolation does not outweigh the values.
func (g *grid) pays() bool {
	box, side := boxSize(g.bounds), float64(largest(g.bounds))
	sparsity := (boxSize(g.a.degrees) + boxSize(g.b.degrees)) / float64(g.a.len()+g.b.len())
	return min(g.da, g.db) >= 4 && len(g.bounds) <= 3 && sparsity <= 16 && side*side <= 3*box*float64(g.da*g.db)
}

// resultant bounds the determinant by the product over its rows of their sums of absolute values.
func (g *grid) resultant(m *work.Meter) *Poly {
	bits := math.Ceil(float64(g.db)*g.a.logNorm()+float64(g.da)*g.b.logNorm()) + 2
	checkDegree(m, float64(largest(g.bounds)))
	work.Within(bits, m.Limits().Bits, "bits", "the number of bits in the resultant")
	m.Reserve(boxSize(g.bounds) * (bits/2 + 128))
	a, b := newTrie(g.a.primitivePart(), g.vars), newTrie(g.b.primitivePart(), g.vars)
	coeffs := number.Lift(m, int(bits), func(mod number.Modulus) ([]uint64, bool) {
		image := gridImage{ring: zp.Over(m, mod), a: a, b: b}
		for _, bound := range g.bounds {
			points := make([]uint64, bound+1)
			for i := range points {
				points[i] = uint64(i)
			}
			image.matrices = append(image.matrices, image.ring.InterpolationMatrix(points))
		}
		return image.resultant(a.residues(mod), b.residues(mod), len(g.bounds)), true
	})
	t := terms{layout: newLayout(g.vars[1:], largest(g.bounds))}
	for position, c := range slices.Backward(coeffs) {
		if c.Sign() != 0 {
			t.pushPosition(position, g.bounds)
			t.coeffs.pushBig(c)
		}
	}
	return t.times(g.a.content.Pow(m, g.db).Mul(g.b.content.Pow(m, g.da)))
}

// A gridImage is the problem modulo one prime.
type gridImage struct {
	ring     zp.Ring
	a, b     *trie
	matrices [][][]uint64 // for each variable, interpolation at 0, 1, 2, ...
}

// resultant takes polynomials of the given level, and returns a coefficient for each place in the box.
func (g *gridImage) resultant(a, b []uint64, level int) []uint64 {
	mod := g.ring.Mod
	if level == 0 {
		return []uint64{g.sylvester(g.a.dense(a), g.b.dense(b))}
	}
	matrix := g.matrices[level-1]
	rows := make([][]uint64, len(matrix))
	for i := range rows {
		g.ring.Meter.Check()
		rows[i] = g.resultant(g.a.collapse(mod, a, level, uint64(i)), g.b.collapse(mod, b, level, uint64(i)), level-1)
	}
	return slices.Concat(interpolateColumns(g.ring, matrix, rows)...)
}

// sylvester expands the determinant along the columns in which a leading coefficient has vanished.
func (g *gridImage) sylvester(a, b zp.Poly) uint64 {
	mod, db := g.ring.Mod, g.b.levels[0].degree
	lostA, lostB := g.a.levels[0].degree+1-len(a), db+1-len(b)
	if len(a) == 0 || len(b) == 0 || lostA > 0 && lostB > 0 {
		return 0
	}
	scale := mod.Mul(mod.Pow(a[len(a)-1], uint64(lostB)), mod.Pow(b[len(b)-1], uint64(lostA)))
	if lostA*db%2 == 1 {
		scale = mod.Neg(scale)
	}
	return mod.Mul(scale, g.ring.Resultant(a, b))
}
