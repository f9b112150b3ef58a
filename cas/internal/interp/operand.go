package interp

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// An operand is an intermediate result of arithmetic. Making a Value of a number allocates, and costs
// more than the arithmetic, so an integer that fits a word stays an int until its formula is finished.
type operand struct {
	n     int
	boxed value.Value // nil if the operand is n
}

func operandOf(v value.Value) operand {
	if x, ok := v.(scalar.Scalar); ok {
		if n, small := x.Int(); small {
			return operand{n: n}
		}
	}
	return operand{boxed: v}
}

func (o operand) value() value.Value {
	if o.boxed == nil {
		return value.Int(o.n)
	}
	return o.boxed
}

// operand is eval for a part of a formula.
func (in *Interp) operand(x syntax.Node, s *scope) operand {
	switch x := x.(type) {
	case *syntax.Number:
		if x.IsSmall {
			return operand{n: x.Small}
		}
	case *syntax.Name:
		return operandOf(in.name(x, s))
	case *syntax.Chain:
		if isArithmetic(x) {
			in.descend()
			o := in.arithmetic(x, s)
			in.depth--
			return o
		}
	}
	return operandOf(in.eval(x, s))
}

// apply returns a op b, for one of + - * / ^.
func (in *Interp) apply(op syntax.Op, a, b operand) operand {
	if a.boxed == nil && b.boxed == nil {
		if n, ok := onInts[op](a.n, b.n); ok {
			return operand{n: n}
		}
		if op == syntax.Div {
			return operandOf(scalar.Frac(a.n, b.n))
		}
	}
	return operandOf(in.env.Operate(op, a.value(), b.value()))
}

// onInts gives a op b if that is plainly an integer that fits a word.
var onInts = [...]func(a, b int) (int, bool){
	syntax.Add: number.AddInts,
	syntax.Sub: func(a, b int) (int, bool) { return number.AddInts(a, -b) },
	syntax.Mul: number.MulInts,
	syntax.Div: func(a, b int) (int, bool) {
		if b == 0 {
			return 0, false
		}
		return a / b, a%b == 0
	},
	syntax.Pow: func(a, b int) (n int, ok bool) {
		n, ok = 1, 0 <= b && b < 64
		for ; ok && b > 0; b-- {
			n, ok = number.MulInts(n, a)
		}
		return n, ok
	},
}
