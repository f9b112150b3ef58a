// Package verify proves results from their defining equations. It uses plain arithmetic and imports no
// solver, so that a mistake in one cannot vouch for itself. A check that fails shows the residual.
//
// A check works at generic values of the parameters. It tells an Audit what it divided by, so that the
// provisos can be checked too.
package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// An Audit knows the provisos of the result that is being checked.
type Audit interface {
	// Require is for scalars at whose zeros the result is wrong, and says what goes wrong there.
	Require(what string, xs ...scalar.Scalar)
	// Suspect is for scalars at whose zeros the proof does not hold, though the result may.
	Suspect(xs ...scalar.Scalar)
	// Excludes reports whether the provisos keep x from zero.
	Excludes(x scalar.Scalar) bool
	// HasParameters reports whether the input has a symbol besides its variables.
	HasParameters() bool
	// Unchecked completes the note "verify did not check ...".
	Unchecked(format string, args ...any)
}

// zeros returns polynomials in the parameters that vanish wherever x or a conjugate of it does, or has a pole.
func zeros(frame *scalar.Frame, x field.Elem) []scalar.Scalar {
	return frame.OutAll(field.Provisos{}.Nonzero(frame.Field(), x).In(frame.Field()))
}

// suspect notes that the proof needs x not to be zero.
func (p Place) suspect(frame *scalar.Frame, x field.Elem) {
	if p.Audit != nil {
		p.Audit.Suspect(zeros(frame, x)...)
	}
}

func (p Place) suspectScalar(x scalar.Scalar) {
	if frame := p.Alg.Frame(x); !p.Alg.IsConstant(x) {
		p.suspect(frame, frame.In(x))
	}
}

// suspectPoles notes that the proof needs a witness to be defined.
func (p Place) suspectPoles(witness *table) {
	seen := map[string]bool{}
	for _, terms := range witness.terms {
		for _, term := range terms {
			_, below := term.Coeff.View()
			for _, f := range below {
				if key := f.Base.String(); p.Audit != nil && !seen[key] {
					seen[key] = true
					p.Audit.Suspect(p.Alg.FromPoly(f.Base))
				}
			}
		}
	}
}

func (p Place) unchecked(what string) {
	if p.Audit != nil {
		p.Audit.Unchecked("%s", what)
	}
}

// require notes that the result is wrong where one of xs is zero.
func (p Place) require(what string, xs ...scalar.Scalar) {
	if p.Audit != nil {
		p.Audit.Require(what, xs...)
	}
}

// hasParameters reports whether there are provisos to check, for a computation in a frame.
func (p Place) hasParameters(frame *scalar.Frame) bool {
	return p.Audit != nil && field.HasParameters(frame.Field()) && p.Audit.HasParameters()
}

// requireOne notes that the result is wrong where all of xs are zero. Some must not be.
func (p Place) requireOne(what string, xs []scalar.Scalar) {
	xs = slices.DeleteFunc(slices.Clone(xs), p.Alg.IsZero)
	if p.Audit == nil || slices.ContainsFunc(xs, p.Audit.Excludes) {
		return
	}
	common := p.Alg.Provisos(p.Alg.Numer(xs[0]))
	for _, x := range xs[1:] {
		own := p.Alg.Provisos(p.Alg.Numer(x))
		common = slices.DeleteFunc(common, func(f scalar.Scalar) bool {
			return !slices.ContainsFunc(own, func(g scalar.Scalar) bool { return p.Alg.Same(f, g) })
		})
	}
	p.require(what, common...)
}
