package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// An exactRotation is effective without digits.
type exactRotation struct {
	*separation
	space subspace.Subspace
	// l has H, the overlap and perhaps an observable, and starts their first powers.
	l      *adapt.Local
	starts []int
	ar     *effective.Exact
	t      *effective.Transformation[*matrix.Matrix]
}

func (s *separation) solveExactly() *exactRotation {
	r := &exactRotation{separation: s, space: s.findSubspace()}
	if f := s.first(); f.root() != nil && s.hermitian() {
		s.c.Positive(slices.DeleteFunc(slices.Clone(f.lengths), s.c.Alg.IsConstant)...)
	} else {
		s.c.Nonzero(f.lengths...)
	}
	s.c.Nonzero(r.space.Nonzero...)
	r.solve(nil)
	return r
}

// solve prepares the rotation, to the degree that H needs or else an observable, and fails if it meets an obstacle.
func (r *exactRotation) solve(observable stack) {
	f := r.first()
	r.l, r.starts = f.Local, []int{f.val}
	constants := slices.Concat(f.root()...)
	if _, ok := r.space.States(); !ok {
		constants = append(constants, r.space.Scalars()...)
	}
	if len(constants) > 0 || observable != nil {
		r.l, r.starts = r.near(append(r.stack(), observable...), constants...)
	}
	degree := r.ends.Orders.Total - f.val
	if observable != nil {
		degree = r.ends.Orders.Total - r.starts[len(r.starts)-1]
	}
	var overlap effective.Terms[*matrix.Matrix]
	var root *matrix.Matrix
	if r.overlap != nil {
		overlap, root = r.terms(1, degree), r.l.Frame.InRows(f.root())
	}
	basis, goal := r.arrange(r.space, r.l.Frame)
	r.ar = &effective.Exact{K: r.l.Frame.Field()}
	r.t = r.ar.Transform(r.terms(0, degree), overlap, root, basis, goal, degree)
	if r.t.HasDegeneracy() {
		for n := 1; n <= degree; n++ {
			r.requireClear(n)
		}
	}
}

// terms returns those of one matrix of the stack, from its first.
func (r *exactRotation) terms(i, degree int) effective.Terms[*matrix.Matrix] {
	known := layerOf(r.l.Source.Below(r.starts[i]+degree+1), i, len(r.rows))
	return func(m int) *matrix.Matrix { return known.Term(r.starts[i] + m) }
}

// requireClear fails if a coupling of some degree joins degenerate states, unless it is beyond a list of orders.
func (r *exactRotation) requireClear(degree int) {
	obstacles := r.t.Obstacles(degree)[degree]
	for n := 0; obstacles != nil && n < len(obstacles.Data); n++ {
		if x, order := obstacles.Data[n], r.starts[0]+degree; field.Nonzero(obstacles.K, x) {
			term := expand.FromField(r.l.Frame, series.Monomial(obstacles.K, x, order), r.symbol, r.at, 1)
			if coupling := adapt.Within(r.c, r.sum(term), r.ends); !r.c.Equal(coupling, scalar.Scalar{}) {
				failToRemove(r.c, r.t.Goal, n/obstacles.Cols, n%obstacles.Cols, order, coupling,
					r.l.Conditions(r.ar.Gaps)...)
			}
		}
	}
}

// write returns a series that starts at a power, as polynomials below another. A block is on the subspace.
func (r *exactRotation) write(terms []*matrix.Matrix, val, prec int, isBlock bool) value.Value {
	n := len(r.rows)
	if isBlock {
		n = len(r.space.Vectors)
	}
	entries := r.l.SeriesMatrix(series.NewMatrix(r.ar.K, n, n, val, terms, prec))
	for i := 0; isBlock && r.space.Squares != nil && i < n; i++ {
		for j, x := range entries[i] {
			if i != j && !x.IsZero() {
				entries[i][j] = x.MulScalar(r.c.Alg, r.space.Ratio(r.c.Alg, i, j))
			}
		}
	}
	return value.Of(seq.MapRows(entries, r.sum))
}

func (r *exactRotation) polynomials(name string) polynomials {
	var terms []*matrix.Matrix
	val := 0
	switch name {
	case "H":
		terms, val = r.t.Hamiltonian(), r.starts[0]
	case "U":
		terms = r.t.Rotation()
	case "generator":
		terms = r.t.Generator()
	case "lowdin":
		terms = r.t.Orthogonaliser()
	}
	p := polynomials{shown: func() value.Value {
		return adapt.Within(r.c, r.write(terms, val, r.ends.Orders.Total+1, name == "H"), r.ends)
	}}
	if r.ends.Orders.Each != nil || r.starts[0] < val {
		p.witness = func() value.Value { return r.write(terms, val, val+len(terms), name == "H") }
	}
	return p
}

func (r *exactRotation) series(h value.Value) value.Value { return r.c.WithRemainder(h, r.ends) }

func (r *exactRotation) basis() value.Value {
	vectors := r.space.Normalised(r.c.Alg).Vectors
	r.c.Nonzero(r.divisors(value.Of(vectors))...)
	return showBasis(r.c, vectors)
}

func showBasis[T any](c *command.Call, vectors [][]T) value.Value {
	return asColumns(c, seq.Map(vectors, func(v []T) value.List { return value.Of(v).(value.List) }))
}

