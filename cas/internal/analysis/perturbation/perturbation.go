// Package perturbation studies a differential equation with a small parameter: its WKB solutions, its turning
// points, and the scales of its layers. The solver wkb reduces the equation over a field. What needs to know
// the functions in the coefficients, such as integrals, zeros and singular points, is here.
package perturbation

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
)

// unknown is the variable of a polynomial that no user sees.
const unknown = "the unknown"

// A Perturbed equation is one with a small parameter, in which it has been expanded.
type Perturbed struct {
	*expand.Expansion
	Alg     *scalar.Algebra
	Eq      *equation.Equation
	Eps     string
	Problem wkb.Problem

	note func(nonzero ...scalar.Scalar)
}

// New expands an equation in the small parameter. Whatever this or any later step takes to be nonzero is
// passed to note, as the step runs.
func New(a *scalar.Algebra, eq *equation.Equation, eps string, note func(nonzero ...scalar.Scalar)) *Perturbed {
	x := expand.Matrix(a, eq.Rows, eps, expand.Point{}, a.Symbol(eq.Symbol))
	p := &Perturbed{Expansion: x, Alg: a, Eq: eq, Eps: eps, note: note}
	p.Problem = wkb.Problem{
		K: x.Frame.Field(), Derivation: x.Frame.Derivation(eq.Symbol),
		Size: len(eq.Rows), M: x.Source.Cached(), Scalar: eq.IsScalar(),
	}
	p.NoteNonzero(x.Nonzero...)
	return p
}

// NoteNonzero notes the factors of xs that are free of the variable and the small parameter.
func (p *Perturbed) NoteNonzero(xs ...scalar.Scalar) {
	for _, x := range xs {
		p.note(equation.FactorsBesides(p.Alg, x, p.Eq.Symbol, p.Eps)...)
	}
}

// Assume notes a solver's provisos.
func (p *Perturbed) Assume(provisos ...field.Provisos) {
	for _, some := range provisos {
		p.NoteNonzero(p.Frame.OutAll(some.In(p.Problem.K))...)
	}
}

// Pole returns the order of the pole of the matrix, in the user's small parameter.
func (p *Perturbed) Pole() number.Rat { return p.UserPower(number.Int(-p.Problem.M.Below(0).Val)) }
