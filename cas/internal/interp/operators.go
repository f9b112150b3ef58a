package interp

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

func (in *Interp) truth(x syntax.Node, s *scope) bool {
	mark, decimals := in.env.Mark(), in.env.Decimals
	v := in.eval(x, s)
	in.env.Forget(mark)        // a choice cannot be made again under other signs
	in.env.Decimals = decimals // and no digit of what is chosen comes from it
	truth, ok := value.Bare(v).(bool)
	if !ok {
		in.fail(x.Start(), "a condition must be true or false, and this is %s. Write a comparison, such as a != 0", value.Describe(v))
	}
	return truth
}

func (in *Interp) unary(x *syntax.Unary, s *scope) value.Value {
	if x.Op == syntax.Not {
		return !in.truth(x.X, s)
	}
	v := in.eval(x.X, s)
	if in.at(x.From); x.Op == syntax.Sub {
		return in.env.KeepFloats(in.env.Derive((*value.Env).Neg, v), v)
	}
	return v
}

func (in *Interp) chain(x *syntax.Chain, s *scope) value.Value {
	switch op := x.Links[0].Op; op {
	case syntax.And, syntax.Or:
		decisive := op == syntax.Or
		truth := in.truth(x.First, s)
		for i := 0; truth != decisive && i < len(x.Links); i++ {
			truth = in.truth(x.Links[i].X, s)
		}
		return truth
	case syntax.Range:
		return in.rangeList(x, s)
	}
	if isArithmetic(x) {
		return in.arithmetic(x, s).value()
	}
	return in.comparison(x, s)
}

func isArithmetic(x *syntax.Chain) bool {
	op := x.Links[0].Op
	return op == syntax.Add || op == syntax.Sub || op == syntax.Mul || op == syntax.Div || op == syntax.Pow
}

func (in *Interp) arithmetic(x *syntax.Chain, s *scope) operand {
	op := x.Links[0].Op
	if op == syntax.Add || op == syntax.Sub {
		return in.sum(x, s)
	}
	result := in.operand(x.First, s)
	for i := range x.Links {
		link := &x.Links[i]
		next := in.operand(link.X, s)
		in.at(link.At)
		if op == syntax.Pow && next.boxed != nil {
			in.noteEuler(result.boxed, next.boxed)
		}
		result = in.apply(link.Op, result, next)
	}
	return result
}

// noteEuler warns of E^x, which is an exponential elsewhere.
func (in *Interp) noteEuler(base, exponent value.Value) {
	if name, _ := value.AsSymbol(base); name == "E" || name == "e" {
		if _, rational := value.AsRat(exponent); !rational {
			in.warn(fmt.Sprintf("%s is an ordinary symbol here. The exponential is written exp(x)", name))
		}
	}
}

// sum adds a run of symbolic scalars in one step: a long polynomial would otherwise be copied once
// for each of its terms.
func (in *Interp) sum(x *syntax.Chain, s *scope) operand {
	total := in.operand(x.First, s)
	var run []scalar.Scalar
	settle := func() {
		if run != nil {
			first := total.value()
			total, run = operandOf(in.env.KeepFloats(in.env.AddAll(first, run), first)), nil
		}
	}
	for _, link := range x.Links {
		next := in.operand(link.X, s)
		in.at(link.At)
		if next.boxed == nil {
			total = in.apply(link.Op, total, next)
			continue
		}
		_, soFar := value.AsScalar(total.boxed)
		term, ok := value.AsScalar(next.boxed)
		_, rational := term.Rat()
		if ok && (soFar || total.boxed == nil) && !rational && len(x.Links) > 1 && !in.env.IsWritten(next.boxed) &&
			!in.env.Decimals.Floats {
			if link.Op == syntax.Sub {
				term = in.env.Alg.Neg(term)
			}
			run = append(run, term)
			continue
		}
		if !ok {
			settle()
		}
		total = in.apply(link.Op, total, next)
	}
	settle()
	return total
}

// comparison evaluates a < b <= c as a < b and b <= c.
func (in *Interp) comparison(x *syntax.Chain, s *scope) bool {
	left := in.eval(x.First, s)
	for _, link := range x.Links {
		right := in.eval(link.X, s)
		if in.at(link.At); !in.compare(link.Op, left, right) {
			return false
		}
		left = right
	}
	return true
}

func (in *Interp) compare(op syntax.Op, a, b value.Value) bool {
	switch op {
	case syntax.Equal, syntax.NotEqual:
		return in.env.Equal(a, b) == (op == syntax.Equal)
	case syntax.In, syntax.NotIn:
		if !value.IsList(b) {
			work.Fail("in needs a list on its right, and this is %s", value.Describe(b))
		}
		return in.env.Contains(b, a) == (op == syntax.In)
	}
	return in.env.Holds(a, allowed[op], b)
}
