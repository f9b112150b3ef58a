package compact

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// The size of a form is about its number of signs, names and numbers. It does not depend on how names are spelt.

// score weighs a size. A form of the kind that textbooks prefer may be half as long again as its rival, and any other
// must be a fifth shorter.
func score(size int, preferred bool) int {
	if preferred {
		return 8 * size
	}
	return 15 * size
}

// score is that of a single fraction, which is the form to beat.
func (p Product) score() int {
	if p.HasPower() {
		return score(p.size(), true)
	}
	return 12 * p.size()
}

// yields reports whether a single fraction gives way to a sum over denominators of some size. If its numerator is
// multiplied out, a pure sum may be twice as long.
func (p Product) yields(size int, pure bool) bool {
	if pure && p.Num.Len() > 1 {
		return size <= 2*p.size()
	}
	return score(size, pure) < p.score()
}

func (sum Sum) size() (size int) {
	for _, p := range sum {
		size += p.size()
	}
	return size
}

func (p Product) size() int {
	if len(p.Den)+len(p.Sums) == 0 {
		return termsSize(p.Num, nil)
	}
	size := termsSize(p.Num, nil)
	if content, primitive := p.Num.Primitive(); p.Num.Len() > 1 {
		common := poly.CommonMonomial(primitive)
		size = 2 + termsSize(primitive, exponentsOf(primitive, common))
		if len(common.Vars()) > 0 || !content.Abs().IsOne() {
			size += termsSize(poly.Scale(common, content), nil)
		}
	} else if len(p.Sums) > 0 && len(p.Num.Vars()) == 0 && content.Abs().IsOne() {
		size = 0
	}
	for _, f := range p.Sums {
		size += 2 + f.Base.size() + exponentSize(f.Exp)
	}
	for _, d := range p.Den {
		size += termsSize(d.Base, nil) + exponentSize(d.Exp) + min(d.Base.Len()-1, 1)*2
	}
	if p.IsPlain() && p.Num.Len() > 1 && !slices.ContainsFunc(p.Den, isSum) {
		return min(size, p.sizeByTerms())
	}
	return size
}

func isSum(d factor.Power) bool { return d.Base.Len() > 1 }

// sizeByTerms is the size with each term over its own part of a denominator that is a monomial.
func (p Product) sizeByTerms() (size int) {
	below := make([]int, len(p.Num.Vars()))
	for _, d := range p.Den {
		if at, found := slices.BinarySearch(p.Num.Vars(), d.Base.Vars()[0]); found {
			below[at] = d.Exp
		} else {
			size += p.Num.Len() * (2 + exponentSize(d.Exp))
		}
	}
	return size + termsSize(p.Num, below)
}

// exponentsOf returns those of a monomial, for each variable of f.
func exponentsOf(f, monomial *poly.Poly) []int {
	exps := make([]int, len(f.Vars()))
	for i, v := range f.Vars() {
		exps[i] = monomial.Degree(v)
	}
	return exps
}

// termsSize adds up the terms of f, each divided by the monomial with the given exponents, if there are any.
func termsSize(f *poly.Poly, below []int) (size int) {
	for exps, c := range f.Terms() {
		letters := 0
		for i, e := range exps {
			if below != nil {
				e = max(e-below[i], below[i]-e)
			}
			if e > 0 {
				letters += 2 + exponentSize(e)
			}
		}
		size += max(2, letters+numberSize(c))
	}
	return size
}

func exponentSize(e int) int { return 2 * min(e-1, 1) }

func numberSize(c number.Rat) int {
	n, d, small := c.Words()
	if !small {
		return 4 + c.BitLen()/8
	}
	size := c.BitLen() / 8
	for _, part := range [...]int64{n, d} {
		if part != 1 && part != -1 {
			size += 2
		}
	}
	return size
}
