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
	aside    *scalar.Algebra // see exact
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

// exact returns the algebra for work on shapes. It takes a placeholder for any symbol, and may assume
// a sign for it, so its assumptions are kept apart until result has checked them.
func (s *sum) exact() *scalar.Algebra {
	if s.aside == nil {
		s.aside = s.a.Aside()
	}
	return s.aside
}

// add adds x, whose placeholders must be known.
func (s *sum) add(x *Scalar) {
	s.constant = s.c.Add(s.constant, x.constant)
	for _, t := range x.terms {
		s.merge(t)
	}
}

// addProduct adds x*y, whose placeholders must be known.
func (s *sum) addProduct(x, y *Scalar) {
	s.constant = s.c.Add(s.constant, s.times(x.constant, y.constant))
	s.addMultiple(x.constant, y.terms)
	s.addMultiple(y.constant, x.terms)
	for _, t := range x.terms {
		for _, u := range y.terms {
			s.addExact(s.times(t.coeff, u.coeff), s.exact().Mul(t.shape, u.shape))
		}
	}
}

func (s *sum) addMultiple(z ball.Complex, terms []term) {
	for i := 0; i < len(terms) && !z.IsZero(); i++ {
		s.merge(term{s.times(z, terms[i].coeff), terms[i].shape, terms[i].key})
	}
}

// times returns z*w. A factor 1 leaves the bound as it is, which a product would round up.
func (s *sum) times(z, w ball.Complex) ball.Complex {
	switch {
	case z.IsOne():
		return w
	case w.IsOne():
		return z
	}
	return s.c.Mul(z, w)
}

// addTerm adds a ball times a shape, or times a constant.
func (s *sum) addTerm(coeff ball.Complex, shape scalar.Scalar) {
	if !slices.ContainsFunc(shape.Variables(), s.varies) {
		s.constant = s.c.Add(s.constant, s.times(coeff, s.evaluate(shape)))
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
	s.checkAssumptions()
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
