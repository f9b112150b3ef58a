package interp

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// relation evaluates lhs == rhs as lhs - rhs. A series keeps the way to evaluate it again, since its one remainder
// does not tell which of the terms it came from.
func (in *Interp) relation(x syntax.Node, s *scope) value.Value {
	v := in.difference(x, s)
	if !value.IsSeries(v) || in.env.IsWritten(v) {
		return v
	}
	src := in.site.src
	again := func(values map[string]value.Value, eval func(inner *scope) value.Value) value.Value {
		inner, site := &scope{parent: s}, in.site
		defer func() { in.site = site }()
		for name, v := range values {
			inner.locals = append(inner.locals, value.Variable{Name: name, Value: v})
		}
		return eval(inner)
	}
	relation := &command.Relation{Names: slices.Sorted(maps.Keys(syntax.Mentions(src.Of(x))))}
	relation.With = func(values map[string]value.Value) value.Value {
		return again(values, func(inner *scope) value.Value { return in.difference(x, inner) })
	}
	relation.Terms = func(values map[string]value.Value) value.Value {
		isWanted := func(term syntax.Node) bool {
			names := slices.Collect(maps.Keys(syntax.Mentions(src.Of(term))))
			return slices.ContainsFunc(names, func(name string) bool { return values[name] != nil })
		}
		return again(values, func(inner *scope) value.Value { return in.someTerms(x, inner, isWanted) })
	}
	return &value.Dressed{Value: v, Show: func() render.Node { return in.env.Display(v) }, Data: relation}
}

// someTerms is difference, with 0 for the terms that are not wanted.
func (in *Interp) someTerms(x syntax.Node, s *scope, isWanted func(syntax.Node) bool) value.Value {
	if !isWanted(x) {
		return value.Int(0)
	}
	chain, ok := x.(*syntax.Chain)
	if !ok || !slices.Contains([]syntax.Op{syntax.Equal, syntax.Add, syntax.Sub}, chain.Links[0].Op) {
		return in.eval(x, s)
	}
	sum := in.someTerms(chain.First, s, isWanted)
	for _, link := range chain.Links {
		op := syntax.Sub
		if link.Op == syntax.Add {
			op = syntax.Add
		}
		sum = in.env.Operate(op, sum, in.someTerms(link.X, s, isWanted))
	}
	return sum
}

func (in *Interp) difference(x syntax.Node, s *scope) value.Value {
	chain, ok := x.(*syntax.Chain)
	if !ok || len(chain.Links) != 1 || chain.Links[0].Op != syntax.Equal {
		return in.eval(x, s)
	}
	left, right := in.eval(chain.First, s), in.eval(chain.Links[0].X, s)
	in.at(chain.Links[0].At)
	return in.env.Operate(syntax.Sub, left, right)
}
