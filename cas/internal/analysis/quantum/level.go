package quantum

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/bloch"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Start is a Hamiltonian by its terms, from order 0 on, with a state. It has an occupation for each mode of the
// Hamiltonian, which may be a symbol.
type Start struct {
	Ring        operator.Ring
	Terms       []*operator.Operator
	Modes       []*operator.Mode
	Occupations []scalar.Scalar
}

func (p Start) at() operator.Occupations {
	at := operator.Occupations{}
	for i, m := range p.Modes {
		at[m.Symbol] = p.Occupations[i]
	}
	return at
}

// Energy returns that of the state at order 0.
func (p Start) Energy() scalar.Scalar {
	energy, _ := p.Ring.AsScalar(p.Ring.Expect(p.Terms[0], p.at()))
	return energy
}

// Level returns the terms of the level that starts from the state, by Rayleigh and Schrödinger's recursion. It fails if
// the perturbation couples the state to another of its energy, and assumes that no other gap on the way vanishes.
//
// Only the states from which the perturbation can return by the last order count, and those lie within half that
// order if every coupling goes both ways. The others are visited only to see whether one is degenerate.
func (p Start) Level() []scalar.Scalar {
	order := len(p.Terms) - 1
	unit, isolated := p.isolated()
	switch reversible := p.isReversible(); {
	case isolated && reversible:
		return p.levelWithin(order/2, unit)
	case !isolated && !reversible:
		// A degenerate state that leads here at a low order splits the level early, even if the way there is long.
		adjoint := p
		adjoint.Terms = seq.Map(p.Terms, p.Ring.Adjoint)
		adjoint.levelWithin(order, unit)
	}
	return p.levelWithin(order, unit)
}

// levelWithin is Level on the states within a distance. The gaps of the others are multiples of a unit.
func (p Start) levelWithin(depth int, unit scalar.Scalar) []scalar.Scalar {
	r, order := p.explore(depth), len(p.Terms)-1
	p.Ring.Nonzero(slices.DeleteFunc(slices.Clone(r.gaps), scalar.Scalar.IsPlainZero)...)
	if r.cut && !unit.IsPlainZero() {
		p.Ring.Nonzero(unit)
	}
	rows := r.rows()
	back := r.wayBack(rows)
	energies, _ := r.solve(rows, func(n, row int) bool { return r.distance[row] <= n && n+back[row] <= order })
	return energies
}

// A Component is an entry of a vector: the state by its levels, counted from the start's, and the value there.
type Component = struct {
	Levels []int
	Value  scalar.Scalar
}

// Vector returns all the terms of the eigenvector, in the basis of Ring.Amplitude.
func (p Start) Vector() (terms [][]Component) {
	r := p.explore(len(p.Terms) - 1)
	_, vector := r.solve(r.rows(), func(n, row int) bool { return r.distance[row] <= n })
	terms = make([][]Component, len(p.Terms))
	for row := range r.keys {
		levels := r.unpack(nil, row)
		for n := range terms {
			if p.Ring.A.Meter().Check(); !vector(n, row).IsPlainZero() {
				terms[n] = append(terms[n], Component{levels, vector(n, row)})
			}
		}
	}
	return terms
}

// isolated reports whether the state is the lowest or the highest, in a plain way: the energy is a sum over the modes,
// and each change of one of them costs a positive multiple of one unit.
func (p Start) isolated() (unit scalar.Scalar, ok bool) {
	a := p.Ring.A.Aside()
	h0 := Entries(p.Ring, operator.Matrix{{p.Terms[0]}})[0][0]
	start, farthest := p.Energy(), 0
	for _, x := range p.Terms {
		for _, t := range x.Terms {
			for _, f := range t.Factors {
				farthest = max(farthest, f.Up, f.Down)
			}
		}
	}
	farthest *= len(p.Terms) - 1
	parts := []scalar.Scalar{start}
	for i, m := range p.Modes {
		others := p.at()
		delete(others, m.Symbol)
		level, given := a.Sub(p.Occupations[i], scalar.FromRat(m.Occupation(0))).Int()
		if !given || len(operator.Poles(a, h0)) > 0 {
			return unit, false
		}
		own := a.Sub(a.Subs(h0, others), start)
		for other := level - farthest; other <= level+farthest; other++ {
			if a.Meter().Check(); other == level || !m.Has(other) {
				continue
			}
			gap := a.Subs(own, operator.Occupations{m.Symbol: scalar.FromRat(m.Occupation(other))})
			if a.IsZero(gap) {
				return unit, false
			}
			if unit.IsPlainZero() {
				unit = gap
			}
			if ratio, rational := a.Div(gap, unit).Rat(); !rational || ratio.Sign() < 0 {
				return unit, false
			}
		}
		parts = append(parts, own)
	}
	return unit, a.Same(a.Sum(parts), h0)
}

// isReversible reports whether each term is a multiple of a Hermitian one, as far as a factor I goes.
func (p Start) isReversible() bool {
	r := p.Ring
	return !slices.ContainsFunc(p.Terms[1:], func(x *operator.Operator) bool {
		return !r.IsHermitian(operator.Matrix{{x}}) && !r.IsHermitian(operator.Matrix{{r.Scale(x, r.A.I())}})
	})
}

