// Package interp evaluates the statements of the language against a workspace's variables.
package interp

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/workspace"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Interp runs on one goroutine at a time. Only Stop, Where, MemoryLimit, Names and Peek may be
// called meanwhile.
type Interp struct {
	meter *work.Meter
	env   *value.Env
	emit  func(Output)

	mu      sync.Mutex // held to change globals, and to read them from another goroutine
	globals map[string]*value.Variable
	// pending has the running statement's assignments. A nil entry is a cleared name.
	pending  map[string]*value.Variable
	wasReset bool
	// symbols has the names that were used with no value, since the last reset.
	symbols map[string]bool
	aside   bool // the running source leaves _ as it is
	// withhold, if it is not nil, takes the values of the running statement in place of their display.
	withhold func(*value.Variable)
	holding  bool // see SetHolding

	site      site
	statement atomic.Pointer[site]
	memory    atomic.Int64
	depth     int      // of nested evaluations
	calls     int64    // of nested calls of the user's functions
	loading   []string // the scripts being loaded, outermost first
	// guards are the provisos of the conditions and lists that control the running block.
	guards []value.Proviso
	warned map[string]bool
	spare  *scope // the scopes of finished calls, linked by parent
}

// A site is the place that a failure would be blamed on.
type site struct {
	src     *syntax.Source
	at      syntax.Pos
	command string
}

// New returns an interpreter with no variables.
func New(meter *work.Meter) *Interp {
	in := &Interp{meter: meter, globals: map[string]*value.Variable{}, symbols: map[string]bool{}}
	in.env = &value.Env{Alg: newAlgebra(meter), Warn: in.warn, Names: in.namesInUse}
	in.SetLimits(meter.Limits())
	return in
}

// Begin makes a source the answer of Where, before another goroutine starts to run it. What a source shows aside
// does not become the value of _.
func (in *Interp) Begin(src *syntax.Source, aside bool) {
	in.statement.Store(&site{src: src})
	in.aside = aside
}

// Run runs a source up to the first statement that fails, whose error is a *syntax.Error.
func (in *Interp) Run(src *syntax.Source, emit func(Output)) error {
	_, err := in.Yield(src, emit, Yielding{})
	return err
}

// Glimpse evaluates a variable with fields and indices, and passes on its value and a preview: a
// line that starts its plain form, or nothing.
func (in *Interp) Glimpse(path string, found func(v value.Value, preview string)) error {
	src := &syntax.Source{Text: path}
	in.emit, in.warned = func(Output) {}, map[string]bool{}
	return in.transact(site{src: src}, func() {
		v := in.eval(in.parse(src)[0].Node, nil)
		if _, isFunction := v.(*value.Function); isFunction || in.env.Brief(v) == value.Describe(v) {
			found(v, "")
		} else {
			found(v, "\n  "+in.env.Brief(v))
		}
	})
}

func (in *Interp) parse(src *syntax.Source) []syntax.Statement {
	workspace.CheckFormat(src.Text)
	program, err := syntax.Parse(in.meter, src)
	if err != nil {
		work.Throw(err)
	}
	return program
}

// transact runs one statement, and keeps its changes only if it finishes.
func (in *Interp) transact(start site, statement func()) error {
	in.statement.Store(&start)
	in.site, in.depth, in.calls, in.loading, in.guards = start, 0, 0, nil, nil
	in.pending, in.wasReset, in.env.Decimals = map[string]*value.Variable{}, false, value.Decimals{}
	limits, complexSymbols, facts := in.meter.Limits(), in.env.Alg.ComplexSymbols(), in.env.Alg.Facts()
	err := guard(func() {
		in.meter.Report("", 0, 0)
		statement()
		in.env.Take(0)
		in.commit()
	})
	in.pending = nil
	if err == nil {
		return nil
	}
	in.SetLimits(limits)
	in.declareOnly(complexSymbols)
	in.env.Alg.SetFacts(facts)
	in.env.Abandon()
	return in.locate(err, start)
}

func (in *Interp) commit() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.meter.Check()
	for name, v := range in.pending {
		if v == nil {
			delete(in.globals, name)
		} else if !in.aside || name != lastShown {
			in.globals[name] = v
		}
	}
	if in.wasReset && !in.holding && len(in.globals) == 0 && len(in.env.Alg.ComplexSymbols()) == 0 &&
		in.env.Alg.Facts() == nil {
		in.env.Alg = newAlgebra(in.meter) // no value is left that needs the old caches
	}
}

// Stop makes the running statement fail with err. Once it returns, that statement changes nothing.
func (in *Interp) Stop(err error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.meter.Stop(err)
}

// Where returns err as a failure of the running statement.
func (in *Interp) Where(err error) error {
	if s := in.statement.Load(); s != nil {
		return &syntax.Error{Source: s.src, At: s.at, Err: err}
	}
	return err
}

// locate gives a failure the place and the command that were current when it happened.
func (in *Interp) locate(err error, statement site) error {
	var located *syntax.Error
	if !errors.As(err, &located) {
		located = &syntax.Error{Source: in.site.src, At: in.site.at, Err: err}
		if arg := (*command.ArgError)(nil); errors.As(err, &arg) && arg.Node != nil && arg.Source == in.site.src {
			located.At = arg.Node.Start()
		}
		if name := in.site.command; name != "" && !strings.HasPrefix(err.Error(), name+": ") {
			located.Err = fmt.Errorf("%s: %w", name, err)
		}
	}
	if located.Source != statement.src {
		line, column, _ := statement.src.Locate(statement.at)
		located.Err = fmt.Errorf("%w (reached from %s:%d:%d)", located.Err, statement.src.Name, line, column)
	}
	return located
}

// at blames failures from now on on a place in the current source.
func (in *Interp) at(pos syntax.Pos) { in.site.at, in.site.command = pos, "" }

func (in *Interp) fail(pos syntax.Pos, format string, args ...any) {
	in.at(pos)
	work.Fail(format, args...)
}

// MemoryLimit returns the limit on memory now in force.
func (in *Interp) MemoryLimit() int64 { return in.memory.Load() }

// Names returns the sorted names of the variables, as the last finished statement left them.
func (in *Interp) Names() []string {
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.Sorted(maps.Keys(in.globals))
}

// Peek returns a variable as the last finished statement left it.
func (in *Interp) Peek(name string) (value.Variable, bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if v := in.globals[name]; v != nil {
		return *v, true
	}
	return value.Variable{}, false
}

// newAlgebra returns an algebra that quotes values in its messages, and evaluates the integrals that it can.
func newAlgebra(m *work.Meter) *scalar.Algebra {
	a := display.NewAlgebra(m)
	a.SetClosedForm(integral.Unconditional)
	return a
}
