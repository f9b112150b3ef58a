package integral

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

var one = number.Int(1)

// maxVars is the most transcendental generators that an integrand may have, with its variable.
const maxVars = 7

// A place is a monomial in a sector: the exponents, and then the sector.
type place [maxVars + 1]int

// A vector has no zero entry.
type vector map[place]field.Elem

// addMultiple adds c times u, with its places moved on by shift.
func (v vector) addMultiple(k field.Field, u vector, c field.Elem, shift place) {
	for at, x := range u {
		for i, n := range shift {
			at[i] += n
		}
		x = k.Mul(x, c)
		if old, ok := v[at]; ok {
			x = k.Add(x, old)
		}
		if v[at] = x; k.IsZero(x) {
			delete(v, at)
		}
	}
}

// A system is a set of vectors in echelon form. The derivatives of monomials seldom share their
// highest place, so they are nearly in that form already.
type system struct {
	k    field.Field
	rows map[place]row // by their highest place
}

// A row is a vector, and the combination of the unknowns that gives it. The number of an unknown
// is the start of a place.
type row struct{ entries, combination vector }

func (s *system) clone() *system { return &system{s.k, maps.Clone(s.rows)} }

// reduce subtracts rows from r until its highest place has none, and returns that place.
func (s *system) reduce(r row) (highest place) {
	for len(r.entries) > 0 {
		s.k.Meter().Check()
		highest = slices.MaxFunc(slices.Collect(maps.Keys(r.entries)), func(a, b place) int { return slices.Compare(a[:], b[:]) })
		pivot, ok := s.rows[highest]
		if !ok {
			break
		}
		c := s.k.Neg(field.Div(s.k, r.entries[highest], pivot.entries[highest]))
		r.entries.addMultiple(s.k, pivot.entries, c, place{})
		r.combination.addMultiple(s.k, pivot.combination, c, place{})
	}
	return highest
}

// add gives an unknown the vector v, unless the earlier ones span it.
func (s *system) add(v vector, unknown int) {
	r := row{maps.Clone(v), vector{{unknown}: s.k.One()}}
	if highest := s.reduce(r); len(r.entries) > 0 {
		s.rows[highest] = r
	}
}

// solve returns values of the unknowns that give v.
func (s *system) solve(v vector, unknowns int) ([]field.Elem, bool) {
	r := row{maps.Clone(v), vector{}}
	if s.reduce(r); len(r.entries) > 0 {
		return nil, false
	}
	solution := field.Zeros(s.k, unknowns)
	for at, c := range r.combination {
		solution[at[0]] = s.k.Neg(c)
	}
	return solution, true
}
