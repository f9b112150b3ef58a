package factor

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// A piece is a power of a square-free primitive polynomial with no content in its main variable.
type piece struct {
	Power
	main string
}

// separate writes p as a unit times coprime pieces.
func separate(m *work.Meter, p *poly.Poly) (number.Rat, []piece) {
	if c, ok := p.Constant(); ok {
		return c, nil
	}
	unit, p := p.Primitive()
	if p.TotalDegree() == 1 {
		return unit, []piece{{Power{p, 1}, p.Vars()[0]}}
	}
	p, pieces := removeMonomial(p)
	return unit, append(pieces, separateContents(m, p)...)
}

// removeMonomial divides p by the powers of single variables that divide it.
func removeMonomial(p *poly.Poly) (*poly.Poly, []piece) {
	var least []int
	for exps := range p.Terms() {
		if least == nil {
			least = slices.Clone(exps)
		}
		for i, e := range exps {
			least[i] = min(least[i], e)
		}
	}
	var pieces []piece
	for i, v := range p.Vars() {
		if least[i] > 0 {
			pieces = append(pieces, piece{Power{poly.Var(v), least[i]}, v})
		}
	}
	if pieces == nil {
		return p, nil
	}
	b, lowered := poly.NewBuilder(p.Vars()), make([]int, len(least))
	for exps, c := range p.Terms() {
		for i, e := range exps {
			lowered[i] = e - least[i]
		}
		b.Add(lowered, c)
	}
	return b.Poly(), pieces
}

// separateContents takes the variable of least degree as the main one, and splits off the content.
func separateContents(m *work.Meter, p *poly.Poly) []piece {
	if len(p.Vars()) == 0 {
		return nil
	}
	x := slices.MinFunc(p.Vars(), func(u, v string) int { return cmp.Compare(p.Degree(u), p.Degree(v)) })
	work.Within(float64(p.Degree(x)), m.Limits().Degree, "degree", "the degree of the polynomial to factor")
	if c := poly.Content(m, x, p); len(c.Vars()) > 0 {
		return append(separateContents(m, c), separateContents(m, quotient(m, p, c))...)
	}
	if p.Degree(x) == 1 || hasSquareFreeImage(m, p.Coeffs(x)) {
		return []piece{{Power{p, 1}, x}}
	}
	return yun(m, p, x)
}

// hasSquareFreeImage looks for a cheap proof that a polynomial has no repeated factor of positive
// degree in the variable whose coefficients are given.
func hasSquareFreeImage(m *work.Meter, coeffs []*poly.Poly) bool {
	r, rng := zp.Over(m, number.Prime(0)), rand.New(rand.NewPCG(1, 1))
	point := map[string]uint64{}
	value := func(v string) uint64 {
		if _, chosen := point[v]; !chosen {
			point[v] = rng.Uint64N(r.Mod.P)
		}
		return point[v]
	}
	image := make(zp.Poly, len(coeffs))
	for i, c := range coeffs {
		m.Check()
		image[i], _ = c.EvalMod(r.Mod, value)
	}
	return image[len(image)-1] != 0 && r.IsSquareFree(image)
}

// yun is Yun's square-free decomposition (1976). At the step for multiplicity k, w is the product
// of the factors g of multiplicity e >= k, and z is the sum of (e - k)*g'*w/g. So the factors that
// they share are those with e = k.
func yun(m *work.Meter, p *poly.Poly, x string) []piece {
	var pieces []piece
	w, z := p, p.Diff(x)
	for exp := 0; w.Degree(x) > 0; exp++ {
		g := poly.GCD(m, w, z)
		if exp > 0 && g.Degree(x) > 0 {
			pieces = append(pieces, piece{Power{g, exp}, x})
		}
		w = quotient(m, w, g)
		z = poly.Sub(quotient(m, z, g), w.Diff(x))
	}
	return pieces
}

func quotient(m *work.Meter, a, divisor *poly.Poly) *poly.Poly {
	q, ok := poly.DivExact(m, a, divisor)
	if !ok {
		panic("factor: a gcd does not divide its operand")
	}
	return q
}
