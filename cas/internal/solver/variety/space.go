// Package variety has the algebraic sets in a space of complex parameters, as unions of irreducible
// varieties.
//
// A variety is held as its generic point: a field in which some parameters stay free, and each of
// the others is a root of an irreducible polynomial over those before it. A polynomial vanishes on
// the variety exactly if it is zero in that field, so any solver can compute there.
//
// The one hard operation is Cut, the intersection with a hypersurface. Away from the denominators of
// the generic point it takes a resultant and some gcds. The generic point says nothing of where
// they vanish, and there Gröbner bases take over.
//
// A space may be restricted to its real points: see Reals.
package variety

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Space is all the values of some parameters. It remembers its varieties, so equal ones are the
// same pointer. It is not safe for concurrent use.
//
// Its polynomials are over Q. Besides the parameters, they may hold a variable for each algebraic
// constant of the field, and its transcendental constants.
type Space struct {
	meter     *work.Meter
	fractions *field.Fractions

	parameters, algebraic, transcendental []string
	// relations are the minimal polynomials of the algebraic constants.
	relations []*poly.Poly
	// constants is where generic points start, and numbers the same for those with nothing free.
	constants, numbers *point

	// reals is nil if every complex point counts.
	reals *Reals

	whole     *Variety
	varieties []*Variety
	// factored has the factors of polynomials over Q, and split those of each over the constants.
	factored, split map[string][]*poly.Poly
}

// NewSpace takes a field whose tower does not depend on the parameters, and the elements that will
// be used. Any other variable in them is a transcendental constant.
func NewSpace(k field.Field, parameters []string, elems []field.Elem) *Space {
	s := &Space{meter: k.Meter(), parameters: parameters, factored: map[string][]*poly.Poly{}, split: map[string][]*poly.Poly{}}
	s.transcendental = slices.DeleteFunc(variablesOf(k, elems), s.isParameter)
	if s.fractions, _ = field.Ground(k).(*field.Fractions); s.fractions == nil {
		s.fractions = field.NewFractions(s.meter, nil)
	}
	s.constants = &point{k: field.Ground(k)}
	s.numbers = s.constants
	if len(s.transcendental) == 0 {
		s.numbers = &point{k: field.NewRationals(s.meter)}
	}
	for i, e := range field.Tower(k) {
		name := fmt.Sprintf("\x01%d", i)
		s.constants = &point{below: s.constants, k: e, name: name}
		relation := s.constants.definition(s.fractions).Num()
		s.algebraic, s.relations = append(s.algebraic, name), append(s.relations, relation)
		s.numbers = s.numbers.adjoin(name, field.PolysOver(s.numbers.k).Monic(s.numbers.inVariable(relation, name)))
	}
	s.whole = s.intern(s.constants, nil)
	return s
}

// variablesOf returns the variables of the ground field in some elements and in the tower of k.
func variablesOf(k field.Field, elems []field.Elem) (names []string) {
	if e, ok := k.(*field.Extension); ok {
		coeffs := slices.Clone(e.Minimal())
		for _, a := range elems {
			coeffs = append(coeffs, e.Coeffs(a)...)
		}
		return variablesOf(e.Base(), coeffs)
	}
	for _, a := range elems {
		if f, ok := a.(field.Fraction); ok {
			names = append(names, f.Num().Vars()...)
			for _, d := range f.Den() {
				names = append(names, d.Base.Vars()...)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Whole returns the variety of all values. Its field is that of the space.
func (s *Space) Whole() *Variety { return s.whole }

// Parameters returns the names of the parameters.
func (s *Space) Parameters() []string { return s.parameters }

// Elem returns a polynomial of the space as an element of its field.
func (s *Space) Elem(p *poly.Poly) field.Elem { return s.constants.eval(p) }

func (s *Space) isParameter(name string) bool { return slices.Contains(s.parameters, name) }

func (s *Space) varies(p *poly.Poly) bool { return slices.ContainsFunc(p.Vars(), s.isParameter) }

// Simpler orders polynomials as a reader would: short ones of low degree first.
func Simpler(p, q *poly.Poly) int {
	weight := func(p *poly.Poly) int { return (1 + p.TotalDegree()) * p.Len() * (4 + p.Height()/4) }
	return cmp.Or(cmp.Compare(weight(p), weight(q)), poly.Compare(p, q))
}

// Include returns a list in the order of Simpler with more polynomials, and without repeats.
func Include(list []*poly.Poly, more ...*poly.Poly) []*poly.Poly {
	for _, p := range more {
		if i, found := slices.BinarySearchFunc(list, p, Simpler); !found {
			list = slices.Insert(slices.Clip(list), i, p)
		}
	}
	return list
}
