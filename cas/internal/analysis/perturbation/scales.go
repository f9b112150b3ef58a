package perturbation

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/work"
)

// Scales studies an equation at x = w*eps^rho, for every rho.
type Scales struct {
	*Perturbed
	singular []number.Rat // the scales at which the coefficients have singular points
}

// Scales finds the singular scales of the equation at x = 0.
func (p *Perturbed) Scales() *Scales {
	s := &Scales{Perturbed: p}
	for _, f := range slices.Concat(p.Eq.Rows...) {
		s.findSingular(f)
	}
	slices.SortFunc(s.singular, number.Rat.Cmp)
	s.singular = slices.CompactFunc(s.singular, number.Rat.Equal)
	return s
}

// findSingular notes the scales of the poles and branch points of f that tend to 0 with eps.
func (s *Scales) findSingular(f scalar.Scalar) {
	a := s.Alg
	if !a.Depends(f, s.Eps) || !a.Depends(f, s.Eq.Symbol) {
		return
	}
	s.singular = append(s.singular, cornersOf(s.support(a.Denom(f)))...)
	for _, name := range f.Variables() {
		g := a.Generator(name)
		if !g.Depends(s.Eps) || !g.Depends(s.Eq.Symbol) {
			continue
		}
		critical := g.Arg
		switch {
		case g.Kind == scalar.KindIntegral:
			work.Fail("cannot find the scales at which %s is singular", a.Brief(a.Variable(name)))
		case g.Function != nil && g.Function.Singular == nil:
			s.findSingular(g.Arg)
			continue
		case g.Function != nil:
			critical = g.Function.Singular(a, g.Arg)
		case g.Kind == scalar.KindRoot:
			critical = a.Discriminant(a.FromCoeffs(g.Coeffs, unknown), unknown)
		}
		s.findSingular(critical)
		s.singular = append(s.singular, cornersOf(s.support(a.Numer(critical)))...)
	}
}

// A monomial is x^inX * eps^inEps.
type monomial struct{ inX, inEps number.Rat }

// support returns the terms of f that may lead at some scale, by rising power of x. The last leads
// in the outer region.
func (s *Scales) support(f scalar.Scalar) (terms []monomial) {
	a, x := s.Alg.Aside(), s.Eq.Symbol
	inEps, nonzero := expand.Leading(a, f, s.Eps, expand.Point{})
	if !nonzero {
		return nil
	}
	last, _ := expand.Leading(a, inEps.Coeff, x, expand.Point{})
	for _, term := range expand.Scalar(a, f, x, expand.Point{}, last.Power).Terms(a) {
		lead, nonzero := expand.Leading(a, term.Coeff, s.Eps, expand.Point{})
		if nonzero && lead.Power.Cmp(inEps.Power) > 0 && term.Power.Cmp(last.Power) < 0 {
			terms = append(terms, monomial{term.Power, lead.Power})
		}
	}
	return append(terms, monomial{last.Power, inEps.Power})
}

// cornersOf returns the scales at which the leading term of a support changes, ascending.
func cornersOf(terms []monomial) (corners []number.Rat) {
	// Two terms meet at the slope between them, so the leading ones are the corners of a Newton polygon.
	meet := func(i, j int) number.Rat {
		outer, inner := terms[len(terms)-1-i], terms[len(terms)-1-j]
		return inner.inEps.Sub(outer.inEps).Div(outer.inX.Sub(inner.inX))
	}
	hull := newton.LowerHull(len(terms), meet)
	for i, to := range hull[1:] {
		corners = append(corners, meet(hull[i], to))
	}
	return corners
}

// measure returns the height of the balance at a scale, and its slopes. A difference w^j/eps^s of
// exponents in w counts as w^(j+1)/eps^s, whose pole in eps falls at the rate j + 1 as w shrinks.
func (s *Scales) measure(rho number.Rat, withZero bool) (height, left, right number.Rat) {
	p := s.Perturbed
	if !rho.IsZero() {
		p = New(s.Alg, s.Eq.Stretched(s.Alg, s.Eps, s.Eq.Symbol, expand.Point{}, rho), s.Eps, s.note)
	}
	balance := wkb.NewBalance(p.Problem.Start(), withZero)
	p.Assume(balance.Provisos)
	slope := func(at expand.Point, sign int) number.Rat {
		sum := number.Int(-balance.Pairs)
		for _, f := range balance.Factors {
			lead, _ := expand.Leading(s.Alg.Aside(), p.Frame.Out(f.Base), s.Eq.Symbol, at)
			p.NoteNonzero(lead.Coeff)
			sum = sum.Add(lead.Power.Mul(number.Int(sign * f.Exp)))
		}
		return sum
	}
	if slices.ContainsFunc(s.singular, rho.Equal) {
		left = slope(expand.Point{Infinite: true}, 1)
	}
	return p.UserPower(balance.Height), left, slope(expand.Point{}, -1)
}

