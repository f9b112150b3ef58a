package reduce

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// valuations is the complete graph with the valuation of entry (i, j) of a matrix on its edge from
// i to j. An entry with no known term has the precision, which is a lower bound.
type valuations [][]int

func newValuations(a *series.Matrix) valuations {
	g := make(valuations, a.Rows)
	for i := range g {
		g[i] = slices.Repeat([]int{a.Prec}, a.Cols)
		for j := range g[i] {
			for n, c := range a.Coef {
				if c != nil && !a.K.IsZero(c.At(i, j)) {
					g[i][j] = a.Val + n
					break
				}
			}
		}
	}
	return g
}

// leastCycleMean is Karp's algorithm (1978): with d[m][i] the least weight of a walk of m edges
// from i, it is the least over i of the greatest (d[n][i] - d[m][i])/(n - m).
func (g valuations) leastCycleMean() number.Rat {
	n, least, loop := len(g), g[0][0], g[0][0]
	for i, row := range g {
		least, loop = min(least, slices.Min(row)), min(loop, row[i])
	}
	if loop == least {
		return number.Int(least)
	}
	d := [][]int{make([]int, n)}
	for m := range n {
		d = append(d, g.step(d[m], 1, 0))
	}
	best := number.Int(loop)
	for i := range n {
		worst := number.Int(least)
		for m := range n {
			if mean := number.Frac(d[n][i]-d[m][i], n-m); mean.Cmp(worst) > 0 {
				worst = mean
			}
		}
		if worst.Cmp(best) < 0 {
			best = worst
		}
	}
	return best
}

// step returns for each i the least of q*g[i][j] - p + d[j].
func (g valuations) step(d []int, q, p int) []int {
	next := make([]int, len(g))
	for i, row := range g {
		next[i] = q*row[0] - p + d[0]
		for j, v := range row {
			next[i] = min(next[i], q*v-p+d[j])
		}
	}
	return next
}

// weights returns the mildest shear, in units of 1/q, after which every valuation is at least
// slope = p/q. No cycle may have a lower mean. The least weight is 0.
func (g valuations) weights(slope number.Rat) []int {
	p, q := fraction(slope)
	w := make([]int, len(g))
	for changed := true; changed; {
		changed = false
		for i, bound := range g.step(w, q, p) {
			if bound < w[i] {
				w[i], changed = bound, true
			}
		}
	}
	low := slices.Min(w)
	for i := range w {
		w[i] -= low
	}
	return w
}
