// Package locus carries scalars to and from the algebraic sets of package variety, so that a solver which knows only
// scalars can run at the generic point of one.
//
// There each bound parameter is a function of the free ones: on a^2 + b^2 = 1, b is sqrt(1 - a^2). What the solver
// finds is right on that sheet. With b put back for the root it is right on the other sheet too, since the two are
// conjugate.
package locus

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Space is a variety.Space over the field of a frame. Any symbol that is not one of its parameters is a variable.
type Space struct {
	*variety.Space
	alg   *scalar.Algebra
	frame *scalar.Frame
	// given are the scalars that the frame was made from.
	given  []scalar.Scalar
	own    map[string]bool
	points map[*variety.Variety]*Point
}

// NewSpace takes the scalars that the frame and the space were made from.
func NewSpace(space *variety.Space, frame *scalar.Frame, given []scalar.Scalar) *Space {
	s := &Space{space, frame.Algebra().Aside(), frame, given, map[string]bool{}, map[*variety.Variety]*Point{}}
	for _, x := range given {
		for _, g := range s.alg.Within(x) {
			s.own[g.Name] = true
		}
	}
	return s
}

// Algebra returns one whose assumptions go unnoted. A choice of sign only exchanges conjugates here.
func (s *Space) Algebra() *scalar.Algebra { return s.alg }

// Scalar returns a polynomial of the space.
func (s *Space) Scalar(p *poly.Poly) scalar.Scalar { return s.frame.Out(s.Elem(p)) }

// owns reports whether a generator is in the field of the space.
func (s *Space) owns(name string) bool {
	own, known := s.own[name]
	if !known && s.alg.Generator(name).IsAlgebraicNumber() {
		own = work.Succeeds(func() { s.frame.In(s.alg.Variable(name)) })
		s.own[name] = own
	}
	return own
}

func (s *Space) lacks(name string) bool { return !s.owns(name) }

func (s *Space) isParameter(name string) bool { return slices.Contains(s.Parameters(), name) }

func (s *Space) varies(g *scalar.Generator) bool {
	return slices.ContainsFunc(g.Symbols, s.isParameter)
}

func (s *Space) holdsVariable(name string) bool {
	symbols := s.alg.Generator(name).Symbols
	return slices.ContainsFunc(symbols, func(symbol string) bool { return !s.isParameter(symbol) })
}

// Zeros returns irreducible polynomials, one of which vanishes wherever x does for all values of the variables, and
// with any choice of its roots.
func (s *Space) Zeros(x scalar.Scalar) (zeros []*poly.Poly) {
	num, _ := x.View()
	if num.IsZero() {
		return nil
	}
	simplest := slices.MinFunc(coefficients(num, s.holdsVariable), func(p, q *poly.Poly) int {
		return s.weight(p) - s.weight(q)
	})
	x = s.alg.FromPoly(simplest)
	if !slices.ContainsFunc(simplest.Vars(), s.lacks) {
		return s.Factors(s.Numerator(s.frame.In(x)))
	}
	for _, f := range s.alg.Provisos(x) {
		for _, norm := range s.norms(f) {
			zeros = variety.Include(zeros, s.Factors(s.Numerator(s.frame.In(norm)))...)
		}
	}
	return zeros
}

// weight is 0 for a polynomial that has no zero in the space.
func (s *Space) weight(p *poly.Poly) int {
	if !slices.ContainsFunc(p.Vars(), func(name string) bool { return s.varies(s.alg.Generator(name)) }) {
		return 0
	}
	return p.Len() * p.TotalDegree()
}

// coefficients returns those that are not zero, of p as a polynomial in some of its variables.
func coefficients(p *poly.Poly, chosen func(name string) bool) (all []*poly.Poly) {
	i := slices.IndexFunc(p.Vars(), chosen)
	if i < 0 {
		return []*poly.Poly{p}
	}
	for _, c := range p.Coeffs(p.Vars()[i]) {
		if !c.IsZero() {
			all = append(all, coefficients(c, chosen)...)
		}
	}
	return all
}

