package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
)

// An Abbreviation lets a new symbol stand for an expression. The normal form has multiplied that out and mixed it with
// the rest, so it is found by division with remainder, and not by matching. Every step is an identity once the
// expression is put back for its symbol. Only the choice among the results is a matter of taste.
type Abbreviation struct {
	Symbol string
	For    Scalar
}

// Abbreviate writes x with the symbols of some abbreviations, also inside functions, wherever that makes it no longer.
// If insistent, it takes a longer form too, provided that a variable is then gone.
func (a *Algebra) Abbreviate(x Scalar, all []Abbreviation, insistent bool) Scalar {
	if x.v == nil {
		return x
	}
	if y, ok := a.eliminate(x, all); ok {
		return y
	}
	for _, b := range all {
		symbol := a.Symbol(b.Symbol)
		x = a.newShortener(b.For, symbol, insistent).everywhere(x)
		// The normal form writes the powers of a root with its radicand.
		if n := a.rootIndex(b.For); n > 1 && a.Depends(x, b.Symbol) {
			x = a.newShortener(a.PowInt(b.For, n), a.PowInt(symbol, n), false).everywhere(x)
		}
	}
	return x
}

// rootIndex returns n if x is a multiple of the n-th root of a sum with symbols, and otherwise 1.
func (a *Algebra) rootIndex(x Scalar) int {
	for _, g := range a.generatorsOf(x) {
		if g.Kind == KindRadical && g.IsAlgebraic() && !g.numeric && a.soleExponent(x, g.Name) != 0 {
			return g.Index
		}
	}
	return 1
}

// eliminate uses several polynomial abbreviations together, as a^2 + b^2 needs a + b and a*b. It reports false
// unless that removes all their variables.
func (a *Algebra) eliminate(x Scalar, all []Abbreviation) (y Scalar, ok bool) {
	const effort = 1_000_000
	var old, symbols []string
	var relations []*poly.Poly
	for _, b := range all {
		num, den := b.For.View()
		if len(all) == 1 || len(den) > 0 || !b.For.IsPlain() || !x.IsPlain() || x.Size() > SearchSize {
			return y, false
		}
		old, symbols = append(old, num.Vars()...), append(symbols, b.Symbol)
		relations = append(relations, poly.Sub(num, poly.Var(b.Symbol)))
	}
	count := len(old)
	if old = sortedSet(old); len(old) == count { // with no variable in common, they do as well one by one
		return y, false
	}
	order := slices.Concat(old, symbols)
	basis, ok := groebner.BasisWithin(a.meter, slices.Collect(slices.Chunk(order, 1)), relations, effort)
	if !ok {
		return y, false
	}
	var rules []reduction
	for _, p := range basis {
		rules = append(rules, newReduction(p, order))
	}
	num, den := x.View()
	above, below := a.remainder(num, rules...), a.remainder(a.multiplyOut(den), rules...)
	if below.IsZero() {
		return y, false
	}
	y = a.Div(a.FromPoly(above), a.FromPoly(below))
	return y, !slices.ContainsFunc(old, func(name string) bool { return a.Depends(y, name) })
}

func (a *Algebra) multiplyOut(factors []factor.Power) *poly.Poly {
	product := one
	for _, f := range factors {
		product = poly.Mul(a.meter, product, poly.Pow(a.meter, f.Base, f.Exp))
	}
	return product
}

// A reduction replaces a monomial by a polynomial that is lower in a lexicographic order, so that it ends.
type reduction struct {
	lead Monomial
	rest *poly.Poly // nil if the coefficient of the monomial is not rational, and so cannot be divided by
}

// newReduction solves relation = 0 for its highest monomial in some variables, of which the first counts most.
func newReduction(relation *poly.Poly, order []string) reduction {
	r, monomial, coeff := reduction{lead: Monomial{}}, one, relation
	for _, name := range order {
		if n := coeff.Degree(name); n > 0 {
			r.lead[name], coeff = n, coeff.Coeff(name, n)
			monomial = poly.FromCoeffs(name, append(slices.Repeat([]*poly.Poly{poly.Const(number.Rat{})}, n), monomial))
		}
	}
	if c, isNumber := coeff.Constant(); isNumber && len(r.lead) > 0 {
		r.rest = poly.Sub(monomial, poly.Scale(relation, c.Inv()))
	}
	return r
}

// times returns how often the monomial goes into a term. It is negative if it goes into the denominator.
func (m Monomial) times(t Term) (count int) {
	first := true
	for name, n := range m {
		at, used := slices.BinarySearch(t.Names, name)
		if !used || t.Exps[at]/n == 0 || !first && (count < 0) != (t.Exps[at] < 0) {
			return 0
		}
		if k := t.Exps[at] / n; first || k*k < count*count {
			count, first = k, false
		}
	}
	return count
}

