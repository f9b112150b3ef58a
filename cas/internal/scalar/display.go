package scalar

import (
	"cmp"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/poly"
	"github.com/laurent/laurent/cas/internal/poly/factor"
	"github.com/laurent/laurent/render"
)

// searchSize is the size of the largest scalar for which several ways to write it are compared.
const searchSize = 400

// Display returns x as a person would write it. Its plain form reads back as an equal value.
func (a *Algebra) Display(x Scalar) render.Node {
	if x.v == nil {
		return rational(x.q)
	}
	return a.printer().scalar(x)
}

// String returns the plain form of x.
func (a *Algebra) String(x Scalar) string { return render.Plain(a.Display(x)) }

// Brief is String cut short, for a message.
func (a *Algebra) Brief(x Scalar) string {
	const most = 160
	if x.Size() > searchSize {
		return "an expression of " + number.Int(x.Size()).String() + " terms"
	}
	if s := []rune(a.String(x)); len(s) > most {
		return string(s[:most]) + "..."
	}
	return a.String(x)
}

func rational(q number.Rat) render.Node { return render.Number(q.String()) }

// A printer writes fractions. Besides generators they may hold labelled symbols of its own, such
// as one for cos(t), which stand for nothing but their label.
type printer struct {
	a      *Algebra
	labels map[string]render.Node
	digits int // if positive, coefficients are decimals of about this length
}

func (a *Algebra) printer() *printer { return &printer{a: a.Aside(), labels: map[string]render.Node{}} }

func (p *printer) scalar(x Scalar) render.Node {
	if x.v == nil {
		return rational(x.q)
	}
	if x.IsPlain() {
		num, den := x.View()
		return p.quotient(num, den, nil)
	}
	return shortest(p.spellings(x))
}

// shortest returns the first of the nodes whose plain form is shortest.
func shortest(nodes []render.Node) render.Node {
	best, least := nodes[0], 0
	for i, n := range nodes {
		if len(nodes) > 1 {
			if length := cost(n); i == 0 || length < least {
				best, least = n, length
			}
		}
	}
	return best
}

// A monomial maps variables to exponents, which may be negative.
type monomial map[string]int

// quotient writes outside*num/den.
func (p *printer) quotient(num *poly.Poly, den []factor.Power, outside monomial) render.Node {
	shift := monomial{}
	maps.Copy(shift, outside)
	var sums []factor.Power
	for _, d := range den {
		if name := d.Base.Vars()[0]; poly.Equal(d.Base, poly.Var(name)) {
			shift[name] -= d.Exp
		} else {
			sums = append(sums, d)
		}
	}
	terms := termsOf(num, shift)
	if len(sums) > 0 {
		return p.product(terms, sums)
	}
	if len(terms) > searchSize && len(den) > 0 {
		return p.product(terms, nil)
	}
	if len(terms) > 1 && len(terms) <= searchSize && (len(den) > 0 || !slices.ContainsFunc(num.Vars(), isSymbol)) {
		return shortest([]render.Node{p.product(terms, nil), p.sum(terms)})
	}
	return p.sum(terms)
}

// A term is a coefficient times a monomial, whose exponents follow names.
type term struct {
	coeff number.Rat
	names []string
	exps  []int
}

// termsOf returns the terms of shift*f, which share their names.
func termsOf(f *poly.Poly, shift monomial) []term {
	names := sortedSet(slices.AppendSeq(slices.Clone(f.Vars()), maps.Keys(shift)))
	terms := make([]term, 0, f.Len())
	for exps, c := range f.Terms() {
		if len(shift) > 0 {
			wide := make([]int, len(names))
			for i, name := range names {
				if at, used := slices.BinarySearch(f.Vars(), name); used {
					wide[i] = exps[at]
				}
				wide[i] += shift[name]
			}
			exps = wide
		}
		terms = append(terms, term{c, names, exps})
	}
	return terms
}

// common splits terms into their greatest common factor, and what is left. The factor is negative
// if all the terms are.
func common(terms []term) (term, []term) {
	top, bottom := terms[0].coeff.Abs().Num(), terms[0].coeff.Den()
	shared, sign := term{names: terms[0].names, exps: slices.Clone(terms[0].exps)}, -1
	for _, t := range terms {
		top, bottom, sign = number.GCD(top, t.coeff.Num()), number.LCM(bottom, t.coeff.Den()), max(sign, t.coeff.Sign())
		for i, e := range t.exps {
			shared.exps[i] = min(shared.exps[i], e)
		}
	}
	shared.coeff = number.Coprime(top, bottom).Mul(number.Int(sign))
	rest := make([]term, len(terms))
	for j, t := range terms {
		rest[j] = term{t.coeff.Div(shared.coeff), t.names, slices.Clone(t.exps)}
		for i, e := range shared.exps {
			rest[j].exps[i] -= e
		}
	}
	return shared, rest
}

