package scalar

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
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
	a           *Algebra
	labels      map[string]render.Node
	written     map[pieceKey]piece
	wholeAngles bool // keeps 1 - cos(t) from becoming 2*sin(t/2)^2
	digits      int  // if positive, coefficients are decimals of about this length
}

func (a *Algebra) printer() *printer {
	return &printer{a: a.Aside(), labels: map[string]render.Node{}, written: map[pieceKey]piece{}}
}

func (p *printer) scalar(x Scalar) render.Node {
	if x.v == nil {
		return rational(x.q)
	}
	if x.IsPlain() {
		num, den := x.View()
		whole := p.quotient(num, den, nil)
		if parts, ok := p.overOwnGaps(num, den); ok && 5*cost(parts) <= 4*cost(whole) {
			return parts
		}
		return whole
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
	for _, d := range den {
		base := p.arrange(p.withUnitTerm(d, &shared))
		turn := base[0].coeff.Sign() < 0 && (len(base) > 2 || imaginary(base[1]))
		if len(base) == 2 && !imaginary(base[1]) && base[0].coeff.Sign() != base[1].coeff.Sign() {
			turn = shared.coeff.Sign() < 0 && d.Exp%2 == 1 // 1/(1 - x)
		}
		if turn {
			negate(base)
			shared.coeff = shared.coeff.Mul(number.Int(1 - d.Exp%2*2))
		}
		below = append(below, power(p.sum(base), number.Int(d.Exp)))
	}
	if len(rest) > 1 {
		if shared.coeff.Sign() < 0 && slices.ContainsFunc(rest, func(t term) bool { return t.coeff.Sign() < 0 }) {
			shared.coeff = shared.coeff.Neg()
			negate(rest)
		}
		above = append(above, p.sum(rest))
	}
	return p.term(shared, above, below)
}

func negate(terms []term) {
	for i := range terms {
		terms[i].coeff = terms[i].coeff.Neg()
	}
}

// withUnitTerm returns the terms of a factor of a denominator. If each holds an exponential, it divides
// them by one that the numerator shares: 1/(1 + exp(a - b)), and not exp(b)/(exp(a) + exp(b)).
func (p *printer) withUnitTerm(d factor.Power, above *term) []term {
	shift := monomial{}
	for _, t := range termsOf(d.Base, nil) {
		own, shared := monomial{}, true
		for i, name := range t.names {
			if at, used := slices.BinarySearch(above.names, name); t.exps[i] > 0 && p.a.Generator(name).Kind == KindExp {
				own[name], shared = -t.exps[i], shared && used && above.exps[at] > 0
			}
		}
		if len(own) == 0 {
			return termsOf(d.Base, nil)
		}
		if shared {
			shift = own
		}
	}
	for i, name := range above.names {
		above.exps[i] += d.Exp * shift[name]
	}
	return termsOf(d.Base, shift)
}

func power(base render.Node, exponent number.Rat) render.Node {
	if exponent.IsOne() {
		return base
	}
	return render.Power(base, rational(exponent))
}
