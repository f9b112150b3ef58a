package interp

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// A formula is arithmetic on integers that fit a word, with its names looked up beforehand. It reports false where a
// step overflows, fails or leaves the integers. It has no effects, so the interpreter can then start again.
type formula func(args []int) (int, bool)

// A compiler makes formulas of the body of a function. Its methods return nil for anything but arithmetic.
type compiler struct {
	in     *Interp
	params []string
	outer  *scope
}

// body also allows a last division that leaves a fraction, as in 1/(i + j).
func (c compiler) body(x syntax.Node) func(args []int) value.Value {
	numerator, denominator := c.formula(x, 0), constant(1)
	if chain, ok := x.(*syntax.Chain); ok && numerator != nil {
		if last := len(chain.Links) - 1; chain.Links[last].Op == syntax.Div {
			numerator = c.chain(chain.First, chain.Links[:last], 0)
			denominator = c.formula(chain.Links[last].X, 0)
		}
	}
	if numerator == nil {
		return nil
	}
	return func(args []int) value.Value {
		n, fits := numerator(args)
		d, alsoFits := denominator(args)
		if !fits || !alsoFits || d == 0 {
			return nil
		}
		return value.OfScalar(scalar.Frac(n, d))
	}
}

// deepestFormula is far beyond what is written by hand. Deeper ones are left to the interpreter, which guards the stack.
const deepestFormula = 100

func (c compiler) formula(x syntax.Node, depth int) formula {
	if depth > deepestFormula {
		return nil
	}
	switch x := x.(type) {
	case *syntax.Number:
		if x.IsSmall {
			return constant(x.Small)
		}
	case *syntax.Name:
		return c.name(x.Name)
	case *syntax.Unary:
		if x.Op == syntax.Sub {
			return operation(syntax.Sub, constant(0), c.formula(x.X, depth+1))
		}
	case *syntax.Chain:
		if isArithmetic(x) {
			return c.chain(x.First, x.Links, depth)
		}
	case *syntax.Call:
		return c.call(x, depth)
	}
	return nil
}

func constant(n int) formula { return func([]int) (int, bool) { return n, true } }

func (c compiler) name(name string) formula {
	if i := slices.Index(c.params, name); i >= 0 {
		return func(args []int) (int, bool) { return args[i], true }
	}
	if v, _ := c.in.lookup(name, c.outer); v != nil && len(v.Provisos) == 0 && v.Decimals == (value.Decimals{}) {
		if o := operandOf(v.Value); o.boxed == nil {
			return constant(o.n)
		}
	}
	return nil
}

func (c compiler) chain(first syntax.Node, links []syntax.Link, depth int) formula {
	depth += len(links)
	f := c.formula(first, depth+1)
	for _, link := range links {
		f = operation(link.Op, f, c.formula(link.X, depth+1))
	}
	return f
}

func (c compiler) call(x *syntax.Call, depth int) formula {
	name, named := x.Func.(*syntax.Name)
	if !named || len(x.Args) != 2 || x.Keywords != nil {
		return nil
	}
	forms := command.Lookup(name.Name)
	if hiding, _ := c.in.lookup(name.Name, c.outer); hiding != nil || forms == nil || forms[0].OnInts == nil {
		return nil
	}
	return binary(forms[0].OnInts, c.formula(x.Args[0], depth+1), c.formula(x.Args[1], depth+1))
}

func operation(op syntax.Op, left, right formula) formula {
	return binary(onInts[op], left, right)
}

func binary(f func(a, b int) (int, bool), left, right formula) formula {
	if left == nil || right == nil {
		return nil
	}
	return func(args []int) (int, bool) {
		a, fits := left(args)
		b, alsoFits := right(args)
		if !fits || !alsoFits {
			return 0, false
		}
		return f(a, b)
	}
}
