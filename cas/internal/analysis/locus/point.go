package locus

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Point is the generic point of a variety.
type Point struct {
	*variety.Variety
	// Values has each bound parameter as a function of the free ones.
	Values map[string]scalar.Scalar

	space *Space
	// sheets has one for each value that is not rational in those before it.
	sheets []sheet
}

// A sheet is the choice of a root for a bound parameter. It says what to write for a generator that depends on that
// choice, so that the formula holds for every root.
type sheet func(g *scalar.Generator) (image scalar.Scalar, depends bool)

// Point returns the generic point of v.
func (s *Space) Point(v *variety.Variety) *Point {
	if s.points[v] != nil {
		return s.points[v]
	}
	a, p := s.alg, &Point{Variety: v, Values: map[string]scalar.Scalar{}, space: s}
	bound, chain := v.Chain()
	for i, name := range bound {
		coeffs := seq.Map(chain[i].Coeffs(name), func(c *poly.Poly) scalar.Scalar {
			return a.Subs(s.Scalar(c), p.Values)
		})
		scale := a.Inv(coeffs[len(coeffs)-1])
		p.Values[name] = p.root(name, seq.Map(coeffs, func(c scalar.Scalar) scalar.Scalar { return a.Mul(c, scale) }))
	}
	s.points[v] = p
	return p
}

// root returns one root of a monic irreducible polynomial, for the parameter of the given name.
func (p *Point) root(name string, f []scalar.Scalar) scalar.Scalar {
	a := p.space.alg
	if len(f) == 2 {
		return a.Neg(f[0])
	}
	// A square root is written as one, since the normal form can then relate it to those that a solver takes.
	if len(f) == 3 {
		middle := a.Mul(f[1], scalar.Frac(-1, 2))
		offset := a.Sqrt(a.Sub(a.Mul(middle, middle), f[0]))
		if flip := p.flip(a.Sub(a.Symbol(name), p.named(middle)), p.named(offset)); flip != nil {
			p.sheets = append(p.sheets, flip)
			return a.Add(middle, offset)
		}
	}
	root := a.OpaqueRoot(f)
	p.sheets = append(p.sheets, func(g *scalar.Generator) (scalar.Scalar, bool) {
		return a.Symbol(name), g.Name == root.Variables()[0]
	})
	return root
}

// flip returns the sheet on which symbolic = offset, or nil if no square root in the offset changes its sign.
// Each root that changes sign with that one is multiplied by symbolic/offset, which is 1 here and -1 on the other.
func (p *Point) flip(symbolic, offset scalar.Scalar) sheet {
	s, a := p.space, p.space.alg
	// The later generators are the radicals, which are better to replace than I.
	for _, name := range slices.Backward(offset.Variables()) {
		pivot := a.Generator(name)
		if s.owns(name) || pivot.Kind != scalar.KindI && (pivot.Kind != scalar.KindRadical || pivot.Index != 2) {
			continue
		}
		opposite := a.Replace(offset, func(g *scalar.Generator) (scalar.Scalar, bool) {
			return a.Neg(a.Variable(g.Name)), g == pivot
		})
		if !a.Same(opposite, a.Neg(offset)) {
			continue
		}
		signed := func(root scalar.Scalar) scalar.Scalar { return a.Mul(symbolic, a.Div(root, offset)) }
		return func(g *scalar.Generator) (scalar.Scalar, bool) {
			switch {
			case g == pivot:
				return signed(a.Variable(g.Name)), true
			case pivot.Kind == scalar.KindI || g.Kind != scalar.KindRadical || g.Index%2 != 0:
			case s.branchTogether(pivot.Arg, g.Arg):
				return a.PowRat(signed(a.Sqrt(g.Arg)), number.Frac(2, g.Index)), true
			}
			return scalar.Scalar{}, false
		}
	}
	return nil
}

// branchTogether reports whether the square root of y changes sign on a turn round the first factor of x.
// The normal form keeps radicands square-free, and numbers apart.
func (s *Space) branchTogether(x, y scalar.Scalar) bool {
	if s.alg.IsConstant(x) || !x.IsPlain() || !y.IsPlain() {
		return s.alg.Same(x, y)
	}
	first, _ := s.alg.Provisos(x)[0].View()
	radicand, _ := y.View()
	_, divides := poly.DivExact(s.alg.Meter(), radicand, first)
	return divides
}

// named puts the bound parameters back for their roots.
func (p *Point) named(x scalar.Scalar) scalar.Scalar {
	a := p.space.alg
	for _, chosen := range p.sheets {
		var rename func(scalar.Scalar) scalar.Scalar
		rename = func(y scalar.Scalar) scalar.Scalar {
			return a.Replace(y, func(g *scalar.Generator) (scalar.Scalar, bool) {
				if image, depends := chosen(g); depends {
					return image, true
				}
				if !p.dependsOn(chosen, g) {
					return scalar.Scalar{}, false
				}
				return p.space.rebuild(g, rename), true
			})
		}
		x = rename(x)
	}
	return x
}

