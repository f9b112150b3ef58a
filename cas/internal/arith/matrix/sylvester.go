package matrix

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// A Sylvester solves a*x - x*b = r for fixed a and b without a common eigenvalue.
//
// If f(b) = 0, then f(a) x = f(a) x - x f(b) is the sum of f_n a^i r b^j over i + j = n - 1.
// So x is the sum of g_j r b^j, and the weights g_j are computed once. Each diagonal block of b has
// an f of its own, so for a diagonal b this divides by the gaps and by nothing else.
type Sylvester struct{ parts []*sylvesterPart }

type sylvesterPart struct {
	columns []int
	f       field.Poly
	b, gap  *Matrix // gap is f(a)
	weights []*Matrix
}

// NewSylvester prepares the equation.
func NewSylvester(a, b *Matrix) *Sylvester {
	s, ring := &Sylvester{}, field.PolysOver(a.K)
	for _, columns := range Components(b) {
		f := b.Select(columns, columns).Charpoly()
		if i := slices.IndexFunc(s.parts, func(p *sylvesterPart) bool { return ring.Equal(p.f, f) }); i >= 0 {
			s.parts[i].columns = append(s.parts[i].columns, columns...)
		} else {
			s.parts = append(s.parts, &sylvesterPart{columns: columns, f: f})
		}
	}
	for _, p := range s.parts {
		p.b, p.gap = b.Select(p.columns, p.columns), a.Eval(p.f)
		inverse := p.gap.Inverse()
		p.weights = []*Matrix{inverse}
		for j := p.f.Degree() - 1; j > 0; j-- {
			p.weights = slices.Insert(p.weights, 0, a.Mul(p.weights[0]).Add(inverse.Scale(p.f[j])))
		}
	}
	return s
}

// Solve returns x.
func (s *Sylvester) Solve(r *Matrix) *Matrix {
	x := Zero(r.K, r.Rows, r.Cols)
	for _, p := range s.parts {
		powers := []*Matrix{r.SelectCols(p.columns)}
		for j := range p.weights[1:] {
			powers = append(powers, powers[j].Mul(p.b))
		}
		x.Place(Span(0, r.Rows), p.columns, Dot(p.weights, powers))
	}
	return x
}

// Weights returns all the g_j. They hold every denominator that Solve brings in.
func (s *Sylvester) Weights() []*Matrix {
	var weights []*Matrix
	for _, p := range s.parts {
		weights = append(weights, p.weights...)
	}
	return weights
}

// Gaps returns the condition on the parameters for the spectra to be disjoint.
func (s *Sylvester) Gaps() field.Provisos {
	var gaps field.Provisos
	for _, p := range s.parts {
		if field.HasParameters(p.gap.K) {
			for _, block := range p.gap.DiagonalBlocks() {
				gaps = gaps.Nonzero(block.K, block.Det())
			}
		}
	}
	return gaps
}
