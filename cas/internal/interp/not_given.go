package interp

import (
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// notGiven returns the function that a name without a value calls, or nil. That is a derivative such as V', or in
// symbolic(...), which hides the declarations, any name but that of a command.
func (in *Interp) notGiven(name string, s *scope) *value.Function {
	base := strings.TrimRight(name, "'")
	f := &value.NotGiven{Name: base}
	switch v, hidden := in.lookup(base, s); {
	case v != nil:
		declared, ok := value.AsNotGiven(v.Value)
		if !ok || len(declared.Orders) > 1 {
			return nil
		}
		*f = *declared
	case !hidden || command.Lookup(base) != nil || isPasted(base) || s.readsConditions():
		return nil
	}
	if primes := len(name) - len(base); primes > 0 {
		for _, n := range f.Orders {
			primes += n
		}
		f.Orders = []int{primes}
	}
	return in.env.NotGivenFunction(f)
}

// mentioned is lookup, but for a derivative such as V' it finds the function.
func (in *Interp) mentioned(name string, s *scope) (v *value.Variable, local bool) {
	if v, local = in.lookup(name, s); v != nil || !strings.HasSuffix(name, "'") {
		return v, local
	}
	if v, local = in.lookup(strings.TrimRight(name, "'"), s); v != nil {
		if _, ok := value.AsNotGiven(v.Value); ok {
			return v, local
		}
	}
	return nil, false
}

func (in *Interp) callNotGiven(f *value.NotGiven, x *syntax.Call, s *scope) value.Value {
	if len(x.Keywords) > 0 {
		in.fail(x.Keywords[0].Name.From, "the arguments of %s have no names", f.Name)
	}
	args := make([]value.Value, len(x.Args))
	for i, arg := range x.Args {
		args[i] = in.eval(arg, s)
	}
	in.at(x.From)
	return in.env.ApplyNotGiven(f, args)
}
