package factor

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

// A multivariate is a square-free polynomial over the integers with no content in its first
// variable. Its terms are in ascending lexicographic order.
type multivariate struct {
	meter   *work.Meter
	source  *poly.Poly
	vars    []string
	degrees []int
	exps    [][]int
	coeffs  []*big.Int
}

// factorMultivariate factors the image of p at a random integer point. By Hilbert's irreducibility
// theorem, at nearly every point the images of the true factors stay irreducible. If they do not,
// or another random choice is unlucky, it starts again from a larger range.
func factorMultivariate(m *work.Meter, p *poly.Poly, x string) []*poly.Poly {
	f, rng := newMultivariate(m, p, x), rand.New(rand.NewPCG(2, 2))
	for attempt := 0; ; attempt++ {
		point := make([]int64, len(f.vars))
		for v := range point {
			point[v] = 2 + rng.Int64N(1<<min(8+4*attempt, 56))
		}
		im, ok := f.factorImage(point, number.Prime(attempt))
		if !ok {
			continue
		}
		if len(im.factors) == 1 {
			return []*poly.Poly{p}
		}
		if factors, ok := f.liftImage(rng, im, attempt); ok {
			return factors
		}
	}
}

func newMultivariate(m *work.Meter, p *poly.Poly, x string) multivariate {
	at := slices.Index(p.Vars(), x)
	f := multivariate{meter: m, source: p, vars: slices.Concat([]string{x}, p.Vars()[:at], p.Vars()[at+1:])}
	for _, v := range f.vars {
		work.Within(float64(p.Degree(v)), m.Limits().Degree, "degree", "the degree of the polynomial to factor")
		f.degrees = append(f.degrees, p.Degree(v))
	}
	// The terms of p descend, and those that share a power of x keep their order.
	next := make([]int, f.degrees[0]+1)
	for exps := range p.Terms() {
		next[exps[at]]++
	}
	for e := range f.degrees[0] {
		next[e+1] += next[e]
	}
	n := len(f.vars)
	cells := make([]int, 0, p.Len()*n)
	f.exps, f.coeffs = make([][]int, p.Len()), make([]*big.Int, p.Len())
	for exps, c := range p.Terms() {
		m.Check()
		cells = append(append(append(cells, exps[at]), exps[:at]...), exps[at+1:]...)
		next[exps[at]]--
		f.exps[next[exps[at]]], f.coeffs[next[exps[at]]] = cells[len(cells)-n:], c.Num()
	}
	return f
}

// An image is the factorisation of a polynomial with all variables but the first set to a point.
type image struct {
	point   []int64
	content *big.Int
	factors []zx.Poly
}

// factorImage refuses a point that, modulo p, lowers the degree, repeats a factor or removes the
// constant term.
func (f multivariate) factorImage(point []int64, p number.Modulus) (image, bool) {
	g := zx.Zeros(f.degrees[0] + 1)
	f.runs(0, 0, len(f.exps), func(e, from, to int) { g[e] = f.evaluate(point, 1, from, to) })
	r := zp.Over(f.meter, p)
	if a := g.Residues(p); len(a) < len(g) || a[0] == 0 || !r.IsSquareFree(a) {
		return image{}, false
	}
	return image{point, g.Content(f.meter), factorDense(f.meter, g.Primitive(f.meter))}, true
}

// runs visits, from the top down, the runs of terms in a range that share the power of variable v.
func (f multivariate) runs(v, from, to int, visit func(e, from, to int)) {
	for to > from {
		start := to - 1
		for start > from && f.exps[start-1][v] == f.exps[start][v] {
			start--
		}
		visit(f.exps[start][v], start, to)
		to = start
	}
}

