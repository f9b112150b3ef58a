package adapt

import (
	"errors"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// This file has what cases needs to know of a solver, besides its provisos.

// A Degeneracy marks the refusal to remove a coupling between degenerate states.
type Degeneracy struct {
	// Nonzero are such that the refusal stands wherever none of them vanishes.
	Nonzero []scalar.Scalar
}

func (*Degeneracy) Error() string { return "a coupling between degenerate states" }

// ErrNoUnknown marks the refusal of a polynomial that is free of its unknown.
var ErrNoUnknown = errors.New("a polynomial without its unknown")

// PointOfExpansion returns the value of each variable in which a solver expands, or nil if one is infinite.
func PointOfExpansion(c *command.Call) map[string]scalar.Scalar {
	point := map[string]scalar.Scalar{}
	if c.Given("at") && command.Is[value.List](c.Value("at")) {
		place := Place(c, c.Params("parameter")[0])
		for i, symbol := range place.Symbols {
			point[symbol] = place.At[i]
		}
		return point
	}
	all := approaches(c)
	if c.Params("equation") != nil && c.Params("parameter") != nil {
		all = all[:1] // the solutions are exact in the variable of the equation
	}
	for _, near := range all {
		if near.at.Infinite {
			return nil
		}
		point[near.symbol] = near.at.Value
	}
	return point
}

// Gapped is the Data of a result whose terms stay finite where some gaps close, though the solver would give
// another answer there, or none.
type Gapped interface{ Gaps() []scalar.Scalar }

// Resonant is the Data of a result whose logarithms depend on whether some expressions are whole numbers.
type Resonant func() []Resonance

// A Resonance is a difference of exponents, times their ramification.
type Resonance struct {
	Difference scalar.Scalar
	// Reach is its largest absolute value at which it can change a term within the order.
	Reach int
}
