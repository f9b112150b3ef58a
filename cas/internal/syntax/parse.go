package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// Parse reads a whole source. Its error is an *Error.
func Parse(m *work.Meter, src *Source) (program []Statement, _ error) {
	p := &parser{meter: m, src: src, maxDepth: m.Limits().Nesting}
	err := work.Catch(func() {
		p.advance()
		program = p.statements()
		if p.tok.kind != endToken {
			p.unexpected("a statement")
		}
	})
	if located := (*Error)(nil); err != nil && !errors.As(err, &located) {
		err = &Error{Source: src, At: p.tok.From, Err: err}
	}
	return program, err
}

// A parser descends recursively, with one token of lookahead.
type parser struct {
	meter           *work.Meter
	src             *Source
	tok, last       token
	open            []bracket
	depth, maxDepth int64
	mentions        []string
}

// A bracket is open. Inside one, line ends count only if it is a block.
type bracket struct {
	token
	block bool
}

func (p *parser) fail(at Pos, format string, args ...any) {
	work.Throw(&Error{Source: p.src, At: at, Err: fmt.Errorf(format, args...)})
}

func (p *parser) advance() {
	p.meter.Check()
	p.last = p.tok
	if n := len(p.open); n > 0 && !p.open[n-1].block {
		p.tok = p.after(p.tok)
	} else {
		p.tok = scan(p.src.Text, p.tok.To)
	}
	if p.tok.kind == badToken {
		p.fail(p.tok.From, "%s", p.tok.text)
	}
}

// after looks ahead to the token after t, over any line ends.
func (p *parser) after(t token) token {
	for {
		if t = scan(p.src.Text, t.To); t.kind != newlineToken {
			return t
		}
	}
}

func (p *parser) skipLines() {
	for p.tok.kind == newlineToken {
		p.advance()
	}
}

// accept passes a mark after which the line may continue.
func (p *parser) accept(mark string) bool {
	if !p.tok.is(mark) {
		return false
	}
	p.advance()
	p.skipLines()
	return true
}

func (p *parser) expect(mark string) {
	if !p.accept(mark) {
		p.unexpected(mark)
	}
}

