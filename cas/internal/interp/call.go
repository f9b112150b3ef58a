package interp

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/laurent/laurent/cas/internal/command"
	_ "github.com/laurent/laurent/cas/internal/command/table" // installs the commands
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

func (in *Interp) call(x *syntax.Call, s *scope) value.Value {
	f, name := in.callee(x, s)
	if f != nil {
		return in.callFunction(f, x, s)
	}
	if forms := command.Lookup(name); forms != nil && forms[0].OnInts != nil && len(x.Args) == 2 && x.Keywords == nil {
		return in.callOnInts(forms, x, s)
	}
	if v, ok := in.pasted(name, x, s); ok {
		return v
	}
	if v, ok := in.valueOfUnknown(name, x, s); ok {
		return v
	}
	outer := in.env.Decimals
	c := in.bind(name, x, s)
	v := c.Run()
	if c.IsExact() {
		in.env.Decimals = outer
	}
	return v
}

// callOnInts calls a command of two arguments that has a short way for integers.
func (in *Interp) callOnInts(forms command.Forms, x *syntax.Call, s *scope) value.Value {
	mark := in.env.Mark()
	a, b := in.operand(x.Args[0], s), in.operand(x.Args[1], s)
	if a.boxed == nil && b.boxed == nil {
		if n, ok := forms[0].OnInts(a.n, b.n); ok {
			return value.Int(n)
		}
	}
	args := []command.Arg{{Value: a.value(), Node: x.Args[0]}, {Value: b.value(), Node: x.Args[1]}}
	in.site.at, in.site.command = x.From, forms[0].Name
	return forms.Bind(in.env, in, mark, args).Run()
}

// callee returns the function that a call names, or else the name of its command. A variable hides
// a command only if it holds a function.
func (in *Interp) callee(x *syntax.Call, s *scope) (*value.Function, string) {
	name, named := x.Func.(*syntax.Name)
	if named {
		v, _ := in.lookup(name.Name, s)
		if v == nil {
			if f := in.notGiven(name.Name, s); f != nil {
				return f, ""
			}
			return nil, name.Name
		}
		if _, isFunction := v.Value.(*value.Function); !isFunction && command.Lookup(name.Name) != nil {
			return nil, name.Name
		}
	}
	v := in.eval(x.Func, s)
	if f, ok := v.(*value.Function); ok {
		return f, ""
	}
	symbol, _ := value.AsSymbol(v)
	if command.Lookup(symbol) == nil {
		in.refuseCall(x, v)
	}
	return nil, symbol
}

// bind evaluates the arguments of a command, and leaves the command to blame for failures.
func (in *Interp) bind(name string, x *syntax.Call, s *scope) *command.Call {
	forms := command.Lookup(name)
	if forms == nil {
		in.refuseCommand(name, x)
	}
	mark := in.env.Mark()
	args := make([]command.Arg, 0, len(x.Args)+len(x.Keywords))
	var named []command.Arg // they must come last, since the others count by position
	for i, arg := range x.Args {
		passing := forms.Passing(i)
		if passing != command.BySides {
			args = append(args, command.Arg{Value: in.argument(arg, passing, s), Node: arg})
			continue
		}
		for _, given := range in.replacements(arg, s) {
			if given.Keyword == "" {
				args = append(args, given)
			} else {
				named = append(named, given)
			}
		}
	}
	args = append(args, named...)
	for _, k := range x.Keywords {
		if slices.Contains(syntax.Constants, k.Name.Name) {
			in.fail(k.Name.From, "%s is a constant, so it cannot be given a value", k.Name.Name)
		}
		outer := in.env.Decimals
		args = append(args, command.Arg{Keyword: k.Name.Name, Value: in.eval(k.X, s), Node: k.X})
		if in.env.Decimals != outer && forms.OnlySelects(k.Name.Name) {
			in.env.Decimals = outer
		}
	}
	in.site.at, in.site.command = x.From, name
	return forms.Bind(in.env, in, mark, args)
}

