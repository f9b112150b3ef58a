package numeric

import (
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Problem asks for the eigenvalues of A(t) = t^Val*(A0 + A1*t + ...), where t^Ramification is the user's variable.
type Problem struct {
	Meter *work.Meter
	Goal  Goal

	Size, Val, Ramification int
	// Prec is the least power of t that is not wanted. It is positive, and Val is not.
	Prec int
	A    func(*Attempt) Terms
	// Parts are sets of states that A does not couple at any order.
	Parts [][]int
	// Symmetry tells what is known of so many of the first terms.
	Symmetry func(terms int) Symmetry
	// Exact returns the exact side of the problem on one of the parts.
	Exact func(states []int) Exact

	// Tolerance, unless it is 0, is the distance below which levels are merged. There must then be one part.
	Tolerance number.Rat
	// Places, if not nil, choose levels by their places in the sorted values, from 0. Near, if not nil,
	// chooses those that start nearest to it.
	Places []int
	Near   func(*Attempt) ball.Complex

	// Back, if not nil, multiplies each vector before it is normalised. There must then be one part.
	Back func(*Attempt) Terms
	// Unit asks for vectors of length 1, as measured by Metric if that is not nil.
	Unit   bool
	Metric func(*Attempt) Terms
	// ExactVectors leaves the vectors to the exact solver.
	ExactVectors bool

	// Changed is set by the solver, to about the most that merging levels changed an entry of a block.
	Changed float64

	parts []*part
}

// Symmetry is what makes results real. Either kind makes the eigenvalues come in conjugate pairs.
type Symmetry struct{ Real, Hermitian bool }

// Exact answers what balls cannot.
type Exact interface {
	// Terms returns A0, A1, ..., and Whole returns A over a field that holds t.
	Terms(count int) []*matrix.Matrix
	Whole() *matrix.Matrix
	// Solve expands the levels of the multiple eigenvalues of A0, or with all set, every level.
	Solve(all bool) Solution
}

// A Solution has exact levels, and gives them as balls.
type Solution interface {
	// Others returns the eigenvalues of A0 that were left out.
	Others(a *Attempt) []ball.Complex
	Levels(a *Attempt, vectors bool) []*Level
}

// A Level is one place in the list of eigenvalues.
type Level struct {
	Value Series
	// Vector is nil if it was not asked for, or if the matrix is defective and has too few.
	Vector []Series
	// Merged is a number shared by the levels that the tolerance took as one at the first order, and 0 for others.
	Merged int
	// Gap is the distance at the first order to a coupled level that is so close that the series is
	// of little use, and is 0 if there is none.
	Gap float64

	// further has the terms beyond the precision that were needed to tell the vectors apart.
	further []ball.Complex
}

// A part is a set of states, with the method that earlier attempts have found it to need.
type part struct {
	states []int
	exact  Exact
	route  route
	// doubts counts the attempts whose clusters were not proved.
	doubts int
	// proved has the claims that a certificate has settled, so that more bits do not ask again.
	proved map[string]bool
}

type route int

const (
	byDiscs  route = iota // a few simple levels, located in floats
	byBlocks              // the whole of A0 is diagonalised
	byHalves              // multiple eigenvalues of A0 exactly, and the simple ones in balls
	byExact
)

// switchTo ends the attempt, for one in which the part takes another route.
func (p *part) switchTo(r route) {
	p.route = r
	work.Throw(errAgain)
}

// A start is an eigenvalue of A0, and how many levels begin there.
type start struct {
	value ball.Complex
	count int
}

// A method has found the starts of one part, and can expand the levels of some of them.
type method interface {
	starts() []start
	// expand returns the levels of each of the starts with the given indices.
	expand(wanted []int) [][]*Level
}

// A run is an attempt at a problem.
type run struct {
	*Attempt
	*Problem
	vectors bool
	whole   Terms
	// used is how many terms of A were read.
	used    int
	changed float64
}

// Values returns the levels that were asked for, in order.
func (p *Problem) Values() []*Level {
	// Below this size, or above this share of the levels, it is as quick to diagonalise.
	const discsFrom, share = 16, 12
	for _, states := range p.Parts {
		few := p.Near != nil || p.Places != nil && share*len(p.Places) <= len(states)
		own := &part{states: states, exact: p.Exact(states), route: byBlocks, proved: map[string]bool{}}
		if few && len(states) >= discsFrom && p.Tolerance.IsZero() {
			own.route = byDiscs
		}
		p.parts = append(p.parts, own)
	}
	return p.solve(false)
}

// Vectors returns the vectors of the levels that Values gave.
func (p *Problem) Vectors(values []*Level) [][]Series {
	for _, own := range p.parts {
		if p.ExactVectors {
			own.route = byExact
		}
	}
	found := p.solve(true)
	// More bits may sort near ties in another way, so the levels are matched by their series.
	return seq.Map(values, func(lv *Level) []Series {
		i := slices.IndexFunc(found, func(other *Level) bool { return other != nil && mayEqual(lv.Value, other.Value) })
		if i < 0 {
			work.FailAs(work.ErrUndecided, "cannot decide which vector belongs to which of two nearly equal levels. Ask for more digits")
		}
		vector := found[i].Vector
		found[i] = nil
		return vector
	})
}

func (p *Problem) solve(vectors bool) []*Level {
	// A level that is followed alone loses about half as many bits as the whole decomposition does.
	spare := 16 + 4*bits.Len(uint(p.Size)) + 4*(p.Prec-p.Val)
	if !slices.ContainsFunc(p.parts, func(own *part) bool { return own.route != byDiscs }) {
		spare /= 2
	}
	const doubt = "some levels are neither told apart nor proved equal. If they are meant to be equal, give tolerance="
	return Prove(p.Meter, p.Goal, spare, doubt, func(a *Attempt) []*Level {
		r, terms := &run{Attempt: a, Problem: p, vectors: vectors}, p.A(a)
		r.whole = func(k int) *ball.Matrix {
			r.used = max(r.used, k+1)
			return terms(k)
		}
		levels := r.choose(seq.Map(p.parts, r.begin))
		p.Changed = r.changed
		for _, lv := range levels {
			if !vectors {
				lv.Value.require(a)
			}
			for _, component := range lv.Vector {
				component.require(a)
			}
		}
		return levels
	})
}

// begin finds the starts of a part.
func (r *run) begin(p *part) method {
	r.Meter.Report("eigenvalues at order 0", 0, 0)
	a := r.whole
	if len(r.parts) > 1 {
		a = a.Select(p.states, p.states)
	}
	switch p.route {
	case byDiscs:
		return r.locate(p, a)
	case byBlocks:
		return r.decompose(p, a)
	}
	return r.halve(p, a)
}

// count is the number of terms of a value.
func (r *run) count() int { return r.Prec - r.Val }

// isOwnConjugate reports whether the conjugate of a start can be no other start. Where the spectrum is
// symmetric, it is then real.
func isOwnConjugate(starts []start, i int) bool {
	mirror := starts[i].value.Conj()
	for j, s := range starts {
		if j != i && s.value.Overlaps(mirror) {
			return false
		}
	}
	return true
}

// levelsOf returns the levels of a branch that is finished.
func (r *run) levelsOf(p *part, b *branch) []*Level {
	var basis Terms
	if r.vectors {
		basis = r.normalise(p, b)
	}
	symmetry, coeffs := r.Symmetry(r.used), b.values
	if b.ownConjugate && (symmetry.Real || symmetry.Hermitian) {
		coeffs = seq.Map(coeffs, realPart)
	}
	levels := make([]*Level, b.size)
	for j := range levels {
		levels[j] = &Level{Value: Series{r.Ramification, r.Val, r.Prec, coeffs[:r.count()]}, further: coeffs[r.count():]}
		for i := 0; basis != nil && i < basis(0).Rows; i++ {
			component := basis.Entry(i, j, r.Prec)
			if b.ownConjugate && symmetry.Real {
				component = seq.Map(component, realPart)
			}
			levels[j].Vector = append(levels[j].Vector, Series{r.Ramification, 0, r.Prec, component})
		}
		r.embed(p, levels[j])
	}
	return levels
}

// embed gives the vector of a level its zeros in the other parts.
func (r *run) embed(p *part, lv *Level) {
	if lv.Vector == nil || len(r.parts) == 1 {
		return
	}
	whole := slices.Repeat([]Series{{Ramification: r.Ramification, Prec: r.Prec}}, r.Size)
	for i, state := range p.states {
		whole[state] = lv.Vector[i]
	}
	lv.Vector = whole
}
