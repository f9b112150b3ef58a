package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A simplex is the monomials within some degrees and a total degree, in ascending order. A polynomial
// with those monomials is fixed by its values at their exponents. It passes between coefficients and
// values through Newton's basis, one variable at a time, and each such step is a triangular matrix
// on each line of the simplex (van der Hoeven and Schost 2013).
type simplex struct {
	m       *work.Meter
	degrees []int
	total   int
	// tails[v][r] sums, over the totals up to r - 1, the number of monomials in the variables from v on
	// within that total.
	tails [][]float64
	// lines lists for each variable the places along each line in its direction, with -1 between lines.
	lines [][]int32
}

func newSimplex(m *work.Meter, degrees []int, total int) *simplex {
	s := &simplex{m: m, degrees: degrees, total: total, tails: make([][]float64, len(degrees)+1)}
	for v := len(degrees); v >= 0; v-- {
		s.tails[v] = make([]float64, total+2)
		for r := range total + 1 {
			count := 1.0
			if v < len(degrees) {
				count = s.before(v, r, min(r, degrees[v])+1)
			}
			s.tails[v][r+1] = s.tails[v][r] + count
		}
	}
	return s
}

// before counts the monomials in the variables from v on, within a total, whose first exponent is below e.
func (s *simplex) before(v, total, e int) float64 {
	return s.tails[v+1][total+1] - s.tails[v+1][total+1-e]
}

func (s *simplex) size() float64 { return s.tails[0][s.total+1] - s.tails[0][s.total] }

func (s *simplex) place(exps []int) int {
	place, left := 0.0, s.total
	for v, e := range exps {
		place, left = place+s.before(v, left, e), left-e
	}
	return int(place)
}

// descend visits in descending order the monomials that lack one variable, or all of them if it is -1.
// It also gives what each leaves of the total degree.
func (s *simplex) descend(lacking int, visit func(exps []int, left int)) {
	exps := make([]int, len(s.degrees))
	var from func(v, left int)
	from = func(v, left int) {
		switch v {
		case len(exps):
			s.m.Check()
			visit(exps, left)
		case lacking:
			exps[v] = 0
			from(v+1, left)
		default:
			for e := min(left, s.degrees[v]); e >= 0; e-- {
				exps[v] = e
				from(v+1, left-e)
			}
		}
	}
	from(0, s.total)
}

func (s *simplex) findLines() {
	s.lines = make([][]int32, len(s.degrees))
	s.m.Parallel(len(s.lines), func(v int) {
		s.descend(v, func(exps []int, left int) {
			for e := range min(left, s.degrees[v]) + 1 {
				exps[v] = e
				s.lines[v] = append(s.lines[v], int32(s.place(exps)))
			}
			s.lines[v], exps[v] = append(s.lines[v], -1), 0
		})
	})
}

// A triangle is a triangular matrix modulo a prime.
type triangle struct {
	rows  [][]uint64
	upper bool
}

// newtonBases returns the matrices that take coefficients to Newton's basis at 0, 1, ... and that to
// values, and then the two that lead back. Their entries are Stirling numbers and falling powers.
func newtonBases(m *work.Meter, mod number.Modulus, n int) (evaluate, interpolate [2]triangle) {
	square := func(upper bool) triangle {
		t := triangle{make([][]uint64, n), upper}
		for i := range t.rows {
			t.rows[i] = make([]uint64, n)
		}
		t.rows[0][0] = 1
		return t
	}
	second, falling, differences, first := square(true), square(false), square(false), square(true)
	for k := 1; k < n; k++ {
		m.Check()
		inverse := mod.Inv(uint64(k))
		falling.rows[k][0], differences.rows[k][0] = 1, mod.Mul(mod.Neg(differences.rows[k-1][0]), inverse)
		for i := 1; i <= k; i++ {
			second.rows[i][k] = mod.Add(second.rows[i-1][k-1], mod.Mul(uint64(i), second.rows[i][k-1]))
			first.rows[i][k] = mod.Sub(first.rows[i-1][k-1], mod.Mul(uint64(k-1), first.rows[i][k-1]))
			falling.rows[k][i] = mod.Mul(uint64(k), falling.rows[k-1][i-1])
			differences.rows[k][i] = mod.Mul(mod.Sub(differences.rows[k-1][i-1], differences.rows[k-1][i]), inverse)
		}
	}
	return [2]triangle{second, falling}, [2]triangle{differences, first}
}

// transform applies each step in turn along every line.
func (s *simplex) transform(mod number.Modulus, steps [2]triangle, values []uint64) {
	line := make([]uint64, len(steps[0].rows))
	for _, t := range steps {
		for _, rest := range s.lines {
			for len(rest) > 0 {
				s.m.Check()
				places, used := rest[:slices.Index(rest, -1)], 0
				for i, place := range places {
					if line[i] = values[place]; line[i] != 0 {
						used = i + 1
					}
				}
				for i, place := range places {
					from, to := 0, min(i+1, used)
					if t.upper {
						from, to = i, used
					}
					if from >= to {
						break
					}
					values[place] = mod.Dot(line[from:to], t.rows[i][from:to])
				}
				rest = rest[len(places)+1:]
			}
		}
	}
}
