package zp

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A Power is a monic polynomial with its multiplicity.
type Power struct {
	Base Poly
	Exp  int
}

// IsSquareFree reports whether f has no repeated factor.
func (r Ring) IsSquareFree(f Poly) bool { return len(r.GCD(f, r.Diff(f))) == 1 }

// SquareFree writes f, up to a constant, as a product of powers of coprime square-free polynomials.
// What the derivative cannot see is a polynomial in x^p, and so a p-th power (Musser 1971).
func (r Ring) SquareFree(f Poly) []Power {
	if len(f) <= 1 {
		return nil
	}
	var parts []Power
	rest := r.GCD(f, r.Diff(f))
	radical := r.Monic(r.Quo(f, rest))
	for exp := 1; len(radical) > 1; exp++ {
		higher := r.GCD(radical, rest)
		if len(higher) < len(radical) {
			parts = append(parts, Power{r.Quo(radical, higher), exp})
		}
		radical, rest = higher, r.Quo(rest, higher)
	}
	var root Poly
	for i := 0; i < len(rest); i += int(r.Mod.P) {
		root = append(root, rest[i])
	}
	for _, part := range r.SquareFree(root) {
		parts = append(parts, Power{part.Base, part.Exp * int(r.Mod.P)})
	}
	return parts
}

// Factor returns the irreducible factors of f in order of degree (Cantor and Zassenhaus 1981).
func (r Ring) Factor(f Poly) []Power {
	var factors []Power
	for _, part := range r.SquareFree(f) {
		for _, block := range r.DistinctDegree(part.Base) {
			for _, g := range r.EqualDegree(block) {
				factors = append(factors, Power{g, part.Exp})
			}
		}
	}
	slices.SortFunc(factors, func(a, b Power) int {
		return cmp.Or(len(a.Base)-len(b.Base), slices.Compare(a.Base, b.Base))
	})
	return factors
}

// Roots returns the distinct roots of f, which is not 0, in ascending order.
func (r Ring) Roots(f Poly) []uint64 {
	if len(f) <= 1 {
		return nil
	}
	x := Poly{0, 1}
	var roots []uint64
	for _, g := range r.EqualDegree(Block{r.GCD(f, r.Sub(r.Modulo(f).Pow(x, r.Mod.P), x)), 1}) {
		roots = append(roots, r.Mod.Neg(g[0]))
	}
	slices.Sort(roots)
	return roots
}

// A Block is a monic product of distinct irreducible polynomials of one degree.
type Block struct {
	Product Poly
	Degree  int
}

// Count returns the number of factors in the block.
func (b Block) Count() int { return (len(b.Product) - 1) / b.Degree }

// DistinctDegree sorts the factors of the square-free f by degree, without separating those of
// one degree: x^(p^d) - x is the product of the irreducible polynomials whose degree divides d.
func (r Ring) DistinctDegree(f Poly) []Block {
	f = r.Monic(f)
	var blocks []Block
	x := Poly{0, 1}
	q, frobenius, power := r.Modulo(f), r.frobenius(f), x
	// A gcd costs more than a product, so in high degree one gcd serves a run of degrees.
	for d, run := 1, 1+len(f)/32; 2*d < len(f); d += run {
		differences, product := make([]Poly, run), Poly{1}
		for i := range differences {
			power = frobenius(power)
			differences[i] = r.Sub(power, x)
			product = q.Mul(product, differences[i])
		}
		common := r.GCD(product, f)
		f = r.Quo(f, common)
		for i := 0; len(common) > 1; i++ {
			if g := r.GCD(differences[i], common); len(g) > 1 {
				blocks, common = append(blocks, Block{g, d + i}), r.Quo(common, g)
			}
		}
	}
	if len(f) > 1 {
		blocks = append(blocks, Block{f, len(f) - 1})
	}
	return blocks
}

// frobeniusMatrixBelow bounds the degrees for which the p-th power map is worth tabulating.
const frobeniusMatrixBelow = 2000

// frobenius returns the map from a remainder modulo f to its p-th power. The map is linear, so
// after a few calls it builds its matrix.
func (r Ring) frobenius(f Poly) func(Poly) Poly {
	q, n, calls := r.Modulo(f), len(f)-1, 0
	var rows [][]uint64
	return func(a Poly) Poly {
		if calls++; n >= frobeniusMatrixBelow || calls <= 1+n/16 {
			return q.Pow(a, r.Mod.P)
		}
		if rows == nil {
			rows = q.powerMatrix(q.Pow(Poly{0, 1}, r.Mod.P))
		}
		image := make(Poly, n)
		for i, row := range rows {
			image[i] = r.Mod.Dot(a, row)
		}
		return Trim(image)
	}
}

// powerMatrix returns the square matrix whose column j is a^j.
func (q Quotient) powerMatrix(a Poly) [][]uint64 {
	rows := make([][]uint64, len(q.f)-1)
	for i := range rows {
		rows[i] = make([]uint64, len(rows))
	}
	power := Poly{1}
	for j := range rows {
		for i, c := range power {
			rows[i][j] = c
		}
		power = q.Mul(power, a)
	}
	return rows
}

// EqualDegree separates the factors of a block. The trace of a random remainder is a random
// element of the prime field modulo each factor, and whether that is a square splits them.
func (r Ring) EqualDegree(b Block) []Poly {
	f := b.Product
	switch b.Count() {
	case 0:
		return nil
	case 1:
		return []Poly{f}
	}
	rng := rand.New(rand.NewPCG(f[0], uint64(len(f))))
	q, frobenius := r.Modulo(f), r.frobenius(f)
	for {
		conjugate := r.Random(rng, len(f)-1)
		trace := conjugate
		for range b.Degree - 1 {
			conjugate = frobenius(conjugate)
			trace = r.Add(trace, conjugate)
		}
		if g := r.GCD(f, r.Sub(q.Pow(trace, r.Mod.P/2), Poly{1})); 1 < len(g) && len(g) < len(f) {
			return append(r.EqualDegree(Block{g, b.Degree}), r.EqualDegree(Block{r.Quo(f, g), b.Degree})...)
		}
	}
}
