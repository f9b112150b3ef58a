package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A startingLevel is an eigenvalue at order 0, which so many blocks have.
type startingLevel struct {
	value scalar.Scalar
	count int
}

// startingLevels solves each distinct block of the matrix at order 0. It gives up if too many are not 1x1.
func (s *Sparse[C]) startingLevels() (levels []startingLevel, ok bool) {
	const mostBlocks, variable = 2000, "an eigenvalue"
	a, p := s.Alg.Aside(), s.a.Pattern
	starts := seq.Map(s.a.Table, func(f scalar.Scalar) scalar.Scalar {
		a.Meter().Check()
		if a.Depends(f, s.Symbol) {
			f, _ = expand.Coeff(a, f, s.Symbol, s.At, number.Rat{})
		}
		return f
	})
	refs, known := make([]sparse.Ref, len(starts)), map[any]sparse.Ref{scalar.Scalar{}.Identity(): sparse.Zero}
	for i, x := range starts {
		if _, seen := known[x.Identity()]; !seen {
			known[x.Identity()] = sparse.Ref(i)
		}
		refs[i] = known[x.Identity()]
	}
	blocks := sparse.Components(a.Meter(), p, seq.Map(refs, func(ref sparse.Ref) bool { return ref != sparse.Zero }))
	found, solved := map[string][2]int{}, 0 // the span of a block's levels
	for b := range blocks.Len() {
		a.Meter().Check()
		key, states := blocks.Key(p, b, refs), blocks.States(b)
		if _, seen := found[key]; !seen {
			rows := seq.Map(states, func(i int) []scalar.Scalar {
				return seq.Map(states, func(j int) (x scalar.Scalar) {
					if ref := p.Find(i, j); ref != sparse.Zero {
						x = starts[ref]
					}
					return x
				})
			})
			roots := rows[0]
			if len(rows) > 1 {
				solved++
				if solved > mostBlocks {
					return nil, false
				}
				frame := a.Frame(slices.Concat(rows...)...)
				roots = a.Roots(a.FromCoeffs(frame.OutAll(frame.InRows(rows).Charpoly()), variable), variable)
			}
			found[key] = [2]int{len(levels), len(levels) + len(roots)}
			levels = append(levels, seq.Map(roots, func(x scalar.Scalar) startingLevel {
				return startingLevel{value: x}
			})...)
		}
		for k := found[key][0]; k < found[key][1]; k++ {
			levels[k].count++
		}
	}
	return levels, true
}

// Chosen checks that some values start at the levels that were asked for. It reports whether other levels start
// with one of them. If none does, this and Pairs prove all their terms.
func (s *Sparse[C]) Chosen(values [][]C, choice Choice) (doubtful bool) {
	a := s.Alg.Aside()
	levels, ok := s.startingLevels()
	if !ok {
		s.unchecked("that these are the levels that were chosen, since the matrix has too many distinct blocks " +
			"at order 0")
		return false
	}
	converted := seq.Map(levels, func(lv startingLevel) C { return s.from(lv.value) })
	count := func(test func(scalar.Scalar) bool) (n int) {
		for _, lv := range levels {
			a.Meter().Check()
			if test(lv.value) {
				n += lv.count
			}
		}
		return n
	}
	compareReal := func(x, y scalar.Scalar) int {
		if sign, byReal := a.OrderByParts(x, y); byReal {
			return sign
		}
		return 0
	}
	distance := func(x scalar.Scalar) scalar.Scalar {
		return a.Mul(a.Sub(x, *choice.Near), a.Conj(a.Sub(x, *choice.Near)))
	}
	for j, value := range values {
		// Bounds may allow several starts, and then one of them must be right.
		fits := false
		for k := 0; k < len(levels) && !fits; k++ {
			if s.isApart(converted[k], value[0]) {
				continue
			}
			start := levels[k].value
			if choice.Near != nil {
				tied := count(func(x scalar.Scalar) bool { return a.Equal(x, start) })
				doubtful, fits = doubtful || tied > 1, a.Equal(start, *choice.Near) || tied == s.a.Rows ||
					count(func(x scalar.Scalar) bool { return a.Order(distance(x), distance(start)) < 0 }) == 0
				continue
			}
			below := count(func(x scalar.Scalar) bool { return compareReal(x, start) < 0 })
			tied := count(func(x scalar.Scalar) bool { return compareReal(x, start) == 0 })
			doubtful, fits = doubtful || tied > 1, below <= choice.Places[j] && choice.Places[j] < below+tied
		}
		if !fits {
			work.Fail("value %d does not start at a level that was chosen", j+1)
		}
	}
	return doubtful
}

func (s *Sparse[C]) isApart(x, y C) bool {
	surely, _ := s.differ(x, y)
	return surely
}
