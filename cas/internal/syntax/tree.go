package syntax

// A Node is an expression or a statement.
type Node interface {
	Start() Pos
	End() Pos
}

// A Span is the extent of a node in its source.
type Span struct{ From, To Pos }

// Start returns the position of the first byte.
func (s Span) Start() Pos { return s.From }

// End returns the position after the last byte.
func (s Span) End() Pos { return s.To }

// Expressions. Runs of operators of one precedence are flat, so a long sum is not a deep tree.
type (
	// A Name is a variable, a symbol or a constant, in its canonical spelling.
	Name struct {
		Span
		Name string
	}
	// A Number is Digits times ten to the Exponent. Small holds it if it is a small integer.
	Number struct {
		Span
		Digits   string
		Exponent int64
		Small    int
		IsSmall  bool
		// IsDecimal is set if it is written with a point or an exponent.
		IsDecimal bool
	}
	// A String is a quoted text.
	String struct {
		Span
		Text string
	}
	// A Unary is a sign or "not".
	Unary struct {
		Span
		Op Op
		X  Node
	}
	// A Chain is First, then operators of one precedence with their right operands.
	Chain struct {
		Span
		First Node
		Links []Link
	}
	// A List is written [a, b].
	List struct {
		Span
		Items []Node
	}
	// A Comprehension is written [Item for v in list if condition].
	Comprehension struct {
		Span
		Item    Node
		Clauses []Clause
	}
	// A Call is written Func(Args, name=value).
	Call struct {
		Span
		Func     Node
		Args     []Node
		Keywords []Keyword
	}
	// An Index is written X[i, j].
	Index struct {
		Span
		X       Node
		Indices []Node
	}
	// A Field is written X.Name.
	Field struct {
		Span
		X    Node
		Name *Name
	}
	// A Lambda is written (Params) -> Body. A definition f(x) = Body assigns one that has a Name.
	Lambda struct {
		Span
		Name   string
		Params []string
		Body   Node
		// BodyText is the body as written, with any parentheses around it.
		BodyText string
		// Mentions lists the names that occur in the body, in order and with repeats.
		Mentions []string
	}
	// An If has the value of the last statement of the branch taken.
	If struct {
		Span
		Cond       Node
		Then, Else []Statement
	}
)

// A Link is one operator of a Chain, with the operand after it.
type Link struct {
	Op Op
	At Pos
	X  Node
}

// A Clause is "for Var in X" or, when Var is empty, "if X".
type Clause struct {
	Var string
	X   Node
}

// A Keyword is an argument given by name.
type Keyword struct {
	Name *Name
	X    Node
}

// A Statement is an *Assign, a *For or an expression. It is Quiet if a semicolon follows it.
type Statement struct {
	Node
	Quiet bool
}

// An Assign is written Name = X, or Name[Indices] = X.
type Assign struct {
	Span
	Name    *Name
	Indices []Node
	X       Node
}

// A For is written for Var in List { Body }.
type For struct {
	Span
	Var  string
	List Node
	Body []Statement
}

// An Op is an operator.
type Op int

// The operators, from the loosest to the tightest.
const (
	Or Op = iota
	And
	Not
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	In
	NotIn
	Range
	Add
	Sub
	Mul
	Div
	Pow
)

var opText = [...]string{
	Or: "or", And: "and", Not: "not", Equal: "==", NotEqual: "!=", Less: "<", LessEqual: "<=",
	Greater: ">", GreaterEqual: ">=", In: "in", NotIn: "not in", Range: "..",
	Add: "+", Sub: "-", Mul: "*", Div: "/", Pow: "^",
}

func (op Op) String() string { return opText[op] }
