package quantum

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Grading says what the terms of a Hamiltonian are counted by.
//
// With one small parameter, term n is the coefficient of the power First + n*Step of its local variable. With
// several it is the part of total degree n, which still holds them.
type Grading struct {
	Ring  operator.Ring
	Place multi.Place
	// At is the point, if there is only one parameter.
	At          expand.Point
	First, Step number.Rat
	// Last is the highest power, or total degree, that is wanted.
	Last number.Rat
}

// IsSingle reports whether there is only one small parameter.
func (g *Grading) IsSingle() bool { return len(g.Place.Symbols) == 1 }

// Len returns the number of terms.
func (g *Grading) Len() int {
	n := g.Last.Sub(g.First).Div(g.Step).Floor()
	work.Within(n.Float64(), g.Ring.A.Meter().Limits().Order, "order", "the number of terms")
	count, _ := n.Int()
	return max(count+1, 0)
}

func (g *Grading) power(n int) number.Rat { return g.First.Add(g.Step.Mul(number.Int(n))) }

// Remainder returns the order term that follows the terms, for one parameter.
func (g *Grading) Remainder() *expand.Series {
	return expand.Remainder(g.Ring.A, g.Place.Symbols[0], g.At, g.power(g.Len()))
}

// Scale returns what term n is multiplied by.
func (g *Grading) Scale(n int) scalar.Scalar {
	if !g.IsSingle() {
		return scalar.Int(1)
	}
	return unknown.Local(g.Ring.A, expand.Remainder(g.Ring.A, g.Place.Symbols[0], g.At, g.Last), g.power(n))
}

// A piece is a term of one entry, at one power.
type piece struct {
	i, j  int
	power number.Rat
	term  operator.Term
}

func (g *Grading) pieces(m operator.Matrix) (pieces []piece) {
	known := map[string][]expand.Term{}
	for i, row := range m {
		for j, x := range row {
			for _, t := range x.Terms {
				key := t.Coeff.Key()
				if _, seen := known[key]; !seen {
					known[key] = g.expand(t.Coeff)
				}
				for _, u := range known[key] {
					pieces = append(pieces, piece{i, j, u.Power, t.Times(u.Coeff)})
				}
			}
		}
	}
	return pieces
}

func (g *Grading) expand(c scalar.Scalar) (terms []expand.Term) {
	a := g.Ring.A
	if !g.Place.Holds(a, c) {
		return []expand.Term{{Coeff: c}}
	}
	if !g.IsSingle() {
		total, _ := g.Last.Int()
		s := multi.Ring{A: a, Nonzero: g.Ring.Nonzero}.Expand(g.Place, c, multi.Orders{Total: total})
		for _, t := range s.Terms {
			if slices.Min(t.Monomial) < 0 {
				work.Fail("%s has a pole, and with several small parameters only power series will do", a.Brief(c))
			}
			terms = append(terms, expand.Term{Power: number.Int(t.Monomial.Degree()),
				Coeff: a.Mul(t.Coeff, g.Place.Scalar(a, t.Monomial))})
		}
		return terms
	}
	s := expand.Scalar(a, c, g.Place.Symbols[0], g.At, g.Last)
	g.Ring.Nonzero(s.Nonzero()...)
	if s.Point().Side != expand.Both {
		g.At = s.Point()
	}
	terms = s.Terms(a)
	if slices.ContainsFunc(terms, func(t expand.Term) bool { return g.Place.Holds(a, t.Coeff) }) {
		work.Fail("%s is no series in powers of %s alone", a.Brief(c), g.Place.Names())
	}
	return terms
}

// Fit chooses the first power and the step so that they suit a matrix, and returns its terms.
func (g *Grading) Fit(m operator.Matrix) []operator.Matrix {
	pieces, steps := g.pieces(m), 1
	g.First = number.Rat{}
	for _, p := range pieces {
		if p.power.Cmp(g.First) < 0 {
			g.First = p.power
		}
		work.Within(number.FromInt(p.power.Den()).Float64(), g.Ring.A.Meter().Limits().Order, "order", "the ramification")
		steps = number.LCMInt(steps, int(p.power.Den().Int64()))
	}
	g.Step = number.Frac(1, steps)
	return g.sort(len(m), pieces)
}

// Terms returns those of a matrix, which must have no other powers than the grading has.
func (g *Grading) Terms(m operator.Matrix) []operator.Matrix { return g.sort(len(m), g.pieces(m)) }

func (g *Grading) sort(size int, pieces []piece) []operator.Matrix {
	lists := map[[3]int][]operator.Term{}
	for _, p := range pieces {
		n, whole := p.power.Sub(g.First).Div(g.Step).Int()
		if !whole || n < 0 {
			work.Fail("the power %v of %s does not go with those in H", p.power, g.Place.Names())
		}
		lists[[3]int{n, p.i, p.j}] = append(lists[[3]int{n, p.i, p.j}], p.term)
	}
	terms := make([]operator.Matrix, g.Len())
	for n := range terms {
		terms[n] = operator.NewMatrix(size, func(i, j int) *operator.Operator { return g.Ring.Collect(lists[[3]int{n, i, j}]) })
	}
	return terms
}

// Relative returns the grading of the rotation, which starts from the power 0 and has as many terms.
func (g *Grading) Relative() *Grading {
	relative := *g
	relative.First, relative.Last = number.Rat{}, g.Last.Sub(g.First)
	return &relative
}

// Sum undoes Terms.
func (g *Grading) Sum(term func(n int) operator.Matrix) operator.Matrix {
	var terms []operator.Matrix
	var scales []scalar.Scalar
	for n := range g.Len() {
		terms, scales = append(terms, term(n)), append(scales, g.Scale(n))
	}
	return operator.NewMatrix(len(terms[0]), func(i, j int) *operator.Operator {
		parts := make([]*operator.Operator, len(terms))
		for n, t := range terms {
			parts[n] = g.Ring.Scale(t[i][j], scales[n])
		}
		return g.Ring.Add(parts...)
	})
}
