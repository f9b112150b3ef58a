package interp

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// A scope holds the local names of one call of a function, or the variable of one turn of a loop.
// The nil scope is the workspace.
type scope struct {
	parent *scope
	locals []value.Variable
	isCall bool
	// symbolic hides every name outside, as symbolic(...) asks.
	symbolic bool
	wasRead  bool
	// conditions is set while those of a differential equation are read.
	conditions *command.Conditions
}

// enter returns the scope of a call. Closures copy what they capture, so no scope outlives its call,
// and leave hands it on to the next.
func (in *Interp) enter(parent *scope, args []value.Variable) *scope {
	s := in.spare
	if s == nil {
		s = new(scope)
	}
	in.spare = s.parent
	*s = scope{parent: parent, locals: append(s.locals, args...), isCall: true}
	clear(args)
	return s
}

func (in *Interp) leave(s *scope) {
	clear(s.locals)
	s.parent, s.locals, in.spare = in.spare, s.locals[:0], s
}

func (s *scope) own(name string) *value.Variable {
	for i := range s.locals {
		if s.locals[i].Name == name {
			return &s.locals[i]
		}
	}
	return nil
}

func (s *scope) readsConditions() bool {
	return s != nil && (s.conditions != nil || s.parent.readsConditions())
}

// lookup finds what a name stands for, or nil.
func (in *Interp) lookup(name string, s *scope) (v *value.Variable, local bool) {
	for ; s != nil; s = s.parent {
		if v := s.own(name); v != nil || s.symbolic {
			s.wasRead = true
			return v, true
		}
	}
	return in.global(name), false
}

// assign binds a name in the nearest call, or else in the workspace. A function therefore never
// changes a variable outside itself.
func (in *Interp) assign(v value.Variable, s *scope) {
	for ; s != nil; s = s.parent {
		if old := s.own(v.Name); old != nil {
			*old = v
			return
		}
		if s.isCall {
			s.locals = append(s.locals, v)
			return
		}
	}
	in.pending[v.Name] = &v
}

// captured copies the local variables that a function mentions, so that it is an immutable value.
func (in *Interp) captured(f *syntax.Lambda, s *scope) (variables []value.Variable) {
	if s == nil {
		return nil
	}
	for _, name := range freeNames(f) {
		v, local := in.mentioned(name, s)
		isKnown := func(u value.Variable) bool { return u.Name == v.Name }
		if local && v != nil && !slices.ContainsFunc(variables, isKnown) {
			variables = append(variables, *v)
		}
	}
	return variables
}

func freeNames(f *syntax.Lambda) []string {
	names := slices.Compact(slices.Sorted(slices.Values(f.Mentions)))
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(f.Params, name) })
}
