// Package peel solves f = 0 for one variable, where f is a tower of polynomials, each in one function.
//
// It peels f from the outside: the norm removes the radicals, each factor of that is a polynomial in one
// generator, and each of its roots leaves a simpler equation for the argument of the generator.
package peel

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Zero is a solution, and may stand for infinitely many.
type Zero struct {
	Value scalar.Scalar
	// Repeats is an exponential that has one value at all the solutions that this stands for, or nil.
	Repeats *scalar.Generator
}

// Period returns the distance between the solutions that z stands for, if they are evenly spaced.
func (z Zero) Period(a *scalar.Algebra, x string) (scalar.Scalar, bool) {
	rate := a.Diff(z.Repeats.Arg, x)
	return a.Div(a.Product(scalar.Int(2), a.Pi(), a.I()), rate), !a.Depends(rate, x)
}

// Candidates returns a list that has all the zeros of f. It may have other points: those where f would vanish
// with another branch of a root or a logarithm. It tells nonzero what must not vanish for the list to be
// complete, and fails with work.ErrUndecided if it finds no closed form.
func Candidates(a *scalar.Algebra, f scalar.Scalar, x string, nonzero func(...scalar.Scalar)) []Zero {
	return solver{a, x, nonzero}.zeros(f)
}

type solver struct {
	*scalar.Algebra
	x       string
	nonzero func(...scalar.Scalar)
}

// unknown is the variable of a polynomial that no user sees.
const unknown = "the unknown"

func (s solver) zeros(f scalar.Scalar) (zeros []Zero) {
	if !s.Depends(f, s.x) {
		return nil
	}
	if slices.ContainsFunc(s.generators(f), (*scalar.Generator).IsAlgebraic) {
		frame := s.Frame(f)
		e := frame.In(f)
		for _, extension := range slices.Backward(field.Tower(frame.Field())) {
			e = field.Norm(extension, e)
		}
		f = frame.Out(field.Embed(field.Ground(frame.Field()), frame.Field(), e))
	}
	_, factors := s.Factors(f)
	for _, factor := range factors {
		if factor.Exp > 0 && s.Depends(factor.Base, s.x) {
			zeros = append(zeros, s.irreducible(factor.Base)...)
		}
	}
	return zeros
}

// generators returns those of f that depend on the variable.
func (s solver) generators(f scalar.Scalar) []*scalar.Generator {
	return slices.DeleteFunc(seq.Map(f.Variables(), s.Generator), func(g *scalar.Generator) bool {
		return !g.Depends(s.x)
	})
}

// invertible are the kinds of generator whose argument can be found from their value.
var invertible = []scalar.Kind{scalar.KindSymbol, scalar.KindRadical, scalar.KindAbs, scalar.KindExp, scalar.KindLog}

// irreducible returns the zeros of a polynomial in one generator.
func (s solver) irreducible(f scalar.Scalar) (zeros []Zero) {
	gs := s.generators(f)
	g := gs[0]
	if len(gs) > 1 || !slices.Contains(invertible, g.Kind) {
		work.FailAs(work.ErrUndecided, "the solutions of %s = 0, for which no closed form was found", s.Brief(f))
	}
	num, _ := f.View()
	coeffs := seq.Map(num.Coeffs(g.Name), s.FromPoly)
	s.nonzero(coeffs[len(coeffs)-1])
	for _, root := range s.Roots(s.FromCoeffs(coeffs, unknown), unknown) {
		switch {
		case g.Kind == scalar.KindSymbol:
			zeros = append(zeros, Zero{Value: root})
		case g.Kind == scalar.KindRadical:
			zeros = append(zeros, s.zeros(s.Sub(g.Arg, s.PowInt(root, g.Index)))...)
		case g.Kind == scalar.KindAbs:
			zeros = append(zeros, s.zeros(s.Sub(s.Mul(g.Arg, g.Arg), s.Mul(root, root)))...)
		case g.Kind == scalar.KindLog:
			zeros = append(zeros, s.zeros(s.Sub(g.Arg, s.Apply("exp", root)))...)
		case !s.IsZero(root):
			s.nonzero(coeffs[0])
			for _, z := range s.zeros(s.Sub(g.Arg, s.Aside().Apply("log", root))) {
				zeros = append(zeros, Zero{z.Value, g})
			}
		}
	}
	return zeros
}
