package effective

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Problem is a Hamiltonian, with all that is known of it at order 0.
type Problem[M Matrix[M]] struct {
	Arithmetic Arithmetic[M]
	Monomials  *series.Monomials
	// Lowdin is nil if there is no overlap. Basis is that of the Goal, and is taken after it.
	Lowdin Terms[M]
	Basis  Basis[M]
	Goal   Goal
	// H is in the basis of the Goal, and Start takes its first term further.
	H     Terms[M]
	Start Start[M]
	// SelfAdjoint says that each term of H is its own Adjoint.
	SelfAdjoint bool
	// Stretch, if it is not nil, chooses a factor for the small parameter, given the inverses of the gaps.
	Stretch func(inverseGaps M) Stretch[M]
}

// A Stretch multiplies a term by a power of its factor, or divides it. The right one makes all terms integers.
type Stretch[M any] interface {
	Apply(x M, degree int) M
	Undo(x M, degree int) M
}

type noStretch[M any] struct{}

func (noStretch[M]) Apply(x M, _ int) M { return x }

func (noStretch[M]) Undo(x M, _ int) M { return x }

// A Transformation is the Schrieffer-Wolff rotation of a matrix. It gives the coefficient of each monomial, with nil
// for zero, and computes only what is asked for.
type Transformation[M Matrix[M]] struct {
	Problem[M]
	ring    *matrixRing[M]
	degree  int
	stretch Stretch[M]
	// columns has the columns of U at the states, and whole all of U.
	columns, whole *Recursion[term[M]]
	h              func(degree int) term[M]
}

// A gauge completes a matrixRing, for a recursion on some of its panels.
type gauge[M Matrix[M]] struct {
	*matrixRing[M]
	commutes bool
}

func (g gauge[M]) Meter() *work.Meter { return g.ar.Meter() }

func (g gauge[M]) Bracket(kept func() term[M]) term[M] {
	if g.commutes {
		return nil
	}
	return g.bracket(kept())
}

// An intermediate gauge leaves U unnormalised, and needs no U⁻¹. For one state that does not change K, and the
// recursion is Rayleigh and Schrödinger's.
type intermediate[M Matrix[M]] struct{ gauge[M] }

func (intermediate[M]) KeptDot(_, _ []term[M]) term[M] { return nil }

func (intermediate[M]) Adjoint(term[M]) term[M] { return nil }

// Transform prepares the rotation. It is right only as far as there is no Obstacle.
func Transform[M Matrix[M]](p Problem[M]) *Transformation[M] {
	t := &Transformation[M]{Problem: p, degree: p.Monomials.Degree(p.Monomials.Len() - 1)}
	t.ring = newRing(p.Arithmetic, p.Monomials, p.Goal, p.Start)
	t.stretch = noStretch[M]{}
	// Between many blocks there are too many gaps for one denominator.
	if p.Stretch != nil && len(t.ring.panels) > 1 && !t.ring.panels[0].divided {
		t.stretch = p.Stretch(t.InverseGaps())
	}
	terms := t.graded(p.H)
	t.h = cached(func(degree int) term[M] {
		if degree == 0 {
			return t.ring.h0
		}
		return terms(degree)
	})
	on := func(panels int) *Recursion[term[M]] {
		ring := gauge[M]{t.ring, t.ring.commutes(panels)}
		return NewRecursion(ring, t.h, t.ring.projector(panels), p.SelfAdjoint && isNil(p.Start.Right))
	}
	t.columns = on(1)
	t.whole = t.columns
	if len(t.ring.panels) > 1 {
		t.whole = on(2)
	}
	return t
}

// InverseGaps divides a matrix of ones by the gaps from the states to the rest, of which there must be some.
func (t *Transformation[M]) InverseGaps() (inverses M) {
	ar, rows, cols := t.Arithmetic, len(t.ring.panels[1].states), len(t.Goal.States)
	ones := ar.Identity(1).Select(make([]int, rows), make([]int, cols))
	for _, p := range t.ring.Solve(with(nil, slot{0, 1, 0}, ones)) {
		inverses = p.m
	}
	return inverses
}

// graded takes a series to the basis of the Start, and gathers its terms by degree.
func (t *Transformation[M]) graded(x Terms[M]) func(degree int) term[M] {
	byDegree := make([][]int, t.degree+1)
	for m := range t.Monomials.Len() {
		byDegree[t.Monomials.Degree(m)] = append(byDegree[t.Monomials.Degree(m)], m)
	}
	return func(degree int) (sum term[M]) {
		for _, m := range byDegree[degree] {
			sum = append(sum, t.ring.cut(m, t.stretch.Apply(t.Start.In(t.Arithmetic, x(m)), degree))...)
		}
		return sum
	}
}

// collect undoes graded.
func (t *Transformation[M]) collect(terms ...term[M]) []M {
	coeffs := make([]M, t.Monomials.Len())
	for _, x := range terms {
		t.ring.join(x, t.Goal.Size, coeffs)
	}
	for m, x := range coeffs {
		coeffs[m] = t.Start.Out(t.Arithmetic, t.stretch.Undo(x, t.Monomials.Degree(m)))
	}
	return coeffs
}