// remainder applies reductions to p until none is left to apply.
func (a *Algebra) remainder(p *poly.Poly, rules ...reduction) *poly.Poly {
	for changed := true; changed; {
		changed = false
		for _, r := range rules {
			a.meter.Check()
			kept, quotient := poly.NewBuilder(p.Vars()), poly.NewBuilder(p.Vars())
			for _, t := range TermsOf(p, nil) {
				if r.lead.times(t) == 0 {
					kept.Add(t.Exps, t.Coeff)
					continue
				}
				exps := slices.Clone(t.Exps)
				for i, name := range t.Names {
					exps[i] -= r.lead[name]
				}
				quotient.Add(exps, t.Coeff)
				changed = true
			}
			p = poly.Add(kept.Poly(), poly.Mul(a.meter, quotient.Poly(), r.rest))
		}
	}
	return p
}

// weight counts the terms of x, and the variables in each.
func weight(x Scalar) (n int) {
	num, den := x.View()
	for _, f := range append([]factor.Power{{Base: num}}, den...) {
		for exps := range f.Base.Terms() {
			n += 1 + len(exps)
			for _, e := range exps {
				if e == 0 {
					n--
				}
			}
		}
	}
	return n
}

// A shortener puts one value in the place of one expression.
type shortener struct {
	*Algebra
	expr, value Scalar
	insistent   bool
	done        map[string]Scalar
}

// newShortener moves to the value the numbers that are factors of the expression, such as I in the form of sin(x).
func (a *Algebra) newShortener(expr, value Scalar, insistent bool) *shortener {
	for _, g := range a.generatorsOf(expr) {
		if e := a.soleExponent(expr, g.Name); e != 0 && len(g.Symbols) == 0 {
			unit := a.PowInt(a.Variable(g.Name), e)
			expr, value = a.Div(expr, unit), a.Div(value, unit)
		}
	}
	return &shortener{a, expr, value, insistent, map[string]Scalar{}}
}

func (s *shortener) meets(symbols []string) bool {
	return slices.ContainsFunc(symbols, func(name string) bool { return s.Depends(s.expr, name) })
}

// everywhere shortens x, and then what stands under its roots and in its functions.
func (s *shortener) everywhere(x Scalar) Scalar {
	if !s.meets(s.Symbols(x)) {
		return x
	}
	key := x.key()
	if _, known := s.done[key]; !known {
		s.done[key] = s.mapGenerators(s.outermost(x), func(g *Generator) (Scalar, bool) {
			changes := func(part Scalar) bool { return !s.Same(part, s.everywhere(part)) }
			if g.Kind <= KindConj || !s.meets(g.Symbols) ||
				g.Path == nil && !slices.ContainsFunc(g.definition(), changes) {
				return Scalar{}, false
			}
			return s.rebuild(g, s.everywhere), true
		})
	}
	return s.done[key]
}

// outermost shortens x as a rational function of its generators. A sum over denominators may need another
// variable eliminated in each part.
func (s *shortener) outermost(x Scalar) Scalar {
	best := s.lightest(x)
	if num, _ := s.expr.View(); num.Len() > 1 && x.IsPlain() {
		if parts := s.SplitByDenominators(x); parts != nil {
			if sum := s.Sum(mapScalars(parts, s.lightest)); weight(sum) < weight(best) {
				return sum
			}
		}
	}
	return best
}

// lightest chooses among the ways to write x.
func (s *shortener) lightest(x Scalar) Scalar {
	t := s.join(x, s.expr)
	f, e := t.lift(x).(field.Fraction), t.lift(s.expr).(field.Fraction)
	above, below := e.Num(), s.multiplyOut(e.Den())
	ways := s.ways(t, f, above, below, s.value)
	if _, isNumber := above.Constant(); isNumber || s.insistent {
		ways = append(ways, s.ways(t, f, below, above, s.Inv(s.value))...)
	}
	split, isWave := s.byParity(t, f, above, below)
	if isWave {
		ways = append(ways, split)
	}
	// A product goes wherever it divides, as P^2 does in P^3.
	always := above.Len() == 1 && len(e.Den()) == 0
	best, found := x, false
	for _, y := range ways {
		isGone := func(name string) bool { return s.Depends(x, name) && !s.Depends(y, name) }
		welcome := always || weight(y) <= weight(x) ||
			s.insistent && (isWave && s.Same(y, split) || slices.ContainsFunc(s.Symbols(s.expr), isGone))
		if welcome && !s.Same(x, y) && (!found || weight(y) < weight(best)) {
			best, found = y, true
		}
	}
	return best
}

// pending stands for the value while polynomials are divided.
const pending = "value#"

