package parametric

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// A Formula is what any other solver finds at the generic point of a variety, written in all the parameters.
// The splitting never looks inside one.
type Formula interface {
	// Poles are irreducible polynomials at whose zeros the formula is not to be used.
	Poles() []*poly.Poly
	// Doubts are such that the formula is right wherever on its variety none of them vanishes, and no pole.
	Doubts() []*poly.Poly
	// AgreesOn reports whether this formula and another are equal at the generic point of v.
	AgreesOn(v *variety.Variety, other Formula) bool
}

// SplitBy is Split for a solver that gives a Formula. Each Result has only the part Other.
func SplitBy(space *variety.Space, solve func(*variety.Variety) Formula, zero, nonzero []*poly.Poly) []*Stratum {
	k := space.Whole().Field()
	problem := func(s site) *answer {
		own := solve(s.Variety)
		result := &Result{K: k, Other: own}
		return &answer{
			result: result,
			doubts: field.Lazy(func() (doubts []doubt) {
				for _, p := range own.Doubts() {
					doubts = append(doubts, doubt{p: p})
				}
				return doubts
			}),
			formulas: func(yield func(*Result) bool) { yield(result) },
			admits:   func(f *Result) ([]doubt, bool) { return nil, f.agreesOn(s.Variety, result) },
			shares:   func(*Result) bool { return true },
		}
	}
	nothing := matrix.Zero(k, 0, 0)
	return Split(space, problem, Input{nothing.Poly(), nothing}, zero, nonzero)
}

// agreesOn takes two results over the field of the space that are defined on v.
func (r *Result) agreesOn(v *variety.Variety, other *Result) bool {
	if r.Other != nil {
		return r == other || r.Other.AgreesOn(v, other.Other)
	}
	return r.At(v).equal(other.At(v))
}

// widest returns a component whose Formula holds on v too, where that of v does not hold on it, or else v. A formula
// can join only the components that come after its own.
func (s *splitter) widest(v *variety.Variety, left variety.Set) *variety.Variety {
	if s.solve(v).result.Other == nil {
		return v
	}
	serves := func(from, on *variety.Variety) bool {
		own := s.solve(from).result
		_, ok := s.holds(formula{own, own.Poles(s.space)}, on)
		return ok
	}
	for _, u := range left {
		if u != v && u.Dimension() == v.Dimension() && serves(u, v) && !serves(v, u) {
			v = u
		}
	}
	return v
}
