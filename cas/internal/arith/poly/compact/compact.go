// Package compact writes a rational function as a textbook would: powers of sums stay powers, and a fraction with
// several energy denominators becomes a sum over them.
//
// It proposes a few equal forms, and takes the one of least size. It treats every variable as free and never factors
// into irreducibles, so no number enters that was not there. Its work is counted in terms handled, and when an
// allowance in proportion to the input is spent it makes do with what it has.
package compact

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Sum has at least one term.
type Sum []Product

// A Product is Num times powers of sums, over Den. If it has such powers, Num is a single term.
type Product struct {
	Num  *poly.Poly
	Sums []Power
	Den  []factor.Power
}

// A Power is a factor with its multiplicity.
type Power struct {
	Base Sum
	Exp  int
}

// A Search finds forms, and remembers their parts, which the coefficients of one result have in common.
type Search struct {
	m        *work.Meter
	repeated Repeated
	steps    int

	pieces    map[string]pieces
	factored  map[string]Product
	fractions map[string]Sum
}

// Repeated writes a polynomial as a number times powers, by relations among its variables that only the caller knows.
// It returns no powers unless one is repeated.
type Repeated func(f *poly.Poly) (unit *poly.Poly, powers []factor.Power)

// New returns a search that has seen nothing.
func New(m *work.Meter, repeated Repeated) *Search {
	return &Search{m: m, repeated: repeated,
		pieces: map[string]pieces{}, factored: map[string]Product{}, fractions: map[string]Sum{}}
}

// The allowance of a search, in steps.
const (
	leastSteps   = 4000
	stepsPerTerm = 200
	mostSteps    = 1 << 20
)

func (s *Search) allow(num *poly.Poly) { s.steps = min(leastSteps+stepsPerTerm*num.Len(), mostSteps) }

// spend counts work, and reports whether it is within the allowance.
func (s *Search) spend(steps int) bool {
	s.m.Check()
	s.steps -= steps
	return s.steps >= 0
}

// Product writes num/den as one fraction.
func (s *Search) Product(num *poly.Poly, den []factor.Power) Product {
	s.allow(num)
	return s.product(num, den)
}

// HasPower reports whether a sum is found to be a repeated factor of f.
func (s *Search) HasPower(f *poly.Poly) bool {
	s.allow(f)
	return s.hasPower(f)
}

// Factored writes a polynomial as a single term times powers of sums.
func (s *Search) Factored(f *poly.Poly) Product { return s.bracketed(s.Product(f, nil)) }

// Sum writes num/den as one fraction or as a sum over its denominators, whichever reads better.
func (s *Search) Sum(num *poly.Poly, den []factor.Power) Sum {
	s.allow(num)
	if len(den) == 0 || num.Len() == 1 && energiesOf(den) == nil || !isTractable(num, den) {
		return s.product(num, den).spread()
	}
	split, pure := s.overDenominators(num, den, false)
	size, whole := split.size(), Product{Num: num, Den: den}
	if !whole.yields(3*size, pure) { // or else no factor of the numerator can make up for it
		s.allow(num)
		whole = s.product(num, den)
	}
	if whole.yields(size, pure) {
		return split
	}
	return s.distributed(whole)
}

// distributed gives each term of a numerator such as E*(a - b)^2 + D*c its own part of a denominator such as D*E.
// It leaves any other fraction whole, and one in which nothing cancels.
func (s *Search) distributed(whole Product) (sum Sum) {
	if len(whole.Sums) != 1 || whole.HasPower() || slices.ContainsFunc(whole.Den, isSum) {
		return Sum{whole}
	}
	for _, p := range whole.Sums[0].Base {
		term := s.cancelled(poly.Mul(s.m, whole.Num, p.Num), whole.Den)
		term.Sums = p.Sums
		sum = append(sum, term)
	}
	cancels := slices.ContainsFunc(sum, func(p Product) bool { return keyOf(p.Den) != keyOf(whole.Den) })
	if len(sum) < 2 || !cancels || !whole.yields(sum.size(), true) {
		return Sum{whole}
	}
	return inOrder(sum)
}

// Fractions writes num/den as a sum of plain products, one for each denominator, as far as the allowance goes.
func (s *Search) Fractions(num *poly.Poly, den []factor.Power) (sum Sum) {
	if s.allow(num); !isTractable(num, den) {
		return Sum{{Num: num, Den: den}}
	}
	for _, g := range s.groups(num, den) {
		sum = append(sum, s.coupled(g.coupling, s.partialFractions(s.cancelled(g.energy, den)))...)
	}
	return byDenominator(sum)
}

// Apart writes num/den as a sum over its denominators, however long that is or takes.
func (s *Search) Apart(num *poly.Poly, den []factor.Power) Sum {
	s.steps = unlimited
	split, _ := s.overDenominators(num, den, true)
	return split
}

const unlimited = 1 << 60

// isTractable reports whether a fraction is small enough to be tried as a sum.
func isTractable(num *poly.Poly, den []factor.Power) bool {
	const mostTerms, mostDegree = 20000, 200
	degree := num.TotalDegree()
	for _, d := range den {
		degree += d.Exp * d.Base.TotalDegree()
	}
	return num.Len() <= mostTerms && degree <= mostDegree
}

// IsPlain reports whether p has no factor that is kept as a sum.
func (p Product) IsPlain() bool { return len(p.Sums) == 0 }

// HasPower reports whether a sum is a repeated factor of p.
func (p Product) HasPower() bool {
	return slices.ContainsFunc(p.Sums, func(f Power) bool { return f.Exp > 1 })
}

// IsPower reports whether p has one sum, which is repeated.
func (p Product) IsPower() bool { return len(p.Sums) == 1 && p.HasPower() }

// spread multiplies out a number that stands before a lone sum.
func (p Product) spread() Sum {
	c, isNumber := p.Num.Constant()
	if !isNumber || len(p.Den) > 0 || len(p.Sums) != 1 || p.Sums[0].Exp > 1 {
		return Sum{p}
	}
	return p.Sums[0].Base.Scaled(c)
}

// Scaled multiplies each term by c.
func (sum Sum) Scaled(c number.Rat) Sum {
	sum = slices.Clone(sum)
	for i := range sum {
		sum[i].Num = poly.Scale(sum[i].Num, c)
	}
	return sum
}

// times multiplies two products, of which the first has no denominator.
func (s *Search) times(p, q Product) Product {
	if !p.IsPlain() || !q.IsPlain() || min(p.Num.Len(), q.Num.Len()) > 1 {
		p, q = s.bracketed(p), s.bracketed(q)
	}
	return Product{poly.Mul(s.m, p.Num, q.Num), slices.Concat(p.Sums, q.Sums), q.Den}
}

// bracketed returns p with a single term for Num.
func (s *Search) bracketed(p Product) Product {
	if p.Num.Len() < 2 {
		return p
	}
	term, rest := s.commonTerm(p.Num)
	return Product{term, []Power{{Sum{{Num: rest}}, 1}}, p.Den}
}

// commonTerm writes f as a term times a primitive polynomial that no variable divides.
func (s *Search) commonTerm(f *poly.Poly) (term, rest *poly.Poly) {
	content, rest := f.Primitive()
	term = poly.CommonMonomial(rest)
	rest, _ = poly.DivExact(s.m, rest, term)
	return poly.Scale(term, content), rest
}
