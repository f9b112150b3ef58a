package verify

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An ApproximateRotation is an ExactRotation with digits. Its parts are polynomials in symbols that are near 0, and
// H and Overlap have a term for each of the monomials.
type ApproximateRotation struct {
	Separation
	Symbols   []string
	Monomials *series.Monomials
	// Beyond has the monomials that a list of orders leaves out.
	Beyond                          multi.Ideal
	H, Overlap                      *enclose.Matrix
	Effective, U, Generator, Lowdin [][]*approx.Scalar
	// The basis and the witness of its complement are either exact or not.
	Exact, ExactDuals [][]scalar.Scalar
	Vectors           [][]*approx.Scalar
	Duals             *ball.Matrix
	Preimage          func(times int) []*ball.Matrix
}

// RotationWithinBounds is Rotation for approximate results.
func (p Place) RotationWithinBounds(x ApproximateRotation) {
	a, n := p.Alg, len(x.U)
	s := ballSeries{ball.New(a.Meter(), ball.BitsFor(x.Effective[0][0].Digits())+32), a, x}
	input := func(m *enclose.Matrix) ballTerms {
		return ballTerms{n, n, seq.Map(matrix.Span(0, x.Monomials.Len()), m.Terms(s.c))}
	}
	r := &rotation[ballTerms]{Separation: x.Separation, seriesAlgebra: s, size: n, count: len(x.Effective),
		degree: x.Order - x.Valuation, h: input(x.H), effective: s.read(x.Effective), u: s.read(x.U),
		generator: s.read(x.Generator)}
	if x.Exact != nil {
		p.basis(x.Separation, x.Exact)
		r.vectors, r.duals = s.constant(s.enclose(x.Exact).Transpose()), s.constant(s.enclose(x.ExactDuals))
	} else {
		rows := s.read(x.Vectors).term(0)
		r.vectors, r.duals = s.constant(rows.Transpose()), s.constant(x.Duals)
		if x.Hermitian() {
			r.vanishes("the product of the basis and its adjoint, less 1,",
				r.sub(s.mul(s.constant(rows.Map(ball.Complex.Conj)), r.vectors), s.identity(r.count)))
		}
	}
	start := r.h.term(0)
	if x.Overlap != nil {
		overlap, z := input(x.Overlap), s.read(x.Lowdin)
		r.orthogonalise(overlap, z)
		s.isPrincipal(p, overlap.term(0), z.term(0))
		if inverse, ok := overlap.term(0).Inverse(s.c); ok {
			start = inverse.Mul(s.c, start)
		} else {
			start = r.h.term(0)
		}
	}
	odd := r.separates()
	if x.ByEnergy {
		times := 1
		if d, ok := start.Decompose(s.c, ball.Real{}); !ok || len(d.Clusters) < n {
			times = x.brackets()
		}
		r.keepsEnergy(odd, ballTerms{n, n, x.Preimage(times)}, times)
	}
	if x.Given != nil {
		return
	}
	if levels := s.chosenLevels(start, r.count); levels != nil {
		r.hasLevels(s.constant(levels))
	} else {
		p.unchecked("that these are the levels which were asked for")
	}
}

// ballTerms have the coefficient of each monomial, or nil for zero.
type ballTerms struct {
	rows, cols int
	terms      []*ball.Matrix
}

func (x ballTerms) term(m int) *ball.Matrix {
	return cmp.Or(x.terms[m], ball.ZeroMatrix(x.rows, x.cols))
}

// ballSeries is the seriesAlgebra of balls.
type ballSeries struct {
	c ball.Context
	a *scalar.Algebra
	ApproximateRotation
}

func (s ballSeries) zero(rows, cols int) ballTerms {
	return ballTerms{rows, cols, make([]*ball.Matrix, s.Monomials.Len())}
}

func (s ballSeries) constant(m *ball.Matrix) ballTerms {
	x := s.zero(m.Rows, m.Cols)
	x.terms[0] = m
	return x
}

func (s ballSeries) enclose(rows [][]scalar.Scalar) *ball.Matrix {
	number := s.a.Encloser(s.c)
	return ball.NewMatrix(len(rows), len(rows[0]), func(i, j int) ball.Complex { return number(rows[i][j]) })
}

// read takes apart a matrix of approximate polynomials.
func (s ballSeries) read(rows [][]*approx.Scalar) ballTerms {
	x := s.zero(len(rows), len(rows[0]))
	for place, entry := range slices.Concat(rows...) {
		s.a.Meter().Check()
		coeffs, shapes, _ := entry.Terms()
		for k, shape := range shapes {
			monomial, below := shape.View()
			m, ok := s.Monomials.Index(seq.Map(s.Symbols, monomial.Degree))
			if !ok || len(below) > 0 {
				work.Fail("entry [%d, %d] has a term beyond the order", place/x.cols+1, place%x.cols+1)
			}
			if x.terms[m] == nil {
				x.terms[m] = ball.ZeroMatrix(x.rows, x.cols)
			}
			x.terms[m].Data[place] = coeffs[k]
		}
	}
	return x
}

