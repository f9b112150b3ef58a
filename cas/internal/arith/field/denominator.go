package field

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

func compareBases(a, b factor.Power) int {
	if a.Base == b.Base {
		return 0
	}
	return poly.Compare(a.Base, b.Base)
}

func compareDenominators(a, b []factor.Power) int {
	return slices.CompareFunc(a, b, func(x, y factor.Power) int {
		return cmp.Or(compareBases(x, y), cmp.Compare(x.Exp, y.Exp))
	})
}

// mergeDenominators gives each factor of a or b, in order, the power that exp makes of its two.
func mergeDenominators(a, b []factor.Power, exp func(i, j int) int) []factor.Power {
	merged := make([]factor.Power, 0, max(len(a), len(b)))
	for len(a)+len(b) > 0 {
		order := cmp.Compare(len(b), len(a))
		if len(a) > 0 && len(b) > 0 {
			order = compareBases(a[0], b[0])
		}
		var x, y factor.Power
		if order <= 0 {
			x, a = a[0], a[1:]
		}
		if order >= 0 {
			y, b = b[0], b[1:]
		}
		merged = append(merged, factor.Power{Base: cmp.Or(x.Base, y.Base), Exp: exp(x.Exp, y.Exp)})
	}
	return merged
}

func multiplyDenominators(a, b []factor.Power) []factor.Power {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0:
		return a
	}
	return mergeDenominators(a, b, func(i, j int) int { return i + j })
}

func lcmDenominators(a, b []factor.Power) []factor.Power {
	return mergeDenominators(a, b, func(i, j int) int { return max(i, j) })
}

// absentFrom marks the factors of a that b lacks.
func absentFrom(a, b []factor.Power) []bool {
	absent := make([]bool, len(a))
	for i, f := range a {
		_, found := slices.BinarySearchFunc(b, f, compareBases)
		absent[i] = !found
	}
	return absent
}

// raise returns the numerator of num/from over its multiple to.
func (k *Fractions) raise(num *poly.Poly, from, to []factor.Power) *poly.Poly {
	for _, f := range to {
		if len(from) > 0 && compareBases(from[0], f) == 0 {
			f.Exp, from = f.Exp-from[0].Exp, from[1:]
		}
		if f.Exp > 0 {
			num = poly.Mul(k.meter, num, poly.Pow(k.meter, f.Base, f.Exp))
		}
	}
	return num
}

// cancel divides num and den by their common factors. If candidates is not nil, only the factors
// that it marks can be common.
func (k *Fractions) cancel(num *poly.Poly, den []factor.Power, candidates []bool) Fraction {
	if num.IsZero() || len(den) == 0 {
		return Fraction{num: num}
	}
	left := make([]factor.Power, 0, len(den))
	for i, f := range den {
		for f.Exp > 0 && (candidates == nil || candidates[i]) {
			quotient, divides := poly.DivExact(k.meter, num, f.Base)
			if !divides {
				break
			}
			num = quotient
			f.Exp--
		}
		if f.Exp > 0 {
			left = append(left, f)
		}
	}
	return Fraction{num, left}
}

// CommonDenominator writes each of v as a polynomial over their least common denominator.
func (k *Fractions) CommonDenominator(v []Elem) (nums []*poly.Poly, den []factor.Power) {
	for _, a := range v {
		den = lcmDenominators(den, a.(Fraction).den)
	}
	nums = make([]*poly.Poly, len(v))
	for i, a := range v {
		nums[i] = k.raise(a.(Fraction).num, a.(Fraction).den, den)
	}
	return nums, den
}

// Expand multiplies out a denominator.
func (k *Fractions) Expand(den []factor.Power) *poly.Poly {
	return k.raise(fractionOne.(Fraction).num, nil, den)
}
