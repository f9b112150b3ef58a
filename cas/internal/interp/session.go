package interp

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// lastShown is the name of the last value shown.
const lastShown = "_"

func (in *Interp) global(name string) *value.Variable {
	if v, changed := in.pending[name]; changed {
		return v
	}
	return in.globals[name]
}

// Lookup returns a variable of the workspace.
func (in *Interp) Lookup(name string) (value.Variable, bool) {
	if v := in.global(name); v != nil {
		return *v, true
	}
	return value.Variable{}, false
}

// Variables returns the variables that the user has named, sorted by name.
func (in *Interp) Variables() []value.Variable {
	all := maps.Clone(in.globals)
	maps.Copy(all, in.pending)
	var variables []value.Variable
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if all[name] != nil && name != lastShown {
			variables = append(variables, *all[name])
		}
	}
	return variables
}

// Define gives a name of the workspace a value.
func (in *Interp) Define(v value.Variable) { in.assign(v, nil) }

// Clear takes away a name's value or, if it has none, its declaration as complex. The facts about it go too.
func (in *Interp) Clear(name string) {
	in.env.Alg.Forget(name)
	if in.global(name) == nil {
		in.env.Alg.DeclareReal(name)
	}
	in.env.Alg.DeclareReal(scalar.GenericSymbol(name))
	in.pending[name] = nil
}

// Reset clears every name.
func (in *Interp) Reset() {
	clear(in.pending)
	for name := range in.globals {
		in.pending[name] = nil
	}
	in.declareOnly(nil)
	in.env.Alg.SetFacts(nil)
	clear(in.symbols)
	in.wasReset = true
}

// namesInUse returns those of the variables and the symbols, in any order.
func (in *Interp) namesInUse() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(in.symbols)), maps.Keys(in.globals))
	return slices.AppendSeq(names, maps.Keys(in.pending))
}

// declareOnly makes exactly these symbols complex.
func (in *Interp) declareOnly(names []string) {
	current := in.env.Alg.ComplexSymbols()
	if slices.Equal(current, names) {
		return
	}
	for _, name := range current {
		in.env.Alg.DeclareReal(name)
	}
	for _, name := range names {
		in.env.Alg.DeclareComplex(name)
	}
}

// SetLimits replaces the limits.
func (in *Interp) SetLimits(limits work.Limits) {
	in.meter.SetLimits(limits)
	in.memory.Store(limits.Memory)
}

// Source returns the cell or script whose code is running.
func (in *Interp) Source() *syntax.Source { return in.site.src }

// Load runs a script as a part of the current statement.
func (in *Interp) Load(path string) {
	if slices.Contains(in.loading, path) {
		work.Fail("%s loads itself. Remove one of the calls of load", path)
	}
	src := &syntax.Source{Name: path, Text: textfile.Read(in.meter, path), Dir: filepath.Dir(path)}
	program, caller := in.parse(src), in.site
	in.site, in.loading = site{src: src}, append(in.loading, path)
	for _, s := range program {
		in.exec(s, nil)
	}
	in.site, in.loading = caller, in.loading[:len(in.loading)-1]
}

// Evaluate returns the value of a formula given as text. Its failures have no place of their own.
func (in *Interp) Evaluate(text string) (v value.Value) {
	src, caller := &syntax.Source{Text: text}, in.site
	err := work.Catch(func() {
		program := in.parse(src)
		for name := range syntax.Mentions(text) {
			if command.Acts(name) {
				work.Fail("%s is not allowed in a formula", name)
			}
		}
		if len(program) == 1 && !strings.Contains(text, "{") {
			in.site = site{src: src}
			v = in.evalOptional(program[0].Node, nil)
		}
		if v == nil {
			work.Fail("this is not a single formula")
		}
	})
	in.site = caller
	if located := (*syntax.Error)(nil); errors.As(err, &located) {
		err = located.Err
	}
	if err != nil {
		work.Throw(err)
	}
	return v
}
