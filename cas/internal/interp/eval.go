package interp

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// maxDepth bounds nested evaluations whatever the limits are, well within what Go's stack holds.
const maxDepth = 100_000

func (in *Interp) descend() {
	if in.depth++; in.depth > maxDepth {
		work.FailAs(work.ErrLimit, "calls and brackets are nested more than %d deep, which is all the stack can hold. Use a loop", maxDepth)
	}
}

// eval evaluates an expression that must have a value.
func (in *Interp) eval(x syntax.Node, s *scope) value.Value {
	v := in.evalOptional(x, s)
	if v == nil {
		advice := "Make it a statement of its own"
		if _, ok := x.(*syntax.If); ok {
			advice = "End each branch with an expression, and give it an else"
		}
		in.fail(x.Start(), "%s has no value. %s", in.site.src.Brief(x), advice)
	}
	return v
}

func (in *Interp) evalOptional(x syntax.Node, s *scope) (v value.Value) {
	in.descend()
	switch x := x.(type) {
	case *syntax.Name:
		v = in.name(x, s)
	case *syntax.Number:
		v = in.number(x)
	case *syntax.String:
		v = x.Text
	case *syntax.Unary:
		v = in.unary(x, s)
	case *syntax.Chain:
		v = in.chain(x, s)
	case *syntax.List:
		v = in.list(x, s)
	case *syntax.Comprehension:
		v = in.comprehension(x, s)
	case *syntax.Call:
		v = in.call(x, s)
	case *syntax.Index:
		v = in.index(x, s)
	case *syntax.Field:
		v = in.field(x, s)
	case *syntax.Lambda:
		v = in.function(x, s)
	case *syntax.If:
		v = in.choose(x, s)
	case *Given:
		v = x.Value(in.plainCall())
	}
	in.depth--
	return v
}

// lookalikes are constants elsewhere, and free names here.
var lookalikes = map[string]string{
	"Pi": "pi", "oo": "inf", "infinity": "inf", "Infinity": "inf", "Inf": "inf", "True": "true", "False": "false",
}

func (in *Interp) name(x *syntax.Name, s *scope) value.Value {
	if v, _ := in.lookup(x.Name, s); v != nil {
		in.env.Assume(v.Provisos...)
		if v.Decimals != (value.Decimals{}) {
			in.env.Decimals = in.env.Decimals.And(v.Decimals)
		}
		return v.Value
	}
	switch x.Name {
	case "I":
		return in.env.Alg.I()
	case "pi":
		return in.env.Alg.Pi()
	case "inf":
		return value.Inf(1)
	case "true", "false":
		return x.Name == "true"
	case lastShown:
		in.fail(x.From, "_ is the last value shown, and nothing has been shown yet")
	}
	if ours, ok := lookalikes[in.site.src.Of(x)]; ok {
		in.warn(fmt.Sprintf("%s is an ordinary symbol here. The constant is written %s", x.Name, ours))
	}
	if x.Name == "help" {
		in.warn("help is an ordinary symbol here. help() lists the commands, and ?name describes one")
	}
	in.symbols[x.Name] = true
	return in.env.Alg.Symbol(x.Name)
}

func (in *Interp) number(x *syntax.Number) value.Value {
	if x.IsSmall {
		return value.Int(x.Small)
	}
	in.at(x.From)
	if x.IsDecimal {
		in.env.NoteDecimal(len(strings.TrimLeft(x.Digits, "0")))
	}
	bits := (float64(len(x.Digits)) + math.Abs(float64(x.Exponent))) * math.Log2(10)
	work.Within(bits, max(in.meter.Limits().Bits, 1024), "bits", "the number of bits")
	return scalar.FromRat(number.FromInt(in.integer(x.Digits)).Mul(number.Int(10).Pow(in.meter, int(x.Exponent))))
}

// integer reads decimal digits by halves, since big.Int's SetString takes quadratic time.
func (in *Interp) integer(digits string) *big.Int {
	if len(digits) <= 2000 {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	half := len(digits) / 2
	n := new(big.Int).Mul(in.integer(digits[:half]), number.Int(10).Pow(in.meter, len(digits)-half).Num())
	return n.Add(n, in.integer(digits[half:]))
}

func (in *Interp) list(x *syntax.List, s *scope) value.Value {
	list := make(value.List, len(x.Items))
	for i, item := range x.Items {
		list[i] = in.eval(item, s)
	}
	in.at(x.From)
	return in.env.Admit(list)
}

func (in *Interp) field(x *syntax.Field, s *scope) value.Value {
	mark := in.env.Mark()
	v := in.eval(x.X, s)
	in.at(x.Name.From)
	r, ok := value.Bare(v).(*value.Record)
	if !ok {
		in.refuseField(x, v)
	}
	if x.Name.Name == value.ProvisosField {
		in.env.Take(mark) // the list of provisos holds without them
	}
	in.env.Select(mark, v, x.Name.Name)
	if in.env.IsWritten(v) && x.Name.Name != value.ProvisosField {
		part := func(e *value.Env, v value.Value) value.Value {
			return e.Field(value.Bare(v).(*value.Record), x.Name.Name)
		}
		return in.env.Derive(part, v)
	}
	part := in.env.Field(r, x.Name.Name)
	if r.Asked != nil {
		r.Asked(x.Name.Name)
	}
	return part
}
