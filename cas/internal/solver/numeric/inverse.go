package numeric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// The inverse of A is G⁻¹W, for the row reduction WA = G of package resolvent. Each of its steps needs
// the rank of a leading coefficient. Balls give a lower bound, and the partial multiplicities say
// whether that is all: after k steps, the rank is the number of them that are at most k.
//
// If A is not square, let the rows of G and the columns of H span those of A, and be independent at 0.
// The pseudo-inverse is G†(H†AG†)⁻¹H†, and the matrix in the middle has the partial multiplicities of A.

// An Inversion asks for the inverse of A(t) = A0 + A1*t + ..., or for its pseudo-inverse for real t.
type Inversion struct {
	Rows, Cols int
	A          Terms
	// Exponents returns the partial multiplicities of A, as many as its rank. It is called only where
	// balls leave a rank open.
	Exponents func() []int
}

// Inverse returns the terms of t^pole times the inverse, where pole is the order of its pole.
func (p Inversion) Inverse(a *Attempt) (terms Terms, pole int) {
	if p.Rows == p.Cols {
		return p.invert(a, p.A, p.Rows)
	}
	rows := p.reduce(a, p.A, p.Rows, p.Cols)
	rank := len(rows.independent)
	if rank == 0 {
		return Constant(nil), 0
	}
	core, left, right := p.A, Constant(ball.Identity(p.Rows)), Constant(ball.Identity(p.Cols))
	if rank < p.Rows {
		columns := p.reduce(a, p.A.Map((*ball.Matrix).Transpose), p.Cols, p.Rows)
		left = columns.g.Select(columns.independent, nil).Map(conjugate)
		core = left.Mul(a.Context, core)
	}
	if rank < p.Cols {
		right = rows.g.Select(rows.independent, nil).Map(conjugate).Map((*ball.Matrix).Transpose)
		core = core.Mul(a.Context, right)
	}
	terms, pole = p.invert(a, core, rank)
	return right.Mul(a.Context, terms.Mul(a.Context, left)), pole
}

func conjugate(a *ball.Matrix) *ball.Matrix { return a.Map(ball.Complex.Conj) }

func (p Inversion) invert(a *Attempt, f Terms, n int) (terms Terms, pole int) {
	r := p.reduce(a, f, n, n)
	terms, ok := r.g.Solve(a.Context, r.w)
	if !ok {
		a.GiveUp()
	}
	return terms, r.steps
}

// A rowReduction has wA = t^steps*g, where some rows of g(0) are independent and as many as the rank of A.
type rowReduction struct {
	g, w        Terms
	steps       int
	independent []int
}

// evidentSteps is how many steps may rest on zeros that are plain to see. Those would never end for a
// matrix that lacks rank at every t.
const evidentSteps = 8

func (p Inversion) reduce(a *Attempt, f Terms, rows, cols int) rowReduction {
	r := rowReduction{g: f, w: Constant(ball.Identity(rows))}
	for ; ; r.steps++ {
		lead := r.g(0)
		if lead == nil {
			lead = ball.ZeroMatrix(rows, cols)
		}
		if !lead.IsFinite() {
			a.GiveUp()
		}
		part := lead.Partition(a.Context)
		r.independent = part.Rows
		rank := len(part.Rows)
		if rank == min(rows, cols) {
			return r
		}
		if r.steps >= evidentSteps || !part.Schur.IsZero() {
			exponents := p.Exponents()
			if rank == len(exponents) {
				return r
			}
			if exponents[rank] <= r.steps {
				a.GiveUp() // the rank is higher than these bits show
			}
		}
		r.g, r.w = raise(a.Context, part, r.g, 0, 1), raise(a.Context, part, r.w, -1, 0)
	}
}

// raise adds the relations to the dependent rows of s. Term k of the result has the independent rows
// of term k + kept, and the dependent rows of term k + raised.
func raise(c ball.Context, part *ball.Partition, s Terms, kept, raised int) Terms {
	relations := c.Prepare(part.Relations)
	return Recurrence(func(k int) *ball.Matrix {
		var upper *ball.Matrix
		if k+kept >= 0 {
			upper = s(k + kept)
		}
		lower := s(k + raised)
		shape := slices.DeleteFunc([]*ball.Matrix{upper, lower}, func(m *ball.Matrix) bool { return m == nil })
		if len(shape) == 0 {
			return nil
		}
		term := ball.ZeroMatrix(shape[0].Rows, shape[0].Cols)
		if upper != nil {
			for _, i := range part.Rows {
				copy(term.Row(i), upper.Row(i))
			}
		}
		if lower != nil {
			combined := lower.Select(part.OtherRows, nil).Add(c, relations.Apply(lower.Select(part.Rows, nil)))
			for n, i := range part.OtherRows {
				copy(term.Row(i), combined.Row(n))
			}
		}
		return term
	})
}
