package approx

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A sum collects the terms of a new scalar.
type sum struct {
	a        *scalar.Algebra
	c        ball.Context
	digits   int
	constant ball.Complex
	terms    map[string]term
	hidden   table
}

// newSum returns 0, with the placeholders of some operands at hand.
func newSum(a *scalar.Algebra, digits int, operands ...*Scalar) *sum {
	s := &sum{a: a, c: ball.New(a.Meter(), workingBits(digits)), digits: digits}
	for _, x := range operands {
		s.know(x.hidden)
	}
	return s
}

// know makes the balls of placeholders available.
func (s *sum) know(hidden table) {
	if s.hidden == nil && len(hidden) > 0 {
		s.hidden = table{}
	}
	maps.Copy(s.hidden, hidden)
}

// addTerm adds a ball times a shape, or times 1.
func (s *sum) addTerm(coeff ball.Complex, shape scalar.Scalar) {
	if _, isOne := shape.Rat(); isOne {
		s.constant = s.c.Add(s.constant, coeff)
		return
	}
	s.merge(term{coeff, shape, shape.Key()})
}

func (s *sum) merge(t term) {
	if s.terms == nil {
		s.terms = map[string]term{}
	}
	if old, ok := s.terms[t.key]; ok {
		t.coeff = s.c.Add(old.coeff, t.coeff)
	}
	s.terms[t.key] = t
}

// result returns the sum, with only the placeholders that are left in it.
func (s *sum) result() *Scalar {
	x := &Scalar{constant: finite(s.constant), digits: s.digits}
	if len(s.terms) == 0 {
		return x
	}
	for _, key := range slices.Sorted(maps.Keys(s.terms)) {
		if t := s.terms[key]; !finite(t.coeff).IsZero() {
			x.terms = append(x.terms, t)
		}
	}
	if len(s.hidden) == 0 {
		return x
	}
	x.hidden = table{}
	for _, t := range x.terms {
		for _, name := range s.a.Symbols(t.shape) {
			if z, ok := s.hidden[name]; ok {
				x.hidden[name] = z
			}
		}
	}
	return x
}
