package canonical

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A Family is the roots of a monic square-free polynomial, each of which is an eigenvalue with
// Jordan blocks of the same sizes.
type Family struct {
	Poly field.Poly
	// Sizes are in descending order.
	Sizes []int
}

// Multiplicity returns the algebraic multiplicity of each eigenvalue of the family.
func (f Family) Multiplicity() int {
	total := 0
	for _, size := range f.Sizes {
		total += size
	}
	return total
}

// A JordanStructure is the Jordan form of a matrix, without the roots.
type JordanStructure struct {
	K field.Field
	// Families have no root in common. They need not be irreducible.
	Families []Family
	// Proviso keeps the sizes as they are, for as long as no eigenvalues meet.
	Proviso Proviso
}

// Jordan returns the structure of a square matrix. It factors only the multiple part of the
// characteristic polynomial, and that only if the matrix may be derogatory.
func Jordan(a *matrix.Matrix) *JordanStructure {
	k, j := a.K, &JordanStructure{K: a.K}
	for _, part := range field.SquareFree(k, a.Charpoly()) {
		switch {
		case part.Exp == 1:
			j.Families = append(j.Families, Family{part.Base, []int{1}})
		case isUnreduced(a):
			j.Families = append(j.Families, Family{part.Base, []int{part.Exp}})
			j.Proviso = nonzero(subdiagonal(a)...)
		default:
			for _, f := range field.Factor(k, part.Base) {
				sizes, proviso := blockSizes(a, f.Base, part.Exp)
				j.Families, j.Proviso = append(j.Families, Family{f.Base, sizes}), j.Proviso.And(proviso)
			}
		}
	}
	return j
}

// CyclicJordan returns the structure of a matrix that is known to have a cyclic vector.
func CyclicJordan(k field.Field, charpoly field.Poly) *JordanStructure {
	j := &JordanStructure{K: k}
	for _, part := range field.SquareFree(k, charpoly) {
		j.Families = append(j.Families, Family{part.Base, []int{part.Exp}})
	}
	return j
}

// isUnreduced reports whether a is a Hessenberg matrix with no zero below its diagonal. The first
// unit vector is then cyclic, and each eigenvalue has one block.
func isUnreduced(a *matrix.Matrix) bool {
	for n, c := range a.Data {
		if n/a.Cols > n%a.Cols+1 && !a.K.IsZero(c) {
			return false
		}
	}
	return a.Rows > 0 && !slices.ContainsFunc(subdiagonal(a), func(c field.Elem) bool { return !field.Nonzero(a.K, c) })
}

func subdiagonal(a *matrix.Matrix) (entries []field.Elem) {
	for i := 1; i < a.Rows; i++ {
		entries = append(entries, a.At(i, i-1))
	}
	return entries
}

// blockSizes takes an irreducible factor f of the characteristic polynomial. From f(a)^(s-1) to
// f(a)^s the rank falls by deg f for each block of size at least s.
func blockSizes(a *matrix.Matrix, f field.Poly, multiplicity int) (sizes []int, proviso Proviso) {
	nilpotent := a.Eval(f)
	for power, rank := nilpotent, a.Rows; ; power = power.Mul(nilpotent) {
		e := power.Pivots()
		blocks := (rank - len(e.Cols)) / f.Degree()
		if sizes == nil {
			sizes = make([]int, blocks)
		}
		for i := range blocks {
			sizes[i]++
		}
		rank, multiplicity = len(e.Cols), multiplicity-blocks
		if multiplicity == 0 {
			// This rank is already the least that the multiplicity allows, and needs no proviso.
			return sizes, proviso
		}
		proviso = proviso.And(witnessed(RankWitness(power, e.Rows, e.Cols, e.Minor)))
		if blocks == 1 || multiplicity == 1 {
			sizes[0] += multiplicity
			return sizes, proviso
		}
	}
}

// Irreducible returns the same structure with one family for each irreducible factor.
func (j *JordanStructure) Irreducible() *JordanStructure {
	finer := &JordanStructure{K: j.K, Proviso: j.Proviso}
	for _, family := range j.Families {
		for _, f := range field.Factor(j.K, family.Poly) {
			finer.Families = append(finer.Families, Family{f.Base, family.Sizes})
		}
	}
	ring := field.PolysOver(j.K)
	slices.SortFunc(finer.Families, func(f, g Family) int { return ring.Compare(f.Poly, g.Poly) })
	return finer
}

// Invariants returns the invariant factors that are not 1, each dividing the next.
func (j *JordanStructure) Invariants() (invariants []field.Poly) {
	ring := field.PolysOver(j.K)
	for _, family := range j.Families {
		for i, size := range family.Sizes {
			if i == len(invariants) {
				invariants = append(invariants, ring.One())
			}
			invariants[i] = ring.Mul(invariants[i], ring.Pow(family.Poly, size))
		}
	}
	slices.Reverse(invariants)
	return invariants
}

// Gaps returns elements that vanish where two eigenvalues meet: the discriminants of the families
// and their resultants. Those between two linear families come apart from the others.
func (j *JordanStructure) Gaps() (linear, others []field.Elem) {
	for i, f := range j.Families {
		j.K.Meter().Report("finding where eigenvalues meet", i, len(j.Families))
		if f.Poly.Degree() > 1 {
			others = append(others, resultant(j.K, f.Poly, field.PolysOver(j.K).Diff(f.Poly)))
		}
		for _, g := range j.Families[:i] {
			if f.Poly.Degree()+g.Poly.Degree() == 2 {
				linear = append(linear, j.K.Sub(f.Poly[0], g.Poly[0]))
			} else {
				others = append(others, resultant(j.K, f.Poly, g.Poly))
			}
		}
	}
	return linear, others
}

// resultant returns the resultant of a monic f and any g, up to sign, and up to their denominators.
// It avoids Euclid's algorithm, whose divisions are costly with parameters.
func resultant(k field.Field, f, g field.Poly) field.Elem {
	fractions, ok := k.(*field.Fractions)
	if !ok {
		return Companions(k, []field.Poly{f}).Eval(field.PolysOver(k).Rem(g, f)).Det()
	}
	const unknown = "\x00"
	p, _ := fractions.CommonDenominator(f)
	q, _ := fractions.CommonDenominator(g)
	return fractions.FromPoly(poly.Resultant(k.Meter(), poly.FromCoeffs(unknown, p), poly.FromCoeffs(unknown, q), unknown))
}
