package compact

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// The largest polynomials that are searched for repeated factors, and for parts with such factors.
const (
	mostFactoredTerms  = 20000
	mostFactoredDegree = 2000
	mostFactoredWork   = 1 << 20 // terms times degree, since Yun's algorithm takes a gcd for each multiplicity
	mostSplitTerms     = 300
)

// mostLeftOver is the number of terms beside some powers from which those are likely to be there by chance.
const mostLeftOver = 6

// stepsToFactor is what a square-free decomposition costs, for each term.
const stepsToFactor = 10

// pieces are a term, and powers of polynomials.
type pieces struct {
	unit   *poly.Poly
	powers []factor.Power
}

// product writes num/den with the factors of num that are repeated, or that have variables of their own.
func (s *Search) product(num *poly.Poly, den []factor.Power) Product {
	plain := Product{Num: num, Den: den}
	if num.Len() < 3 || num.Len() > mostFactoredTerms {
		return plain
	}
	term, rest := s.commonTerm(num)
	p := s.factors(rest)
	if p.IsPlain() {
		return plain
	}
	p.Num, p.Den = poly.Mul(s.m, p.Num, term), den
	size := p.spread().size()
	if p.IsPower() || score(size, p.HasPower()) <= plain.score() || len(p.Sums) > 1 && size <= plain.size() {
		return p
	}
	return plain
}

// factors writes a primitive f, which no variable divides, as a product.
func (s *Search) factors(f *poly.Poly) Product {
	key := f.Key()
	if p, known := s.factored[key]; known {
		return p
	}
	found := s.piecesOf(f)
	p := Product{Num: found.unit}
	for _, g := range found.powers {
		p.Sums = append(p.Sums, Power{s.sumOfPowers(g.Base), g.Exp})
	}
	if len(p.Sums) == 1 && p.Sums[0].Exp == 1 && len(p.Sums[0].Base) == 1 {
		p = Product{Num: f}
	}
	if s.steps >= 0 {
		s.factored[key] = p
	}
	return p
}

// piecesOf splits a primitive f as far as greatest common divisors do.
func (s *Search) piecesOf(f *poly.Poly) pieces {
	key := f.Key()
	if found, known := s.pieces[key]; known {
		return found
	}
	found := pieces{one(), []factor.Power{{Base: f, Exp: 1}}}
	degree := f.TotalDegree()
	if degree > mostFactoredDegree || f.Len()*degree > mostFactoredWork || !s.spend(stepsToFactor*f.Len()) {
		return found
	}
	found.powers = nil
	for _, g := range factor.Coprime(s.m, f) {
		unit, finer := s.repeated(g.Base)
		switch {
		case finer == nil || g.Exp > 1:
			finer = []factor.Power{g}
		case unit.Len() > 1:
			finer = slices.Insert(finer, 0, factor.Power{Base: unit, Exp: 1})
		default:
			found.unit = poly.Mul(s.m, found.unit, unit)
		}
		found.powers = append(found.powers, finer...)
	}
	s.pieces[key] = found
	return found
}

func one() *poly.Poly { return poly.Const(number.Int(1)) }

// hasPower reports whether a sum is a repeated factor of f.
func (s *Search) hasPower(f *poly.Poly) bool {
	if f.Len() < 3 || !hasSquare(f) {
		return false
	}
	_, f = s.commonTerm(f)
	return hasSquare(f) && slices.ContainsFunc(s.piecesOf(f).powers, func(g factor.Power) bool { return g.Exp > 1 })
}

func hasSquare(f *poly.Poly) bool {
	return slices.ContainsFunc(f.Vars(), func(v string) bool { return f.Degree(v) > 1 })
}

// sumOfPowers looks for powers among the parts of f, as in (a - c)^2 + 4*b^2.
func (s *Search) sumOfPowers(f *poly.Poly) Sum {
	plain := Sum{{Num: f}}
	if f.Len() < 4 || f.Len() > mostSplitTerms || !hasSquare(f) {
		return plain
	}
	var best []*poly.Poly
	mostCovered := 0
	try := func(parts []*poly.Poly) {
		parts = slices.DeleteFunc(parts, func(part *poly.Poly) bool {
			return part.Len() == f.Len() || !s.hasPower(part)
		})
		covered := 0
		for _, part := range parts {
			covered += part.Len()
		}
		if covered > mostCovered {
			best, mostCovered = parts, covered
		}
	}
	try(unconnected(f))
	if constant := poly.Const(f.ConstantTerm()); !constant.IsZero() {
		try(unconnected(poly.Sub(f, constant)))
	}
	for _, v := range f.Vars() {
		if s.spend(f.Len()) {
			_, parts := poly.Group(f, func(name string) bool { return name == v })
			try(parts)
		}
	}
	if best == nil {
		return plain
	}
	var sum Sum
	for _, part := range best {
		sum = append(sum, s.product(part, nil))
	}
	if rest := poly.Sub(f, poly.Sum(best...)); !rest.IsZero() {
		sum = append(sum, s.product(rest, nil).spread()...)
	}
	if last := sum[len(sum)-1]; last.Num.Len() > mostLeftOver || score(sum.size(), false) > plain[0].score() {
		return plain
	}
	return sum
}

// unconnected splits f into parts that share no variable. A constant term goes with the first variable.
func unconnected(f *poly.Poly) []*poly.Poly {
	class := make([]int, len(f.Vars()))
	for i := range class {
		class[i] = i
	}
	first := func(exps []int) int { return max(0, slices.IndexFunc(exps, func(e int) bool { return e > 0 })) }
	for exps := range f.Terms() {
		to := class[first(exps)]
		for i, e := range exps {
			if from := class[i]; e > 0 && from != to {
				for j := range class {
					if class[j] == from {
						class[j] = to
					}
				}
			}
		}
	}
	if slices.Min(class) == slices.Max(class) {
		return []*poly.Poly{f}
	}
	builders := make([]*poly.Builder, len(class))
	for exps, c := range f.Terms() {
		at := class[first(exps)]
		if builders[at] == nil {
			builders[at] = poly.NewBuilder(f.Vars())
		}
		builders[at].Add(exps, c)
	}
	var parts []*poly.Poly
	for _, b := range builders {
		if b != nil {
			parts = append(parts, b.Poly())
		}
	}
	return parts
}
