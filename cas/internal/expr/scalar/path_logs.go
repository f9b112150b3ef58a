package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Along a straight line from a to b, the integral of 1/(t - r) is the principal logarithm of (b - r)/(a - r). So that
// of a fraction with simple poles is a sum over the roots of its denominator. Held as an integral, such a sum needs no
// splitting field.

// OverRoots returns the coefficients of the body of a path, if that is a fraction whose integral is such a sum.
func (a *Algebra) OverRoots(p *Path) (above, below []Scalar, ok bool) {
	f := p.Body[0]
	_, den := f.View()
	if len(den) == 0 || len(den) > 1 && !p.Principal || !a.IsRational(f, p.Var) {
		return nil, nil, false
	}
	product := Int(1)
	for _, d := range den {
		if d.Exp > 1 {
			return nil, nil, false
		}
		product = a.Mul(product, a.FromPoly(d.Base))
	}
	above, below = a.coeffsIn(a.Mul(f, product), p.Var), a.coeffsIn(product, p.Var)
	return above, below, len(below) > 3 && len(above) < len(below)-p.Infinite*p.Infinite
}

// Saving runs a display that is to be read back. It writes a sum over roots as the integral that it is.
func (a *Algebra) Saving(display func()) {
	defer a.paths.saving.Store(a.paths.saving.Swap(true))
	display()
}

// IsSaving reports whether Saving is running.
func (a *Algebra) IsSaving() bool { return a.paths.saving.Load() }

// passesNoPole reports whether the line of a path is proved to miss the poles of its rational body.
func (a *Algebra) passesNoPole(p *Path) bool {
	return !slices.ContainsFunc(a.Critical(p.Body[0], p.Var), func(c Scalar) bool { return !a.ApartAlong(c, p) })
}

// overRoots encloses an integral as a sum over roots. The ball is not finite if it is none, if the roots cannot be told
// apart, or if one may be on a line that must miss it.
func (q *quadrature) overRoots() (sum ball.Complex) {
	p := &q.path
	numerator, denominator, ok := q.a.OverRoots(p)
	if !ok {
		return ball.Unbounded()
	}
	outer := q.outerAt(q.bits + 32)
	c, above, below := outer.c, outer.all(numerator), outer.all(denominator)
	from, to := outer.realistic(p.From), outer.realistic(p.To)
	isReal := !slices.ContainsFunc(slices.Concat(above, below, []ball.Complex{from, to}), func(z ball.Complex) bool {
		return !z.IsReal()
	})
	n := len(below) - 1
	monic, slope := make([]ball.Complex, n+1), make([]ball.Complex, n)
	for i := range n {
		monic[i], slope[i] = c.Div(below[i], below[n]), c.Mul(below[i+1], ball.Int(i+1))
	}
	if monic[n] = ball.Int(1); slices.ContainsFunc(monic, func(z ball.Complex) bool { return !z.IsFinite() }) {
		return ball.Unbounded()
	}
	roots, ok := c.AllRoots(monic)
	if !ok {
		return ball.Unbounded()
	}
	for _, root := range roots {
		end := ball.Int(p.Infinite)
		if p.Infinite == 0 {
			end = c.Sub(to, root.Value)
		}
		ratio := c.Div(end, c.Sub(from, root.Value))
		if ratio.Re.Sign() <= 0 && ratio.Im.Sign() == 0 {
			if !p.Principal || !ratio.IsReal() {
				return ball.Unbounded()
			}
			isReal = false
		}
		sum = c.AddProduct(sum, c.Div(c.Eval(above, root.Value), c.Eval(slope, root.Value)), c.Log(ratio))
	}
	if isReal && sum.IsFinite() {
		sum.Im = ball.Real{}
	}
	return sum
}
