package multi

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Scale is the symbol whose powers count the total degree. No user can write it.
const Scale = "the scale"

// Graded puts a + Scale*x for each variable x, which then stands for its difference from the point.
func (p Place) Graded(a *scalar.Algebra, f scalar.Scalar) scalar.Scalar {
	return p.moved(a, f, a.Symbol(Scale))
}

func (p Place) moved(a *scalar.Algebra, f, scale scalar.Scalar) scalar.Scalar {
	values := map[string]scalar.Scalar{}
	for i, name := range p.Symbols {
		values[name] = a.Add(p.At[i], a.Mul(scale, a.Symbol(name)))
	}
	return a.SubsHeld(f, values)
}

// Polynomial returns f with no remainder, if it is a Laurent polynomial in the differences from the point.
func (p Place) Polynomial(a *scalar.Algebra, f scalar.Scalar) (*Series, bool) {
	if !p.Holds(a, f) {
		return p.monomial(a, p.one(), f), true
	}
	if slices.ContainsFunc(p.At, func(at scalar.Scalar) bool { return !at.IsPlainZero() }) {
		f = p.moved(a, f, scalar.Int(1))
	}
	terms, ok := p.split(a, f)
	return p.Sum(a, terms, nil), ok
}

// split returns the terms of f, if it is a Laurent polynomial in the symbols themselves.
func (p Place) split(a *scalar.Algebra, f scalar.Scalar) (terms []Term, ok bool) {
	pole := p.one()
	_, den := f.View()
	for _, power := range den {
		base := a.FromPoly(power.Base)
		if name, _ := base.Symbol(); slices.Contains(p.Symbols, name) {
			pole[slices.Index(p.Symbols, name)] = -power.Exp
			f = a.Mul(f, a.PowInt(base, power.Exp))
		}
	}
	terms = []Term{{pole, f}}
	for i, name := range p.Symbols {
		var finer []Term
		for _, t := range terms {
			coeffs, ok := a.Coeffs(t.Coeff, name)
			if !ok {
				return nil, false
			}
			for e, c := range coeffs {
				if !c.IsPlainZero() {
					finer = append(finer, Term{t.Monomial.times(Power(len(pole), i, e)), c})
				}
			}
		}
		terms = finer
	}
	return terms, true
}

// Part returns the terms of one power of Scale, if it is a homogeneous Laurent polynomial of that degree.
func (p Place) Part(a *scalar.Algebra, t expand.Term) (terms []Term, ok bool) {
	degree, whole := t.Power.Int()
	terms, ok = p.split(a, t.Coeff)
	return terms, ok && whole && !a.Depends(t.Coeff, Scale) &&
		!slices.ContainsFunc(terms, func(t Term) bool { return t.Monomial.Degree() != degree })
}

// Describe returns a power of Scale as the user would write it, for a message.
func (p Place) Describe(a *scalar.Algebra, t expand.Term) string {
	values := map[string]scalar.Scalar{Scale: scalar.Int(1)}
	for i, name := range p.Symbols {
		values[name] = a.Sub(a.Symbol(name), p.At[i])
	}
	return a.Brief(a.Aside().Subs(t.Coeff, values))
}

func (p Place) valuation(a *scalar.Algebra, f scalar.Scalar) int {
	var lead expand.Term
	p.expanding(a, f, func() { lead, _ = expand.Leading(a.Aside(), p.Graded(a, f), Scale, expand.Point{}) })
	degree, _ := lead.Power.Floor().Int()
	return degree
}

// expanding runs an expansion of f, whose own failure would speak of Scale.
func (p Place) expanding(a *scalar.Algebra, f scalar.Scalar, run func()) {
	if err := work.Catch(run); work.IsRefusal(err) {
		p.failSingular(a, f, "it is singular at the point")
	} else if err != nil {
		work.Throw(err)
	}
}

func (p Place) failSingular(a *scalar.Algebra, f scalar.Scalar, reason string) {
	work.Fail("%s is no power series in %s: %s. Expand along one line, as in subs(f, %s=t*%[4]s, ...), or in one "+
		"variable after the other", a.Brief(f), p.Names(), reason, p.Symbols[0])
}

