package canonical

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// Chains returns the columns of a Jordan basis for one root of an irreducible family. The root
// lies in top, as field.Root returns them. Each chain starts with its eigenvector, and the longest
// comes first. The same columns serve every conjugate of the root.
func Chains(a *matrix.Matrix, family Family, top field.Field, root field.Elem) *matrix.Matrix {
	if family.Multiplicity() == 1 && family.Poly.Degree() > 1 {
		return matrix.FromColumns(top, a.Rows, simpleEigenvector(a, top, root))
	}
	nilpotent := a.Embed(top).AddScalar(top.Neg(root))
	kernels := []*matrix.Matrix{matrix.Zero(top, a.Rows, 0), nilpotent.Kernel()}
	for power := nilpotent; len(kernels) <= family.Sizes[0]; {
		power = power.Mul(nilpotent)
		kernels = append(kernels, power.Kernel())
	}
	// A chain of length s ends in a vector of the s-th kernel that is independent of the kernel
	// before, and of the longer chains.
	var chains [][][]field.Elem
	for _, size := range slices.Compact(slices.Clone(family.Sizes)) {
		taken := kernels[size-1]
		for _, chain := range chains {
			taken = matrix.Beside(taken, matrix.FromColumns(top, a.Rows, chain[size-1]))
		}
		ends := matrix.Span(0, kernels[size].Cols)
		if taken.Cols > 0 {
			ends = matrix.Beside(taken, kernels[size]).Pivots().Cols[taken.Cols:]
		}
		for _, end := range ends {
			chain := krylov(nilpotent, kernels[size].Col(end-taken.Cols), size)
			slices.Reverse(chain)
			chains = append(chains, chain)
		}
	}
	return matrix.FromColumns(top, a.Rows, slices.Concat(chains...)...)
}

// normaliseUpTo is the degree up to which an eigenvector is divided by its last entry. Above it,
// the norm of that entry would be longer than the whole vector.
const normaliseUpTo = 3

// simpleEigenvector returns a column of the adjugate of root - a, which is q(a) for the quotient q
// of the characteristic polynomial by t - root. That takes no division in the extension.
func simpleEigenvector(a *matrix.Matrix, top field.Field, root field.Elem) []field.Elem {
	ring, units := field.PolysOver(top), matrix.Identity(a.K, a.Rows)
	q := ring.Quo(field.EmbedAll(a.K, top, a.Charpoly()), ring.Linear(root))
	for i := 0; ; i++ {
		v := matrix.FromColumns(a.K, a.Rows, krylov(a, units.Col(i), a.Rows)...).Embed(top).Apply(q)
		last := ring.New(v...)
		if len(last) == 0 {
			continue
		}
		if field.RelativeDegree(a.K, top) > normaliseUpTo && len(last.Lead().(field.Poly)) > 1 {
			return v
		}
		scale := top.Inv(last.Lead())
		return field.Map(v, func(c field.Elem) field.Elem { return top.Mul(c, scale) })
	}
}

// ChainProviso says, in elements of k, where the Chains of a matrix over k are defined and
// independent for every conjugate of the root.
func ChainProviso(k field.Field, chains *matrix.Matrix) Proviso {
	top, minor := chains.K, chains.Data[0]
	if chains.Cols > 1 {
		minor = chains.Pivots().Minor
	} else {
		for _, c := range chains.Data {
			if top.IsZero(minor) || !top.IsZero(c) && top.Size(c) < top.Size(minor) {
				minor = c
			}
		}
	}
	if top == k {
		return Proviso{Nonzero: []field.Elem{minor}, Defined: chains.Data}
	}
	if f := minor.(field.Poly); len(f) == 1 {
		minor = f[0]
	} else {
		minor = resultant(k, top.(*field.Extension).Minimal(), f)
	}
	proviso := nonzero(minor)
	for _, c := range chains.Data {
		proviso.Defined = append(proviso.Defined, c.(field.Poly)...)
	}
	return proviso
}
