package numeric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/seq"
)

// simpleLevels expands levels one by one, each from its own eigenpair of A0. That needs nothing of
// the other eigenvectors, so it serves for a few levels of a large matrix, and beside Jordan blocks.
type simpleLevels struct {
	*run
	part  *part
	a     factor
	found []start
	// vector approximates the eigenvector of a start, or gives nil.
	vector func(i int) *ball.Matrix
	// exact has the levels of the last starts, one for each, if they were solved exactly.
	exact []*Level
}

// locate finds the starts in floats.
func (r *run) locate(p *part, a Terms) method {
	var discs *ball.Discs
	first, terms, ok := a.first(len(p.states)), a.prepared(r.Context), false
	// The eigenvalues in floats take one core, and the other meanwhile gets the first terms ready.
	r.Meter.Parallel(2, func(task int) {
		if task == 0 {
			discs, ok = ball.Locate(first)
		} else {
			terms(min(1, r.count()-1))
		}
	})
	if !ok {
		p.switchTo(byBlocks)
	}
	return &simpleLevels{run: r, part: p, a: terms, found: simpleStarts(discs.Values), vector: discs.Vector}
}

func simpleStarts(values []ball.Complex) []start {
	return seq.Map(values, func(z ball.Complex) start { return start{z, 1} })
}

// halve has the exact solver expand the multiple eigenvalues of A0, and locate the others.
func (r *run) halve(p *part, a Terms) method {
	solution := p.exact.Solve(p.route == byExact)
	s := &simpleLevels{run: r, part: p, a: a.prepared(r.Context), vector: func(int) *ball.Matrix { return nil }}
	s.found, s.exact = simpleStarts(solution.Others(r.Attempt)), solution.Levels(r.Attempt, r.vectors)
	for _, lv := range s.exact {
		r.embed(p, lv)
		e := lv.Value.Ramification
		s.found = append(s.found, start{lv.Value.coeff(r.Val*e, r.Ramification*e), 1})
	}
	if !r.Tolerance.IsZero() {
		s.requireApart()
	}
	return s
}

// requireApart fails if the tolerance would have merged levels, since this route cannot.
func (s *simpleLevels) requireApart() {
	isClose := func(x, y ball.Complex) bool {
		return !x.Overlaps(y) && s.Sub(s.Abs(s.Sub(x, y)), s.Rat(s.Tolerance)).Re.Sign() < 0
	}
	for i, x := range s.found {
		if slices.ContainsFunc(s.found[:i], func(y start) bool { return isClose(x.value, y.value) }) {
			failToMerge()
		}
	}
	for i, x := range s.exact {
		for _, y := range s.exact[:i] {
			for _, pair := range commonTerms(x.Value, y.Value) {
				if isClose(pair[0], pair[1]) {
					failToMerge()
				}
				if !pair[0].Overlaps(pair[1]) {
					break
				}
			}
		}
	}
}

func (s *simpleLevels) starts() []start { return s.found }

func (s *simpleLevels) expand(wanted []int) [][]*Level {
	levels, simple := make([][]*Level, len(wanted)), len(s.found)-len(s.exact)
	for n, i := range wanted {
		s.Meter.Report("levels", n, len(wanted))
		if i >= simple {
			levels[n] = s.exact[i-simple : i-simple+1]
		} else {
			levels[n] = s.levelsOf(s.part, s.follow(i))
		}
	}
	return levels
}

// eigenpair proves the eigenpair of a start. It is that start's if it can be no other's.
func (s *simpleLevels) eigenpair(i int) *ball.Eigenpair {
	value := s.found[i].value
	others := slices.Delete(slices.Clone(s.found), i, i+1)
	meets := func(z ball.Complex) bool {
		return slices.ContainsFunc(others, func(o start) bool { return o.value.Overlaps(z) })
	}
	first := s.a(0)
	if first == nil {
		first = s.Prepare(ball.ZeroMatrix(len(s.part.states), len(s.part.states)))
	}
	if !meets(value) {
		if pair, ok := first.Eigenpair(value, s.vector(i)); ok && !meets(pair.Value) {
			return pair
		}
	}
	if s.part.route == byDiscs {
		s.part.switchTo(byBlocks)
	}
	s.GiveUp()
	return nil
}

// follow is the recursion of Rayleigh and Schrödinger: (A0 - λ0)v(k) - λ(k)v(0) + (the earlier terms) = 0.
func (s *simpleLevels) follow(i int) *branch {
	pair := s.eigenpair(i)
	b := &branch{size: 1, values: []ball.Complex{pair.Value}, ownConjugate: isOwnConjugate(s.found, i)}
	b.basis = Recurrence(func(k int) *ball.Matrix {
		if k == 0 {
			return pair.Vector
		}
		rest := plus(s.Context, ball.ZeroMatrix(pair.Vector.Rows, 1), s.a.convolve(s.Context, b.basis, k, 1, k))
		for j := 1; j < k; j++ {
			rest = rest.Sub(s.Context, b.basis(k-j).Scale(s.Context, b.values[j]))
		}
		vector, value := pair.Solve(rest)
		b.values = append(b.values, value)
		return vector
	})
	b.basis(s.count() - 1)
	return b
}
