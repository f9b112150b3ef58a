package compact

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// A fraction is num over a product of known bases, with these exponents.
type fraction struct {
	num  *poly.Poly
	exps []int
}

func splitPowers(den []factor.Power) (bases []*poly.Poly, exps []int) {
	for _, d := range den {
		bases, exps = append(bases, d.Base), append(exps, d.Exp)
	}
	return bases, exps
}

func (f fraction) over(bases []*poly.Poly) Product {
	p := Product{Num: f.num}
	for i, e := range f.exps {
		if e > 0 {
			p.Den = append(p.Den, factor.Power{Base: bases[i], Exp: e})
		}
	}
	return p
}

// cancelled returns num/den in lowest terms.
func (s *Search) cancelled(num *poly.Poly, den []factor.Power) Product {
	bases, exps := splitPowers(den)
	return s.cancel(fraction{num, exps}, bases).over(bases)
}

func (s *Search) cancel(f fraction, bases []*poly.Poly) fraction {
	f.exps = slices.Clone(f.exps)
	for i, base := range bases {
		for f.exps[i] > 0 {
			quotient, divides := poly.DivExact(s.m, f.num, base)
			if !divides {
				break
			}
			s.spend(f.num.Len() / 4)
			f.num = quotient
			f.exps[i]--
		}
	}
	return f
}

// partialFractions writes a plain product in lowest terms as a sum. Each denominator in it divides that of the whole,
// so the sum holds wherever the whole does.
func (s *Search) partialFractions(whole Product) Sum {
	if len(whole.Den) == 0 {
		return Sum{whole}
	}
	key := keyOf(whole.Den) + "/" + whole.Num.Key()
	if known, ok := s.fractions[key]; ok {
		return known
	}
	bases, exps := splitPowers(whole.Den)
	parts := s.residues(fraction{whole.Num, exps}, bases)
	if s.steps < 0 {
		return Sum{whole}
	}
	var sum Sum
	for _, f := range s.fewest(parts, bases, exps) {
		sum = append(sum, f.over(bases))
	}
	sum = byDenominator(sum)
	s.fractions[key] = sum
	return sum
}

// residues takes the poles of f away one by one. The leading coefficient at a pole is a fraction in one variable less,
// which is split in the same way. The result is unique if the bases are linear and independent.
// It means nothing if the allowance has run out.
func (s *Search) residues(f fraction, bases []*poly.Poly) (sum []fraction) {
	for !f.num.IsZero() {
		f = s.cancel(f, bases)
		pole, x := pivot(f, bases)
		if pole == nil {
			return append(sum, f)
		}
		if !s.spend(f.num.Len() + len(bases)) {
			return nil
		}
		// A base that vanishes with the pole keeps its exponent.
		at := fraction{s.remainder(f.num, pole, x), make([]int, len(bases))}
		restricted := make([]*poly.Poly, len(bases))
		for i, base := range bases {
			if f.exps[i] > 0 {
				if restricted[i] = s.remainder(base, pole, x); !restricted[i].IsZero() {
					at.exps[i] = f.exps[i]
				}
			}
		}
		taken := []*poly.Poly{f.num}
		for _, part := range s.residues(at, restricted) {
			lifted := poly.Neg(part.num)
			for i, base := range bases {
				for range at.exps[i] - part.exps[i] {
					lifted = poly.Mul(s.m, lifted, base)
					s.spend(lifted.Len())
				}
				part.exps[i] += f.exps[i] - at.exps[i]
			}
			if s.steps < 0 {
				return nil
			}
			taken, sum = append(taken, lifted), append(sum, part)
		}
		f.num = poly.Sum(taken...) // which the pole now divides
	}
	return sum
}

// pivot returns the first base in the denominator of f that can be solved for a variable, and the variable that
// changes the numerator least.
func pivot(f fraction, bases []*poly.Poly) (pole *poly.Poly, x string) {
	for i, base := range bases {
		if f.exps[i] == 0 {
			continue
		}
		if vars := monicIn(base); vars != nil {
			return base, slices.MinFunc(vars, func(u, v string) int {
				return cmp.Or(base.Degree(u)-base.Degree(v), f.num.Degree(u)-f.num.Degree(v))
			})
		}
	}
	return nil, ""
}

// monicIn returns the variables in which the leading coefficient of f is a number.
func monicIn(f *poly.Poly) (vars []string) {
	if f.TotalDegree() == 1 {
		return f.Vars()
	}
	for _, v := range f.Vars() {
		if len(f.Coeff(v, f.Degree(v)).Vars()) == 0 {
			vars = append(vars, v)
		}
	}
	return vars
}

// remainder divides f by a polynomial whose leading coefficient in x is a number.
func (s *Search) remainder(f, divisor *poly.Poly, x string) *poly.Poly {
	n := divisor.Degree(x)
	switch {
	case f.Degree(x) < n:
		return f
	case n == 1 && divisor.Len() == 1:
		return f.Coeff(x, 0)
	}
	cs, ds := f.Coeffs(x), divisor.Coeffs(x)
	lead, _ := ds[n].Constant()
	for i := len(cs) - 1; i >= n; i-- {
		s.spend(cs[i].Len())
		q := poly.Scale(cs[i], lead.Inv())
		for j, d := range ds[:n] {
			cs[i-n+j] = poly.Sub(cs[i-n+j], poly.Mul(s.m, q, d))
		}
	}
	return poly.FromCoeffs(x, cs[:n])
}
