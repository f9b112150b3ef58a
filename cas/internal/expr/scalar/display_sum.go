package scalar

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/laurent/laurent/render"
)

// sum writes terms by falling degree. Those that share a function or a long root are collected.
func (p *printer) sum(terms []term) render.Node {
	if len(terms) == 0 {
		return render.Int(0)
	}
	groups := p.collect(p.arrange(terms))
	negative := func(group []term) bool {
		return !slices.ContainsFunc(group, func(t term) bool { return t.coeff.Sign() > 0 })
	}
	if len(groups) == 2 && negative(groups[0]) && !negative(groups[1]) && !imaginary(groups[1][0]) && !p.isPlusMinus(groups[0][0], groups[1][0]) {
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

// isPlusMinus reports whether s + t looks like one of a pair of roots, -b ± sqrt(d), which should
// be written alike.
func (p *printer) isPlusMinus(s, t term) bool {
	var symbols, root bool
	for i, name := range s.names {
		symbols = symbols || s.exps[i] > 0 && !p.bulky(name) && isSymbol(name)
		root = root || t.exps[i] > 0 && p.bulky(name) && p.a.Generator(name).Kind == KindRadical
	}
	return symbols && root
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
		stars  int // the degree in conjugated symbols
		rank   int
		size   float64 // the logarithm of the product of the roots of integers
	}
	keys := make([]keyed, len(terms))
	for j, t := range terms {
		k := keyed{term: t}
		for i, e := range t.exps {
			k.degree += weights[i] * float64(e)
			if strings.HasPrefix(names[i], string(mark)+"conj(") {
				k.stars += e
			}
			switch {
			case e == 0 || weights[i] != 0:
			case bulky[i]:
				k.bulk = append(k.bulk, i, p.powerOrder(names[i], e))
			case names[i] == nameI:
				k.rank = 2
			default:
				k.rank = max(k.rank, 1)
				if g := p.a.Generator(names[i]); g.Kind == KindRadical && g.Arg.v == nil {
					k.size += math.Log(g.Arg.q.Float64()) * float64(e) / float64(g.Index)
				}
			}
		}
		keys[j] = k
	}
	slices.SortStableFunc(keys, func(s, t keyed) int {
		p.a.meter.Check()
		return cmp.Or(slices.Compare(s.bulk, t.bulk), cmp.Compare(t.degree, s.degree), s.rank-t.rank, cmp.Compare(s.size, t.size), s.stars-t.stars)
	})
	sorted := make([]term, len(terms))
	for j, k := range keys {
		sorted[j] = k.term
	}
	return sorted
}

// powerOrder makes the powers of a root rise, and those of a function fall.
func (p *printer) powerOrder(name string, e int) int {
	if p.a.Generator(name).IsAlgebraic() {
		return e
	}
	return -e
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