// assume needs only what the part divides by. Another gap may close: the terms are continuous there.
func (r *exactRotation) assume(part value.Value) {
	r.c.Nonzero(slices.Concat(r.l.Nonzero, r.divisors(part), r.energyGaps())...)
}

// energyGaps returns all those that a coupling meets, if what changes the energy is to be removed. Where one of them
// closes, that coupling is kept.
func (r *exactRotation) energyGaps() []scalar.Scalar {
	if !r.t.Goal.ByEnergy || !field.HasParameters(r.ar.K) {
		return nil
	}
	u := r.t.Rotation()
	gaps := r.divisors(adapt.Within(r.c, r.write(u, 0, len(u), false), r.ends))
	if r.ends.Orders.Each != nil {
		return gaps
	}
	return append(gaps, r.l.Conditions(r.ar.Gaps)...)
}

// Gaps returns all those that a coupling meets. It makes the rotation adapt.Gapped.
func (r *exactRotation) Gaps() []scalar.Scalar {
	r.t.Rotation()
	return r.l.Conditions(r.ar.Gaps)
}

// divisors returns the factors of the denominators in a part, but for the small parameters. One that the input has too
// counts only if it is a gap.
func (r *exactRotation) divisors(part value.Value) (factors []scalar.Scalar) {
	if !field.HasParameters(r.ar.K) {
		return nil
	}
	a, seen := r.c.Alg.Aside(), map[string]bool{}
	unseen := func(x scalar.Scalar) (found []scalar.Scalar) {
		if _, isRational := x.Rat(); isRational {
			return nil
		}
		_, below := x.View()
		for _, f := range below {
			if key := f.Base.String(); !seen[key] {
				seen[key], found = true, append(found, a.FromPoly(f.Base))
			}
		}
		return found
	}
	for _, x := range slices.Concat(r.l.Rows...) {
		unseen(x)
	}
	for _, gap := range r.l.Frame.OutAll(r.ar.Gaps.In(r.ar.K)) {
		top, _ := gap.View()
		delete(seen, top.String())
	}
	value.Map(part, func(v value.Value) value.Value {
		x, _ := value.AsScalar(v)
		factors = append(factors, unseen(x)...)
		return v
	})
	factors = slices.DeleteFunc(factors, func(f scalar.Scalar) bool { return r.holdsParameter([][]scalar.Scalar{{f}}) })
	return slices.Concat(seq.Map(factors, r.irreducible)...)
}

// irreducible factors a divisor over the field of the problem, where a root of a symbol may split it further. The
// length of a vector may lie outside that field, and stays as it is.
func (r *exactRotation) irreducible(divisor scalar.Scalar) []scalar.Scalar {
	factors, k := []scalar.Scalar{divisor}, r.ar.K
	partial.Succeeds(func() {
		factors = r.l.Frame.OutAll(field.Provisos{}.Nonzero(k, r.l.Frame.In(divisor)).In(k))
	})
	return factors
}

func (r *exactRotation) later() []scalar.Scalar {
	if !field.HasParameters(r.ar.K) {
		return nil
	}
	terms := r.t.Borders
	if r.t.Basis.Right != nil {
		terms = r.t.Rotation
	}
	all := terms()
	if r.overlap != nil {
		all = append(all, r.t.Orthogonaliser()...)
	}
	parts := value.List{value.Of(r.space.Normalised(r.c.Alg.Aside()).Vectors)}
	for _, term := range all {
		if term != nil {
			parts = append(parts, value.Of(r.l.Frame.OutRows(term)))
		}
	}
	return slices.Concat(r.l.Nonzero, r.divisors(parts))
}

// Transform solves again, since X may need a larger field, or with a pole more terms.
func (r *exactRotation) Transform(c *command.Call) value.Value {
	s := *r.separation
	s.c = c
	again := &exactRotation{separation: &s, space: r.space}
	again.solve(stack{{"X", r.readObservable(c)}})
	last, order := len(again.starts)-1, r.ends.Orders.Total
	terms := again.t.Observable(again.terms(last, order-again.starts[last]))
	block := adapt.Within(c, again.write(terms, again.starts[last], order+1, true), r.ends)
	again.assume(block)
	return c.WithRemainder(block, r.ends)
}

func (r *exactRotation) check(v claim.Part, read func(name string) claim.Part) {
	n, m := len(r.rows), len(r.space.Vectors)
	scaled := func(name string, size int) [][]scalar.Scalar { return r.scale(read(name).Matrix(size, size)) }
	claimed := verify.ExactRotation{Separation: r.claim(m, r.starts[0]), H: r.l.Rows[:n], Effective: scaled("H", m),
		U: scaled("U", n), Generator: scaled("generator", n), Vectors: v.Field("basis").Matrix(m, n),
		Duals: r.space.Normalised(r.c.Alg.Aside()).Duals}
	if r.overlap != nil {
		claimed.Overlap, claimed.Lowdin = r.l.Rows[n:], scaled("lowdin", n)
	}
	claimed.Preimage = func(times int) [][]scalar.Scalar {
		terms := r.t.Preimage(times)
		rows, _ := value.AsMatrix(r.write(terms, 0, len(terms), false))
		return r.scale(rows)
	}
	if r.ends.Orders.Each != nil {
		claimed.IsBeyond = func(x scalar.Scalar) bool {
			return r.c.Equal(adapt.Within(r.c, x, r.ends), scalar.Scalar{})
		}
	}
	v.Place(r.l.Place).Rotation(claimed)
}
