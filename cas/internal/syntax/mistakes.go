package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// spellings tells those who come from other systems how to write what a mark means there.
var spellings = map[string]string{
	"&&": "write and, as in a > 0 and b > 0",
	"&":  "write and, as in a > 0 and b > 0; a function is written x -> x^2",
	"||": "write or, as in a > 0 or b > 0",
	"|":  "write or for a choice, and abs(x) for an absolute value",
	"!":  "write not for a negation, and factorial(n) for a factorial",
	"~":  "write not for a negation; arithmetic on lists needs no mark",
	"<>": "write != for unequal",
	"%":  "write mod(a, b) for a remainder, and _ for the last value shown",
	"//": "write floor(a/b) for a quotient, f(x) to apply a function, and # for a comment",
	"/.": "write subs(f, x=1) to substitute",
	"@":  "write A*B for the product of matrices, and f(x) to apply a function",
	"*^": "write 1.5e-3 for a power of ten",
	"+=": "write a = a + b",
	"-=": "write a = a - b",
	"*=": "write a = a*b",
	"/=": "write a = a/b",
	"'":  `strings have double quotes, as in "text"; a prime follows a name, as in y'; a transpose is transpose(A)`,
	"`":  "decimals are exact and need no mark of precision",
	"\\": "a Greek letter is written by its name, as in lambda, and a line continues after an operator or an open bracket",
	"$":  "write diff(f, x, 2) for a second derivative, and [f(i) for i in 1..n] for a sequence",
	"√":  "write sqrt(x) for a square root",
	"±":  "write the two values as a list, as in [a + b, a - b]",
	"†":  "write dagger(A)",
	":":  "a range is written 1..n, a block { ... }, a function x -> x^2, and a substitution subs(f, x=1)",
	"=":  "write == to compare, and name = value as a statement of its own to assign",
	"<":  "a vector is written [1, 2], and a matrix by rows, [[1, 2], [3, 4]]",
	"->": "a function is written (x, y) -> x*y, and a substitution subs(f, x=1)",
}

// foreignStatements are words that begin a statement elsewhere, when a name follows them.
var foreignStatements = map[string]string{
	"import": "nothing needs importing: every command is built in. Remove this line",
	"from":   "nothing needs importing: every command is built in. Remove this line",
	"def":    "a function is defined as f(x) = x^2",
	"lambda": "write lambda*x for a product, and x -> x^2 for a function",
	"while":  "there is no while. Write for i in 1..n { ... }",
	"return": "there is no return. A function's value is that of its expression",
	"elif":   "write else if, on the line of the closing brace",
}

func (p *parser) refuseForeignStatement() {
	if advice, ok := foreignStatements[p.tok.text]; ok && p.tok.kind == nameToken && scan(p.src.Text, p.tok.To).kind == nameToken {
		p.fail(p.tok.From, "%s", advice)
	}
}

// refuseContinuation catches a sum that was broken before a sign, as in print. It would otherwise be
// read as two statements, the first of which silently lacks some terms.
func (p *parser) refuseContinuation(previous Statement) {
	indent := func(at Pos) int { return int(at) - strings.LastIndexAny(p.src.Text[:at], "\r\n") }
	_, assigns := previous.Node.(*Assign)
	switch {
	case previous.Quiet:
	case p.tok.is("+"), p.tok.is("*"), p.tok.is("/"), p.tok.is("-") && assigns && indent(p.tok.From) > indent(previous.Start()):
		p.fail(p.tok.From, "the line before this one is a whole statement. To continue it, move this %s to its end, or put the expression in brackets", p.tok.text)
	}
}

// unexpected fails at a token that the grammar does not allow, with the likeliest way out.
func (p *parser) unexpected(wanted string) {
	t := p.tok
	if t.kind == endToken {
		at, err := p.last.From, fmt.Errorf("the input ends too soon: expected %s", wanted)
		if n := len(p.open); n > 0 {
			at, err = p.open[n-1].From, fmt.Errorf("this %s is never closed. Add %s", p.open[n-1].text, p.closer())
		}
		work.Throw(&Error{Source: p.src, At: at, Err: err, Incomplete: true})
	}
	found := shorten(p.src.Text[t.From:t.To])
	if t.kind == newlineToken {
		found = "end of line"
	} else if t.kind == markToken && t.text[0] < ' ' {
		found = fmt.Sprintf("character %q", t.text)
	}
	if advice := p.advice(wanted); advice != "" {
		p.fail(t.From, "unexpected %s: %s", found, advice)
	}
	p.fail(t.From, "unexpected %s: expected %s", found, wanted)
}

func (p *parser) advice(wanted string) string {
	t, inside := p.tok, ""
	if n := len(p.open); n > 0 {
		inside = p.open[n-1].text
	}
	switch {
	case t.kind == nameToken && slices.Contains([]string{"then", "do"}, t.text):
		return "a block is written in braces, as in if a > 0 { ... } else { ... }"
	case t.kind == nameToken && t.text == "mod":
		return "write mod(a, b)"
	case p.last.kind == numberToken && p.last.To == t.From && t.kind == nameToken && (t.text == "i" || t.text == "j"):
		return fmt.Sprintf("write %s*%s for a product, and %[1]s*I for an imaginary number", shorten(p.src.Text[p.last.From:p.last.To]), t.text)
	case t.is("{") && p.last.kind == nameToken && strings.HasSuffix(p.last.text, "_"):
		return "a subscript has no braces, as in a1, k_x or Delta_so"
	case p.operandMeetsOperand(wanted):
		left, right := shorten(p.src.Text[p.last.From:p.last.To]), shorten(p.src.Text[t.From:t.To])
		if inside != "" {
			return fmt.Sprintf("write %s*%s for a product, or put a comma between items", left, right)
		}
		return fmt.Sprintf("write %s*%s for a product", left, right)
	case t.kind != markToken:
		return ""
	case t.is(";") && inside == "[":
		return "a matrix is written by rows, [[1, 2], [3, 4]]"
	case t.is("*") && p.last.is("("):
		return "a comment starts with #"
	case t.is("if"):
		return "a choice is written if a > 0 { a } else { -a }"
	case t.is(",") && inside == "":
		return "a statement assigns one name, symbols need no declaration, a list is written [a, b], and a decimal 1.5"
	case strings.Contains(")]}", t.text) && inside == "":
		return "no bracket is open. Remove it"
	case strings.Contains(")]}", t.text) && t.text != p.closer():
		line, column, _ := p.src.Locate(p.open[len(p.open)-1].From)
		return fmt.Sprintf("the %s at %d:%d is closed by %s", inside, line, column, p.closer())
	case wanted == "a name" && slices.Contains(Keywords, t.text):
		return "it is a keyword. Choose another name"
	}
	return spellings[t.text]
}

// operandMeetsOperand recognises a product without its sign, as in 2x or (a + b) c.
func (p *parser) operandMeetsOperand(wanted string) bool {
	ends := slices.Contains([]kind{nameToken, numberToken, raisedToken}, p.last.kind) || p.last.is(")") || p.last.is("]")
	starts := p.tok.kind == nameToken || p.tok.kind == numberToken || p.tok.is("(") || p.tok.is("[")
	return ends && starts && !strings.HasPrefix(wanted, "a block")
}
