package continuation

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A majorant turns a residual into a bound on an error.
//
// For Y = [Y_0, ..., Y_(r-1)] the operator is θY = A(t) Y. Let an approximate solution have the right terms below
// t^N, and leave the residual Σ ρ_n t^n. Its error E then obeys θE = A E + ρ/p, where p is the leading coefficient.
// If ‖A‖ ≤ μ all over the unit disc, then along any ray ‖E‖ stays below the solution of θe = μe + Σ |ρ_n| |t|^n/|p|.
// So for N ≥ μ + 1,
//
//	‖E(t)‖ ≤ |t|^N Σ |ρ_n| / min |p|.
//
// An exponent λ and logarithms only add |λ| + 1 to μ. The norm weights the components, which makes μ nearly the
// spectral radius of |A|, and not its largest entry.
type majorant struct {
	mu float64
	// gain is the power of two by which a component of the error can exceed the sum of the residuals.
	gain int
}

// A floatSeries is a polynomial in floats, and a bound on its distance from a function all over the unit disc.
type floatSeries struct {
	coeffs []complex128
	err    float64
}

// margin covers the rounding of a sum of a million floats.
const margin = 1 + 0x1p-30

func (s floatSeries) norm() (sum float64) {
	for _, z := range s.coeffs {
		sum += cmplx.Abs(z)
	}
	return sum * margin
}

// times multiplies by a polynomial that is exact.
func (s floatSeries) times(q floatSeries) floatSeries {
	product := make([]complex128, len(s.coeffs)+len(q.coeffs))
	for i, z := range s.coeffs {
		if z == 0 {
			continue
		}
		for j, w := range q.coeffs {
			product[i+j] += z * w
		}
	}
	rounding := float64(len(q.coeffs)+4) * 0x1p-50
	return floatSeries{product, (s.err+rounding*s.norm())*q.norm()*margin + 0x1p-900}
}

// floats returns the entries of the R_d as series, divided by 2^scale: the C_d flat, and then p. With leadOnly the
// others are left empty.
func (op *operator) floats(scale int, leadOnly bool) []floatSeries {
	series := make([]floatSeries, op.states()*op.size+1)
	for j, entries := range op.powers {
		for _, x := range entries {
			if x.d == op.order && x.row > 0 || x.d < op.order && leadOnly {
				continue
			}
			s := &series[(x.d*op.size+x.row)*op.size+x.col]
			mid, radius := x.value.Scaled(-scale).Float()
			s.coeffs = append(append(s.coeffs, make([]complex128, j-len(s.coeffs))...), mid)
			s.err += radius
		}
	}
	for i := range series {
		if op.rests != nil {
			series[i].err += math.Ldexp(1, min(max(op.rests[i]-scale, -1000), 2000))
		}
		series[i].err *= margin
	}
	return series
}

// reciprocal returns a polynomial q near 1/p, and a number by which |q| must be multiplied to pass |1/p|. It reports
// false unless p is proved to have no zero in the unit disc, by |1 - pq| ≤ 1/4. No root of p is needed, and dividing
// by p through q keeps the cancellation that a product of distances to the roots would lose.
func reciprocal(p floatSeries) (q floatSeries, factor float64, ok bool) {
	if len(p.coeffs) == 0 {
		return q, 0, false
	}
	q.coeffs = make([]complex128, min(16+8*(len(p.coeffs)-1), 48+len(p.coeffs), 160))
	q.coeffs[0] = 1 / p.coeffs[0]
	for n := 1; n < len(q.coeffs); n++ {
		var sum complex128
		for j := 1; j <= min(n, len(p.coeffs)-1); j++ {
			sum -= p.coeffs[j] * q.coeffs[n-j]
		}
		q.coeffs[n] = sum * q.coeffs[0]
	}
	defect := p.times(q)
	defect.coeffs[0]--
	delta := defect.norm() + defect.err
	return q, margin / (1 - delta), delta <= 0.25
}

// isRegular reports whether it proves that the leading coefficient has no zero in the unit disc.
func (op *operator) isRegular() bool {
	if op.lead.HasZero() || !op.lead.IsFinite() {
		return false
	}
	series := op.floats(op.lead.Exponent(), true)
	_, _, ok := reciprocal(series[len(series)-1])
	return ok
}

// majorant reports false if the unit disc may hold a singular point, or the solutions grow beyond all measure in it.
func (op *operator) majorant() (majorant, bool) {
	if op.lead.HasZero() || !op.lead.IsFinite() {
		return majorant{}, false
	}
	scale, m, n := op.lead.Exponent(), op.size, op.states()
	series := op.floats(scale, false)
	q, factor, ok := reciprocal(series[len(series)-1])
	if !ok {
		return majorant{}, false
	}
	a := make([]float64, n*n) // bounds A, entry by entry
	for i := range n {
		a[i*n+i] = float64(i / m)
		if i+m < n {
			a[i*n+i+m] = 1
		}
	}
	for i, s := range series[:len(series)-1] {
		op.meter.Check()
		quotient, d, row, col := s.times(q), i/(m*m), i/m%m, i%m
		a[(n-m+row)*n+d*m+col] += (quotient.norm() + quotient.err) * factor
	}
	mu, spread := weightedNorm(a, n)
	gain := math.Log2(q.norm() * factor * spread)
	if !(mu < 1e9 && gain < 1e4) {
		return majorant{}, false
	}
	return majorant{mu, int(math.Ceil(gain)) + 1 - scale}, true
}

// weightedNorm returns a μ such that a*v ≤ μ*v for some positive weights v, and the ratio of the largest weight to
// the least. The entries of a are not negative.
func weightedNorm(a []float64, n int) (mu, spread float64) {
	apply := func(v []float64) []float64 {
		product := make([]float64, n)
		for i, x := range a {
			product[i/n] += x * v[i%n]
		}
		return product
	}
	// The growth of the later powers estimates the spectral radius. Adding 1 keeps a nilpotent matrix in the game.
	v, growth, rounds := slices.Repeat([]float64{1}, n), 0.0, 2*n+4
	for round := range 2 * rounds {
		next := apply(v)
		for i := range next {
			next[i] += v[i]
		}
		size := slices.Max(next)
		for i := range next {
			v[i] = next[i] / size
		}
		if round >= rounds {
			growth += math.Log(size) / float64(rounds)
		}
	}
	// For a rate above the spectral radius, v = Σ (a/rate)^k 1 has a*v < rate*v.
	rate := 1.25 * math.Exp(growth)
	v = slices.Repeat([]float64{1}, n)
	for range 3 * rounds {
		for i, x := range apply(v) {
			v[i] = 1 + x/rate
		}
	}
	for i, x := range apply(v) {
		mu = max(mu, x/v[i])
	}
	return mu * margin, slices.Max(v) / slices.Min(v) * margin
}

// firstFree returns the N of the majorant: the first term that may be inexact.
func (b majorant) firstFree(exponent ball.Complex) int {
	return int(min(b.mu+modulus(exponent), 1e9)) + 3
}
