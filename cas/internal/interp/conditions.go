package interp

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// conditions reads equations such as y(0) == 1, alone or in a list, without deciding them. Any other argument is
// evaluated as usual, for the command to refuse.
func (in *Interp) conditions(x syntax.Node, s *scope) value.Value {
	found := &command.Conditions{Values: map[string]command.UnknownValue{}}
	inner, items := &scope{parent: s, conditions: found}, []syntax.Node{x}
	if list, ok := x.(*syntax.List); ok {
		items = list.Items
	}
	var differences value.List
	for _, item := range items {
		chain, ok := item.(*syntax.Chain)
		if !ok || len(chain.Links) != 1 || chain.Links[0].Op != syntax.Equal {
			return in.eval(x, inner)
		}
		left, right := in.eval(chain.First, inner), in.eval(chain.Links[0].X, inner)
		in.at(chain.Links[0].At)
		symbol, _ := value.AsSymbol(left)
		entries, isList := value.AsList(right)
		if _, isUnknown := found.Values[symbol]; !isUnknown || !isList {
			differences = append(differences, in.env.Operate(syntax.Sub, left, right))
			continue
		}
		for i, entry := range entries {
			name, unknown := fmt.Sprintf("%s[%d]", symbol, i+1), found.Values[symbol]
			unknown.Index = i + 1
			found.Values[name] = unknown
			differences = append(differences, in.env.Operate(syntax.Sub, in.env.Alg.Symbol(name), entry))
		}
	}
	return &value.Dressed{Value: differences, Data: found, Show: func() render.Node {
		return in.env.Display(differences)
	}}
}

// valueOfUnknown returns the symbol that stands for a call such as y'(0), if conditions are being read.
func (in *Interp) valueOfUnknown(name string, x *syntax.Call, s *scope) (value.Value, bool) {
	reading := s
	for reading != nil && reading.conditions == nil {
		reading = reading.parent
	}
	if reading == nil || command.Lookup(name) != nil || len(x.Args) != 1 || x.Keywords != nil {
		return nil, false
	}
	at := value.Bare(in.eval(x.Args[0], s))
	symbol := name + "(" + in.env.Plain(at) + ")"
	reading.conditions.Values[symbol] = command.UnknownValue{Name: name, At: at}
	return in.env.Alg.Symbol(symbol), true
}