// nearPoint expands the matrix of x d/dx in x, with eps fixed.
func (s *Scales) nearPoint() *expand.Expansion {
	return expand.Matrix(s.Alg.Aside(), linear.Scaled(s.Alg, s.Eq.Rows, s.Alg.Symbol(s.Eq.Symbol)), s.Eq.Symbol,
		expand.Point{})
}

// Stretchings returns the scales at which the differences of the exponents change their laws, and
// with withZero also the exponents themselves. Very near the point it is their poles in x that count.
func (s *Scales) Stretchings(withZero bool) []number.Rat {
	near := s.nearPoint()
	k := near.Frame.Field()
	action := reduce.Action{Rate: k.FromRat(number.Frac(1, near.Ramification))}
	irregular := wkb.NewBalance(reduce.Start(k, len(s.Eq.Rows), near.Source, action), withZero)
	return wkb.Profile{
		Measure:  func(rho number.Rat) (height, left, right number.Rat) { return s.measure(rho, withZero) },
		Singular: s.singular,
		Final:    irregular.Height.Div(number.Int(near.Ramification)),
	}.Stretchings()
}

// RestrainingIndex returns -1/rho for the first scale rho at which the differences of the exponents
// of coupled unknowns change, or 0 if the point 0 is neither singular nor a turning point.
func RestrainingIndex(a *scalar.Algebra, eq *equation.Equation, eps string,
	note func(...scalar.Scalar)) (sigma number.Rat) {
	for _, part := range Coupled(a, eq) {
		s := New(a, part.WithMatrix(part.Rows), eps, note).Scales()
		if s.isOrdinary() {
			continue
		}
		if found := s.Stretchings(false); len(found) > 0 && found[0].Inv().Neg().Cmp(sigma) < 0 {
			sigma = found[0].Inv().Neg()
		}
	}
	return sigma
}

// Coupled returns the equations for the sets of unknowns that are coupled to each other.
func Coupled(a *scalar.Algebra, eq *equation.Equation) []*equation.Equation {
	sets := matrix.Components(a.Frame(slices.Concat(eq.Rows...)...).InRows(eq.Rows))
	if len(sets) == 1 {
		return []*equation.Equation{eq}
	}
	return seq.Map(sets, func(states []int) *equation.Equation {
		return eq.WithMatrix(seq.Map(states, func(i int) []scalar.Scalar {
			return seq.Map(states, func(j int) scalar.Scalar { return eq.Rows[i][j] })
		}))
	})
}

// isOrdinary reports whether the matrix is analytic at the point, and its exponents stay apart there.
func (s *Scales) isOrdinary() bool {
	if near := s.nearPoint(); len(s.singular) > 0 || near.Ramification > 1 || !near.Source.Below(1).IsZero() {
		return false
	}
	_, _, right := s.measure(number.Rat{}, false)
	return right.Equal(number.Int(-wkb.NewBalance(s.Problem.Start(), false).Pairs))
}

// Growth returns the largest sigma <= 0 for which the matrix is its leading term times a series in
// x and x^sigma*eps. It reads the supports of the entries, and so holds for every order.
func (s *Scales) Growth() (sigma number.Rat) {
	var terms []monomial
	for _, f := range slices.Concat(s.Eq.Rows...) {
		den := s.support(s.Alg.Denom(f))
		for _, m := range s.support(s.Alg.Numer(f)) {
			terms = append(terms, monomial{m.inX.Sub(den[len(den)-1].inX), m.inEps.Sub(den[len(den)-1].inEps)})
		}
	}
	rates := []number.Rat{sigma}
	if len(s.singular) > 0 {
		rates = append(rates, s.singular[0].Inv().Neg())
	}
	for _, m := range terms {
		first := slices.MinFunc(terms, func(a, b monomial) int {
			return cmp.Or(a.inEps.Cmp(b.inEps), a.inX.Cmp(b.inX))
		})
		if !m.inEps.Equal(first.inEps) {
			rates = append(rates, m.inX.Sub(first.inX).Div(m.inEps.Sub(first.inEps)))
		}
	}
	return slices.MinFunc(rates, number.Rat.Cmp)
}
