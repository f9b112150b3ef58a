package verify

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An ExactRotation is a result of effective, with its input. Overlap and Lowdin are nil if there is none.
type ExactRotation struct {
	Separation
	H, Overlap                      [][]scalar.Scalar
	Effective, U, Generator, Lowdin [][]scalar.Scalar
	// Vectors are the basis, and Duals a witness.
	Vectors, Duals [][]scalar.Scalar
	// Preimage is a witness that gives U - U⁻¹ after so many commutators with H₀.
	Preimage func(times int) [][]scalar.Scalar
	// IsBeyond, if it is not nil, tells whether a coefficient lies wholly beyond a list of orders.
	IsBeyond func(scalar.Scalar) bool
}

// Rotation checks an exact result of effective.
func (p Place) Rotation(x ExactRotation) {
	p.Alg = p.Alg.Aside()
	p.basis(x.Separation, x.Vectors)
	x.dropLengths(p.Alg)
	if x.Given != nil && !x.Hermitian() {
		frame := p.Alg.Frame(slices.Concat(x.Given...)...)
		given := frame.InRows(x.Given).Transpose()
		p.require("the vectors are dependent", linear.RankProvisos(frame, given, given.Pivots())...)
	}
	degree, times := x.Order-x.Valuation, 0
	parts := map[string][][]scalar.Scalar{"h": x.H, "effective": x.Effective, "u": x.U, "generator": x.Generator,
		"vectors": x.Vectors, "duals": x.Duals}
	if x.Overlap != nil {
		parts["overlap"], parts["lowdin"] = x.Overlap, x.Lowdin
	}
	if x.ByEnergy {
		times = x.brackets()
		parts["preimage"] = x.Preimage(times)
	}
	if x.Given == nil {
		parts["levels"] = p.chosenLevels(x.Separation, len(x.Vectors))
	}
	tables, all := map[string]*table{}, []*table{}
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		tables[name] = p.expand(parts[name], number.Int(degree))
		all = append(all, tables[name])
	}
	algebra := exactSeries{p.ringOf(all...), degree + 1, x.IsBeyond}
	read := func(name string, val int) *series.Matrix {
		m := algebra.matrix(tables[name]).Shift(-val)
		isInput := name == "h" || name == "overlap"
		if !isInput && !m.IsZero() && (m.Val < 0 || m.End() > algebra.prec) {
			work.Fail("the result has terms beyond its order")
		}
		return m.Truncate(algebra.prec)
	}
	if algebra.ramification > 1 {
		work.Fail("the result has a fractional power")
	}
	r := &rotation[*series.Matrix]{Separation: x.Separation, seriesAlgebra: algebra, size: len(x.H),
		count: len(x.Vectors), degree: degree, h: read("h", x.Valuation), effective: read("effective", x.Valuation),
		u: read("u", 0), generator: read("generator", 0),
		vectors: read("vectors", 0).Transpose(), duals: read("duals", 0)}
	if x.Overlap != nil {
		overlap, z := read("overlap", 0), read("lowdin", 0)
		r.orthogonalise(overlap, z)
		p.isPrincipal(algebra.frame, overlap.Coeff(0), z.Coeff(0))
	}
	odd := r.separates()
	if x.ByEnergy {
		r.keepsEnergy(odd, read("preimage", 0), times)
	}
	if x.Given == nil {
		r.hasLevels(read("levels", 0))
	}
}

