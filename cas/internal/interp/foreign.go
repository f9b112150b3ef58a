package interp

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command/help"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// pasted evaluates the wrappers that SymPy and Maple print around their values, so that a matrix
// copied from them needs no editing: Matrix([[...]]), Matrix(2, 2, [[...]]), Vector([...]), Rational(1, 2) and Integer(1).
func (in *Interp) pasted(name string, x *syntax.Call, s *scope) (value.Value, bool) {
	switch n := len(x.Args); {
	case len(x.Keywords) > 0:
	case name == "Rational" && n == 2:
		num, den := in.eval(x.Args[0], s), in.eval(x.Args[1], s)
		in.at(x.From)
		return in.env.Div(num, den), true
	case (name == "Integer" || name == "Rational") && n == 1:
		v := in.eval(x.Args[0], s)
		q, ok := value.AsRat(v)
		return v, ok && (q.IsInt() || name == "Rational")
	case (name == "Matrix" || name == "ImmutableMatrix" || name == "Vector") && n == 1:
		v := in.eval(x.Args[0], s)
		_, isVector := value.AsVector(v)
		_, isMatrix := value.AsMatrix(v)
		return v, isVector || isMatrix
	case name == "Matrix" && n == 3:
		m, _ := value.AsInt(in.eval(x.Args[0], s))
		n, _ := value.AsInt(in.eval(x.Args[1], s))
		v := in.eval(x.Args[2], s)
		rows, cols, isMatrix := value.Shape(v)
		return v, isMatrix && rows == m && cols == n
	}
	return nil, false
}

// isPasted reports whether pasted knows a name.
func isPasted(name string) bool {
	return slices.Contains([]string{"Rational", "Integer", "Matrix", "ImmutableMatrix", "Vector"}, name)
}

func (in *Interp) refuseCommand(name string, x *syntax.Call) {
	if base := strings.TrimRight(name, "'"); base != name {
		in.fail(x.From, "%s cannot be called. In ode(...) write %[1]s alone, and for a known function write "+
			"diff(%s(x), x). For one that is not given, declare function(%[2]s)", name, base)
	}
	in.fail(x.From, "%s", help.Unknown(name))
}

func (in *Interp) refuseCall(x *syntax.Call, v value.Value) {
	written := in.site.src.Brief(x.Func)
	if value.IsList(v) {
		in.fail(x.From, "%s is %s, not a function. An entry is written %[1]s[i], and a product %[1]s*(...)", written, value.Describe(v))
	}
	if _, ok := x.Func.(*syntax.Name); ok {
		in.fail(x.From, "%s is %s, not a function. Write %[1]s*(...) for a product, or subs(%[1]s, x=...) to substitute", written, value.Describe(v))
	}
	in.fail(x.Func.End(), "%s is %s, not a function. Put * between the factors of a product", written, value.Describe(v))
}

func (in *Interp) refuseIndex(x syntax.Node, v value.Value) {
	name, isSymbol := value.AsSymbol(v)
	if !isSymbol {
		in.fail(x.Start(), "%s is %s, and only a list has indices", in.site.src.Brief(x), value.Describe(v))
	}
	if ours := help.Spelling(name); ours != "" {
		in.fail(x.Start(), "%s[...] is not a list or a call. Write %s", name, ours)
	}
	in.fail(x.Start(), "%s has no value, so it has no entries. A symbol with a subscript is written %[1]s1 or %[1]s_x, and a call %[1]s(x)", name)
}

func (in *Interp) refuseField(x *syntax.Field, v value.Value) {
	written, name := in.site.src.Brief(x.X), x.Name.Name
	if name == value.ProvisosField {
		in.fail(x.Name.From, "%s is %s, not a record. Write provisos(%[1]s)", written, value.Describe(v))
	}
	if ours := help.Spelling(name); ours != "" {
		in.fail(x.Name.From, "%s is %s, which has no parts or methods. Write %s", written, value.Describe(v), ours)
	}
	if list, _ := value.Contents(v); len(list) > 0 {
		if _, ok := list[0].(*value.Record); ok {
			in.fail(x.Name.From, "%s is a list of records. Write %[1]s[1].%s, or [r.%[2]s for r in %[1]s]", written, name)
		}
	}
	in.fail(x.Name.From, "%s is %s, and only a record has parts such as .%s", written, value.Describe(v), name)
}
