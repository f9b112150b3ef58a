package matrix

import "github.com/laurent/laurent/cas/internal/field"

// A Sylvester solves a*x - x*b = r for fixed a and b without a common eigenvalue.
//
// If f(b) = 0, then f(a) x = f(a) x - x f(b) is the sum of f_n a^i r b^j over i + j = n - 1.
// So x is the sum of g_j r b^j, and the matrices g_j are computed once.
type Sylvester struct {
	// Gap is f(a). It is invertible just when the spectra are disjoint.
	Gap *Matrix
	// Weights are the g_j.
	Weights []*Matrix
	b       *Matrix
}

// NewSylvester prepares the equation, given a monic f with f(b) = 0. The lower its degree the better.
func NewSylvester(a, b *Matrix, f field.Poly) *Sylvester {
	s := &Sylvester{Gap: a.Eval(f), Weights: make([]*Matrix, f.Degree()), b: b}
	inverse := s.Gap.Inverse()
	s.Weights[f.Degree()-1] = inverse
	for j := f.Degree() - 2; j >= 0; j-- {
		s.Weights[j] = a.Mul(s.Weights[j+1]).Add(inverse.Scale(f[j+1]))
	}
	return s
}

// Solve returns x.
func (s *Sylvester) Solve(r *Matrix) *Matrix {
	powers := []*Matrix{r}
	for range s.Weights[1:] {
		r = r.Mul(s.b)
		powers = append(powers, r)
	}
	return Dot(s.Weights, powers)
}
