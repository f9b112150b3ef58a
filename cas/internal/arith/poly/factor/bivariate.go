package factor

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// A bivariate is a polynomial in x modulo a prime, whose coefficients are polynomials in y.
type bivariate []zp.Poly

func (f bivariate) degreeInY() int {
	longest := 0
	for _, c := range f {
		longest = max(longest, len(c))
	}
	return longest - 1
}

// coeffOfY returns the polynomial in x that multiplies y^k.
func (f bivariate) coeffOfY(k int) zp.Poly {
	c := make(zp.Poly, len(f))
	for i, row := range f {
		if k < len(row) {
			c[i] = row[k]
		}
	}
	return zp.Trim(c)
}

func (f bivariate) apply(op func(zp.Poly) zp.Poly) bivariate {
	g := make(bivariate, len(f))
	for i, c := range f {
		g[i] = op(c)
	}
	return g
}

// A grid passes between polynomials in x of degree at most n and their values at 0, ..., n.
type grid struct {
	zp.Ring
	powers, interpolation [][]uint64
}

func newGrid(r zp.Ring, n int) grid {
	points := make([]uint64, n+1)
	for i := range points {
		points[i] = uint64(i)
	}
	g := grid{Ring: r, interpolation: r.InterpolationMatrix(points)}
	for _, x := range points {
		g.powers = append(g.powers, powersOf(r, x, n))
	}
	return g
}

// powersOf returns x^0, ..., x^n.
func powersOf(r zp.Ring, x uint64, n int) []uint64 {
	r.Meter.Check()
	powers := make([]uint64, n+1)
	powers[0] = 1
	for i := range n {
		powers[i+1] = r.Mod.Mul(powers[i], x)
	}
	return powers
}

func (g grid) times(matrix [][]uint64, v []uint64) []uint64 {
	g.Meter.Check()
	w := make([]uint64, len(matrix))
	for i, row := range matrix {
		w[i] = g.Mod.Dot(v, row)
	}
	return w
}

// liftBivariate returns the factors of f that equal the given ones at y = at, if it finds any.
// They must have no content in y, and at most the given degree in y.
//
// Each factor, made monic, is a power series in y - at. The leading coefficient of f clears its
// denominators, and the content of that multiple is what belongs to the other factors.
func (g grid) liftBivariate(f bivariate, factors []zp.Poly, at uint64, degree int) ([]bivariate, bool) {
	f = f.apply(func(c zp.Poly) zp.Poly { return g.Shift(c, at) })
	lead := f[len(f)-1]
	terms := min(f.degreeInY()+1, degree+len(lead))
	lifted, ok := g.liftSeries(f, factors, terms)
	if !ok {
		return nil, false
	}
	degrees := 0
	for i, h := range lifted {
		h = h.apply(func(c zp.Poly) zp.Poly {
			c = g.Mul(zp.Trim(c), lead)
			return zp.Trim(c[:min(len(c), terms)])
		})
		content := lead
		for _, c := range h {
			if len(content) > 1 {
				content = g.GCD(content, c)
			}
		}
		wanted := factors[i][len(factors[i])-1]
		content = g.Scale(content, g.Mod.Mul(lead[0], g.Mod.Inv(g.Mod.Mul(wanted, content[0]))))
		lifted[i] = h.apply(func(c zp.Poly) zp.Poly { return g.Shift(g.Quo(c, content), g.Mod.Neg(at)) })
		degrees += lifted[i].degreeInY()
	}
	return lifted, degrees == f.degreeInY()
}

// liftSeries returns so many terms of the monic factors of f as power series in y, given
// multiples of them at y = 0. The error in each power of y is shared out by partial fractions.
func (g grid) liftSeries(f bivariate, factors []zp.Poly, terms int) ([]bivariate, bool) {
	base := f.coeffOfY(0)
	if len(base) < len(f) {
		return nil, false
	}
	product := newSeriesProduct(g, f[len(f)-1], len(factors), terms)
	lifted, inverses := make([]bivariate, len(factors)), make([]zp.Poly, len(factors))
	rings := make([]zp.Quotient, len(factors))
	set := func(i, k int, c zp.Poly) {
		product.set(i, k, c)
		for e, x := range c {
			lifted[i][e][k] = x
		}
	}
	for i, h := range factors {
		h = g.Monic(h)
		var coprime bool
		if inverses[i], coprime = g.InvMod(g.Quo(base, h), h); !coprime {
			return nil, false
		}
		lifted[i], rings[i] = table(len(h), terms), g.Modulo(h)
		set(i, 0, h)
	}
	for k := 1; k < terms; k++ {
		product.update(k - 1)
		e := g.Sub(f.coeffOfY(k), g.times(g.interpolation, product.update(k)))
		for i, ring := range rings {
			set(i, k, ring.Mul(ring.Reduce(e), inverses[i]))
		}
	}
	return lifted, true
}

// A seriesProduct multiplies series in y whose terms arrive one at a time. It works at each point
// of a grid in x, which makes the whole lifting cubic (Monagan and Paluck 2022).
type seriesProduct struct {
	grid
	factors [][][]uint64 // by factor and point: the terms, last first
	partial [][][]uint64 // by count of factors and point: the terms of their product with the scale
}

func newSeriesProduct(g grid, scale zp.Poly, factors, terms int) seriesProduct {
	g.Meter.Reserve(16 * float64(factors+1) * float64(len(g.powers)) * float64(terms))
	padded := make([]uint64, terms)
	copy(padded, scale)
	p := seriesProduct{grid: g, partial: [][][]uint64{slices.Repeat([][]uint64{padded}, len(g.powers))}}
	for range factors {
		p.factors = append(p.factors, table(len(g.powers), terms))
		p.partial = append(p.partial, table(len(g.powers), terms))
	}
	return p
}

// set makes c the coefficient of y^k in factor i.
func (p seriesProduct) set(i, k int, c zp.Poly) {
	for point, value := range p.times(p.powers, c) {
		series := p.factors[i][point]
		series[len(series)-1-k] = value
	}
}

// update recomputes the coefficient of y^k, and returns its values on the grid.
func (p seriesProduct) update(k int) []uint64 {
	values := make([]uint64, len(p.powers))
	for i, factor := range p.factors {
		p.Meter.Check()
		for point, series := range factor {
			values[point] = p.Mod.Dot(series[len(series)-1-k:], p.partial[i][point])
			p.partial[i+1][point][k] = values[point]
		}
	}
	return values
}

// table returns a matrix of zeros.
func table(rows, columns int) [][]uint64 {
	t, cells := make([][]uint64, rows), make([]uint64, rows*columns)
	for i := range t {
		t[i] = cells[i*columns:][:columns:columns]
	}
	return t
}