// block is collect for the block at the states.
func (t *Transformation[M]) block(terms []term[M]) []M {
	coeffs, first, basis := make([]M, t.Monomials.Len()), matrix.Span(0, len(t.Goal.States)), t.Start.Basis
	if states := t.Goal.States; !isNil(basis.Right) {
		basis = Basis[M]{basis.Right.Select(states, states), basis.Left.Select(states, states)}
	}
	for _, p := range slices.Concat(terms...) {
		if p.row == 0 && p.col == 0 {
			x := t.stretch.Undo(p.m.Select(first, first), t.Monomials.Degree(p.monomial))
			coeffs[p.monomial] = basis.Out(t.Arithmetic, x)
		}
	}
	return coeffs
}

// outside takes whole matrices back to the basis that was given.
func (t *Transformation[M]) outside(terms []term[M]) []M {
	return seq.Map(t.collect(terms...), func(x M) M { return t.Basis.Out(t.Arithmetic, x) })
}

// all returns the terms of each degree. The last comes first, so that the recursion knows how far it is to go.
func (t *Transformation[M]) all(term func(int) term[M]) []term[M] {
	term(t.degree)
	return seq.Map(matrix.Span(0, t.degree+1), term)
}

// HasDegeneracy reports whether there can be an Obstacle.
func (t *Transformation[M]) HasDegeneracy() bool {
	first := t.ring.panels[0]
	return t.ring.leaks || !t.Goal.ByEnergy && t.ring.anyPair(first, first, t.ring.isDegenerate)
}

// Obstacles returns the couplings of a positive degree that were to be removed, but join degenerate states. They are
// in the basis of the Goal.
func (t *Transformation[M]) Obstacles(degree int) []M {
	r, first := t.ring, t.ring.panels[0]
	if !r.leaks {
		var stuck term[M]
		for _, p := range t.columns.K(degree) {
			stuck = with(stuck, p.slot, r.ar.Mask(p.m, func(i, j int) bool {
				return r.isDegenerate(first.owners[i], first.owners[j])
			}))
		}
		return t.collect(stuck)
	}
	t.columns.U(degree)
	t.columns.Inverse(degree)
	return t.collect(slices.DeleteFunc(slices.Clone(r.met), func(p piece[M]) bool {
		return t.Monomials.Degree(p.monomial) != degree
	}))
}

// Hamiltonian returns the block of U⁻¹HU at the states.
func (t *Transformation[M]) Hamiltonian() []M {
	recursion := t.columns
	if len(t.Goal.States) == 1 && !t.ring.leaks {
		recursion = NewRecursion(intermediate[M]{gauge[M]{t.ring, true}}, t.h, t.ring.projector(1), true)
	}
	coeffs := t.block(t.all(recursion.K))
	for m, x := range coeffs {
		// With no Obstacle these are zero also between degenerate states, though balls do not show it.
		if removes := t.Goal.Removes; removes != nil && !isNil(x) {
			coeffs[m] = t.Arithmetic.Mask(x, func(i, j int) bool { return !removes(i, j) })
		}
	}
	if first := t.H(0); !isNil(first) {
		coeffs[0] = orNil(first.Select(t.Goal.States, t.Goal.States))
	}
	return coeffs
}

// Rotation returns U.
func (t *Transformation[M]) Rotation() []M {
	return append([]M{t.Arithmetic.Identity(t.Goal.Size)}, t.outside(t.all(t.whole.U)[1:])[1:]...)
}

// Borders returns the columns of U at the states, and then the rows of U⁻¹, with zeros for the others. They have
// every divisor that U has.
func (t *Transformation[M]) Borders() []M {
	return slices.Concat(t.outside(t.all(t.columns.U)), t.outside(t.all(t.columns.Inverse)))
}

// Generator returns S, where U = exp(S).
func (t *Transformation[M]) Generator() []M { return t.outside(t.all(t.whole.Generator)) }

// Orthogonaliser returns the terms of Lowdin.
func (t *Transformation[M]) Orthogonaliser() []M {
	return seq.Map(matrix.Span(0, t.Monomials.Len()), t.Lowdin)
}

// Observable returns the block of U⁻¹XU at the states, for an X in the basis that H came in.
func (t *Transformation[M]) Observable(x Terms[M]) []M {
	x = Sandwich(t.Arithmetic, t.Monomials, t.Lowdin, x)
	terms := t.graded(func(m int) M { return t.Basis.In(t.Arithmetic, x(m)) })
	return t.block(t.columns.Transform(terms, t.degree))
}

// Preimage returns the Y that gives U - U⁻¹ when it is replaced so many times by Y H₀ - H₀ Y. It proves that U - U⁻¹
// has no part which keeps the energy.
func (t *Transformation[M]) Preimage(times int) []M {
	return t.outside(t.all(func(n int) term[M] {
		y := t.ring.Add(t.whole.U(n), t.ring.Scale(t.whole.Inverse(n), number.Int(-1)))
		for range times {
			y = t.ring.Solve(y)
		}
		return y
	}))
}