// evaluate applies Horner's rule to terms that agree in the variables before v, and omits those.
func (f multivariate) evaluate(point []int64, v, from, to int) *big.Int {
	if v == len(point) {
		return f.coeffs[from]
	}
	value, at, pending := new(big.Int), big.NewInt(point[v]), f.exps[to-1][v]
	lowerTo := func(e int) {
		for ; pending > e; pending-- {
			f.meter.Check()
			value.Mul(value, at)
		}
	}
	f.runs(v, from, to, func(e, from, to int) {
		lowerTo(e)
		value.Add(value, f.evaluate(point, v+1, from, to))
	})
	lowerTo(0)
	return value
}

// liftImage finds the factors of f that lie over those of an image, modulo more and more primes until
// their coefficients settle, and checks their product.
func (f multivariate) liftImage(rng *rand.Rand, im image, firstPrime int) ([]*poly.Poly, bool) {
	var (
		moduli []number.Modulus
		lifted [][]sparse
	)
	bound := factorBits(f.coeffs, sum(f.degrees)) + im.content.BitLen() + settledBits + 1
	for check := 1; len(moduli)*number.PrimeBits <= bound; check += 1 + check/4 {
		for len(moduli) < check {
			p := number.Prime(firstPrime + len(moduli))
			factors, ok := f.liftModulo(zp.Over(f.meter, p), rng, im)
			if !ok || len(lifted) > 0 && !slices.EqualFunc(factors, lifted[0], sameMonomials) {
				return nil, false
			}
			moduli, lifted = append(moduli, p), append(lifted, factors)
		}
		if factors, ok := f.reconstruct(number.NewCRT(moduli), lifted); ok && f.isProductOf(factors) {
			return factors, true
		}
	}
	return nil, false
}

func sameMonomials(g, h sparse) bool {
	return slices.EqualFunc(g, h, func(s, t term) bool { return slices.Equal(s.exps, t.exps) })
}

// liftModulo returns the factors modulo one prime, scaled to be residues of integer polynomials.
// A true factor equals a primitive factor of the image times a divisor of the content.
func (f multivariate) liftModulo(r zp.Ring, rng *rand.Rand, im image) (factors []sparse, ok bool) {
	l := sparseLifter{grid: newGrid(r, f.degrees[0]), rng: rng, degrees: f.degrees}
	for _, a := range im.point {
		l.point = append(l.point, r.Mod.Int64(a))
	}
	reduced, known := make(sparse, len(f.exps)), make([]zp.Poly, len(im.factors))
	for i, c := range f.coeffs {
		reduced[i] = term{f.exps[i], r.Mod.Big(c)}
	}
	for i, g := range im.factors {
		if known[i] = r.Scale(g.Residues(r.Mod), r.Mod.Big(im.content)); len(known[i]) < len(g) {
			return nil, false
		}
	}
	// Two monomials with one value at a random point make a Vandermonde system singular.
	work.Try(work.ErrDivisionByZero, func() { factors, ok = l.lift(reduced, known) })
	return factors, ok
}

// settledBits is how much shorter than the modulus every coefficient must be before the factors
// are worth multiplying out.
const settledBits = 6

// reconstruct returns the primitive polynomials with the given residues, if these have settled.
func (f multivariate) reconstruct(crt *number.CRT, lifted [][]sparse) ([]*poly.Poly, bool) {
	factors, residues := make([]*poly.Poly, len(lifted[0])), make([]uint64, len(lifted))
	for i, g := range lifted[0] {
		b := poly.NewBuilder(f.vars)
		for j, t := range g {
			f.meter.Check()
			for k := range residues {
				residues[k] = lifted[k][i][j].coeff
			}
			c := crt.Signed(residues)
			if c.BitLen() > crt.Modulus().BitLen()-settledBits {
				return nil, false
			}
			b.Add(t.exps, number.FromInt(c))
		}
		factors[i] = primitive(b.Poly())
	}
	return factors, true
}

func (f multivariate) isProductOf(factors []*poly.Poly) bool {
	product := factors[0]
	for _, g := range factors[1:] {
		product = poly.Mul(f.meter, product, g)
	}
	return poly.Equal(product, f.source)
}
