package numeric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
)

// A choice has the levels that were asked for. It takes for zero what is so as far as can be told, and more bits might
// tell otherwise. So all the parts of one result keep the same choice.
type choice struct {
	levels []start
	picks  []effective.Pick
	pivots [][]int // of each level
	scalar bool    // no level has a Jordan block
}

// Settle keeps the levels and the basis of the last attempt for all later ones.
func (s *Separation) Settle() { s.settled = s.latest }

func (s *Separation) choose(a *Attempt, d *ball.Decomposition) *choice {
	sorted := startsOf(d)
	value := func(x start) Series { return Series{1, 0, 1, []ball.Complex{x.value}} }
	slices.SortStableFunc(sorted, func(x, y start) int { return (&run{Attempt: a}).compare(value(x), value(y)) })
	counts, wanted := seq.Map(sorted, func(x start) int { return x.count }), s.wantedLevels(a, sorted)
	own := &choice{picks: effective.AllOf(counts, wanted), pivots: make([][]int, len(wanted)), scalar: true}
	if slices.ContainsFunc(wanted, func(level int) bool { return counts[level] > 1 }) {
		own.scalar = s.certify(a, len(counts))
	}
	if s.Places != nil {
		own.picks = effective.PickLevels(counts, s.Places)
	}
	own.levels = seq.Map(wanted, func(level int) start { return sorted[level] })
	for i, pick := range own.picks {
		own.picks[i].Level = slices.Index(wanted, pick.Level)
	}
	return own
}

// chooseLevels returns a basis that starts with so many vectors of the levels that were asked for, and H₀ in it.
func (s *Separation) chooseLevels(ar *balls, first *ball.Matrix, semisimple func() *ball.Matrix,
) (basis effective.Basis[*ball.Matrix], blocks *ball.Matrix, count int) {
	a, d := ar.Attempt, s.decompose(ar, first, coupledSets(first), semisimple)
	if s.latest = s.settled; s.latest == nil {
		s.latest = s.choose(a, d)
	}
	picks, scalar := s.latest.picks, s.latest.scalar
	right, left, all := d.Right.Select(nil, nil), d.Left.Select(nil, nil), matrix.Span(0, s.Size)
	var clusters [][]int
	for i, level := range s.latest.levels {
		found := slices.DeleteFunc(matrix.Span(0, len(d.Means)), func(k int) bool {
			return !d.Means[k].Overlaps(level.value)
		})
		if len(found) != 1 || len(d.Clusters[found[0]]) != level.count {
			a.GiveUp()
		}
		cluster := d.Clusters[found[0]]
		if s.latest.pivots[i] == nil {
			s.latest.pivots[i] = pivotsOf(a, right.Select(nil, cluster))
		}
		vectors, duals := s.echelon(a, right.Select(nil, cluster), left.Select(cluster, nil), s.latest.pivots[i])
		if first.IsReal() && isOwnConjugate(startsOf(d), found[0]) {
			vectors, duals = vectors.Map(realPart), duals.Map(realPart)
		}
		right.Place(all, cluster, vectors)
		left.Place(cluster, all, duals)
		clusters = append(clusters, cluster)
	}
	columns := seq.Map(picks, func(p effective.Pick) int { return clusters[p.Level][p.Vector] })
	columns = append(columns, matrix.Complement(columns, s.Size)...)
	basis = effective.Basis[*ball.Matrix]{Right: right.Select(nil, columns), Left: left.Select(columns, nil)}
	owners := make([]int, s.Size)
	for k, cluster := range d.Clusters {
		for _, i := range cluster {
			owners[i] = k
		}
	}
	blocks = ar.Mask(Constant(basis.In(ar, first)).first(s.Size), func(i, j int) bool {
		return i == j || owners[columns[i]] == owners[columns[j]] && !(scalar && i < len(picks))
	})
	return basis, blocks, len(picks)
}

// wantedLevels returns those of the sorted starts that have one of the places, or are nearest to the target.
func (s *Separation) wantedLevels(a *Attempt, starts []start) (wanted []int) {
	if s.Near != nil {
		target := s.Near(a)
		distance := func(level int) ball.Complex { return a.Abs(a.Sub(starts[level].value, target)) }
		wanted = nearestOf(a.Context, matrix.Span(0, len(starts)), target, func(i int) ball.Complex {
			return starts[i].value
		})
		for _, level := range wanted[1:] {
			a.Require(0, a.Sub(distance(level), distance(wanted[0])))
		}
		return wanted
	}
	first := 0
	for level, own := range starts {
		if slices.ContainsFunc(s.Places, func(place int) bool { return first <= place && place < first+own.count }) {
			wanted = append(wanted, level)
		}
		first += own.count
	}
	return wanted
}

// pivotsOf returns those of the echelon form of some columns. A component that is zero as far as can be told is none.
func pivotsOf(a *Attempt, vectors *ball.Matrix) (pivots []int) {
	c := a.Context
	for rest, i := vectors, 0; len(pivots) < vectors.Cols; i++ {
		if i == vectors.Rows {
			a.GiveUp()
		}
		row, best := rest.Row(i), -1
		for j, z := range row {
			if !z.HasZero() && (best < 0 || c.Sub(c.Abs(z), c.Abs(row[best])).Re.Sign() > 0) {
				best = j
			}
		}
		if best < 0 {
			a.Require(0, row...)
			continue
		}
		pivots = append(pivots, i)
		if others := matrix.Complement([]int{best}, rest.Cols); len(others) > 0 {
			ratios := rest.Select([]int{i}, others).Scale(c, c.Inv(row[best]))
			rest = rest.Select(nil, others).Sub(c, rest.Select(nil, []int{best}).Mul(c, ratios))
		}
	}
	return pivots
}

// echelon returns the basis of a subspace that the exact solver has, and its dual: the reduced echelon form, made
// orthonormal if H is Hermitian.
func (s *Separation) echelon(a *Attempt, vectors, duals *ball.Matrix, pivots []int) (basis, dual *ball.Matrix) {
	c, all, corner := a.Context, matrix.Span(0, vectors.Rows), vectors.Select(pivots, nil)
	inverse, ok := corner.Inverse(c)
	if !ok {
		a.GiveUp()
	}
	basis = vectors.Mul(c, inverse)
	basis.Place(pivots, matrix.Span(0, len(pivots)), ball.Identity(len(pivots)))
	if !s.Hermitian {
		return basis, corner.Mul(c, duals)
	}
	adjoint := func(x *ball.Matrix) *ball.Matrix { return x.Transpose().Map(ball.Complex.Conj) }
	for j := range basis.Cols {
		v := basis.Select(nil, []int{j})
		if j > 0 {
			earlier := basis.Select(nil, matrix.Span(0, j))
			v = v.Sub(c, earlier.Mul(c, adjoint(earlier).Mul(c, v)))
		}
		basis.Place(all, []int{j}, v.Scale(c, c.Inv(c.Sqrt(realPart(adjoint(v).Mul(c, v).At(0, 0))))))
	}
	if !basis.IsFinite() {
		a.GiveUp()
	}
	return basis, adjoint(basis)
}
