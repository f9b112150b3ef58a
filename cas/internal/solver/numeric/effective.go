package numeric

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A Rotation is the Schrieffer-Wolff transformation of package effective, in balls. Exact coefficients
// can hold further symbols, and balls cannot, so here the terms are numbered by their monomials.
type Rotation struct {
	c            ball.Context
	monomials    *series.Monomials
	states, rest []int
	// The states' subspace is spanned by the columns of [1; x], on which H acts as bloch, and on the
	// left by the rows of [1 y].
	x, y, bloch Terms
}

// Separate prepares the rotation for states that the first term of h does not couple to the rest. It
// reports false if they may be degenerate with it.
func Separate(c ball.Context, monomials *series.Monomials, h Terms, size int, states []int) (*Rotation, bool) {
	r := &Rotation{c: c, monomials: monomials, states: states, rest: matrix.Complement(states, size)}
	if len(r.rest) == 0 {
		r.x, r.y, r.bloch = Constant(nil), Constant(nil), h.Select(states, states)
		return r, true
	}
	var left Terms
	var okRight, okLeft bool
	r.x, r.bloch, okRight = r.subspace(h, size)
	left, _, okLeft = r.subspace(h.Map((*ball.Matrix).Transpose), size)
	r.y = left.Map((*ball.Matrix).Transpose)
	return r, okRight && okLeft
}

// subspace solves C + D*x = x*bloch, with bloch = A + B*x, for h in the blocks [A B; C D].
func (r *Rotation) subspace(h Terms, size int) (x, bloch Terms, ok bool) {
	c, first := r.c, h.first(size)
	solve, ok := ball.NewSylvester(c, first.Select(r.rest, r.rest), first.Select(r.states, r.states))
	inner, outward := h.Select(r.states, r.states), h.Select(r.rest, r.states)
	inward, outer := h.Select(r.states, r.rest).prepared(c), h.Select(r.rest, r.rest).prepared(c)
	var tilt factor
	x = Recurrence(func(m int) *ball.Matrix {
		rest := minus(c, r.cross(tilt, bloch, m), plus(c, outward(m), r.cross(outer, x, m)))
		if m == 0 || rest == nil {
			return nil
		}
		return solve(rest)
	})
	tilt = x.prepared(c)
	bloch = Recurrence(func(m int) *ball.Matrix { return plus(c, inner(m), r.cross(inward, x, m)) })
	return x, bloch, ok
}

// cross returns a term of s*u, less the products with a first term.
func (r *Rotation) cross(s factor, u Terms, m int) (sum *ball.Matrix) {
	for i, j := range r.monomials.Factors(m) {
		if i > 0 && j > 0 && s(i) != nil && u(j) != nil {
			sum = plus(r.c, sum, s(i).Apply(u(j)))
		}
	}
	return sum
}

func (r *Rotation) mul(s, u Terms) Terms {
	left := s.prepared(r.c)
	return Recurrence(func(m int) (sum *ball.Matrix) {
		for i, j := range r.monomials.Factors(m) {
			if left(i) != nil && u(j) != nil {
				sum = plus(r.c, sum, left(i).Apply(u(j)))
			}
		}
		return sum
	})
}

// roots returns the square root of 1 + a that starts with 1, and its inverse, for an a with no first term.
func (r *Rotation) roots(a Terms, size int) (root, inverse Terms) {
	var prepared factor
	root = Recurrence(func(m int) *ball.Matrix {
		if m == 0 {
			return ball.Identity(size)
		}
		if rest := minus(r.c, a(m), r.cross(prepared, root, m)); rest != nil {
			return rest.Scale(r.c, r.c.Rat(number.Frac(1, 2)))
		}
		return nil
	})
	prepared = root.prepared(r.c)
	inverse = Recurrence(func(m int) *ball.Matrix {
		if m == 0 {
			return root(0)
		}
		return minus(r.c, nil, plus(r.c, root(m), r.cross(prepared, inverse, m)))
	})
	return root, inverse
}

func (r *Rotation) all(s Terms) []*ball.Matrix { return seq.Map(matrix.Span(0, r.monomials.Len()), s) }

// Hamiltonian returns the terms of the block of U⁻¹HU at the states. One that is zero may be nil.
func (r *Rotation) Hamiltonian() []*ball.Matrix {
	if len(r.states) == 1 {
		return r.all(r.bloch)
	}
	root, inverse := r.roots(r.mul(r.y, r.x), len(r.states))
	return r.all(r.mul(r.mul(root, r.bloch), inverse))
}

// Matrix returns the terms of U. In blocks it is [1 -y; x 1] times diag(1 + yx, 1 + xy)^(-1/2).
func (r *Rotation) Matrix() []*ball.Matrix {
	_, u := r.roots(r.mul(r.y, r.x), len(r.states))
	_, v := r.roots(r.mul(r.x, r.y), len(r.rest))
	below, above, n := r.mul(r.x, u), r.mul(r.y, v), len(r.states)+len(r.rest)
	return r.all(func(m int) *ball.Matrix {
		term := ball.ZeroMatrix(n, n)
		place := func(rows, cols []int, block *ball.Matrix) {
			if block != nil {
				term.Place(rows, cols, block)
			}
		}
		place(r.states, r.states, u(m))
		place(r.rest, r.states, below(m))
		place(r.states, r.rest, minus(r.c, nil, above(m)))
		place(r.rest, r.rest, v(m))
		return term
	})
}