// dropLengths scales each vector to start with 1. That takes the roots of their lengths out of the field.
func (x *ExactRotation) dropLengths(a *scalar.Algebra) {
	vectors, duals := slices.Clone(x.Vectors), slices.Clone(x.Duals)
	scales := seq.Map(vectors, func(v []scalar.Scalar) scalar.Scalar {
		first := slices.IndexFunc(v, func(c scalar.Scalar) bool { return !c.IsPlainZero() })
		if first < 0 {
			work.Fail("a vector of the basis is zero")
		}
		return v[first]
	})
	x.Effective = seq.Map(x.Effective, slices.Clone)
	for i, scale := range scales {
		vectors[i] = linear.Scaled(a, vectors[i:i+1], a.Inv(scale))[0]
		duals[i] = linear.Scaled(a, duals[i:i+1], scale)[0]
		for j, entry := range x.Effective[i] {
			if !entry.IsPlainZero() && !a.Same(scale, scales[j]) {
				x.Effective[i][j] = a.Mul(entry, a.Div(scale, scales[j]))
			}
		}
	}
	x.Vectors, x.Duals = vectors, duals
}

// eigenvalues returns those of a matrix in order, by multiplicity.
func eigenvalues(a *scalar.Algebra, frame *scalar.Frame, m *matrix.Matrix) (values []scalar.Scalar) {
	const unknown = "lambda#"
	for _, f := range m.Spectrum() {
		values = append(values, slices.Repeat(a.Roots(a.FromCoeffs(frame.OutAll(f.Base), unknown), unknown), f.Exp)...)
	}
	slices.SortStableFunc(values, a.Order)
	return values
}

// chosenLevels returns the diagonal matrix of the levels that were asked for.
func (p Place) chosenLevels(s Separation, count int) [][]scalar.Scalar {
	frame, start := s.Start()
	values, places := eigenvalues(p.Alg, frame, start), s.Places
	if s.Near != nil {
		places, _ = linear.Nearest(p.Alg, values, *s.Near)
	}
	if len(places) != count {
		work.Fail("the basis has %d vectors, but should have %d", count, len(places))
	}
	levels := linear.Zeros(count, count)
	for i, place := range places {
		levels[i][i] = values[place]
	}
	return levels
}

// isPrincipal checks a root of the inverse of a matrix. The eigenvalues of S Z are roots of those of S, and the
// principal ones have the greatest real parts, so no others have their sum.
func (p Place) isPrincipal(frame *scalar.Frame, overlap, z *matrix.Matrix) {
	rows := frame.OutRows(overlap)
	own := p.Alg.Frame(slices.Concat(rows...)...)
	values := eigenvalues(p.Alg, own, own.InRows(rows))
	if !p.Alg.Equal(frame.Out(overlap.Mul(z).Trace()), p.Alg.Sum(seq.Map(values, p.Alg.Sqrt))) {
		work.Fail(".lowdin is not the principal root")
	}
	p.require("the overlap is singular", values...)
}

// exactSeries is the seriesAlgebra of a field, below a power.
type exactSeries struct {
	*ring
	prec     int
	isBeyond func(scalar.Scalar) bool
}

func (s exactSeries) identity(n int) *series.Matrix { return series.Identity(s.frame.Field(), n) }

func (s exactSeries) mul(x, y *series.Matrix) *series.Matrix { return x.MulLow(y, s.prec) }

func (exactSeries) addMultiple(x, y *series.Matrix, q number.Rat) *series.Matrix {
	return x.Add(y.Scale(y.K.FromRat(q)))
}

func (exactSeries) first(x *series.Matrix) *series.Matrix { return series.Constant(x.Coeff(0)) }

func (exactSeries) mask(x *series.Matrix, keep func(i, j int) bool) *series.Matrix {
	return series.FromEntries(x.K, x.Rows, x.Cols, func(i, j int) series.Series {
		if keep(i, j) {
			return x.Entry(i, j)
		}
		return series.Zero(x.K, x.Prec)
	})
}

func (s exactSeries) vanishes(what string, x *series.Matrix) {
	if s.isBeyond != nil {
		x = x.MapEntries(x.K, func(c field.Elem) field.Elem {
			if x.K.IsZero(c) || s.isBeyond(s.frame.Out(c)) {
				return x.K.Zero()
			}
			return c
		})
	}
	s.ring.vanishes(what, x)
}
