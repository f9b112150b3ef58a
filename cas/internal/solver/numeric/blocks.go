package numeric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A branch is a set of levels that share their first terms.
type branch struct {
	size   int
	values []ball.Complex
	// rest is the matrix of the branch, less those terms and divided by the next power of t.
	rest Terms
	// basis spans the invariant subspace, and its first term has full rank. It is nil for the whole part.
	basis Terms
	// path has the cluster that the branch took at each order, for as long as it had several levels.
	path []int
	// ownConjugate says that no other branch can be the conjugate of this one.
	ownConjugate bool
}

// blocks expands levels by diagonalising the first term, splitting, and doing the same to each block.
type blocks struct {
	*run
	part  *part
	root  *branch
	first *ball.Decomposition
	// unmerged says that the last term had levels within the tolerance, which cannot be merged.
	unmerged bool
}

func (r *run) decompose(p *part, a Terms) method {
	s := &blocks{run: r, part: p, root: &branch{size: len(p.states), rest: a, ownConjugate: true}}
	s.first = s.clusters(s.root)
	return s
}

func startsOf(d *ball.Decomposition) []start {
	starts := make([]start, len(d.Clusters))
	for i, cluster := range d.Clusters {
		starts[i] = start{d.Means[i], len(cluster)}
	}
	return starts
}

func (s *blocks) starts() []start { return startsOf(s.first) }

// clusters decomposes the next term of a branch.
func (s *blocks) clusters(b *branch) *ball.Decomposition {
	term := b.rest.first(b.size)
	d, ok := term.Decompose(s.Context, s.Rat(s.Tolerance).Re)
	s.unmerged = ok && !s.Tolerance.IsZero() && !s.nearlyScalar(term, d)
	if !ok || s.unmerged {
		s.doubt(true)
	}
	return d
}

// nearlyScalar reports whether putting its mean for each cluster changes the matrix about as little
// as it changes the eigenvalues. Near a Jordan block it does not.
func (s *blocks) nearlyScalar(term *ball.Matrix, d *ball.Decomposition) bool {
	c := s.Context
	for k, cluster := range d.Clusters {
		if len(cluster) == 1 {
			continue
		}
		allowed := c.AddProduct(c.Rat(s.Tolerance), ball.Complex{Re: d.Widths[k]}, ball.Int(mergeSlack))
		change := term.AddScalar(c, d.Means[k].Neg()).Mul(c, d.Right.Select(nil, cluster)).Mul(c, d.Left.Select(cluster, nil))
		for _, z := range change.Data {
			size := c.Abs(z)
			if c.Sub(allowed, size).Re.Sign() <= 0 {
				return false
			}
			s.changed = max(s.changed, size.Re.Magnitude().Float64())
		}
	}
	return true
}

// mergeSlack is how many times more than its eigenvalues a merge may change the entries of a block.
const mergeSlack = 10

// doubt ends an attempt in which levels were neither parted nor proved equal. More bits part levels
// that are close. They do nothing for a Jordan block, which shows as parallel eigenvectors.
func (s *blocks) doubt(parallel bool) {
	const patience = 3
	s.part.doubts++
	// A tolerance is given up only as a last resort, since the exact solver cannot apply it.
	isLast := s.part.doubts > patience
	if isLast || parallel && s.Tolerance.IsZero() {
		if !hasSimpleSpectrum(s.part.exact.Terms(1)[0]) {
			s.part.switchTo(byHalves)
		}
		if !s.Tolerance.IsZero() && s.unmerged {
			failToMerge()
		}
	}
	s.GiveUp()
}

func failToMerge() {
	work.FailAs(work.ErrUndecided, "tolerance= cannot merge levels at or near an exceptional point, "+
		"where eigenvectors are nearly parallel and the levels have no mean series. Leave tolerance= out")
}

