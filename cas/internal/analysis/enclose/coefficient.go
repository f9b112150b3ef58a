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

// A reader takes polynomials apart, and writes each coefficient where its exponents say.
type reader struct {
	a       *scalar.Algebra
	symbols []string
	unit    string // the name of I
	exps    []int
	column  int // of the entry that is being read
	at      func(exps []int) *coefficient
}

func newReader(a *scalar.Algebra, symbols []string, at func(exps []int) *coefficient) *reader {
	return &reader{a, symbols, a.I().Variables()[0], make([]int, len(symbols)), 0, at}
}

// readGaussian reads a polynomial over Q(i). For any other x it does nothing, and reports false.
func (r *reader) readGaussian(x scalar.Scalar) bool {
	clear(r.exps)
	if q, ok := x.Rat(); ok {
		if !q.IsZero() {
			r.at(r.exps).re = q
		}
		return true
	}
	p, den := x.View()
	isOther := func(name string) bool { return name != r.unit && !slices.Contains(r.symbols, name) }
	if len(den) > 0 || slices.ContainsFunc(p.Vars(), isOther) {
		return false
	}
	for exps, q := range p.Terms() {
		isImaginary := false
		for i, name := range p.Vars() {
			if name == r.unit {
				isImaginary = exps[i] > 0
			} else {
				r.exps[slices.Index(r.symbols, name)] = exps[i]
			}
		}
		if isImaginary {
			r.at(r.exps).im = q
		} else {
			r.at(r.exps).re = q
		}
	}
	return true
}

// read takes x apart by the symbols from the given one on, and reports whether it is a polynomial in them.
func (r *reader) read(x scalar.Scalar, from int) bool {
	if from == len(r.symbols) {
		*r.at(r.exps) = coefficientOf(r.a, x)
		return true
	}
	coeffs, ok := r.a.Coeffs(x, r.symbols[from])
	for power := 0; ok && power < len(coeffs); power++ {
		r.exps[from] = power
		ok = coeffs[power].IsPlainZero() || r.read(coeffs[power], from+1)
	}
	return ok
}

func coefficientOf(a *scalar.Algebra, x scalar.Scalar) (c coefficient) {
	if q, ok := x.Rat(); ok {
		return coefficient{re: q}
	}
	if !newReader(a, nil, func([]int) *coefficient { return &c }).readGaussian(x) {
		c.other = &x
	}
	return c
}

func (c coefficient) scalar(a *scalar.Algebra) scalar.Scalar {
	if c.other != nil {
		return *c.other
	}
	return a.Add(scalar.FromRat(c.re), a.Mul(a.I(), scalar.FromRat(c.im)))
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
