package interp

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// replacements reads old == new as the list of its sides, or as the named argument old=new if old is a symbol.
// Several may come in a list.
func (in *Interp) replacements(x syntax.Node, s *scope) (args []command.Arg) {
	in.descend()
	defer func() { in.depth-- }()
	switch x := x.(type) {
	case *syntax.List:
		for _, item := range x.Items {
			args = append(args, in.replacements(item, s)...)
		}
		return args
	case *syntax.Comprehension:
		in.generate(x.Clauses, s, func(s *scope) { args = append(args, in.replacements(x.Item, s)...) })
		return args
	case *syntax.Chain:
		if len(x.Links) == 1 && x.Links[0].Op == syntax.Equal {
			left, right := in.eval(x.First, s), in.eval(x.Links[0].X, s)
			if name, ok := value.AsSymbol(left); ok && !in.env.IsWritten(left) {
				return []command.Arg{{Keyword: name, Value: right, Node: x.Links[0].X}}
			}
			return []command.Arg{{Value: value.List{left, right}, Node: x}}
		}
	}
	in.fail(x.Start(), "subs: %s does not say what to replace. Write subs(f, x=1) for a symbol, "+
		"or subs(f, P^2 == Ep) for an expression", in.site.src.Brief(x))
	return nil
}
