package integral

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// vary is the variation of constants. With the basis Y E of the unperturbed system, where E is the
// diagonal of exponentials and powers, the term k of a solution is Y E ∫ E⁻¹ Y⁻¹ r, and r gathers
// the products of B with the earlier terms.
func (p *Regular) vary(working number.Rat) []Solution {
	a, basis := p.Alg, p.Basis(working)
	y := make([][]expand.Entry, len(basis))
	for j, local := range basis {
		var shift scalar.Scalar
		if _, rational := local.Exponent.Rat(); rational {
			shift, basis[j].Exponent = local.Exponent, scalar.Scalar{}
		}
		for i, s := range local.Series {
			y[i] = append(y[i], expand.Entry{Series: s.MulScalar(a, p.power(shift))})
		}
	}
	var inverse [][]*expand.Series
	if len(p.B) > 1 {
		var nonzero []scalar.Scalar
		inverse, nonzero = expand.Inverse(a, y)
		p.Nonzero(nonzero...)
	}
	solutions := make([]Solution, len(basis))
	for own, local := range basis {
		h := [][]expand.Entry{make([]expand.Entry, len(y))}
		for i := range y {
			h[0][i] = y[i][own]
		}
		for k := 1; k < len(p.B); k++ {
			a.Meter().Report("series terms", k, len(p.B))
			r, next := p.coefficient(p.B, h, k), make([]expand.Entry, len(y))
			for j, other := range basis {
				var rate expand.Entry
				for i, s := range inverse[j] {
					rate = rate.Add(a, r[i].Mul(a, expand.Entry{Series: s}))
				}
				if rate.Series == nil {
					continue
				}
				constant := expand.Entry{Series: p.beside(rate.Series, a.Sub(local.Q, other.Q), a.Sub(local.Exponent, other.Exponent))}
				for i := range next {
					next[i] = next[i].Add(a, y[i][j].Mul(a, constant))
				}
			}
			h = append(h, next)
		}
		solutions[own] = Solution{a.Mul(a.Apply("exp", local.Q), p.power(local.Exponent)), h}
	}
	return solutions
}

// base is x - a, or x at infinity.
func (p *Regular) base() scalar.Scalar { return p.Alg.Sub(p.Alg.Symbol(p.X), p.At.Value) }

func (p *Regular) power(exponent scalar.Scalar) scalar.Scalar {
	return p.Alg.Aside().Pow(p.At.Base(p.Alg, p.X), exponent)
}

// beside returns the series u with (E u)' = E s, for E = exp(q) b^mu. If q is not zero, then
// u = (s - u')/(E'/E), and each round of that gives more terms.
func (p *Regular) beside(s *expand.Series, q, mu scalar.Scalar) *expand.Series {
	a := p.Alg
	if a.IsZero(q) {
		u := s.Antiderivative(a, mu)
		p.Nonzero(u.Nonzero()...)
		return u
	}
	divisor := a.Inv(a.Add(a.Diff(q, p.X), a.Div(mu, p.base())))
	term := s.MulScalar(a, divisor)
	known, _ := term.Precision()
	u := term
	for !term.Through(known).IsZero() {
		term = term.Through(known).Diff(a, p.X).MulScalar(a, divisor).Neg()
		u = u.Add(a, term)
	}
	return u
}