// product writes the sum of terms over den, with the common factor of the terms taken out.
func (p *printer) product(terms []term, den []factor.Power) render.Node {
	shared, rest := common(terms)
	if p.digits > 0 && len(rest) > 1 {
		for i := range rest {
			rest[i].coeff = terms[i].coeff
		}
		shared.coeff = number.Int(1)
	}
	var above, below []render.Node
	if len(rest) > 1 {
		above = append(above, p.sum(rest))
	}
	for _, d := range den {
		base := termsOf(d.Base, nil)
		if shared.coeff.Sign() < 0 && d.Exp%2 == 1 && len(base) == 2 && base[1].coeff.Sign() < 0 {
			shared.coeff, base = shared.coeff.Neg(), termsOf(poly.Neg(d.Base), nil) // 1/(1 - x)
		}
		below = append(below, power(p.sum(base), number.Int(d.Exp)))
	}
	return p.term(shared, above, below)
}

func power(base render.Node, exponent number.Rat) render.Node {
	if exponent.IsOne() {
		return base
	}
	return render.Power(base, rational(exponent))
}

// sum writes terms by falling degree. Those that share a function or a long root are collected.
func (p *printer) sum(terms []term) render.Node {
	if len(terms) == 0 {
		return render.Int(0)
	}
	groups := p.collect(p.arrange(terms))
	negative := func(group []term) bool {
		return !slices.ContainsFunc(group, func(t term) bool { return t.coeff.Sign() > 0 })
	}
	if len(groups) == 2 && negative(groups[0]) && !negative(groups[1]) && !imaginary(groups[1][0]) {
		slices.Reverse(groups) // 1 - x
	}
	nodes := make([]render.Node, len(groups))
	for i, group := range groups {
		p.a.meter.Check()
		if len(group) == 1 {
			nodes[i] = p.term(group[0], nil, nil)
		} else {
			nodes[i] = p.product(group, nil)
		}
	}
	return render.Sum(nodes...)
}

func imaginary(t term) bool {
	at, ok := slices.BinarySearch(t.names, nameI)
	return ok && t.exps[at] != 0
}

// bulky reports whether a variable is long enough to be written only once in a sum.
func (p *printer) bulky(name string) bool {
	if _, labelled := p.labels[name]; labelled || isSymbol(name) {
		return labelled
	}
	g := p.a.Generator(name)
	return g.Kind > KindRadical || g.Kind == KindRadical && g.IsAlgebraic() && g.Arg.v != nil
}

// arrange sorts terms: those with bulky variables last, then by falling degree in the symbols, real
// before imaginary, and alphabetically.
func (p *printer) arrange(terms []term) []term {
	names := terms[0].names
	weights, bulky := make([]float64, len(names)), make([]bool, len(names))
	for i, name := range names {
		if g := p.a.Generator(name); p.bulky(name) {
			bulky[i] = true
		} else if len(g.Symbols) > 0 {
			weights[i] = g.scale.Float64()
		}
	}
	type keyed struct {
		term
		bulk   []int
		degree float64
		rank   int
	}
	keys := make([]keyed, len(terms))
	for j, t := range terms {
		k := keyed{term: t}
		for i, e := range t.exps {
			k.degree += weights[i] * float64(e)
			switch {
			case e == 0 || weights[i] != 0:
			case bulky[i]:
				k.bulk = append(k.bulk, i, -e)
			case names[i] == nameI:
				k.rank += len(names)
			default:
				k.rank++
			}
		}
		keys[j] = k
	}
	slices.SortStableFunc(keys, func(s, t keyed) int {
		p.a.meter.Check()
		return cmp.Or(slices.Compare(s.bulk, t.bulk), cmp.Compare(t.degree, s.degree), s.rank-t.rank)
	})
	sorted := make([]term, len(terms))
	for j, k := range keys {
		sorted[j] = k.term
	}
	return sorted
}

// collect groups neighbours that have the same bulky variables.
func (p *printer) collect(terms []term) (groups [][]term) {
	var bulky []int
	for i, name := range terms[0].names {
		if p.bulky(name) {
			bulky = append(bulky, i)
		}
	}
	start := 0
	for j := 1; j <= len(terms); j++ {
		if j == len(terms) ||
			!slices.ContainsFunc(bulky, func(i int) bool { return terms[j].exps[i] != 0 }) ||
			slices.ContainsFunc(bulky, func(i int) bool { return terms[j].exps[i] != terms[start].exps[i] }) {
			groups, start = append(groups, terms[start:j]), j
		}
	}
	return groups
}
