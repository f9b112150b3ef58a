package perturbations

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/value"
)

var ScaleCommands = []command.Command{
	{
		Usage: "turning_points(eq: equation, eps: parameter)",
		Help: "The points where two exponents that differ have the same leading term, in the order of `roots`. " +
			"Of points that repeat with a period it lists one period, and says so.",
		Example: "turning_points(ode(eps^2*y'' == (x^2 - 2)*y, y, x), eps)",
		Output:  "[-sqrt(2), sqrt(2)]",
		Run:     turningPoints,
	},
	{
		Usage: "stretchings(eq: equation, eps: parameter, at=0: point)",
		Help: "Every positive exponent s at which the balance of terms changes for `x = at + w*eps^s`, ascending. " +
			"There the size of an exponent, or of a difference of two, changes its law, or the coefficients have a singular point.",
		Example: "stretchings(ode(eps^3*y'' == (x^3 + eps)*y, y, x), eps)",
		Output:  "[1/3, 1]",
		Run: func(c *command.Call) value.Value {
			eq, eps := perturbedArguments(c)
			s := newScales(c, centred(c, eq, pointOf(c, eq, eps)), eps)
			found := s.stretchings(true)
			return adapt.Checked(c, found, func() { s.check(found) })
		},
	},
}

// scales studies an equation at x = w*eps^rho, for every rho.
type scales struct {
	*perturbed
	singular []number.Rat // the scales at which the coefficients have singular points
}

func newScales(c *command.Call, eq *differential.Equation, eps string) *scales {
	s := &scales{perturbed: perturb(c, eq, eps)}
	for _, f := range slices.Concat(eq.Rows...) {
		s.findSingular(f)
	}
	slices.SortFunc(s.singular, number.Rat.Cmp)
	s.singular = slices.CompactFunc(s.singular, number.Rat.Equal)
	return s
}

// findSingular notes the scales of the poles and branch points of f that tend to 0 with eps.
func (s *scales) findSingular(f scalar.Scalar) {
	a := s.Alg
	if !a.Depends(f, s.Symbol) || !a.Depends(f, s.eq.Symbol) {
		return
	}
	s.singular = append(s.singular, cornersOf(s.support(a.Denom(f)))...)
	for _, name := range f.Variables() {
		g := a.Generator(name)
		if !g.Depends(s.Symbol) || !g.Depends(s.eq.Symbol) {
			continue
		}
		critical := g.Arg
		switch {
		case g.Function != nil && g.Function.Singular == nil:
			s.findSingular(g.Arg)
			continue
		case g.Function != nil:
			critical = g.Function.Singular(a, g.Arg)
		case g.Kind == scalar.KindRoot:
			critical = a.Discriminant(a.FromCoeffs(g.Coeffs, adapt.OwnSymbol), adapt.OwnSymbol)
		}
		s.findSingular(critical)
		s.singular = append(s.singular, cornersOf(s.support(a.Numer(critical)))...)
	}
}

// A monomial is x^inX * eps^inEps.
type monomial struct{ inX, inEps number.Rat }

// support returns the terms of f that may lead at some scale, by rising power of x. The last leads
// in the outer region.
func (s *scales) support(f scalar.Scalar) (terms []monomial) {
	a, x := s.Alg.Aside(), s.eq.Symbol
	inEps, nonzero := expand.Leading(a, f, s.Symbol, expand.Point{})
	if !nonzero {
		return nil
	}
	last, _ := expand.Leading(a, inEps.Coeff, x, expand.Point{})
	for _, term := range expand.Scalar(a, f, x, expand.Point{}, last.Power).Terms(a) {
		if lead, nonzero := expand.Leading(a, term.Coeff, s.Symbol, expand.Point{}); nonzero && lead.Power.Cmp(inEps.Power) > 0 && term.Power.Cmp(last.Power) < 0 {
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
func (s *scales) measure(rho number.Rat, withZero bool) (height, left, right number.Rat) {
	p := s.perturbed
	if !rho.IsZero() {
		p = perturb(s.Call, stretched(s.Call, s.eq, s.Symbol, s.eq.Symbol, expand.Point{}, rho), s.Symbol)
	}
	balance := wkb.NewBalance(p.problem.Start(), withZero)
	p.assume(balance.Provisos)
	slope := func(at expand.Point, sign int) number.Rat {
		sum := number.Int(-balance.Pairs)
		for _, f := range balance.Factors {
			lead, _ := expand.Leading(s.Alg.Aside(), p.Frame.Out(f.Base), s.eq.Symbol, at)
			p.nonzero(lead.Coeff)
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
func (s *scales) nearPoint() *expand.Expansion {
	return expand.Matrix(s.Alg.Aside(), adapt.Scaled(s.Call, s.Rows, s.Alg.Symbol(s.eq.Symbol)), s.eq.Symbol, expand.Point{})
}

// stretchings returns the scales at which the differences of the exponents change their laws, and
// with withZero also the exponents themselves. Very near the point it is their poles in x that count.
func (s *scales) stretchings(withZero bool) []number.Rat {
	near := s.nearPoint()
	k := near.Frame.Field()
	irregular := wkb.NewBalance(reduce.Start(k, len(s.Rows), near.Source, reduce.Action{Rate: k.FromRat(number.Frac(1, near.Ramification))}), withZero)
	return wkb.Profile{
		Measure:  func(rho number.Rat) (height, left, right number.Rat) { return s.measure(rho, withZero) },
		Singular: s.singular,
		Final:    irregular.Height.Div(number.Int(near.Ramification)),
	}.Stretchings()
}

// restrainingIndex returns -1/rho for the first scale rho at which the differences of the exponents
// of coupled unknowns change, or 0 if the point 0 is neither singular nor a turning point.
func restrainingIndex(c *command.Call, eq *differential.Equation, eps string) (sigma number.Rat) {
	whole := value.MatrixIn(c.Frame(eq.Rows), eq.Rows)
	for _, states := range matrix.Components(whole) {
		rows := seq.Map(states, func(i int) []scalar.Scalar {
			return seq.Map(states, func(j int) scalar.Scalar { return eq.Rows[i][j] })
		})
		s := newScales(c, eq.WithMatrix(rows), eps)
		if s.isOrdinary() {
			continue
		}
		if found := s.stretchings(false); len(found) > 0 && found[0].Inv().Neg().Cmp(sigma) < 0 {
			sigma = found[0].Inv().Neg()
		}
	}
	return sigma
}

// isOrdinary reports whether the matrix is analytic at the point, and its exponents stay apart there.
func (s *scales) isOrdinary() bool {
	if near := s.nearPoint(); len(s.singular) > 0 || near.Ramification > 1 || !near.Source.Below(1).IsZero() {
		return false
	}
	_, _, right := s.measure(number.Rat{}, false)
	return right.Equal(number.Int(-wkb.NewBalance(s.problem.Start(), false).Pairs))
}

// check compares the stretchings with the polygon of a scalar equation for the system.
func (s *scales) check(found []number.Rat) {
	s.checker().Stretchings(s.scalarCoeffs(), found)
}
