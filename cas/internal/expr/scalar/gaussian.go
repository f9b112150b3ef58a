package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// FromGaussian returns re + im*I. That is already a normal form, so this is much quicker than Add and Mul.
func (a *Algebra) FromGaussian(re, im number.Rat) Scalar {
	if im.IsZero() {
		return FromRat(re)
	}
	b := poly.NewBuilder(a.I().Variables())
	b.Add([]int{1}, im)
	b.Add([]int{0}, re)
	return a.wrap(a.free.FromPoly(b.Poly()))
}

// Gaussian returns the parts of s if its form is re + im*I, with both rational.
func (s Scalar) Gaussian() (re, im number.Rat, ok bool) {
	if q, rational := s.Rat(); rational {
		return q, im, true
	}
	num, den := s.View()
	if names := num.Vars(); len(den) > 0 || len(names) != 1 || names[0] != nameI {
		return re, im, false
	}
	for powers, c := range num.Terms() {
		if powers[0] == 0 {
			re = c
		} else {
			im = c
		}
	}
	return re, im, true
}
