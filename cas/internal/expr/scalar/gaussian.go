package scalar

import "github.com/laurent/laurent/cas/internal/arith/number"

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
