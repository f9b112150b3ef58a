package ball

import (
	"math"
	"math/cmplx"
)

// A search moves n distinct nodes b towards the n roots of p.
//
// With the Weierstrass corrections w[i] = p(b[i]) / (lead ∏ (b[i] - b[j])), Lagrange's formula reads
//
//	p(x) = lead ∏ (x - b[j]) (1 + Σ w[j]/(x - b[j])).
//
// The last factor is the better conditioned the nearer the nodes are to the roots. So p is evaluated
// in long arithmetic only once a round, and Aberth's iteration solves for the displacements of the
// nodes in floats (the secular method of Bini and Robol 2014). The same w prove the result: p is the
// characteristic polynomial of diag(b) - 1wᵀ, so by Gershgorin's theorem each disc of radius n|w[i]|
// about b[i] holds exactly one root, once the discs are disjoint.
type search struct {
	c      Context
	coeffs []Complex
	nodes  []node
}

type node struct {
	at     Complex
	value  Complex // p(at)
	stale  bool    // value and gaps are out of date
	gaps   []rough // at - b[j], or 0 for itself
	w      rough
	radius bound // at least n|w|
	room   bound // at most the distance to the nearest node
	step   rough
}

// isolated asks for discs so small that Newton's method converges from their centres.
func (b *node) isolated(n int) bool { return b.radius.times(16 * n).less(b.room) }

// startingNodes puts as many nodes on a circle as the Newton polygon of the sizes of the
// coefficients predicts roots of that modulus (Bini 1996).
func startingNodes(coeffs []Complex) []node {
	height := func(i int) float64 { s := coeffs[i].upper(); return float64(s.e) + math.Log2(s.m) }
	var nodes []node
	for from := 0; from < len(coeffs)-1; {
		if coeffs[from].IsZero() && from == 0 {
			nodes, from = append(nodes, node{}), 1
			continue
		}
		to, slope := from+1, math.Inf(-1)
		for j := from + 1; j < len(coeffs); j++ {
			if s := (height(j) - height(from)) / float64(j-from); s >= slope {
				to, slope = j, s
			}
		}
		whole, part := math.Modf(-slope)
		for j := from; j < to; j++ {
			angle := 2*math.Pi*float64(j)/float64(to-from) + float64(from) + 0.7
			nodes = append(nodes, node{at: rough{cmplx.Rect(math.Exp2(part), angle), int(whole)}.exact()})
		}
		from = to
	}
	for i := range nodes {
		nodes[i].gaps = make([]rough, len(nodes))
	}
	return nodes
}

// run reports whether the roots were isolated at this precision.
func (s *search) run() bool {
	for i := range s.nodes {
		s.nodes[i].stale = true
	}
	for range s.c.bits/4 + len(s.nodes) {
		s.measure()
		var moving []int
		done := true
		for i := range s.nodes {
			if b := &s.nodes[i]; !b.isolated(len(s.nodes)) {
				done = false
				if b.value.Accuracy() > 2 {
					moving = append(moving, i)
				}
			}
		}
		if len(moving) == 0 {
			return done
		}
		s.move(moving)
	}
	return false
}

// measure brings the values, corrections and discs up to date.
func (s *search) measure() {
	n, short := len(s.nodes), Context{bits: 64}
	s.c.meter.Parallel(n, func(i int) {
		b := &s.nodes[i]
		if b.stale {
			b.value = s.c.Eval(s.coeffs, b.at)
		}
		for j := range i {
			if other := &s.nodes[j]; b.stale || other.stale {
				gap := roughOf(short.Sub(b.at, other.at))
				b.gaps[j], other.gaps[i] = gap, rough{-gap.z, gap.e}
			}
		}
	})
	for i := range s.nodes {
		s.c.meter.Check()
		b := &s.nodes[i]
		product, least := roughOf(s.coeffs[n]), s.coeffs[n].lower()
		b.stale, b.room = false, infinite
		for j, gap := range b.gaps {
			if j != i {
				// A gap is the exact difference, rounded a few times by 2^-52.
				distance := below(cmplx.Abs(gap.z)*(1-0x1p-40), gap.e)
				product, least, b.room = product.mul(gap), least.mulBelow(distance), smaller(b.room, distance)
			}
		}
		b.w, b.radius = roughOf(b.value).mul(product.inv()).settled(), b.value.upper().div(least).times(n)
	}
}

// move displaces the given nodes as far towards roots as floats can tell.
func (s *search) move(moving []int) {
	for _, i := range moving {
		// A small push in a direction of its own frees a node from any symmetry of the polynomial.
		b := &s.nodes[i]
		size := smaller(b.w.size(), b.room).shift(-4)
		if size.isZero() {
			size = b.at.upper().shift(-s.c.bits / 2)
		}
		b.step = rough{cmplx.Rect(size.m, float64(i+1)), size.e}.settled()
	}
	active := append([]int(nil), moving...)
	for sweep := 0; sweep < 100 && len(active) > 0; sweep++ {
		left := active[:0]
		for _, i := range active {
			if s.aberth(i) {
				left = append(left, i)
			}
		}
		active = left
	}
	for _, i := range moving {
		b := &s.nodes[i]
		b.at, b.step, b.stale = s.c.Add(b.at, b.step.exact()).mid(), rough{}, true
	}
}

// aberth improves the displacement d of node i, and reports whether it may improve further.
// At x = b[i] + d, p is g ∏' (x - b[j]) with g = w[i] + d(1 + Σ' w[j]/(x - b[j])), where the primes
// leave out j = i. Aberth's step is Newton's, with the other approximations divided out of p.
func (s *search) aberth(i int) bool {
	s.c.meter.Check()
	b := &s.nodes[i]
	sum, noise := roughOne, roughOne
	var slope, repulsion rough
	for j, gap := range b.gaps {
		if j == i {
			continue
		}
		other, apart := &s.nodes[j], gap.add(b.step)
		near := apart.inv()
		term := other.w.mul(near)
		sum, noise, slope = sum.add(term), noise.add(term.abs()), slope.sub(term.mul(near))
		repulsion = repulsion.add(near.sub(apart.sub(other.step).inv()))
	}
	g := b.w.add(b.step.mul(sum))
	if !noise.mul(b.step).size().shift(-46).less(g.size()) {
		return false
	}
	change := sum.add(b.step.mul(slope)).mul(g.inv()).add(repulsion).inv()
	b.step = b.step.sub(change).settled()
	return b.step.size().shift(-46).less(change.size())
}
