// Package factor splits polynomials over the rationals into square-free or irreducible factors.
//
// In one variable it factors modulo a prime, lifts by Hensel's lemma, and recombines by trying
// subsets or by lattice reduction. In several it factors one image in a single variable, and brings
// back the others modulo word-sized primes by sparse interpolation.
//
// Random choices decide only how long this takes. Every factor is checked by exact division or
// multiplication, and is irreducible because one of its images is.
package factor

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Power is a factor with its multiplicity.
type Power struct {
	Base *poly.Poly
	Exp  int
}

// Complete writes p as a rational unit times powers of distinct irreducible polynomials. The bases
// are primitive, with positive leading coefficients, and sorted by poly.Compare. The unit of 0 is 0.
func Complete(m *work.Meter, p *poly.Poly) (unit number.Rat, factors []Power) {
	unit, pieces := separate(m, p)
	for _, piece := range pieces {
		for _, g := range irreducibles(m, piece.Base, piece.main) {
			factors = append(factors, Power{g, piece.Exp})
		}
	}
	return unit, sorted(factors)
}

// SquareFree is like Complete, but it has one base for each multiplicity: the product of the
// irreducible factors that occur so often.
func SquareFree(m *work.Meter, p *poly.Poly) (unit number.Rat, factors []Power) {
	unit, pieces := separate(m, p)
	for _, piece := range pieces {
		if i := slices.IndexFunc(factors, func(f Power) bool { return f.Exp == piece.Exp }); i >= 0 {
			factors[i].Base = poly.Mul(m, factors[i].Base, piece.Base)
		} else {
			factors = append(factors, piece.Power)
		}
	}
	return unit, sorted(factors)
}

// Coprime is like Complete for a primitive p, but splits it only as far as greatest common divisors do: by
// multiplicity, and by the variables that a factor has.
func Coprime(m *work.Meter, p *poly.Poly) (factors []Power) {
	_, pieces := separate(m, p)
	for _, piece := range pieces {
		factors = append(factors, piece.Power)
	}
	return sorted(factors)
}

func sorted(factors []Power) []Power {
	slices.SortFunc(factors, func(a, b Power) int { return poly.Compare(a.Base, b.Base) })
	return factors
}

// irreducibles factors a square-free p that has no content in x.
func irreducibles(m *work.Meter, p *poly.Poly, x string) []*poly.Poly {
	switch {
	case p.Degree(x) == 1:
		return []*poly.Poly{p}
	case len(p.Vars()) == 1:
		return factorUnivariate(m, p, x)
	case isHomogeneous(p):
		return factorHomogeneous(m, p, x)
	}
	return factorMultivariate(m, p, x)
}

func factorUnivariate(m *work.Meter, p *poly.Poly, x string) []*poly.Poly {
	work.Within(float64(p.Degree(x)), m.Limits().Degree, "degree", "the degree of the polynomial to factor")
	f := zx.Zeros(p.Degree(x) + 1)
	for exps, c := range p.Terms() {
		f[exps[0]] = c.Num()
	}
	found := factorDense(m, f)
	if len(found) == 1 {
		return []*poly.Poly{p}
	}
	var factors []*poly.Poly
	for _, g := range found {
		b := poly.NewBuilder(p.Vars())
		for e, c := range g {
			b.Add([]int{e}, number.FromInt(c))
		}
		factors = append(factors, b.Poly())
	}
	return factors
}

func isHomogeneous(p *poly.Poly) bool {
	degree := p.TotalDegree()
	for exps := range p.Terms() {
		if sum(exps) != degree {
			return false
		}
	}
	return true
}

// factorHomogeneous sets one variable to 1, which loses nothing, and restores it in each factor.
func factorHomogeneous(m *work.Meter, p *poly.Poly, x string) []*poly.Poly {
	y := p.Vars()[0]
	if y == x {
		y = p.Vars()[1]
	}
	affine := primitive(poly.Sum(p.Coeffs(y)...))
	factors := irreducibles(m, affine, x)
	if len(factors) == 1 {
		return []*poly.Poly{p}
	}
	for i, g := range factors {
		b, degree := poly.NewBuilder(append([]string{y}, g.Vars()...)), g.TotalDegree()
		for exps, c := range g.Terms() {
			b.Add(append([]int{degree - sum(exps)}, exps...), c)
		}
		factors[i] = primitive(b.Poly())
	}
	return factors
}

func primitive(p *poly.Poly) *poly.Poly {
	_, q := p.Primitive()
	return q
}

func sum(ns []int) int {
	total := 0
	for _, n := range ns {
		total += n
	}
	return total
}
