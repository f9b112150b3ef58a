package parametric

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// A doubt comes true where a polynomial of the space vanishes, and so do its others if it has any.
type doubt struct {
	p      *poly.Poly
	others func() []*poly.Poly
}

// doubts takes a proviso over the field of the variety.
func (s site) doubts(p canonical.Proviso) (doubts []doubt) {
	ps := s.space.Poles(field.Map(p.Defined, s.Lift)...)
	for _, e := range field.Map(p.Nonzero, s.Lift) {
		ps = variety.Include(ps, append(s.space.Poles(e), s.space.Numerator(e))...)
	}
	for _, p := range ps {
		doubts = append(doubts, doubt{p: p})
	}
	for _, w := range p.Witnesses {
		doubts = append(doubts, s.witness(w, s.Lift))
	}
	return doubts
}

// witness takes minors that are finite wherever no other doubt comes true, so only their numerators
// matter.
func (s site) witness(w canonical.Witness, lift func(field.Elem) field.Elem) doubt {
	numerator := func(e field.Elem) *poly.Poly { return s.space.Numerator(lift(e)) }
	return doubt{numerator(w.Minor), field.Lazy(func() (others []*poly.Poly) {
		for _, e := range w.Enough(s.Dimension()) {
			others = append(others, numerator(e))
		}
		return others
	})}
}

// suspects returns a closed set, smaller than v, that has all its points where a doubt comes true.
// To visit a simple accident is cheaper than to rule it out.
func (s *splitter) suspects(v *variety.Variety, doubts []doubt) variety.Set {
	var parts []variety.Set
	for _, d := range doubts {
		for _, f := range s.space.Factors(d.p) {
			if d.others == nil || f.TotalDegree() == 1 {
				parts = append(parts, variety.Set{v}.Cut(f))
			} else {
				parts = append(parts, v.Enclose(f, d.others()))
			}
		}
	}
	return variety.Union(parts...).Off(s.domain)
}
