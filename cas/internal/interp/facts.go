package interp

import (
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// allowed has the signs of a - b for which a op b is true.
var allowed = [256]inequality.Signs{
	syntax.Less: inequality.Negative, syntax.LessEqual: inequality.Nonpositive, syntax.NotEqual: inequality.Nonzero,
	syntax.Greater: inequality.Positive, syntax.GreaterEqual: inequality.Nonnegative,
}

// facts reads comparisons without deciding them. They may be chained, joined by and, or listed.
func (in *Interp) facts(x syntax.Node, s *scope) (facts []scalar.Fact) {
	in.descend()
	defer func() { in.depth-- }()
	switch x := x.(type) {
	case *syntax.List:
		for _, item := range x.Items {
			facts = append(facts, in.facts(item, s)...)
		}
		return facts
	case *syntax.Comprehension:
		in.generate(x.Clauses, s, func(s *scope) { facts = append(facts, in.facts(x.Item, s)...) })
		return facts
	case *syntax.Chain:
		switch op := x.Links[0].Op; {
		case op == syntax.And:
			facts = in.facts(x.First, s)
			for _, link := range x.Links {
				facts = append(facts, in.facts(link.X, s)...)
			}
			return facts
		case op == syntax.Equal || allowed[op] != 0:
			return in.chainedFacts(x, s)
		}
	}
	in.fail(x.Start(), "assume: %s is no comparison. Write one with <, <=, >, >= or !=, as in assume(0 < a < 1)",
		in.site.src.Brief(x))
	return nil
}

func (in *Interp) chainedFacts(x *syntax.Chain, s *scope) (facts []scalar.Fact) {
	left := in.eval(x.First, s)
	for _, link := range x.Links {
		right, signs := in.eval(link.X, s), allowed[link.Op]
		if signs == 0 {
			in.fail(link.At, "assume: a fact must use <, <=, >, >= or !=. To give a symbol a value, assign it or use subs")
		}
		a, leftExact := value.AsScalar(left)
		b, rightExact := value.AsScalar(right)
		switch {
		case leftExact && rightExact:
			facts = append(facts, scalar.Fact{Left: a, Right: b, Signs: signs})
		case leftExact && right == value.Inf(1) && signs&inequality.Negative != 0,
			leftExact && right == value.Inf(-1) && signs&inequality.Positive != 0,
			rightExact && left == value.Inf(1) && signs&inequality.Positive != 0,
			rightExact && left == value.Inf(-1) && signs&inequality.Negative != 0: // these say nothing
		default:
			in.fail(link.At, "assume: a fact must compare exact scalars, not %s with %s",
				value.Describe(left), value.Describe(right))
		}
		left = right
	}
	return facts
}