func (in *Interp) argument(x syntax.Node, passing command.Passing, s *scope) value.Value {
	if passing == command.ByComparison {
		return in.facts(x, s)
	}
	if passing == command.ByConditions {
		return in.conditions(x, s)
	}
	if passing == command.ByTiming {
		start := time.Now()
		v := in.evalOptional(x, s)
		return command.Timing{Value: v, Elapsed: time.Since(start)}
	}
	switch x := x.(type) {
	case *syntax.Name:
		if passing == command.ByName {
			return x.Name
		}
	case *syntax.Call:
		if passing == command.ByCall {
			if f, name := in.callee(x, s); f == nil {
				return in.bind(name, x, s)
			}
			in.fail(x.From, "this must be a call of a command, not of your own function. Write the function's body here")
		}
	case *syntax.Chain:
		if passing == command.ByCall && len(x.Links) == 1 && x.Links[0].Op == syntax.Pow {
			power := &syntax.Call{Span: x.Span, Func: x, Args: []syntax.Node{x.First, x.Links[0].X}}
			return in.bind("matrix_power", power, s)
		}
	case *syntax.Comprehension:
		if passing == command.ByDifference {
			return in.comprehensionOf(x, s, in.relation)
		}
	case *syntax.List:
		if passing == command.ByDifference {
			list := value.ListOf(x.Items, func(item syntax.Node) value.Value { return in.argument(item, passing, s) })
			in.at(x.From)
			return in.env.Admit(list)
		}
	}
	if passing == command.ByDifference {
		return in.relation(x, s)
	}
	if passing == command.BySymbols {
		s = &scope{symbolic: true}
	}
	return in.eval(x, s)
}

// callFunction gives each parameter its own provisos, so that a subs in the body can restate them.
func (in *Interp) callFunction(f *value.Function, x *syntax.Call, s *scope) value.Value {
	if v, ok := f.Data.(*value.NotGiven); ok {
		return in.callNotGiven(v, x, s)
	}
	if !f.Takes(len(x.Args) + len(x.Keywords)) {
		in.at(x.From)
		f.Refuse(len(x.Args) + len(x.Keywords))
	}
	args := make([]value.Variable, len(f.Params))
	give := func(i int, arg syntax.Node) {
		mark, outer := in.env.Mark(), in.env.SwapDecimals(value.Decimals{})
		v := in.eval(arg, s)
		decimals := in.env.SwapDecimals(outer)
		args[i] = value.Variable{Name: f.Params[i], Value: v, Provisos: in.env.Take(mark), Decimals: decimals}
	}
	for i, arg := range x.Args {
		give(i, arg)
	}
	for _, k := range x.Keywords {
		i := slices.Index(f.Params, k.Name.Name)
		if i < len(x.Args) {
			in.fail(k.Name.From, "%s= is not one of the remaining parameters of %s(%s)",
				k.Name.Name, cmp.Or(f.Name, "the function "), strings.Join(f.Params, ", "))
		}
		give(i, k.X)
	}
	in.at(x.From)
	return f.Apply(args)
}

// function makes a closure. It captures local names now, and looks up the workspace's when called.
func (in *Interp) function(x *syntax.Lambda, s *scope) value.Value {
	src, captured := in.site.src, in.captured(x, s)
	f := &value.Function{Name: x.Name, Params: x.Params, Body: x.BodyText}
	outer := &scope{locals: captured}
	if s != nil && x.Name != "" { // a local function may call itself
		outer = &scope{parent: outer, locals: []value.Variable{{Name: x.Name, Value: f}}}
	}
	f.Apply = func(args []value.Variable) value.Value {
		in.meter.Check()
		caller, calls, depth := in.site, in.calls, in.depth
		if in.calls++; in.calls > in.meter.Limits().Recursion {
			work.Within(float64(in.calls), in.meter.Limits().Recursion, "recursion", "the depth of calls")
		}
		in.site = site{src: src, at: x.From}
		local := in.enter(outer, args)
		v := in.evalOptional(x.Body, local)
		in.leave(local)
		in.site, in.calls, in.depth = caller, calls, depth
		return v
	}
	f.OnInts = func() func([]int) value.Value { return compiler{in, x.Params, outer}.body(x.Body) }
	f.Uses = func() (_, global []value.Variable) {
		for _, name := range freeNames(x) {
			if v, local := in.mentioned(name, outer); v != nil && !local {
				global = append(global, *v)
			}
		}
		return captured, global
	}
	return f
}
