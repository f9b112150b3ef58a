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
	with := func(values map[string]value.Value) value.Value {
		inner, site := &scope{parent: s}, in.site
		defer func() { in.site = site }()
		for name, v := range values {
			inner.locals = append(inner.locals, value.Variable{Name: name, Value: v})
		}
		return in.difference(x, inner)
	}
	names := slices.Sorted(maps.Keys(syntax.Mentions(in.site.src.Of(x))))
	return &value.Dressed{Value: v, Show: func() render.Node { return in.env.Display(v) },
		Data: &command.Relation{Names: names, With: with}}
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
