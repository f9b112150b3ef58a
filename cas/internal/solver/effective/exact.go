package effective

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Exact is the Arithmetic of matrices over a field. Its Adjoint is the transpose, since a field knows no conjugates.
type Exact struct {
	K field.Field
	// Gaps has what the dividers so far took to be nonzero.
	Gaps field.Provisos
}

// Meter returns that of the field.
func (e *Exact) Meter() *work.Meter { return e.K.Meter() }

// Zero returns the zero matrix of a shape.
func (e *Exact) Zero(rows, cols int) *matrix.Matrix {
	const entryBytes = 16
	e.Meter().Reserve(entryBytes * float64(rows) * float64(cols))
	return matrix.Zero(e.K, rows, cols)
}

// Identity returns the identity matrix.
func (e *Exact) Identity(n int) *matrix.Matrix { return matrix.Identity(e.K, n) }

// Dot returns a sum of products.
func (*Exact) Dot(left, right []*matrix.Matrix) *matrix.Matrix { return matrix.Dot(left, right) }

// Add returns x + y.
func (*Exact) Add(x, y *matrix.Matrix) *matrix.Matrix { return x.Add(y) }

// Scale returns q*x.
func (e *Exact) Scale(x *matrix.Matrix, q number.Rat) *matrix.Matrix {
	if q.Neg().IsOne() {
		return x.Neg()
	}
	return x.Scale(e.K.FromRat(q))
}

// Adjoint returns the transpose.
func (*Exact) Adjoint(x *matrix.Matrix) *matrix.Matrix { return x.Transpose() }

// Mask keeps some entries.
func (e *Exact) Mask(x *matrix.Matrix, keep func(i, j int) bool) *matrix.Matrix {
	zero := e.K.Zero()
	return matrix.New(e.K, x.Rows, x.Cols, func(i, j int) field.Elem {
		if keep(i, j) {
			return x.At(i, j)
		}
		return zero
	})
}

// Divider solves X b - a X = R. It inverts a polynomial of the larger matrix, whose degree is the size of the smaller.
func (e *Exact) Divider(a, b *matrix.Matrix) func(*matrix.Matrix) *matrix.Matrix {
	switch {
	case a.Rows == 1 && b.Rows == 1:
		gap := e.K.Sub(b.At(0, 0), a.At(0, 0))
		inverse := e.K.Inv(gap)
		e.Gaps = e.Gaps.Defined(e.K, gap, inverse)
		return func(r *matrix.Matrix) *matrix.Matrix { return r.Scale(inverse) }
	case a.Rows < b.Rows:
		divide := e.Divider(b.Transpose(), a.Transpose())
		return func(r *matrix.Matrix) *matrix.Matrix { return divide(r.Transpose()).Transpose().Neg() }
	}
	s := matrix.NewSylvester(a, b)
	e.Gaps = e.Gaps.Union(s.Gaps())
	return func(r *matrix.Matrix) *matrix.Matrix { return s.Solve(r.Neg()) }
}

// Transform prepares the rotation of a power series through a degree. The overlap may be nil, and otherwise first
// is its inverse square root at order 0.
func (e *Exact) Transform(h, overlap Terms[*matrix.Matrix], first *matrix.Matrix, basis Basis[*matrix.Matrix], g Goal,
	degree int,
) *Transformation[*matrix.Matrix] {
	p := Problem[*matrix.Matrix]{Arithmetic: e, Monomials: series.NewMonomials(e.Meter(), 1, degree),
		Basis: basis, Goal: g}
	if overlap != nil {
		p.Lowdin = Lowdin(e, p.Monomials, overlap, first)
	}
	h = Sandwich(e, p.Monomials, p.Lowdin, h)
	p.H = cached(func(m int) *matrix.Matrix { return basis.In(e, h(m)) })
	h0 := p.H(0)
	if h0 == nil {
		h0 = e.Zero(g.Size, g.Size)
	}
	g.Check(func(i, j int) bool { return field.Nonzero(e.K, h0.At(i, j)) })
	p.Start = refine(h0, g)
	p.SelfAdjoint = !slices.ContainsFunc(matrix.Span(0, degree+1), func(m int) bool {
		return p.H(m) != nil && !p.H(m).Equal(p.H(m).Transpose())
	})
	if field.IsRationals(e.K) {
		p.Stretch = func(inverseGaps *matrix.Matrix) Stretch[*matrix.Matrix] {
			terms := series.NewMatrix(e.K, g.Size, g.Size, 0, seq.Map(matrix.Span(0, degree+1), p.H), degree+1)
			steps := [][]*matrix.Matrix{{inverseGaps}}
			if len(g.States) > 1 { // to normalise U halves its terms
				steps = append(steps, []*matrix.Matrix{matrix.Scalar(e.K, 1, e.K.FromRat(number.Frac(1, 2)))})
			}
			return series.NewStretch(terms, steps...)
		}
	}
	return Transform(p)
}

