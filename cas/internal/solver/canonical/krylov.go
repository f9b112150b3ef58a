package canonical

import (
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A presentation describes a space on which a matrix x acts, by generators and relations.
type presentation struct {
	// mix, if any, gave the generators as combinations of others.
	mix *matrix.Matrix
	// relations is in Hermite form, and in each row i the sum of relations[i, j](x) applied to
	// generator j is zero.
	relations *matrix.Poly
	// minor is the determinant of the Krylov basis, the only divisor.
	minor field.Elem
}

// present takes the generators from the last to the first. It multiplies each by x until the
// result depends on the vectors so far, and that dependence is the relation of the generator.
func present(x, generators *matrix.Matrix) *presentation {
	k, ring, r := x.K, field.PolysOver(x.K), generators.Cols
	p := &presentation{nil, matrix.DiagonalPoly(k, r, r, nil), k.One()}
	basis, degrees := matrix.Zero(k, x.Rows, 0), make([]int, r)
	relate := func(i int, coordinates []field.Elem) {
		coordinates = field.Map(coordinates, k.Neg)
		for j := r - 1; j >= i; j-- {
			p.relations.Set(i, j, ring.New(coordinates[:degrees[j]]...))
			coordinates = coordinates[degrees[j]:]
		}
		p.relations.Set(i, i, ring.Add(p.relations.At(i, i), ring.Monomial(k.One(), degrees[i])))
	}
	i := r - 1
	for ; basis.Cols < x.Rows; i-- {
		k.Meter().Report("finding relations", basis.Cols, x.Rows)
		longer, e := extendBasis(x, basis, generators.Col(i))
		degrees[i], basis, p.minor = longer.Cols-basis.Cols, longer, e.Minor
		relate(i, e.Form.Col(basis.Cols))
	}
	if i >= 0 {
		rest, _ := basis.Solve(generators.SelectCols(matrix.Span(0, i+1)))
		for ; i >= 0; i-- {
			relate(i, rest.Col(i))
		}
	}
	return p
}

// extendBasis appends v, x*v, ... to the basis while they are independent. In the echelon form, the
// column after the longer basis has the coordinates of the first that is not. High powers are
// costly, so they are formed only when lower ones prove too few.
func extendBasis(x, basis *matrix.Matrix, v []field.Elem) (*matrix.Matrix, *matrix.Echelon) {
	sequence := [][]field.Elem{v}
	for count := 2; ; count *= 3 {
		for len(sequence) < min(count, x.Rows-basis.Cols+1) {
			sequence = append(sequence, x.Apply(sequence[len(sequence)-1]))
		}
		all := matrix.Beside(basis, matrix.FromColumns(x.K, x.Rows, sequence...))
		if e := all.Echelon(); len(e.Cols) < all.Cols {
			return all.SelectCols(e.Cols), e
		}
	}
}

// isSmith reports whether each diagonal entry divides its row and the next diagonal entry.
func (p *presentation) isSmith() bool {
	h, ring := p.relations, field.PolysOver(p.relations.K)
	for i := range h.Rows {
		fails := func(f field.Poly) bool { return len(ring.Rem(f, h.At(i, i))) > 0 }
		if h.At(i, i).Degree() > 0 && (slices.ContainsFunc(h.Row(i), fails) || i+1 < h.Rows && fails(h.At(i+1, i+1))) {
			return false
		}
	}
	return true
}

// unitTriangle returns the relations with each row divided by its diagonal entry.
func (p *presentation) unitTriangle() *matrix.Poly {
	h, ring := p.relations, field.PolysOver(p.relations.K)
	return matrix.NewPoly(h.K, h.Rows, h.Cols, func(i, j int) field.Poly { return ring.Quo(h.At(i, j), h.At(i, i)) })
}

// rotationsUpTo is the size up to which, with parameters, every unit vector is tried as the
// cyclic one, in search of the fewest provisos.
const rotationsUpTo = 5

// presentAsSmith finds an integer matrix mix such that the relations of generators*mix are in
// triangular Smith form. Almost any will do, and the simplest are tried first.
func presentAsSmith(x, generators *matrix.Matrix) (best *presentation) {
	k, r := x.K, generators.Cols
	try := func(m *matrix.Matrix) bool {
		p := present(x, generators.Mul(m))
		if p.isSmith() && (best == nil || k.Size(p.minor) < k.Size(best.minor)) {
			best, p.mix = p, m
		}
		if best == nil {
			return false
		}
		_, constant := k.Rat(best.minor)
		return constant || !field.HasParameters(k) || r > rotationsUpTo
	}
	for _, order := range permutations(r, field.HasParameters(k) && r <= rotationsUpTo) {
		if try(matrix.Identity(k, r).SelectCols(order)) {
			break
		}
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for spread := 0; best == nil; spread += 1 + spread/2 {
		try(randomMix(k, r, spread, rng))
	}
	return best
}

// randomMix returns a unit upper triangular matrix, whose other entries are within spread of 1.
func randomMix(k field.Field, n, spread int, rng *rand.Rand) *matrix.Matrix {
	return matrix.New(k, n, n, func(i, j int) field.Elem {
		switch {
		case i > j:
			return k.Zero()
		case i == j:
			return k.One()
		}
		return field.Int(k, 1+rng.IntN(2*spread+1)-spread)
	})
}

// permutations returns the identity and the reversal, and if asked the rotations.
func permutations(n int, rotations bool) [][]int {
	reversal := matrix.Span(0, n)
	slices.Reverse(reversal)
	orders := [][]int{matrix.Span(0, n), reversal}
	for i := 2; rotations && i < n; i++ {
		orders = append(orders, append(matrix.Span(i, n), matrix.Span(0, i)...))
	}
	return orders
}
