// Package quantum does perturbation theory on Hamiltonians of operators, with no cutoff.
//
// At order 0 the Hamiltonian is a function of the number operators. A term that shifts the occupations then changes
// the energy by a function of them too, the gap, and the Sylvester equation of the Schrieffer-Wolff recursion is a
// division by that. One level needs less: only the states that the perturbation reaches from it.
package quantum

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Problem is a Hamiltonian by its terms, from order 0 on, with what is to be removed from it.
type Problem struct {
	Ring  operator.Ring
	Terms []operator.Matrix
	Rule  operator.Rule
}

// Rotation prepares the recursion for the columns of U at some states, or at all if they are nil.
func (p Problem) Rotation(states []int) *Rotation {
	change := diagonalise(p.Ring, p.Terms[0], p.Rule)
	p.Terms = seq.Map(p.Terms, change.In)
	g := &graded{Problem: p, n: len(p.Terms[0]), gaps: map[string]scalar.Scalar{}}
	for i, row := range Entries(p.Ring, p.Terms[0]) {
		g.energies = append(g.energies, row[i])
	}
	term := func(n int) operator.Matrix { return p.Terms[n] }
	recursion := effective.NewRecursion(g, term, operator.Projector(g.n, states), p.Ring.IsHermitian(p.Terms...))
	return &Rotation{recursion, change, g, states}
}

// A Rotation is the Schrieffer-Wolff rotation of a Problem. It works in a basis where H₀ is diagonal.
type Rotation struct {
	recursion *effective.Recursion[operator.Matrix]
	change    Change
	ring      *graded
	states    []int
}

// K returns a term of the effective Hamiltonian, in the rows and columns of the states.
func (r *Rotation) K(n int) operator.Matrix { return r.change.Out(r.recursion.K(n)).Select(r.states) }

// U returns a term of the rotation.
func (r *Rotation) U(n int) operator.Matrix { return r.change.Out(r.recursion.U(n)) }

// Generator returns a term of its logarithm.
func (r *Rotation) Generator(n int) operator.Matrix {
	r.recursion.Generator(len(r.ring.Terms) - 1) // all terms are found together
	return r.change.Out(r.recursion.Generator(n))
}

// Transform returns the terms of U⁻¹XU at the states.
func (r *Rotation) Transform(x []operator.Matrix) []operator.Matrix {
	terms := r.recursion.Transform(func(n int) operator.Matrix { return r.change.In(x[n]) }, len(x)-1)
	return seq.Map(terms, func(m operator.Matrix) operator.Matrix { return r.change.Out(m).Select(r.states) })
}

// Resonances returns the gaps inside the block, at whose zeros a term of some order cannot be removed.
func (r *Rotation) Resonances(order int) (gaps []scalar.Scalar) {
	_, removed := r.recursion.Residual(order)
	inside := func(i int) bool { return r.states == nil || slices.Contains(r.states, i) }
	for i, row := range removed {
		for j, x := range row {
			if inside(i) && inside(j) {
				gaps = append(gaps, r.ring.Ring.Divisors(r.ring.divide(i, j, x))...)
			}
		}
	}
	return gaps
}

// graded is the ring of the matrices of operators, for the recursion.
type graded struct {
	Problem
	n        int
	energies []scalar.Scalar
	gaps     map[string]scalar.Scalar
}

func (g *graded) Meter() *work.Meter { return g.Ring.A.Meter() }

func (g *graded) Adjoint(x operator.Matrix) operator.Matrix { return g.Ring.MatrixAdjoint(x) }

func (g *graded) Dot(left, right []operator.Matrix) operator.Matrix {
	return g.Ring.MatrixDot(g.n, left, right, nil)
}

func (g *graded) Add(x, y operator.Matrix) operator.Matrix {
	return operator.NewMatrix(g.n, func(i, j int) *operator.Operator { return g.Ring.Add(x[i][j], y[i][j]) })
}

func (g *graded) Scale(x operator.Matrix, q number.Rat) operator.Matrix {
	return operator.NewMatrix(g.n, func(i, j int) *operator.Operator { return g.Ring.Scale(x[i][j], scalar.FromRat(q)) })
}

// gap returns the energy after a term less that before it, as a function of the occupations in its middle.
func (g *graded) gap(i, j int, factors []operator.Factor) scalar.Scalar {
	key := fmt.Appendf(nil, "%d %d", i, j)
	for _, f := range factors {
		if f.Up+f.Down > 0 {
			key = append(append(key, f.Mode.Symbol...), fmt.Sprint(" ", f.Up, f.Down)...)
		}
	}
	gap, known := g.gaps[string(key)]
	if known {
		return gap
	}
	a := g.Ring.A
	after, before := operator.Occupations{}, operator.Occupations{}
	for _, f := range factors {
		middle := a.Symbol(f.Mode.Symbol)
		if f.Up+f.Down+1 == f.Mode.States() { // it goes from one end to the other, so its middle is the lowest state
			middle = scalar.FromRat(f.Mode.Occupation(0))
		}
		after[f.Mode.Symbol], before[f.Mode.Symbol] = a.Add(middle, scalar.Int(f.Up)), a.Add(middle, scalar.Int(f.Down))
	}
	gap = a.Sub(a.Subs(g.energies[i], after), a.Subs(g.energies[j], before))
	g.gaps[string(key)] = gap
	return gap
}

