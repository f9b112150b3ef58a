package exchange

import (
	"encoding/base64"
	"encoding/json"
	"math/big"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/workspace"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/files/matrixfile"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A reader makes the syntax of a tree, which the interpreter then evaluates as it would a user's formula.
type reader struct {
	*State
	*command.Call
	depth int
}

var operators = map[string]syntax.Op{"add": syntax.Add, "mul": syntax.Mul, "div": syntax.Div, "pow": syntax.Pow}

// as returns an item of a tree, which must be there and have a type.
func as[T any](tree []any, i int) (item T) {
	ok := i < len(tree)
	if ok {
		item, ok = tree[i].(T)
	}
	if !ok {
		work.Fail("the message is malformed")
	}
	return item
}

func (r *reader) node(item any) syntax.Node {
	r.Meter().Check()
	r.depth++
	defer func() { r.depth-- }()
	work.Within(float64(r.depth), r.Meter().Limits().Nesting, "nesting", "the depth of the formula")
	switch item := item.(type) {
	case json.Number:
		return r.number(string(item))
	case string:
		return &syntax.String{Text: item}
	case bool:
		return constant(item)
	}
	return r.tagged(as[[]any]([]any{item}, 0))
}

func (r *reader) nodes(items []any) []syntax.Node { return seq.Map(items, r.node) }

func (r *reader) tagged(tree []any) syntax.Node {
	switch tag := as[string](tree, 0); tag {
	case "decimal":
		return r.number(as[string](tree, 1))
	case "hex":
		n, ok := new(big.Int).SetString(as[string](tree, 1), 16)
		if !ok {
			work.Fail("the message is malformed")
		}
		return constant(scalar.FromRat(number.FromInt(n)))
	case "symbol":
		return &syntax.Name{Name: r.names.ours(as[string](tree, 1))}
	case "constant":
		return &syntax.Name{Name: as[string](tree, 1)}
	case "neg":
		return &syntax.Unary{Op: syntax.Sub, X: r.node(as[any](tree, 1))}
	case "add", "mul", "div", "pow":
		chain := &syntax.Chain{First: r.node(as[any](tree, 1))}
		for _, x := range r.nodes(tree[2:]) {
			chain.Links = append(chain.Links, syntax.Link{Op: operators[tag], X: x})
		}
		if chain.Links == nil {
			return chain.First
		}
		return chain
	case "list":
		return &syntax.List{Items: r.nodes(tree[1:])}
	case "index":
		return &syntax.Index{X: r.node(as[any](tree, 1)), Indices: r.nodes(tree[2:])}
	case "order": // its first part is the call that makes it
		return r.node(as[any](tree, 1))
	case "call":
		return r.call(as[string](tree, 1), tree[2:])
	case "function":
		return r.notGiven(tree)
	case "root":
		return r.root(tree)
	case "array":
		return r.array(as[string](tree, 1))
	case "record":
		return held(r.record(r.integer(tree, 1)))
	default:
		work.Fail("a part of it, %s, cannot be passed in", tag)
		return nil
	}
}

func constant(v value.Value) syntax.Node {
	return &interp.Given{Value: func(*command.Call) value.Value { return v }}
}

func (r *reader) integer(tree []any, i int) int {
	n, err := as[json.Number](tree, i).Int64()
	if err != nil {
		work.Fail("the message is malformed")
	}
	return int(n)
}

// number reads a numeral. One with a point or an exponent is the decimal that it spells.
func (r *reader) number(text string) syntax.Node {
	digits, negative := strings.CutPrefix(text, "-")
	program, err := syntax.Parse(r.Meter(), &syntax.Source{Text: digits})
	var n *syntax.Number
	if err == nil && len(program) == 1 {
		n, _ = program[0].Node.(*syntax.Number)
	}
	if n == nil {
		work.Fail("the message is malformed")
	}
	n.Span = syntax.Span{}
	if negative {
		return &syntax.Unary{Op: syntax.Sub, X: n}
	}
	return n
}

// call takes each relation "=" among the arguments for a keyword.
func (r *reader) call(name string, args []any) syntax.Node {
	if name == "sum" && len(args) == 4 { // a term, the symbol in it that runs over the roots, and their polynomial
		running := r.names.ours(as[string](as[[]any](args, 1), 1))
		return callOf(name, &syntax.Comprehension{Item: r.node(args[0]),
			Clauses: []syntax.Clause{{Var: running, X: callOf("roots", r.nodes(args[2:])...)}}})
	}
	if command.Lookup(name) == nil || command.Acts(name) {
		work.Fail("a part of it, %s, cannot be passed in", name)
	}
	x := callOf(name)
	for _, arg := range args {
		if tree, ok := arg.([]any); ok && len(tree) == 4 && tree[0] == "relation" {
			keyword := &syntax.Name{Name: syntax.Canonical(as[string](as[[]any](tree, 2), 1))}
			if !syntax.IsName(keyword.Name) {
				work.Fail("%s cannot be the name of a part", textfile.Quote(keyword.Name))
			}
			x.Keywords = append(x.Keywords, syntax.Keyword{Name: keyword, X: r.node(tree[3])})
		} else {
			x.Args = append(x.Args, r.node(arg))
		}
	}
	return x
}

func callOf(name string, args ...syntax.Node) *syntax.Call {
	return &syntax.Call{Func: &syntax.Name{Name: name}, Args: args}
}

// notGiven reads a name, the orders of the derivative and the arguments. It declares the function if the name is free.
func (r *reader) notGiven(tree []any) syntax.Node {
	f, orders := &value.NotGiven{Name: r.names.function(as[string](tree, 1))}, as[[]any](tree, 2)
	if _, taken := r.Session.Lookup(f.Name); !taken {
		r.Session.Define(value.Variable{Name: f.Name, Value: r.NotGivenFunction(&value.NotGiven{Name: f.Name})})
	}
	for i := range orders {
		f.Orders = append(f.Orders, r.integer(orders, i))
	}
	return &syntax.Call{Func: constant(r.NotGivenFunction(f)), Args: r.nodes(tree[3:])}
}

// root reads a polynomial, its variable, and an index. If that is 0, a close approximation follows, since other
// systems count roots in other orders.
func (r *reader) root(tree []any) syntax.Node {
	if r.integer(tree, 3) > 0 {
		return callOf("root", r.nodes(tree[1:4])...)
	}
	all, near := callOf("roots", r.nodes(tree[1:3])...), r.node(as[any](tree, 4))
	return &interp.Given{Value: func(c *command.Call) value.Value {
		const bits, agreed = 256, 100
		roots, _ := value.AsVector(r.in.Symbolic(all).Value)
		guess, _ := value.AsScalar(r.in.Symbolic(near).Value)
		z := c.Alg.Ball(guess, bits)
		var found []scalar.Scalar
		for _, x := range roots {
			if miss := ball.New(c.Meter(), bits).Sub(c.Alg.Ball(x, bits), z); miss.IsZero() || miss.Log2() < z.Log2()-agreed {
				found = append(found, x)
			}
		}
		if len(found) != 1 {
			work.Fail("a root of a polynomial in it is too close to another to be told by its digits")
		}
		return found[0]
	}}
}

// array reads a file of NumPy's or SciPy's.
func (r *reader) array(encoded string) syntax.Node {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		work.Fail("the message is malformed")
	}
	return &interp.Given{Value: func(c *command.Call) value.Value {
		const name = "the array"
		return workspace.MatrixOfFile(c, name, matrixfile.Read(c.Meter(), name, data, matrixfile.Options{}))
	}}
}
