package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// InverseWithinBounds is Inverse and Pseudoinverse for approximate results: the longer series is
// substituted, and the short one must agree with it. If the point of the series is approximate, and p
// does not have its exact value, f is expanded at every point of its ball.
func (p Place) InverseWithinBounds(f [][]scalar.Scalar, short, longer [][]*approx.Series) {
	c := ball.New(p.Alg.Meter(), ball.BitsFor(longer[0][0].Digits())+32)
	m := p.enclosedAt(c, f, short[0][0].Point())
	e := commonRoot(m.Ramification, slices.Concat(slices.Concat(short, longer)...)...)
	claimed, x := matrixOf(short, e), matrixOf(longer, e)
	fx := column{map[int]*ball.Matrix{}, x.val, x.prec}
	m.addProduct(&fx, x, e)
	if len(f) == len(f[0]) {
		if fx.prec <= 0 {
			work.Fail("the inverse has too few terms to be checked")
		}
		fx.agrees(c, "F*B", "1", column{map[int]*ball.Matrix{0: ball.Identity(len(f))}, 0, fx.prec}, e)
	} else {
		// F needs as many terms from its first as X has from its own.
		own := column{map[int]*ball.Matrix{}, 0, x.prec - x.val}
		m.addProduct(&own, column{map[int]*ball.Matrix{0: ball.Identity(len(f[0]))}, 0, own.prec}, e)
		xf := x.mul(c, own)
		fx.mul(c, own).agrees(c, "F*X*F", "F", own, e)
		xf.mul(c, x).agrees(c, "X*F*X", "X", x, e)
		fx.agrees(c, "F*X", "dagger(F*X)", fx.dagger(), e)
		xf.agrees(c, "X*F", "dagger(X*F)", xf.dagger(), e)
	}
	if x.prec < claimed.prec {
		work.Fail("the last terms of the inverse could not be checked")
	}
	claimed.agrees(c, "the inverse", "a longer one that was checked", x, e)
}

// enclosedAt expands a matrix at the point of a result.
func (p Place) enclosedAt(c ball.Context, rows [][]scalar.Scalar, at approx.Point) *enclosed {
	if at.Number == nil {
		p.At = at.Exact
		return p.enclosed(c, rows)
	}
	z, _ := at.Number.Ball()
	if p.Alg.Ball(p.At.Value, c.Bits()).Overlaps(z) {
		return p.enclosed(c, rows)
	}
	f := enclose.NewFunction(p.Alg, rows, p.Symbol)
	if !f.IsAnalytic(c, z) {
		work.Fail("the point is too near to a singularity of an entry for the inverse to be checked. Ask for more digits")
	}
	return &enclosed{&enclose.Matrix{Ramification: 1}, c, f.Terms(c, z, false), map[int]*ball.Operator{}}
}

// matrixOf is columnOf with terms of the shape of the given matrix.
func matrixOf(rows [][]*approx.Series, e int) column {
	v := columnOf(slices.Concat(rows...), e)
	for _, term := range v.terms {
		term.Rows, term.Cols = len(rows), len(rows[0])
	}
	return v
}

func (v column) dagger() column {
	adjoint := column{map[int]*ball.Matrix{}, v.val, v.prec}
	for n, term := range v.terms {
		adjoint.terms[n] = term.Transpose().Map(ball.Complex.Conj)
	}
	return adjoint
}

func (v column) mul(c ball.Context, u column) column {
	return v.convolve(c, u, func(a, b *ball.Matrix) *ball.Matrix { return a.Mul(c, b) })
}

// agrees fails unless the difference of two series holds zero, as far as both are known.
func (v column) agrees(c ball.Context, what, other string, u column, e int) {
	for n := min(v.val, u.val); n < min(v.prec, u.prec); n++ {
		difference := v.terms[n]
		if difference == nil {
			difference = u.terms[n]
		} else if u.terms[n] != nil {
			difference = difference.Sub(c, u.terms[n])
		}
		if difference == nil {
			continue
		}
		if at := slices.IndexFunc(difference.Data, func(z ball.Complex) bool { return !z.HasZero() }); at >= 0 {
			work.Fail("%s should be %s, but its entry [%d, %d] is outside its bounds at the power %v",
				what, other, at/difference.Cols+1, at%difference.Cols+1, number.Frac(n, e))
		}
	}
}
