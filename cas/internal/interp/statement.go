package interp

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

func (in *Interp) exec(statement syntax.Statement, s *scope) {
	in.at(statement.Start())
	in.meter.Check()
	in.env.Alg.Tidy()
	switch x := statement.Node.(type) {
	case *syntax.Assign:
		in.assignment(x, s)
		return
	case *syntax.For:
		in.loop(x, s)
		return
	}
	mark, outer := in.env.Mark(), in.env.SwapDecimals(value.Decimals{})
	if v := in.evalOptional(statement.Node, s); v != nil && !statement.Quiet && !endsQuietly(statement.Node) {
		in.at(statement.Start())
		in.show(v, mark)
	}
	in.env.Take(mark)
	in.env.Decimals = outer
}

// endsQuietly reports whether x is an if whose branches all end in a semicolon.
func endsQuietly(x syntax.Node) bool {
	choice, ok := x.(*syntax.If)
	quiet := func(block []syntax.Statement) bool {
		return len(block) == 0 || block[len(block)-1].Quiet || endsQuietly(block[len(block)-1].Node)
	}
	return ok && quiet(choice.Then) && quiet(choice.Else)
}

func (in *Interp) assignment(x *syntax.Assign, s *scope) {
	mark, outer := in.env.Mark(), in.env.SwapDecimals(value.Decimals{})
	v := in.eval(x.X, s)
	if x.Indices != nil {
		v = in.replaceEntry(x, v, s)
	}
	in.env.Assume(in.guards...)
	decimals := in.env.SwapDecimals(outer)
	in.assign(value.Variable{Name: x.Name.Name, Value: v, Provisos: in.env.Take(mark), Decimals: decimals}, s)
}

// choose runs a branch of an if, and returns the value of its last statement, if that has one.
func (in *Interp) choose(x *syntax.If, s *scope) (v value.Value) {
	mark, block, outer := in.env.Mark(), x.Else, in.guards
	if in.truth(x.Cond, s) {
		block = x.Then
	}
	if provisos := value.Binding(in.env.Take(mark)); provisos != nil {
		in.env.Assume(provisos...)
		in.guards = slices.Concat(outer, provisos)
	}
	for i, statement := range block {
		switch statement.Node.(type) {
		case *syntax.Assign, *syntax.For:
		default:
			if i == len(block)-1 {
				v = in.evalOptional(statement.Node, s)
				continue
			}
		}
		in.exec(statement, s)
	}
	in.guards = outer
	return v
}
