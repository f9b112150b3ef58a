package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Separation is what was asked of effective.
type Separation struct {
	// The subspace has the Given vectors, or the levels at some Places from 0, or those Near a value.
	Given  [][]scalar.Scalar
	Places []int
	Near   *scalar.Scalar
	// Removes, if it is not nil, tells whether two of its vectors are to be decoupled.
	Removes func(i, j int) bool
	// ByEnergy asks that only what keeps the energy at order 0 be left.
	ByEnergy  bool
	Hermitian func() bool
	// H starts at the power Valuation, which is not positive. The result goes through the power Order.
	Order, Valuation int
	// Start returns the first term of H, divided by that of the overlap.
	Start func() (*scalar.Frame, *matrix.Matrix)
}

// A seriesAlgebra computes with power series of matrices, through a degree.
type seriesAlgebra[P any] interface {
	identity(n int) P
	mul(x, y P) P
	// addMultiple returns x + q*y.
	addMultiple(x, y P, q number.Rat) P
	first(x P) P
	mask(x P, keep func(i, j int) bool) P
	vanishes(what string, x P)
}

// A rotation has the input and the result as power series. H and its block have been divided by their first power.
type rotation[P any] struct {
	Separation
	seriesAlgebra[P]
	size, count, degree int
	h, effective        P
	u, generator        P
	// The subspace has the columns of vectors. The rows of duals are a witness of its complement.
	vectors, duals P
}

func (r *rotation[P]) sub(x, y P) P { return r.addMultiple(x, y, number.Int(-1)) }

// orthogonalise checks that z is a root of the inverse of the overlap, and changes H to its basis.
func (r *rotation[P]) orthogonalise(overlap, z P) {
	r.vanishes("Z*S*Z - 1, where Z is .lowdin,", r.sub(r.mul(z, r.mul(overlap, z)), r.identity(r.size)))
	r.h = r.mul(z, r.mul(r.h, z))
}

// separates checks that U starts as the identity, separates the subspace and leaves it the effective Hamiltonian, and
// that U - U⁻¹ has no part of the kind that is kept. That fixes each term in turn, but for those of U between
// degenerate states that are never coupled, on which the effective Hamiltonian does not depend.
//
// It returns (U - U⁻¹)/2. Where a gap closes, a rotation that is still defined still does all this,
// so no gap is suspected.
func (r *rotation[P]) separates() (odd P) {
	r.vanishes("the generator at order 0", r.first(r.generator))
	even, odd := r.hyperbolic()
	r.vanishes("exp(generator) - U", r.sub(r.addMultiple(even, odd, number.Int(1)), r.u))
	r.vanishes("the product of the basis and its dual, less 1,", r.sub(r.mul(r.duals, r.vectors), r.identity(r.count)))
	columns, rows := r.mul(r.u, r.vectors), r.mul(r.duals, r.sub(even, odd))
	r.vanishes("H*U - U*H_eff", r.sub(r.mul(r.h, columns), r.mul(columns, r.effective)))
	r.vanishes("U^-1*H - H_eff*U^-1", r.sub(r.mul(rows, r.h), r.mul(r.effective, rows)))
	if r.ByEnergy {
		return odd
	}
	removes := func(i, j int) bool { return r.Removes != nil && r.Removes(i, j) }
	r.vanishes("what was to be removed", r.mask(r.effective, removes))
	moved := r.mul(odd, r.vectors)
	r.vanishes("U - U^-1, where couplings are kept,", r.mask(r.mul(r.duals, moved), func(i, j int) bool {
		return !removes(i, j)
	}))
	if r.count < r.size {
		outside := r.sub(odd, r.mul(moved, r.duals))
		r.vanishes("U - U^-1 outside the subspace", r.sub(outside, r.mul(r.vectors, r.mul(r.duals, outside))))
	}
	return odd
}

