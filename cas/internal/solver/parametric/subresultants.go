package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
)

// subresultantsUpTo is the degree up to which formulas for eigenvalues are sought among subresultants.
const subresultantsUpTo = 6

// bySubresultants writes the families of a lifted result in the coefficients of the characteristic
// polynomial, where it can. Such a formula has poles only where yet more eigenvalues meet.
func (s site) bySubresultants(lifted *Result) (*Result, bool) {
	var parts []field.Poly
	for _, f := range s.whole.A.Coeff(0).Spectrum() {
		if f.Base.Degree() > subresultantsUpTo {
			return nil, false
		}
		parts = append(parts, f.Base)
	}
	parts = s.coprime(parts)
	r, ring := *lifted, field.PolysOver(s.Field())
	r.Families = nil
	for _, f := range lifted.Families {
		if i := slices.IndexFunc(parts, func(p field.Poly) bool { return ring.Equal(s.restrict(p), s.restrict(f.Poly)) }); i >= 0 {
			f = canonical.Family{Poly: parts[i], Sizes: f.Sizes}
		}
		r.Families = append(r.Families, f)
	}
	return &r, true
}

func (s site) restrict(f field.Poly) field.Poly { return field.Map(f, s.At) }

// coprime breaks up monic polynomials over the field of the space until on the variety they are
// square-free and have no factor in common.
func (s site) coprime(left []field.Poly) (done []field.Poly) {
	whole, here := field.PolysOver(s.whole.A.K), field.PolysOver(s.Field())
	common := func(f, g field.Poly) field.Poly {
		switch degree := here.GCD(s.restrict(f), s.restrict(g)).Degree(); degree {
		case 0:
			return nil
		case g.Degree():
			return whole.Monic(g)
		case f.Degree():
			return f
		default:
			return subresultant(whole.K, f, g, degree)
		}
	}
	for ; len(left) > 0; left = left[1:] {
		f := left[0]
		if f.Degree() == 0 {
			continue
		}
		if d := common(f, whole.Diff(f)); d != nil {
			left = append(left, d, whole.Quo(f, d))
			continue
		}
		var d field.Poly
		if i := slices.IndexFunc(done, func(g field.Poly) bool { d = common(f, g); return d != nil }); i >= 0 {
			left = append(left, d, whole.Quo(f, d), whole.Quo(done[i], d))
			done = slices.Delete(done, i, i+1)
		} else {
			done = append(done, f)
		}
	}
	return done
}

// subresultant returns the monic combination of f and g of the given degree, with the least cofactors.
func subresultant(k field.Field, f, g field.Poly, degree int) field.Poly {
	ring, ofF, top := field.PolysOver(k), g.Degree()-degree, f.Degree()+g.Degree()-degree-1
	sylvester := matrix.New(k, top-degree+1, top+1, func(i, j int) field.Elem {
		p := f
		if i >= ofF {
			p, i = g, i-ofF
		}
		if top-j < i {
			return k.Zero()
		}
		return ring.Coeff(p, top-j-i)
	})
	last := slices.Clone(sylvester.Echelon().Form.Row(sylvester.Rows - 1))
	slices.Reverse(last)
	return ring.New(last...)
}