// ways writes f with a value for above/below, once for each variable that may be eliminated first. The factors of
// its denominator are taken one by one, and also together, since those of P^2 - a^2 do not hold P^2.
func (s *shortener) ways(t *tower, f field.Fraction, above, below *poly.Poly, value Scalar) (ways []Scalar) {
	isNumber := func(name string) bool { return len(s.Generator(name).Symbols) == 0 }
	own := slices.DeleteFunc(slices.Clone(above.Vars()), isNumber)
	relation := poly.Sub(above, poly.Mul(s.meter, below, poly.Var(pending)))
	order := slices.Concat(own, slices.DeleteFunc(slices.Clone(below.Vars()), isNumber))
	for _, first := range own {
		r := newReduction(relation, append([]string{first}, order...))
		if r.rest == nil {
			continue
		}
		reduced := func(p *poly.Poly, _ Monomial) Scalar {
			coeffs := s.remainder(p, r).Coeffs(pending)
			parts := make([]Scalar, len(coeffs))
			for i, c := range coeffs {
				parts[i] = t.scalar(t.reduce(s.free.FromPoly(c)))
			}
			return s.horner(parts, value)
		}
		if above.Len() == 1 {
			ratio := s.Div(s.Mul(value, t.scalar(s.free.FromPoly(below))), t.scalar(s.free.FromPoly(above)))
			reduced = func(p *poly.Poly, shift Monomial) Scalar { return s.byPowers(t, p, shift, r.lead, ratio) }
		}
		var touched, others []factor.Power
		shift := Monomial{}
		for _, d := range f.Den() {
			switch {
			case above.Len() == 1 && d.Base.Len() == 1:
				shift[d.Base.Vars()[0]] = -d.Exp
			case slices.ContainsFunc(own, func(name string) bool { return d.Base.Degree(name) > 0 }):
				touched = append(touched, d)
			default:
				others = append(others, d)
			}
		}
		top := s.Mul(reduced(f.Num(), shift), t.scalar(s.free.Over(one, others)))
		over := func(den []factor.Power) Scalar {
			y := top
			for _, d := range den {
				y = s.Mul(y, s.PowInt(reduced(d.Base, nil), -d.Exp))
			}
			return y
		}
		ways = append(ways, over(touched))
		if (len(touched) > 1 || len(touched) == 1 && touched[0].Exp > 1) && isSmallProduct(touched) {
			ways = append(ways, over([]factor.Power{{Base: s.multiplyOut(touched), Exp: 1}}))
		}
		if above.Len() == 1 { // the order of its variables plays no part
			break
		}
	}
	return ways
}

// isSmallProduct reports whether some factors can be multiplied out, and factored again, at little cost.
func isSmallProduct(factors []factor.Power) bool {
	degree, terms := 0, 0
	for _, f := range factors {
		degree, terms = degree+f.Exp*f.Base.TotalDegree(), terms+f.Base.Len()
	}
	return degree <= 16 && terms <= 24
}

// byPowers multiplies each term of shift*p by a ratio, as often as a monomial goes into the term.
func (s *shortener) byPowers(t *tower, p *poly.Poly, shift, monomial Monomial, ratio Scalar) Scalar {
	var counts []int
	var parts []*poly.Builder
	plain := TermsOf(p, nil)
	for i, term := range TermsOf(p, shift) {
		k := monomial.times(term)
		at := slices.Index(counts, k)
		if at < 0 {
			at, counts, parts = len(counts), append(counts, k), append(parts, poly.NewBuilder(p.Vars()))
		}
		parts[at].Add(plain[i].Exps, term.Coeff)
	}
	terms := make([]Scalar, len(parts))
	for i, part := range parts {
		e := s.free.FromPoly(part.Poly())
		for name, n := range shift {
			e = s.free.Mul(e, s.freePower(name, n))
		}
		terms[i] = s.Mul(t.scalar(e), s.PowInt(ratio, counts[i]))
	}
	return s.Sum(terms)
}

// byParity serves an expression such as sin(x), which is a*E + b + c/E in an exponential E. What is unchanged by
// E -> c/(a*E) is a function of it, and the rest is such a function times the partner a*E - c/E, here cos(x).
func (s *shortener) byParity(t *tower, f field.Fraction, above, below *poly.Poly) (y Scalar, ok bool) {
	if len(above.Vars()) != 1 {
		return y, false
	}
	name := above.Vars()[0]
	if s.Generator(name).Kind != KindExp || above.Degree(name) != 2 || !poly.Equal(below, poly.Var(name)) {
		return y, false
	}
	a, _ := above.Coeff(name, 2).Constant()
	c, _ := above.Coeff(name, 0).Constant()
	mirror := s.free.Mul(s.fraction(FromRat(c.Div(a))), s.freePower(name, -1))
	x, mirrored := t.scalar(f), t.scalar(t.substitute(f, map[string]field.Elem{name: mirror}))
	partner := s.Sub(s.Variable(name), t.scalar(mirror))
	symmetric := func(x Scalar) Scalar {
		ways := s.ways(t, t.lift(s.Div(x, Int(2))).(field.Fraction), above, below, s.value)
		return slices.MinFunc(ways, func(x, y Scalar) int { return weight(x) - weight(y) })
	}
	odd := s.Div(s.Sub(x, mirrored), partner)
	t = s.join(x, s.expr, odd, s.Add(x, mirrored))
	return s.Add(symmetric(s.Add(x, mirrored)), s.Mul(symmetric(odd), partner)), true
}