// dependsOn reports whether g, or a generator within it, depends on a sheet.
func (p *Point) dependsOn(chosen sheet, g *scalar.Generator) bool {
	a := p.space.alg
	return slices.ContainsFunc(a.Within(a.Variable(g.Name)), func(h *scalar.Generator) bool {
		_, depends := chosen(h)
		return depends
	})
}

// Lifts reports whether Lift can change anything.
func (p *Point) Lifts() bool { return len(p.sheets)+len(p.Initials()) > 0 }

// Lift takes a scalar that was computed from the Values, and writes it in all the parameters. It then holds on all
// the variety, and has few poles there.
func (p *Point) Lift(x scalar.Scalar) scalar.Scalar {
	if _, isRational := x.Rat(); isRational || !p.Lifts() {
		return x
	}
	p.requireIndependent(x)
	return p.space.coefficientwise(p.named(x), func(e field.Elem) field.Elem { return p.BestLift(p.Variety.At(e)) })
}

// A HiddenRelation is the failure to lift a scalar that may depend on a sheet in a way that its form does not show, as
// the fifth roots of unity do on the sign of sqrt(5).
type HiddenRelation struct {
	// Numbers are those roots in the Values that are numbers. In a space that has them, their sheets are apart.
	Numbers []scalar.Scalar
	message string
}

func (e *HiddenRelation) Error() string { return e.message }

// requireIndependent fails unless the roots that Lift leaves alone are independent of those that it replaces.
func (p *Point) requireIndependent(x scalar.Scalar) {
	if p.sheets == nil {
		return
	}
	s, a := p.space, p.space.alg
	// rootsIn sorts the algebraic generators that the space lacks.
	rootsIn := func(xs ...scalar.Scalar) (replaced, kept []scalar.Scalar) {
		for _, g := range slices.Concat(seq.Map(xs, a.Within)...) {
			switch {
			case !g.IsAlgebraic() || s.owns(g.Name) || g.Path != nil:
			case slices.ContainsFunc(p.sheets, func(chosen sheet) bool { return p.dependsOn(chosen, g) }):
				replaced = append(replaced, a.Variable(g.Name))
			default:
				kept = append(kept, a.Variable(g.Name))
			}
		}
		return replaced, kept
	}
	_, others := rootsIn(x)
	if others == nil {
		return
	}
	bound, _ := p.Chain()
	replaced, kept := rootsIn(seq.Map(bound, func(name string) scalar.Scalar { return p.Values[name] })...)
	degree := func(xs ...[]scalar.Scalar) int {
		k := a.Frame(slices.Concat(s.given, kept, slices.Concat(xs...))...).Field()
		return field.RelativeDegree(field.Ground(k), k)
	}
	if degree(others, replaced)*degree() != degree(others)*degree(replaced) {
		numbers := slices.DeleteFunc(slices.Clone(replaced), func(y scalar.Scalar) bool { return !a.IsConstant(y) })
		work.Throw(&HiddenRelation{numbers, fmt.Sprintf("cannot decide how %s depends on the choice of the root %s",
			a.Brief(x), a.Brief(replaced[0]))})
	}
}

// Subs puts values for parameters into a formula that lists all the conjugates of each root, so that it does not
// matter which of them a root becomes. It assumes nothing.
func (s *Space) Subs(x scalar.Scalar, values map[string]scalar.Scalar) scalar.Scalar {
	a := s.alg
	if !slices.ContainsFunc(a.Within(x), isIndexed) {
		return a.Subs(x, values)
	}
	return a.Replace(x, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if image, given := values[g.Name]; given || g.Kind == scalar.KindSymbol || !s.varies(g) {
			return image, given
		}
		return s.rebuild(g, func(y scalar.Scalar) scalar.Scalar { return s.Subs(y, values) }), true
	})
}

func isIndexed(g *scalar.Generator) bool { return g.Kind == scalar.KindRoot && g.Path == nil }

// rebuild is Algebra.Rebuild, which refuses to number the roots of a polynomial with symbols if it factors.
func (s *Space) rebuild(g *scalar.Generator, f func(scalar.Scalar) scalar.Scalar) scalar.Scalar {
	if !isIndexed(g) {
		return s.alg.Rebuild(g, f)
	}
	const unknown = "the root" // no user can write it
	return s.alg.Roots(s.alg.FromCoeffs(seq.Map(g.Coeffs, f), unknown), unknown)[g.Index-1]
}
