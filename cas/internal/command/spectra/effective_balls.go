package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
)

// A ballProblem is a separation as the numerical solver has it.
type ballProblem struct {
	problem *numeric.Separation
	// space is exact, and has no vectors if balls are to find them. count is their number in either case.
	space subspace.Subspace
	count int
	// cleared is the degree through which there is no obstacle.
	cleared int
}

// pose settles from the exact matrix what balls cannot: that a coupling at order 0 is zero. It avoids the exact root
// of the overlap where it can, since that has the degree of all its eigenvalues together.
func (r *approximateRotation) pose() {
	a, n := r.c.Alg, len(r.rows)
	p := &numeric.Separation{Meter: r.c.Meter(), Size: n, H: termsOf(r.h), Places: r.places}
	r.problem = p
	if r.metric != nil {
		p.Overlap = termsOf(r.metric)
	}
	// The terms tell that more quickly, but a basis is made orthonormal by the whole matrix, as it is without digits.
	if _, p.Hermitian = r.h.Symmetry(r.monomials.Len()); r.choosesBasis() || r.metric != nil {
		p.Hermitian = r.hermitian()
	}
	p.Exact = func() *matrix.Matrix { return r.first().quotient() }
	p.Enclose = func(at *numeric.Attempt, m *matrix.Matrix) *ball.Matrix {
		return r.balls(at, r.first().Frame.OutRows(m))
	}
	p.ExactRoot = func(at *numeric.Attempt) *ball.Matrix { return r.balls(at, r.first().root()) }
	first := numeric.Prove(p.Meter, r.accuracy, 32, "the overlap has no root", p.First)
	switch {
	case r.states != nil:
		r.space = r.findSubspace()
		r.poseStates(r.goal(r.states, nil), first)
	case r.vectors != nil:
		r.poseVectors(first)
	default:
		if r.by == "near" {
			target := r.target(r.h.Val)
			adapt.RequireNumber(r.c, "near", expand.Point{Value: target})
			p.Near = func(at *numeric.Attempt) ball.Complex { return a.Ball(target, at.Bits()) }
		}
		p.Goal = func(count int) effective.Goal { return r.goal(matrix.Span(0, count), nil) }
	}
}

func (r *approximateRotation) balls(a *numeric.Attempt, rows [][]scalar.Scalar) *ball.Matrix {
	number := r.c.Alg.Encloser(a.Context)
	return ball.NewMatrix(len(rows), len(rows[0]), func(i, j int) ball.Complex { return number(rows[i][j]) })
}

func (r *approximateRotation) poseStates(g effective.Goal, first *ball.Matrix) {
	p := r.problem
	p.Goal = func(int) effective.Goal { return g }
	p.Couples = func(i, j int) bool { return !first.At(i, j).IsZero() }
	if partial.Succeeds(func() { g.Check(p.Couples) }) {
		return
	}
	g.Check(func(i, j int) bool { return !first.At(i, j).HasZero() })
	exact := r.first().orthogonal()
	p.Couples = func(i, j int) bool { return !r.c.Alg.IsZero(exact[i][j]) }
	g.Check(p.Couples)
}

func (r *approximateRotation) poseVectors(first *ball.Matrix) {
	a, f, given := r.c.Alg, r.first(), r.vectors
	// What both H₀ and S₀ leave invariant, any function of them does.
	if r.metric != nil && partial.Succeeds(func() {
		both := [][][]scalar.Scalar{f.Frame.OutRows(f.h), f.Frame.OutRows(f.overlap)}
		r.space = subspace.Spanned(a, f.Frame.OutRows(f.quotient()), given, r.hermitian())
		r.poseSubspace(both...)
	}) {
		return
	}
	if r.metric != nil {
		loose := subspace.Spanned(a, linear.Zeros(len(r.rows), len(r.rows)), given, false)
		numeric.Prove(r.c.Meter(), r.accuracy, 32, "", func(at *numeric.Attempt) bool {
			c, right := at.Context, r.balls(at, loose.Vectors).Transpose()
			image := first.Mul(c, right)
			outside := image.Sub(c, right.Mul(c, r.balls(at, loose.Duals).Mul(c, image)))
			for j := range given {
				if !outside.Select(nil, []int{j}).HasZero() {
					subspace.FailToSpan(j, "out of it, after the orthogonalisation")
				}
			}
			return true
		})
	}
	r.space = r.findSubspace()
	r.poseSubspace(f.orthogonal())
}

// poseSubspace takes H₀ to couple what any of some matrices does.
func (r *approximateRotation) poseSubspace(matrices ...[][]scalar.Scalar) {
	a, p := r.c.Alg, r.problem
	frame := a.Frame(append(slices.Concat(slices.Concat(matrices...)...), r.space.Scalars()...)...)
	basis, g := r.arrange(r.space, frame)
	ar := &effective.Exact{K: frame.Field()}
	rotated := seq.Map(matrices, func(m [][]scalar.Scalar) *matrix.Matrix { return basis.In(ar, frame.InRows(m)) })
	p.Goal, p.Basis = func(int) effective.Goal { return g }, nil
	p.Couples = func(i, j int) bool {
		return slices.ContainsFunc(rotated, func(m *matrix.Matrix) bool { return m != nil && !m.K.IsZero(m.At(i, j)) })
	}
	g.Check(p.Couples)
	if basis.Right == nil {
		return
	}
	unit, m := r.space.Normalised(a), len(r.space.Vectors)
	right := append(slices.Clip(unit.Vectors), frame.OutRows(basis.Right.Transpose())[m:]...)
	left := append(slices.Clip(unit.Duals), frame.OutRows(basis.Left)[m:]...)
	p.Basis = func(at *numeric.Attempt) effective.Basis[*ball.Matrix] {
		return effective.Basis[*ball.Matrix]{Right: r.balls(at, right).Transpose(), Left: r.balls(at, left)}
	}
}