func (s ballSeries) identity(n int) ballTerms { return s.constant(ball.Identity(n)) }

func (s ballSeries) first(x ballTerms) ballTerms { return s.constant(x.term(0)) }

func (s ballSeries) mul(x, y ballTerms) ballTerms {
	product, left := s.zero(x.rows, y.cols), make([]*ball.Operator, len(x.terms))
	for m := range product.terms {
		s.a.Meter().Report("verify", m, len(product.terms))
		for i, j := range s.Monomials.Factors(m) {
			if x.terms[i] == nil || y.terms[j] == nil {
				continue
			}
			if left[i] == nil {
				left[i] = s.c.Prepare(x.terms[i])
			}
			product.add(s.c, m, left[i].Apply(y.terms[j]))
		}
	}
	return product
}

func (x ballTerms) add(c ball.Context, m int, term *ball.Matrix) {
	if x.terms[m] != nil {
		term = term.Add(c, x.terms[m])
	}
	x.terms[m] = term
}

func (s ballSeries) addMultiple(x, y ballTerms, q number.Rat) ballTerms {
	x.terms = slices.Clone(x.terms)
	for m, term := range y.terms {
		if term != nil {
			x.add(s.c, m, term.Scale(s.c, s.c.Rat(q)))
		}
	}
	return x
}

func (ballSeries) mask(x ballTerms, keep func(i, j int) bool) ballTerms {
	x.terms = seq.Map(x.terms, func(term *ball.Matrix) *ball.Matrix {
		return ball.NewMatrix(x.rows, x.cols, func(i, j int) (z ball.Complex) {
			if term != nil && keep(i, j) {
				z = term.At(i, j)
			}
			return z
		})
	})
	return x
}

func (s ballSeries) vanishes(what string, x ballTerms) {
	for m, term := range x.terms {
		if term != nil && !term.HasZero() && !s.Beyond.Has(s.Monomials.Exponents(m)) {
			work.Fail("%s is outside its bounds at degree %d", what, s.Monomials.Degree(m))
		}
	}
}

// spectrum encloses the eigenvalues of a matrix, by multiplicity, or returns nil.
func (s ballSeries) spectrum(m *ball.Matrix) (values []ball.Complex) {
	d, ok := m.Decompose(s.c, ball.Real{})
	for k := 0; ok && k < len(d.Clusters); k++ {
		z := ball.Complex{Re: d.Means[k].Re.Plus(d.Widths[k]), Im: d.Means[k].Im.Plus(d.Widths[k])}
		values = append(values, slices.Repeat([]ball.Complex{z}, len(d.Clusters[k]))...)
	}
	return values
}

func (s ballSeries) isPrincipal(p Place, overlap, z *ball.Matrix) {
	values, root := s.spectrum(overlap), overlap.Mul(s.c, z)
	var rest ball.Complex
	for i, value := range values {
		rest = s.c.Add(rest, s.c.Sub(root.At(i, i), s.c.Sqrt(value)))
	}
	if values == nil || !rest.IsFinite() {
		p.unchecked("that .lowdin is the principal root")
	} else if !rest.HasZero() {
		work.Fail(".lowdin is not the principal root")
	}
}

// chosenLevels returns the diagonal matrix of the levels that were asked for, or nil if balls do not tell them.
func (s ballSeries) chosenLevels(start *ball.Matrix, count int) *ball.Matrix {
	values := s.spectrum(start)
	if values == nil {
		frame, exact := s.Start()
		part, _ := exact.Semisimple()
		if values = s.spectrum(s.enclose(frame.OutRows(part))); values == nil {
			return nil
		}
	}
	slices.SortStableFunc(values, func(x, y ball.Complex) int {
		difference := s.c.Sub(x, y)
		return cmp.Or(difference.Re.Sign(), difference.Im.Sign())
	})
	places := s.Places
	if s.Near != nil {
		target := s.a.Ball(*s.Near, s.c.Bits())
		distances := seq.Map(values, func(z ball.Complex) ball.Complex { return s.c.Abs(s.c.Sub(z, target)) })
		places = slices.DeleteFunc(matrix.Span(0, len(values)), func(i int) bool {
			return slices.ContainsFunc(distances, func(d ball.Complex) bool {
				return s.c.Sub(distances[i], d).Re.Sign() > 0
			})
		})
	}
	if len(places) > count {
		return nil
	} else if len(places) < count {
		work.Fail("the basis has %d vectors, but should have %d", count, len(places))
	}
	levels := ball.ZeroMatrix(count, count)
	for i, place := range places {
		levels.Set(i, i, values[place])
	}
	return levels
}
