// Package exchange passes values between a workspace and another program, as JSON.
//
// A formula is a tree of lists that each start with a tag, as in ["add", ["symbol", "x"], 1], and has the same form
// in both directions. It is never read as text, so no name or string in it can be taken for code. A record stays
// here, and the program gets a number by which to ask for its parts.
package exchange

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Protocol numbers the form of the messages. The Python package must have the same.
const Protocol = 1

// A Request has some steps, which are taken in order until one fails.
type Request struct {
	ID int `json:"id"`
	// Interrupt makes it a message that stops the request with this ID.
	Interrupt bool `json:"interrupt"`
	// Fresh asks for an empty workspace.
	Fresh bool   `json:"fresh"`
	Steps []Step `json:"steps"`
	// Forget has the records that the program no longer holds.
	Forget []int `json:"forget"`
	// Whole asks for records with all their parts, and Text for the text of each formula beside its tree.
	Whole bool `json:"whole"`
	Text  bool `json:"text"`
}

// A Step does one thing. The result of a request is the value of the last step that has one.
type Step struct {
	// Do is "run", "set", "get", "part", "show" or "names".
	Do string `json:"do"`
	// Name is that of the source, the variable or the part.
	Name string `json:"name"`

	// Code is run, or else Bytes in any encoding. Dir is where its relative paths start.
	Code  string `json:"code"`
	Bytes []byte `json:"bytes"`
	Dir   string `json:"dir"`
	// Withhold is "last" or "all": the values that are the result, in place of being shown.
	Withhold string `json:"withhold"`
	// Fixed are the names that the code must not assign anew.
	Fixed []string `json:"fixed"`
	// MayFail lets the request go on if the code fails.
	MayFail bool `json:"may_fail"`

	// Value is set, once its Symbols have been declared.
	Value   any           `json:"value"`
	Symbols []Declaration `json:"symbols"`

	Record int `json:"record"`
}

// A State is what is remembered of the program from one request to the next.
type State struct {
	in      *interp.Interp
	names   names
	records map[int]value.Variable
	count   int // of the records so far
}

// New returns the state of a new workspace.
func New(in *interp.Interp) *State {
	return &State{in: in, names: newNames(), records: map[int]value.Variable{}}
}

// Do answers a request. The result is nil if there is no value, and a failure is a *syntax.Error.
func (s *State) Do(r *Request, emit func(interp.Output)) (result *Result, err error) {
	for _, id := range r.Forget {
		delete(s.records, id)
	}
	s.in.SetHolding(len(s.records) > 0)
	var last *value.Variable
	for _, step := range r.Steps {
		v, err := s.take(step, emit)
		if err != nil && (!step.MayFail || !work.IsRefusal(err)) {
			return nil, err
		}
		if v != nil {
			last = v
		}
	}
	if last == nil {
		return nil, nil
	}
	err = s.in.Act("", emit, func(c *command.Call) {
		result = (&writer{State: s, Call: c, whole: r.Whole, text: r.Text}).result(*last)
	})
	return result, err
}

func (s *State) take(step Step, emit func(interp.Output)) (v *value.Variable, err error) {
	if step.Do == "run" {
		return s.run(step, emit)
	}
	err = s.in.Act("", emit, func(c *command.Call) {
		switch step.Do {
		case "set":
			s.set(c, step)
		case "get":
			if found, ok := c.Session.Lookup(syntax.Canonical(step.Name)); ok {
				v = &found
			}
		case "part":
			v = new(s.part(s.record(step.Record), step.Name))
		case "show":
			s.in.Show(s.record(step.Record))
		case "names":
			v = &value.Variable{Value: value.ListOf(c.Session.Variables(), func(v value.Variable) string { return v.Name })}
		default:
			work.Fail("there is no step %q", step.Do)
		}
	})
	return v, err
}

func (s *State) run(step Step, emit func(interp.Output)) (*value.Variable, error) {
	src := &syntax.Source{Name: step.Name, Text: step.Code, Dir: step.Dir}
	if step.Bytes != nil {
		if err := s.in.Act("", emit, func(*command.Call) { src.Text = textfile.Decode(step.Name, step.Bytes) }); err != nil {
			return nil, err
		}
	}
	how := interp.Yielding{All: step.Withhold == "all", Last: step.Withhold == "last"}
	for _, name := range step.Fixed {
		how.Fixed = append(how.Fixed, syntax.Canonical(name))
	}
	s.in.Begin(src, false)
	return s.in.Yield(src, emit, how)
}

func (s *State) set(c *command.Call, step Step) {
	name := syntax.Canonical(step.Name)
	if !syntax.IsName(step.Name) || !syntax.IsName(name) {
		work.Fail("%s is not a name that can be given a value", textfile.Quote(step.Name))
	}
	err := work.Catch(func() {
		for _, d := range step.Symbols {
			s.names.declare(c, d)
		}
		v := s.in.Symbolic((&reader{State: s, Call: c}).node(step.Value))
		v.Name = name
		c.Session.Define(v)
	})
	if err != nil {
		work.Throw(fmt.Errorf("the value of %s: %w", step.Name, err))
	}
}

// hold keeps a value until the program forgets it, and returns its number.
func (s *State) hold(v value.Variable) int {
	s.count++
	s.records[s.count] = v
	return s.count
}

func (s *State) record(id int) value.Variable {
	v, ok := s.records[id]
	if !ok {
		work.Fail("this record is no longer held")
	}
	return v
}

// part reads it as code would, and so with only the provisos that it needs.
func (s *State) part(record value.Variable, name string) value.Variable {
	return s.in.Symbolic(&syntax.Field{X: held(record), Name: &syntax.Name{Name: syntax.Canonical(name)}})
}

// held is the node for a value with its provisos.
func held(v value.Variable) syntax.Node {
	return &interp.Given{Value: func(c *command.Call) value.Value {
		c.Assume(v.Provisos...)
		c.Decimals = c.Decimals.And(v.Decimals)
		return v.Value
	}}
}