// children splits the chosen clusters off a branch.
func (s *blocks) children(b *branch, d *ball.Decomposition, chosen []int) []*branch {
	child := func(k int) *branch {
		return &branch{
			size: len(d.Clusters[k]), values: append(slices.Clip(b.values), d.Means[k]), path: append(slices.Clip(b.path), k),
			ownConjugate: b.ownConjugate && isOwnConjugate(startsOf(d), k),
		}
	}
	if len(d.Clusters) == 1 {
		only := child(0)
		only.rest, only.basis = func(k int) *ball.Matrix { return b.rest(k + 1) }, b.basis
		return []*branch{only}
	}
	parts := split(s.Context, b.rest, d, chosen)
	return seq.Map(chosen, func(k int) *branch {
		next := child(k)
		next.rest, next.basis = parts.block(k), parts.basis.Select(nil, parts.columns[k])
		if b.basis != nil {
			next.basis = b.basis.Mul(s.Context, next.basis)
		}
		return next
	})
}

// grow follows a branch until each of its leaves has so many terms.
func (s *blocks) grow(b *branch, count int) []*branch {
	s.Meter.Report("order", len(b.values), count)
	switch {
	case b.size == 1:
		if known := len(b.values); known < count {
			rest, leaf := b.rest, *b
			leaf.values = slices.Concat(b.values, rest.Entry(0, 0, count-known))
			leaf.rest = func(k int) *ball.Matrix { return rest(k + count - known) }
			return []*branch{&leaf}
		}
		fallthrough
	case len(b.values) >= count:
		return []*branch{b}
	}
	d := s.clusters(b)
	return s.growAll(s.children(b, d, matrix.Span(0, len(d.Clusters))), count)
}

func (s *blocks) growAll(branches []*branch, count int) []*branch {
	return slices.Concat(seq.Map(branches, func(b *branch) []*branch { return s.grow(b, count) })...)
}

func (s *blocks) expand(wanted []int) [][]*Level {
	// The certificate counts all the levels that are taken as equal, so with one it needs the others.
	isMultiple := func(k int) bool { return len(s.first.Clusters[k]) > 1 }
	needsOthers := s.Tolerance.IsZero() && slices.ContainsFunc(wanted, isMultiple)
	var chosen []int
	var others []*branch
	for k, cluster := range s.first.Clusters {
		if slices.Contains(wanted, k) || needsOthers && isMultiple(k) {
			chosen = append(chosen, k)
		} else {
			others = append(others, &branch{size: len(cluster), path: []int{k}})
		}
	}
	leaves := s.growAll(s.children(s.root, s.first, chosen), s.count())
	if s.Tolerance.IsZero() {
		if s.vectors {
			leaves = s.separate(leaves, others, wanted)
		}
		s.certify(slices.Concat(leaves, others))
	}
	return seq.Map(wanted, func(k int) (levels []*Level) {
		for _, leaf := range leaves {
			if leaf.path[0] == k {
				levels = append(levels, s.levelsOf(s.part, leaf)...)
			}
		}
		if !s.Tolerance.IsZero() && isMultiple(k) {
			for _, lv := range levels {
				lv.Merged = k + 1
			}
		}
		return levels
	})
}

// certify has the exact matrix prove that the levels in each branch have the terms that they share.
func (s *blocks) certify(leaves []*branch) {
	exponents := claimedExponents(leaves)
	if len(exponents) == 0 {
		return
	}
	terms := func() []*matrix.Matrix { return s.part.exact.Terms(exponents[len(exponents)-1]) }
	if !s.settle("series", exponents, terms) {
		s.doubt(false)
	}
}

// separate follows the leaves beyond the order, since the vectors of levels that part later depend on
// that. It stops once each wanted leaf is one level, or the whole matrix has only one for each leaf.
func (s *blocks) separate(leaves, others []*branch, wanted []int) []*branch {
	for extra := 1; ; extra *= 2 {
		if !slices.ContainsFunc(leaves, func(b *branch) bool { return b.size > 1 && slices.Contains(wanted, b.path[0]) }) {
			return leaves
		}
		s.certify(slices.Concat(leaves, others))
		// The minimal polynomial has a root for each leaf. Its degree is where the exponents stop being 0.
		exponents := append(make([]int, len(leaves)+len(others)), 1)
		if s.settle("whole", exponents, func() []*matrix.Matrix { return []*matrix.Matrix{s.part.exact.Whole()} }) {
			return leaves
		}
		if extra > int(s.Meter.Limits().Terms) {
			s.part.switchTo(byHalves)
		}
		var next []*branch
		for _, b := range leaves {
			if b.size > 1 {
				next = append(next, s.grow(b, s.count()+extra)...)
			} else {
				next = append(next, b)
			}
		}
		leaves = next
	}
}