func (r *reach) failDegenerate(n, row int) {
	work.Fail("the state is degenerate with the one that has %s, and the perturbation couples them at its order %d, so "+
		"no one level starts from it. Use effective, or eigen on matrix_of(...)",
		operator.Describe(r.Ring.A, r.occupations(row)), n)
}

func (r *reach) solve(rows [][][]sparse.Cell, keep func(n, row int) bool,
) (energies []scalar.Scalar, vector func(n, row int) scalar.Scalar) {
	a, order := r.Ring.A, len(rows)-1
	level, unit, scales, ok := r.inRationals()
	if !ok {
		return r.solveInScalars(keep)
	}
	level.Rows, level.Keep, level.Degenerate = rows, keep, r.failDegenerate
	terms, entry := level.Solve(a.Meter(), order)
	energies = []scalar.Scalar{r.Energy()}
	for n := 1; n <= order; n++ {
		energies = append(energies, a.Product(scalar.FromRat(terms[n]), unit, scales[n]))
	}
	return energies, func(n, row int) scalar.Scalar { return a.Mul(scalar.FromRat(entry(n, row)), scales[n]) }
}

// inRationals takes out a unit of energy and the powers of one coupling, and reports whether only rationals are left.
// The term of order n is then unit*scales[n] times a rational matrix.
func (r *reach) inRationals() (level bloch.Level, unit scalar.Scalar, scales []scalar.Scalar, ok bool) {
	a, ok := r.Ring.A, true
	rationals := func(xs []scalar.Scalar, unit scalar.Scalar) (qs []number.Rat) {
		for _, x := range xs {
			if !ok || unit.IsPlainZero() {
				ok = false
				return nil
			}
			var q number.Rat
			q, ok = a.Div(x, unit).Rat()
			qs = append(qs, q)
		}
		return qs
	}
	// A rational factor stays with the entries.
	symbolic := func(x scalar.Scalar) scalar.Scalar { return a.Div(x, scalar.FromRat(a.Content(x))) }
	unit = scalar.Int(1)
	if i := slices.IndexFunc(r.gaps, func(gap scalar.Scalar) bool { return !gap.IsPlainZero() }); i >= 0 {
		unit = symbolic(r.gaps[i])
	}
	gaps := rationals(r.gaps, unit)
	scales, level.Tables = []scalar.Scalar{scalar.Int(1)}, make([][]number.Rat, 1)
	first := 0 // the order of the first coupling
	for n := 1; n < len(r.tables) && ok; n++ {
		var scale scalar.Scalar
		switch items := r.tables[n].items; {
		case first == 0 && items != nil:
			first, scale = n, symbolic(a.Div(items[0], unit))
		case first > 0:
			scale = a.Mul(scales[n-first], scales[first])
		}
		scales, level.Tables = append(scales, scale), append(level.Tables, rationals(r.tables[n].items, a.Mul(unit, scale)))
	}
	if ok {
		for _, place := range r.gapOf {
			level.Gaps = append(level.Gaps, gaps[place])
		}
	}
	return level, unit, scales, ok
}

// scalars is their arithmetic, for package bloch.
type scalars struct{ *scalar.Algebra }

func (scalars) FromRat(q number.Rat) scalar.Scalar { return scalar.FromRat(q) }
func (scalars) IsZero(x scalar.Scalar) bool        { return x.IsPlainZero() }

func (r *reach) solveInScalars(keep func(n, row int) bool) ([]scalar.Scalar, func(n, row int) scalar.Scalar) {
	type matrix = bloch.Matrix[scalar.Scalar]
	a, order, now := r.Ring.A, len(r.columns)-1, 0
	start := &matrix{}
	start.Put(0, 0, scalar.Int(1))
	resolvent := &matrix{Table: make([]scalar.Scalar, len(r.gaps))}
	resolvent.Column = func(j int32) []sparse.Cell {
		place := r.gapOf[j]
		switch {
		case j == 0:
			return nil
		case r.gaps[place].IsPlainZero():
			r.failDegenerate(now, int(j))
		case resolvent.Table[place].IsPlainZero():
			resolvent.Table[place] = a.Neg(a.Inv(r.gaps[place]))
		}
		return []sparse.Cell{{Col: j, Ref: int32(place)}}
	}
	wave, reduced := bloch.NewAlgebra[scalar.Scalar](scalars{a}, len(r.keys)).Solve(bloch.Problem[scalar.Scalar]{
		Basis: start, Dual: start, Resolvents: []bloch.Product[scalar.Scalar]{{Left: resolvent}},
		Keep: func(n int) func(int32) bool { return func(row int32) bool { return keep(n, int(row)) } },
		H: func(n int) *matrix {
			now = n
			return &matrix{Table: r.tables[n].items, Column: func(j int32) []sparse.Cell {
				if int(j) >= len(r.columns[n]) {
					return nil
				}
				return r.columns[n][j]
			}}
		},
	}, order)
	energies, entries := make([]scalar.Scalar, order+1), map[[2]int]scalar.Scalar{}
	for n := range energies {
		reduced[n].Each(func(_, _ int, ref sparse.Ref) { energies[n] = reduced[n].Table[ref] })
		wave[n].Each(func(row, _ int, ref sparse.Ref) { entries[[2]int{n, row}] = wave[n].Table[ref] })
	}
	energies[0] = r.Energy()
	return energies, func(n, row int) scalar.Scalar { return entries[[2]int{n, row}] }
}
