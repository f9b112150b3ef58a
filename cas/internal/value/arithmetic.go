package value

import (
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

func scalars(a, b Value) (x, y scalar.Scalar, ok bool) {
	if x, ok = AsScalar(a); ok {
		y, ok = AsScalar(b)
	}
	return x, y, ok
}

// Add returns a + b.
func (e *Env) Add(a, b Value) Value { return e.Apply(syntax.Add, a, b) }

// Sub returns a - b.
func (e *Env) Sub(a, b Value) Value { return e.Apply(syntax.Sub, a, b) }

// Mul returns a*b.
func (e *Env) Mul(a, b Value) Value { return e.Apply(syntax.Mul, a, b) }

// Div returns a/b.
func (e *Env) Div(a, b Value) Value { return e.Apply(syntax.Div, a, b) }

// Neg returns -a.
func (e *Env) Neg(a Value) Value {
	return Map(a, func(v Value) Value {
		switch v := v.(type) {
		case scalar.Scalar:
			return e.Alg.Neg(v)
		case Inf:
			return -v
		}
		if !IsEntry(v) {
			work.Fail("%s has no negative", Describe(v))
		}
		return e.Mul(scalar.Int(-1), v)
	})
}

// Sum returns the sum of values, which is 0 if there are none.
func (e *Env) Sum(vs List) Value {
	if xs, ok := AsVector(vs); ok {
		return e.Alg.Sum(xs)
	}
	return e.fold(syntax.Add, vs)
}

// Product returns the product of values in their order, which is 1 if there are none.
func (e *Env) Product(vs List) Value {
	if len(vs) == 0 {
		return scalar.Int(1)
	}
	work.Within(leastBits(vs), e.Meter().Limits().Bits, "bits", "the number of bits")
	return e.fold(syntax.Mul, vs)
}

// leastBits is a lower bound on the length of a product of nonzero integers, and 0 for any other.
func leastBits(factors List) (bits float64) {
	for _, v := range factors {
		q, ok := AsRat(v)
		if !ok || !q.IsInt() || q.IsZero() {
			return 0
		}
		bits += float64(q.BitLen() - 1)
	}
	return bits
}

// fold joins halves, so that the operands of each step have similar sizes.
func (e *Env) fold(op syntax.Op, vs List) Value {
	if len(vs) == 1 {
		return Bare(vs[0])
	}
	if IsList(vs[0]) && op == syntax.Mul { // u*v*w is not associative
		product := vs[0]
		for _, v := range vs[1:] {
			product = e.Mul(product, v)
		}
		return product
	}
	half := len(vs) / 2
	return e.Apply(op, e.fold(op, vs[:half]), e.fold(op, vs[half:]))
}

// Apply returns a op b, for one of + - * / ^.
func (e *Env) Apply(op syntax.Op, a, b Value) Value {
	e.Meter().Check()
	if x, y, ok := scalars(a, b); ok {
		return OfScalar(e.applyScalars(op, x, y))
	}
	a, b = Bare(a), Bare(b)
	if IsEntry(a) && IsEntry(b) {
		return commonKind(a, b).apply(e, op, a, b)
	}
	if isSparse(a) || isSparse(b) {
		if result, ok := e.applySparse(op, a, b); ok {
			return result
		}
	}
	if op == syntax.Add {
		if sum, ok := e.overlay(a, b); ok {
			return sum
		}
	}
	u, leftList := a.(List)
	v, rightList := b.(List)
	_, _, rightMatrix := Shape(b)
	switch {
	case (op == syntax.Add || op == syntax.Sub) && leftList && rightList && sameShape(u, v),
		(op == syntax.Mul || op == syntax.Div) && leftList && IsEntry(b),
		op == syntax.Mul && IsEntry(a) && rightList:
		return e.entrywise(op, a, b)
	case op == syntax.Mul && leftList && rightList:
		return e.listProduct(u, v)
	case op == syntax.Div && rightMatrix:
		return e.Mul(a, e.Inverse(v))
	case op == syntax.Pow && leftList && IsEntry(b):
		return e.matrixPower(u, b)
	}
	work.Fail("cannot apply %s to %s and %s%s", op, Describe(a), Describe(b), advice(op, a, b))
	return nil
}

func (e *Env) applyScalars(op syntax.Op, x, y scalar.Scalar) scalar.Scalar {
	switch op {
	case syntax.Add:
		return e.Alg.Add(x, y)
	case syntax.Sub:
		return e.Alg.Sub(x, y)
	case syntax.Mul:
		return e.bounded(e.Alg.Mul(x, y))
	case syntax.Div:
		return e.bounded(e.Alg.Div(x, y))
	}
	return e.Alg.Pow(x, y)
}

// bounded stops a number that doubles its length at each turn of a loop.
func (e *Env) bounded(x scalar.Scalar) scalar.Scalar {
	if q, ok := x.Rat(); ok {
		if _, _, small := q.Words(); !small {
			work.Within(float64(q.BitLen()), e.Meter().Limits().Bits, "bits", "the number of bits")
		}
	}
	return x
}

func sameShape(u, v List) bool {
	for i := 0; i < len(u) && i < len(v); i++ {
		a, nested := Len(u[i])
		if b, ok := Len(v[i]); ok != nested || a != b {
			return false
		}
	}
	return len(u) == len(v)
}

// advice gives the way out of a mismatch of operands.
func advice(op syntax.Op, a, b Value) string {
	for _, pair := range [][2]Value{{a, b}, {b, a}} {
		switch v := pair[0].(type) {
		case Inf:
			return ". inf is only for at= and for comparisons"
		case bool:
			return ". For a number, write if condition { 1 } else { 0 }"
		case string:
			return ". Join strings with concat(a, b)"
		case *Figure:
			return ". A figure can only be laid over another, as in p + q"
		case *Function:
			return ". Call the function, as in f(x)"
		case *Record:
			if names := v.Names(); len(names) > 0 {
				return ". Take one of its parts, such as ." + names[0]
			}
		}
	}
	for _, pair := range [][2]Value{{a, b}, {b, a}} {
		if rows, cols, ok := Shape(pair[0]); ok && rows == cols && IsEntry(pair[1]) && op != syntax.Pow {
			return ". For a multiple of the identity, write c*eye(n)"
		}
	}
	if !IsEntry(a) && !IsEntry(b) && (op == syntax.Add || op == syntax.Sub) {
		return ". Their shapes must agree; to join lists, write concat(a, b)"
	}
	return ". To act on each item, write [... for v in list]"
}