func (p *parser) enter(block bool) {
	p.open = append(p.open, bracket{p.tok, block})
	p.advance()
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

func (p *parser) closer() string { return closers[p.open[len(p.open)-1].text] }

func (p *parser) leave() {
	if !p.tok.is(p.closer()) {
		p.unexpected(p.closer())
	}
	p.open = p.open[:len(p.open)-1]
	p.advance()
}

// descend counts one more level of the tree. The caller restores p.depth.
func (p *parser) descend() {
	if p.depth++; p.depth > p.maxDepth {
		work.Within(float64(p.depth), p.maxDepth, "nesting", "the depth of nested brackets and operators")
	}
}

func (p *parser) since(from Pos) Span { return Span{from, p.last.To} }

// statements reads up to a closing brace or the end of the text.
func (p *parser) statements() []Statement {
	var list []Statement
	for {
		for p.tok.kind == newlineToken || p.tok.is(";") {
			p.advance()
		}
		if p.tok.kind == endToken || p.tok.is("}") {
			return list
		}
		if len(list) > 0 && p.last.kind == newlineToken {
			p.refuseContinuation(list[len(list)-1])
		}
		s := Statement{Node: p.statement()}
		switch next := scan(p.src.Text, p.tok.To).kind; {
		case p.tok.is(";"), p.tok.is(":") && (next == newlineToken || next == endToken): // Maple's silent ending
			s.Quiet = true
			p.advance()
		case p.tok.kind != newlineToken && p.tok.kind != endToken && !p.tok.is("}"):
			p.unexpected("the end of the statement")
		}
		list = append(list, s)
	}
}

func (p *parser) statement() Node {
	from := p.tok.From
	switch {
	case p.tok.is("for"):
		variable, list := p.loopHead()
		body := p.block()
		return &For{p.since(from), variable, list, body}
	case p.tok.is("?"):
		p.advance()
		if p.tok.kind != nameToken {
			return helpCall(p.since(from))
		}
		name := p.name()
		return helpCall(p.since(from), name)
	}
	p.refuseForeignStatement()
	x := p.expression()
	if name, ok := x.(*Name); ok && p.tok.is("?") {
		p.advance()
		return helpCall(p.since(from), name)
	}
	if p.tok.is("=") {
		return p.assignment(x)
	}
	return x
}

func helpCall(span Span, args ...Node) Node {
	return &Call{Span: span, Func: &Name{span, "help"}, Args: args}
}

func (p *parser) loopHead() (variable string, list Node) {
	p.expect("for")
	variable = p.variable(p.name()).Name
	if !p.accept("in") {
		p.fail(p.tok.From, "a loop is written for %s in 1..n { ... }", variable)
	}
	return variable, p.expression()
}

func (p *parser) block() []Statement {
	p.skipLines()
	if !p.tok.is("{") {
		p.unexpected("a block in braces, { ... }")
	}
	p.descend()
	p.enter(true)
	body := p.statements()
	p.leave()
	p.depth--
	return body
}

// assignment reads the right side for a target: a name, an entry of it, or the head of a definition.
func (p *parser) assignment(target Node) Node {
	p.expect("=")
	if head, ok := target.(*Call); ok && len(head.Keywords) == 0 {
		name := p.variable(head.Func)
		f := p.lambda(target.Start(), head.Args)
		f.Name = name.Name
		return &Assign{Span: f.Span, Name: name, X: f}
	}
	s := &Assign{}
	for {
		entry, ok := target.(*Index)
		if !ok {
			break
		}
		if blank, ok := entry.Indices[0].(*Name); ok && len(blank.Name) > 1 && strings.HasSuffix(blank.Name, "_") {
			p.fail(entry.From, "a function is defined as %s(%s) = ...", p.src.Brief(entry.X), strings.TrimSuffix(blank.Name, "_"))
		}
		if s.Indices != nil && slices.ContainsFunc(entry.Indices, isRange) {
			p.fail(entry.From, "assign to a block with one pair of brackets, as in A[1..2, 1] = ...")
		}
		target, s.Indices = entry.X, slices.Concat(entry.Indices, s.Indices)
	}
	s.Name = p.variable(target)
	s.X = p.expression()
	s.Span = p.since(target.Start())
	return s
}

func isRange(x Node) bool {
	chain, ok := x.(*Chain)
	return ok && chain.Links[0].Op == Range
}

// variable checks that x is a name that can be given a value.
func (p *parser) variable(x Node) *Name {
	name, ok := x.(*Name)
	_, isField := x.(*Field)
	switch {
	case isField:
		p.fail(x.Start(), "the parts of a record cannot be changed. Give the new value a name of its own")
	case !ok:
		p.fail(x.Start(), "%s is not a name, so it cannot be given a value. To compare, write ==", p.src.Brief(x))
	case slices.Contains(Constants, name.Name):
		p.fail(x.Start(), "%s is reserved and cannot be given a value. Choose another name", name.Name)
	case strings.HasSuffix(name.Name, "'"):
		p.fail(x.Start(), "%s is a derivative and cannot be given a value. An equation is written ode(y' == x*y, y, x)", name.Name)
	}
	return name
}

// lambda reads the body of a function with the given parameters.
func (p *parser) lambda(from Pos, params []Node) *Lambda {
	f := &Lambda{}
	for _, param := range params {
		if _, ok := param.(*Name); !ok {
			p.fail(param.Start(), "a function's parameters must be names, as in f(x, y) = x*y. To compare, write ==")
		}
		name := p.variable(param).Name
		if slices.Contains(f.Params, name) {
			p.fail(param.Start(), "the parameter %s appears twice. Rename one", name)
		}
		f.Params = append(f.Params, name)
	}
	first, start := len(p.mentions), p.tok.From
	f.Body = p.expression()
	f.Span, f.BodyText, f.Mentions = p.since(from), p.src.Text[start:p.last.To], p.mentions[first:]
	return f
}
