package display

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// sum writes terms by falling degree. Those that share a function or a long root are collected.
func (p *printer) sum(terms []scalar.Term) render.Node {
	if len(terms) == 0 {
		return render.Int(0)
	}
	groups := p.collect(p.a.Arrange(terms))
	negative := func(group []scalar.Term) bool {
		return !slices.ContainsFunc(group, func(t scalar.Term) bool { return t.Coeff.Sign() > 0 })
	}
	if len(groups) == 2 && negative(groups[0]) && !negative(groups[1]) &&
		!groups[1][0].IsImaginary() && !p.isPlusMinus(groups[0][0], groups[1][0]) {
		slices.Reverse(groups) // 1 - x
	}
	nodes := make([]render.Node, len(groups))
	for i, group := range groups {
		p.a.Meter().Check()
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
func (p *printer) isPlusMinus(s, t scalar.Term) bool {
	var symbols, root bool
	for i, name := range s.Names {
		symbols = symbols || s.Exps[i] > 0 && !p.a.IsBulky(name) && p.a.Generator(name).Kind == scalar.KindSymbol
		root = root || t.Exps[i] > 0 && p.a.IsBulky(name) && p.a.Generator(name).Kind == scalar.KindRadical
	}
	return symbols && root
}

// collect groups neighbours that have the same bulky variables.
func (p *printer) collect(terms []scalar.Term) (groups [][]scalar.Term) {
	var bulky []int
	for i, name := range terms[0].Names {
		if p.a.IsBulky(name) {
			bulky = append(bulky, i)
		}
	}
	start := 0
	for j := 1; j <= len(terms); j++ {
		if j == len(terms) ||
			!slices.ContainsFunc(bulky, func(i int) bool { return terms[j].Exps[i] != 0 }) ||
			slices.ContainsFunc(bulky, func(i int) bool { return terms[j].Exps[i] != terms[start].Exps[i] }) {
			groups, start = append(groups, terms[start:j]), j
		}
	}
	return groups
}
