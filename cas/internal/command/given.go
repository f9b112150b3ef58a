package command

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// withFunctionsGiven rewrites the arguments of subs that give a function, as V=sin and V(x) == x^2 do. Each becomes
// a value for the symbol that stands for the function, so all that follows is an ordinary substitution.
func withFunctionsGiven(env *value.Env, session Session, args []Arg) []Arg {
	var unnamed, named []Arg
	for i, arg := range args {
		g := giving{env, session, arg}
		if name, body, ok := g.byName(); ok {
			arg.Keyword, arg.Value = scalar.GenericSymbol(name), body
		} else if name, body, ok := g.byRelation(); ok && i > 0 {
			arg.Keyword, arg.Value = scalar.GenericSymbol(name), body
		}
		if arg.Keyword == "" {
			unnamed = append(unnamed, arg)
		} else {
			named = append(named, arg)
		}
	}
	return append(unnamed, named...)
}

// A giving is an argument that may give a function.
type giving struct {
	*value.Env
	session Session
	arg     Arg
}

func (g giving) refuse(format string, args ...any) {
	work.Throw(&ArgError{Source: g.session.Source(), Node: g.arg.Node, Message: fmt.Sprintf(format, args...)})
}

// byName reads V=f, where V is declared.
func (g giving) byName() (name string, body scalar.Scalar, ok bool) {
	v, _ := g.session.Lookup(g.arg.Keyword)
	if !value.IsDeclaration(v) {
		return "", body, false
	}
	given, isFunction := As[*value.Function](g.arg.Value)
	symbol, _ := value.AsSymbol(g.arg.Value)
	x, isScalar := value.AsScalar(g.arg.Value)
	switch other, notGiven := value.AsNotGiven(g.arg.Value); {
	case notGiven && other.Orders == nil:
		body = g.Alg.Symbol(scalar.GenericSymbol(other.Name))
	case isFunction:
		body = g.atSlots(len(given.Params)-given.Optional, given.Call)
	case Lookup(symbol) != nil && !Acts(symbol):
		body = g.atSlots(1, func(slots ...any) value.Value {
			return Lookup(symbol).Bind(g.Env, g.session, g.Mark(), []Arg{{Value: slots[0]}}).Run()
		})
	case isScalar && g.Alg.IsConstant(x):
		body = x
	default:
		g.refuse("%s is a function, so it takes a function or a number. Write %[1]s=x -> ..., or %[1]s(x) == ...",
			v.Name)
	}
	return v.Name, body, true
}

// atSlots returns the value of a function at the symbols that stand for its arguments. They are complex, unless the
// value then shows that the function is not analytic.
func (g giving) atSlots(count int, call func(...any) value.Value) scalar.Scalar {
	slots, reals := make([]any, count), make([]any, count)
	for i := range slots {
		name := scalar.Slot(i, count, false)
		g.Alg.DeclareComplex(name)
		defer g.Alg.DeclareReal(name)
		slots[i], reals[i] = g.Alg.Symbol(name), g.Alg.Symbol(scalar.Slot(i, count, true))
	}
	body := g.asWritten(func() value.Value { return call(slots...) })
	if slices.ContainsFunc(g.Alg.Symbols(body), func(name string) bool {
		return scalar.IsSlot(name) && g.Alg.HasComplexPart(body, name)
	}) {
		return g.asWritten(func() value.Value { return call(reals...) })
	}
	return body
}

// asWritten returns a body before it was simplified, since a sign of an argument is known only once that is put in.
func (g giving) asWritten(compute func() value.Value) scalar.Scalar {
	mark := g.Mark()
	result := compute()
	if g.IsWritten(result) {
		result = g.Literal().Reread(result)
	}
	body, ok := value.AsScalar(result)
	if !ok {
		g.refuse("the function must give an exact scalar, and it gives %s", value.Describe(result))
	}
	for _, p := range g.Take(mark) {
		switch {
		case !slices.ContainsFunc(g.Alg.Symbols(p.Expr), scalar.IsSlot):
			g.Assume(p)
		case !p.Kept && (p.Tacit == 0 || p.Tacit.IsShown()):
			g.refuse("the function holds only under a proviso on its argument. Accept that with provided(...) in it")
		}
	}
	return body
}

// byRelation reads V(x, y) == f, where the arguments are distinct symbols.
func (g giving) byRelation() (name string, body scalar.Scalar, ok bool) {
	sides, _ := As[value.List](g.arg.Value)
	if g.arg.Keyword != "" || len(sides) != 2 {
		return "", body, false
	}
	left, _ := value.AsScalar(sides[0])
	names := left.Variables()
	if len(names) != 1 || !g.Alg.Same(left, g.Alg.Variable(names[0])) {
		return "", body, false
	}
	call := g.Alg.Generator(names[0])
	if call.Function == nil || call.Function.Generic == nil || slices.Max(call.Function.Generic.Orders) > 0 {
		return "", body, false
	}
	if _, ok = value.AsScalar(sides[1]); !ok {
		return "", body, false
	}
	body = g.asWritten(func() value.Value { return sides[1] })
	slots, arguments := map[string]scalar.Scalar{}, call.Arguments()
	for i, x := range arguments {
		if symbol, isSymbol := x.Symbol(); isSymbol {
			slots[symbol] = g.Alg.Symbol(scalar.Slot(i, len(arguments), g.Alg.HasComplexPart(body, symbol)))
		}
	}
	if len(slots) < len(arguments) {
		return "", body, false
	}
	return call.Function.Generic.Name, g.Alg.SubsHeld(body, slots), true
}
