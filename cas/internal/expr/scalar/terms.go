package scalar

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A Monomial maps variables to exponents, which may be negative.
type Monomial map[string]int

// A Term is a coefficient times a monomial, whose exponents follow the sorted Names.
type Term struct {
	Coeff number.Rat
	Names []string
	Exps  []int
}

// IsImaginary reports whether I is a factor of t.
func (t Term) IsImaginary() bool {
	at, ok := slices.BinarySearch(t.Names, nameI)
	return ok && t.Exps[at] != 0
}

// TermsOf returns the terms of shift*f, which share their names.
func TermsOf(f *poly.Poly, shift Monomial) []Term {
	names := sortedSet(slices.AppendSeq(slices.Clone(f.Vars()), maps.Keys(shift)))
	terms := make([]Term, 0, f.Len())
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
		terms = append(terms, Term{c, names, exps})
	}
	return terms
}

// IsBulky reports whether a variable is long enough to be written only once in a sum.
func (a *Algebra) IsBulky(name string) bool {
	if isSymbol(name) {
		return name[0] == aliasMark
	}
	g := a.Generator(name)
	return g.Kind > KindRadical || g.Kind == KindRadical && g.IsAlgebraic() && g.Arg.v != nil
}

// Arrange sorts terms: those with bulky variables last, then by falling degree in the symbols, real
// before imaginary, and alphabetically.
func (a *Algebra) Arrange(terms []Term) []Term {
	names := terms[0].Names
	weights, bulky := make([]float64, len(names)), make([]bool, len(names))
	for i, name := range names {
		if g := a.Generator(name); a.IsBulky(name) {
			bulky[i] = true
		} else if len(g.Symbols) > 0 {
			weights[i] = g.scale.Float64()
		}
	}
	type keyed struct {
		Term
		bulk   []int
		degree float64
		stars  int // the degree in conjugated symbols
		rank   int
		size   float64 // the logarithm of the product of the roots of integers
	}
	keys := make([]keyed, len(terms))
	for j, t := range terms {
		k := keyed{Term: t}
		for i, e := range t.Exps {
			k.degree += weights[i] * float64(e)
			if strings.HasPrefix(names[i], string(mark)+"conj(") {
				k.stars += e
			}
			switch {
			case e == 0 || weights[i] != 0:
			case bulky[i]:
				k.bulk = append(k.bulk, i, a.powerOrder(names[i], e))
			case names[i] == nameI:
				k.rank = 2
			default:
				k.rank = max(k.rank, 1)
				if g := a.Generator(names[i]); g.Kind == KindRadical && g.Arg.v == nil {
					k.size += math.Log(g.Arg.q.Float64()) * float64(e) / float64(g.Index)
				}
			}
		}
		keys[j] = k
	}
	slices.SortStableFunc(keys, func(s, t keyed) int {
		a.meter.Check()
		return cmp.Or(slices.Compare(s.bulk, t.bulk), cmp.Compare(t.degree, s.degree),
			s.rank-t.rank, cmp.Compare(s.size, t.size), s.stars-t.stars)
	})
	sorted := make([]Term, len(terms))
	for j, k := range keys {
		sorted[j] = k.Term
	}
	return sorted
}

// powerOrder makes the powers of a root rise, and those of a function fall.
func (a *Algebra) powerOrder(name string, e int) int {
	if a.Generator(name).IsAlgebraic() {
		return e
	}
	return -e
}

// LeadsWithMinus reports whether the term of x that Arrange puts first is negative.
func (a *Algebra) LeadsWithMinus(x Scalar) bool {
	num, _ := x.View()
	if num.IsZero() || a.HasExponential(x) {
		return a.signedContent(x).Sign() < 0
	}
	return a.Arrange(TermsOf(num, nil))[0].Coeff.Sign() < 0
}

// splitByOthers groups the terms of f that differ only in the chosen variables.
func splitByOthers(f *poly.Poly, chosen func(string) bool) []*poly.Poly {
	_, parts := poly.Group(f, func(name string) bool { return !chosen(name) })
	return parts
}

// separate writes a part from splitByOthers as a polynomial in the chosen variables, times a monomial.
func (a *Algebra) separate(part *poly.Poly, chosen func(string) bool) (c, shape *poly.Poly) {
	shape = one
	for _, name := range slices.DeleteFunc(slices.Clone(part.Vars()), chosen) {
		n := part.Degree(name)
		part, shape = part.Coeff(name, n), poly.Mul(a.meter, shape, numerator(a.freePower(name, n)))
	}
	return part, shape
}
