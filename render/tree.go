package render

import (
	"encoding/json"
	"errors"
	"math/big"
	"slices"
)

// tags name the kinds of node whose tree is the tag and then the trees of the arguments.
var tags = map[kind]string{negation: "neg", sum: "add", product: "mul", ordered: "mul", quotient: "div", power: "pow",
	list: "list", column: "list", matrix: "list", order: "order"}

// Tree returns a formula as nested lists, for a program to read as JSON. Each list starts with a tag. The tags are
// those of the Python package, and change with it. It fails for a node that is no formula.
func Tree(n Node) (tree any, err error) {
	var head []any
	args := n.args
	switch n.kind {
	case integer:
		return integerTree(n.text), nil
	case group, alternative:
		return Tree(n.args[0])
	case decimal:
		head = []any{"decimal", n.text}
	case symbol:
		head = []any{"symbol", n.text}
	case constant:
		head = []any{"constant", n.text}
	case operator:
		head = []any{"operator", n.names[0]}
	case call:
		head = []any{"call", n.text}
	case relation:
		head = []any{"relation", n.text}
	case root:
		if head = []any{"root"}; n.near != nil {
			args = append(slices.Clone(args), n.near())
		}
	default:
		if tags[n.kind] == "" {
			return nil, errors.New("this is not a formula")
		}
		head = []any{tags[n.kind]}
	}
	for _, arg := range args {
		if tree, err = Tree(arg); err != nil {
			return nil, err
		}
		head = append(head, tree)
	}
	return head, nil
}

// integerTree writes a long integer in hexadecimal, since Python will not read it in decimal.
func integerTree(digits string) any {
	if len(digits) <= pythonDigits {
		return json.Number(digits)
	}
	value, _ := new(big.Int).SetString(digits, 10)
	return []any{"hex", value.Text(16)}
}
