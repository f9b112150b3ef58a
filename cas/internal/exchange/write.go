package exchange

import (
	"encoding/json"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A Result is a value with the conditions under which it holds.
type Result struct {
	Value    any       `json:"value"`
	Provisos []Proviso `json:"provisos,omitempty"`
	// Decimals says that the value was computed from input in decimals.
	Decimals bool `json:"decimals,omitempty"`
	// ID is the number by which to ask for the display of a list that has one of its own, such as a table.
	ID int `json:"id,omitempty"`
	// Error stands in place of the rest for a part of a whole record that could not be computed.
	Error string `json:"error,omitempty"`
}

// A Proviso says that a formula is of a kind, which is named like an argument of the command provided.
type Proviso struct {
	Kind    string `json:"kind"`
	Formula any    `json:"formula"`
	Text    string `json:"text"`
}

// A Record has a number by which to ask for its parts, or else has them all.
type Record struct {
	ID    int                `json:"id,omitempty"`
	Names []string           `json:"names"`
	Parts map[string]*Result `json:"parts,omitempty"`
}

// A writer makes the tree of a value.
type writer struct {
	*State
	*command.Call
	whole, text bool
	// source is the result that is being written.
	source value.Variable
}

func (w writer) result(v value.Variable) *Result {
	w.source = v
	mark := w.Mark()
	w.Assume(v.Provisos...)
	result := &Result{Value: w.value(v.Value), Decimals: v.Decimals != value.Decimals{}}
	if d, ok := v.Value.(*value.Dressed); ok && d.Verify != nil && !value.IsEntry(d) && !w.whole {
		result.ID = w.hold(v)
	}
	for _, p := range w.Least(w.Take(mark)) {
		kind := p.Keyword()
		result.Provisos = append(result.Provisos, Proviso{kind, w.formula(w.Display(p.Expr)), w.Condition(p)})
		if p.Broken {
			w.Warn("this was computed for " + w.Condition(p))
		}
	}
	return result
}

func (w *writer) value(v value.Value) any {
	w.Meter().Check()
	switch bare := value.Bare(v).(type) {
	case bool, string:
		return bare
	case value.Inf:
		return w.entry(bare)
	case value.List:
		return append([]any{"list"}, seq.Map(bare, w.value)...)
	case *value.Sparse:
		return w.sparse(w.Stored(bare))
	case *value.Record:
		return []any{"record", w.recordOf(v, bare)}
	case *value.Figure:
		return []any{"figure", bare.Caption, w.PNG(bare)}
	case *value.Function:
		work.Fail("a function has no counterpart in Python. Apply it to symbols, as in f(x)")
	case scalar.Scalar:
		if q, rational := bare.Rat(); rational {
			return w.rational(q)
		}
		if z, ok := w.gaussian(bare); ok {
			return z
		}
	}
	if !value.IsEntry(v) {
		work.Fail("%s has no counterpart in Python", value.Describe(v))
	}
	return w.entry(v)
}

// gaussian writes a complex number that is a decimal, or that the program has no formulas for, if doubles hold it.
func (w *writer) gaussian(x scalar.Scalar) (tree any, ok bool) {
	if w.source.Decimals == (value.Decimals{}) && !w.text || !slices.Equal(x.Variables(), w.Alg.I().Variables()) {
		return nil, false
	}
	re, _ := w.Alg.Re(x).Rat()
	im, _ := w.Alg.Im(x).Rat()
	a, reFits := double(re)
	b, imFits := double(im)
	return []any{"complex", a, b}, reFits && imFits
}

// double returns q as a double if that prints as q, and so loses nothing.
func double(q number.Rat) (text json.Number, ok bool) {
	x := q.Float64()
	if math.IsInf(x, 0) {
		return "", false
	}
	text = json.Number(strconv.FormatFloat(x, 'e', -1, 64))
	back, _ := new(big.Rat).SetString(string(text))
	return text, back.Num().Cmp(q.Num()) == 0 && back.Denom().Cmp(q.Den()) == 0
}

func (w *writer) rational(q number.Rat) any {
	if q.IsInt() {
		return integer(q.Num())
	}
	if w.source.Decimals != (value.Decimals{}) {
		if text, ok := double(q); ok {
			return text
		}
	}
	return fraction(q)
}

func fraction(q number.Rat) any { return []any{"fraction", integer(q.Num()), integer(q.Den())} }

// approximate writes the two parts of the centre of a number, the bound on its error, and its digits.
func (w *writer) approximate(x value.Scalar, code render.Node) any {
	digits := value.Digits(x.Value())
	z := x.At("", number.Rat{}, 2*ball.BitsFor(digits))
	tree, bound := []any{"approximate", w.formula(code)}, x.Uncertainty()
	for _, part := range []ball.Real{z.Re, z.Im} {
		lo, hi, _ := part.Bounds(w.Meter())
		tree, bound = append(tree, fraction(lo)), bound.Add(hi.Sub(lo))
	}
	return append(tree, fraction(bound), digits)
}

func integer(n *big.Int) any {
	if n.IsInt64() {
		return n.Int64()
	}
	return []any{"hex", n.Text(16)}
}

// entry writes it as it is shown, unless that would round it or leave something out.
func (w *writer) entry(v value.Value) any {
	var node render.Node
	if value.IsEntry(v) && (value.Digits(v) > 0 || value.IsOperator(v)) {
		node, _ = w.Entry(v).Code()
		if x, ok := w.Entry(v).(value.Scalar); ok && !value.IsOperator(v) && len(x.Symbols()) == 0 {
			return w.approximate(x, node)
		}
	} else {
		node = w.Display(v)
	}
	tree, err := render.Tree(node)
	if err == nil {
		tree = w.renamed(tree)
	} else {
		code, _ := w.Entry(v).Code()
		tree = w.formula(code)
	}
	if w.text {
		shown := w.Display(v)
		return []any{"formula", tree, render.Plain(shown), render.LaTeX(shown)}
	}
	return []any{"formula", tree}
}

func (w *writer) formula(n render.Node) any {
	tree, err := render.Tree(n)
	if err != nil {
		work.Fail("%.60s has no counterpart in Python", render.Plain(n))
	}
	return w.renamed(tree)
}

// renamed gives the symbols and the functions that are not given the program's own names.
func (w *writer) renamed(item any) any {
	tree, ok := item.([]any)
	if !ok {
		return item
	}
	for i, part := range tree {
		tree[i] = w.renamed(part)
	}
	switch tree[0] {
	case "symbol":
		tree[1] = w.names.back(tree[1].(string))
	case "call":
		if name, orders := derivativeOf(tree[1].(string), len(tree)-2); w.isNotGiven(name) {
			return slices.Concat([]any{"function", w.names.back(name), orders}, tree[2:])
		}
	}
	return tree
}

var partial = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^derivative\(([^,]+), (.*)\)$`) })

// derivativeOf reads the spelling of a function of some arguments, such as V' or derivative(V, 1, 0).
func derivativeOf(spelling string, count int) (name string, orders []int) {
	orders = make([]int, count)
	if match := partial().FindStringSubmatch(spelling); match != nil {
		for i, text := range strings.Split(match[2], ", ") {
			orders[i], _ = strconv.Atoi(text)
		}
		return match[1], orders
	}
	name = strings.TrimRight(spelling, "'")
	if count > 0 {
		orders[0] = len(spelling) - len(name)
	}
	return name, orders
}

func (w *writer) isNotGiven(name string) bool {
	v, _ := w.Session.Lookup(name)
	_, declared := value.AsNotGiven(v.Value)
	return declared || w.names.functions[name]
}

// sparse writes the size, the distinct entries, and for each place its row, its column and its entry, from 0.
func (w *writer) sparse(m value.Stored) any {
	var rows, cols, entries []int
	for i := range m.Rows {
		w.Meter().Check()
		for _, c := range m.Row(i) {
			rows, cols, entries = append(rows, i), append(cols, int(c.Col)), append(entries, int(c.Ref))
		}
	}
	return []any{"sparse", m.Rows, m.Cols, w.value(value.List(m.Table)), rows, cols, entries}
}

func (w *writer) recordOf(v value.Value, r *value.Record) Record {
	variable := w.source
	variable.Value = v
	if !w.whole {
		return Record{ID: w.hold(variable), Names: r.Offered()}
	}
	record := Record{Names: append(r.Names(), value.ProvisosField), Parts: map[string]*Result{}}
	for _, name := range record.Names {
		err := work.Catch(func() { record.Parts[name] = w.result(w.part(variable, name)) })
		if w.Meter().Check(); err != nil {
			record.Parts[name] = &Result{Error: err.Error()}
		}
	}
	return record
}
