package parametric

import (
	"iter"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// A Problem is a solver, as the splitting sees it.
type Problem func(site) *answer

// A site is a variety, with the input over the field of the space and over its own.
type site struct {
	space *variety.Space
	*variety.Variety
	whole     Input
	here      func() Input
	cyclicity func() cyclicity
}

// An answer is what a solver finds at the generic point of a variety.
type answer struct {
	// result is over the field of the variety. Where it is not unique, or too costly, it has only the right degeneracy.
	result *Result
	// doubts are such that the result specialises wherever on the variety none comes true.
	doubts func() []doubt
	// formulas are ways to write the result over the field of the space, the preferred one first.
	formulas iter.Seq[*Result]
	// admits reports whether a formula that is defined on the variety is right there. It may add
	// doubts of its own.
	admits func(formula *Result) (doubts []doubt, ok bool)
	// shares reports whether an admitted formula from another component may have one case with this.
	shares func(formula *Result) bool
}

// answer is for a result that is unique, so that a formula must be equal to it.
func (s site) answer(result *Result, doubts func() []doubt) *answer {
	return &answer{
		result:   result,
		doubts:   field.Lazy(doubts),
		formulas: func(yield func(*Result) bool) { yield(s.lift(result)) },
		admits:   func(formula *Result) ([]doubt, bool) { return nil, formula.At(s.Variety).equal(result) },
		shares:   func(*Result) bool { return true },
	}
}

func (s site) lift(r *Result) *Result { return r.Map(s.whole.A.K, s.BestLift) }
