package numeric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A splitting continues clusters of the first term of a series B to invariant subspaces (Bloch 1958).
//
// In the basis of the clusters B starts with a diagonal Λ, as each cluster is taken to be one level.
// The subspaces are the columns of U = 1 + U1*t + ..., with B*U = U*D and D block diagonal. If W(k)
// is the sum of B(j)*U(k - j) for j > 0, then D(k) is W(k) inside the clusters, and between them
//
//	U(k)[i, j] = (W(k) - U(k-1)*D(1) - ... - U(1)*D(k-1))[i, j] / (λ[j] - λ[i]).
type splitting struct {
	*ball.Decomposition
	// columns has, for each chosen cluster, its columns in U and W.
	columns map[int][]int
	w       Terms
	// basis is U in the basis that B came in.
	basis Terms
}

// split computes only the columns of the chosen clusters.
func split(c ball.Context, b Terms, d *ball.Decomposition, chosen []int) *splitting {
	s, n := &splitting{Decomposition: d, columns: map[int][]int{}}, d.Right.Rows
	var states []int // of the columns
	cluster := make([]int, n)
	for k, members := range d.Clusters {
		for _, i := range members {
			cluster[i] = k
			if slices.Contains(chosen, k) {
				s.columns[k], states = append(s.columns[k], len(states)), append(states, i)
			}
		}
	}
	left, right := c.Prepare(d.Left), c.Prepare(d.Right)
	rotated := Recurrence(func(k int) *ball.Matrix {
		if k == 0 || b(k) == nil {
			return nil
		}
		return left.Apply(b(k).Mul(c, d.Right))
	})
	inverseGaps := c.Fill(n, len(states), func(i, j int) ball.Complex {
		if own := cluster[states[j]]; own != cluster[i] {
			return c.Inv(c.Sub(d.Means[own], d.Means[cluster[i]]))
		}
		return ball.Complex{}
	})
	var u Terms
	couplings, unit := rotated.prepared(c), rotated.Select(nil, states)
	s.w = Recurrence(func(k int) *ball.Matrix { return plus(c, unit(k), couplings.convolve(c, u, k, 1, k-1)) })
	u = Recurrence(func(k int) *ball.Matrix {
		if k == 0 {
			return ball.Identity(n).Select(nil, states)
		}
		// The entries are filled in parallel, so the terms that they read are fetched first.
		var pairs [][2]*ball.Matrix
		for l := 1; l < k; l++ {
			if u(k-l) != nil && s.w(l) != nil {
				pairs = append(pairs, [2]*ball.Matrix{u(k - l), s.w(l)})
			}
		}
		w := s.w(k)
		if w == nil && pairs == nil {
			return nil
		}
		return c.Fill(n, len(states), func(i, j int) (sum ball.Complex) {
			own := cluster[states[j]]
			if own == cluster[i] {
				return sum
			}
			for _, pair := range pairs {
				for _, via := range s.columns[own] {
					sum = c.AddProduct(sum, pair[0].At(i, via), pair[1].At(states[via], j))
				}
			}
			if w != nil {
				sum = c.Sub(sum, w.At(i, j))
			}
			return c.Mul(sum, inverseGaps.At(i, j)).Neg()
		})
	})
	s.basis = u.Map(right.Apply)
	return s
}

// block returns (D - λ)/t for a chosen cluster.
func (s *splitting) block(cluster int) Terms {
	d := s.w.Select(s.Clusters[cluster], s.columns[cluster])
	return func(k int) *ball.Matrix { return d(k + 1) }
}
