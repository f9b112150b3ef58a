package zeros

import (
	"iter"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// recognitionBits is the accuracy from which the exact form of a number is guessed.
const recognitionBits = 192

// recognise returns an exact zero of a determinant that is very near z, where the entries are analytic.
// If z is a ball that isolates a zero, the result is that zero.
func (p *Problem) recognise(z ball.Complex, rows [][]scalar.Scalar) (scalar.Scalar, bool) {
	f, c := enclose.NewFunction(p.a, rows, p.symbol), ball.New(p.a.Meter(), 2*recognitionBits)
	for x := range p.candidates(z) {
		at := p.a.Ball(x, c.Bits())
		if (z.IsExact() || at.Overlaps(z)) && f.IsAnalytic(c, at) && p.orderAt(rows, x) > 0 {
			return x, true
		}
	}
	return scalar.Scalar{}, false
}

// orderAt returns the order of the zero of a determinant at an exact point, in the root of the variable
// that its series needs.
func (p *Problem) orderAt(rows [][]scalar.Scalar, x scalar.Scalar) (order int) {
	a := p.a.Aside()
	for _, e := range linear.LocalExponents(a, rows, p.symbol, expand.Point{Value: x}) {
		order += e
	}
	return order
}

// candidates returns numbers with short forms that are very near z. They are only guesses.
func (p *Problem) candidates(z ball.Complex) iter.Seq[scalar.Scalar] {
	return func(yield func(scalar.Scalar) bool) {
		imaginary := p.shortForms(z.Im)
		for _, re := range p.shortForms(z.Re) {
			for _, im := range imaginary {
				if !yield(p.a.Add(re, p.a.Mul(p.a.I(), im))) {
					return
				}
			}
		}
	}
}

// shortForms guesses a rational, or else a rational times pi, or the root or the logarithm of one.
func (p *Problem) shortForms(part ball.Real) (forms []scalar.Scalar) {
	a, c, x := p.a, ball.New(p.a.Meter(), 2*recognitionBits), ball.Complex{Re: part.Centre()}
	if q, ok := shortFraction(a.Meter(), x.Re); ok {
		return []scalar.Scalar{q}
	}
	if q, ok := shortFraction(a.Meter(), c.Div(x, c.Pi()).Re); ok {
		forms = append(forms, a.Mul(q, a.Pi()))
	}
	if q, ok := shortFraction(a.Meter(), c.Mul(x, x).Re); ok {
		forms = append(forms, a.Mul(scalar.Int(x.Re.Sign()), a.Sqrt(q)))
	}
	if q, ok := shortFraction(a.Meter(), c.Exp(x).Re); x.Re.Below(4) && ok {
		forms = append(forms, a.Apply("log", q))
	}
	return slices.DeleteFunc(forms, scalar.Scalar.IsPlainZero)
}

// shortFraction follows the continued fraction of x, until what is left is too small to be there by chance.
func shortFraction(m *work.Meter, x ball.Real) (scalar.Scalar, bool) {
	const longest = 64 // bits
	if !x.Below(longest) {
		return scalar.Scalar{}, false
	}
	rest, _, ok := x.Centre().Bounds(m)
	negligible := number.Frac(1, int64(1)<<40)
	num, den, lastNum, lastDen := number.Int(1), number.Int(0), number.Int(0), number.Int(1)
	for ok && den.BitLen() <= longest {
		whole := rest.Add(number.Frac(1, 2)).Floor()
		num, lastNum = whole.Mul(num).Add(lastNum), num
		den, lastDen = whole.Mul(den).Add(lastDen), den
		rest = rest.Sub(whole)
		if rest.Abs().Cmp(negligible) < 0 {
			return scalar.FromRat(num.Div(den)), true
		}
		rest = rest.Inv()
	}
	return scalar.Scalar{}, false
}
