package effective

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Ring holds the terms of a Hamiltonian: matrices, or operators. It knows H₀, and which terms are to be kept and
// which removed. The commutator with H₀ must take each of those two kinds to itself.
type Ring[T any] interface {
	Meter() *work.Meter
	// Dot returns the sum of left[i]*right[i], which is 0 if there are none.
	Dot(left, right []T) T
	// KeptDot returns the part of Dot that is kept.
	KeptDot(left, right []T) T
	Add(x, y T) T
	Scale(x T, q number.Rat) T
	Adjoint(x T) T
	// Split returns the two parts of x. It fails if one that is to be removed joins states of one energy.
	Split(x T) (kept, removed T)
	// Solve returns the X with X H₀ - H₀ X = removed that has no kept part.
	Solve(removed T) T
	// Bracket returns H₀ X - X H₀ for the kept X that a function gives. It need not call that if H₀ commutes with
	// all that is kept.
	Bracket(kept func() T) T
}

// A Recursion finds the Schrieffer-Wolff rotation over any ring, term by term and on demand.
//
// It solves H U = U K, where K has only kept terms, and U and U⁻¹ have the same kept part. That U is the closest to
// the identity (Cederbaum, Schirmer and Meyer 1989; Araya Day et al., "Pymablock", 2025), and for two blocks it is
// the direct rotation. With Bₙ = Σ Hⱼ Uₙ₋ⱼ - Σ Uⱼ Kₙ₋ⱼ, over the terms that are known already, order n reads
//
//	Kₙ = Bₙ + [H₀, Uₙ]
//
// Its removed part gives that of Uₙ, by the ring's one division. The kept part of Uₙ follows from U⁻¹U = 1.
//
// U₀ may be the projector on some states in place of 1. Then only those columns of U, and rows of U⁻¹, are found.
type Recursion[T any] struct {
	ring      Ring[T]
	h         func(n int) T
	hermitian bool

	hs, us, inverses, ks, minusKs, keptUs, logs []T
	residuals                                   [][2]T // the kept and the removed part of Bₙ
}

// NewRecursion prepares the rotation of a Hamiltonian whose term of order n is h(n). K₀ is the kept part of h(0)*one.
func NewRecursion[T any](ring Ring[T], h func(n int) T, one T, hermitian bool) *Recursion[T] {
	r := &Recursion[T]{ring: ring, h: h, hermitian: hermitian}
	r.us, r.inverses, r.keptUs = []T{one}, []T{one}, []T{one}
	r.ks, r.residuals = []T{ring.Dot([]T{r.term(0)}, r.us)}, make([][2]T, 1)
	return r
}

// memo extends a list of terms through order n, and returns that term.
func memo[T any](terms *[]T, n int, next func(n int) T) T {
	for len(*terms) <= n {
		term := next(len(*terms))
		*terms = append(*terms, term)
	}
	return (*terms)[n]
}

func (r *Recursion[T]) term(n int) T { return memo(&r.hs, n, r.h) }

func (r *Recursion[T]) neg(x T) T { return r.ring.Scale(x, number.Int(-1)) }

// pairs lists the factors of the products left(j)*right(n - j), for j from first to last.
func pairs[T any](n, first, last int, left, right func(int) T) (ls, rs []T) {
	for j := first; j <= last; j++ {
		ls, rs = append(ls, left(j)), append(rs, right(n-j))
	}
	return ls, rs
}

// Residual returns the parts of Bₙ, for n > 0. The removed part has the couplings that the rotation meets at order n.
func (r *Recursion[T]) Residual(n int) (kept, removed T) {
	parts := memo(&r.residuals, n, func(n int) (parts [2]T) {
		hs, us := pairs(n, 1, n, r.term, r.U)
		vs, ks := pairs(n, 1, n-1, r.U, r.minusK)
		parts[0], parts[1] = r.ring.Split(r.ring.Dot(slices.Concat(hs, vs), slices.Concat(us, ks)))
		return parts
	})
	return parts[0], parts[1]
}

func (r *Recursion[T]) keptU(n int) T {
	return memo(&r.keptUs, n, func(n int) T {
		return r.ring.Scale(r.ring.KeptDot(pairs(n, 1, n-1, r.Inverse, r.U)), number.Frac(-1, 2))
	})
}

// K returns a term of the effective Hamiltonian.
func (r *Recursion[T]) K(n int) T {
	return memo(&r.ks, n, func(order int) T {
		r.ring.Meter().Report("effective Hamiltonian", order, n)
		kept, _ := r.Residual(order)
		return r.ring.Add(kept, r.ring.Bracket(func() T { return r.keptU(order) }))
	})
}

func (r *Recursion[T]) minusK(n int) T {
	return memo(&r.minusKs, n, func(n int) T { return r.neg(r.K(n)) })
}

// U returns a term of the rotation.
func (r *Recursion[T]) U(n int) T {
	return memo(&r.us, n, func(n int) T {
		_, removed := r.Residual(n)
		return r.ring.Add(r.keptU(n), r.ring.Solve(removed))
	})
}

// Inverse returns a term of U⁻¹. Unless that is the adjoint, it solves U⁻¹ H = K U⁻¹ in the same way.
func (r *Recursion[T]) Inverse(n int) T {
	return memo(&r.inverses, n, func(n int) T {
		if r.hermitian {
			return r.ring.Adjoint(r.U(n))
		}
		ks, vs := pairs(n, 1, n-1, r.minusK, r.Inverse)
		us, hs := pairs(n, 0, n-1, r.Inverse, r.term)
		_, removed := r.ring.Split(r.ring.Dot(slices.Concat(ks, us), slices.Concat(vs, hs)))
		return r.ring.Add(r.keptU(n), r.neg(r.ring.Solve(removed)))
	})
}

// Transform returns the terms of U⁻¹ X U through an order, given those of X.
func (r *Recursion[T]) Transform(x func(n int) T, order int) (terms []T) {
	var xs, right []T
	for n := range order + 1 {
		xs = append(xs, x(n))
		right = append(right, r.ring.Dot(pairs(n, 0, n, func(j int) T { return xs[j] }, r.U)))
		terms = append(terms, r.ring.Dot(pairs(n, 0, n, r.Inverse, func(j int) T { return right[j] })))
	}
	return terms
}

// Generator returns a term of S, where U = exp(S). U₀ must be 1.
//
// S is asinh(V) for V = (U - U⁻¹)/2, which takes half the powers that log(U) would.
func (r *Recursion[T]) Generator(n int) T {
	if n < len(r.logs) {
		return r.logs[n]
	}
	ring, half := r.ring, number.Frac(1, 2)
	v := []T{ring.Dot(nil, nil)}
	for j := 1; j <= n; j++ {
		v = append(v, ring.Scale(ring.Add(r.U(j), r.neg(r.Inverse(j))), half))
	}
	times := func(x, y []T) (product []T) {
		for m := range n + 1 {
			product = append(product, ring.Dot(x[:m+1], reversed(y[:m+1])))
		}
		return product
	}
	sum, power, weight := slices.Clone(v), v, number.Int(1)
	var square []T
	for k := 3; k <= n; k += 2 {
		if square == nil {
			square = times(v, v)
		}
		power, weight = times(power, square), weight.Mul(number.Frac(-(k-2)*(k-2), (k-1)*k))
		for m := k; m <= n; m++ {
			sum[m] = ring.Add(sum[m], ring.Scale(power[m], weight))
		}
	}
	r.logs = sum
	return sum[n]
}

func reversed[T any](xs []T) []T {
	xs = slices.Clone(xs)
	slices.Reverse(xs)
	return xs
}
