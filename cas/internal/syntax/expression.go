package syntax

import "slices"

// levels lists the binary operators below the power, from the loosest to the tightest.
var levels = [][]Op{
	{Or},
	{And},
	{Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, In, NotIn},
	{Range},
	{Add, Sub},
	{Mul, Div},
}

const comparisonLevel = 2

func (p *parser) expression() Node {
	p.descend()
	x := p.chain(0)
	p.depth--
	return x
}

// chain reads operands that bind tighter than a level, joined by the operators of that level.
func (p *parser) chain(level int) Node {
	if level == len(levels) {
		return p.signed()
	}
	from := p.tok.From
	if level == comparisonLevel && p.accept("not") {
		p.descend()
		x := p.chain(level)
		p.depth--
		return &Unary{p.since(from), Not, x}
	}
	first := p.chain(level + 1)
	var links []Link
	for {
		at := p.tok.From
		op, ok := p.operator(levels[level])
		if !ok {
			break
		}
		if op == Range && links != nil {
			p.fail(at, "a range has two ends. For a step, write [2*i for i in 1..n]")
		}
		links = append(links, Link{op, at, p.chain(level + 1)})
	}
	if links == nil {
		return first
	}
	return &Chain{p.since(from), first, links}
}

func (p *parser) operator(ops []Op) (Op, bool) {
	for _, op := range ops {
		if op == NotIn && p.tok.is("not") && p.after(p.tok).is("in") {
			return op, p.accept("not") && p.accept("in")
		}
		if p.accept(op.String()) {
			return op, true
		}
	}
	return 0, false
}

// signed reads a power with its signs: -x^2 is -(x^2), and x^-y^2 is x^(-(y^2)).
func (p *parser) signed() Node {
	from := p.tok.From
	operand := func() Node {
		p.descend()
		x := p.signed()
		p.depth--
		return x
	}
	if op, ok := p.operator([]Op{Add, Sub}); ok {
		x := operand()
		return &Unary{p.since(from), op, x}
	}
	base := p.postfix()
	at := p.tok.From
	var exponent Node
	switch {
	case p.tok.kind == raisedToken:
		exponent = number(p.tok.Span, p.tok.text)
		p.advance()
	case p.accept("^"):
		exponent = operand()
	default:
		return base
	}
	return &Chain{p.since(from), base, []Link{{Pow, at, exponent}}}
}

// postfix reads a primary expression with its calls, indices and fields.
func (p *parser) postfix() Node {
	from, depth := p.tok.From, p.depth
	x := p.primary()
	if _, ok := x.(*Number); ok {
		return x
	}
	for ; ; p.descend() {
		switch {
		case p.tok.is("("):
			call := p.arguments()
			call.Span, call.Func = p.since(from), x
			x = call
		case p.tok.is("["):
			p.enter(false)
			indices := p.rest(p.expression())
			x = &Index{p.since(from), x, indices}
		case p.tok.is("."):
			if next := p.after(p.tok); next.kind != nameToken || next.From != p.tok.To {
				p.fail(p.tok.From, "the product of matrices is written A*B, and a part of a record r.name")
			}
			p.advance()
			name := p.name()
			x = &Field{p.since(from), x, name}
		default:
			p.depth = depth
			return x
		}
	}
}

// rest reads the items that follow the first, and the closing bracket.
func (p *parser) rest(first Node) []Node {
	items := []Node{first}
	for p.accept(",") && !p.tok.is(p.closer()) {
		items = append(items, p.expression())
	}
	p.leave()
	return items
}

func (p *parser) arguments() *Call {
	call := &Call{}
	p.enter(false)
	for !p.tok.is(")") {
		if p.tok.kind == nameToken && p.after(p.tok).is("=") {
			name := p.name()
			if slices.ContainsFunc(call.Keywords, func(k Keyword) bool { return k.Name.Name == name.Name }) {
				p.fail(name.From, "%s= is given twice. Remove one", name.Name)
			}
			p.advance()
			call.Keywords = append(call.Keywords, Keyword{name, p.expression()})
		} else {
			call.Args = append(call.Args, p.argument(call))
		}
		if !p.accept(",") {
			break
		}
	}
	p.leave()
	return call
}

// argument reads an argument without a name. As in Python, it may be a bare comprehension.
func (p *parser) argument(call *Call) Node {
	from := p.tok.From
	x := p.expression()
	if len(call.Keywords) > 0 {
		p.fail(from, "arguments with a name come last, as in subs(f, x=1). Move %s before them", p.src.Brief(x))
	}
	if p.tok.is("for") {
		clauses := p.clauses()
		return &Comprehension{p.since(from), x, clauses}
	}
	return x
}

func (p *parser) name() *Name {
	if p.tok.kind != nameToken {
		p.unexpected("a name")
	}
	p.advance()
	return &Name{p.last.Span, p.last.text}
}

func (p *parser) primary() Node {
	t := p.tok
	switch {
	case t.kind == nameToken:
		name := p.name()
		if p.accept("->") {
			return p.lambda(t.From, []Node{name})
		}
		p.mentions = append(p.mentions, name.Name)
		return name
	case t.kind == numberToken:
		p.advance()
		return number(t.Span, t.text)
	case t.kind == stringToken:
		p.advance()
		return &String{t.Span, t.text}
	case t.is("("):
		return p.parenthesis()
	case t.is("["), t.is("{"): // braces are Mathematica's lists
		return p.list()
	case t.is("if"):
		return p.conditional()
	}
	p.unexpected("an expression")
	return nil
}

func (p *parser) parenthesis() Node {
	from := p.tok.From
	p.enter(false)
	var items []Node
	if p.tok.is(")") {
		p.leave()
	} else {
		items = p.rest(p.expression())
	}
	if p.accept("->") {
		return p.lambda(from, items)
	}
	if len(items) != 1 {
		p.fail(from, "a list is written in square brackets, as in [a, b], and a range as separate arguments, as in plot(f, x, 0, 1)")
	}
	return items[0]
}

func (p *parser) list() Node {
	from := p.tok.From
	p.enter(false)
	if p.tok.is(p.closer()) {
		p.leave()
		return &List{Span: p.since(from)}
	}
	first := p.expression()
	if !p.tok.is("for") {
		items := p.rest(first)
		return &List{p.since(from), items}
	}
	clauses := p.clauses()
	p.leave()
	return &Comprehension{p.since(from), first, clauses}
}

func (p *parser) clauses() (clauses []Clause) {
	for depth := p.depth; ; p.descend() {
		switch {
		case p.tok.is("for"):
			variable, list := p.loopHead()
			clauses = append(clauses, Clause{variable, list})
		case p.accept("if"):
			clauses = append(clauses, Clause{X: p.expression()})
		default:
			p.depth = depth
			return clauses
		}
	}
}

func (p *parser) conditional() Node {
	from := p.tok.From
	p.expect("if")
	x := &If{Cond: p.expression()}
	x.Then = p.block()
	if p.tok.kind == newlineToken && p.after(p.tok).is("else") {
		p.skipLines()
	}
	if p.accept("else") {
		if p.tok.is("if") {
			p.descend()
			x.Else = []Statement{{Node: p.conditional()}}
			p.depth--
		} else {
			x.Else = p.block()
		}
	}
	x.Span = p.since(from)
	return x
}
