package inequality

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// mostBits ends the attempt to part two roots, which are equal after all if the constants hide a relation.
const mostBits = 1 << 16

// A bracket has one real root between its ends, which may be equal.
type bracket struct {
	lo, hi number.Rat
	// root and bits are what narrows it.
	root ball.Root
	bits int
}

// separate returns ascending rationals, one in each interval into which the real roots of some polynomials in
// v cut the line.
func (s *search) separate(ps []*poly.Poly, v string, constant func(string, int) ball.Complex) []number.Rat {
	// Distinct irreducible factors share no root.
	var distinct []*poly.Poly
	var brackets []bracket
	for _, p := range ps {
		_, factors := factor.Complete(s.meter, p)
		for _, f := range factors {
			if !slices.ContainsFunc(distinct, func(q *poly.Poly) bool { return poly.Equal(q, f.Base) }) {
				distinct, brackets = append(distinct, f.Base), append(brackets, s.brackets(f.Base, v, constant)...)
			}
		}
	}
	if len(brackets) == 0 {
		return []number.Rat{number.Int(-1)}
	}
	s.part(brackets)
	one := number.Int(1)
	xs := []number.Rat{brackets[0].lo.Floor().Sub(one)}
	for i, b := range brackets[1:] {
		xs = append(xs, shortest(brackets[i].hi, b.lo))
	}
	return append(xs, brackets[len(brackets)-1].hi.Floor().Add(one))
}

// brackets returns the real roots of an irreducible polynomial.
func (s *search) brackets(p *poly.Poly, v string, constant func(string, int) ball.Complex) (found []bracket) {
	coeffs := p.Coeffs(v)
	if len(coeffs) == 2 && len(p.Vars()) == 1 {
		x := coeffs[0].ConstantTerm().Div(coeffs[1].ConstantTerm()).Neg()
		return []bracket{{lo: x, hi: x}}
	}
	for _, root := range ball.Isolate(s.meter, func(bits int) []ball.Complex {
		c, balls := ball.New(s.meter, bits), make([]ball.Complex, len(coeffs))
		for i, coeff := range coeffs {
			balls[i] = coeff.Enclose(s.meter, c, func(name string) ball.Complex { return constant(name, bits) })
		}
		return balls
	}) {
		if root.Box.IsReal() {
			lo, hi, _ := root.Box.Re.Bounds(s.meter)
			found = append(found, bracket{lo, hi, root, 32})
		}
	}
	return found
}

// part narrows the brackets until no two meet, and sorts them.
func (s *search) part(brackets []bracket) {
	for meet := true; meet; {
		meet = false
		slices.SortFunc(brackets, func(a, b bracket) int { return a.lo.Cmp(b.lo) })
		for i := 1; i < len(brackets); i++ {
			if brackets[i-1].hi.Cmp(brackets[i].lo) >= 0 {
				meet = true
				s.narrow(&brackets[i-1])
				s.narrow(&brackets[i])
			}
		}
	}
}

func (s *search) narrow(b *bracket) {
	if b.lo.Equal(b.hi) {
		return
	}
	b.bits *= 2
	if b.bits > mostBits {
		work.FailAs(work.ErrUndecided, "cannot tell two real roots apart with %d bits: they may be equal", mostBits)
	}
	b.lo, b.hi, _ = b.root.Refine(b.bits).Re.Bounds(s.meter)
}

// shortest returns a binary fraction with few digits that is strictly between two numbers.
func shortest(lo, hi number.Rat) number.Rat {
	if lo.Sign() < 0 && hi.Sign() > 0 {
		return number.Rat{}
	}
	middle := lo.Add(hi).Mul(number.Frac(1, 2))
	for scale := number.Int(1); ; scale = scale.Add(scale) {
		if x := middle.Mul(scale).Add(number.Frac(1, 2)).Floor().Div(scale); lo.Cmp(x) < 0 && x.Cmp(hi) < 0 {
			return x
		}
	}
}