// norms returns scalars of the space whose product vanishes where a conjugate of f does.
func (s *Space) norms(f scalar.Scalar) (norms []scalar.Scalar) {
	if !slices.ContainsFunc(f.Variables(), s.lacks) {
		return []scalar.Scalar{f}
	}
	frame := s.alg.Frame(f)
	k := frame.Field()
	for _, norm := range frame.OutAll(field.Provisos{}.Nonzero(k, frame.In(f)).In(k)) {
		p, _ := norm.View()
		for _, name := range p.Vars() {
			// The root of a symbol is no extension of the field: it takes the place of the symbol.
			if g := s.alg.Generator(name); g.Kind == scalar.KindRadical && s.varies(g) {
				radicand, _ := g.Arg.View()
				power := poly.Pow(s.alg.Meter(), poly.Var(g.Name), g.Index)
				p = poly.Resultant(s.alg.Meter(), poly.Sub(power, radicand), p, g.Name)
			}
		}
		if s.weight(p) == 0 {
			continue
		}
		if slices.ContainsFunc(p.Vars(), s.lacks) {
			work.FailAs(work.ErrUndecided, "the answer changes where %s is zero, and only polynomial conditions "+
				"can be split. Name the function in it as a symbol, or give a parameter a value", s.alg.Brief(f))
		}
		norms = append(norms, s.alg.FromPoly(p))
	}
	return norms
}

// Undefined returns irreducible polynomials, one of which vanishes wherever one of xs is not defined.
func (s *Space) Undefined(xs ...scalar.Scalar) (poles []*poly.Poly) {
	var functions []*poly.Poly
	for _, x := range xs {
		poles = variety.Include(poles, s.undefined(x, &functions)...)
	}
	// Any coefficient will do for a*x + b, so one that is a pole already costs nothing.
	for _, f := range functions {
		if !slices.ContainsFunc(coefficients(f, s.holdsVariable), func(c *poly.Poly) bool {
			return !slices.ContainsFunc(c.Vars(), s.lacks) &&
				len(variety.Include(poles, s.Zeros(s.alg.FromPoly(c))...)) == len(poles)
		}) {
			poles = variety.Include(poles, s.Zeros(s.alg.FromPoly(f))...)
		}
	}
	return poles
}

// undefined only lists the factors of denominators that hold a variable.
func (s *Space) undefined(x scalar.Scalar, functions *[]*poly.Poly) (poles []*poly.Poly) {
	num, den := x.View()
	// The normal form has 1/(a - I) as (a + I)/(a^2 + 1), which is defined at -I.
	cancels := len(den) > 0 && slices.ContainsFunc(num.Vars(), func(name string) bool {
		return s.owns(name) && s.alg.Generator(name).IsAlgebraic()
	})
	if cancels {
		s.coefficientwise(x, func(e field.Elem) field.Elem {
			poles = variety.Include(poles, s.Poles(e)...)
			return e
		})
	}
	for _, d := range den {
		if slices.ContainsFunc(d.Base.Vars(), s.holdsVariable) {
			*functions = variety.Include(*functions, d.Base)
		} else if !cancels || slices.ContainsFunc(d.Base.Vars(), s.lacks) {
			poles = variety.Include(poles, s.Zeros(s.alg.FromPoly(d.Base))...)
		}
	}
	for _, name := range x.Variables() {
		g := s.alg.Generator(name)
		if g.Kind == scalar.KindSymbol || !s.varies(g) {
			continue
		}
		for _, y := range append([]scalar.Scalar{g.Arg}, g.Coeffs...) {
			poles = variety.Include(poles, s.undefined(y, functions)...)
		}
		if g.Kind == scalar.KindLog {
			poles = variety.Include(poles, s.Zeros(g.Arg)...)
		}
	}
	return poles
}

// coefficientwise takes x as a polynomial in the generators that the space lacks, and applies f to each coefficient.
func (s *Space) coefficientwise(x scalar.Scalar, f func(field.Elem) field.Elem) scalar.Scalar {
	a := s.alg
	num, den := x.View()
	inside, outside := scalar.Int(1), scalar.Int(1)
	for _, d := range den {
		inverse := a.PowInt(a.FromPoly(d.Base), -d.Exp)
		if slices.ContainsFunc(d.Base.Vars(), s.lacks) {
			outside = a.Mul(outside, inverse)
		} else {
			inside = a.Mul(inside, inverse)
		}
	}
	var horner func(p *poly.Poly) scalar.Scalar
	horner = func(p *poly.Poly) (sum scalar.Scalar) {
		i := slices.IndexFunc(p.Vars(), s.lacks)
		if i < 0 {
			return s.frame.Out(f(s.frame.In(a.Mul(a.FromPoly(p), inside))))
		}
		for _, c := range slices.Backward(p.Coeffs(p.Vars()[i])) {
			sum = a.Add(a.Mul(sum, a.Variable(p.Vars()[i])), horner(c))
		}
		return sum
	}
	return a.Mul(horner(num), outside)
}
