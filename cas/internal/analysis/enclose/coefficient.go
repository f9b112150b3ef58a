package enclose

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A coefficient is an exact number: re + I*im, or else another. Nearly all are of the first kind,
// which needs no algebra.
type coefficient struct {
	re, im number.Rat
	other  *scalar.Scalar
}

const coefficientBytes = 56

func imaginaryUnit(a *scalar.Algebra) string { return a.I().Variables()[0] }

// readGaussian takes apart a polynomial in the symbol over Q(i). For any other x it does nothing, and reports false.
func readGaussian(x scalar.Scalar, symbol, unit string, at func(power int) *coefficient) bool {
	if q, ok := x.Rat(); ok {
		if !q.IsZero() {
			at(0).re = q
		}
		return true
	}
	p, den := x.View()
	if len(den) > 0 || slices.ContainsFunc(p.Vars(), func(name string) bool { return name != symbol && name != unit }) {
		return false
	}
	variable, imaginary := slices.Index(p.Vars(), symbol), slices.Index(p.Vars(), unit)
	for exps, q := range p.Terms() {
		power := 0
		if variable >= 0 {
			power = exps[variable]
		}
		if imaginary >= 0 && exps[imaginary] > 0 {
			at(power).im = q
		} else {
			at(power).re = q
		}
	}
	return true
}

func coefficientOf(a *scalar.Algebra, x scalar.Scalar) (c coefficient) {
	if !readGaussian(x, "", imaginaryUnit(a), func(int) *coefficient { return &c }) {
		c.other = &x
	}
	return c
}

// isConjugateOf reports whether that is proved.
func (c coefficient) isConjugateOf(a *scalar.Algebra, d coefficient) (proved bool) {
	if c.other == nil || d.other == nil {
		return c.other == d.other && c.re.Equal(d.re) && c.im.Equal(d.im.Neg())
	}
	aside := a.Aside()
	work.Try(work.ErrUndecided, func() { proved = aside.Same(*c.other, aside.Conj(*d.other)) })
	return proved
}

// height counts the size of a number that is not rational too, as exp(-1000) is short but small.
func (c coefficient) height(a *scalar.Algebra) (bits int) {
	if c.other == nil {
		return max(c.re.BitLen(), c.im.BitLen())
	}
	num, _ := c.other.View()
	for _, q := range num.Terms() {
		bits = max(bits, q.BitLen())
	}
	rough := ball.New(a.Meter(), 64)
	return max(bits, int(math.Abs(rough.Abs(a.Encloser(rough)(*c.other)).Re.LeastBits())))
}