// Expand returns the series of f, which must be a power series, or one over a monomial.
func (r Ring) Expand(p Place, f scalar.Scalar, o Orders) *Series {
	a := r.A
	if i := slices.IndexFunc(p.At, func(at scalar.Scalar) bool { return p.Holds(a, at) }); i >= 0 {
		work.Fail("the point %s depends on a variable of the series. Use another symbol for it", a.Brief(p.At[i]))
	}
	s, exact := p.Polynomial(a, f)
	if !exact {
		s = r.expandEndless(p, f, o.Total)
	}
	pole := p.one()
	for _, t := range s.Terms {
		pole = pole.gcd(t.Monomial)
	}
	if !exact && !pole.isOne() {
		// Each term may have a higher pole than the last, as in exp(y^2/x). Then clearing one leaves another.
		s = r.expandEndless(p, a.Div(f, p.Scalar(a, pole)), o.Total-pole.Degree())
		if slices.ContainsFunc(s.Terms, func(t Term) bool { return t.Monomial.hasPole() }) {
			p.failSingular(a, f, "its terms have poles of ever higher order")
		}
		s = r.Mul(s, p.monomial(a, pole, scalar.Int(1)))
	}
	return s.Forget(a, o.beyond(a.Meter(), pole))
}

// expandEndless returns the terms through a degree at least, with no remainder.
func (r Ring) expandEndless(p Place, f scalar.Scalar, degree int) *Series {
	a, quiet := r.A, r.A.Aside()
	// A part that is singular may cancel, as in sin(x + y)/(x + y), or may show only in a later term.
	if regular, written := p.IsRegular(a, f); !regular {
		degree = max(degree, 0) + written + 2
	}
	var graded *expand.Series
	p.expanding(a, f, func() {
		graded = expand.Scalar(quiet, p.Graded(a, f), Scale, expand.Point{}, number.Int(degree))
	})
	var terms []Term
	for _, t := range graded.Terms(quiet) {
		part, ok := p.Part(a, t)
		if !ok {
			p.failSingular(a, f, "its part of degree "+t.Power.String()+" is "+p.Describe(a, t))
		}
		terms = append(terms, part...)
	}
	for _, sign := range quiet.TakeAssumptions() {
		if p.Holds(a, sign) {
			p.failSingular(a, f, "it has a branch cut through the point")
		}
		if !a.Depends(sign, Scale) {
			a.AssumePositive(sign)
		}
	}
	divisors := a.Provisos(graded.Nonzero()...)
	r.Nonzero(slices.DeleteFunc(divisors, func(x scalar.Scalar) bool { return p.Holds(a, x) })...)
	return p.Sum(a, terms, nil)
}

// IsRegular reports whether the form of f shows it to be analytic at the point: no denominator vanishes there, and
// no function is singular. It also returns the sum of the degrees of the polynomials that f is written with.
func (p Place) IsRegular(a *scalar.Algebra, f scalar.Scalar) (regular bool, degree int) {
	point, seen := map[string]scalar.Scalar{}, map[string]bool{}
	for i, name := range p.Symbols {
		point[name] = p.At[i]
	}
	regular = true
	requireNonzero := func(x scalar.Scalar) {
		err := work.Catch(func() { regular = regular && !a.IsZero(a.Aside().Subs(x, point)) })
		regular = regular && err == nil
		a.Meter().Check()
	}
	var visit func(f scalar.Scalar)
	visit = func(f scalar.Scalar) {
		num, den := f.View()
		degree += p.degreeOf(a, num)
		for _, power := range den {
			requireNonzero(a.FromPoly(power.Base))
		}
		for _, name := range f.Variables() {
			g := a.Generator(name)
			if seen[name] || g.Kind == scalar.KindSymbol || !p.Holds(a, a.Variable(name)) {
				continue
			}
			seen[name] = true
			switch {
			case g.Kind == scalar.KindRadical || g.Kind == scalar.KindAbs:
				requireNonzero(g.Arg)
			case g.Function == nil || g.Kind == scalar.KindConj:
				regular = regular && g.Kind == scalar.KindExp
			case g.Function.Singular != nil:
				requireNonzero(g.Function.Singular(a, g.Arg))
			}
			for _, part := range g.Parts() {
				if p.Holds(a, part) {
					visit(part)
				}
			}
		}
	}
	visit(f)
	return regular, degree
}

// degreeOf bounds the total degree of a polynomial in the generators that hold the variables.
func (p Place) degreeOf(a *scalar.Algebra, f *poly.Poly) (degree int) {
	for _, name := range f.Vars() {
		if p.Holds(a, a.Variable(name)) {
			degree += len(f.Coeffs(name)) - 1
		}
	}
	return degree
}