// refine divides H₀ into the sets of states that it couples. It splits a set into its primary parts only if some of
// those are degenerate with a set that it is to be separated from, since that brings new divisors.
func refine(h0 *matrix.Matrix, g Goal) Start[*matrix.Matrix] {
	k, ring, sets := h0.K, field.PolysOver(h0.K), matrix.Components(h0)
	separates, places := g.Separates(), g.places()
	charpolys := seq.Map(sets, func(set []int) func() field.Poly { return field.Lazy(h0.Select(set, set).Charpoly) })
	meets := func(i, j int) bool {
		x, y := sets[i][0], sets[j][0]
		if !separates(x, y) || g.Isolated && (places[x] < 0 || places[y] < 0) {
			return false
		}
		return i == j || ring.GCD(charpolys[i](), charpolys[j]()).Degree() > 0
	}
	start := Start[*matrix.Matrix]{H: h0, Conjugates: conjugates}
	var factors []field.Poly // of each cell, or nil
	for i, set := range sets {
		k.Meter().Check()
		block := h0.Select(set, set)
		if len(set) > 1 && !g.ByEnergy && !slices.ContainsFunc(matrix.Span(0, len(sets)), func(j int) bool {
			return meets(i, j)
		}) {
			start.Cells, factors = append(start.Cells, Cell{States: set}), append(factors, nil)
			continue
		}
		spectrum := block.Spectrum()
		if len(spectrum) > 1 {
			splitPrimary(&start, set, spectrum)
		}
		for _, f := range spectrum {
			own := set[:f.Base.Degree()*f.Exp]
			set = set[len(own):]
			for _, part := range matrix.Components(start.H.Select(own, own)) {
				states := seq.Map(part, func(i int) int { return own[i] })
				start.Cells = append(start.Cells, Cell{States: states, Several: f.Base.Degree() > 1})
				factors = append(factors, f.Base)
			}
		}
	}
	order := matrix.Span(0, len(factors))
	slices.SortStableFunc(order, func(i, j int) int { return ring.Compare(factors[i], factors[j]) })
	for n, i := range order {
		start.Cells[i].Level = n
		if n > 0 && factors[i] != nil && ring.Equal(factors[i], factors[order[n-1]]) {
			start.Cells[i].Level = start.Cells[order[n-1]].Level
		}
	}
	return start
}

// splitPrimary gives a set of states the basis of its primary parts, in the order of the spectrum.
func splitPrimary(start *Start[*matrix.Matrix], set []int, spectrum []field.PolyPower) {
	if start.Right == nil {
		k, n := start.H.K, start.H.Rows
		start.H, start.Right, start.Left = start.H.Clone(), matrix.Identity(k, n), matrix.Identity(k, n)
	}
	block := start.H.Select(set, set)
	right := matrix.Stack(seq.Map(spectrum, func(f field.PolyPower) *matrix.Matrix {
		return block.PrimarySpace(f).Form
	})...).Transpose()
	left := right.Inverse()
	start.Right.Place(set, set, right)
	start.Left.Place(set, set, left)
	start.H.Place(set, set, left.Mul(block).Mul(right))
}

// conjugates is for two matrices whose eigenvalues are the roots of one irreducible f. It needs none of those roots.
//
// Let x and y multiply by the diagonalisable parts, from the left and from the right, and Δ = (f(x) - f(y))/(x - y).
// Then Δ/f'(x) is 1 where x = y, and 0 elsewhere. The derivative of (x - y) Δ is (x - y) ∂Δ/∂x + Δ = f'(x),
// so elsewhere (∂Δ/∂x)/f'(x) inverts x - y. The nilpotent parts add a geometric series, which ends.
func conjugates(a, b *matrix.Matrix) (resonant, divide func(*matrix.Matrix) *matrix.Matrix) {
	x, f := a.Semisimple()
	y, _ := b.Semisimple()
	ring := field.PolysOver(a.K)
	scale := x.Eval(ring.Diff(f)).Inverse()
	// The coefficient of y^j in Δ is f[j+1:], as a polynomial in x.
	combination := func(of func(field.Poly) field.Poly) func(*matrix.Matrix) *matrix.Matrix {
		weights := seq.Map(matrix.Span(1, len(f)), func(j int) *matrix.Matrix { return scale.Mul(x.Eval(of(f[j:]))) })
		return func(r *matrix.Matrix) *matrix.Matrix {
			powers := []*matrix.Matrix{r}
			for j := range weights[1:] {
				powers = append(powers, powers[j].Mul(y))
			}
			return matrix.Dot(weights, powers)
		}
	}
	invert, left, right := combination(ring.Diff), a.Sub(x), b.Sub(y)
	return combination(func(g field.Poly) field.Poly { return g }), func(r *matrix.Matrix) *matrix.Matrix {
		sum := matrix.Zero(r.K, r.Rows, r.Cols)
		for !r.IsZero() {
			step := invert(r).Neg()
			sum, r = sum.Add(step), left.Mul(step).Sub(step.Mul(right))
		}
		return sum
	}
}