// hyperbolic returns cosh and sinh of the generator.
func (r *rotation[P]) hyperbolic() (even, odd P) {
	square, power, weight := r.mul(r.generator, r.generator), r.identity(r.size), number.Int(1)
	even, odd = power, power
	for n := 2; n <= r.degree; n += 2 {
		power, weight = r.mul(power, square), weight.Div(number.Int(n))
		even = r.addMultiple(even, power, weight)
		weight = weight.Div(number.Int(n + 1))
		odd = r.addMultiple(odd, power, weight)
	}
	return even, r.mul(r.generator, odd)
}

// brackets is how often the commutator with H₀ must be taken to annul all that keeps the energy. The image of that
// power is then all that changes it (Fitting).
func (s Separation) brackets() int {
	if s.Hermitian() {
		return 1
	}
	_, start := s.Start()
	return 2*start.JordanSize() - 1
}

// keepsEnergy checks that the effective Hamiltonian does, and that no part of U - U⁻¹ does.
func (r *rotation[P]) keepsEnergy(odd, preimage P, times int) {
	start, kept := r.first(r.h), r.effective
	for range times {
		kept = r.sub(r.mul(kept, start), r.mul(start, kept))
		preimage = r.sub(r.mul(preimage, start), r.mul(start, preimage))
	}
	r.vanishes("the part of H_eff that changes the energy", kept)
	r.vanishes("the part of U - U^-1 that keeps the energy", r.addMultiple(preimage, odd, number.Int(-2)))
}

// hasLevels checks that each vector belongs to its entry of a diagonal matrix.
func (r *rotation[P]) hasLevels(levels P) {
	start := r.first(r.effective)
	r.vanishes("the coupling between levels at order 0", r.sub(r.mul(start, levels), r.mul(levels, start)))
	nilpotent := r.sub(start, levels)
	for power := 1; power < r.count; power *= 2 {
		nilpotent = r.mul(nilpotent, nilpotent)
	}
	r.vanishes("the distance from the levels that were asked for", nilpotent)
}

// basis checks exact vectors against those that were given. If H is Hermitian they must be orthonormal, and each in the
// span of the given ones up to its own.
func (p Place) basis(s Separation, vectors [][]scalar.Scalar) {
	a := p.Alg.Aside()
	isGiven := s.Given != nil && slices.EqualFunc(slices.Concat(vectors...), slices.Concat(s.Given...), a.Equal)
	if s.Given != nil && !isGiven && !s.Hermitian() {
		work.Fail("the basis is not the one that was given")
	}
	if !s.Hermitian() {
		return
	}
	if !work.Try(work.ErrUndecided, func() { orthonormal(a, vectors, s.Given) }) {
		p.unchecked("that the basis is orthonormal")
	}
}

func orthonormal(a *scalar.Algebra, vectors, given [][]scalar.Scalar) {
	conjugates := make([][]scalar.Scalar, len(vectors))
	for i, v := range vectors {
		for _, x := range v {
			conjugates[i] = append(conjugates[i], a.Conj(x))
		}
		for j, earlier := range conjugates[:i+1] {
			want := scalar.Scalar{}
			if i == j {
				want = scalar.Int(1)
			}
			if !a.Equal(a.Dot(earlier, v), want) {
				work.Fail("vectors %d and %d of the basis are not orthonormal", j+1, i+1)
			}
		}
		if given == nil {
			continue
		}
		rest := slices.Clone(given[i])
		for j, earlier := range conjugates[:i+1] {
			share := a.Dot(earlier, given[i])
			for k := 0; k < len(rest) && !share.IsPlainZero(); k++ {
				rest[k] = a.Sub(rest[k], a.Mul(share, vectors[j][k]))
			}
			if i == j && a.IsConstant(share) && (!a.IsReal(share) || a.Sign(share) <= 0) {
				work.Fail("vector %d of the basis does not point along the one that was given", i+1)
			}
		}
		if slices.ContainsFunc(rest, func(x scalar.Scalar) bool { return !a.IsZero(x) }) {
			work.Fail("the basis does not span vector %d of those that were given", i+1)
		}
	}
}