// atEachGap changes the terms of an entry, given their gap. Where that depends on fermions or spins, it does so at
// each of their occupations.
func (g *graded) atEachGap(i, j int, terms []operator.Term, change func(gap scalar.Scalar, t operator.Term) scalar.Scalar,
) (changed []operator.Term) {
	a := g.Ring.A
	for _, group := range operator.ByLadders(terms) {
		gap := g.gap(i, j, group[0].Factors)
		changed = append(changed, g.Ring.Tabulate(group[0], group, operator.FiniteModes(a, gap),
			func(at operator.Occupations, terms []operator.Term) []operator.Term {
				here := a.Subs(gap, at)
				for k, t := range terms {
					terms[k] = t.Times(change(here, t))
				}
				return terms
			})...)
	}
	return changed
}

func (g *graded) Split(x operator.Matrix) (kept, removed operator.Matrix) {
	r := g.Ring
	kept = operator.NewMatrix(g.n, func(i, j int) *operator.Operator { return g.kept(i, j, x[i][j], true) })
	return kept, operator.NewMatrix(g.n, func(i, j int) *operator.Operator { return r.Sub(x[i][j], kept[i][j]) })
}

// kept returns that part of an entry. If the rest is to be removed, it checks that it can be.
func (g *graded) kept(i, j int, x *operator.Operator, check bool) *operator.Operator {
	r := g.Ring
	var byFate [3][]operator.Term
	for _, t := range x.Terms {
		fate := g.Rule(i, j, t.Factors)
		byFate[fate] = append(byFate[fate], t)
	}
	resonant := func(gap scalar.Scalar, t operator.Term) (c scalar.Scalar) {
		if r.IsZero(operator.Constant(gap)) {
			c = t.Coeff
		}
		return c
	}
	if check {
		if stuck := r.Collect(g.atEachGap(i, j, byFate[operator.Remove], resonant)); !r.IsZero(stuck) {
			work.Fail("the coupling %s%s joins states of one energy at order 0, so it cannot be removed. "+
				"Keep those states together", r.Brief(stuck), g.entry(i, j))
		}
	}
	return r.Collect(append(byFate[operator.Keep], g.atEachGap(i, j, byFate[operator.ByEnergy], resonant)...))
}

func (g *graded) entry(i, j int) string {
	if g.n == 1 {
		return ""
	}
	return fmt.Sprintf(", which entry [%d, %d] has or gets,", i+1, j+1)
}

func (g *graded) KeptDot(left, right []operator.Matrix) operator.Matrix {
	x := g.Ring.MatrixDot(g.n, left, right, func(i, j int, shifts []operator.Factor) bool {
		if fate := g.Rule(i, j, shifts); fate != operator.ByEnergy {
			return fate == operator.Keep
		}
		gap := g.gap(i, j, shifts)
		return !gap.IsPlain() || gap.IsPlainZero() || operator.FiniteModes(g.Ring.A, gap) != nil
	})
	return operator.NewMatrix(g.n, func(i, j int) *operator.Operator { return g.kept(i, j, x[i][j], false) })
}

func (g *graded) Solve(removed operator.Matrix) operator.Matrix {
	return operator.NewMatrix(g.n, func(i, j int) *operator.Operator { return g.divide(i, j, removed[i][j]) })
}

func (g *graded) divide(i, j int, x *operator.Operator) *operator.Operator {
	r := g.Ring
	return r.Collect(g.atEachGap(i, j, x.Terms, func(gap scalar.Scalar, t operator.Term) (c scalar.Scalar) {
		if !r.IsZero(operator.Constant(gap)) {
			c = r.A.Div(t.Coeff, r.A.Neg(gap))
		}
		return c
	}))
}

func (g *graded) Bracket(kept func() operator.Matrix) operator.Matrix {
	if g.keepsOnlyResonances() {
		return g.Dot(nil, nil)
	}
	x := kept()
	return operator.NewMatrix(g.n, func(i, j int) *operator.Operator {
		return g.Ring.Collect(g.atEachGap(i, j, x[i][j].Terms, func(gap scalar.Scalar, t operator.Term) scalar.Scalar {
			return g.Ring.A.Mul(gap, t.Coeff)
		}))
	})
}

// keepsOnlyResonances is true of the rule that goes by energy throughout, which is the costliest.
func (g *graded) keepsOnlyResonances() bool {
	for i := range g.n {
		for j := range g.n {
			if g.Rule(i, j, nil) != operator.ByEnergy {
				return false
			}
		}
	}
	return true
}
